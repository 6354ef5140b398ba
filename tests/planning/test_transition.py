import pytest

from benchmarks.corridors import random_arterial, symmetric, with_programme
from throughband import compute_plan
from throughband.planning.transition import best_shift, shifted


def test_the_running_timing_needs_no_correction():
    corridor = random_arterial(1, 5)
    timing = compute_plan(corridor, cycle=100)
    assert best_shift(corridor, timing, shifted(corridor, timing, 37), 30_000.5) == 37


@pytest.mark.parametrize("cycle", [100, 117])
def test_no_other_shift_has_a_smaller_worst_correction(cycle):
    corridor, now = random_arterial(2, 6), 23_400
    running, timing = compute_plan(corridor, cycle=100, sequences="any"), compute_plan(corridor, cycle=cycle, ratio=2)

    def worst(shift):
        moves = []
        for old, new in zip(running.signals, shifted(corridor, timing, shift).signals, strict=True):
            zero = next(t for t in range(now, now + 100) if t % 100 == old.offset)
            moves.append(min(abs(k) for k in range(-cycle, cycle) if (zero + k) % cycle == new.offset))
        return max(moves)

    assert worst(best_shift(corridor, timing, running, now)) == min(map(worst, range(cycle)))


def test_a_pinned_corridor_is_not_shifted():
    corridor = with_programme(symmetric([350], [55, 60], (80, 80)), "S2", pinned=True, offset=17)
    timing = compute_plan(corridor)
    assert best_shift(corridor, timing, shifted(corridor, timing, 30), 0) == 0
