"""The daemon keeps its commands and its alarms going, whatever else is slow or broken."""

import asyncio
import ssl
from contextlib import asynccontextmanager
from unittest.mock import patch

import httpx
import pytest

from tests.control.street import Street, arterial
from tests.control.wiring import connection, wired
from tests.waiting import eventually
from throughband.control.operations import actions
from throughband.control.service import daemon
from throughband.store import states
from throughband_adapters.ntcip.link import Link
from throughband_adapters.ntcip.objects import oid


@asynccontextmanager
async def running(service):
    task = asyncio.create_task(service.run())
    try:
        yield
    finally:
        service.stop()
        await task


@pytest.mark.parametrize("first", ["live", "shadow"])
async def test_a_daemon_in_shadow_mode_takes_nothing_from_a_live_one(postgres, first):
    url, names = postgres.new_database(), ["street", "b", "c", "d"]
    async with Street(url) as live, Street(url, live.clock, shadow=True) as shadow:
        for name in names:
            await live.load(arterial(name))
        await (live if first == "live" else shadow).settle()
        for _ in range(40):
            await shadow.tick(30)
            await live.tick()
        assert [live.cycles(name) for name in names] == [[90] * 3] * 4
        owners = {state.owner for state in live.centre.storage.database.read(states.all_states)}
        assert (owners, live.conditions()) == ({live.daemon.centre.lease.holder}, ["in_step"] * 3)
        await live.stop()
        assert not await actions.daemon_runs(live.centre)


@pytest.mark.parametrize("error", [ssl.SSLError("bad record mac"), RuntimeError("anything else")])
async def test_the_webhook_is_tried_again_after_any_error(tmp_path, error):
    posts = []

    async def post(client, url, content):
        posts.append(content)
        if len(posts) == 1:
            raise error
        return httpx.Response(200, request=httpx.Request("POST", url))

    async with Street(f"sqlite:///{tmp_path}/db", webhook_url="https://127.0.0.1:9/hook") as street:
        await street.load(arterial())
        street.model("S1").faults.flash = True
        await street.settle()
        with patch.object(httpx.AsyncClient, "post", post):
            async with running(street.daemon):
                await eventually(lambda: len(posts) >= 2, 20)
    assert posts[0] == posts[1]


@pytest.mark.parametrize("during", ["a push", "a scheduled change", "a poll"])
async def test_every_command_is_repeated_while_one_controller_is_slow_to_read(tmp_path, during):
    """Each request of its survey takes four minutes, and the backup timers are 15 minutes."""
    slow = connection("ntcip-v1", batch_size=4)
    async with wired(tmp_path, arterial(), {"S1": connection("ntcip-v1"), "S2": slow}) as street:
        await street.until("15:57" if during == "a scheduled change" else "12:55")
        if during == "a poll":  # A new daemon surveys each controller.
            await street.stop()
        models, request, lapses = street.every_model(), Link.request, []

        async def slowly(link, pdu):
            if link._endpoint.name == "S2" and any(name[:-1] == oid("phaseWalk", 1)[:-1] for name, _ in pdu.bindings):
                before = [model.controlled_at for model in models]
                street.clock.advance(240)
                try:
                    await eventually(lambda: models[0].controlled_at > before[0] < models[2].controlled_at, 10)
                except AssertionError:
                    lapses.append("the neighbours")
                lapses.append(models[1].command is None and "the slow one")
            return await request(link, pdu)

        with patch.object(Link, "request", slowly):
            await (street.push("event") if during == "a push" else street.tick(80))
        # A change that has missed its boundary by so much is checked afresh.
        assert lapses == [False] * (12 if during == "a scheduled change" else 6)


async def test_polls_give_way_to_a_rush_of_changes_but_not_for_long(street, monkeypatch):
    await street.settle()
    monkeypatch.setattr(daemon, "RUSH", 0)
    polled = street.centre.storage.database.read(states.snapshot_of, street.state().id).at
    for seconds, expected in ((30, False), (60, True)):
        await street.tick(seconds)
        assert (street.centre.storage.database.read(states.snapshot_of, street.state().id).at > polled) == expected
    await street.until("16:00")
    assert street.cycles() == [120] * 3


async def test_a_commands_age_counts_from_when_it_was_sent_however_late_its_answer(tmp_path):
    async with wired(tmp_path, arterial(), {"S1": connection("ntcip-v1")}) as street:
        await street.until("12:55")
        model, request, answered = street.every_model()[0], Link.request, []

        async def answered_late(link, pdu):
            before, answer = model.controlled_at, await request(link, pdu)
            if model.controlled_at != before and not answered:
                answered.append(model.controlled_at)
                street.clock.advance(240)
            return answer

        with patch.object(Link, "request", answered_late):
            await street.tick(240)
            await street.tick(20)
        assert model.controlled_at > answered[0]
