"""Reads what patterns hold beside their timing: recalls, the maximums in force, and the offset reference."""

from collections.abc import Mapping
from dataclasses import dataclass

from throughband_adapters.contract import PatternSetup, Recall
from throughband_adapters.ntcip.layout import Phasing
from throughband_adapters.ntcip.objects import RECALLS, SPLIT_MODE_OMITTED, oid
from throughband_adapters.ntcip.session import Read, Readings
from throughband_adapters.ntcip.settings import NtcipOptions
from throughband_adapters.offsets import OffsetReference

FOLLOW_UNIT = 2
UNIT_REFERENCES = dict(zip(range(2, 8), OffsetReference, strict=False))
PATTERN_REFERENCES = dict(zip(range(3, 9), OffsetReference, strict=False))
INHIBITED = ""
UNIT_MAXIMUMS = {2: "phaseMaximum1", 3: "phaseMaximum2", 4: INHIBITED, 5: "phaseMaximum3"}
PATTERN_MAXIMUMS = {3: INHIBITED, 4: "phaseMaximum1", 5: "phaseMaximum2", 6: "phaseMaximum3"}


@dataclass(frozen=True)
class PatternRows:
    patterns: dict[int, PatternSetup]
    knows_maximums: bool
    has_sync_points: bool
    enabled_by_mode: list[tuple[int, int]]
    """Each pattern and disabled phase where the table has a time and the maker's own split mode."""


def reference_of(options: NtcipOptions, unit_point: int | None, pattern_point: int | None) -> OffsetReference | None:
    """The pattern's own setting comes before the unit's. Its default does not follow the unit's."""
    if pattern_point is None or pattern_point == FOLLOW_UNIT:
        reported = UNIT_REFERENCES.get(unit_point or 0)
    else:
        reported = PATTERN_REFERENCES.get(pattern_point)
    return options.true_offset_reference or reported or options.offset_reference


async def read_pattern_rows(
    read: Read, options: NtcipOptions, unit: Readings, phasing: Phasing, tables: Mapping[int, int]
) -> PatternRows:
    """`tables` gives the patterns to read, each with its split table."""
    phases = [phase.number for phase in phasing.phases]
    disabled = [phase.number for phase in phasing.disabled]
    columns = () if options.standard == "v02" else ("patternCoordSyncPoint", "patternOptions")
    cells = [(table, phase) for table in sorted(set(tables.values())) for phase in phases + disabled]
    found = await read(
        [oid(name, number) for number in tables for name in columns]
        + [oid(name, *cell) for cell in cells for name in ("splitTime", "splitMode")]
    )
    in_force = {number: _maximum_in_force(unit, found.maybe(int, "patternOptions", number)) for number in tables}
    maximums = await _read_maximums(read, sorted(filter(None, set(in_force.values()))), phases)
    unit_point = unit.optional(int, "unitCoordSyncPoint")
    points = {number: found.optional(int, "patternCoordSyncPoint", number) for number in tables}
    patterns, enabled_by_mode = {}, []
    for number, table in tables.items():
        modes = {phase: found.maybe(int, "splitMode", table, phase) or 0 for phase in phases + disabled}
        times = {phase: found.maybe(int, "splitTime", table, phase) or 0 for phase in modes}
        served = [phase for phase in phases if modes[phase] != SPLIT_MODE_OMITTED]
        patterns[number] = PatternSetup(
            {phase: times[phase] for phase in served if times[phase]},
            {phase: RECALLS.get(modes[phase], Recall.NONE) for phase in served},
            maximums.get(in_force[number] or "", {}),
            reference_of(options, unit_point, points[number]),
        )
        enabled_by_mode += [(number, n) for n in disabled if times[n] and RECALLS.get(modes[n]) is Recall.OTHER]
    known = all(name == INHIBITED or name in maximums for name in in_force.values())
    return PatternRows(patterns, known, unit_point is not None or None not in points.values(), enabled_by_mode)


def _maximum_in_force(unit: Readings, pattern_option: int | None) -> str | None:
    """The name of its column. None where the controller does not say."""
    if pattern_option is None or pattern_option == FOLLOW_UNIT:
        return UNIT_MAXIMUMS.get(unit.maybe(int, "coordMaximumMode") or 0)
    return PATTERN_MAXIMUMS.get(pattern_option)


async def _read_maximums(read: Read, names: list[str], phases: list[int]) -> dict[str, dict[int, float]]:
    """A maximum of 0 is not set. A dynamic limit above a maximum lets it grow that far."""
    found = await read(oid(name, phase) for name in (names and [*names, "phaseDynamicMaxLimit"]) for phase in phases)
    limits = {phase: found.maybe(int, "phaseDynamicMaxLimit", phase) or 0 for phase in phases}
    return {
        name: {n: float(max(normal, limits[n])) for n in phases if (normal := found.maybe(int, name, n))}
        for name in names
        if all(found.maybe(int, name, phase) is not None for phase in phases)
    }
