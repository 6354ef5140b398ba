"""Corridors into and out of the database, and their schedules."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from throughband.cli import options as o
from throughband.cli.context import (
    CorridorArgument,
    JsonOption,
    actor,
    clock_time,
    emit,
    progress_bar,
    run,
    say,
    settings_of,
    table,
    warn,
    write_file,
)
from throughband.cli.sources import is_network, load_area, one_street
from throughband.errors import InputError, NoDatabaseError
from throughband.formats.source import naming

if TYPE_CHECKING:
    from throughband.control.field.centre import Centre
    from throughband.corridor.model import Corridor


def import_(
    ctx: typer.Context,
    files: Annotated[
        list[Path],
        typer.Argument(help="Corridor files, tables, or UTDF files that hold one plan each.", show_default=False),
    ],
    start: o.Start = None,
    end: o.End = None,
    street: o.Streets = None,
    network: o.Network = None,
    week: Annotated[
        Path | None, typer.Option("--schedule", metavar="FILE.toml", help="A file with the schedule and time zone.")
    ] = None,
    addresses: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="A table with each controller's address and patterns.")
    ] = None,
    units: o.Units = None,
    speed: o.Speed = None,
    drive_on: o.DriveOn = None,
    name: Annotated[str | None, typer.Option(help="The corridor's name, in place of the file's.")] = None,
    timezone: Annotated[str | None, typer.Option(metavar="ZONE", help="Such as America/Denver.")] = None,
    plans: Annotated[
        list[str] | None, typer.Option("--plan", metavar="NAME", help="A name for each file's plan, in order.")
    ] = None,
    method: o.Method = None,
    cycle: o.Cycle = None,
    ratio: o.Ratio = None,
    sequences: o.Sequences = None,
    min_band: o.MinBand = None,
    keep_locked: o.KeepLocked = None,
    splits: o.Splits = None,
    counts: o.Counts = None,
    peak_hours: o.PeakHours = None,
    shadow: Annotated[bool, typer.Option("--shadow", help="Put it in shadow mode, where nothing is written.")] = False,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    as_json: JsonOption = False,
) -> None:
    """Store a corridor or a network in the database. The planning options are stored with its plans."""
    from throughband.cli.changes import print_changes, print_plan_changes
    from throughband.control.operations import drafts, importing
    from throughband.corridor.network import Network
    from throughband.formats.load import file_kind, read_file, with_maps, with_schedule
    from throughband.formats.table.addresses import with_addresses

    cycles = o.read_cycle(cycle)
    source: dict[str, Any] = {"units": units, "speed": speed, "timezone": timezone, "drive_on": drive_on}
    source |= {"cycle": cycles, "counted": bool(counts)}
    whole = any(file_kind(read_file(file), file.name) == "toml" for file in files)
    if is_network(files, network):
        if name and network:
            raise InputError("--network names the network, and its corridors keep their own names. Leave out --name.")
        corridor = load_area(
            files, network or name, street, start, end, **source, plan_names=plans or (), schedule=week
        )
    else:
        if whole and len(files) > 1:
            raise InputError(
                "a corridor file holds all its plans. Import it alone, or several corridors with --network NAME."
            )
        corridor = _one_corridor(files, plans, start=start, end=end, street=one_street(street), name=name, **source)
        corridor = with_schedule(corridor, week) if week else corridor
    if addresses:
        corridor = with_maps(with_addresses(corridor, read_file(addresses), addresses.name), addresses)
    choices = {
        "method": method,
        "cycle": cycles,
        "ratio": ratio,
        "sequences": sequences,
        "min_band": min_band,
        "keep_locked": keep_locked,
        "splits": splits,
        "counts": o.read_counts(counts, peak_hours),
    }

    async def look(centre: "Centre") -> tuple[drafts.Draft, drafts.StreetChange]:
        drafted = await importing.draft(
            centre, corridor, whole=whole, choices=choices, shadow=shadow, progress=progress
        )
        return drafted, await importing.effect(centre, drafted, shadow=shadow)

    with naming(str(files[0])), progress_bar("Planning", in_logs=True) as progress:
        try:
            drafted, effect = run(ctx, look)
        except NoDatabaseError:
            # Neither bad input nor a dry run may leave an empty database behind.
            drafted = importing.first_draft(corridor, settings_of(ctx), choices, progress)
            effect = drafts.first_change(drafted, datetime.now(UTC), shadow=shadow)

    saved, label = drafted.outcome, ", ".join(file.name for file in files)
    if not dry_run:
        how: dict[str, Any] = {"actor": actor(), "source": label, "reason": reason, "shadow": shadow}
        saved = run(ctx, lambda centre: importing.save(centre, drafted, **how), create=True)
    warn(drafted.warnings)
    held = {"signals": len(drafted.corridor.signals), "plans": [plan.name for plan in drafted.corridor.plans]}
    routes = [route.name for route in drafted.corridor.routes] if isinstance(drafted.corridor, Network) else []
    if as_json:
        held |= {"network": saved.corridor, "corridors": routes} if routes else {}
        changes = drafts.changes_to_dict(drafted.plan_changes(), effect)
        emit(vars(saved) | held | {"warnings": drafted.warnings, "dry_run": dry_run} | changes)
        return
    if drafted.old or dry_run:
        print_plan_changes(drafted.plan_changes())
    if saved.changed:
        listed, verb = ", ".join(drafted.timings), "Would import" if dry_run else "Imported"
        size = f"{len(routes)} corridors, " * bool(routes) + f"{held['signals']} signals"
        say(f'{verb} "{saved.corridor}" as revision {saved.revision}: {size}, plans: {listed}.')
    else:
        say(f'"{saved.corridor}" is unchanged, at revision {saved.revision}.')
    if dry_run or shadow or (drafted.old and saved.changed):
        say(effect.summary)
    if dry_run:
        if not any(each.plan == effect.plan and each.before for each in drafted.plan_changes()):
            print_changes(effect.controllers)
        say("Nothing was stored or written.")


def _one_corridor(files: list[Path], plans: list[str] | None, **options: Any) -> "Corridor":
    from throughband.formats.load import load_corridor
    from throughband.formats.merge import merge_plans

    if plans and len(plans) != len(files):
        raise InputError(f"there are {len(files)} files and {len(plans)} plan names. Give --plan once for each file.")
    names = list[str | None](plans or (file.stem if len(files) > 1 else None for file in files))
    read = [load_corridor(file, **options, plan_name=plan) for file, plan in zip(files, names, strict=True)]
    return merge_plans(read) if len(read) > 1 else read[0]


def export(
    ctx: typer.Context,
    corridor: CorridorArgument,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT.toml", help="In place of standard output.")
    ] = None,
    revision: Annotated[int | None, typer.Option(min=1, max=2**31 - 1, help="An earlier revision.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Write a stored corridor as a corridor file, or a network as a network file."""
    import sys
    import tomllib

    from throughband.control.operations.reports import plain, stored_corridor
    from throughband.formats.toml.network import dump_area

    text = dump_area(run(ctx, lambda centre: stored_corridor(centre, corridor, revision)))
    if output:
        write_file(output, text)
    if as_json:
        emit(plain(tomllib.loads(text)))
    elif not output:
        sys.stdout.buffer.write(text.encode())


def schedule(
    ctx: typer.Context,
    corridor: CorridorArgument,
    at: Annotated[
        str | None, typer.Option(metavar="TIME", help="Just the plan at an instant: 2027-03-14T09:30:00Z.")
    ] = None,
    days: Annotated[int, typer.Option(min=1, max=366, help="How far ahead to list.")] = 7,
    as_json: JsonOption = False,
) -> None:
    """Show the week ahead, with holidays and exceptions."""
    from throughband.control.operations.reports import plain, stored_corridor
    from throughband.control.operations.statuses import statuses
    from throughband.corridor.timetable import period_at, periods

    stored = run(ctx, lambda centre: stored_corridor(centre, corridor))
    zone, now = stored.timezone, datetime.now(UTC)
    if at is not None:
        plan = period_at(stored, o.read_instant(at, zone)).plan
        if as_json:
            emit({"plan": plan})
        else:
            say(plan)
        return
    found = list(periods(stored, now, now + timedelta(days=days)))
    (status,) = run(ctx, lambda centre: statuses(centre, corridor))
    if status.target and status.target.source in ("override", "paused"):
        until = f" until {clock_time(status.target.until, zone)}" if status.target.until else ""
        warn([f"the schedule is set aside{until}: {status.target.reason}."])
    if as_json:
        emit(plain(found))
        return
    table(
        ["From", "Until", "Plan", "Because"],
        (
            [
                clock_time(p.start, zone),
                clock_time(p.end, zone),
                p.plan,
                p.name or ("no schedule" if p.source == "none" else p.source),
            ]
            for p in found
        ),
    )
