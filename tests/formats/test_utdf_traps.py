"""Shapes that have broken other signal tools."""

import pytest

from tests.formats.synchro import NEMA, Synchro, movement, noted
from throughband import InputError, compute_plan, evaluate_plan
from throughband.planning.sequences import new_yellow_traps


def test_rings_with_different_yellows_end_their_greens_apart_and_reach_the_barrier_together():
    file = Synchro()
    file.time(1, NEMA, yellows={2: 3, 6: 5.5})
    signal = evaluate_plan(file.read()).signals[0]
    assert signal.splits == {1: 14, 2: 46, 4: 30, 5: 18, 6: 42, 8: 30}
    assert (signal.outbound, signal.inbound) == (((14, 42),), ((18, 35.5),))


def test_splits_that_would_round_to_99_fill_the_cycle_of_100():
    file = Synchro()
    for node in (1, 2, 3):
        file.time(node, [[[(1, 33.3), (2, 33.3)], [(5, 33.3), (6, 33.3)]], [[(4, 33.4)], [(8, 33.4)]]])
    for signal in compute_plan(file.read()).signals:
        assert [sum(signal.splits[number] for number in ring) for ring in signal.sequence] == [100, 100]
        assert set(signal.splits.values()) == {33, 34}


def test_a_left_turn_that_shares_a_lane_and_has_no_data_gives_way_on_the_through_phase():
    file = Synchro()
    file.put(file.lanes, 2, "EBL", Lanes=0, Volume="", Phase1="", PermPhase1="", SatFlow=0, Storage="")
    file.put(file.lanes, 2, "EBT", Shared=3)
    corridor = file.read()
    left = movement(corridor, 1, "EBL")
    assert (left.lanes, left.phases, left.permitted, left.saturation_flow) == (0, (), (2,), None)
    assert "EBL" not in corridor.plan().volumes["2"]


def test_an_absent_phase_gets_no_split_and_its_turn_keeps_only_the_phases_that_run():
    file = Synchro()
    file.time(2, [[[(2, 60)], [(5, 18), (6, 42)]], NEMA[1]])
    file.put(file.phases, 2, "D1", BRP=113)
    corridor = file.read()
    assert compute_plan(corridor).signals[1].splits.keys() == {2, 4, 5, 6, 8}
    assert (movement(corridor, 1, "WBL").phases, movement(corridor, 1, "WBL").permitted) == ((), (6,))
    assert noted(corridor, "WBL is on phase 1, which has no times")


def test_an_absent_through_phase_is_refused():
    file = Synchro()
    file.put(file.lanes, 2, "EBT", Phase1=3)
    with pytest.raises(InputError, match=r"Cross 2: EBT .* never gets a green"):
        file.read()


def test_a_movement_under_two_phases_stays_green_between_them_only_where_they_follow_each_other():
    file = Synchro()
    file.put(file.lanes, 1, "EBT", Phase2=4)
    assert evaluate_plan(file.read()).signals[0].outbound == ((14, 71),)
    file.time(1, [NEMA[0], [[(3, 10), (4, 20)], [(8, 30)]]])
    assert evaluate_plan(file.read()).signals[0].outbound == ((14, 41), (70, 15))


def test_a_signal_with_no_programme_is_refused_by_name():
    file = Synchro()
    del file.plans[2], file.phases[2]
    with pytest.raises(InputError, match=r"main\.csv: node 2 is a signal, but \[Timeplans\] has no programme"):
        file.read()


def test_a_negative_offset_counts_back_from_the_end_of_the_cycle():
    file = Synchro()
    file.time(2, NEMA, zero=-24)
    file.put(file.plans, 2, "DATA", Offset=-10)
    file.put(file.phases, 2, "D2", Start=-10)
    corridor = file.read()
    assert corridor.plan().programmes["2"].offset == 80
    assert evaluate_plan(corridor).signals[1].outbound == ((80, 41),)
    assert corridor.notes == ()


def test_a_protected_permitted_turn_keeps_both_and_so_can_be_trapped():
    corridor = Synchro().read()
    assert (movement(corridor, 0, "EBL").phases, movement(corridor, 0, "EBL").permitted) == ((5,), (2,))
    plan = corridor.plan()
    traps = new_yellow_traps(corridor, plan, "1", ((2, 1, 4), (5, 6, 8)), plan.programmes["1"].splits)
    assert traps == ("EBL at Main St & Cross 1",)
