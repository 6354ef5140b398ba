"""The cells of an xlsx workbook as they are shown, refusing one that would unpack to more than memory can hold."""

import io
import math
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, time, timedelta
from itertools import product
from typing import Final
from xml.parsers import expat

from python_calamine import CalamineWorkbook

from throughband.errors import InputError
from throughband.formats.source import MAX_BYTES
from throughband.formats.table.appearance import Appearance, Place, name_of, place_of, read_appearances
from throughband.formats.table.cell import BLANK, Cell, Row
from throughband.formats.table.number_formats import GENERAL, shown

MAX_ROWS: Final = 5_000
MAX_COLUMNS: Final = 200
MAX_PARTS: Final = 1_000
MAX_ELEMENTS: Final = 500_000
MAX_DEPTH: Final = 100
MAX_CELLS: Final = 100_000

_FIX: Final = "Save the table alone in a new xlsx workbook, or as CSV."


def read_workbook(data: bytes) -> dict[str, list[Row]]:
    """The rows that are not blank, by the name of each sheet that is not hidden."""
    checked = _repacked(data)
    try:
        appearances = read_appearances(zipfile.ZipFile(checked))
        checked.seek(0)
        book = CalamineWorkbook.from_filelike(checked)
        grids = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in appearances}
    except (KeyboardInterrupt, SystemExit, InputError):
        raise
    except BaseException as error:  # A panic in calamine's Rust is not an Exception.
        raise InputError(f"the workbook cannot be read ({error}). {_FIX}") from None
    return {name: _rows(grid, appearances[name]) for name, grid in grids.items()}


def _rows(grid: Sequence[Sequence[object]], looks: Appearance) -> list[Row]:
    cells = {
        (row, column): _cell(looks.texts.get((row, column), value), looks.formats.get((row, column), GENERAL))
        for row, values in enumerate(grid, 1)
        for column, value in enumerate(values, 1)
        if value != ""
    }
    if len(cells) + len(looks.faults) > MAX_CELLS:
        raise InputError(f"a sheet has more than {MAX_CELLS:,} filled cells. {_FIX}")
    cells |= {place: Cell(cells.get(place, BLANK).text or "#", fault=fault) for place, fault in looks.faults.items()}
    _merge(cells, looks.merged)
    rows: dict[int, list[Cell]] = {}
    hidden = {column for column in range(MAX_COLUMNS + 1) if any(column in each for each in looks.hidden_columns)}
    for (row, column), cell in sorted(cells.items()):
        own = rows.setdefault(row, [])
        own += [BLANK] * (column - 1 - len(own))
        own.append(replace(cell, name=name_of(row, column), hidden=column in hidden))
    return [
        Row(n, own, n in looks.hidden_rows, any(n in each for each in looks.conditional_rows))
        for n, own in rows.items()
        if any(cell.text for cell in own)
    ]


def _cell(value: object, code: str | None) -> Cell:
    if (code is None and not isinstance(value, str)) or isinstance(value, date | time | timedelta):
        return Cell(str(value), fault="is a date or a time. Format it as a number or as text, and type it again")
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return shown(float(value), code or GENERAL)
    return Cell(" ".join(str(value).split()))


def _merge(cells: dict[Place, Cell], merged: list[tuple[Place, Place]]) -> None:
    """Only a merged cell's first value shows, whatever lies under the rest of it."""
    bottom, right = (max((place[axis] for place in cells), default=0) for axis in (0, 1))
    areas = [(range(a[0], min(b[0], bottom) + 1), range(a[1], min(b[1], right) + 1)) for a, b in merged]
    if sum(len(rows) * len(columns) for rows, columns in areas) > MAX_CELLS:
        raise InputError(f"a sheet has more than {MAX_CELLS:,} merged cells. {_FIX}")
    for rows, columns in areas:
        first = cells.get((rows.start, columns.start), BLANK)
        for row, column in product(rows, columns):
            if column == columns.start:
                cells[row, column] = replace(first, merged_down=len(rows) > 1)
            else:
                cells[row, column] = Cell(merged_across=bool(first.text))


def _repacked(data: bytes) -> io.BytesIO:
    """A new archive of what was measured here, so that a false size in the old one cannot mislead calamine."""
    packed, survey = io.BytesIO(), _Survey()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(packed, "w") as copy:
            parts = archive.infolist()
            if len(parts) > MAX_PARTS or sum(part.file_size for part in parts) > MAX_BYTES:
                raise InputError(f"it unpacks to more than {MAX_BYTES >> 20} MB or {MAX_PARTS:,} parts. {_FIX}")
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError(f"it is an archive, but not an xlsx workbook. {_FIX}")
            for name, part in {part.filename: part for part in parts}.items():
                if name.endswith((".xml", ".rels")) and part.compress_type in (
                    zipfile.ZIP_STORED,
                    zipfile.ZIP_DEFLATED,
                ):
                    with archive.open(part) as file:
                        content = file.read(part.file_size)
                    survey.scan(content)
                    copy.writestr(name, content)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, RuntimeError, ValueError, LookupError):
        raise InputError(f"it is an old, protected or damaged workbook. {_FIX}") from None
    packed.seek(0)
    return packed


class _Survey:
    """Measures a part before anything holds it in memory. calamine fills in every cell up to the furthest."""

    def __init__(self) -> None:
        self._elements = self._cells = self._area = self._longest = 0

    def scan(self, content: bytes) -> None:
        self._row = self._column = self._rows = self._columns = self._length = self._depth = 0
        self._inside = ""
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.StartDoctypeDeclHandler = lambda *_: self._refuse("it declares a document type, as no workbook does")
        parser.Parse(content, True)
        self._area += self._rows * self._columns
        if self._area > MAX_ROWS * MAX_COLUMNS or self._cells * self._longest > MAX_BYTES:
            self._refuse("its sheets hold far more than a table of signals")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._elements, self._depth = self._elements + 1, self._depth + 1
        self._inside = tag.rpartition(":")[2]
        if self._elements > MAX_ELEMENTS or self._depth > MAX_DEPTH:
            self._refuse("its sheets hold far more than a table of signals")
        if self._inside == "si":
            self._length = 0
        elif self._inside == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif self._inside == "c":
            self._row, self._column = place_of(attributes.get("r", "")) or (self._row, self._column + 1)
            self._length = 0
            if "r" in attributes and place_of(attributes["r"]) is None:
                raise ValueError(attributes["r"])
        elif self._inside in ("f", "v", "is"):
            self._cells += 1
            self._rows, self._columns = max(self._rows, self._row), max(self._columns, self._column)
            if self._rows > MAX_ROWS or self._columns > MAX_COLUMNS:
                self._refuse(f"it has a value beyond row {MAX_ROWS:,} or column {MAX_COLUMNS}")

    def _text(self, text: str) -> None:
        if self._inside == "t":
            self._length += len(text)
            self._longest = max(self._longest, self._length)

    def _end(self, _: str) -> None:
        self._inside, self._depth = "", self._depth - 1

    def _refuse(self, reason: str) -> None:
        raise InputError(f"{reason}. {_FIX}")
