"""The hour that comes twice when the clocks go back. Stamps have no zone, so it is found and left out."""

from datetime import date, datetime, time, tzinfo
from typing import Final

import numpy as np

from throughband.performance import events as e
from throughband.performance.events import Events, Integers

SMALL_HOURS: Final = range(4)
NEAR: Final = 15 * e.MINUTE
DOUBLED: Final = 0.2
"""The share of greens that follow a green. Only two hours on top of each other give so many."""


def hours_in(zone: tzinfo, day: date) -> set[int]:
    def twice(at: datetime) -> bool:
        return (at.utcoffset() or at - at) > (at.replace(fold=1).utcoffset() or at - at)

    return {hour for hour in range(24) if twice(datetime.combine(day, time(hour, 45), zone))}


def may_repeat(day: date) -> bool:
    """Where the zone is not known: autumn Sundays, in either hemisphere."""
    return day.weekday() == 6 and day.month in (3, 4, 10, 11)


def hours_stepped_back(times: Integers) -> set[int]:
    """From the order of the file: the end of an hour, and then its start again."""
    before, after = times[:-1], times[1:]
    back = (before // e.HOUR == after // e.HOUR) & (before % e.HOUR >= e.HOUR - NEAR) & (after % e.HOUR < NEAR)
    return set((after[back] // e.HOUR).tolist()).intersection(SMALL_HOURS)


def hours_doubled(events: Events) -> set[int]:
    """For a log that was sorted after it was written."""
    times, codes, phases = events.of([e.GREEN, e.YELLOW])
    order = np.argsort(phases, kind="stable")
    hours, green, phases = times[order] // e.HOUR, codes[order] == e.GREEN, phases[order]
    again = green & np.roll(green, 1) & (phases == np.roll(phases, 1))
    shares = {hour: again[hours == hour].sum() / max(green[hours == hour].sum(), 10) for hour in SMALL_HOURS}
    return {hour for hour, share in shares.items() if share >= DOUBLED}
