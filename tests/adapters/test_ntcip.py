import asyncio
from dataclasses import replace

import pytest

from tests.adapters.rigs import LEAD_LAG, NO_SIDE_LEFTS, V3_USER, endpoint_for, rig_for
from throughband_adapters.contract import Context, Credentials, Mode
from throughband_adapters.errors import BusyError, ConfigurationError, FencedError, RejectedError, UnreachableError
from throughband_adapters.ntcip import NtcipAdapter, community
from throughband_adapters.ntcip.gate import Gate, Priority
from throughband_adapters.simulated import Write
from throughband_adapters.simulated.serve import Simulator


def moves(model):
    return [write.value for write in model.writes if write.target == "transaction"]


async def test_only_values_that_differ_are_written_and_recall_modes_stay():
    async with rig_for("ntcip-v1") as rig:
        table = rig.model.database.split_table(15)
        rig.model.apply([Write("split_mode", (table, 4), 5)])
        await rig.adapter.stage(15, LEAD_LAG)
        rig.model.writes.clear()
        await rig.adapter.stage(15, replace(LEAD_LAG, offset=20))
        assert rig.model.writes == [Write("offset", (15,), 20)]
        assert rig.model.database.value("split_mode", table, 4) == 5


@pytest.mark.parametrize("kind", ["simulated", "ntcip-v1"])
async def test_a_split_table_that_another_pattern_uses_is_never_written(kind):
    async with rig_for(kind) as rig:
        await rig.adapter.survey()
        rig.model.database.split_tables[15] = rig.model.database.split_table(1)
        with pytest.raises(ConfigurationError, match="pattern 15 shares its split table"):
            await rig.adapter.stage(15, LEAD_LAG)
        assert (await rig.adapter.survey()).usable_patterns == (16,)
        assert rig.model.writes == []


async def test_a_v02_controller_without_a_configured_reference_is_refused():
    async with rig_for("ntcip-v1", standard="v02") as rig:
        adapter = rig.another(standard="auto")
        assert "set option offset_reference" in (await adapter.survey()).problems[0]
        with pytest.raises(ConfigurationError, match="set option offset_reference"):
            await adapter.stage(15, LEAD_LAG)
        assert 'standard = "v02"' in (await rig.another(standard="v03").survey()).problems[-1]
        assert rig.model.writes == []


async def test_a_v03_controller_knows_its_reference_better_than_the_file():
    async with rig_for("ntcip-v1", offset_reference="last_green_start") as rig:
        adapter = rig.another(offset_reference="first_green_end", backup_time=300)
        setup = await adapter.survey()
        await adapter.stage(15, LEAD_LAG)
        assert (setup.offset_reference, rig.model.database.value("offset", 15)) == ("last_green_start", 37)
        assert [warning.split(", ")[-1] for warning in setup.warnings] == [
            "and option backup_time expects 300 s",
            "so option offset_reference is not used",
        ]


@pytest.mark.parametrize("kind", ["simulated", "ntcip-v1"])
async def test_a_sync_reference_other_than_midnight_is_a_problem(kind):
    async with rig_for(kind) as rig:
        rig.model.database.sync_reference = 120
        assert "120 min after midnight" in (await rig.adapter.survey()).problems[0]


@pytest.mark.parametrize(("kind", "size"), [("ntcip-v1", 70), ("ntcip-v2c", 200), ("ntcip-v3", 300)])
async def test_batches_shrink_to_fit_small_packets(kind, size):
    async with rig_for(kind) as rig:
        rig.model.faults.max_packet = size
        await rig.run(15, LEAD_LAG)
        assert await rig.adapter.read_pattern(15) == LEAD_LAG
        assert (await rig.adapter.status()).mode == Mode.IN_STEP


async def test_a_transaction_is_used_once_the_controller_asks_for_one():
    async with rig_for("ntcip-v1") as rig:
        rig.model.database.needs_transaction = True
        with pytest.raises(RejectedError, match="genErr"):
            await rig.another(transaction="never").stage(15, LEAD_LAG)
        await rig.adapter.stage(15, LEAD_LAG)
        assert await rig.adapter.read_pattern(15) == LEAD_LAG
        assert moves(rig.model) == [2, 3, 1]


async def test_a_failed_consistency_check_is_quoted_and_nothing_is_committed():
    async with rig_for("ntcip-transaction") as rig:
        rig.model.faults.refuse = "staging"
        with pytest.raises(RejectedError, match="PATTERN DATA FAULT"):
            await rig.adapter.stage(15, LEAD_LAG)
        assert (await rig.adapter.read_pattern(15), rig.model.transaction_owner) == (None, None)


@pytest.mark.parametrize("kind", ["simulated", "ntcip-v1", "ntcip-transaction"])
@pytest.mark.parametrize("stale_journal", [False, True])
async def test_another_managers_transaction_stops_staging_but_not_commands(kind, stale_journal):
    async with rig_for(kind) as rig:
        await rig.adapter.stage(15, LEAD_LAG)
        rig.model.faults.foreign_transaction = True
        rig.model.writes.clear()
        await rig.adapter.context.journal.set_open(rig.adapter.endpoint.key, stale_journal)
        with pytest.raises(BusyError, match="another manager"):
            await rig.adapter.stage(16, NO_SIDE_LEFTS)
        assert stale_journal or rig.model.writes == []
        await rig.adapter.activate(15)
        assert (rig.model.command, await rig.adapter.read_pattern(16)) == (15, None)


@pytest.mark.parametrize("writes_before_death", [1, 2, 3], ids=["opened", "filled", "verified"])
@pytest.mark.parametrize("recovery", ["stage", "command"])
async def test_only_a_process_with_the_journal_closes_a_dead_ones_transaction(writes_before_death, recovery):
    permits = iter(range(writes_before_death))
    async with rig_for("ntcip-transaction", may_write=lambda: next(permits, None) is not None) as rig:
        with pytest.raises(FencedError):
            await rig.adapter.stage(15, LEAD_LAG)
        stranger = rig.another(Context(now=rig.clock))
        with pytest.raises(BusyError):
            await stranger.stage(16, NO_SIDE_LEFTS)
        await stranger.release()
        assert rig.model.transaction_owner is not None

        journal = rig.adapter.context.journal
        heir = rig.another(Context(now=rig.clock, journal=journal))
        await (heir.stage(16, NO_SIDE_LEFTS) if recovery == "stage" else heir.release())
        assert (rig.model.transaction_owner, await journal.is_open(heir.endpoint.key)) == (None, False)
        assert await heir.read_pattern(15) is None


@pytest.mark.parametrize("lost_write", [1, 3, 4], ids=["open", "verify", "commit"])
async def test_a_transaction_step_is_not_repeated_after_a_lost_reply(lost_write):
    def lose_one():
        sent.append(True)
        rig.model.faults.lost_replies = int(len(sent) == lost_write)
        return True

    sent = []
    async with rig_for("ntcip-transaction", may_write=lose_one, timeout=0.4) as rig:
        await rig.adapter.stage(15, LEAD_LAG)
        assert (len(sent), moves(rig.model), await rig.adapter.read_pattern(15)) == (4, [2, 3, 1], LEAD_LAG)


async def test_a_slow_reply_is_not_taken_for_drift():
    async with Simulator([endpoint_for("ntcip-v1", timeout=10)], latency=1.6) as simulator:
        assert abs((await NtcipAdapter(simulator.endpoints[0], Context()).status()).drift) <= 0.5


@pytest.mark.parametrize(
    ("change", "advice"),
    [
        ({"options": {"timout": 1}}, "Did you mean 'timeout'"),
        ({"options": {"colour": 1}}, "The options are: backup_time, batch_size"),
        ({"options": {"batch_size": 0}}, "'batch_size' is not valid. Input should be greater"),
        ({"options": {"snmp_version": 4}}, "'1', '2c' or '3'"),
        ({"options": {"offset_reference": "green"}}, "first_green_start"),
        ({"url": "ntcip://"}, "just a host and a port"),
        ({"url": "ntcip://127.0.0.1:99999"}, "just a host and a port"),
        ({"url": "ntcip://user:hunter2@127.0.0.1"}, "just a host and a port"),
    ],
)
def test_bad_settings_name_the_fix(change, advice):
    with pytest.raises(ConfigurationError, match=advice) as raised:
        NtcipAdapter(replace(endpoint_for("ntcip-v1"), **change), Context())
    assert "hunter2" not in str(raised.value)


@pytest.mark.parametrize(
    ("kind", "credentials", "advice"),
    [
        ("ntcip-v1", V3_USER, "THROUGHBAND_CREDENTIALS__NAME__COMMUNITY"),
        ("ntcip-v3", None, "user, auth_key and priv_key"),
        ("ntcip-v3", replace(V3_USER, auth_key="short"), "at least 8"),
        ("ntcip-v3", replace(V3_USER, priv_protocol="des"), "aes128"),
    ],
)
async def test_missing_credentials_are_an_error_on_first_use(kind, credentials, advice):
    adapter = NtcipAdapter(replace(endpoint_for(kind), credentials=credentials), Context())
    with pytest.raises(ConfigurationError, match=advice):
        await adapter.status()


@pytest.mark.parametrize(
    ("kind", "credentials"),
    [
        ("ntcip-v1", Credentials(community="wrong-secret")),
        ("ntcip-v3", replace(V3_USER, auth_key="wrong-secret")),
        ("ntcip-v3", replace(V3_USER, priv_key="wrong-secret")),
    ],
)
async def test_wrong_credentials_change_nothing_and_are_not_quoted(kind, credentials):
    async with rig_for(kind, timeout=0.3, retries=0) as rig:
        adapter = NtcipAdapter(replace(rig.adapter.endpoint, credentials=credentials), Context())
        with pytest.raises((UnreachableError, ConfigurationError), match="Check the") as raised:
            await adapter.activate(15)
        await adapter.close()
        assert "wrong-secret" not in str(raised.value)
        assert rig.model.writes == []


async def test_a_swapped_v3_controller_is_discovered_again():
    async with Simulator([endpoint_for("ntcip-v3", timeout=0.5)]) as first:
        adapter = NtcipAdapter(first.endpoints[0], Context())
        await adapter.status()
    async with Simulator(first.endpoints):
        assert (await adapter.status()).mode == Mode.IN_STEP
        await adapter.close()


@pytest.mark.parametrize("kind", ["ntcip-v1", "ntcip-v3", "modbus"])
def test_an_adapter_outlives_its_event_loop(kind):
    async def first():
        async with rig_for(kind) as rig:
            await asyncio.gather(rig.adapter.status(), rig.adapter.status())
            return rig.adapter

    async def second(adapter):
        async with Simulator([adapter.endpoint]):
            statuses = await asyncio.gather(adapter.status(), adapter.status())
            await adapter.close()
            return [status.mode for status in statuses]

    assert asyncio.run(second(asyncio.run(first()))) == [Mode.IN_STEP] * 2


async def test_hundreds_of_controllers_are_commanded_at_once_without_a_retry():
    endpoints = [replace(endpoint_for("ntcip-v1", retries=0, timeout=20), key=str(n)) for n in range(400)]
    async with Simulator(endpoints) as simulator:
        adapters = [NtcipAdapter(endpoint, Context()) for endpoint in simulator.endpoints]
        await asyncio.gather(*(adapter.activate(1 + n % 30) for n, adapter in enumerate(adapters)))
        assert [model.command for model in simulator.controllers.values()] == [1 + n % 30 for n in range(400)]


@pytest.mark.parametrize("cap", [None, 7])
async def test_requests_fill_several_small_sockets_unless_they_are_capped(monkeypatch, cap):
    flying, peaks, exchange = 0, [], community.CommunityTransport.exchange

    async def counted(*arguments):
        nonlocal flying
        peaks.append(flying := flying + 1)
        try:
            return await exchange(*arguments)
        finally:
            flying -= 1

    monkeypatch.setattr(community, "RECEIVE_BUFFER", 106_496)  # Linux doubles it, to its default.
    monkeypatch.setattr(community.CommunityTransport, "exchange", counted)
    endpoints = [replace(endpoint_for("ntcip-v1", retries=0, timeout=20), key=str(n)) for n in range(600)]
    async with Simulator(endpoints) as simulator:
        await asyncio.gather(*(NtcipAdapter(each, Context(max_requests=cap)).status() for each in simulator.endpoints))
    assert max(peaks) == (cap or 600)


async def test_commands_pass_the_gate_first_and_a_silent_request_gives_up_its_place():
    gate, order, never = Gate(1, patience=0.01), [], asyncio.Event()

    async def request(name, priority):
        await gate.enter(priority)
        with gate.inside():
            order.append(name)
            if name == "silent":
                await never.wait()

    arrivals = {"silent": 1, "suspect": 2, "poll": 1, "cancelled": 0, "command": 0}
    tasks = {name: asyncio.create_task(request(name, Priority(rank))) for name, rank in arrivals.items()}
    await asyncio.sleep(0)
    tasks["cancelled"].cancel()
    await asyncio.wait_for(tasks["suspect"], 30)
    assert order == ["silent", "command", "poll", "suspect"]
    never.set()
    await tasks["silent"]
