"""One pattern's row and split table."""

from collections.abc import Iterable
from dataclasses import dataclass

from throughband_adapters.contract import Copy, Recall
from throughband_adapters.ntcip.objects import RECALLS, SPLIT_MODE_OMITTED, SPLIT_MODES, Oid, oid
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
        cls, session: Session, number: int, phases: Iterable[int], *, v03: bool, if_blank: bool
    ) -> "PatternTables":
        """Without `if_blank`, the split table of a pattern that has no cycle is not read."""
        row = await session.read(oid(name, number) for name in _ROW + ("patternCoordSyncPoint",) * v03)
        table = row.octet("patternSplitNumber", number)
        wanted = table and (if_blank or row.octet("patternCycleTime", number))
        numbers = tuple(phases) if wanted else ()
        splits = await session.read(oid(name, table, phase) for phase in numbers for name in _SPLIT)
        return cls(number, table, row.optional(int, "patternCoordSyncPoint", number), numbers, row, splits)

    def stored(self) -> StoredPattern:
        cycle, offset, sequence, _ = (self.row.octet(name, self.number) for name in _ROW)
        served = (phase for phase in self.phases if self._of(phase, "splitMode") != SPLIT_MODE_OMITTED)
        splits = {phase: split for phase in served if (split := self._of(phase, "splitTime"))}
        coordinated = tuple(phase for phase in splits if self._of(phase, "splitCoordPhase"))
        return StoredPattern(cycle, offset, sequence, splits, coordinated, {n: self._recall(n) for n in splits})

    def changes(self, wanted: StoredPattern, disabled: Iterable[int]) -> dict[Oid, int]:
        """The values that differ. The row of a disabled phase is left alone, unless it has time or is to get some."""
        untouched = {
            n for n in disabled if n in self.phases and n not in wanted.padding and not self._of(n, "splitTime")
        }
        values: dict[Oid, int] = {}
        for phase in (number for number in self.phases if number not in untouched):
            recall = self._recall(phase) if wanted.recalls is None else wanted.recalls.get(phase, Recall.NONE)
            mode = SPLIT_MODES[recall] if phase in wanted.splits else SPLIT_MODE_OMITTED
            row = (wanted.splits.get(phase) or wanted.padding.get(phase, 0), mode, int(phase in wanted.coordinated))
            values |= {oid(name, self.split_table, phase): value for name, value in zip(_SPLIT, row, strict=True)}
        row = (wanted.cycle, wanted.offset, wanted.sequence)
        values |= {oid(name, self.number): value for name, value in zip(_ROW, row, strict=False)}
        return self._differing(values)

    def copy(self) -> Copy:
        """Each value that staging may write, under its object's name and phase."""
        held = self.row.values | self.splits.values
        return {key: value for key, name in self._places().items() if isinstance(value := held.get(name), int)}

    def changes_to(self, copy: Copy) -> dict[Oid, int]:
        """A blank table may hold a sequence or a mode of 0. Those are out of range, and cannot be written back."""
        settable = {
            key: value for key, value in copy.items() if value or not key.startswith(("patternSequence", "splitMode"))
        }
        return self._differing({name: settable[key] for key, name in self._places().items() if key in settable})

    def _places(self) -> dict[str, Oid]:
        cells = {f"{name}.{phase}": oid(name, self.split_table, phase) for phase in self.phases for name in _SPLIT}
        return cells | {name: oid(name, self.number) for name in _ROW[:3]}

    def _differing(self, values: dict[Oid, int]) -> dict[Oid, int]:
        held = self.row.values | self.splits.values
        return {name: int(value) for name, value in values.items() if held.get(name) != value}

    def _recall(self, phase: int) -> Recall:
        return RECALLS.get(self._of(phase, "splitMode"), Recall.NONE)

    def _of(self, phase: int, name: str) -> int:
        return self.splits.octet(name, self.split_table, phase)
