"""The cycle and the offset that a controller ran."""

from collections import Counter
from collections.abc import Sequence
from typing import Final

import numpy as np

from throughband.performance import events as e
from throughband.performance.events import Events, Integers

STEADY: Final = 0.75
"""The share of a quarter's cycles that must agree to within a second."""
SHORTEST_CYCLE: Final = 15

Running = tuple[int | None, int | None]


class Coordination:
    def __init__(self, events: Events, yellows: Sequence[Integers]) -> None:
        self._zeros, self._yellows = events.when(e.COORDINATION, e.LOCAL_ZERO), yellows
        actual = bool(len(events.when(e.ACTUAL_CYCLE)))
        self._cycles = events.of([e.ACTUAL_CYCLE] if actual else [e.CYCLE, e.LONGER_CYCLE])
        self._offsets = events.of([e.ACTUAL_OFFSET if actual else e.OFFSET])

    def during(self, start: int, end: int) -> Running:
        """From the local zeros. A log without them may state the two, or at least show a phase that ends on a beat."""
        if len(self._zeros):
            zeros = _within(self._zeros, start, end)
            if (cycle := _beat(zeros)) is None:
                return None, None
            return cycle, Counter(round(zero / e.SECOND) % cycle for zero in zeros.tolist()).most_common(1)[0][0]
        if (cycle := _stated(self._cycles, start, end)) is not None:
            return (cycle, _stated(self._offsets, start, end)) if cycle else (None, None)
        beats = Counter(filter(None, (_beat(_within(each, start, end)) for each in self._yellows)))
        return max(beats, key=lambda beat: (beats[beat], -beat), default=None), None


def _within(times: Integers, start: int, end: int) -> Integers:
    return times[np.searchsorted(times, start) : np.searchsorted(times, end)]


def _beat(times: Integers) -> int | None:
    gaps = sorted(np.diff(times).tolist())
    if len(gaps) < 2:
        return None
    cycle: int = round(gaps[len(gaps) // 2] / e.SECOND)
    steady = sum(abs(gap - cycle * e.SECOND) <= e.SECOND for gap in gaps)
    return cycle if cycle >= SHORTEST_CYCLE and steady >= STEADY * len(gaps) else None


def _stated(logged: tuple[Integers, Integers, Integers], start: int, end: int) -> int | None:
    """The value that was last logged, unless it changed after the quarter's first minute."""
    times, codes, values = logged
    values = np.where(codes == e.LONGER_CYCLE, values + np.roll(values, 1), values)
    first = int(np.searchsorted(times, start + e.MINUTE)) - 1
    held = set(values[first : np.searchsorted(times, end)].tolist()) if first >= 0 else set()
    return held.pop() if len(held) == 1 else None
