from dataclasses import replace
from statistics import fmean
from xml.etree.ElementTree import parse

import pytest

from benchmarks.corridors import with_controller, with_movement, with_programme
from benchmarks.delay_corridors import actuated, busy_arterial, with_volumes
from benchmarks.delay_greens import predicted_greens, programmed_greens, simulated_greens
from tests.needs import shared
from tests.planning.test_any_request import street
from tests.simulation.test_scenario import build
from throughband import InputError, compute_plan, evaluate_plan, load_corridor
from throughband.planning.delay.demand import find_demand
from throughband.simulation import verify
from throughband.simulation.programs import run_program
from throughband.simulation.scenario import held_fixed
from throughband.simulation.streets import Streets, signal_id


def lights(corridor, timing, folder):
    """Without the racks', from the third cycle on."""
    folder.mkdir()
    build(corridor, timing, folder)
    (folder / "log.xml").write_text('<additional><timedEvent type="SaveTLSStates" dest="states.xml"/></additional>')
    run_program("sumo", ["-c", "t.sumocfg", "-a", "t.add.xml,log.xml", "--end", "500"], folder)
    rack = Streets(corridor, find_demand(corridor, corridor.plan())).detectors["S1"].size
    states = parse(folder / "states.xml").getroot()
    return {(e.get("id"), e.get("time")): e.get("state")[:-rack] for e in states if float(e.get("time")) > 180}


def test_maximum_recall_everywhere_shows_the_lights_of_fixed_time_in_every_order(tmp_path):
    fixed = busy_arterial(0, 4, load=0.2)
    orders = [((1, 2, 4), (5, 6, 8)), ((2, 1, 4), (5, 6, 8)), ((1, 2, 4), (6, 5, 8)), ((2, 1, 4), (6, 5, 8))]
    for key, order in zip(fixed.controller, orders, strict=True):
        fixed = with_programme(fixed, key, sequence=order)
    timing, held = evaluate_plan(fixed), actuated(fixed, recall="max")
    assert lights(held, timing, tmp_path / "actuated") == lights(fixed, timing, tmp_path / "fixed")
    assert (tmp_path / "actuated" / "t.add.xml").read_text().count('type="NEMA"') == 4


@pytest.mark.parametrize("seed", range(8))
def test_maximum_recall_gives_any_shape_its_programmed_greens(seed, tmp_path):
    corridor = actuated(street(seed), recall="max")
    corridor = with_volumes(corridor, {s.id: {m.name: 20 for m in s.movements} for s in corridor.signals})
    timing = compute_plan(corridor, sequences="any")
    found, planned = simulated_greens(corridor, timing, tmp_path, 5), programmed_greens(corridor, timing)
    assert found or held_fixed(corridor, timing)
    # The rings end together at a barrier, so one may lose the difference between their clearances.
    assert found == pytest.approx({place: planned[place] for place in found}, abs=2)


def test_a_lagging_turn_with_a_shorter_clearance_does_not_make_sumo_skip_the_side_street(tmp_path):
    corridor = with_programme(busy_arterial(0, 1), "S1", sequence=((1, 2, 4), (6, 5, 8)))
    phases = tuple(
        replace(p, red=2.0 * (p.number == 2), min_green=60 if p.number in (4, 8) else 2)
        for p in corridor.controllers[0].phases
    )
    corridor = actuated(with_controller(corridor, "S1", phases=phases), recall="max")
    timing = evaluate_plan(corridor)
    assert simulated_greens(corridor, timing, tmp_path, 5)["S1", 4] == programmed_greens(corridor, timing)["S1", 4]


def test_a_lane_that_only_gives_way_calls_its_phase_and_an_empty_one_is_skipped(tmp_path):
    corridor = actuated(with_volumes(busy_arterial(0, 1), {"S1": {"NBL": 120, "EBT": 400, "WBT": 400}}))
    found = simulated_greens(corridor, evaluate_plan(corridor), tmp_path, 10)
    assert found["S1", 8] > 4
    assert found["S1", 1] == found["S1", 5] == 0


@pytest.mark.parametrize("real", [False, True])
def test_the_predicted_greens_are_sumos(real, tmp_path):
    corridor = actuated(busy_arterial(2, 4), min_green=5)
    if real:
        corridor = load_corridor(shared("utdf/adot-apache-trail.csv"), start="1", end="8")
    timing = compute_plan(corridor, sequences="any")
    found = simulated_greens(corridor, timing, tmp_path, 30)
    model, splits = (
        fmean(abs(greens[place] - green) for place, green in found.items())
        for greens in (predicted_greens(corridor, timing), programmed_greens(corridor, timing))
    )
    assert model < min(2.5, splits / 3)


def test_control_is_as_filed_or_forced_and_what_cannot_be_actuated_is_named():
    corridor = with_movement(actuated(busy_arterial(0, 3, load=0.5)), 1, "EBT", phases=(2, 4))
    corridor = with_controller(corridor, "S3", control="fixed")
    filed = evaluate_plan(corridor)
    found = {
        control: verify(corridor, filed, filed, seeds=2, minutes=3, control=control)
        for control in (None, "actuated", "fixed")
    }
    assert [(each.actuated, each.held_fixed) for each in found.values()] == [
        (("S1",), ("S2",)),
        (("S1", "S3"), ("S2",)),
        ((), ()),
    ]
    assert "S2 (it has an overlap)" in " ".join(found[None].warnings)
    assert found["actuated"].groups[0].delay.filed.mean < found["fixed"].groups[0].delay.filed.mean
    with pytest.raises(InputError, match="no control 'adaptive'"):
        verify(corridor, filed, filed, control="adaptive")


def test_a_free_right_turn_has_a_lane_to_turn_into(tmp_path):
    corridor = with_movement(busy_arterial(0, 2), 0, "NBR", free=True, lanes=1)
    volumes = {"S1": {"NBR": 700, "EBT": 1500, "WBT": 0}, "S2": {"EBT": 1500, "EBR": 1, "WBT": 0}}
    corridor = with_volumes(with_movement(corridor, 1, "EBT", free=True, lanes=3), volumes)
    assert build(corridor, evaluate_plan(corridor), tmp_path, 10).run("t", 1).not_entered == 0


def test_each_seed_starts_elsewhere_in_the_cycle_with_the_same_wave(tmp_path):
    corridor = actuated(busy_arterial(0, 2), recall="max")
    scenario = build(corridor, evaluate_plan(corridor), tmp_path)
    (tmp_path / "log.xml").write_text('<additional><timedEvent type="SaveTLSStates" dest="states.xml"/></additional>')
    starts = []
    for seed in range(1, 6):
        files = f"{scenario.lights_file('t', seed)},log.xml"
        run_program("sumo", ["-c", "t.sumocfg", "-a", files, "--end", "400"], tmp_path)
        states = list(parse(tmp_path / "states.xml").getroot())
        cross = [[e.get("name") == "4+8" for e in states if e.get("id") == f"controller{n}"][-90:] for n in (1, 2)]
        starts.append([next(t for t in range(90) if each[t - 1] and not each[t]) for each in cross])
    assert len({(one - other) % 90 for one, other in starts}) == 1
    assert len({(one - starts[0][0] + 9) % 90 // 18 for one, _ in starts}) == 5


@pytest.mark.parametrize(("name", "lanes"), [("EBT", 2), ("NBR", 1)])
def test_a_free_movement_never_stops_at_an_actuated_signal(name, lanes, tmp_path):
    corridor = with_movement(actuated(busy_arterial(0, 1), recall="min"), 0, name, free=True, lanes=lanes)
    corridor = with_volumes(corridor, {"S1": {"EBT": 0, "WBT": 0, name: 500}})
    assert build(corridor, evaluate_plan(corridor), tmp_path, 5).run("t", 1).groups["all"].stops == 0


def test_a_side_street_that_waits_is_served_in_the_very_first_cycles(tmp_path):
    corridor = load_corridor(shared("utdf/tempe.csv"), start="156", end="162")
    timing = evaluate_plan(corridor)
    scenario = build(corridor, timing, tmp_path)
    light = signal_id(corridor, "160")
    (tmp_path / "log.xml").write_text(
        f'<additional><timedEvent type="SaveTLSStates" source="{light}" dest="states.xml"/></additional>'
    )
    for seed in range(1, 9):
        files = ["-a", f"{scenario.lights_file('t', seed)},log.xml", "-r", scenario.route_file(seed)]
        run_program("sumo", ["-c", "t.sumocfg", *files, "--end", "300"], tmp_path)
        names = [state.get("name") for state in parse(tmp_path / "states.xml").getroot()]
        assert "4+8" in names[40:170] and "4+8" in names[170:]
