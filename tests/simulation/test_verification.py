import json
import math

import pytest

from benchmarks.corridors import symmetric, textbook, with_programme
from benchmarks.delay_corridors import busy_arterial, with_volumes
from throughband import InputError, compute_plan, evaluate_plan
from throughband.errors import ThroughbandError
from throughband.simulation import Contrast, Estimate, programs, verify


def test_the_delay_timing_beats_offsets_drawn_at_random(tmp_path):
    corridor, calls, keep = busy_arterial(1, 3, load=0.7), [], tmp_path / "kept, for later"
    filed, proposed = evaluate_plan(corridor), compute_plan(corridor, method="delay", sequences="any")
    found = verify(corridor, filed, proposed, seeds=3, minutes=6, keep=keep, progress=lambda *call: calls.append(call))
    arterial, cross, everyone = found.groups
    assert arterial.delay.significant
    assert arterial.delay.difference.mean < 0
    assert arterial.travel_time.difference.mean == pytest.approx(arterial.delay.difference.mean, abs=0.5)
    assert arterial.vehicles + cross.vehicles == pytest.approx(everyone.vehicles)
    assert (found.teleports.filed.mean, found.not_entered.filed.mean, found.warnings) == (0, 0, ())
    assert calls == [(done, 6) for done in range(7)]
    report = json.loads(json.dumps(found.to_dict(), allow_nan=False))
    assert report["groups"]["all"]["stops"]["filed"]["mean"] == round(everyone.stops.filed.mean, 3)
    programs.run_program("sumo", ["-c", "proposed.sumocfg", "--end", "10"], keep)


def test_a_timing_does_not_differ_from_itself_and_doubts_are_stated():
    corridor = with_volumes(symmetric([300], [50, 50], (60, 60)), {"S1": {"EBT": 2000}})
    corridor = with_programme(with_programme(corridor, "S1", offset=0), "S2", offset=9.5)
    timing = evaluate_plan(corridor)
    found = verify(corridor, timing, timing, seeds=2, minutes=1)
    assert [group.name for group in found.groups] == ["arterial", "all"]
    assert found.groups[0].delay.difference == Estimate(0, 0)
    assert found.not_entered.filed.mean > 0
    uncounted = ("No through volume was counted inbound", "No through volume at S2")
    for doubt in (*uncounted, "Under 3 s of clearance at S1, S2", "waited over a minute to enter"):
        assert any(doubt in warning for warning in found.warnings)


@pytest.mark.parametrize(("count", "student"), [(2, 12.706), (5, 2.776), (11, 2.228), (31, 2.042)])
def test_an_interval_is_students(count, student):
    spread = math.sqrt(count * (count + 1) / 12)
    assert Estimate.of(range(count)).margin == pytest.approx(student * spread / math.sqrt(count), rel=5e-4)


def test_pairing_finds_a_small_difference_among_large_ones_between_seeds():
    contrast = Contrast.of([50, 90, 70], [49, 88.9, 69.1])
    assert contrast.significant
    assert contrast.difference.margin < 0.3 < contrast.filed.margin


@pytest.mark.parametrize(("option", "message"), [({"seeds": 1}, "at least two runs"), ({"minutes": 0}, "Use 1 to")])
def test_too_little_to_measure_is_refused(option, message):
    timing = evaluate_plan(corridor := busy_arterial(0, 2))
    with pytest.raises(InputError, match=message):
        verify(corridor, timing, timing, **option)


def test_a_corridor_without_volumes_is_refused():
    timing = compute_plan(textbook())
    with pytest.raises(InputError, match="has no volumes"):
        verify(textbook(), timing, timing)


def test_a_timing_of_another_corridor_is_refused():
    corridor = busy_arterial(0, 2)
    with pytest.raises(InputError, match="the filed timing does not give a green"):
        verify(corridor, evaluate_plan(busy_arterial(0, 3)), evaluate_plan(corridor))


def test_a_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    timing = evaluate_plan(corridor := busy_arterial(0, 2))
    with pytest.raises(InputError, match="file: the scenario cannot be written"):
        verify(corridor, timing, timing, keep=tmp_path / "file")


def test_a_failure_of_sumo_is_reported_in_its_own_words(tmp_path):
    with pytest.raises(ThroughbandError, match=r"SUMO's sumo stopped with status 1: Error: .*absent\.net\.xml"):
        programs.run_program("sumo", ["-n", "absent.net.xml"], tmp_path)
    with pytest.raises(ThroughbandError, match="could not be started"):
        programs.run_program("absent", [], tmp_path)
