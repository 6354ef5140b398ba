"""The `modbus://` adapter."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from dataclasses import replace

from throughband_adapters.clocks import SET_TOLERANCE, drift, next_whole_second, zone_problems
from throughband_adapters.contract import FREE, Adapter, Command, Context, Endpoint, Mode, Pattern, Setup, Status
from throughband_adapters.errors import AdapterError, ConfigurationError, ProtocolError, RejectedError
from throughband_adapters.modbus.link import Link
from throughband_adapters.modbus.registers import Register
from throughband_adapters.modbus.settings import ModbusOptions, load_map
from throughband_adapters.modbus.slots import DeviceSlots, RememberedSlots, Slots
from throughband_adapters.modbus.survey import survey
from throughband_adapters.patterns import LAST_PATTERN, Layout, require_command, require_owned
from throughband_adapters.turns import Turns

_REASONS = {"free": "reported free", "bad_plan": "bad plan", "flash": "flash", "manual": "manual control"}


class ModbusAdapter(Adapter):
    def __init__(self, endpoint: Endpoint, context: Context) -> None:
        super().__init__(endpoint, context)
        self._options = ModbusOptions.of(endpoint)
        self._map = load_map(endpoint, self._options)
        self._link = Link(endpoint, context, self._options, self._map)
        self._slots: Slots = (
            DeviceSlots(endpoint.name, self._link, self._map, self._map.staging.commit)
            if self._map.staging
            else RememberedSlots(endpoint.name, self._link, self._map)
        )
        self._surveyed: tuple[Setup, Layout, int] | None = None
        self._turns = Turns()

    async def status(self) -> Status:
        section, clock = self._map.status, self._map.clock
        wanted = (
            self._map.command.at,
            section.mode,
            section.running,
            *((clock.time, clock.utc_offset) if clock else ()),
        )
        async with self._operation():
            values = await self._link.read(register for register in wanted if register)
            status = self._interpret(values)
            if clock is None:
                return status
            zone = round(values[clock.utc_offset]) if clock.utc_offset else None
            alarms = zone_problems(self.endpoint.timezone, zone, self.context.now())
            return replace(status, drift=self._drift(values, clock.time), alarms=tuple(alarms))

    async def survey(self) -> Setup:
        async with self._operation():
            return (await self._survey())[0]

    async def read_pattern(self, number: int) -> Pattern | None:
        async with self._operation():
            _, layout, count = self._surveyed or await self._survey()
            stored = await self._slots.read(number) if 1 <= number <= count else None
        if stored is None:
            return None
        in_use = {phase.number for phase in layout.phases}
        stored = replace(stored, splits={phase: split for phase, split in stored.splits.items() if phase in in_use})
        return layout.decode(stored, self._map.offset_reference)

    async def stage(self, number: int, pattern: Pattern) -> None:
        require_owned(self.endpoint, number)
        async with self._operation():
            _, layout, count = self._surveyed or await self._survey()
            if number > count:
                raise ConfigurationError(self.endpoint.name, f"it has no pattern {number}. Use one from 1 to {count}")
            await self._slots.stage(number, layout.encode(pattern, self._map.offset_reference))

    async def activate(self, command: Command) -> None:
        require_command(self.endpoint, command)
        async with self._operation():
            if command != FREE:
                await self._slots.load(command)
            await self._command(self._map.command.free if command == FREE else command)

    async def release(self) -> None:
        async with self._operation():
            await self._command(self._map.command.local)

    async def set_clock(self) -> None:
        if self._map.clock is None or self._map.clock.time.table != "holding":
            raise ConfigurationError(self.endpoint.name, "its map has no clock that can be set. Set it at the cabinet")
        register = self._map.clock.time
        async with self._operation():
            # Connect first, and never resend, so that the value is fresh when it arrives.
            await self._link.read([register])
            await next_whole_second(self.context.now)
            await self._link.write({register: round(self.context.now())}, resend=False)
            if abs(self._drift(await self._link.read([register]), register)) > SET_TOLERANCE:
                raise RejectedError(self.endpoint.name, "its clock did not take the time. Check its own time source")

    async def close(self) -> None:
        self._link.close()

    @asynccontextmanager
    async def _operation(self) -> AsyncIterator[None]:
        async with self._turns.lock():
            self._link.wrote = False
            try:
                yield
            except AdapterError as error:
                error.may_have_landed = self._link.wrote
                raise

    async def _survey(self) -> tuple[Setup, Layout, int]:
        self._surveyed = await survey(self._link, self.endpoint, self._options, self._map, self.context.now())
        return self._surveyed

    async def _command(self, code: int) -> None:
        register, watchdog = self._map.command.at, self._map.watchdog
        await self._link.write({register: code} | ({watchdog.heartbeat: 1} if watchdog else {}), resend=True)
        if (await self._link.read([register]))[register] != code:
            raise RejectedError(
                self.endpoint.name,
                "it acknowledged the command but does not hold it. Check that remote control is enabled",
            )

    def _drift(self, values: Mapping[Register, float], clock: Register) -> float:
        return drift(round(values[clock]), *self._link.round_trips[self._map.wiring.cells(clock)[0]])

    def _interpret(self, values: Mapping[Register, float]) -> Status:
        section, code = self._map.status, round(values[self._map.command.at])
        called = code if 1 <= code <= LAST_PATTERN else None
        command: Command | None = FREE if code == self._map.command.free else called
        mode = next((name for name, value in section.modes.items() if value == values[section.mode]), None)
        if mode is None:
            raise ProtocolError(
                self.endpoint.name, f"it reports mode {values[section.mode]:g}. Add that to the map's status.modes"
            )
        if mode in _REASONS:
            rejected = mode == "bad_plan" and called is not None
            return Status(Mode.FREE if mode == "bad_plan" else Mode(mode), command, None, _REASONS[mode], rejected)
        running = (round(values[section.running]) or None) if section.running else called
        # The status may be a scan behind the command.
        behind = mode == "in_step" and command is not None and running != command
        return Status(Mode.TRANSITION if behind else Mode(mode), command, running)
