import math
from dataclasses import astuple, replace

import numpy as np
import pytest

from benchmarks.corridors import symmetric, textbook, with_movement, with_programme
from benchmarks.delay_corridors import busy_arterial, with_volumes
from tests.needs import shared
from throughband import compute_plan, evaluate_plan, load_corridor
from throughband.planning.delay import predict, prediction_warnings
from throughband.planning.delay.demand import find_demand
from throughband.planning.delay.greens import END_GAIN, START_LOSS
from throughband.planning.delay.profiles import DISPERSION, TRAVEL, overflow_delay
from throughband.planning.measure import measure_timing

CYCLE, SPLIT, CLEARANCE, FLOW = 80, 40, 4.0, 1800
GREEN = SPLIT - CLEARANCE + END_GAIN - START_LOSS


def street(offsets, volume=600, distance=330):
    """Two-phase signals with outbound traffic only."""
    corridor = symmetric([distance] * (len(offsets) - 1), [50] * len(offsets), (CYCLE, CYCLE), clearance=CLEARANCE)
    for signal, offset in zip(corridor.signals, offsets, strict=True):
        corridor = with_programme(corridor, signal.id, offset=offset)
    return with_volumes(corridor, {signal.id: {"EBT": volume, "WBT": 0} for signal in corridor.signals})


def filed_performance(corridor):
    return predict(corridor, evaluate_plan(corridor)).after


def overflow(volume):
    return float(overflow_delay(np.array(volume / 3600), np.array(FLOW * GREEN / CYCLE / 3600)))


@pytest.mark.parametrize("volume", [100, 400, 700])
def test_one_signal_has_websters_uniform_delay(volume):
    uniform = CYCLE * (1 - GREEN / CYCLE) ** 2 / (2 * (1 - volume / FLOW))
    found = filed_performance(street([0], volume))
    assert found.delay_per_vehicle == pytest.approx(uniform + overflow(volume), rel=0.005)
    assert found.delay == pytest.approx(found.delay_per_vehicle * volume / 3600)


def test_the_share_that_stops_is_a_little_under_the_share_that_queues():
    queueing = (1 - GREEN / CYCLE) / (1 - 600 / FLOW)
    assert 0.93 * queueing < filed_performance(street([0])).stops_per_vehicle < queueing


def wait_in_queue(arrivals, offset):
    """Each vehicle leaves in green, one headway after the one before. A tenth of a car keeps rounding small."""
    free, leaving = 0.0, []
    for time in arrivals:
        time = max(time, free)
        into = (time - offset - START_LOSS) % CYCLE
        leaving.append(time if into < GREEN else time + CYCLE - into)
        free = leaving[-1] + 3600 / FLOW / 10
    return leaving, np.mean(np.subtract(leaving, arrivals))


@pytest.mark.parametrize("offset", [0, 15, 32, 50, 70])
def test_two_signals_agree_with_a_queue_of_single_vehicles(offset):
    travel = 330 / 11 * TRAVEL
    leaving, first = wait_in_queue(np.arange(0, 60 * CYCLE, 3600 / 600 / 10), 0)
    lead = travel / (1 + DISPERSION)
    # Exponential travel times, spread evenly and not drawn: the model counts chance bunching as overflow delay.
    slower = -(travel - lead) * np.log(1 - np.arange(len(leaving)) * (math.sqrt(5) - 1) / 2 % 1)
    _, second = wait_in_queue(np.sort(np.array(leaving) + lead + slower), offset)
    expected = first + second + 2 * overflow(600)
    assert filed_performance(street([0, offset])).delay_per_vehicle == pytest.approx(expected, abs=1.0)


def test_moving_every_offset_together_changes_nothing():
    assert astuple(filed_performance(street([7, 50, 21]))) == pytest.approx(
        astuple(filed_performance(street([47, 10, 61])))
    )


def test_half_a_second_of_offset_lies_between_the_whole_seconds():
    early, half, late = (filed_performance(street([0, offset])).delay for offset in (50, 50.5, 51))
    assert early < half < late


@pytest.mark.parametrize(("cycle", "uncoordinated"), [(80, True), (80.2, False)])
def test_a_signal_that_drifts_gets_no_platoons(cycle, uncoordinated):
    delays = []
    for offset in (0, 20, 40):
        corridor = street([0, 0, offset])
        for key, own in (("S1", CYCLE), ("S2", CYCLE), ("S3", cycle)):
            corridor = with_programme(corridor, key, cycle=own, splits=dict.fromkeys((2, 4, 6, 8), own / 2))
        delays.append(filed_performance(with_programme(corridor, "S3", uncoordinated=uncoordinated)).delay)
    apart = filed_performance(street([0, 0])).delay + filed_performance(street([0])).delay
    assert delays == pytest.approx([apart] * 3, rel=0.005)


def test_a_permitted_left_turn_waits_longer_across_heavier_traffic():
    def left_turn_delay(opposing):
        corridor, others = busy_arterial(0, 1), {"EBT": 100, "SBT": opposing}
        with_it, without = (
            filed_performance(with_volumes(corridor, {"S1": {"NBL": left, **others}})).delay for left in (60, 0)
        )
        return with_it - without

    alone, light, heavy = map(left_turn_delay, (0, 200, 450))
    assert 0 < alone < light < heavy
    assert heavy > 1.5 * alone


def test_a_free_movement_does_not_wait_for_the_signal():
    found = filed_performance(with_movement(street([0]), 0, "EBT", free=True))
    assert found.stops == pytest.approx(0, abs=1e-6)
    assert found.delay_per_vehicle < 1


def test_without_volumes_there_is_no_prediction():
    for corridor in (textbook(), with_volumes(textbook(), {"S1": {"EBT": 0}})):
        timing = compute_plan(corridor)
        assert predict(corridor, timing) is None
        assert prediction_warnings(corridor, timing) == ()


def test_the_earlier_timing_may_have_another_cycle():
    corridor = busy_arterial(0, 4)
    earlier, timing = compute_plan(corridor, cycle=120), compute_plan(corridor)
    assert predict(corridor, timing, earlier).before == predict(corridor, earlier).after


def test_an_earlier_timing_that_cannot_be_modelled_is_left_out():
    corridor = busy_arterial(0, 3)
    timing, plan = compute_plan(corridor), corridor.plan()
    one = timing.settings["S1"]
    no_arrow = replace(one, splits={**one.splits, 2: one.splits[1] + one.splits[2]}, sequence=((2, 4), (5, 6, 8)))
    del no_arrow.splits[1]
    for earlier in (
        compute_plan(busy_arterial(0, 4)),
        measure_timing(corridor, plan, "reported", 90, {"S1": one}),
        measure_timing(corridor, plan, "reported", 90, {**timing.settings, "S1": no_arrow}),
    ):
        assert predict(corridor, timing, earlier) == predict(corridor, timing)


def test_oversaturation_is_named_and_the_figures_stay_finite():
    corridor = street([0], 20_000)
    (warning,) = prediction_warnings(corridor, evaluate_plan(corridor))
    assert f"EBT at S1 ({20_000 / (FLOW * GREEN / CYCLE):.2f})" in warning
    assert all(map(math.isfinite, astuple(filed_performance(corridor))))
    assert prediction_warnings(street([0]), evaluate_plan(street([0]))) == ()


def test_an_uncounted_signal_carries_what_its_neighbour_sends_and_receives():
    corridor = busy_arterial(0, 2)
    counted = corridor.plan().volumes["S1"]
    corridor = with_volumes(corridor, {"S1": counted})
    volumes = find_demand(corridor, corridor.plan()).volumes[1]
    assert volumes["EBT"] == counted["EBT"] + counted["NBR"] + counted["SBL"]
    assert volumes["WBT"] == counted["WBT"] + counted["WBL"] + counted["WBR"]
    assert volumes["NBT"] == 0
    through, others = prediction_warnings(corridor, evaluate_plan(corridor))
    assert "No through volume at S2" in through
    assert "at S2: they are taken as empty" in others


def test_a_direction_that_was_never_counted_mirrors_the_other():
    corridor = with_volumes(street([0, 0]), {"S1": {"EBT": 500}})
    assert find_demand(corridor, corridor.plan()).volumes == ({"EBT": 500, "WBT": 500},) * 2


def test_traffic_without_a_green_is_left_out_with_a_warning():
    corridor = with_programme(
        busy_arterial(0, 1), "S1", splits={2: 60, 4: 30, 5: 15, 6: 45, 8: 30}, sequence=((2, 4), (5, 6, 8))
    )
    assert "No green in this plan for WBL at S1" in prediction_warnings(corridor, evaluate_plan(corridor))[0]
    assert filed_performance(corridor).delay_per_vehicle < 60


def test_vehicles_are_counted_once_where_they_enter():
    corridor = with_volumes(
        street([0, 0, 0]), {f"S{n}": {"EBT": v, "WBT": 0} for n, v in ((1, 500), (2, 300), (3, 450))}
    )
    assert find_demand(corridor, corridor.plan()).vehicles == 500 + 150


def test_a_real_file_with_a_fractional_cycle_at_each_signal_is_predicted():
    corridor = load_corridor(shared("utdf/bullhead-seg4.csv"), street="SR 95")
    found = predict(corridor, compute_plan(corridor), evaluate_plan(corridor))
    assert all(0 < value < math.inf for value in astuple(found.before) + astuple(found.after))
