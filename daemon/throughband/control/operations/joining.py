"""What an import takes over from the database: the corridors that join a network, and how all of it is operated."""

from collections.abc import Sequence
from dataclasses import replace

from throughband.control.deployment.target import override_in_force
from throughband.control.field.centre import Centre
from throughband.control.field.corridor import FieldCorridor
from throughband.corridor.model import Corridor
from throughband.corridor.network import Area, Network
from throughband.corridor.schedule import Schedule
from throughband.errors import ConflictError
from throughband.formats.networks.reimport import keep_network_operations
from throughband.formats.reimport import keep_operations
from throughband.store import members
from throughband.store.layers import Layers, overrides_at
from throughband.store.revisions import Revision


async def lone_corridors(centre: Centre, area: Area) -> list[FieldCorridor]:
    """Those in service that have the name of one of a network's."""
    found = await centre.storage.read(members.joining, area) if isinstance(area, Network) else []
    return [await centre.look_at(each.name) for each in sorted(found, key=lambda s: s.id) if each.mode != "retired"]


def require_ready(lone: FieldCorridor, *, shadow: bool) -> None:
    """Joining must not end what an operator has put in force. `shadow` is the network's mode."""
    name = lone.state.name
    if lone.state.mode == "paused":
        raise ConflictError(f"{name} is paused, and joining a network would retime it. Resume it first.")
    if lone.state.mode == "shadow" and not shadow:
        raise ConflictError(f"{name} is in shadow mode, and the network is not. Add --shadow, or resume {name} first.")
    if override_in_force(lone.state, lone.active, lone.centre.clock.now()):
        raise ConflictError(f"{name} runs an override, which joining a network would end. Release it first.")


def overrides_of(street: FieldCorridor) -> Layers:
    """Those in force in a network."""
    return overrides_at(street.active.layers if street.active else (), street.centre.clock.now())


def dropped(old: Area, new: Area) -> list[str]:
    """The corridors that a network loses."""
    if not isinstance(old, Network) or not isinstance(new, Network):
        return []
    kept = {route.name for route in new.routes}
    return [route.name for route in old.routes if route.name not in kept]


def require_released(street: FieldCorridor, new: Area) -> None:
    """Once a corridor is dropped, nobody could release its override by name."""
    for layer in overrides_of(street):
        if layer.corridor in dropped(street.corridor, new):
            raise ConflictError(f"{layer.corridor} runs an override, and this drops it. Release it first.")


def with_operations(new: Area, old: Revision | None, lone: Sequence[FieldCorridor]) -> Area:
    """For files that say nothing of addresses, marks, other plans or the schedule."""
    before = old.corridor if old else None
    if isinstance(new, Network):
        joining = {each.state.name: each.corridor for each in lone if isinstance(each.corridor, Corridor)}
        return keep_network_operations(new, before if isinstance(before, Network) else None, joining)
    if not isinstance(before, Corridor):
        return new
    return keep_operations(new, before if new.schedule == Schedule() else replace(before, schedule=new.schedule))
