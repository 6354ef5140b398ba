"""Read turning counts: UTDF's count file, or a plain table with a column or a row for each movement."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import islice
from typing import Final

from throughband.corridor.counts import Count, Counts
from throughband.errors import InputError
from throughband.formats.cells import split_rows
from throughband.formats.source import decode, is_workbook, naming
from throughband.formats.utdf.sections import node_id

MAX_ROWS: Final = 500_000
MAX_COLUMNS: Final = 200
MAX_DAYS: Final = 800
MAX_COUNT: Final = 20_000

_TITLE_ROWS: Final = 20
_HEADINGS: Final = {
    "signal": ("intid", "signal", "signal id", "id", "intersection", "intersection id", "node", "name"),
    "time": ("time", "start", "start time", "interval", "date time", "datetime", "timestamp"),
    "date": ("date", "day"),
    "movement": ("movement",),
    "count": ("count", "volume", "vehicles"),
    "ignored": ("total", "totals", "notes", "note", "comment", "end", "end time"),
}
"""Where a table has several for one purpose, the first here is used."""
_NO_VALUE: Final = ("", "*", "-", "–", "—", "n/a", "na")
_TIME: Final = re.compile(r"(?:([0-9]{1,2})[:.]([0-9]{2})(?::00)?|([0-9]{1,4}))\s*(?:([ap])\.?m\.?)?", re.I)
_DATE: Final = re.compile(r"([0-9]{1,4})([-/.])([0-9]{1,2})\2([0-9]{1,4})")

Rows = Iterator[tuple[int, list[str]]]


@dataclass
class _Header:
    names: list[str]
    columns: dict[str, int] = field(default_factory=dict)
    movements: list[int] = field(default_factory=list)


def read_counts(data: bytes, filename: str, peak_hours: Sequence[str] = ()) -> Counts:
    hours = _hours(peak_hours)
    with naming(filename):
        if is_workbook(data):
            raise InputError("counts are read from CSV. Save the sheet as that.")
        source = decode(data)
        titles, header, rows = _find_header(source.text)
        notes, found = list(source.notes), dict[tuple[str, str, int, str], tuple[int, dict[str, float]]]()
        for line, cells in rows:
            if len(found) >= MAX_ROWS:
                raise InputError(f"it has more than the limit of {MAX_ROWS:,} rows. Keep the days that you need.")
            with naming(f"line {line}"):
                _add_row(header, line, [_plain(cell) for cell in cells], found, notes)
        if not found:
            raise InputError("it has a header and no counts.")
        days = _days({day: line for (_, day, _, _), (line, _) in reversed(found.items())}, header, notes)
        counts = [Count(signal, days[day], minute, own) for (signal, day, minute, _), (_, own) in found.items()]
        return Counts(filename, _interval(titles, {count.minute for count in counts}), counts, hours, tuple(notes))


def read_minute(text: str) -> int | None:
    """Of the day, from 0715, 7:15 or 7:15 AM."""
    if not (found := _TIME.fullmatch(text.strip())):
        return None
    hour, minute = divmod(int(found[3]), 100) if found[3] else (int(found[1]), int(found[2]))
    if found[4] and not 1 <= hour <= 12:
        return None
    hour = hour % 12 + 12 * (found[4].lower() == "p") if found[4] else hour
    return hour * 60 + minute if hour < 24 and minute < 60 else None


def _hours(texts: Sequence[str]) -> dict[str | None, int]:
    """From 07:15 for every plan, or am=07:15 for one."""
    hours: dict[str | None, int] = {}
    for text in texts:
        plan, _, clock = text.rpartition("=")
        minute = read_minute(clock) if len(clock.strip()) > 2 else None
        if minute is None or (plan.strip() or None) in hours:
            raise InputError(f"peak hour {text}: give its start once, such as 07:15, or am=07:15 for one plan.")
        hours[plan.strip() or None] = minute
    return hours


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


def _add_row(
    header: _Header,
    line: int,
    cells: list[str],
    found: dict[tuple[str, str, int, str], tuple[int, dict[str, float]]],
    notes: list[str],
) -> None:
    if [cell.casefold() for cell in cells if cell] == [name.casefold() for name in header.names if name]:
        return  # Files that were joined end to end.
    if any(cell and not name for cell, name in zip(cells, [*header.names, *[""] * len(cells)], strict=False)):
        raise InputError("it has a value in a column with no header. Remove any thousands separators.")
    written, cells = len(cells), cells + [""] * len(header.names)
    own = {purpose: cells[index] for purpose, index in header.columns.items()}
    if sum(map(bool, cells)) == 1 or re.match(r"(grand |sub)?totals?\b", next(filter(None, cells), "total"), re.I):
        if len(notes) < 10:
            notes.append(f"line {line} is taken as a title or a total, and is left out.")
        return
    if written <= max(
        index for index, name in enumerate(header.names) if name and index != header.columns.get("ignored")
    ):
        raise InputError("it has fewer cells than the header, so its counts may be in the wrong columns. Fill it in.")
    day, clock = own.get("date", ""), own["time"]
    if (dated := re.fullmatch("([-/.0-9]{6,10})[ T](.*)", clock)) and _DATE.fullmatch(dated[1]):
        day, clock = dated[1], dated[2]
    minute = read_minute(_start_of(clock))
    if minute is None:
        raise InputError(f"'{own['time'][:40]}' is not a time. Give the start of the interval, such as 07:15.")
    if not own["signal"]:
        raise InputError("it names no signal. Fill it in.")
    pairs = [(header.names[index], cells[index]) for index in header.movements]
    pairs = [(own["movement"], own["count"])] if "movement" in own else pairs
    vehicles = {name: _count(name, cell) for name, cell in pairs if cell.casefold() not in _NO_VALUE}
    key = (node_id(own["signal"]), day, minute, own.get("movement", "").casefold())
    earlier, before = found.setdefault(key, (line, vehicles))
    # The hour that comes twice when the clocks go back is never a peak, so its first counts will do.
    if before != vehicles and not (day and 60 <= minute < 180):
        raise InputError(
            f"line {earlier} has other counts for the same signal and time. Keep one, or add a Date column."
        )


def _start_of(clock: str) -> str:
    """Of a range such as 4:00-4:15 PM, whose one PM is for both ends."""
    first, *rest = re.split(r" ?(?:[-–]|to) ?", clock, maxsplit=1)
    end = read_minute(rest[0]) if rest else None
    if rest and end is None and rest[0] not in ("24:00", "2400"):
        return clock
    if end is not None and rest[0][-1:].isalpha() and not first[-1:].isalpha():
        return min((f"{first} {half}m" for half in "ap"), key=lambda text: (end - (read_minute(text) or 0)) % 1440)
    return first


def _count(name: str, cell: str) -> float:
    if not re.fullmatch(r"[0-9]{1,5}([.,][0-9]{1,2})?", cell) or float(cell.replace(",", ".")) > MAX_COUNT:
        raise InputError(f"{name[:40]}: '{cell[:40]}' is not a count. Give a number of vehicles, or * for no value.")
    return float(cell.replace(",", "."))


def _days(lines: dict[str, int], header: _Header, notes: list[str]) -> dict[str, date | None]:
    """`lines` has the first line of each date. With slashes the month is first, unless some date shows otherwise."""
    if set(lines) == {""}:
        return {"": None}
    if len(lines) > MAX_DAYS:
        raise InputError(f"it has more than the limit of {MAX_DAYS} days. Keep those that you need.")
    parts = {text: _DATE.fullmatch(text) for text in lines}
    slashed = [found for found in parts.values() if found and found[2] != "." and len(found[1]) < 3]
    day_first = any(int(found[1]) > 12 for found in slashed)
    from_synchro = header.names[header.columns["signal"]].upper() == "INTID"
    if slashed and not day_first and not from_synchro and all(int(found[3]) <= 12 for found in slashed):
        notes.append(f"{slashed[0][0]} is read with the month first. Write dates as 2027-03-14 to be sure.")
    days: dict[str, date | None] = {}
    for text, found in parts.items():
        try:
            first, second, third = (int(found[group]) if found else 0 for group in (1, 3, 4))
            if first > 99:
                day = date(first, second, third)
            else:
                month, number = (second, first) if day_first or (found and found[2] == ".") else (first, second)
                day = date(third + 2000 * (third < 100), month, number)
        except ValueError:
            day = date.min
        if not 1970 < day.year < 2200:
            raise InputError(f"line {lines[text]}: '{text[:40]}' is not a date. Write it as 2027-03-14.")
        days[text] = day
    return days


def _interval(titles: str, minutes: set[int]) -> int:
    """In minutes: as the title says, or else as the times show."""
    shown = math.gcd(60, *minutes)
    if titled := re.search(r"([0-9]{1,3})[ -]?min", titles, re.I):
        interval = int(titled[1])
        if not interval or shown % interval:
            raise InputError(f"its title says {interval} minutes, but its times are not all on that grid. Correct one.")
        return interval
    if shown not in (5, 10, 15) or not any(minute + shown in minutes for minute in minutes):
        raise InputError(
            "its times do not show intervals of 5, 10 or 15 minutes that start on the hour. For another length, put a "
            "title such as 60 Minute Counts above the header."
        )
    return shown
