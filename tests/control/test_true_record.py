"""Nothing is written that nobody deployed, and the record says what the controllers do."""

import asyncio
from dataclasses import replace
from datetime import timedelta

import pytest

from benchmarks.corridors import with_controller
from tests.control.street import around_commands, arterial, renamed
from tests.control.wiring import connection, wired
from throughband.control.operations import modes, reports, statuses
from throughband.corridor.controller import Connection
from throughband.errors import InputError
from throughband_adapters.patterns import StoredPattern
from throughband_adapters.simulated.writes import Write

ALL_NTCIP = dict.fromkeys(("S1", "S2", "S3"), connection("ntcip-v1"))


def retimed(corridor, cycle=96):
    return replace(corridor, plans=(replace(corridor.plans[0], cycle=(cycle, cycle)), *corridor.plans[1:]))


def open_alarms(street):
    return [(controller, kind) for controller, kind, is_open in street.alarms() if is_open]


def spare_pattern(model):
    return 3 - model.command


def die_when(street, cycles):
    def check():
        if street.cycles() == cycles:
            raise asyncio.CancelledError

    return around_commands(check)


@pytest.mark.parametrize("changed", [False, True])
async def test_an_import_in_shadow_mode_stops_the_writes_to_a_corridor_that_exists(street, changed):
    await street.settle()
    await street.load(retimed(arterial()) if changed else arterial(), shadow=True)
    before = street.writes()
    await street.until("16:10")
    assert (street.state().mode, street.writes()) == ("shadow", before)
    (status,) = await statuses.statuses(street.centre)
    assert status.mode_change.actor == "engineer"


@pytest.mark.parametrize("held_by", ["override", "pause", "shadow"])
async def test_what_was_tried_on_simulated_controllers_does_not_go_to_real_ones(tmp_path, held_by):
    async with wired(tmp_path, arterial(), ALL_NTCIP, load=False) as street:
        await street.load(arterial())
        await street.push("event", hours=None)
        if held_by != "override":
            await modes.set_mode(street.centre, "street", {"pause": "paused"}.get(held_by, held_by), "engineer")
        await street.load(street.wired)
        if held_by == "shadow":
            await modes.set_mode(street.centre, "street", "live", "engineer")
        await street.until("12:30")
        assert (street.writes(), street.conditions()) == ([0] * 3, ["behind"] * 3)
        await modes.set_mode(street.centre, "street", "live", "engineer")
        assert ((await street.push("event")).outcome, street.cycles()) == ("confirmed", [100] * 3)


async def test_the_end_of_a_trial_does_not_cancel_another_systems_command(tmp_path):
    async with wired(tmp_path, arterial(entries=()), ALL_NTCIP, load=False) as street:
        await street.load(arterial(entries=()))
        await street.push("event", hours=0.1)
        street.model("S1").apply([Write("command", (), 254)])
        await street.load(street.wired)
        await street.until("12:10")
        assert (street.writes(), street.cycles()) == ([0] * 3, ["free", None, None])


async def test_a_command_that_was_there_before_any_deployment_is_left_alone(street):
    await street.load(arterial(entries=()))
    street.model("S1").apply([Write("command", (), 1)])
    await street.settle()
    assert (street.writes(), street.model("S1").command) == ([0] * 3, 1)


@pytest.mark.parametrize("fault", ["manual", "flash"])
async def test_a_staged_change_passes_over_a_controller_that_was_taken_at_the_cabinet_since(street, fault):
    await street.until("15:59:59")
    setattr(street.model("S2").faults, fault, True)
    before = street.writes()[1]
    await street.tick(1)
    assert (street.writes()[1], street.cycles()) == (before, [120, 90, 120])
    assert street.outcomes()[-1] == ("peak", "partial")


async def test_a_staged_pattern_that_was_overwritten_since_never_runs(street):
    await street.until("15:59:59")
    model = street.model("S2")
    other = StoredPattern(90, 0, 1, model.database.splits(model.command), (2, 6))
    model.apply(model.database.pattern_writes(spare_pattern(model), other))
    await street.tick(1)
    assert street.cycles() == [120] * 3
    await street.settle()
    assert street.outcomes()[-1] == ("peak", "confirmed")
    street.drive(street.active().timing)


@pytest.mark.parametrize("judged_by", ["the poll", "the next push"])
async def test_values_that_change_after_the_command_are_not_confirmed(street, judged_by):
    pushed = await street.push("day", wait=False)
    model = street.model("S2")
    model.edit_offset(model.command, (model.database.value("offset", model.command) + 9) % 90)
    street.clock.advance(10)
    await (street.wait(pushed, step=200) if judged_by == "the poll" else street.push("peak"))
    assert street.outcomes()[0] == ("day", "partial")


async def test_a_roll_back_passes_over_a_controller_that_was_taken_at_the_cabinet(street):
    await street.push("day")
    street.model("S3").faults.reject_plan = True
    pushed = await street.push("peak", wait=False)
    street.model("S1").faults.manual = True
    before = street.writes()[0]
    assert "S1" in (await street.wait(pushed)).verdict.message
    assert (street.writes()[0], street.cycles()) == (before, [120, 90, 90])
    street.model("S1").faults.manual = False
    await street.settle()
    assert street.cycles() == [90] * 3


@pytest.mark.parametrize("taker", ["pause", "shadow", "push"])
async def test_whoever_takes_over_a_switch_that_was_cut_short_reads_the_controllers(street, taker):
    await street.until("15:59:59")
    with die_when(street, [120, 120, 90]):
        await street.tick(1)
    await street.kill()
    if taker == "push":
        street.model("S3").faults.flash = True
        assert (await street.push("event")).outcome == "refused"
    else:
        await modes.set_mode(street.centre, "street", {"pause": "paused"}.get(taker, taker), "operator")
    assert (street.outcomes()[1], street.cycles()) == (("peak", "interrupted"), [90] * 3)
    assert "2 of 3" in street.history()[1].verdict.message


@pytest.mark.parametrize(("entries", "cycle"), [(None, 90), ((), None)], ids=["a plan", "nothing"])
async def test_a_controller_that_took_free_and_dropped_off_is_put_back(street, entries, cycle):
    if entries is not None:
        await street.load(arterial(entries=entries))
    await street.settle()
    street.model("S3").faults.refuse = "activation"

    def drop_off():
        street.model("S1").faults.silent = street.model("S1").command == "free"

    with around_commands(drop_off):
        await street.push("free", wait=False)
    assert street.cycles() == ["free", cycle, cycle]
    street.model("S1").faults.silent = False
    await street.settle()
    assert (street.cycles(), open_alarms(street)) == ([cycle] * 3, [])


async def test_free_from_someone_else_is_not_taken_for_our_own(street):
    await street.until("22:10")
    await street.until("06:40")
    street.model("S1").apply([Write("command", (), 254)])
    await street.settle()
    assert (street.cycles(), open_alarms(street)) == (["free", 90, 90], [("S1", "changed")])


@pytest.mark.parametrize(
    ("fault", "value"),
    [("clock_drift", 5), ("refuse", "staging"), ("foreign_transaction", True), ("reject_plan", True)],
)
async def test_a_scheduled_change_goes_ahead_without_a_controller_that_cannot_take_it(street, fault, value):
    street.clock.advance(10.5 * 3600)
    await street.until("06:20")
    model, sound = street.model("S2"), replace(street.model("S2").faults)
    setattr(model.faults, fault, value)
    await street.until("06:30")
    await street.settle()
    assert street.cycles() == [90, None, 90]
    assert ("S2", "behind") in open_alarms(street)
    await street.until("06:45")
    assert street.outcomes()[-1] == ("day", "partial")
    model.faults = sound
    await street.until("07:30")
    await street.settle()
    assert (street.outcomes()[-1], street.cycles(), open_alarms(street)) == (("day", "confirmed"), [90] * 3, [])


@pytest.mark.parametrize("cause", ["clock", "minimum green"])
async def test_what_will_stop_a_coming_plan_raises_an_alarm_hours_before(street, cause):
    street.clock.advance(10.5 * 3600)
    await street.settle()
    model = street.model("S2")
    phases = model.database.phases
    if cause == "clock":
        model.faults.clock_drift = 5
    else:
        model.database.phases = tuple(replace(p, min_green=70) if p.number == 2 else p for p in phases)
    await street.until("23:45")
    (status,) = await statuses.statuses(street.centre)
    (alarm,) = status.alarms
    assert all(word in alarm.message for word in ("S2", "day", "06:30", cause))
    model.faults.clock_drift, model.database.phases = 0, phases
    await street.until("23:59")
    assert open_alarms(street) == []


@pytest.mark.parametrize("connections", [{}, ALL_NTCIP], ids=["simulated", "ntcip"])
async def test_renaming_a_signal_disturbs_neither_an_override_nor_its_rollback(tmp_path, connections):
    async with wired(tmp_path, arterial(), connections) as street:
        models = street.every_model()
        first = await street.push("day", hours=None)
        await street.push("event", hours=None)
        await street.load(renamed(street.wired, "S2", "Mill Lane"))
        street.models["Mill Lane"] = models[1]
        await street.until("13:00")
        assert (street.cycles(), street.conditions()) == ([100] * 3, ["in_step"] * 3)
        ran = await reports.what_ran(street.centre, "street", "Mill Lane", street.clock.now() - timedelta(minutes=30))
        assert ran.deployment.plan == "event"
        back = await street.push(None)
        assert (back.outcome, back.timing.settings) == ("confirmed", first.timing.settings)
        await street.until("13:30")
        assert (street.cycles(), street.alarms()) == ([90] * 3, [])


@pytest.mark.parametrize(
    ("one", "other", "options"),
    [
        ("ntcip://127.0.0.1:16100", "ntcip://localhost:16100", {}),
        ("ntcip://127.0.0.1:161", "ntcip://127.0.0.1", {}),
        ("ntcip://127.0.0.1", "NTCIP://LocalHost.:0161/", {}),
        ("ntcip://127.0.0.1", "ntcip://127.1", {}),
        ("ntcip://127.0.0.1", "ntcip://[::ffff:127.0.0.1]", {}),
        ("ntcip://[::1]", "ntcip://[0:0:0:0:0:0:0:1]:161", {}),
        ("modbus://127.0.0.1", "modbus://localhost:502", {"unit": 1}),
        ("modbus://127.0.0.1", "modbus://127.0.0.1", {"unit": "01"}),
    ],
)
async def test_one_controller_cannot_be_imported_twice_under_two_spellings(street, one, other, options):
    first = with_controller(arterial("first"), "S1", connection=Connection(one))
    second = Connection(other, options=options)
    with pytest.raises(InputError, match="also the address of S1"):
        await street.load(with_controller(first, "S2", connection=second))
    await street.load(first)
    with pytest.raises(InputError, match="first already drives"):
        await street.load(with_controller(arterial("second"), "S2", connection=second))


async def test_a_command_that_has_to_be_restored_again_and_again_raises_an_alarm_and_is_not_fought(street):
    await street.until("16:10")
    model = street.model("S2")
    theirs = spare_pattern(model)
    for _ in range(8):
        model.apply([Write("command", (), theirs)])
        await street.tick(15)
    assert ("S2", "contested") in open_alarms(street)
    assert model.command == theirs
    await street.until("18:00")
    assert (street.cycles(), open_alarms(street)) == ([120] * 3, [])


async def test_a_controller_that_keeps_losing_its_command_raises_an_alarm_and_is_still_restored(street):
    await street.settle()
    for _ in range(8):
        street.model("S2").reboot()
        await street.tick(15)
        assert street.cycles() == [90] * 3
    assert open_alarms(street) == [("S2", "contested")]
