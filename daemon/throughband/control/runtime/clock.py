"""Time, so that tests can supply their own."""

import asyncio
import time
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from throughband.corridor.network import Area


class Clock:
    def time(self) -> float:
        """Unix time, which may step."""
        return time.time()

    def monotonic(self) -> float:
        return time.monotonic()

    def now(self) -> datetime:
        return datetime.fromtimestamp(self.time(), UTC)

    async def sleep(self, seconds: float) -> None:
        await asyncio.sleep(seconds)


def local_time(corridor: Area, at: datetime) -> datetime:
    return at.astimezone(ZoneInfo(corridor.timezone or "UTC"))


def since_midnight(corridor: Area, at: datetime) -> float:
    """Seconds on the local wall clock, from which controllers count their cycles."""
    local = local_time(corridor, at)
    return local.hour * 3600 + local.minute * 60 + local.second + local.microsecond / 1e6
