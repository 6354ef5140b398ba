"""The daemon in the foreground."""

import gc
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Annotated

import typer

from throughband.cli.context import settings_of


def run(
    ctx: typer.Context,
    shadow: Annotated[bool, typer.Option("--shadow", help="Never write to a controller, on any corridor.")] = False,
) -> None:
    """Run the daemon: follow the schedules, watch the controllers, and serve the console."""
    import asyncio

    import structlog

    from throughband.control.field.centre import Centre
    from throughband.control.runtime.logs import set_up_logs
    from throughband.control.service.daemon import Daemon
    from throughband.control.service.systemd import supervised
    from throughband.web import serving

    settings = settings_of(ctx)
    settings = settings.model_copy(update={"shadow": True}) if shadow else settings
    set_up_logs(settings.log_format)
    log = structlog.get_logger()

    async def serve() -> None:
        async with Centre(settings, create=True, daemon=True) as centre, Daemon(centre) as daemon:
            on_stop(daemon.stop)
            async with serving(centre, daemon) as url:
                log.info("started", database=centre.storage.database.label, console=url, shadow=settings.shadow)
                with supervised(centre.tasks, lambda: daemon.fault):
                    await daemon.run()
        log.info("stopped")

    allow_many_sockets()
    # With thousands of requests in flight, the default of 700 has the collector walk live objects again and again.
    gc.set_threshold(50_000)
    asyncio.run(serve())


def on_stop(handler: Callable[[], None]) -> None:
    """Call `handler` on the running loop at SIGTERM or Ctrl-C."""
    import asyncio
    import signal

    loop = asyncio.get_running_loop()
    for number in (signal.SIGINT, signal.SIGTERM):
        with suppress(NotImplementedError):  # Windows
            loop.add_signal_handler(number, handler)


def allow_many_sockets() -> None:
    """A city has more controllers than the usual limit of 1,024 open files."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
