import random

import numpy as np
import pytest

from benchmarks.corridors import assemble
from throughband import InputError, compute_plan
from throughband.corridor.controller import Controller, Phase
from throughband.corridor.plan import Programme
from throughband.planning.splits import Scaler


def random_programme(seed):
    """Up to four rings and barriers, some empty, with different clearances in each ring and fractional splits."""
    rng, phases, splits = random.Random(seed), [], {}
    for barrier in range(1, rng.randint(2, 5)):
        length = rng.uniform(25, 60)
        for ring in rng.sample(range(1, 5), rng.randint(1, 4)):
            cut = rng.uniform(0.3, 0.7)
            for part in rng.choice([[1], [cut, 1 - cut]]):
                times = (
                    rng.choice([4, 7, 12]),
                    rng.choice([3, 3.6, 4.3]),
                    rng.choice([0, 1.2]),
                    *rng.choice([(0, 0), (7, 14)]),
                )
                phases.append(Phase(len(phases) + 1, ring, barrier, *times))
                splits[len(phases)] = length * part
    controller = Controller("A", tuple(phases))
    sequence = tuple(ring for r in range(1, 5) if (ring := tuple(p.number for p in phases if p.ring == r)))
    cycle = sum(sum(splits[n] for n in rings[0]) for rings in controller.barriers(sequence))
    waived = tuple(p.number for p in phases if splits[p.number] < p.crossing_minimum)
    return controller, Programme(cycle, splits, sequence, (1,), waived=waived)


@pytest.mark.parametrize("seed", range(60))
def test_rings_fill_the_cycle_agree_at_barriers_and_hold_every_floor(seed):
    controller, programme = random_programme(seed)
    scaler = Scaler(controller, programme)
    for cycle in (scaler.shortest_cycle, scaler.shortest_cycle + 1, scaler.shortest_cycle + 37):
        whole = scaler.whole(cycle).splits
        exact = {n: split[0] for n, split in scaler.exact(np.array([float(cycle)])).items()}
        assert all(isinstance(split, int) for split in whole.values())
        for splits in (whole, exact):
            sums = [
                [sum(splits[n] for n in ring) for ring in rings] for rings in controller.barriers(programme.sequence)
            ]
            assert all(max(rings) - min(rings) < 1e-6 for rings in sums)
            assert sum(rings[0] for rings in sums) == pytest.approx(cycle)
            for phase in controller.phases:
                crossing = (
                    programme.splits[phase.number] if phase.number in programme.waived else phase.crossing_minimum
                )
                assert splits[phase.number] >= max(phase.vehicle_minimum, crossing) - 1e-6


def one_signal(splits, phases, **more):
    return assemble(
        [], phases, [Programme(sum(splits.values()) / 2, splits, ((2, 4), (6, 8)), (2, 6), **more)], (90, 90)
    )


def phases(**cross):
    return (Phase(2, 1, 1, 10, 4, 1), Phase(4, 1, 2, **cross), Phase(6, 2, 1, 10, 3.5, 1), Phase(8, 2, 2, 5, 3, 1))


def test_whole_filed_splits_are_kept_at_the_filed_cycle():
    splits = {2: 57, 4: 33, 6: 57, 8: 33}
    assert compute_plan(one_signal(splits, phases(min_green=5, yellow=3))).signals[0].splits == splits


def test_a_cycle_too_short_for_a_crossing_names_the_cycle_that_fits():
    corridor = one_signal({2: 57, 4: 33, 6: 57, 8: 33}, phases(yellow=3.5, walk=7, ped_clear=20))
    with pytest.raises(InputError, match=r"S1: .* do not fit in 40 s. Use a cycle of at least 46 s"):
        compute_plan(corridor, cycle=40)
    assert compute_plan(corridor, cycle=(30, 46)).signals[0].splits[4] == 31


def test_a_waived_split_keeps_its_filed_seconds():
    corridor = one_signal({2: 70, 4: 20, 6: 70, 8: 20}, phases(yellow=3, walk=7, ped_clear=20), waived=(4,))
    timing = compute_plan(corridor, cycle=60)
    assert timing.signals[0].splits[4] == 20
    assert "crossing waived" in timing.warnings[0]


def test_a_filed_split_below_minimum_green_is_raised_with_a_warning():
    timing = compute_plan(one_signal({2: 78, 4: 12, 6: 78, 8: 12}, phases(min_green=10, yellow=4.5)))
    assert timing.signals[0].splits == {2: 75, 4: 15, 6: 75, 8: 15}
    assert "phase 4 is filed with 12 s" in timing.warnings[0]
