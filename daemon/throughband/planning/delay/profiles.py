"""Cyclic flow profiles: vehicles in each step of one cycle, along the last axis of an array."""

from typing import Final

import numpy as np
from numpy.typing import NDArray

from throughband.planning.splits import Floats

DISPERSION: Final = 0.3
"""Robertson's alpha: how fast a platoon spreads."""
TRAVEL: Final = 1.16
"""A platoon's mean travel time over that at the design speed."""
BLUR: Final = 0.5
"""The share of the scatter in the start of a green that spreads the whole platoon."""
PERIOD: Final = 900.0
"""The seconds for which the volumes are taken to last. An oversaturated queue grows for this long."""


def coverage(starts: Floats, lengths: Floats, cycle: float, steps: int) -> Floats:
    """The share of each step that lies in a window, with a row for each window. None is longer than the cycle."""
    first = (starts % cycle * (steps / cycle))[:, None]
    last, edges = first + (lengths * (steps / cycle))[:, None], np.arange(2.0 * steps)
    covered: Floats = np.maximum(np.minimum(edges + 1, last) - np.maximum(edges, first), 0)
    return covered[:, :steps] + covered[:, steps:]


def discharge(arrivals: Floats, capacity: Floats) -> tuple[Floats, Floats]:
    """The queue at the end of each step, and the departures, once every cycle is like the last.

    A cycle's arrivals must not exceed its capacity. The queue then empties where the running surplus is least, which
    gives the queue that is carried into the cycle without simulating one.
    """
    queue = np.cumsum(arrivals - capacity, axis=-1)
    least = np.minimum.accumulate(queue, axis=-1)
    carried = queue[..., -1:] - least[..., -1:]
    queue -= np.minimum(least, -carried, out=least)
    departures = arrivals - queue
    departures[..., 1:] += queue[..., :-1]
    departures[..., :1] += carried
    return queue, departures


def dispersion(travel_time: float, cycle: float, steps: int, scatter: float = 0.0) -> NDArray[np.complex128]:
    """Robertson's recurrence as a filter on a profile's spectrum. It keeps the vehicles and their mean travel time.

    `scatter` is how much the greens at the link's ends vary against each other, which blurs the platoon too.
    """
    mean = TRAVEL * travel_time * steps / cycle
    lead = mean / (1 + DISPERSION)
    whole, part = divmod(lead, 1.0)
    step = np.exp(-2j * np.pi * np.arange(steps // 2 + 1) / steps)
    smoothing = 1 / (1 + mean - lead)
    delayed = step**whole * (1 - part + part * step)
    delayed *= np.exp(-0.5 * (np.angle(step) * BLUR * scatter * steps / cycle) ** 2)
    return np.asarray(delayed * smoothing / (1 - (1 - smoothing) * step), dtype=np.complex128)


def overflow_delay(volume: Floats, capacity: Floats, *, actuated: Floats | bool = False) -> Floats:
    """Seconds a vehicle, from random arrivals and oversaturation: the Highway Capacity Manual's incremental delay.

    Both flows are in vehicles a second. A green that stretches to its queue absorbs most of the chance, until it is
    near its limit: the manual's factor k then falls from 0.5 towards 0.1.
    """
    degree = volume / capacity
    factor = 0.5 - actuated * np.minimum(np.maximum(0.8 * (1 - degree), 0), 0.4)
    delay: Floats = PERIOD / 4 * (degree - 1 + np.sqrt((degree - 1) ** 2 + 8 * factor * degree / (capacity * PERIOD)))
    return delay
