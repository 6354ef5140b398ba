from dataclasses import replace

import pytest

from benchmarks.delay_corridors import actuated, busy_arterial
from throughband import evaluate_plan, with_prediction
from throughband.planning.delay.calibration import extra_green
from throughband.planning.delay.demand import find_demand
from throughband.planning.unserved import wanted_volumes


def typical_greens(corridor):
    return with_prediction(corridor, evaluate_plan(corridor)).typical.signals[0].greens


def with_extra(corridor, extra):
    plan, key = corridor.plan(), corridor.controllers[0].id
    programmes = plan.programmes | {key: replace(plan.programmes[key], extra_green=extra)}
    return replace(corridor, plans=(replace(plan, programmes=programmes),))


def fitted(corridor, greens):
    plan, key = corridor.plan(), corridor.controllers[0].id
    return extra_green(corridor, plan, find_demand(corridor, plan), key, evaluate_plan(corridor).settings[key], greens)


def test_the_model_is_fitted_to_greens_that_pedestrians_whom_it_does_not_know_of_lengthen():
    corridor = actuated(busy_arterial(1, 2, load=0.5))
    walked = actuated(corridor, walk=7.0, ped_clear=11.0)
    plan, key = walked.plan(), walked.controllers[0].id
    programmes = plan.programmes | {key: replace(plan.programmes[key], recalls={4: "ped", 8: "ped"})}
    street = typical_greens(replace(walked, plans=(replace(plan, programmes=programmes),)))
    assert street[4] > typical_greens(corridor)[4] + 5
    assert typical_greens(with_extra(corridor, fitted(corridor, street))) == pytest.approx(street, abs=1.5)


def test_greens_that_the_model_has_or_cannot_reach_change_nothing():
    corridor = actuated(busy_arterial(1, 2, load=0.5))
    assert fitted(corridor, typical_greens(corridor)) == {}
    held = actuated(corridor, recall="max")
    assert fitted(held, {number: green + 5 for number, green in typical_greens(held).items()}) == {}


@pytest.mark.parametrize(("full", "expected"), [([], [1300, 1300, 1000, 1000]), ([2], [1300, 1300, 1300, 1300])])
def test_what_a_full_approach_holds_back_is_added_there_and_downstream(full, expected):
    corridor = busy_arterial(1, 4)
    places = [(signal.id, "EBT") for signal in corridor.signals]
    counted = dict(zip(places, (1300, 1300, 1000, 1000), strict=True))
    wanted = wanted_volumes(corridor, counted, dict.fromkeys(places, 1000), [places[at] for at in full])
    assert list(wanted.values()) == pytest.approx(expected)
    assert wanted_volumes(corridor, counted, wanted, [places[at] for at in full]) == pytest.approx(wanted)
