"""Controllers that are already in service keep what their agency relies on."""

import asyncio
from dataclasses import replace

import pytest

from benchmarks.corridors import with_controller
from tests.control.cabinets import EVERY_PROTOCOL, PHASES, cabinet, filed_street, green_seconds, open_alarms, probed
from tests.control.street import Street
from tests.control.wiring import connection, wired
from throughband import InputError
from throughband.control.field.controllers import endpoint_of
from throughband.control.operations import commissioning
from throughband.corridor.controller import Connection
from throughband_adapters.contract import Context, Recall
from throughband_adapters.day_plans import Action, DayPlan
from throughband_adapters.registry import open_adapter
from throughband_adapters.simulated import Write
from throughband_adapters.simulated.serve import Simulator, apply_fault, apply_profile

each_protocol = pytest.mark.parametrize("kind", EVERY_PROTOCOL)
T_JUNCTION = tuple(phase for phase in PHASES if phase.number in (2, 4, 6))


def set_recall(model, pattern, phase, mode):
    model.apply([Write("split_mode", (model.database.split_table(pattern), phase), mode)])


def with_recalls(corridor, plan, recalls):
    own = corridor.plan(plan)
    own = replace(own, programmes={**own.programmes, "S2": replace(own.programmes["S2"], recalls=recalls)})
    return replace(corridor, plans=tuple(own if each.name == plan else each for each in corridor.plans))


@each_protocol
async def test_a_side_street_without_a_detector_keeps_its_green(tmp_path, kind):
    async with cabinet(tmp_path, kind) as street:
        apply_profile(street.model("S2"), "no_detector=4")
        assert (await street.push("day")).outcome == "confirmed"
        assert green_seconds(street, 4) >= 4 * 21


@each_protocol
async def test_a_recall_in_an_owned_table_outlasts_a_plan_that_omits_the_phase(tmp_path, kind):
    async with cabinet(tmp_path, kind) as street:
        model = street.model("S2")
        for pattern in (15, 16):
            set_recall(model, pattern, 5, 3)
        for plan in ("event", "day", "peak", "event", "peak"):
            assert (await street.push(plan)).outcome == "confirmed"
            assert plan == "event" or model.database.recall(model.command, 5) is Recall.MIN


@each_protocol
async def test_a_recall_follows_the_technician_and_the_agencys_patterns(tmp_path, kind):
    async with cabinet(tmp_path, kind) as street:
        model = street.model("S2")
        set_recall(model, 1, 4, 4)
        await street.push("day")
        set_recall(model, model.command, 8, 3)
        await street.push("peak")
        assert [model.database.recall(model.command, n) for n in (4, 8)] == [Recall.MAX, Recall.MIN]
        set_recall(model, 1, 4, 2)
        await street.push("day")
        assert [model.database.recall(model.command, n) for n in (4, 8)] == [Recall.NONE, Recall.MIN]


@each_protocol
async def test_a_corridor_file_sets_a_recall_for_one_plan_alone(tmp_path, kind):
    async with cabinet(tmp_path, kind, with_recalls(filed_street(), "day", {4: "max", 8: "none"})) as street:
        model = street.model("S2")
        set_recall(model, 1, 8, 3)
        for plan, recalls in [("day", ["max", "none"]), ("peak", ["none", "min"]), ("event", ["none", "min"])]:
            await street.push(plan)
            assert [model.database.recall(model.command, n) for n in (4, 8)] == recalls


@each_protocol
async def test_a_running_pattern_that_lacks_a_recall_is_replaced_by_one_that_has_it(tmp_path, kind):
    async with cabinet(tmp_path, kind) as street:
        await street.push("day")
        apply_profile(street.model("S2"), "no_detector=4")
        await street.push("day")
        assert green_seconds(street, 4) >= 4 * 21


@each_protocol
async def test_a_phase_that_nothing_would_call_is_refused(tmp_path, kind):
    async with cabinet(tmp_path, kind) as street:
        street.model("S2").database.undetected = (2, 4)
        pushed = await street.push("day")
        assert (pushed.outcome, street.cycles()) == ("refused", [None] * 3)
        assert "nothing would call phase 4" in pushed.verdict.message


async def test_a_recall_that_the_map_cannot_set_is_refused(tmp_path):
    async with cabinet(tmp_path, "modbus", with_recalls(filed_street(), "day", {4: "max"})) as street:
        assert "recalls cannot be set" in (await street.push("day")).verdict.message


@each_protocol
async def test_a_pattern_in_the_controllers_own_day_plan_is_not_spare(tmp_path, kind):
    async with cabinet(tmp_path, kind) as street:
        model = street.model("S2")
        model.database.day_plans = (DayPlan((Action(360, 1), Action(1200, 15)), weekdays=(5,)),)
        before = dict(model.database.timing)
        found = await probed(street)
        assert 15 not in found.spare_patterns
        assert "its own schedule calls pattern 15" in " ".join(found.obstacles)
        assert (await street.push("day")).outcome == "refused"
        assert model.database.timing == before


@each_protocol
async def test_a_clock_with_wall_time_keyed_in_keeps_its_local_time(tmp_path, kind):
    async with cabinet(tmp_path, kind) as street:
        model, street.may_set_clocks = street.model("S2"), True
        apply_profile(model, "wall_clock")
        right = model.clock() + model.utc_offset()
        found = await probed(street)
        assert "clock --set" not in " ".join(found.obstacles + found.warnings)
        model.faults.clock_drift += 20
        await commissioning.set_clocks(street.centre, "street", "engineer")
        assert model.clock() + model.utc_offset() == pytest.approx(right, abs=1)
        street.drive((await street.push("day")).timing)


@each_protocol
@pytest.mark.parametrize("timezone", ["America/Denver", None])
async def test_no_clock_is_set_by_more_than_minutes(tmp_path, kind, timezone):
    async with cabinet(tmp_path, kind, replace(filed_street(()), timezone=timezone)) as street:
        model, street.may_set_clocks = street.model("S2"), True
        model.faults.clock_drift = -7 * 3600
        assert "clock --set" not in " ".join((await probed(street)).obstacles)
        assert "at the cabinet" in (await commissioning.set_clocks(street.centre, "street", "engineer"))[1].error
        assert model.faults.clock_drift == -7 * 3600


@pytest.mark.parametrize("kind", [*EVERY_PROTOCOL, "modbus"])
async def test_another_systems_command_for_flash_is_never_cancelled(tmp_path, kind):
    async with cabinet(tmp_path, kind) as street:
        await street.settle()
        apply_fault(street.model("S2"), "central_flash")
        await street.tick(16)
        for plan in ("peak", "free", "local"):
            assert (await street.push(plan, wait=False)).outcome == "refused"
        assert street.model("S2").called == 255
        assert ("S2", "flash") in open_alarms(street)


@pytest.mark.parametrize("kind", ["simulated", "ntcip-v1"])
async def test_night_flash_by_the_controllers_own_schedule_is_no_alarm(tmp_path, kind):
    entries = tuple(replace(e, plan="local") if e.plan == "free" else e for e in filed_street().schedule.entries)
    async with cabinet(tmp_path, kind, filed_street(entries)) as street:
        street.model("S2").database.day_plans = (DayPlan((Action(300, 1), Action(1320, "flash"))),)
        street.clock.advance(9.8 * 3600)
        await street.until("22:30")
        assert street.model("S2").status().mode == "flash"
        assert (street.outcomes()[-1], open_alarms(street)) == (("local", "confirmed"), [])


@each_protocol
async def test_a_split_that_a_maximum_would_cut_short_is_refused(tmp_path, kind):
    async with cabinet(tmp_path, kind) as street:
        apply_profile(street.model("S2"), "max_green=15")
        pushed = await street.push("day")
        assert pushed.outcome == "refused"
        assert "phase 2 gets 43.5 s of green, and a maximum of 15 s" in pushed.verdict.message
        apply_profile(street.model("S2"), "max_green=44")
        assert (await street.push("day")).outcome == "confirmed"


@each_protocol
@pytest.mark.parametrize("alarm", ["cycle_fault", "coordination_failure", "detector_fault"])
async def test_a_controllers_own_alarm_is_raised_and_cleared(tmp_path, kind, alarm):
    async with cabinet(tmp_path, kind) as street:
        await street.settle()
        street.model("S2").faults.alarm = alarm
        await street.tick(16)
        assert open_alarms(street) == [("S2", alarm)]
        street.model("S2").faults.alarm = None
        await street.tick(16)
        assert street.alarms() == [("S2", alarm, False)]


@each_protocol
async def test_a_local_time_that_jumps_by_an_hour_is_not_in_step(tmp_path, kind):
    async with cabinet(tmp_path, kind) as street:
        await street.settle()
        street.model("S2").database.timezone = "America/Chicago"
        await street.tick(16)
        assert street.conditions() == ["in_step", "clock_drift", "in_step"]
        assert ("S2", "clock_drift") in open_alarms(street)
        street.model("S2").database.timezone = "America/Denver"
        await street.tick(16)
        assert ("S2", "clock_drift") not in open_alarms(street)


@pytest.mark.parametrize("kind", ["simulated", "ntcip-v1"])
async def test_probe_finds_a_daylight_saving_rule_that_will_go_wrong(tmp_path, kind):
    async with cabinet(tmp_path, kind) as street:
        assert (await probed(street)).warnings == ()
        apply_profile(street.model("S2"), "old_daylight_saving")
        assert "will be wrong from 2027-03-14" in " ".join((await probed(street)).warnings)


@each_protocol
@pytest.mark.parametrize("place", ["phase", "own pattern"])
async def test_no_waiver_holds_where_the_crossing_is_on_recall(tmp_path, kind, place):
    async with cabinet(tmp_path, kind, filed_street(event={2: 80, 4: 20, 6: 80, 8: 20})) as street:
        model = street.model("S2")
        assert (await probed(street)).obstacles == ()
        if place == "phase":
            apply_profile(model, "ped_recall=8")
        else:
            set_recall(model, 1, 8, 5)
        (obstacle,) = (await probed(street)).obstacles
        assert obstacle.startswith("plan event: phase 8") and "recall" in obstacle
        assert (await street.push("event")).outcome == "refused"


@pytest.mark.parametrize("kind", ["simulated", "ntcip-v1"])
async def test_a_t_junction_runs_on_a_controller_that_wants_full_rings(tmp_path, kind):
    splits = {plan: {2: main, 4: 30, 6: main} for plan, main in (("day", 60), ("peak", 90))}
    async with cabinet(tmp_path, kind, filed_street(phases=T_JUNCTION, **splits)) as street:
        apply_profile(street.model("S2"), "full_rings")
        for plan in ("day", "peak", "event"):
            pushed = await street.push(plan)
            assert pushed.outcome == "confirmed"
            setting = pushed.timing.settings["S2"]
            greens = [green_seconds(street, phase, int(setting.cycle)) for phase in (4, 8)]
            assert greens == [pytest.approx(setting.splits[4] - 5.5, abs=0.5), 0]


@pytest.mark.parametrize(("kind", "options"), [("ntcip-v1", {}), ("modbus", {"full_rings": True})])
async def test_a_ring_that_cannot_be_filled_is_refused_where_the_controller_is_known_to_mind(tmp_path, kind, options):
    splits = {plan: {2: 60, 4: 30, 6: 60} for plan in ("day", "peak")}
    async with cabinet(tmp_path, kind, filed_street(phases=T_JUNCTION, **splits), options) as street:
        database = street.model("S2").database
        database.full_rings, database.make = True, "Trafficware"
        assert "ring 2" in " ".join((await probed(street)).obstacles)
        assert (await street.push("day")).outcome == "refused"


@pytest.mark.parametrize("count", [1, 4])
async def test_a_busy_modbus_device_is_asked_again(tmp_path, count):
    async with cabinet(tmp_path, "modbus") as street:
        await street.push("day")
        await street.push("peak")
        apply_fault(street.model("S2"), f"busy={count}")
        assert (await street.push("day")).outcome == "confirmed"


async def behind_one_gateway(street):
    """Serve S2 and S3 as units 1 and 2 of S2's address."""
    corridor = with_controller(filed_street(), "S2", connection=connection("modbus"))
    async with Simulator([endpoint_of(corridor, corridor.controller["S2"], street.settings)]) as finder:
        url = finder.endpoints[0].url
    for unit, key in enumerate(("S2", "S3"), 1):
        corridor = with_controller(corridor, key, connection=Connection(url, (15, 16), options={"unit": unit}))
    return corridor


async def test_units_share_a_gateway_that_takes_one_connection_with_an_operator(tmp_path):
    async with Street(f"sqlite:///{tmp_path}/other") as other:
        corridor = await behind_one_gateway(other)
    async with wired(tmp_path, corridor, {}) as street:
        apply_profile(street.model("S2"), "one_connection")
        await street.settle()
        assert street.outcomes() == [("day", "confirmed")]
        # The operator is another process, with sockets of its own.
        endpoint = endpoint_of(street.wired, street.wired.controller["S3"], street.settings)

        async def operator():
            adapter = open_adapter(endpoint, Context())
            try:
                return [(await adapter.status()).mode for _ in range(3)]
            finally:
                await adapter.close()

        modes_seen, _ = await asyncio.gather(asyncio.to_thread(asyncio.run, operator()), street.tick(16))
        assert (modes_seen, street.conditions()) == (["in_step"] * 3, ["in_step"] * 3)


@pytest.mark.parametrize("kind", ["ntcip-v1", "ntcip-v2c"])
@pytest.mark.parametrize("profiles", [["sloppy"], ["sparse"], ["sloppy", "sparse"]])
async def test_a_controller_that_lacks_optional_objects_gets_notes_and_still_deploys(tmp_path, kind, profiles):
    async with cabinet(tmp_path, kind) as street:
        for profile in ("no_detector=4", *profiles):
            apply_profile(street.model("S2"), profile)
        found = await probed(street)
        assert (found.obstacles, found.warnings) == ((), ())
        assert len(found.setup.notes) == (5 if "sparse" in profiles else 0)
        assert (await street.push("day")).outcome == "confirmed"
        assert green_seconds(street, 4) >= 4 * 21


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
async def test_credentials_go_only_to_the_networks_that_they_name(tmp_path, host):
    credentials = {"field": {"community": "not-public", "networks": ["127.0.1.0/24"]}}
    heard = []

    class Listener(asyncio.DatagramProtocol):
        def datagram_received(self, data, _):
            heard.append(data)

    server, _ = await asyncio.get_running_loop().create_datagram_endpoint(Listener, local_addr=("127.0.0.1", 0))
    url = f"ntcip://{host}:{server.get_extra_info('sockname')[1]}"
    corridor = with_controller(filed_street(), "S2", connection=Connection(url, (15, 16), "field", {"timeout": 0.1}))
    async with Street(f"sqlite:///{tmp_path}/db", credentials=credentials) as street:
        if host == "localhost":  # A name is looked up only when it is used.
            await street.load(corridor)
            assert "127.0.1.0/24" in (await street.push("day")).verdict.message
        else:
            with pytest.raises(InputError, match=r"S2: .*127\.0\.1\.0/24"):
                await street.load(corridor)
    server.close()
    assert heard == []
