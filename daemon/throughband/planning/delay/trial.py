"""A timing under search: an order and an offset for each controller, with the platoons that they make."""

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from throughband.corridor.model import DIRECTIONS, Direction
from throughband.planning.delay.arterial import Arterial, cost
from throughband.planning.envelope import Indexes
from throughband.planning.splits import Floats
from throughband.planning.timing import Setting

Allowed: TypeAlias = list[NDArray[np.bool_]]
"""For each controller, the offsets that it may take in each of its orders."""


@dataclass(frozen=True)
class Trial:
    arterial: Arterial
    orders: Indexes
    offsets: Indexes
    sent: dict[tuple[Direction, int], Floats]
    """What leaves each signal along the corridor."""
    costs: dict[tuple[Direction, int], float]
    """Of the queues that arrive there along the corridor."""
    cost: float

    @classmethod
    def of(cls, arterial: Arterial, orders: Indexes, offsets: Indexes, like: "Trial | None" = None) -> "Trial":
        """The platoons of `like` are used as far along each direction as the two timings agree."""
        owners, picks, clocks = arterial.owners, orders.tolist(), offsets.tolist()
        profiles, costs = (dict(like.sent), dict(like.costs)) if like else ({}, {})
        for direction in DIRECTIONS:
            route = arterial.route(direction)
            first = min(like._changes(direction, orders[None], offsets[None]), default=len(route)) if like else 0
            for step in range(first, len(route)):
                index, before = route[step], route[max(step - 1, 0)]
                sent = profiles[direction, before] if step else None
                arrivals = arterial.arrivals(direction, index, sent, clocks[owners[index]] - clocks[owners[before]])
                losses, sent = arterial.junctions[index].serve(direction, arrivals, picks[owners[index]])
                profiles[direction, index], costs[direction, index] = sent, float(cost(losses))
        own = sum(float(among[order]) for among, order in zip(arterial.own_costs, picks, strict=True))
        return cls(arterial, orders, offsets, profiles, costs, own + sum(costs.values()))

    @property
    def cycle(self) -> int:
        return self.arterial.junctions[0].steps

    @property
    def settings(self) -> list[Setting]:
        picks = zip(self.arterial.settings, self.orders.tolist(), self.offsets.tolist(), strict=True)
        return [replace(among[order], offset=offset % among[order].cycle) for among, order, offset in picks]

    def savings(self, orders: Indexes, offsets: Indexes, horizon: int) -> Floats:
        """What each of many timings, one a row, would save. A change is followed for `horizon` signals past its end."""
        arterial, owners = self.arterial, self.arterial.owners
        reordered = np.count_nonzero(orders != self.orders, axis=0)
        saved = np.zeros(len(orders))
        for owner in np.flatnonzero(reordered).tolist():
            saved += arterial.own_costs[owner][self.orders[owner]] - arterial.own_costs[owner][orders[:, owner]]
        for direction in DIRECTIONS:
            route, sent = arterial.route(direction), dict(self.sent)
            steps = {at + ahead for at in self._changes(direction, orders, offsets) for ahead in range(horizon + 1)}
            for step in sorted(step for step in steps if step < len(route)):
                index, before = route[step], route[max(step - 1, 0)]
                owner = owners[index]
                lag = offsets[:, owner] - offsets[:, owners[before]]
                arrivals = arterial.arrivals(direction, index, sent[direction, before] if step else None, lag)
                order = orders[:, owner] if reordered[owner] else self.orders[owner]
                losses, sent[direction, index] = arterial.junctions[index].serve(direction, arrivals, order)
                saved += self.costs[direction, index] - cost(losses)
        return saved

    def _changes(self, direction: Direction, orders: Indexes, offsets: Indexes) -> list[int]:
        """How far along the route the signals are that any row reorders, or shifts against the one before."""
        owners = [self.arterial.owners[index] for index in self.arterial.route(direction)]
        changed = (orders != self.orders)[:, owners]
        changed[:, 1:] |= np.diff((offsets - self.offsets)[:, owners], axis=1) % self.cycle != 0
        return np.flatnonzero(changed.any(axis=0)).tolist()
