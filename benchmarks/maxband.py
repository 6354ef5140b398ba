"""MAXBAND as a mixed-integer programme on HiGHS: the reference that `band` is checked and timed against.

Times are in cycles. Offsets are eliminated, as in the original formulation, which leaves one integer for each
link and a binary for each pair of phases that may swap. It reads the corridor itself and calls no planning code.
"""

import highspy
import numpy as np

from throughband.corridor.model import DIRECTIONS


def solve(corridor, cycle, ratio=1.0, swap=False, splits=None):
    """The greatest outbound band, as a share of the cycle, with `ratio` times as much inbound. None if there is none.

    `cycle` is one cycle, or a range in which the solver may choose any real one. Splits keep their shares unless
    `splits` gives their seconds, by controller.
    """
    low, high = cycle if isinstance(cycle, tuple) else (cycle, cycle)
    model = highspy.Highs()
    for option, value in (("output_flag", False), ("mip_rel_gap", 0.0), ("mip_abs_gap", 1e-7), ("threads", 1)):
        model.setOptionValue(option, value)
    band, rate = model.addVariable(0, 1), model.addVariable(1 / high, 1 / low)
    previous = None
    for signal in corridor.signals:
        controller, programme = corridor.controller[signal.controller], corridor.plans[0].programmes[signal.controller]
        share = {n: s / (programme.cycle or 100) for n, s in programme.splits.items()}
        if splits:
            share = {n: s / low for n, s in splits[controller.id].items()}
        fronts, binaries = [], {} if swap else None
        for direction, weight in zip(DIRECTIONS, (1.0, ratio), strict=True):
            (number,) = signal.through(direction).green_phases
            start = _start(model, controller, programme.sequence, share, number, binaries)
            wait = model.addVariable(0, 1)
            model.addConstr(wait + weight * band + controller.phase[number].clearance * rate <= share[number])
            fronts.append(start + wait)
        gap = (fronts[0] - fronts[1]).simplify()
        if previous is not None:
            loop = sum(signal.link.travel_time(direction) for direction in DIRECTIONS)
            turns = model.addIntegral(np.floor(loop / high) - 2, np.ceil(loop / low) + 2)
            model.addConstr(previous - gap + loop * rate - turns == 0)
        previous = gap
    model.setObjective(band, highspy.ObjSense.kMaximize)
    model.run()
    optimal = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return model.getObjectiveValue() if optimal else None


def _start(model, controller, sequence, share, number, binaries):
    """When a phase starts, from the start of the first barrier."""
    phase = controller.phase[number]
    ring = next(ring for ring in sequence if number in ring)
    group = [n for n in ring if controller.phase[n].barrier == phase.barrier]
    barrier = sum(
        max(sum(share[n] for n in other if controller.phase[n].barrier == earlier) for other in sequence)
        for earlier in range(1, phase.barrier)
    )
    if binaries is not None and len(group) == 2:
        if group[0] not in binaries:
            binaries[group[0]] = model.addBinary()
        swapped = binaries[group[0]]
        return barrier + (share[group[1]] * swapped if number == group[0] else share[group[0]] * (1 - swapped))
    return barrier + sum(share[n] for n in group[: group.index(number)])
