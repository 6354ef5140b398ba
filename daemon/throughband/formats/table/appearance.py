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
_RAISED: Final = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
Place = tuple[int, int]
"""A row and a column, each from 1."""


@dataclass
class Appearance:
    formats: dict[Place, str | None] = field(default_factory=dict)
    """None for a date or a time."""
    faults: dict[Place, str] = field(default_factory=dict)
    texts: dict[Place, str] = field(default_factory=dict)
    """Of cells with raised or lowered digits, which are marks and no part of a number."""
    conditional_rows: list[range] = field(default_factory=list)
    """A rule may strike them out or show other numbers in them."""
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)


def read_appearances(archive: zipfile.ZipFile) -> dict[str, Appearance]:
    """By the names of the sheets that are not hidden."""
    targets = {each.get("Id"): each.get("Target", "") for each in _part(archive, "xl/_rels/workbook.xml.rels")}
    sheet_styles, found, read = _part(archive, "xl/styles.xml"), {}, set()
    styles, strings = _styles(sheet_styles), [_runs(each) for each in _part(archive, "xl/sharedStrings.xml")]
    changing = {
        str(index)
        for index, style in enumerate(sheet_styles.iterfind("{*}dxfs/*"))
        if _is_struck(style.find("{*}font")) or style.find("{*}numFmt") is not None
    }
    for sheet in _part(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        path = posixpath.normpath(posixpath.join("/xl", targets.get(link, ""))).lstrip("/")
        if sheet.get("state", "visible") == "visible" and path not in read:
            root = _part(archive, path)
            found[sheet.get("name", "")] = looks = _appearance(root, styles, strings)
            looks.conditional_rows = _conditional_rows(root, changing)[:MOST_MERGED]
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


def _is_struck(font: Element | None) -> bool:
    strike = None if font is None else font.find("{*}strike")
    return strike is not None and _is_on(strike.get("val", "1"))


def _runs(string: Element) -> tuple[str, bool]:
    """The text, if a part of it is raised or lowered, and whether a part is struck out."""
    text, marked, struck = "", False, False
    for run in string.iterfind("{*}r"):
        part, shift = run.findtext("{*}t", ""), run.find("{*}rPr/{*}vertAlign")
        shifted = shift is not None and shift.get("val") != "baseline"
        text += part.translate(_RAISED) if shifted else part
        marked, struck = marked or shifted, struck or _is_struck(run.find("{*}rPr"))
    return text if marked else "", struck


def _conditional_rows(root: Element, styles: set[str]) -> list[range]:
    found = []
    for rules in root.iterfind("{*}conditionalFormatting"):
        if any(rule.get("dxfId") in styles for rule in rules):
            for area in rules.get("sqref", "").split():
                rows = [place[0] for name in area.split(":") if (place := place_of(name))]
                found.append(range(min(rows, default=1), max(rows, default=2**20) + 1))
    return found


def _styles(root: Element) -> list[tuple[str | None, bool]]:
    """Each style's number format, and whether it strikes the text out."""
    codes = BUILT_IN | {int(f.get("numFmtId", 0)): f.get("formatCode", GENERAL) for f in root.iterfind("{*}numFmts/*")}
    struck = {index for index, font in enumerate(root.iterfind("{*}fonts/*")) if _is_struck(font)}
    return [
        (codes.get(int(style.get("numFmtId", 0))), int(style.get("fontId", 0)) in struck)
        for style in root.iterfind("{*}cellXfs/*")
    ]


def _appearance(root: Element, styles: list[tuple[str | None, bool]], strings: list[tuple[str, bool]]) -> Appearance:
    found, number = Appearance(), 0
    for column in root.iterfind("{*}cols/*"):
        if _is_on(column.get("hidden")) or float(column.get("width", 1)) < 0.2:
            found.hidden_columns.append(range(int(column.get("min", 0)), int(column.get("max", 0)) + 1))
    for row in root.iterfind("{*}sheetData/*"):
        number = int(row.get("r", number + 1))
        if _is_on(row.get("hidden")) or float(row.get("ht", 9)) < 2:
            found.hidden_rows.add(number)
        place = (number, 0)
        for cell in row:
            place = place_of(cell.get("r", "")) or (place[0], place[1] + 1)
            style = int(cell.get("s", 0))
            found.formats[place], struck = styles[style] if 0 <= style < len(styles) else (GENERAL, False)
            text, partly = "", False
            if (inline := cell.find("{*}is")) is not None:
                text, partly = _runs(inline)
            elif cell.get("t") == "s" and (index := cell.findtext("{*}v")):
                text, partly = strings[int(index)]
            if text:
                found.texts[place] = text
            unworked = cell.find("{*}f") is not None and not cell.findtext("{*}v") and cell.get("t") != "str"
            if cell.get("t") == "e" or unworked:
                found.faults[place] = "holds an error, or a formula that was never calculated"
            elif struck and len(cell):
                found.faults[place] = "is struck out"
            elif partly:
                found.faults[place] = "is partly struck out. Delete that part"
    for merge in root.iterfind("{*}mergeCells/*"):
        first, _, last = merge.get("ref", "").partition(":")
        if (start := place_of(first)) and (end := place_of(last)):
            found.merged.append((start, end))
    if max(len(found.merged), len(found.hidden_columns)) > MOST_MERGED:
        raise InputError(f"a sheet has more than {MOST_MERGED:,} merged or hidden ranges. Save the table alone.")
    return found
