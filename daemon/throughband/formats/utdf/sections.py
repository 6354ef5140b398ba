"""The sections of a UTDF file, indexed by node and record. A cell is judged only when it is asked for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Final

from throughband.errors import InputError
from throughband.formats.cells import Numbers, split_rows

SECTIONS: Final = ("Network", "Nodes", "Links", "Lanes", "Timeplans", "Phases")
MAX_NODES: Final = 20_000
MAX_COLUMNS: Final = 500
MAX_RECORDS: Final = 1_000

_DISPENSABLE: Final = ("name", "maxgreen", "time", "volume", "storage", "satflow", "satflowperm")
"""A street can be read without these, so a damaged row of them is left out. Any other is refused when it is needed."""
_KEYS: Final = ("RECORDNAME", "INTID")
_DELIMITER: Final = re.compile(r'^[ \t,;"]*(?:RECORDNAME|INTID)"? *([,;\t])', re.I | re.M)


@dataclass
class Section:
    name: str
    numbers: Numbers = field(default_factory=lambda: Numbers("."))
    columns: dict[str, int] = field(default_factory=dict)
    """The position of each column, by its name in capitals."""
    width: int = 0
    rows: dict[str, dict[str, tuple[int, list[str]]]] = field(default_factory=dict)
    """Line number and cells, by node and then by record name in lower case. Either is blank where there is none."""

    damaged: dict[tuple[str, str], str] = field(default_factory=dict)
    """What is wrong with a row, by node and record."""
    left_out: dict[str, list[int]] = field(default_factory=dict)
    """The lines that were, by node."""

    def text(self, node: str, record: str, column: str = "DATA") -> str:
        _, cells = self.rows.get(node, {}).get(record.lower(), (0, []))
        index = self.columns.get(column, len(cells))
        return cells[index].strip() if index < len(cells) else ""

    def node(self, node: str, record: str, column: str = "DATA") -> str:
        """A cell that names a node. Blank where it names none."""
        return node_id(self.text(node, record, column)).removeprefix("0")

    def number(self, node: str, record: str, column: str = "DATA") -> float | None:
        """A star marks a value that the engineer typed over Synchro's own."""
        if self.damaged and (node, record.lower()) in self.damaged:
            raise InputError(self.damaged[node, record.lower()])
        cell = self.text(node, record, column).lstrip("* ")
        try:
            return self.numbers.read(cell) if cell else None
        except InputError as error:
            raise self.error(node, record, column, str(error)) from None

    def guess(self, node: str, record: str, column: str = "DATA") -> float | None:
        """For finding the way through the network, which a bad cell far from the street must not stop."""
        try:
            return self.number(node, record, column)
        except InputError:
            return None

    def need(self, node: str, record: str, column: str = "DATA") -> float:
        value = self.number(node, record, column)
        if value is None:
            hint = "".join(f" Line {line} has no INTID." for line in self.left_out.get("", [])[:1])
            raise self.error(node, record, column, f"it is missing.{hint} Fill it in, or export the whole file again.")
        return value

    def whole(self, node: str, record: str, column: str = "DATA") -> int:
        """A count or a code, which is 0 where it is blank."""
        value = self.number(node, record, column) or 0.0
        if not value.is_integer():
            raise self.error(node, record, column, f"{value:g} is not a whole number. Correct it.")
        return int(value)

    def flag(self, node: str, record: str) -> bool:
        word = self.text(node, record).lstrip("* ").lower()
        if word in ("true", "yes", "false", "no") and (node, record.lower()) not in self.damaged:
            return word in ("true", "yes")
        return bool(self.number(node, record))

    def error(self, node: str, record: str, column: str, message: str) -> InputError:
        row = self.rows.get(node, {}).get(record.lower())
        parts = (f"line {row[0]}" if row else "", f"[{self.name}]", node and f"node {node}", record, column)
        return InputError(f"{', '.join(part for part in parts if part not in ('', 'DATA'))}: {message}")


@dataclass(frozen=True)
class Utdf:
    delimiter: str
    network: Section
    nodes: Section
    links: Section
    lanes: Section
    timeplans: Section
    phases: Section


def node_id(cell: str) -> str:
    """Without the zeros that a spreadsheet may add in front or behind."""
    found = None if cell.isdigit() and cell[0] != "0" else re.fullmatch(r"0*(\d+)(?:[.,]0*)?", cell)
    return found[1] if found else cell


def read_sections(text: str) -> Utdf:
    found = _DELIMITER.search(text)
    if not found:
        raise InputError("it has no RECORDNAME header, so it is not UTDF 8. In Synchro, write a combined UTDF file.")
    sections = {name.lower(): Section(name) for name in SECTIONS}
    _fill(sections, text, found[1])
    for name in ("links", "lanes", "timeplans", "phases"):
        if not sections[name].rows:
            raise InputError(f"it has no [{sections[name].name}] data. In Synchro, write a combined UTDF file.")
    timed = [row for name in ("network", "phases") for rows in sections[name].rows.values() for row in rows.values()]
    numbers = Numbers.judge((cell for _, cells in timed[:200] for cell in cells if cell), found[1])
    for section in sections.values():
        section.numbers = numbers
    utdf = Utdf(found[1], *sections.values())
    if (version := utdf.network.number("", "UTDFVERSION")) not in (None, 8):
        raise utdf.network.error("", "UTDFVERSION", "", f"it is version {version:g}. Export the file as UTDF 8.")
    return utdf


def _fill(sections: Mapping[str, Section], text: str, delimiter: str) -> None:
    section: Section | None = None
    headed = False
    for line, cells in split_rows(text, delimiter):
        first = cells[0].strip() or next(filter(None, map(str.strip, cells)))
        if first[0] == "[":
            section, headed = sections.get(first.strip("[] ").lower()), False
        elif section and headed and first.upper() not in _KEYS:
            _add_row(section, line, cells)
        elif section and any(cell.strip().upper() in _KEYS for cell in cells):
            _set_header(section, line, cells)
            headed = True


def _set_header(section: Section, line: int, cells: list[str]) -> None:
    names = [cell.strip().upper() for cell in cells]
    if any(names[MAX_COLUMNS:]):
        raise InputError(f"line {line}: [{section.name}] has more than the limit of {MAX_COLUMNS} columns.")
    columns = {name: index for index, name in enumerate(names) if name}
    if len(columns) < sum(map(bool, names)) or section.columns not in ({}, columns):
        raise InputError(f"line {line}: [{section.name}] repeats a column, or has two headers that differ. Keep one.")
    for key in {"Network": _KEYS[:1], "Nodes": _KEYS[1:]}.get(section.name, _KEYS):
        if key not in columns:
            raise InputError(f"line {line}: the header of [{section.name}] has no {key}. Export the file again.")
    section.columns, section.width = columns, max(columns.values()) + 1


def _key_cell(cells: list[str], index: int | None) -> str | None:
    """None where the section has no such column."""
    if index is None:
        return None
    return cells[index].strip() if index < len(cells) else ""


def _unpadded(cells: list[str]) -> list[str]:
    return cells[: max((index + 1 for index, cell in enumerate(cells) if cell.strip()), default=0)]


def _add_row(section: Section, line: int, cells: list[str]) -> None:
    columns, width = section.columns, section.width
    if not "".join(cells[width:]).strip():
        del cells[width:]
    record, node = _key_cell(cells, columns.get("RECORDNAME")), _key_cell(cells, columns.get("INTID"))
    record, node = record and record.lower().replace("\xa0", " "), node and node_id(node)
    if record == "" or node == "":
        if sum(bool(cell.strip()) for cell in cells) > 1:  # One alone is a title or a remark.
            section.left_out.setdefault(node or "", []).append(line)
        return
    key = node or "", record or ""
    # Only a node's description may run on, because it is free text that is not read.
    if section.name != "Nodes" and len(cells) > width:
        if record in _DISPENSABLE:
            section.left_out.setdefault(key[0], []).append(line)
            return
        section.damaged[key] = (
            f"line {line} has more cells than the header of [{section.name}]. "
            "Put quotes round any value that holds the separator."
        )
    if len(section.rows) > MAX_NODES:
        raise InputError(f"it has more than the limit of {MAX_NODES:,} nodes. Export a part of the network.")
    records = section.rows.setdefault(key[0], {})
    if len(records) > MAX_RECORDS:
        raise InputError(
            f"line {line}: [{section.name}] has more than the limit of {MAX_RECORDS:,} records for a node."
        )
    earlier, before = records.setdefault(key[1], (line, cells[:width]))
    if earlier != line and _unpadded(before) != _unpadded(cells[:width]):
        section.damaged[key] = (
            f"lines {earlier} and {line} of [{section.name}] give different values for the same record. "
            "A file holds one timing plan: keep one of them."
        )
