"""An import keeps a filed split that is too short for its pedestrian crossing, and records a waiver for it."""

from collections.abc import Mapping

from throughband.corridor.controller import Controller
from throughband.corridor.limits import EPSILON


def short_crossings(controller: Controller, splits: Mapping[int, float]) -> tuple[int, ...]:
    """The phases that need a waiver. A crossing that fits within the minimum green never does."""
    return tuple(
        phase.number
        for phase in controller.phases
        if phase.number in splits
        and phase.walk + phase.ped_clear > phase.min_green
        and splits[phase.number] < phase.crossing_minimum - EPSILON
    )
