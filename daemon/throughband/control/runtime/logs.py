"""Structured logs on standard error. Values are quoted, so that users' text cannot forge a line."""

import logging
import sys

import structlog


def set_up_logs(form: str = "auto", level: int = logging.INFO) -> None:
    """`auto` is text on a terminal and JSON anywhere else."""
    terminal = sys.stderr.isatty()
    stamped: list[structlog.typing.Processor] = [
        structlog.stdlib.add_log_level,
        structlog.processors.TimeStamper("iso"),
    ]
    renderer: structlog.typing.Processor = structlog.processors.JSONRenderer()
    if form == "text" or (form == "auto" and terminal):
        renderer = structlog.dev.ConsoleRenderer(colors=terminal, repr_native_str=True, sort_keys=False)
    # Tracebacks are rendered plainly here: a richer one would print local variables, secrets among them.
    processors: list[structlog.typing.Processor] = [
        structlog.stdlib.ProcessorFormatter.remove_processors_meta,
        structlog.processors.format_exc_info,
        renderer,
    ]
    handler = logging.StreamHandler()
    handler.setFormatter(structlog.stdlib.ProcessorFormatter(processors=processors, foreign_pre_chain=stamped))
    logging.basicConfig(handlers=[handler], level=max(level, logging.WARNING), force=True)
    logging.getLogger("pymodbus").setLevel(logging.CRITICAL)  # Its errors reach the log as alarms.
    logging.getLogger("throughband").setLevel(level)
    structlog.configure(
        processors=[structlog.stdlib.filter_by_level, *stamped, structlog.stdlib.ProcessorFormatter.wrap_for_formatter],
        logger_factory=structlog.stdlib.LoggerFactory(),
    )
