"""The widest bands along a stretch that closes a loop, within what the streets before it allow.

The controllers that earlier streets have tied together form a frame, which can shift only as a whole. Once the time
from the outbound band's start to the inbound one's is fixed, each frame is on its own. Bands start on half seconds.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from typing import TypeAlias

import numpy as np

from throughband.corridor.model import INBOUND, OUTBOUND
from throughband.planning.network.reach import SLIGHT, Mask, Reach
from throughband.planning.splits import Floats

Score: TypeAlias = Callable[[Floats, Floats], Floats]
"""From the outbound and inbound widths to their worth."""
Frame: TypeAlias = Mapping[str, Mask]
Placed: TypeAlias = list[tuple[int, dict[str, tuple[int, int]]]]
"""For each frame: its shift, and each controller's order and offset before that shift."""


def best_within(reach: Reach, frames: Sequence[Frame], score: Score) -> tuple[float, Placed]:
    tries = (_on_grid(reach, frames, score, *fractions) for fractions in product((0.0, 0.5), repeat=2))
    return max(tries, key=lambda found: round(found[0], 6))


def _on_grid(reach: Reach, frames: Sequence[Frame], score: Score, there: float, back: float) -> tuple[float, Placed]:
    cycle, seconds = reach.cycle, np.arange(reach.cycle)
    later = (seconds[:, None] + seconds) % cycle
    worth = {
        # By order, by the outbound band's start after the controller's offset, and by the inbound one's after that.
        key: score(
            reach.widths(key, OUTBOUND, seconds + there)[..., None],
            reach.widths(key, INBOUND, seconds + back)[:, later],
        )
        for frame in frames
        for key in frame
    }
    tables = [np.minimum.reduce([_best(worth[key], mask) for key, mask in frame.items()]) for frame in frames]
    least = np.minimum.reduce([table.max(axis=0) for table in tables])
    # Of the gaps that tie, the one that leaves the other controllers most room.
    gap = int(np.lexsort((sum(table.max(axis=0) for table in tables), least.round(6)))[-1])
    placed: Placed = []
    for frame, table in zip(frames, tables, strict=True):
        start, chosen = int(table[:, gap].argmax()), {}
        for key, mask in frame.items():
            values = np.where(mask, worth[key][:, (start - seconds) % cycle, gap], -np.inf)
            order = int((values.max(axis=1) >= least[gap] - SLIGHT).argmax())
            chosen[key] = order, int(values[order].argmax())
        placed.append((-start, chosen))
    return float(least[gap]), placed


def _best(worth: Floats, mask: Mask) -> Floats:
    """By the outbound band's start in the frame, and the gap: the most that an allowed order and offset give."""
    if mask.all():
        return np.broadcast_to(worth.max(axis=(0, 1)), worth.shape[1:])
    cycle, best = mask.shape[1], np.full(worth.shape[1:], -np.inf)
    twice = np.concatenate([worth, worth], axis=1)
    for order, offset in np.argwhere(mask).tolist():
        np.maximum(best, twice[order, cycle - offset : 2 * cycle - offset], out=best)
    return best
