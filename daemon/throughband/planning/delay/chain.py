"""A first timing, found as if each link's cost depended only on the two signals at its ends."""

from itertools import pairwise
from typing import Final

import numpy as np

from throughband.planning.delay.arterial import Arterial, cost
from throughband.planning.delay.trial import Allowed, Trial
from throughband.planning.splits import Floats

SAMPLES: Final = 20
"""A link's cost changes slowly with the offset, so it is computed at this many and interpolated between them."""


class Chain:
    """The controllers in a row, with the cost between neighbours by their orders and the difference of their offsets.

    A link between controllers that are not neighbours in that row is left to the hill climbing.
    """

    def __init__(self, arterial: Arterial) -> None:
        self.arterial, self.cycle = arterial, arterial.junctions[0].steps
        orders, owners = [np.arange(len(among)) for among in arterial.settings], arterial.owners
        self._own = [costs.copy() for costs in arterial.own_costs]
        self._between = [np.zeros((len(a), len(b), self.cycle)) for a, b in pairwise(orders)]
        lags = np.arange(SAMPLES) * self.cycle // SAMPLES
        spread = np.array([np.interp(np.arange(self.cycle), lags, row, period=self.cycle) for row in np.eye(SAMPLES)])
        for (direction, index), before in arterial.upstream.items():
            near, far, serve = owners[before], owners[index], arterial.junctions[index].serve
            sent = arterial.junctions[before].serve(direction, arterial.arrivals(direction, before), orders[near])[1]
            if near == far:
                self._own[far] += cost(serve(direction, arterial.arrivals(direction, index, sent), orders[far])[0])
            elif abs(near - far) == 1:
                arrivals = arterial.arrivals(direction, index, sent[:, None, None], lags if near < far else -lags)
                sampled = cost(serve(direction, arrivals, orders[far][:, None])[0])
                table = np.einsum("abs,st->abt", sampled, spread)
                self._between[min(near, far)] += table if near < far else table.transpose(1, 0, 2)

    def best(self, allowed: Allowed) -> Trial:
        """The least cost among the allowed offsets, by dynamic programming along the row."""
        states = [np.nonzero(mask) for mask in allowed]
        total, trail = self._own[0][states[0][0]], []
        for number, table in enumerate(self._between):
            (orders, offsets), (next_orders, next_offsets) = states[number : number + 2]
            costs: Floats = total[:, None] + table[orders[:, None], next_orders, next_offsets - offsets[:, None]]
            # Rounding lets the filed order, which comes first, win a tie whatever the last bits of a float say.
            trail.append(costs.round(9).argmin(axis=0))
            total = costs.min(axis=0) + self._own[number + 1][next_orders]
        picks = [int(total.round(9).argmin())]
        for steps in reversed(trail):
            picks.append(int(steps[picks[-1]]))
        chosen = np.array([(o[pick], t[pick]) for (o, t), pick in zip(states, reversed(picks), strict=True)])
        return Trial.of(self.arterial, chosen[:, 0], chosen[:, 1])
