"""The engineer owns the timing: what is stored is what runs, and an edit changes only what it names."""

from dataclasses import replace
from datetime import time

import pytest

from benchmarks.corridors import with_controller, with_programme
from tests.control.street import DAILY, arterial, renamed, slower
from tests.control.wiring import connection, wired
from tests.needs import shared
from throughband import load_corridor
from throughband.control.operations import actions, editing, importing, modes, reports, statuses, vetting
from throughband.corridor.controller import Connection
from throughband.corridor.schedule import Entry, Schedule
from throughband.errors import ConflictError, InputError, NotFoundError
from throughband.planning.tuning import Amount
from throughband_adapters.simulated.writes import Write

LATER = editing.Tuning("S2", Amount(4, relative=True))
FROM_FIELD = editing.Tuning(from_field=True)


async def tune(street, tuning=LATER, plan="day", **how):
    edit = await editing.tune(street.centre, "street", plan, tuning)
    return await editing.apply(street.centre, edit, "engineer", "a complaint", **how)


def offsets(street):
    return [model.database.value("offset", model.command) for model in street.every_model()]


def edit_at_cabinet(street, key="S2"):
    model = street.model(key)
    model.edit_offset(model.command, (model.database.value("offset", model.command) + 9) % 90)
    return offsets(street)


def greens(model, phases, start, cycle):
    return {phase: [model.light(phase, start + t + 0.5) == "green" for t in range(cycle)] for phase in phases}


async def test_a_real_filed_timing_runs_on_schedule_and_one_signal_is_moved_by_hand(tmp_path):
    corridor = load_corridor(shared("utdf/adot-apache-trail.csv"), start="1", end="8", name="street")
    plan, schedule = (
        replace(corridor.plan(), method="filed"),
        Schedule((Entry(DAILY, time(12, 5), "filed"), Entry(DAILY, time(11), "free"))),
    )
    corridor = replace(corridor, plans=(plan,), schedule=schedule, timezone="America/Denver")
    async with wired(tmp_path, corridor, dict.fromkeys(corridor.controller, connection("ntcip-v1"))) as street:
        await street.until("12:07")
        await street.settle()
        assert (street.active().actor, street.outcomes()[-1]) == ("scheduler", ("filed", "confirmed"))
        cycle, midnight = plan.cycle[0], street.clock.time() - (12 * 3600 + 7 * 60 + 40)
        start = midnight + cycle * (13 * 3600 // cycle)

        def lights():
            return {key: greens(street.model(key), p.splits, start, cycle) for key, p in plan.programmes.items()}

        before = lights()
        for key, programme in plan.programmes.items():
            for phase, split in programme.splits.items():
                assert abs(sum(before[key][phase]) - (split - corridor.controller[key].phase[phase].clearance)) < 1.6
            main = [any(each) for each in zip(*(before[key][n] for n in programme.coordinated), strict=True)]
            begins = [t for t in range(cycle) if main[t] and not main[t - 1]]
            assert min(abs((t - programme.offset + 1) % cycle - 1) for t in begins) <= 0.5

        third = corridor.signals[2]
        done = await tune(street, editing.Tuning(third.name, Amount(4, relative=True)), "filed")
        await street.settle()
        moved = {phase: seen[-4:] + seen[:-4] for phase, seen in before[third.controller].items()}
        assert lights() == before | {third.controller: moved}
        assert (street.active().id, street.active().actor, street.active().outcome) == (
            done.deployment.id,
            "engineer",
            "confirmed",
        )


async def test_each_deployment_of_a_plan_has_the_stored_numbers(street):
    stored = (await reports.stored_timing(street.centre, "street", "peak"))[1].settings
    for earlier in ("day", "event"):
        await street.push(earlier)
        street.clock.advance(17)
        assert (await street.push("peak")).timing.settings == stored


async def test_a_tune_writes_to_one_controller_and_leaves_a_cabinet_edit_at_another(street):
    await street.settle()
    before, writes = edit_at_cabinet(street, "S3"), street.writes()
    done = await tune(street)
    assert [now > was for now, was in zip(street.writes(), writes, strict=True)] == [False, True, False]
    await street.until("13:00")
    assert offsets(street) == [before[0], (before[1] + 4) % 90, before[2]]
    last = street.history()[-1]
    assert (last.id, last.trigger, last.actor, last.reason) == (done.deployment.id, "edit", "engineer", "a complaint")
    assert (last.outcome, last.verdict.message[:11]) == ("partial", "S3: changed")


async def test_a_tune_of_a_plan_that_is_not_running_waits_for_its_period(street):
    await street.settle()
    done = await tune(street, plan="peak")
    await street.until("16:05")
    assert (done.deployment, [each.actor for each in street.history()]) == (None, ["engineer", "scheduler"])
    assert (
        offsets(street)[1]
        == done.changes[0].after.signals[1].offset
        == (done.changes[0].before.signals[1].offset + 4) % 120
    )


async def test_a_tune_under_an_override_keeps_its_end(street):
    pushed = await street.push("event")
    before, done = offsets(street), await tune(street, plan="event")
    assert (done.deployment.expires_at, offsets(street)[1]) == (pushed.expires_at, (before[1] + 4) % 100)
    assert (await street.push(None)).timing.settings == pushed.timing.settings


@pytest.mark.parametrize("how", ["dry run", "flash", "paused"])
async def test_a_tune_that_may_not_go_to_the_street_writes_nothing(street, how):
    await street.settle()
    writes = street.writes()
    if how == "flash":
        street.model("S2").faults.flash = True
        with pytest.raises(ConflictError, match=r"nothing was changed\. S2: in flash"):
            await tune(street)
    else:
        if how == "paused":
            await modes.set_mode(street.centre, "street", "paused", "engineer")
        assert (await tune(street, dry_run=how == "dry run")).deployment is None
    assert (street.writes(), (await street.reread()).number) == (writes, 2 if how == "paused" else 1)


async def test_two_edits_from_one_revision_do_not_lose_each_other(street):
    one, other = [await editing.tune(street.centre, "street", "day", replace(LATER, signal=s)) for s in ("S1", "S2")]
    await editing.apply(street.centre, one, "engineer")
    with pytest.raises(ConflictError, match="in the meantime"):
        await editing.apply(street.centre, other, "engineer")


@pytest.mark.parametrize("kept_at", ["12:30", "16:30"])
async def test_a_cabinet_edit_is_kept_for_the_days_that_follow(street, kept_at):
    await street.settle()
    edited = edit_at_cabinet(street)
    await street.until(kept_at)
    written, done = street.staging_writes(), await tune(street, FROM_FIELD)
    assert [change.controller for change in done.changes[0].controllers] == ["S2"]
    await street.settle()
    assert (street.staging_writes(), street.alarms()) == (written, [("S2", "changed", False)])
    await street.push("event", hours=0.1)
    await street.until("07:00")
    assert (offsets(street), street.conditions()) == (edited, ["in_step"] * 3)


async def test_another_plans_values_are_not_taken_for_a_cabinet_edit(street):
    await street.push("day")
    await street.push("peak")
    street.model("S3").faults.refuse = "activation"
    assert (await street.push("event")).outcome == "rolled_back"
    with pytest.raises(ConflictError, match="not in the controllers"):
        await tune(street, FROM_FIELD)
    assert not (await tune(street, FROM_FIELD, "peak")).saved.changed


async def test_an_import_is_deployed_under_its_authors_name_and_a_boundary_is_not(street):
    await street.until("16:10")
    corridor = arterial()
    longer = replace(
        corridor, plans=(corridor.plans[0], replace(corridor.plans[1], cycle=(126, 126)), corridor.plans[2])
    )
    await street.load(longer, reason="new counts")
    await street.load(renamed(longer, "S1", "Quay"), reason="a new name")
    await street.until("22:10")
    assert [(d.plan, d.trigger, d.actor, d.reason) for d in street.history()[1:]] == [
        ("peak", "schedule", "scheduler", "schedule"),
        ("peak", "edit", "engineer", "new counts"),
        ("free", "schedule", "scheduler", "schedule"),
    ]


@pytest.mark.parametrize("at", ["12:10", "15:59"])
async def test_an_import_that_changes_no_number_is_not_deployed_and_says_so(street, at):
    await street.until(at)
    edited = with_programme(renamed(arterial(), "S1", "Quay"), "S2", offset=4.0)
    draft = await importing.draft(street.centre, edited, whole=True)
    assert "the new offset at S2 has no effect" in draft.warnings[0]
    assert (draft.plan_changes(), (await importing.effect(street.centre, draft)).plan) == ([], None)
    await street.load(edited)
    await street.until("16:05")
    assert street.outcomes() == [("day", "confirmed"), ("peak", "confirmed")]


async def test_a_dry_run_foretells_what_an_import_does_on_the_street(street):
    await street.settle()
    await tune(street)
    edited = with_programme((await street.reread()).corridor, "S3", offset=11.0)
    effect = await importing.effect(street.centre, await importing.draft(street.centre, edited, whole=True))
    before = offsets(street)
    await street.load(edited)
    await street.settle()
    assert [(c.controller, c.before.offset, c.after.offset) for c in effect.controllers] == [("S3", before[2], 11)]
    assert offsets(street) == [*before[:2], 11]


@pytest.mark.parametrize("method", ["band", "filed"])
async def test_an_import_that_undoes_a_tune_warns(street, method):
    await tune(street)
    old_file = (await street.reread()).corridor
    await tune(street)
    old_file = replace(old_file, plans=(replace(old_file.plans[0], method=method), *old_file.plans[1:]))
    assert "by hand" in (await importing.draft(street.centre, old_file, whole=True)).warnings[0]


async def test_a_stored_timing_outlives_a_change_of_planner_until_it_is_retimed(street):
    other = slower(arterial())
    draft = await importing.draft(street.centre, other, whole=True)
    await importing.save(street.centre, replace(draft, corridor=arterial()), actor="engineer", source="test")
    await street.settle()
    (finding,) = await vetting.review(street.centre)
    assert (finding.problems, finding.would_change) == ([], ["day", "peak", "event"])
    done = await editing.apply(street.centre, await editing.retime(street.centre, "street", "day", {}), "engineer")
    await street.settle()
    street.drive(done.changes[0].after)
    assert (await vetting.review(street.centre))[0].would_change == ["peak", "event"]
    again = await editing.retime(street.centre, "street", "day", {})
    assert not (await editing.apply(street.centre, again, "engineer")).saved.changed


async def test_an_uncoordinated_signal_is_commanded_free_beside_the_others(street):
    await tune(street)
    await street.load(with_programme((await street.reread()).corridor, "S3", uncoordinated=True))
    await street.until("13:00")
    assert (street.cycles(), street.outcomes(), street.alarms()) == ([90, 90, "free"], [("day", "confirmed")], [])


async def test_a_renamed_corridor_runs_on_with_its_history_and_frees_its_name(street):
    await street.push("event", hours=None)
    models = street.every_model()
    await editing.rename(street.centre, "street", "Mill Road", "engineer", "", dry_run=False)
    with pytest.raises(NotFoundError):
        street.state()
    await street.load(arterial())
    await street.until("13:00")
    await street.reread("Mill Road")
    assert (street.cycles("Mill Road"), street.cycles()) == ([100] * 3, [90] * 3)
    assert (street.outcomes("Mill Road"), street.every_model("Mill Road")) == ([("event", "confirmed")], models)
    with pytest.raises(ConflictError, match="named 'street' already"):
        await editing.rename(street.centre, "Mill Road", "street", "engineer", "", dry_run=False)
    with pytest.raises(InputError):
        await editing.rename(street.centre, "street", " ", "engineer", "", dry_run=False)


async def test_retiring_hands_back_what_is_ours_and_an_import_revives(street):
    await street.settle()
    street.model("S3").apply([Write("command", (), 7)])
    await street.settle()
    assert (await modes.retire(street.centre, "street", "engineer", "sold")).deployment.outcome == "confirmed"
    writes = street.writes()
    await street.until("16:10")
    assert (street.writes(), writes[2] < writes[0], street.cycles()) == (writes, True, [None] * 3)
    assert (await statuses.statuses(street.centre), street.alarms()) == ([], [("S3", "changed", False)])
    for refused in (street.push("day"), modes.set_mode(street.centre, "street", "live", "x"), tune(street)):
        with pytest.raises(ConflictError, match="is retired"):
            await refused
    await street.load(arterial())
    await street.settle()
    assert street.outcomes() == [("day", "confirmed"), ("local", "confirmed"), ("peak", "confirmed")]


async def test_retiring_is_all_or_nothing_unless_partial(street):
    await street.settle()
    street.model("S2").faults.silent = True
    for dry_run in (True, False):
        refused = await modes.retire(street.centre, "street", "engineer", dry_run=dry_run)
        assert (refused.changed, refused.refusal[:15], street.cycles()) == (False, "S2: unreachable", [90] * 3)
    done = await modes.retire(street.centre, "street", "engineer", partial=True)
    assert (done.deployment.outcome, street.cycles()) == ("partial", [None, 90, None])
    assert done.warnings[0].startswith("S2 is not handed back")


async def test_a_retired_corridors_addresses_are_free_until_it_is_revived(street):
    one, other = (with_controller(arterial(n), "S1", connection=Connection("ntcip://127.0.0.1:9")) for n in "ab")
    await street.load(one)
    await modes.retire(street.centre, "a", "engineer")
    await street.load(other)
    with pytest.raises(InputError, match="b already drives"):
        await street.load(one)


async def test_a_release_can_be_previewed(street):
    assert await actions.preview_release(street.centre, "street", "operator") is None
    await street.push("event")
    assert (await actions.preview_release(street.centre, "street", "operator")).timing.cycle == 90
    assert street.cycles() == [100] * 3


async def test_a_corridor_that_was_retired_in_shadow_mode_comes_back_in_it(street):
    await street.settle()
    await modes.set_mode(street.centre, "street", "shadow", "engineer")
    done, before = await modes.retire(street.centre, "street", "engineer"), street.writes()
    assert "until their backup timers run out" in done.warnings[0]
    draft = await importing.draft(street.centre, arterial(), whole=True)
    assert "shadow mode" in (await importing.effect(street.centre, draft)).summary
    await street.load(arterial())
    await street.settle()
    assert (street.state().mode, street.writes()) == ("shadow", before)


async def test_a_tune_does_not_wipe_an_edit_at_that_cabinet(street):
    await street.settle()
    edited = edit_at_cabinet(street)
    with pytest.raises(ConflictError, match=r"S2 was edited at the cabinet.*--from-field"):
        await tune(street, editing.Tuning("S2", splits={4: Amount(2, relative=True)}))
    assert offsets(street) == edited
    await tune(street, FROM_FIELD)
    await street.settle()
    await tune(street)
    assert offsets(street)[1] == (edited[1] + 4) % 90


async def test_a_deployment_names_everyone_whose_edit_it_carries(street):
    await street.settle()
    await modes.set_mode(street.centre, "street", "paused", "engineer")
    await editing.apply(street.centre, await editing.tune(street.centre, "street", "day", LATER), "alice", "a queue")
    await tune(street, replace(LATER, signal="S3"))
    await modes.set_mode(street.centre, "street", "live", "engineer")
    await street.settle()
    assert (street.active().actor, street.active().reason) == (
        "engineer",
        "a complaint; with an edit by alice: a queue",
    )


async def test_a_tuned_override_still_says_whose_it_is(street):
    await street.push("day")
    for _ in range(2):
        await street.wait((await tune(street)).deployment)
        assert street.active().reason == "a complaint; within the override by operator: test"


async def test_a_tune_that_misses_an_override_says_what_to_do(street):
    await street.push("day")
    await street.load(slower(arterial()))
    assert "Push day again" in " ".join((await tune(street)).warnings)
