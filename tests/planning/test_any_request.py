"""Streets of every shape, under every setting, give a sound timing or an `InputError`."""

import random
from dataclasses import replace
from itertools import product

import pytest

from benchmarks.corridors import random_arterial, with_programme
from throughband import InputError, compute_plan, evaluate_plan, scan_cycles, with_prediction
from throughband.corridor.controller import Controller, Phase
from throughband.corridor.model import Corridor, Link, Movement, Signal
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.rules import check_corridor
from throughband.corridor.units import Units
from throughband.planning.measure import measure_bands
from throughband.planning.problem import Problem

LAYOUTS = (
    [[[2], [6]], [[4], [8]]],
    [[[1, 2], [5, 6]], [[3, 4], [7, 8]]],
    [[[2, 1], [6]], [[4]]],
    [[[2]], [[4]]],
    [[[4], [8]], [[1, 2], [6, 5]]],
    [[[1, 2], [5, 6]], [[3]], [[4]]],
)


def junction(rng, cycle):
    layout, percent, half = rng.choice(LAYOUTS), rng.random() < 0.3, rng.random() < 0.12
    own = cycle / 2 if half else cycle
    weights = [3 if 2 in rings[0] else 1.6 for rings in layout]
    lengths = [round(own * weight / sum(weights)) for weight in weights]
    lengths[0] += own - sum(lengths)
    phases, splits, rings = [], {}, {}
    for barrier, (groups, length) in enumerate(zip(layout, lengths, strict=True), 1):
        for ring, group in enumerate(groups, 1):
            short = round(length * rng.uniform(0.25, 0.45), rng.choice([0, 1]))
            for number in group:
                share = length if len(group) == 1 else short if number % 2 else length - short
                splits[number] = share * 100 / own if percent else share
                phases.append(Phase(number, ring, barrier, rng.choice([1, 3]), 3, rng.choice([0, 1.5])))
                rings.setdefault(ring, []).append(number)
    back = 6 if 6 in splits else 2
    ways = {"outbound": (2,), "inbound": (back,)}
    for direction, phases_of in ways.items():
        if rng.random() < 0.25:
            ways[direction] = tuple(dict.fromkeys([*phases_of, rng.choice(list(splits))]))
    movements = [Movement(d, d, d, "through", p, free=rng.random() < 0.05) for d, p in ways.items()]
    del movements[2 - (rng.random() < 0.04) :]
    for name, approach, protected, through in (("EBL", "outbound", 5, 2), ("WBL", "inbound", 1, back)):
        turn = rng.choice(["left", "left", "right"])
        if protected in splits:
            movements.append(Movement(name, approach, turn, turn, (protected,), (through,) * (rng.random() < 0.6)))
    movements.append(Movement("cross", "left", "right", "through", (4,)))
    programme = Programme(
        None if percent else own,
        splits,
        tuple(map(tuple, rings.values())),
        tuple(sorted({2, back})),
        offset=rng.randrange(int(own)),
        half_cycle=half,
        uncoordinated=rng.random() < 0.05,
        locked=rng.random() < 0.2,
        min_splits={4: rng.uniform(5, 30)} if rng.random() < 0.3 else {},
    )
    return tuple(sorted(phases, key=lambda phase: phase.number)), tuple(movements), programme


def street(seed):
    rng = random.Random(seed)
    cycle, signals, controllers, programmes = rng.choice([80, 100, 120]), [], [], {}
    for index in range(rng.randint(1, 6)):
        key = f"S{index}"
        link = Link(rng.uniform(30, 900), rng.uniform(9, 20), rng.uniform(30, 900), rng.uniform(9, 20))
        if index and rng.random() < 0.15:
            signals.append(replace(signals[-1], id=key, name=key, link=link))
            continue
        phases, movements, programmes[key] = junction(rng, cycle)
        signals.append(Signal(key, key, key, link if index else None, movements, rng.choice([0, 0, 4])))
        controllers.append(Controller(key, phases, lock_sequence=rng.random() < 0.1))
    if rng.random() < 0.3:
        programmes = {key: replace(each, pinned=rng.random() < 0.5) for key, each in programmes.items()}
    volumes = {s.id: {m.name: rng.uniform(0, 700) for m in s.movements} for s in signals if rng.random() < 0.8}
    plan = Plan("day", (cycle, cycle), programmes, volumes=volumes)
    side = rng.choice(["right", "left"])
    return check_corridor(
        Corridor("street", Units.METRIC, 14, tuple(signals), tuple(controllers), (plan,), drive_on=side)
    )


def check_sound(corridor, timing, keep_locked):
    plan = corridor.plan()
    for key, setting in timing.settings.items():
        controller, programme = corridor.controller[key], plan.programmes[key]
        if setting.free:
            continue
        totals = [
            {sum(setting.splits[n] for n in ring) for ring in rings} for rings in controller.barriers(setting.sequence)
        ]
        assert sum(total for (total,) in totals) == setting.cycle
        assert all(split == int(split) >= controller.phase[n].vehicle_minimum for n, split in setting.splits.items())
        if programme.pinned or (keep_locked and programme.locked):
            assert setting.offset == programme.offset % setting.cycle


@pytest.mark.parametrize("seed", range(60))
def test_every_request_gives_a_timing_or_an_input_error(seed):
    corridor, rng, timings = street(seed), random.Random(seed), 0
    filed = corridor.plan().cycle[0]
    requests = list(
        product((None, (filed - 3, filed + 2), (40, 150)), (None, 0.5), ("fixed", "safe", "any"), (None, True))
    )
    for method in ("band", "rotation", "filed", "delay"):
        for cycle, ratio, sequences, keep_locked in rng.sample(requests[:24], 2) if method == "delay" else requests:
            choices = {"cycle": cycle, "ratio": ratio, "sequences": sequences, "keep_locked": keep_locked}
            least = rng.choice([None, 3]) if method == "delay" else None
            try:
                timing = compute_plan(corridor, method=method, min_band=least, **choices)
            except InputError:
                continue
            timings += 1
            check_sound(corridor, timing, keep_locked)
            assert not least or timing.band.outbound >= least - 1e-5
            if method == "band" and ratio and sequences == "safe":
                assert scan_cycles(corridor, **choices)
                with_prediction(corridor, timing, evaluate_plan(corridor))
    assert timings


@pytest.mark.parametrize("seed", range(60))
def test_a_mirrored_street_gets_the_same_timing_traps_and_prediction(seed):
    corridor = replace(street(seed), drive_on="left")
    assert corridor.right_handed.signals != corridor.signals
    both = [with_prediction(each, compute_plan(each, sequences="any")) for each in (corridor, corridor.right_handed)]
    assert both[0] == both[1]


@pytest.mark.parametrize("seed", range(12))
def test_with_several_pins_the_band_is_the_best_that_brute_force_finds(seed):
    rng = random.Random(seed)
    corridor = random_arterial(seed, 4, cycle=(60, 60), main=(75, 85))
    pins = {key: rng.randrange(60) for key in rng.sample(list(corridor.controller), 2)}
    for key, offset in pins.items():
        corridor = with_programme(corridor, key, pinned=True, offset=offset)
    plan, free = corridor.plan(), [key for key in corridor.controller if key not in pins]
    splits, best = Problem(corridor, plan).whole_settings(60), 0
    for offsets in product(range(60), repeat=2):
        settings = {
            key: replace(splits[key], offset=t) for key, t in (pins | dict(zip(free, offsets, strict=True))).items()
        }
        band = measure_bands(corridor, plan, settings, 60)
        best = max(best, min(band.outbound, band.inbound))
    timing = compute_plan(corridor, ratio=1)
    assert {key: timing.settings[key].offset for key in pins} == pins
    assert min(timing.band.outbound, timing.band.inbound) == pytest.approx(best, abs=1e-4)


def test_a_pin_that_is_rounded_or_put_on_another_cycle_is_named():
    corridor = with_programme(random_arterial(0, 3, cycle=(100, 100)), "S2", pinned=True, offset=47)

    def said(corridor, **choices):
        return [text for text in compute_plan(corridor, **choices).warnings if "pinned" in text]

    assert not said(corridor)
    assert "out of step" in said(corridor, cycle=110)[0]
    assert "47.5 s to 48 s" in said(with_programme(corridor, "S2", offset=47.5))[0]
