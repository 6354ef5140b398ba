import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import maxband
from benchmarks.corridors import (
    random_arterial,
    random_symmetric,
    symmetric,
    textbook,
    with_movement,
    with_programme,
    with_signal,
)
from throughband import InputError, compute_plan, scan_cycles
from throughband.corridor.rules import check_corridor
from throughband.planning.measure import measure_timing, signal_windows


def test_the_textbook_corridor_has_the_published_band():
    timing = compute_plan(textbook())
    assert (timing.cycle, timing.ideal.cycle) == (88, 88)
    assert (timing.ideal.outbound, timing.ideal.inbound) == pytest.approx((32.85, 32.85), abs=0.005)


@pytest.mark.parametrize("seed", range(40))
def test_each_cycle_agrees_with_maxband_on_highs(seed):
    rng = random.Random(seed)
    cycle, ratio, swap = rng.randint(90, 150), rng.choice([1, 1, 0.6, 1.7]), seed % 2 == 1
    corridor = random_arterial(seed, rng.randint(2, 12))
    (ours,) = scan_cycles(corridor, cycle=cycle, ratio=ratio, sequences="any" if swap else "fixed")
    theirs = (maxband.solve(corridor, cycle, ratio, swap) or 0) * cycle
    assert min(ours.outbound, ours.inbound / ratio) == pytest.approx(theirs, abs=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_the_cycle_is_the_one_with_the_greatest_share(seed):
    corridor = random_arterial(seed, 5, cycle=(95, 110))
    shares = {cycle: maxband.solve(corridor, cycle, swap=True) or 0 for cycle in range(95, 111)}
    ideal = compute_plan(corridor, ratio=1, sequences="any").ideal
    assert min(ideal.outbound, ideal.inbound) / ideal.cycle == pytest.approx(max(shares.values()), abs=1e-5)
    assert shares[ideal.cycle] == pytest.approx(max(shares.values()), abs=1e-5)


def test_the_shorter_cycle_wins_a_tie():
    assert compute_plan(symmetric([], [50], (60, 100))).cycle == 60


def odd_shapes(seed):
    """Three controllers on a short cycle, with the shapes that real files hold."""
    rng = random.Random(seed)
    shared = seed % 3 == 0
    corridor = random_arterial(seed, 3 + shared, clearance=rng.choice([(0, 0), (1.0, 0.3), (2.0, 0)]))
    if shared:
        at = rng.randint(1, 3)
        corridor = with_signal(corridor, at, controller=corridor.signals[rng.randrange(at)].controller)
    for index, signal in enumerate(corridor.signals):
        movement, own = rng.choice([("EBT", 2), ("WBT", 6)])
        match rng.randrange(7):
            case 0 if seed % 2 == 0:
                corridor = with_programme(corridor, signal.controller, half_cycle=True)
            case 1 | 2:
                corridor = with_movement(corridor, index, movement, phases=(own, rng.choice([1, 4, 5, 8])))
            case 3:
                corridor = with_movement(corridor, index, movement, free=True)
            case 4:
                corridor = with_signal(corridor, index, queue_clearance=rng.uniform(0, 4), inbound_queue_clearance=1.5)
    return check_corridor(corridor), 60 if seed % 2 == 0 else rng.randint(31, 44), rng.choice([1, 1, 0.5, 1.4])


def every_order(corridor, key, free):
    """Written out from the rule: either order of a pair that holds a through phase."""
    through = {n for s in corridor.signals_of[key] for m in s.movements[:2] if not m.free for n in m.phases}
    rings = [
        [(*pair, last)] + [(*pair[::-1], last)] * bool(free and through & set(pair))
        for pair, last in (((1, 2), 4), ((5, 6), 8))
    ]
    return list(itertools.product(*rings))


def brute_force(corridor, cycle, settings, free, step=1.0):
    """Both bands and the swaps for every order and every offset of three controllers."""
    plan, keys = corridor.plans[0], list(settings)
    offsets = np.arange(0, cycle, step)
    grids = dict(zip(keys, (np.zeros((1, 1, 1)), offsets[:, None, None], offsets[None, :, None]), strict=True))
    found = []
    for orders in itertools.product(*(every_order(corridor, key, free) for key in keys)):
        chosen = {k: replace(settings[k], sequence=order, offset=0) for k, order in zip(keys, orders, strict=True)}
        bands = []
        for direction in ("outbound", "inbound"):
            rows = [
                [(grids[s.controller] + start - arrival, length) for start, length in windows]
                for s, arrival in zip(corridor.signals, corridor.arrival_times(direction), strict=True)
                if (windows := signal_windows(corridor, plan, s, chosen[s.controller], cycle)[direction])
                != ((0, cycle),)
            ]
            best = np.full((len(offsets), len(offsets), 1), 0.0 if rows else float(cycle))
            for departure, _ in itertools.chain(*rows):
                left = np.full_like(best, cycle)
                for row in rows:
                    here = np.zeros_like(best)
                    for start, length in row:
                        here = np.maximum(here, length - (departure - start + 1e-9) % cycle)
                    left = np.minimum(left, here)
                best = np.maximum(best, left)
            bands.append(best.ravel())
        swaps = sum(ring[0] in (2, 6) for order in orders for ring in order)
        found.append(np.stack([*bands, np.full(len(bands[0]), swaps)]))
    return np.hstack(found)


@pytest.mark.parametrize("seed", range(60))
def test_whole_second_offsets_match_brute_force_on_odd_shapes(seed):
    corridor, cycle, ratio = odd_shapes(seed)
    free = seed % 4 == 1
    timing = compute_plan(corridor, cycle=cycle, ratio=ratio, sequences="any" if free else "fixed")
    there, back, swaps = brute_force(corridor, cycle, timing.settings, free)
    shared = np.minimum(there, back / ratio)
    if shared.max() < 1e-6 or not min(timing.ideal.outbound, timing.ideal.inbound):
        heavier = "inbound" if ratio > 1 else "outbound"
        assert timing.band[heavier] == pytest.approx((back if ratio > 1 else there).max(), abs=1e-4)
        return
    assert min(timing.band.outbound, timing.band.inbound / ratio) == pytest.approx(shared.max(), abs=1e-4)
    total = np.where(shared >= shared.max() - 1e-6, there + back, 0)
    assert timing.band.outbound + timing.band.inbound == pytest.approx(total.max(), abs=1e-4)
    made = sum(ring[0] in (2, 6) for setting in timing.settings.values() for ring in setting.sequence)
    assert made == swaps[total >= total.max() - 1e-6].min()


@pytest.mark.parametrize("seed", range(100, 140))
def test_the_ideal_on_odd_shapes_matches_a_fine_grid_of_offsets(seed):
    corridor, cycle, ratio = odd_shapes(seed)
    deployed = compute_plan(corridor, cycle=cycle, ratio=ratio).settings
    for key, setting in deployed.items():  # File the deployed splits, so that the ideal uses the same ones.
        corridor = with_programme(corridor, key, cycle=setting.cycle, splits=setting.splits)
    (ideal,) = scan_cycles(corridor, cycle=cycle, ratio=ratio)
    there, back, _ = brute_force(corridor, cycle, deployed, free=False, step=0.25)
    best = np.minimum(there, back / ratio).max()
    assert best - 1e-6 <= min(ideal.outbound, ideal.inbound / ratio) <= best + 0.25 / min(ratio, 1)


@pytest.mark.parametrize("seed", range(10))
def test_no_single_offset_can_widen_the_link_bands_and_keep_the_through_bands(seed):
    corridor = random_arterial(seed, 5)
    timing = compute_plan(corridor, cycle=100, sequences="any")
    total = sum(link.outbound + link.inbound for link in timing.links)
    tried = 0
    for key, setting in timing.settings.items():
        for offset in range(100):
            other = measure_timing(
                corridor, corridor.plans[0], "", 100, timing.settings | {key: replace(setting, offset=offset)}
            )
            if other.band == timing.band and other.band_start == timing.band_start:
                tried += 1
                assert sum(link.outbound + link.inbound for link in other.links) <= total + 0.02
    assert tried > len(timing.settings)


@pytest.mark.parametrize("seed", range(40))
def test_band_is_never_below_rotation(seed):
    corridor = random_symmetric(seed, 2 + seed % 11)
    band, rotation = (compute_plan(corridor, method=method, ratio=1) for method in ("band", "rotation"))
    assert band.ideal.outbound / band.cycle >= rotation.ideal.outbound / rotation.cycle - 1e-7
    same_cycle = compute_plan(corridor, cycle=rotation.cycle, ratio=1).band
    assert min(same_cycle.outbound, same_cycle.inbound) >= min(rotation.band.outbound, rotation.band.inbound) - 1e-6


def quarter_spaced(green):
    """Links of a quarter of a cycle are the worst for a two-way band."""
    return symmetric([275] * 3, [green] * 4, (100, 100))


def test_without_a_two_way_band_the_heavier_direction_gets_all_of_its_own():
    corridor = quarter_spaced(24)
    volumes = {"S1": {"EBT": 500, "WBT": 900}}
    timing = compute_plan(replace(corridor, plans=(replace(corridor.plans[0], volumes=volumes),)))
    assert (timing.ratio, timing.band.outbound, timing.band.inbound) == (1.8, 0, pytest.approx(24))
    assert "No two-way band exists, so the plan is one-way: inbound" in timing.warnings[0]


def test_a_thin_band_is_kept_only_where_a_ratio_was_asked_for():
    corridor = quarter_spaced(28)
    assert compute_plan(corridor).band.outbound == pytest.approx(28)
    assert compute_plan(corridor, thin_band=2).band.inbound > 2
    asked = compute_plan(corridor, ratio=1)
    assert (asked.ideal.outbound, asked.ideal.inbound) == pytest.approx((3, 3))
    assert "too thin to use" in asked.warnings[0]


@pytest.mark.parametrize(("seed", "size"), [(1, 12), (2, 14), (3, 27)])
def test_the_suggested_break_is_the_best_of_all_cuts(seed, size):
    corridor = random_arterial(seed, size, cycle=(100, 100), main=(50, 70) if size < 27 else (66, 78))

    def part(signals):
        keys = [signal.id for signal in signals]
        plan = replace(corridor.plans[0], programmes={key: corridor.plans[0].programmes[key] for key in keys})
        signals = (replace(signals[0], link=None), *signals[1:])
        return 100 * (maxband.solve(replace(corridor, signals=signals, plans=(plan,)), 100) or 0)

    best = max(min(part(corridor.signals[:cut]), part(corridor.signals[cut:])) for cut in range(1, size))
    first = compute_plan(corridor, thin_band=50).breaks[0]
    assert min(first.band_before, first.band_after) == pytest.approx(best, abs=1e-3)


def test_a_one_way_street_gets_its_one_band():
    corridor = symmetric([300, 410], [50, 40, 60], (80, 80))
    corridor = with_signal(corridor, 1, movements=corridor.signals[1].movements[1:])
    timing = compute_plan(corridor)
    assert (timing.band.outbound, timing.band.inbound) == (0, pytest.approx(32))
    assert timing.warnings == ("The street is one-way at S2, so only the inbound band runs through.",)


def test_the_report_names_the_signal_whose_green_is_the_band():
    timing = compute_plan(symmetric([440, 440], [70, 30, 70], (80, 80)))
    assert timing.band.outbound == pytest.approx(24)
    assert "S2" in timing.limits.outbound


def test_a_pinned_signal_keeps_its_offset_and_the_band_is_unchanged():
    corridor = symmetric([350, 400], [55, 60, 65], (80, 80))
    timing = compute_plan(with_programme(corridor, "S2", pinned=True, offset=17))
    assert timing.signals[1].offset == 17
    assert timing.band.outbound == pytest.approx(compute_plan(corridor).band.outbound)


def test_a_half_cycle_runs_the_full_cycle_where_that_is_odd():
    corridor = with_programme(symmetric([350, 400], [55, 60, 65], (80, 81)), "S2", half_cycle=True)
    even, odd = compute_plan(corridor, cycle=80), compute_plan(corridor, cycle=81)
    assert (even.signals[1].cycle, len(even.signals[1].outbound), odd.signals[1].cycle) == (40, 2, 81)
    assert "runs the full cycle" in odd.warnings[0]


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"method": "best"}, "no method 'best'"),
        ({"cycle": 90.5}, "whole seconds"),
        ({"cycle": (120, 90)}, "runs backwards"),
        ({"ratio": float("nan")}, "the ratio is nan"),
        ({"plan": "night"}, "no plan 'night'"),
        ({"min_band": 10}, "`delay` only"),
    ],
)
def test_a_bad_request_names_its_fault(choice, message):
    with pytest.raises(InputError, match=message):
        compute_plan(textbook(), **choice)
