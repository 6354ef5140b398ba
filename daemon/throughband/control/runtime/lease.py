"""This process's lease, on which its right to write to controllers rests."""

import asyncio
import os
import secrets
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Final

import structlog

from throughband.control.runtime.tasks import Supervisor
from throughband.errors import StoreError
from throughband.store import leases
from throughband.store.database import Database, P, Query, T

log = structlog.get_logger()

SAFE_SHARE: Final = 0.8
"""Writing stops this far into the lease, which leaves time for a request on its way to land before a takeover."""
RENEWALS: Final = 5
PATIENT_SHARE: Final = 0.35
"""A renewal that takes longer than this share of the lease is given up, in time for another to be tried."""
FIRST_PATIENCE: Final = 30.0


class Lease:
    def __init__(self, database: Database, seconds: float, supervisor: Supervisor, *, daemon: bool) -> None:
        self.holder = ""
        self.failure: StoreError | None = None
        """Why the last renewal failed."""
        self._database, self._seconds, self._daemon = database, seconds, daemon
        self._supervisor = supervisor
        # Threads of its own: neither a backlog of other queries nor a renewal that hangs may cost the lease.
        self._threads = ThreadPoolExecutor(8, "lease")
        self._deadline = 0.0
        self._renewing: asyncio.Task[None] | None = None
        self._starting = asyncio.Lock()

    @property
    def valid(self) -> bool:
        """Judged by our own monotonic clock from before the last renewal was sent, so a stall cannot fool it."""
        return time.monotonic() < self._deadline

    async def start(self) -> None:
        async with self._starting:
            if self._renewing is None:
                await self._renew(FIRST_PATIENCE)
                self._renewing = self._supervisor.start("lease", self._keep)

    async def end(self) -> None:
        self._deadline = 0.0
        if self._renewing:
            self._renewing.cancel()
            with suppress(StoreError):  # It runs out by itself.
                await self._ask(5, leases.leave, self.holder)
        self._threads.shutdown(wait=False, cancel_futures=True)

    async def _keep(self) -> None:
        while True:
            await asyncio.sleep(self._seconds / RENEWALS)
            try:
                await self._renew(self._seconds * PATIENT_SHARE)
            except StoreError as error:
                if not self.failure:
                    log.error("database lost", cause=str(error))
                self.failure = error
            else:
                if self.failure:
                    log.info("database back")
                self.failure = None

    async def _renew(self, patience: float) -> None:
        sent = time.monotonic()
        if not await self._ask(patience, leases.renew, self.holder, self._seconds):
            holder = f"{socket.gethostname()}:{os.getpid()}:{secrets.token_hex(4)}"
            await self._ask(patience, leases.join, holder, self._seconds, daemon=self._daemon)
            self.holder = holder
        self._deadline = sent + self._seconds * SAFE_SHARE

    async def _ask(self, patience: float, query: Query[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        call = partial(self._database.jot, query, *args, **kwargs)
        answer = asyncio.get_running_loop().run_in_executor(self._threads, call)
        try:
            return await asyncio.wait_for(answer, patience)
        except TimeoutError:
            raise StoreError(f"the database {self._database.label} does not answer.") from None
