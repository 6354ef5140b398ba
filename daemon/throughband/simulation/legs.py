"""Where a junction's legs lie and who must give way. The corridor says only which side each leg is on."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations, islice, permutations, product
from typing import Final

from throughband.corridor.controller import Controller
from throughband.corridor.model import BACKWARDS, DIRECTIONS, INBOUND, OUTBOUND, Movement, facing

MAX_LAYOUTS: Final = 24
"""For each side, which covers four legs there."""


def leg_bearings(movements: Sequence[Movement], controller: Controller) -> dict[str, float]:
    """The way in which each leg leaves its junction, in radians anticlockwise from outbound.

    Several legs on one side take the order in which the fewest movements that have green together cross.
    """
    sides = sorted({leg for m in movements for leg in (m.approach, m.exit)} - set(DIRECTIONS))
    left = [leg for leg in sides if leg.startswith("left")]
    right = [leg for leg in sides if leg not in left]
    together = [pair for pair in combinations(movements, 2) if _together(*pair, controller)]
    layouts = (
        {OUTBOUND: 0.0, INBOUND: math.pi} | _spaced(lefts, 0.0) | _spaced(rights, math.pi)
        for lefts, rights in product(*(islice(permutations(legs), MAX_LAYOUTS) for legs in (left, right)))
    )
    return min(layouts, key=lambda bearings: sum(_cross(*pair, bearings) for pair in together))


def crosses_traffic(movement: Movement, movements: Sequence[Movement]) -> bool:
    """Whether it has a permitted green in which to wait for gaps. A left turn with no one opposite has not."""
    opposite = facing(movements, movement.approach)
    return bool(movement.permitted and movement.turn in ("left", "u")) and any(
        opposite is None or (m.approach == opposite and (m.turn == "through" or (m.phases and m.exit == movement.exit)))
        for m in movements
    )


def has_own_lane(movement: Movement, movements: Sequence[Movement]) -> bool:
    """Whether a right turn leads into a lane of its own. A file counts these as unopposed, and a merge would jam them.

    They are the free turns, and those that share their green and their exit with a left turn that waits for nobody.
    """
    lefts = (m for m in movements if m.turn == "left" and m.exit == movement.exit and m.permitted and not m.phases)
    return movement.turn == "right" and (movement.free or any(not crosses_traffic(m, movements) for m in lefts))


def _spaced(legs: Sequence[str], start: float) -> dict[str, float]:
    return {leg: start + math.pi * number / (len(legs) + 1) for number, leg in enumerate(legs, 1)}


def _together(one: Movement, other: Movement, controller: Controller) -> bool:
    pairs = product(*([controller.phase[number] for number in m.green_phases] for m in (one, other)))
    return any(a == b or (a.barrier == b.barrier and a.ring != b.ring) for a, b in pairs)


def _cross(one: Movement, other: Movement, bearings: Mapping[str, float]) -> bool:
    # Traffic keeps right, so it enters a little anticlockwise of its leg and leaves a little clockwise.
    (start, end), ends = (
        (bearings[BACKWARDS.get(m.approach, m.approach)] + 0.01, bearings[m.exit] - 0.01) for m in (one, other)
    )
    inside = [(point - start) % math.tau < (end - start) % math.tau for point in ends]
    return one.approach != other.approach and one.exit != other.exit and inside[0] != inside[1]
