import itertools
import random
from dataclasses import replace

import pytest

from benchmarks.grids import grid, with_programme
from benchmarks.network_mip import by_priority
from throughband import InputError, compute_network, compute_plan, evaluate_network, with_network_prediction
from throughband.corridor.positions import positions
from throughband.planning.delay.arterial import STOP_PENALTY
from throughband.planning.network.measure import measure_network
from throughband.planning.planner import evaluate_plan, with_prediction
from throughband.planning.splits import split_floor

COMB = ("E2", "N1", "N2", "N3")
RING = ("E1", "E3", "N1", "N3")


def narrower(timing):
    return [min(each.band.outbound, each.band.inbound) for each in timing.corridors]


def cost(network, timing):
    after = with_network_prediction(network, replace(timing, method="filed"), detail=False).prediction.after
    return after.delay + STOP_PENALTY * after.stops / 3600


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("streets", [COMB, ("N1", "N3", "N2", "E1")], ids=["spine first", "spine last"])
def test_band_is_exact_where_the_streets_form_no_loop(seed, streets):
    network = grid(3, 3, seed, streets=streets)
    found = narrower(compute_network(network, method="band", ratio=1))
    assert found == pytest.approx(list(by_priority(network).values()), abs=0.01)


@pytest.mark.parametrize("seed", range(6))
def test_round_a_loop_the_last_street_pays_and_the_report_says_what(seed):
    network = grid(3, 3, seed, streets=RING)
    timing, best = compute_network(network, method="band", ratio=1), list(by_priority(network).values())
    assert narrower(timing)[:3] == pytest.approx(best[:3], abs=0.01)
    assert narrower(timing)[3] <= best[3] + 0.01
    last, alone = timing.corridors[3], compute_plan(network.corridors[3], ratio=1).band
    assert vars(last.sections[0].alone) == pytest.approx(vars(alone))
    lost = alone.outbound + alone.inbound - last.band.outbound - last.band.inbound >= 0.5
    assert any("take some of the band of N3" in text for text in timing.warnings) == lost


@pytest.mark.parametrize("seed", range(4))
def test_each_street_swaps_its_own_turns_at_a_crossing(seed):
    network = grid(3, 3, seed, streets=COMB)
    alone = [compute_plan(each, ratio=1, sequences="any").band for each in network.corridors]
    timing = compute_network(network, method="band", ratio=1, sequences="any")
    assert narrower(timing) == pytest.approx([min(band.outbound, band.inbound) for band in alone])


def test_the_model_of_a_network_of_one_street_is_that_of_the_street():
    network = grid(1, 6, 2, streets=["E1"], control="actuated")
    whole = with_network_prediction(network, evaluate_network(network))
    lone = with_prediction(network.corridors[0], evaluate_plan(network.corridors[0]))
    assert vars(whole.prediction.after) == pytest.approx(vars(lone.prediction.after))
    assert whole.corridors[0].typical == lone.typical


def test_a_platoon_that_turns_is_met_in_the_other_street():
    """All that reaches 2-1 from the south has turned left out of E1, so only that turn's green should matter."""
    network = grid(2, 2, streets=("E1", "N1"))
    volumes = {key: dict.fromkeys(own, 0.0) for key, own in network.plans[0].volumes.items()}
    volumes["1-1"]["EBL"] = volumes["2-1"]["NBT"] = 120.0
    volumes["1-2"]["NBT"] = 1.0
    network = replace(network, plans=(replace(network.plans[0], volumes=volumes),))
    timing = with_network_prediction(network, compute_network(network, method="delay"))
    (met,) = (each for each in timing.along("N1").prediction.movements if each.signal == "2-1")
    assert met.after.delay < 8


def test_delay_finds_the_best_offsets_round_a_small_loop():
    network = grid(2, 2, 1, cycle=72)
    found, settings = compute_network(network, method="delay"), evaluate_network(network).settings
    tried = (
        measure_network(
            network,
            network.plan(),
            "filed",
            {k: replace(s, offset=o) for (k, s), o in zip(settings.items(), (0, *offsets), strict=True)},
        )
        for offsets in itertools.product(range(0, 72, 12), repeat=3)
    )
    assert cost(network, found) <= min(cost(network, each) for each in tried)


@pytest.mark.parametrize("method", ["band", "delay", "filed"])
def test_filed_groups_are_kept_and_a_free_controller_stays_free(method):
    network = grid(3, 3)
    for key in ("3-1", "3-2", "3-3"):
        network = with_programme(network, key, **vars(grid(3, 3, cycle=120).plans[0].programmes[key]))
    timing = compute_network(with_programme(network, "1-1", uncoordinated=True), method=method)
    assert [each.cycle for each in timing.controllers] == [0] + [90] * 5 + [120] * 3
    assert [(each.start, each.end, each.cycle) for each in timing.along("N2").sections] == [("1-2", "2-2", 90)]


@pytest.mark.parametrize("method", ["band", "delay"])
def test_a_group_keeps_its_place_in_the_cycle_and_a_controller_on_its_own_its_offset(method):
    network = with_programme(grid(2, 3), "2-3", cycle=120, offset=87)
    network = with_programme(
        network, "2-3", splits={k: v * 4 / 3 for k, v in network.plan().programmes["2-3"].splits.items()}
    )
    filed, found = network.plan().programmes, compute_network(network, method=method).settings
    assert (found["2-3"].cycle, found["2-3"].offset) == (120, 87)
    assert any(found[key].offset == filed[key].offset for key in filed if key != "2-3")


def test_locked_controllers_keep_their_cycle_or_run_free_while_the_rest_take_another():
    network = with_programme(with_programme(grid(2, 3), "1-1", locked=True), "1-2", locked=True)
    network = with_programme(network, "2-3", locked=True, uncoordinated=True)
    timing = compute_network(network, cycle=120, keep_locked=True)
    assert [each.cycle for each in timing.controllers] == [90, 90, 120, 120, 120, 0]
    assert timing.along("E1").cycle == 90


def test_a_range_gives_a_busy_street_and_a_far_quiet_one_their_own_cycles():
    network = grid(2, 4, streets=("E1", "E2"))
    volumes = {
        k: {m: v * (1.6 if k < "2" else 0.3) for m, v in own.items()} for k, own in network.plans[0].volumes.items()
    }
    network = replace(network, plans=(replace(network.plans[0], volumes=volumes),))
    busy, quiet = (
        {s.cycle for s in each.signals} for each in compute_network(network, method="delay", cycle=(60, 140)).corridors
    )
    assert len(busy) == len(quiet) == 1
    assert busy.pop() > quiet.pop()


@pytest.mark.parametrize("seed", range(24))
def test_any_request_gives_one_safe_timing_for_each_controller(seed):
    rng = random.Random(seed)
    network = grid(rng.randint(1, 3), rng.randint(2, 3), seed, cycle=120, control=rng.choice(["fixed", "actuated"]))
    keys = list(network.controller)
    half = {n: s / 2 for n, s in network.plans[0].programmes[keys[-1]].splits.items()}
    network = with_programme(
        network, keys[-1], **rng.choice([{}, {"uncoordinated": True}, {"cycle": 60.0, "splits": half, "offset": 5.0}])
    )
    pinned, cycle = rng.sample(keys[:-1], rng.randint(0, min(2, len(keys) - 1))), rng.choice([None, 120, (90, 130)])
    for key in pinned if cycle != (90, 130) else ():
        network = with_programme(network, key, pinned=True)
    network = replace(network, drive_on=rng.choice(["left", "right"]))
    choices = {"sequences": rng.choice(["fixed", "safe", "any"]), "splits": rng.choice(["keep", "optimise"])}
    try:
        timing = compute_network(network, method=rng.choice(["band", "delay"]), cycle=cycle, **choices)
    except InputError as error:
        assert "under capacity" in str(error)
        return
    plan, settings = network.plan(), timing.settings
    for corridor in with_network_prediction(network, timing).corridors:
        assert corridor.settings == {key: settings[key] for key in corridor.settings}
    for key, own in ((key, own) for key, own in settings.items() if not own.free):
        assert {sum(own.splits[n] for n in ring) for ring in own.sequence} == {own.cycle}
        assert all(s >= split_floor(network.controller[key], plan.programmes[key], n) for n, s in own.splits.items())
        assert own.offset == plan.pins.get(key, own.offset) == int(own.offset) % own.cycle


def test_without_coordinates_streets_cross_at_right_angles_and_keep_their_lengths():
    network = grid(3, 3, streets=COMB)
    bare = replace(
        network,
        routes=tuple(replace(r, signals=tuple(replace(s, x=None, y=None) for s in r.signals)) for r in network.routes),
    )
    real, drawn = positions(network), positions(bare)
    assert {key: at - drawn["2-1"] for key, at in drawn.items()} == pytest.approx(
        {k: at - real["2-1"] for k, at in real.items()}
    )
