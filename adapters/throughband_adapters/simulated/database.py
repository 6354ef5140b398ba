"""What a simulated controller is programmed with."""

from dataclasses import dataclass, field

from throughband_adapters.contract import Endpoint, PhaseSequence, PhaseSetup
from throughband_adapters.offsets import OffsetReference
from throughband_adapters.patterns import LAST_PATTERN
from throughband_adapters.simulated import rings
from throughband_adapters.simulated.writes import (
    NO_RECALL,
    OMITTED,
    PATTERN_TARGETS,
    Write,
    split_writes,
)

_BLANK = {"sequence": 1, "split_mode": NO_RECALL}


@dataclass
class Database:
    """The stored settings. They survive a reboot, and a test may change any of them."""

    phases: tuple[PhaseSetup, ...] = ()
    sequences: tuple[PhaseSequence, ...] = ()
    """Sequence 1 comes first."""
    max_patterns: int = 32
    local_pattern: int = 0
    """What its own schedule runs. 0 for free."""
    offset_reference: OffsetReference = OffsetReference.FIRST_GREEN_START
    backup_time: int = 900
    timezone: str | None = None
    sync_reference: int = 0
    """Minutes after local midnight from which cycles are counted."""
    needs_transaction: bool = False
    split_tables: dict[int, int] = field(default_factory=dict)
    """The patterns that have been pointed at another split table than their usual one."""
    timing: dict[str, int] = field(default_factory=dict)
    """The values in the pattern and split tables that have been written."""

    def program(self, endpoint: Endpoint) -> None:
        """Do what a technician would to make the controller fit the corridor file."""
        table = rings.sequence_table(endpoint.phases, endpoint.sequences)
        if _wiring(self.phases) == _wiring(endpoint.phases):
            # Stored patterns refer to sequences by number, so the ones that are there keep their places.
            table = tuple(dict.fromkeys(self.sequences + table))[: rings.MAX_SEQUENCES]
        else:
            self.timing.clear()
        self.phases, self.sequences, self.timezone = endpoint.phases, table, endpoint.timezone
        self.max_patterns = min(max((self.max_patterns, *endpoint.patterns)), LAST_PATTERN)
        self.local_pattern = next((n for n in range(1, self.max_patterns + 1) if n not in endpoint.patterns), 0)
        cycle, splits, coordinated = rings.plain_timing(self.phases, table[0])
        if self.local_pattern and 0 < cycle <= 255:
            for write in self.pattern_writes(self.local_pattern, (cycle, 0, 1), splits, tuple(coordinated)):
                self.store(write)

    def split_table(self, pattern: int) -> int:
        """Never the pattern's own number, so that an adapter which assumes so is caught."""
        return self.split_tables.get(pattern, pattern + 1)

    def value(self, target: str, *place: int) -> int:
        return self.timing.get(_key(target, place), _BLANK.get(target, 0))

    def store(self, write: Write) -> bool:
        """True where that changed the value."""
        changed = self.value(write.target, *write.place) != write.value
        self.timing[_key(write.target, write.place)] = write.value
        return changed

    def belongs(self, write: Write, pattern: int) -> bool:
        """Whether a timing write is to that pattern or its split table."""
        return write.place[0] == (pattern if write.target in PATTERN_TARGETS else self.split_table(pattern))

    def splits(self, pattern: int) -> dict[int, int]:
        """Without the omitted phases."""
        table = self.split_table(pattern)
        served = (p.number for p in self.phases if self.value("split_mode", table, p.number) != OMITTED)
        return {number: self.value("split", table, number) for number in served}

    def coordinated(self, pattern: int) -> set[int]:
        return {n for n in self.splits(pattern) if self.value("coordinated", self.split_table(pattern), n)}

    def pattern_writes(
        self, pattern: int, row: tuple[int, int, int], splits: dict[int, int], coordinated: tuple[int, ...]
    ) -> list[Write]:
        """The writes that fill a pattern. `row` is its cycle, offset and sequence."""
        writes = [Write(target, (pattern,), value) for target, value in zip(PATTERN_TARGETS, row, strict=True)]
        return writes + split_writes(self.split_table(pattern), (p.number for p in self.phases), splits, coordinated)

    def services(self, pattern: int) -> dict[int, rings.Service]:
        """One cycle of the pattern. Raises `BadPlanError` where it cannot run."""
        cycle, offset, sequence = (self.value(target, pattern) for target in PATTERN_TARGETS)
        if pattern > self.max_patterns:
            raise rings.BadPlanError("bad plan")
        if cycle == 0:
            raise rings.BadPlanError("pattern is programmed free")
        if offset >= cycle or not 1 <= sequence <= len(self.sequences):
            raise rings.BadPlanError("bad plan")
        order = self.sequences[sequence - 1]
        return rings.serve(self.phases, order, self.splits(pattern), self.coordinated(pattern), cycle)


def _key(target: str, place: tuple[int, ...]) -> str:
    return f"{target}{place}"


def _wiring(phases: tuple[PhaseSetup, ...]) -> set[tuple[int, int, int]]:
    return {(phase.number, phase.ring, phase.barrier) for phase in phases}
