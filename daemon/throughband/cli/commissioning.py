"""Commands for bringing controllers into service."""

import os
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from throughband.cli import options as o
from throughband.cli.context import (
    CorridorArgument,
    JsonOption,
    actor,
    emit,
    note,
    run,
    say,
    settings_of,
    table,
    warn,
    write_file,
)
from throughband.errors import InputError, NoDatabaseError, ThroughbandError

if TYPE_CHECKING:
    from throughband.control.operations.adoption.adopt import Adoption
    from throughband.control.operations.commissioning import Probe
    from throughband.formats.options import Options


def adopt(
    ctx: typer.Context,
    corridor: Annotated[
        str,
        typer.Argument(help="A list of names, distances and addresses, a corridor file, or a stored corridor's name."),
    ],
    units: o.Units = None,
    speed: o.Speed = None,
    drive_on: o.DriveOn = None,
    name: Annotated[str | None, typer.Option(help="The corridor's name, in place of the file's.")] = None,
    timezone: Annotated[str | None, typer.Option(metavar="ZONE", help="Such as America/Denver.")] = None,
    credentials: Annotated[
        str | None, typer.Option(metavar="NAME", help="Those in the settings, for controllers that name none.")
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="OUT.toml", help="Write it here.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Read what the controllers already run, and print it as a corridor file. Nothing is written to them, or stored."""
    from throughband.control.operations.adoption.adopt import adopt_stored
    from throughband.formats.options import Options

    options, file = Options(units=units, speed=speed, name=name, timezone=timezone, drive_on=drive_on), Path(corridor)
    if os.path.isfile(file) or file.suffix.lower() in (".csv", ".toml", ".xlsx", ".tsv", ".txt"):
        adoption = _adopt_file(ctx, file, options, credentials)
    elif options != Options() or credentials:
        raise InputError(f"there is no file {corridor}, and those options do not apply to a stored corridor.")
    else:
        adoption = run(ctx, lambda centre: adopt_stored(centre, corridor))
    warn(adoption.warnings)
    if output:
        write_file(output, adoption.text, *filter(os.path.isfile, [file]))
    if as_json:
        emit(adoption.to_dict())
    elif not output:
        print(adoption.text, end="")


def probe(
    ctx: typer.Context,
    corridor: CorridorArgument,
    watch: Annotated[
        bool, typer.Option("--watch", help="Also compare the lights with what runs, for two or three cycles.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Read each controller's programming, and say what would stop a deployment. It writes nothing."""
    from throughband.control.operations import commissioning
    from throughband.control.operations.reports import plain

    if watch:
        note("Watching the lights for two or three cycles.")
    found = run(ctx, lambda centre: commissioning.probe(centre, corridor, watch=watch))
    if as_json:
        emit(plain(found))
    for each in () if as_json else found:
        _print_probe(each)
    if blocked := [each.name for each in found if each.obstacles]:
        raise ThroughbandError(f"a deployment would be stopped at {', '.join(blocked)}.")
    if astray := [each.name for each in found if each.lights and each.lights.problem]:
        raise ThroughbandError(f"the lights do not keep to the pattern at {', '.join(astray)}.")
    note("Nothing would stop a deployment.")


def restore(
    ctx: typer.Context,
    corridor: CorridorArgument,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    as_json: JsonOption = False,
) -> None:
    """Put back what a retired corridor's patterns held before they were first written."""
    from throughband.control.operations import restoring

    done = run(ctx, lambda centre: restoring.restore(centre, corridor, actor(), reason, dry_run=dry_run))
    warn(done.warnings)
    if as_json:
        emit(done.to_dict(corridor, dry_run=dry_run))
    elif done.patterns:
        result = "would be put back" if dry_run else "put back"
        rows = ([p.name, p.pattern, f"{p.copied_at:%Y-%m-%d}", p.held, p.problem or result] for p in done.patterns)
        table(["Signal", ">Pattern", "Copy from", "It replaces", "Result"], rows)
    else:
        say(f"There is nothing to put back: no pattern of {corridor} has a copy that is still to be restored.")
    if done.refusal:
        raise ThroughbandError(f"not everything {'would be' if dry_run else 'is'} put back. {done.refusal}.")


def clock(
    ctx: typer.Context,
    corridor: CorridorArgument,
    correct: Annotated[bool, typer.Option("--set", help="Set the controllers' clocks to ours.")] = False,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    as_json: JsonOption = False,
) -> None:
    """Show how far each controller's clock is from ours."""
    from throughband.control.field.obstacles import DRIFT_WARNING
    from throughband.control.operations.commissioning import read_clocks, set_clocks
    from throughband.control.operations.reports import plain

    def seconds(drift: float | None) -> str:
        return "" if drift is None else f"{drift:+z.1f} s"

    correct = correct and not dry_run
    found = run(ctx, lambda c: set_clocks(c, corridor, actor(), reason) if correct else read_clocks(c, corridor))
    if as_json:
        emit(plain(found))
    else:
        rows = (
            [
                c.name,
                seconds(c.drift),
                *[seconds(c.drift_after)] * correct,
                c.error or ("no clock" if c.drift is None else ""),
            ]
            for c in found
        )
        table(["Signal", ">Drift", *[">After"] * correct, "Note"], rows)
    if not correct:
        warn(
            f"{c.name}: its clock is {seconds(c.drift)} off. Use --set."
            for c in found
            if abs(c.drift or 0) > DRIFT_WARNING and not c.problem
        )
    warn(f"{c.name}: {c.problem}." for c in found if c.problem and not c.error)
    if failed := [f"{c.name}: {c.error}" for c in found if c.error]:
        raise ThroughbandError(". ".join(failed))


def _adopt_file(ctx: typer.Context, file: Path, options: "Options", credentials: str | None) -> "Adoption":
    import asyncio
    import logging
    from dataclasses import replace

    from throughband.control.operations.adoption.adopt import adopt_listed, with_stored_connections
    from throughband.control.runtime.logs import set_up_logs
    from throughband.formats.load import load_for_adoption
    from throughband.formats.source import naming

    settings, listed = settings_of(ctx), load_for_adoption(file, options)
    set_up_logs(settings.log_format, logging.CRITICAL)
    with suppress(NoDatabaseError):
        listed = run(ctx, partial(with_stored_connections, corridor=listed))
    controllers = tuple(
        replace(c, connection=replace(c.connection, credentials=c.connection.credentials or credentials))
        for c in listed.controllers
    )
    with naming(str(file)):
        return asyncio.run(adopt_listed(replace(listed, controllers=controllers), settings))


def _print_probe(found: "Probe") -> None:
    say(f"{found.name} ({found.url})")
    if status := found.status:
        drift = "cannot be read" if status.drift is None else f"{status.drift:+z.1f} s"
        state = status.mode.value.replace("_", " ")
        say(f"  State: {state}{f' ({status.reason})' if status.reason else ''}. Clock: {drift}")
        if alarms := [text for text in status.alarms if text != status.zone_problem]:
            say(f"  Its own alarms: {', '.join(alarms)}")
    if setup := found.setup:
        say(f"  Make and model: {f'{setup.make} {setup.model}'.strip() or 'not given'}")
        say(f"  Offset reference: {setup.offset_reference}")
        if setup.daylight_saving:
            days = ", ".join(f"{day} by {seconds / 60:+g} min" for day, seconds in setup.daylight_saving.changes)
            say(f"  Daylight saving: {setup.daylight_saving.rule}{f'. It changes on {days}' if days else ''}")
        say(f"  Backup timer: {f'{setup.backup_time:g} s' if setup.backup_time else 'off'}")
        say(f"  If the daemon stopped: {found.fallback}")
        say(f"  Spare patterns: {', '.join(map(str, found.spare_patterns)) or 'none'}")
        if setup.phases:
            headers = [">Phase", ">Ring", ">Barrier", ">Min green", ">Yellow", ">Red", ">Walk", ">Ped clear"]
            table(headers, ([f"{value:g}" for value in vars(phase).values()] for phase in setup.phases))
        for text in setup.notes:
            say(f"  Note: {text}")
    if found.lights and found.lights.error is not None:
        on_time = f"the coordinated green ends on time ({found.lights.error:+z.1f} s)"
        say(f"  Lights: {found.lights.problem or on_time}")
    for text in found.warnings:
        say(f"  Warning: {text}")
    for text in found.obstacles:
        say(f"  Stops a deployment: {text}")
    say()
