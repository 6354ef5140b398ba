"""How a workbook's sheets look: number formats, struck-out text, merged cells, and what is hidden."""

import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from typing import Final
from xml.etree.ElementTree import Element, fromstring

from throughband.errors import InputError
from throughband.formats.table.number_formats import BUILT_IN, GENERAL

MOST_MERGED: Final = 2_000
Place = tuple[int, int]
"""A row and a column, each from 1."""


@dataclass
class Appearance:
    formats: dict[Place, str | None] = field(default_factory=dict)
    """None for a date or a time."""
    faults: dict[Place, str] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)


def read_appearances(archive: zipfile.ZipFile) -> dict[str, Appearance]:
    """By the names of the sheets that are not hidden."""
    targets = {each.get("Id"): each.get("Target", "") for each in _part(archive, "xl/_rels/workbook.xml.rels")}
    styles, found, read = _styles(_part(archive, "xl/styles.xml")), {}, set()
    for sheet in _part(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        path = posixpath.normpath(posixpath.join("/xl", targets.get(link, ""))).lstrip("/")
        if sheet.get("state", "visible") == "visible" and path not in read:
            found[sheet.get("name", "")] = _appearance(_part(archive, path), styles)
            read.add(path)
    return found


def place_of(name: str) -> Place | None:
    found = re.fullmatch(r"([A-Z]{1,4})([0-9]{1,9})", name.upper().replace("$", ""))
    if not found:
        return None
    return int(found[2]), sum((ord(char) - 64) * 26**power for power, char in enumerate(found[1][::-1]))


def name_of(row: int, column: int) -> str:
    letters = ""
    while column:
        column, last = divmod(column - 1, 26)
        letters = chr(65 + last) + letters
    return f"{letters}{row}"


def _part(archive: zipfile.ZipFile, name: str) -> Element:
    return fromstring(archive.read(name)) if name in archive.namelist() else Element("missing")


def _is_on(value: str | None) -> bool:
    return value in ("1", "true")


def _styles(root: Element) -> list[tuple[str | None, bool]]:
    """Each style's number format, and whether it strikes the text out."""
    codes = BUILT_IN | {int(f.get("numFmtId", 0)): f.get("formatCode", GENERAL) for f in root.iterfind("{*}numFmts/*")}
    strikes = [font.find("{*}strike") for font in root.iterfind("{*}fonts/*")]
    struck = {index for index, each in enumerate(strikes) if each is not None and _is_on(each.get("val", "1"))}
    return [
        (codes.get(int(style.get("numFmtId", 0))), int(style.get("fontId", 0)) in struck)
        for style in root.iterfind("{*}cellXfs/*")
    ]


def _appearance(root: Element, styles: list[tuple[str | None, bool]]) -> Appearance:
    found, number = Appearance(), 0
    for column in root.iterfind("{*}cols/*"):
        if _is_on(column.get("hidden")) or float(column.get("width", 1)) == 0:
            found.hidden_columns.append(range(int(column.get("min", 0)), int(column.get("max", 0)) + 1))
    for row in root.iterfind("{*}sheetData/*"):
        number = int(row.get("r", number + 1))
        if _is_on(row.get("hidden")) or float(row.get("ht", 1)) == 0:
            found.hidden_rows.add(number)
        place = (number, 0)
        for cell in row:
            place = place_of(cell.get("r", "")) or (place[0], place[1] + 1)
            style = int(cell.get("s", 0))
            found.formats[place], struck = styles[style] if 0 <= style < len(styles) else (GENERAL, False)
            unworked = cell.find("{*}f") is not None and not cell.findtext("{*}v") and cell.get("t") != "str"
            if cell.get("t") == "e" or unworked:
                found.faults[place] = "holds an error, or a formula that was never calculated"
            elif struck and len(cell):
                found.faults[place] = "is struck out"
    for merge in root.iterfind("{*}mergeCells/*"):
        first, _, last = merge.get("ref", "").partition(":")
        if (start := place_of(first)) and (end := place_of(last)):
            found.merged.append((start, end))
    if max(len(found.merged), len(found.hidden_columns)) > MOST_MERGED:
        raise InputError(f"a sheet has more than {MOST_MERGED:,} merged or hidden ranges. Save the table alone.")
    return found
