"""The cells of a log in CSV. Few of them differ, so each spelling is read once and then looked up."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date, tzinfo
from typing import Final

import numpy as np

from throughband.errors import InputError
from throughband.formats.events.batch import EPOCH, FIRST_YEAR, LAST_YEAR, LEAST, MOST, on_wall_clock
from throughband.formats.events.blocks import Coded
from throughband.performance.events import DAY, HOUR, MINUTE, SECOND, Integers

_YEAR_FIRST: Final = re.compile(r"(?P<y>\d{4})[-/](?P<m>\d\d?)[-/](?P<d>\d\d?)(?:T| +)(?P<h>\d\d?)", re.ASCII)
_MONTH_FIRST: Final = re.compile(r"(?P<m>\d\d?)[-/](?P<d>\d\d?)[-/](?P<y>\d{4}) +(?P<h>\d\d?)", re.ASCII)
_SECONDS: Final = re.compile(r"([0-5]?\d)(?:[.,](\d{1,9}))? *(?:([AP])M)? *(Z|UTC|[-+]\d\d(?::?\d\d)?)?", re.A | re.I)
_AM, _PM, _ZONED = 1 << 16, 1 << 17, 1 << 18
"""Marks beside the milliseconds of a minute. Above them are the minutes by which the stamp is ahead of UTC."""
_AHEAD: Final = 20
_REMEMBERED: Final = 100_000


Cells = Sequence[str] | Coded


class Lookup(dict[str, int]):
    def __init__(self, read: Callable[[str], int]) -> None:
        self._read = read

    def __missing__(self, cell: str) -> int:
        if len(self) > _REMEMBERED:
            self.clear()
        self[cell] = self._read(cell.strip().strip('"').strip())
        return self[cell]

    def each(self, cells: Cells) -> Integers:
        if isinstance(cells, Coded):
            found: Integers = self.each(cells.distinct)[cells.places]
            return found
        return np.fromiter(map(self.__getitem__, cells), np.int64, len(cells))


class Stamps:
    """A stamp is cut at its first two colons: into the date with the hour, the minute, and the rest."""

    def __init__(self, zone: tzinfo | None) -> None:
        self._zone, self.taken_as_local = zone, False
        self._hours, self._minutes, self._seconds = Lookup(_hour), Lookup(_minute), Lookup(_second)

    @property
    def guesses(self) -> Iterator[str]:
        if self.taken_as_local:
            yield "Times that are marked as UTC are taken as local, since no time zone is given."
        dates = [found for cell in self._hours if (found := _MONTH_FIRST.search(cell))]
        if all(int(each["d"]) <= 12 for each in dates) and (odd := [e for e in dates if int(e["d"]) != int(e["m"])]):
            day = date(*(int(odd[0][part]) for part in "ymd"))
            yield f"Dates are read with the month first, so {odd[0][0].split()[0]} is {day.day} {day:%B}."

    def check_clock(self) -> None:
        """Of all that was read."""
        hours = {each % DAY // HOUR for each in self._hours.values()}
        if {1, 12} <= hours <= set(range(1, 13)) and not any(each & (_AM | _PM) for each in self._seconds.values()):
            raise InputError(
                "its hours run from 1 to 12, as on a 12-hour clock, and have no AM or PM. Export it with 24-hour times."
            )

    def read(self, hours: Cells, minutes: Cells, seconds: Cells) -> Integers:
        hour, rest = self._hours.each(hours), self._seconds.each(seconds)
        times = hour + self._minutes.each(minutes) + (rest & _AM - 1)
        if (twelve := rest & (_AM | _PM) != 0).any():
            shown = hour % DAY // HOUR
            times += np.where(twelve & (shown <= 12), shown % 12 - shown + 12 * (rest & _PM != 0), 0) * HOUR
        if (zoned := rest & _ZONED != 0).any():
            # Without a zone, any offset but UTC's is taken to be the signal's own.
            self.taken_as_local |= self._zone is None and not (rest[zoned] >> _AHEAD).all()
            if self._zone:
                times = np.where(zoned, on_wall_clock(times - (rest >> _AHEAD) * MINUTE, self._zone), times)
        return times

    def check(self, stamp: str) -> None:
        if stamp.count(":") < 2:
            raise _no_time(stamp)
        try:
            hour, minute, second = stamp.split(":", 2)
            self._hours[hour], self._minutes[minute], self._seconds[second]
        except ValueError:
            raise _no_time(stamp) from None


def is_stamp(cell: str) -> bool:
    return bool(re.match(r"\s*\d+[-/.]\d+[-/.]\d+(T| +)\d+:\d", cell))


def sixteen_bits(cell: str) -> int:
    if not (found := re.fullmatch(r"(-?\d{1,5})(\.0+)?", cell, re.ASCII)) or not LEAST <= int(found[1]) <= MOST:
        raise InputError(f"{cell[:40]!r} is not an event's code or parameter, which is a whole number up to {MOST}.")
    return int(found[1])


def _no_time(stamp: str) -> InputError:
    return InputError(
        f"{stamp.strip()[:40]!r} is not a date and a time with seconds. Write the year first, as in "
        "2027-03-14 17:00:01.8, or the month first, as in 3/14/2027 17:00:01.8. If a spreadsheet has cut the times "
        "short, export the log again."
    )


def _hour(cell: str) -> int:
    found = _YEAR_FIRST.fullmatch(cell) or _MONTH_FIRST.fullmatch(cell)
    if not found or int(found["h"]) > 23 or not FIRST_YEAR <= int(found["y"]) <= LAST_YEAR:
        raise ValueError(cell)
    return (date(int(found["y"]), int(found["m"]), int(found["d"])) - EPOCH).days * DAY + int(found["h"]) * HOUR


def _minute(cell: str) -> int:
    if not re.fullmatch(r"[0-5]?[0-9]", cell):
        raise ValueError(cell)
    return int(cell) * MINUTE


def _second(cell: str) -> int:
    if not (found := _SECONDS.fullmatch(cell)):
        raise ValueError(cell)
    half = {"A": _AM, "P": _PM}.get((found[3] or "").upper(), 0)
    digits = re.sub(r"\D", "", found[4] or "").ljust(4, "0")
    ahead = (int(digits[:2]) * 60 + int(digits[2:])) * (-1 if "-" in (found[4] or "") else 1)
    utc = _ZONED + (ahead << _AHEAD) if found[4] else 0
    return int(found[1]) * SECOND + int((found[2] or "").ljust(3, "0")[:3]) + half + utc
