"""Reads how a controller is programmed, and what in that would stop a deployment."""

from collections import Counter
from collections.abc import Awaitable
from dataclasses import dataclass
from typing import TypeVar

from throughband_adapters import notes
from throughband_adapters.contract import Endpoint, Setup
from throughband_adapters.ntcip.layout import read_detected, read_phasing
from throughband_adapters.ntcip.objects import Database, oid
from throughband_adapters.ntcip.pattern_rows import PatternRows, read_pattern_rows, reference_of
from throughband_adapters.ntcip.session import Read, Readings, SnmpRefusalError
from throughband_adapters.ntcip.settings import NtcipOptions
from throughband_adapters.ntcip.status import CLOCKS, check_clock, read_utc_offset
from throughband_adapters.ntcip.time_base import read_daylight_saving, read_schedule
from throughband_adapters.offsets import OffsetReference
from throughband_adapters.patterns import Layout, Spares

Group = TypeVar("Group")

MIN_CYCLE = 30
"""NEMA TS 2's shortest. What a controller does with less is up to its maker."""
OTHER_TABLE_TYPE = 1
PATTERN_GROUPS = {3: "three", 4: "five"}
REMOTE_LOCKOUT = 0x02
NAZTEC_MAKES = ("naztec", "trafficware", "cubic")
"""They are reported to want full rings, and to let a split mode enable a phase."""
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
    "coordMaximumMode",
    "maxTimeBaseScheduleEntries",
    "maxDayPlanEvents",
    "maxVehicleDetectors",
    "maxPedestrianDetectors",
    "globalDaylightSaving",
    "maxDaylightSavingEntries",
)
_UNIT_V03 = ("unitCoordSyncPoint", "unitUserDefinedBackupTime")
_FIRST_ROWS = ("moduleMake", "moduleModel", "phaseStatusGroupGreens")


@dataclass(frozen=True)
class Programming:
    """What changes only when a technician changes it. It is kept from one survey to the next."""

    setup: Setup
    layout: Layout
    max_patterns: int
    max_phases: int
    split_tables: dict[int, int]
    """Of the owned patterns."""
    unit_sync_point: int | None


async def survey(read: Read, endpoint: Endpoint, options: NtcipOptions, now: float) -> Programming:
    v03 = options.standard != "v02"
    unit = await read([*CLOCKS, *(oid(name, 1) for name in _FIRST_ROWS), *map(oid, _UNIT + _UNIT_V03 * v03)])
    phasing = await read_phasing(read, endpoint, unit)
    schedule = await _if_allowed(read_schedule(read, unit))
    detected = await _if_allowed(read_detected(read, unit))
    daylight_saving = await _if_allowed(read_daylight_saving(read, unit, now))

    numbers = range(1, unit.octet("maxPatterns") + 1)
    found = await read(oid("patternSplitNumber", number) for number in numbers)
    tables = {number: found.octet("patternSplitNumber", number) for number in numbers}
    users, owned = Counter(tables.values()), [number for number in endpoint.patterns if number in numbers]
    sharing = [number for number in owned if not tables[number] or users[tables[number]] > 1]
    spares = Spares.among([number for number in owned if number not in sharing], schedule)
    if schedule:
        theirs = sorted(schedule.patterns.intersection(numbers))
    else:
        found = await read(oid("patternCycleTime", number) for number in numbers)
        theirs = [number for number in numbers if found.maybe(int, "patternCycleTime", number)]
    wanted = {number: tables[number] for number in (*spares.usable, *theirs) if tables[number]}
    rows = await read_pattern_rows(read, options, unit, phasing, wanted)

    unit_point, make = unit.optional(int, "unitCoordSyncPoint"), printable(unit.maybe(bytes, "moduleMake", 1))
    references = [rows.patterns[n].offset_reference for n in spares.usable] or [reference_of(options, unit_point, None)]
    named = ", ".join(reference or "unknown" for reference in dict.fromkeys(references))
    clock, naztec = check_clock(unit, endpoint.timezone), any(name in make.lower() for name in NAZTEC_MAKES)
    backup_time, problems = await _read_backup_time(read, unit)
    problems += [*_unit_problems(unit), *clock.problems, *spares.problems, *(_enabled_by_mode(rows) if naztec else ())]
    if None in references:
        problems.append(UNKNOWN_REFERENCE)
    if options.standard == "v03" and not rows.has_sync_points:
        problems.append('it lacks the v03 sync point objects. Set option standard = "v02"')

    warnings = [*options.backup_warnings(backup_time), *_unit_warnings(unit), *clock.warnings, *spares.warnings]
    warnings += daylight_saving.warnings(endpoint.timezone, now) if daylight_saving else []
    warnings += [f"it has no pattern {number}" for number in endpoint.patterns if number not in owned]
    warnings += [f"pattern {number} has no split table of its own (it uses {tables[number]})" for number in sharing]
    if options.offset_reference and named != options.offset_reference:
        warnings.append(f"it measures offsets to {named}, so option offset_reference is not used")
    lacks = {
        notes.SCHEDULE: schedule is None,
        notes.DETECTORS: detected is None,
        notes.MAXIMUMS: not rows.knows_maximums,
        notes.DAYLIGHT_SAVING: daylight_saving is None,
        notes.GREENS: unit.maybe(int, "phaseStatusGroupGreens", 1) is None,
    }
    padding = () if options.full_rings is False else phasing.disabled + phasing.phases
    setup = Setup(
        make=make,
        model=printable(unit.maybe(bytes, "moduleModel", 1)),
        phases=phasing.phases,
        sequences=phasing.sequences,
        usable_patterns=spares.usable,
        backup_time=backup_time,
        offset_reference=named,
        problems=tuple(problems),
        warnings=tuple(warnings),
        min_cycle=MIN_CYCLE,
        utc_offset=read_utc_offset(unit),
        notes=tuple(note for note, lacking in lacks.items() if lacking),
        schedule=schedule,
        daylight_saving=daylight_saving,
        patterns=rows.patterns,
        phase_recalls=phasing.recalls,
        detected=detected,
        dual_entry=phasing.dual_entry,
        full_rings=naztec if options.full_rings is None else options.full_rings,
        padding=padding,
    )
    layout = Layout(endpoint.name, phasing.phases, phasing.sequences, MIN_CYCLE, padding=padding)
    return Programming(setup, layout, len(numbers), unit.octet("maxPhases"), {n: tables[n] for n in owned}, unit_point)


def printable(octets: bytes | None) -> str:
    """A controller's text, safe for a terminal or a log."""
    return "".join(c for c in (octets or b"").decode(errors="replace") if c.isprintable()).strip()


async def _if_allowed(reading: Awaitable[Group | None]) -> Group | None:
    """A group that our credentials may not read is one that it lacks. Silence is still a failure."""
    try:
        return await reading
    except SnmpRefusalError:
        return None


def _enabled_by_mode(rows: PatternRows) -> list[str]:
    return [
        f"its pattern {pattern} enables phase {phase}, which ours would leave without a green. "
        "Enable that phase in its phase options"
        for pattern, phase in rows.enabled_by_mode
    ]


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
    if size := PATTERN_GROUPS.get(unit.maybe(int, "patternTableType") or 0):
        problems.append(
            f"its patterns come in groups of {size} that share a cycle and splits, so writing one would change others. "
            "Ask its maker whether it can keep them apart"
        )
    if minutes := unit.optional(int, "timebaseAscPatternSync"):
        origin = "the last schedule event" if minutes == 0xFFFF else f"{minutes} min after midnight"
        problems.append(f"it counts cycles from {origin}. Set its sync reference (timebaseAscPatternSync) to 0")
    if (unit.optional(int, "unitControl") or 0) & REMOTE_LOCKOUT:
        problems.append("it is set to ignore remote commands. Clear bit 1 of unitControl")
    return problems


def _unit_warnings(unit: Readings) -> list[str]:
    warnings = []
    if unit.maybe(int, "patternTableType") == OTHER_TABLE_TYPE:
        warnings.append("it does not say that its patterns are independent. Check that on a bench")
    if read_utc_offset(unit) is None:
        warnings.append("its local time cannot be read. Check its clock, zone and daylight saving at the cabinet")
    if unit.optional(int, "timebaseAscPatternSync") is None:
        warnings.append("its sync reference cannot be read. Check at the cabinet that it is midnight")
    if unit.optional(int, "dbCreateTransaction") not in (Database.NORMAL, None):
        warnings.append("a database transaction is open on it")
    return warnings
