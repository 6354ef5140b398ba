"""Hill climbing in the full model, where a platoon is shaped by every signal that it has passed."""

from typing import Final

import numpy as np

from throughband.planning.delay.trial import Allowed, Trial
from throughband.planning.envelope import Indexes

HORIZON: Final = 2
"""Moves are ranked by their effect this many signals further on. The best is then checked on the whole corridor."""
JUMPS: Final = 10
NUDGES: Final = (0, 1, -1, 2, -2, 4, -4)
WORTHWHILE: Final = 2e-5
"""The share of the cost that a move must save."""
MAX_SWEEPS: Final = 12


def climb(trial: Trial, allowed: Allowed | None = None) -> Trial:
    """Move one controller, or all from it onwards, for as long as that saves anything."""
    count = len(trial.orders)
    pending = np.ones(count, dtype=bool)
    for sweep in range(MAX_SWEEPS):
        for number in range(count):
            if not pending[number]:
                continue
            pending[number] = False
            orders, offsets = _moves(trial, number, sweep, allowed)
            if better := _improved(trial, orders, offsets):
                trial = better
                pending[max(number - HORIZON, 0) : number + HORIZON + 1] = True
    return trial


def _improved(trial: Trial, orders: Indexes, offsets: Indexes) -> Trial | None:
    if not len(orders):
        return None
    saved, least = trial.savings(orders, offsets, HORIZON), WORTHWHILE * trial.cost
    for row in np.argsort(-saved.round(9), kind="stable")[:2].tolist():
        if (
            saved[row] > least
            and (tried := Trial.of(trial.network, orders[row], offsets[row])).cost < trial.cost - least
        ):
            return tried
    return None


def _moves(trial: Trial, number: int, sweep: int, allowed: Allowed | None) -> tuple[Indexes, Indexes]:
    """Each row changes one controller's order, and shifts it, those after it, or both."""
    cycle, now = trial.cycle, trial.orders[number]
    # The jumps fall in other places in each sweep, so that together they cover the cycle.
    jumps = [(step * cycle // JUMPS + 3 * sweep) % cycle for step in range(JUMPS)]
    moves = {(now, own, own * after) for own in (*NUDGES, *jumps) for after in (0, 1)}
    for order, setting in enumerate(trial.network.settings[number]):
        if order != now:
            moves |= {(order, own, after) for own, after in _realigning(trial, number, order, setting.cycle)}
    table = np.array(sorted(moves))
    orders, offsets = np.tile(trial.orders, (len(table), 1)), np.tile(trial.offsets, (len(table), 1))
    orders[:, number] = table[:, 0]
    offsets[:, number] += table[:, 1]
    offsets[:, number + 1 :] += table[:, 2:]
    offsets %= cycle
    if allowed is None:
        return orders, offsets
    kept = np.all([mask[orders[:, k], offsets[:, k]] for k, mask in enumerate(allowed)], axis=0)
    return orders[kept], offsets[kept]


def _realigning(trial: Trial, number: int, order: int, cycle: float) -> list[tuple[int, int]]:
    """Another order moves the two directions' greens against each other by about a left turn's split."""
    shifts = [round(cycle * share / 16) for share in (-2, -1, 0, 1, 2)]
    return [(own, after) for own in shifts for after in (0, own, 2 * own)]
