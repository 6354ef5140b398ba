"""Collecting logs, their alarms, the impact of a deployment, and proposals."""

import os
from dataclasses import replace
from datetime import time

import pytest

from tests.control.logged import collect, wired_street, write_logs
from tests.control.street import Street
from throughband.control.operations import editing, modes, revising
from throughband.control.operations.measuring import collection, proposals
from throughband.control.operations.measuring.impact import impact
from throughband.control.operations.measuring.ranking import ranking
from throughband.corridor.network import alone
from throughband.corridor.schedule import Proposals
from throughband.errors import ConflictError, InputError
from throughband.planning.measure import measure_timing
from throughband.planning.tuning import Amount
from throughband.simulation.verification import grown
from throughband.store import measures, states
from throughband.store.measure_tables import measures as measure_rows
from throughband_adapters.simulated import forget_all

DAY = 86_400


@pytest.fixture
def sqlite(tmp_path):
    forget_all()
    return f"sqlite:///{tmp_path / 'throughband.db'}"


@pytest.fixture
async def street(sqlite, tmp_path):
    async with Street(sqlite, log_folder=tmp_path / "inbox") as street:
        await street.load(wired_street())
        await street.settle()
        yield street


def rows(street):
    return street.centre.storage.database.read(lambda db: sorted(map(tuple, db.execute(measure_rows.select()))))


def quarters(street):
    return measures.quarters_from((row[0], row[-1]) for row in rows(street))


def actions(street):
    return [each.action for each in street.centre.storage.database.read(states.list_actions, street.state().id)]


async def later(street, days):
    street.clock.advance(days * DAY)
    await street.settle()


async def retime(street, **how):
    edit = await editing.retime(street.centre, "street", "day", {"method": "delay"}, **how)
    return await editing.apply(street.centre, edit, "engineer")


async def test_collecting_twice_changes_nothing_and_measures_expire(database_url, tmp_path):
    async with Street(database_url, keep_measures=30) as street:
        await street.load(wired_street())
        assert [each.new for each in (await collect(street, tmp_path, [-3, -4])).signals] == [6, 6, 6]
        before = rows(street), actions(street)
        street.clock.advance(DAY)
        for days in ([-3, -4], [-4]):
            assert not (await collect(street, tmp_path, days)).to_dict(dry_run=False)["changed"]
        assert (rows(street), actions(street)) == before
        assert [each.corridor for each in await ranking(street.centre)] == ["street"]
        street.clock.advance(30 * DAY)
        await collect(street, tmp_path, [28])
        assert {row[1].month for row in rows(street)} == {2}


async def test_files_that_cut_a_quarter_add_up_and_never_count_twice(street, tmp_path):
    timing, cut = street.active().timing, 14 * 3600 + 400
    await collect(street, tmp_path, [-3])
    whole = quarters(street)
    street.centre.storage.database.write(lambda db: db.execute(measure_rows.delete()))
    for keep in (lambda _, e: e[0] >= cut, lambda _, e: e[0] < cut, lambda _, e: abs(e[0] - cut) < 100):
        await collect(street, tmp_path, [-3], timing=timing, keep=keep)
    for key, own in quarters(street).items():
        assert [each.calls for each in own] == [each.calls for each in whole[key]] and own[1].usable
    await collect(street, tmp_path, [-3])
    assert quarters(street) == whole


async def test_a_simulated_log_never_replaces_a_real_one(street, tmp_path):
    busier = grown(street.corridors["street"], "day", "outbound", 1.3)
    await collect(street, tmp_path, [-3], traffic=busier, real=False)
    assert (await ranking(street.centre))[0].simulated
    await collect(street, tmp_path, [-3])
    real = quarters(street)
    await collect(street, tmp_path, [-3, -2], traffic=busier, real=False)
    assert quarters(street) == real and not (await ranking(street.centre))[0].simulated


async def test_one_bad_file_stores_nothing(street, tmp_path):
    paths = write_logs(tmp_path, street.corridors["street"], street.active().timing, [-3, -4])
    paths[1].write_text(paths[1].read_text() + "street1,yesterday,1,2\n")
    with pytest.raises(InputError, match=r"-4-14.csv: line \d+"):
        await collection.collect(street.centre, "street", paths, None, "engineer")
    assert rows(street) == []


async def test_a_dead_detector_raises_an_alarm_that_outlasts_polls_and_ends_with_it(street, tmp_path):
    first = street.corridors["street"].controllers[0].id
    await later(street, 2)
    done = await collect(
        street, tmp_path, [0], minutes=60, keep=lambda key, e: (key, *e[1:]) not in ((first, 81, 3), (first, 82, 3))
    )
    await street.settle()
    assert street.alarms() == [(first, "dead_detector", True)] and "detector 3 is silent" in done.alarms[0]
    await collect(street, tmp_path, [1])
    assert street.alarms() == [(first, "dead_detector", False)]


async def test_a_logged_offset_that_is_not_the_deployed_one_raises_an_alarm(street, tmp_path):
    corridor, timing = street.corridors["street"], street.active().timing
    key, setting = next(iter(timing.settings.items()))
    moved = timing.settings | {key: replace(setting, offset=(setting.offset + 12) % 90)}
    astray = measure_timing(corridor, corridor.plan(), "filed", 90, moved)
    await collect(street, tmp_path, [-3], timing=astray, minutes=30)
    assert street.alarms() == [], "nothing was deployed then"
    await later(street, 2)
    done = await collect(street, tmp_path, [0], timing=astray, minutes=30)
    assert street.alarms() == [(key, "logged_offset", True)]
    assert f"offset of {moved[key].offset:g} s, where {setting.offset:g} s was deployed" in done.alarms[0]
    await modes.retire(street.centre, "street", "admin", "")
    assert street.alarms() == [(key, "logged_offset", False)]


async def test_the_daemon_collects_its_folder_once_and_passes_over_a_bad_file(street, tmp_path):
    paths = write_logs(tmp_path / "inbox", street.corridors["street"], street.active().timing, [-3, -4, -5])
    paths[1].write_text("not a log")
    for path, age in zip(paths, (60, 60, 1), strict=True):
        os.utime(path, (0, street.clock.time() - age))
    await street.daemon.measuring.once()
    known = street.centre.storage.database.read(measures.known_files)
    assert {path: bool(file.error) for path, file in known.items()} == {str(paths[0]): False, str(paths[1]): True}
    paths[1].unlink()
    street.clock.advance(60)
    await street.daemon.measuring.once()
    after = street.centre.storage.database.read(measures.known_files)
    assert (list(after), after[str(paths[0])]) == ([str(paths[0]), str(paths[2])], known[str(paths[0])])
    assert {row[1].day for row in rows(street)} == {6, 8}


async def test_a_good_change_is_better_on_each_day_that_it_is_deployed_and_a_bad_one_worse(street, tmp_path):
    await collect(street, tmp_path, range(4))
    await later(street, 7)
    change = (await retime(street)).deployment
    await collect(street, tmp_path, [7, 8])
    assert (await impact(street.centre, "street", change.id)).impact.verdict == "too little data"
    await later(street, 3)
    again = await street.push("day", hours=4)
    await collect(street, tmp_path, [9, 10])
    found = await impact(street.centre, "street", change.id)
    assert (found.impact.verdict, found.compared_with, found.simulated) == ("better", change.previous_id, False)
    assert (len(found.impact.days_before), len(found.impact.days_after)) == (4, 4)
    assert found.prediction.after.delay < found.prediction.before.delay
    assert (await impact(street.centre, "street", again.id)).impact == found.impact

    await later(street, 4)
    tuning = editing.Tuning(street.corridors["street"].signals[1].id, Amount(45, relative=True))
    tuned = await editing.apply(street.centre, await editing.tune(street.centre, "street", "day", tuning), "engineer")
    await collect(street, tmp_path, range(14, 18))
    assert (await impact(street.centre, "street", tuned.deployment.id)).impact.verdict == "worse"
    assert (await impact(street.centre, "street", change.id)).impact == found.impact


async def test_a_first_deployment_is_compared_with_what_ran_before_without_preemption(street, tmp_path):
    await collect(street, tmp_path, range(-7, -3))
    await collect(street, tmp_path, range(3))
    (path,) = write_logs(tmp_path, street.corridors["street"], street.active().timing, [3])
    calls = (f"{each.log_id},2027-01-14 14:05:00,102,1\n" for each in street.corridors["street"].controllers)
    path.write_text(path.read_text() + "".join(calls))
    await collection.collect(street.centre, "street", [path], None, "engineer")
    found = await impact(street.centre, "street", None)
    assert (found.impact.verdict, found.compared_with, len(found.impact.days_after)) == ("no clear change", None, 3)


async def test_quarters_on_another_cycle_are_not_put_down_to_the_deployment(street, tmp_path):
    edit = await editing.retime(street.centre, "street", "day", {"method": "band", "cycle": 100})
    await collect(street, tmp_path, range(-7, -3))
    await collect(street, tmp_path, range(4), timing=edit.draft.timings["day"])
    found = await impact(street.centre, "street", None)
    assert found.impact.verdict == "too little data" and "another cycle" in found.warnings[0]


async def test_a_corridor_keeps_its_measures_in_a_network_and_is_judged_there(street, tmp_path):
    corridor = street.corridors["street"]
    await collect(street, tmp_path, range(4))
    await later(street, 7)
    await street.load(
        replace(
            alone(corridor, replace(corridor.plan(), method="delay")),
            name="city",
            schedule=corridor.schedule,
            timezone=corridor.timezone,
        )
    )
    await street.settle()
    timing = (await street.reread("city")).timings["day"].along("street")
    await collect(street, tmp_path, range(7, 11), traffic=corridor, timing=timing)
    assert (await impact(street.centre, "street", None)).impact.verdict == "better"
    assert [each.corridor for each in await ranking(street.centre)] == ["street"]
    assert (await proposals.propose(street.centre, "city", None, "engineer", "", dry_run=True))[0].measured


async def test_a_retime_takes_the_measured_volumes_and_says_what_it_kept(street, tmp_path):
    corridor = street.corridors["street"]
    with pytest.raises(InputError, match="no logs"):
        await retime(street, measured=True)
    truth, last = grown(corridor, "day", "outbound", 1.3), corridor.controllers[-1]
    dead = next(each for each in last.detectors if "NBT" in each.movements)
    await collect(
        street,
        tmp_path,
        [-3, -4],
        truth,
        minutes=60,
        keep=lambda key, e: key != last.id or e[1:] not in ((81, dead.channel), (82, dead.channel)),
    )
    done = await retime(street, measured=True)
    volumes = (await street.reread()).corridor.plan().volumes
    for signal in corridor.signals:
        assert volumes[signal.id]["EBT"] == pytest.approx(truth.plan().volumes[signal.id]["EBT"], rel=0.1)
    assert done.measured["day"].kept == {corridor.signals[-1].id: ["NBT", "NBR"]}
    assert volumes[corridor.signals[-1].id]["NBT"] == corridor.plan().volumes[corridor.signals[-1].id]["NBT"]
    assert any("filed volumes stay" in text and "(NBT, NBR)" in text for text in done.warnings)


async def waiting(street):
    return await proposals.listed(street.centre, None, "open", 10)


async def test_the_daemon_proposes_on_its_schedule_and_only_an_acceptance_reaches_the_street(database_url, tmp_path):
    forget_all()
    async with Street(database_url) as street:
        await street.load(wired_street(size=2))
        await street.settle()
        await collect(street, tmp_path, [-3, -4])
        await street.daemon.measuring.once()
        assert await waiting(street) == [], "it has not opted in"
        await street.load(wired_street(size=2, proposals=Proposals((0,), time(4))))
        await street.settle()
        before = street.staging_writes(), street.state().revision_id
        for _ in range(2):
            await street.daemon.measuring.once()
            await street.stop()
            await street.settle()
        (found,) = await waiting(street)
        assert found.proposal.gain >= 5 and actions(street).count("propose") == 1
        assert (street.staging_writes(), street.state().revision_id) == before

        edit = await proposals.acceptance(street.centre, found.proposal.id, "kim", "agreed")
        await editing.apply(street.centre, edit, "kim", "agreed", dry_run=True)
        assert len(await waiting(street)) == 1
        done = await editing.apply(street.centre, edit, "kim", "agreed")
        assert (done.deployment.actor, done.deployment.timing.settings) == ("kim", found.proposal.offer.timing.settings)
        with pytest.raises(ConflictError, match="accepted already, by kim"):
            await proposals.dismiss(street.centre, found.proposal.id, "lee", "", dry_run=False)
        await later(street, 7)
        await street.daemon.measuring.once()
        assert (await waiting(street), actions(street).count("propose")) == ([], 2), "nothing more is worth a change"


async def test_a_proposal_that_is_dismissed_or_overtaken_cannot_be_accepted(street, tmp_path):
    await street.load(wired_street(proposals=Proposals((0,), time(4))))
    await collect(street, tmp_path, [-3])
    (first,) = await proposals.propose(street.centre, "street", None, "kim", "", dry_run=False)
    edit, revision = await proposals.acceptance(street.centre, first.proposal_id, "kim", ""), street.state().revision_id
    await proposals.dismiss(street.centre, first.proposal_id, "lee", "road works", dry_run=False)
    with pytest.raises(ConflictError, match="dismissed already"):
        await editing.apply(street.centre, edit, "kim")
    await later(street, 7)
    await street.daemon.measuring.once()
    assert (await waiting(street), street.state().revision_id) == ([], revision)

    (second,) = await proposals.propose(street.centre, "street", None, "kim", "", dry_run=False)
    await street.load(wired_street())
    assert [each.state for each in await waiting(street)] == ["open"], "its plan is as it was"
    await retime(street)
    with pytest.raises(ConflictError, match="outdated: plan day has been changed"):
        await proposals.acceptance(street.centre, second.proposal_id, "kim", "")


async def test_the_daemon_proposes_nothing_from_old_logs(street, tmp_path):
    await street.load(wired_street(proposals=Proposals((0,), time(4))))
    await collect(street, tmp_path, [-40])
    await street.settle()
    await street.daemon.measuring.once()
    assert (await waiting(street), actions(street)[0]) == ([], "propose")


async def tune(street, seconds, **how):
    tuning = editing.Tuning(street.corridors["street"].signals[1].id, Amount(seconds, relative=True))
    return await editing.apply(street.centre, await editing.tune(street.centre, "street", "day", tuning), "kim", **how)


async def test_timings_that_were_only_tried_are_not_what_a_change_is_compared_with(street, tmp_path):
    await collect(street, tmp_path, range(3))
    await later(street, 7)
    settled = street.active().id
    for seconds in (5, 5, 35):
        street.clock.advance(600)
        last = await tune(street, seconds)
    await collect(street, tmp_path, range(7, 10))
    found = await impact(street.centre, "street", last.deployment.id)
    assert (found.compared_with, len(found.impact.days_before), len(found.impact.days_after)) == (settled, 3, 3)


async def test_an_override_that_ran_out_is_not_credited_with_the_days_after_it(sqlite, tmp_path):
    async with Street(sqlite) as street:
        await street.load(wired_street())
        first = await street.push("day", hours=1)
        street.clock.advance(7 * DAY)
        await street.push("free")
        await collect(street, tmp_path, [-5, -4, -3, 1, 2, 3])
        assert (await impact(street.centre, "street", first.id)).impact.days_after == ()


async def test_a_revision_that_is_brought_back_keeps_todays_detectors_and_proposals(street):
    wired = wired_street(proposals=Proposals((0,), time(4)))
    await street.load(replace(wired_street(), controllers=tuple(replace(c, detectors=()) for c in wired.controllers)))
    await street.load(wired)
    back = (await revising.brought_back(street.centre, await street.reread(), 2)).corridor
    assert (back.controllers, back.proposals) == (wired.controllers, wired.proposals)


async def test_a_second_export_that_shows_a_preemption_replaces_the_first(street, tmp_path):
    await collect(street, tmp_path, [-3])
    (path,) = tmp_path.glob("*.csv")
    path.write_text(
        path.read_text() + f"{street.corridors['street'].controllers[0].log_id},2027-01-08 14:05:00,102,1\n"
    )
    assert (await collection.collect(street.centre, "street", [path], None, "engineer")).signals[0].new


async def test_a_log_of_another_year_to_come_is_left_out(street, tmp_path):
    done = await collect(street, tmp_path, [-3, 365])
    assert {row[1].year for row in rows(street)} == {2027} and any("2028" in text for text in done.warnings)


async def test_logs_from_long_before_the_latest_are_not_planned_on(street, tmp_path):
    await collect(street, tmp_path, [-3, -60])
    assert len((await retime(street, measured=True)).measured["day"].days) == 1


async def test_short_files_count_in_the_ranking(street, tmp_path):
    await collect(street, tmp_path, [-3], keep=lambda _, event: 0 <= event[0] - 14 * 3600 < 300)
    assert len(await ranking(street.centre)) == 1


async def test_files_that_came_before_their_log_ids_are_collected_then(street, tmp_path):
    other = wired_street("other")
    (path,) = write_logs(tmp_path / "inbox", other, street.active().timing, [-3])
    os.utime(path, (0, street.clock.time() - 60))
    await street.daemon.measuring.once()
    await street.load(other)
    await street.daemon.measuring.once()
    assert [each.corridor for each in await ranking(street.centre)] == ["other"]
