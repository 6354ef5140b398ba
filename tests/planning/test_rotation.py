import itertools
from dataclasses import replace

import pytest

from benchmarks.corridors import random_arterial, random_symmetric, symmetric, textbook, with_signal
from throughband import InputError, compute_plan
from throughband.corridor.model import Link
from throughband.planning.measure import measure_bands
from throughband.planning.planner import explain_rotation

PUBLISHED = [  # p, TR, TG, crossing R, crossing G, Fp, u after
    (2, 8.18, 31.82, 0, 0, 1, 8.75),
    (3, 34.29, 5.71, 0, 0, 0, 9.375),
    (4, 22.93, 17.07, 0, 0, 0, 11.375),
    (5, 7.47, 32.53, 0, 0, 1, 12.083),
    (6, 23.17, 16.83, 1.98, 0, 0, 10.812),
    (7, 14.10, 25.90, 0.28, 0, 0, 12.562),
    (8, 18.51, 21.49, 0, 12.60, 1, 11.40),
]


def test_round_one_gives_the_published_table():
    for step, row in zip(explain_rotation(textbook()).round_one, PUBLISHED, strict=True):
        ours = (step.signal, step.to_red, step.to_green, step.crossing_red, step.crossing_green)
        assert (*ours, int(step.backstepping), step.speed) == pytest.approx(row, abs=0.006)


def test_round_two_speeds_up_once_and_stops_on_condition_2():
    rotation = explain_rotation(textbook())
    first, last = rotation.round_two
    assert (round(first.band, 2), first.beginning, first.ending, first.turn) == (23.47, (3,), (7,), "speed up")
    assert [(c.point, c.signal) for c in first.candidates] == [
        *(("end", p) for p in (1, 2, 4, 5)),
        ("start", 6),
        ("start", 8),
    ]
    assert (round(last.speed, 3), last.beginning, last.ending, last.stop) == (12.108, (3,), (1, 7), "condition 2")
    assert rotation.cycle == pytest.approx(88.06, abs=0.005)


def test_the_textbook_timing_is_as_published():
    timing = compute_plan(textbook(), method="rotation")
    assert (timing.ideal.cycle, round(timing.ideal.outbound, 2), round(timing.ideal.inbound, 2)) == (88, 32.85, 32.85)
    assert (timing.signals[0].offset, timing.signals[0].splits) == (64, {2: 48, 4: 40, 6: 48, 8: 40})
    assert not timing.warnings


def band_at(rotation, speed):
    """The band for the greens nearest to round 1's line, worked out apart from round 2."""
    sheet, opens, closes = rotation.sheet, [], []
    for x, share, back, turns in zip(
        sheet.positions, sheet.shares, rotation.backstepping, rotation.line(1), strict=True
    ):
        middle = (round(turns - back / 2) + back / 2) * sheet.cycle - x / speed
        opens.append(middle - share * sheet.cycle / 2)
        closes.append(middle + share * sheet.cycle / 2)
    return min(closes) - max(opens)


def test_every_way_of_turning_and_stopping_ends_on_the_widest_band_for_its_modes():
    seen = set()
    for seed in range(150):
        rotation = explain_rotation(random_symmetric(seed, 2 + seed % 6, (60, 120) if seed % 2 else (76, 84)))
        sheet, last = rotation.sheet, rotation.round_two[-1]
        speeds = [sheet.slowest + (sheet.fastest - sheet.slowest) * k / 200 for k in range(201)]
        assert last.band == pytest.approx(band_at(rotation, last.speed))
        assert last.band >= max(band_at(rotation, speed) for speed in speeds) - 1e-6
        if last.stop == "range limit":
            assert last.speed in (sheet.slowest, sheet.fastest)
        seen |= {step.turn or step.stop for step in rotation.round_two}
    assert seen == {"condition 1", "condition 2", "condition 3", "range limit", "slow down", "speed up"}


def test_where_rotation_finds_no_band_it_says_what_band_would_give():
    corridor = symmetric([240, 690, 340, 600, 720, 280, 340], [65, 50, 40, 65, 45, 55, 60, 40], (60, 120))
    timing = compute_plan(corridor, method="rotation")
    assert timing.ideal.outbound == 0
    assert (timing.optimum.cycle, round(timing.optimum.outbound / 60, 4)) == (60, 0.3492)
    assert "`band` would give 21.0 s" in timing.warnings[1]


def test_a_slower_link_counts_as_a_longer_one():
    slow = with_signal(textbook(), 1, link=Link(175, 5.5, 175, 5.5))
    assert explain_rotation(slow).cycle == pytest.approx(explain_rotation(textbook()).cycle)


@pytest.mark.parametrize("seed", range(12))
def test_no_other_rounding_of_the_offsets_gives_a_wider_band(seed):
    corridor = random_symmetric(seed, 4)
    timing, modes = compute_plan(corridor, method="rotation"), explain_rotation(corridor).backstepping
    exact = [(back * timing.cycle - s.splits[2]) / 2 for back, s in zip(modes, timing.signals, strict=True)]
    for offsets in itertools.product(*({offset // 1, -(-offset // 1)} for offset in exact)):
        settings = {k: replace(s, offset=o) for (k, s), o in zip(timing.settings.items(), offsets, strict=True)}
        band = measure_bands(corridor, corridor.plans[0], settings, timing.cycle)
        assert min(band.outbound, band.inbound) <= min(timing.band.outbound, timing.band.inbound) + 2e-3


def test_an_asymmetric_corridor_is_refused_by_name():
    with pytest.raises(InputError, match=r"S3: the link before it takes longer.*`band`"):
        compute_plan(with_signal(textbook(), 2, link=Link(400, 11, 400, 13)), method="rotation")
    with pytest.raises(InputError, match=r"S1: its outbound and inbound windows differ.*`band`"):
        compute_plan(random_arterial(1, 1), method="rotation")
