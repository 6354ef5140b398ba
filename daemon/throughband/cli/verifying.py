"""The command that drives two timings in SUMO."""

import shlex
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from throughband.cli import options as o
from throughband.cli.context import JsonOption, emit, note, progress_bar, say, table, warn
from throughband.cli.outputs import write_report
from throughband.cli.planning import planned_network
from throughband.cli.sources import load_area
from throughband.errors import InputError
from throughband.formats.source import naming

if TYPE_CHECKING:
    from throughband.planning.timing import AnyTiming
    from throughband.simulation.comparison import Comparison, Contrast

_GROUPS = {"arterial": "Arterial", "cross": "Cross streets", "all": "All vehicles"}


def verify(
    files: o.Files,
    start: o.Start = None,
    end: o.End = None,
    street: o.Streets = None,
    network: o.Network = None,
    units: o.Units = None,
    speed: o.Speed = None,
    drive_on: o.DriveOn = None,
    plan: o.Plan = None,
    method: o.Method = None,
    cycle: o.Cycle = None,
    ratio: o.Ratio = None,
    sequences: o.Sequences = None,
    min_band: o.MinBand = None,
    keep_locked: o.KeepLocked = None,
    splits: o.Splits = None,
    counts: o.Counts = None,
    peak_hours: o.PeakHours = None,
    control: Annotated[
        str | None, typer.Option(metavar="actuated|fixed", help="Run every controller so. By default, each as filed.")
    ] = None,
    report: o.Report = None,
    seeds: Annotated[int, typer.Option(help="Runs of each timing.")] = 5,
    minutes: Annotated[int, typer.Option(help="Measured minutes in each run.")] = 15,
    keep: Annotated[Path | None, typer.Option(metavar="DIR", help="Leave the scenario there, for sumo-gui.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Drive the filed and the proposed timing in SUMO, and compare delay, stops and travel time."""
    from throughband import simulation as sumo
    from throughband.corridor.network import Network
    from throughband.planning.network.planner import evaluate_network
    from throughband.planning.planner import compute_plan, evaluate_plan, plan_with, with_prediction
    from throughband.simulation.verification import check_request

    o.require_html(report)
    check_request(seeds, minutes, control)
    cycles = o.read_cycle(cycle)
    source: dict[str, Any] = {"units": units, "speed": speed, "cycle": cycles, "drive_on": drive_on}
    corridor = load_area(files, network, street, start, end, **source, counted=bool(counts))
    corridor = o.counted(corridor, plan, counts, peak_hours)
    choices: dict[str, Any] = {"method": method, "cycle": cycles, "ratio": ratio, "sequences": sequences}
    choices |= {"min_band": min_band, "keep_locked": keep_locked, "splits": splits}
    filed: AnyTiming
    proposed: AnyTiming
    if isinstance(corridor, Network):
        with naming(str(files[0])):
            filed, proposed = evaluate_network(corridor, plan), planned_network(corridor, plan, **choices)
        asked = {}
    else:
        with naming(str(files[0])), progress_bar("Planning") as advance:
            filed = evaluate_plan(corridor, plan)
            proposed = with_prediction(corridor, compute_plan(corridor, plan, **choices, progress=advance), filed)
            if free := [signal.name for signal in proposed.signals if not signal.splits]:
                raise InputError(f"{free[0]} runs free, which `verify` cannot drive. Compare with --method band.")
        asked = {"asked": plan_with(corridor, plan, **choices)}
    with progress_bar("Driving in SUMO") as advance:

        def progress(done: int, total: int) -> None:
            advance(done, total)
            if not sys.stderr.isatty():
                note(f"{done} of {total} runs")

        found = sumo.verify(
            corridor, filed, proposed, seeds=seeds, minutes=minutes, keep=keep, progress=progress, control=control
        )
    write_report(report, corridor, proposed, *files, counts, **asked, comparison=found, forced=control)
    warnings = list(dict.fromkeys([*proposed.warnings, *found.warnings]))
    warn(warnings)
    if keep:
        note(f"To watch it: sumo-gui -c {shlex.quote(str(keep / 'proposed.sumocfg'))}, or filed.sumocfg beside it.")
    if as_json:
        emit(found.to_dict() | {"warnings": warnings})
    else:
        _print(found, len(proposed.settings))


def _print(found: "Comparison", controllers: int) -> None:
    def row(group: str, measure: str, contrast: "Contrast", digits: int) -> list[str]:
        filed, proposed, change = contrast.filed, contrast.proposed, contrast.difference
        share = f"{change.mean / filed.mean:+.0%}" if filed.mean else ""
        return [
            group,
            measure,
            *(f"{each.mean:.{digits}f} ± {each.margin:.{digits}f}" for each in (filed, proposed)),
            f"{change.mean:+.{digits}f} ± {change.margin:.{digits}f}",
            share if contrast.significant else "no clear change",
        ]

    say(f"{found.corridor}, plan {found.plan}: as filed against `{found.method}`, in SUMO")
    say(f"Controllers: {len(found.actuated)} actuated, {controllers - len(found.actuated)} at fixed time.")
    say(f"Means for a vehicle over {found.seeds} seeds of {found.minutes} minutes, with 95% confidence intervals.")
    say()
    rows = []
    for group in found.groups:
        rows.append(row(_GROUPS[group.name], "delay (s)", group.delay, 1))
        rows.append(row(f"  {group.vehicles:.0f} a run", "stops", group.stops, 2))
        rows.append(row("", "travel time (s)", group.travel_time, 1))
    rows += [row("In a run", "could not enter", found.not_entered, 1), row("", "teleports", found.teleports, 1)]
    table(["Vehicles", "Measure", ">Filed", ">Proposed", ">Difference", ""], rows)
