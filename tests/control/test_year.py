"""A year on an injected clock. What should run is worked out here from the calendar, apart from the timetable."""

import random
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

from tests.control.street import DAILY, Street, TestClock, arterial
from throughband.corridor.schedule import Entry, Event, Holidays

DENVER = ZoneInfo("America/Denver")
WEEKDAYS = (0, 1, 2, 3, 4)
CYCLES = {"day": 90, "peak": 120, "event": 100, "free": "free"}
# The federal holidays of 2027 that fall on a weekday or a Saturday, or are observed on one.
HOLIDAYS = {
    date(2027, month, day)
    for month, days in {
        1: (1, 18),
        2: (15,),
        5: (31,),
        6: (18, 19),
        7: (5,),
        9: (6,),
        10: (11,),
        11: (11, 25),
        12: (24, 25, 31),
    }.items()
    for day in days
}
MATCHES = (date(2027, 4, 10), date(2027, 9, 15))
ENTRIES = (
    Entry(WEEKDAYS, time(6, 30), "peak"),
    Entry(DAILY, time(22), "free"),
    Entry((6,), time(1, 30), "event"),  # Comes twice in November.
    Entry((6,), time(2, 30), "day"),  # Never comes in March.
)


def intervals():
    """The start of each interval, as Unix time, and its plan."""
    for day in (date(2027, 1, 1) + timedelta(days=n) for n in range(365)):
        changes = [("22:00", "free")]
        if day.weekday() == 6 or day in HOLIDAYS:
            changes += [("01:30", "event"), ("03:00" if day == date(2027, 3, 14) else "02:30", "day")]
        elif day.weekday() < 5:
            changes += [("06:30", "peak")]
        if day in MATCHES:
            changes += [("18:00", "event"), ("21:00", "peak" if day.weekday() < 5 else "free")]
        for at, plan in sorted(changes):
            yield datetime.combine(day, time.fromisoformat(at), DENVER).timestamp(), plan


async def test_every_interval_of_a_year_ends_on_the_right_plan(tmp_path):
    rng, clock = random.Random(2027), TestClock("2027-01-01T01:00:00-07:00")
    match = Event("match", "event", time(18), time(21), MATCHES)
    async with Street(f"sqlite:///{tmp_path}/db", clock) as street:
        await street.load(arterial(entries=ENTRIES, holidays=Holidays("US"), events=(match,)))
        happened = set()
        for (start, plan), (end, _) in pairwise(intervals()):
            model, calm = street.model(rng.choice(["S1", "S2", "S3"])), replace(street.model("S1").faults)
            fault = rng.choice(
                [None] * 8
                + [
                    "silent",
                    "flash",
                    "manual",
                    "refuse",
                    "ignore",
                    "reject_plan",
                    "lost_replies",
                    "restart",
                    "reboot",
                    "push",
                ]
            )
            if fault in ("silent", "flash", "manual", "reject_plan", "lost_replies"):
                setattr(model.faults, fault, 2 if fault == "lost_replies" else True)
            elif fault in ("refuse", "ignore"):
                setattr(model.faults, fault, rng.choice(["staging", "activation"]))
            await street.tick(start - 60 - clock.unix)
            if fault == "restart":
                await street.stop()
            await street.tick(60)
            if fault in (None, "restart", "reboot", "push"):
                assert street.cycles() == [CYCLES[plan]] * 3, f"late at {clock.now()}"
            await street.tick(20)
            if fault == "reboot":
                model.reboot()
            elif fault == "push":
                await street.push("event", hours=0.1, wait=False)
            model.faults = calm
            happened.add(fault)
            await street.tick(end - 200 - clock.unix)
            await street.tick(20)
            assert street.cycles() == [CYCLES[plan]] * 3, f"wrong at {clock.now()} after {fault}"
            if plan != "free" and rng.random() < 0.05:
                street.drive(street.active().timing)

        assert len(happened) == 11
        assert {outcome for _, outcome in street.outcomes()} >= {"confirmed", "refused"}
        assert {step.step for each in street.history() for step in each.steps} >= {"catch up", "leave out", "hand back"}
        assert not {outcome for _, outcome in street.outcomes()} & {"pending", "commanded"}
        assert not [alarm for alarm in street.alarms() if alarm[2]]
        assert [model.forbidden_writes((1, 2)) for model in street.every_model()] == [[]] * 3
