"""Delimited text as spreadsheets save it: its rows, and the numbers in its cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Final

from throughband.errors import InputError

LONGEST_LINE: Final = 100_000
LONGEST_NUMBER: Final = 60

_PLAIN: Final = re.compile(r"[+-]?(\d{1,9}(\.\d*)?|\.\d+)", re.ASCII)
_EXPONENT: Final = re.compile(r"[+-]?\d(\.\d+)?[eE][+-]?0*\d", re.ASCII)
_EITHER: Final = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
"""1.200 and 1,200 mean one thing in London and another in Berlin."""


def split_rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with the number of the line on which it ends."""
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    done = 0
    try:
        for row in reader:
            done = reader.line_num
            if "".join(row).strip():
                yield reader.line_num, row
    except csv.Error:
        raise InputError(f"line {done + 1}: a quote is opened and not closed. Close it, or remove it.") from None


def _lines(text: str) -> Iterator[str]:
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > LONGEST_LINE:
            raise InputError(f"line {number} is longer than the limit of {LONGEST_LINE:,} characters.")
        yield line + "\n"


@dataclass(frozen=True)
class Numbers:
    """How one file writes its numbers."""

    point: str | None
    """The decimal mark, where the file shows it."""

    @classmethod
    def judge(cls, cells: Iterable[str], delimiter: str) -> "Numbers":
        """Take the decimal mark from the cells that can be read in only one way."""
        marks = {
            found[1]
            for cell in cells
            if len(cell) <= LONGEST_NUMBER
            and (found := re.fullmatch(r"[^\w]*\d[\d.,]*?([.,])\d+[^\d.,]*", cell))
            and not re.search(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![\d.,])", cell)
        }
        if not marks and delimiter == ",":
            return cls(".")
        return cls(marks.pop() if len(marks) == 1 else None)

    def read(self, cell: str) -> float:
        written = cell.replace("−", "-")
        if self.point == "." and _PLAIN.fullmatch(written):
            return float(written)
        if self.point is None and _EITHER.fullmatch(written):
            raise InputError(
                f"'{cell}' could be {re.sub('[.,]', '', cell)} or {float(written.replace(',', '.')):g}. "
                "Write it with no thousands separator, or with fewer decimals."
            )
        point = self.point or ("," if written.rfind(",") > written.rfind(".") else ".")
        group = "[ \xa0\u202f'’" + ("." if point == "," else ",") + "]"
        if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}({group}\d{{3}})+({re.escape(point)}\d+)?", written):
            written = re.sub(group, "", written)
        written = written.replace(point, ".")
        if not (_PLAIN.fullmatch(written) or _EXPONENT.fullmatch(written)):
            raise InputError(f"'{cell[:40]}' is not a number. Correct it.")
        return float(written)

    def show(self, value: float) -> str:
        return f"{round(value, 2) + 0.0:g}".replace(".", self.point or ".")
