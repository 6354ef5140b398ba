"""Measures a band from windows and travel times. Every band that is printed or stored comes from here.

This file shares nothing with the optimisers, so that it can catch their mistakes.
"""

from collections.abc import Iterable, Sequence
from typing import Final

from throughband.planning.timing import Window

TOUCH: Final = 1e-7
"""Windows this close together count as one."""


def merge_windows(windows: Iterable[Window], cycle: float) -> tuple[Window, ...]:
    """The union of windows on the circle of one cycle, in order of start."""
    merged: list[list[float]] = []
    for start, length in sorted((start % cycle, length) for start, length in windows if length > TOUCH):
        if merged and start <= merged[-1][1] + TOUCH:
            merged[-1][1] = max(merged[-1][1], start + length)
        else:
            merged.append([start, start + length])
    while len(merged) > 1 and merged[0][0] + cycle <= merged[-1][1] + TOUCH:
        merged[-1][1] = max(merged[-1][1], merged.pop(0)[1] + cycle)
    if merged and merged[-1][1] - merged[-1][0] >= cycle - TOUCH:
        return ((0.0, float(cycle)),)
    return tuple((float(start), float(end - start)) for start, end in merged)


def measure_band(windows: Sequence[Sequence[Window]], arrivals: Sequence[float], cycle: float) -> Window:
    """The longest run of departure times that meets a window at every signal, as its start and length.

    `arrivals` is the travel time from the point of departure to each signal.
    """
    runs: list[Window] | None = None
    for greens, arrival in zip(windows, arrivals, strict=True):
        if any(length >= cycle - TOUCH for _, length in greens):
            continue
        departures = [((start - arrival) % cycle, length) for start, length in greens]
        runs = departures if runs is None else _common(runs, departures, cycle)
    if runs is None:
        return 0.0, float(cycle)
    return max(runs, key=lambda run: run[1], default=(0.0, 0.0))


def _common(these: list[Window], those: list[Window], cycle: float) -> list[Window]:
    found = []
    for start, length in these:
        for other, other_length in those:
            for turn in (other - cycle, other, other + cycle):
                low, high = max(start, turn), min(start + length, turn + other_length)
                if high - low > TOUCH:
                    found.append((low % cycle, high - low))
    return found
