"""From an operator's push or rollback to what is deployed, on each corridor or network that it names."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Final

from sqlalchemy import Connection

from throughband.control.deployment.layering import layers_in, with_overrides
from throughband.control.deployment.timings import timing_to_deploy
from throughband.control.field.centre import Centre
from throughband.control.field.corridor import FieldCorridor
from throughband.corridor.network import Network
from throughband.corridor.schedule import LOCAL
from throughband.errors import ConflictError
from throughband.store import deployments
from throughband.store.layers import Layer, own_layer
from throughband.store.records import Deployment, Intent

LOOK_BACK: Final = 200
_NOTHING_BEFORE: Final = "nothing has been deployed on this corridor, so there is nothing to go back to."


@dataclass
class Aim:
    """A lone corridor or a network, with those of its corridors that are named. None stands for all of it."""

    street: FieldCorridor
    members: list[str | None]

    @property
    def basis(self) -> str:
        """The revision fixes each plan's timing, and the running deployment fixes what a rollback returns to."""
        named = "".join(f"{member}." for member in self.members if member)
        return f"{self.street.state.revision_id}.{self.street.state.active_id or 0}.{named}"


async def aims_at(centre: Centre, names: Sequence[str]) -> list[Aim]:
    found: dict[int, Aim] = {}
    for name in dict.fromkeys(names):
        street = await centre.look_at(name, members=True)
        aim = found.setdefault(street.state.id, Aim(street, []))
        aim.members = [None] if None in (street.state.member, *aim.members) else [*aim.members, street.state.member]
    return list(found.values())


async def override_for(aim: Aim, plan: str | None, asked: Intent) -> Intent:
    """`asked` says who asks, and how. With no plan it is the timing that ran before."""
    street, storage = aim.street, aim.street.centre.storage
    asked = replace(asked, revision_id=street.revision.id)
    if isinstance(street.corridor, Network):
        layers = {}
        for member in aim.members:
            layers[member] = (
                Layer(plan, street.revision.id) if plan is not None else await _layer_before(street, member)
            )
        return await with_overrides(street, replace(asked, plan=layers[aim.members[0]].plan), layers)
    if plan is not None:
        return replace(asked, plan=plan, timing=await timing_to_deploy(street, plan))
    if earlier := await storage.read(_ran_before, street.active):
        return replace(asked, plan=earlier.plan, timing=earlier.timing, revision_id=earlier.revision_id)
    return replace(asked, plan=LOCAL)


def lasting(intent: Intent, since: datetime, until: datetime | None) -> Intent:
    """The override starts now."""
    layers = tuple(
        replace(layer, since=since, until=until) if layer.is_override and layer.since is None else layer
        for layer in intent.layers
    )
    return replace(intent, expires_at=until, layers=layers)


async def _layer_before(street: FieldCorridor, member: str | None) -> Layer:
    """The latest that gave this corridor of a network something else than it has now."""
    storage, earlier = street.centre.storage, street.active
    keys = [each.key for each in street.along(member)]

    async def given(layer: Layer) -> object:
        revision = await storage.revision(layer.revision_id)
        timing = revision.timings.get(layer.plan)
        settings = timing.settings if timing else None
        return [settings.get(revision.controller_with(key) or "") for key in keys] if settings else layer.plan

    if earlier is None:
        raise ConflictError(_NOTHING_BEFORE)
    running = await given(layer := own_layer(layers_in(earlier, street.revision.id), member))
    for _ in range(LOOK_BACK):
        if earlier.previous_id is None:
            return Layer(LOCAL, street.revision.id)
        earlier = await storage.read(deployments.get_deployment, earlier.previous_id, brief=True)
        if await given(layer := own_layer(layers_in(earlier, street.revision.id), member)) != running:
            break
    return Layer(layer.plan, layer.revision_id)


def _ran_before(db: Connection, active: Deployment | None) -> Deployment | None:
    """The latest deployment before the active one that put something else on the street. None for local control."""
    if active is None:
        raise ConflictError(_NOTHING_BEFORE)
    earlier = active
    for _ in range(LOOK_BACK):
        if earlier.previous_id is None:
            return None
        earlier = deployments.get_deployment(db, earlier.previous_id, brief=True)
        if _on_street(earlier) != _on_street(active):
            break
    return earlier


def _on_street(deployment: Deployment) -> object:
    """Controllers count by their place, since a signal may have been renamed in between."""
    return list(deployment.timing.settings.values()) if deployment.timing else deployment.plan
