"""Reads the rows of a count. One that could be taken in two ways is refused."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import islice, pairwise
from typing import Final

from throughband.corridor.counts import DAY, Count, Counts
from throughband.corridor.notes import listed
from throughband.errors import InputError
from throughband.formats.cells import split_rows
from throughband.formats.counts.times import read_days, read_hours, read_span, without_date
from throughband.formats.source import decode, is_workbook, naming
from throughband.formats.utdf.sections import node_id

MAX_ROWS: Final = 500_000
MAX_COLUMNS: Final = 200
MAX_COUNT: Final = 20_000

_TITLE_ROWS: Final = 20
_HEADINGS: Final = {
    "signal": ("intid", "signal", "signal id", "id", "intersection", "intersection id", "node", "name"),
    "time": ("time", "start", "start time", "interval", "date time", "datetime", "timestamp"),
    "end": ("end", "end time"),
    "date": ("date", "count date", "day"),
    "movement": ("movement",),
    "count": ("count", "volume", "vehicles"),
    "ignored": ("total", "totals", "notes", "note", "comment", "comments", "remark", "remarks"),
}
"""Where a table has several for one purpose, the first here is used."""
_NO_VALUE: Final = ("", "*", "-", "–", "—", "n/a", "na")
_TOTAL: Final = re.compile(r"((grand|hourly|hour|daily|peak|am|pm) |sub ?)*totals?\b", re.I)

Rows = Iterator[tuple[int, list[str]]]


@dataclass
class _Header:
    names: list[str]
    columns: dict[str, int] = field(default_factory=dict)
    movements: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class _Row:
    line: int
    signal: str
    day: str
    minute: int
    length: int | None
    """Minutes, where the row gives its end too."""
    movement: str
    """Where each has a row of its own."""
    others: tuple[str, ...]
    """The cells of such a row in columns that are not known."""
    vehicles: dict[str, float]


def read_counts(data: bytes, filename: str, peak_hours: Sequence[str] = ()) -> Counts:
    hours = read_hours(peak_hours)
    with naming(filename):
        if is_workbook(data):
            raise InputError("counts are read from CSV. Save the sheet as that.")
        source = decode(data)
        titles, header, lines = _find_header(source.text)
        notes = list(source.notes)
        rows = _distinct(_rows(header, lines, notes))
        _check_order(rows)
        interval = _interval(titles, rows)
        days, guessed = read_days({row.day: row.line for row in reversed(rows)})
    if guessed and header.names[header.columns["signal"]].upper() != "INTID":
        notes.append(f"{guessed} is read with the month first. Write dates as 2027-03-14 to be sure.")
    early, counts = interval if re.search(r"\bending\b", titles, re.I) and rows[0].length is None else 0, []
    for row in rows:
        (back, minute), day = divmod(row.minute - early, DAY), days[row.day]
        counts.append(Count(row.signal, day and day + timedelta(back), minute, row.vehicles))
    return Counts(filename, interval, counts, hours, tuple(notes))


def _plain(cell: str) -> str:
    """A spreadsheet keeps the zeros of 0015 only where it is written as a formula."""
    text = " ".join(cell.split())
    return text[1:].strip('"') if text.startswith('="') else text


def _find_header(text: str) -> tuple[str, _Header, Rows]:
    for delimiter in ",;\t|":
        rows, titles = split_rows(text, delimiter), list[str]()
        for line, cells in islice(rows, _TITLE_ROWS):
            names = [_plain(cell) for cell in cells]
            keys = [name.casefold().replace("_", " ").replace("/", " ") for name in names]
            if all(set(keys) & set(_HEADINGS[needed]) for needed in ("signal", "time")):
                with naming(f"line {line}"):
                    return " ".join(titles), _header(names, keys), rows
            titles += cells
    raise InputError(
        "no row is the header of a count. It needs the columns Signal (or INTID) and Time, and one for each "
        "movement, such as NBL."
    )


def _header(names: list[str], keys: list[str]) -> _Header:
    filled = [key for key in keys if key]
    if len(filled) > MAX_COLUMNS:
        raise InputError(f"it has more than the limit of {MAX_COLUMNS} columns.")
    if twice := next((name for name, key in zip(names, keys, strict=True) if key and filled.count(key) > 1), None):
        raise InputError(f"there are two columns '{twice}'. Keep one.")
    header = _Header(names)
    for purpose, spellings in _HEADINGS.items():
        if given := [spelling for spelling in spellings if spelling in keys]:
            header.columns[purpose] = keys.index(given[0])
    known = {spelling for spellings in _HEADINGS.values() for spelling in spellings}
    header.movements = [index for index, key in enumerate(keys) if key and key not in known]
    if "count" not in header.columns if "movement" in header.columns else not header.movements:
        raise InputError("it needs a column for each movement, such as NBL, or the columns Movement and Count.")
    return header


def _rows(header: _Header, lines: Rows, notes: list[str]) -> Iterator[_Row]:
    heading, skipped = [name.casefold() for name in header.names if name], []
    for count, (line, written) in enumerate(lines):
        if count >= MAX_ROWS:
            raise InputError(f"it has more than the limit of {MAX_ROWS:,} rows. Keep the days that you need.")
        cells = [_plain(cell) for cell in written]
        filled = [cell.casefold() for cell in cells if cell]
        labels = (cells[index] for index in (0, header.columns["signal"], header.columns["time"]) if index < len(cells))
        if len(filled) <= 1 or any(map(_TOTAL.match, labels)):
            skipped.append(str(line))
        elif filled != heading:  # Files that were joined end to end repeat it.
            with naming(f"line {line}"):
                row = _row(header, line, cells)
            yield row
    if skipped:
        notes.append(f"titles and totals are left out, at line {listed(skipped)}.")


def _row(header: _Header, line: int, cells: list[str]) -> _Row:
    if any(cell and not name for cell, name in zip(cells, [*header.names, *[""] * len(cells)], strict=False)):
        raise InputError("it has a value in a column with no header. Remove any thousands separators.")
    columns = {purpose: index for purpose, index in header.columns.items() if purpose != "ignored"}
    if len(cells) <= max([*columns.values(), *header.movements]):
        raise InputError("it has fewer cells than the header, so its counts may be in the wrong columns. Fill it in.")
    own = {purpose: cells[index] for purpose, index in columns.items()}
    day, clock = without_date(own["time"])
    minute, length = read_span(f"{clock}-{without_date(own['end'])[1]}" if own.get("end") else clock)
    if not own["signal"]:
        raise InputError("it names no signal. Fill it in.")
    pairs, others = [(header.names[index], cells[index]) for index in header.movements], tuple[str, ...]()
    if "movement" in own:
        pairs, others = [(own["movement"], own["count"])], tuple(cell for _, cell in pairs)
    vehicles = {name: _count(name, cell) for name, cell in pairs if cell.casefold() not in _NO_VALUE}
    signal, movement = node_id(own["signal"]), own.get("movement", "").casefold()
    return _Row(line, signal, day or own.get("date", ""), minute, length, movement, others, vehicles)


def _count(name: str, cell: str) -> float:
    if not re.fullmatch(r"[0-9]{1,5}([.,][0-9]{1,2})?", cell) or float(cell.replace(",", ".")) > MAX_COUNT:
        raise InputError(f"{name[:40]}: '{cell[:40]}' is not a count. Give a number of vehicles, or * for no value.")
    return float(cell.replace(",", "."))


def _distinct(rows: Iterator[_Row]) -> list[_Row]:
    found: dict[tuple[str, str, int, str], _Row] = {}
    for row in rows:
        first = found.setdefault((row.signal, row.day, row.minute, row.movement), row)
        # The hour that comes twice when the clocks go back is never a peak, so its first counts will do.
        twice = row.day and 60 <= row.minute < 180
        if first.others != row.others or (first.vehicles != row.vehicles and not twice):
            fix = "Add up any lanes or classes of vehicle" + ("" if row.day else ", or add a Date column")
            raise InputError(
                f"line {row.line}: line {first.line} has other counts for the same signal and time. {fix}."
            )
    if not found:
        raise InputError("it has a header and no counts.")
    return list(found.values())


def _check_order(rows: Sequence[_Row]) -> None:
    """A clock of twelve hours with no AM or PM shows only in this."""
    series = defaultdict(list)
    for row in rows if all(60 <= row.minute < 13 * 60 for row in rows) else ():
        series[row.signal, row.day, row.movement].append(row)
    for own in series.values():
        back = [after for before, after in pairwise(own) if after.minute < before.minute]
        if 0 < len(back) < (len(own) - 1) / 4:
            raise InputError(f"line {back[0].line}: the time runs backwards. Add AM or PM, or sort the rows by time.")


def _interval(titles: str, rows: Sequence[_Row]) -> int:
    """In minutes: as the title or the ranges say, or else as the times show. Every signal must bear it out."""
    minutes = defaultdict(set)
    for row in rows:
        minutes[row.signal].add(row.minute)
    every = set[int]().union(*minutes.values())
    interval = shown = math.gcd(60, *every)
    titled = re.search(r"([0-9]{1,3})[ -]?min", titles, re.I)
    if titled or rows[0].length:
        interval = int(titled[1]) if titled else rows[0].length or 0
        if not interval or shown % interval:
            raise InputError(f"its intervals are of {interval} minutes, but its times are not all on that grid.")
    elif shown not in (5, 10, 15) or not any(minute + shown in every for minute in every):
        raise InputError(
            "its times do not show intervals of 5, 10 or 15 minutes that start on the hour. For another length, put a "
            "title such as 60 Minute Counts above the header."
        )
    for row in (row for row in rows if row.length not in (None, interval)):
        raise InputError(
            f"line {row.line}: it covers {row.length} minutes, not {interval}. Remove it if it is a total."
        )
    for signal, own in minutes.items():
        step = min((after - before for before, after in pairwise(sorted(own))), default=interval)
        if step != interval and interval < 60:
            raise InputError(f"signal {signal} is counted every {step} minutes, not {interval}. Make all the same.")
    return interval
