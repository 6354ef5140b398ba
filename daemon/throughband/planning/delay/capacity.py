"""How many vehicles each lane group of a signal can discharge in each step of the cycle."""

from collections.abc import Mapping, Sequence
from typing import Final

import numpy as np

from throughband.corridor.model import Controller, Movement, Programme, facing
from throughband.corridor.rings import local_starts, lost_time, overlapped
from throughband.planning.bands import merge_windows
from throughband.planning.delay.lanes import LaneGroup
from throughband.planning.delay.profiles import coverage, discharge
from throughband.planning.splits import Floats
from throughband.planning.timing import Setting, Window

START_LOSS: Final = 2.0
"""Seconds of each green that pass before the queue flows."""
END_GAIN: Final = 1.0
"""Seconds of each clearance that drivers still use."""
CRITICAL_GAP: Final = 4.5
FOLLOW_UP: Final = 2.5
SNEAKERS: Final = 1.5
"""Left turners who wait in the junction and leave as their permitted green ends."""
TRICKLE: Final = 1e-4
"""Vehicles a cycle that any group can discharge, so that a green of no length gives a large delay and not infinity."""


class Greens:
    """One controller's effective greens, on a clock whose cycle holds a whole number of its own."""

    def __init__(self, controller: Controller, programme: Programme, setting: Setting, cycle: float) -> None:
        self.cycle, self.steps = cycle, max(round(cycle), 1)
        self._controller, self._programme, self._setting = controller, programme, setting
        self._starts = local_starts(controller, setting.sequence, setting.splits, setting.coordinated)
        self._known: dict[tuple[tuple[int, ...], frozenset[int]], Floats] = {}

    def of(self, movement: Movement, phases: tuple[int, ...]) -> Floats:
        """The share of each step in which a movement flows on any of these phases."""
        carried = overlapped(self._controller, self._setting.sequence, movement)
        if (phases, carried) not in self._known:
            windows = [w for number in phases if number in self._starts for w in self._windows(number, carried)]
            flowing = [
                (start, length) if length >= self.cycle else ((start + START_LOSS) % self.cycle, length - START_LOSS)
                for start, length in merge_windows(windows, self.cycle)
            ]
            self._known[phases, carried] = coverage(flowing, self.cycle, self.steps)
        return self._known[phases, carried]

    def _windows(self, number: int, carried: frozenset[int]) -> list[Window]:
        setting = self._setting
        lost = 0 if number in carried else lost_time(self._controller, self._programme, number)
        start, length = setting.offset + self._starts[number], setting.splits[number] - lost + min(END_GAIN, lost)
        return [(start + turn * setting.cycle, length) for turn in range(round(self.cycle / setting.cycle))]


def capacities(groups: Sequence[LaneGroup], volumes: Mapping[str, float], greens: Greens) -> Floats:
    """One row for each group."""
    step = greens.cycle / greens.steps
    rows = np.array([_unopposed(group, volumes, greens) for group in groups]) * step / 3600 + TRICKLE / greens.steps
    for row, group in zip(rows, groups, strict=True):
        if _gives_way(group):
            opposite = facing([m for each in groups for m in each.movements], group.host.approach)
            opposing = np.zeros(greens.steps)
            for other, capacity in zip(groups, rows, strict=True):
                if other.host.approach == opposite and other.host.turn == "through":
                    arrivals = sum(volumes[m.name] for m in other.movements) * step / 3600
                    opposing += discharge(np.full(greens.steps, min(arrivals, capacity.mean())), capacity)[1]
            row += _through_gaps(group, greens, opposing / step) * step
    return rows


def _gives_way(group: LaneGroup) -> bool:
    return group.host.turn in ("left", "u") and bool(group.host.permitted) and not group.host.free


def _unopposed(group: LaneGroup, volumes: Mapping[str, float], greens: Greens) -> Floats:
    """Vehicles an hour in each step, apart from a left turn's permitted green."""
    host, full = group.host, group.saturation_flow
    if host.free:
        return np.full(greens.steps, full)
    protected, hindered = greens.of(host, host.phases), host.permitted_flow or full
    if _gives_way(group):
        return protected * full
    # A driver who waits to turn left from a shared lane holds up the rest, and the permitted flow allows for that.
    held_up = any(m.turn == "left" and m.permitted and volumes[m.name] for m in group.movements)
    return protected * (hindered if held_up else full) + (greens.of(host, host.green_phases) - protected) * hindered


def _through_gaps(group: LaneGroup, greens: Greens, opposing: Floats) -> Floats:
    """Vehicles a second that turn across the opposing flow, which leaves few gaps until its own queue has gone."""
    host = group.host
    permitted: Floats = np.maximum(greens.of(host, host.green_phases) - greens.of(host, host.phases), 0)
    if not permitted.any():
        return permitted
    flow = np.maximum(opposing, 1e-6)
    rate: Floats = permitted * group.lanes * flow * np.exp(-flow * CRITICAL_GAP) / -np.expm1(-flow * FOLLOW_UP)
    if host.permitted_flow and rate.any():
        # The file's figure is a mean over the permitted green. The gaps say when in that green it is to be had.
        rate *= host.permitted_flow / 3600 * permitted.sum() / rate.sum()
    green = greens.of(host, host.permitted)
    ending = np.maximum(green - np.roll(green, -1), 0)
    rate += SNEAKERS * ending * greens.steps / greens.cycle
    return rate
