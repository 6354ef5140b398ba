"""Turning counts by time of day, and the peak hour that each plan takes from them."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, time, timedelta
from functools import lru_cache
from statistics import fmean
from typing import Final
from zoneinfo import ZoneInfo

from throughband.corridor.network import AnyArea, Area
from throughband.corridor.notes import Notes, listed
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.plan_rules import check_plan
from throughband.corridor.schedule import Schedule
from throughband.corridor.timetable import instant, periods
from throughband.errors import InputError

DAY: Final = 24 * 60
ANY_MONDAY: Final = date(2024, 1, 8)
_LONG_NAME: Final = re.compile(
    r"(north|south|east|west|[nsew])[ _-]?b(?:ound)?[ _-]*(l|left|t|thru|through|r|right|u|u[ -]?turn)", re.I
)

Place = tuple[str, str]
"""A signal's id, and the name of one of its movements."""
Tallies = Mapping[int, Mapping[Place, list[float]]]
"""By the minute of the day at which an interval starts: what each day counted in it."""


@dataclass(frozen=True)
class Count:
    """One signal in one interval. A movement with no value is left out: it is never taken as zero."""

    signal: str
    day: date | None
    minute: int
    vehicles: Mapping[str, float]


@dataclass(frozen=True)
class Counts:
    source: str
    interval: int
    """Minutes."""
    rows: Sequence[Count]
    hours: Mapping[str | None, int]
    """By plan, or under None for all: the minute of the day at which to start, in place of the peak."""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Counted:
    plan: Plan
    intervals: Collection[tuple[date | None, int]]
    """The days and the minutes of the counts that it took."""
    kept: Mapping[str, Sequence[str]]
    """By signal id: the movements that keep their filed volumes."""


def with_counts(corridor: AnyArea, counts: Counts, plans: Collection[str]) -> AnyArea:
    """Give the named plans the volumes of their peak hours."""
    notes, hours = Notes(), counts.hours
    notes.extend(f"{counts.source}: {note}" for note in counts.notes)
    for name in filter(None, hours):
        corridor.plan(name)
    rows, counted = _matched(corridor, counts, notes), []
    for plan in corridor.plans:
        start = hours.get(plan.name, hours.get(None))
        asked = plan.name in plans
        found = counted_plan(corridor, plan, replace(counts, rows=rows), start, notes) if asked else None
        if found and found.intervals:
            note_kept(corridor, found.plan, found.kept, notes)
        counted.append(found.plan if found else plan)
        check_plan(corridor, counted[-1])
    return replace(corridor, plans=tuple(counted), notes=(*corridor.notes, *notes))


def note_kept(corridor: Area, plan: Plan, kept: Mapping[str, Sequence[str]], notes: Notes) -> None:
    for signal in (signal for signal in corridor.signals if signal.id in kept):
        whole = set(kept[signal.id]) >= {name for name, volume in plan.volumes[signal.id].items() if volume}
        place = signal.name if whole else f"{signal.name} ({', '.join(kept[signal.id])})"
        notes.add("The filed volumes stay where the hour was not counted: {}.", place)


def _matched(corridor: Area, counts: Counts, notes: Notes) -> list[Count]:
    """The corridor's own rows, under its ids and its spelling of each movement."""
    named = {(signal.name.casefold(), signal.id): signal for signal in corridor.views}
    uses = Counter(name for name, _ in named)
    signals = {name: signal for (name, _), signal in named.items() if uses[name] == 1}
    signals |= {signal.id.casefold(): signal for signal in corridor.signals}
    movements = {signal.id: {_spelling(m.name): m.name for m in signal.movements} for signal in corridor.signals}
    anywhere = {name for own in movements.values() for name in own}
    rows, others = [], dict[str, None]()
    for row in counts.rows:
        if (signal := signals.get(row.signal.casefold())) is None:
            others[row.signal] = None
            continue
        known, vehicles = movements[signal.id], {}
        for name, count in row.vehicles.items():
            if known.get(_spelling(name)) in vehicles:
                raise InputError(f"{counts.source}: two columns count {known[_spelling(name)]}. Keep one.")
            if _spelling(name) in known:
                vehicles[known[_spelling(name)]] = count
            elif count and _spelling(name) in anywhere:
                notes.add(
                    "Traffic is counted where there is no movement, and is left out: {}.", f"{name} at {signal.name}"
                )
            elif count:
                notes.add("No signal has the counted movement[|s] {}, so that traffic is left out.", f"'{name}'")
        rows.append(replace(row, signal=signal.id, vehicles=vehicles))
    some = listed(others)
    if not rows:
        raise InputError(
            f"{counts.source}: it counts {some}, and no signal of {corridor.name} has such an id or name. "
            f"The ids are {', '.join(signal.id for signal in corridor.signals)}."
        )
    if not any(row.vehicles for row in rows):
        example = ", ".join(movement.name for movement in corridor.signals[0].movements)
        raise InputError(f"{counts.source}: it counts none of the movements of {corridor.name}, such as {example}.")
    if others:
        notes.add("The counts for {} are of no signal on this corridor, and are left out.", some)
    return rows


@lru_cache(maxsize=1024)
def _spelling(name: str) -> str:
    """EB Thru and Eastbound Through are both EBT."""
    found = _LONG_NAME.fullmatch(name)
    return (f"{found[1][0]}b{found[2][0]}" if found else name).casefold()


def _working(corridor: Area, rows: Sequence[Count], notes: Notes) -> list[Count]:
    """Without the days on which a signal counted nothing at all, as a dead counter does."""
    alive = {(row.signal, row.day) for row in rows if any(row.vehicles.values())}
    for row in (row for row in rows if row.vehicles and (row.signal, row.day) not in alive):
        place = corridor.signal(row.signal).name + (f" on {row.day}" if row.day else "")
        notes.add("Counts of nothing but zeros are taken as a dead counter, and left out: {}.", place)
    return [row for row in rows if (row.signal, row.day) in alive]


def counted_plan(corridor: Area, plan: Plan, counts: Counts, start: int | None, notes: Notes) -> Counted:
    """The rows have the corridor's own ids and names."""
    schedule = corridor.schedule
    scheduled = plan.name in {entry.plan for entry in schedule.entries} | {event.plan for event in schedule.events}
    rows, outside = counts.rows, False
    if scheduled:
        minutes = {day: set(_minutes(corridor, plan.name, day, counts.interval)) for day in {row.day for row in rows}}
        rows = [row for row in rows if row.minute in minutes[row.day]]
    if start is not None:
        window = [(start + step) % DAY for step in range(0, 60, counts.interval)]
        if not {row.minute for row in rows} >= set(window):
            rows, outside = counts.rows, scheduled
        rows = [row for row in rows if row.minute in window]
        if missing := set(window) - {row.minute for row in rows if row.vehicles}:
            raise InputError(
                f"{counts.source}: plan {plan.name} is to take the hour from {_clock(start)}, but no count starts at "
                f"{_clock(min(missing))}. Name an hour that was counted."
            )
    rows = _working(corridor, rows, notes)
    tallies: dict[int, dict[Place, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        for name, count in row.vehicles.items():
            tallies[row.minute][row.signal, name].append(count)
    if not tallies:
        notes.add("Nothing was counted while plan[|s] {} [runs|run], so the volumes stay as they were.", plan.name)
        return Counted(plan, (), {key: [name for name in own if own[name]] for key, own in plan.volumes.items()})
    if start is None:
        window = _peak(tallies, counts.interval)
    why = "as named" if start is not None else f"the peak of {'its period' if scheduled else 'all the counts'}"
    why += " although it does not run then" * outside
    days = sorted({row.day for row in rows if row.day and row.minute in window})
    when = f", on {days[0]}" if len(days) == 1 else f", as a mean over {len(days)} days from {days[0]}" if days else ""
    span = f"{_clock(window[0])} to {_clock(window[-1] + counts.interval)}"
    scaled = ", scaled to an hour" if len(window) * counts.interval < 60 else ""
    notes.add(f"Plan {plan.name} takes its volumes from {counts.source}: {span}{scaled}, {why}{when}.")
    volumes, kept = _volumes(corridor, plan, tallies, window, counts.interval, notes)
    counted = replace(plan, volumes=volumes, programmes=_recounted(corridor, plan, kept))
    return Counted(counted, {(r.day, r.minute) for r in rows if r.minute in window}, kept)


def _recounted(corridor: Area, plan: Plan, kept: Collection[str]) -> dict[str, Programme]:
    """What came from simulated logs is gone from a controller once none of its volumes is kept."""
    keeping = {signal.controller for signal in corridor.signals if signal.id in kept}
    return {
        key: replace(own, simulated=False, extra_green={}) if own.simulated and key not in keeping else own
        for key, own in plan.programmes.items()
    }


def _minutes(corridor: Area, plan: str, day: date | None, interval: int) -> Iterator[int]:
    """The intervals that start while the plan runs. Counts with no date stand for any ordinary day."""
    if day is None:
        ordinary = replace(corridor, schedule=Schedule(corridor.schedule.entries))
        for step in range(7):
            yield from _minutes(ordinary, plan, ANY_MONDAY + timedelta(step), interval)
        for event in (event for event in corridor.schedule.events if event.plan == plan):
            first, last = (at.hour * 60 + at.minute for at in (event.start, event.end))
            yield from (m for m in range(0, DAY, interval) if (m - first) % DAY < ((last - first) % DAY or DAY))
        return
    zone = ZoneInfo(corridor.timezone or "UTC")
    opens, closes = (instant(day + timedelta(step), time(0), zone) for step in (0, 1))
    own = [(p.start or opens, p.end or closes) for p in periods(corridor, opens, closes) if p.plan == plan]
    for minute in range(0, DAY, interval) if own else ():
        at = instant(day, time(*divmod(minute, 60)), zone)
        if any(first <= at < last for first, last in own):
            yield minute


def _peak(tallies: Tallies, interval: int) -> list[int]:
    """The busiest hour of the whole corridor, or the longest stretch that there is where that is less."""
    windows: list[list[int]] = []
    for length in range(60, 0, -interval):
        stretches = ([(first + step) % DAY for step in range(0, length, interval)] for first in sorted(tallies))
        if windows := [window for window in stretches if all(minute in tallies for minute in window)]:
            break
    return max(windows, key=lambda window: sum(fmean(means) for means in _means(tallies, window).values()))


def _means(tallies: Tallies, window: Sequence[int]) -> dict[Place, list[float]]:
    """Each movement's mean count in each interval in which it has one. That must be at least half of them."""
    found = defaultdict(list)
    for minute in window:
        for place, values in tallies[minute].items():
            found[place].append(fmean(values))
    return {place: means for place, means in found.items() if 2 * len(means) >= len(window)}


def _volumes(
    corridor: Area, plan: Plan, tallies: Tallies, window: Sequence[int], interval: int, notes: Notes
) -> tuple[dict[str, dict[str, float]], dict[str, list[str]]]:
    means, volumes, uncounted = _means(tallies, window), {}, {}
    for signal in corridor.signals:
        own, kept = dict(plan.volumes.get(signal.id, {})), []
        for name in (movement.name for movement in signal.movements):
            if found := means.get((signal.id, name)):
                own[name] = round(fmean(found) * 60 / interval, 1)
                if len(found) < len(window):
                    text = "A count with a gap in the hour is scaled up from its other intervals: {}."
                    notes.add(text, f"{name} at {signal.name}")
            elif own.get(name):
                kept.append(name)
        if kept:
            uncounted[signal.id] = kept
        if own:
            volumes[signal.id] = own
    return volumes, uncounted


def _clock(minute: int) -> str:
    return f"{minute % DAY // 60:02}:{minute % 60:02}"
