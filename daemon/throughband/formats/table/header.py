"""Find a table's header. It may run over two rows, as where Inbound stands above Distance and Speed."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Final

from throughband.formats.table.cell import BLANK, Cell, Row
from throughband.formats.table.headings import UNITS, UNITS_OF, read_heading, read_unit

_WITHIN: Final = 50
_ANOTHER_WAY: Final = re.compile(r"(cross|side|minor)([- ](street|st|road|rd)s?\.?)?|inbound", re.I)
"""What stands under these is not the main street's, outbound."""


def find_header(rows: Iterator[Row]) -> Row | None:
    """The first row that names two columns. Anything above it is a title, unless it completes the headings."""
    above = None
    for row in islice(rows, _WITHIN):
        if not row.hidden and len({read_heading(cell.text)[0] for cell in row.filled.values()} & UNITS_OF.keys()) >= 2:
            if above and above.number == row.number - 1 and not above.hidden:
                return _joined(row, _spread(above, row))[0]
            return row
        above = row
    return None


def with_row_below(header: Row, below: Row) -> tuple[Row, Row]:
    """The header, completed by the next row if that is no signal, and what is left of that row."""
    names = [index for index, cell in header.filled.items() if read_heading(cell.text)[0] == "name"]
    named = any(below.at(index).text not in ("", header.at(index).text) for index in names)
    if named or any(re.search("[0-9]", cell.text) for cell in below.filled.values()):
        return header, below
    header, below = _joined(_spread(header, below), below)
    known = [read_heading(cell.text)[0] in UNITS_OF for cell in header.cells]
    return header, replace(below, cells=[c if kept else BLANK for c, kept in zip(below.cells, known, strict=True)])


def _spread(upper: Row, lower: Row) -> Row:
    """A heading stands over the columns that it is merged across. In CSV, over those that could not be told apart."""
    cells: list[Cell] = []
    for index in range(max(len(upper.cells), len(lower.cells))):
        cell, under = upper.at(index), lower.at(index).text
        repeated = any(under == each.text for each in lower.cells[:index])
        if cells and under and not cell.text and (cell.merged_across or repeated):
            cell = replace(cell, text=cells[-1].text)
        cells.append(cell)
    return replace(upper, cells=cells)


def _joined(header: Row, other: Row) -> tuple[Row, Row]:
    titles, left = [], []
    for index in range(max(len(header.cells), len(other.cells))):
        cell, extra = header.at(index), other.at(index)
        title = _one_title(cell.text, extra.text)
        titles.append(replace(cell, text=title))
        left.append(extra if title == cell.text else BLANK)
    return replace(header, cells=titles), replace(other, cells=left)


def _one_title(title: str, extra: str) -> str:
    if extra in ("", title) or read_unit(extra) in UNITS or not re.search(r"[^\W\d]", extra):
        return title
    if title and _ANOTHER_WAY.fullmatch(extra) and read_heading(title)[0] not in ("name", "id"):
        return f"{extra} {title}"
    own = read_heading(title)[0]
    for joined in (f"{extra} {title}".strip(), f"{title} {extra}"):
        key, unit = read_heading(joined)
        if key != own and key in UNITS_OF and unit in (None, *UNITS):
            return joined
    return f"{title} {extra}" if title and own not in UNITS_OF and _ANOTHER_WAY.fullmatch(title) else title
