"""Commands for bringing controllers into service."""

from typing import Annotated

import typer

from throughband.cli.context import CorridorArgument, JsonOption, actor, emit, note, run, say, table, warn
from throughband.cli.options import Reason
from throughband.errors import ThroughbandError


def probe(ctx: typer.Context, corridor: CorridorArgument, as_json: JsonOption = False) -> None:
    """Read each controller's programming, and say what would stop a deployment. It writes nothing."""
    from throughband.control.operations import commissioning
    from throughband.control.operations.reports import plain

    found = run(ctx, lambda centre: commissioning.probe(centre, corridor))
    if as_json:
        emit(plain(found))
    for each in () if as_json else found:
        say(f"{each.name} ({each.url})")
        if each.status:
            drift = "cannot be read" if each.status.drift is None else f"{each.status.drift:+z.1f} s"
            state = each.status.mode.value.replace("_", " ")
            say(f"  State: {state}{f' ({each.status.reason})' if each.status.reason else ''}. Clock: {drift}")
        if setup := each.setup:
            say(f"  Make and model: {f'{setup.make} {setup.model}'.strip() or 'not given'}")
            say(f"  Offset reference: {setup.offset_reference}")
            say(f"  Backup timer: {f'{setup.backup_time:g} s' if setup.backup_time else 'off'}")
            say(f"  Spare patterns: {', '.join(map(str, each.spare_patterns)) or 'none'}")
            if setup.phases:
                headers = [">Phase", ">Ring", ">Barrier", ">Min green", ">Yellow", ">Red", ">Walk", ">Ped clear"]
                table(headers, ([f"{value:g}" for value in vars(phase).values()] for phase in setup.phases))
        for text in each.warnings:
            say(f"  Warning: {text}")
        for text in each.obstacles:
            say(f"  Stops a deployment: {text}")
        say()
    if blocked := [each.name for each in found if each.obstacles]:
        raise ThroughbandError(f"a deployment would be stopped at {', '.join(blocked)}.")
    note("Nothing would stop a deployment.")


def clock(
    ctx: typer.Context,
    corridor: CorridorArgument,
    correct: Annotated[bool, typer.Option("--set", help="Set the controllers' clocks to ours.")] = False,
    reason: Reason = "",
    as_json: JsonOption = False,
) -> None:
    """Show how far each controller's clock is from ours."""
    from throughband.control.field.obstacles import DRIFT_WARNING
    from throughband.control.operations.commissioning import read_clocks, set_clocks
    from throughband.control.operations.reports import plain

    def seconds(drift: float | None) -> str:
        return "" if drift is None else f"{drift:+z.1f} s"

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
            if abs(c.drift or 0) > DRIFT_WARNING
        )
    if failed := [f"{c.name}: {c.error}" for c in found if c.error]:
        raise ThroughbandError(". ".join(failed))
