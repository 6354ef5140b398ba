"""Rings and barriers: when each phase starts, given the splits and the order of service."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any, TypeVar

from throughband.corridor.controller import Controller, PhaseSequence
from throughband.corridor.model import DIRECTIONS, Movement, Signal
from throughband.corridor.plan import Programme

Seconds = TypeVar("Seconds", bound=Any)
"""A float, or an array with one value for each candidate cycle."""


def phase_starts(controller: Controller, sequence: PhaseSequence, splits: Mapping[int, Seconds]) -> dict[int, Seconds]:
    """The start of each phase's green, counted from the start of the first barrier."""
    starts: dict[int, Seconds] = {}
    barrier_start = time = next(iter(splits.values())) * 0
    for rings in controller.barriers(sequence):
        for phases in rings:
            time = barrier_start
            for number in phases:
                starts[number] = time
                time = time + splits[number]
        barrier_start = time
    return starts


def local_starts(
    controller: Controller, sequence: PhaseSequence, splits: Mapping[int, float], coordinated: Iterable[int]
) -> dict[int, float]:
    """The start of each phase's green, counted from the first coordinated green. Earlier phases are negative."""
    starts = phase_starts(controller, sequence, splits)
    zero = min(starts[number] for number in coordinated)
    return {number: start - zero for number, start in starts.items()}


def lost_time(controller: Controller, programme: Programme, number: int) -> float:
    """The end of a phase's split that is not green."""
    return max(controller.phase[number].clearance, programme.clearance)


def overlapped(controller: Controller, sequence: PhaseSequence, movement: Movement) -> frozenset[int]:
    """The phases through whose clearance a movement stays green, because another of its phases comes next.

    A protected green and a permitted one are different lights, so the one does not carry over into the other.
    """
    lights = [phases for phases in (movement.phases, movement.permitted) if len(phases) > 1]
    if not lights:
        return frozenset()
    groups, following = controller.barriers(sequence), dict[int, set[int]]()
    for rings, next_rings in zip(groups, [*groups[1:], groups[0]], strict=True):
        for ring in rings:
            following |= {number: {after} for number, after in pairwise(ring)}
            following[ring[-1]] = {other[0] for other in next_rings} - {ring[-1]}
    return frozenset(n for phases in lights for n in phases if following.get(n, set()).intersection(phases))


def default_sequence(controller: Controller, used: Iterable[int]) -> PhaseSequence:
    """Each ring's phases by barrier and number, which makes the left turns of a NEMA controller lead."""
    phases = sorted((controller.phase[number] for number in used), key=lambda p: (p.barrier, p.number))
    return tuple(tuple(p.number for p in phases if p.ring == ring) for ring in sorted({p.ring for p in phases}))


def untimed_programme(controller: Controller, signals: Iterable[Signal], sequence: PhaseSequence) -> Programme:
    """For a controller with phases and no splits."""
    barriers = controller.barriers(sequence)
    shares = {number: 100 / len(barriers) / len(ring) for rings in barriers for ring in rings for number in ring}
    shares = dict(sorted(shares.items()))
    return Programme(None, shares, sequence, default_coordinated(controller, signals, shares), untimed=True)


def default_coordinated(
    controller: Controller, signals: Iterable[Signal], splits: Mapping[int, float]
) -> tuple[int, ...]:
    """The corridor's through phases: the longest outbound one, and those that run beside it in other rings."""
    through = [
        max(used, key=splits.__getitem__)
        for signal in signals
        for direction in DIRECTIONS
        if (movement := signal.through(direction)) and (used := [n for n in movement.green_phases if n in splits])
    ] or [max(splits, key=splits.__getitem__)]
    barrier = controller.phase[through[0]].barrier
    by_ring: dict[int, int] = {}
    for number in through:
        if controller.phase[number].barrier == barrier:
            by_ring.setdefault(controller.phase[number].ring, number)
    return tuple(sorted(by_ring.values()))


def filed_cycle(programmes: Iterable[Programme]) -> float | None:
    """The cycle that most of the coordinated controllers are filed with, the longer on a tie."""
    timed = [(p.cycle * (2 if p.half_cycle else 1), p.uncoordinated) for p in programmes if p.cycle is not None]
    votes = Counter(cycle for cycle, alone in timed if not alone) or Counter(cycle for cycle, _ in timed)
    return max(votes, key=lambda cycle: (votes[cycle], cycle), default=None)
