"""A network: corridors that share controllers, plans and one schedule. Each controller is in it once."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias, TypeVar

from throughband.corridor.controller import Controller
from throughband.corridor.lookups import Signalled
from throughband.corridor.model import Corridor, Feed, Side, Signal, feeds_along
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.rings import filed_cycle
from throughband.corridor.schedule import Proposals, Schedule
from throughband.corridor.units import Units
from throughband.errors import NotFoundError


@dataclass(frozen=True)
class Route:
    """What is a corridor's own in a network. A signal that it shares has the same id and movements in the others."""

    name: str
    speed: float
    signals: tuple[Signal, ...]
    ratios: Mapping[str, float] = field(default_factory=dict)
    """By plan: inbound band over outbound, where the plan gives none for all corridors."""


@dataclass(frozen=True)
class Network(Signalled):
    name: str
    units: Units
    routes: tuple[Route, ...]
    """In order of priority."""
    controllers: tuple[Controller, ...]
    """In the order in which the routes first name them."""
    plans: tuple[Plan, ...]
    """One that times only some of the corridors can be pushed to those, and cannot be scheduled."""
    timezone: str | None = None
    schedule: Schedule = field(default_factory=Schedule)
    notes: tuple[str, ...] = field(default=(), compare=False)
    drive_on: Side = "right"
    proposals: Proposals | None = None

    @cached_property
    def views(self) -> tuple[Signal, ...]:
        return tuple(signal for route in self.routes for signal in route.signals)

    @cached_property
    def signals(self) -> tuple[Signal, ...]:  # type: ignore[override]
        """Each once, as the first corridor through it sees it."""
        found: dict[str, Signal] = {}
        for signal in self.views:
            found.setdefault(signal.id, signal)
        return tuple(found.values())

    @cached_property
    def right_handed(self) -> "Network":
        if self.drive_on == "right":
            return self
        routes = tuple(replace(route, signals=tuple(s.mirrored() for s in route.signals)) for route in self.routes)
        return replace(self, routes=routes, drive_on="right")

    @cached_property
    def feeds(self) -> Mapping[tuple[str, str], Feed]:
        """By signal id and approach, with legs named as in `signals`. Where corridors overlap, the first counts."""
        found: dict[tuple[str, str], Feed] = {}
        taken: set[tuple[str, str]] = set()
        for route in self.routes:
            for end, feed in self.feeds_of(route):
                if end not in found and (feed.signal, feed.exit) not in taken:
                    found[end] = feed
                    taken.add((feed.signal, feed.exit))
        return found

    def feeds_of(self, route: Route) -> Iterable[tuple[tuple[str, str], Feed]]:
        own = {signal.id: signal for signal in route.signals}
        for (key, direction), feed in feeds_along(route.signals):
            approach, leaves = (
                self._leg(own[key], "approach", direction),
                self._leg(own[feed.signal], "exit", direction),
            )
            if approach and leaves:
                yield (key, approach), replace(feed, exit=leaves)

    @cached_property
    def corridors(self) -> tuple[Corridor, ...]:
        return tuple(self._corridor(route) for route in self.routes)

    @cached_property
    def corridors_at(self) -> Mapping[str, tuple[str, ...]]:
        """By controller id: the names of the corridors that pass through it."""
        found: dict[str, dict[str, None]] = {}
        for route in self.routes:
            for signal in route.signals:
                found.setdefault(signal.controller, {})[route.name] = None
        return {key: tuple(names) for key, names in found.items()}

    def corridor(self, name: str) -> Corridor:
        for corridor in self.corridors:
            if corridor.name == name:
                return corridor
        raise NotFoundError(f"the network {self.name} has no corridor {name!r}.")

    def speed_at(self, controller: str) -> float:
        """The design speed of the first corridor through it."""
        return self.corridor(self.corridors_at[controller][0]).speed

    def serving(self, plan: Plan) -> "Network":
        """The corridors that a plan times."""
        routes = tuple(route for route in self.routes if _times(plan, route))
        if len(routes) == len(self.routes):
            return self
        keys = dict.fromkeys(signal.controller for route in routes for signal in route.signals)
        nodes = {signal.id for route in routes for signal in route.signals}
        controllers = tuple(self._seen_from(nodes, key) for key in keys)
        return replace(self, routes=routes, controllers=controllers, plans=(plan,))

    @cached_property
    def _first(self) -> Mapping[str, Signal]:
        return {signal.id: signal for signal in self.signals}

    def _leg(self, view: Signal, end: str, leg: str) -> str | None:
        """A leg's name in the first view of a signal. The movements' names are the same in all."""
        names = {movement.name for movement in view.movements if getattr(movement, end) == leg}
        return next((getattr(m, end) for m in self._first[view.id].movements if m.name in names), None)

    def _seen_from(self, nodes: set[str], key: str) -> Controller:
        beyond = any(signal.id not in nodes for signal in self.signals_of[key])
        return replace(self.controller[key], runs_other_nodes=True) if beyond else self.controller[key]

    def _corridor(self, route: Route) -> Corridor:
        keys, nodes = dict.fromkeys(s.controller for s in route.signals), {s.id for s in route.signals}
        return Corridor(
            route.name,
            self.units,
            route.speed,
            route.signals,
            tuple(self._seen_from(nodes, key) for key in keys),
            tuple(_plan_along(plan, route) for plan in self.plans if _times(plan, route)),
            self.timezone,
            self.schedule,
            drive_on=self.drive_on,
            proposals=self.proposals,
        )


Area: TypeAlias = Corridor | Network
"""What is stored, locked and deployed as one."""
AnyArea = TypeVar("AnyArea", bound=Area)


def with_plan(area: AnyArea, plan: Plan) -> AnyArea:
    """In place of the one of that name."""
    return replace(area, plans=tuple(plan if each.name == plan.name else each for each in area.plans))


def filed_range(programmes: Iterable[Programme]) -> tuple[int, int]:
    """What stands for the cycle of a plan that keeps its filed ones: that of its largest group."""
    cycle = round(filed_cycle(programmes) or 0)
    return cycle, cycle


def _times(plan: Plan, route: Route) -> bool:
    return all(signal.controller in plan.programmes for signal in route.signals)


def _plan_along(plan: Plan, route: Route) -> Plan:
    programmes = {signal.controller: plan.programmes[signal.controller] for signal in route.signals}
    volumes = {
        signal.id: {m.name: counted[m.name] for m in signal.movements if m.name in counted}
        for signal in route.signals
        if (counted := plan.volumes.get(signal.id)) is not None
    }
    return replace(
        plan,
        cycle=filed_range(programmes.values()) if plan.keep_cycles else plan.cycle,
        programmes=programmes,
        volumes=volumes,
        ratio=plan.ratio or route.ratios.get(plan.name),
        keep_cycles=False,
    )


def alone(corridor: Corridor, plan: Plan) -> Network:
    """A corridor as a network of one."""
    route = Route(corridor.name, corridor.speed, corridor.signals)
    return Network(corridor.name, corridor.units, (route,), corridor.controllers, (plan,), drive_on=corridor.drive_on)
