"""A corridor's time-of-day schedule, in its own local time."""

from dataclasses import dataclass
from datetime import date, time
from typing import Final

FREE: Final = "free"
LOCAL: Final = "local"
"""The controllers' own schedules."""

DAY_NAMES: Final = ("mon", "tue", "wed", "thu", "fri", "sat", "sun", "holiday")
SUNDAY: Final = 6
HOLIDAY: Final = 7


@dataclass(frozen=True)
class Entry:
    """From `at` on each of `days`, run `plan` until the next entry."""

    days: tuple[int, ...]
    """Indexes into `DAY_NAMES`, in ascending order."""
    at: time
    plan: str


@dataclass(frozen=True)
class Holidays:
    """Public holidays run the entries for `holiday`, or Sunday's where there are none."""

    country: str
    region: str | None = None


@dataclass(frozen=True)
class Event:
    """An exception to the weekly schedule, such as a match day. It runs on the days that pass every filter given."""

    name: str
    plan: str
    start: time = time(0)
    end: time = time(0)
    """On the next day, where it is not after `start`."""
    dates: tuple[date, ...] = ()
    days: tuple[int, ...] = ()
    """Days of the week, from 0 for Monday."""
    weeks: tuple[int, ...] = ()
    """Which such weekday of the month: 1 to 5, or -1 for the last."""
    months: tuple[int, ...] = ()
    month_days: tuple[int, ...] = ()
    first: date | None = None
    last: date | None = None
    runs_as: int | None = None
    """An index into `DAY_NAMES`. The whole day then runs that day's entries, and `plan` is empty."""


@dataclass(frozen=True)
class Schedule:
    entries: tuple[Entry, ...] = ()
    holidays: Holidays | None = None
    events: tuple[Event, ...] = ()
    """Where two overlap, a dated one wins over a recurring one, and then the later in this list."""


@dataclass(frozen=True)
class Proposals:
    """When the daemon retimes from measured traffic, and files what it finds for an engineer."""

    days: tuple[int, ...]
    """Days of the week, from 0 for Monday."""
    at: time
    gain: float = 5.0
    """The per cent of predicted delay that a change must save."""
