"""The week that a corridor's controllers share, from their own schedules. Pure.

Whatever a corridor's schedule cannot say is left to `local`, so that the controllers go on doing it by themselves.
"""

import calendar
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import time
from typing import Final

from throughband.corridor.schedule import DAY_NAMES, LOCAL, Entry, Event
from throughband_adapters.day_plans import Action, OwnSchedule, Runs

DAY: Final = 1440
WEEKDAYS: Final = tuple(range(7))
_DATES: Final = {month: range(1, calendar.monthrange(2000, month)[1] + 1) for month in range(1, 13)}

Day = tuple[tuple[Action, ...], ...]
"""Each controller's actions."""
Running = tuple[Runs, ...]
"""What each controller runs."""


@dataclass(frozen=True)
class Spell:
    """A part of a weekday in which no controller changes."""

    weekday: int
    start: int
    end: int
    running: Running


class Week:
    def __init__(self, schedules: Sequence[OwnSchedule]) -> None:
        self._days: dict[tuple[int, int, int], Day] = {
            (month, date, weekday): tuple(each.actions_on(month, date, weekday) for each in schedules)
            for month, dates in _DATES.items()
            for date in dates
            for weekday in WEEKDAYS
        }
        self._usual = [
            Counter(day for key, day in self._days.items() if key[2] == weekday).most_common(1)[0][0]
            for weekday in WEEKDAYS
        ]
        self.spells = [spell for weekday in WEEKDAYS for spell in self._spells(weekday)]

    def by_length(self) -> list[Running]:
        """All that the controllers run together, with what fills most of the week first."""
        minutes: Counter[Running] = Counter()
        for spell in self.spells:
            minutes[spell.running] += spell.end - spell.start
        return [running for running, _ in minutes.most_common()]

    def entries(self, plans: Mapping[Running, str]) -> tuple[Entry, ...]:
        names = [plans.get(spell.running, LOCAL) for spell in self.spells]
        starts: defaultdict[tuple[int, str], list[int]] = defaultdict(list)
        for index, spell in enumerate(self.spells):
            if names[index] != names[index - 1]:
                starts[spell.start, names[index]].append(spell.weekday)
        found = [Entry(tuple(days), _time(minute), plan) for (minute, plan), days in starts.items()]
        return tuple(sorted(found, key=lambda each: (each.at, each.days))) or (Entry(WEEKDAYS, time(0), names[0]),)

    def special_days(self) -> tuple[Event, ...]:
        """Holidays and seasons. A day's last action holds into the next, until that one's first."""
        dates: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for (month, date, weekday), day in self._days.items():
            if day != self._usual[weekday]:
                dates[month, weekday].append(date)
        weekdays: defaultdict[tuple[int, tuple[int, ...]], list[int]] = defaultdict(list)
        for (month, weekday), own in sorted(dates.items()):
            weekdays[month, () if len(own) == len(_DATES[month]) else tuple(own)].append(weekday)
        months: defaultdict[tuple[tuple[int, ...], tuple[int, ...]], list[int]] = defaultdict(list)
        for (month, month_days), days in weekdays.items():
            months[() if len(days) == 7 else tuple(days), month_days].append(month)
        night = max((actions[0].minute for day in self._usual for actions in day if actions), default=0)
        events = []
        for number, ((week_days, month_days), own_months) in enumerate(months.items(), 1):
            parts = [(f"own day plan {number}", 0, 0)] + [(f"night after own day plan {number}", DAY - 1, night)] * (
                night > 0
            )
            events += [
                Event(
                    name,
                    LOCAL,
                    _time(start),
                    _time(end),
                    days=week_days,
                    months=tuple(own_months),
                    month_days=month_days,
                )
                for name, start, end in parts
            ]
        return tuple(events)

    def _spells(self, weekday: int) -> Iterable[Spell]:
        today, yesterday = self._usual[weekday], self._usual[weekday - 1]
        minutes = sorted({0, *(action.minute for actions in today for action in actions if action.minute < DAY)})
        for start, end in zip(minutes, [*minutes[1:], DAY], strict=True):
            past = (
                [*before, *(a for a in own if a.minute <= start)] for before, own in zip(yesterday, today, strict=True)
            )
            yield Spell(weekday, start, end, tuple(actions[-1].runs if actions else None for actions in past))


def in_words(spells: Iterable[Spell]) -> str:
    days: defaultdict[tuple[int, int], list[str]] = defaultdict(list)
    for spell in spells:
        days[spell.start, spell.end].append(DAY_NAMES[spell.weekday])
    return "; ".join(
        f"{'daily' if len(names) == 7 else ', '.join(names)} {_clock(start)}-{_clock(end)}"
        for (start, end), names in sorted(days.items())
    )


def _time(minute: int) -> time:
    return time(*divmod(minute, 60))


def _clock(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"
