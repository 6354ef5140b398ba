"""The `simulated://` adapter: the controller model with no network in between."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from throughband_adapters.clocks import ClockCheck
from throughband_adapters.contract import (
    FREE,
    Adapter,
    Command,
    Context,
    Copy,
    Endpoint,
    Mode,
    Pattern,
    PatternSetup,
    Setup,
    Status,
)
from throughband_adapters.daylight import US_BEFORE_2007, DaylightSaving, zone_changes
from throughband_adapters.errors import BusyError, FencedError, RejectedError, UnreachableError
from throughband_adapters.offsets import OffsetReference
from throughband_adapters.patterns import Layout, Spares, require_command, require_owned, require_usable
from throughband_adapters.simulated.database import Database
from throughband_adapters.simulated.model import ControllerModel
from throughband_adapters.simulated.storage import SimulatedOptions, controller_at
from throughband_adapters.simulated.writes import (
    FLASH_PATTERN,
    FREE_PATTERN,
    STANDBY,
    Write,
    command_writes,
)

Result = TypeVar("Result")

TIMEOUT = 2.0
"""A reply that is delayed by more than this is lost, as it would be on the wire."""


class SimulatedAdapter(Adapter):
    def __init__(self, endpoint: Endpoint, context: Context) -> None:
        super().__init__(endpoint, context)
        self._options = SimulatedOptions.of(endpoint)

    async def status(self) -> Status:
        def read(model: ControllerModel) -> Status:
            status = model.status()
            if model.called == FLASH_PATTERN:
                status = Status(Mode.FLASH, None, None, "commanded by another system")
            alarms = (model.faults.alarm.replace("_", " "),) if model.faults.alarm else ()
            return self._clock(model).added_to(replace(status, alarms=alarms))

        return await self._request(read)

    async def survey(self) -> Setup:
        return await self._request(self._setup)

    async def read_pattern(self, number: int) -> Pattern | None:
        def read(model: ControllerModel) -> Pattern | None:
            return self._layout(model.database).decode(model.database.stored(number), self._reference(model.database))

        return await self._request(read)

    async def stage(self, number: int, pattern: Pattern) -> None:
        def writes(database: Database) -> list[Write]:
            return database.pattern_writes(number, self._layout(database).encode(pattern, self._reference(database)))

        await self._write_pattern(number, writes)

    async def copy_pattern(self, number: int) -> Copy:
        def read(model: ControllerModel) -> Copy:
            places = model.database.pattern_writes(number, model.database.stored(number))
            return {"values": [(target, place, model.database.value(target, *place)) for target, place, _ in places]}

        return await self._request(read)

    async def restore_pattern(self, number: int, copy: Copy) -> None:
        writes = [Write(target, tuple(place), value) for target, place, value in copy["values"]]
        await self._write_pattern(number, lambda _: writes)
        if not await self._request(lambda model: all(model.database.value(t, *place) == v for t, place, v in writes)):
            raise RejectedError(self.endpoint.name, f"pattern {number} does not read back as it was written")

    async def greens(self) -> frozenset[int] | None:
        return await self._request(lambda model: None if model.database.sparse else model.greens(model.now()))

    async def activate(self, command: Command) -> None:
        require_command(self.endpoint, command)
        await self._command(FREE_PATTERN if command == FREE else command)

    async def release(self) -> None:
        await self._command(STANDBY)

    async def set_clock(self) -> None:
        def write(model: ControllerModel) -> None:
            check = self._clock(model)
            check.require_settable(self.endpoint.name)
            self._send(model, [Write("clock", (), round(self.context.now()) + check.lead)], "the time")
            # With no wire there is no need to round to a second.
            model.faults.clock_drift = float(check.lead)

        await self._request(write, writing=True)

    async def close(self) -> None:
        """There is no socket to give up."""

    async def _command(self, value: int) -> None:
        def write(model: ControllerModel) -> None:
            self._send(model, command_writes(value), "the command")
            if model.called != value:
                raise RejectedError(self.endpoint.name, "it acknowledged the command but does not hold it")

        await self._request(write, writing=True)

    def _send(self, model: ControllerModel, writes: list[Write], what: str) -> None:
        if not model.receive(writes):
            raise RejectedError(self.endpoint.name, f"it refused {what}")

    async def _request(self, act: Callable[[ControllerModel], Result], *, writing: bool = False) -> Result:
        name = self.endpoint.name
        if writing and not self.context.may_write():
            raise FencedError(name, "this process may no longer write to it")
        try:
            with controller_at(self.endpoint, self.context) as model:
                if model.faults.silent:
                    raise UnreachableError(name, "no answer from the simulated controller")
                result = act(model)
                # Like the other adapters, this one asks again after one lost reply.
                lost = model.loses_reply() and model.loses_reply()
                delay = model.faults.delay
        except OSError as error:
            raise UnreachableError(name, f"the simulated controller's state cannot be kept: {error}") from error
        await asyncio.sleep(min(delay, TIMEOUT))
        if lost or delay > TIMEOUT:
            raise UnreachableError(name, "no answer from the simulated controller", may_have_landed=writing)
        return result

    async def _write_pattern(self, number: int, writes_for: Callable[[Database], list[Write]]) -> None:
        require_owned(self.endpoint, number)

        def write(model: ControllerModel) -> None:
            writes = writes_for(model.database)
            require_usable(self.endpoint, self._setup(model), number)
            if model.faults.foreign_transaction:
                cause = "another manager has a database transaction open. Try again when it has finished"
                raise BusyError(self.endpoint.name, cause)
            self._send(model, writes, f"pattern {number}")

        await self._request(write, writing=True)

    def _setup(self, model: ControllerModel) -> Setup:
        database, clock, layout = model.database, self._clock(model), self._layout(model.database)
        reference, schedule = self._reference(database).value, database.schedule
        spares = Spares.among(
            [number for number in self.endpoint.patterns if _has_own_table(database, number)], schedule
        )
        problems = [*clock.problems, *spares.problems]
        if database.sync_reference:
            problems.append(f"it counts cycles from {database.sync_reference} min after midnight. Set that to 0")
        rule = _daylight_saving(database, self.context.now())
        return Setup(
            make=database.make,
            model="simulated controller",
            phases=database.phases,
            sequences=layout.sequences,
            usable_patterns=spares.usable,
            backup_time=database.backup_time or None,
            offset_reference=reference,
            problems=tuple(problems),
            warnings=(*clock.warnings, *spares.warnings, *rule.warnings(self.endpoint.timezone, self.context.now())),
            utc_offset=model.utc_offset(),
            schedule=schedule,
            daylight_saving=rule,
            patterns={
                n: PatternSetup(database.stored(n).splits, database.recalls(n), dict(database.maximums), reference)
                for n in sorted({*spares.usable, *schedule.patterns})
            },
            phase_recalls=dict(database.phase_recalls),
            detected=tuple(phase.number for phase in database.phases if phase.number not in database.undetected),
            full_rings=database.full_rings,
            padding=layout.padding,
        )

    def _clock(self, model: ControllerModel) -> ClockCheck:
        drift = round(model.faults.clock_drift, 2)
        return ClockCheck.of(self.endpoint.timezone, drift, model.utc_offset(), self.context.now())

    def _reference(self, database: Database) -> OffsetReference:
        return self._options.true_offset_reference or database.claimed_reference or database.offset_reference

    def _layout(self, database: Database) -> Layout:
        padding = () if self._options.full_rings is False else database.disabled_phases + database.phases
        return Layout(self.endpoint.name, database.phases, dict(enumerate(database.sequences, 1)), padding=padding)


def _has_own_table(database: Database, number: int) -> bool:
    patterns = range(1, database.max_patterns + 1)
    return [n for n in patterns if database.split_table(n) == database.split_table(number)] == [number]


def _daylight_saving(database: Database, now: float) -> DaylightSaving:
    if database.old_daylight_saving:
        return DaylightSaving.of("the US dates from before 2007", [US_BEFORE_2007], now)
    changes = zone_changes(database.timezone or "UTC", now)
    return DaylightSaving(f"that of {database.timezone}" if changes else "off", changes)
