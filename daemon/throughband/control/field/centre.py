"""One process's connection to the database and the field, and its lock on a corridor."""

import asyncio
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Final, Self

import structlog
from platformdirs import user_state_path
from sqlalchemy import Connection

from throughband.control.field.controllers import FieldController, endpoint_of, together
from throughband.control.runtime.clock import Clock
from throughband.control.runtime.lease import Lease
from throughband.control.runtime.settings import Settings
from throughband.control.runtime.storage import Storage
from throughband.corridor.model import Corridor
from throughband.errors import ConflictError, StoreError
from throughband.planning.timing import Timing
from throughband.store import deployments, leases, states
from throughband.store.database import Database, T
from throughband.store.records import CorridorState, Deployment, Intent, Outcome, Snapshot, Step
from throughband_adapters.contract import Context
from throughband_adapters.errors import FencedError

log = structlog.get_logger()

LOCK_WAIT: Final = 45.0


class Centre:
    def __init__(
        self, settings: Settings, *, create: bool = False, daemon: bool = False, clock: Clock | None = None
    ) -> None:
        self.settings = settings
        self.clock = clock or Clock()
        database = Database(settings.database_url.get_secret_value(), create=create)
        self.storage = Storage(database)
        self.lease = Lease(database, settings.lease, daemon=daemon)
        self.sole = daemon and (settings.sole_daemon or database.file is not None)
        """This is the only daemon, so it may re-assert while the database is away."""
        folder = database.file or user_state_path("throughband") / (database.url.database or "postgresql")
        self.context = Context(self.clock.time, journal=self.storage, state_dir=folder.with_suffix(".simulated"))
        self.listeners: list[Callable[[Outcome], None]] = []
        self._planners = ThreadPoolExecutor(8, "plan")
        self._controllers: dict[int, tuple[Corridor, dict[str, FieldController]]] = {}
        self._turns: defaultdict[int, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._held: dict[int, str] = {}
        self._unrecorded: set[int] = set()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.lease.end()
        await together(self.forget, list(self._controllers))
        self._planners.shutdown(wait=False, cancel_futures=True)
        self.storage.close()

    def compute(self, call: Callable[[], T]) -> asyncio.Future[T]:
        """Run planning or parsing off the event loop."""
        return asyncio.get_running_loop().run_in_executor(self._planners, call)

    def in_shadow(self, state: CorridorState) -> bool:
        return self.settings.shadow or state.mode == "shadow"

    async def look_at(self, name: str) -> "FieldCorridor":
        """A corridor without its lock. Its controllers can be read, and not written."""
        state = await self.storage.read(states.find_state, name)
        return await self._in_field(*await self.storage.read(_load, state.id), holder="")

    @asynccontextmanager
    async def hold(self, corridor_id: int, wait: float = LOCK_WAIT) -> AsyncIterator["FieldCorridor"]:
        """The corridor, locked against every other process and task."""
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
                if not self.in_shadow(loaded[0]):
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
        if corridor_id in self._controllers:
            await together(FieldController.close, self._controllers.pop(corridor_id)[1].values())

    def _may_write(self, corridor_id: int) -> bool:
        leased = self._held.get(corridor_id) == self.lease.holder and self.lease.valid
        return not self.settings.shadow and (leased or corridor_id in self._unrecorded)

    async def _in_field(
        self, state: CorridorState, active: Deployment | None, seen: Snapshot | None, *, holder: str
    ) -> "FieldCorridor":
        corridor = await self.storage.corridor(state.revision_id)
        known, controllers = self._controllers.get(state.id, (None, {}))
        if known is not corridor:
            context = replace(self.context, may_write=partial(self._may_write, state.id))
            old, controllers = dict(controllers), {}
            for controller in corridor.controllers:
                key, credentials = controller.id, controller.connection.credentials
                endpoint = endpoint_of(corridor, controller, self.settings)
                same = key in old and (old[key].endpoint, old[key].credentials) == (endpoint, credentials)
                controllers[key] = old.pop(key) if same else FieldController(key, endpoint, credentials, context)
            self._controllers[state.id] = corridor, controllers
            await together(FieldController.close, old.values())
        return FieldCorridor(self, holder, state, corridor, controllers, active, seen)


@dataclass
class FieldCorridor:
    """A corridor with its state, its controllers and its record."""

    centre: Centre
    holder: str
    state: CorridorState
    corridor: Corridor
    controllers: dict[str, FieldController]
    active: Deployment | None
    seen: Snapshot | None

    @property
    def running(self) -> Timing | None:
        return self.active.timing if self.active else None

    def step(self, step: str, message: str, controller: str | None = None, **more: Any) -> Step:
        return Step(self.centre.clock.now(), step, message, controller, **more)

    async def begin(self, intent: Intent) -> int:
        """Record a deployment, durably, and mark it open."""

        def add(db: Connection) -> int:
            leases.require_lock(db, self.state.id, self.holder)
            new = deployments.add_deployment(db, self.state, intent, self.centre.clock.now())
            states.set_state(db, self.state.id, open_id=new)
            return new

        new = await self.centre.storage.write(add)
        self.state = replace(self.state, open_id=new)
        return new

    async def record(self, deployment_id: int, steps: Sequence[Step], **changes: Any) -> None:
        """Append steps to a deployment and change the corridor's state, in one transaction."""
        state = replace(self.state, **changes)
        reread = state.active_id is not None and (state.active_id == deployment_id or "active_id" in changes)

        def add(db: Connection) -> Deployment | None:
            leases.require_lock(db, state.id, self.holder)
            deployments.add_steps(db, deployment_id, steps)
            if changes:
                states.set_state(db, state.id, **changes)
            return deployments.get_deployment(db, state.active_id) if reread and state.active_id else None

        fresh = await self.centre.storage.write(add)
        self.state, self.active = state, fresh or (self.active if state.active_id else None)
        for step in steps:
            if step.outcome:
                log.info(
                    "deployment", corridor=state.name, id=deployment_id, outcome=step.outcome.value, note=step.message
                )
                for listener in self.centre.listeners:
                    listener(step.outcome)


_Loaded = tuple[CorridorState, Deployment | None, Snapshot | None]


def _load(db: Connection, corridor_id: int) -> _Loaded:
    state = states.state_of(db, corridor_id)
    active = deployments.get_deployment(db, state.active_id) if state.active_id else None
    return state, active, states.snapshot_of(db, corridor_id)


def _lock(db: Connection, corridor_id: int, holder: str) -> _Loaded | None:
    return _load(db, corridor_id) if leases.lock(db, corridor_id, holder) else None
