import re
from dataclasses import replace

import pytest

from benchmarks.corridors import random_arterial, with_controller, with_movement, with_programme, with_signal
from throughband import compute_plan
from throughband.planning.problem import Problem

SPLITS = {1: 15, 2: 50, 4: 35, 5: 15, 6: 50, 8: 35}
LEAD_LEAD, LAG_LAG = ((1, 2, 4), (5, 6, 8)), ((2, 1, 4), (6, 5, 8))
WBL_LAGS, EBL_LAGS = ((2, 1, 4), (5, 6, 8)), ((1, 2, 4), (6, 5, 8))
ALL = {LEAD_LEAD, LAG_LAG, WBL_LAGS, EBL_LAGS}


def orders(corridor, freedom, splits=SPLITS):
    corridor = with_programme(corridor, "S1", splits=SPLITS)
    return set(Problem(corridor, replace(corridor.plans[0], sequences=freedom)).sequences("S1", splits))


def permitted_eastbound(corridor, index=0):
    return with_movement(corridor, index, "EBL", permitted=(2,))


def test_protected_turns_may_lead_or_lag():
    corridor = random_arterial(0, 2)
    assert (orders(corridor, "fixed"), orders(corridor, "safe"), orders(corridor, "any")) == ({LEAD_LEAD}, ALL, ALL)


def test_safe_does_not_end_a_through_phase_early_beside_a_permitted_turn():
    corridor = permitted_eastbound(random_arterial(0, 2))
    assert orders(corridor, "safe") == ALL - {WBL_LAGS}
    assert orders(corridor, "any") == ALL


def test_two_lagging_turns_of_unequal_length_are_a_trap():
    assert LAG_LAG not in orders(permitted_eastbound(random_arterial(0, 2)), "safe", SPLITS | {5: 12, 6: 53})


def test_a_trap_is_seen_where_the_corridor_turns_a_corner():
    """Traffic that faces the outbound approach then comes from a side leg."""
    corridor = with_movement(permitted_eastbound(random_arterial(0, 2)), 0, "WBT", approach="right", exit="left")
    assert orders(corridor, "any") - orders(corridor, "safe") == {WBL_LAGS}


def test_a_flashing_yellow_arrow_removes_the_trap():
    assert orders(with_signal(permitted_eastbound(random_arterial(0, 2)), 0, flashing_yellow_arrow=True), "safe") == ALL


def test_safe_moves_only_left_turns():
    corridor = with_movement(random_arterial(0, 2), 0, "EBL", turn="right")
    assert orders(corridor, "safe") == {LEAD_LEAD, WBL_LAGS}


@pytest.mark.parametrize(("mark", "under_any"), [("lock_sequence", {LEAD_LEAD}), ("runs_other_nodes", ALL)])
def test_locked_and_shared_controllers_keep_their_order(mark, under_any):
    corridor = with_controller(random_arterial(0, 2), "S1", **{mark: True})
    assert (orders(corridor, "safe"), orders(corridor, "any")) == ({LEAD_LEAD}, under_any)


def test_any_warns_of_each_trap_and_safe_makes_none():
    trapped = 0
    for seed in range(12):
        corridor = random_arterial(seed, 6, cycle=(96, 104))
        for index in range(6):
            corridor = permitted_eastbound(corridor, index)
        for freedom in ("safe", "any"):
            timing = compute_plan(corridor, sequences=freedom)
            # Equal clearances, so a through phase that ends early shows in the windows.
            early = [
                s.name for s in timing.signals if 0.5 < (sum(s.inbound[0]) - sum(s.outbound[0])) % timing.cycle < 40
            ]
            said = [warning for warning in timing.warnings if "yellow trap" in warning]
            assert (early, len(said)) == (re.findall(r"(S\d): running", " ".join(said)), bool(early))
            assert not (early and freedom == "safe")
            trapped += len(early)
    assert trapped
