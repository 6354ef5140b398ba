"""A network in service, judged at its controllers. In `town`, they are E1's three, E2's three, 3-1 and 3-2."""

from dataclasses import replace
from datetime import timedelta

import pytest

from tests.control.street import ENTRIES, Street, arterial, town
from throughband.control.operations import actions, editing, history, importing, modes, reports, statuses
from throughband.corridor.controller import Connection
from throughband.corridor.schedule import Schedule
from throughband.errors import ConflictError, InputError
from throughband.planning.tuning import Amount


@pytest.fixture
async def street(database_url):
    async with Street(database_url) as street:
        await street.load(town())
        await street.settle()
        yield street
        assert [model.forbidden_writes((1, 2)) for model in street.every_model()] == [[]] * len(street.every_model())


async def status(street, name):
    (found,) = await statuses.statuses(street.centre, name)
    return found.to_dict()


async def release(street, name):
    done = await actions.release(street.centre, name, "operator")
    return done and await street.wait(done)


def drive(street, name):
    """Past the controllers' own lights, by the timing that the record shows for that corridor."""
    street.corridors[name], street._keys[name] = street.corridors["street"].corridor(name), street._keys["street"]
    street.drive(street.active().seen_from(name).timing, name)


async def test_the_schedule_gives_crossing_streets_their_waves_at_once(street):
    assert (street.outcomes(), street.cycles()) == ([("day", "confirmed")], [90] * 8)
    for name in ("E1", "E2", "N1"):
        drive(street, name)
    await street.until("15:59")
    assert (street.outcomes()[-1], street.cycles()) == (("peak", "pending"), [90] * 8)
    await street.until("16:00")
    assert street.cycles() == [120] * 8


async def test_a_push_takes_its_crossings_the_crossing_street_says_so_and_a_release_brings_both_back(street):
    def elsewhere():
        return [(model.changed_at, model.command) for model in street.every_model()[3:]]

    before = elsewhere()
    pushed = await street.push("event", "E1")
    assert (pushed.corridor, pushed.outcome, street.cycles()) == ("E1", "confirmed", [100] * 3 + [90] * 5)
    assert elsewhere() == before
    drive(street, "E1")
    crossing = await status(street, "N1")
    assert (crossing["plan"], crossing["override"], crossing["network"]) == ("day", None, "street")
    assert [(each["corridor"], each["plan"], each["signals"]) for each in crossing["taken"]] == [
        ("E1", "event", ["E1 & N1"])
    ]
    assert [c["commanded_by"] and c["commanded_by"]["actor"] for c in crossing["controllers"]] == [
        "operator",
        None,
        None,
    ]
    assert [c["values"]["cycle"] for c in crossing["controllers"]] == [100, 90, 90]
    assert (await status(street, "E1"))["override"]["actor"] == "operator"
    assert [len(street.history(name)) for name in ("E1", "N1", "E2")] == [2, 2, 1]
    assert await release(street, "N1") is None

    assert (await release(street, "E1")).outcome == "confirmed"
    assert (street.cycles(), elsewhere(), street.alarms()) == ([90] * 8, before, [])
    for name in ("E1", "N1"):
        drive(street, name)


async def test_the_newest_override_has_a_crossing_and_hands_it_to_the_one_before(street):
    await street.push("event", "E1", hours=1)
    await street.push("free", "N1", hours=0.25)
    assert street.cycles() == ["free", 100, 100, "free", 90, 90, "free", 90]
    await street.until("12:30")
    assert street.cycles() == [100] * 3 + [90] * 5
    assert street.history()[-1].reason == "schedule; the override on N1 ended"
    await street.until("13:30")
    assert (street.cycles(), street.alarms()) == ([90] * 8, [])


async def test_a_boundary_leaves_an_override_its_controllers(street):
    await street.push("event", "N2", hours=None)
    await street.until("16:10")
    assert street.cycles() == [120, 100, 120, 120, 100, 120, 120, 100]
    assert (street.outcomes()[-1], street.outcomes("N2")[-1]) == (("peak", "confirmed"), ("event", "confirmed"))
    await release(street, "N2")
    assert street.cycles() == [120] * 8


async def test_each_of_several_is_released_alone_and_the_network_before_its_corridors(street):
    await street.push("peak")
    with pytest.raises(ConflictError, match="whole network"):
        await release(street, "E1")
    pushed = await street.push("event", "E1", also=("E2",))
    assert (pushed.pushed_to, street.cycles()) == (("E1", "E2"), [100] * 6 + [120] * 2)
    await release(street, "E1")
    assert street.cycles() == [120] * 3 + [100] * 3 + [120] * 2
    await release(street, "street")
    assert street.cycles() == [90] * 3 + [100] * 3 + [90] * 2
    await release(street, "street")
    assert street.cycles() == [90] * 8


@pytest.mark.parametrize(("fault", "value"), [("silent", True), ("refuse", "staging"), ("refuse", "activation")])
async def test_a_push_to_several_corridors_and_networks_is_all_or_nothing(street, fault, value):
    await street.load(arterial("lone"))
    await street.settle()
    setattr(street.model("S2", "lone").faults, fault, value)
    both = await actions.push_all(street.centre, "E1", "event", actions.Request("operator", also=("lone",)))
    assert {each.outcome for each in both} == {"rolled_back" if value == "activation" else "refused"}
    assert (street.cycles(), street.cycles("lone")) == ([90] * 8, [90] * 3)
    setattr(street.model("S2", "lone").faults, fault, None)
    await street.settle()
    await actions.push_all(street.centre, "E1", "event", actions.Request("operator", also=("lone",)))
    assert (street.cycles(), street.cycles("lone")) == ([100] * 3 + [90] * 5, [100] * 3)


async def test_one_outage_is_one_alarm_that_both_streets_show_and_it_stops_no_other_push(street):
    street.model("2-1").faults.silent = True
    await street.settle()
    assert street.alarms() == [("2-1", "unreachable", True)]
    shown = {name: [a["id"] for a in (await status(street, name))["alarms"]] for name in ("E2", "N1", "E1")}
    assert shown == {"E2": [1], "N1": [1], "E1": []}
    assert (await street.push("event", "N1")).outcome == "refused"
    assert (await street.push("event", "E1")).outcome == "confirmed"


async def test_a_controller_that_missed_a_change_catches_up_under_a_later_push_elsewhere(street):
    await street.until("15:50")
    street.model("3-1").faults.flash = True
    await street.until("16:10")
    await street.push("event", "E1")
    street.model("3-1").faults.flash = False
    await street.settle()
    assert street.cycles() == [100] * 3 + [120] * 5
    ran = await reports.what_ran(street.centre, "N1", "3-1", street.clock.now())
    assert (ran.deployment.plan, ran.values.cycle) == ("peak", 120)


async def test_a_rollback_is_of_one_corridor(street):
    await street.push("event", "E1")
    await street.push("peak", "E2")
    assert (await street.push(None, "E1")).plan == "day"
    assert street.cycles() == [90] * 3 + [120] * 3 + [90] * 2


async def test_a_rollback_of_the_network_brings_back_what_every_controller_ran_just_before(street):
    await street.push("peak")
    await release(street, "street")
    await street.push("event", "E1")
    await street.push(None)
    assert street.cycles() == [90] * 8

    await street.push("event", "E1")
    await street.push("peak")
    back = await street.push(None)
    assert (street.cycles(), back.pushed_to) == ([100] * 3 + [90] * 5, ())


async def test_a_corridor_shows_the_last_deployment_that_touched_it(street):
    own = await street.push("peak", "E2")
    street.model("1-3").faults.silent = True
    await street.push("event", "E1", partial=True)
    shown = [await status(street, name) for name in ("E1", "E2")]
    assert [(each["deployment"], each["outcome"]) for each in shown] == [(own.id + 1, "partial"), (own.id, "confirmed")]


async def test_a_signal_that_an_edit_takes_from_under_an_override_is_named(street):
    await street.push("free", "E1")
    network = town()
    real = Connection("ntcip://127.0.0.1:9", (15, 16))
    moved = tuple(replace(each, connection=real) if each.id == "1-3" else each for each in network.controllers)
    network, said = replace(network, controllers=moved), f"the override on E1 does not command {network.label('1-3')}"
    assert any(said in text for text in (await importing.draft(street.centre, network, whole=True)).warnings)
    await street.load(network)
    assert [said in "".join((await status(street, name))["warnings"]) for name in ("E1", "E2")] == [True, False]


async def test_a_tune_moves_one_controller_for_both_its_streets(street):
    before, old = street.writes(), street.active().timing.settings["1-2"].offset
    edit = await editing.tune(street.centre, "N2", "day", editing.Tuning("E1", Amount(4, True)))
    done = await editing.apply(street.centre, edit, "engineer")
    assert [now > was for now, was in zip(street.writes(), before, strict=True)] == [False, True] + [False] * 6
    for name in ("E1", "N2"):
        assert done.deployment.seen_from(name).timing.settings["1-2"].offset == (old + 4) % 90


async def test_a_new_name_or_schedule_keeps_the_timings(street):
    before = (await street.reread()).timings
    await editing.rename(street.centre, "street", "city", "engineer", "", dry_run=False)
    await editing.rename(street.centre, "city", "street", "engineer", "", dry_run=False)
    await street.load(town(entries=ENTRIES[:2]))
    await street.settle()
    assert {k: t.settings for k, t in (await street.reread()).timings.items()} == {
        k: t.settings for k, t in before.items()
    }
    assert len(street.history()) == 1


async def test_what_concerns_all_is_refused_for_one_corridor(street):
    for attempt in (
        modes.set_mode(street.centre, "E1", "paused", "engineer"),
        modes.retire(street.centre, "E1", "engineer"),
        editing.retime(street.centre, "E1", None, {}),
        street.load(arterial("E1")),
    ):
        with pytest.raises(ConflictError, match="E1 is part of the network street"):
            await attempt
    with pytest.raises(ConflictError, match="there is a network named street"):
        await street.load(arterial())
    with pytest.raises(ConflictError, match="is part of the network street"):
        await street.load(town("other"))


async def test_a_plan_that_times_one_corridor_can_be_pushed_only_there(street):
    network = town()
    own = network.corridor("E1").plan("event")
    await street.load(replace(network, plans=(*network.plans, replace(own, name="match"))))
    with pytest.raises(InputError, match=r"plan match does not time N1\. It times: E1"):
        await street.push("match", "N1")
    assert (await street.push("match", "E1")).outcome == "confirmed"
    assert street.cycles() == [100] * 3 + [90] * 5


async def test_a_dropped_corridor_is_retired_with_its_history(street):
    network = town()
    kept = network.serving(
        replace(network.plans[0], programmes={k: p for k, p in network.plans[0].programmes.items() if k != "3-2"})
    )
    plans = tuple(replace(kept.plans[0], name=p.name, cycle=p.cycle, volumes={}) for p in network.plans)
    noon, smaller = street.clock.now(), replace(kept, plans=plans)

    async def ran_at_noon():
        return [(await reports.what_ran(street.centre, "N2", each, noon)).deployment.id for each in ("1-2", "3-2")]

    await street.tick(5)
    drafted = await importing.draft(street.centre, smaller, whole=True)
    await street.push("peak", "N2")
    for attempt in (street.load(smaller), importing.save(street.centre, drafted, actor="engineer", source="test")):
        with pytest.raises(ConflictError, match="N2 runs an override"):
            await attempt
    await release(street, "N2")
    await street.load(smaller)
    assert (street.state("N2").mode, street.outcomes("N2")[0]) == ("retired", ("day", "confirmed"))
    assert await ran_at_noon() == [1, 1]
    await street.load(network)
    assert (street.state("N2").name, await ran_at_noon()) == ("street", [1, 1])
    await modes.retire(street.centre, "street", "engineer")
    await street.load(network.corridor("N2"))
    assert await ran_at_noon() == [1, 1]
    assert [each["revision"] for each in await history.revisions_of(street.centre, "N2")] == [4, 3, 2, 1]


async def test_a_corridor_in_service_joins_with_its_history_and_its_controllers(database_url):
    async with Street(database_url) as street:
        await street.load(town().corridor("E1"))
        await street.settle()
        model, noon = street.model("1-1", "E1"), street.clock.now()
        await street.tick(5)
        await street.push("event", "E1")
        with pytest.raises(ConflictError, match="E1 runs an override"):
            await street.load(town())
        await release(street, "E1")
        await street.load(town())
        await street.until("16:10")
        assert street.model("1-1") is model
        assert (street.cycles(), street.alarms()) == ([120] * 8, [])
        assert [each.plan for each in street.history("E1")] == ["day", "event", "day", "day", "peak"]
        assert (await reports.what_ran(street.centre, "N1", "1-1", noon)).deployment.id == 1
        assert [each.action for each in await history.actions_of(street.centre, "E1", 9)] == ["join"]
        assert [each["revision"] for each in await history.revisions_of(street.centre, "E1")] == [2, 1]
        assert (await reports.stored_corridor(street.centre, "E1", 1)).schedule == town().corridor("E1").schedule


async def test_a_rollback_does_not_reach_back_past_the_joining(database_url):
    async with Street(database_url) as street:
        for area in (town().corridor("E1"), town()):
            await street.load(area)
            await street.settle()
        for name in ("E1", "street"):
            with pytest.raises(ConflictError, match="nothing else since"):
                await street.push(None, name)


async def test_a_network_with_nothing_scheduled_takes_back_the_commands_of_a_corridor_that_joins(database_url):
    async with Street(database_url) as street:
        await street.load(town().corridor("E1"))
        await street.settle()
        await street.load(replace(town(), schedule=Schedule()))
        await street.settle()
        assert street.cycles() == [None] * 8


def wired(area, keys):
    def connection(key):
        return Connection(f"ntcip://127.0.0.1:{9000 + int(key.replace('-', ''))}", (1, 2))

    return replace(
        area,
        controllers=tuple(replace(c, connection=connection(c.id)) if c.id in keys else c for c in area.controllers),
    )


async def test_joining_from_a_file_with_no_addresses_keeps_them_and_a_corridor_file_may_not_drop_them(database_url):
    async with Street(database_url) as street:
        await street.load(wired(town().corridor("E1"), ["1-1", "1-2", "1-3"]))
        drafted = await importing.draft(street.centre, town(), whole=False)
        assert [bool(c.connection.address) for c in drafted.corridor.controllers] == [True] * 3 + [False] * 5
        drafted = await importing.draft(street.centre, town(), whole=True)
        assert any("E1: it puts simulated controllers in place" in text for text in drafted.warnings)


async def test_status_tells_of_a_stand_in(database_url):
    async with Street(database_url) as street:
        corridor = wired(town().corridor("N1"), ["2-1", "3-1"])
        plan = corridor.plans[0]
        plan = replace(plan, programmes={**plan.programmes, "1-1": replace(plan.programmes["1-1"], pinned=True)})
        await street.load(replace(corridor, plans=(plan,), schedule=Schedule()))
        assert "stand-in is pinned at E1 & N1" in (await status(street, "N1"))["warnings"][0]


async def test_a_repeat_of_a_push_to_a_corridor_is_the_same_deployment(street):
    request = actions.Request("operator", duration=timedelta(hours=1), idempotency_key="k")
    first, again = [await actions.push(street.centre, "E1", "event", request) for _ in range(2)]
    assert (again.id, again.corridor) == (first.id, "E1")
    with pytest.raises(ConflictError, match="another request"):
        await actions.push(street.centre, "E2", "event", request)
