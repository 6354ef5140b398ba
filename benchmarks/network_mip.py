"""Bands on a network as a mixed-integer programme on HiGHS. It reads the network itself and calls no planning code.

Offsets are whole seconds, and splits are as filed. Each street has the same band both ways.
"""

import highspy

from throughband.corridor.model import DIRECTIONS


def by_priority(network):
    """Each street's widest band that leaves those before it theirs. It is 0 where there is none."""
    widths = {}
    for corridor in network.corridors:
        widths[corridor.name] = _widest(
            network, {name: width for name, width in widths.items() if width}, corridor.name
        )
    return widths


def _widest(network, kept, wanted):
    model, plan = highspy.Highs(), network.plans[0]
    for option, value in (("output_flag", False), ("mip_rel_gap", 0.0), ("mip_abs_gap", 1e-4), ("threads", 1)):
        model.setOptionValue(option, value)
    cycle = plan.cycle[0]
    zeros = {key: model.addIntegral(0, (cycle - 1) * (at > 0)) for at, key in enumerate(network.controller)}
    for corridor in (each for each in network.corridors if each.name in (*kept, wanted)):
        band = model.addVariable(kept.get(corridor.name, 1e-3) - 1e-3, cycle)
        for direction in DIRECTIONS:
            start = model.addVariable(0, cycle)
            for signal, arrival in zip(corridor.signals, corridor.arrival_times(direction), strict=True):
                programme, (number,) = plan.programmes[signal.controller], signal.through(direction).phases
                ring = next(ring for ring in programme.sequence if number in ring)
                begins = sum(programme.splits[n] for n in ring[: ring.index(number)])
                green = programme.splits[number] - corridor.controller[signal.controller].phase[number].clearance
                wait, turns = model.addVariable(0, green), model.addIntegral(-3, 2)
                model.addConstr(zeros[signal.controller] + begins + wait + cycle * turns - start == arrival % cycle)
                model.addConstr(wait + band <= green)
        if corridor.name == wanted:
            model.setObjective(band, highspy.ObjSense.kMaximize)
    model.run()
    return model.getObjectiveValue() if model.getModelStatus() == highspy.HighsModelStatus.kOptimal else 0.0
