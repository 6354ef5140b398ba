"""The rules that a network keeps, beyond those of each corridor."""

from typing import Final

from throughband.corridor.model import Movement, Signal
from throughband.corridor.network import AnyArea, Network
from throughband.corridor.rules import check_corridor, check_name, check_names, check_operations, check_signals
from throughband.errors import InputError

MAX_CONTROLLERS: Final = 2500


def check_area(area: AnyArea) -> AnyArea:
    if isinstance(area, Network):
        check_network(area)
    else:
        check_corridor(area)
    return area


def check_network(network: Network) -> Network:
    """Return the network, or raise an `InputError` that names the first fault."""
    if not network.routes or len(network.controllers) > MAX_CONTROLLERS:
        raise InputError(
            f"a network has at least one corridor and at most {MAX_CONTROLLERS:,} controllers, and this one has "
            f"{len(network.routes)} and {len(network.controllers):,}."
        )
    check_name("network", network.name)
    check_names("corridor", (route.name for route in network.routes))
    for route in network.routes:
        check_name("corridor", route.name)
        if route.name == network.name:
            raise InputError(f"the network and one of its corridors are both named '{route.name}'. Rename one.")
        try:
            check_signals(network, route.speed, route.signals)
        except InputError as error:
            raise InputError(f"{route.name}: {error}") from None
        for timed, ratio in route.ratios.items():
            if not 0.01 <= ratio <= 100 or all(each.name != timed for each in network.plans):
                raise InputError(f"{route.name}: give ratios from 0.01 to 100, and only for plans that exist.")
    _check_views(network)
    check_operations(network)
    for route in network.routes:
        if not any(all(s.controller in plan.programmes for s in route.signals) for plan in network.plans):
            raise InputError(f"{route.name}: no plan has splits for all of its controllers. Add them.")
    scheduled = {entry.plan for entry in network.schedule.entries} | {event.plan for event in network.schedule.events}
    for plan in (plan for plan in network.plans if plan.name in scheduled):
        if lacking := [key for key in network.controller if key not in plan.programmes]:
            raise InputError(
                f"the schedule runs plan {plan.name} everywhere, and {network.label(lacking[0])} on "
                f"{network.corridors_at[lacking[0]][0]} has no splits in it. Add them."
            )
    return network


def lights_of(movement: Movement) -> object:
    """What two corridors must agree on. Only the names of the legs are each corridor's own."""
    return {**vars(movement), "approach": None, "exit": None}


def _check_views(network: Network) -> None:
    first: dict[str, tuple[str, Signal]] = {}
    for route in network.routes:
        for signal in route.signals:
            name, other = first.setdefault(signal.id, (route.name, signal))
            if other is not signal and (difference := _difference(other, signal)):
                raise InputError(
                    f"{name} and {route.name} disagree about signal {signal.id} ({other.name}): {difference}. "
                    "Make them agree, or give two signals two ids."
                )


def _difference(one: Signal, other: Signal) -> str:
    for field, words in (
        ("controller", "its controller"),
        ("flashing_yellow_arrow", "flashing_yellow_arrow"),
        ("x", "its coordinates"),
        ("y", "its coordinates"),
    ):
        if getattr(one, field) != getattr(other, field):
            return words
    known = {movement.name: lights_of(movement) for movement in one.movements}
    common = [movement for movement in other.movements if movement.name in known]
    if not common:
        return "no movement has the same name in both"
    return next((f"the movement {m.name}" for m in common if lights_of(m) != known[m.name]), "")
