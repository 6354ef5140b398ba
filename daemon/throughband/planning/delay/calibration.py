"""Fits the model of an actuated controller to the mean greens that its log shows."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Final

from throughband.corridor.actuation import holding_phases
from throughband.corridor.network import Area
from throughband.corridor.plan import Plan
from throughband.corridor.rings import lost_time
from throughband.planning.delay.controller import ControllerModel
from throughband.planning.delay.demand import Demand
from throughband.planning.timing import Setting

ROUNDS: Final = 4
MOST: Final = 20.0
NOTABLE: Final = 1.0
"""Seconds. The model is left alone where it is closer than this."""
RESPONSE: Final = 0.25
"""A step that moves the mean green by less than this share of itself has met a limit, such as the split."""


def extra_green(
    area: Area, plan: Plan, demand: Demand, key: str, setting: Setting, measured: Mapping[int, float]
) -> dict[int, float]:
    """`measured` has each phase's green a cycle under `setting`, with none for a cycle in which it was skipped.

    Pedestrians, recalls and long detectors that the file does not know of all end up here.
    """
    controller, programme = area.controller[key], plan.programmes[key]

    def greens(extra: Mapping[int, float]) -> dict[int, float]:
        trial = replace(plan, programmes={key: replace(programme, extra_green=extra)})
        services = ControllerModel(area, trial, demand, key).services([setting], setting.cycle)
        return {
            number: float(s.chance[0] * max(s.length[0] - lost_time(controller, programme, number), 0))
            for number, s in services.items()
        }

    extra: dict[int, float] = {}
    modelled = greens(extra)
    moving = (measured.keys() & modelled.keys()) - holding_phases(controller, programme, setting.coordinated)
    for _ in range(ROUNDS):
        steps = {n: measured[n] - modelled[n] for n in sorted(moving) if abs(measured[n] - modelled[n]) >= NOTABLE}
        tried = extra | {n: max(min(extra.get(n, 0.0) + step, MOST), -MOST) for n, step in steps.items()}
        after = greens(tried)
        moving -= {n for n, step in steps.items() if (after[n] - modelled[n]) / step < RESPONSE}
        extra |= {number: tried[number] for number in steps if number in moving}
        modelled = greens(extra)
    return {number: round(seconds, 1) for number, seconds in sorted(extra.items())}
