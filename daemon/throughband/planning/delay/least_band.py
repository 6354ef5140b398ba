"""The constraint of a least band, as the offsets that each controller may take once the two bands are placed."""

from dataclasses import replace
from typing import Final

import numpy as np

from throughband.corridor.model import DIRECTIONS
from throughband.planning.choices import Choices
from throughband.planning.delay.trial import Allowed, Trial
from throughband.planning.envelope import CLOSE, FAR
from throughband.planning.measure import measure_timing
from throughband.planning.problem import Problem
from throughband.planning.whole_seconds import Grid, Placement

PLACEMENTS: Final = 8
"""How many of the possible distances between the two bands are tried."""


class LeastBand:
    """At one cycle. The band is asked for in each direction in which the corridor can be driven."""

    def __init__(self, problem: Problem, cycle: int, width: float) -> None:
        self._problem, self._cycle, self._width = problem, cycle, width
        self._grid = Grid(Choices.whole(problem, cycle))
        outbound, inbound = (width if direction in problem.open_directions else -FAR for direction in DIRECTIONS)
        swaps, placement = self._grid.place(outbound, inbound)
        self._placement = placement if swaps < FAR / 2 else None

    def placements(self) -> list[Allowed]:
        """Ways to carry the bands. There is none just when no whole-second timing has them."""
        if (first := self._placement) is None:
            return []
        shifts = range(self._cycle if len(self._problem.open_directions) == 2 else 1)
        masks = (self._allowed(replace(first, in_start=first.in_start + shift)) for shift in shifts)
        found = [allowed for allowed in masks if all(mask.any() for mask in allowed)]
        return found[:: -(-len(found) // PLACEMENTS) or 1]

    def around(self, trial: Trial) -> Allowed | None:
        """The offsets that keep the middle of a timing's own bands. None where those are too narrow."""
        problem = self._problem
        settings = dict(zip(problem.corridor.controller, trial.settings, strict=True))
        timing = measure_timing(problem.corridor, problem.plan, "delay", self._cycle, settings)
        if self._placement is None or any(timing.band[d] < self._width - 2 * CLOSE for d in problem.open_directions):
            return None
        outbound, inbound = (timing.band_start[d] + (timing.band[d] - self._width) / 2 + CLOSE / 10 for d in DIRECTIONS)
        return self._allowed(replace(self._placement, out_start=outbound, in_start=inbound))

    def widest(self) -> float:
        """The greatest least band that could be met."""
        if len(self._problem.open_directions) == 1:
            found = self._grid.one_way(self._problem.open_directions[0])
            return max(found.outbound, found.inbound)
        both = self._grid.two_way(1.0)
        return min(both.outbound, both.inbound) if both else 0.0

    def _allowed(self, placement: Placement) -> Allowed:
        rows: dict[str, list[np.ndarray]] = {}
        for option, starts in zip(self._grid.choices.options, self._grid.barrier_starts(placement), strict=True):
            row = np.zeros(self._cycle, dtype=bool)
            row[(np.array(starts, dtype=int) + round(option.zero)) % self._cycle] = True
            rows.setdefault(option.controller, []).append(row)
        return [np.array(mask) for mask in rows.values()]
