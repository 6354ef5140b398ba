"""What a simulated controller is programmed with."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from throughband_adapters.clocks import utc_offset
from throughband_adapters.contract import FREE, Endpoint, Pattern, PhaseSequence, PhaseSetup, Recall
from throughband_adapters.day_plans import Action, DayPlan, OwnSchedule
from throughband_adapters.daylight import US_BEFORE_2007
from throughband_adapters.offsets import OffsetReference
from throughband_adapters.patterns import LAST_PATTERN, StoredPattern, keep_phases
from throughband_adapters.simulated import rings
from throughband_adapters.simulated.writes import (
    NO_RECALL,
    OMITTED,
    PATTERN_TARGETS,
    RECALLS,
    SPLIT_MODES,
    SPLIT_TARGETS,
    Write,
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
    """What it runs by itself where it has no day plans. 0 for free."""
    day_plans: tuple[DayPlan, ...] = ()
    offset_reference: OffsetReference = OffsetReference.FIRST_GREEN_START
    claimed_reference: OffsetReference | None = None
    """What it says that it measures to, where that is not so."""
    backup_time: int = 900
    timezone: str | None = None
    old_daylight_saving: bool = False
    """It changes its clock on the dates that the US used before 2007."""
    sync_reference: int = 0
    """Minutes after local midnight from which cycles are counted."""
    needs_transaction: bool = False
    split_tables: dict[int, int] = field(default_factory=dict)
    """The patterns that have been pointed at another split table than their usual one."""
    timing: dict[str, int] = field(default_factory=dict)
    """The values in the pattern and split tables that have been written."""
    phase_recalls: dict[int, Recall] = field(default_factory=dict)
    maximums: dict[int, int] = field(default_factory=dict)
    """The maximum greens that are in force during coordination."""
    undetected: tuple[int, ...] = ()
    """The phases that have no detector."""
    demand: float | None = None
    """The chance that a detector calls its phase in a cycle. With None the calls never end, as at fixed time."""
    disabled_phases: tuple[PhaseSetup, ...] = ()
    """They have a place in a ring, and are not in use."""
    full_rings: bool = False
    """Each ring's splits must add up to the cycle."""
    make: str = "Throughband"
    sparse: bool = False
    """It has no schedule, detector, maximum, daylight-saving or phase status objects."""
    sloppy: bool = False
    """It answers genErr, NULL or an empty identifier where others would say that they have nothing."""
    one_connection: bool = False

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
            for write in self.pattern_writes(
                self.local_pattern, StoredPattern(cycle, 0, 1, splits, tuple(coordinated))
            ):
                self.store(write)

    def install(self, number: int, pattern: Pattern) -> None:
        """Key a pattern in at the front panel, with its offset converted to the controller's own reference."""
        sequence = [keep_phases(order, pattern.splits) for order in self.sequences].index(pattern.sequence) + 1
        services = rings.serve(self.phases, pattern.sequence, pattern.splits, set(pattern.coordinated), pattern.cycle)
        lag = self.local_zero(services, set(pattern.coordinated)) - min(services[n].green for n in pattern.coordinated)
        offset = int(pattern.offset + lag + 0.5001) % pattern.cycle
        stored = StoredPattern(pattern.cycle, offset, sequence, pattern.splits, pattern.coordinated, pattern.recalls)
        for write in self.pattern_writes(number, stored):
            self.store(write)

    @property
    def schedule(self) -> OwnSchedule:
        return OwnSchedule(self.day_plans or (DayPlan((Action(0, self.local_pattern or FREE),)),))

    def utc_offset(self, clock: float) -> int:
        offset = utc_offset(self.timezone, clock)
        if not self.old_daylight_saving:
            return offset
        shift = datetime.fromtimestamp(clock, ZoneInfo(self.timezone or "UTC")).dst()
        standard = offset - (int(shift.total_seconds()) if shift else 0)
        day = datetime.fromtimestamp(clock + standard - 2 * 3600, UTC).date()
        return standard + 3600 * (
            US_BEFORE_2007.begins.in_year(day.year) <= day < US_BEFORE_2007.ends.in_year(day.year)
        )

    def split_table(self, pattern: int) -> int:
        """Never the pattern's own number, so that an adapter which assumes so is caught."""
        return self.split_tables.get(pattern, pattern + 1)

    def value(self, target: str, *place: int) -> int:
        return self.timing.get(_key(target, place), _BLANK.get(target, 0))

    def store(self, write: Write) -> None:
        self.timing[_key(write.target, write.place)] = write.value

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

    def recalls(self, pattern: int) -> dict[int, Recall]:
        """In the pattern's split table."""
        return {n: RECALLS[self.value("split_mode", self.split_table(pattern), n)] for n in self.splits(pattern)}

    def recall(self, pattern: int, phase: int) -> Recall:
        """From either place."""
        in_table = RECALLS.get(self.value("split_mode", self.split_table(pattern), phase), Recall.NONE)
        return Recall.covering(in_table, self.phase_recalls.get(phase, Recall.NONE))

    def stored(self, pattern: int) -> StoredPattern:
        cycle, offset, sequence = (self.value(target, pattern) for target in PATTERN_TARGETS)
        splits = {phase: split for phase, split in self.splits(pattern).items() if split}
        coordinated = tuple(sorted(self.coordinated(pattern)))
        return StoredPattern(cycle, offset, sequence, splits, coordinated, self.recalls(pattern))

    def pattern_writes(self, pattern: int, stored: StoredPattern) -> list[Write]:
        """The writes that fill a pattern. Phases without a split are omitted, unless it is blank."""
        row, table = (stored.cycle, stored.offset, stored.sequence), self.split_table(pattern)
        writes = [Write(target, (pattern,), value) for target, value in zip(PATTERN_TARGETS, row, strict=True)]
        recalls = self.recalls(pattern) if stored.recalls is None else stored.recalls
        for phase in (each.number for each in self.phases + self.disabled_phases):
            mode = (
                SPLIT_MODES[recalls.get(phase, Recall.NONE)]
                if stored.splits.get(phase) or not stored.splits
                else OMITTED
            )
            values = (stored.splits.get(phase) or stored.padding.get(phase, 0), mode, int(phase in stored.coordinated))
            writes += [Write(name, (table, phase), value) for name, value in zip(SPLIT_TARGETS, values, strict=True)]
        return writes

    def local_zero(self, services: dict[int, rings.Service], coordinated: set[int]) -> float:
        ring_of = {phase.number: phase.ring for phase in self.phases}
        return rings.local_zero(
            [services[n] for n in sorted(coordinated, key=ring_of.__getitem__)], self.offset_reference
        )

    def services(self, pattern: int) -> dict[int, rings.Service]:
        """One cycle of the pattern. Raises `BadPlanError` where it cannot run."""
        cycle, offset, sequence = (self.value(target, pattern) for target in PATTERN_TARGETS)
        if pattern > self.max_patterns:
            raise rings.BadPlanError("bad plan")
        if cycle == 0:
            raise rings.BadPlanError("pattern is programmed free")
        if offset >= cycle or not 1 <= sequence <= len(self.sequences):
            raise rings.BadPlanError("bad plan")
        order, splits = self.sequences[sequence - 1], self.splits(pattern)
        for phase in self.phases:
            crossing = phase.walk + phase.ped_clear + phase.yellow + phase.red
            if splits.get(phase.number, crossing) < crossing - 1e-6 and self.recall(pattern, phase.number).walks:
                raise rings.BadPlanError("bad plan")
        if self.full_rings and not set(self._ring_sums(pattern)) <= {0, cycle}:
            raise rings.BadPlanError("bad plan")
        return rings.serve(self.phases, order, splits, self.coordinated(pattern), cycle)

    def _ring_sums(self, pattern: int) -> list[int]:
        phases, table = self.phases + self.disabled_phases, self.split_table(pattern)
        return [
            sum(self.value("split", table, phase.number) for phase in phases if phase.ring == ring)
            for ring in {phase.ring for phase in phases}
        ]


def _key(target: str, place: tuple[int, ...]) -> str:
    return f"{target}{place}"


def _wiring(phases: tuple[PhaseSetup, ...]) -> set[tuple[int, int, int]]:
    return {(phase.number, phase.ring, phase.barrier) for phase in phases}
