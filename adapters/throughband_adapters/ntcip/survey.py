"""Reads how a controller is programmed, and what in that would stop a deployment."""

from collections import Counter
from dataclasses import dataclass

from throughband_adapters.clocks import zone_problems
from throughband_adapters.contract import Endpoint, PhaseSequence, PhaseSetup, Setup
from throughband_adapters.errors import ConfigurationError
from throughband_adapters.ntcip.barriers import find_barriers
from throughband_adapters.ntcip.objects import Database, oid
from throughband_adapters.ntcip.session import Read, Readings
from throughband_adapters.ntcip.settings import NtcipOptions
from throughband_adapters.ntcip.status import CLOCKS, read_utc_offset
from throughband_adapters.offsets import OffsetReference
from throughband_adapters.patterns import Layout, keep_phases

MIN_CYCLE = 30
"""NEMA TS 2's shortest. What a controller does with less is up to its maker."""
INDEPENDENT_PATTERNS = 2
FOLLOW_UNIT = 2
UNIT_REFERENCES = dict(enumerate(OffsetReference, 2))
PATTERN_REFERENCES = dict(enumerate(OffsetReference, 3))
REMOTE_LOCKOUT = 0x02
UNKNOWN_REFERENCE = (
    "it does not say where in the cycle it measures offsets from. "
    f"Look that up in the controller and set option offset_reference to one of: {', '.join(OffsetReference)}"
)

_UNIT = (
    "maxPhases",
    "maxPatterns",
    "maxSequences",
    "patternTableType",
    "timebaseAscPatternSync",
    "systemSyncControl",
    "unitBackupTime",
    "unitControl",
    "dbCreateTransaction",
)
_UNIT_V03 = ("unitCoordSyncPoint", "unitUserDefinedBackupTime")
_PHASE = (
    "phaseMinimumGreen",
    "phaseYellowChange",
    "phaseRedClear",
    "phaseWalk",
    "phasePedestrianClear",
    "phaseConcurrency",
)


@dataclass(frozen=True)
class Programming:
    """What changes only when a technician changes it. It is kept from one survey to the next."""

    setup: Setup
    layout: Layout
    max_patterns: int
    split_tables: dict[int, int]
    """Of the owned patterns."""
    unit_sync_point: int | None
    configured_reference: OffsetReference | None

    def reference(self, pattern_sync_point: int | None) -> OffsetReference | None:
        return _reported(self.unit_sync_point, pattern_sync_point) or self.configured_reference


async def survey(read: Read, endpoint: Endpoint, options: NtcipOptions, now: float) -> Programming:
    v03 = options.standard != "v02"
    identity = (oid("moduleMake", 1), oid("moduleModel", 1))
    unit = await read([*CLOCKS, *identity, *map(oid, _UNIT + _UNIT_V03 * v03)])
    layout = await _read_layout(read, endpoint, unit)

    patterns = range(1, unit.octet("maxPatterns") + 1)
    owned = [number for number in endpoint.patterns if number in patterns]
    sync_points = [oid("patternCoordSyncPoint", number) for number in owned] * v03
    rows = await read([*(oid("patternSplitNumber", number) for number in patterns), *sync_points])
    users = Counter(rows.octet("patternSplitNumber", number) for number in patterns)
    tables = {number: rows.octet("patternSplitNumber", number) for number in owned}
    usable = tuple(number for number, table in tables.items() if table and users[table] == 1)

    unit_point = unit.optional(int, "unitCoordSyncPoint")
    points = [rows.optional(int, "patternCoordSyncPoint", number) for number in usable] or [None]
    references = list(dict.fromkeys(_reported(unit_point, point) or options.offset_reference for point in points))
    backup_time, problems = await _read_backup_time(read, unit)
    problems += _unit_problems(unit) + zone_problems(endpoint.timezone, read_utc_offset(unit), now)
    if None in references:
        problems.append(UNKNOWN_REFERENCE)
    if options.standard == "v03" and unit_point is None and None in points:
        problems.append('it lacks the v03 sync point objects. Set option standard = "v02"')

    warnings = options.backup_warnings(backup_time) + _unit_warnings(unit)
    warnings += [f"it has no pattern {number}" for number in endpoint.patterns if number not in owned]
    warnings += [f"pattern {n} has no split table of its own (it uses {tables[n]})" for n in owned if n not in usable]
    named = ", ".join(reference or "unknown" for reference in references)
    if options.offset_reference and references != [options.offset_reference]:
        warnings.append(f"it measures offsets to {named}, so option offset_reference is not used")
    setup = Setup(
        make=printable(unit.optional(bytes, "moduleMake", 1)),
        model=printable(unit.optional(bytes, "moduleModel", 1)),
        phases=layout.phases,
        sequences=layout.sequences,
        usable_patterns=usable,
        backup_time=backup_time,
        offset_reference=named,
        problems=tuple(problems),
        warnings=tuple(warnings),
        min_cycle=MIN_CYCLE,
        utc_offset=read_utc_offset(unit),
    )
    return Programming(setup, layout, len(patterns), tables, unit_point, options.offset_reference)


def printable(octets: bytes | None) -> str:
    """A controller's text, safe for a terminal or a log."""
    return "".join(c for c in (octets or b"").decode(errors="replace") if c.isprintable()).strip()


def _reported(unit_point: int | None, pattern_point: int | None) -> OffsetReference | None:
    """The pattern's own setting comes first. Its default does not follow the unit's."""
    if pattern_point is None or pattern_point == FOLLOW_UNIT:
        return UNIT_REFERENCES.get(unit_point or 0)
    return PATTERN_REFERENCES.get(pattern_point)


async def _read_layout(read: Read, endpoint: Endpoint, unit: Readings) -> Layout:
    rows = range(1, unit.octet("maxPhases") + 1)
    wiring = await read(oid("phaseRing", number) for number in rows)
    ring_of = {number: ring for number in rows if (ring := wiring.octet("phaseRing", number))}
    wiring = await read(oid("phaseOptions", number) for number in ring_of)
    ring_of = {number: ring for number, ring in ring_of.items() if wiring.required(int, "phaseOptions", number) & 1}

    rings, numbers = sorted(set(ring_of.values())), range(1, unit.octet("maxSequences") + 1)
    found = await read(
        [oid(name, number) for number in ring_of for name in _PHASE]
        + [oid("sequenceData", number, ring) for number in numbers for ring in rings]
    )
    sequences: dict[int, PhaseSequence] = {}
    for number in numbers:
        order = tuple(tuple(found.optional(bytes, "sequenceData", number, ring) or b"") for ring in rings)
        if order := keep_phases(order, ring_of):
            sequences[number] = order

    concurrent = {number: set(found.required(bytes, "phaseConcurrency", number)) for number in ring_of}
    expected = {phase.number: phase.barrier for phase in endpoint.phases}
    complete = (order for order in sequences.values() if sorted(sum(order, ())) == list(ring_of))
    barriers = next(filter(None, (find_barriers(concurrent, order, expected) for order in complete)), None)
    if barriers is None:
        raise ConfigurationError(
            endpoint.name,
            "none of its sequences serves all its enabled phases barrier by barrier. "
            "Check its rings, concurrency and sequences, and disable the phases that are not used",
        )
    phases = tuple(
        PhaseSetup(
            number,
            ring,
            barriers[number],
            min_green=float(found.octet("phaseMinimumGreen", number)),
            yellow=found.octet("phaseYellowChange", number) / 10,
            red=found.octet("phaseRedClear", number) / 10,
            walk=float(found.octet("phaseWalk", number)),
            ped_clear=float(found.octet("phasePedestrianClear", number)),
        )
        for number, ring in ring_of.items()
    )
    return Layout(endpoint.name, phases, sequences, MIN_CYCLE)


async def _read_backup_time(read: Read, unit: Readings) -> tuple[float | None, list[str]]:
    """A v03 user-defined timer replaces the usual one, and only the objects in its table restart it."""
    user_defined = unit.optional(int, "unitUserDefinedBackupTime")
    if not user_defined:
        return unit.optional(int, "unitBackupTime") or None, []
    size = await read([oid("maxUserDefinedBackupTimeContent")])
    rows = range(1, size.octet("maxUserDefinedBackupTimeContent") + 1)
    table = await read(oid("unitUserDefinedBackupTimeContentOID", row) for row in rows)
    if oid("systemPatternControl") in table.values.values():
        return user_defined, []
    return user_defined, [
        "a pattern command does not restart its user-defined backup timer. "
        "Add systemPatternControl.0 to that timer's table, or set unitUserDefinedBackupTime to 0"
    ]


def _unit_problems(unit: Readings) -> list[str]:
    problems = []
    if unit.optional(int, "patternTableType") not in (INDEPENDENT_PATTERNS, None):
        problems.append("its patterns are not independent of each other. Set patternTableType to patterns (2)")
    if minutes := unit.optional(int, "timebaseAscPatternSync"):
        origin = "the last schedule event" if minutes == 0xFFFF else f"{minutes} min after midnight"
        problems.append(f"it counts cycles from {origin}. Set its sync reference (timebaseAscPatternSync) to 0")
    if (unit.optional(int, "unitControl") or 0) & REMOTE_LOCKOUT:
        problems.append("it is set to ignore remote commands. Clear bit 1 of unitControl")
    return problems


def _unit_warnings(unit: Readings) -> list[str]:
    warnings = []
    if read_utc_offset(unit) is None:
        warnings.append("its local time cannot be read. Check its clock, zone and daylight saving at the cabinet")
    if unit.optional(int, "timebaseAscPatternSync") is None:
        warnings.append("its sync reference cannot be read. Check at the cabinet that it is midnight")
    if unit.optional(int, "dbCreateTransaction") not in (Database.NORMAL, None):
        warnings.append("a database transaction is open on it")
    return warnings
