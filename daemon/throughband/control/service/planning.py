"""Computes, in the background, the timings that a revision from before they were stored lacks."""

import asyncio
from collections.abc import Callable

from throughband.control.deployment.timings import with_timing
from throughband.control.field.centre import Centre
from throughband.errors import InputError
from throughband.store.revisions import Revision


class MissingTimings:
    def __init__(self, centre: Centre, on_done: Callable[[], None]) -> None:
        self._centre, self._on_done = centre, on_done
        self._task: asyncio.Task[None] | None = None
        self._failures: dict[tuple[int, str], str] = {}
        self._hopeless: set[tuple[int, str]] = set()

    def compute_next(self, revision: Revision, due: str) -> None:
        """One plan at a time, and the one that is due first."""
        plans = [each.name for each in revision.corridor.plans if each.name not in revision.timings]
        plans = [plan for plan in plans if (revision.id, plan) not in self._hopeless]
        if plans and (self._task is None or self._task.done()):
            self._task = asyncio.create_task(self._compute(revision, due if due in plans else plans[0]))

    def failure(self, revision: Revision, plan: str) -> str:
        return self._failures.get((revision.id, plan), "")

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()

    async def _compute(self, revision: Revision, plan: str) -> None:
        try:
            await with_timing(self._centre, revision, plan)
        except Exception as error:  # It becomes the corridor's alarm.
            self._failures[revision.id, plan] = f"plan {plan} cannot be computed: {error}"
            if not isinstance(error, InputError):
                return  # The next poll tries again.
            self._hopeless.add((revision.id, plan))
        self._on_done()
