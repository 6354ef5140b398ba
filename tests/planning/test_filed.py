from dataclasses import replace

import pytest

from benchmarks.corridors import random_arterial, with_programme
from tests.needs import shared
from throughband import InputError, compute_plan, evaluate_plan, load_corridor

SHORT = """
name = "Mill Road"
units = "metric"
speed = 50
signals = [{ name = "A" }, { name = "B", distance = 400 }, { name = "C", distance = 500 }]
[plans.day]
method = "filed"
cycle = 80
green = [60, 55, 50]
offsets = [7, 41, 79]
clearance = 5
"""


def read(tmp_path, text=SHORT):
    (tmp_path / "road.toml").write_text(text)
    return load_corridor(tmp_path / "road.toml")


def test_the_short_forms_own_numbers_are_the_timing(tmp_path):
    timing = compute_plan(read(tmp_path))
    assert [(s.cycle, s.offset, s.splits[2]) for s in timing.signals] == [(80, 7, 48), (80, 41, 44), (80, 79, 40)]
    assert (timing.method, timing.warnings, timing.band) == ("filed", (), evaluate_plan(read(tmp_path)).band)


def test_fractions_are_rounded_with_a_warning_that_names_each(tmp_path):
    timing = compute_plan(read(tmp_path, SHORT.replace("41, 79", "41.4, 79.6").replace("[60,", "[61,")))
    assert [(s.offset, s.splits[2], s.splits[4]) for s in timing.signals] == [(7, 49, 31), (41, 44, 36), (0, 40, 40)]
    (warning,) = timing.warnings
    assert all(text in warning for text in ("A (phase 2 from 48.8 to 49 s", "B (offset from 41.4 to 41 s)", "C ("))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("offsets = [7, 41, 79]", "", "A: the method `filed` needs its offset"), ("= 80", "= [80, 90]", "one cycle")],
)
def test_a_plan_that_lacks_a_number_is_refused(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        compute_plan(read(tmp_path, SHORT.replace(old, new)))


def test_a_split_below_its_minimum_is_refused_and_never_raised():
    corridor = random_arterial(1, 2, (100, 100))
    for key in corridor.controller:
        splits = {1: 3.0, 2: 57.0, 4: 40.0, 5: 15.0, 6: 45.0, 8: 40.0}
        corridor = with_programme(corridor, key, cycle=100.0, splits=splits, offset=0.0)
    with pytest.raises(InputError, match="S1: phase 1 is filed with 3 s but its minimum green needs"):
        compute_plan(corridor, method="filed")


def test_an_uncoordinated_signal_stays_free(tmp_path):
    timing = compute_plan(with_programme(read(tmp_path), "B", uncoordinated=True))
    assert [setting.free for setting in timing.settings.values()] == [False, True, False]
    assert "B: it is filed as uncoordinated, so it runs free" in timing.warnings[0]


@pytest.mark.parametrize("method", ["band", "rotation"])
def test_a_computed_timing_says_that_it_replaces_a_filed_one(tmp_path, method):
    corridor = read(tmp_path)
    assert any("--method filed" in text for text in compute_plan(corridor, method=method).warnings)
    bare = {key: replace(each, offset=None) for key, each in corridor.plan().programmes.items()}
    unfiled = replace(corridor, plans=(replace(corridor.plan(), programmes=bare),))
    assert not any("--method filed" in text for text in compute_plan(unfiled, method=method).warnings)


@pytest.mark.parametrize(("file", "start", "end"), [("adot-apache-trail", "1", "8"), ("tempe", "747", "53")])
def test_a_real_street_keeps_its_numbers_to_within_rounding(file, start, end):
    corridor = load_corridor(shared(f"utdf/{file}.csv"), start=start, end=end)
    written = evaluate_plan(corridor).settings
    timed = {
        key: setting for key, setting in compute_plan(corridor, method="filed").settings.items() if not setting.free
    }
    assert len(timed) >= 8
    for key, setting in timed.items():
        assert (setting.cycle, setting.sequence) == (written[key].cycle, written[key].sequence)
        assert abs((setting.offset - written[key].offset + 1) % setting.cycle - 1) <= 0.5
        assert all(abs(split - written[key].splits[phase]) < 1.001 for phase, split in setting.splits.items())
