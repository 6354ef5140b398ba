"""The writes that reach a simulated controller, in the same words for every protocol."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

STANDBY, FREE_PATTERN, FLASH_PATTERN = 0, 254, 255
TIME_BASE = 255
"""The sync command that makes a controller count cycles on its own clock."""
NO_RECALL, OMITTED = 2, 7
"""Split modes."""

PATTERN_TARGETS = ("cycle", "offset", "sequence")
SPLIT_TARGETS = ("split", "split_mode", "coordinated")
TIMING_TARGETS = PATTERN_TARGETS + SPLIT_TARGETS


class Write(NamedTuple):
    target: str
    """A timing target, `command`, `sync`, `clock`, `transaction`, `staging`, or the address of anything else."""
    place: tuple[int, ...]
    """The pattern, or the split table and the phase."""
    value: int


def command_writes(command: int) -> list[Write]:
    return [Write("sync", (), TIME_BASE), Write("command", (), command)]


def split_writes(
    table: int, phases: Iterable[int], splits: Mapping[int, int], coordinated: Iterable[int]
) -> list[Write]:
    """A whole split table. Phases without a split are omitted."""
    writes = []
    for phase in phases:
        split = splits.get(phase, 0)
        values = (split, NO_RECALL if split else OMITTED, int(phase in coordinated))
        writes += [Write(target, (table, phase), value) for target, value in zip(SPLIT_TARGETS, values, strict=True)]
    return writes
