"""From a list of addresses to a corridor in service, and back out with nothing left behind."""

import random
from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import time, timedelta

import pytest

from benchmarks.corridors import with_controller, with_programme
from tests.adapters.rigs import IN_SERVICE
from tests.control.cabinets import EVERY_PROTOCOL, cabinet, filed_street, probed
from tests.control.street import DAILY, TestClock
from tests.control.wiring import connection, wired
from throughband import InputError
from throughband.cli.in_service import put_in_service
from throughband.control.operations import commissioning, importing, modes, restoring
from throughband.control.operations.adoption.adopt import adopt_listed, adopt_stored, with_stored_connections
from throughband.control.operations.adoption.week import Week
from throughband.control.runtime.clock import local_time
from throughband.corridor.schedule import Entry, Schedule
from throughband.corridor.timetable import period_at
from throughband.errors import ConflictError, ThroughbandError
from throughband.formats.load import load_for_adoption, parse_corridor
from throughband.formats.options import Options
from throughband.store import states
from throughband_adapters.day_plans import Action, DayPlan, OwnSchedule
from throughband_adapters.simulated import Write
from throughband_adapters.simulated.serve import apply_profile

WEEKDAYS = tuple(range(5))
WEEK = (Entry(DAILY, time(6, 30), "day"), Entry(WEEKDAYS, time(16), "peak"), Entry(DAILY, time(22), "free"))
THREE_REFERENCES = {
    "S1": connection("ntcip-v1"),
    "S2": connection("ntcip-v2c", offset_reference="last_yellow_end"),
    "S3": connection("modbus-in-service", offset_reference="first_green_end"),
}
LISTED = {"S1": "", "S2": "snmp_version=2c", "S3": f"map={IN_SERVICE} offset_reference=first_green_end"}


@asynccontextmanager
async def in_service(tmp_path, connections=THREE_REFERENCES):
    async with wired(tmp_path, filed_street(WEEK), connections, load=False) as street:
        put_in_service(street.wired, street.models)
        yield street
        # The corridor that is adopted chooses its own patterns, and each test checks those.
        for model in street.models.values():
            assert model.forbidden_writes((31, 32)) == []
            model.touched.clear()


async def adopted(street, tmp_path, listed=LISTED, **options):
    rows = [
        f"{key},{400 if index else ''},{street.wired.controller[key].connection.url},{listed.get(key, '')}"
        for index, key in enumerate(street.models)
    ]
    (path := tmp_path / "street.csv").write_text("\n".join(["Name,Distance (m),Address,Options", *rows]))
    adoption = await adopt_listed(load_for_adoption(path, Options(**options)), street.settings, street.clock)
    assert parse_corridor(adoption.text.encode(), "street.toml") == adoption.corridor
    return adoption


def lights(models, start, seconds=130):
    return [[model.lights(start + second + 0.25) for model in models] for second in range(seconds)]


def tables(model):
    database = model.database
    cells = [
        (name, (table, phase))
        for name in ("split", "split_mode", "coordinated")
        for table in range(34)
        for phase in range(17)
    ]
    rows = [(name, (pattern,)) for name in ("cycle", "offset", "sequence") for pattern in range(34)]
    return {(name, place): database.value(name, *place) for name, place in cells + rows}


async def test_a_street_is_adopted_run_retired_and_restored_with_the_same_lights_throughout(tmp_path):
    async with in_service(tmp_path) as street:
        models = list(street.models.values())
        for model, profiles in zip(
            models, (["actuated"], ["no_detector=4", "actuated"], ["no_detector=8"]), strict=True
        ):
            for profile in profiles:
                apply_profile(model, profile)
        models[0].apply([Write("split_mode", (models[0].database.split_table(32), 4), 3)])
        before = [tables(model) for model in models]
        # Twins that nobody commands show what the street would have done by itself.
        twins = [replace(m, database=replace(m.database, timing=dict(m.database.timing))) for m in models]

        def same_lights():
            assert lights(models, street.clock.time()) == lights(twins, street.clock.time())

        adoption = await adopted(street, tmp_path)
        assert [plan.name for plan in adoption.corridor.plans] == ["pattern-1", "pattern-2", "pattern-3"]
        assert adoption.corridor.timezone == "America/Denver"
        assert [p.offset for p in adoption.corridor.plans[0].programmes.values()] == [5, 32, 58]
        await street.load(adoption.corridor, shadow=True)
        await street.settle()
        assert "3 of 3 controllers run this timing already" in street.history()[0].verdict.message
        assert street.writes() == [0, 0, 0]

        await modes.set_mode(street.centre, "street", "live", "engineer")
        for seconds in (0, 1, 20, 20):
            await street.tick(seconds)
            same_lights()
        assert street.cycles() == [90] * 3
        for hour in ("16:00", "16:10", "22:10", "06:40"):
            await street.until(hour)
            same_lights()
        assert {outcome for _, outcome in street.outcomes()[1:]} == {"confirmed"}
        assert street.alarms() == []

        assert (await modes.retire(street.centre, "street", "engineer")).changed
        same_lights()
        assert [tables(model) for model in models] != before
        done = await restoring.restore(street.centre, "street", "engineer", "end of the trial")
        assert (done.refusal, len(done.patterns)) == ("", 6)
        same_lights()
        assert [tables(model) for model in models] == before
        assert (await restoring.restore(street.centre, "street", "engineer")).patterns == ()


async def test_what_a_corridor_cannot_express_is_said_and_left_to_the_controllers(tmp_path):
    async with in_service(tmp_path) as street:
        night, holiday = Action(60, "flash"), DayPlan((Action(0, 3),), months=(12,), dates=(25,))
        for key, model in street.models.items():
            peak = Action(975 if key == "S2" else 960, 2, outputs=key == "S1")
            model.database.day_plans = (DayPlan((night, Action(390, 1), peak)), holiday)
        adoption = await adopted(street, tmp_path)
    said = "\n".join(adoption.warnings)
    assert "daily 01:00-06:30 is left to `local`: all run flash" in said
    assert (
        "daily 16:00-16:15 is left to `local`: pattern 2 at S1, S3; pattern 1 at S2. Their schedules disagree" in said
    )
    assert "S1: its own schedule switches outputs" in said
    entries = [(f"{entry.at:%H:%M}", entry.plan) for entry in adoption.corridor.schedule.entries]
    assert entries == [("01:00", "local"), ("06:30", "pattern-1"), ("16:00", "local"), ("16:15", "pattern-2")]
    assert {(e.plan, e.months, e.month_days) for e in adoption.corridor.schedule.events} == {("local", (12,), (25,))}


@pytest.mark.parametrize("seed", range(12))
def test_the_adopted_schedule_never_commands_what_the_controller_would_not_have_run(seed):
    rng = random.Random(seed)

    def day_plan(**days):
        minutes = sorted(rng.sample(range(0, 1440, 30), rng.randint(1, 4)))
        return DayPlan(tuple(Action(minute, rng.choice([1, 2, 3, "free"])) for minute in minutes), **days)

    seasons = (
        day_plan(months=(6, 7, 8), weekdays=WEEKDAYS),
        day_plan(months=(11,), weekdays=(3,), dates=tuple(range(22, 29))),
    )
    own = OwnSchedule((day_plan(), day_plan(weekdays=(5, 6)), *seasons, day_plan(months=(1,), dates=(1, 12))))
    week = Week([own])
    names = {(1,): "day", (2,): "peak", (3,): "event", ("free",): "free"}
    corridor = replace(filed_street(), schedule=Schedule(week.entries(names), events=week.special_days()))
    start, commanded = local_time(corridor, TestClock().now()), 0
    for _ in range(1500):
        local = start + timedelta(minutes=rng.randrange(365 * 1440))
        plan = period_at(corridor, local).plan
        if not (local.hour in (1, 2) and local.weekday() == 6):  # The hours that daylight saving skips or repeats.
            assert plan in ("local", names[(own.runs_at(local),)]), local
        commanded += plan != "local"
    assert commanded > 1000


async def test_slack_goes_to_the_coordinated_phase_and_a_free_signal_stays_free(tmp_path):
    async with in_service(tmp_path) as street:
        second, third = street.models["S2"], street.models["S3"]
        second.edit_split(1, 2, 40)
        second.edit_split(1, 6, 34)
        third.database.day_plans = (DayPlan((Action(0, "free"),)),)
        street.clock.advance(60)
        before = lights([second], street.clock.time() + 100)
        corridor = (await adopted(street, tmp_path)).corridor
        day = corridor.plan("pattern-1").programmes
        assert (day["S2"].splits[2], day["S2"].splits[6], day["S3"].uncoordinated) == (49, 43, True)
        await street.load(corridor)
        start = street.clock.time()
        await street.settle()
        assert street.cycles() == [90, 90, "free"]
        assert lights([second], start + 100) == before


async def test_a_controller_that_does_not_say_its_reference_is_watched(tmp_path):
    connections = {**THREE_REFERENCES, "S1": connection("ntcip-v02")}
    async with in_service(tmp_path, connections) as street:
        adoption = await adopted(street, tmp_path)
        assert adoption.corridor.controller["S1"].connection.options == {"offset_reference": "last_green_end"}
        assert adoption.corridor.plans[0].programmes["S1"].offset == 5
        street.clock.advance(11 * 3600)
        with pytest.raises(ThroughbandError, match=r"S1: it does not say .* not in step on a pattern"):
            await adopted(street, tmp_path)


async def test_the_agencys_own_maximums_do_not_stop_its_own_pattern(tmp_path):
    async with in_service(tmp_path) as street:
        apply_profile(street.models["S1"], "max_green=15")
        await street.load((await adopted(street, tmp_path)).corridor)
        pushed = await street.push("pattern-1")
        assert pushed.outcome == "confirmed"
        assert "as in its own pattern" in " ".join(pushed.warnings)


async def test_a_silent_controller_is_named_and_nothing_is_guessed(tmp_path):
    async with in_service(tmp_path) as street:
        street.models["S1"].faults.silent = True
        with pytest.raises(ThroughbandError, match=r"not every controller could be read\. S1: no answer"):
            await adopted(street, tmp_path, LISTED | {"S1": "timeout=0.1"})


async def test_a_stored_corridor_keeps_its_movements_and_patterns(tmp_path):
    async with wired(tmp_path, filed_street(WEEK), THREE_REFERENCES) as street:
        put_in_service(street.wired, street.models)
        adoption = await adopt_stored(street.centre, "street")
    assert (adoption.corridor.signals, adoption.corridor.controllers) == (
        street.wired.signals,
        street.wired.controllers,
    )
    assert [plan.programmes for plan in adoption.corridor.plans] == [plan.programmes for plan in street.wired.plans]
    assert "the corridor's plans day, peak, event and its schedule are not in this file." in adoption.warnings


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Name,Distance (m)\nA,\nB,300", "no column 'Address'"),
        ("Name,Distance (m),Address\nA,,12 Main St\nB,300,10.0.0.2", "row 2, Address: the url must name"),
        ("Name,Distance (m),Address\nA,,10.0.0.2\nB,300,ntcip://10.0.0.2:161", "is also the address of A"),
        ("Name,Distance (m),Address,Options\nA,,10.0.0.2,community=x", "secrets do not belong"),
        ("Name,Distance (m),Address,Options\nA,,10.0.0.2,v3", "row 2, Options: give each option once"),
        ("Name,Distance,Address\nA,,10.0.0.2", "does not state its units"),
    ],
)
def test_a_bad_list_is_refused_with_its_place(tmp_path, rows, message):
    (path := tmp_path / "list.csv").write_text(rows)
    with pytest.raises(InputError, match=message):
        load_for_adoption(path, Options())


async def test_probe_says_what_would_run_if_the_daemon_stopped(tmp_path):
    async with cabinet(tmp_path, "ntcip-v1") as street:
        street.model("S2").database.day_plans = (DayPlan((Action(60, "flash"), Action(360, 1))),)
        found = await probed(street)
        assert (
            found.fallback
            == "after 900 s, its own schedule: now pattern 1 (cycle 63 s, offset 0 s), and from Tue 01:00 flash"
        )
        assert "has flash on Tue at 01:00, when the corridor's runs free instead" in found.warnings[0]
        street.model("S2").database.backup_time = 0
        assert "for ever" in (await probed(street)).fallback


@pytest.mark.parametrize("kind", [*EVERY_PROTOCOL, "modbus", "ntcip-transaction"])
async def test_restore_puts_back_what_the_first_write_found(tmp_path, kind):
    async with cabinet(tmp_path, kind) as street:
        model = street.model("S2")
        model.apply(model.database.pattern_writes(15, replace(model.database.stored(1), offset=17)))
        before = tables(model)
        for plan in ("day", "peak", "event"):
            await street.push(plan)
        with pytest.raises(ConflictError, match="Retire it first"):
            await restoring.restore(street.centre, "street", "engineer")
        await modes.retire(street.centre, "street", "engineer")
        writes = street.writes()
        assert len((await restoring.restore(street.centre, "street", "engineer", dry_run=True)).patterns) == 6
        assert street.writes() == writes
        assert (await restoring.restore(street.centre, "street", "engineer", "done")).refusal == ""
        assert model.database.stored(15) == replace(model.database.stored(1), offset=17)
        assert tables(model) == before
        actions = street.centre.storage.database.read(states.list_actions, street.state().id)[::-1]
        assert [(each.action, each.actor) for each in actions[1:]] == [("restore", "engineer")] + [
            ("restored", "engineer")
        ] * 6


@pytest.mark.parametrize("cause", ["manual", "silent", "scheduled", "running", "another corridor"])
async def test_restore_leaves_a_controller_that_it_must_not_write_and_keeps_the_copy(tmp_path, cause):
    async with cabinet(tmp_path, "ntcip-v1", options={"timeout": 0.2}) as street:
        await street.push("day")
        await modes.retire(street.centre, "street", "engineer")
        model = street.model("S2")
        if cause == "scheduled":
            model.database.day_plans = (DayPlan((Action(0, 1), Action(1380, 15))),)
        elif cause == "running":
            model.apply([Write("command", (), 15)])
        elif cause == "another corridor":
            other = with_controller(filed_street(), "S2", connection=street.wired.controller["S2"].connection)
            await street.load(replace(other, name="other"))
        else:
            setattr(model.faults, cause, True)
        writes = len(model.writes)
        done = await restoring.restore(street.centre, "street", "engineer")
        assert ([each.name for each in done.patterns if each.problem], len(model.writes)) == (["S2"], writes)
        again = await restoring.restore(street.centre, "street", "engineer", dry_run=True)
        assert [each.name for each in again.patterns] == ["S2"]


def reconnected(street, **changes):
    corridor = street.corridors["street"]
    return with_controller(corridor, "S2", connection=replace(corridor.controller["S2"].connection, **changes))


async def preview(street, corridor):
    return await importing.effect(street.centre, await importing.draft(street.centre, corridor, whole=True))


async def test_an_import_counts_a_new_reference_or_recall_as_a_change_on_the_street(tmp_path):
    async with cabinet(tmp_path, "ntcip-v1") as street:
        await street.settle()
        moved = await preview(street, reconnected(street, options={"true_offset_reference": "first_green_end"}))
        assert "changes 1 of 3" in moved.summary and "S2 (offset reference)" in moved.summary
        recalled = with_programme(street.corridors["street"], "S2", recalls={4: "max"})
        assert "S2 (recalls)" in (await preview(street, recalled)).summary


async def test_an_import_during_an_override_says_what_is_staged_again_and_cannot_move_a_signal(tmp_path):
    async with cabinet(tmp_path, "ntcip-v1") as street:
        await street.push("peak")
        drafted = await importing.draft(street.centre, reconnected(street, patterns=(17, 18)), whole=True)
        assert "staged again in a new pattern at S2" in (await importing.effect(street.centre, drafted)).summary
        assert "S2: patterns 15, 16" in " ".join(drafted.warnings)
        with pytest.raises(ConflictError, match="offset reference of S2"):
            await preview(street, reconnected(street, options={"true_offset_reference": "first_green_end"}))


async def test_a_recall_does_not_turn_the_agencys_own_maximum_into_an_obstacle(tmp_path):
    async with in_service(tmp_path) as street:
        apply_profile(street.models["S1"], "max_green=15")
        await street.load(with_programme((await adopted(street, tmp_path)).corridor, "S1", recalls={4: "max"}))
        assert (await street.push("pattern-1")).outcome == "confirmed"


async def test_a_list_of_stored_addresses_keeps_their_patterns_and_options(tmp_path):
    async with cabinet(tmp_path, "ntcip-v2c") as street:
        url = street.wired.controller["S2"].connection.url
        (path := tmp_path / "list.csv").write_text(f"Name,Distance (m),Address\nA,,{url}\n")
        known = await with_stored_connections(street.centre, load_for_adoption(path, Options()))
        assert known.controllers[0].connection == street.wired.controller["S2"].connection


async def test_a_pattern_that_may_be_the_agencys_is_named_and_a_blank_one_used_first(tmp_path):
    async with cabinet(tmp_path, "ntcip-v1") as street:
        model = street.model("S2")
        model.database.sparse = True
        model.apply(model.database.pattern_writes(15, model.database.stored(1)))
        assert "pattern 15 is not blank" in " ".join((await probed(street)).warnings)
        await street.push("day")
        assert model.command == 16


async def test_no_clock_is_set_at_a_cabinet_that_someone_has_and_a_refusal_is_on_record(tmp_path):
    async with cabinet(tmp_path, "ntcip-v1") as street:
        street.may_set_clocks = True
        faults = street.model("S2").faults
        faults.manual, faults.clock_drift = True, 20
        await commissioning.set_clocks(street.centre, "street", "engineer")
        last = street.centre.storage.database.read(states.list_actions, street.state().id)[0]
        assert (faults.clock_drift, last.action, "S2" in last.reason) == (20, "clock not set", True)
