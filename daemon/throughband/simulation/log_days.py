"""The dates and the time of day that simulated logs are given, so that they fall where their plan runs."""

from collections.abc import Iterator
from datetime import date, time, timedelta
from typing import Final
from zoneinfo import ZoneInfo

from throughband.corridor.network import Area
from throughband.corridor.timetable import day_kind, instant, period_at

UNSCHEDULED: Final = 8 * 3600
SEARCHED: Final = 1000


def log_start(area: Area, plan: str) -> int:
    """Seconds since midnight: the first whole quarter hour that is clear of the change to the plan."""
    entries = [entry for entry in area.schedule.entries if entry.plan == plan]
    if not entries:
        return UNSCHEDULED
    at = min(entries, key=lambda entry: (entry.days[0], entry.at)).at
    return (at.hour * 60 + at.minute + 29) // 15 * 900 % 86_400


def log_days(area: Area, plan: str, today: date, step: int) -> Iterator[date]:
    """Like days, going back from today with a `step` of -1, and on with 1."""
    at, zone = time(*divmod(log_start(area, plan) // 60, 60)), ZoneInfo(area.timezone or "UTC")
    first = min((entry.days[0] for entry in area.schedule.entries if entry.plan == plan), default=None)
    kind = {5: "saturday", 6: "sunday", 7: "sunday"}.get(first or 0, "weekday")
    for day in (today + timedelta(step * count) for count in range(1, SEARCHED)):
        if day_kind(area, day) == kind and (first is None or period_at(area, instant(day, at, zone)).plan == plan):
            yield day
