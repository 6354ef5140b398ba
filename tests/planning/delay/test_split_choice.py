import random
from dataclasses import replace
from itertools import product

import pytest

from benchmarks.corridors import symmetric, textbook, with_controller, with_movement, with_programme
from benchmarks.delay_corridors import actuated, busy_arterial, with_volumes
from tests.needs import shared
from tests.planning.delay.test_method import cost
from tests.planning.test_any_request import check_sound, street
from throughband import InputError, compute_plan, evaluate_plan, load_corridor
from throughband.corridor.rings import untimed_programme
from throughband.formats.load import parse_corridor
from throughband.planning.delay import predict
from throughband.planning.measure import measure_timing
from throughband.planning.sequences import yellow_traps

METHODS = ("delay", "band")


def optimised(corridor, method="delay", **choices):
    return compute_plan(corridor, method=method, splits="optimise", **choices)


def pushed_over(corridor, timing):
    rows = predict(corridor, timing, evaluate_plan(corridor)).movements
    return [row for row in rows if row.before.ratio <= 1 < row.after.ratio]


@pytest.mark.parametrize("control", [actuated, lambda corridor: corridor])
def test_one_signal_gets_nearly_the_best_splits_that_brute_force_finds(control):
    corridor = control(with_programme(busy_arterial(1, 1, cycle=(59, 59), load=1.5), "S1", offset=0))
    start, plan = evaluate_plan(corridor).settings["S1"], corridor.plan()
    timings = (
        measure_timing(corridor, plan, "reported", 59, {"S1": replace(start, splits=splits)})
        for side, one, five in product(range(12, 27, 2), range(6, 15, 2), range(6, 15, 2))
        for splits in [{1: one, 2: 59 - side - one, 4: side, 5: five, 6: 59 - side - five, 8: side}]
    )
    least = min(cost(corridor, timing) for timing in timings)
    assert cost(corridor, optimised(corridor)) <= 1.01 * least < cost(corridor, evaluate_plan(corridor))


@pytest.mark.parametrize("method", METHODS)
def test_time_goes_to_the_busier_street_in_websters_proportion(method):
    corridor = busy_arterial(0, 1, cycle=(91, 91))
    corridor = with_volumes(corridor, {"S1": {"EBT": 700, "WBT": 700, "NBT": 750, "SBT": 750, "EBL": 5, "WBL": 5}})
    splits = optimised(corridor, method).signals[0].splits
    assert (splits[4] - 5) / (splits[2] - 5) == pytest.approx((750 / 1800) / (700 / 3600), rel=0.3)


@pytest.mark.parametrize("seed", range(40))
def test_any_street_keeps_its_floors_its_capacity_and_its_held_splits(seed):
    corridor, rng = street(seed), random.Random(seed)
    if seed % 4:
        corridor = actuated(corridor, rng.choice(["fixed", "floating"]), recall=rng.choice(["none", "min"]))
    plan, filed = corridor.plan(), corridor.plan().cycle[0]
    for method in ("delay", "band", "rotation"):
        cycle, sequences = rng.choice([None, (filed - 8, filed + 5)]), rng.choice(["fixed", "safe"])
        least = rng.choice([None, None, 3]) if method == "delay" else None
        try:
            timing = optimised(corridor, method, cycle=cycle, sequences=sequences, min_band=least)
        except InputError:
            continue
        check_sound(corridor, timing, False)
        assert not pushed_over(corridor, timing)
        assert not least or timing.band.outbound >= least - 1e-5
        kept = compute_plan(corridor, cycle=int(timing.cycle)).settings
        for key, setting in timing.settings.items():
            programme = plan.programmes[key]
            assert not (programme.locked or programme.pinned) or setting.splits == kept[key].splits
            assert all(
                setting.splits[n] >= min(least, kept[key].splits[n]) for n, least in programme.min_splits.items()
            )
            traps = yellow_traps(corridor, key, programme.sequence, programme.splits)
            traps += yellow_traps(corridor, key, programme.sequence, kept[key].splits)
            assert set(yellow_traps(corridor, key, setting.sequence, setting.splits)) <= set(traps)


@pytest.mark.parametrize("method", METHODS)
def test_a_crossing_keeps_its_time_however_empty_its_street_is(method):
    corridor = busy_arterial(0, 2)
    phases = tuple(replace(p, walk=5, ped_clear=14) if p.number == 4 else p for p in corridor.controllers[0].phases)
    volumes = {
        key: own | {"NBT": 2, "SBT": 2, "NBL": 1, "SBL": 1, "NBR": 1, "SBR": 1}
        for key, own in corridor.plan().volumes.items()
    }
    timing = optimised(with_volumes(with_controller(corridor, "S1", phases=phases), volumes), method, cycle=91)
    assert timing.settings["S1"].splits[4] == 23 > timing.settings["S2"].splits[4]


@pytest.mark.parametrize("method", METHODS)
def test_what_must_keep_its_splits_does_and_is_named(method):
    corridor = with_controller(with_programme(busy_arterial(0, 4), "S1", locked=True), "S2", runs_other_nodes=True)
    volumes = corridor.plan().volumes
    corridor = with_volumes(corridor, volumes | {"S3": volumes["S3"] | {"EBL": 0}})
    timing, filed = optimised(corridor, method), evaluate_plan(corridor).settings
    same = {
        key: [n for n, split in s.splits.items() if split == filed[key].splits[n]] for key, s in timing.settings.items()
    }
    assert (len(same["S1"]), len(same["S2"])) == (6, 6)
    assert 5 in same["S3"] and len(same["S3"]) < 6 > len(same["S4"])
    said = " ".join(timing.warnings)
    assert all(words in said for words in ("S1 (locked)", "S2 (runs a node off the corridor)", "S3 (phase 5)"))


@pytest.mark.parametrize("method", METHODS)
def test_a_small_movement_is_not_sacrificed_to_an_overloaded_one(method):
    corridor = busy_arterial(0, 1)
    corridor = with_volumes(corridor, {"S1": corridor.plan().volumes["S1"] | {"EBT": 3500, "NBT": 250, "SBT": 250}})
    timing = optimised(corridor, method)
    assert timing.signals[0].splits[2] > corridor.plan().programmes["S1"].splits[2]
    assert not pushed_over(corridor, timing)


@pytest.mark.parametrize("method", METHODS)
def test_a_cycle_too_short_for_the_traffic_is_refused_and_a_range_avoids_it(method):
    corridor = busy_arterial(0, 2, load=1.7)
    with pytest.raises(InputError, match=r"no splits were found at a cycle of 30 s .* are over: \w+ at S"):
        optimised(corridor, method, cycle=30)
    assert not pushed_over(corridor, optimised(corridor, method, cycle=(30, 100)))


def test_a_quiet_signal_runs_half_cycles_where_that_helps():
    corridor = busy_arterial(0, 3, cycle=(140, 140), load=1.5)
    volumes = corridor.plan().volumes
    corridor = with_volumes(corridor, volumes | {"S3": volumes["S3"] | {"EBT": 200, "WBT": 200, "NBT": 300}})
    timing = optimised(with_programme(corridor, "S1", locked=True))
    assert [signal.cycle for signal in timing.signals][::2] == [140, 70]
    assert any("S3" in text and "twice in each cycle" in text for text in timing.warnings)


def test_new_splits_make_no_yellow_trap_of_two_lagging_turns():
    splits = {1: 16, 2: 44, 4: 30, 5: 16, 6: 44, 8: 30}
    corridor = with_programme(busy_arterial(0, 1), "S1", splits=splits, sequence=((2, 1, 4), (6, 5, 8)))
    corridor = with_movement(with_movement(corridor, 0, "EBL", permitted=(2,)), 0, "WBL", permitted=(6,))
    corridor = with_volumes(corridor, {"S1": corridor.plan().volumes["S1"] | {"EBL": 400, "WBL": 10}})
    for method in METHODS:
        (signal,) = optimised(corridor, method).signals
        assert signal.splits[1] == signal.splits[5]


@pytest.mark.parametrize("method", METHODS)
def test_phases_and_counts_are_enough(method):
    timed = busy_arterial(0, 3, load=1.4)
    programmes = {
        key: untimed_programme(timed.controller[key], timed.signals_of[key], programme.sequence)
        for key, programme in timed.plan().programmes.items()
    }
    corridor = replace(timed, plans=(replace(timed.plan(), programmes=programmes),))
    timing = compute_plan(corridor, method=method)
    assert cost(corridor, timing) < cost(timed, compute_plan(timed, method=method))
    assert "No splits are filed at S1, S2, S3" in " ".join(timing.warnings)
    for refused in (lambda: evaluate_plan(corridor), lambda: compute_plan(corridor, method="filed")):
        with pytest.raises(InputError, match="splits"):
            refused()


@pytest.mark.parametrize("method", [*METHODS, "rotation"])
def test_without_volumes_it_refuses_and_says_why(method):
    with pytest.raises(InputError, match="splits are chosen from traffic volumes"):
        optimised(textbook(), method)


def test_the_spelling_is_free_and_the_method_filed_is_not():
    corridor = with_volumes(symmetric([300], [50, 50], (80, 80)), {"S1": {"EBT": 500}})
    assert compute_plan(corridor, splits="optimize") == compute_plan(corridor, splits="optimise")
    with pytest.raises(InputError, match="there is no splits 'best'"):
        compute_plan(corridor, splits="best")
    with pytest.raises(InputError, match="takes the splits as written"):
        optimised(busy_arterial(0, 1), "filed")


def test_progress_is_told_and_never_runs_backwards():
    told = []
    optimised(busy_arterial(0, 2), cycle=(80, 100), progress=lambda done, total: told.append(done / total))
    assert len(told) > 5 and told == sorted(told) and told[-1] <= 1


def test_a_real_street_gains_from_free_splits():
    corridor = load_corridor(shared("utdf/adot-apache-trail.csv"), start="1", end="8")
    timing = optimised(corridor, sequences="safe", cycle=(90, 140))
    assert cost(corridor, timing) < 0.97 * cost(corridor, compute_plan(corridor, method="delay", sequences="safe"))
    assert not pushed_over(corridor, timing)


def test_a_counted_turn_does_not_stand_for_the_through_movement_beside_it():
    corridor = busy_arterial(0, 1)
    volumes = {name: v for name, v in corridor.plan().volumes["S1"].items() if name not in ("NBT", "SBT")}
    splits = optimised(with_volumes(corridor, {"S1": volumes})).signals[0].splits
    assert splits[4] == corridor.plan().programmes["S1"].splits[4]


def test_half_cycles_are_neither_the_rule_nor_too_short():
    cycles = [signal.cycle for signal in optimised(busy_arterial(0, 4, cycle=(140, 140), load=0.4)).signals]
    assert sorted(cycles) == [70, 70, 140, 140]
    assert {signal.cycle for signal in optimised(busy_arterial(0, 4, cycle=(70, 70), load=0.2)).signals} == {70}


@pytest.mark.parametrize("method", METHODS)
def test_a_split_leaves_room_for_a_clearance_that_the_file_does_not_give(method):
    volumes = {"outbound": 900, "inbound": 900, "from left": 5, "from right": 5}
    corridor = short_street(clearance=0)
    timing = optimised(with_volumes(corridor, dict.fromkeys(("One", "Two"), volumes)), method, cycle=(50, 100))
    assert [signal.splits[4] for signal in timing.signals] == [11, 11]
    assert "No yellow or red is given at One, Two" in " ".join(timing.warnings)


def short_street(clearance):
    text = 'name="A"\nunits="metric"\nspeed=50\nsignals=[{name="One"},{name="Two",distance=300}]\n'
    return parse_corridor(f"{text}[plans.day]\ncycle=80\ngreen=[50,50]\nclearance={clearance}".encode(), "a.toml")
