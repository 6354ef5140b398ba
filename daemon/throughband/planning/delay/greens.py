"""When each movement may go, step by step through the cycle."""

from collections.abc import Mapping, Sequence
from typing import Final

import numpy as np

from throughband.corridor.actuation import called_phase
from throughband.corridor.controller import Controller
from throughband.corridor.model import Movement
from throughband.corridor.plan import Programme
from throughband.corridor.rings import lost_time, overlapped
from throughband.planning.delay.actuated import Service
from throughband.planning.delay.profiles import coverage
from throughband.planning.splits import Floats
from throughband.planning.timing import Setting

START_LOSS: Final = 2.0
"""Seconds of each green that pass before the queue flows."""
END_GAIN: Final = 1.0
"""Seconds of each clearance that drivers still use."""


class Greens:
    """One controller's effective greens with a row for each setting. Those have the same cycle, offset and overlaps.

    The clock's cycle holds `repeats` of the controller's own.
    """

    def __init__(
        self,
        controller: Controller,
        programme: Programme,
        settings: Sequence[Setting],
        services: Mapping[int, Service],
        cycle: float,
        repeats: int,
    ) -> None:
        self.cycle, self.steps, self.repeats, self.count = cycle, max(round(cycle), 1), repeats, len(settings)
        self.services, self._sequence = services, settings[0].sequence
        self._controller, self._programme, self._offset = controller, programme, settings[0].offset
        self._known: dict[tuple[int, bool, float, float], Floats] = {}

    def of(self, movement: Movement, phases: tuple[int, ...]) -> Floats:
        """The share of each step in which a movement flows on any of these phases."""
        carried = overlapped(self._controller, self._sequence, movement)
        running = [number for number in phases if number in self.services]
        if not running:
            return np.zeros((self.count, self.steps))
        if len(running) == 1 and len(self.services) > len(self._sequence):
            return self._window(movement, running[0], carried, START_LOSS, 0.0)
        # Where one green follows another without a break, the queue has no second start to make.
        now, before = (sum(self._window(movement, n, carried, late, late) for n in running) for late in (0, START_LOSS))
        flowing: Floats = np.minimum(np.minimum(now, before), 1.0)
        return flowing

    def chance(self, movement: Movement, number: int) -> Floats:
        """That a phase is there for a driver. It always is for one who calls it."""
        chance = self.services[number].chance
        return np.ones_like(chance) if called_phase(movement, self.services) == number else chance

    def _window(self, movement: Movement, number: int, carried: frozenset[int], late: float, longer: float) -> Floats:
        key = (number, number in carried, late, longer)
        if key not in self._known:
            service, own = self.services[number], self.cycle / self.repeats
            lost = 0 if number in carried else lost_time(self._controller, self._programme, number)
            length = np.clip(service.length - lost + min(END_GAIN, lost) - late + longer, 0, own)
            starts = (self._offset + service.start + late + turn * own for turn in range(self.repeats))
            self._known[key] = np.sum([coverage(start, length, self.cycle, self.steps) for start in starts], axis=0)
        return self._known[key] * self.chance(movement, number)[:, None]
