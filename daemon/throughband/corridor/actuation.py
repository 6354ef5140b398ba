"""What holds a phase at an actuated controller: coordination, recalls and detectors."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Final

from throughband.corridor.controller import Barriers, Control, Controller, PhaseRecall
from throughband.corridor.model import Movement
from throughband.corridor.network import AnyArea
from throughband.corridor.plan import Programme, Recall

_STRENGTH: Final[tuple[PhaseRecall, ...]] = ("none", "min", "ped", "max")
_OF_PATTERN: Final[Mapping[Recall, PhaseRecall]] = {
    "none": "none",
    "min": "min",
    "other": "min",
    "ped": "ped",
    "max": "max",
    "max_ped": "max",
    "fixed": "max",
}


def recall_of(controller: Controller, programme: Programme, number: int) -> PhaseRecall:
    """The stronger of the phase's own recall and the one that the plan writes with its split."""
    both = controller.phase[number].recall, _OF_PATTERN[programme.recalls.get(number, "none")]
    return max(both, key=_STRENGTH.index)


def called_phase(movement: Movement, running: Collection[int]) -> int | None:
    """The phase that a detector in this movement's lanes calls. A kerbside turn goes with the through beside it."""
    order = movement.permitted + movement.phases if movement.turn == "right" else movement.green_phases
    return None if movement.free else next((number for number in order if number in running), None)


def barrier_of(barriers: Barriers, phases: Collection[int]) -> int:
    """The index of the first barrier that has any of these phases."""
    return next(at for at, rings in enumerate(barriers) if any(number in phases for ring in rings for number in ring))


def holding_phases(controller: Controller, programme: Programme, coordinated: Collection[int]) -> set[int]:
    """The phases that stay green to the end of their splits: one for each ring beside the coordinated phases."""
    barriers = controller.barriers(programme.sequence)
    rings = barriers[barrier_of(barriers, coordinated)]
    return {max(ring, key=lambda n: (n in coordinated, programme.splits[n])) for ring in rings}


def with_control(corridor: AnyArea, control: Control) -> AnyArea:
    return replace(corridor, controllers=tuple(replace(each, control=control) for each in corridor.controllers))
