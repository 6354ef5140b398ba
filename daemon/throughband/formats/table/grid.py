"""Find the table in a file: its header, its columns and their units, and the rows that are signals."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import islice
from string import ascii_letters
from typing import Final

from throughband.corridor.limits import MAX_SIGNALS
from throughband.corridor.notes import Notes
from throughband.errors import InputError
from throughband.formats.cells import Numbers, split_rows
from throughband.formats.source import naming
from throughband.formats.table.cell import BLANK, Cell, Row
from throughband.formats.table.header import find_header, with_row_below
from throughband.formats.table.headings import LENGTHS, LIST_ONLY, TEXTS, UNITS, UNITS_OF, read_heading, read_unit

_REMARKS_WITHIN: Final = 50
_MOST_COLUMNS: Final = 500
_SUMMARY: Final = re.compile(r"\b((sub)?totals?|sum|averages?|avg|mean|overall|whole|entire)\b", re.I)
_FILLER: Final = re.compile(r"\b(grand|sub|length|distance|corridor|route|all|signals|of|for|the|and)\b|\W", re.I)
_REMARK: Final = re.compile(r"[*†‡#]|(notes?|sources?|remarks?)\b ?\d?:", re.I)
_STATION: Final = re.compile(r"(?:sta\.? ?)?(-?[0-9]{1,5}) ?\+ ?([0-9]{2,3})(?:[.,]([0-9]{1,3}))?", re.I)
_COUNTS: Final = re.compile(r"\b(volumes?|vol|flow|counts?|vph)\b", re.I)
_LENGTH_IN: Final = {"km": 1000, "mi": 5280}
"""Metres or feet."""


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    unit: str | None


class Grid:
    """Rows are counted from 0, for the first signal. Lengths come in metres or feet."""

    def __init__(self, header: Row, rows: Iterable[Row], delimiter: str, most: int, ids: Container[str]) -> None:
        self._ids = ids
        self.notes = Notes()
        self.columns: dict[str, Column] = {}
        self._left_out: list[str] = []
        below = list(islice(rows, most + _REMARKS_WITHIN))
        if below:
            header, below[0] = with_row_below(header, below[0])
        with naming(f"row {header.number}"):
            self._read_header(header)
        if below and self._read_units(header, below[0]):
            del below[0]
        self._rows = self._signal_rows(below)
        if not 1 <= len(self._rows) <= most or len(below) == most + _REMARKS_WITHIN:
            raise InputError(f"a table has 1 to {most} rows under its header, one for each signal.")
        for row in self._rows:
            self._check_row(header, row)
        figures = [row.at(c.index) for row in self._rows for key, c in self.columns.items() if key not in TEXTS]
        self._numbers = Numbers.judge((cell.text for cell in figures if cell.value is None), delimiter)
        self._take_shown_units()

    def __len__(self) -> int:
        return len(self._rows)

    def place(self, row: int, key: str) -> str:
        column = self.columns.get(key)
        name = self._rows[row].at(column.index).name if column else ""
        return f"row {self._rows[row].number}, {column.title if column else key}" + (f", cell {name}" if name else "")

    def lacks(self, title: str, fix: str = "Add it.") -> InputError:
        """A column that was left out may be the one that is meant."""
        others = f" These columns are left out: {', '.join(self._left_out)}." if self._left_out else ""
        return InputError(f"the table has no {title}. {fix}{others}")

    def text(self, row: int, key: str) -> str:
        return self._cell(row, key).text

    def number(self, row: int, key: str) -> float | None:
        cell = self._cell(row, key)
        if not cell.text.strip("-–—"):
            return None
        column = self.columns[key]
        expected = column.unit or ("%" if key == "green" else None)
        with naming(self.place(row, key)):
            if station := _STATION.fullmatch(cell.text):
                return self._station(key, station)
            if cell.rounded:
                self.notes.add(
                    "cell[|s] {} [holds|hold] more digits than [is|are] shown, and [is|are] read as shown.", cell.name
                )
            if cell.value is None:
                figure = cell.text.rstrip(ascii_letters + "/%'.")
                # A cell may repeat its column's unit. Any other is left on, to be refused.
                unit = read_unit(cell.text[len(figure) :]) if figure else ""
                if unit in UNITS and unit != expected:
                    raise _other_unit(cell, key, expected)
                value = self._numbers.read(figure.rstrip() if unit == expected else cell.text)
                if key.endswith("volume") and value < 10 and re.fullmatch("[1-9][.,][0-9]{3}", figure.rstrip()):
                    raise InputError(f"'{figure}' could be {value * 1000:g} or {value:g}. Write it with no separator.")
            elif cell.unit and read_unit(cell.unit) != expected:
                raise _other_unit(cell, key, expected)
            else:
                value = cell.value
        return value * _LENGTH_IN.get(column.unit or "", 1)

    def _station(self, key: str, station: re.Match[str]) -> float:
        """10+00 is 1,000 ft, and 1+000 is 1,000 m."""
        if key != "position":
            raise InputError(f"'{station[0]}' is a station, which counts from one point. Head the column Station.")
        return float(f"{station[1]}{station[2]}.{station[3] or 0}")

    def _cell(self, row: int, key: str) -> Cell:
        cell = self._rows[row].at(self.columns[key].index) if key in self.columns else BLANK
        fault = cell.fault
        if cell.merged_across:
            fault = "is merged with the one on its left. Give each its own value"
        elif cell.merged_down and cell.text and key in (*LENGTHS, "name", "id", "controller", "address"):
            fault = "is merged over several rows, so it is not clear which it belongs to. Give each its own value"
        if fault:
            raise InputError(f"row {self._rows[row].number}, {self.columns[key].title}: cell {cell.name} {fault}.")
        return cell

    def _read_header(self, header: Row) -> None:
        for index, cell in enumerate(header.cells):
            key, unit = self._heading(cell.text)
            if cell.hidden and cell.text:
                self._left_out.append(f"'{cell.text}' (hidden)")
                self.notes.add("the column[|s] {} [is|are] hidden, and [is|are] left out.", f"'{cell.text}'")
            elif key in self.columns and key != "notes":
                raise InputError(f"'{self.columns[key].title}' and '{cell.text}' are the same column. Keep one.")
            elif key in UNITS_OF:
                self.columns[key] = Column(index, cell.text, _checked_unit(key, cell.text, unit))
        for cell in header.filled.values():
            if (key := self._heading(cell.text)[0]) not in UNITS_OF:
                self._leave_out(key, cell.text[:60])

    def _heading(self, title: str) -> tuple[str, str | None]:
        key, unit = read_heading(title)
        return "id" if key in self._ids else key, unit

    def _leave_out(self, key: str, title: str) -> None:
        # A slip in the name of a column that would change the result must not pass as an unknown one.
        if close := get_close_matches(key, UNITS_OF.keys() - self.columns.keys() - {*LIST_ONLY, "notes"}, 1, 0.86):
            raise InputError(f"there is no column '{title}'. Did you mean '{close[0].capitalize()}'?")
        self._left_out.append(f"'{title}'")
        if _COUNTS.search(title):
            self.notes.add(
                "the column[|s] {} [is|are] left out, since nothing shows which way that runs. To use counts, head "
                "them Outbound volume, Inbound volume or Cross volume. Outbound is the order of the rows.",
                f"'{title}'",
            )
        else:
            self.notes.add("the column[|s] {} [is|are] not known, and [is|are] left out.", f"'{title}'")

    def _read_units(self, header: Row, row: Row) -> bool:
        """Whether it is a row of units. A heading that is merged down into it says nothing more."""
        given = {
            index: cell.text
            for index, cell in row.filled.items()
            if cell.text != header.at(index).text and cell.text.strip("-–—")
        }
        units = {key: read_unit(given.get(c.index, "")).strip("-–") for key, c in self.columns.items()}
        if any(re.search("[0-9]", unit) for unit in units.values()) or (given and UNITS.isdisjoint(units.values())):
            return False
        for key, unit in units.items():
            column = self.columns[key]
            if unit and UNITS_OF[key]:
                if column.unit not in (None, unit):
                    raise InputError(f"row {row.number}: '{unit}' is not the unit in '{column.title}'. Keep one.")
                with naming(f"row {row.number}"):
                    self.columns[key] = replace(column, unit=_checked_unit(key, column.title, unit))
        return True

    def _signal_rows(self, rows: list[Row]) -> list[Row]:
        kept = []
        for row in rows:
            texts = [cell.text for cell in row.filled.values()]
            if texts and _SUMMARY.search(texts[0]) and not _FILLER.sub("", _SUMMARY.sub("", texts[0])):
                self.notes.add("row[|s] {} [is a total|are totals], and [is|are] left out.", str(row.number))
            elif texts:
                kept.append(row)
        remarks = []
        while kept[1:] and self._is_remark(kept[-1]):
            remarks.append(kept.pop())
        if kept[1:] and _SUMMARY.search(next(iter(kept[-1].filled.values())).text):
            self.notes.add(
                f"row {kept[-1].number} looks like a total, and is read as a signal. Remove it if it is none."
            )
        for row in reversed(remarks):
            opening = next(iter(row.filled.values())).text[:30]
            self.notes.add(
                "row[|s] {} [is|are] taken as a remark under the table, and [is|are] left out.",
                f"{row.number} ('{opening}')",
            )
        return kept

    def _is_remark(self, row: Row) -> bool:
        """It has no figure or address in a column for one, or it begins as footnotes do."""
        own = (row.at(c.index).text for key, c in self.columns.items() if key not in ("name", "id", "notes"))
        figures = [text for text in own if re.match(r"[-+−]?[.,]?[0-9]|sta|\w+://", text, re.I)]
        first = next(iter(row.filled.values())).text
        complete = "green" in self.columns and re.match("[.0-9]", row.at(self.columns["green"].index).text)
        return len(row.filled) == 1 or not figures or bool(_REMARK.match(first) and not complete)

    def _check_row(self, header: Row, row: Row) -> None:
        if row.hidden:
            raise InputError(f"row {row.number} is hidden. Show it if it is a signal, and delete it if not.")
        if row.conditional:
            self.notes.add("a conditional format may strike out or change row[|s] {}, and is ignored.", str(row.number))
        if len(row.filled) == 1 and len(self._rows) > 1 and row is not self._rows[0]:
            text = next(iter(row.filled.values())).text[:40]
            raise InputError(f"row {row.number} has '{text}' and nothing else. Fill it in, or remove the row.")
        # In a workbook no separator can have pushed a value along, so a note beside the table is only that.
        for index, cell in row.filled.items():
            if not header.at(index).text and cell.name:
                self.notes.add("cell[|s] {} [is|are] in a column with no header, and [is|are] left out.", cell.name)
            elif not header.at(index).text:
                raise InputError(
                    f"row {row.number}: '{cell.text[:40]}' is in a column with no header. Give the column one, or put "
                    "quotes round a value that holds the separator."
                )

    def _take_shown_units(self) -> None:
        """Where the heading has no unit, and every cell shows the same one."""
        for key, column in self.columns.items():
            texts = [text for row in self._rows if (text := row.at(column.index).text.strip("-–—0"))]
            units = {read_unit(text[len(text.rstrip(ascii_letters + "/%'.")) :]) for text in texts}
            if column.unit is None and len(units) == 1 and (unit := units.pop()) in UNITS_OF[key]:
                self.columns[key] = replace(column, unit=unit)


def read_grid(content: str | bytes, most: int = MAX_SIGNALS, ids: Container[str] = ()) -> Grid:
    """`content` is delimited text, or the bytes of a workbook. `ids` are further headings for the column of ids."""
    if isinstance(content, str):
        return Grid(*_text_table(content), most, ids)
    from throughband.formats.table.workbook import read_workbook

    return Grid(*_workbook_table(read_workbook(content)), "", most, ids)


def _other_unit(cell: Cell, key: str, expected: str | None) -> InputError:
    wanted = " or ".join((expected,) if expected else UNITS_OF[key]) or "a plain number"
    return InputError(f"it shows '{cell.text[:40]}', and the column takes {wanted}. Correct it.")


def _checked_unit(key: str, title: str, unit: str | None) -> str | None:
    if unit and unit not in UNITS_OF[key]:
        fix = f"Use {' or '.join(UNITS_OF[key])}." if UNITS_OF[key] else "Remove it."
        raise InputError(f"'{title}' cannot have the unit '{unit}'. {fix}")
    return unit


def _text_table(text: str) -> tuple[Row, Iterator[Row], str]:
    for delimiter in ",;\t|":
        rows = _text_rows(text, delimiter)
        if header := find_header(rows):
            return header, rows, delimiter
    raise _no_header()


def _text_rows(text: str, delimiter: str) -> Iterator[Row]:
    for number, cells in split_rows(text, delimiter):
        if "".join(cells[_MOST_COLUMNS:]).strip():
            raise InputError(f"row {number} has more than the limit of {_MOST_COLUMNS} columns.")
        yield Row(number, [Cell(" ".join(cell.split())) for cell in cells[:_MOST_COLUMNS]])


def _workbook_table(sheets: Mapping[str, list[Row]]) -> tuple[Row, Iterator[Row]]:
    rows = {name: iter(sheet) for name, sheet in sheets.items()}
    headers = {name: header for name in sheets if (header := find_header(rows[name]))}
    if any(cell.text == "RECORDNAME" for sheet in sheets.values() for row in sheet for cell in row.cells[:3]):
        raise InputError("it is a UTDF file saved as a workbook. Save it as CSV.")
    if len(headers) > 1:
        raise InputError(f"the sheets {' and '.join(map(repr, headers))} each hold a table. Keep one in the workbook.")
    if not headers:
        raise _no_header()
    name, header = headers.popitem()
    return header, rows[name]


def _no_header() -> InputError:
    return InputError(
        "it is not a corridor file or a UTDF file, and no row is the header of a table. "
        "A table needs the columns Name, Distance (m) or Distance (ft), and Green (%)."
    )
