"""The cells of an xlsx workbook, refusing one that would unpack to more than memory can hold."""

import io
import re
import zipfile
import zlib
from typing import Final
from xml.parsers import expat

from python_calamine import CalamineWorkbook

from throughband.errors import InputError
from throughband.formats.source import MAX_BYTES
from throughband.formats.table.grid import Cell, Row

MAX_ROWS: Final = 5_000
MAX_COLUMNS: Final = 200
MAX_PARTS: Final = 1_000
MAX_ELEMENTS: Final = 500_000

_FIX: Final = "Save the table alone in a new xlsx workbook, or as CSV."


def read_workbook(data: bytes) -> dict[str, list[Row]]:
    """The rows that are not blank, by sheet name."""
    checked = _repacked(data)
    try:
        book = CalamineWorkbook.from_filelike(checked)
        grids = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine's Rust is not an Exception.
        raise InputError(f"the workbook cannot be read ({error}). {_FIX}") from None
    return {
        name: [(number, list(map(_cell, row))) for number, row in enumerate(grid, 1) if "".join(map(str, row)).strip()]
        for name, grid in grids.items()
    }


def _cell(value: object) -> Cell:
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else str(value).strip()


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
    """calamine fills in every cell up to the furthest, and shows errors and formulas with no result as blanks."""

    def __init__(self) -> None:
        self._elements = self._cells = self._area = self._longest = 0

    def scan(self, content: bytes) -> None:
        self._row = self._column = self._rows = self._columns = self._length = 0
        self._kind, self._formula, self._inside = "", False, ""
        self._filled = False
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.StartDoctypeDeclHandler = lambda *_: self._refuse("it declares a document type, as no workbook does")
        parser.Parse(content, True)
        self._area += self._rows * self._columns
        if self._area > MAX_ROWS * MAX_COLUMNS or self._cells * self._longest > MAX_BYTES:
            self._refuse("its sheets hold far more than a table of signals")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._elements += 1
        self._inside = tag.rpartition(":")[2]
        if self._elements > MAX_ELEMENTS:
            self._refuse("its sheets hold far more than a table of signals")
        if self._inside == "si":
            self._length = 0
        elif self._inside == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif self._inside == "c":
            self._column += 1
            self._kind, self._formula, self._filled, self._length = attributes.get("t", ""), False, False, 0
            self._name = attributes.get("r", f"{self._column} of row {self._row}")
            if found := re.fullmatch(r"([A-Z]+)(\d+)", self._name.upper()):
                self._row = int(found[2])
                self._column = sum((ord(char) - 64) * 26**place for place, char in enumerate(found[1][:4][::-1]))
        elif self._inside in ("f", "v", "is"):
            self._formula |= self._inside == "f"
            self._cells += 1
            self._rows, self._columns = max(self._rows, self._row), max(self._columns, self._column)
            if self._rows > MAX_ROWS or self._columns > MAX_COLUMNS:
                self._refuse(f"it has a value beyond row {MAX_ROWS:,} or column {MAX_COLUMNS}")

    def _text(self, text: str) -> None:
        self._filled |= self._inside == "v"
        if self._inside == "t":
            self._length += len(text)
            self._longest = max(self._longest, self._length)

    def _end(self, tag: str) -> None:
        self._inside = ""
        unworked = self._formula and not self._filled and self._kind != "str"
        if tag.rpartition(":")[2] == "c" and (self._kind == "e" or unworked):
            raise InputError(
                f"cell {self._name} holds an error, or a formula that was never calculated. Correct it and save again."
            )

    def _refuse(self, reason: str) -> None:
        raise InputError(f"{reason}. {_FIX}")
