"""The common shift of a timing's offsets that makes the changes to it and from it short. The bands stay as they are."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from throughband.corridor.model import Corridor
from throughband.corridor.schedule import Schedule
from throughband.corridor.timetable import weekly_changes
from throughband.planning.envelope import signed_gap
from throughband.planning.measure import measure_timing
from throughband.planning.splits import Floats
from throughband.planning.timing import Setting, Timing

Settings = Mapping[str, Setting]


def placed(corridor: Corridor, timing: Timing, replaced: Settings | None, others: Mapping[str, Timing]) -> Timing:
    """The timing as it is to be stored, beside the `others` of its corridor and in place of the one `replaced`."""
    plan = corridor.plan(timing.plan)
    if plan.method == "filed" or plan.pins:
        return timing
    beside = {name: other.settings for name, other in others.items()}
    shift = best_shift(corridor.schedule, timing.plan, timing.settings, timing.cycle, replaced, beside)
    return shifted(corridor, timing, shift)


def best_shift(
    schedule: Schedule,
    plan: str,
    own: Settings,
    cycle: float,
    replaced: Settings | None,
    others: Mapping[str, Settings],
) -> int:
    """For controllers that keep one cycle together. `others` are by plan."""
    shift = _nearest_shift(own, cycle, replaced) if replaced else None
    return _shift_for_schedule(schedule, plan, own, cycle, others) if shift is None else shift


def shifted(corridor: Corridor, timing: Timing, shift: int) -> Timing:
    """The same timing, later by `shift` seconds at every signal."""
    if not shift:
        return timing
    settings = {key: replace(s, offset=(s.offset + shift) % s.cycle) for key, s in timing.settings.items()}
    moved = measure_timing(corridor, corridor.plan(timing.plan), timing.method, timing.cycle, settings)
    return replace(timing, signals=moved.signals, band_start=moved.band_start)


def _nearest_shift(own: Settings, cycle: float, replaced: Settings) -> int | None:
    """The shift that moves the offsets least in all. None where the cycle changes, so that no offset can stay."""
    alike = {key: old for key, old in replaced.items() if key in own and old.cycle == own[key].cycle}
    moves = _corrections(own, cycle, alike, 0, arriving=True)
    return int(np.lexsort((moves.max(axis=1), moves.sum(axis=1)))[0]) if moves.size else None


def _shift_for_schedule(
    schedule: Schedule, plan: str, own: Settings, cycle: float, others: Mapping[str, Settings]
) -> int:
    """The shift with the least correction for the controller that has most to make, then the least in total."""
    found = []
    for before, after, since_midnight in weekly_changes(schedule):
        if after == plan and before in others:
            found.append(_corrections(own, cycle, others[before], since_midnight, arriving=True))
        elif before == plan and after in others:
            found.append(_corrections(own, cycle, others[after], since_midnight, arriving=False))
    if not any(each.size for each in found):
        return 0
    moves = np.hstack(found)
    return int(np.lexsort((moves.sum(axis=1), moves.max(axis=1)))[0])


def _corrections(own: Settings, cycle: float, other: Settings, since_midnight: float, *, arriving: bool) -> Floats:
    """For each shift and controller: how far its local zero must move, in a change to the timing or away from it.

    A controller takes up a new pattern at its next local zero, and must then move that zero to the new offset.
    """
    keys = [key for key in own if key in other and not other[key].free]
    shifts = np.arange(cycle)[:, None]
    ours = np.array([own[key].offset for key in keys]) + shifts, np.array([own[key].cycle for key in keys])
    theirs = np.array([other[key].offset for key in keys]), np.array([other[key].cycle for key in keys])
    (old_offsets, old_cycles), (new_offsets, new_cycles) = (theirs, ours) if arriving else (ours, theirs)
    zeros = since_midnight + (old_offsets - since_midnight) % old_cycles
    moves: Floats = np.abs(signed_gap(new_offsets - zeros, new_cycles)).round(3)
    return moves
