import random
from dataclasses import replace
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from benchmarks.measures import by_atspm, by_phase
from tests.performance.logs import NOON, WIRED, as_rows, calls, cycles, measured, oregon, oregon_rows, write
from throughband.corridor.detectors import Detector
from throughband.formats.events.detectors import read_detectors


@pytest.fixture
def measure(tmp_path):
    return lambda events, start=NOON, **how: measured(write(tmp_path / "log.csv", as_rows(events, start)), **how)


@pytest.fixture
def wired():
    return read_detectors(oregon("config").read_bytes(), None).detectors["1136"]


def phase(totals, number=2):
    return totals.phases[number].to_dict()


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_part_of_a_real_log_measures_as_it_does_in_atspm(seed, tmp_path, wired):
    """Some detector events are lost, and some rows come twice and out of order."""
    rng = random.Random(seed)
    first, last = (
        datetime.fromisoformat("2024-04-15T12:00") + timedelta(minutes=m) for m in (15 * seed, 75 + 15 * seed)
    )
    rows = [row for row in oregon_rows() if first <= row[1] < last and (row[2] not in (81, 82) or rng.random() > 0.03)]
    rows += rng.sample(rows, 200)
    log = write(tmp_path / "log.csv", rows)
    log.write_text(
        log.read_text().replace("SignalID,Timestamp,EventCode,EventParam", "DeviceId,TimeStamp,EventId,Parameter")
    )
    assert by_phase({"signals": [measured(log, detectors=wired).to_dict() | {"id": "1136"}]}) == by_atspm(
        log, oregon("config")
    )


def test_five_seconds_to_the_stop_line_move_oregons_phase_2_from_77_to_89_per_cent(wired):
    moved = [replace(each, distance=50.0) for each in wired]
    shares = [phase(measured(oregon("raw_data"), detectors=each))["share_on_green"] for each in (wired, moved)]
    assert [round(100 * share) for share in shares] == [77, 89]


@pytest.mark.parametrize("minutes", [37, 60, 90.5])
def test_midnight_changes_nothing(minutes, tmp_path, wired):
    """The sample is moved so that midnight falls in it, and is cut into files that come in the wrong order."""
    later = timedelta(hours=12, minutes=-minutes)
    rows = [(signal, at + later, *rest) for signal, at, *rest in oregon_rows()]
    files = [write(tmp_path / f"{k}.csv", rows[k * 10_000 : (k + 1) * 10_000 + 50]) for k in (3, 1, 0, 2)]
    found, expected = measured(*files, detectors=wired), measured(oregon("raw_data"), detectors=wired)
    assert len({each.start.date() for each in found.quarters}) == 2
    assert found.to_dict()["phases"] == expected.to_dict()["phases"]


def test_yellow_is_not_green_and_only_red_waits(measure):
    found = phase(measure(cycles(16) + calls(turn * 60 + at for turn in range(15) for at in (0, 29.9, 31, 40))))
    assert (found["arrivals"], found["on_green"], found["wait"], found["mean_green"]) == (60, 30, 5.0, 30)
    assert found["platoon_ratio"] == pytest.approx(0.5 / (480 / 934), abs=0.001)


@pytest.mark.parametrize(
    ("clear", "failures"), [((), 1), ((24, 31), 1), ((23.9, 31), 0), ((34, 35), 1), ((34, 35.1), 0)]
)
def test_a_split_fails_at_four_fifths_of_the_green_and_of_the_start_of_red(measure, clear, failures):
    edges = [-1, *clear, 50]
    found = phase(measure(cycles(2)[:7] + [(at, 81 if k % 2 else 82, 2) for k, at in enumerate(edges)]))
    assert (found["cycles"], found["split_failures"]) == (1, failures)


def test_a_vehicle_that_stands_on_an_advance_loop_puts_its_cycles_arrivals_in_a_long_queue(measure):
    lost_off = [(100, 82, 1)]
    found = phase(measure(cycles(4) + calls([10, 35, 62, 64, 125]) + calls([45], length=16) + lost_off))
    assert (found["arrivals"], found["queued"]) == (7, 4)


def test_a_gap_is_missing_and_not_zero(measure):
    events = cycles(15) + cycles(15, 2700) + calls([10, 2710]) + [(2695, 82, 1), (899, 1, 2), (2698, 8, 2)]
    found = measure(events)
    assert [f"{each.start:%H:%M}" for each in found.quarters] == ["12:00", "12:30", "12:45"]
    assert (found.missing, phase(found)["volume"], phase(found)["arrivals"]) == (1796, 3, 2)
    assert (phase(found)["greens"], phase(found)["mean_green"]) == (30, 30), "no green spans the gap"


@pytest.mark.parametrize(("hour", "silence", "missing"), [(12, 121, 121), (12, 119, 0), (2, 800, 0), (22, 400, 400)])
def test_how_long_a_silence_may_be_depends_on_the_hour(measure, hour, silence, missing):
    assert measure([(0, 1, 2), (silence, 8, 2)], NOON.replace(hour=hour)).missing == missing


@pytest.mark.parametrize("code", [181, 1000, 184])
def test_a_green_across_a_clock_set_or_a_restart_is_void(measure, code):
    assert phase(measure([*cycles(10), (75, code, 0)]))["greens"] == 9


def test_a_stuck_presence_detector_fails_no_split(measure):
    ordinary = calls([at * 60 + 40 for at in range(-1, 10)], 2, 15)
    found = measure(cycles(60) + ordinary + [(700, 82, 2)])
    assert (phase(found)["split_failures"], phase(found)["cycles"]) == (0, 12)
    assert [each.faults.get(2) for each in found.quarters] == [None, *["stuck"] * 4], "it starts at 11:59"


def test_a_queue_that_stands_for_twenty_minutes_is_no_stuck_detector(measure):
    found = measure(cycles(30) + calls([-1], 2, 1200))
    assert (phase(found)["split_failures"], [key for key in found.faults if key[0] == 2]) == (20, [])


def test_a_detector_that_was_on_before_the_log_began_is_carried_in(measure):
    both = (Detector(2, 2, "presence"), Detector(3, 2, "presence"))
    assert phase(measure(cycles(2) + calls([-5], 3) + [(45, 81, 2)], detectors=both))["split_failures"] == 1


def test_a_dead_detector_counts_as_missing(measure):
    found = phase(measure(cycles(30) + calls(range(0, 1700, 20), 2)))
    assert [found[name] for name in ("volume", "arrivals", "on_green", "platoon_ratio")] == [None] * 4


def test_a_detector_that_dies_spoils_the_volume_and_its_neighbour_still_gives_arrivals(measure):
    lanes = (Detector(1, 2, "advance"), Detector(3, 2, "advance"))
    found = measure(cycles(61) + calls(range(0, 3600, 10)) + calls(range(5, 900, 10), 3), detectors=lanes)
    assert [each.phases[2].to_dict()["volume"] for each in found.quarters[:4]] == [180, None, None, None]
    assert (phase(found)["volume_per_hour"], phase(found)["arrivals"]) == (720, 450)


def test_a_quiet_lane_is_not_a_dead_one(measure):
    lanes = (Detector(1, 2, "advance"), Detector(3, 2, "advance"))
    assert not measure(cycles(61) + calls(range(0, 3600, 10)) + calls([5, 3500], 3), detectors=lanes).faults


def test_chatter_that_nobody_reports_is_no_traffic_either(measure):
    found = measure(cycles(31) + calls([0.8 * at for at in range(1125)], length=0.2) + calls(range(1500, 1800, 10)))
    assert (found.quarters[0].faults[1], found.quarters[0].phases[2].arrivals) == ("chattering", 0)
    assert 1 not in found.quarters[0].calls


def test_chatter_shows_in_a_log_of_five_minutes(measure):
    assert measure(cycles(5) + calls([0.8 * at for at in range(340)], length=0.2)).quarters[0].faults[1] == "chattering"


def test_the_call_that_sticks_a_loop_is_no_arrival(measure):
    found = measure([*cycles(61), (5, 82, 1)])
    assert (found.quarters[0].faults[1], phase(found)["arrivals"]) == ("stuck", None)


def test_three_busy_lanes_on_one_channel_are_no_chatter(measure):
    assert 1 not in measure(cycles(31) + calls([1.2 * at for at in range(1500)], length=0.2)).quarters[0].faults


def test_chatter_that_the_controller_reports_is_no_traffic(measure):
    found = measure(cycles(31) + calls(range(0, 900, 10)) + calls(range(901, 1800)) + [(900, 88, 1), (1800, 83, 1)])
    assert (phase(found)["arrivals"], found.quarters[1].faults[1]) == (90, "reported")


@pytest.mark.parametrize(
    "events",
    [[(1000, 150, 2), (1100, 150, 1)], [(1000, 102, 3), (1050, 104, 3)], [(1000, 173, 5), (1010, 173, 2)]],
    ids=["transition", "preemption", "flash"],
)
def test_a_disturbance_marks_its_quarter_alone(measure, events):
    assert [each.disturbed for each in measure(cycles(45) + events).quarters] == [False, True, False]


def test_the_running_cycle_and_offset_follow_a_change_of_plan(measure):
    found = measure(cycles(22, 7) + cycles(20, 1373, cycle=90))
    assert [(each.cycle, each.offset) for each in found.quarters[:3]] == [(60, 7), (None, None), (90, 23)]


def test_without_local_zeros_the_stated_values_or_the_yellows_give_the_cycle(measure):
    bare = [event for event in cycles(15) if event[1] != 150]
    assert [*measure([*bare, (0, 132, 60), (0, 133, 12)]).running, *measure(bare).running] == [(60, 12), (60, None)]


@pytest.mark.parametrize("how", ["file order", "sorted", "zone"])
def test_the_repeated_autumn_hour_is_left_out(how, tmp_path):
    midnight = datetime.fromisoformat("2026-11-01T00:00")
    events = cycles(4 * 51, cycle=70) + calls(range(0, 4 * 3600 - 200, 20))
    rows = [(s, at - timedelta(hours=at.hour >= 2), *rest) for s, at, *rest in as_rows(events, midnight)]
    log = write(tmp_path / "log.csv", rows if how == "file order" else sorted(rows))
    found = measured(log, detectors=WIRED[:1], zone=ZoneInfo("America/Denver") if how == "zone" else None)
    assert {each.start.hour for each in found.quarters} == {0, 2}
    assert (phase(found)["mean_green"], found.notes) == (
        30,
        ["The hour from 01:00 on 2026-11-01 comes twice as the clocks go back, and is left out."],
    )


def test_an_autumn_sunday_with_no_change_of_the_clocks_is_whole(measure):
    found = measure(cycles(4 * 60, 0.1), datetime.fromisoformat("2026-11-01T00:00"))
    assert (len(found.quarters), found.notes) == (16, [])


@pytest.fixture
def altered(tmp_path, wired):
    """The Oregon sample, with each row kept, dropped or changed."""

    def measure(change):
        rows = (change(at.hour * 60 + at.minute - 720, (signal, at, *rest)) for signal, at, *rest in oregon_rows())
        return measured(write(tmp_path / "log.csv", filter(None, rows)), detectors=wired)

    return measure


def without(codes, first=0, last=120):
    return lambda minute, row: None if row[2] in codes and first <= minute < last else row


def test_detectors_that_all_die_together_count_as_missing(altered):
    found = altered(without((81, 82), 30))
    assert [each.phases[2].to_dict()["volume"] for each in found.quarters[2:]] == [None] * 6
    assert phase(found)["volume_per_hour"] > 300 and phase(found)["cycles"] < 25


@pytest.mark.parametrize(
    ("codes", "missing"),
    [
        ((82,), {"volume", "arrivals", "on_green", "wait", "split_failures"}),
        ((81,), {"split_failures"}),
        ((1,), {"arrivals", "on_green", "wait", "split_failures", "mean_green"}),
        ((7, 8), {"arrivals", "on_green", "wait", "split_failures", "mean_green"}),
        ((9, 10), {"split_failures"}),
        ((4, 5, 6), {"gap_outs"}),
    ],
)
def test_an_extract_without_a_code_lacks_just_what_needs_it(altered, codes, missing):
    found = phase(altered(without(codes)), 8)
    names = {"volume", "arrivals", "on_green", "wait", "split_failures", "mean_green", "gap_outs"}
    assert {name for name in names if found[name] is None} == missing
    assert found["wait"] in (None, pytest.approx(14.5, abs=1))


@pytest.mark.parametrize(("first", "flash"), [(30, True), (30, False), (0, False)])
def test_an_hour_without_changes_of_phase_is_no_green_and_no_red(altered, first, flash):
    def change(minute, row):
        dark = row[2] < 70 and first <= minute < first + 60
        return ((*row[:2], 173, 5) if flash and minute == first else None) if dark else row

    found = altered(change)
    assert sum(each.disturbed for each in found.quarters) >= 4 and phase(found)["volume"] == 702
    assert phase(found)["platoon_ratio"] == pytest.approx(1.04, abs=0.1)
    assert phase(found)["mean_green"] < 75 and phase(found, 8)["wait"] < 20


def test_whole_seconds_are_warned_of_and_hold_no_zone_on(altered):
    found = altered(lambda _, row: (row[0], row[1].replace(microsecond=0), *row[2:]))
    assert phase(found, 8)["split_failures"] <= 3 and "whole seconds" in found.notes[0]


def test_minutes_that_come_twice_as_a_clock_is_set_back_are_left_out(altered):
    found = altered(lambda minute, row: (row[0], row[1] - timedelta(minutes=10 * (minute >= 60)), *row[2:]))
    assert "12:45" not in [f"{each.start:%H:%M}" for each in found.quarters] and "12:45" in found.notes[0]


@pytest.mark.parametrize("order", ["overlapping", "by event"])
def test_the_order_of_an_export_is_no_change_of_the_clocks(order, tmp_path):
    rows = as_rows(cycles(120) + calls(range(0, 7200, 7)), datetime.fromisoformat("2026-10-11T01:00"))
    early = [row for row in rows if row[1].hour == 1]
    log = write(tmp_path / "log.csv", early + rows if order == "overlapping" else sorted(early, key=lambda r: r[2:]))
    assert measured(log).notes == []
