"""Spends the freedom that the through bands leave on the bands between neighbours."""

from itertools import groupby, pairwise

import numpy as np

from throughband.corridor.model import DIRECTIONS, Signal
from throughband.planning.band.choices import Choices, Option, Piece
from throughband.planning.envelope import wrap
from throughband.planning.splits import Floats
from throughband.planning.timing import Setting

States = list[tuple[Option, list[int]]]
"""The orders that a controller may take, each with the starts of its first barrier."""


def spend_slack(choices: Choices, starts: list[list[int]]) -> dict[str, Setting]:
    """Of the settings that keep the bands with the fewest swaps, those with the widest link bands in total.

    The controllers form a chain, so dynamic programming along it is exact.
    """
    tied, cycle = choices.problem.tied, int(choices.cycles[0])
    if not tied:
        return _best_chain(choices, starts)[1]
    first = next(index for index, option in enumerate(choices.options) if option.controller == next(iter(tied)))
    trials = (
        [
            [round(start + choices.lag(option.controller)) % cycle] if option.controller in tied else times
            for option, times in zip(choices.options, starts, strict=True)
        ]
        for start in starts[first]
    )
    return max((_best_chain(choices, trial) for trial in trials), key=lambda found: found[0])[1]


def _best_chain(choices: Choices, starts: list[list[int]]) -> tuple[float, dict[str, Setting]]:
    chain: list[States] = []
    for _, pairs in groupby(zip(choices.options, starts, strict=True), key=lambda pair: pair[0].controller):
        usable = [(option, times) for option, times in pairs if times]
        fewest = min(option.swaps for option, _ in usable)
        chain.append([(option, times) for option, times in usable if option.swaps == fewest])
    links: dict[frozenset[str], list[tuple[Signal, Signal]]] = {}
    for link in pairwise(choices.problem.corridor.signals):
        links.setdefault(frozenset(signal.controller for signal in link), []).append(link)

    total, trail = np.zeros(sum(len(times) for _, times in chain[0])), []
    for before, after in pairwise(chain):
        between = links.get(frozenset((before[0][0].controller, after[0][0].controller)), [])
        gains = total[:, None] + np.vstack(
            [np.hstack([_gains(one, other, between, int(choices.cycles[0])) for other in after]) for one in before]
        )
        trail.append(gains.argmax(axis=0))
        total = gains.max(axis=0)

    picks = [int(total.argmax())]
    for steps in reversed(trail):
        picks.append(int(steps[picks[-1]]))
    chosen = [
        [(option, time) for option, times in states for time in times][pick]
        for states, pick in zip(chain, reversed(picks), strict=True)
    ]
    return float(total.max()), {option.controller: choices.setting(option, time) for option, time in chosen}


def _gains(
    one: tuple[Option, list[int]], other: tuple[Option, list[int]], links: list[tuple[Signal, Signal]], cycle: int
) -> Floats:
    """The link bands between two controllers, for each start of the one and each start of the other."""
    gain, later = np.zeros(cycle), np.arange(float(cycle))
    for link in links:
        near, far = link if link[0].controller == one[0].controller else link[::-1]
        there, back = (
            _overlap(one[0].pieces[near.id, d], other[0].pieces[far.id, d], later, cycle)
            * bool(near.through(d) and far.through(d))
            for d in DIRECTIONS
        )
        # The small bonus settles ties in favour of even bands.
        gain += (there + back + np.minimum(there, back) * 1e-4).round(7)
    table: Floats = gain[np.array(other[1]) - np.array(one[1])[:, None]]
    return table


def _overlap(these: list[Piece], those: list[Piece], later: Floats, cycle: int) -> Floats:
    widest = np.zeros(cycle)
    for start, length in these:
        for other, other_length in those:
            gap = wrap(later + (other - start), cycle)
            either = np.maximum(
                np.minimum(length - gap, other_length), np.minimum(length, gap + (other_length - cycle))
            )
            widest = np.maximum(widest, either)
    return np.minimum(widest, cycle)
