"""Time that comes twice, as when the clocks go back. Stamps have no zone, so it is found and left out."""

from datetime import date, datetime, time, tzinfo
from typing import Final

import numpy as np

from throughband.performance import events as e
from throughband.performance.events import Events, Integers, by_quarter

SMALL_HOURS: Final = range(4)
DOUBLED: Final = 0.15
"""The share of greens that follow a green, and of yellows a yellow. Only two periods on top of each other give it."""
LEAST_DOUBLED: Final = 4
COPIED: Final = 0.5


def hours_in(zone: tzinfo, day: date) -> set[int]:
    def twice(at: datetime) -> bool:
        return (at.utcoffset() or at - at) > (at.replace(fold=1).utcoffset() or at - at)

    return {hour for hour in range(24) if twice(datetime.combine(day, time(hour, 45), zone))}


def likely_hours(day: date, as_written: Integers, doubled: set[int]) -> set[int]:
    """Where the zone is not known: in the small hours of an autumn Sunday, in either hemisphere."""
    if day.weekday() != 6 or day.month not in (3, 4, 10, 11):
        return set()
    found = {hour for hour in SMALL_HOURS if len(doubled.intersection(range(4 * hour, 4 * hour + 4))) > 2}
    return found | {hour for hour in SMALL_HOURS if _written_twice(as_written[(as_written >> 32) // e.HOUR == hour])}


def _written_twice(hour: Integers) -> bool:
    """The file has the hour's end and then its start, just once. Exports that overlap would repeat the same calls."""
    back = np.diff(hour >> 32) < -e.HOUR // 2
    calls = hour[hour >> 16 & 0xFFFF == e.DETECTOR_ON]
    return bool(back.sum() == 1 and len(calls) and len(calls) - len(np.unique(calls)) < COPIED * len(calls) / 4)


def quarters_doubled(events: Events) -> set[int]:
    times, codes, phases = events.of([e.GREEN, e.YELLOW])
    order = np.argsort(phases, kind="stable")
    times, codes, phases = times[order], codes[order], phases[order]
    again = (codes == np.roll(codes, 1)) & (phases == np.roll(phases, 1))
    least = np.maximum(DOUBLED * by_quarter(times) / 2, LEAST_DOUBLED)
    greens, yellows = (by_quarter(times[again & (codes == code)]) >= least for code in (e.GREEN, e.YELLOW))
    return set(np.flatnonzero(greens & yellows).tolist())
