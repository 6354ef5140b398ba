"""Each controller's cycle and whole-second splits, which the methods then give orders and offsets."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from throughband.corridor.network import Network
from throughband.corridor.notes import Notes
from throughband.corridor.plan import Plan
from throughband.planning.filed import whole_seconds
from throughband.planning.network.clocks import clocks_for
from throughband.planning.sequences import allowed_orders
from throughband.planning.splits import Scaler
from throughband.planning.timing import Setting

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Layout:
    network: Network
    plan: Plan
    """With the caller's choices."""
    clocks: Mapping[str, int]
    settings: Mapping[str, Setting]
    """In the filed order and with offset 0. A controller that runs free has none."""
    unswapped: frozenset[str] = frozenset()
    """The controllers that keep their filed order, whatever the plan allows."""

    @cached_property
    def orders(self) -> Mapping[str, list[Setting]]:
        """Each controller's setting in every order that it may take, with the filed one first."""
        found = {}
        for key, own in self.settings.items():
            orders = (
                [own.sequence] if key in self.unswapped else allowed_orders(self.network, self.plan, key, own.splits)
            )
            found[key] = [replace(own, sequence=order) for order in orders]
        return found

    @cached_property
    def pins(self) -> Mapping[str, int]:
        return {key: pin % int(self.settings[key].cycle) for key, pin in self.plan.pins.items() if key in self.settings}


def kept_cycles(network: Network, plan: Plan, notes: Notes) -> dict[str, int]:
    """The cycles that take no part in a choice: all as filed, or those that a range cannot have. 0 runs free."""
    found = {}
    for controller in network.controllers:
        key, programme = controller.id, plan.programmes[controller.id]
        filed, shortest = whole_seconds(programme.cycle or 0), Scaler(controller, programme).shortest_cycle
        label = network.label(key)
        held = plan.keep_cycles or (programme.locked and plan.keep_locked and filed)
        if held and programme.uncoordinated:
            found[key] = 0
            notes.add("Filed as uncoordinated, and left to run free: {}.", label)
        elif held:
            found[key] = max(filed, shortest)
            if shortest > filed:
                text = "The minimums in whole seconds do not fit the filed cycle, so it is longer at {}."
                notes.add(text, f"{label} ({shortest} s, not {filed} s)")
        elif shortest > plan.cycle[1]:
            found[key] = max(filed, shortest)
            text = f"The minimums do not fit in {plan.cycle[1]} s, so a longer cycle stays at {{}}."
            notes.add(text, f"{label} ({found[key]} s)")
    return found


def layout_of(network: Network, plan: Plan, kept: Mapping[str, int], chosen: Mapping[str, int]) -> Layout:
    """`kept` are controllers' own cycles. `chosen` are those of groups, which one that is filed so runs twice in."""
    settings = {}
    for key, controller in network.controller.items():
        if kept.get(key):
            settings[key] = Scaler(controller, replace(plan.programmes[key], half_cycle=False)).whole(kept[key])
        elif key not in kept:
            settings[key] = Scaler(controller, plan.programmes[key]).whole(chosen[key])
    clocks = clocks_for(network, {key: setting.cycle for key, setting in settings.items()})
    return Layout(network, plan, {key: int(cycle) for key, cycle in clocks.items()}, settings)
