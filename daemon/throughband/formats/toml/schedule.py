"""The schedule of a corridor file, read and written."""

import re
from dataclasses import fields
from datetime import date, time
from itertools import groupby
from typing import Any, Final

from throughband.corridor.schedule import DAY_NAMES, HOLIDAY, Entry, Event, Holidays, Schedule
from throughband.errors import InputError
from throughband.formats.toml.section import Section, array, each, label, text, whole

_FULL_NAMES: Final = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday", "holidays")
_CLOCK: Final = re.compile(r"(\d{1,2})(?::([0-5]\d)(?::00)?)?\s*(?:([ap])\.?m\.?)?", re.I)


def read_schedule(head: Section) -> Schedule:
    entries, events = (enumerate(head.maybe(key, array) or [], 1) for key in ("schedule", "exceptions"))
    return Schedule(
        entries=tuple(_entry(item, f"schedule entry {count}") for count, item in entries),
        holidays=head.maybe("holidays", _holidays),
        events=tuple(_event(item, f"exception {count}") for count, item in events),
    )


def show_days(days: tuple[int, ...]) -> str:
    """Such as `mon-fri` or `sat,sun,holiday`."""
    parts = []
    for _, group in groupby(enumerate(days), lambda pair: None if pair[1] == HOLIDAY else pair[1] - pair[0]):
        names = [DAY_NAMES[day] for _, day in group]
        parts += [f"{names[0]}-{names[-1]}"] if len(names) > 2 else names
    return ",".join(parts)


def _entry(item: Any, place: str) -> Entry:
    section = Section(item, place, ("days", "at", "plan"))
    return Entry(
        section.need("days", read_days, '"mon-fri"'),
        section.need("at", read_time, '"06:30"'),
        section.need("plan", label, '"am"'),
    )


def _holidays(value: Any) -> Holidays:
    section = Section(value, "", ("country", "region"))
    return Holidays(section.need("country", text, '"US"'), section.maybe("region", label))


def _event(item: Any, place: str) -> Event:
    section = Section(item, place, (field.name for field in fields(Event)))
    if "runs_as" in section:
        section.forbid(("plan", "start", "end"), "with runs_as, the whole day takes that day's schedule")
    return Event(
        name=section.need("name", label, '"match day"'),
        plan="" if "runs_as" in section else section.need("plan", label, '"pm", or runs_as = "sun" for a whole day'),
        runs_as=section.maybe("runs_as", lambda value: _day(text(value).lower())),
        start=section.get("start", read_time, time(0)),
        end=section.get("end", lambda value: time(0) if value == "24:00" else read_time(value), time(0)),
        dates=section.get("dates", each(_date), ()),
        days=section.get("days", read_days, ()),
        weeks=section.get("weeks", each(whole), ()),
        months=section.get("months", each(whole), ()),
        month_days=section.get("month_days", each(whole), ()),
        first=section.maybe("first", _date),
        last=section.maybe("last", _date),
    )


def read_days(value: Any) -> tuple[int, ...]:
    words = ",".join(each(text)(value)) if isinstance(value, list) else text(value)
    days: set[int] = set()
    for part in re.split("[,;]", words.lower()):
        ends = [_day(word.strip()) for word in re.split("[-–]", part)]
        if len(ends) == 1:
            days.update(ends)
        elif len(ends) == 2 and HOLIDAY not in ends:
            days.update((ends[0] + step) % 7 for step in range((ends[1] - ends[0]) % 7 + 1))
        else:
            raise InputError(f"'{part}' is not a range of days. Write one such as mon-fri.")
    return tuple(sorted(days))


def _day(word: str) -> int:
    for index, name in enumerate(_FULL_NAMES):
        if len(word) >= 3 and name.startswith(word):
            return index
    raise InputError(f"'{word}' is not a day. Use {', '.join(DAY_NAMES)}, as in mon-fri or sat,sun.")


def read_time(value: Any) -> time:
    written = value.isoformat() if isinstance(value, time) else text(value)
    found = _CLOCK.fullmatch(written)
    if found:
        hour, minute, half = int(found[1]), int(found[2] or 0), (found[3] or "").lower()
        if half and 1 <= hour <= 12:
            return time(hour % 12 + (12 if half == "p" else 0), minute)
        if not half and found[2] and hour < 24:
            return time(hour, minute)
    raise InputError(f"'{written}' is not a time of day in whole minutes. Write it as 06:30, 18:30 or 6:30 PM.")


def _date(value: Any) -> date:
    if type(value) is date:
        return value
    try:
        return date.fromisoformat(str(value).strip())
    except ValueError:
        raise InputError(f"'{value}' is not a date. Write the year, month and day, such as 2027-03-14.") from None
