import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import product

import pytest

from benchmarks.corridors import textbook, with_controller, with_movement, with_programme, with_signal
from benchmarks.delay_corridors import busy_arterial, with_volumes
from tests.needs import shared
from throughband import InputError, compute_plan, evaluate_plan, load_corridor
from throughband.corridor.rules import check_corridor
from throughband.planning.delay import predict
from throughband.planning.delay.arterial import STOP_PENALTY
from throughband.planning.measure import measure_timing
from throughband.planning.problem import Problem


def cost(corridor, timing):
    found = predict(corridor, timing).after
    return found.delay + STOP_PENALTY * found.stops / 3600


def every_timing(corridor, sequences, step=1):
    """Every order and every offset, with the first signal at 0."""
    plan = replace(corridor.plan(), sequences=sequences)
    problem, cycle = Problem(corridor, plan), plan.cycle[0]
    choices = [
        [
            (key, replace(setting, sequence=order, offset=offset))
            for order in problem.sequences(key, setting.splits)
            for offset in (range(0, cycle, step) if key != "S1" else [0])
        ]
        for key, setting in problem.whole_settings(cycle).items()
    ]
    return [measure_timing(corridor, plan, "reported", cycle, dict(settings)) for settings in product(*choices)]


def one_way(corridor):
    for index, signal in enumerate(corridor.signals):
        kept = tuple(m for m in signal.movements if "inbound" not in (m.approach, m.exit))
        corridor = with_signal(corridor, index, movements=kept)
    volumes = corridor.plan().volumes
    return with_volumes(
        corridor, {s.id: {m.name: volumes[s.id][m.name] for m in s.movements} for s in corridor.signals}
    )


def turning(corridor):
    corridor = with_movement(with_movement(corridor, 1, "EBT", exit="right"), 1, "EBL", exit="outbound")
    return with_movement(corridor, 1, "EBR", exit="right2")


def half_cycle(corridor):
    splits = {1: 9, 2: 21, 4: 15, 5: 9, 6: 21, 8: 15}
    return with_programme(corridor, "S2", cycle=45, splits=splits, offset=11, half_cycle=True)


SHAPES = {
    "plain": lambda corridor: corridor,
    "one controller at neighbours": lambda corridor: with_signal(corridor, 2, controller="S2"),
    "one controller round another": lambda corridor: with_signal(corridor, 2, controller="S1"),
    "half cycle": half_cycle,
    "several phases": lambda corridor: with_movement(corridor, 1, "EBT", phases=(2, 4)),
    "free": lambda corridor: with_movement(corridor, 2, "WBT", free=True, phases=()),
    "one way": one_way,
    "turning": turning,
    "pinned": lambda corridor: with_programme(corridor, "S3", pinned=True),
    "queue clearance": lambda corridor: with_signal(corridor, 1, queue_clearance=4.5),
}


@pytest.mark.parametrize(("size", "sequences", "step"), [(2, "any", 2), (3, "fixed", 2)])
def test_no_timing_of_a_small_corridor_costs_less(size, sequences, step):
    corridor = busy_arterial(size, size, cycle=(50, 50), load=0.6)
    least = min(cost(corridor, timing) for timing in every_timing(corridor, sequences, step))
    assert cost(corridor, compute_plan(corridor, method="delay", sequences=sequences)) <= least * (1 + 1e-4)


@pytest.mark.parametrize(("seed", "shape"), list(enumerate(SHAPES)))
def test_every_shape_gets_whole_seconds_that_are_no_worse_than_band_or_the_file(seed, shape):
    corridor = check_corridor(SHAPES[shape](busy_arterial(seed, 4)))
    timing, band = (compute_plan(corridor, method=method, sequences="any") for method in ("delay", "band"))
    assert cost(corridor, timing) <= min(cost(corridor, band), cost(corridor, evaluate_plan(corridor))) + 1e-9
    for signal, other in zip(timing.signals, band.signals, strict=True):
        assert (signal.cycle, signal.splits) == (other.cycle, other.splits)
        assert isinstance(signal.offset, int)
        assert 0 <= signal.offset < signal.cycle


@pytest.mark.parametrize(("seed", "shape"), list(enumerate(SHAPES)))
def test_every_shape_keeps_the_widest_band_that_it_can_have(seed, shape):
    corridor = SHAPES[shape](busy_arterial(seed, 3))
    directions = ["outbound"] if shape == "one way" else ["outbound", "inbound"]
    band = compute_plan(corridor, sequences="any", ratio=1)
    widest = min(band.band[direction] for direction in directions)
    timing = compute_plan(corridor, method="delay", sequences="any", min_band=widest)
    assert min(timing.band[direction] for direction in directions) >= widest - 1e-5 > 0
    with pytest.raises(InputError, match="no timing has a band"):
        compute_plan(corridor, method="delay", sequences="any", min_band=widest + 0.01)


def test_a_least_band_costs_no_more_than_it_must():
    corridor = busy_arterial(1, 2)
    free = compute_plan(corridor, method="delay")
    bands = [(min(t.band.outbound, t.band.inbound), t) for t in every_timing(corridor, "fixed")]
    width = (min(free.band.outbound, free.band.inbound) + max(band for band, _ in bands)) / 2
    kept = [timing for band, timing in bands if band >= width - 1e-6]
    found = cost(corridor, compute_plan(corridor, method="delay", min_band=width))
    assert found == pytest.approx(min(cost(corridor, timing) for timing in kept))
    assert found > cost(corridor, free)


def test_a_refused_band_names_one_that_can_be_had():
    corridor = busy_arterial(2, 3, cycle=(84, 88))
    with pytest.raises(InputError, match=r"no timing has a band of 70 s both ways.*lead/lag") as refusal:
        compute_plan(corridor, method="delay", min_band=70)
    width, cycle = re.search(r"widest is ([\d.]+) s, at a cycle of (\d+) s", str(refusal.value)).groups()
    timing = compute_plan(corridor, method="delay", min_band=float(width), cycle=int(cycle))
    assert min(timing.band.outbound, timing.band.inbound) >= float(width) - 1e-5


def test_heavier_traffic_gets_a_longer_cycle_but_not_the_longest():
    light, heavy = (
        compute_plan(busy_arterial(0, 2, load=load), method="delay", cycle=(40, 160)) for load in (0.3, 1.9)
    )
    assert light.cycle + 15 < heavy.cycle < 150


def test_a_range_is_no_worse_than_band_over_it_or_the_filed_cycle():
    corridor = busy_arterial(4, 4)
    timing, band = (compute_plan(corridor, method=method, cycle=(85, 97)) for method in ("delay", "band"))
    assert 85 <= timing.cycle <= 97
    assert cost(corridor, timing) <= min(cost(corridor, band), cost(corridor, evaluate_plan(corridor)))


def test_planning_again_from_the_result_is_no_worse():
    corridor = busy_arterial(5, 6)
    first = compute_plan(corridor, method="delay", sequences="any")
    for key, setting in first.settings.items():
        corridor = with_programme(corridor, key, offset=setting.offset, sequence=setting.sequence)
    assert cost(corridor, compute_plan(corridor, method="delay", sequences="any")) <= cost(corridor, first) + 1e-9


def test_orders_change_only_where_they_may():
    corridor = busy_arterial(3, 4)
    assert not compute_plan(corridor, method="delay").sequence_changes
    moved = compute_plan(corridor, method="delay", sequences="any").sequence_changes[0].controller
    locked = compute_plan(with_controller(corridor, moved, lock_sequence=True), method="delay", sequences="any")
    assert moved not in [change.controller for change in locked.sequence_changes]


def test_safe_makes_no_yellow_trap_where_any_does():
    corridor = busy_arterial(3, 4)
    for index in range(4):
        corridor = with_movement(with_movement(corridor, index, "EBL", permitted=(2,)), index, "WBL", permitted=(6,))
    safe, free = (compute_plan(corridor, method="delay", sequences=sequences) for sequences in ("safe", "any"))
    assert any(change.yellow_traps for change in free.sequence_changes)
    assert not any(change.yellow_traps for change in safe.sequence_changes)


def test_threads_give_the_same_timing():
    corridor = busy_arterial(6, 3)
    with ThreadPoolExecutor(2) as pool:
        one, other = pool.map(lambda _: compute_plan(corridor, method="delay", sequences="any"), range(2))
    assert one == other


def test_one_signal_at_an_odd_cycle_is_planned():
    assert compute_plan(busy_arterial(0, 1), method="delay", sequences="any", cycle=91).cycle == 91


def test_without_volumes_it_points_to_band():
    with pytest.raises(InputError, match=r"plan day: .* needs traffic volumes.*`band`"):
        compute_plan(textbook(), method="delay")


def test_the_models_warnings_come_with_the_timing():
    corridor = busy_arterial(0, 2, load=3)
    warnings = compute_plan(with_volumes(corridor, {"S1": corridor.plan().volumes["S1"]}), method="delay").warnings
    assert [warning.split()[:2] for warning in warnings] == [
        ["This", "timing"],
        ["No", "through"],
        ["No", "volume"],
        ["Oversaturated,", "with"],
    ]


def test_a_real_street_costs_less_than_as_filed_and_than_its_widest_band():
    corridor = load_corridor(shared("utdf/adot-apache-trail.csv"), start="1", end="8")
    timing, band = (compute_plan(corridor, method=method, sequences="safe") for method in ("delay", "band"))
    assert cost(corridor, timing) < min(cost(corridor, band), cost(corridor, evaluate_plan(corridor)))
