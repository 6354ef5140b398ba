"""The reconcile loop. APScheduler only wakes it; what should run is worked out afresh each time."""

import asyncio
import time
from contextlib import AsyncExitStack, suppress
from datetime import UTC
from typing import Final

import structlog
from apscheduler.schedulers.asyncio import AsyncIOScheduler
from filelock import FileLock, Timeout

from throughband.control.field.centre import Centre
from throughband.control.service.light_watch import LightWatch
from throughband.control.service.measuring.round import MeasuringRound
from throughband.control.service.reconciler import Reconciler
from throughband.control.service.sharing import share_out
from throughband.control.service.webhook import Webhook
from throughband.errors import StoreError, ThroughbandError
from throughband.store import leases
from throughband.store.records import CorridorState

log = structlog.get_logger()

TICK: Final = 1.0
STUCK_LOOP: Final = 20.0
STUCK_CORRIDOR: Final = 600.0
LIST_WAIT: Final = 3.0
RUSH: Final = 20
"""While this many corridors are acting on a boundary or a change, routine polls give way to them."""


class Daemon:
    def __init__(self, centre: Centre) -> None:
        self.centre = centre
        self.reconcilers: dict[int, Reconciler] = {}
        self.webhook = Webhook(centre)
        self.lights = LightWatch(centre.settings.light_samples)
        self.measuring = MeasuringRound(
            centre, lambda: (r.street.revision for r in self.reconcilers.values() if r.street)
        )
        self.database_error: StoreError | None = None
        self._tasks: dict[int, tuple[asyncio.Task[None], float]] = {}
        self._acting: set[int] = set()
        self._ticked_at = time.monotonic()
        self._wake = asyncio.Event()
        self._stopping = self._standing_by = False
        self._exits = AsyncExitStack()
        self._listing: asyncio.Task[list[CorridorState]] | None = None

    async def __aenter__(self) -> "Daemon":
        if file := self.centre.storage.database.file:
            try:
                self._exits.enter_context(FileLock(f"{file}.daemon", thread_local=False).acquire(timeout=0))
            except Timeout:
                raise ThroughbandError(
                    f"another daemon already runs on {file}. SQLite takes one; several need PostgreSQL."
                ) from None
            await self.centre.storage.write(leases.forget_daemons)
        await self.centre.lease.start()
        return self

    async def __aexit__(self, *_: object) -> None:
        """Finish the steps in hand. The controllers keep their commands until their backup timers run out."""
        await self.idle()
        await asyncio.gather(*(reconciler.stop() for reconciler in self.reconcilers.values()), return_exceptions=True)
        await self.webhook.close()
        await self._exits.aclose()

    @property
    def fault(self) -> str | None:
        """Why the loop counts as stuck."""
        now = time.monotonic()
        if now - self._ticked_at > STUCK_LOOP:
            return f"the loop last ran {now - self._ticked_at:.0f} s ago"
        if any(now - since > STUCK_CORRIDOR for _, since in self._tasks.values()):
            return f"a corridor has been busy for over {STUCK_CORRIDOR:.0f} s"
        return None

    @property
    def tick_age(self) -> float:
        return time.monotonic() - self._ticked_at

    def stop(self) -> None:
        self._stopping = True
        self._wake.set()

    async def run(self) -> None:
        """Until `stop`."""

        async def wake() -> None:
            self._wake.set()

        scheduler = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None, "max_instances": 3})
        scheduler.add_job(wake, "interval", seconds=TICK)
        scheduler.start()
        sending, boundary = self.centre.tasks.start("webhook", self.webhook.run), None
        measuring = self.centre.tasks.start("measuring", self.measuring.run)
        try:
            while not self._stopping:
                self._wake.clear()
                await self.tick()
                now = self.centre.clock.now()
                soonest = min(
                    (k.wake_at for k in self.reconcilers.values() if k.wake_at and k.wake_at > now), default=None
                )
                if soonest and soonest != boundary:
                    boundary = soonest
                    scheduler.add_job(wake, "date", run_date=boundary, id="boundary", replace_existing=True)
                # APScheduler waits by the wall clock, and would sleep through the time that a step back repeats.
                with suppress(TimeoutError):
                    await asyncio.wait_for(self._wake.wait(), 2 * TICK)
        finally:
            scheduler.shutdown(wait=False)
            sending.cancel()
            measuring.cancel()

    async def tick(self) -> None:
        """Start work on each corridor that has some. None waits for another."""
        self._ticked_at = time.monotonic()
        mine: dict[int, CorridorState | None]
        try:
            mine = {state.id: state for state in await self._my_corridors()}
            self.database_error = None
        except StoreError as error:
            if not self.database_error:
                log.error("cannot list the corridors", cause=str(error))
            mine, self.database_error = dict.fromkeys(self.reconcilers), error
        for key in self.reconcilers.keys() - mine.keys() - self._tasks.keys():
            self.reconcilers.pop(key).let_go()
            await self.centre.forget(key)
        for key in mine.keys() - self.reconcilers.keys():
            self.reconcilers[key] = Reconciler(self.centre, key)
        for key, state in mine.items():
            if key not in self._tasks and self.reconcilers[key].has_news(state):
                self._start(key, state)
                self._acting.add(key)
        for key, state in mine.items():
            if key not in self._tasks and self.reconcilers[key].poll_is_due(rush=len(self._acting) >= RUSH):
                self._start(key, state)
        streets = [each.street for each in self.reconcilers.values() if each.street]
        self.lights.tick(streets, self.centre.clock.monotonic(), rush=len(self._acting) >= RUSH)

    async def idle(self) -> None:
        """Wait for the work that has been started."""
        while self._tasks:
            await asyncio.wait([task for task, _ in self._tasks.values()])
        await self.lights.idle()

    def _start(self, key: int, state: CorridorState | None) -> None:
        self._tasks[key] = asyncio.create_task(self._reconcile(self.reconcilers[key], state)), time.monotonic()

    async def _reconcile(self, reconciler: Reconciler, state: CorridorState | None) -> None:
        try:
            await reconciler.reconcile(state)
        except Exception:
            log.exception("corridor failed", corridor=state.name if state else reconciler.id)
        finally:
            del self._tasks[reconciler.id]
            self._acting.discard(reconciler.id)

    async def _my_corridors(self) -> list[CorridorState]:
        lease = self.centre.lease
        if not lease.valid:
            raise lease.failure or StoreError("the lease has run out.")
        # A database that hangs must not hold up the tick, nor be sent a new query on each one.
        self._listing = self._listing or asyncio.create_task(self._share_out())
        if not (await asyncio.wait([self._listing], timeout=LIST_WAIT))[0]:
            raise StoreError("the database is slow to answer.")
        listing, self._listing = self._listing, None
        return listing.result()

    async def _share_out(self) -> list[CorridorState]:
        busy = self._tasks.keys() | {key for key, reconciler in self.reconcilers.items() if reconciler.waiting}
        share = await share_out(self.centre, busy)
        if share.standing_by and not self._standing_by:
            log.warning("standing by", cause="a live daemon runs on this database, and this one is in shadow mode")
        self._standing_by = share.standing_by
        actives = (each.street.active for each in self.reconcilers.values() if each.street)
        self.centre.storage.keep_only(share.revisions | {active.revision_id for active in actives if active})
        return share.mine
