"""The one conversion between our offsets and a controller's.

Ours is the start of the first coordinated green. A controller measures to one of six instants.
"""

import math
from collections.abc import Iterable
from enum import StrEnum

from throughband_adapters.contract import Pattern, PhaseSetup


class OffsetReference(StrEnum):
    """In the order in which NTCIP 1202 numbers them."""

    FIRST_GREEN_START = "first_green_start"
    LAST_GREEN_START = "last_green_start"
    FIRST_GREEN_END = "first_green_end"
    LAST_GREEN_END = "last_green_end"
    FIRST_YELLOW_END = "first_yellow_end"
    LAST_YELLOW_END = "last_yellow_end"


def reference_lag(pattern: Pattern, phases: Iterable[PhaseSetup], reference: OffsetReference) -> int:
    """Seconds from the first coordinated green to the reference: the controller's offset minus ours.

    It is rounded here, and does not depend on the offset, so converting there and back is exact.
    """
    setup = {phase.number: phase for phase in phases}
    starts = _green_starts(pattern, setup)

    def instant(number: int) -> float:
        if reference.endswith("green_start"):
            return starts[number]
        yellow_end = starts[number] + pattern.splits[number] - setup[number].red
        return yellow_end if reference.endswith("yellow_end") else yellow_end - setup[number].yellow

    pick = min if reference.startswith("first") else max
    lag = pick(map(instant, pattern.coordinated)) - min(starts[number] for number in pattern.coordinated)
    # Clearances come in tenths, so noise in the last bit must not decide which way a half goes.
    return math.floor(round(lag, 3) + 0.5)


def _green_starts(pattern: Pattern, setup: dict[int, PhaseSetup]) -> dict[int, int]:
    starts: dict[int, int] = {}
    barrier_end = 0
    for barrier in sorted({setup[number].barrier for number in pattern.splits}):
        barrier_start = barrier_end
        for ring in pattern.sequence:
            time = barrier_start
            for number in ring:
                if setup[number].barrier == barrier:
                    starts[number] = time
                    time += pattern.splits[number]
            barrier_end = max(barrier_end, time)
    return starts
