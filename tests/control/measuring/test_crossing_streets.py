"""The loop where streets share controllers."""

from dataclasses import replace
from datetime import time

import pytest

from benchmarks.grids import grid
from tests.control.logged import collect
from tests.control.measuring.steps import later, quarters
from tests.control.street import Street
from throughband.control.operations import editing
from throughband.control.operations.measuring import proposals
from throughband.control.operations.measuring.impact import impact
from throughband.control.operations.measuring.ranking import ranking
from throughband.corridor.schedule import Entry, Schedule
from throughband.simulation.queues import detectors_of
from throughband.simulation.verification import grown

EAST = ("E1", "E2")


def street_of(network, name):
    return next(each for each in network.corridors if each.name == name)


@pytest.fixture
async def town(sqlite):
    """N1 and N2 cross E1 and E2, whose third signals are their own. The offsets are filed, and drawn at random."""
    network = grid(2, 3, streets=(*EAST, "N1", "N2"))
    wired = {key: own for name in EAST for key, own in detectors_of(street_of(network, name)).items()}
    network = replace(
        network,
        controllers=tuple(replace(c, log_id=f"log{c.id}", detectors=wired[c.id]) for c in network.controllers),
        plans=(replace(network.plans[0], method="filed"),),
        schedule=Schedule((Entry(tuple(range(7)), time(6), "day"),)),
    )
    async with Street(sqlite) as street:
        await street.load(network)
        await street.settle()
        yield street


async def drive(town, folder, days, streets=EAST, growth=1.0, **how):
    """Platoons run east and west. Traffic on the other streets comes at random."""
    revision = await town.reread("town")
    for name in streets:
        traffic = grown(street_of(town.corridors["town"], name), "day", "outbound", growth)
        await collect(town, folder, days, traffic, revision.timings["day"].along(name), name, **how)


async def test_a_network_is_proposed_for_as_one_and_each_street_is_judged_by_its_own_signals(town, tmp_path):
    await drive(town, tmp_path, range(4))
    await later(town, 7)
    (found,) = await proposals.propose(town.centre, "town", None, "kim", "", dry_run=False)
    ranked = await ranking(town.centre)
    assert {each.corridor: each.proposal for each in ranked} == dict.fromkeys((*EAST, "N1", "N2"), found.proposal_id)
    done = await editing.apply(
        town.centre, await proposals.acceptance(town.centre, found.proposal_id, "kim", ""), "kim"
    )
    assert done.deployment.timing.settings == found.offer.timing.settings

    await drive(town, tmp_path, range(7, 11), streets=["E1"])
    judged = {name: (await impact(town.centre, name, None)).impact for name in ("town", *EAST)}
    assert judged["E1"].verdict == "better" and judged["E2"].verdict == "too little data"
    assert judged["town"].rates == judged["E1"].rates, "E2 has no logs from after, so its earlier ones do not count"
    assert any("E2 & N1" in text for text in (await impact(town.centre, "town", None)).warnings)


async def test_a_street_is_ranked_and_judged_on_its_own_arrivals_and_not_on_those_that_cross_it(town, tmp_path):
    await drive(town, tmp_path, range(4))
    await later(town, 7)
    await editing.apply(town.centre, await editing.retime(town.centre, "town", "day", {"method": "delay"}), "kim")
    await drive(town, tmp_path, range(7, 11))
    keys = (await town.reread("town")).keys
    latest = [each for key in ("1-2", "2-2") for each in quarters(town)[keys[key]] if each.start.day >= 18]
    own = [each.phases[number] for each in latest for number in (4, 8)]
    on_green = 100 * sum(each.on_green for each in own) / sum(each.arrivals for each in own)
    ranked = {each.corridor: each.not_on_green for each in await ranking(town.centre)}
    assert ranked["N2"] == pytest.approx(100 - on_green, abs=0.1)
    judged = await impact(town.centre, "N2", None)
    assert judged.impact.rates["on_green"].after.mean == pytest.approx(on_green, abs=2)
    assert judged.predicted.endswith("in all of town.")


async def test_a_crossing_takes_its_counts_once_and_a_street_without_logs_keeps_the_filed_ones(town, tmp_path):
    await drive(town, tmp_path, [-3, -4], streets=["E1"], growth=1.3, minutes=60)
    edit = await editing.retime(town.centre, "town", "day", {"method": "band"}, measured=True)
    filed, measured = town.corridors["town"].plan().volumes, edit.measured["day"]
    for key in ("1-1", "1-2"):
        for movement, growth in (("EBT", 1.3), ("WBT", 1), ("NBT", 1)):
            assert measured.plan.volumes[key][movement] == pytest.approx(growth * filed[key][movement], rel=0.12)
    assert measured.kept.keys() == {"2-1", "2-2", "2-3"}
    assert all(measured.plan.volumes[key] == filed[key] for key in measured.kept)


async def test_a_street_of_a_network_says_that_its_own_volumes_are_simulated(town, tmp_path):
    await drive(town, tmp_path, [-3], streets=["E1"], real=False)
    edit = await editing.retime(town.centre, "town", "day", {"method": "band"}, measured=True)
    timing = edit.draft.timings["day"]
    marked = [name for name in (*EAST, "N1") if any("simulated" in text for text in timing.along(name).warnings)]
    assert marked == ["E1", "N1"]


async def test_an_override_on_a_crossing_street_is_no_part_of_the_verdict(town, tmp_path):
    await drive(town, tmp_path, range(4))
    await later(town, 7)
    change = await editing.apply(
        town.centre, await editing.retime(town.centre, "town", "day", {"method": "delay"}), "kim"
    )
    await drive(town, tmp_path, range(7, 10))
    await later(town, 3)
    await town.push("free", "N1", hours=6)
    await drive(town, tmp_path, [10])
    assert len((await impact(town.centre, "E1", change.deployment.id)).impact.days_after) == 3
