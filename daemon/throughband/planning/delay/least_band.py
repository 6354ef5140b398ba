"""The constraint of a least band, as the offsets that each controller may take once the two bands are placed."""

from itertools import product
from typing import Final

import numpy as np

from throughband.corridor.model import DIRECTIONS
from throughband.planning.band.choices import Choices
from throughband.planning.band.whole_seconds import Grid, Placement
from throughband.planning.delay.climb import MAX_SWEEPS, WORTHWHILE
from throughband.planning.delay.trial import Allowed, Trial
from throughband.planning.envelope import CLOSE, FAR
from throughband.planning.measure import measure_timing
from throughband.planning.problem import Problem
from throughband.planning.timing import Timing

PLACEMENTS: Final = 8
"""How many of the possible distances between the two bands are tried."""
INSIDE: Final = CLOSE / 10
"""Keeps a band that fills its window from starting just before it, whatever the rounding of floats."""


class LeastBand:
    """At one cycle. The band is asked for in each direction in which the corridor can be driven."""

    def __init__(self, problem: Problem, cycle: int, width: float) -> None:
        self._problem, self._cycle, self._width = problem, cycle, width
        self._grid = Grid(Choices.whole(problem, cycle))
        self._outbound, self._inbound = (width if d in problem.open_directions else -FAR for d in DIRECTIONS)

    def placements(self) -> list[Allowed]:
        """Ways to carry the bands. There is none just when no whole-second timing has them."""
        swaps, first = self._grid.place(self._outbound, self._inbound)
        if swaps > FAR / 2:
            return []
        shifts = range(self._cycle if len(self._problem.open_directions) == 2 else 1)
        masks = (self._allowed(first.out_start, first.in_start + shift) for shift in shifts)
        found = [allowed for allowed in masks if all(mask.any() for mask in allowed)]
        return found[:: len(found) // PLACEMENTS + 1]

    def is_kept(self, trial: Trial) -> bool:
        band = self._measured(trial).band
        return all(band[direction] >= self._width - 2 * CLOSE for direction in self._problem.open_directions)

    def around(self, trial: Trial) -> Allowed:
        """The offsets that keep the middle of a timing's own bands."""
        timing = self._measured(trial)
        return self._allowed(*(timing.band_start[d] + (timing.band[d] - self._width) / 2 + INSIDE for d in DIRECTIONS))

    def polish(self, trial: Trial) -> Trial:
        """Move offsets a second at a time while the bands last. Holding the bands in place hides some such moves."""
        count = len(trial.offsets)
        held = [index for index, key in enumerate(self._problem.corridor.controller) if key in self._problem.tied]
        for _ in range(MAX_SWEEPS):
            before = trial
            for number, alone, step in product(range(count), (True, False), (1, -1)):
                offsets = trial.offsets.copy()
                offsets[number : number + 1 if alone else count] += step
                offsets[held] = trial.offsets[held]
                tried = Trial.of(trial.arterial, trial.orders, offsets % self._cycle, trial)
                if tried.cost < trial.cost * (1 - WORTHWHILE) and self.is_kept(tried):
                    trial = tried
            if trial is before:
                break
        return trial

    def widest(self) -> float:
        """The greatest least band that could be met."""
        if len(self._problem.open_directions) == 1:
            found = self._grid.one_way(self._problem.open_directions[0])
            return max(found.outbound, found.inbound)
        both = self._grid.two_way(1.0)
        return min(both.outbound, both.inbound) if both else 0.0

    def _measured(self, trial: Trial) -> Timing:
        corridor = self._problem.corridor
        settings = dict(zip(corridor.controller, trial.settings, strict=True))
        return measure_timing(corridor, self._problem.plan, "delay", self._cycle, settings)

    def _allowed(self, out_start: float, in_start: float) -> Allowed:
        placement = Placement(out_start, in_start, self._outbound, self._inbound)
        rows: dict[str, list[np.ndarray]] = {}
        for option, starts in zip(self._grid.choices.options, self._grid.barrier_starts(placement), strict=True):
            row = np.zeros(self._cycle, dtype=bool)
            row[(np.array(starts, dtype=int) + round(option.zero)) % self._cycle] = True
            rows.setdefault(option.controller, []).append(row)
        return [np.array(mask) for mask in rows.values()]
