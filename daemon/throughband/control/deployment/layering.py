"""A network's deployments. Each stores all that commands the network, and touches only the controllers that change."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.orders import Orders, stored_orders
from throughband.corridor.network import Network
from throughband.corridor.schedule import FREE, LOCAL
from throughband.errors import InputError
from throughband.planning.network.measure import FREE_RUNNING, measure_network
from throughband.planning.timing import ControllerTiming, NetworkTiming
from throughband.store.layers import Layer, Layers, own_layer, top_layer
from throughband.store.records import Deployment, Intent
from throughband.store.revisions import Revision


def layers_in(deployment: Deployment | None, revision_id: int) -> Layers:
    """With nothing deployed, the controllers follow their own schedules."""
    return (deployment.layers if deployment else ()) or (Layer(LOCAL, revision_id),)


def moved_by(layers: Layers, revision: Revision, running: Deployment | None, given: Orders) -> frozenset[str]:
    """The keys of the controllers that need a deployment, where `running` gave them those orders.

    The schedule's layer is taken to be of `revision`.
    """
    before, asked, moved = layers_in(running, revision.id), stored_orders(revision, layers[0].plan) or {}, set()
    for key, device in revision.devices.items():
        new, old = top_layer(layers, key, device), top_layer(before, key, device)
        part = running.parts.get(key) if running else None
        if new.is_override or old.is_override:
            same = new == old
        elif LOCAL in (new.plan, old.plan):
            same = new.plan == old.plan
        else:
            in_period = new.plan == old.plan and (
                new.since is None or (old.since is not None and old.since >= new.since)
            )
            same = in_period and part is not None and part.device == device and given.get(key) == asked.get(key)
        if not same:
            moved.add(key)
    return frozenset(moved)


def escape_warnings(layers: Layers, revision: Revision, member: str | None = None) -> list[str]:
    """An override commands only the devices that it was pushed to, so an edit can take a signal from under it."""
    found = []
    for layer in layers:
        if layer.is_override and revision.has(layer.corridor) and layer.corridor in (member or layer.corridor, None):
            area = revision.seen_from(layer.corridor or member)
            keys = {area.label(each): revision.keys[each] for each in area.controller}
            if left := [name for name, key in keys.items() if layer.devices.get(key) != revision.devices[key]]:
                found.append(
                    f"the override on {layer.corridor or revision.corridor.name} does not command {', '.join(left)}: "
                    "it was pushed to other controllers. Push it again, or release it."
                )
    return found


async def with_layers(street: FieldCorridor, intent: Intent, layers: Layers) -> Intent:
    """The intent that brings the network to these layers, wherever it is not on them."""
    running = None if street.in_shadow else street.active
    return await _completed(street, intent, layers, moved_by(layers, street.revision, running, street.orders))


async def with_overrides(street: FieldCorridor, intent: Intent, asked: Mapping[str | None, Layer]) -> Intent:
    """Put overrides on what runs, and touch nothing else. `asked` is by corridor, with None for the whole network."""
    revision, new = street.revision, []
    assert isinstance(revision.corridor, Network)
    for name, layer in asked.items():
        area = revision.corridor.corridor(name) if name else revision.corridor
        _require_timed(await street.centre.storage.revision(layer.revision_id), layer.plan, name)
        devices = {revision.keys[each]: revision.devices[revision.keys[each]] for each in area.controller}
        new.append(replace(layer, actor=intent.actor, reason=intent.reason, corridor=name, devices=devices))
    scope = frozenset(key for layer in new for key in layer.devices)

    def replaced(old: Layer) -> bool:
        still_has = {key for key, device in old.devices.items() if revision.devices.get(key) == device}
        return (None in asked or old.corridor in asked) and still_has <= scope

    base, *overrides = layers_in(street.active, revision.id)
    return await _completed(street, intent, (base, *(old for old in overrides if not replaced(old)), *new), scope)


def _require_timed(revision: Revision, plan: str, corridor: str | None) -> None:
    if plan in (FREE, LOCAL):
        return
    network = revision.corridor
    assert isinstance(network, Network)
    timed = [route.name for route in network.serving(network.plan(plan)).routes]
    if corridor not in timed and len(timed) < len(network.routes):
        raise InputError(f"plan {plan} does not time {corridor or 'all of the network'}. It times: {', '.join(timed)}.")


async def _completed(street: FieldCorridor, intent: Intent, layers: Layers, scope: frozenset[str]) -> Intent:
    revisions = await street.centre.revisions_in(layers)
    timing = await street.centre.compute(partial(_whole_timing, street.revision, layers, revisions))
    return replace(intent, layers=layers, scope=scope, timing=timing, revision_id=street.revision.id)


def _whole_timing(revision: Revision, layers: Layers, revisions: Mapping[int, Revision]) -> NetworkTiming | None:
    """What every controller is given, measured as one. None where none is given a pattern."""
    network, main = revision.corridor, own_layer(layers, None)
    assert isinstance(network, Network)
    stored = {(each.revision_id, each.plan): revisions[each.revision_id].timings.get(each.plan) for each in layers}
    values = {source: timing.settings if timing else {} for source, timing in stored.items()}
    programmes = {key: programme for plan in network.plans for key, programme in plan.programmes.items()}
    controllers, settings, sources = [], {}, set()
    for each in network.controller:
        key = revision.keys[each]
        layer = top_layer(layers, key, revision.devices[key])
        source, was = (layer.revision_id, layer.plan), revisions[layer.revision_id].controller_with(key) or ""
        own = values[source].get(was, FREE_RUNNING)
        sources.add(source)
        numbers = own.cycle, own.offset, own.splits, own.sequence, own.coordinated
        controllers.append(ControllerTiming(each, network.label(each), *numbers, layer.plan))
        # An override may be from a revision in which the controller had other phases, and no band is drawn on those.
        if not own.free and own.splits.keys() <= network.controller[each].phase.keys():
            settings[each] = own
            programmes[each] = revisions[layer.revision_id].corridor.plan(layer.plan).programmes[was]
    if not any(each.splits for each in controllers):
        return None
    first = stored[main.revision_id, main.plan] or next(filter(None, reversed(stored.values())))
    if sources == {(revision.id, main.plan)} and isinstance(first, NetworkTiming):
        return first
    plan = replace(network.plans[0], name=main.plan, programmes=programmes)
    measured = measure_network(network, plan, first.method, settings)
    corridors = tuple(replace(each, plan=own_layer(layers, each.corridor).plan) for each in measured.corridors)
    return replace(measured, controllers=tuple(controllers), corridors=corridors)
