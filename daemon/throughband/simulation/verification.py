"""Drives the filed and the proposed timing on the same traffic."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final, get_args

from throughband.corridor.actuation import with_control
from throughband.corridor.controller import Control
from throughband.corridor.detectors import Detector
from throughband.corridor.model import Corridor, Direction
from throughband.corridor.network import Area, with_plan
from throughband.corridor.notes import listed
from throughband.corridor.rings import lost_time
from throughband.errors import InputError
from throughband.performance.events import Event
from throughband.planning.delay.demand import Demand, find_demand
from throughband.planning.delay.prediction import can_model
from throughband.planning.timing import AnyTiming, NetworkTiming, Timing
from throughband.simulation.comparison import Comparison, Contrast, Group
from throughband.simulation.log_days import log_start
from throughband.simulation.programs import sumo_home
from throughband.simulation.scenario import GROUPS, Run, Scenario, driven, held_fixed

SEEDS: Final = 5
MINUTES: Final = 15
MAX_SEEDS: Final = 100
MAX_MINUTES: Final = 240
LEAST_CLEARANCE: Final = 3.0


@dataclass(frozen=True)
class RunLog:
    """What the controllers logged in one run, by their ids."""

    timing: str
    """`filed` or `proposed`."""
    detectors: Mapping[str, Sequence[Detector]]
    events: Mapping[str, Sequence[Event]]


def verify(
    corridor: Area,
    filed: AnyTiming,
    proposed: AnyTiming,
    *,
    seeds: int = SEEDS,
    minutes: int = MINUTES,
    keep: Path | None = None,
    progress: Callable[[int, int], None] | None = None,
    control: str | None = None,
    logs: Callable[[RunLog], None] | None = None,
) -> Comparison:
    """Both run under the volumes of the proposed timing's plan. `progress` is told the runs done and their total.

    Each controller runs as it is filed, unless `control` makes them all `actuated` or `fixed`. `logs` is given each
    run's event log, seed by seed.
    """
    check_request(seeds, minutes, control)
    corridor = corridor.serving(corridor.plan(proposed.plan))
    if control:
        corridor = with_control(corridor, "fixed" if control == "fixed" else "actuated")
    timings = {"filed": filed, "proposed": proposed}
    demand = _demand(corridor, timings)
    # A controller that one timing holds to fixed time is held in both, or the control would make the difference.
    held = held_fixed(corridor, proposed) | held_fixed(corridor, filed)
    report = progress or (lambda done, total: None)
    runs: dict[str, list[Run]] = {name: [] for name in timings}
    report(0, 2 * seeds)
    with _folder(keep) as folder:
        scenario = Scenario(corridor, demand, filed, folder, minutes, logged=logs is not None)
        for name, timing in timings.items():
            scenario.add_timing(name, timing, held)
        jobs = [(name, seed) for seed in range(1, seeds + 1) for name in timings]
        for done, (run, (name, seed)) in enumerate(zip(run_together(scenario, jobs), jobs, strict=True), 1):
            runs[name].append(run)
            if logs and scenario.recorder:
                events = scenario.log(name, seed, log_start(corridor, proposed.plan))
                logs(RunLog(name, scenario.recorder.detectors, events))
            report(done, 2 * seeds)
    before, after = runs.values()
    return Comparison(
        corridor=corridor.name,
        plan=proposed.plan,
        method=proposed.method,
        seeds=seeds,
        minutes=minutes,
        warm_up=scenario.warm_up,
        groups=tuple(Group.of(name, before, after) for name in GROUPS if all(r.groups[name].vehicles for r in before)),
        not_entered=Contrast.of([run.not_entered for run in before], [run.not_entered for run in after]),
        teleports=Contrast.of([run.teleports for run in before], [run.teleports for run in after]),
        warnings=(
            *demand.warnings,
            *_held_warnings(corridor, held),
            *_clearance_warnings(corridor, proposed),
            *_jam_warnings(runs),
        ),
        actuated=tuple(c.id for c in corridor.controllers if c.control == "actuated" and c.id not in held),
        held_fixed=tuple(key for key in corridor.controller if key in held),
    )


def grown(corridor: Corridor, plan: str, direction: Direction, factor: float) -> Corridor:
    """With all the traffic that arrives or leaves in one direction multiplied."""
    old = corridor.plan(plan)
    along = {(s.id, m.name) for s in corridor.signals for m in s.movements if direction in (m.approach, m.exit)}
    volumes = {
        key: {name: volume * factor if (key, name) in along else volume for name, volume in own.items()}
        for key, own in old.volumes.items()
    }
    return with_plan(corridor, replace(old, volumes=volumes))


def check_request(seeds: int, minutes: int, control: str | None) -> None:
    sumo_home()
    if not 2 <= seeds <= MAX_SEEDS:
        raise InputError(f"the number of seeds is {seeds}. Use 2 to {MAX_SEEDS}: an interval needs at least two runs.")
    if not 1 <= minutes <= MAX_MINUTES:
        raise InputError(f"the measured period is {minutes} minutes. Use 1 to {MAX_MINUTES}.")
    if control not in (None, *get_args(Control)):
        raise InputError(f"there is no control '{control}'. Use actuated or fixed.")


def run_together(scenario: Scenario, jobs: Sequence[tuple[str, int]]) -> Iterator[Run]:
    """Each timing's name and seed, with one SUMO on each core. The runs come in the order of the jobs."""
    for _, seed in jobs:
        scenario.route_file(seed)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    pool = ThreadPoolExecutor(cores)
    try:
        yield from pool.map(lambda job: scenario.run(*job), jobs)
    finally:
        pool.shutdown(cancel_futures=True)


def _held_warnings(corridor: Area, held: Mapping[str, str]) -> list[str]:
    places = "; ".join(f"{corridor.label(key)} ({held[key]})" for key in corridor.controller if key in held)
    return [f"SUMO cannot actuate these, so they ran at fixed time in both timings: {places}."] if held else []


def _demand(corridor: Area, timings: Mapping[str, AnyTiming]) -> Demand:
    plan = corridor.plan(timings["proposed"].plan)
    demand = find_demand(corridor, plan)
    if demand is None:
        raise InputError(
            f"plan {plan.name}: {corridor.name} has no volumes, so there is no traffic to drive. Add them."
        )
    for name, timing in timings.items():
        if isinstance(corridor, Corridor) and isinstance(timing, Timing):
            fits = can_model(corridor, demand, timing)
        else:
            fits = isinstance(timing, NetworkTiming) and timing.settings.keys() == corridor.controller.keys()
        if not fits:
            raise InputError(
                f"the {name} timing does not give a green to all the traffic of {corridor.name} in plan {plan.name}. "
                "Compare two timings of that corridor and plan."
            )
    return demand


@contextmanager
def _folder(keep: Path | None) -> Iterator[Path]:
    try:
        if keep is None:
            with TemporaryDirectory(prefix="throughband-") as name:
                yield Path(name)
        else:
            keep.mkdir(parents=True, exist_ok=True)
            yield keep
    except OSError as error:
        raise InputError(
            f"{error.filename or keep or 'the temporary folder'}: the scenario cannot be written: {error.strerror}. "
            "Name a folder that you can write to with --keep."
        ) from error


def _clearance_warnings(corridor: Area, timing: AnyTiming) -> list[str]:
    programmes = corridor.plan(timing.plan).programmes
    abrupt = [
        corridor.label(key)
        for key, setting in driven(corridor, timing).items()
        if max(lost_time(corridor.controller[key], programmes[key], n) for n in setting.splits) < LEAST_CLEARANCE
    ]
    text = "Under {:g} s of clearance at {}: drivers must brake harder than real ones can. Give the phases a yellow."
    return [text.format(LEAST_CLEARANCE, listed(abrupt))] if abrupt else []


def _jam_warnings(runs: Mapping[str, Sequence[Run]]) -> Iterator[str]:
    for name, found in runs.items():
        vehicles = sum(run.groups["all"].vehicles for run in found)
        held, unfinished = sum(run.not_entered for run in found), sum(run.unfinished for run in found)
        if held > vehicles / 100:
            yield (
                f"Under the {name} timing {held / vehicles:.0%} of the vehicles waited over a minute to enter. "
                "Some queues keep growing, so the delay depends on the length of the run."
            )
        if unfinished:
            yield f"Under the {name} timing {unfinished} trips had not ended with the runs, so its delay is too low."
        if teleports := sum(run.teleports for run in found):
            yield (
                f"Under the {name} timing SUMO teleported {teleports} stuck vehicles in {len(found)} runs. "
                "If that is many, watch the scenario in sumo-gui before you trust the figures."
            )
