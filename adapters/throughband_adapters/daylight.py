"""Daylight-saving rules as controllers hold them, compared with a time zone's over the coming year."""

import calendar
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import Final, NamedTuple
from zoneinfo import ZoneInfo

YEAR: Final = timedelta(days=365)
SUNDAY: Final = 6

Changes = tuple[tuple[date, int], ...]
"""The days on which the clock moves, and by how many seconds."""


class Day(NamedTuple):
    """The `nth` weekday from a day of the month on, or back from it if negative. With 0, that very day."""

    month: int
    nth: int
    weekday: int = SUNDAY
    start: int = 1

    def in_year(self, year: int) -> date:
        day = date(year, self.month, min(self.start, calendar.monthrange(year, self.month)[1]))
        if self.nth > 0:
            return day + timedelta(days=(self.weekday - day.weekday()) % 7, weeks=self.nth - 1)
        if self.nth < 0:
            return day - timedelta(days=(day.weekday() - self.weekday) % 7, weeks=-self.nth - 1)
        return day


class Summer(NamedTuple):
    begins: Day
    ends: Day
    seconds: int = 3600


US_BEFORE_2007: Final = Summer(Day(4, 1), Day(10, -1, start=31))
EUROPE: Final = Summer(Day(3, -1, start=31), Day(10, -1, start=31))


@dataclass(frozen=True)
class DaylightSaving:
    rule: str
    """In words."""
    changes: Changes
    """In the coming year."""

    @classmethod
    def of(cls, rule: str, summers: list[Summer], now: float) -> "DaylightSaving":
        today = _today(now)
        changes = [
            (day.in_year(year), seconds)
            for summer in summers
            for year in (today.year, today.year + 1)
            for day, seconds in ((summer.begins, summer.seconds), (summer.ends, -summer.seconds))
        ]
        return cls(rule, tuple(sorted(change for change in changes if today < change[0] <= today + YEAR)))

    def warnings(self, timezone: str | None, now: float) -> list[str]:
        differing = set(self.changes) ^ set(zone_changes(timezone, now)) if timezone else None
        if not differing:
            return []
        return [
            f"its daylight-saving rule ({self.rule}) is not that of {timezone}, so its local time will be wrong "
            f"from {min(differing)[0]}. Correct the rule at the cabinet"
        ]


def zone_changes(timezone: str, now: float) -> Changes:
    return _zone_changes(timezone, _today(now))


@lru_cache(maxsize=256)
def _zone_changes(timezone: str, today: date) -> Changes:
    days = [today + timedelta(days=count) for count in range(YEAR.days + 1)]
    offsets = [datetime.combine(day, time(12), ZoneInfo(timezone)).utcoffset() or timedelta() for day in days]
    steps = zip(days[1:], offsets, offsets[1:], strict=False)
    return tuple((day, int((new - old).total_seconds())) for day, old, new in steps if new != old)


def _today(now: float) -> date:
    return datetime.fromtimestamp(now, UTC).date()
