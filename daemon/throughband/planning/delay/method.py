"""The `delay` method: the offsets, orders and cycle with the least delay and stops in the platoon model."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Final

import numpy as np

from throughband.corridor.rings import filed_cycle
from throughband.errors import InputError
from throughband.planning.band.method import plan_band
from throughband.planning.delay.chain import Chain
from throughband.planning.delay.climb import Climber
from throughband.planning.delay.demand import Demand, find_demand
from throughband.planning.delay.least_band import LeastBand
from throughband.planning.delay.network import Clock, Network
from throughband.planning.delay.prediction import prediction_warnings
from throughband.planning.delay.trial import Allowed, Trial
from throughband.planning.measure import measure_timing
from throughband.planning.problem import Problem, Solution
from throughband.planning.timing import Setting

FINALISTS: Final = 8
"""The first timings, over all cycles, that are improved by hill climbing."""
FIRST_OFFSETS: Final = 36
"""A first timing takes its offsets from about this many in the cycle."""


def plan_delay(problem: Problem) -> Solution:
    corridor, plan = problem.corridor, problem.plan
    demand = find_demand(corridor, plan)
    if demand is None:
        raise InputError(
            f"plan {plan.name}: the method `delay` needs traffic volumes, and {corridor.name} has none in this plan. "
            "Add volumes, or use the method `band`, which needs none."
            + "".join(f" Note that {note}" for note in corridor.notes if "left out" in note and "column" in note)
        )
    starts = _starts(problem, demand)
    if not starts:
        raise _too_wide(problem)
    best, stage = min(((stage.climb(first), stage) for first, stage in starts), key=lambda found: found[0].cost)
    for cycle, rival in _rivals(problem):
        there = next((other for _, other in starts if other.cycle == cycle), None) or Stage(problem, demand, cycle)
        if (trial := there.adopt(rival)) and trial.cost < best.cost:
            best, stage = there.climb(trial), there
    best = stage.shake(best)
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
        self.cycle, self._problem, self._keys = cycle, problem, list(problem.corridor.controller)
        self._network = Network(problem.corridor, problem.plan, demand, settings, dict.fromkeys(settings, Clock(cycle)))
        self._least = LeastBand(problem, cycle, problem.plan.min_band) if problem.plan.min_band else None

    def first_timings(self) -> list[Trial]:
        """The best link by link, and the widest band. There is none where the least band does not fit this cycle.

        The first misses what a platoon gains by passing many signals, and the second what it gains on each link.
        """
        if self._least:
            placements = self._least.placements()
        else:
            coarse = np.arange(self.cycle) % math.ceil(self.cycle / FIRST_OFFSETS) == 0
            placements = [[np.tile(coarse, (len(among), 1)) for among in self._network.settings]]
        if not placements:
            return []
        linked = min(map(Chain(self._network).best, map(self._pinned, placements)), key=lambda trial: trial.cost)
        banded = self.adopt(plan_band(self._problem.at_cycle(self.cycle)).settings)
        return [linked, banded] if banded else [linked]

    def adopt(self, settings: Mapping[str, Setting]) -> Trial | None:
        """The orders and offsets of another timing. None where it lacks the least band."""
        settings = self._problem.on_pins(settings) if self._problem.tied else settings
        orders = [
            [setting.sequence for setting in among].index(settings[key].sequence)
            for key, among in zip(self._keys, self._network.settings, strict=True)
        ]
        offsets = [self._problem.tied.get(key, round(settings[key].offset)) % self.cycle for key in self._keys]
        trial = Trial.of(self._network, np.array(orders), np.array(offsets))
        return trial if self._least is None or self._least.is_kept(trial) else None

    def climb(self, start: Trial) -> Trial:
        return self._climber(start).climb(start)

    def shake(self, start: Trial) -> Trial:
        best = self._climber(start).shake(start)
        return self._least.polish(best) if self._least else best

    def _climber(self, start: Trial) -> Climber:
        if self._least:
            return Climber(self._pinned(self._least.around(start)))
        if self._problem.tied:
            return Climber(self._pinned([np.ones((len(among), self.cycle), bool) for among in self._network.settings]))
        return Climber()

    def _pinned(self, allowed: Allowed) -> Allowed:
        """The same, shifted to where the first pinned controller may take its offset, and with each held to its own."""
        tied = self._problem.tied
        if not tied:
            return allowed
        key, pin = next(iter(tied.items()))
        open_to_it = allowed[self._keys.index(key)][0]
        shift = 0 if open_to_it[pin % self.cycle] else pin - int(open_to_it.argmax())
        return [
            (np.arange(self.cycle) == tied[key] % self.cycle)[None] if key in tied else np.roll(mask, shift, axis=1)
            for key, mask in zip(self._keys, allowed, strict=True)
        ]


def _starts(problem: Problem, demand: Demand) -> list[tuple[Trial, Stage]]:
    """The best first timings. Cycles a second apart differ little, so an odd one is tried only beside a good one."""
    best: list[tuple[Trial, Stage]] = []

    def screen(cycles: list[int]) -> None:
        for stage in (Stage(problem, demand, cycle) for cycle in cycles):
            best.extend((trial, stage) for trial in stage.first_timings())
            best[:] = sorted(best, key=lambda start: start[0].cost)[:FINALISTS]

    screen([cycle for cycle in problem.cycles if cycle % 2 == 0])
    near = {stage.cycle + step for _, stage in best for step in (-1, 1)}
    screen([cycle for cycle in problem.cycles if cycle % 2 and (cycle in near or not near)])
    return best


def _rivals(problem: Problem) -> list[tuple[int, Mapping[str, Setting]]]:
    """The timings that the result must not be worse than: that of `band`, and the filed one in whole seconds."""
    band, programmes = plan_band(problem), problem.plan.programmes
    rivals = [(band.cycle, band.settings)]
    cycle = round(filed_cycle(programmes.values()) or problem.plan.cycle[0])
    if cycle in problem.cycles and all(programme.offset is not None for programme in programmes.values()):
        whole = problem.whole_settings(cycle)
        rivals.append((cycle, {key: replace(s, offset=round(programmes[key].offset or 0)) for key, s in whole.items()}))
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
