"""What the commands share: settings, the database, and the two output streams."""

import getpass
import json
import os
import re
import sys
import time
from collections.abc import Awaitable, Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

if TYPE_CHECKING:
    from datetime import datetime

    from rich.console import Console

    from throughband.control.field.centre import Centre
    from throughband.control.runtime.settings import Settings

T = TypeVar("T")

JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON value on standard output.")]
CorridorArgument = Annotated[str, typer.Argument(help="The corridor's name in the database.", show_default=False)]

TO_THE_SECOND = "%Y-%m-%d %H:%M:%S %Z"
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def settings_of(ctx: typer.Context) -> "Settings":
    from throughband.control.runtime.settings import load_settings

    path: Path | None = ctx.find_root().obj
    return load_settings(path)


def run(ctx: typer.Context, work: Callable[["Centre"], Awaitable[T]], *, create: bool = False) -> T:
    """Do some work with the database and the field. With `create`, make the database where there is none."""
    import asyncio
    import logging

    from throughband.control.field.centre import Centre
    from throughband.control.runtime.logs import set_up_logs

    settings = settings_of(ctx)
    set_up_logs(settings.log_format, logging.CRITICAL)

    async def session() -> T:
        async with Centre(settings, create=create) as centre:
            return await work(centre)

    return asyncio.run(session())


def actor() -> str:
    """Who is at the keyboard, seen through sudo."""
    try:
        return os.environ.get("SUDO_USER") or getpass.getuser()
    except (KeyError, OSError):
        return f"uid {os.getuid()}"


def printable(text: object) -> str:
    """Users' text stays text: it cannot move the cursor or forge a line."""
    return _UNPRINTABLE.sub(lambda found: repr(found.group())[1:-1], str(text))


def emit(value: Any) -> None:
    print(json.dumps(value, indent=2))


def say(text: str = "") -> None:
    print(printable(text), flush=True)


def note(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        note(f"warning: {warning}")


def console(*, stderr: bool = False) -> "Console":
    from rich.console import Console

    terminal = (sys.stderr if stderr else sys.stdout).isatty()
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=None if terminal else 220)


@contextmanager
def progress_bar(label: str, *, in_logs: bool = False) -> Iterator[Callable[[int, int], None]]:
    """On a terminal, from the first step. Elsewhere `in_logs` gives a line every second or two."""
    said_at = time.monotonic()
    with ExitStack() as stack:
        bars: list[tuple[Any, Any]] = []

        def advance(done: int, total: int) -> None:
            nonlocal said_at
            if in_logs and not sys.stderr.isatty() and time.monotonic() - said_at >= 1.5:
                said_at = time.monotonic()
                note(f"{label}: {done / total:.0%}")
            if sys.stderr.isatty() and not bars:
                from rich.progress import Progress

                bar = stack.enter_context(Progress(console=console(stderr=True), transient=True))
                bars.append((bar, bar.add_task(label)))
            for bar, task in bars:
                bar.update(task, completed=done, total=total)

        yield advance


def table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table. A header that starts with `>` is of a column that aligns right."""
    from rich import box
    from rich.table import Table

    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for header in headers:
        grid.add_column(
            printable(header.lstrip(">")), justify="right" if header.startswith(">") else "left", overflow="fold"
        )
    for row in rows:
        grid.add_row(*("" if cell is None else printable(cell) for cell in row))
    console().print(grid)


def clock_time(at: "datetime | None", zone: str | None, form: str = "%a %Y-%m-%d %H:%M %Z") -> str:
    from zoneinfo import ZoneInfo

    return at.astimezone(ZoneInfo(zone or "UTC")).strftime(form) if at else ""


def write_file(path: Path, content: str | bytes, *sources: Path | None) -> None:
    from throughband.errors import InputError

    try:
        if path.exists() and any(path.samefile(source) for source in sources if source):
            raise InputError(f"{path}: that is the input file. Write to another.")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise InputError(f"{path}: it cannot be written ({error.strerror}).") from None
    note(f"Wrote {path}")
