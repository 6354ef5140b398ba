import math
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from xml.etree.ElementTree import parse

import pytest

from benchmarks.corridors import with_movement, with_programme, with_signal
from benchmarks.delay_corridors import busy_arterial, with_volumes
from tests.needs import shared
from throughband import compute_plan, evaluate_plan, load_corridor
from throughband.planning.delay import predict
from throughband.planning.delay.demand import find_demand
from throughband.simulation.legs import leg_bearings
from throughband.simulation.lights import movements_of
from throughband.simulation.programs import run_program
from throughband.simulation.scenario import NET, Scenario
from throughband.simulation.streets import Streets, signal_id
from throughband.simulation.traffic import draw_vehicles


def build(corridor, timing, folder, minutes=1):
    scenario = Scenario(corridor, find_demand(corridor, corridor.plan()), timing, folder, minutes)
    scenario.add_timing("t", timing)
    return scenario


def awkward():
    """A half cycle, a through movement on two phases, a free one, and one controller at two signals."""
    splits = {1: 9, 2: 21, 4: 15, 5: 9, 6: 21, 8: 15}
    corridor = with_programme(busy_arterial(0, 5, load=0.1), "S2", cycle=45, splits=splits, half_cycle=True)
    corridor = with_movement(with_movement(corridor, 0, "EBT", phases=(2, 4)), 2, "WBT", free=True)
    return with_signal(corridor, 4, controller="S4")


def test_sumo_shows_green_just_in_the_timings_windows(tmp_path):
    corridor = awkward()
    timing = compute_plan(corridor, method="delay", sequences="any")
    demand = find_demand(corridor, corridor.plan())
    assert timing.sequence_changes
    build(corridor, evaluate_plan(corridor), tmp_path).add_timing("other", timing)
    (tmp_path / "log.xml").write_text('<additional><timedEvent type="SaveTLSStates" dest="states.xml"/></additional>')
    run_program("sumo", ["-c", "other.sumocfg", "-a", "other.add.xml,log.xml", "--end", "270"], tmp_path)
    shown = {(e.get("id"), float(e.get("time"))): e.get("state") for e in parse(tmp_path / "states.xml").getroot()}
    for index, signal in enumerate(corridor.signals):
        lights = movements_of(corridor, demand, signal.controller)
        for direction in ("outbound", "inbound"):
            light, windows = lights.index((index, signal.through(direction))), timing.signals[index].windows(direction)
            green = [t for t in range(270) if shown[signal_id(corridor, signal.controller), t][light] == "G"]
            assert green == [t for t in range(270) if any((t - start) % 90 < length for start, length in windows)]


def test_a_protected_and_permitted_turn_gives_way_after_its_arrow(tmp_path):
    corridor = with_movement(busy_arterial(0, 1), 0, "EBL", permitted=(2,))
    corridor = with_programme(corridor, "S1", splits={1: 15, 2: 45, 4: 30, 5: 12, 6: 48, 8: 30})
    build(corridor, evaluate_plan(corridor), tmp_path)
    light = [m.name for m in find_demand(corridor, corridor.plan()).movements(0)].index("EBL")
    phases = parse(tmp_path / "t.add.xml").iter("phase")
    shown = "".join(phase.get("state")[light] * int(phase.get("duration")) for phase in phases)
    assert shown == "G" * 8 + "y" * 3 + "r" * 4 + "g" * 41 + "y" * 3 + "r" * 31


def test_an_overlap_shows_no_yellow_between_its_phases(tmp_path):
    corridor = with_movement(busy_arterial(0, 1), 0, "EBT", phases=(2, 4))
    corridor = with_programme(corridor, "S1", splits={1: 15, 2: 45, 4: 30, 5: 12, 6: 48, 8: 30})
    build(corridor, evaluate_plan(corridor), tmp_path)
    light = [m.name for m in find_demand(corridor, corridor.plan()).movements(0)].index("EBT")
    phases = parse(tmp_path / "t.add.xml").iter("phase")
    shown = "".join(phase.get("state")[light] * int(phase.get("duration")) for phase in phases)
    assert shown == "r" * 15 + "G" * 71 + "y" * 3 + "r"


def test_a_left_hand_street_is_the_mirror_image_in_sumo(tmp_path):
    right = busy_arterial(0, 2)
    mirrored = tuple(replace(s, movements=tuple(m.mirrored() for m in s.movements)) for s in right.signals)
    nets, losses = [], []
    for name, corridor in (("right", right), ("left", replace(right, signals=mirrored, drive_on="left"))):
        (folder := tmp_path / name).mkdir()
        build(corridor, evaluate_plan(corridor), folder, 5).run("t", 1)
        nets.append(parse(folder / NET).getroot())
        losses.append(sum(float(trip.get("timeLoss")) for trip in parse(folder / "t1.trips.xml").iter("tripinfo")))
    bays = [
        sorted(
            (c.get("fromLane"), c.get("dir"))
            for c in net.iter("connection")
            if c.get("from") == "signal2.outbound.bays"
        )
        for net in nets
    ]
    assert [net.get("lefthand") for net in nets] == [None, "true"]
    assert bays[1] == [("0", "l"), ("0", "s"), ("1", "s"), ("2", "r")] != bays[0]
    assert losses[1] == pytest.approx(losses[0], rel=0.02)


def test_a_permitted_left_turn_waits_for_the_opposing_traffic(tmp_path):
    def time_lost(opposing):
        corridor = with_volumes(busy_arterial(0, 1), {"S1": {"NBL": 100, "SBT": opposing, "EBT": 0, "WBT": 0}})
        build(corridor, evaluate_plan(corridor), tmp_path, 30).run("t", 1)
        trips = parse(tmp_path / "t1.trips.xml").iter("tripinfo")
        lost = [float(trip.get("timeLoss")) for trip in trips if "inbound.exit" in trip.get("arrivalLane")]
        return sum(lost) / len(lost)

    assert time_lost(450) > time_lost(0) + 15


def test_left_turns_leave_from_a_bay_that_holds_the_filed_storage(tmp_path):
    corridor = busy_arterial(0, 2)
    build(corridor, evaluate_plan(corridor), tmp_path)
    net = parse(tmp_path / NET)
    lanes = {edge.get("id"): [float(lane.get("length")) for lane in edge] for edge in net.iter("edge")}
    assert len(lanes["signal2.outbound"]) == 2
    assert 60 <= lanes["signal2.outbound.bays"][2] < 80
    turns = [
        (c.get("fromLane"), c.get("dir")) for c in net.iter("connection") if c.get("from") == "signal2.outbound.bays"
    ]
    assert sorted(turns) == [("0", "r"), ("0", "s"), ("1", "s"), ("2", "l")]


def test_the_vehicles_add_up_to_the_counts_at_every_signal():
    corridor = busy_arterial(0, 3)
    demand = find_demand(corridor, corridor.plan())
    streets = Streets(corridor, demand)
    driven = Counter(pair for v in draw_vehicles(demand, streets, 1, 10 * 3600) for pair in pairwise(v.edges))
    for (index, name), lanes in streets.turns.items():
        expected = 10 * demand.volumes[index][name]
        assert driven[lanes[0]["from"], lanes[0]["to"]] == pytest.approx(expected, abs=4 * math.sqrt(expected))


def test_a_jam_is_charged_for_the_vehicles_that_it_keeps_out(tmp_path):
    corridor = with_volumes(busy_arterial(0, 1), {"S1": {"NBT": 6000, "EBT": 0, "WBT": 0}})
    run = build(corridor, evaluate_plan(corridor), tmp_path, 2).run("t", 1)
    assert run.not_entered == run.unfinished == run.groups["all"].vehicles > 150
    assert run.groups["all"].delay > 1800


def test_a_saturated_lane_discharges_about_its_saturation_flow(tmp_path):
    corridor = with_volumes(busy_arterial(0, 1), {"S1": {"NBT": 1500, "EBT": 0, "WBT": 0}})
    corridor = with_programme(corridor, "S1", splits={1: 15, 2: 31, 4: 44, 5: 15, 6: 31, 8: 44})
    build(corridor, evaluate_plan(corridor), tmp_path, 10).run("t", 1)
    arrivals = [float(trip.get("arrival")) for trip in parse(tmp_path / "t1.trips.xml").iter("tripinfo")]
    assert sum(180 <= time < 1080 for time in arrivals) == pytest.approx(10 * 40 * 1800 / 3600, rel=0.1)


def test_names_stay_text(tmp_path):
    name = 'Rue d\'Été <b> & "5th", -->'
    corridor = replace(with_signal(busy_arterial(0, 2), 0, name=name), name=name)
    build(corridor, evaluate_plan(corridor), tmp_path)
    assert name in [junction.get("name") for junction in parse(tmp_path / NET).iter("junction")]


def test_the_ramps_of_an_interchange_lie_so_that_its_left_turns_do_not_cross():
    corridor = load_corridor(shared("utdf/adot-i17-dunlap.csv"), start="11", end="18")
    signal = max(corridor.signals, key=lambda signal: len(signal.movements))
    bearings = leg_bearings(signal.movements, corridor.controller[signal.controller])
    assert sorted(bearings, key=bearings.get) == ["outbound", "left", "left2", "inbound", "right", "right2"]


def test_a_real_street_flows_about_as_predicted(tmp_path):
    corridor = load_corridor(shared("utdf/adot-67th-ave.csv"), start="3825", end="3999")
    timing = evaluate_plan(corridor)
    run, predicted = build(corridor, timing, tmp_path, 5).run("t", 1), predict(corridor, timing).after
    assert (run.teleports, run.not_entered, run.unfinished) == (0, 0, 0)
    assert run.groups["all"].delay == pytest.approx(predicted.delay_per_vehicle, rel=0.25)
    assert run.groups["all"].stops == pytest.approx(predicted.stops_per_vehicle, rel=0.25)
