"""The writes that reach a simulated controller, in the same words for every protocol."""

from typing import NamedTuple

from throughband_adapters.contract import Recall

STANDBY, FREE_PATTERN, FLASH_PATTERN = 0, 254, 255
TIME_BASE = 255
"""The sync command that makes a controller count cycles on its own clock."""
NO_RECALL, OMITTED = 2, 7
"""Split modes."""
RECALLS = dict(enumerate((Recall.OTHER, Recall.NONE, Recall.MIN, Recall.MAX, Recall.PED, Recall.MAX_PED), 1))
RECALLS[8] = Recall.FIXED
SPLIT_MODES = {recall: mode for mode, recall in RECALLS.items()}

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
