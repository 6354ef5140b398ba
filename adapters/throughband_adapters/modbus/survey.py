"""What a Modbus device can tell about its programming, and what its map leaves unknown."""

from throughband_adapters.clocks import zone_problems
from throughband_adapters.contract import Endpoint, PhaseSequence, PhaseSetup, Setup
from throughband_adapters.errors import ProtocolError
from throughband_adapters.modbus.link import Link
from throughband_adapters.modbus.register_map import MAX_SEQUENCES, RegisterMap
from throughband_adapters.modbus.registers import Register
from throughband_adapters.modbus.settings import ModbusOptions
from throughband_adapters.patterns import LAST_PATTERN, Layout, keep_phases

_LIMITS = {
    "staging": "its map has no staging, so a timing cannot be checked in the device before it runs, "
    "and only this process remembers a timing that has been staged",
    "watchdog": "its map has no watchdog, so it keeps the last command for ever if Throughband stops",
    "clock": "its map has no clock, so drift and a wrong time zone go unnoticed",
    "phase_table": "its map has no phase table, so minimums and clearances are taken from the corridor file",
}


async def survey(
    link: Link, endpoint: Endpoint, options: ModbusOptions, register_map: RegisterMap, now: float
) -> tuple[Setup, Layout, int]:
    """The setup, the layout and the number of patterns."""
    timeout = register_map.watchdog.timeout if register_map.watchdog else None
    zone = register_map.clock.utc_offset if register_map.clock else None
    patterns = register_map.staging.patterns if register_map.staging else None
    values = await link.read(register for register in (register_map.command.at, timeout, zone, patterns) if register)

    def optional(register: Register | None) -> int | None:
        return round(values[register]) if register else None

    phases = await _read_phases(link, register_map)
    in_use = endpoint.phases if phases is None else phases
    sequences = await _read_sequences(link, endpoint, register_map, in_use)
    count = min(round(values[patterns]), LAST_PATTERN) if patterns else LAST_PATTERN
    warnings = [text for section, text in _LIMITS.items() if getattr(register_map, section) is None]
    setup = Setup(
        make="Modbus",
        model=f"{register_map.name} map",
        phases=phases,
        sequences=sequences,
        usable_patterns=tuple(number for number in endpoint.patterns if number <= count),
        backup_time=optional(timeout) or None,
        offset_reference=register_map.offset_reference.value,
        max_cycle=register_map.max_cycle,
        problems=tuple(zone_problems(endpoint.timezone, optional(zone), now)),
        warnings=(*warnings, *options.backup_warnings(optional(timeout))),
        utc_offset=optional(zone),
    )
    return setup, Layout(endpoint.name, in_use, sequences, max_cycle=register_map.max_cycle), count


async def _read_phases(link: Link, register_map: RegisterMap) -> tuple[PhaseSetup, ...] | None:
    if register_map.phase_table is None:
        return None
    rows = {number: register_map.phase_table.row(number) for number in range(1, register_map.phases + 1)}
    values = await link.read(register for row in rows.values() for register in row)
    phases = []
    for number, row in rows.items():
        ring, barrier, *times = (values[register] for register in row)
        if ring:
            phases.append(PhaseSetup(number, round(ring), round(barrier), *times))
    return tuple(phases)


async def _read_sequences(
    link: Link, endpoint: Endpoint, register_map: RegisterMap, phases: tuple[PhaseSetup, ...]
) -> dict[int, PhaseSequence]:
    ring_of, table = {phase.number: phase.ring for phase in phases}, register_map.sequence_table
    if table is None:
        return {number: keep_phases(order, ring_of) for number, order in enumerate(register_map.sequences, 1)}
    count = round((await link.read([table.count]))[table.count])
    if count > MAX_SEQUENCES:
        raise ProtocolError(
            endpoint.name, f"it claims {count} sequences, and {MAX_SEQUENCES} is the most. Check the map"
        )
    rows = {number: table.row(number, register_map.phases) for number in range(1, count + 1)}
    values = await link.read(register for row in rows.values() for register in row)
    sequences = {}
    for number, row in rows.items():
        order = [round(values[register]) for register in row]
        rings = (tuple(n for n in order if ring_of.get(n) == ring) for ring in sorted(set(ring_of.values())))
        sequences[number] = keep_phases(tuple(rings), ring_of)
    return sequences
