"""The controller model as a Modbus device that follows a register map."""

from collections.abc import Mapping

from pymodbus.constants import ExcCodes

from throughband_adapters.contract import FREE, Recall, Status
from throughband_adapters.day_plans import FLASH, Runs
from throughband_adapters.modbus.register_map import PHASE_FIELDS, RECALL_CODES, RegisterMap
from throughband_adapters.modbus.registers import Cell, Register
from throughband_adapters.patterns import keep_phases
from throughband_adapters.simulated.model import ControllerModel
from throughband_adapters.simulated.writes import (
    FLASH_PATTERN,
    FREE_PATTERN,
    STANDBY,
    TIME_BASE,
    Write,
    command_writes,
)


class Plc:
    def __init__(self, model: ControllerModel, register_map: RegisterMap) -> None:
        self.model = model
        self._map = register_map
        self._wiring = register_map.wiring
        self._block = self._wiring.pack(dict.fromkeys(register_map.block, 0))
        self._busy = False
        database = model.database
        database.offset_reference = register_map.offset_reference
        if register_map.watchdog is None:
            database.backup_time = 0
        if register_map.sequences:
            in_use = {phase.number for phase in database.phases}
            database.sequences = tuple(keep_phases(order, in_use) for order in register_map.sequences)

    def is_busy(self, *, writing: bool) -> bool:
        """Asked once for each request."""
        self._busy = (self._busy or writing) and self.model.faults.busy > 0
        self.model.faults.busy -= self._busy
        return self._busy

    def read(self, cells: list[Cell]) -> list[int] | ExcCodes:
        words: dict[Cell, int] = {}
        tables = (self._phase_table, self._sequence_table, self._schedule)
        for region in (self._state, self._timing, self._stored_patterns, *tables):
            words |= region(cells)
            if all(cell in words for cell in cells):
                return [words[cell] for cell in cells]
        return ExcCodes.ILLEGAL_ADDRESS

    def write(self, words: Mapping[Cell, int]) -> ExcCodes | None:
        layout = self._map
        staging, clock, watchdog = layout.staging, layout.clock, layout.watchdog
        controls = (
            watchdog and watchdog.heartbeat,
            clock and clock.time,
            staging and staging.commit,
            layout.command.at,
        )
        written = [r for r in controls if r and all(cell in words for cell in self._wiring.cells(r))]
        in_block = {cell: word for cell, word in words.items() if cell in self._block}
        if stray := set(words) - set(in_block) - {cell for r in written for cell in self._wiring.cells(r)}:
            self.model.log([Write(f"register {cell[1] + layout.first_address}", (), words[cell]) for cell in stray])
            return ExcCodes.ILLEGAL_ADDRESS

        block = self._timing([]) | in_block
        writes = [Write("staging", (), len(in_block))] if in_block else []
        if in_block and (live := self._live_pattern()):
            writes += self._pattern_writes(live, block)
        for register in written:
            meaning = self._meaning(register, round(self._wiring.unpack(words, register)), block)
            if meaning is None:
                return ExcCodes.ILLEGAL_VALUE
            writes += meaning
        if not self.model.receive(writes):
            return ExcCodes.ILLEGAL_VALUE
        if not self.model.hit_by(self.model.faults.ignore, writes):
            self._block = block
        return None

    def _meaning(self, register: Register, value: int, block: Mapping[Cell, int]) -> list[Write] | None:
        layout = self._map
        is_pattern = 1 <= value <= self.model.database.max_patterns
        if layout.staging and register == layout.staging.commit:
            return self._pattern_writes(value, block) if is_pattern else None
        if layout.clock and register == layout.clock.time:
            return [Write("clock", (), value)]
        if register != layout.command.at:
            return [Write("sync", (), TIME_BASE)]
        if value in (layout.command.local, layout.command.free):
            return command_writes(STANDBY if value == layout.command.local else FREE_PATTERN)
        if not is_pattern:
            return None
        # Without staging, whichever number is commanded names the one live block.
        adopted = [] if layout.staging or value == self.model.called else self._pattern_writes(value, block)
        return adopted + command_writes(value)

    def _live_pattern(self) -> int | None:
        command = self.model.command
        return command if self._map.staging is None and isinstance(command, int) else None

    def _pattern_writes(self, pattern: int, block: Mapping[Cell, int]) -> list[Write]:
        stored = self._map.from_block([round(self._wiring.unpack(block, register)) for register in self._map.block])
        return self.model.database.pattern_writes(pattern, stored)

    def _pattern_words(self, pattern: int) -> dict[Cell, int]:
        stored = self.model.database.stored(pattern)
        values = zip(self._map.stored_block(pattern), self._map.block_values(stored), strict=True)
        return self._wiring.pack(dict(values))

    def _state(self, _: list[Cell]) -> dict[Cell, int]:
        layout, model, status = self._map, self.model, self.model.status()
        values: dict[Register | None, float] = {
            layout.command.at: self._code(FLASH if model.called == FLASH_PATTERN else status.command),
            layout.status.mode: self._mode_code(status),
            layout.status.running: status.running or 0,
        }
        if layout.status.greens:
            values[layout.status.greens] = sum(1 << (phase - 1) for phase in model.greens(model.now()))
        bit = layout.status.alarm_bits.get(model.faults.alarm or "")
        values[layout.status.alarms] = 0 if bit is None else 1 << bit
        if layout.clock:
            values |= {layout.clock.time: int(model.clock()), layout.clock.utc_offset: model.utc_offset()}
        if layout.watchdog:
            values |= {layout.watchdog.heartbeat: 0, layout.watchdog.timeout: model.database.backup_time}
        if layout.staging:
            values |= {layout.staging.commit: 0, layout.staging.patterns: model.database.max_patterns}
        return self._wiring.pack({register: value for register, value in values.items() if register})

    def _code(self, runs: Runs) -> int:
        command = self._map.command
        return runs if isinstance(runs, int) else {FREE: command.free, FLASH: command.flash, None: command.local}[runs]

    def _mode_code(self, status: Status) -> int:
        codes = {str(name): code for name, code in self._map.status.modes.items()}
        name = "bad_plan" if status.rejected and "bad_plan" in codes else status.mode.value
        return codes.get(name, max(codes.values()) + 1)

    def _timing(self, _: list[Cell]) -> dict[Cell, int]:
        live = self._live_pattern()
        return self._pattern_words(live) if live else self._block

    def _stored_patterns(self, cells: list[Cell]) -> dict[Cell, int]:
        staging, words = self._map.staging, dict[Cell, int]()
        if staging:
            start = staging.stored_at - self._map.first_address
            for pattern in {(address - start) // staging.stride + 1 for _, address in cells}:
                if 1 <= pattern <= self.model.database.max_patterns:
                    words |= self._pattern_words(pattern)
        return words

    def _phase_table(self, _: list[Cell]) -> dict[Cell, int]:
        table, values = self._map.phase_table, dict[Register, float]()
        if table:
            database = self.model.database
            phases = {phase.number: phase for phase in database.phases}
            for number in range(1, self._map.phases + 1):
                row = {name: getattr(phases.get(number), name, 0) for name in PHASE_FIELDS}
                row["max_green"] = database.maximums.get(number, 0)
                row["recall"] = RECALL_CODES.index(database.phase_recalls.get(number, Recall.NONE))
                row["detected"] = number in phases and number not in database.undetected
                values |= {register: row[name] for name, register in table.row(number).items()}
        return self._wiring.pack(values)

    def _schedule(self, _: list[Cell]) -> dict[Cell, int]:
        """A map has room for the week, and not for special days."""
        table = self._map.schedule
        if table is None:
            return {}
        weekly = [plan for plan in self.model.database.schedule.day_plans if len(plan.months + plan.dates) == 12 + 31]
        events = [
            (sum(1 << day for day in plan.weekdays), action.minute, self._code(action.runs))
            for plan in weekly
            for action in plan.actions
        ]
        values = {table.count: len(events)}
        for number, event in enumerate(events, 1):
            values |= zip(table.row(number), event, strict=True)
        return self._wiring.pack(values)

    def _sequence_table(self, cells: list[Cell]) -> dict[Cell, int]:
        table, sequences, length = self._map.sequence_table, self.model.database.sequences, self._map.phases
        if table is None:
            return {}
        values = {table.count: len(sequences)}
        start = table.phases.address - self._map.first_address
        for number in {(address - start) // (length * table.phases.words) + 1 for _, address in cells}:
            if 1 <= number <= len(sequences):
                order = sum(sequences[number - 1], ()) + (0,) * length
                values |= zip(table.row(number, length), order, strict=False)
        return self._wiring.pack(values)
