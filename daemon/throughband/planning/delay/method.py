"""The `delay` method: the offsets, orders and cycle with the least delay and stops in the platoon model."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Final

import numpy as np

from throughband.corridor.rings import filed_cycle
from throughband.errors import InputError
from throughband.planning.band import plan_band
from throughband.planning.delay.chain import Chain
from throughband.planning.delay.climb import climb
from throughband.planning.delay.demand import Demand, find_demand
from throughband.planning.delay.least_band import LeastBand
from throughband.planning.delay.network import Clock, Network
from throughband.planning.delay.prediction import prediction_warnings
from throughband.planning.delay.trial import Trial
from throughband.planning.measure import measure_timing
from throughband.planning.problem import Problem, Solution
from throughband.planning.timing import Setting

FINALISTS: Final = 6
"""The cycles that are searched in full, after a first timing at each."""
FIRST_OFFSETS: Final = 36
"""A first timing takes its offsets from about this many in the cycle."""


def plan_delay(problem: Problem) -> Solution:
    corridor, plan = problem.corridor, problem.plan
    demand = find_demand(corridor, plan)
    if demand is None:
        raise InputError(
            f"plan {plan.name}: the method `delay` needs traffic volumes, and {corridor.name} has none in this plan. "
            "Add volumes, or use the method `band`, which needs none."
        )
    starts: list[tuple[Trial, Stage]] = []
    for cycle in problem.cycles:
        stage = Stage(problem, demand, cycle)
        if first := stage.first_timing():
            starts = sorted([*starts, (first, stage)], key=lambda start: start[0].cost)[:FINALISTS]
    if not starts:
        raise _too_wide(problem)
    for cycle, settings in _rivals(problem):
        stage = next((stage for _, stage in starts if stage.cycle == cycle), None) or Stage(problem, demand, cycle)
        starts.append((stage.adopt(settings), stage))
    best = min((found for start, stage in starts if (found := stage.improve(start))), key=lambda trial: trial.cost)
    settings = dict(zip(corridor.controller, best.settings, strict=True))
    timing = measure_timing(corridor, plan, "delay", best.cycle, settings)
    return Solution(best.cycle, settings, warnings=prediction_warnings(corridor, timing))


class Stage:
    """The search at one cycle."""

    def __init__(self, problem: Problem, demand: Demand, cycle: int) -> None:
        settings = {
            key: [replace(setting, sequence=order) for order in problem.sequences(key, setting.splits)]
            for key, setting in problem.whole_settings(cycle).items()
        }
        self.cycle, self._keys = cycle, list(problem.corridor.controller)
        self._network = Network(problem.corridor, problem.plan, demand, settings, dict.fromkeys(settings, Clock(cycle)))
        self._least = LeastBand(problem, cycle, problem.plan.min_band) if problem.plan.min_band else None

    def first_timing(self) -> Trial | None:
        """None where the least band does not fit this cycle."""
        if self._least:
            placements = self._least.placements()
        else:
            coarse = np.arange(self.cycle) % math.ceil(self.cycle / FIRST_OFFSETS) == 0
            placements = [[np.tile(coarse, (len(among), 1)) for among in self._network.settings]]
        if not placements:
            return None
        return min(map(Chain(self._network).best, placements), key=lambda trial: trial.cost)

    def adopt(self, settings: Mapping[str, Setting]) -> Trial:
        """The orders and offsets of another timing."""
        orders = [
            [setting.sequence for setting in among].index(settings[key].sequence)
            for key, among in zip(self._keys, self._network.settings, strict=True)
        ]
        return Trial.of(self._network, np.array(orders), np.array([round(settings[key].offset) for key in self._keys]))

    def improve(self, start: Trial) -> Trial | None:
        """A timing that is no worse. None where the start does not keep the least band."""
        if self._least is None:
            return climb(start)
        allowed = self._least.around(start)
        return climb(start, allowed) if allowed else None


def _rivals(problem: Problem) -> list[tuple[int, Mapping[str, Setting]]]:
    """The timings that the result must not be worse than: that of `band`, and the filed one in whole seconds."""
    band, programmes = plan_band(problem), problem.plan.programmes
    rivals = [(band.cycle, band.settings)]
    cycle = round(filed_cycle(programmes.values()) or problem.plan.cycle[0])
    if cycle in problem.cycles and all(programme.offset is not None for programme in programmes.values()):
        whole = problem.whole_settings(cycle)
        rivals.append((cycle, {key: replace(s, offset=programmes[key].offset or 0) for key, s in whole.items()}))
    return rivals


def _too_wide(problem: Problem) -> InputError:
    plan, width = problem.plan, problem.plan.min_band or 0.0
    widest, cycle = max((LeastBand(problem, cycle, width).widest(), -cycle) for cycle in problem.cycles)
    ways = "both ways" if len(problem.open_directions) == 2 else problem.open_directions[0]
    most = math.floor(widest * 10 + 1e-4) / 10
    found = f"The widest is {most:g} s, at a cycle of {-cycle} s. Ask for that or less" if most > 0 else ""
    return InputError(
        f"plan {plan.name}: no timing has a band of {width:g} s {ways}. "
        f"{found or 'There is no such band of any width. Leave out the least band'}, or allow "
        f"{'lead/lag (sequences safe or any) or ' if plan.sequences == 'fixed' else ''}other cycles."
    )
