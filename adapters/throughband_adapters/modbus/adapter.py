"""The `modbus://` adapter."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from dataclasses import replace

from throughband_adapters.clocks import SET_TOLERANCE, ClockCheck, next_whole_second
from throughband_adapters.contract import FREE, Adapter, Command, Context, Copy, Endpoint, Mode, Pattern, Setup, Status
from throughband_adapters.errors import AdapterError, ConfigurationError, ProtocolError, RejectedError
from throughband_adapters.modbus.link import Link
from throughband_adapters.modbus.registers import Register
from throughband_adapters.modbus.settings import ModbusOptions, load_map
from throughband_adapters.modbus.slots import DeviceSlots, RememberedSlots, Slots
from throughband_adapters.modbus.survey import Surveyed, check_clock, clock_registers, survey
from throughband_adapters.patterns import LAST_PATTERN, Layout, require_command, require_owned, require_usable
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
        self._surveyed: Surveyed | None = None
        self._turns = Turns()

    async def status(self) -> Status:
        section = self._map.status
        wanted = (self._map.command.at, section.mode, section.running, section.alarms, *clock_registers(self._map))
        async with self._operation():
            values = await self._link.read(register for register in wanted if register)
            bits = round(values[section.alarms]) if section.alarms else 0
            alarms = tuple(name.replace("_", " ") for name, bit in section.alarm_bits.items() if bits >> bit & 1)
            clock = check_clock(self._link, self._map, values, self.endpoint.timezone)
            return clock.added_to(replace(self._interpret(values), alarms=alarms))

    async def survey(self) -> Setup:
        async with self._operation():
            return (await self._survey()).setup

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
        async with self._operation():
            stored = (await self._before_writing(number)).encode(pattern, self._map.offset_reference)
            if stored.recalls is None and self._map.timing.recalls:
                held = self._map.from_block([round(value) for value in await self._slots.copy(number)])
                stored = replace(stored, recalls=held.recalls)
            await self._slots.stage(number, stored)

    async def copy_pattern(self, number: int) -> Copy:
        async with self._operation():
            return {"block": await self._slots.copy(number)}

    async def restore_pattern(self, number: int, copy: Copy) -> None:
        async with self._operation():
            await self._before_writing(number)
            if await self._slots.copy(number) != copy["block"]:
                await self._slots.restore(number, copy["block"])
                if await self._slots.copy(number) != copy["block"]:
                    raise RejectedError(self.endpoint.name, f"pattern {number} does not read back as it was written")

    async def greens(self) -> frozenset[int] | None:
        if (register := self._map.status.greens) is None:
            return None
        async with self._operation():
            mask = round((await self._link.read([register]))[register])
        return frozenset(phase for phase in range(1, self._map.phases + 1) if mask >> (phase - 1) & 1)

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
            check = await self._read_clock()
            check.require_settable(self.endpoint.name)
            await next_whole_second(self.context.now)
            # It is never sent twice, because by then the value would be stale.
            await self._link.write({register: round(self.context.now()) + check.lead}, resend=False)
            if abs((await self._read_clock()).drift or 0) > SET_TOLERANCE:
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

    async def _survey(self) -> Surveyed:
        self._surveyed = await survey(self._link, self.endpoint, self._options, self._map)
        return self._surveyed

    async def _command(self, code: int) -> None:
        register, watchdog = self._map.command.at, self._map.watchdog
        await self._link.write({register: code} | ({watchdog.heartbeat: 1} if watchdog else {}), resend=True)
        if (await self._link.read([register]))[register] != code:
            raise RejectedError(
                self.endpoint.name,
                "it acknowledged the command but does not hold it. Check that remote control is enabled",
            )

    async def _before_writing(self, number: int) -> Layout:
        """Raises unless the pattern is ours to write."""
        require_owned(self.endpoint, number)
        setup, layout, count = self._surveyed or await self._survey()
        if number > count:
            raise ConfigurationError(self.endpoint.name, f"it has no pattern {number}. Use one from 1 to {count}")
        require_usable(self.endpoint, setup, number)
        return layout

    async def _read_clock(self) -> ClockCheck:
        values = await self._link.read(clock_registers(self._map))
        return check_clock(self._link, self._map, values, self.endpoint.timezone)

    def _interpret(self, values: Mapping[Register, float]) -> Status:
        section, code = self._map.status, round(values[self._map.command.at])
        called = code if 1 <= code <= LAST_PATTERN else None
        command: Command | None = FREE if code == self._map.command.free else called
        if command is None and code not in (self._map.command.local, 0):  # A register may hold 0 after a restart.
            if code == self._map.command.flash:
                return Status(Mode.FLASH, None, None, "commanded by another system")
            return Status(Mode.MANUAL, None, None, f"another system's command {code}, which the map does not know")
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
