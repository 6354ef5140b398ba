"""One pattern's row and split table."""

from dataclasses import dataclass

from throughband_adapters.contract import PhaseSetup
from throughband_adapters.ntcip.objects import SPLIT_MODE_NONE, SPLIT_MODE_OMITTED, Oid, oid
from throughband_adapters.ntcip.session import Readings, Session
from throughband_adapters.patterns import StoredPattern

_ROW = ("patternCycleTime", "patternOffsetTime", "patternSequenceNumber", "patternSplitNumber")
_SPLIT = ("splitTime", "splitMode", "splitCoordPhase")


@dataclass(frozen=True)
class PatternTables:
    number: int
    split_table: int
    sync_point: int | None
    phases: tuple[int, ...]
    row: Readings
    splits: Readings

    @classmethod
    async def read(
        cls, session: Session, number: int, phases: tuple[PhaseSetup, ...], *, v03: bool, if_blank: bool
    ) -> "PatternTables":
        """Without `if_blank`, the split table of a pattern that has no cycle is not read."""
        row = await session.read(oid(name, number) for name in _ROW + ("patternCoordSyncPoint",) * v03)
        table = row.octet("patternSplitNumber", number)
        wanted = table and (if_blank or row.octet("patternCycleTime", number))
        numbers = tuple(phase.number for phase in phases) if wanted else ()
        splits = await session.read(oid(name, table, phase) for phase in numbers for name in _SPLIT)
        return cls(number, table, row.optional(int, "patternCoordSyncPoint", number), numbers, row, splits)

    def stored(self) -> StoredPattern:
        cycle, offset, sequence, _ = (self.row.octet(name, self.number) for name in _ROW)
        served = (phase for phase in self.phases if self._of(phase, "splitMode") != SPLIT_MODE_OMITTED)
        splits = {phase: split for phase in served if (split := self._of(phase, "splitTime"))}
        coordinated = tuple(phase for phase in splits if self._of(phase, "splitCoordPhase"))
        return StoredPattern(cycle, offset, sequence, splits, coordinated)

    def changes(self, wanted: StoredPattern) -> dict[Oid, int]:
        """Only the values that differ, so that a split's recall mode stays as the agency set it."""
        values: dict[Oid, int] = {}
        for phase in self.phases:
            mode = self._of(phase, "splitMode")
            if phase not in wanted.splits:
                mode = SPLIT_MODE_OMITTED
            elif mode == SPLIT_MODE_OMITTED:
                mode = SPLIT_MODE_NONE
            row = (wanted.splits.get(phase, 0), mode, int(phase in wanted.coordinated))
            values |= {oid(name, self.split_table, phase): value for name, value in zip(_SPLIT, row, strict=True)}
        row = (wanted.cycle, wanted.offset, wanted.sequence)
        values |= {oid(name, self.number): value for name, value in zip(_ROW, row, strict=False)}
        held = self.row.values | self.splits.values
        return {name: int(value) for name, value in values.items() if held.get(name) != value}

    def _of(self, phase: int, name: str) -> int:
        return self.splits.octet(name, self.split_table, phase)
