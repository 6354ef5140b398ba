"""The one conversion between our offsets and a controller's.

Ours is the start of the first coordinated green. A controller measures to one of nine instants.
"""

import math
from collections.abc import Iterable
from enum import StrEnum

from throughband_adapters.contract import Pattern, PhaseSetup


class OffsetReference(StrEnum):
    """The first six are in the order in which NTCIP 1202 numbers them. It has no number for the rest."""

    FIRST_GREEN_START = "first_green_start"
    LAST_GREEN_START = "last_green_start"
    FIRST_GREEN_END = "first_green_end"
    LAST_GREEN_END = "last_green_end"
    FIRST_YELLOW_END = "first_yellow_end"
    LAST_YELLOW_END = "last_yellow_end"
    RING1_GREEN_START = "ring1_green_start"
    RING1_GREEN_END = "ring1_green_end"
    RING1_YELLOW_END = "ring1_yellow_end"


def reference_lag(pattern: Pattern, phases: Iterable[PhaseSetup], reference: OffsetReference) -> int:
    """Seconds from the first coordinated green to the reference: the controller's offset minus ours.

    It is rounded here, and does not depend on the offset, so converting there and back is exact.
    """
    setup = {phase.number: phase for phase in phases}
    spans = phase_spans(pattern, setup.values())

    def instant(number: int) -> float:
        if reference.endswith("green_start"):
            return spans[number].start
        yellow_end = spans[number].stop - setup[number].red
        return yellow_end if reference.endswith("yellow_end") else yellow_end - setup[number].yellow

    if reference.startswith("ring1"):
        lag = instant(min(pattern.coordinated, key=lambda number: setup[number].ring))
    else:
        lag = (min if reference.startswith("first") else max)(map(instant, pattern.coordinated))
    # Clearances come in tenths, so noise in the last bit must not decide which way a half goes.
    return math.floor(round(lag, 3) + 0.5)


def phase_spans(pattern: Pattern, phases: Iterable[PhaseSetup]) -> dict[int, range]:
    """The seconds that each phase has, counted from the first coordinated green.

    Where the splits leave time over, a ring gives it to its coordinated phase, or else to its last before the barrier.
    """
    barrier_of = {phase.number: phase.barrier for phase in phases}
    groups = {
        barrier: [group for ring in pattern.sequence if (group := [n for n in ring if barrier_of[n] == barrier])]
        for barrier in sorted({barrier_of[number] for number in pattern.splits})
    }
    lengths = {b: max(sum(pattern.splits[n] for n in group) for group in rings) for b, rings in groups.items()}
    lengths[barrier_of[pattern.coordinated[0]]] += max(pattern.cycle - sum(lengths.values()), 0)
    spans: dict[int, range] = {}
    barrier_start = 0
    for barrier, rings in groups.items():
        for group in rings:
            taker = next((number for number in group if number in pattern.coordinated), group[-1])
            slack, time = lengths[barrier] - sum(pattern.splits[number] for number in group), barrier_start
            for number in group:
                spans[number] = range(time, time + pattern.splits[number] + (slack if number == taker else 0))
                time = spans[number].stop
        barrier_start += lengths[barrier]
    zero = min(spans[number].start for number in pattern.coordinated)
    return {number: range(span.start - zero, span.stop - zero) for number, span in spans.items()}
