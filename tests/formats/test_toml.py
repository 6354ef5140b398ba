from dataclasses import replace
from datetime import date, time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.formats.synchro import NEMA, Synchro
from tests.needs import ROOT
from throughband import InputError, compute_plan, evaluate_plan, load_corridor
from throughband.corridor.controller import Connection
from throughband.corridor.schedule import Entry, Event, Holidays
from throughband.formats.load import file_kind, parse_corridor
from throughband.formats.toml.writer import dump_corridor

EXAMPLES = ROOT / "config/corridors"
SHORT = """name = "Elm"
timezone = "UTC"
units = "metric"
speed = 36
signals = [{ name = "A" }, { name = "B", distance = 400 }, { name = "C", distance = 300, speed = 54 }]
[plans.day]
cycle = 80
green = [50, 60, 50]
"""
ENTRY = '[[schedule]]\ndays = "{}"\nat = {}\nplan = "day"\n'


def read(text, **options):
    return parse_corridor(text.encode(), "elm.toml", **options)


def wired(connection):
    return SHORT.replace('"A" }', f'"A", controller = {{ {connection} }} }}')


@pytest.mark.parametrize("path", sorted(EXAMPLES.iterdir()), ids=lambda path: path.name)
def test_each_example_loads_plans_and_survives_export(path):
    corridor = load_corridor(path)
    assert corridor.notes == ()
    assert read(dump_corridor(corridor)) == corridor
    for plan in corridor.plans:
        band = compute_plan(corridor, plan.name).band
        assert min(band.outbound, band.inbound) > 15


def test_the_short_form_expands_to_four_phases_with_the_least_clearance():
    corridor = read(SHORT + "clearance = 6\n[plans.night]\ncycle = [60, 70]\ngreen = [50, 50, 50]\nclearance = 4\n")
    phases = corridor.controller["B"].phases
    assert [(p.number, p.ring, p.barrier) for p in phases] == [(2, 1, 1), (4, 1, 2), (6, 2, 1), (8, 2, 2)]
    assert {(p.min_green, p.yellow) for p in phases} == {(5, 4)}
    programme = corridor.plan("day").programmes["B"]
    assert (programme.cycle, programme.splits, programme.clearance) == (None, {2: 60, 4: 40, 6: 60, 8: 40}, 6)
    assert corridor.arrival_times("inbound") == (60, 20, 0)


def test_the_short_form_takes_offsets_volumes_and_a_pin_and_is_written_short():
    corridor = read(SHORT + 'offsets = [0, 40, 60]\npinned = "B"\nvolumes = { outbound = [900, 800, 700], cross = 90 }')
    assert evaluate_plan(corridor).band.outbound == 40
    assert corridor.plan().volumes["B"] == {"outbound": 800, "from left": 90, "from right": 90}
    assert corridor.plan().programmes["B"].pinned
    assert "green = [50, 60, 50]" in dump_corridor(corridor)
    assert read(dump_corridor(corridor)) == corridor


def test_the_long_example_has_its_schedule():
    schedule = load_corridor(EXAMPLES / "long-form.toml").schedule
    assert schedule.holidays == Holidays("US", "CO")
    assert schedule.entries[2] == Entry((5, 6, 7), time(10), "pm")
    assert schedule.events == (Event("night market", "pm", time(21, 30), time(0, 30), (), (4,), (-1,), (6, 7, 8)),)


def test_every_field_of_the_model_survives_export():
    file = Synchro(5)
    file.run_by(4, owner=5)
    file.time(1, [[[(2, 25)], [(6, 25)]], [[(8, 20)], [(4, 20)]]])
    file.time(3, [[[(2, 46.3), (1, 14)], [(5, 18.3), (6, 42)]], NEMA[1]], control=1)
    file.run_by(2, owner=3)
    file.put(file.phases, 3, "D4", Walk=7, DontWalk=30)
    file.put(file.links, 2, "WB", Time="*33.3", Distance=1301)
    file.put(file.lanes, 1, "NBR", Phase1=-1)
    corridor = file.read(start="1", end="4", timezone="Asia/Tokyo", name='a "b" \\ é')
    plan, first = corridor.plan(), corridor.controllers[0]
    percent = replace(plan.programmes["1"], cycle=None, splits={2: 60, 4: 40, 6: 60, 8: 40}, clearance=6, offset=None)
    pinned = replace(plan.programmes["5"], pinned=True, coordinated=(4,))
    connection = Connection("modbus://10.0.0.9:502", (3, 4), "field", {"unit": 2, "a.b": True, "timeout": 1.5})
    corridor = replace(
        corridor,
        signals=(
            replace(corridor.signals[0], queue_clearance=2.5, inbound_queue_clearance=1, flashing_yellow_arrow=True),
            *corridor.signals[1:],
        ),
        controllers=(
            replace(first, connection=connection, lock_sequence=True, accept_yellow_trap=True),
            *corridor.controllers[1:],
        ),
        plans=(
            replace(plan, programmes=plan.programmes | {"5": pinned}, method="delay", min_band=8, ratio=0.7),
            replace(plan, name="a.m. peak", cycle=(80, 120), programmes=plan.programmes | {"1": percent}, volumes={}),
        ),
        schedule=replace(
            corridor.schedule,
            events=(
                Event("fair", "free", dates=(date(2027, 5, 1),)),
                Event("works", "local", month_days=(1, 15), first=date(2027, 1, 1), last=date(2027, 6, 30)),
            ),
        ),
    )
    assert read(dump_corridor(corridor)) == corridor


@given(st.sampled_from(["us", "metric"]), st.floats(17, 9000), st.floats(5, 90), st.floats(1.5, 99))
def test_any_length_speed_and_split_survive_export(units, distance, speed, green):
    text = SHORT.replace("metric", units).replace("400", repr(distance)).replace("speed = 54", f"speed = {speed!r}")
    corridor = read(text.replace("60, 50]", f"{green!r}, 50]"))
    assert read(dump_corridor(corridor)) == corridor


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ('"6:30"', time(6, 30)),
        ('"6:30 AM"', time(6, 30)),
        ('"6:30pm"', time(18, 30)),
        ('"12:05 a.m."', time(0, 5)),
        ('"12 PM"', time(12)),
        ("06:30:00", time(6, 30)),
    ],
)
def test_times_are_read_as_people_write_them(written, expected):
    assert read(SHORT + ENTRY.format("mon", written)).schedule.entries[0].at == expected


@pytest.mark.parametrize(
    ("written", "expected"), [("Monday - Wed", (0, 1, 2)), ("fri-mon", (0, 4, 5, 6)), ("SUN, tues", (1, 6))]
)
def test_days_are_read_as_people_write_them(written, expected):
    assert read(SHORT + ENTRY.format(written, '"06:30"')).schedule.entries[0].days == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SHORT.replace("distance = 400", "distnace = 400"), r"signal 2 \(B\): .* Did you mean 'distance'"),
        (SHORT.replace("400", "-400"), r"signal 2 \(B\), distance: it is -400"),
        (SHORT.replace("400", "nan"), "expected a number"),
        (SHORT.replace("400", "true"), "expected a number"),
        (SHORT.replace(", distance = 400", ""), "'distance' is missing"),
        (SHORT.replace('"A" }', '"A", speed = 30 }'), "the first signal has none"),
        (SHORT.replace('"B"', '"A"'), "'A' is also signal 1"),
        (SHORT.replace('units = "metric"\n', ""), "'units' is missing"),
        (SHORT.replace("speed = 36", "speed = 39,6"), "line 4.*Write decimals with a point"),
        (SHORT.replace("60, 50]", "60]"), "2 values for 3 signals"),
        (SHORT.replace("[50,", "[0.5,"), "green of A: .* not 0.55"),
        (SHORT.replace("80", "80.5"), "plans.day, cycle: expected a whole number"),
        (SHORT + 'method = "bands"', "Did you mean 'band'"),
        (SHORT + ENTRY.format("mon", '"6.30"'), "schedule entry 1, at: '6.30' is not a time"),
        (SHORT + ENTRY.format("mon", '"13:00 PM"'), "is not a time"),
        (SHORT + ENTRY.format("mo-fr", '"06:30"'), "'mo' is not a day"),
        (SHORT + ENTRY.format("mon", '"06:30"').replace('"day"', '"am"'), "there is no plan 'am'"),
        (wired('url = "ntcip://10.0.0.1"'), "'patterns' is missing"),
        (wired('url = "ntcip://10.0.0.1", patterns = [1, 2], credential = "x"'), "Did you mean 'credentials'"),
        (wired('url = "10.0.0.1", patterns = [1, 2]'), "must name a protocol"),
        (wired('url = "ntcip://h", patterns = [1, 2], community = "x"'), "secrets do not belong"),
        (SHORT.replace('"B",', '"B", run_by = "Z",'), "'Z' is not a signal with its own controller"),
    ],
)
def test_a_fault_is_reported_with_the_file_and_the_place(text, message):
    with pytest.raises(InputError, match=r"^elm\.toml: .*" + message):
        read(text)


@pytest.mark.parametrize(
    "options", [{"street": "Elm"}, {"plan_name": "am"}, {"units": "us"}, {"speed": 50}, {"timezone": "Asia/Tokyo"}]
)
def test_an_option_that_does_not_apply_or_contradicts_the_file_is_refused(options):
    with pytest.raises(InputError, match=r"[Ll]eave .*out"):
        read(SHORT, **options)


def test_the_cycle_option_is_only_a_fallback():
    assert read(SHORT, cycle=100, units="metric", speed=36) == read(SHORT)


def test_a_register_map_is_found_beside_the_file_but_not_for_an_upload(tmp_path):
    text = wired('url = "modbus://h", patterns = [1, 2], map = "maps/plc.toml"')
    (tmp_path / "elm.toml").write_text(text)
    assert load_corridor(tmp_path / "elm.toml").controllers[0].connection.options == {
        "map": str(tmp_path / "maps/plc.toml")
    }
    assert read(text).controllers[0].connection.options == {"map": "maps/plc.toml"}


def test_kinds_are_told_apart_by_content():
    files = (SHORT.encode(), Synchro().text().encode(), (EXAMPLES / "table-template.csv").read_bytes())
    assert [file_kind(data, "corridor.txt") for data in files] == ["toml", "utdf", "table"]


def test_a_missing_file_is_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"gone\.toml: it cannot be read"):
        load_corridor(tmp_path / "gone.toml")


def test_recalls_are_read_in_both_forms_and_written_back():
    corridor = read(SHORT + 'recalls = { B = { 4 = "MAX", 8 = "none" } }\n')
    assert [p.recalls for p in corridor.plans[0].programmes.values()] == [{}, {4: "max", 8: "none"}, {}]
    long_form = replace(
        corridor,
        signals=(replace(corridor.signals[0], movements=corridor.signals[0].movements[:3]), *corridor.signals[1:]),
    )
    for each, mark in ((corridor, "green = "), (long_form, "percent = ")):
        assert mark in dump_corridor(each)
        assert read(dump_corridor(each)) == each


@pytest.mark.parametrize(
    ("recalls", "message"),
    [
        ('{ D = { 4 = "min" } }', "there is no signal 'D'"),
        ('{ B = { 4 = "maximum" } }', "recalls of B: 'maximum' is not known"),
        ('{ B = { 3 = "min" } }', "B: there is no phase 3"),
        ('{ B = { four = "min" } }', "under its phase number"),
    ],
)
def test_a_bad_recall_is_refused(recalls, message):
    with pytest.raises(InputError, match=message):
        read(f"{SHORT}recalls = {recalls}\n")
