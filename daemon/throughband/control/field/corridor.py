"""A corridor, or a whole network, as one process has it in hand: its state, its controllers and its record."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import TYPE_CHECKING, Any

import structlog
from sqlalchemy import Connection

from throughband.control.field.controllers import FieldController
from throughband.control.field.orders import Orders
from throughband.corridor.network import Area, Network
from throughband.corridor.schedule import LOCAL
from throughband.planning.timing import AnyTiming
from throughband.store import copies, deployments, leases, states
from throughband.store.copies import Copies, PatternCopy
from throughband.store.deployments import Entry
from throughband.store.layers import top_layer
from throughband.store.progress import Part
from throughband.store.records import CorridorState, Deployment, Intent, Snapshot, Step
from throughband.store.revisions import Revision
from throughband_adapters.contract import Command

if TYPE_CHECKING:
    from throughband.control.field.centre import Centre

log = structlog.get_logger()


@dataclass
class FieldCorridor:
    centre: "Centre"
    holder: str
    state: CorridorState
    revision: Revision
    controllers: dict[str, FieldController]
    """By id."""
    active: Deployment | None
    """Without the steps of single controllers."""
    orders: Orders
    """What `active` asks."""
    seen: Snapshot | None
    _copies: Copies | None = None
    _copying: asyncio.Lock = field(default_factory=asyncio.Lock)

    @property
    def corridor(self) -> Area:
        return self.revision.corridor

    @property
    def running(self) -> AnyTiming | None:
        return self.active.timing if self.active else None

    @property
    def in_shadow(self) -> bool:
        return self.centre.in_shadow(self.state)

    def along(self, member: str | None) -> list[FieldController]:
        """The controllers of one corridor of a network, or else all."""
        return [self.controllers[each] for each in self.revision.seen_from(member).controller]

    def plan_at(self, controller: FieldController) -> str:
        if self.active is None:
            return LOCAL
        layers = self.active.layers
        return top_layer(layers, controller.key, controller.device).plan if layers else self.active.plan

    def is_apart(self, controller: FieldController) -> bool:
        """Whether the running deployment is a network's that is not for this controller."""
        part = self.part_of(controller)
        return bool(self.active and self.active.layers) and (part is None or part.apart)

    def part_of(self, controller: FieldController) -> Part | None:
        """None where the running deployment was not made for this very device."""
        return part_in(self.active, controller) if self.active else None

    def our_commands(self, controller: FieldController) -> frozenset[Command]:
        """The commands that may be replaced or withdrawn without a new deployment. Any other is someone else's."""
        ours = set((self.state.sent or {}).get(controller.device, ()))
        if part := self.part_of(controller):
            ours.update(controller.endpoint.patterns)
            if part.commanded and part.command is not None:
                ours.add(part.command)
        return frozenset(ours)

    async def copies(self) -> Copies:
        """Of its controllers' patterns. They are read on first use."""
        async with self._copying:
            if self._copies is None:
                devices = list(self.revision.devices.values())
                self._copies = await self.centre.storage.read(copies.copies_of, self.state.id, devices)
            return self._copies

    async def keep_copies(self, new: Sequence[PatternCopy]) -> None:
        def save(db: Connection) -> None:
            leases.require_lock(db, self.state.id, self.holder)
            copies.save_copies(db, new)

        await self.centre.storage.write(save)
        self._copies = {**await self.copies(), **{(each.device, each.pattern): each for each in new}}

    def step(self, step: str, message: str, controller: str | None = None, **more: Any) -> Step:
        return Step(self.centre.clock.now(), step, message, controller, **more)

    async def begin(self, intent: Intent, due_at: datetime | None = None) -> int:
        """Record a deployment, durably, and mark it open."""

        through = self.corridor.corridors_at if isinstance(self.corridor, Network) else {}
        inside = (each for each in through if intent.scope is None or self.revision.keys[each] in intent.scope)
        members = {name for each in inside for name in through[each]}

        def add(db: Connection) -> int:
            leases.require_lock(db, self.state.id, self.holder)
            new = deployments.add_deployment(db, self.state, intent, self.centre.clock.now(), due_at, members)
            states.set_state(db, self.state.id, open_id=new)
            return new

        new = await self.centre.storage.write(add)
        self.state = replace(self.state, open_id=new)
        return new

    async def record(self, *entries: Entry, **changes: Any) -> None:
        """Add to deployments and change the corridor's state, in one transaction."""
        state = replace(self.state, **changes)
        reread = "active_id" in changes or any(entry.deployment_id == state.active_id for entry in entries)

        def add(db: Connection) -> Deployment | None:
            leases.require_lock(db, state.id, self.holder)
            for entry in entries:
                deployments.add_entry(db, entry)
            if changes:
                states.set_state(db, state.id, **changes)
            if reread and state.active_id:
                return deployments.get_deployment(db, state.active_id, brief=True)
            return self.active if state.active_id else None

        active = await self.centre.storage.write(add)
        self.orders = await self.centre.orders_in(state.id, active)
        self.state, self.active = state, active
        for entry in entries:
            for step in entry.steps:
                if step.outcome:
                    outcome, note = step.outcome.value, step.message
                    log.info("deployment", corridor=state.name, id=entry.deployment_id, outcome=outcome, note=note)
                    for listener in self.centre.listeners:
                        listener(step.outcome)


def part_in(deployment: Deployment, controller: FieldController) -> Part | None:
    part = deployment.parts.get(controller.key)
    return part if part and part.device == controller.device else None
