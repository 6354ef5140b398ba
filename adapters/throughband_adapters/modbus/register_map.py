"""A register map: where a kind of device keeps each value."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from throughband_adapters.contract import PhaseSequence, Recall
from throughband_adapters.modbus.registers import MAX_WRITE, Cell, Register, Wiring, runs
from throughband_adapters.offsets import OffsetReference
from throughband_adapters.patterns import LAST_PATTERN, StoredPattern

ModeName = Literal["in_step", "transition", "free", "bad_plan", "flash", "manual", "preempted"]
PHASE_FIELDS = ("ring", "barrier", "min_green", "yellow", "red", "walk", "ped_clear")
MAX_SEQUENCES = MAX_EVENTS = 255
RECALL_CODES = (Recall.NONE, Recall.MIN, Recall.MAX, Recall.PED, Recall.MAX_PED, Recall.FIXED, Recall.OTHER)


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class CommandSection(Section):
    at: Register = Field(alias="register")
    """Takes a pattern's number, or one of the two codes."""
    local: int = Field(ge=0, le=0xFFFF)
    free: int = Field(ge=0, le=0xFFFF)
    flash: int = Field(255, ge=0, le=0xFFFF)
    """What another system writes to command flash."""


class StatusSection(Section):
    mode: Register
    running: Register | None = None
    modes: dict[ModeName, int]
    greens: Register | None = None
    """A bit for each phase."""
    alarms: Register | None = None
    alarm_bits: dict[str, Annotated[int, Field(ge=0, le=31)]] = {}


class ClockSection(Section):
    time: Register
    utc_offset: Register | None = None


class WatchdogSection(Section):
    heartbeat: Register
    timeout: Register


class TimingSection(Section):
    cycle: Register
    offset: Register
    sequence: Register | None = None
    coordinated: Register
    """A bit for each phase, with phase 1 in the lowest."""
    splits: Register
    """Phase 1's. The others follow it."""
    recalls: Register | None = None
    """As `splits`, each with one of `RECALL_CODES`."""


class StagingSection(Section):
    commit: Register
    patterns: Register
    stored_at: int
    """Where pattern 1's copy of the timing block begins."""
    stride: int = Field(gt=0)


class PhaseTable(Section):
    stride: int = Field(gt=0)
    ring: Register
    barrier: Register
    min_green: Register
    yellow: Register
    red: Register
    walk: Register
    ped_clear: Register
    max_green: Register | None = None
    """The one in force during coordination. 0 for none."""
    recall: Register | None = None
    detected: Register | None = None

    def row(self, phase: int) -> dict[str, Register]:
        return {name: each.shifted((phase - 1) * self.stride) for name, each in self if isinstance(each, Register)}


class ScheduleTable(Section):
    """The device's own week, one event a row."""

    count: Register
    stride: int = Field(gt=0)
    days: Register
    """A bit for each weekday, with Monday in the lowest."""
    minute: Register
    pattern: Register
    """As in the command register."""

    def row(self, number: int) -> list[Register]:
        return [each.shifted((number - 1) * self.stride) for each in (self.days, self.minute, self.pattern)]


class SequenceTable(Section):
    count: Register
    phases: Register

    def row(self, number: int, length: int) -> list[Register]:
        return self.phases.shifted((number - 1) * length * self.phases.words).array(length)


class RegisterMap(Section):
    name: str
    unit: int = Field(ge=0, le=255)
    first_address: Literal[0, 1]
    word_order: Literal["high_first", "low_first"]
    offset_reference: OffsetReference
    phases: int = Field(ge=1, le=32)
    max_cycle: int = Field(255, gt=0)
    command: CommandSection
    status: StatusSection
    timing: TimingSection
    clock: ClockSection | None = None
    watchdog: WatchdogSection | None = None
    staging: StagingSection | None = None
    phase_table: PhaseTable | None = None
    sequence_table: SequenceTable | None = None
    sequences: tuple[PhaseSequence, ...] = ()
    schedule: ScheduleTable | None = None

    @cached_property
    def wiring(self) -> Wiring:
        return Wiring(self.first_address, self.word_order == "low_first")

    @cached_property
    def block(self) -> list[Register]:
        """The timing block that is written."""
        timing = self.timing
        row = (timing.cycle, timing.offset, timing.coordinated, timing.sequence)
        recalls = timing.recalls.array(self.phases) if timing.recalls else []
        return [register for register in row if register] + recalls + timing.splits.array(self.phases)

    def stored_block(self, pattern: int) -> list[Register]:
        """Where a pattern is read. Without staging that is the live block itself."""
        if self.staging is None:
            return self.block
        start = self.staging.stored_at + (pattern - 1) * self.staging.stride
        shift = start - min(register.address for register in self.block)
        return [register.shifted(shift) for register in self.block]

    def block_values(self, stored: StoredPattern) -> list[int]:
        """In the order of `block`."""
        row = [stored.cycle, stored.offset, sum(1 << (phase - 1) for phase in stored.coordinated)]
        row += [stored.sequence] if self.timing.sequence else []
        if self.timing.recalls:
            recalls = stored.recalls or {}
            row += [RECALL_CODES.index(recalls.get(phase, Recall.NONE)) for phase in range(1, self.phases + 1)]
        return row + [stored.splits.get(phase, 0) for phase in range(1, self.phases + 1)]

    def from_block(self, values: list[int]) -> StoredPattern:
        cycle, offset, mask = values[:3]
        splits = {phase: split for phase, split in enumerate(values[-self.phases :], 1) if split}
        coordinated = tuple(phase for phase in range(1, self.phases + 1) if mask >> (phase - 1) & 1)
        codes = values[-2 * self.phases : -self.phases]
        recalls = {phase: recall_of(code) for phase, code in enumerate(codes, 1)} if self.timing.recalls else None
        return StoredPattern(cycle, offset, values[3] if self.timing.sequence else 1, splits, coordinated, recalls)

    @model_validator(mode="after")
    def _can_work(self) -> Self:
        self._check_codes()
        self._check_timing()
        owners: dict[Cell, str] = {}
        for name, register in self._every_register():
            for cell in self.wiring.cells(register):
                if not 0 <= cell[1] <= 0xFFFF:
                    raise ValueError(
                        f"{name} runs outside addresses {self.first_address} to {0xFFFF + self.first_address}"
                    )
                if cell in owners:
                    raise ValueError(f"{name} and {owners[cell]} both use address {cell[1] + self.first_address}")
                owners[cell] = name
        written = [*self.block, self.command.at]
        written += [self.staging.commit] if self.staging else []
        written += [self.watchdog.heartbeat] if self.watchdog else []
        for register in written:
            if register.table != "holding":
                raise ValueError(f"address {register.address} is written, so it must be in the holding table")
        return self

    def _check_codes(self) -> None:
        command, modes = self.command, self.status.modes
        if command.local == command.free or any(1 <= code <= LAST_PATTERN for code in (command.local, command.free)):
            raise ValueError(f"command.local and command.free must differ, and lie outside 1 to {LAST_PATTERN}")
        if 1 <= command.flash <= LAST_PATTERN:
            raise ValueError(f"command.flash must lie outside 1 to {LAST_PATTERN}")
        if bool(self.status.alarms) != bool(self.status.alarm_bits):
            raise ValueError("give status.alarms and status.alarm_bits together")
        if self.status.greens and 16 * self.status.greens.words < self.phases:
            raise ValueError(f"status.greens needs {self.phases} bits")
        if "in_step" not in modes or len(set(modes.values())) != len(modes):
            raise ValueError("status.modes needs a code for in_step, and a different code for each mode")
        if self.clock and (self.clock.time.words, self.clock.time.scale) != (2, 1):
            raise ValueError("clock.time is Unix time in seconds, so it needs words = 2 and no scale")
        if bool(self.sequences) == bool(self.sequence_table):
            raise ValueError("give either sequences or [sequence_table]")
        if (self.sequence_table or len(self.sequences) > 1) and not self.timing.sequence:
            raise ValueError("with several sequences, timing.sequence must say where one is selected")

    def _check_timing(self) -> None:
        timing = self.timing
        if 16 * timing.coordinated.words < self.phases or timing.coordinated.signed:
            raise ValueError(f"timing.coordinated needs {self.phases} unsigned bits")
        for name in ("cycle", "offset", "splits"):
            register = getattr(timing, name)
            if abs(round(1 / register.scale) * register.scale - 1) > 1e-9:
                raise ValueError(f"timing.{name} cannot hold every whole second. Use a scale such as 1 or 0.1")
            if self.max_cycle / register.scale >= 1 << (16 * register.words - register.signed):
                raise ValueError(
                    f"timing.{name} cannot hold max_cycle, {self.max_cycle} s. Widen it or lower max_cycle"
                )
        cells = (cell for register in self.block for cell in self.wiring.cells(register))
        if self.staging is None and len(runs(cells, MAX_WRITE)) > 1:
            raise ValueError(
                "without [staging], the timing registers must be neighbours, so that one write changes all"
            )

    def _every_register(self) -> Iterator[tuple[str, Register]]:
        sections: Mapping[str, Section | None] = {
            "command": self.command,
            "status": self.status,
            "clock": self.clock,
            "watchdog": self.watchdog,
            "staging": self.staging,
            "timing": self.timing,
        }
        for title, section in sections.items():
            for key, value in section or ():
                if isinstance(value, Register):
                    name = f"{title}.{'register' if key == 'at' else key}"
                    yield from (
                        (name, each) for each in value.array(self.phases if key in ("splits", "recalls") else 1)
                    )
        # How many patterns and sequences there are is the device's to say, so only the first two are placed.
        for number in (1, 2):
            if self.staging:
                yield from ((f"stored pattern {number}", register) for register in self.stored_block(number))
            if self.sequence_table:
                yield from ((f"sequence {number}", r) for r in self.sequence_table.row(number, self.phases))
            if self.schedule:
                yield from ((f"event {number} in schedule", register) for register in self.schedule.row(number))
        if self.schedule:
            yield "schedule.count", self.schedule.count
        if self.sequence_table:
            yield "sequence_table.count", self.sequence_table.count
        if self.phase_table:
            for phase in range(1, self.phases + 1):
                yield from ((f"phase {phase} in phase_table", each) for each in self.phase_table.row(phase).values())


def recall_of(code: float) -> Recall:
    return RECALL_CODES[int(code)] if code in range(len(RECALL_CODES)) else Recall.OTHER
