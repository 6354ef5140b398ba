"""NTCIP 1201 database transactions.

A controller does not say who opened one and never times it out. So the journal is written before ours is opened, and
nothing is closed unless the journal says that it is ours.
"""

import asyncio
from collections.abc import Mapping
from contextlib import suppress

from throughband_adapters.contract import Journal
from throughband_adapters.errors import AdapterError, BusyError, FencedError, RejectedError, UnreachableError
from throughband_adapters.ntcip.objects import Database, Oid, Verified, oid
from throughband_adapters.ntcip.session import Session, SnmpRefusalError
from throughband_adapters.ntcip.survey import printable

STATE = oid("dbCreateTransaction")
VERIFY_TIMEOUT = 30.0


class Transactions:
    def __init__(self, session: Session, journal: Journal, key: str) -> None:
        self._session = session
        self._journal = journal
        self._key = key

    async def require_idle(self, state: int | None) -> None:
        """Close what an earlier process of ours left open, and stop at anyone else's.

        Even plain writes need this: they would join the buffer of a manager that shares our community.
        """
        if await self._journal.is_open(self._key):
            await self._abandon()
        elif state not in (Database.NORMAL, None):
            raise self._busy()

    async def write(self, values: Mapping[Oid, int]) -> None:
        await self._journal.set_open(self._key, True)
        try:
            await self._move(Database.TRANSACTION)
        except FencedError:
            await self._journal.set_open(self._key, False)
            raise
        except SnmpRefusalError as error:
            await self._journal.set_open(self._key, False)
            if await self._state() not in (Database.NORMAL, None):
                raise self._busy() from error
            raise
        try:
            await self._session.write(values)
            await self._move(Database.VERIFY, Database.DONE)
            await self._await_verdict()
            verdict = await self._session.read([oid("dbVerifyStatus"), oid("dbVerifyError")])
            if verdict.octet("dbVerifyStatus") != Verified.WITHOUT_ERROR:
                reason = printable(verdict.optional(bytes, "dbVerifyError")) or "no reason given"
                raise RejectedError(self._session.name, f"its consistency check refused the pattern: {reason}")
            await self._move(Database.NORMAL)
        except AdapterError as error:
            # If this fails too, the journal still says that it is ours, and the next write closes it.
            if not isinstance(error, UnreachableError):
                with suppress(AdapterError):
                    await self._abandon()
            raise
        await self._journal.set_open(self._key, False)

    async def _abandon(self) -> None:
        state = await self._await_verdict()
        try:
            if state == Database.DONE:
                # Going straight to normal would commit the buffer.
                await self._move(Database.TRANSACTION)
            if state in (Database.DONE, Database.TRANSACTION):
                await self._move(Database.NORMAL)
        except SnmpRefusalError as error:
            # Only its owner may close it, so ours has gone and this one is someone else's.
            await self._journal.set_open(self._key, False)
            raise self._busy() from error
        await self._journal.set_open(self._key, False)

    async def _await_verdict(self) -> int | None:
        loop = asyncio.get_running_loop()
        deadline, pause = loop.time() + VERIFY_TIMEOUT, 0.02
        while (state := await self._state()) == Database.VERIFY:
            if loop.time() > deadline:
                raise BusyError(
                    self._session.name, f"its consistency check is still running after {VERIFY_TIMEOUT:g} s"
                )
            await asyncio.sleep(pause)
            pause = min(2 * pause, 1.0)
        return state

    async def _move(self, state: Database, *later: Database) -> None:
        """These writes cannot be repeated, so after a lost reply the state says whether one worked."""
        await self._session.write({STATE: state.value}, lambda found: found.values.get(STATE) in (state, *later))

    async def _state(self) -> int | None:
        return (await self._session.read([STATE])).optional(int, "dbCreateTransaction")

    def _busy(self) -> BusyError:
        return BusyError(
            self._session.name, "another manager has a database transaction open. Try again when it has finished"
        )
