"""Offsets for a whole network, as if each link's cost depended only on the offsets at its two ends.

Loops mean that not every link can have its best. The heaviest links are joined first, which is exact on a tree. Then
clusters of well-joined controllers are shifted against the rest, at first at random and in the end only for a gain.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Final

import numpy as np

from throughband.planning.delay.arterial import cost
from throughband.planning.network.flow import Flow
from throughband.planning.splits import Floats

SAMPLES: Final = 20
"""A link's cost changes slowly with the offset, so it is computed at this many and interpolated between them."""
LARGEST_CLUSTER: Final = 48

Tables = Mapping[tuple[int, int], Floats]
"""By pair of controllers, the lower index first: the cost for each second by which the second follows the first."""


def link_tables(flow: Flow) -> Tables:
    """Each sender goes on sending what it does now."""
    tables: dict[tuple[int, int], Floats] = {}
    for approach in flow.approaches:
        sender, owner, cycle = approach.sender, approach.owner, approach.junction.steps
        if sender is None or sender == owner:
            continue
        lags, spread = _sampling(cycle)
        tried = flow.queue_at(approach, {owner: (flow.picks[owner], flow.offsets[sender] + lags)}, {})
        table = cost(tried.losses) @ spread
        pair, table = ((sender, owner), table) if sender < owner else ((owner, sender), _backwards(table))
        tables[pair] = tables.get(pair, 0) + table
    return tables


def clusters(weights: Mapping[tuple[int, int], float], count: int) -> Iterator[tuple[list[int], list[int]]]:
    """Join controllers along the heaviest links first. Each step gives the smaller side and the larger, still apart."""
    cluster_of = [[number] for number in range(count)]
    for one, other in sorted(weights, key=lambda pair: -weights[pair]):
        small, large = sorted((cluster_of[one], cluster_of[other]), key=len)
        if small is not large:
            yield small, large
            large += small
            for number in small:
                cluster_of[number] = large


class LinkSearch:
    def __init__(self, tables: Tables, count: int, pinned: Collection[int], seed: int) -> None:
        self._count, self._pinned, self._rng = count, frozenset(pinned), np.random.default_rng(seed)
        self._weights = {pair: round(float(np.ptp(table)), 9) for pair, table in tables.items()}
        # Twice over, so that a table at any shift is a slice.
        self._edges: list[list[tuple[int, Floats]]] = [[] for _ in range(count)]
        for (one, other), table in tables.items():
            self._edges[other].append((one, np.tile(table, 2)))
            self._edges[one].append((other, np.tile(_backwards(table), 2)))

    def spanning(self, offsets: Sequence[int]) -> list[int]:
        """Only the pinned controllers keep their offsets."""
        found = list(offsets)
        for small, large in clusters(self._weights, self._count):
            moved, still = (small, large) if self._pinned.isdisjoint(small) else (large, small)
            if self._pinned.isdisjoint(moved):
                joined = set(still)
                self._shift(found, moved, [n for k in moved for n, _ in self._edges[k] if n not in joined], 0.0)
        return found

    def anneal(self, offsets: Sequence[int], rounds: int, heat: float) -> list[int]:
        """`heat` is the first temperature, as a share of the median link's range."""
        found, scale = list(offsets), float(np.median(list(self._weights.values()) or [0]))
        for done in range(rounds):
            temperature = heat * scale * max(1 - done / (0.85 * rounds), 0) ** 2
            noise = self._rng.lognormal(0, 1.0, len(self._weights)).tolist()
            weights = {pair: w * n for (pair, w), n in zip(self._weights.items(), noise, strict=True)}
            for small, large in clusters(weights, self._count):
                for side in (small, large) if len(large) <= 4 else (small,):
                    if len(side) <= LARGEST_CLUSTER and self._pinned.isdisjoint(side):
                        self._shift(found, side, side, temperature)
        return found

    def _shift(self, offsets: list[int], moved: Sequence[int], ignored: Sequence[int], temperature: float) -> None:
        """Shift a cluster against its neighbours, but for those that are ignored."""
        skipped, parts = set(ignored), []
        for number in moved:
            for other, table in self._edges[number]:
                if other not in skipped:
                    cycle = len(table) // 2
                    lag = (offsets[number] - offsets[other]) % cycle
                    parts.append(table[lag : lag + cycle])
        if parts:
            total = np.add.reduce(parts)
            if temperature:
                total -= temperature * self._rng.gumbel(size=len(total))
            shift = int(total.round(9).argmin())
            for number in moved:
                offsets[number] = (offsets[number] + shift) % len(total)


def _backwards(table: Floats) -> Floats:
    return np.roll(table[::-1], 1)


@lru_cache(maxsize=32)
def _sampling(cycle: int) -> tuple[np.ndarray, Floats]:
    lags = np.arange(SAMPLES) * cycle // SAMPLES
    return lags, np.array([np.interp(np.arange(cycle), lags, row, period=cycle) for row in np.eye(SAMPLES)])
