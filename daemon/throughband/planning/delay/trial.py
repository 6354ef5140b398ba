"""A timing under search: an order and an offset for each controller, with the platoons that they make."""

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from throughband.corridor.model import DIRECTIONS, Direction
from throughband.planning.delay.network import Network, cost
from throughband.planning.envelope import Indexes
from throughband.planning.splits import Floats
from throughband.planning.timing import Setting

Allowed: TypeAlias = list[NDArray[np.bool_]]
"""For each controller, the offsets that it may take in each of its orders."""


@dataclass(frozen=True)
class Trial:
    network: Network
    orders: Indexes
    offsets: Indexes
    sent: dict[tuple[Direction, int], Floats]
    """What leaves each signal along the corridor."""
    costs: dict[tuple[Direction, int], float]
    """Of the queues that arrive there along the corridor."""
    cost: float

    @classmethod
    def of(cls, network: Network, orders: Indexes, offsets: Indexes) -> "Trial":
        owners = network.owners
        profiles, costs = {}, {}
        for direction in DIRECTIONS:
            sent, clock = None, 0
            for index in network.route(direction):
                order, offset = orders[owners[index]], offsets[owners[index]]
                arrivals = network.arrivals(direction, index, sent, offset - clock)
                losses, sent = network.junctions[index].serve(direction, arrivals, order)
                profiles[direction, index], costs[direction, index], clock = sent, float(cost(losses)), offset
        own = sum(float(cost(j.own_losses[orders[k]])) for j, k in zip(network.junctions, owners, strict=True))
        return cls(network, orders, offsets, profiles, costs, own + sum(costs.values()))

    @property
    def cycle(self) -> int:
        return self.network.junctions[0].steps

    @property
    def settings(self) -> list[Setting]:
        picks = zip(self.network.settings, self.orders.tolist(), self.offsets.tolist(), strict=True)
        return [replace(among[order], offset=offset % among[order].cycle) for among, order, offset in picks]

    def savings(self, orders: Indexes, offsets: Indexes, horizon: int) -> Floats:
        """What each of many timings, one a row, would save. A change is followed for `horizon` signals past its end."""
        network, owners = self.network, self.network.owners
        reordered = [index for index, owner in enumerate(owners) if np.any(orders[:, owner] != self.orders[owner])]
        moved = (np.diff((offsets - self.offsets)[:, owners], axis=1) % self.cycle).sum(axis=0)
        saved = np.zeros(len(orders))
        for index in reordered:
            own = cost(network.junctions[index].own_losses)
            saved += own[self.orders[owners[index]]] - own[orders[:, owners[index]]]
        for direction in DIRECTIONS:
            sent, since = None, horizon + 1
            for index in network.route(direction):
                before, owner = network.upstream.get((direction, index)), owners[index]
                since = 0 if index in reordered or (before is not None and moved[min(before, index)]) else since + 1
                if since > horizon:
                    sent = self.sent[direction, index]
                    continue
                lag = 0 if before is None else offsets[:, owner] - offsets[:, owners[before]]
                order = orders[:, owner] if index in reordered else self.orders[owner]
                arrivals = network.arrivals(direction, index, sent, lag)
                losses, sent = network.junctions[index].serve(direction, arrivals, order)
                saved += self.costs[direction, index] - cost(losses)
        return saved
