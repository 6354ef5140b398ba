"""The impact of a deployment."""

from dataclasses import replace

from tests.control.logged import collect, wired_street, write_logs
from tests.control.measuring.steps import DAY, later, retime
from tests.control.street import Street
from throughband.control.operations import editing
from throughband.control.operations.measuring import collection, proposals
from throughband.control.operations.measuring.impact import impact
from throughband.control.operations.measuring.ranking import ranking
from throughband.corridor.network import alone
from throughband.planning.tuning import Amount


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
