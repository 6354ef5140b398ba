"""Commands that store measures from event logs, and say what they show."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from throughband.cli import options as o
from throughband.cli.context import CorridorArgument, JsonOption, actor, emit, run, say, table, warn
from throughband.cli.measuring import LOG_HELP, Detectors, DetectorUnits, load_detectors
from throughband.errors import InputError

if TYPE_CHECKING:
    from throughband.control.operations.measuring.impact import Judgement


def collect(
    ctx: typer.Context,
    corridor: CorridorArgument,
    files: Annotated[list[Path] | None, typer.Argument(metavar="LOG...", help=LOG_HELP, show_default=False)] = None,
    detectors: Detectors = None,
    units: DetectorUnits = None,
    signal: Annotated[str | None, typer.Option(metavar="ID", help="The log id of a log that has none.")] = None,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    as_json: JsonOption = False,
) -> None:
    """Store the quarter-hour measures of a corridor's event logs. With --detectors, store those with it first."""
    from throughband.control.operations.measuring import collection
    from throughband.formats.events.logs import log_files

    if not files and not detectors:
        raise InputError("name the logs to collect, or the detectors to store.")
    paths, listed = log_files(files or (), detectors), load_detectors(detectors, units) if detectors else None
    done = run(
        ctx,
        lambda centre: collection.collect(
            centre, corridor, paths, listed, actor(), reason, signal=signal, dry_run=dry_run
        ),
    )
    warn(done.warnings)
    if as_json:
        emit(done.to_dict(dry_run=dry_run))
        return
    if done.signals:
        rows = (
            [
                s.name,
                s.log_id,
                s.first.replace("T", " "),
                s.last.replace("T", " "),
                s.quarters,
                s.new,
                "simulated" * s.simulated,
            ]
            for s in done.signals
        )
        table(["Signal", "Log id", "From", "To", ">Quarter hours", ">New", ""], rows)
        say()
    new, would = sum(each.new for each in done.signals), "Would store" if dry_run else "Stored"
    if done.saved.changed:
        say(f'{would} the detectors as revision {done.saved.revision} of "{corridor}". `export` writes them out.')
    if new or not done.saved.changed:
        say(f"{would} {new:,} quarter hours." if new else "That is stored already, so nothing changed.")
    for message in done.alarms:
        say(f"Alarm: {message}")


def impact(
    ctx: typer.Context,
    corridor: CorridorArgument,
    deployment: Annotated[
        int | None, typer.Option("--id", metavar="N", help="A deployment. By default, the one that runs.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Say whether traffic fared better under a deployment's timing than under the one before it."""
    from throughband.control.operations.measuring import impact as judging

    found = run(ctx, lambda centre: judging.impact(centre, corridor, deployment))
    warn(found.warnings)
    if as_json:
        emit(found.to_dict())
    else:
        print_judgement(found)


def ranking(ctx: typer.Context, as_json: JsonOption = False) -> None:
    """List the corridors that have logs, by their need of retiming."""
    from throughband.control.operations.measuring import ranking as ranked
    from throughband.control.operations.reports import plain

    found = run(ctx, ranked.ranking)
    if as_json:
        emit(plain(found))
    elif not found:
        say("No corridor has arrivals or split failures yet. `throughband collect` stores them from its logs.")
    else:
        rows = []
        for each in found:
            shares = ["-" if share is None else f"{share:.0f}%" for share in (each.not_on_green, each.split_failures)]
            proposal = f"{each.proposal}, saves {each.gain:.0f}%" if each.proposal else ""
            rows.append(
                [each.corridor, f"{each.need:.0f}", *shares, each.last_logged, proposal, "simulated" * each.simulated]
            )
        table(["Corridor", ">Need", ">Not on green", ">Split failures", "Last logged", "Proposal", ""], rows)


def print_judgement(found: "Judgement") -> None:
    from throughband.performance.rates import MEASURES

    source = ", from simulated logs" * found.simulated
    say(f"{found.corridor}, deployment {found.deployment} of plan {found.plan}: {found.impact.verdict}{source}.")
    say(found.impact.summary)
    if found.impact.rates:
        rows = []
        for name, rate in found.impact.rates.items():
            digits = 0 if name in ("volume", "served") else 1
            sides = [f"{each.mean:,.{digits}f} ± {each.margin:,.{digits}f}" for each in (rate.before, rate.after)]
            change = f"{rate.change.mean:+,.{digits}f} ± {rate.change.margin:,.{digits}f}"
            rows.append([MEASURES[name], *sides, change, f"{rate.days_before} and {rate.days_after}"])
        say()
        table(["With 95% intervals over days", ">Before", ">After", ">Change", ">Days"], rows)
        say()
        say(found.basis)
    say(found.predicted)
