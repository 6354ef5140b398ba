"""The database as the event loop sees it: queries run on threads, and none can hang its caller."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Final

from throughband.corridor.network import Area
from throughband.errors import StoreError
from throughband.store import revisions, states
from throughband.store.database import Database, P, Query, T
from throughband.store.revisions import Revision

PATIENCE: Final = 30.0
OLD_REVISIONS: Final = 64


class Storage:
    def __init__(self, database: Database) -> None:
        self.database = database
        # Pages and reports have threads of their own, so that a heavy one cannot delay a deployment's record.
        self._readers = ThreadPoolExecutor(4, "read")
        self._writers = ThreadPoolExecutor(1 if database.file else 6, "write")
        self._revisions: dict[int, Revision] = {}

    async def read(self, query: Query[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        return await self._run(self._readers, partial(self.database.read, query, *args, **kwargs))

    async def write(self, query: Query[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        return await self._run(self._writers, partial(self.database.write, query, *args, **kwargs))

    async def jot(self, query: Query[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        return await self._run(self._writers, partial(self.database.jot, query, *args, **kwargs))

    async def revision(self, revision_id: int, *, afresh: bool = False) -> Revision:
        """It is read once, since it never changes. Only a timing that it lacked can be added."""
        if afresh or (found := self._revisions.get(revision_id)) is None:
            found = self._revisions[revision_id] = await self.read(revisions.load_revision, revision_id)
        return found

    async def corridor(self, revision_id: int) -> Area:
        return (await self.revision(revision_id)).corridor

    def keep_only(self, current: set[int]) -> None:
        """Let go of old revisions once many have piled up."""
        if len(self._revisions) > len(current) + OLD_REVISIONS:
            self._revisions = {key: revision for key, revision in self._revisions.items() if key in current}

    # These two make this the adapters' journal.
    async def is_open(self, key: str) -> bool:
        return await self.read(states.transaction_is_ours, key)

    async def set_open(self, key: str, is_open: bool) -> None:
        await self.write(states.mark_transaction, key, is_open)

    def close(self) -> None:
        for pool in (self._readers, self._writers):
            pool.shutdown(wait=False, cancel_futures=True)
        self.database.close()

    async def _run(self, pool: ThreadPoolExecutor, call: Callable[[], T]) -> T:
        try:
            async with asyncio.timeout(PATIENCE):
                return await asyncio.get_running_loop().run_in_executor(pool, call)
        except TimeoutError:
            raise StoreError(f"the database {self.database.label} does not answer.") from None
