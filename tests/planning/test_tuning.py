from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.corridors import random_arterial, with_controller, with_programme, with_signal
from tests.control.street import arterial, renamed, slower
from throughband import InputError, compute_plan
from throughband.corridor.controller import Connection
from throughband.planning.keeping import timings_after
from throughband.planning.tuning import Amount, tuned_plan, tuned_setting

SPLITS = {1: 15.0, 2: 45.0, 4: 40.0, 5: 20.0, 6: 40.0, 8: 40.0}


def filed():
    corridor = random_arterial(1, 3, (100, 100))
    for index, key in enumerate(corridor.controller):
        corridor = with_programme(corridor, key, cycle=100.0, splits=SPLITS, offset=49.0 * index)
    return replace(corridor, plans=(replace(corridor.plan(), method="filed"),))


def tuned(offset=None, key="S3", **splits):
    corridor, amounts = filed(), {int(name[1:]): Amount.read(text, "it") for name, text in splits.items()}
    return tuned_setting(corridor, compute_plan(corridor), key, offset and Amount.read(offset, "it"), amounts)


@pytest.mark.parametrize(("text", "offset"), [("+4", 2), ("-4", 94), ("−4", 94), ("52", 52), ("0", 0), (" +1 s", 99)])
def test_an_offset_moves_round_the_cycle(text, offset):
    assert (tuned(text).offset, tuned(text).splits) == (offset, SPLITS)


@pytest.mark.parametrize(
    ("named", "changed"),
    [
        ({"p4": "+3"}, {4: 43, 8: 43, 2: 42, 6: 37}),
        ({"p4": "28"}, {4: 28, 8: 28, 2: 57, 6: 52}),
        ({"p1": "+2"}, {1: 17, 2: 43}),
        ({"p1": "-2", "p2": "+2"}, {1: 13, 2: 47}),
        ({"p4": "+3", "p1": "-3"}, {4: 43, 8: 43, 1: 12, 6: 37}),
    ],
)
def test_time_comes_from_the_coordinated_phases_unless_another_is_named(named, changed):
    assert (tuned(**named).splits, tuned(**named).offset) == (SPLITS | changed, 98)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"offset": "100"}, "under 100 s"),
        ({"offset": "4.5"}, "whole seconds"),
        ({"p3": "+1"}, "phase 3 has no split"),
        ({"p1": "2"}, "phase 1 would get 2 s but its minimum green needs 5 s"),
        ({"p4": "+38"}, "phase 6 would get 2 s"),
        ({"p1": "+2", "p2": "+2"}, "too long"),
    ],
)
def test_an_edit_that_cannot_hold_says_why(edit, message):
    with pytest.raises(InputError, match=message):
        tuned(**edit)


@given(st.integers(0, 30), st.dictionaries(st.sampled_from(list(SPLITS)), st.integers(-6, 6), min_size=1, max_size=2))
def test_any_edit_keeps_the_rings_in_step_and_every_other_signal_as_it_was(seed, changes):
    corridor = random_arterial(seed, 4, (90, 95))
    corridor = replace(corridor, plans=(replace(corridor.plan(), sequences="any"),))
    before = compute_plan(corridor)
    with suppress(InputError):
        after = tuned_setting(corridor, before, "S2", None, {n: Amount(s, True) for n, s in changes.items()})
        splits = after.splits
        assert (splits[1] + splits[2], splits[4]) == (splits[5] + splits[6], splits[8])
        assert splits[1] + splits[2] + splits[4] == before.cycle
        assert all(splits[n] == before.settings["S2"].splits[n] + s for n, s in changes.items())
        plan = tuned_plan(corridor, before, {"S2": after})
        assert compute_plan(replace(corridor, plans=(plan,))).settings == {**before.settings, "S2": after}


def stored():
    """Timings that no computation gives, so that one which is kept can be told from one which is computed again."""
    timings, computed = (timings_after(each, each, {}, 5) for each in (slower(arterial()), arterial()))
    assert all(timings[plan].settings != computed[plan].settings for plan in timings)
    return timings


@pytest.mark.parametrize(
    "change",
    [
        lambda c: replace(c, name="another"),
        lambda c: renamed(c, "S2", "Mill Lane"),
        lambda c: with_controller(c, "S1", connection=Connection("ntcip://127.0.0.1")),
        lambda c: replace(c, schedule=arterial(entries=()).schedule),
        lambda c: with_programme(c, "S2", offset=4.0),
        lambda c: replace(c, plans=(replace(c.plans[0], name="daytime"), *c.plans[1:])),
    ],
)
def test_a_new_name_address_or_schedule_keeps_every_timing(change):
    kept = timings_after(change(arterial()), arterial(), stored(), 0)
    assert [list(t.settings.values()) for t in kept.values()] == [list(t.settings.values()) for t in stored().values()]


def test_a_timing_is_computed_again_when_its_inputs_change_and_no_other_is():
    corridor, before = arterial(), stored()
    counted = replace(corridor, plans=(replace(corridor.plans[0], volumes={"S1": {"EBT": 500.0}}), *corridor.plans[1:]))
    moved = with_signal(corridor, 1, link=replace(corridor.signals[1].link, distance=300.0))
    for changed, again in ((counted, ["day"]), (moved, ["day", "peak", "event"])):
        after = timings_after(changed, corridor, before, 5)
        assert [plan for plan in after if after[plan].settings != before[plan].settings] == again
        assert all(after[plan].band == compute_plan(changed, plan).band for plan in again)
