"""Compares a controller's clock and zone with ours."""

import asyncio
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from zoneinfo import ZoneInfo

from throughband_adapters.contract import Status
from throughband_adapters.errors import ConfigurationError

QUARTER_HOUR = 900
SET_TOLERANCE = 2.0
"""A clock that is further out than this just after being set did not take the time."""
LONGEST_JUMP = 600.0
"""Setting a clock moves the controller's own schedule at once, night flash included."""
AT_THE_CABINET = "Correct its time, its zone and its daylight-saving rule together, at the cabinet"


@dataclass(frozen=True)
class ClockCheck:
    """Cycles and schedules follow a controller's local time, so that is what is judged."""

    drift: float | None = None
    lead: int = 0
    """How far its clock is kept ahead of UTC, where wall time was keyed in under the wrong zone."""
    problem: str = ""

    @classmethod
    def of(cls, timezone: str | None, drift: float | None, zone: int | None, now: float) -> "ClockCheck":
        """`drift` is that of the clock that should hold UTC, and `zone` is what the controller adds to it."""
        problems = zone_problems(timezone, zone, now)
        if drift is None or zone is None or not problems or abs(drift) <= LONGEST_JUMP:
            return cls(drift, problem="".join(problems))
        lead = utc_offset(timezone, now) - zone
        error = round(drift - lead, 2)
        if abs(error) <= LONGEST_JUMP:
            return cls(error, lead)
        way = "ahead of" if error > 0 else "behind"
        return cls(error, lead, f"its local time is {abs(error) / 60:.0f} min {way} {timezone}. {AT_THE_CABINET}")

    @property
    def problems(self) -> list[str]:
        return [self.problem] if self.problem else []

    @property
    def warnings(self) -> list[str]:
        if self.problem or not self.lead:
            return []
        return ["its clock holds wall time under the wrong zone. Its local time is right, and is kept so"]

    def added_to(self, status: Status) -> Status:
        return replace(status, drift=self.drift, alarms=(*status.alarms, *self.problems), zone_problem=self.problem)

    def require_settable(self, name: str) -> None:
        if self.drift is not None and abs(self.drift) > LONGEST_JUMP:
            raise ConfigurationError(
                name,
                f"setting its clock would move its local time and its own schedule by {abs(self.drift) / 60:.0f} min. "
                f"{AT_THE_CABINET}",
            )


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
