import pytest

from tests.formats.synchro import NEMA, Synchro, movement, noted
from throughband import InputError, compute_plan, evaluate_plan
from throughband.corridor.model import Movement
from throughband.formats.load import parse_corridor
from throughband.formats.utdf import Street, list_streets

TWO_PHASE = [[[(2, 25)], [(6, 25)]], [[(4, 20)], [(8, 20)]]]


def unsignalise(file, node, kind=3):
    file.nodes[node] = kind
    del file.plans[node], file.phases[node]


def test_a_street_is_read_with_its_names_links_and_filed_timing():
    corridor = Synchro().read()
    assert (corridor.name, corridor.plan().name, corridor.plan().cycle) == ("Main St", "filed", (90, 90))
    assert [signal.name for signal in corridor.signals] == [f"Main St & Cross {n}" for n in (1, 2, 3)]
    assert corridor.arrival_times("outbound") == pytest.approx((0, 30, 60))
    assert [programme.offset for programme in corridor.plan().programmes.values()] == [14, 44, 74]
    assert evaluate_plan(corridor).band.outbound == pytest.approx(41)
    assert corridor.notes == ()


def test_legs_are_named_as_seen_when_travelling_outbound():
    east, west = Synchro().read(), Synchro().read(start="3", end="1")
    assert movement(east, 0, "EBL") == Movement(
        "EBL", "outbound", "left", "left", (5,), (2,), False, 1, 1700, None, 30.48
    )
    assert movement(east, 2, "NBR") == Movement("NBR", "right", "outbound", "right", (8,), lanes=0)
    assert (movement(west, 0, "NBR").approach, movement(west, 0, "NBR").exit) == ("left", "inbound")
    assert west.signals[1].through("outbound").name == "WBT"


def test_links_are_added_up_across_a_bend_at_their_own_speeds():
    file = Synchro()
    file.nodes[50] = 2
    file.link(50, "EB", 1, "Main St", 440, 30)
    file.link(2, "EB", 50, "Main St", 880, 20)
    file.link(50, "WB", 2, "Main St", 880, 40)
    file.link(1, "WB", 50, "Main St", 440, 30)
    for node, columns in ((1, ("EBT", "NBR", "SBL")), (2, ("WBT", "NBL", "SBR"))):
        for column in columns:
            file.put(file.lanes, node, column, **{"Dest Node": 50})
    link = file.read().links[0]
    assert (link.distance, link.travel_time("outbound"), link.travel_time("inbound")) == pytest.approx(
        (402.336, 40, 25)
    )


def test_a_stop_sign_or_a_roundabout_between_signals_is_noted():
    file = Synchro(4)
    unsignalise(file, 2)
    unsignalise(file, 3, kind=4)
    file.put(file.links, 2, "EB", SignControl=1)
    corridor = file.read()
    assert corridor.links[0].travel_time("outbound") == pytest.approx(90)
    assert noted(corridor, "node 2 has a stop or yield sign") and noted(corridor, "node 3 is a roundabout")


def test_a_placeholder_controller_is_skipped_and_its_links_joined():
    file = Synchro()
    del file.phases[2]
    file.put(file.plans, 2, "DATA", **{"Cycle Length": 3})
    corridor = file.read()
    assert [signal.id for signal in corridor.signals] == ["1", "3"]
    assert corridor.links[0].travel_time("inbound") == pytest.approx(60)
    assert noted(corridor, "node 2 has a placeholder controller")


def test_a_file_that_was_cut_short_does_not_pass_for_a_placeholder():
    file = Synchro()
    del file.phases[3]
    with pytest.raises(InputError, match="node 3 has no timed phase"):
        file.read()


def test_a_starred_time_wins_and_a_plain_one_that_disagrees_is_noted():
    file = Synchro()
    file.put(file.links, 2, "EB", Time="*45.4", Distance="*1310")
    file.put(file.links, 3, "EB", Time=40)
    corridor = file.read()
    assert [link.travel_time("outbound") for link in corridor.links] == pytest.approx([45.4, 30])
    assert noted(corridor, "node 2 to node 3 (30.0 s, filed with 40 s)")


def test_a_metric_file_is_in_metres_and_kilometres_an_hour():
    file = Synchro()
    file.network["Metric"] = 1
    file.put(file.links, 2, "EB", Distance=500, Speed=50, Time=36)
    corridor = file.read()
    assert (corridor.units, corridor.links[0].distance, movement(corridor, 0, "EBL").storage) == ("metric", 500, 100)
    assert corridor.links[0].travel_time("outbound") == pytest.approx(36)


def test_a_file_without_units_needs_them_given_and_they_must_fit_its_travel_times():
    file = Synchro()
    file.network = None
    file.put(file.links, 2, "EB", Time=30)
    assert file.read(units="us") == Synchro().read()
    with pytest.raises(InputError, match="does not state its units"):
        file.read()
    with pytest.raises(InputError, match="fits the distance and speed in us units"):
        file.read(units="metric")


def test_a_speed_is_taken_only_for_links_that_lack_one():
    file = Synchro()
    with pytest.raises(InputError, match="leave --speed out"):
        file.read(speed=45)
    file.put(file.links, 2, "EB", Speed="")
    assert [link.travel_time("outbound") for link in file.read(speed=45).links] == pytest.approx([20, 30])


def test_one_controller_may_run_two_signals():
    file = Synchro()
    file.run_by(2, owner=3)
    corridor = file.read()
    assert [signal.controller for signal in corridor.signals] == ["1", "3", "3"]
    assert not corridor.controller["3"].runs_other_nodes
    part = file.read(start="1", end="2")
    assert part.controller["3"].runs_other_nodes and part.plan().programmes["3"].offset == 74
    assert noted(part, "also runs a node off this corridor")


def test_a_node_claimed_by_two_controllers_runs_its_own_plan_and_is_refused_without_one():
    file = Synchro()
    file.put(file.plans, 1, "DATA", **{"Node 1": 2})
    assert (file.read().signals[1].controller, noted(file.read(), "also claims")) == ("2", True)
    file.run_by(2, 3)
    with pytest.raises(InputError, match="node 2 is run by the controllers of both node 1 and node 3"):
        file.read()
    assert "both node 1 and node 3" in list_streets(file.text().encode(), "f")[0].problem


def test_a_starred_time_that_nobody_could_drive_is_not_used():
    file = Synchro()
    file.put(file.links, 2, "EB", Time="*3")
    assert file.read().links[0].travel_time("outbound") == pytest.approx(30)
    assert noted(file.read(), "nobody could drive")


@pytest.mark.parametrize(
    ("old", "new", "noticed"),
    [
        ("Name,2,Main St", "Name,2,Main St, East", True),
        ("Name,2,Main St", "Stray,,1,2\nName,2,Main St", True),
        ("Distance,1002,", "Distance,1002,x,x,x,x,x,x,", False),
        ("1002,1\n", "1002,odd\n", False),
    ],
)
def test_one_odd_row_does_not_stop_a_file(old, new, noticed):
    text = Synchro().text()
    assert old in text
    data = text.replace(old, new).encode()
    corridor = parse_corridor(data, "f", start="1", end="3")
    assert (corridor.links, corridor.plans) == (Synchro().read().links, Synchro().read().plans)
    assert (noted(corridor, "left out"), list_streets(data, "f")[0].problem) == (noticed, None)


def test_half_cycles_count_towards_the_full_cycle_even_when_they_are_more():
    file = Synchro(5)
    file.time(1, TWO_PHASE)
    file.time(2, TWO_PHASE)
    file.time(3, [[[(2, 50.5)], [(6, 50.5)]], NEMA[1]])
    file.time(4, TWO_PHASE, control=1)
    plan = file.read().plan()
    assert plan.cycle == (90, 90)
    assert [(p.cycle, p.half_cycle, p.uncoordinated) for p in plan.programmes.values()] == [
        *[(45, True, False)] * 2,
        (80.5, False, False),
        (45, False, True),
        (90, False, False),
    ]


def test_a_free_movement_is_always_green():
    file = Synchro()
    file.put(file.lanes, 2, "WBT", Phase1=-1)
    assert evaluate_plan(file.read()).signals[1].inbound == ((0, 90),)


def test_a_one_way_street_is_listed_in_its_direction_of_travel_and_has_one_band():
    file = Synchro()
    for node in (1, 2, 3):
        file.close(node, "EBL", "EBT", "EBR", "NBR", "SBL")
        file.put(file.links, node, "EB", Lanes=0, Speed="")
    assert list_streets(file.text().encode(), "f") == [Street("Main St", "3", "1", 3)]
    band = compute_plan(file.read(street="main")).band
    assert (band.outbound, band.inbound) == pytest.approx((37, 0))


def test_a_closed_link_between_two_way_signals_is_refused():
    file = Synchro(4)
    unsignalise(file, 2)
    file.put(file.links, 2, "WB", Lanes=0)
    with pytest.raises(InputError, match="the link from node 3 to node 2 has no lanes"):
        file.read()


def test_where_a_street_divides_each_direction_takes_its_own_carriageway():
    file = Synchro(4)
    unsignalise(file, 2)
    unsignalise(file, 3)
    file.put(file.links, 2, "WB", Lanes=0)
    file.link(1002, "WB", 1003, "Main St", 440)
    file.link(1003, "EB", 1002, "Main St", 440)
    corridor = file.read()
    assert [corridor.links[0].travel_time(d) for d in ("outbound", "inbound")] == pytest.approx([90, 130])
    assert noted(corridor, "traffic from node 4 to node 1 goes by 3, 1003, 1002, 2")


def test_at_a_t_the_busiest_turn_carries_the_band():
    file = Synchro()
    file.put(file.links, 3, "WB", **{"Up ID": ""})
    file.close(3, "EBT", "NBR", "SBL")
    for column in ("EBT", "NBR", "SBL"):
        file.put(file.lanes, 3, column, **{"Dest Node": ""})
    file.put(file.lanes, 3, "SBR", Volume=300)
    corridor = file.read()
    assert [corridor.signals[2].through(d).name for d in ("outbound", "inbound")] == ["EBL", "SBR"]
    assert noted(corridor, "no through movement at this end")


def test_a_corridor_may_turn_at_a_signal_and_says_so():
    file = Synchro()
    file.nodes[1002] = 0
    file.time(1002, NEMA)
    for heading, phase in (("NB", 2), ("SB", 6)):
        file.put(file.lanes, 1002, heading + "T", Lanes=1, Phase1=phase, **{"Dest Node": 2 if phase == 6 else 77})
    file.link(1002, "SB", 77, "Cross 2")
    corridor = file.read(start="1", end="1002")
    assert [corridor.signals[1].through(d).name for d in ("outbound", "inbound")] == ["EBL", "SBR"]
    assert noted(corridor, "the corridor turns here")


def test_a_short_crossing_is_waived():
    file = Synchro()
    file.put(file.phases, 2, "D4", Walk=7, DontWalk=19)
    file.put(file.phases, 2, "D8", Walk=7, DontWalk=18)
    assert file.read().plan().programmes["2"].waived == (4,)


def test_a_ring_that_does_not_fill_its_barrier_waits_in_its_last_phase():
    file = Synchro()
    file.time(2, [NEMA[0], [[(4, 20)], [(8, 30)]]])
    corridor = file.read()
    assert corridor.plan().programmes["2"].splits[4] == 30
    assert noted(corridor, "held green through the gap: phase 4 at node 2 (30 s, filed with 20 s)")


def test_the_order_of_phases_comes_from_brp_and_the_times_must_bear_it_out():
    file = Synchro()
    file.time(2, [[[(2, 46), (1, 14)], NEMA[0][1]], NEMA[1]])
    assert file.read().plan().programmes["2"].sequence == ((2, 1, 4), (5, 6, 8))
    file.put(file.phases, 2, "D2", BRP=113)
    with pytest.raises(InputError, match="node 2: Start and End do not fit the order in BRP"):
        file.read()


def test_an_offset_or_a_reference_that_is_not_the_streets_is_noted():
    file = Synchro()
    file.put(file.plans, 1, "DATA", Offset=5)
    file.put(file.plans, 2, "DATA", Offset=0, **{"Reference Phase": 408})
    corridor = file.read()
    assert [(p.offset, p.coordinated) for p in corridor.plan().programmes.values()][:2] == [(14, (2, 6)), (44, (2, 6))]
    assert noted(corridor, "its Offset is 5 s, but its phase times give 14 s")
    assert noted(corridor, "not this street's at node 2")


def test_vistros_habits_read_the_same():
    file = Synchro()
    file.put(file.phases, 1, "D4", End=90)
    file.put(file.plans, 1, "DATA", Yield="", **{"Lock Timings": ""})
    for number in range(9, 33):
        file.put(file.phases, 1, f"D{number}", BRP="", Start=0, End=0, MaxGreen=0)
    assert file.read() == Synchro().read()


def test_a_street_that_changes_its_name_is_listed_whole_and_by_its_other_name():
    file = Synchro(4)
    file.put(file.links, 2, "EB", Name="MAIN STREET")
    file.put(file.links, 4, "EB", Name="Old Road")
    file.put(file.links, 3, "WB", Name="Old Road")
    streets = list_streets(file.text().encode(), "f")
    assert [(s.start, s.end, s.signals) for s in streets] == [("1", "4", 4), ("3", "4", 2)]
    assert streets[1].street == "Old Road"
    corridor = file.read(street="main st.")
    assert corridor.signals[3].name == "Old Road & Cross 4"
    assert noted(corridor, "from node 3 to node 4 the corridor runs on Old Road")


def test_signals_at_the_same_cross_street_get_different_names():
    file = Synchro()
    for heading in ("NB", "SB"):
        file.put(file.links, 2, heading, Name="Cross 1")
    assert [s.name for s in file.read().signals][:2] == ["Main St & Cross 1 (node 1)", "Main St & Cross 1 (node 2)"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"street": "Mian St"}, "Did you mean 'Main St'"),
        ({"start": "1", "end": "99"}, "there is no node 99"),
        ({"start": "1"}, "--from and --to go together"),
        ({"start": "1", "end": "1"}, "both node 1"),
        ({"start": "1", "end": "900"}, "fewer than two timed signals"),
        ({"start": "1", "end": "3", "street": "Elm"}, "is Main St, not Elm"),
        ({"units": "metric"}, "it is in us units"),
    ],
)
def test_options_that_do_not_fit_the_file_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        Synchro().read(**options)


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ("UTDFVERSION,8", "UTDFVERSION,6", "line 4.*it is version 6"),
        (
            "Cycle Length,2,90",
            "Cycle Length,2,ninety",
            r"line \d+, \[Timeplans\], node 2, Cycle Length: 'ninety' is not",
        ),
        ("Cycle Length,2,90", "Cycle Length,2,100", "node 2"),
        ("Cycle Length,2,90", "Cycle Length,2,90\nCycle Length,2,80", "different values for the same record"),
        ("Cycle Length,2,90", "Cycle Length,,90", "has no INTID"),
        ("Distance,2,1320", "Distance,2,1,320", "more cells than the header"),
        ("Yellow,2,4", "Yellow,2,3", "Yield, Yellow and AllRed add up to"),
        ("MinGreen,2,5", "MinGreen,2,", "node 2, MinGreen, D1: it is missing"),
        ("[Links]", "[Lynx]", r"no \[Links\] data"),
    ],
)
def test_a_damaged_file_is_refused_with_the_place(before, after, message):
    with pytest.raises(InputError, match=message):
        parse_corridor(Synchro().text().replace(before, after).encode(), "main.csv")


def test_more_than_200_signals_are_refused():
    with pytest.raises(InputError, match="201 signals, and the limit is 200"):
        Synchro(201).read()
