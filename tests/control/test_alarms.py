from datetime import time, timedelta

import pytest

from tests.control.street import DAILY, Street, arterial
from throughband.control.operations import alarms, history, statuses
from throughband.corridor.schedule import Entry
from throughband.errors import ConflictError, InputError, NotFoundError


async def listed(street, **wanted):
    return (await alarms.alarm_page(street.centre, alarms.Wanted(**wanted), 100, None))[0]


async def test_a_brief_silence_neither_raises_an_alarm_nor_ends_one(database_url):
    async with Street(database_url, silence=30) as street:
        await street.load(arterial())
        street.model("S1").faults.flash = True
        await street.settle()
        for silent in (True, True, False, True, True, False):
            street.model("S1").faults.silent = street.model("S2").faults.silent = silent
            await street.tick(20)
            assert (street.conditions()[1] == "unreachable", street.alarms()) == (silent, [("S1", "flash", True)])
        street.model("S2").faults.silent = True
        for _ in range(3):
            await street.tick(20)
        assert street.alarms()[1:] == [("S2", "unreachable", True)]


async def test_controllers_behind_one_dead_link_are_one_row_and_a_later_fault_is_another(street):
    await street.settle()
    street.model("S1").faults.silent = street.model("S2").faults.silent = True
    await street.until("12:10")
    await street.until("12:20")
    street.model("S3").faults.flash = True
    await street.tick(20)
    groups = alarms.grouped(await listed(street), street.clock.now())
    assert [(each.first.severity, each.message) for each in groups][1] == ("major", "2 controllers: unreachable")
    assert [each.kind for each in await listed(street, severity="critical")] == [groups[0].first.kind] == ["flash"]


async def test_a_note_keeps_its_author_and_an_empty_one_erases_nothing(street):
    await street.settle()
    street.model("S1").faults.flash = True
    await street.tick(20)
    await alarms.shelve(street.centre, [1], street.clock.now() + timedelta(hours=1), "engineer", "fibre cut")
    (alarm,) = await alarms.acknowledge(street.centre, [1], "operator")
    assert (alarm.acknowledged_by, alarm.noted_by, alarm.note) == ("operator", "engineer", "fibre cut")


async def test_an_acknowledgement_stays_with_its_alarm_and_is_on_record(street):
    await street.settle()
    street.model("S1").faults.flash = True
    await street.tick(20)
    await alarms.acknowledge(street.centre, [1], "operator", "crew sent", dry_run=True)
    assert len(await listed(street, state="new")) == 1
    await alarms.acknowledge(street.centre, [1], "operator", "crew sent")
    await street.tick(20)
    assert [(a.acknowledged_by, a.note) for a in await listed(street, state="acknowledged")] == [
        ("operator", "crew sent")
    ]
    assert [each.action for each in await history.actions_of(street.centre, "street", 5)] == ["acknowledge"]
    for flash in (False, True):
        street.model("S1").faults.flash = flash
        await street.tick(20)
    assert [each.id for each in await listed(street, state="new")] == [2]
    with pytest.raises(ConflictError, match="closed already"):
        await alarms.acknowledge(street.centre, [1], "operator")
    with pytest.raises(NotFoundError, match="no alarm 7"):
        await alarms.acknowledge(street.centre, [2, 7], "operator")


async def test_a_shelf_holds_through_a_reopening_keeps_it_from_the_webhook_and_ends(street, monkeypatch):
    await street.settle()
    street.model("S1").faults.flash, sent = True, []
    await street.tick(20)

    async def post(body):
        sent.append((body["event"], body["alarm"]["id"]))

    monkeypatch.setattr(street.daemon.webhook, "_post", post)
    await street.daemon.webhook.send()
    with pytest.raises(InputError, match="within the next"):
        await alarms.shelve(street.centre, [1], street.clock.now(), "operator")
    await alarms.shelve(street.centre, [1], street.clock.now() + timedelta(hours=1), "operator", "road works")
    for flash in (False, True):
        street.model("S1").faults.flash = flash
        await street.tick(20)
    await street.daemon.webhook.send()
    assert [(each.id, each.note) for each in await listed(street, state="shelved")] == [(2, "road works")]
    assert sent == [("opened", 1), ("closed", 1)]
    await street.until("13:10")
    assert [each.id for each in await listed(street, state="new")] == [2]


async def test_the_next_change_is_a_real_one(street):
    async def coming():
        return (await statuses.statuses(street.centre))[0].to_dict()["next_change"]

    hours = ((6, "day"), (13, "day"), (16, "peak"))
    await street.load(arterial(entries=tuple(Entry(DAILY, time(hour), plan) for hour, plan in hours)))
    assert await coming() == {"at": "2027-01-11T23:00:00Z", "plan": "peak"}
    await street.load(arterial(entries=(Entry(DAILY, time(6), "day"),)))
    assert await coming() is None
