"""Compares a controller's clock and zone with ours."""

import asyncio
import math
from collections.abc import Callable
from datetime import datetime
from zoneinfo import ZoneInfo

QUARTER_HOUR = 900
SET_TOLERANCE = 2.0
"""A clock that is further out than this just after being set did not take the time."""


def drift(reading: int, sent: float, received: float) -> float:
    """A whole-second clock minus ours, from a reading taken at some instant between `sent` and `received`.

    Whatever the round trip could explain is not held against the controller, so an exact clock reads within 0.5 s.
    """
    middle = reading + 0.5 - (sent + received) / 2
    return round(math.copysign(max(abs(middle) - abs(received - sent) / 2, 0.0), middle), 2) + 0.0


def utc_offset(timezone: str | None, instant: float) -> int:
    if timezone is None:
        return 0
    offset = datetime.fromtimestamp(instant, ZoneInfo(timezone)).utcoffset()
    return int(offset.total_seconds()) if offset else 0


def nearest_zone(seconds: float) -> int:
    """The UTC offset behind two clock readings, which may have been taken a moment apart."""
    return round(seconds / QUARTER_HOUR) * QUARTER_HOUR


def zone_problems(timezone: str | None, found: int | None, now: float) -> list[str]:
    if timezone is None or found is None:
        return []
    # Two good clocks do not change to daylight saving in quite the same instant.
    if found in (utc_offset(timezone, now - 60), utc_offset(timezone, now + 60)):
        return []
    return [
        f"its local time is {_label(found)} but {timezone} is at {_label(utc_offset(timezone, now))}. "
        "Correct its time zone and daylight-saving rule"
    ]


async def next_whole_second(now: Callable[[], float]) -> None:
    """A clock that takes only whole seconds is set best just as one begins."""
    await asyncio.sleep(-now() % 1)


def _label(offset: int) -> str:
    hours, minutes = divmod(abs(offset) // 60, 60)
    return f"UTC{'-' if offset < 0 else '+'}{hours:02}:{minutes:02}"
