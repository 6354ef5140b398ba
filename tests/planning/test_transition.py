from dataclasses import replace
from datetime import time

import pytest

from benchmarks.corridors import random_arterial, symmetric, with_programme
from throughband import compute_plan
from throughband.corridor.schedule import Entry, Schedule
from throughband.planning.transition import placed, shifted


def test_a_timing_that_replaces_itself_moves_no_offset():
    corridor = random_arterial(1, 5)
    timing = compute_plan(corridor, cycle=100)
    stored = shifted(corridor, timing, 37)
    assert placed(corridor, timing, stored.settings, {}).settings == stored.settings


@pytest.mark.parametrize("cycle", [100, 117])
def test_no_other_shift_has_a_smaller_worst_correction_over_the_day(cycle):
    corridor = random_arterial(2, 6)
    plans = (replace(corridor.plans[0], cycle=(cycle, cycle), ratio=2), replace(corridor.plans[0], name="night"))
    entries = (Entry((0, 1), time(6, 30), "day"), Entry((0, 1), time(19), "night"))
    corridor = replace(corridor, plans=plans, schedule=Schedule(entries))
    night, day = compute_plan(corridor, "night", cycle=100, sequences="any"), compute_plan(corridor, "day")

    def correction(old, new, now):
        zero = next(t for t in range(now, now + old.cycle) if t % old.cycle == old.offset)
        return min(abs(k) for k in range(-new.cycle, new.cycle) if (zero + k) % new.cycle == new.offset)

    def worst(timing):
        pairs = list(zip(night.signals, timing.signals, strict=True))
        return max(max(correction(n, d, 23_400), correction(d, n, 68_400)) for n, d in pairs)

    best = min(worst(shifted(corridor, day, shift)) for shift in range(cycle))
    assert worst(placed(corridor, day, None, {"night": night})) == best


def test_a_pinned_corridor_is_not_shifted():
    corridor = with_programme(symmetric([350], [55, 60], (80, 80)), "S2", pinned=True, offset=17)
    timing = compute_plan(corridor)
    assert placed(corridor, timing, shifted(corridor, timing, 30).settings, {}) == timing
