"""Commands that list alarms and handle them."""

import sys
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Annotated, Any, get_args

import typer

from throughband.cli import options as o
from throughband.cli.context import TO_THE_SECOND, JsonOption, actor, clock_time, emit, run, say, table
from throughband.cli.watching import AnyCorridor
from throughband.errors import InputError

if TYPE_CHECKING:
    from throughband.control.field.centre import Centre
    from throughband.store.records import Alarm

Ids = Annotated[list[int], typer.Argument(help="As `alarms` lists them.", show_default=False)]
Alone = Annotated[bool, typer.Option("--alone", help="Only these, and not the others of their rows.")]


def alarms(
    ctx: typer.Context,
    corridor: AnyCorridor = None,
    closed: Annotated[bool, typer.Option("--all", help="The latest 200, closed ones too.")] = False,
    state: Annotated[str | None, typer.Option(metavar="new|acknowledged|shelved", help="Only these.")] = None,
    severity: Annotated[str | None, typer.Option(metavar="critical|major|minor", help="Only these.")] = None,
    kind: Annotated[str | None, typer.Option(metavar="NAME", help="Only these, such as unreachable.")] = None,
    each: Annotated[bool, typer.Option("--each", help="A row for each alarm, and not for each cause.")] = False,
    as_json: JsonOption = False,
) -> None:
    """List the open alarms. Those with one cause share a row."""
    from throughband.control.operations import alarms as handling
    from throughband.control.operations.history import Zones, zones
    from throughband.control.operations.reports import plain

    for option, value, known in (
        ("state", state, get_args(handling.State)),
        ("severity", severity, handling.SEVERITIES),
    ):
        if value not in (None, *known):
            raise InputError(f"--{option} {value}: use one of {', '.join(known)}.")
    filters: dict[str, Any] = {"state": state or ("all" if closed else "open"), "severity": severity, "kind": kind}

    async def look(centre: "Centre") -> tuple[list["Alarm"], Zones]:
        wanted = handling.Wanted(corridor, **filters)
        found, _ = await handling.alarm_page(centre, wanted, 200 if closed else sys.maxsize, None)
        return found if closed else found[::-1], await zones(centre, {alarm.corridor for alarm in found})

    (found, zone_of), now = run(ctx, look), datetime.now(UTC)
    groups = handling.grouped(found, now)
    if as_json:
        firsts = {number: group.first.id for group in groups for number in group.ids}
        emit([plain(alarm) | {"group": firsts[alarm.id]} for alarm in found])
        return
    rows = []
    singly = [handling.Group((alarm,)) for group in groups for alarm in group.alarms]
    for group in singly if each else groups:
        first, zone = group.first, zone_of[group.first.corridor]
        times = (clock_time(at, zone, TO_THE_SECOND) for at in (first.opened_at, group.alarms[-1].closed_at))
        rows.append([first.id, first.severity, *times, first.corridor, group.message, _handled(first, zone, now)])
    if rows:
        table([">Id", "Severity", "Opened", "Closed", "Corridor", "Alarm", "Handled"], rows)
    else:
        say("No alarms.")


def acknowledge(
    ctx: typer.Context,
    ids: Ids,
    alone: Alone = False,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    as_json: JsonOption = False,
) -> None:
    """Say that you have seen alarms, with --reason as the note. They stay open until their cause has gone."""
    from throughband.control.operations import alarms as handling

    async def work(centre: "Centre") -> list["Alarm"]:
        return await handling.acknowledge(centre, await _rows(centre, ids, alone), actor(), reason, dry_run=dry_run)

    _report(run(ctx, work), "acknowledged", dry_run, as_json)


def shelve(
    ctx: typer.Context,
    ids: Ids,
    duration: Annotated[str | None, typer.Option("--for", metavar="8h", help="Such as 45m, 8h or 3d.")] = None,
    until: Annotated[str | None, typer.Option(metavar="TIME", help="Such as 2027-03-09T17:00.")] = None,
    end: Annotated[bool, typer.Option("--end", help="Take them off the shelf.")] = False,
    alone: Alone = False,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    as_json: JsonOption = False,
) -> None:
    """Keep alarms from being counted or sent until a time, even if they close and open again."""
    from throughband.control.operations import alarms as handling
    from throughband.control.operations.history import zones
    from throughband.store.alarms import get_alarms

    lasts = None if duration is None else o.read_duration(duration)
    if (lasts is not None) + (until is not None) + end != 1:
        raise InputError("give one of --for, --until and --end. No alarm is shelved for ever.")

    async def work(centre: "Centre") -> list["Alarm"]:
        at = centre.clock.now() + lasts if lasts is not None else None
        if until is not None:
            name = (await centre.storage.read(get_alarms, ids))[0].corridor
            at = o.read_instant(until, (await zones(centre, [name]))[name], "--until")
        return await handling.shelve(centre, await _rows(centre, ids, alone), at, actor(), reason, dry_run=dry_run)

    _report(run(ctx, work), "taken off the shelf" if end else "shelved", dry_run, as_json)


async def _rows(centre: "Centre", ids: list[int], alone: bool) -> list[int]:
    from throughband.control.operations.alarms import grouped
    from throughband.store.alarms import open_alarms

    groups = [] if alone else grouped(await centre.storage.read(open_alarms), centre.clock.now())
    return sorted({*ids, *(number for group in groups if not set(ids).isdisjoint(group.ids) for number in group.ids)})


def _handled(alarm: "Alarm", zone: str, now: datetime) -> str:
    if alarm.state_at(now) == "shelved":
        who, text = alarm.shelved_by, f"shelved by {alarm.shelved_by} until {clock_time(alarm.shelved_until, zone)}"
    else:
        who, text = alarm.acknowledged_by, f"acknowledged by {alarm.acknowledged_by}" if alarm.acknowledged_by else ""
    if alarm.note and alarm.noted_by != who:
        text = "; ".join(filter(None, (text, f"noted by {alarm.noted_by}")))
    return f"{text}: {alarm.note}" if alarm.note else text


def _report(found: list["Alarm"], done: str, dry_run: bool, as_json: bool) -> None:
    from throughband.control.operations.reports import plain

    if as_json:
        emit({"alarms": plain(found), "dry_run": dry_run})
        return
    for alarm in found:
        say(f"Alarm {alarm.id} {'would be' if dry_run else 'is'} {done}: {alarm.message}")
