"""The command that drives two timings in SUMO."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from throughband.cli import options as o
from throughband.cli.context import JsonOption, console, emit, note, say, table, warn
from throughband.errors import InputError
from throughband.formats.source import naming

if TYPE_CHECKING:
    from throughband.simulation.comparison import Comparison, Contrast

_GROUPS = {"arterial": "Arterial", "cross": "Cross streets", "all": "All vehicles"}


def verify(
    file: o.File,
    start: o.Start = None,
    end: o.End = None,
    street: o.Street = None,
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
    seeds: Annotated[int, typer.Option(help="Runs of each timing.")] = 5,
    minutes: Annotated[int, typer.Option(help="Measured minutes in each run.")] = 15,
    keep: Annotated[Path | None, typer.Option(metavar="DIR", help="Leave the scenario there, for sumo-gui.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Drive the filed and the proposed timing in SUMO, and compare delay, stops and travel time."""
    from rich.progress import Progress

    from throughband import simulation as sumo
    from throughband.formats.load import load_corridor
    from throughband.planning.planner import compute_plan, evaluate_plan

    cycles = o.read_cycle(cycle)
    corridor = load_corridor(
        file, start=start, end=end, street=street, units=units, speed=speed, cycle=cycles, drive_on=drive_on
    )
    with naming(str(file)):
        filed = evaluate_plan(corridor, plan)
        proposed = compute_plan(
            corridor,
            plan,
            method=method,
            cycle=cycles,
            ratio=ratio,
            sequences=sequences,
            min_band=min_band,
            keep_locked=keep_locked,
        )
        if free := [signal.name for signal in proposed.signals if not signal.splits]:
            raise InputError(f"{free[0]} runs free, which `verify` cannot drive. Compare with --method band.")
    screen = console(stderr=True)
    with Progress(console=screen, transient=True, disable=not screen.is_terminal) as bar:
        runs = bar.add_task("Driving in SUMO", total=None)

        def progress(done: int, total: int) -> None:
            bar.update(runs, completed=done, total=total)
            if bar.disable:
                note(f"{done} of {total} runs")

        found = sumo.verify(corridor, filed, proposed, seeds=seeds, minutes=minutes, keep=keep, progress=progress)
    warnings = list(dict.fromkeys([*proposed.warnings, *found.warnings]))
    warn(warnings)
    if keep:
        note(f"To watch it: sumo-gui -c {shlex.quote(str(keep / 'proposed.sumocfg'))}, or filed.sumocfg beside it.")
    if as_json:
        emit(found.to_dict() | {"warnings": warnings})
    else:
        _print(found)


def _print(found: "Comparison") -> None:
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
    say(f"Means for a vehicle over {found.seeds} seeds of {found.minutes} minutes, with 95% confidence intervals.")
    say()
    rows = []
    for group in found.groups:
        rows.append(row(_GROUPS[group.name], "delay (s)", group.delay, 1))
        rows.append(row(f"  {group.vehicles:.0f} a run", "stops", group.stops, 2))
        rows.append(row("", "travel time (s)", group.travel_time, 1))
    rows += [row("In a run", "could not enter", found.not_entered, 1), row("", "teleports", found.teleports, 1)]
    table(["Vehicles", "Measure", ">Filed", ">Proposed", ">Difference", ""], rows)
