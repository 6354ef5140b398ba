from dataclasses import replace
from datetime import date, datetime, time, timedelta

import pytest

from benchmarks.corridors import textbook
from throughband import InputError
from throughband.corridor.rules import check_corridor
from throughband.corridor.schedule import HOLIDAY, Entry, Event, Holidays, Schedule
from throughband.corridor.timetable import period_at, periods
from throughband.corridor.warnings import corridor_warnings

WEEKDAYS, DAILY = (0, 1, 2, 3, 4), tuple(range(7))
WEEK = (Entry(WEEKDAYS, time(6, 30), "day"), Entry(WEEKDAYS, time(22), "free"))


def scheduled(entries=WEEK, **more):
    return check_corridor(replace(textbook(), schedule=Schedule(entries, **more)))


def plan_at(corridor, text):
    return period_at(corridor, datetime.fromisoformat(text)).plan


def test_an_entry_holds_across_midnight_and_days_without_entries():
    period = period_at(scheduled(), datetime.fromisoformat("2027-01-10T12:00-07:00"))
    assert (period.plan, period.start, period.end) == (
        "free",
        datetime.fromisoformat("2027-01-08T22:00-07:00"),
        datetime.fromisoformat("2027-01-11T06:30-07:00"),
    )
    assert plan_at(scheduled(), "2027-01-11T06:30-07:00") == "day"


def test_without_a_schedule_the_controllers_follow_their_own():
    assert plan_at(textbook(), "2027-01-11T06:30Z") == "local"


def test_an_entry_in_the_skipped_hour_starts_when_that_hour_ends():
    corridor = scheduled(
        (Entry(DAILY, time(2, 30), "day"), Entry(DAILY, time(2, 10), "local"), Entry(DAILY, time(22), "free"))
    )
    assert [plan_at(corridor, f"2027-03-14T{at}Z") for at in ("08:59:59", "09:00:00", "09:20:00")] == [
        "free",
        "day",
        "day",
    ]


def test_the_repeated_hour_never_runs_back_to_an_earlier_entry():
    corridor = scheduled((Entry(DAILY, time(1, 30), "day"), Entry(DAILY, time(1), "free")))
    plans = [plan_at(corridor, f"2027-11-07T{at}Z") for at in ("07:15", "07:45", "08:15", "08:45")]
    assert plans == ["free", "day", "day", "day"]


def test_a_holiday_runs_its_own_entries_or_else_sundays():
    thanksgiving = "2027-11-25T12:00-07:00"
    assert plan_at(scheduled(), thanksgiving) == "day"
    assert plan_at(scheduled(holidays=Holidays("US")), thanksgiving) == "free"
    own = scheduled((*WEEK, Entry((HOLIDAY,), time(9), "local")), holidays=Holidays("US"))
    period = period_at(own, datetime.fromisoformat(thanksgiving))
    assert (period.plan, period.source, period.name) == ("local", "holiday", "Thanksgiving Day")


def test_a_region_has_holidays_of_its_own():
    pioneer_day = "2028-07-24T12:00-06:00"
    assert [plan_at(scheduled(holidays=Holidays("US", r)), pioneer_day) for r in ("UT", "CO")] == ["free", "day"]


def test_a_dated_exception_wins_over_a_recurring_one_and_hands_back():
    match = Event("match", "day", time(23), time(1), dates=(date(2027, 1, 29),))
    market = Event("market", "local", time(20), time(2), days=(4,), weeks=(-1,))
    start = datetime.fromisoformat("2027-01-29T12:00-07:00")
    found = list(periods(scheduled(events=(match, market)), start, start + timedelta(days=1)))
    assert [(p.plan, (p.end - start) / timedelta(hours=1)) for p in found[:4]] == [
        ("day", 8),
        ("local", 11),
        ("day", 13),
        ("local", 14),
    ]
    assert found[4].plan == "free"
    assert plan_at(scheduled(events=(market,)), "2027-01-22T21:00-07:00") == "day"


def test_close_entries_are_warned_of_across_the_end_of_the_week():
    corridor = scheduled((Entry((6,), time(23, 55), "free"), Entry((0,), time(0, 5), "day")))
    assert "entries 1 and 2 are 10 minutes apart" in corridor_warnings(corridor)[0]
    assert not corridor_warnings(scheduled())


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"entries": (Entry(DAILY, time(6), "peak"),)}, "schedule entry 1: there is no plan 'peak'"),
        ({"entries": (*WEEK, Entry((2,), time(22), "day"))}, "entries 2 and 3 both start on wed at 22:00"),
        ({"holidays": Holidays("US", "ZZ")}, "holidays: .*ZZ"),
        ({"events": (Event("fair", "day"),)}, "exception 'fair': say when it runs"),
    ],
)
def test_a_bad_schedule_names_the_place(more, message):
    with pytest.raises(InputError, match=message):
        scheduled(**more)
