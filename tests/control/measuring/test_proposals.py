"""Retiming from logs, and proposals."""

from datetime import time

import pytest

from tests.control.logged import collect, wired_street
from tests.control.measuring.steps import actions, later, retime
from tests.control.street import Street
from throughband.control.operations import editing
from throughband.control.operations.measuring import proposals
from throughband.corridor.schedule import Proposals
from throughband.errors import ConflictError, InputError
from throughband.simulation.verification import grown
from throughband_adapters.simulated import forget_all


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


async def test_logs_from_long_before_the_latest_are_not_planned_on(street, tmp_path):
    await collect(street, tmp_path, [-3, -60])
    assert len((await retime(street, measured=True)).measured["day"].days) == 1
