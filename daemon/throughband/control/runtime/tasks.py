"""Background tasks that must last as long as the process. One that dies is logged, restarted and counted."""

import asyncio
import traceback
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Final

import structlog

log = structlog.get_logger()

FIRST_RESTART: Final = 0.5
LAST_RESTART: Final = 30.0


@dataclass
class TaskHealth:
    running: bool = True
    restarts: int = 0
    last_error: str | None = None
    """Its type alone, since the text may hold a secret."""


def back_off(failures: int, first: float, last: float) -> float:
    return min(first * 2.0 ** min(failures - 1, 20), last)


class Supervisor:
    def __init__(self) -> None:
        self.health: dict[str, TaskHealth] = {}

    def start(self, name: str, work: Callable[[], Awaitable[None]]) -> asyncio.Task[None]:
        """Run `work` until it returns, or until the task is cancelled."""
        self.health[name] = TaskHealth()
        return asyncio.create_task(self._keep(name, work), name=name)

    async def _keep(self, name: str, work: Callable[[], Awaitable[None]]) -> None:
        health = self.health[name]
        while True:
            try:
                return await work()
            except Exception as error:
                health.running, health.last_error = False, type(error).__name__
                where = "".join(traceback.format_tb(error.__traceback__))
                log.error("task died", task=name, cause=health.last_error, where=where)
            await asyncio.sleep(back_off(health.restarts + 1, FIRST_RESTART, LAST_RESTART))
            health.running, health.restarts = True, health.restarts + 1
