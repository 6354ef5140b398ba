import random
from dataclasses import replace

import pytest

from benchmarks.grids import grid
from throughband import InputError, compute_plan, evaluate_plan, with_prediction
from throughband.corridor.rings import local_starts
from throughband.planning import handles
from throughband.planning.measure import measure_timing
from throughband.planning.network.sketching import QuickForecast, around_locks
from throughband.planning.splits import split_floor

STREET = grid(1, 5, 3, streets=["E1"], control="actuated").corridors[0]
PLAN = STREET.plan()


def ends(setting, key="1-1"):
    starts = local_starts(STREET.controller[key], setting.sequence, setting.splits, setting.coordinated)
    return {n: (setting.offset + start + setting.splits[n]) % setting.cycle for n, start in starts.items()}


@pytest.mark.parametrize("seed", range(10))
def test_an_edge_moves_alone_or_with_its_barrier_and_never_through_a_floor(seed):
    rng, stored = random.Random(seed), compute_plan(STREET).settings["1-1"]
    setting = stored
    for _ in range(40):
        phase, seconds = rng.randint(1, 8), rng.randint(-25, 25)
        if rng.random() < 0.2:
            before, setting = setting, handles.with_pair_swapped(STREET, PLAN, "1-1", setting, phase)
            assert sum(ends(before)[n] != at for n, at in ends(setting).items()) == 2
            continue
        before, (setting, remark) = setting, handles.with_edge_moved(STREET, PLAN, "1-1", setting, phase, seconds)
        step = setting.splits[phase] - before.splits[phase]
        last = next(ring.index(phase) for ring in setting.sequence if phase in ring)
        moved = {ring[last] for ring in setting.sequence} if last % 2 else {phase}
        assert ends(setting) == {n: (at + step * (n in moved)) % 90 for n, at in ends(before).items()}
        assert (step != seconds) == bool(remark)
        assert all(
            s >= split_floor(STREET.controller["1-1"], PLAN.programmes["1-1"], n) for n, s in setting.splits.items()
        )
        handles.check_setting(STREET, PLAN, "1-1", stored, setting)


@pytest.mark.parametrize(
    "change",
    [
        lambda s: {"offset": 90},
        lambda s: {"splits": s.splits | {2: s.splits[2] + 1}},
        lambda s: {"splits": s.splits | {1: 2, 2: s.splits[1] + s.splits[2] - 2}},
        lambda s: {"sequence": ((1, 3, 2, 4), (5, 6, 7, 8))},
        lambda s: {"sequence": ((1, 2, 3, 9), (5, 6, 7, 8))},
    ],
)
def test_a_setting_that_no_move_makes_is_refused(change):
    stored = compute_plan(STREET).settings["1-1"]
    with pytest.raises(InputError, match="E1 & N1"):
        handles.check_setting(STREET, PLAN, "1-1", stored, replace(stored, **change(stored)))


def test_a_swap_that_would_trap_a_permitted_turn_is_refused():
    first = STREET.signals[0]
    turns = tuple(replace(m, permitted=(6,)) if m.name == "WBL" else m for m in first.movements)
    street = replace(STREET, signals=(replace(first, movements=turns), *STREET.signals[1:]))
    with pytest.raises(InputError, match="yellow trap for WBL"):
        handles.with_pair_swapped(street, PLAN, "1-1", compute_plan(street).settings["1-1"], 5)


def test_the_quick_forecast_is_the_planners_own():
    forecast, settings = QuickForecast(STREET, PLAN), evaluate_plan(STREET).settings
    for key, phase in (("1-2", 2), ("1-3", 5), ("1-2", 8)):
        settings[key] = handles.shifted(handles.with_edge_moved(STREET, PLAN, key, settings[key], phase, 3)[0], 17)
        whole = with_prediction(STREET, measure_timing(STREET, PLAN, "filed", 90, settings)).prediction.after
        assert vars(forecast.performance(settings)) == pytest.approx(vars(whole))


@pytest.mark.parametrize(("method", "splits"), [("band", "keep"), ("delay", "keep"), ("delay", "optimise")])
def test_the_rest_is_optimised_around_what_is_locked(method, splits):
    settings, forecast = evaluate_plan(STREET).settings, QuickForecast(STREET, PLAN)
    found = around_locks(STREET, PLAN, settings, ["1-2", "1-3"], method, splits)
    assert [found[key] == settings[key] for key in settings] == [False, True, True, False, False]
    before, after = (measure_timing(STREET, PLAN, "filed", 90, each).band for each in (settings, found))
    if method == "band":
        assert after.outbound + after.inbound > before.outbound + before.inbound
    else:
        assert forecast.performance(found).delay < forecast.performance(settings).delay
