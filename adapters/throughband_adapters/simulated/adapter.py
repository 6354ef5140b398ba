"""The `simulated://` adapter: the controller model with no network in between."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from throughband_adapters.clocks import zone_problems
from throughband_adapters.contract import FREE, Adapter, Command, Context, Endpoint, Pattern, Setup, Status
from throughband_adapters.errors import BusyError, ConfigurationError, FencedError, RejectedError, UnreachableError
from throughband_adapters.patterns import Layout, StoredPattern, require_command, require_owned
from throughband_adapters.simulated.database import Database
from throughband_adapters.simulated.model import ControllerModel
from throughband_adapters.simulated.storage import SimulatedOptions, controller_at
from throughband_adapters.simulated.writes import FREE_PATTERN, PATTERN_TARGETS, STANDBY, Write, command_writes

Result = TypeVar("Result")

TIMEOUT = 2.0
"""A reply that is delayed by more than this is lost, as it would be on the wire."""


class SimulatedAdapter(Adapter):
    def __init__(self, endpoint: Endpoint, context: Context) -> None:
        super().__init__(endpoint, context)
        SimulatedOptions.of(endpoint)

    async def status(self) -> Status:
        def read(model: ControllerModel) -> Status:
            alarms = zone_problems(self.endpoint.timezone, model.utc_offset(), self.context.now())
            return replace(model.status(), drift=round(model.faults.clock_drift, 2), alarms=tuple(alarms))

        return await self._request(read)

    async def survey(self) -> Setup:
        def read(model: ControllerModel) -> Setup:
            database = model.database
            problems = zone_problems(self.endpoint.timezone, model.utc_offset(), self.context.now())
            if database.sync_reference:
                problems.append(f"it counts cycles from {database.sync_reference} min after midnight. Set that to 0")
            return Setup(
                make="Throughband",
                model="simulated controller",
                phases=database.phases,
                sequences=self._layout(database).sequences,
                usable_patterns=tuple(number for number in self.endpoint.patterns if _is_usable(database, number)),
                backup_time=database.backup_time or None,
                offset_reference=database.offset_reference.value,
                problems=tuple(problems),
                utc_offset=model.utc_offset(),
            )

        return await self._request(read)

    async def read_pattern(self, number: int) -> Pattern | None:
        def read(model: ControllerModel) -> Pattern | None:
            database = model.database
            cycle, offset, sequence = (database.value(target, number) for target in PATTERN_TARGETS)
            splits = {phase: split for phase, split in database.splits(number).items() if split}
            stored = StoredPattern(cycle, offset, sequence, splits, tuple(database.coordinated(number)))
            return self._layout(database).decode(stored, database.offset_reference)

        return await self._request(read)

    async def stage(self, number: int, pattern: Pattern) -> None:
        require_owned(self.endpoint, number)

        def write(model: ControllerModel) -> None:
            database, name = model.database, self.endpoint.name
            stored = self._layout(database).encode(pattern, database.offset_reference)
            if not _is_usable(database, number):
                raise ConfigurationError(name, f"pattern {number} shares its split table. Give it one of its own")
            if model.faults.foreign_transaction:
                raise BusyError(name, "another manager has a database transaction open. Try again when it has finished")
            row = (stored.cycle, stored.offset, stored.sequence)
            writes = database.pattern_writes(number, row, dict(stored.splits), stored.coordinated)
            self._send(model, writes, f"pattern {number}")

        await self._request(write, writing=True)

    async def activate(self, command: Command) -> None:
        require_command(self.endpoint, command)
        await self._command(FREE_PATTERN if command == FREE else command)

    async def release(self) -> None:
        await self._command(STANDBY)

    async def set_clock(self) -> None:
        def write(model: ControllerModel) -> None:
            self._send(model, [Write("clock", (), round(self.context.now()))], "the time")
            # With no wire there is no need to round to a second.
            model.faults.clock_drift = 0.0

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

    def _layout(self, database: Database) -> Layout:
        return Layout(self.endpoint.name, database.phases, dict(enumerate(database.sequences, 1)))


def _is_usable(database: Database, number: int) -> bool:
    patterns = range(1, database.max_patterns + 1)
    return [n for n in patterns if database.split_table(n) == database.split_table(number)] == [number]
