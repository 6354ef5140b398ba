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
from throughband.store import deployments, members
from throughband.store.layers import Layer, Layers, own_layer, top_layer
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
        layers: dict[str | None, Layer] = {}
        for member in aim.members:
            layers |= (
                {member: Layer(plan, street.revision.id)} if plan is not None else await _layers_before(street, member)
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


async def _layers_before(street: FieldCorridor, member: str | None) -> dict[str | None, Layer]:
    """The latest that gave a corridor, or any controller of the whole network, something else than it has now."""
    storage, earlier, now = street.centre.storage, street.active, street.revision
    keys = [each.key for each in street.along(member)]
    joined = ConflictError(f"{member or street.state.name} has run nothing else since the network took it in.")

    def shown(deployment: Deployment) -> Layers:
        """A corridor's rollback takes no notice of what others did at its crossings."""
        layers = layers_in(deployment, now.id)
        own = own_layer(layers, member)
        return (own,) if member else layers[layers.index(own) :]

    async def given(layers: Layers) -> object:
        revisions, found = await street.centre.revisions_in(layers), []
        timings = {id(layer): revisions[layer.revision_id].timings.get(layer.plan) for layer in layers}
        settings = {each: timing.settings for each, timing in timings.items() if timing}
        for key in keys:
            layer = top_layer(layers, key, now.devices[key])
            was = revisions[layer.revision_id].controller_with(key) or ""
            found.append(settings[id(layer)].get(was) if id(layer) in settings else layer.plan)
        return found

    if earlier is None:
        raise ConflictError(_NOTHING_BEFORE)
    running = await given(shown(earlier))
    for _ in range(LOOK_BACK):
        if earlier.previous_id is None:
            if await storage.read(members.ran_alone, street.state.id, member):
                raise joined
            return {member: Layer(LOCAL, now.id)}
        earlier = await storage.read(deployments.get_deployment, earlier.previous_id, brief=True)
        if not (await storage.revision(earlier.revision_id)).has(member):
            raise joined
        if await given(shown(earlier)) != running:
            break
    first, *above = shown(earlier)
    asked = {member: first} | {layer.corridor: layer for layer in above if now.has(layer.corridor)}
    return {name: Layer(layer.plan, layer.revision_id) for name, layer in asked.items()}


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
