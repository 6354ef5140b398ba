"""How much band each controller of a stretch lets through, by its order and offset."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Final, TypeAlias

import numpy as np
from numpy.typing import NDArray

from throughband.corridor.model import DIRECTIONS, Corridor, Direction
from throughband.planning.measure import measure_timing, signal_windows
from throughband.planning.splits import Floats
from throughband.planning.timing import Setting

Mask: TypeAlias = NDArray[np.bool_]
"""For one controller, by order and offset: whether it may take that."""

SLIGHT: Final = 1e-6


class Reach:
    def __init__(self, stretch: Corridor, orders: Mapping[str, Sequence[Setting]]) -> None:
        self.stretch, self.plan, self.orders = stretch, stretch.plans[0], orders
        self.cycle = self.plan.cycle[0]
        self._arrivals = {
            d: dict(zip((s.id for s in stretch.signals), stretch.arrival_times(d), strict=True)) for d in DIRECTIONS
        }
        self._windows = {
            signal.id: [signal_windows(stretch, self.plan, signal, s, self.cycle) for s in orders[signal.controller]]
            for signal in stretch.signals
        }

    def widths(self, key: str, direction: Direction, starts: NDArray[np.floating]) -> Floats:
        """By order and start: the widest band that leaves the end of the stretch then, while the offset is 0."""
        found = np.full((len(self.orders[key]), len(starts)), float(self.cycle))
        for signal in self.stretch.signals_of[key]:
            reached = starts + self._arrivals[direction][signal.id] + SLIGHT
            for row, windows in zip(found, self._windows[signal.id], strict=True):
                here = np.zeros(len(starts))
                for start, length in windows[direction]:
                    left = length + SLIGHT - (reached - start) % self.cycle
                    here = np.maximum(here, self.cycle if length >= self.cycle - SLIGHT else left)
                np.minimum(row, here, out=row)
        return found

    def keeping(self, settings: Mapping[str, Setting]) -> dict[str, Mask]:
        """What each controller may take without narrowing the bands that these settings make."""
        timing, offsets = measure_timing(self.stretch, self.plan, "band", self.cycle, settings), np.arange(self.cycle)
        return {
            key: np.logical_and.reduce(
                [
                    self.widths(key, d, timing.band_start[d] - offsets) >= timing.band[d] - 10 * SLIGHT
                    for d in DIRECTIONS
                ]
            )
            for key in self.stretch.controller
        }

    def setting(self, key: str, order: int, offset: int) -> Setting:
        return replace(self.orders[key][order], offset=offset)
