"""What was planned on simulated logs says so for as long as it rests on them."""

from dataclasses import replace

from tests.control.logged import collect
from tests.control.measuring.steps import retime
from throughband import compute_plan, evaluate_plan, load_corridor
from throughband.control.operations import editing
from throughband.control.operations.measuring import proposals
from throughband.formats.toml.network import dump_area
from throughband.planning.tuning import Amount


def marks(timing):
    return [text for text in timing.warnings if "from simulated logs" in text]


async def stored_marks(street):
    return marks((await street.reread()).timings["day"])


async def test_the_mark_outlives_a_retime_a_tune_and_an_export(street, tmp_path):
    assert not await stored_marks(street)
    await collect(street, tmp_path, [-3], real=False)
    assert marks((await retime(street, measured=True)).deployment.timing)
    await retime(street)
    assert await stored_marks(street)
    tuning = editing.Tuning(street.corridors["street"].signals[1].id, Amount(5, relative=True))
    await editing.apply(street.centre, await editing.tune(street.centre, "street", "day", tuning), "kim")
    assert await stored_marks(street)
    (tmp_path / "street.toml").write_text(dump_area((await street.reread()).corridor))
    exported = load_corridor(tmp_path / "street.toml")
    assert marks(compute_plan(exported, method="band")) and marks(evaluate_plan(exported))


async def test_an_accepted_proposal_has_the_mark(street, tmp_path):
    await collect(street, tmp_path, [-3], real=False)
    (found,) = await proposals.propose(street.centre, "street", None, "kim", "", dry_run=False)
    await editing.apply(street.centre, await proposals.acceptance(street.centre, found.proposal_id, "kim", ""), "kim")
    assert await stored_marks(street)


async def test_real_logs_end_the_mark_where_they_count_every_movement(street, tmp_path):
    await collect(street, tmp_path, [-3], real=False)
    await retime(street, measured=True)
    last = street.corridors["street"].controllers[-1]
    dead = next(each.channel for each in last.detectors if "NBT" in each.movements)
    await collect(street, tmp_path, [-4], keep=lambda key, e: key != last.id or e[1:] not in ((81, dead), (82, dead)))
    await retime(street, measured=True)
    assert [key for key, own in (await street.reread()).corridor.plan().programmes.items() if own.simulated] == [
        last.id
    ]
    await collect(street, tmp_path, [-5])
    await retime(street, measured=True)
    assert not await stored_marks(street)


async def test_taking_the_mark_off_changes_no_timing(street, tmp_path):
    await collect(street, tmp_path, [-3], real=False)
    await retime(street, measured=True)
    old = await street.reread()
    plan = old.corridor.plan()
    programmes = {key: replace(own, simulated=False) for key, own in plan.programmes.items()}
    await street.load(replace(old.corridor, plans=(replace(plan, programmes=programmes),)))
    new = (await street.reread()).timings["day"]
    assert (new.settings, marks(new)) == (old.timings["day"].settings, [])
