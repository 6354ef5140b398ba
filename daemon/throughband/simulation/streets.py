"""The streets as SUMO's nodes, edges and lane connections. Ids are made from indexes: users' names only fill `name`."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Final
from xml.etree.ElementTree import Element, SubElement

from throughband.corridor.model import BACKWARDS, DIRECTIONS, Movement, Turn
from throughband.corridor.network import Area
from throughband.planning.delay.demand import Demand
from throughband.planning.lanes import KERB_ORDER, LaneGroup
from throughband.simulation.detectors import Detectors
from throughband.simulation.ground import Ground
from throughband.simulation.legs import crosses_traffic, has_own_lane

ENTRY: Final = 200.0
"""The length of a leg on which traffic enters, before its turn bays."""
EXIT: Final = 80.0
CROSS_SPEED: Final = 13.4
SETBACK: Final = 25.0
"""From the middle of a junction to where a bay's storage begins."""
ROOM: Final = 45.0
"""A link with less than this before its bays has them for its whole length."""
PLAIN_BAY: Final = 60.0
WAITING_ROOM: Final = 9.0
"""How far left turners pull into the junction: two cars. More would be caught there when the cross street starts."""
WEAVE: Final = 160.0
"""A link shorter than this leaves no room to change lanes."""

RACKS: Final = 600.0
"""How far beside the corridor the controllers' racks lie."""

Point = tuple[float, float]


@dataclass(frozen=True)
class Road:
    """One edge, or two where lanes are added or dropped on the way."""

    edges: tuple[str, ...]
    first_lanes: int
    short: bool = False


def signal_id(corridor: Area, controller: str) -> str:
    return f"controller{list(corridor.controller).index(controller) + 1}"


class Streets:
    def __init__(self, corridor: Area, demand: Demand) -> None:
        self._corridor, self._demand, self._ground = corridor, demand, Ground(corridor, demand)
        self.nodes, self.edges, self.connections = Element("nodes"), Element("edges"), Element("connections")
        self.approaches: dict[tuple[int, str], Road] = {}
        self.exits: dict[tuple[int, str], Road] = {}
        self.turns: dict[tuple[int, str], list[dict[str, str]]] = {}
        """The lane connections of each movement, by the index of its signal and its name."""
        self._points: dict[str, Point] = {}
        indexes = range(len(corridor.signals))
        for index, signal in enumerate(corridor.signals):
            light, point = signal_id(corridor, signal.controller), self._ground.points[index]
            self._node(_junction(index), (point.real, point.imag), type="traffic_light", tl=light, name=signal.name)
        for index in indexes:
            self._links(index)
        for index in indexes:
            self._legs(index)
            self._turns(index)
        self.detectors = {key: self._detectors(key) for key in corridor.controller}
        self.racks = {key: self._rack(number, self.detectors[key]) for number, key in enumerate(corridor.controller)}
        """The lane connections of each controller's rack."""

    def approach_lanes(self, index: int) -> Iterator[tuple[str, LaneGroup, bool]]:
        """The id of each lane at a signal's stop lines, its group, and whether it begins at a taper."""
        for movement, own in self._lanes(index):
            for group in (group for group in self._demand.groups[index] if movement is group.host):
                edges = self.approaches[index, movement.approach].edges
                yield from ((f"{edges[-1]}_{lane}", group, len(edges) > 1) for lane in own)

    def _detectors(self, key: str) -> Detectors:
        lanes = [
            (lane, group.host)
            for index, signal in enumerate(self._corridor.signals)
            if signal.controller == key
            for lane, group, _ in self.approach_lanes(index)
        ]
        return Detectors(key, f"{signal_id(self._corridor, key)}.rack", tuple(lanes))

    def _rack(self, number: int, detectors: Detectors) -> list[dict[str, str]]:
        name, x, light = detectors.rack, 2 * number * EXIT, signal_id(self._corridor, detectors.controller)
        x, y = x + self._ground.points[0].real, RACKS + max(point.imag for point in self._ground.points)
        self._node(f"{name}.start", (x, y))
        self._node(name, (x + EXIT / 2, y), type="traffic_light", tl=light)
        self._node(f"{name}.end", (x + EXIT, y))
        self._edge(name, f"{name}.start", name, detectors.size, CROSS_SPEED, "")
        self._edge(f"{name}.exit", name, f"{name}.end", detectors.size, CROSS_SPEED, "")
        return [self._connect(name, lane, f"{name}.exit", lane) for lane in range(detectors.size)]

    def _links(self, index: int) -> None:
        for leg in self._demand.legs[index]:
            if (feed := self._demand.feeds.get((index, leg))) is None:
                continue
            before = self._demand.index[feed.signal]
            fed = self._lanes_into(before, feed.exit)
            if fed or self._storage(index, leg):
                # A link is drawn straight, and as long both ways, so the speed is what keeps the travel time.
                speed = abs(self._ground.points[index] - self._ground.points[before]) / feed.time
                road = self._approach(index, leg, _junction(before), speed, fed)
                self.approaches[index, leg] = self.exits[before, feed.exit] = road

    def _legs(self, index: int) -> None:
        (x, y), bearings, ground = self._points[_junction(index)], self._ground.bearings(index), self._ground
        for number, leg in enumerate(bearings):
            name = f"{_junction(index)}.{leg if leg in DIRECTIONS else f'side{number - 1}'}"
            speed = ground.end_speed(index, leg) if leg in DIRECTIONS else min(ground.street(index).speed, CROSS_SPEED)
            if (index, leg) not in self.approaches and (storage := self._storage(index, leg)):
                far, back = ENTRY + max(storage), bearings[BACKWARDS.get(leg, leg)]
                self._node(f"{name}.start", (x + far * math.cos(back), y + far * math.sin(back)))
                self.approaches[index, leg] = self._approach(index, leg, f"{name}.start", speed, 0, name)
            if (index, leg) not in self.exits and (lanes := self._lanes_into(index, leg)):
                self._node(f"{name}.end", (x + EXIT * math.cos(bearings[leg]), y + EXIT * math.sin(bearings[leg])))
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
            return Road((name,), len(storage), length < WEAVE)
        share = bay / length
        self._node(f"{name}.taper", (x1 + (x0 - x1) * share, y1 + (y0 - y1) * share), keepClear="false", radius="2")
        self._edge(name, start, f"{name}.taper", lanes, speed, leg)
        self._edge(f"{name}.bays", f"{name}.taper", end, len(storage), speed, leg)
        for lane in range(len(storage)):
            # A bay opens from the lane beside it. Lanes that are dropped are those at the kerb.
            beside = min(range(len(full)), key=lambda k: abs(full[k] - lane))
            self._connect(name, lanes - len(full) + beside, f"{name}.bays", lane)
        return Road((name, f"{name}.bays"), lanes, length < WEAVE)

    def _turns(self, index: int) -> None:
        for movement, lanes in self._lanes(index):
            start, road = self.approaches[index, movement.approach].edges[-1], self.exits[index, movement.exit]
            waits = WAITING_ROOM if crosses_traffic(movement, self._demand.movements(index)) else 0
            more = {"contPos": f"{waits:g}"}
            if movement.free:  # The actuated controller would stop it at every change of phase.
                more |= {"uncontrolled": "true", "pass": "false" if movement.turn in ("left", "u") else "true"}
            self.turns[index, movement.name] = [
                self._connect(start, lanes[source], road.edges[0], target, **more)
                for source, target in _pairs(len(lanes), road, movement.turn)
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
        entering = [(movement, len(lanes)) for movement, lanes in self._lanes(index) if movement.exit == leg]
        apart = {
            movement: lanes for movement, lanes in entering if has_own_lane(movement, self._demand.movements(index))
        }
        shared = max((lanes for movement, lanes in entering if movement not in apart), default=0)
        return shared + max(apart.values(), default=0)

    def _storage(self, index: int, leg: str) -> list[float]:
        """For each lane of an approach, the length of its bay. It is 0 for a lane that runs the whole way.

        All lanes of a cross street do. No offset changes how its bays fill, so their blocking would only add noise.
        """
        groups = [group for group in self._demand.groups[index] if group.host.approach == leg]
        along = leg in DIRECTIONS or leg in self._demand.legs[index]
        return [(group.host.storage or 0.0) * along for group in groups for _ in range(group.lanes)]

    def _node(self, name: str, point: Point, /, **more: str) -> None:
        self._points[name] = point
        north = point[1] if self._corridor.drive_on == "right" else -point[1]  # The demand is its mirror image.
        SubElement(self.nodes, "node", {"id": name, "x": f"{point[0]:.2f}", "y": f"{north:z.2f}", **more})

    def _edge(self, name: str, start: str, end: str, lanes: int, speed: float, leg: str) -> None:
        kind = {"priority": "2", "name": self._corridor.name} if leg in DIRECTIONS else {"priority": "1"}
        shape = {"id": name, "from": start, "to": end, "numLanes": str(lanes), "speed": f"{speed:.3f}"}
        SubElement(self.edges, "edge", shape | kind)

    def _connect(self, start: str, start_lane: int, end: str, end_lane: int, **more: str) -> dict[str, str]:
        lanes = {"from": start, "to": end, "fromLane": str(start_lane), "toLane": str(end_lane)}
        SubElement(self.connections, "connection", lanes | more)
        return lanes


def _junction(index: int) -> str:
    return f"signal{index + 1}"


def _pairs(sources: int, road: Road, turn: Turn) -> list[tuple[int, int]]:
    """Which lane leads to which, without crossing."""
    targets = road.first_lanes
    if road.short or sources > targets:
        # There is no room to change lanes, so drivers must be able to turn into the one they need.
        wider = max(sources, targets)
        return [(lane * sources // wider, lane * targets // wider) for lane in range(wider)]
    first = 0 if turn == "right" else targets - sources
    return [(lane, first + lane) for lane in range(sources)]
