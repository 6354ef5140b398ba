import asyncio
import json
from dataclasses import replace
from itertools import pairwise

import httpx
import pytest
from prometheus_client.parser import text_string_to_metric_families as parse_metrics
from sqlalchemy import text

from tests.control.street import Street, arterial
from tests.waiting import eventually
from throughband.control.field.centre import Centre
from throughband.control.operations import modes
from throughband.control.service.metrics import Metrics
from throughband.errors import ConflictError, ThroughbandError


async def test_the_schedule_is_followed_with_one_deployment_a_period(street):
    await street.settle()
    street.drive(street.history()[0].timing)
    await street.until("22:05")
    assert street.outcomes() == [("day", "confirmed"), ("peak", "confirmed"), ("free", "confirmed")]
    assert (street.cycles(), street.alarms()) == (["free"] * 3, [])


async def test_a_change_is_staged_ahead_and_only_the_command_goes_at_the_boundary(street):
    await street.until("15:58:30")
    assert (street.outcomes()[-1], street.cycles()) == (("peak", "pending"), [90] * 3)
    written = street.staging_writes()
    await street.until("15:59:59")
    assert street.cycles() == [90] * 3
    await street.tick(1)
    assert (street.cycles(), street.staging_writes()) == ([120] * 3, written)


async def test_a_push_overtakes_what_is_staged(street):
    await street.until("15:58:30")
    await street.push("event")
    await street.until("16:10")
    assert street.outcomes() == [("day", "confirmed"), ("peak", "refused"), ("event", "confirmed")]
    assert street.cycles() == [100] * 3


async def test_stopping_withdraws_what_is_staged_and_the_next_daemon_is_on_time(street):
    await street.until("15:58:30")
    await street.stop()
    assert street.outcomes()[-1] == ("peak", "refused")
    await street.until("15:59")
    await street.until("16:00")
    assert street.cycles() == [120] * 3


async def test_an_override_outlives_a_restart_and_a_boundary_and_then_hands_back(street):
    await street.settle()
    await street.push("event", hours=5)
    await street.stop()
    await street.until("16:55")
    assert street.cycles() == [100] * 3
    await street.until("17:10")
    assert street.outcomes() == [("day", "confirmed"), ("event", "confirmed"), ("peak", "confirmed")]


async def test_an_override_without_a_schedule_hands_back_to_the_controllers(street):
    await street.load(arterial(entries=()))
    await street.settle()
    assert street.history() == []
    await street.push("day", hours=1)
    await street.until("13:10")
    assert (street.outcomes()[-1], street.cycles()) == (("local", "confirmed"), [None] * 3)


async def test_the_command_is_kept_alive_and_lapses_without_the_daemon(street):
    await street.settle()
    await street.until("13:00")
    assert {model.changed_at for model in street.every_model()} == {street.history()[0].created_at.timestamp()}
    street.clock.advance(901)
    assert street.cycles() == [None] * 3


async def test_a_paused_corridor_keeps_its_timing_and_takes_nothing_new(street):
    await street.settle()
    await modes.set_mode(street.centre, "street", "paused", "engineer", "road works")
    street.model("S1").reboot()
    await street.until("17:00")
    assert (len(street.history()), street.cycles()) == (1, [90] * 3)
    with pytest.raises(ConflictError, match="paused"):
        await street.push("event")
    await modes.set_mode(street.centre, "street", "live", "engineer")
    await street.tick()
    assert street.cycles() == [120] * 3


@pytest.mark.parametrize("everywhere", [False, True])
async def test_shadow_mode_records_and_never_writes(database_url, everywhere):
    async with Street(database_url, shadow=everywhere) as street:
        await street.load(arterial())
        if not everywhere:
            await modes.set_mode(street.centre, "street", "shadow", "engineer")
        await street.until("16:10")
        assert street.outcomes() == [("day", "shadow"), ("peak", "shadow")]
        assert "0 of 3 controllers run this timing" in street.history()[0].verdict.message
        with pytest.raises(ConflictError, match="shadow"):
            await street.push("day")
        assert [model.writes for model in street.every_model()] == [[]] * 3


@pytest.mark.parametrize(("fault", "condition"), [("silent", "unreachable"), ("flash", "flash"), ("manual", "manual")])
async def test_a_scheduled_change_goes_ahead_and_the_absent_controller_catches_up(street, fault, condition):
    await street.until("15:50")
    model = street.model("S2")
    setattr(model.faults, fault, True)
    writes = len(model.writes)
    await street.until("15:58:30")
    await street.until("16:20")
    assert (street.outcomes()[-1], street.conditions()) == (("peak", "partial"), ["in_step", condition, "in_step"])
    assert len(model.writes) == writes
    setattr(model.faults, fault, False)
    await street.settle()
    assert street.outcomes() == [("day", "confirmed"), ("peak", "confirmed")]
    assert street.alarms() == [("S2", condition, False)]
    street.drive(street.history()[-1].timing)


async def test_a_command_lost_to_a_reboot_is_restored_on_the_next_poll(street):
    await street.settle()
    street.model("S2").reboot()
    await street.tick(15)
    assert (street.cycles(), len(street.history())) == ([90] * 3, 1)


async def test_a_swapped_controller_gets_its_values_again(street):
    await street.settle()
    model = street.model("S2")
    model.edit_offset(model.command, 255)
    model.reboot()
    await street.settle()
    street.drive(street.history()[0].timing)


@pytest.mark.parametrize("ended_by", ["push", "schedule"])
async def test_an_edit_in_the_field_raises_one_alarm_and_stays(street, ended_by):
    await street.settle()
    model = street.model("S2")
    pattern, offset = model.command, (model.database.value("offset", model.command) + 9) % 90
    model.edit_offset(pattern, offset)
    await street.until("13:00")
    await street.stop()
    model.reboot()
    await street.until("14:00")
    assert (model.command, model.database.value("offset", pattern)) == (pattern, offset)
    assert (street.conditions()[1], street.alarms()) == ("changed", [("S2", "changed", True)])
    await (street.push("day") if ended_by == "push" else street.until("16:10"))
    assert street.alarms() == [("S2", "changed", False)]
    street.drive(street.history()[-1].timing)


async def test_a_controller_that_stays_out_of_step_raises_an_alarm_after_six_cycles(street):
    await street.settle()
    street.model("S1").faults.stuck_in_transition = True
    await street.until("12:12")
    assert street.alarms() == []
    await street.until("12:17")
    assert street.alarms() == [("S1", "late", True)]


async def test_another_managers_command_is_reported_and_not_fought(street):
    await street.settle()
    model = street.model("S1")
    model.called = 7
    await street.tick(400)
    assert (model.command, street.conditions()[0]) == (7, "changed")


async def test_clock_drift_near_the_threshold_opens_one_alarm(street):
    await street.settle()
    for drift in (1.7, 0.9, 1.6, 0.8, 1.9):
        street.model("S3").faults.clock_drift = drift
        await street.tick(15)
        assert street.conditions()[2] == "clock_drift"
    street.model("S3").faults.clock_drift = 0
    await street.tick(15)
    assert street.alarms() == [("S3", "clock_drift", False)]


async def test_a_controller_that_refuses_its_values_is_tried_again_with_back_off(street):
    model, starts = street.model("S2"), []
    model.faults.refuse = "staging"
    for _ in range(240):
        writes = len(model.writes)
        await street.tick(5)
        starts += [street.clock.time()] * (len(model.writes) > writes)
    # Each attempt waits for the next poll.
    gaps = [later - earlier for earlier, later in pairwise(starts)]
    assert [0 <= gap - least <= 15 for gap, least in zip(gaps, [30, 60, 120, 240, 480], strict=True)] == [True] * 5
    assert (street.outcomes(), street.alarms()) == ([("day", "partial")], [("S2", "behind", True)])
    model.faults.refuse = None
    await street.until("12:45")
    assert (street.outcomes(), street.alarms()) == ([("day", "confirmed")], [("S2", "behind", False)])


async def test_a_controller_that_rejects_the_plan_is_handed_back_and_not_tried_again_at_once(street):
    await street.until("15:50")
    street.model("S2").faults.reject_plan = True
    await street.until("16:00")
    await street.tick(20)
    writes = street.writes()[1]
    for _ in range(30):
        await street.tick(20)
    assert (street.outcomes(), street.writes()[1]) == ([("day", "confirmed"), ("peak", "partial")], writes)
    assert (street.cycles(), street.alarms()) == ([120, None, 120], [("S2", "behind", True)])
    assert "S2: it rejected the plan (bad plan)" in street.active().verdict.message


async def test_a_new_revision_is_deployed(street):
    await street.settle()
    corridor = arterial()
    await street.load(replace(corridor, plans=(replace(corridor.plans[0], cycle=(96, 96)), *corridor.plans[1:])))
    await street.settle()
    assert (street.cycles(), street.history()[-1].revision) == ([96] * 3, 2)


async def test_a_clock_that_steps_back_brings_back_the_earlier_plan(street):
    await street.until("16:10")
    street.clock.unix -= 3600
    await street.settle()
    assert street.cycles() == [90] * 3
    await street.until("16:10")
    assert street.cycles() == [120] * 3


async def test_a_damaged_corridor_stops_only_itself(street):
    await street.load(arterial("other"))
    damage = text(f"UPDATE splits SET split = 1 WHERE revision_id = {street.state('other').revision_id}")
    street.centre.storage.database.write(lambda db: db.execute(damage))
    await street.settle()
    assert (street.cycles(), street.alarms()) == ([90] * 3, [(None, "corridor", True)])
    assert (await street.load(arterial("other"))).changed
    await street.settle()
    assert (street.cycles("other"), street.alarms()) == ([90] * 3, [(None, "corridor", False)])


async def test_slow_planning_holds_up_neither_other_corridors_nor_its_own_heartbeat(street, monkeypatch):
    await street.load(arterial("other"))
    await street.until("15:50")
    await street.stop()
    forget = text(f"DELETE FROM timings WHERE plan = 'peak' AND revision_id = {street.state().revision_id}")
    street.centre.storage.database.write(lambda db: db.execute(forget))
    go = asyncio.Event()

    async def slow(_, call):
        await go.wait()
        return call()

    monkeypatch.setattr(Centre, "plan", slow)
    await street.until("16:30")
    assert (street.cycles(), street.cycles("other")) == ([90] * 3, [120] * 3)
    go.set()
    async with asyncio.timeout(30):
        while street.cycles() != [120] * 3:
            await street.tick()


async def test_a_plan_that_has_no_timing_and_cannot_be_computed_raises_an_alarm_when_it_is_due(street):
    for statement in ("DELETE FROM timings WHERE plan = 'day'", "UPDATE plans SET min_band = 5 WHERE name = 'day'"):
        street.centre.storage.database.write(lambda db, statement=statement: db.execute(text(statement)))

    async def alarmed():
        await street.tick()
        return street.alarms()

    assert await eventually(alarmed) == [(None, "deployment", True)]
    await street.until("16:05")
    assert (street.cycles(), street.alarms()) == ([120] * 3, [(None, "deployment", False)])


async def test_alarms_reach_the_webhook_once_each_in_order_after_it_comes_back(database_url):
    heard, status = [], 500

    async def hook(reader, writer):
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        body = json.loads(await reader.readexactly(int(head.split(b"content-length: ")[1].split()[0])))
        heard.extend([(body["event"], body["alarm"]["message"])] * (status == 200))
        writer.write(f"HTTP/1.1 {status} X\r\ncontent-length: 0\r\nconnection: close\r\n\r\n".encode())
        writer.close()

    async with await asyncio.start_server(hook, "127.0.0.1", 0) as server:
        url = f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}/hook"
        async with Street(database_url, webhook_url=url) as street:
            await street.load(arterial())
            for flash in (False, True, True, False):
                street.model("S1").faults.flash = flash
                await street.settle()
            with pytest.raises(httpx.HTTPStatusError):
                await street.daemon.webhook.send()
            status = 200
            await street.daemon.webhook.send()
            await street.daemon.webhook.send()
    assert heard == [("opened", "S1: flash (cabinet flash)"), ("closed", "S1: flash (cabinet flash)")]


async def test_metrics_count_controllers_and_outcomes(street):
    await street.start()
    metrics = Metrics(street.daemon)
    await street.settle()
    samples = {
        (s.name, *s.labels.values()): s.value for f in parse_metrics(metrics.render().decode()) for s in f.samples
    }
    assert samples["throughband_controllers", "in_step"] == 3
    assert samples["throughband_deployments_total", "confirmed"] == samples["throughband_database_up",] == 1


async def test_a_loop_that_stops_ticking_is_unhealthy(street, monkeypatch):
    await street.tick()
    assert street.daemon.fault is None
    monkeypatch.setattr("throughband.control.service.daemon.STUCK_LOOP", 0)
    assert "the loop last ran" in street.daemon.fault


async def test_a_second_daemon_on_sqlite_is_refused(tmp_path):
    url = f"sqlite:///{tmp_path}/one.db"
    async with Street(url) as first, Street(url) as second:
        await first.start()
        with pytest.raises(ThroughbandError, match="another daemon already runs"):
            await second.start()
