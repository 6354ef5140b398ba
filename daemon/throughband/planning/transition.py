"""The common shift of all offsets that makes the change from the running timing shortest."""

from dataclasses import replace

import numpy as np

from throughband.corridor.model import Corridor
from throughband.planning.envelope import signed_gap
from throughband.planning.measure import measure_timing
from throughband.planning.timing import Timing


def best_shift(corridor: Corridor, timing: Timing, running: Timing | None, since_midnight: float) -> int:
    """The shift with the least correction for the controller that has most to make, then the least in total.

    A controller takes up a new pattern at its next local zero, and must then move that zero to the new offset.
    """
    if running is None or any(programme.pinned for programme in corridor.plan(timing.plan).programmes.values()):
        return 0
    before = running.settings
    pairs = [(before[key], setting) for key, setting in timing.settings.items() if key in before]
    if not pairs:
        return 0
    zeros = np.array([since_midnight + (old.offset - since_midnight) % old.cycle for old, _ in pairs])
    offsets, cycles = np.array([(new.offset, new.cycle) for _, new in pairs], dtype=float).T
    moves = np.abs(signed_gap(offsets + np.arange(timing.cycle)[:, None] - zeros, cycles)).round(3)
    return int(np.lexsort((moves.sum(axis=1), moves.max(axis=1)))[0])


def shifted(corridor: Corridor, timing: Timing, shift: int) -> Timing:
    """The same timing, later by `shift` seconds at every signal."""
    if not shift:
        return timing
    settings = {key: replace(s, offset=(s.offset + shift) % s.cycle) for key, s in timing.settings.items()}
    moved = measure_timing(corridor, corridor.plan(timing.plan), timing.method, timing.cycle, settings)
    return replace(timing, signals=moved.signals, band_start=moved.band_start)
