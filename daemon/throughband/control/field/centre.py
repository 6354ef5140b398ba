"""One process's connection to the database and the field, and its lock on a corridor."""

import asyncio
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Final, Self

from platformdirs import user_state_path
from sqlalchemy import Connection

from throughband.control.field.controllers import FieldController, endpoint_of, together
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.orders import Orders, layered_orders, orders_of
from throughband.control.runtime.clock import Clock
from throughband.control.runtime.lease import Lease
from throughband.control.runtime.settings import Settings
from throughband.control.runtime.storage import Storage
from throughband.control.runtime.tasks import Supervisor
from throughband.control.runtime.workers import in_worker
from throughband.errors import ConflictError, StoreError
from throughband.store import deployments, leases, states
from throughband.store.database import Database, T
from throughband.store.layers import Layers
from throughband.store.records import CorridorState, Deployment, Intent, Mode, Outcome, Snapshot
from throughband.store.revisions import Revision
from throughband_adapters.contract import Context
from throughband_adapters.errors import FencedError

LOCK_WAIT: Final = 45.0


class Centre:
    def __init__(
        self, settings: Settings, *, create: bool = False, daemon: bool = False, clock: Clock | None = None
    ) -> None:
        self.settings = settings
        self.clock = clock or Clock()
        database = Database(settings.database_url.get_secret_value(), create=create)
        self.storage = Storage(database)
        self.tasks = Supervisor()
        # One in shadow mode writes nothing, so nobody may count on it as a daemon.
        self.lease = Lease(database, settings.lease, self.tasks, daemon=daemon and not settings.shadow)
        self.sole = daemon and (settings.sole_daemon or database.file is not None)
        """This is the only daemon, so it may re-assert while the database is away."""
        folder = database.file or user_state_path("throughband") / (database.url.database or "postgresql")
        self.context = Context(
            self.clock.time,
            journal=self.storage,
            state_dir=folder.with_suffix(".simulated"),
            max_requests=settings.max_requests,
        )
        self.listeners: list[Callable[[Outcome], None]] = []
        self._daemon = daemon
        self._threads = ThreadPoolExecutor(8, "compute")
        self._known: defaultdict[int, _Known] = defaultdict(_Known)
        self._turns: defaultdict[int, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._held: dict[int, str] = {}
        self._unrecorded: set[int] = set()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.lease.end()
        await together(self.forget, list(self._known))
        self._threads.shutdown(wait=False, cancel_futures=True)
        self.storage.close()

    def compute(self, call: Callable[[], T]) -> asyncio.Future[T]:
        """Run short work, such as a page or a drawing, off the event loop."""
        return asyncio.get_running_loop().run_in_executor(self._threads, call)

    async def plan(self, call: Callable[[], T]) -> T:
        """Run planning, which can take minutes. The daemon does so in a worker process, so `call` must pickle."""
        return await (in_worker(call) if self._daemon else self.compute(call))

    async def orders_in(self, corridor_id: int, active: Deployment | None) -> Orders:
        """What a corridor's running deployment asks."""
        if active is None:
            return {}
        known = self._known[corridor_id]
        if known.active_id != active.id:
            known.active_id, known.orders = active.id, await self.orders_for(active)
        return known.orders

    async def orders_for(self, asked: Deployment | Intent) -> Orders:
        revision = await self.storage.revision(asked.revision_id)
        if asked.layers:
            return layered_orders(revision, asked.layers, await self.revisions_in(asked.layers))
        return orders_of(revision, asked.plan, asked.timing)

    async def revisions_in(self, layers: Layers) -> dict[int, Revision]:
        return {each: await self.storage.revision(each) for each in {layer.revision_id for layer in layers}}

    def in_shadow(self, state: CorridorState) -> bool:
        return self.settings.shadow or state.mode == "shadow"

    async def look_at(self, name: str, *, members: bool = False) -> FieldCorridor:
        """A corridor without its lock. Its controllers can be read, and not written. See `find_state` for `members`."""
        found = await self.storage.read(states.find_state, name, members=members)
        state, active, seen = await self.storage.read(_load, found.id)
        state = replace(state, member=found.member, member_id=found.member_id)
        return await self._in_field(state, active, seen, holder="")

    async def afresh(self, street: FieldCorridor) -> FieldCorridor:
        """A corridor that is held, after a new revision of it has been stored."""
        return await self._in_field(*await self.storage.read(_load, street.state.id), holder=street.holder)

    @asynccontextmanager
    async def hold(
        self, corridor_id: int, wait: float = LOCK_WAIT, *, writes_in: tuple[Mode, ...] = ("live", "paused")
    ) -> AsyncIterator[FieldCorridor]:
        """The corridor, locked against every other process and task. In any other mode its adapters are fenced."""
        await self.lease.start()
        deadline, turn = time.monotonic() + wait, self._turns[corridor_id]
        busy = ConflictError("another deployment is under way on this corridor. Try again in a moment.")
        try:
            async with asyncio.timeout(wait if turn.locked() else None):
                await turn.acquire()
        except TimeoutError:
            raise busy from None
        try:
            while not (loaded := await self.storage.jot(_lock, corridor_id, holder := self.lease.holder)):
                if time.monotonic() >= deadline:
                    raise busy
                await asyncio.sleep(0.1)
            try:
                if loaded[0].mode in writes_in:
                    self._held[corridor_id] = holder
                yield await self._in_field(*loaded, holder=holder)
            except FencedError:
                raise ConflictError("this process lost its lease on the corridor, and stopped writing.") from None
            finally:
                self._held.pop(corridor_id, None)
                with suppress(StoreError):  # The lock is then ours until we next take it, or until the lease ends.
                    await self.storage.jot(leases.unlock, corridor_id, holder)
        finally:
            turn.release()

    @contextmanager
    def unrecorded(self, corridor_id: int) -> Iterator[None]:
        """Let the sole daemon keep the street as recorded while the database is away. Any other needs its lease."""
        if self.sole:
            self._unrecorded.add(corridor_id)
        try:
            yield
        finally:
            self._unrecorded.discard(corridor_id)

    async def forget(self, corridor_id: int) -> None:
        """Close a corridor's sockets."""
        if corridor_id in self._known:
            await together(FieldController.close, self._known.pop(corridor_id).controllers.values())

    def _may_write(self, corridor_id: int) -> bool:
        leased = self._held.get(corridor_id) == self.lease.holder and self.lease.valid
        return not self.settings.shadow and (leased or corridor_id in self._unrecorded)

    async def _in_field(
        self, state: CorridorState, active: Deployment | None, seen: Snapshot | None, *, holder: str
    ) -> FieldCorridor:
        revision = await self.storage.revision(state.revision_id)
        orders = await self.orders_in(state.id, active)
        known = self._known[state.id]
        if known.revision_id != revision.id:
            old = dict(known.controllers)
            known.revision_id, known.controllers = revision.id, self._controllers_of(revision, old)
            await together(FieldController.close, old.values())
        return FieldCorridor(self, holder, state, revision, known.controllers, active, orders, seen)

    def _controllers_of(self, revision: Revision, old: dict[str, FieldController]) -> dict[str, FieldController]:
        """Those of `old` that are unchanged are taken out of it, and keep what is remembered of them."""
        context = replace(self.context, may_write=partial(self._may_write, revision.corridor_id))
        found = {}
        for each in revision.corridor.controllers:
            endpoint = endpoint_of(revision.corridor, each, self.settings, revision.keys[each.id])
            was = old.get(each.id)
            unchanged = was and (was.endpoint, was.credentials) == (endpoint, each.connection.credentials)
            same = old.pop(each.id) if unchanged else None
            found[each.id] = same or FieldController(
                each.id, revision.devices[endpoint.key], endpoint, each.connection.credentials, context, self.clock
            )
        return found


@dataclass
class _Known:
    """What is worked out once for a corridor, and not on each poll."""

    revision_id: int = 0
    controllers: dict[str, FieldController] = field(default_factory=dict)
    active_id: int | None = None
    orders: Orders = field(default_factory=dict)


_Loaded = tuple[CorridorState, Deployment | None, Snapshot | None]


def _load(db: Connection, corridor_id: int) -> _Loaded:
    state = states.state_of(db, corridor_id)
    active = deployments.get_deployment(db, state.active_id, brief=True) if state.active_id else None
    return state, active, states.snapshot_of(db, corridor_id)


def _lock(db: Connection, corridor_id: int, holder: str) -> _Loaded | None:
    return _load(db, corridor_id) if leases.lock(db, corridor_id, holder) else None
