"""What a Modbus device can tell about its programming, and what its map leaves unknown."""

from collections.abc import Iterable, Mapping
from operator import attrgetter
from typing import NamedTuple

from throughband_adapters import notes
from throughband_adapters.clocks import ClockCheck, drift
from throughband_adapters.contract import FREE, Endpoint, PatternSetup, PhaseSequence, PhaseSetup, Setup
from throughband_adapters.day_plans import FLASH, Action, DayPlan, OwnSchedule, Runs
from throughband_adapters.errors import ProtocolError
from throughband_adapters.modbus.link import Link
from throughband_adapters.modbus.register_map import MAX_EVENTS, MAX_SEQUENCES, PHASE_FIELDS, RegisterMap, recall_of
from throughband_adapters.modbus.registers import Register
from throughband_adapters.modbus.settings import ModbusOptions
from throughband_adapters.patterns import LAST_PATTERN, Layout, Spares, keep_phases

_LIMITS = {
    "staging": "its map has no staging, so a timing cannot be checked in the device before it runs, "
    "and only this process remembers a timing that has been staged",
    "watchdog": "its map has no watchdog, so it keeps the last command for ever if Throughband stops",
    "clock": "its map has no clock, so drift and a wrong time zone go unnoticed",
    "phase_table": "its map has no phase table, so minimums and clearances are taken from the corridor file",
}


class Surveyed(NamedTuple):
    setup: Setup
    layout: Layout
    patterns: int
    """How many it has."""


async def survey(link: Link, endpoint: Endpoint, options: ModbusOptions, register_map: RegisterMap) -> Surveyed:
    timeout = register_map.watchdog.timeout if register_map.watchdog else None
    zone = register_map.clock.utc_offset if register_map.clock else None
    patterns = register_map.staging.patterns if register_map.staging else None
    wanted = (register_map.command.at, timeout, patterns, *clock_registers(register_map))
    values = await link.read(register for register in wanted if register)
    clock = check_clock(link, register_map, values, endpoint.timezone)

    def optional(register: Register | None) -> int | None:
        return round(values[register]) if register else None

    table, rows = register_map.phase_table, await _read_phase_table(link, register_map)
    phases = tuple(_phase(number, row) for number, row in rows.items()) if table else None
    in_use = endpoint.phases if phases is None else phases
    sequences = await _read_sequences(link, endpoint, register_map, in_use)
    count = min(round(values[patterns]), LAST_PATTERN) if patterns else LAST_PATTERN
    schedule = await _read_schedule(link, endpoint, register_map)
    spares = Spares.among([number for number in endpoint.patterns if number <= count], schedule)
    maximums = {number: row["max_green"] for number, row in rows.items() if row.get("max_green")}
    theirs: Iterable[int] = ()
    if register_map.staging and (schedule or register_map.timing.recalls):
        theirs = [number for number in range(1, count + 1) if schedule is None or number in schedule.patterns]
    held = {n: await _read_pattern(link, register_map, n, in_use, maximums) for n in {*spares.usable, *theirs}}
    lacks = {
        notes.SCHEDULE: schedule is None,
        notes.RECALLS: register_map.timing.recalls is None,
        notes.DETECTORS: not (table and table.detected),
        notes.MAXIMUMS: not (table and table.max_green),
        notes.GREENS: register_map.status.greens is None,
    }
    warnings = [text for section, text in _LIMITS.items() if getattr(register_map, section) is None]
    setup = Setup(
        make="Modbus",
        model=f"{register_map.name} map",
        phases=phases,
        sequences=sequences,
        usable_patterns=spares.usable,
        backup_time=optional(timeout) or None,
        offset_reference=register_map.offset_reference.value,
        max_cycle=register_map.max_cycle,
        problems=(*clock.problems, *spares.problems),
        warnings=(*warnings, *options.backup_warnings(optional(timeout)), *clock.warnings, *spares.warnings),
        utc_offset=optional(zone),
        notes=tuple(note for note, lacking in lacks.items() if lacking),
        schedule=schedule,
        patterns={n: each for n, each in sorted(held.items()) if each.splits or n in spares.usable},
        phase_recalls={number: recall_of(row["recall"]) for number, row in rows.items() if "recall" in row},
        detected=None if lacks[notes.DETECTORS] else tuple(n for n, row in rows.items() if row["detected"]),
        full_rings=bool(options.full_rings),
    )
    return Surveyed(setup, Layout(endpoint.name, in_use, sequences, max_cycle=register_map.max_cycle), count)


def clock_registers(register_map: RegisterMap) -> list[Register]:
    clock = register_map.clock
    return [register for register in (clock.time, clock.utc_offset) if register] if clock else []


def check_clock(
    link: Link, register_map: RegisterMap, values: Mapping[Register, float], timezone: str | None
) -> ClockCheck:
    """`values` are those of the link's last read."""
    if (clock := register_map.clock) is None:
        return ClockCheck()
    sent, received = link.round_trips[register_map.wiring.cells(clock.time)[0]]
    zone = round(values[clock.utc_offset]) if clock.utc_offset else None
    return ClockCheck.of(timezone, drift(round(values[clock.time]), sent, received), zone, sent)


async def _read_phase_table(link: Link, register_map: RegisterMap) -> dict[int, dict[str, float]]:
    """The phases in use."""
    table = register_map.phase_table
    rows = {number: table.row(number) for number in range(1, register_map.phases + 1)} if table else {}
    values = await link.read(register for row in rows.values() for register in row.values())
    return {n: {name: values[each] for name, each in row.items()} for n, row in rows.items() if values[row["ring"]]}


def _phase(number: int, row: Mapping[str, float]) -> PhaseSetup:
    ring, barrier, *times = (row[name] for name in PHASE_FIELDS)
    return PhaseSetup(number, round(ring), round(barrier), *times)


async def _read_pattern(
    link: Link, register_map: RegisterMap, number: int, phases: Iterable[PhaseSetup], maximums: Mapping[int, float]
) -> PatternSetup:
    values = await link.read(register_map.stored_block(number))
    stored, in_use = register_map.from_block(list(map(round, values.values()))), [phase.number for phase in phases]
    splits = {phase: split for phase, split in stored.splits.items() if phase in in_use}
    # A blank pattern omits nothing yet, so any recall in it is there to be kept.
    recalls = stored.recalls and {phase: stored.recalls[phase] for phase in splits or in_use}
    return PatternSetup(splits, recalls, maximums, register_map.offset_reference.value)


async def _read_schedule(link: Link, endpoint: Endpoint, register_map: RegisterMap) -> OwnSchedule | None:
    table, command = register_map.schedule, register_map.command
    if table is None:
        return None
    rows = [table.row(n) for n in range(1, await _read_count(link, endpoint, table.count, "events", MAX_EVENTS) + 1)]
    values = await link.read(register for row in rows for register in row)
    codes: dict[int, Runs] = {command.flash: FLASH, command.free: FREE}
    events = []
    for row in rows:
        days, minute, code = (round(values[register]) for register in row)
        events.append((days, Action(minute, code if 1 <= code <= LAST_PATTERN else codes.get(code))))
    week = ([action for days, action in events if days >> day & 1] for day in range(7))
    return OwnSchedule(
        tuple(DayPlan(tuple(sorted(own, key=attrgetter("minute"))), (day,)) for day, own in enumerate(week))
    )


async def _read_count(link: Link, endpoint: Endpoint, register: Register, what: str, most: int) -> int:
    count = round((await link.read([register]))[register])
    if count > most:
        raise ProtocolError(endpoint.name, f"it claims {count} {what}, and {most} is the most. Check the map")
    return count


async def _read_sequences(
    link: Link, endpoint: Endpoint, register_map: RegisterMap, phases: tuple[PhaseSetup, ...]
) -> dict[int, PhaseSequence]:
    ring_of, table = {phase.number: phase.ring for phase in phases}, register_map.sequence_table
    if table is None:
        return {number: keep_phases(order, ring_of) for number, order in enumerate(register_map.sequences, 1)}
    count = await _read_count(link, endpoint, table.count, "sequences", MAX_SEQUENCES)
    rows = {number: table.row(number, register_map.phases) for number in range(1, count + 1)}
    values = await link.read(register for row in rows.values() for register in row)
    sequences = {}
    for number, row in rows.items():
        order = [round(values[register]) for register in row]
        rings = (tuple(n for n in order if ring_of.get(n) == ring) for ring in sorted(set(ring_of.values())))
        sequences[number] = keep_phases(tuple(rings), ring_of)
    return sequences
