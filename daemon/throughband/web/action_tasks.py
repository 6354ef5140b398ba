"""Operators' actions run as tasks of their own, so that a dropped connection cannot stop one halfway."""

import asyncio
from collections.abc import Callable, Coroutine
from typing import Any, TypeVar

import structlog

from throughband.errors import ThroughbandError
from throughband.store.records import Deployment

log = structlog.get_logger()

T = TypeVar("T")
Deploy = Callable[[Callable[[int], None]], Coroutine[Any, Any, Deployment | None]]


class ActionTasks:
    def __init__(self, on_done: Callable[[], None]) -> None:
        self._on_done = on_done
        self._tasks: set[asyncio.Task[Any]] = set()

    async def complete(self, work: Coroutine[Any, Any, T]) -> T:
        return await asyncio.shield(self._start(work))

    async def deploy(self, deploy: Deploy) -> Deployment | None:
        """The deployment, once it is activated or has failed."""
        return await self.complete(deploy(lambda _: None))

    async def begin(self, deploy: Deploy) -> int | None:
        """The deployment's id, as soon as it is recorded. None where there turned out to be nothing to deploy."""
        recorded: asyncio.Future[int] = asyncio.get_running_loop().create_future()
        task = self._start(deploy(recorded.set_result))
        either: list[asyncio.Future[Any]] = [task, recorded]
        await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
        if recorded.done():
            return recorded.result()
        return deployment.id if (deployment := task.result()) else None

    async def finish(self) -> None:
        while self._tasks:
            await asyncio.wait(self._tasks)

    def _start(self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._done)
        return task

    def _done(self, task: asyncio.Task[Any]) -> None:
        self._tasks.discard(task)
        self._on_done()
        # The request that started it may be long gone, and the log is then the only witness.
        error = None if task.cancelled() else task.exception()
        if isinstance(error, ThroughbandError):
            log.warning("action refused", cause=str(error))
        elif error:
            log.error("action failed", exc_info=error)
