"""One signal controller. Nothing runs in the background: what it does is a function of what it was told, and when."""

import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Annotated

from pydantic import Field

from throughband_adapters.contract import FREE, Command, Endpoint, Mode, Status
from throughband_adapters.day_plans import FLASH
from throughband_adapters.offsets import OffsetReference
from throughband_adapters.options import Options
from throughband_adapters.simulated.actuation import Colour, Lights
from throughband_adapters.simulated.database import Database
from throughband_adapters.simulated.faults import Faults
from throughband_adapters.simulated.rings import BadPlanError
from throughband_adapters.simulated.writes import (
    FLASH_PATTERN,
    FREE_PATTERN,
    STANDBY,
    TIME_BASE,
    TIMING_TARGETS,
    Write,
)

DEFAULT_TIME_SCALE = 120.0
TRANSITION_CYCLES = 2
FLASH_DELAY = 30.0
"""A commanded flash waits for a safe point in the cycle."""
WRITES_KEPT = 500
DAY = 86400


@dataclass
class ControllerModel:
    database: Database = field(default_factory=Database)
    faults: Faults = field(default_factory=Faults)
    writes: list[Write] = field(default_factory=list)
    """The latest writes that arrived, oldest first, whether or not they were taken."""
    transaction_owner: str | None = None
    """Who has a database transaction open on the wire."""
    programmed_for: str = ""
    now: Annotated[Callable[[], float], Field(exclude=True)] = field(default=time.time)
    time_scale: Annotated[float, Field(exclude=True)] = DEFAULT_TIME_SCALE
    """How much faster than life it gets into step. Its clock, lights and backup timer are not scaled."""

    touched: set[Write] = field(default_factory=set)
    """Every place ever written, so that `forbidden_writes` does not depend on the bounded log."""
    called: int = STANDBY
    sync: int = 0
    controlled_at: float = 0.0
    changed_at: float | None = None
    proven: int | None = None
    """The pattern that `reject_plan` spares, because it was called before the fault."""
    losing_replies: bool = False

    def program(self, endpoint: Endpoint, options: Options) -> None:
        """Fit the corridor file, unless that has been done for this very description."""
        wanted = (options.offset_reference, options.backup_time)
        description = repr((endpoint.phases, endpoint.sequences, endpoint.patterns, endpoint.timezone, wanted))
        if description != self.programmed_for:
            self.programmed_for = description
            self.database.program(endpoint)
            self.database.offset_reference = options.offset_reference or OffsetReference.FIRST_GREEN_START
            self.database.backup_time = Database.backup_time if options.backup_time is None else options.backup_time

    @property
    def command(self) -> Command | None:
        """The central command that it holds."""
        self.run_backup_timer()
        if self.called in (STANDBY, FLASH_PATTERN):
            return None
        return FREE if self.called == FREE_PATTERN else self.called

    def clock(self) -> float:
        return self.now() + self.faults.clock_drift

    def utc_offset(self) -> int:
        return self.database.utc_offset(self.clock())

    def status(self) -> Status:
        command, faults, pattern = self.command, self.faults, self._pattern()
        if faults.flash:
            return Status(Mode.FLASH, command, None, "cabinet flash")
        if pattern == FLASH_PATTERN:
            return Status(Mode.FLASH, command, None, "automatic flash", scheduled_flash=self.called == STANDBY)
        if faults.manual:
            return Status(Mode.MANUAL, command, None, "manual free")
        if pattern == FREE_PATTERN:
            return Status(Mode.PREEMPTED if faults.preempted else Mode.FREE, command, None, "commanded free")
        try:
            if faults.reject_plan and command not in (None, self.proven):
                raise BadPlanError("bad plan")
            self.database.services(pattern)
        except BadPlanError as error:
            return Status(Mode.FREE, command, None, str(error), rejected=command is not None)
        if faults.preempted:
            return Status(Mode.PREEMPTED, command, pattern)
        return Status(Mode.TRANSITION if self._in_transition(self.now()) else Mode.IN_STEP, command, pattern)

    def light(self, phase: int, unix_time: float) -> Colour:
        """What the phase shows at that instant, if the controller keeps its present command."""
        return self.lights(unix_time).get(phase, "red")

    def lights(self, unix_time: float) -> dict[int, Colour]:
        """As `light`, for the phases that are not red."""
        status, database = self.status(), self.database
        if status.mode in (Mode.FLASH, Mode.MANUAL, Mode.PREEMPTED):
            return {}
        if status.running is None:
            # With no calls, a free controller rests in its main-street phases.
            return dict.fromkeys(database.coordinated(database.local_pattern), "green")
        if self._in_transition(max(unix_time, self.now())):
            return dict.fromkeys(database.coordinated(status.running), "green")
        lights = Lights(database, status.running)
        return lights.at(self._system_time(unix_time) - database.value("offset", status.running) + lights.local_zero)

    def greens(self, unix_time: float) -> frozenset[int]:
        return frozenset(phase for phase, colour in self.lights(unix_time).items() if colour == "green")

    def reboot(self) -> None:
        self.called, self.sync, self.changed_at, self.transaction_owner = STANDBY, 0, self.now(), None

    def edit_split(self, pattern: int, phase: int, seconds: int) -> None:
        """A technician's edit at the front panel. It does not count as a write."""
        self.apply([Write("split", (self.database.split_table(pattern), phase), seconds)])

    def edit_offset(self, pattern: int, seconds: int) -> None:
        """As `edit_split`. The seconds are to the controller's own offset reference."""
        self.apply([Write("offset", (pattern,), seconds)])

    def receive(self, writes: Sequence[Write]) -> bool:
        """Log one request's writes and act on them. False where they are refused."""
        self.log(writes)
        return self.take(writes)

    def take(self, writes: Sequence[Write]) -> bool:
        """Act on writes as the faults allow. False where they are refused."""
        if self.hit_by(self.faults.refuse, writes):
            return False
        if not self.hit_by(self.faults.ignore, writes):
            self.apply(writes)
        return True

    def log(self, writes: Sequence[Write]) -> None:
        self.writes += writes
        del self.writes[:-WRITES_KEPT]
        self.touched.update(w if w.target in ("command", "sync") else Write(w.target, w.place, 0) for w in writes)
        self.losing_replies = self.faults.lost_replies > 0

    def hit_by(self, step: str | None, writes: Sequence[Write]) -> bool:
        """Whether a fault at that step applies. Repeating the command that it holds is not an activation."""
        if step == "activation":
            self.run_backup_timer()
            return any(write.target == "command" and write.value != self.called for write in writes)
        return step == "staging" and any(write.target in (*TIMING_TARGETS, "staging") for write in writes)

    def apply(self, writes: Sequence[Write]) -> None:
        self.run_backup_timer()
        running = self._pattern()
        matters = any(self._may_retime(write, running) for write in writes)
        before = self._timing(running) if matters else None
        for write in writes:
            if write.target in TIMING_TARGETS:
                self.database.store(write)
            elif write.target == "command":
                self.called, self.controlled_at = write.value, self.now()
                if not self.faults.reject_plan:
                    self.proven = write.value
            elif write.target == "sync":
                self.sync, self.controlled_at = write.value, self.now()
            elif write.target == "clock":
                self.faults.clock_drift = write.value - self.now()
        if matters and self._timing(self._pattern()) != before:
            self.changed_at = self.now()

    def loses_reply(self) -> bool:
        """Asked once for each reply."""
        self.losing_replies = self.losing_replies and self.faults.lost_replies > 0
        self.faults.lost_replies -= self.losing_replies
        return self.losing_replies

    def forbidden_writes(self, owned_patterns: Collection[int], *, clock: bool = False) -> list[Write]:
        """What has ever arrived that Throughband must not send. Setting the clock is allowed only with `clock`."""

        def allowed(write: Write) -> bool:
            if write.target in TIMING_TARGETS:
                patterns = range(1, self.database.max_patterns + 1)
                affected = {pattern for pattern in patterns if self.database.belongs(write, pattern)}
                return bool(affected) and affected <= set(owned_patterns)
            if write.target == "command":
                return write.value != FLASH_PATTERN
            if write.target == "sync":
                return write.value == TIME_BASE
            return write.target in ("transaction", "staging") or (clock and write.target == "clock")

        return sorted(write for write in self.touched if not allowed(write))

    def run_backup_timer(self) -> None:
        expiry = self.controlled_at + self.database.backup_time
        if self.called != STANDBY and self.database.backup_time and self.now() >= expiry:
            before, self.called, self.sync = self._timing(self._pattern()), STANDBY, 0
            if self._timing(self._pattern()) != before:
                self.changed_at = expiry

    def _pattern(self) -> int:
        entering_flash = self.called == FLASH_PATTERN and self.now() < self.controlled_at + FLASH_DELAY
        return self._scheduled(self.now()) if self.called == STANDBY or entering_flash else self.called

    def _scheduled(self, unix_time: float) -> int:
        runs = self.database.schedule.runs_at(datetime.fromtimestamp(self._local_time(unix_time), UTC))
        return runs if isinstance(runs, int) else FLASH_PATTERN if runs == FLASH else FREE_PATTERN

    def _may_retime(self, write: Write, running: int) -> bool:
        if write.target in TIMING_TARGETS:
            return self.database.belongs(write, running)
        return write.target == "clock" or (write.target == "command" and write.value != self.called)

    def _timing(self, pattern: int) -> object:
        """A change to an equal one needs no transition."""
        if pattern >= FREE_PATTERN:
            return pattern
        stored = self.database.stored(pattern)
        try:
            return stored.cycle, stored.offset, stored.coordinated, self.database.services(pattern)
        except BadPlanError:
            return None

    def _in_transition(self, instant: float) -> bool:
        duration = TRANSITION_CYCLES * self.database.value("cycle", self._pattern()) / self.time_scale
        moving = self.changed_at is not None and 0 <= instant - self.changed_at < duration
        if self.called == STANDBY and self.database.day_plans:
            moving = moving or self._scheduled(self.now()) != self._scheduled(instant - duration)
        return moving or self.faults.stuck_in_transition

    def _system_time(self, unix_time: float) -> float:
        if self.called != STANDBY and self.sync != TIME_BASE:
            return self.sync + unix_time - self.controlled_at
        return (self._local_time(unix_time) - 60 * self.database.sync_reference) % DAY

    def _local_time(self, unix_time: float) -> float:
        clock = unix_time + self.faults.clock_drift
        return clock + self.database.utc_offset(clock)
