"""The street network of a UTDF file: which nodes are signals, their legs, and which legs continue each other."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import combinations
from typing import Final

from throughband.corridor.notes import Notes
from throughband.errors import InputError
from throughband.formats.utdf.sections import Utdf

HEADINGS: Final = {"NB": 0, "NE": 45, "EB": 90, "SE": 135, "SB": 180, "SW": 225, "WB": 270, "NW": 315}
"""Degrees clockwise from north, for the traffic that arrives in each column."""
SIGNAL: Final = 0
ROUNDABOUT: Final = 4
PLACEHOLDER_CYCLE: Final = 10.0

_STREET_KINDS: Final = re.compile(
    r" (avenue|ave|av|street|st|road|rd|drive|dr|boulevard|blvd|parkway|pkwy|lane|ln|highway|hwy|trail|trl)$"
)


def street_key(name: str) -> str:
    """What `67th Ave`, `67th Ave.` and `67th` have in common."""
    return _STREET_KINDS.sub("", " ".join(re.findall(r"\w+", name.casefold()))).replace(" ", "")


def node_order(node: str) -> tuple[int, str]:
    return len(node), node


class Graph:
    def __init__(self, utdf: Utdf) -> None:
        self.utdf = utdf
        self._onward: dict[str, dict[str, str]] = {}
        self.legs: dict[str, dict[str, str]] = {}
        """For each node, the column in which traffic from each neighbour arrives."""
        for node in utdf.links.rows:
            arrivals = ((utdf.links.node(node, "Up ID", column), column) for column in HEADINGS)
            self.legs[node] = {other: column for other, column in arrivals if other and other != node}

    @cached_property
    def nodes_run_by(self) -> dict[str, list[str]]:
        """For each controller, the nodes that it runs."""
        plans = self.utdf.timeplans
        return {
            owner: list(
                dict.fromkeys(
                    [owner, *(n for r in rows if re.fullmatch(r"node \d+", r) and (n := plans.node(owner, r)))]
                )
            )
            for owner, rows in plans.rows.items()
        }

    @cached_property
    def _claims(self) -> dict[str, list[str]]:
        claims = defaultdict(list)
        for owner, nodes in self.nodes_run_by.items():
            for node in nodes:
                claims[node].append(owner)
        return dict(claims)

    def check_joined(self, nodes: Iterable[str]) -> None:
        """Without its Up ID a node has no legs, which would look like a street that ends."""
        for node in nodes:
            if "up id" not in self.utdf.links.rows.get(node, {"up id": None}):
                raise InputError(f"[Links] has no Up ID for node {node}. Fill it in, or export the whole file again.")

    def is_signal(self, node: str) -> bool:
        """Whether the node holds up a band. A placeholder has no timing to do that with."""
        kind = self.kind(node)
        return (node in self._claims if kind is None else kind == SIGNAL) and not self.is_placeholder(node)

    def is_placeholder(self, node: str) -> bool:
        return node in self._claims and all(map(self._is_empty, self._claims[node]))

    def kind(self, node: str) -> float | None:
        return self.utdf.nodes.guess(node, "", "TYPE")

    def owner(self, node: str, notes: Notes) -> str:
        """The node whose controller runs this one."""
        owners = [owner for owner in self._claims.get(node, ()) if not self._is_empty(owner)]
        if not owners:
            raise InputError(
                f"node {node} is a signal, but [Timeplans] has no programme for it. "
                "Time it in Synchro, or end the corridor before it."
            )
        if len(owners) > 1 and node in owners:
            other = next(owner for owner in owners if owner != node)
            notes.add(
                "{} has a timing plan of its own, which is used.",
                f"node {node}, which the controller of node {other} also claims,",
            )
            return node
        if len(owners) > 1:
            raise InputError(
                f"node {node} is run by the controllers of both node {owners[0]} and node {owners[1]}. "
                "Remove it from one of them in [Timeplans]."
            )
        return owners[0]

    def name(self, one: str, other: str) -> str:
        """The name of the link between two neighbours."""
        names = (self.utdf.links.text(a, "Name", self.legs[a][b]) for a, b in self._ways(one, other))
        return " ".join(next(filter(None, names), "").split())

    def is_open(self, start: str, end: str) -> bool:
        """Whether traffic may go from a node to its neighbour. A one-way street lists the other way with no lanes."""
        column = self.legs.get(end, {}).get(start)
        if column is None or self.utdf.links.guess(end, "Lanes", column) != 0:
            return column is not None
        return self.lacks_lanes(end) and (not self.is_signal(start) or self._sends(start, end))

    def lacks_lanes(self, node: str) -> bool:
        """An unsignalised node that was never given lanes. That no way leads into it then means nothing."""
        lanes = (self.utdf.links.guess(node, "Lanes", column) for column in self.legs.get(node, {}).values())
        return all(count == 0 for count in lanes) and len(self.legs.get(node, ())) > 1 and not self.is_signal(node)

    def _sends(self, start: str, end: str) -> bool:
        lanes = self.utdf.lanes
        leaving = (column for column in lanes.columns if lanes.node(start, "Dest Node", column) == end)
        return any(lanes.guess(start, "Lanes", c) or lanes.guess(start, "Volume", c) for c in leaving if c != "INTID")

    def length(self, one: str, other: str) -> float:
        """In the file's unit, for comparing routes."""
        lengths = (self.utdf.links.guess(a, "Distance", self.legs[a][b]) for a, b in self._ways(one, other))
        return abs(next(filter(None, lengths), 1.0))

    def onward(self, node: str) -> dict[str, str]:
        """For each neighbour, the one that is straight on through the node."""
        if node not in self._onward:
            pairs: dict[str, str] = {}
            for one, other in self._candidates(node):
                if one not in pairs and other not in pairs:
                    pairs |= {one: other, other: one}
            self._onward[node] = pairs
        return self._onward[node]

    def _candidates(self, node: str) -> list[tuple[str, ...]]:
        """Pairs of legs, the most certain first: by through movement, then by name."""
        legs, lanes = self.legs.get(node, {}), self.utdf.lanes
        pairs: list[tuple[str, ...]] = list(combinations(legs, 2))
        if len(legs) <= 2:
            return pairs
        ahead = {other: lanes.node(node, "Dest Node", column + "T") for other, column in legs.items()}
        keys = {other: street_key(self.name(node, other)) for other in legs}

        def certainty(pair: tuple[str, ...]) -> tuple[int, bool, bool]:
            one, other = pair
            opposite = abs(HEADINGS[legs[one]] - HEADINGS[legs[other]]) == 180 and not (ahead[one] or ahead[other])
            return (ahead[one] == other) + (ahead[other] == one), bool(keys[one]) and keys[one] == keys[other], opposite

        return sorted((pair for pair in pairs if any(certainty(pair))), key=certainty, reverse=True)

    def _ways(self, one: str, other: str) -> list[tuple[str, str]]:
        return [(a, b) for a, b in ((other, one), (one, other)) if b in self.legs.get(a, ())]

    def _is_empty(self, owner: str) -> bool:
        # The cycle must be a token one too. Otherwise a file that was cut short would pass for a placeholder.
        cycle, phases = self.utdf.timeplans.guess(owner, "Cycle Length"), self.utdf.phases
        if cycle is None or cycle > PLACEHOLDER_CYCLE:
            return False
        return not any(phases.guess(owner, "MaxGreen", column) for column in phases.columns if column[0] == "D")
