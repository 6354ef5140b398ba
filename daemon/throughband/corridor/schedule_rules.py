"""The rules that a schedule keeps."""

from datetime import datetime, timedelta
from typing import Final
from zoneinfo import ZoneInfo

from throughband.corridor.network import Area
from throughband.corridor.schedule import DAY_NAMES, FREE, HOLIDAY, LOCAL, Event, Schedule
from throughband.corridor.timetable import public_holidays, runs_on
from throughband.errors import InputError

CLOSE_MINUTES: Final = 15
DAY_MINUTES: Final = 1440


def check_schedule(corridor: Area) -> None:
    schedule = corridor.schedule
    if corridor.timezone is not None:
        try:
            ZoneInfo(corridor.timezone)
        except (KeyError, ValueError, OSError):
            raise InputError(
                f"timezone: '{corridor.timezone}' is not known. Use an IANA name such as America/Denver."
            ) from None
    elif schedule.entries or schedule.events:
        raise InputError('a schedule needs a time zone. Add one, such as timezone = "America/Denver".')
    if schedule.holidays:
        try:
            public_holidays(schedule.holidays, 2000)
        except NotImplementedError as error:
            raise InputError(f'holidays: {error}. Use ISO codes, such as country = "US", region = "AZ".') from None
    plans = [*(plan.name for plan in corridor.plans), FREE, LOCAL]
    places = [(f"schedule entry {number}", entry.plan) for number, entry in enumerate(schedule.entries, 1)]
    places += [(f"exception '{event.name}'", event.plan) for event in schedule.events if event.runs_as is None]
    for place, plan in places:
        if plan not in plans:
            raise InputError(f"{place}: there is no plan '{plan}'. Use one of: {', '.join(plans)}.")
    _check_entries(schedule)
    for event in schedule.events:
        _check_event(event)
        if event.runs_as is not None and not schedule.entries:
            raise InputError(f"exception '{event.name}': it runs another day's schedule, and there is none. Add one.")


def _check_entries(schedule: Schedule) -> None:
    taken: dict[tuple[int, str], int] = {}
    for number, entry in enumerate(schedule.entries, 1):
        if not entry.days:
            raise InputError(f"schedule entry {number}: it has no days.")
        if HOLIDAY in entry.days and not (schedule.holidays or any(e.runs_as == HOLIDAY for e in schedule.events)):
            raise InputError(f'schedule entry {number}: say whose holidays, such as holidays = {{ country = "US" }}.')
        for day in entry.days:
            earlier = taken.setdefault((day, f"{entry.at:%H:%M}"), number)
            if earlier != number:
                raise InputError(
                    f"schedule entries {earlier} and {number} both start on {DAY_NAMES[day]} at {entry.at:%H:%M}. "
                    "Keep one."
                )


def _check_event(event: Event) -> None:
    place = f"exception '{event.name}'"
    if not (event.dates or event.days or event.months or event.month_days or (event.first and event.last)):
        raise InputError(f"{place}: say when it runs, with dates, days, months, month_days, or first and last.")
    if event.first and event.last and event.first > event.last:
        raise InputError(f"{place}: its first day is after its last. Swap them.")
    limits = (
        ("days", event.days, range(7), "mon to sun"),
        ("weeks", event.weeks, (1, 2, 3, 4, 5, -1), "1 to 5, or -1 for the last"),
        ("months", event.months, range(1, 13), "1 to 12"),
        ("month_days", event.month_days, range(1, 32), "1 to 31"),
    )
    for key, values, allowed, wording in limits:
        if not set(values) <= set(allowed):
            raise InputError(f"{place}: {key} takes {wording}.")
    if never := [day for day in event.dates if not runs_on(event, day)]:
        raise InputError(f"{place}: its other keys rule out {never[0]:%a %Y-%m-%d}. Correct that date, or remove them.")


def past_events(corridor: Area, now: datetime) -> list[str]:
    """Exceptions that will not run again. The year may be mistyped."""
    yesterday = now.astimezone(ZoneInfo(corridor.timezone or "UTC")).date() - timedelta(days=1)
    ends = {event.name: max(event.dates, default=event.last) for event in corridor.schedule.events}
    return [
        f"exception '{name}' ended on {end}, and will not run again."
        for name, end in ends.items()
        if end and end < yesterday
    ]


def schedule_warnings(schedule: Schedule) -> list[str]:
    """Entries so close together that the corridor would spend much of the time between them in transition."""
    # Holidays go on a day of their own, well clear of the week.
    starts = sorted(
        ((day if day != HOLIDAY else 9) * DAY_MINUTES + entry.at.hour * 60 + entry.at.minute, number)
        for number, entry in enumerate(schedule.entries, 1)
        for day in entry.days
    )
    week = [start for start in starts if start[0] < 7 * DAY_MINUTES]
    starts = sorted(starts + [(minute + 7 * DAY_MINUTES, number) for minute, number in week[:1]])
    close = {
        (starts[i][1], starts[i + 1][1]): gap
        for i in range(len(starts) - 1)
        if (gap := starts[i + 1][0] - starts[i][0]) < CLOSE_MINUTES
    }
    return [
        f"schedule entries {first} and {second} are {gap} minutes apart. A transition takes several cycles: "
        f"leave at least {CLOSE_MINUTES} minutes."
        for (first, second), gap in close.items()
    ]
