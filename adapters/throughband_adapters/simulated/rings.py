"""How the simulated controller times its rings and barriers.

This deliberately shares nothing with the adapters' offset conversion, so that each checks the other.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from throughband_adapters.contract import PhaseSequence, PhaseSetup

MAX_SEQUENCES = 255


class Service(NamedTuple):
    """When a phase changes colour, in seconds from the start of the first barrier."""

    green: float
    yellow: float
    red: float


class BadPlanError(Exception):
    """The text is the reason for running free."""


def serve(
    phases: Iterable[PhaseSetup], order: PhaseSequence, splits: Mapping[int, int], coordinated: set[int], cycle: int
) -> dict[int, Service]:
    """Run one cycle. Spare time goes to the coordinated phases, or else to the last phase before a barrier."""
    used = {phase.number: phase for phase in phases if phase.number in splits}
    if not coordinated or not set(used) <= {number for ring in order for number in ring}:
        raise BadPlanError("bad plan")
    if any(splits[n] < phase.min_green + phase.yellow + phase.red - 1e-6 for n, phase in used.items()):
        raise BadPlanError("bad plan")
    groups = {
        barrier: [group for ring in order if (group := [n for n in ring if n in used and used[n].barrier == barrier])]
        for barrier in sorted({phase.barrier for phase in used.values()})
    }
    lengths = {barrier: max(sum(splits[n] for n in group) for group in rings) for barrier, rings in groups.items()}
    spare = cycle - sum(lengths.values())
    if spare < 0:
        raise BadPlanError("split overrun")
    lengths[used[min(coordinated)].barrier] += spare

    services = {}
    crossed = 0
    for barrier, rings in groups.items():
        for group in rings:
            extended = next((n for n in group if n in coordinated), group[-1])
            extension = lengths[barrier] - sum(splits[n] for n in group)
            timer = crossed
            for n in group:
                begins, timer = timer, timer + splits[n] + (extension if n == extended else 0)
                services[n] = Service(begins, timer - used[n].red - used[n].yellow, timer - used[n].red)
        crossed += lengths[barrier]
    return services


def local_zero(coordinated: Sequence[Service], reference: str) -> float:
    """`coordinated` is in ring order."""
    greens, yellows, reds = (sorted(times) for times in zip(*coordinated, strict=True))
    instants: dict[str, float] = {
        "first_green_start": greens[0],
        "last_green_start": greens[-1],
        "first_green_end": yellows[0],
        "last_green_end": yellows[-1],
        "first_yellow_end": reds[0],
        "last_yellow_end": reds[-1],
        "ring1_green_start": coordinated[0].green,
        "ring1_green_end": coordinated[0].yellow,
        "ring1_yellow_end": coordinated[0].red,
    }
    return instants[reference]


def padding(phases: Sequence[PhaseSetup], splits: Mapping[int, int]) -> dict[int, int]:
    """What a technician gives to unused phases, so that a ring keeps time through a barrier in which it rests."""
    sums: Counter[tuple[int, int]] = Counter()
    for phase in phases:
        sums[phase.barrier, phase.ring] += splits.get(phase.number, 0)
    resting = {(p.barrier, p.ring): p.number for p in phases if not sums[p.barrier, p.ring]}
    return {n: max(total for (b, _), total in sums.items() if b == barrier) for (barrier, _), n in resting.items()}


@lru_cache(maxsize=256)
def sequence_table(phases: tuple[PhaseSetup, ...], wanted: tuple[PhaseSequence, ...]) -> tuple[PhaseSequence, ...]:
    """Ascending order, the wanted orders, then each lead/lag combination of the two-phase groups."""
    groups: dict[tuple[int, int], tuple[int, ...]] = {}
    for phase in sorted(phases, key=lambda p: (p.ring, p.barrier, p.number)):
        groups[phase.ring, phase.barrier] = (*groups.get((phase.ring, phase.barrier), ()), phase.number)

    def joined(orders: Iterable[Iterable[int]]) -> PhaseSequence:
        rings: dict[int, tuple[int, ...]] = {}
        for (ring, _), order in zip(groups, orders, strict=True):
            rings[ring] = (*rings.get(ring, ()), *order)
        return tuple(rings.values())

    def completed(sequence: PhaseSequence) -> PhaseSequence:
        rank = {number: place for ring in sequence for place, number in enumerate(ring)}
        return joined(sorted(group, key=lambda n: rank.get(n, -1)) for group in groups.values())

    choices = [(group, group[::-1]) if len(group) == 2 else (group,) for group in groups.values()]
    combinations = map(joined, islice(product(*choices), MAX_SEQUENCES))
    return tuple(dict.fromkeys([joined(groups.values()), *map(completed, wanted), *combinations]))[:MAX_SEQUENCES]


def plain_timing(phases: Iterable[PhaseSetup], order: PhaseSequence) -> tuple[int, dict[int, int], set[int]]:
    """A cycle, splits and coordinated phases that suit any layout, for the controller's own schedule."""
    splits: dict[int, int] = {}
    totals: dict[tuple[int, int], int] = {}
    last: dict[tuple[int, int], int] = {}
    setup = {phase.number: phase for phase in phases}
    for phase in (setup[number] for ring in order for number in ring):
        group = phase.barrier, phase.ring
        splits[phase.number] = math.ceil(max(phase.min_green, 15) + phase.yellow + phase.red)
        totals[group] = totals.get(group, 0) + splits[phase.number]
        last[group] = phase.number
    lengths = {barrier: max(total for (b, _), total in totals.items() if b == barrier) for barrier, _ in totals}
    for group, number in last.items():
        splits[number] += lengths[group[0]] - totals[group]
    return sum(lengths.values()), splits, {n for (barrier, _), n in last.items() if barrier == min(lengths)}
