"""What a plan asks of each controller. Two revisions that give equal orders ask for the same thing."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from throughband.control.field.controllers import pattern_of
from throughband.corridor.schedule import FREE
from throughband.planning.timing import AnyTiming
from throughband.store.layers import Layers, top_layer
from throughband.store.revisions import Revision
from throughband_adapters.contract import Pattern, PhaseSetup, Recall, Recalls


@dataclass(frozen=True)
class Order:
    """A pattern, with all that the plan assumed about the controller. Without one: free, or its own schedule."""

    pattern: Pattern | None = None
    free: bool = False
    phases: tuple[PhaseSetup, ...] = ()
    waived: tuple[int, ...] = ()
    clearance: float = 0.0
    yellow_traps: tuple[str, ...] = ()
    """Those that the corridor file does not accept."""
    owned_patterns: tuple[int, ...] = ()
    options: Mapping[str, object] = field(default_factory=dict)
    """The adapter's. An offset reference among them decides what is written."""
    recalls: Recalls = field(default_factory=dict)
    """Those that the plan sets."""


Orders = Mapping[str, Order]
"""By the controller's key."""


def orders_of(revision: Revision, plan: str, timing: AnyTiming | None) -> Orders:
    """`timing` belongs to the revision, and is None for `free` and `local`."""
    if timing is None:
        return dict.fromkeys(revision.keys.values(), Order(free=plan == FREE))
    corridor, orders = revision.corridor, {}
    traps = {change.controller: change.yellow_traps for change in timing.sequence_changes}
    programmes = corridor.plan(plan).programmes
    for each, setting in timing.settings.items():
        controller, programme = corridor.controller[each], programmes[each]
        if setting.free:
            orders[revision.keys[each]] = Order(free=True)
            continue
        orders[revision.keys[each]] = Order(
            pattern_of(setting),
            phases=tuple(PhaseSetup(**phase.layout) for phase in controller.phases),
            waived=programme.waived,
            clearance=programme.clearance,
            yellow_traps=() if controller.accept_yellow_trap else traps.get(each, ()),
            owned_patterns=controller.connection.patterns,
            options=controller.connection.options,
            recalls={number: Recall(recall) for number, recall in programme.recalls.items()},
        )
    return orders


def layered_orders(revision: Revision, layers: Layers, revisions: Mapping[int, Revision]) -> Orders:
    """For a network. `revisions` are those of the layers, by id."""
    asked = {(each.revision_id, each.plan): stored_orders(revisions[each.revision_id], each.plan) for each in layers}
    orders = {}
    for key, device in revision.devices.items():
        layer = top_layer(layers, key, device)
        if order := (asked[layer.revision_id, layer.plan] or {}).get(key):
            orders[key] = order
    return orders


def stored_orders(revision: Revision, plan: str) -> Orders | None:
    """None where the plan has no timing yet."""
    if plan in revision.timings:
        return orders_of(revision, plan, revision.timings[plan])
    return None if any(each.name == plan for each in revision.corridor.plans) else orders_of(revision, plan, None)
