"""The `ntcip://` adapter."""

from collections.abc import AsyncIterator, Iterable, Mapping
from contextlib import asynccontextmanager, suppress
from functools import partial

from throughband_adapters.clocks import SET_TOLERANCE, next_whole_second
from throughband_adapters.contract import (
    FREE,
    Adapter,
    Command,
    Context,
    Copy,
    Endpoint,
    Pattern,
    PhaseSetup,
    Setup,
    Status,
)
from throughband_adapters.errors import AdapterError, ConfigurationError, RejectedError, UnreachableError
from throughband_adapters.ntcip.gate import Priority
from throughband_adapters.ntcip.link import Link
from throughband_adapters.ntcip.messages import ErrorStatus
from throughband_adapters.ntcip.objects import FREE_PATTERN, STANDBY, USE_TIME_BASE, Database, Oid, describe, oid
from throughband_adapters.ntcip.pattern_rows import reference_of
from throughband_adapters.ntcip.session import Session, SnmpRefusalError
from throughband_adapters.ntcip.settings import NtcipOptions
from throughband_adapters.ntcip.status import CLOCKS, POLL, check_clock, interpret
from throughband_adapters.ntcip.survey import UNKNOWN_REFERENCE, Programming, survey
from throughband_adapters.ntcip.tables import PatternTables
from throughband_adapters.ntcip.transaction import STATE, Transactions
from throughband_adapters.offsets import OffsetReference
from throughband_adapters.patterns import require_command, require_owned, require_usable
from throughband_adapters.turns import Turns


class NtcipAdapter(Adapter):
    def __init__(self, endpoint: Endpoint, context: Context) -> None:
        super().__init__(endpoint, context)
        self._options = NtcipOptions.of(endpoint)
        self._link = Link(endpoint, context, self._options)
        self._session = Session(endpoint.name, self._link, self._options)
        self._transactions = Transactions(self._session, context.journal, endpoint.key)
        self._needs_transaction = self._options.transaction == "always"
        self._programming: Programming | None = None
        self._turns = Turns()

    async def status(self) -> Status:
        async with self._operation():
            return interpret(await self._session.read(POLL), self.endpoint.timezone)

    async def survey(self) -> Setup:
        return (await self._survey()).setup

    async def read_pattern(self, number: int) -> Pattern | None:
        programming = self._programming or await self._survey()
        async with self._operation():
            if not 1 <= number <= programming.max_patterns:
                return None
            tables = await self._read_tables(number, _numbers(programming.layout.phases), if_blank=False)
            stored = tables.stored()
            return programming.layout.decode(stored, self._reference(programming, tables)) if stored.cycle else None

    async def stage(self, number: int, pattern: Pattern) -> None:
        programming, tables = await self._before_writing(number, every_phase=False)
        layout = programming.layout
        async with self._operation():
            stored = layout.encode(pattern, self._reference(programming, tables))
            if changes := tables.changes(stored, set(_numbers(layout.padding)) - set(_numbers(layout.phases))):
                await self._store(changes)

    async def copy_pattern(self, number: int) -> Copy:
        programming = self._programming or await self._survey()
        async with self._operation():
            return (await self._read_tables(number, range(1, programming.max_phases + 1))).copy()

    async def restore_pattern(self, number: int, copy: Copy) -> None:
        _, tables = await self._before_writing(number, every_phase=True)
        async with self._operation():
            if changes := tables.changes_to(copy):
                await self._store(changes)
                if (await self._read_tables(number, tables.phases)).changes_to(copy):
                    raise RejectedError(self.endpoint.name, f"pattern {number} does not read back as it was written")

    async def greens(self) -> frozenset[int] | None:
        phases = _numbers(self._programming.layout.phases if self._programming else self.endpoint.phases)
        groups = sorted({(number - 1) // 8 + 1 for number in phases})
        async with self._operation():
            found = await self._session.read(oid("phaseStatusGroupGreens", group) for group in groups)
        masks = {group: found.maybe(int, "phaseStatusGroupGreens", group) for group in groups}
        if None in masks.values():
            return None
        return frozenset(n for n in phases if (masks[(n - 1) // 8 + 1] or 0) >> (n - 1) % 8 & 1)

    async def activate(self, command: Command) -> None:
        require_command(self.endpoint, command)
        # Falling back zeroes the sync command too. It goes first, in case the two travel apart.
        sync = {} if oid("systemSyncControl") in self._session.absent else {oid("systemSyncControl"): USE_TIME_BASE}
        await self._command({**sync, oid("systemPatternControl"): FREE_PATTERN if command == FREE else command})

    async def release(self) -> None:
        await self._command({oid("systemPatternControl"): STANDBY})

    async def set_clock(self) -> None:
        clock = oid("globalTime")
        async with self._operation(Priority.COMMAND):
            found = await self._session.read(CLOCKS)
            # Makers disagree about its type, so it is written as it was read.
            kind, check = type(found.required(int, "globalTime")), check_clock(found, self.endpoint.timezone)
            check.require_settable(self.endpoint.name)
            await next_whole_second(self.context.now)
            # It is never sent twice, because by then the value would be stale.
            await self._session.write({clock: kind(round(self.context.now()) + check.lead)}, lambda _: True)
            drift = check_clock(await self._session.read(CLOCKS), self.endpoint.timezone).drift
            if drift is None or abs(drift) > SET_TOLERANCE:
                raise RejectedError(self.endpoint.name, "its clock did not take the time. Check its own time source")

    async def close(self) -> None:
        self._link.close()

    @asynccontextmanager
    async def _operation(self, priority: Priority = Priority.ROUTINE) -> AsyncIterator[None]:
        async with self._turns.lock():
            self._link.priority, self._link.wrote = priority, False
            try:
                yield
            except AdapterError as error:
                error.may_have_landed = self._link.wrote
                if isinstance(error, ConfigurationError | UnreachableError):
                    # It may come back as other firmware, or with other rights.
                    self._session.absent.clear()
                raise

    async def _survey(self) -> Programming:
        """It can take hundreds of requests. Others get their turn between any two, or a command could lapse."""
        self._session.absent.clear()
        read = partial(self._session.read, turn=self._operation)
        self._programming = await survey(read, self.endpoint, self._options, self.context.now())
        return self._programming

    async def _before_writing(self, number: int, *, every_phase: bool) -> tuple[Programming, PatternTables]:
        """Raises unless the pattern is ours to write now."""
        require_owned(self.endpoint, number)
        programming = self._programming or await self._survey()
        if number > programming.max_patterns:
            raise ConfigurationError(
                self.endpoint.name, f"it has no pattern {number}. Use one from 1 to {programming.max_patterns}"
            )
        layout = programming.layout
        phases = range(1, programming.max_phases + 1) if every_phase else _numbers(layout.phases + layout.padding)
        async with self._operation():
            state = (await self._session.read([STATE])).optional(int, "dbCreateTransaction")
            await self._transactions.require_idle(state)
            tables = await self._read_tables(number, phases)
        if tables.split_table != programming.split_tables.get(number):
            programming = await self._survey()
        require_usable(self.endpoint, programming.setup, number)
        return programming, tables

    async def _read_tables(self, number: int, phases: Iterable[int], *, if_blank: bool = True) -> PatternTables:
        v03 = self._options.standard != "v02"
        return await PatternTables.read(self._session, number, phases, v03=v03, if_blank=if_blank)

    def _reference(self, programming: Programming, tables: PatternTables) -> OffsetReference:
        reference = reference_of(self._options, programming.unit_sync_point, tables.sync_point)
        if reference is None:
            raise ConfigurationError(self.endpoint.name, UNKNOWN_REFERENCE)
        return reference

    async def _store(self, values: Mapping[Oid, int]) -> None:
        if not self._needs_transaction:
            try:
                return await self._session.write(values)
            except SnmpRefusalError as error:
                # genErr is how a controller says that an object takes a transaction.
                may_use_one = self._options.transaction == "auto" and STATE not in self._session.absent
                if error.status != ErrorStatus.genErr or not may_use_one:
                    raise
        await self._transactions.write(values)
        self._needs_transaction = True

    async def _command(self, values: Mapping[Oid, int]) -> None:
        async with self._operation(Priority.COMMAND):
            # Holding the command does not show that a repeat arrived and restarted the timer, so a lost one is resent.
            await self._session.write(values, lambda _: False)
            held = await self._session.read([*values, STATE])
            for name, value in values.items():
                if held.values.get(name) != value:
                    raise RejectedError(
                        self.endpoint.name,
                        f"it acknowledged the command but does not hold {describe(name)} = {value}. "
                        "Check that remote control is enabled and that no other system commands it",
                    )
            state = held.values.get(STATE)
            if isinstance(state, int) and state != Database.NORMAL:
                # One that a dead process of ours left open would lock everyone out until the next staging.
                with suppress(AdapterError):
                    await self._transactions.require_idle(state)


def _numbers(phases: Iterable[PhaseSetup]) -> list[int]:
    return sorted({phase.number for phase in phases})
