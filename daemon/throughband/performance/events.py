"""One controller's events, in the Indiana enumerations. Times are milliseconds since a local midnight."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Final, TypeAlias

import numpy as np
from numpy.typing import NDArray

Integers: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]
Event: TypeAlias = tuple[float, int, int]
"""As a simulation makes one: seconds since midnight, a code and a parameter."""

SECOND: Final = 1000
MINUTE: Final = 60 * SECOND
QUARTER: Final = 15 * MINUTE
HOUR: Final = 60 * MINUTE
DAY: Final = 24 * HOUR

GREEN, GAP_OUT, MAX_OUT, FORCE_OFF, GREEN_END = 1, 4, 5, 6, 7
YELLOW, YELLOW_END, RED_CLEARANCE, RED_CLEARANCE_END = 8, 9, 10, 11
DETECTOR_OFF, DETECTOR_ON, DETECTOR_RESTORED = 81, 82, 83
DETECTOR_FAULTS: Final = (84, 85, 86, 87, 88)
PREEMPT_CALL, PREEMPT_CALL_OFF, PREEMPT_ENTRY, PREEMPT_DWELL, PREEMPT_EXIT = 102, 104, 105, 107, 111
CYCLE, OFFSET, LONGER_CYCLE, ACTUAL_CYCLE, ACTUAL_OFFSET = 132, 133, 156, 316, 318
COORDINATION, FLASH, CLOCK_SET, POWER_OFF, POWER_ON, RESTART = 150, 173, 181, 182, 184, 1000
SIMULATED: Final = 32_000
"""Our own code, with which a simulated log says what it is."""

# What COORDINATION and FLASH give as their parameter.
FREE, IN_STEP, LOCAL_ZERO, NO_FLASH = 0, 1, 5, 2
TRANSITIONS: Final = (2, 3, 4)


def pack(times: Integers, codes: Integers, parameters: Integers) -> Integers:
    """One number an event, which sorts by time, then code, then parameter."""
    return times << 32 | (codes & 0xFFFF) << 16 | parameters & 0xFFFF


@dataclass(frozen=True)
class Events:
    """A day, with the hour before and the hour after it. They are packed, sorted and without duplicates."""

    day: date
    packed: Integers

    @cached_property
    def times(self) -> Integers:
        return self.packed >> 32

    def of(self, codes: Collection[int], parameter: int | None = None) -> tuple[Integers, Integers, Integers]:
        """The times, codes and parameters of those with any of these codes, in order."""
        kinds, places = self._by_kind
        low, high = (0, 0xFFFF) if parameter is None else (parameter, parameter)
        firsts = np.searchsorted(kinds, [code << 16 | low for code in codes])
        lasts = np.searchsorted(kinds, [code << 16 | high for code in codes], "right")
        found = self.packed[np.sort(np.concatenate([places[a:b] for a, b in zip(firsts, lasts, strict=True)]))]
        return found >> 32, found >> 16 & 0xFFFF, found & 0xFFFF

    def when(self, code: int, parameter: int | None = None) -> Integers:
        return self.of([code], parameter)[0]

    @cached_property
    def _by_kind(self) -> tuple[Integers, Integers]:
        ordered = np.sort((self.packed & 0xFFFFFFFF) << 30 | np.arange(len(self.packed)))
        return ordered >> 30, ordered & (1 << 30) - 1


def by_quarter(times: Integers, weights: NDArray[np.generic] | None = None) -> NDArray[np.float64]:
    """How many of these times, or how much of their weights, fall in each quarter hour of the day."""
    today = (times >= 0) & (times < DAY)
    counted = None if weights is None else weights[today].astype(float)
    return np.bincount(times[today] // QUARTER, counted, DAY // QUARTER).astype(float)
