"""The times and dates of a count, as people write them."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from typing import Final

from throughband.corridor.counts import DAY
from throughband.errors import InputError

MAX_DAYS: Final = 800

_TIME: Final = re.compile(r"(?:([0-9]{1,2})[:.]([0-9]{2})(?::00)?|([0-9]{1,4}))\s*(?:([ap])\.?m\.?)?", re.I)
_DATE: Final = re.compile(r"([0-9]{1,4})([-/. ])([0-9]{1,2}|[a-z]{3})\2([0-9]{1,4})", re.I)
_MONTHS: Final = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def read_minute(text: str) -> int | None:
    """Of the day, from 0715, 7:15 or 7:15 AM."""
    if not (found := _TIME.fullmatch(text.strip())):
        return None
    hour, minute = divmod(int(found[3]), 100) if found[3] else (int(found[1]), int(found[2]))
    if found[4] and not 1 <= hour <= 12:
        return None
    hour = hour % 12 + 12 * (found[4].lower() == "p") if found[4] else hour
    return hour * 60 + minute if hour < 24 and minute < 60 else None


def read_span(text: str) -> tuple[int, int | None]:
    """The start of a time or a range, and a range's minutes. In 4:00-4:15 PM the one PM is for both ends."""
    first, *rest = re.split(r" ?(?:[-–]|to) ?", text, maxsplit=1)
    end = (0 if rest[0] in ("24:00", "2400") else read_minute(rest[0])) if rest else None
    start = read_minute(first)
    if end is not None and rest[0][-1:].isalpha() and not first[-1:].isalpha():
        halves = (minute for half in "ap" if (minute := read_minute(f"{first} {half}m")) is not None)
        start = min(halves, key=lambda minute: (end - minute) % DAY, default=None)
    if start is None or (rest and end is None):
        raise InputError(f"'{text[:40]}' is not a time. Give the start of the interval, such as 07:15.")
    return start, None if end is None else (end - start) % DAY


def without_date(text: str) -> tuple[str, str]:
    """The date in front of a time, or nothing, and the time."""
    found = re.fullmatch("([-/.0-9a-z]{6,11})[ T](.*)", text, re.I)
    return (found[1], found[2]) if found and _DATE.fullmatch(found[1]) else ("", text)


def read_hours(texts: Sequence[str]) -> dict[str | None, int]:
    """From 07:15 for every plan, or am=07:15 for one."""
    hours: dict[str | None, int] = {}
    for text in texts:
        plan, _, clock = text.rpartition("=")
        minute = read_minute(clock) if len(clock.strip()) > 2 else None
        if minute is None or (plan.strip() or None) in hours:
            raise InputError(f"peak hour {text}: give its start once, such as 07:15, or am=07:15 for one plan.")
        hours[plan.strip() or None] = minute
    return hours


def read_days(lines: Mapping[str, int]) -> tuple[dict[str, date | None], str | None]:
    """Each date, given with its first line, and one whose order of month and day is a guess.

    With slashes the month is first, unless some date shows otherwise.
    """
    if set(lines) == {""}:
        return {"": None}, None
    if len(lines) > MAX_DAYS:
        raise InputError(f"it has more than the limit of {MAX_DAYS} days. Keep those that you need.")
    parts = {text: _DATE.fullmatch(text) for text in lines}
    slashed = [
        found for found in parts.values() if found and found[2] != "." and len(found[1]) < 3 and found[3].isdigit()
    ]
    day_first = any(int(found[1]) > 12 for found in slashed)
    days: dict[str, date | None] = {}
    for text, found in parts.items():
        days[text] = day = _date(found, day_first=day_first or found not in slashed) if found else None
        if day is None or not 1970 < day.year < 2200:
            raise InputError(f"line {lines[text]}: '{text[:40]}' is not a date. Write it as 2027-03-14.")
    shown = day_first or any(int(found[3]) > 12 for found in slashed)
    return days, slashed[0][0] if slashed and not shown else None


def _date(found: re.Match[str], *, day_first: bool) -> date | None:
    with suppress(ValueError):
        first, last = int(found[1]), int(found[4])
        middle = int(found[3]) if found[3].isdigit() else _MONTHS.index(found[3].lower()) + 1
        if first > 99:
            return date(first, middle, last)
        return date(last + 2000 * (last < 100), *((middle, first) if day_first else (first, middle)))
    return None
