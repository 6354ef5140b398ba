"""A log in CSV, gzipped or not, read a block at a time."""

import csv
import gzip
import io
import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import tzinfo
from typing import Final

import numpy as np

from throughband.corridor.notes import Notes
from throughband.errors import InputError
from throughband.formats.cells import LONGEST_LINE
from throughband.formats.events.batch import Batch
from throughband.formats.events.blocks import Block
from throughband.formats.events.columns import check_columns, named_columns, signal_id
from throughband.formats.events.stamps import Lookup, Stamps, is_stamp, sixteen_bits
from throughband.formats.source import naming, wide_encoding
from throughband.performance.events import DETECTOR_OFF, DETECTOR_ON, Integers

BLOCK: Final = 1 << 21
PREAMBLE: Final = 20
"""The lines that a maker's converter may put before the events."""

_UNNAMED: Final = {
    # By the number of columns, and the place of the time among them.
    (4, 1): {"signal": 0, "time": 1, "code": 2, "parameter": 3},
    (4, 0): {"time": 0, "signal": 1, "code": 2, "parameter": 3},
    (3, 0): {"time": 0, "code": 1, "parameter": 2},
}
_NO_LOG: Final = (
    "it is not an event log in CSV or Parquet, with columns such as SignalID, Timestamp, EventCode and EventParam. "
    "A controller's own file must first go through ATSPM or its maker's converter, and a workbook be saved as CSV."
)


@dataclass(frozen=True)
class _Layout:
    delimiter: str
    width: int
    columns: Mapping[str, int]
    named: bool = False


def read_text(file: io.BufferedReader, signal: str | None, zone: tzinfo | None, notes: Notes) -> Iterator[Batch]:
    try:
        raw = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file
        text = io.TextIOWrapper(raw, wide_encoding(raw.peek(400)), errors="replace")
        layout, done, block = _opening(text, notes)
        check_columns(layout.columns, signal)
        reader = _Reader(layout, signal, zone)
        while block := block + text.read(BLOCK) + text.readline(LONGEST_LINE):
            if not block.endswith("\n") and text.read(1):
                raise InputError(f"a line after line {done} is longer than the limit of {LONGEST_LINE:,} characters.")
            if _may_be_cut(block, layout.delimiter):
                notes.add("A log's last line has no end, and may be cut short: {}.", repr(block.rpartition("\n")[2]))
            batch = reader.batch(block.removesuffix("\n") + "\n", done)
            if not layout.named:
                _check_order(batch, layout)
            yield batch
            done, block = done + block.count("\n"), ""
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError("it is gzipped, and cut short or damaged. Copy it again.") from None
    reader.stamps.check_clock()
    notes.extend(reader.stamps.guesses)


def _may_be_cut(block: str, delimiter: str) -> bool:
    """Many whole files have no line end at their end. This one's last cell is the start of another line's."""
    if block.endswith("\n"):
        return False
    last = re.escape(delimiter + block.rpartition(delimiter)[2])
    return bool(re.search(rf"{last}[^{delimiter}\s]+\n", block))


def _check_order(batch: Batch, layout: _Layout) -> None:
    """Much of a log is detectors going on and off, which shows where its codes are."""

    def has_calls(column: Integers) -> bool:
        return all(np.count_nonzero(column == code) > len(column) / 5 for code in (DETECTOR_ON, DETECTOR_OFF))

    ids = np.array([int(each) if each.isdecimal() and len(each) < 4 else 0 for each in batch.ids], np.int64)
    if not has_calls(batch.codes) and (has_calls(batch.parameters) or has_calls(ids[batch.signals])):
        raise InputError(
            f"it has no heading, so it is read as {', '.join(layout.columns)}, but its codes seem to be in another "
            "column. Add a heading that names the columns, such as SignalID, Timestamp, EventParam and EventCode."
        )


def _opening(text: io.TextIOWrapper, notes: Notes) -> tuple[_Layout, int, str]:
    """The layout, how many lines come before the events, and the first event's line if it had to be read."""
    skipped = 0
    for number in range(1, PREAMBLE + 1):
        if not (line := text.readline(LONGEST_LINE)) or "\0" in line:
            break
        line = line.lstrip("\ufeff")
        delimiter = max("\t;,", key=line.count)
        cells = _cells(line, delimiter)
        with naming(f"line {number}"):
            named = named_columns(cells)
        stamped = next((at for at, cell in enumerate(cells) if is_stamp(cell)), -1)
        unnamed = _UNNAMED.get((len(cells), stamped)) if cells and cells[-1].strip().isdecimal() else None
        if len(named) > 1 or unnamed:
            if skipped:
                notes.add("Lines before the events of a log are not read: {}.", f"{skipped} before line {number}")
            if unnamed:
                notes.add(f"A log with no heading is read as {', '.join(unnamed)}.")
                return _Layout(delimiter, len(cells), unnamed), number - 1, line
            return _Layout(delimiter, len(cells), named, named=True), number, ""
        skipped += bool(line.strip())
    raise InputError(_NO_LOG if skipped or line else "it is empty. Check that it was saved or copied in full.")


def _is_heading(cells: Sequence[str], layout: _Layout) -> bool:
    """Files that were joined have one each."""
    named = named_columns(cells)
    if len(named) > 1 and named != layout.columns:
        raise InputError("this heading has other columns than the lines before, or another order. Split the file here.")
    return len(named) > 1


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line.lstrip("\ufeff")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]


class _Reader:
    def __init__(self, layout: _Layout, signal: str | None, zone: tzinfo | None) -> None:
        self._layout, self.stamps = layout, Stamps(zone)
        self._ids: dict[str, int] = {} if "signal" in layout.columns or signal is None else {signal: 0}
        self._signals = Lookup(lambda cell: self._ids.setdefault(signal_id(cell), len(self._ids)))
        self._numbers = Lookup(sixteen_bits)
        separators = layout.delimiter.join("::" * (at == layout.columns["time"]) for at in range(layout.width))
        self._shape = f"{separators}\n".encode()

    def batch(self, block: str, done: int) -> Batch:
        with suppress(ValueError):  # Line by line, it is read after all, or the line gets its number.
            return self._batch(Block(block, self._shape))
        rows = list(self._rows(block, done))
        return self._batch([[row[at] for row in rows] for at in range(self._layout.width + 2)])

    def _rows(self, block: str, done: int) -> Iterator[list[str]]:
        layout, at = self._layout, self._layout.columns["time"]
        for number, line in enumerate(block.split("\n"), done + 1):
            cells = _cells(line, layout.delimiter)
            if not "".join(cells).strip(" \t\x1a"):
                continue
            try:
                if not any(map(is_stamp, cells)) and _is_heading(cells, layout):
                    continue
                if len(cells) < layout.width or any(cell.strip() for cell in cells[layout.width :]):
                    raise InputError(f"the log has {layout.width} columns, and this line {len(cells)}. Correct it.")
                self.stamps.check(cells[at])
                self._numbers[cells[layout.columns["code"]]], self._numbers[cells[layout.columns["parameter"]]]
                if "signal" in layout.columns:
                    self._signals[cells[layout.columns["signal"]]]
            except InputError as error:
                raise InputError(f"line {number}: {error}") from None
            yield [*cells[:at], *cells[at].split(":", 2), *cells[at + 1 :]]

    def _batch(self, columns: Block | Sequence[Sequence[str]]) -> Batch:
        """The time has become three columns."""
        at = self._layout.columns["time"]
        own = {role: columns[place + 2 * (place > at)] for role, place in self._layout.columns.items()}
        times = self.stamps.read(columns[at], columns[at + 1], columns[at + 2])
        codes, parameters = self._numbers.each(own["code"]), self._numbers.each(own["parameter"])
        signals = self._signals.each(own["signal"]) if "signal" in own else np.zeros_like(times)
        return Batch(list(self._ids), signals, times, codes, parameters)
