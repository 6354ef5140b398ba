"""The search at the heart of `band`: the best x on a circle, for many circles at once.

Each controller has some tents. A tent's value at x is min(cap, scale × (height − distance from x to its centre)).
A controller takes its best tent, the corridor takes its worst controller, and the search finds the best x.
Rows are independent problems, usually one for each cycle. docs/method.md derives the tents.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Final, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from throughband.planning.splits import Floats

Indexes: TypeAlias = NDArray[np.intp]

FAR: Final = 1e4
"""Beyond any height or cap. A tent with a cap of −FAR is out of play."""
CLOSE: Final = 1e-6


@dataclass(frozen=True)
class Groups:
    """Which columns belong to which controller. Each controller's are together."""

    owner: Indexes

    @cached_property
    def first(self) -> Indexes:
        return np.flatnonzero(np.diff(self.owner, prepend=-1))

    @cached_property
    def last(self) -> Indexes:
        return np.flatnonzero(np.diff(self.owner, append=-1))

    def best(self, values: Floats) -> Floats:
        """The greatest value of each controller, along the last axis."""
        return np.maximum.reduceat(values, self.first, axis=-1)


def wrap(values: Floats, cycles: Floats | float) -> Floats:
    """`values` modulo `cycles`. NumPy's own modulo takes several times as long."""
    return values - np.floor(values / cycles) * cycles


def signed_gap(values: Floats, cycles: Floats | float) -> Floats:
    """`values` less the nearest multiple of `cycles`."""
    return values - np.rint(values / cycles) * cycles


def best_position(
    groups: Groups, cycles: Floats, centre: Floats, height: Floats, cap: Floats, scale: float
) -> tuple[Floats, Floats]:
    """For each row, the best value and the x that gives it.

    The envelope ignores caps. Where a cap spoils its answer, no tent with a cap that low can be part of a better
    one, so those go and the search runs again. With one window each way at every signal, one pass is enough.
    """
    value, position = np.full(len(cycles), -2 * FAR), np.zeros(len(cycles))
    rows = np.arange(len(cycles))
    circle, reached = cycles[:, None], np.full((len(cycles), 1), -FAR)
    while True:
        bound, x = _highest_crossing(circle, *_valleys(groups, circle, centre, np.where(cap > reached, height, -FAR)))
        true = np.minimum(cap, scale * (height - np.abs(signed_gap(x[:, None] - centre, circle))))
        found = groups.best(true).min(axis=1)
        better = found > value[rows]
        value[rows[better]], position[rows[better]] = found[better], x[better]
        left = np.flatnonzero(value[rows] < np.minimum(scale * bound, groups.best(cap).min(axis=1)) - CLOSE)
        if not len(left):
            return value, position
        rows, circle, centre, height, cap = rows[left], circle[left], centre[left], height[left], cap[left]
        reached = value[rows, None]


def _valleys(groups: Groups, circle: Floats, centre: Floats, height: Floats) -> tuple[Floats, Floats]:
    """The maximum of a controller's tents is the minimum of V-shaped cones, one between each two neighbours."""
    if len(groups.first) == len(groups.owner):
        return centre + circle / 2, height - circle / 2
    # Lifting each controller above the one before lets one sort and one running maximum serve them all.
    lift = groups.owner * (8 * FAR)
    centre = wrap(centre, circle)
    order = _flat_order(centre + lift, "stable")  # They are nearly in order, where a merge sort is fastest.
    centre, height = centre.ravel()[order], height.ravel()[order]
    falling = np.maximum.accumulate(height + centre + lift, axis=1) - lift
    rising = np.maximum.accumulate((height - centre - lift)[:, ::-1], axis=1)[:, ::-1] + lift
    around = rising[:, groups.first] - circle
    rising[:, :-1] = rising[:, 1:]
    rising[:, groups.last] = around
    rising = np.maximum(rising, around[:, groups.owner])
    falling = np.maximum(falling, (falling[:, groups.last] - circle)[:, groups.owner])
    return (falling - rising) / 2, (falling + rising) / 2


def _highest_crossing(circle: Floats, place: Floats, depth: Floats) -> tuple[Floats, Floats]:
    """The top of the lower envelope of cones: sort them, take a running minimum from each side, and cross the two."""
    place = wrap(place, circle)
    order = _flat_order(place)
    place, depth = place.ravel()[order], depth.ravel()[order]
    rising = np.minimum.accumulate(depth - place, axis=1)
    rising = np.minimum(rising, rising[:, -1:] + circle)
    falling = np.minimum.accumulate((depth + place)[:, ::-1], axis=1)[:, ::-1]
    around = falling[:, :1] + circle
    falling = np.minimum(np.concatenate([falling[:, 1:], around], axis=1), around)
    # Where the two lines cross outside their own gap, they cross below the envelope, so the maximum is not misled.
    tops = rising + falling
    at = np.arange(len(tops)), tops.argmax(axis=1)
    return tops[at] / 2, (falling[at] - rising[at]) / 2


def _flat_order(keys: Floats, kind: Literal["quicksort", "stable"] = "quicksort") -> Indexes:
    order: Indexes = keys.argsort(axis=1, kind=kind) + np.arange(0, keys.size, keys.shape[1])[:, None]
    return order
