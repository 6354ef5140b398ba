import asyncio
from dataclasses import replace
from datetime import timedelta

import pytest

from benchmarks.corridors import with_controller, with_movement
from tests.control.street import arterial
from throughband import compute_plan
from throughband.control.operations import actions, commissioning, reports, statuses
from throughband.corridor.controller import Connection
from throughband.errors import ConflictError, InputError, NotFoundError
from throughband_adapters.contract import PhaseSetup


async def test_a_push_puts_the_computed_wave_on_the_street(street):
    deployment = await street.push("day")
    assert (deployment.outcome, deployment.actor, deployment.revision) == ("confirmed", "operator", 1)
    assert deployment.timing.settings == compute_plan(arterial(), "day").settings
    assert list(dict.fromkeys(step.step for step in deployment.steps)) == [
        "record",
        "check",
        "stage",
        "activate",
        "confirm",
    ]
    street.drive(deployment.timing)


async def test_the_wave_holds_after_a_shift_for_the_transition(street):
    await street.push("day")
    deployment = await street.push("peak")
    assert deployment.timing.signals[0].offset != 0
    street.drive(deployment.timing)


async def test_values_that_a_controller_holds_are_not_written_again(street):
    await street.push("day")
    written = street.staging_writes()
    assert (await street.push("day")).outcome == "confirmed"
    assert street.staging_writes() == written


async def test_a_partial_push_goes_ahead_and_names_who_was_left_out(street):
    street.model("S2").faults.flash = True
    deployment = await street.push("day", partial=True)
    assert (deployment.outcome, street.cycles()) == ("partial", [90, None, 90])
    assert "S2: in flash" in deployment.verdict.message


async def test_a_failed_push_leaves_the_earlier_override_in_force(street):
    await street.push("day")
    street.model("S3").faults.reject_plan = True
    assert (await street.push("peak", hours=9)).outcome == "rolled_back"
    (status,) = await statuses.statuses(street.centre)
    assert (status.target.plan, status.target.until) == ("day", street.history()[0].expires_at)


async def test_a_late_controller_makes_it_partial_after_six_cycles(street):
    street.model("S1").faults.stuck_in_transition = True
    deployment = await street.wait(await street.push("day", wait=False), step=200)
    assert (deployment.outcome, deployment.verdict.message) == ("partial", "S1: transition")
    assert 540 < (deployment.verdict.at - deployment.created_at).total_seconds() < 750


async def test_time_in_preemption_does_not_count_against_the_deadline(street):
    street.model("S1").faults.preempted = street.model("S1").faults.stuck_in_transition = True
    await street.push("day", wait=False)
    await street.until("12:00:01")
    await street.until("12:30")
    street.model("S1").faults.preempted = False
    await street.tick(20)
    await street.tick(400)
    assert street.outcomes() == [("day", "commanded")]
    await street.tick(200)
    assert street.outcomes() == [("day", "partial")]


async def test_a_push_that_nobody_waited_for_is_judged_by_the_next(street):
    await street.push("day", wait=False)
    street.clock.advance(10)
    await street.push("peak", wait=False)
    await street.push("event")
    assert street.outcomes() == [("day", "confirmed"), ("peak", "partial"), ("event", "confirmed")]


async def test_rollback_restores_the_earlier_timing_even_after_a_new_revision(street):
    first = await street.push("day")
    changed = arterial()
    await street.load(replace(changed, plans=changed.plans[1:], schedule=replace(changed.schedule, entries=())))
    await street.push("peak")
    await street.push("peak")
    back = await street.push(None)
    assert (back.plan, back.trigger, back.revision, back.outcome) == ("day", "rollback", 1, "confirmed")
    street.drive(first.timing)


async def test_rollback_of_the_first_deployment_hands_back_to_the_controllers(street):
    with pytest.raises(ConflictError, match="nothing to go back to"):
        await street.push(None)
    await street.push("day")
    assert ((await street.push(None)).plan, street.cycles()) == ("local", [None] * 3)


async def test_release_deploys_the_schedule(street):
    assert await actions.release(street.centre, "street", "operator") is None
    await street.push("event")
    deployment = await street.wait(await actions.release(street.centre, "street", "operator"))
    assert (deployment.plan, deployment.outcome, street.cycles()) == ("day", "confirmed", [90] * 3)
    await street.settle()
    assert len(street.history()) == 2


async def test_a_preview_writes_nothing_and_is_what_gets_deployed(street):
    await street.push("day")
    writes = [len(model.writes) for model in street.every_model()]
    preview = await actions.preview(street.centre, "street", "peak", actions.Request("operator"))
    assert [len(model.writes) for model in street.every_model()] == writes
    assert [(part.held.cycle, part.order.pattern.cycle) for part in preview.controllers] == [(90, 120)] * 3
    street.clock.advance(47)
    assert (await street.push("peak", preview=preview.token)).timing.settings == preview.timing.settings
    with pytest.raises(ConflictError, match="changed since the preview"):
        await street.push("peak", preview=preview.token)


async def test_two_pushes_with_one_key_deploy_once(street):
    one, other = await asyncio.gather(*(street.push("day", wait=False, idempotency_key="k") for _ in range(2)))
    assert one.id == other.id == street.history()[-1].id == street.history()[0].id
    for plan, hours in (("peak", 2), ("day", 3), ("day", None)):
        with pytest.raises(ConflictError, match="another request"):
            await street.push(plan, hours=hours, idempotency_key="k")


async def test_pushes_from_two_processes_take_turns(street):
    await street.start()
    request = actions.Request("operator")
    await asyncio.gather(
        *(actions.push(c, "street", p, request) for c, p in ((street.centre, "day"), (street.daemon.centre, "peak")))
    )
    first, second = street.history()
    assert second.previous_id == first.id
    assert street.cycles() == [second.timing.cycle] * 3


async def test_without_a_daemon_or_a_backup_timer_only_an_open_ended_override_is_taken(street):
    await street.load(with_controller(arterial(), "S2", connection=Connection(options={"backup_time": 0})))
    refused = await street.push("day")
    assert refused.outcome == "refused"
    assert "S2: its backup timer is off and no daemon is running" in refused.verdict.message
    kept = await street.push("day", hours=None)
    assert (kept.outcome, kept.expires_at) == ("confirmed", None)
    assert "S2: its backup timer is off" in kept.warnings[0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda p: [replace(x, min_green=70) if x.number == 2 else x for x in p], "minimum green needs 74.3 s"),
        (lambda p: [replace(x, walk=20, ped_clear=30) if x.number == 4 else x for x in p], "crossing needs 54.3 s"),
        (lambda p: [x for x in p if x.number != 5], "the plan uses phase 5"),
        (lambda p: [*p, PhaseSetup(3, 1, 2)], "it runs phase 3"),
        (lambda p: [replace(x, barrier=2) if x.number == 1 else x for x in p], "its barriers hold phases"),
    ],
)
async def test_a_controller_that_is_programmed_otherwise_stops_the_push(street, change, message):
    database = street.model("S2").database
    database.phases = tuple(change(database.phases))
    deployment = await street.push("day")
    assert (deployment.outcome, street.staging_writes()) == ("refused", 0)
    assert deployment.verdict.message.startswith("S2: ")
    assert message in deployment.verdict.message


async def test_a_missing_sequence_is_named(street):
    changed = compute_plan(arterial(), "day").sequence_changes[0]
    database = street.model(changed.controller).database
    database.sequences = type(database.sequences)([changed.before])
    order = " / ".join("-".join(map(str, ring)) for ring in changed.after)
    assert f"in the order {order}. Program one" in (await street.push("day")).verdict.message


async def test_the_only_owned_pattern_is_never_written_while_it_runs(street):
    await street.load(with_controller(arterial(), "S1", connection=Connection(patterns=(1,))))
    assert (await street.push("day")).outcome == "confirmed"
    assert "S1: none of its patterns (1) is spare" in (await street.push("peak")).verdict.message


async def test_a_yellow_trap_deploys_only_where_it_is_accepted(street):
    corridor = arterial()
    for index in range(3):
        corridor = with_movement(with_movement(corridor, index, "EBL", permitted=(2,)), index, "WBL", permitted=(6,))
    await street.load(corridor)
    assert "makes a yellow trap" in (await street.push("day")).verdict.message
    await street.load(
        replace(corridor, controllers=tuple(replace(c, accept_yellow_trap=True) for c in corridor.controllers))
    )
    assert (await street.push("day")).outcome == "confirmed"


async def test_a_clock_is_warned_of_then_refused_and_set_only_on_request(street):
    street.model("S1").faults.clock_drift = 2
    assert (await street.push("day")).warnings == ("S1: its clock is 2.0 s fast",)
    street.model("S1").faults.clock_drift = -40
    assert "S1: its clock is 40.0 s slow" in (await street.push("peak")).verdict.message
    assert [p.name for p in await commissioning.probe(street.centre, "street") if p.obstacles] == ["S1"]
    assert street.model("S1").forbidden_writes((1, 2)) == []
    street.may_set_clocks = True
    first = (await commissioning.set_clocks(street.centre, "street", "engineer"))[0]
    assert (first.drift, first.drift_after) == (-40, 0)


async def test_controllers_must_share_a_zone_where_the_corridor_has_none(street):
    await street.load(replace(arterial(entries=()), timezone=None))
    street.model("S3").database.timezone = "Asia/Tokyo"
    assert "S3: its local time is UTC+9 h" in (await street.push("day")).verdict.message


async def test_missing_credentials_are_named(street):
    await street.load(with_controller(arterial(), "S1", connection=Connection(credentials="field")))
    assert "THROUGHBAND_CREDENTIALS__FIELD__COMMUNITY" in (await street.push("day")).verdict.message


async def test_bad_requests_leave_no_record(street):
    with pytest.raises(NotFoundError, match="no plan 'night'"):
        await street.push("night")
    with pytest.raises(NotFoundError, match="Did you mean 'street'"):
        await street.push("day", name="stret")
    with pytest.raises(InputError, match="plain text"):
        actions.Request("operator", "a\0b")
    with pytest.raises(InputError, match="no adapter handles"):
        await street.load(with_controller(replace(arterial(), name="other"), "S1", connection=Connection("fax://1")))
    assert street.history() == []


async def test_the_record_says_what_ran_at_a_signal(street):
    async def ran(signal, at):
        found = (await reports.what_ran(street.centre, "street", signal, at)).deployment
        return found and found.plan

    start = street.clock.now()
    street.clock.advance(60)
    await street.push("day")
    street.model("S2").faults.flash = True
    await street.push("peak", partial=True)
    street.model("S2").faults.flash, street.model("S3").faults.reject_plan = False, True
    undone = await street.push("event")
    later = street.clock.now()
    assert [await ran("S1", at) for at in (start, start + timedelta(seconds=61), undone.created_at, later)] == [
        None,
        "day",
        "event",
        "peak",
    ]
    assert await ran("S2", later) == "day"
