"""The best whole-second offsets for the deployed splits, exactly.

Fix the start p of the outbound band and q of the inbound one. Each controller is then on its own, and does best by
starting as late as still catches both. Moving all offsets by a whole second changes nothing, so p lies in [0, 1),
and q in one of the cycle's one-second cells. A band may as well start where some window does, so within a cell only
the fractions of the window starts need trying. Cells are tried in order of a bound, until none can do better.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Final

import numpy as np

from throughband.corridor.model import OUTBOUND, Direction
from throughband.planning.band.choices import Choices
from throughband.planning.envelope import CLOSE, FAR, Groups, wrap
from throughband.planning.splits import Floats

NUDGE: Final = 1e-8
"""Puts a band's start just inside the window that it is taken from, whatever the rounding of floats."""
CHUNK: Final = 500_000

Score = Callable[[Floats, Floats, Floats], Floats]
"""From the bands that a column lets through, and its swaps, to its worth. Wider is never worse."""


@dataclass(frozen=True)
class Placement:
    """Where the two bands start and how wide they are. A band of −FAR is not asked for."""

    out_start: float
    in_start: float
    outbound: float
    inbound: float


class Grid:
    def __init__(self, choices: Choices) -> None:
        self.choices = choices
        self.cycle = float(choices.cycles[0])
        # A band that starts at p lags the window by (p + lead − offset) modulo the cycle.
        self._out_lead, self._in_lead = -choices.out_start[0], -choices.in_start[0]
        self._out_length, self._in_length = choices.out_length[0], choices.in_length[0]
        self._swaps = np.array([float(option.swaps) for option in choices.options])[choices.option_of]
        out_lead = np.broadcast_to(self._out_lead, (int(self.cycle), len(self._swaps)))
        in_lead = self._in_lead + np.arange(self.cycle)[:, None]
        offsets = np.floor(np.stack([out_lead, out_lead + 1, in_lead, in_lead + 1]) + NUDGE)
        self._lags = [wrap(lead - offsets + 1, self.cycle) - 1 for lead in (out_lead, in_lead)]
        self._most = self._widths(np.maximum(self._lags[0], 0), np.maximum(self._lags[1], 0))

    def two_way(self, ratio: float) -> Placement | None:
        """The greatest min(outbound, inbound / ratio), then the greatest total, then the fewest swaps."""
        shared, _, _ = self._search(lambda there, back, _: np.minimum(there, back / ratio))
        if shared <= CLOSE:
            return None
        inbound = self._search(lambda there, back, _: np.where(there >= shared - CLOSE, back, -FAR))[0]
        outbound = self._search(lambda there, back, _: np.where(back >= shared * ratio - CLOSE, there, -FAR))[0]
        total = max(shared + inbound, outbound + shared * ratio)
        pairs = {(round(a, 7), round(b, 7)) for a, b in ((shared, inbound), (outbound, shared * ratio))}
        tied = [self.place(*pair) for pair in sorted(pairs, reverse=True) if sum(pair) >= total - CLOSE]
        return min(tied, key=lambda found: found[0])[1]

    def one_way(self, direction: Direction) -> Placement:
        width = self._search(lambda there, back, _: there if direction == OUTBOUND else back)[0]
        return self.place(*((width, -FAR) if direction == OUTBOUND else (-FAR, width)))[1]

    def place(self, outbound: float, inbound: float) -> tuple[float, Placement]:
        """Where bands of these widths need the fewest swaps, and how many. That is FAR or more where none fit."""

        def score(there: Floats, back: Floats, swaps: Floats) -> Floats:
            return np.where((there >= outbound - CLOSE) & (back >= inbound - CLOSE), -swaps, -FAR)

        value, p, q = self._search(score, np.add)
        return -value, Placement(p, q, outbound, inbound)

    def barrier_starts(self, placement: Placement) -> list[list[int]]:
        """For each option, the whole-second starts of its first barrier that let both bands through."""
        offsets = np.arange(self.cycle)[:, None]
        there, back = self._widths(
            wrap(placement.out_start + self._out_lead - offsets, self.cycle),
            wrap(placement.in_start + self._in_lead - offsets, self.cycle),
        )
        fits = (there >= placement.outbound - 2 * CLOSE) & (back >= placement.inbound - 2 * CLOSE)
        by_option = np.logical_or.reduceat(fits, Groups(self.choices.option_of).first, axis=1)
        return [np.flatnonzero(column).tolist() for column in by_option.T]

    def _widths(self, out_lag: Floats, in_lag: Floats) -> tuple[Floats, Floats]:
        return np.minimum(self._out_length - out_lag, self.cycle), np.minimum(self._in_length - in_lag, self.cycle)

    def _search(self, score: Score, join: np.ufunc = np.minimum) -> tuple[float, float, float]:
        """The best value of the controllers' scores joined together, with its p and q."""
        groups = self.choices.groups
        most = groups.best(score(*self._most, self._swaps).max(axis=0))
        bounds = join.reduce(most, axis=1)
        best = (-np.inf, 0.0, 0.0)
        for cell in np.argsort(-bounds, kind="stable").tolist():
            if bounds[cell] <= best[0] + CLOSE / 10:
                break
            worst = self._widths(*(wrap(lags[:, cell], self.cycle) + 1 for lags in self._lags))
            least = groups.best(score(*worst, self._swaps).max(axis=0))
            # Most controllers cannot change the result anywhere in the cell. Leaving them out is what makes this fast.
            open_ = least < (bounds[cell] if join is np.minimum else most[cell]) - CLOSE / 10
            open_[least.argmin()] = True
            settled = float(join.reduce(least[~open_], initial=FAR if join is np.minimum else 0.0))
            value, p, q = self._search_cell(cell, np.flatnonzero(open_[groups.owner]), score, join)
            if (value := float(join(value, settled))) > best[0]:
                best = (value, p, q)
        return best

    def _search_cell(self, cell: int, columns: np.ndarray, score: Score, join: np.ufunc) -> tuple[float, float, float]:
        groups = Groups(self.choices.groups.owner[columns])
        out_lead, in_lead, swaps = self._out_lead[columns], self._in_lead[columns], self._swaps[columns]
        # np.unique would import numpy.ma, which takes longer than a whole plan.
        ps, qs = (np.array(sorted({0.0, *wrap(-lead, 1.0).round(9).tolist()})) + NUDGE for lead in (out_lead, in_lead))
        qs += cell
        back = (qs[:, None] + in_lead)[None]
        values = []
        for part in np.array_split(ps, min(len(ps), 1 + len(ps) * back.size // CHUNK)):
            there = (part[:, None] + out_lead)[:, None]
            scores = [
                score(
                    np.minimum(self._out_length[columns] - wrap(there - offset, self.cycle), self.cycle),
                    np.minimum(self._in_length[columns] - wrap(back - offset, self.cycle), self.cycle),
                    swaps,
                )
                for offset in (np.floor(there), np.floor(back))
            ]
            values.append(join.reduce(groups.best(np.maximum(*scores)), axis=-1))
        table = np.concatenate(values)
        i, j = np.unravel_index(table.argmax(), table.shape)
        return float(table[i, j]), float(ps[i]), float(qs[j])
