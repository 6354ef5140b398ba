"""Options that several commands take, and how their values are read."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from zoneinfo import ZoneInfo

import typer

from throughband.errors import InputError

if TYPE_CHECKING:
    from throughband.corridor.counts import Counts as HourlyCounts
    from throughband.corridor.network import AnyArea

_FILE = "Reading the file"
_PLAN = "Planning"

Files = Annotated[
    list[Path],
    typer.Argument(
        help="A corridor file (TOML), a table (CSV, xlsx) or a Synchro UTDF file. A network may have several.",
        show_default=False,
    ),
]
Network = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Take all the streets or files together, as a network.", rich_help_panel=_FILE),
]
Streets = Annotated[
    list[str] | None,
    typer.Option(
        "--street",
        metavar="NAME",
        help="UTDF: a street that `streets` lists. Repeat it for a network.",
        rich_help_panel=_FILE,
    ),
]
Start = Annotated[
    str | None, typer.Option("--from", metavar="NODE", help="UTDF: the first node.", rich_help_panel=_FILE)
]
End = Annotated[str | None, typer.Option("--to", metavar="NODE", help="UTDF: the last node.", rich_help_panel=_FILE)]
Units = Annotated[
    str | None, typer.Option(metavar="metric|us", help="For a file that does not say.", rich_help_panel=_FILE)
]
Speed = Annotated[float | None, typer.Option(help="Design speed, for a table without one.", rich_help_panel=_FILE)]
DriveOn = Annotated[
    str | None, typer.Option(metavar="left|right", help="The side of the road. Default right.", rich_help_panel=_FILE)
]
KeepLocked = Annotated[
    bool | None,
    typer.Option(
        "--keep-locked/--change-locked",
        help="Leave locked signals as they are filed.",
        rich_help_panel=_PLAN,
        show_default=False,
    ),
]
Plan = Annotated[
    str | None, typer.Option(metavar="NAME", help="Which plan, where there are several.", rich_help_panel=_PLAN)
]
Method = Annotated[
    str | None,
    typer.Option(
        metavar="rotation|band|delay|filed",
        help="The published method, the widest band, the least delay, or the plan's own numbers.",
        rich_help_panel=_PLAN,
    ),
]
Cycle = Annotated[
    str | None, typer.Option(metavar="90|90-130", help="One cycle or a range, in seconds.", rich_help_panel=_PLAN)
]
Ratio = Annotated[
    float | None,
    typer.Option(
        help="Inbound band over outbound, from 0.01 to 100. By default as the volumes, else 1.", rich_help_panel=_PLAN
    ),
]
Sequences = Annotated[
    str | None,
    typer.Option(
        metavar="fixed|safe|any", help="Lead/lag: as filed, with no new yellow trap, or freely.", rich_help_panel=_PLAN
    ),
]
MinBand = Annotated[
    float | None,
    typer.Option(metavar="SECONDS", help="With `delay`: keep this much through band.", rich_help_panel=_PLAN),
]
Splits = Annotated[
    str | None,
    typer.Option(
        metavar="keep|optimise", help="Keep the filed shares, or choose splits from the volumes.", rich_help_panel=_PLAN
    ),
]
Counts = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="Turning counts. Each plan takes its peak hour from them.", rich_help_panel=_FILE
    ),
]
PeakHours = Annotated[
    list[str] | None,
    typer.Option(
        "--peak-hour",
        metavar="07:15|PLAN=07:15",
        help="With --counts: the start of the hour to take.",
        rich_help_panel=_FILE,
    ),
]
Report = Annotated[Path | None, typer.Option(metavar="OUT.html", help="Write a printable retiming report.")]
Diagram = Annotated[Path | None, typer.Option(metavar="OUT.svg", help="Draw the time-space diagram.")]
Sheet = Annotated[Path | None, typer.Option(metavar="OUT.csv", help="Write timing sheets for the cabinets.")]
Reason = Annotated[str, typer.Option(metavar="TEXT", help="Why, for the record.", show_default=False)]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Show what would change. Store and write nothing.")]
Partial = Annotated[bool, typer.Option("--partial", help="Go ahead without the controllers that cannot take it.")]
NoWait = Annotated[bool, typer.Option("--no-wait", help="Return once the controllers have the command.")]

_UNIT_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400}


def read_cycle(text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    if not (found := re.fullmatch(r"\s*([0-9]{1,4})\s*(?:[-–]\s*([0-9]{1,4})\s*)?", text)):
        raise InputError(f"--cycle {text}: give whole seconds, such as 90 or 90-130.")
    return int(found[1]), int(found[2] or found[1])


def read_counts(path: Path | None, hours: list[str] | None) -> "HourlyCounts | None":
    if path is None:
        if hours:
            raise InputError("--peak-hour names an hour of the counts. Give those with --counts FILE.")
        return None
    from throughband.formats import counts
    from throughband.formats.load import read_file

    return counts.read_counts(read_file(path), path.name, hours or ())


def counted(corridor: "AnyArea", plan: str | None, path: Path | None, hours: list[str] | None) -> "AnyArea":
    """With the volumes of --counts in one plan."""
    if counts := read_counts(path, hours):
        from throughband.corridor.counts import with_counts

        return with_counts(corridor, counts, [corridor.plan(plan).name])
    return corridor


def require_html(path: Path | None) -> None:
    if path and path.suffix.lower() in (".pdf", ".docx", ".doc", ".csv", ".xlsx", ".svg"):
        raise InputError(f"{path}: the report is written as HTML, which a browser prints. Name it {path.stem}.html.")


def require_svg(*paths: Path | None) -> None:
    for path in paths:
        if path and path.suffix.lower() in (".png", ".jpg", ".jpeg", ".pdf", ".gif"):
            raise InputError(f"{path}: drawings are written as SVG. Name it {path.stem}.svg.")


def read_duration(text: str) -> timedelta | None:
    """None for `forever`."""
    compact = text.lower().replace(" ", "").replace("min", "m")
    if compact == "forever":
        return None
    part = r"([0-9]{1,7}(?:\.[0-9]+)?)([smhd])"
    if not re.fullmatch(f"(?:{part}){{1,4}}", compact):
        raise InputError(f"--for {text}: give a duration such as 45m, 2h or 1h30m, or `forever`.")
    return timedelta(seconds=sum(float(number) * _UNIT_SECONDS[unit] for number, unit in re.findall(part, compact)))


def read_date(text: str | None, option: str) -> date | None:
    with suppress(ValueError):
        if text is None or 1970 < (day := date.fromisoformat(text.strip())).year < 2190:
            return None if text is None else day
    raise InputError(f"{option} {text}: give a date such as 2027-03-14.")


def read_zone(name: str | None) -> ZoneInfo | None:
    try:
        return None if name is None else ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(f"--timezone {name}: there is no such zone. Give one such as America/Denver.") from None


def read_instant(text: str, zone: str | None, option: str = "--at", *, end_of_day: bool = False) -> datetime:
    """A time without an offset is in the corridor's zone. A bare date is its start, or its end."""
    try:
        at = datetime.fromisoformat(text.strip())
    except ValueError:
        at = None
    if at is None or not 1970 < at.year < 9000:
        raise InputError(f"{option} {text}: give a time such as 2027-03-14T09:30Z, or 2027-03-14T17:42 for local time.")
    with suppress(ValueError):
        at = datetime.combine(date.fromisoformat(text.strip()), time.max if end_of_day else time.min)
    return (at if at.tzinfo else at.replace(tzinfo=ZoneInfo(zone or "UTC"))).astimezone(UTC)
