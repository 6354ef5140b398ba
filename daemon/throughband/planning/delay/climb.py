"""Hill climbing in the full model, where a platoon is shaped by every signal that it has passed."""

import random
from collections.abc import Iterable
from typing import Final

import numpy as np

from throughband.planning.delay.trial import Allowed, Trial
from throughband.planning.envelope import Indexes

HORIZON: Final = 2
"""Moves are ranked by their effect this many signals further on. The best are then checked on the whole corridor."""
JUMPS: Final = 10
NUDGES: Final = (0, 1, -1, 2, -2, 4, -4)
WORTHWHILE: Final = 2e-5
"""The share of the cost that a move must save."""
MAX_SWEEPS: Final = 12
SHAKE_VISITS: Final = 100
"""The work spent on leaving a local optimum. It is counted and not timed, so that the result is repeatable."""


class Climber:
    def __init__(self, allowed: Allowed | None = None) -> None:
        self._allowed = allowed
        self._visits = 0

    def climb(self, trial: Trial, first: Iterable[int] | None = None) -> Trial:
        """Visit controllers, all or those given, and then the neighbours of any that moved."""
        count = len(trial.orders)
        pending = set(range(count) if first is None else first)
        for _ in range(MAX_SWEEPS):
            for number in range(count):
                if number in pending:
                    pending.remove(number)
                    if better := self._visit(trial, number):
                        trial = better
                        pending |= {number - 1, number, number + 1}
        return trial

    def shake(self, best: Trial) -> Trial:
        """Upset one controller at a time, climb back from there, and keep what is better."""
        rng, end = random.Random(0), self._visits + SHAKE_VISITS
        numbers: list[int] = []
        while self._visits < end:
            numbers = numbers or rng.sample(range(len(best.orders)), len(best.orders))
            number = numbers.pop()
            found = self.climb(self._upset(best, number, rng), (number - 1, number, number + 1))
            if found.cost < best.cost * (1 - WORTHWHILE):
                best = found
        return best

    def _upset(self, trial: Trial, number: int, rng: random.Random) -> Trial:
        orders, offsets = trial.orders.copy(), trial.offsets.copy()
        if self._allowed:
            orders[number], offsets[number] = rng.choice(np.argwhere(self._allowed[number]).tolist())
        else:
            orders[number] = rng.randrange(len(trial.arterial.settings[number]))
            offsets[number] = rng.randrange(trial.cycle)
            offsets[number + 1 :] += rng.randrange(trial.cycle)
        return Trial.of(trial.arterial, orders, offsets % trial.cycle, trial)

    def _visit(self, trial: Trial, number: int) -> Trial | None:
        self._visits += 1
        orders, offsets = _moves(trial, number, self._visits)
        if self._allowed:
            kept = np.all([mask[orders[:, k], offsets[:, k]] for k, mask in enumerate(self._allowed)], axis=0)
            orders, offsets = orders[kept], offsets[kept]
        saved, least = trial.savings(orders, offsets, HORIZON), WORTHWHILE * trial.cost
        for row in np.argsort(-saved.round(9), kind="stable")[:2].tolist():
            if saved[row] <= least:
                break
            tried = Trial.of(trial.arterial, orders[row], offsets[row], trial)
            if tried.cost < trial.cost - least:
                return tried
        return None


def _moves(trial: Trial, number: int, visit: int) -> tuple[Indexes, Indexes]:
    """Each row gives one controller an order, shifts it, and shifts all those after it together."""
    cycle, now = trial.cycle, int(trial.orders[number])
    # The jumps fall in other places at each visit, so that together they cover the cycle.
    jumps = [(step * cycle // JUMPS + visit) % cycle for step in range(JUMPS)]
    moves = {(now, own, after) for own in (*NUDGES, *jumps) for after in (0, own)}
    # Another order moves the two directions' greens against each other by about a left turn's split.
    shifts = [round(cycle * share / 16) for share in (-2, -1, 0, 1, 2)]
    others = [order for order in range(len(trial.arterial.settings[number])) if order != now]
    moves |= {(order, own, after) for order in others for own in shifts for after in (0, own, 2 * own)}
    table = np.array(sorted(moves))
    orders, offsets = np.tile(trial.orders, (len(table), 1)), np.tile(trial.offsets, (len(table), 1))
    orders[:, number] = table[:, 0]
    offsets[:, number] += table[:, 1]
    offsets[:, number + 1 :] += table[:, 2:]
    return orders, offsets % cycle
