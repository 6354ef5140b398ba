"""The corridor's streets as SUMO's nodes, edges and lane connections.

The corridor is drawn straight, outbound along the x axis, even where the street turns. The legs keep their order
round each junction, so the same movements conflict. Ids are made from indexes, and users' names only fill `name`.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Final
from xml.etree.ElementTree import Element, SubElement

from throughband.corridor.model import DIRECTIONS, INBOUND, OUTBOUND, Corridor, Movement
from throughband.planning.delay.demand import Demand
from throughband.planning.delay.lanes import KERB_ORDER

ENTRY: Final = 300.0
"""The length of a leg on which traffic enters, before its turn bays."""
EXIT: Final = 80.0
CROSS_SPEED: Final = 13.4
SETBACK: Final = 20.0
"""From the middle of a junction to where a bay's storage begins."""
ROOM: Final = 45.0
"""A link with less than this before its bays has them for its whole length."""
PLAIN_BAY: Final = 60.0

Point = tuple[float, float]


@dataclass(frozen=True)
class Road:
    """One edge, or two where lanes are added or dropped on the way."""

    edges: tuple[str, ...]
    first_lanes: int


def signal_id(corridor: Corridor, controller: str) -> str:
    return f"controller{list(corridor.controller).index(controller) + 1}"


class Streets:
    def __init__(self, corridor: Corridor, demand: Demand) -> None:
        self._corridor, self._demand = corridor, demand
        self.nodes, self.edges, self.connections = Element("nodes"), Element("edges"), Element("connections")
        self.approaches: dict[tuple[int, str], Road] = {}
        self.exits: dict[tuple[int, str], Road] = {}
        self.turns: dict[tuple[int, str], list[dict[str, str]]] = {}
        """The lane connections of each movement, by the index of its signal and its name."""
        self._points: dict[str, Point] = {}
        indexes = range(len(corridor.signals))
        for index, signal in enumerate(corridor.signals):
            light = signal_id(corridor, signal.controller)
            self._node(
                _junction(index), (corridor.positions[index], 0), type="traffic_light", tl=light, name=signal.name
            )
        for index in indexes:
            self._links(index)
        for index in indexes:
            self._legs(index)
            self._turns(index)

    def _links(self, index: int) -> None:
        for direction in DIRECTIONS:
            before = self._demand.upstream(index, direction)
            if before is None:
                continue
            fed = self._lanes_into(before, direction)
            if fed or self._storage(index, direction):
                link = self._corridor.links[min(before, index)]
                # Both directions are drawn with the outbound length, so the speed is what keeps the travel time.
                road = self._approach(
                    index, direction, _junction(before), link.distance / link.travel_time(direction), fed
                )
                self.approaches[index, direction] = self.exits[before, direction] = road

    def _legs(self, index: int) -> None:
        movements, (x, _) = self._demand.movements(index), self._points[_junction(index)]
        sides = sorted({leg for m in movements for leg in (m.approach, m.exit)} - set(DIRECTIONS))
        bearings = _bearings(sides)
        for number, leg in enumerate([*DIRECTIONS, *sides]):
            name = f"{_junction(index)}.{leg if leg in DIRECTIONS else f'side{number - 1}'}"
            speed = self._end_speed(index, leg) if leg in DIRECTIONS else min(self._corridor.speed, CROSS_SPEED)
            east, north = math.cos(bearings[leg]), math.sin(bearings[leg])
            if (index, leg) not in self.approaches and (storage := self._storage(index, leg)):
                far = (ENTRY + max(storage)) * (-1 if leg in DIRECTIONS else 1)
                self._node(f"{name}.start", (x + far * east, far * north))
                self.approaches[index, leg] = self._approach(index, leg, f"{name}.start", speed, 0, name)
            if (index, leg) not in self.exits and (lanes := self._lanes_into(index, leg)):
                self._node(f"{name}.end", (x + EXIT * east, EXIT * north))
                self._edge(f"{name}.exit", _junction(index), f"{name}.end", lanes, speed, leg)
                self.exits[index, leg] = Road((f"{name}.exit",), lanes)

    def _approach(self, index: int, leg: str, start: str, speed: float, fed: int, name: str = "") -> Road:
        """The road from `start` to a signal. `fed` lanes lead into it."""
        name, end, storage = name or f"{_junction(index)}.{leg}", _junction(index), self._storage(index, leg) or [0.0]
        full = [lane for lane, length in enumerate(storage) if not length] or [len(storage) // 2]
        lanes, bay = max(len(full), fed), (max(storage) or PLAIN_BAY) + SETBACK
        (x0, y0), (x1, y1) = self._points[start], self._points[end]
        length = math.hypot(x1 - x0, y1 - y0)
        if lanes == len(full) == len(storage) or length < bay + ROOM:
            self._edge(name, start, end, len(storage), speed, leg)
            return Road((name,), len(storage))
        share = bay / length
        self._node(f"{name}.taper", (x1 + (x0 - x1) * share, y1 + (y0 - y1) * share), keepClear="false", radius="0")
        self._edge(name, start, f"{name}.taper", lanes, speed, leg)
        self._edge(f"{name}.bays", f"{name}.taper", end, len(storage), speed, leg)
        for lane in range(len(storage)):
            # A bay opens from the lane beside it. Lanes that are dropped are those at the kerb.
            beside = min(range(len(full)), key=lambda k: abs(full[k] - lane))
            self._connect(name, lanes - len(full) + beside, f"{name}.bays", lane)
        return Road((name, f"{name}.bays"), lanes)

    def _turns(self, index: int) -> None:
        for movement, lanes in self._lanes(index):
            start, road = self.approaches[index, movement.approach].edges[-1], self.exits[index, movement.exit]
            self.turns[index, movement.name] = [
                self._connect(start, lanes[source], road.edges[0], target)
                for source, target in _fan(len(lanes), road.first_lanes)
            ]

    def _lanes(self, index: int) -> Iterator[tuple[Movement, range]]:
        """The lanes that each movement leaves from, counted from the kerb."""
        taken: dict[str, int] = {}
        for group in self._demand.groups[index]:
            first = taken.get(group.host.approach, 0)
            lanes = range(first, first + group.lanes)
            taken[group.host.approach] = lanes.stop
            for movement in group.movements:
                side = KERB_ORDER[movement.turn] - KERB_ORDER[group.host.turn]
                yield movement, lanes if side == 0 else lanes[:1] if side < 0 else lanes[-1:]

    def _lanes_into(self, index: int, leg: str) -> int:
        return max((len(lanes) for movement, lanes in self._lanes(index) if movement.exit == leg), default=0)

    def _storage(self, index: int, leg: str) -> list[float]:
        """For each lane of an approach, the length of its bay. It is 0 for a lane that runs the whole way."""
        groups = [group for group in self._demand.groups[index] if group.host.approach == leg]
        return [group.host.storage or 0.0 for group in groups for _ in range(group.lanes)]

    def _end_speed(self, index: int, direction: str) -> float:
        if not self._corridor.links:
            return self._corridor.speed
        link = self._corridor.links[max(index - 1, 0)]
        return link.speed if direction == OUTBOUND else link.inbound_speed

    def _node(self, name: str, point: Point, /, **more: str) -> None:
        self._points[name] = point
        SubElement(self.nodes, "node", {"id": name, "x": f"{point[0]:.2f}", "y": f"{point[1]:.2f}", **more})

    def _edge(self, name: str, start: str, end: str, lanes: int, speed: float, leg: str) -> None:
        kind = {"priority": "2", "name": self._corridor.name} if leg in DIRECTIONS else {"priority": "1"}
        shape = {"id": name, "from": start, "to": end, "numLanes": str(lanes), "speed": f"{speed:.3f}"}
        SubElement(self.edges, "edge", shape | kind)

    def _connect(self, start: str, start_lane: int, end: str, end_lane: int) -> dict[str, str]:
        lanes = {"from": start, "to": end, "fromLane": str(start_lane), "toLane": str(end_lane)}
        SubElement(self.connections, "connection", lanes)
        return lanes


def _junction(index: int) -> str:
    return f"signal{index + 1}"


def _bearings(sides: list[str]) -> dict[str, float]:
    """The way in which each leg leaves its junction, in radians from outbound."""
    found: dict[str, float] = {OUTBOUND: 0.0, INBOUND: math.pi}
    for sign in (1, -1):
        legs = [leg for leg in sides if leg.startswith("left") == (sign > 0)]
        found |= {leg: sign * math.pi * (number + 1) / (len(legs) + 1) for number, leg in enumerate(legs)}
    return found


def _fan(sources: int, targets: int) -> list[tuple[int, int]]:
    """Pairs that use every lane on both sides and do not cross, so that drivers can turn into the lane they need."""
    wider = max(sources, targets)
    return [(lane * sources // wider, lane * targets // wider) for lane in range(wider)]
