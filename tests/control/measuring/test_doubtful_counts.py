"""Retiming where the logs do not simply count the traffic."""

from dataclasses import replace

import pytest

from tests.control.logged import collect, wired_street
from tests.control.measuring.steps import retime
from throughband.control.operations import editing
from throughband.control.operations.measuring import proposals
from throughband.errors import ConflictError


def rewired(corridor, keep):
    controllers = (replace(c, detectors=tuple(filter(keep, c.detectors))) for c in corridor.controllers)
    return replace(corridor, controllers=tuple(controllers))


def with_side_traffic(corridor, volume):
    plan = corridor.plan()
    volumes = {key: own | {"NBT": volume} for key, own in plan.volumes.items()}
    return replace(corridor, plans=(replace(plan, volumes=volumes),))


async def test_a_phase_that_fails_and_is_not_counted_loses_no_green(street, tmp_path):
    filed = with_side_traffic(rewired(wired_street(), lambda each: "NBT" not in each.movements), 60)
    await street.load(filed)
    before = (await street.reread()).timings["day"].settings
    await collect(street, tmp_path, [-3, -4], with_side_traffic(wired_street(), 1600), minutes=15)
    choices = {"method": "delay", "splits": "optimise"}
    edit = await editing.retime(street.centre, "street", "day", choices, measured=True)
    phase = next(m.phases[0] for m in filed.signals[0].movements if m.name == "NBT")
    for key, setting in edit.draft.timings["day"].settings.items():
        assert setting.splits[phase] / setting.cycle >= before[key].splits[phase] / before[key].cycle
    assert not edit.measured["day"].kept and not any("filed volumes stay" in text for text in edit.draft.warnings)
    assert any("what their greens can serve" in text for text in edit.draft.warnings)


async def test_a_left_turn_that_finds_too_few_gaps_is_cause_enough_for_its_phase_to_fail(street, tmp_path):
    filed = with_side_traffic(rewired(wired_street(), lambda each: not {"NBT", "NBL"} & set(each.movements)), 60)
    volumes = {key: own | {"NBL": 450} for key, own in filed.plan().volumes.items()}
    await street.load(replace(filed, plans=(replace(filed.plan(), volumes=volumes),)))
    await collect(street, tmp_path, [-3], with_side_traffic(wired_street(), 1600))
    edit = await editing.retime(street.centre, "street", "day", {}, measured=True)
    assert {own["NBT"] for own in edit.measured["day"].plan.volumes.values()} == {60}


async def test_a_change_of_detectors_outdates_a_proposal_and_is_warned_of_until_the_logs_are_read_again(
    street, tmp_path
):
    await collect(street, tmp_path, [-3])
    (found,) = await proposals.propose(street.centre, "street", None, "kim", "", dry_run=False)
    await street.load(rewired(wired_street(), lambda each: each.channel != 1))
    with pytest.raises(ConflictError, match="outdated: the detectors"):
        await proposals.acceptance(street.centre, found.proposal_id, "kim", "")
    assert any("other detectors" in text for text in (await retime(street, measured=True)).warnings)
    await collect(street, tmp_path, [-3], wired_street())
    assert not any("other detectors" in text for text in (await retime(street, measured=True)).warnings)


async def test_a_zone_that_a_queue_never_leaves_is_named(street, tmp_path):
    await collect(street, tmp_path, [-3], with_side_traffic(wired_street(), 2400), minutes=45)
    assert any("queue that never clears" in text for text in (await retime(street, measured=True)).warnings)
