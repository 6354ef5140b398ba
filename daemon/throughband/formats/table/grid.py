"""Find the table in a file: its header, its columns and their units, and its rows."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from string import ascii_letters
from typing import Final

from throughband.corridor.rules import MAX_SIGNALS
from throughband.errors import InputError
from throughband.formats.cells import Numbers, split_rows
from throughband.formats.source import naming

Cell = str | float
Row = tuple[int, list[Cell]]

LENGTHS: Final = ("distance", "position", "inbound distance")
SPEEDS: Final = ("speed", "inbound speed")
LIST_ONLY: Final = ("address", "options", "outbound phase")
"""Only `adopt` reads these."""
_TEXTS: Final = ("name", "id", "controller", "patterns", "credentials", "notes", "address", "options")
_UNITS_OF: Final[Mapping[str, tuple[str, ...]]] = {
    **dict.fromkeys((*_TEXTS, "lanes", "cross lanes", "outbound phase"), ()),
    **dict.fromkeys(LENGTHS, ("m", "ft")),
    **dict.fromkeys(SPEEDS, ("km/h", "mph")),
    "green": ("%", "s"),
    **dict.fromkeys(("cycle", "clearance", "offset"), ("s",)),
    **dict.fromkeys(("outbound volume", "inbound volume", "cross volume"), ("veh/h",)),
}
_OTHER_NAMES: Final = {
    **dict.fromkeys(("signal", "signal name", "intersection", "junction"), "name"),
    **dict.fromkeys(("spacing", "outbound distance"), "distance"),
    **dict.fromkeys(("note", "comment", "comments"), "notes"),
    "outbound speed": "speed",
    "split": "green",
    "cycle length": "cycle",
}
_SPELLINGS: Final = {
    **dict.fromkeys(("metres", "meters"), "m"),
    **dict.fromkeys(("kmh", "kph"), "km/h"),
    **dict.fromkeys(("sec", "secs", "seconds"), "s"),
    **dict.fromkeys(("percent", "pct"), "%"),
    "feet": "ft",
    "vph": "veh/h",
}
_HEADER_WITHIN: Final = 50


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    unit: str | None


class Grid:
    """Rows are counted from 0, for the first signal."""

    def __init__(self, header: Row, rows: Iterable[Row], delimiter: str) -> None:
        self.notes: list[str] = []
        self.columns: dict[str, Column] = {}
        with naming(f"row {header[0]}"):
            for index, cell in enumerate(header[1]):
                self._add_column(index, _text(cell))
        self._rows = list(islice(rows, MAX_SIGNALS + 1))
        if not 1 <= len(self._rows) <= MAX_SIGNALS:
            raise InputError(f"a table has 1 to {MAX_SIGNALS} rows under its header, one for each signal.")
        titled = {index for index, cell in enumerate(header[1]) if _text(cell)}
        for number, cells in self._rows:
            if stray := [_text(cell) for index, cell in enumerate(cells) if index not in titled and _text(cell)]:
                raise InputError(
                    f"row {number}: '{stray[0][:40]}' is in a column with no header. Give the column one, or put "
                    "quotes round a value that holds the separator."
                )
        figures = (self._cell(row, key) for row in range(len(self)) for key in self.columns if key not in _TEXTS)
        self._numbers = Numbers.judge((cell for cell in figures if isinstance(cell, str)), delimiter)

    def __len__(self) -> int:
        return len(self._rows)

    def place(self, row: int, key: str) -> str:
        return f"row {self._rows[row][0]}, {self.columns[key].title if key in self.columns else key}"

    def text(self, row: int, key: str) -> str:
        return _text(self._cell(row, key))

    def number(self, row: int, key: str) -> float | None:
        cell = self._cell(row, key)
        if isinstance(cell, float):
            return cell
        if not cell.strip("-–"):
            return None
        figure = cell.rstrip(ascii_letters + "/%")
        # A cell may repeat its column's unit. Any other is left on, to be refused.
        expected = self.columns[key].unit or ("%" if key == "green" else None)
        with naming(self.place(row, key)):
            return self._numbers.read(figure.rstrip() if figure and _unit(cell[len(figure) :]) == expected else cell)

    def _cell(self, row: int, key: str) -> Cell:
        cells = self._rows[row][1]
        cell = cells[self.columns[key].index] if key in self.columns and self.columns[key].index < len(cells) else ""
        return " ".join(cell.split()) if isinstance(cell, str) else cell

    def _add_column(self, index: int, title: str) -> None:
        key, unit = _heading(title)
        if key in self.columns:
            raise InputError(f"'{self.columns[key].title}' and '{title}' are the same column. Keep one.")
        if key in _UNITS_OF:
            if unit and unit not in _UNITS_OF[key]:
                fix = f"Use {' or '.join(_UNITS_OF[key])}." if _UNITS_OF[key] else "Remove it."
                raise InputError(f"'{title}' cannot have the unit '{unit}'. {fix}")
            self.columns[key] = Column(index, title, unit)
        elif close := get_close_matches(key, _UNITS_OF.keys() - set(LIST_ONLY), n=1, cutoff=0.75):
            raise InputError(f"there is no column '{title}'. Did you mean '{close[0].capitalize()}'?")
        elif title:
            self.notes.append(f"the column '{title}' is not known, and is left out.")


def read_grid(content: str | bytes) -> Grid:
    """`content` is delimited text, or the bytes of a workbook."""
    if isinstance(content, str):
        return _text_grid(content)
    from throughband.formats.table.workbook import read_workbook

    return _workbook_grid(read_workbook(content))


def _text_grid(text: str) -> Grid:
    for delimiter in ",;\t|":
        rows = ((number, list[Cell](cells)) for number, cells in split_rows(text, delimiter))
        if header := _find_header(rows):
            return Grid(header, rows, delimiter)
    raise _no_header()


def _workbook_grid(sheets: Mapping[str, list[Row]]) -> Grid:
    rows = {name: iter(sheet) for name, sheet in sheets.items()}
    headers = {name: header for name in sheets if (header := _find_header(rows[name]))}
    if len(headers) > 1:
        raise InputError(f"the sheets {' and '.join(map(repr, headers))} each hold a table. Keep one in the workbook.")
    if not headers:
        if any("RECORDNAME" in cells for sheet in sheets.values() for _, cells in sheet):
            raise InputError("it is a UTDF file saved as a workbook. Save it as CSV.")
        raise _no_header()
    name, header = headers.popitem()
    return Grid(header, rows[name], "")


def _find_header(rows: Iterable[Row]) -> Row | None:
    """The first row that names two columns. Anything above it is a title."""
    for row in islice(rows, _HEADER_WITHIN):
        if len({_heading(_text(cell)[:100])[0] for cell in row[1][:500]} & _UNITS_OF.keys()) >= 2:
            return row
    return None


def _no_header() -> InputError:
    return InputError(
        "it is not a corridor file or a UTDF file, and no row is the header of a table. "
        "A table needs the columns Name, Distance (m) or Distance (ft), and Green (%)."
    )


def _heading(title: str) -> tuple[str, str | None]:
    """`Distance (ft)`, `distance [ft]` and `distance_ft` are all the same."""
    words = re.findall(r"[^\W_]+(?:/[a-z]+)?|%", title.casefold())
    for key, unit in ((" ".join(words), None), (" ".join(words[:-1]), _unit("".join(words[-1:])))):
        if key in _UNITS_OF or key in _OTHER_NAMES:
            return _OTHER_NAMES.get(key, key), unit
    key, _, unit = " ".join(title.casefold().replace("_", " ").replace("[", "(").split()).partition("(")
    return _OTHER_NAMES.get(key.strip(), key.strip()), unit.strip(")] ") or None


def _unit(word: str) -> str:
    return _SPELLINGS.get(word.lower(), word.lower())


def _text(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else f"{cell:.15g}"
