"""Which plan a schedule asks for at an instant. Pure: the instant is an argument."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import Final, Literal
from zoneinfo import ZoneInfo

from throughband.corridor.network import Area
from throughband.corridor.schedule import HOLIDAY, LOCAL, SUNDAY, Event, Holidays, Schedule

DAY: Final = timedelta(days=1)
HORIZON: Final = 22
"""Days to look back and ahead for a weekly entry. Holidays can hide one for two weeks running."""


@dataclass(frozen=True)
class Period:
    """A stretch of time in which the schedule asks for one plan."""

    plan: str
    source: Literal["schedule", "holiday", "exception", "none"]
    name: str
    """The holiday's or the exception's."""
    start: datetime | None
    """None where nothing changed within the horizon."""
    end: datetime | None


@lru_cache(maxsize=256)
def public_holidays(holidays: Holidays, year: int) -> Mapping[date, str]:
    from holidays import country_holidays  # Slow to import, and most commands never need it.

    return dict(country_holidays(holidays.country, subdiv=holidays.region, years=year))


def instant(day: date, at: time, zone: ZoneInfo) -> datetime:
    """When the local clock first shows `at` or later. A time in the skipped spring hour is that hour's end."""
    local = datetime.combine(day, at)
    while (found := local.replace(tzinfo=zone).astimezone(UTC)).astimezone(zone).replace(tzinfo=None) != local:
        local = local.replace(second=0) + timedelta(minutes=1)
    return found


def period_at(corridor: Area, now: datetime) -> Period:
    schedule, zone = corridor.schedule, ZoneInfo(corridor.timezone or "UTC")
    today = now.astimezone(zone).date()
    back = (start for step in range(HORIZON) for start in reversed(_starts(schedule, today - step * DAY, zone)))
    ahead = (start for step in range(HORIZON) for start in _starts(schedule, today + step * DAY, zone))
    weekly = next((p for p in back if p.start and p.start <= now), Period(LOCAL, "none", "", None, None))
    following = next((p.start for p in ahead if p.start and p.start > now), None)

    ranked = [event for event in _ranked(schedule) if event.runs_as is None]
    spans = [(event, *span) for event in ranked for span in _spans(event, today, zone)]
    covering = [index for index, (_, start, end) in enumerate(spans) if start <= now < end]
    plan, source, name, edges = weekly.plan, weekly.source, weekly.name, [weekly.start, following]
    if covering:
        spans = spans[covering[-1] :]
        plan, source, name, edges = spans[0][0].plan, "exception", spans[0][0].name, []
    known = [edge for edge in (*edges, *(edge for _, *span in spans for edge in span)) if isinstance(edge, datetime)]
    start = max((edge for edge in known if edge <= now), default=None)
    return Period(plan, source, name, start, min((edge for edge in known if edge > now), default=None))


def periods(corridor: Area, start: datetime, end: datetime) -> Iterator[Period]:
    """The periods that touch the time from `start` to `end`, in order."""
    while start < end:
        period = period_at(corridor, start)
        yield period
        if period.end is None:
            return
        start = period.end


def weekly_changes(schedule: Schedule) -> list[tuple[str, str, int]]:
    """Each change of plan in an ordinary week, once: from which, to which, and the seconds since midnight."""
    week = sorted((day, entry.at, entry.plan) for entry in schedule.entries for day in entry.days if day != HOLIDAY)
    pairs = pairwise([*week[-1:], *week])
    return sorted({(old, new, at.hour * 3600 + at.minute * 60) for (_, _, old), (_, at, new) in pairs if old != new})


def _ranked(schedule: Schedule) -> list[Event]:
    """Dated exceptions sort last, and the last one that applies wins."""
    return sorted(schedule.events, key=lambda event: bool(event.dates))


def day_kind(corridor: Area, day: date) -> Literal["weekday", "saturday", "sunday"]:
    """Days of one kind have like traffic. A holiday is a Sunday."""
    kind = _runs_as(corridor.schedule, day)[1]
    return "sunday" if kind >= SUNDAY else "saturday" if kind == SUNDAY - 1 else "weekday"


def _runs_as(schedule: Schedule, day: date) -> tuple[str | None, int]:
    """The name of the holiday, if it is one, and whose entries the day takes."""
    holiday = public_holidays(schedule.holidays, day.year).get(day) if schedule.holidays else None
    kind = HOLIDAY if holiday else day.weekday()
    for event in _ranked(schedule):
        if event.runs_as is not None and runs_on(event, day):
            holiday, kind = event.name, event.runs_as
    return holiday, kind


def _starts(schedule: Schedule, day: date, zone: ZoneInfo) -> list[Period]:
    """The weekly entries that start on a day, in order, as periods without an end."""
    holiday, kind = _runs_as(schedule, day)
    if kind == HOLIDAY and not any(HOLIDAY in entry.days for entry in schedule.entries):
        kind = SUNDAY
    return [
        Period(entry.plan, "holiday" if holiday else "schedule", holiday or "", instant(day, entry.at, zone), None)
        for entry in sorted(schedule.entries, key=lambda entry: entry.at)
        if kind in entry.days
    ]


def _spans(event: Event, today: date, zone: ZoneInfo) -> Iterator[tuple[datetime, datetime]]:
    for day in (today + step * DAY for step in range(-HORIZON, HORIZON)):
        if runs_on(event, day):
            yield (
                instant(day, event.start, zone),
                instant(day if event.end > event.start else day + DAY, event.end, zone),
            )


def runs_on(event: Event, day: date) -> bool:
    weeks = {(day.day - 1) // 7 + 1} | ({-1} if (day + 7 * DAY).month != day.month else set())
    return (
        (not event.dates or day in event.dates)
        and (not event.days or day.weekday() in event.days)
        and (not event.weeks or not weeks.isdisjoint(event.weeks))
        and (not event.months or day.month in event.months)
        and (not event.month_days or day.day in event.month_days)
        and (event.first or day) <= day <= (event.last or day)
    )
