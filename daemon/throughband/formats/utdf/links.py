"""Distances and speeds between signals, added up across the bends and unsignalised nodes between them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Final

from throughband.corridor.limits import MAX_SPEED, MIN_SPEED
from throughband.corridor.model import Link
from throughband.corridor.notes import Notes
from throughband.corridor.units import DIGITS, Units
from throughband.formats.utdf.graph import ROUNDABOUT, Graph
from throughband.formats.utdf.streets import carriageway

FASTEST: Final = 45.0
"""Metres a second, which is 100 mph."""
NO_SIGNAL: Final = "node[|s] {} [has|have] a timing plan, but no signal in [Nodes], and [is|are] skipped."
_SLACK: Final = 0.03
"""How far a filed travel time may be from distance over speed, beyond its rounding, as a share of it."""


class LinkReader:
    def __init__(self, graph: Graph, units: Units, speed: float | None, notes: Notes) -> None:
        self._graph, self._units, self._speed, self._notes = graph, units, speed, notes
        self.used_given_speed = False

    def link(self, nodes: Sequence[str]) -> Link:
        """`nodes` runs from one signal to the next."""
        for before, node, after in zip(nodes, nodes[1:], nodes[2:], strict=False):
            self._note_obstacle(node, (before, after))
        link = Link(*self.one_way(nodes), *self.one_way(nodes[::-1]))
        short, long = sorted((link.distance, link.inbound_distance))
        if long > 2 * short + 50:
            place = f"node {nodes[0]} to node {nodes[-1]} ({long / short:.0f} times)"
            self._notes.add("a link is far longer one way than the other: {}. Check its distances.", place)
        return link

    def one_way(self, nodes: Sequence[str]) -> tuple[float, float]:
        way = carriageway(self._graph, nodes)
        if way != nodes:
            place = f"traffic from node {way[0]} to node {way[-1]} goes by {', '.join(way[1:-1])}"
            self._notes.add("the street divides: {}.", place)
        parts = [self._part(*link) for link in pairwise(way)]
        distance = sum(length for length, _ in parts)
        return round(distance, DIGITS), round(distance / sum(length / speed for length, speed in parts), DIGITS)

    def _part(self, start: str, end: str) -> tuple[float, float]:
        graph, links, units = self._graph, self._graph.utdf.links, self._units
        if start not in graph.legs.get(end, ()) or (graph.is_open(end, start) and not graph.is_open(start, end)):
            # Nothing drives this way, and its figures are often left blank or at a default.
            start, end = end, start
        column = graph.legs[end][start]
        distance, time = links.need(end, "Distance", column), links.number(end, "Time", column)
        if distance < 0.01:
            raise links.error(end, "Distance", column, f"it is {distance:g}. Give the length of the link.")
        length = units.read_length(distance)
        if time and time > 0 and links.text(end, "Time", column).startswith("*"):
            if MIN_SPEED <= length / time <= FASTEST:
                return length, length / time
            place, time = f"node {start} to node {end} ({time:g} s)", None
            self._notes.add("a starred time that nobody could drive is not used: {}. Distance and speed are.", place)
        speed = links.number(end, "Speed", column)
        if not speed and self._speed:
            speed, time, self.used_given_speed = self._speed, None, True
        if not speed or speed < 0.01:
            raise links.error(end, "Speed", column, "the link has no speed. Fill it in, or give --speed.")
        if units.read_speed(speed) > MAX_SPEED:
            raise links.error(end, "Speed", column, f"it is {speed:g} {units.speed_label}. Correct it.")
        if time and abs(distance / speed - time) <= 0.1 + _SLACK * time:
            self._notes.add("its link times are distances divided by speeds with no change of units, and are not used.")
        elif time and not _agrees(units, distance, speed, time):
            other = next(kind for kind in Units if kind is not units)
            if _agrees(other, distance, speed, time):
                message = f"{time:g} s fits the distance and speed in {other} units, not {units}. Correct the units."
                raise links.error(end, "Time", column, message)
            self._notes.add(
                "distance and speed give other times than are filed, and are used: {}. "
                "Put a star before a time that should win.",
                f"node {start} to node {end} ({length / units.read_speed(speed):.1f} s, filed with {time:g} s)",
            )
        return length, units.read_speed(speed)

    def _note_obstacle(self, node: str, neighbours: tuple[str, str]) -> None:
        graph = self._graph
        columns = [column for other, column in graph.legs.get(node, {}).items() if other in neighbours]
        texts = []
        if graph.onward(node).get(neighbours[0]) != neighbours[1]:
            texts.append("the corridor turns at node {}, which has no signal. Check that this is the route.")
        if graph.lacks_lanes(node):
            texts.append("node {} was never given lanes. It is taken to carry what the signals send through it.")
        if graph.is_placeholder(node):
            texts.append("node {} has a placeholder controller with no phases. It is skipped.")
        elif node in graph.nodes_run_by:
            texts.append(NO_SIGNAL)
        elif graph.kind(node) == ROUNDABOUT:
            texts.append("node {} is a roundabout. Its delay is not in the travel times.")
        elif any(graph.utdf.links.guess(node, "SignControl", column) for column in columns):
            texts.append("node {} has a stop or yield sign on the corridor. A band will not hold through it.")
        for text in texts:
            self._notes.add(text, node)


def _agrees(units: Units, distance: float, speed: float, time: float) -> bool:
    return abs(units.read_length(distance) / units.read_speed(speed) - time) <= 0.1 + _SLACK * time
