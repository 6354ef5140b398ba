"""The command that drives two timings in SUMO."""

import re
import shlex
import sys
from collections.abc import Callable
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from zoneinfo import ZoneInfo

import typer

from throughband.cli import options as o
from throughband.cli.context import JsonOption, emit, note, progress_bar, run, say, table, warn
from throughband.cli.outputs import write_report
from throughband.cli.planning import planned_network
from throughband.cli.sources import load_area
from throughband.errors import InputError
from throughband.formats.source import naming

if TYPE_CHECKING:
    from throughband.corridor.network import Area
    from throughband.planning.timing import AnyTiming
    from throughband.simulation.comparison import Comparison, Contrast
    from throughband.simulation.verification import RunLog

_GROUPS = {"arterial": "Arterial", "cross": "Cross streets", "all": "All vehicles"}


def verify(
    ctx: typer.Context,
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
    stored: Annotated[
        bool, typer.Option("--stored", help="Propose the timing that the database has for this corridor and plan.")
    ] = False,
    grow: Annotated[
        str | None, typer.Option(metavar="outbound=30", help="Drive so many per cent more than was planned for.")
    ] = None,
    keep: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Leave the scenario there, with each run's event log.")
    ] = None,
    log_date: Annotated[
        str | None, typer.Option(metavar="DATE", help="Filed runs are logged before it, and proposed ones after.")
    ] = None,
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
    cycles, changed_on = o.read_cycle(cycle), o.read_date(log_date, "--log-date")
    source: dict[str, Any] = {"units": units, "speed": speed, "cycle": cycles, "drive_on": drive_on}
    corridor = load_area(files, network, street, start, end, **source, counted=bool(counts))
    corridor = o.counted(corridor, plan, counts, peak_hours)
    choices: dict[str, Any] = {"method": method, "cycle": cycles, "ratio": ratio, "sequences": sequences}
    choices |= {"min_band": min_band, "keep_locked": keep_locked, "splits": splits}
    filed: AnyTiming
    proposed: AnyTiming
    asked: dict[str, Any] = {}
    if stored:
        if any(value is not None for value in choices.values()):
            raise InputError("--stored takes the timing as it is in the database. Leave out the planning options.")
        with naming(str(files[0])):
            filed = evaluate_network(corridor, plan) if isinstance(corridor, Network) else evaluate_plan(corridor, plan)
        proposed = _stored(ctx, corridor.name, filed.plan)
    elif isinstance(corridor, Network):
        with naming(str(files[0])):
            filed, proposed = evaluate_network(corridor, plan), planned_network(corridor, plan, **choices)
    else:
        with naming(str(files[0])), progress_bar("Planning") as advance:
            filed = evaluate_plan(corridor, plan)
            proposed = with_prediction(corridor, compute_plan(corridor, plan, **choices, progress=advance), filed)
            if free := [signal.name for signal in proposed.signals if not signal.splits]:
                raise InputError(f"{free[0]} runs free, which `verify` cannot drive. Compare with --method band.")
        asked = {"asked": plan_with(corridor, plan, **choices)}
    driven = _grown(corridor, filed.plan, grow) if grow else corridor
    logs = _log_writer(keep, corridor.serving(corridor.plan(plan)), filed.plan, changed_on) if keep else None
    with progress_bar("Driving in SUMO") as advance:

        def progress(done: int, total: int) -> None:
            advance(done, total)
            if not sys.stderr.isatty():
                note(f"{done} of {total} runs")

        found = sumo.verify(
            driven,
            filed,
            proposed,
            seeds=seeds,
            minutes=minutes,
            keep=keep,
            progress=progress,
            control=control,
            logs=logs,
        )
    write_report(report, corridor, proposed, *files, counts, **asked, comparison=found, forced=control)
    warnings = list(dict.fromkeys([*proposed.warnings, *found.warnings]))
    warn(warnings)
    if keep:
        note(f"To watch it: sumo-gui -c {shlex.quote(str(keep / 'proposed.sumocfg'))}, or filed.sumocfg beside it.")
        note(
            f"The event logs are in {keep / 'filed-logs'} and {keep / 'proposed-logs'}, with detectors.csv beside them."
        )
    if as_json:
        emit(found.to_dict() | {"warnings": warnings})
    else:
        _print(found, len(proposed.settings))


def _stored(ctx: typer.Context, name: str, plan: str) -> "AnyTiming":
    from throughband.control.operations.reports import stored_timing

    return run(ctx, lambda centre: stored_timing(centre, name, plan))[1]


def _grown(area: "Area", plan: str, text: str) -> "Area":
    from throughband.corridor.model import INBOUND, OUTBOUND, Corridor
    from throughband.simulation.verification import grown

    if not (found := re.fullmatch(r"(outbound|inbound)=(\+?[0-9]{1,3}|-[0-9]{1,2})%?", text.replace(" ", "").lower())):
        raise InputError(f"--grow {text}: give a direction and whole per cent, such as outbound=30 or inbound=-10.")
    if not isinstance(area, Corridor):
        raise InputError("--grow is for a lone corridor, since a network has no one direction.")
    return grown(area, plan, OUTBOUND if found[1] == OUTBOUND else INBOUND, 1 + int(found[2]) / 100)


def _log_writer(folder: Path, area: "Area", plan: str, changed_on: date | None) -> Callable[["RunLog"], None]:
    """Each run is one day. The logs of an earlier scenario go, or they would pass for this one's."""
    from throughband.formats.events.detectors import detectors_csv
    from throughband.formats.events.writer import log_csv, log_ids
    from throughband.simulation.log_days import log_days

    today = changed_on or datetime.now(ZoneInfo(area.timezone or "UTC")).date()
    days = {"filed": log_days(area, plan, today, -1), "proposed": log_days(area, plan, today, 1)}
    ids, cleared = log_ids(area), set[str]()

    def write(log: "RunLog") -> None:
        own = folder / f"{log.timing}-logs"
        if log.timing not in cleared:
            cleared.add(log.timing)
            own.mkdir(exist_ok=True)
            for old in own.glob("simulated-????-??-??.csv"):
                old.unlink()
            listed = detectors_csv({ids[key]: found for key, found in log.detectors.items()})
            (folder / "detectors.csv").write_bytes(listed.encode())
        if (day := next(days[log.timing], None)) is not None:
            (own / f"simulated-{day}.csv").write_bytes(log_csv(area, day, log.events).encode())

    return write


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
