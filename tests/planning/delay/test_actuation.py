import math
from dataclasses import astuple, replace

import pytest

from benchmarks.corridors import with_controller, with_movement, with_programme
from benchmarks.delay_corridors import actuated, busy_arterial, with_volumes
from tests.planning.delay.test_prediction import CYCLE, FLOW, GREEN, filed_performance, street
from throughband import compute_plan, evaluate_plan, with_prediction
from throughband.planning.delay import predict
from throughband.planning.keeping import inputs_of, new_timing

SPLITS = {1: 15, 2: 40, 4: 35, 5: 15, 6: 40, 8: 35}
MAIN = {"EBT": 600, "WBT": 600}


def lone(volumes, programme=None, **phase):
    corridor = with_programme(busy_arterial(0, 1), "S1", splits=SPLITS, offset=0, **programme or {})
    return actuated(with_volumes(corridor, {"S1": MAIN | volumes}), **{"min_green": 6} | phase)


def typical(corridor):
    return with_prediction(corridor, evaluate_plan(corridor)).typical


def greens(corridor):
    return typical(corridor).signals[0].greens


@pytest.mark.parametrize("force_off", ["fixed", "floating"])
def test_maximum_recall_everywhere_is_fixed_time(force_off):
    fixed = busy_arterial(1, 4)
    held = actuated(fixed, force_off, recall="max")
    timing = compute_plan(fixed, method="delay", sequences="any")
    assert timing.sequence_changes
    assert astuple(predict(held, timing).after) == pytest.approx(astuple(predict(fixed, timing).after))
    assert astuple(with_prediction(held, timing).typical.band) == pytest.approx(astuple(timing.band), abs=1e-4)
    assert with_prediction(fixed, timing).typical is None


def test_a_phase_with_no_call_is_skipped_and_the_main_street_gets_its_time():
    assert greens(lone({})) == pytest.approx({1: 0, 2: 86, 4: 0, 5: 0, 6: 86, 8: 0}, abs=1e-3)


def test_a_rare_call_gets_its_minimum_as_often_as_poisson_says():
    assert greens(lone({"EBL": 10}, passage=0.5))[5] == pytest.approx(6 * -math.expm1(-10 * 90 / 3600), abs=0.2)


@pytest.mark.parametrize(("recall", "green"), [("min", 6), ("ped", 22), ("max", 31)])
def test_a_recall_holds_an_empty_phase(recall, green):
    assert greens(lone({}, recall=recall, walk=7, ped_clear=15))[4] == pytest.approx(green)


def test_a_recall_that_the_plan_writes_counts_too():
    found = greens(lone({}, {"recalls": {4: "max"}}))
    assert (found[4], found[8]) == pytest.approx((31, 31))


def test_pedestrians_hold_their_crossing_as_often_as_they_call():
    found = greens(lone({}, {"pedestrians": {4: 30}}, walk=7, ped_clear=15))
    assert found[4] == pytest.approx(22 * -math.expm1(-30 * 90 / 3600), abs=0.7)


def test_a_green_grows_with_its_traffic_and_its_passage_time_up_to_its_split():
    found = [greens(lone({"NBT": volume}))[8] for volume in (50, 200, 400, 3000)]
    assert found == sorted(set(found))
    assert found[-1] == pytest.approx(31)
    assert greens(lone({"NBT": 200}, passage=6))[8] > found[1] + 2


def test_only_a_fixed_force_off_lets_a_phase_use_what_the_one_before_left():
    def green(force_off):
        splits = {1: 15, 2: 25, 4: 35, 5: 15, 6: 25, 8: 35}
        corridor = with_programme(lone({"EBL": 2000}), "S1", splits=splits, cycle=75)
        return greens(with_controller(corridor, "S1", force_off=force_off))[5]

    assert (green("floating"), green("fixed")) == pytest.approx((11, 46))


def test_the_early_return_moves_the_start_of_the_green_and_never_its_end():
    corridor = lone({"NBT": 100, "EBL": 40, "WBL": 40})
    ((start, length),), ((early, longer),) = (
        evaluate_plan(corridor).signals[0].outbound,
        typical(corridor).signals[0].outbound,
    )
    assert longer > length + 15
    assert (early + longer) % 90 == pytest.approx((start + length) % 90)


def test_a_controller_that_runs_free_turns_over_faster_than_its_maximums():
    light = lone({"NBT": 100}, {"uncoordinated": True})
    assert sum(greens(light)[number] for number in (6, 8)) < 40
    assert filed_performance(light).delay < filed_performance(with_controller(light, "S1", control="fixed")).delay


def test_a_bay_costs_what_it_blocks_only_once_it_is_full():
    def delay(storage, left):
        corridor = with_controller(lone({"EBL": left, "EBT": 900}), "S1", control="fixed")
        return filed_performance(with_movement(corridor, 0, "EBL", storage=storage)).delay

    assert delay(15, 180) > 1.02 * delay(200, 180)
    assert delay(15, 20) == pytest.approx(delay(200, 20))


def test_a_link_that_cannot_hold_its_queue_costs_more_than_the_queue():
    def delay(lanes):
        corridor = with_movement(busy_arterial(0, 2), 1, "EBT", lanes=lanes, saturation_flow=3600.0)
        link = replace(corridor.signals[1].link, distance=40.0)
        corridor = replace(corridor, signals=(corridor.signals[0], replace(corridor.signals[1], link=link)))
        corridor = with_programme(with_programme(corridor, "S1", offset=0), "S2", offset=45)
        return filed_performance(with_movement(corridor, 1, "EBL", storage=900.0)).delay

    assert delay(2) > 1.05 * delay(8)


def test_the_movement_table_agrees_with_the_textbook_and_adds_up_to_the_whole():
    (row,) = predict(street([0], 700), evaluate_plan(street([0], 700))).movements
    capacity = FLOW * GREEN / CYCLE
    assert (row.volume, row.after.capacity, row.after.ratio) == pytest.approx((700, capacity, 700 / capacity), 1e-3)
    assert row.after.level_of_service == "CD"[row.after.delay > 35]
    stopping = 700 / 3600 * (CYCLE - GREEN) / (1 - 700 / FLOW)
    assert 7.5 * stopping < row.after.queue < 2 * 7.5 * stopping
    corridor = actuated(busy_arterial(2, 4, load=1.6))
    found = predict(corridor, compute_plan(corridor), evaluate_plan(corridor))
    for side in ("before", "after"):
        total = sum(each.volume * getattr(each, side).delay for each in found.movements) / 3600
        assert total == pytest.approx(getattr(found, side).delay)


def test_a_method_that_predicts_more_delay_than_the_filed_timing_says_so():
    corridor = busy_arterial(3, 4)

    def said(corridor):
        stored = new_timing(corridor, corridor.plan().name, {}, 5)
        warnings = with_prediction(corridor, stored, evaluate_plan(corridor)).warnings
        assert [text for text in stored.warnings if "more delay" in text] == [t for t in warnings if "more delay" in t]
        return any("more delay than the filed" in text for text in warnings)

    assert not said(corridor)
    for key, setting in compute_plan(corridor, method="delay").settings.items():
        corridor = with_programme(corridor, key, offset=setting.offset)
    assert said(corridor)


def test_actuation_is_an_input_only_of_a_timing_that_models_it():
    fixed = busy_arterial(0, 2)
    for choices, same in (({}, True), ({"method": "delay"}, False), ({"splits": "optimise"}, False)):
        plan = replace(fixed.plan(), **choices)
        assert (inputs_of(fixed, plan) == inputs_of(actuated(fixed, recall="min"), plan)) == same
