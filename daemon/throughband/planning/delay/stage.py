"""The search for orders and offsets at one cycle, with one set of splits."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Final

import numpy as np

from throughband.planning.band.method import plan_band
from throughband.planning.delay.arterial import Arterial, Clock
from throughband.planning.delay.chain import Chain
from throughband.planning.delay.climb import Climber
from throughband.planning.delay.least_band import LeastBand
from throughband.planning.delay.splitting import Splitter
from throughband.planning.delay.trial import Allowed, Trial
from throughband.planning.problem import Problem
from throughband.planning.timing import Setting

FIRST_OFFSETS: Final = 36
"""A first timing takes its offsets from about this many in the cycle."""


def arterial_of(splitter: Splitter, settings: Mapping[str, Sequence[Setting]], cycle: int) -> Arterial:
    clocks = dict.fromkeys(settings, Clock(cycle))
    arterial = Arterial(splitter.problem.corridor, splitter.demand, splitter.models, settings, clocks)
    splitter.charge(arterial)
    return arterial


class Stage:
    def __init__(self, splitter: Splitter, problem: Problem, cycle: int) -> None:
        settings = {
            key: [replace(setting, sequence=order) for order in problem.sequences(key, setting.splits)]
            for key, setting in problem.whole_settings(cycle).items()
        }
        self.cycle, self.problem, self._keys = cycle, problem, list(problem.corridor.controller)
        self._arterial = arterial_of(splitter, settings, cycle)
        self.least = LeastBand(problem, cycle, problem.plan.min_band) if problem.plan.min_band else None

    def first_timings(self) -> list[Trial]:
        """The best link by link, and the widest band. There is none where the least band does not fit this cycle.

        The first misses what a platoon gains by passing many signals, and the second what it gains on each link.
        """
        if self.least:
            placements = self.least.placements()
        else:
            coarse = np.arange(self.cycle) % math.ceil(self.cycle / FIRST_OFFSETS) == 0
            placements = [[np.tile(coarse, (len(among), 1)) for among in self._arterial.settings]]
        if not placements:
            return []
        linked = min(map(Chain(self._arterial).best, map(self._pinned, placements)), key=lambda trial: trial.cost)
        banded = self.adopt(plan_band(self.problem.at_cycle(self.cycle)).settings)
        return [linked, banded] if banded else [linked]

    def adopt(self, settings: Mapping[str, Setting]) -> Trial | None:
        """The orders and offsets of another timing. None where it lacks the least band."""
        settings = self.problem.on_pins(settings) if self.problem.tied else settings
        # An order that these splits do not allow gives way to the filed one.
        orders = [
            next((at for at, each in enumerate(among) if each.sequence == settings[key].sequence), 0)
            for key, among in zip(self._keys, self._arterial.settings, strict=True)
        ]
        offsets = [self.problem.tied.get(key, round(settings[key].offset)) % self.cycle for key in self._keys]
        trial = Trial.of(self._arterial, np.array(orders), np.array(offsets))
        return trial if self.least is None or self.least.is_kept(trial) else None

    def climb(self, start: Trial) -> Trial:
        return self._climber(start).climb(start)

    def shake(self, start: Trial) -> Trial:
        best = self._climber(start).shake(start)
        return self.least.polish(best) if self.least else best

    def _climber(self, start: Trial) -> Climber:
        if self.least:
            return Climber(self._pinned(self.least.around(start)))
        if self.problem.tied:
            return Climber(self._pinned([np.ones((len(among), self.cycle), bool) for among in self._arterial.settings]))
        return Climber()

    def _pinned(self, allowed: Allowed) -> Allowed:
        """The same, shifted to where the first pinned controller may take its offset, and with each held to its own."""
        tied = self.problem.tied
        if not tied:
            return allowed
        key, pin = next(iter(tied.items()))
        open_to_it = allowed[self._keys.index(key)][0]
        shift = 0 if open_to_it[pin % self.cycle] else pin - int(open_to_it.argmax())
        return [
            (np.arange(self.cycle) == tied[key] % self.cycle)[None] if key in tied else np.roll(mask, shift, axis=1)
            for key, mask in zip(self._keys, allowed, strict=True)
        ]
