from dataclasses import replace
from datetime import time

import pytest

from tests.formats.synchro import NEMA, Synchro, movement, noted
from throughband import InputError, evaluate_plan
from throughband.corridor.controller import Connection
from throughband.corridor.schedule import Entry, Schedule
from throughband.formats.merge import merge_plans
from throughband.formats.reimport import keep_operations

LONGER = [[[(2, 56), (1, 14)], [(5, 18), (6, 52)]], NEMA[1]]
NO_PHASE_1 = [[[(2, 60)], NEMA[0][1]], NEMA[1]]
FIELD = Connection("ntcip://10.0.0.1:161", (15, 16), "field", {"timeout": 3})


def merged(pm, am=None):
    return merge_plans([(am or Synchro()).read(plan_name="am"), pm.read(plan_name="pm")])


def operated():
    corridor = merged(Synchro())
    am, pm = corridor.plans
    pinned = am.programmes | {"2": replace(am.programmes["2"], pinned=True)}
    return replace(
        corridor,
        signals=(replace(corridor.signals[0], queue_clearance=3, flashing_yellow_arrow=True), *corridor.signals[1:]),
        controllers=(
            replace(corridor.controllers[0], connection=FIELD, lock_sequence=True, accept_yellow_trap=True),
            *corridor.controllers[1:],
        ),
        plans=(
            replace(am, programmes=pinned, ratio=0.5, sequences="safe"),
            replace(pm, cycle=(80, 120), method="delay"),
        ),
        timezone="America/Denver",
        schedule=Schedule((Entry((0,), time(6), "am"), Entry((0,), time(15), "pm"))),
    )


def test_each_file_becomes_a_plan_with_the_timing_that_it_has_alone():
    pm = Synchro()
    for node in (1, 2, 3):
        pm.time(node, LONGER, zero=28 * node)
    corridor = merged(pm)
    assert evaluate_plan(corridor, "am") == evaluate_plan(Synchro().read(plan_name="am"))
    assert evaluate_plan(corridor, "pm") == evaluate_plan(pm.read(plan_name="pm"))
    assert corridor.notes == ()


def test_a_phase_that_one_file_omits_is_kept_for_the_other():
    am = Synchro()
    am.time(2, NO_PHASE_1)
    corridor = merged(Synchro(), am)
    assert movement(corridor, 1, "WBL").phases == (1,)
    assert [1 in plan.programmes["2"].splits for plan in corridor.plans] == [False, True]
    assert noted(corridor, "plan am: Main St & Cross 2: WBL is on phase 1")


def test_the_longer_clearance_and_crossing_win_and_a_split_that_is_then_short_is_waived():
    pm = Synchro()
    pm.time(2, [NEMA[0], [[(4, 40)], [(8, 40)]]], yellows={2: 5})
    pm.put(pm.phases, 2, "D4", Walk=7, DontWalk=25)
    corridor = merged(pm)
    assert (corridor.controller["2"].phase[2].yellow, corridor.controller["2"].phase[4].ped_clear) == (5, 25)
    assert [plan.programmes["2"].waived for plan in corridor.plans] == [(4,), ()]
    assert noted(corridor, "the longest is used: Main St & Cross 2, phase 2: yellow = 5")


def test_a_band_counts_only_on_greens_of_every_file_and_a_turn_is_permitted_if_any_file_permits_it():
    am = Synchro()
    am.put(am.lanes, 2, "EBT", Phase2=4, Lanes=3)
    am.put(am.lanes, 2, "WBT", Phase1=-1)
    am.put(am.lanes, 2, "EBL", PermPhase1="")
    corridor = merged(Synchro(), am)
    for name in ("EBT", "WBT", "EBL"):
        assert movement(corridor, 1, name) == movement(Synchro().read(), 1, name)
        assert noted(corridor, f"{name} at Main St & Cross 2 is taken as protected in")


def test_a_slightly_different_link_is_noted_and_a_very_different_one_refused():
    pm = Synchro()
    pm.put(pm.links, 2, "EB", Distance=1330)
    assert merged(pm).links == Synchro().read().links
    assert noted(merged(pm), "differs slightly")
    pm.put(pm.links, 3, "EB", Speed=20)
    with pytest.raises(InputError, match=r"plans am and pm: the link before Main St & Cross 3 takes 30\.0 s"):
        merged(pm)


def test_files_of_different_streets_rings_or_controllers_are_refused():
    rings, shared = Synchro(), Synchro()
    rings.time(2, [NEMA[0], NEMA[1][::-1]])
    shared.run_by(2, owner=1)
    for other, message in ((Synchro(4), "in only one of the files"), (rings, "another ring"), (shared, "is run by")):
        with pytest.raises(InputError, match=message):
            merged(other)
    with pytest.raises(InputError, match="'filed' is used 2 times"):
        merge_plans([Synchro().read(), Synchro().read()])


@pytest.mark.parametrize("names", [["am"], ["pm"], ["pm", "am"]])
def test_importing_the_same_files_again_changes_nothing(names):
    assert keep_operations(merge_plans([Synchro().read(plan_name=name) for name in names]), operated()) == operated()


def test_a_reimport_takes_the_new_timing_and_keeps_a_phase_that_another_plan_runs():
    am = Synchro()
    am.time(2, NO_PHASE_1, zero=5)
    corridor = keep_operations(am.read(plan_name="am"), operated())
    programme = corridor.plan("am").programmes["2"]
    assert (programme.splits[2], programme.offset, programme.pinned) == (60, 5, True)
    assert (corridor.plan("pm"), corridor.signals) == (operated().plan("pm"), operated().signals)
    assert noted(corridor, "now pinned at 5 s")


def test_a_new_signal_needs_every_plan_and_is_reported_as_simulated():
    with pytest.raises(InputError, match=r"Cross 4 has no splits.*import a new file for plan pm"):
        keep_operations(Synchro(4).read(plan_name="am"), operated())
    corridor = keep_operations(merged(Synchro(4), Synchro(4)), operated())
    assert corridor.controller["1"].connection == FIELD
    assert noted(corridor, "Cross 4 is new and has no connection")


def test_a_signal_that_is_gone_leaves_the_kept_plans_too():
    corridor = keep_operations(Synchro(2).read(plan_name="am"), operated())
    assert list(corridor.plan("pm").programmes) == list(corridor.plan("pm").volumes) == ["1", "2"]
    assert noted(corridor, "Cross 3 is no longer on the corridor")


def test_a_reimport_that_would_misplace_what_is_kept_is_refused():
    shared, renumbered = Synchro(), Synchro()
    shared.run_by(1, owner=2)
    renumbered.put(renumbered.lanes, 2, "EBT", Phase1=4)
    for new, message in (
        (Synchro().read(start="3", end="1", plan_name="am"), "another order"),
        (shared.read(plan_name="am"), "is now run by 2"),
        (renumbered.read(plan_name="am"), "plan pm, Main St & Cross 2: the corridor now runs on other phases"),
    ):
        with pytest.raises(InputError, match=message):
            keep_operations(new, operated())
