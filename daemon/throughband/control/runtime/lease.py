"""This process's lease, on which its right to write to controllers rests."""

import asyncio
import os
import secrets
import socket
import time
from contextlib import suppress
from typing import Final

import structlog

from throughband.errors import StoreError
from throughband.store import leases
from throughband.store.database import Database

log = structlog.get_logger()

SAFE_SHARE: Final = 0.8
"""Writing stops this far into the lease, which leaves time for a request on its way to land before a takeover."""
RENEWALS: Final = 5


class Lease:
    def __init__(self, database: Database, seconds: float, *, daemon: bool) -> None:
        self.holder = ""
        self.failure: StoreError | None = None
        """Why the last renewal failed."""
        self._database, self._seconds, self._daemon = database, seconds, daemon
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
                await self._renew()
                self._renewing = asyncio.create_task(self._keep())

    async def end(self) -> None:
        self._deadline = 0.0
        if self._renewing:
            self._renewing.cancel()
            with suppress(StoreError, TimeoutError):  # It runs out by itself.
                await asyncio.wait_for(asyncio.to_thread(self._database.jot, leases.leave, self.holder), 5)

    async def _keep(self) -> None:
        while True:
            await asyncio.sleep(self._seconds / RENEWALS)
            try:
                await self._renew()
            except StoreError as error:
                if not self.failure:
                    log.error("database lost", cause=str(error))
                self.failure = error
            else:
                if self.failure:
                    log.info("database back")
                self.failure = None

    async def _renew(self) -> None:
        # Not on the queue of other queries: a backlog there must not cost the lease.
        sent = time.monotonic()
        if not await asyncio.to_thread(self._database.jot, leases.renew, self.holder, self._seconds):
            holder = f"{socket.gethostname()}:{os.getpid()}:{secrets.token_hex(4)}"
            await asyncio.to_thread(self._database.jot, leases.join, holder, self._seconds, daemon=self._daemon)
            self.holder = holder
        self._deadline = sent + self._seconds * SAFE_SHARE
