"""Commands that show and change a stored corridor's timings, its name, and whether it is in service."""

import re
from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING, Annotated, Any

import typer

from throughband.cli import options as o
from throughband.cli.context import CorridorArgument, JsonOption, actor, emit, run, say, warn
from throughband.cli.outputs import show_timing
from throughband.errors import InputError, ThroughbandError

if TYPE_CHECKING:
    from throughband.control.field.centre import Centre
    from throughband.control.operations.editing import Edit
    from throughband.planning.tuning import Amount

PlanArgument = Annotated[str, typer.Argument(help="The plan's name.", show_default=False)]


def timing(
    ctx: typer.Context,
    corridor: CorridorArgument,
    plan: Annotated[
        str | None, typer.Argument(help="It may be left out where there is one.", show_default=False)
    ] = None,
    diagram: o.Diagram = None,
    sheet: o.Sheet = None,
    report: o.Report = None,
    as_json: JsonOption = False,
) -> None:
    """Show a plan's stored timing, which is exactly what is deployed."""
    from throughband.control.operations.reports import stored_timing

    o.require_svg(diagram)
    o.require_html(report)
    stored, found = run(ctx, lambda centre: stored_timing(centre, corridor, plan))
    show_timing(stored, found, diagram, sheet, report, as_json)


def tune(
    ctx: typer.Context,
    corridor: CorridorArgument,
    plan: PlanArgument,
    signals: Annotated[list[str] | None, typer.Option("--signal", metavar="NAME", help="Its name or its id.")] = None,
    offsets: Annotated[
        list[str] | None, typer.Option("--offset", metavar="+4|-4|52", help="Later, earlier, or a new value.")
    ] = None,
    splits: Annotated[
        list[str] | None,
        typer.Option(
            "--split",
            metavar="4=+3|4=28",
            help="A phase's split. The coordinated phases give the time, unless you name another too.",
        ),
    ] = None,
    from_field: Annotated[bool, typer.Option("--from-field", help="Keep what was edited at the cabinets.")] = False,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    partial: o.Partial = False,
    no_wait: o.NoWait = False,
    as_json: JsonOption = False,
) -> None:
    """Change one signal's offset or splits by hand. No other signal changes, and a running plan changes at once."""
    from throughband.control.operations import editing
    from throughband.planning.tuning import Amount

    signal, offset = _once("--signal", signals), _once("--offset", offsets)
    moved = None if offset is None else Amount.read(offset, "--offset")
    tuning = editing.Tuning(signal, moved, _read_splits(splits or []), from_field)
    carry_out_edit(
        ctx, lambda centre: editing.tune(centre, corridor, plan, tuning), reason, dry_run, partial, no_wait, as_json
    )


def retime(
    ctx: typer.Context,
    corridor: CorridorArgument,
    plan: Annotated[str | None, typer.Argument(help="By default, every plan.", show_default=False)] = None,
    method: o.Method = None,
    cycle: o.Cycle = None,
    ratio: o.Ratio = None,
    sequences: o.Sequences = None,
    min_band: o.MinBand = None,
    keep_locked: o.KeepLocked = None,
    splits: o.Splits = None,
    counts: o.Counts = None,
    peak_hours: o.PeakHours = None,
    measured: Annotated[
        bool, typer.Option("--measured", help="Plan on the volumes and mean greens of the collected logs.")
    ] = False,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    partial: o.Partial = False,
    no_wait: o.NoWait = False,
    as_json: JsonOption = False,
) -> None:
    """Compute a stored plan again, and show before and after. The planning options are stored with it."""
    from throughband.control.operations import editing

    choices: dict[str, Any] = {"method": method, "cycle": o.read_cycle(cycle), "ratio": ratio, "sequences": sequences}
    choices |= {"min_band": min_band, "keep_locked": keep_locked, "splits": splits}
    choices["counts"] = o.read_counts(counts, peak_hours)
    carry_out_edit(
        ctx,
        lambda centre: editing.retime(centre, corridor, plan, choices, measured=measured),
        reason,
        dry_run,
        partial,
        no_wait,
        as_json,
    )


def rename(
    ctx: typer.Context,
    old: CorridorArgument,
    new: Annotated[str, typer.Argument(help="Its new name.", show_default=False)],
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    as_json: JsonOption = False,
) -> None:
    """Give a corridor a new name. Its history, its timings and what runs all stay."""
    from throughband.control.operations import editing

    saved = run(ctx, lambda centre: editing.rename(centre, old, new, actor(), reason, dry_run=dry_run))
    if as_json:
        emit(vars(saved) | {"dry_run": dry_run})
    elif not saved.changed:
        say(f'"{old}" has that name already.')
    elif dry_run:
        say(f'"{old}" would become "{new}". Nothing was changed.')
    else:
        say(f'"{old}" is now "{new}", at revision {saved.revision}. Change the name in its corridor file too.')


def retire(
    ctx: typer.Context,
    corridor: CorridorArgument,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    partial: o.Partial = False,
    as_json: JsonOption = False,
) -> None:
    """Hand a corridor's controllers to their own schedules, and take it out of service. Its history stays."""
    from throughband.cli.following import carry_out
    from throughband.control.operations import modes

    def start(centre: "Centre") -> Awaitable[modes.Retirement]:
        return carry_out(
            lambda hear: modes.retire(
                centre, corridor, actor(), reason, partial=partial, dry_run=dry_run, recorded=hear
            )
        )

    done = run(ctx, start)
    warn(done.warnings)
    if as_json:
        emit(done.to_dict(corridor, dry_run=dry_run))
    elif done.changed and dry_run:
        say(f"{corridor} would be retired, and its controllers left to their own schedules. Nothing was changed.")
    elif done.changed:
        say(f"{corridor} is retired. Its history stays, and an import puts it back in service.")
    elif not done.refusal:
        say(f"{corridor} is already retired.")
    if done.refusal:
        raise ThroughbandError(f"{corridor} is not retired. {done.refusal}. --partial goes ahead without it.")


def carry_out_edit(
    ctx: typer.Context,
    make: Callable[["Centre"], Awaitable["Edit"]],
    reason: str,
    dry_run: bool,
    partial: bool,
    no_wait: bool,
    as_json: bool,
) -> None:
    from dataclasses import replace

    from throughband.cli import following
    from throughband.cli.changes import print_plan_changes
    from throughband.control.operations import editing

    async def work(centre: "Centre") -> None:
        edit = await make(centre)
        done = await following.carry_out(
            lambda hear: editing.apply(centre, edit, actor(), reason, dry_run=dry_run, partial=partial, recorded=hear)
        )
        warn(done.warnings)
        if not as_json:
            print_plan_changes(done.changes)
            for name, found in done.measured.items():
                if (predicted := found.prediction) and predicted.before:
                    delays = f"{predicted.before.delay_per_vehicle:.1f} to {predicted.after.delay_per_vehicle:.1f}"
                    say(f"Plan {name}, on the measured traffic: predicted delay goes from {delays} s a vehicle.")
            say(_stored_text(done.saved.corridor, done.saved.revision, done.saved.changed, dry_run))
            if done.saved.changed:
                say(done.street.summary)
        if done.deployment and not no_wait:
            done = replace(done, deployment=await following.wait_for(centre, done.deployment))
        if as_json:
            emit(done.to_dict(dry_run=dry_run))
        if done.deployment:
            await following.show_outcome(centre, done.deployment, brief=True, quiet=as_json)

    run(ctx, work)


def _stored_text(name: str, revision: int, changed: bool, dry_run: bool) -> str:
    if not changed:
        return f'That changes nothing. "{name}" stays at revision {revision}.'
    if dry_run:
        return f'Nothing was stored or written. It would be revision {revision} of "{name}".'
    return f'Stored as revision {revision} of "{name}".'


def _once(option: str, values: list[str] | None) -> str | None:
    if values and len(values) > 1:
        raise InputError(f"{option} is given {len(values)} times. A tune changes one signal, so give it once.")
    return values[0] if values else None


def _read_splits(texts: list[str]) -> dict[int, "Amount"]:
    from throughband.planning.tuning import Amount

    found: dict[int, Amount] = {}
    for text in texts:
        if not (parts := re.fullmatch(r"\s*([0-9]{1,3})\s*=(.*)", text)):
            raise InputError(f"--split {text}: give a phase and its seconds, such as 4=+3 or 4=28.")
        if int(parts[1]) in found:
            raise InputError(f"--split {text}: phase {int(parts[1])} is named twice. Name it once.")
        found[int(parts[1])] = Amount.read(parts[2], f"the split of phase {parts[1]}")
    return found
