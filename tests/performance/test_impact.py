import random
from dataclasses import replace
from datetime import date, datetime, time, timedelta

import pytest

from throughband.performance.estimates import Estimate
from throughband.performance.impact import judge
from throughband.performance.observed import Observed
from throughband.performance.quarters import Quarter, Tally

MONDAY = date(2027, 1, 4)


def days(
    first,
    count,
    rng,
    wait=20.0,
    failing=0.05,
    volume=100,
    hours=(7, 8),
    kind="weekday",
    phase=2,
    queued=0.1,
    advance=True,
    dead=False,
    wiring=0,
):
    """Hour 8 waits twice as long as hour 7, and each day has its own weather."""
    found = []
    for day in (MONDAY + timedelta(first + step) for step in range(count)):
        weather = rng.gauss(1, 0.05)
        for start in (datetime.combine(day, time(hour, minute)) for hour in hours for minute in (0, 15, 30, 45)):
            cars, failed = round(rng.gauss(volume, 5)), sum(rng.random() < failing for _ in range(10))
            waited = cars * wait * weather * rng.gauss(1, 0.05) * (start.hour - 6)
            tally = Tally(
                900,
                450,
                cars,
                cars // 2,
                cars,
                waited,
                900,
                cars,
                10,
                300,
                10,
                failed,
                queued=round(queued * weather * cars),
            )
            tally = tally if advance else Tally(greens=10, cycles=10, split_failures=failed)
            quarter = Quarter(start, 900, 0, 900, {phase: Tally(greens=10) if dead else tally}, wiring={phase: wiring})
            found.append(Observed("1", kind, {2}, {5}, quarter))
    return found


def signal(first, rng, *phases):
    """Five days of phases 2, 4, 6 and so on, each with its own traffic."""
    own = [days(first, 5, rng, phase=2 * place, **how) for place, how in enumerate(phases, 1)]
    found = []
    for together in zip(*own, strict=True):
        tallies = {number: tally for each in together for number, tally in each.quarter.phases.items()}
        wiring = {number: value for each in together for number, value in each.quarter.wiring.items()}
        found.append(replace(together[0], quarter=replace(together[0].quarter, phases=tallies, wiring=wiring)))
    return found


def test_the_interval_is_welchs():
    """By hand: variances of 2.5 and 40 give 4.5 degrees of freedom, so t is that of 4."""
    found = Estimate.change([1, 2, 3, 4, 5], [2, 6, 10, 14, 18])
    assert (found.mean, found.margin) == pytest.approx((7, 2.776 * (0.5 + 8) ** 0.5))


@pytest.mark.parametrize(
    ("before", "after", "verdict", "words"),
    [
        ({}, {"wait": 16}, "better", "wait for green fell"),
        ({}, {"wait": 25}, "worse", "wait for green rose"),
        ({}, {"queued": 0.4}, "worse", "Long queues rose"),
        ({}, {"wait": 16, "queued": 0.4}, "no clear change", "traded"),
        ({}, {"wait": 16, "volume": 80}, "better", "Traffic changed by -2"),
        ({}, {"failing": 0.3}, "no clear change", "did not clearly change"),
        ({"advance": False}, {"advance": False, "failing": 0.3}, "worse", "Split failures rose"),
        ({"failing": 0.9}, {"failing": 0.9, "volume": 110}, "better", "through full approaches rose"),
        ({"failing": 0.9}, {"failing": 0.9, "wait": 21.5}, "no clear change", "did not clearly change"),
        ({"failing": 0.9}, {"failing": 0.9, "volume": 90, "wait": 16}, "no clear change", "traded"),
    ],
)
def test_the_verdict_follows_the_wait_and_what_shows_of_the_queues(before, after, verdict, words):
    rng = random.Random(1)
    found = judge(days(0, 5, rng, **before), days(7, 5, rng, **after))
    assert found.verdict == verdict and words in found.summary


@pytest.mark.parametrize(
    ("before", "after", "verdict"),
    [
        ({"failing": 0.9}, {"volume": 85}, "no clear change"),
        ({"volume": 85}, {"failing": 0.9}, "no clear change"),
        ({"failing": 0.9, "volume": 85}, {}, "better"),
        ({}, {"failing": 0.9, "volume": 85}, "worse"),
    ],
)
def test_an_approach_that_fills_or_empties_with_its_traffic_says_nothing_of_the_timing(before, after, verdict):
    rng = random.Random(6)
    found = judge(signal(0, rng, {}, before), signal(7, rng, {}, after))
    assert found.verdict == verdict
    assert ("Traffic changed" in found.summary) == (verdict == "no clear change"), "what a timing holds back is its own"


@pytest.mark.parametrize("wait", [10, 20, 30])
@pytest.mark.parametrize(
    ("before", "after"),
    [
        ({"advance": False}, {"dead": True}),
        ({}, {"advance": False}),
        ({"dead": True}, {}),
        ({"wiring": 1}, {"wiring": 2}),
    ],
)
def test_there_is_no_verdict_where_many_phases_are_seen_on_one_side_only(before, after, wait):
    rng = random.Random(7)
    found = judge(signal(0, rng, {}, before), signal(7, rng, {"wait": wait}, after))
    assert (found.verdict, found.gaps.failed | found.gaps.rewired) == ("too little data", {("1", 4)})
    assert "The wait for green" in found.summary and "1 of the 2 phases" in found.summary


def test_split_failures_speak_for_a_phase_whose_advance_detectors_failed():
    rng = random.Random(7)
    found = judge(signal(0, rng, {}, {}), signal(7, rng, {"wait": 10}, {"advance": False, "failing": 0.9}))
    assert "Split failures rose" in found.summary


def test_one_failed_phase_among_many_is_named_and_the_verdict_stands():
    rng = random.Random(7)
    found = judge(signal(0, rng, *[{}] * 8), signal(7, rng, *[{"wait": 10}] * 7, {"dead": True}))
    assert (found.verdict, found.gaps.failed) == ("better", {("1", 16)})


def test_a_phase_that_was_never_measured_is_named():
    rng = random.Random(8)
    found = judge(signal(0, rng, {}, {"dead": True}), signal(7, rng, {"wait": 10}, {"dead": True}))
    assert (found.verdict, found.gaps.unmeasured, found.gaps.failed) == ("better", {("1", 4)}, set())


def test_measures_from_other_detectors_are_not_compared():
    rng = random.Random(9)
    found = judge(signal(0, rng, {}, {"wiring": 1}), signal(7, rng, {}, {"wait": 5, "wiring": 2}))
    assert (found.rates["wait"].way(0), found.gaps.rewired, found.gaps.unmeasured) == (0, {("1", 4)}, set())


def test_presence_zones_alone_do_not_judge_progression():
    rng = random.Random(10)
    assert "progression" in judge(days(0, 5, rng, advance=False), days(7, 5, rng, advance=False)).summary


def test_no_rate_is_below_zero():
    rng = random.Random(11)
    before = signal(0, rng, {"queued": 0.9}, {"queued": 0})
    after = signal(7, rng, {"queued": 0, "volume": 150}, {"queued": 0})
    assert judge(before, after).rates["queued"].after.mean >= 0


@pytest.mark.parametrize("count", [3, 5, 10])
def test_identical_timings_differ_in_no_more_than_one_trial_in_ten(count):
    rng = random.Random(count)
    verdicts = [judge(days(0, count, rng), days(14, count, rng)).verdict for _ in range(150)]
    assert verdicts.count("no clear change") >= 135


def test_only_the_same_times_of_day_are_compared():
    rng = random.Random(2)
    found = judge(days(0, 5, rng), days(7, 5, rng, hours=(7,)))
    assert (found.verdict, round(found.rates["wait"].before.mean, -1)) == ("no clear change", 20)


def test_a_day_that_lacks_its_peak_does_not_pass_for_a_good_one():
    rng = random.Random(3)
    found = judge(days(0, 5, rng), days(7, 1, rng) + days(8, 4, rng, hours=(7,)))
    assert found.verdict == "no clear change"


@pytest.mark.parametrize("after", [{"count": 2}, {"count": 5, "kind": "sunday"}, {"count": 5, "hours": (9,)}])
def test_it_takes_three_like_days_on_each_side(after):
    rng = random.Random(4)
    assert judge(days(0, 5, rng), days(7, rng=rng, wait=5, **after)).verdict == "too little data"


def test_the_wait_at_an_arrow_that_drivers_need_not_wait_for_does_not_count():
    rng = random.Random(5)
    assert "wait" not in judge(days(0, 5, rng, phase=5), days(7, 5, rng, wait=60, phase=5)).rates
