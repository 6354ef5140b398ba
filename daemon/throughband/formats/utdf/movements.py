"""The movements at a signal, named by how they lie to the corridor."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Final

from throughband.corridor.model import INBOUND, OUTBOUND, Movement, Side, Turn
from throughband.corridor.notes import Notes
from throughband.corridor.units import Units
from throughband.formats.utdf.graph import HEADINGS, Graph

_TURNS: Final[Mapping[str, Turn]] = {"U": "u", "L2": "left", "L": "left", "T": "through", "R": "right", "R2": "right"}
"""From the median to the kerb, where traffic keeps right."""
_FREE: Final = -1
_SHARES_LEFT: Final = (1, 3)
_SHARES_RIGHT: Final = (2, 3)


@dataclass(frozen=True)
class Junction:
    """A signal's node, with its neighbours along the corridor. One of them is None at an end."""

    node: str
    name: str
    before: str | None
    after: str | None
    bypassed: str | None = None
    """The direction that goes by another carriageway."""


def read_movements(
    graph: Graph, junction: Junction, timed: Collection[int], units: Units, side: Side, notes: Notes
) -> tuple[tuple[Movement, ...], dict[str, float]]:
    """The movements and their volumes. `timed` are the phases that the signal's controller runs."""
    node, lanes = junction.node, graph.utdf.lanes
    # Until they are labelled below, approach and exit hold the neighbours' ids.
    found = [m for other in graph.legs.get(node, ()) for m in _approach(graph, node, other, units, side)]
    for index, movement in enumerate(found):
        if absent := [number for number in movement.green_phases if number not in timed]:
            notes.add(
                "{}, which has no times and is left out.", f"{junction.name}: {movement.name} is on phase {absent[0]}"
            )
            phases, permitted = (
                tuple(n for n in group if n in timed) for group in (movement.phases, movement.permitted)
            )
            found[index] = replace(movement, phases=phases, permitted=permitted)
    volumes = {m.name: volume for m in found if (volume := lanes.number(node, "Volume", m.name)) is not None}
    approaches, exits = _labels(graph, junction, found, volumes)
    movements = tuple(replace(m, approach=approaches[m.approach], exit=exits[m.exit]) for m in found)
    if junction.bypassed:
        movements = tuple(m for m in movements if not m.approach == m.exit == junction.bypassed)
        volumes = {m.name: volumes[m.name] for m in movements if m.name in volumes}
        movements += (Movement("bypass", junction.bypassed, junction.bypassed, "through", free=True, lanes=2),)
        notes.add("the street divides, and {}.", f"{junction.bypassed} traffic does not pass the signal at node {node}")
    if turning := [f"{m.approach} on {m.name}" for m in movements if m.approach == m.exit and _turns_along(m)]:
        why = "turns here" if junction.before and junction.after else "has no through movement at this end"
        notes.add("{}.", f"{junction.name}: the corridor {why}, so the band runs {' and '.join(turning)}")
    return movements, volumes if any(volumes.values()) else {}


def _turns_along(movement: Movement) -> bool:
    return movement.approach in (OUTBOUND, INBOUND) and movement.turn != "through"


def _approach(graph: Graph, node: str, other: str, units: Units, side: Side) -> list[Movement]:
    """The movements that arrive from one neighbour."""
    lanes, heading = graph.utdf.lanes, graph.legs[node][other]
    left_to_right, across = (list(_TURNS), "LU") if side == "right" else ([*list(_TURNS)[1:], "U"], "RU")
    columns = [heading + turn for turn in left_to_right if heading + turn in lanes.columns]
    laned = [column for column in columns if lanes.whole(node, "Lanes", column)]
    found = []
    for column in columns if laned else ():
        host = min(laned, key=lambda name: (abs(columns.index(name) - columns.index(column)), name[2] != "T"))
        phases, permitted = _phases(graph, node, column)
        ahead = lanes.node(node, "Dest Node", column)
        if column not in laned:
            shares = {-1: _SHARES_LEFT, 1: _SHARES_RIGHT}.get(columns.index(column) - columns.index(host), ())
            if not lanes.number(node, "Volume", column) and not (
                ahead and (phases or permitted or lanes.whole(node, "Shared", host) in shares)
            ):
                continue
            if not phases and not permitted:
                phases, permitted = _phases(graph, node, host)
                if column[2] in across and host[2] not in across:
                    phases, permitted = (), phases + permitted
        if ahead not in graph.legs[node]:
            raise lanes.error(node, "Dest Node", column, "it does not name a neighbour in [Links]. Correct it.")
        storage = lanes.number(node, "Storage", column)
        found.append(
            Movement(
                name=column,
                approach=other,
                exit=ahead,
                turn=_TURNS[column[2:]],
                phases=tuple(number for number in phases if number != _FREE),
                permitted=tuple(number for number in permitted if number != _FREE),
                free=_FREE in phases + permitted,
                lanes=lanes.whole(node, "Lanes", column),
                saturation_flow=lanes.number(node, "SatFlow", column) or None,
                permitted_flow=lanes.number(node, "SatFlowPerm", column) or None,
                storage=units.read_length(storage) if storage else None,
            )
        )
    return found


def _phases(graph: Graph, node: str, column: str) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Protected, and permitted."""
    lanes = graph.utdf.lanes
    records = sorted(record for record in lanes.rows.get(node, ()) if re.fullmatch(r"(perm)?phase\d", record))
    protected, permitted = (
        tuple(dict.fromkeys(n for r in records if r.startswith(kind) and (n := lanes.whole(node, r, column))))
        for kind in ("phase", "perm")
    )
    return protected, permitted


def _labels(
    graph: Graph, junction: Junction, movements: list[Movement], volumes: Mapping[str, float]
) -> tuple[dict[str, str], dict[str, str]]:
    """What to call each neighbour, as an approach and as an exit."""
    inner = junction.before or junction.after or ""
    straight = graph.onward(junction.node).get(inner)

    def main(candidates: list[Movement], leg: str) -> str | None:
        """Beyond an end of the corridor the street goes straight on, or else where most of its traffic does."""
        ranked = {
            getattr(m, leg): (getattr(m, leg) == straight, volumes.get(m.name, 0), m.lanes)
            for m in candidates
            if m.approach != m.exit and (m.free or m.green_phases or getattr(m, leg) == straight)
        }
        return max(ranked, key=ranked.__getitem__, default=straight)

    source = main([m for m in movements if m.exit == inner], "approach")
    sink = main([m for m in movements if m.approach == inner], "exit")
    behind, ahead = junction.before or straight, junction.after or straight
    sides = _sides(graph, junction.node, behind, ahead)
    approaches = {behind: OUTBOUND, ahead: INBOUND}
    exits = {behind: INBOUND, ahead: OUTBOUND}
    if not (junction.before and junction.after):
        entering, leaving = (INBOUND, OUTBOUND) if junction.before else (OUTBOUND, INBOUND)
        spare = f"right{len(sides) + 1}" if sides else "right"
        approaches |= {straight: spare} | {source: entering}
        exits |= {straight: spare} | {sink: leaving}
    return (
        sides | {leg: name for leg, name in approaches.items() if leg},
        sides | {leg: name for leg, name in exits.items() if leg},
    )


def _sides(graph: Graph, node: str, behind: str | None, ahead: str | None) -> dict[str, str]:
    """Name the side legs. On each side, one with a leg opposite comes first, so that left faces right."""
    # A leg lies opposite to the heading of the traffic that arrives by it.
    bearing = {other: HEADINGS[column] + 180 for other, column in graph.legs.get(node, {}).items()}
    front = bearing.get(ahead or "", bearing.get(behind or "", 0) + 180)
    back = (bearing.get(behind or "", front + 180) - front) % 360
    angles = {other: (value - front) % 360 for other, value in bearing.items() if other not in (behind, ahead)}
    onward = graph.onward(node)
    names: dict[str, str] = {}
    for side in ("left", "right"):
        legs = [other for other, angle in angles.items() if (angle < back) == (side == "right")]
        legs.sort(
            key=lambda other: (onward.get(other) not in angles, abs(angles[other] % 180 - 90), angles[other] % 180)
        )
        names |= {other: side + (str(count) if count > 1 else "") for count, other in enumerate(legs, 1)}
    return names
