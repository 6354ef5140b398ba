"""The delay and stops that the platoon model expects of a timing."""

from throughband.corridor.model import Corridor, Plan
from throughband.planning.delay.demand import Demand, find_demand, listed
from throughband.planning.delay.network import Clock, Network
from throughband.planning.measure import SAME_CYCLE
from throughband.planning.timing import Performance, Prediction, Setting, Timing


def predict(corridor: Corridor, timing: Timing, before: Timing | None = None) -> Prediction | None:
    """Both timings under the volumes of `timing`'s plan. None without volumes, or where `timing` can't be modelled."""
    plan = corridor.plan(timing.plan)
    demand = find_demand(corridor, plan)
    if demand is None or (after := _network(corridor, plan, demand, timing)) is None:
        return None
    earlier = _network(corridor, plan, demand, before) if before else None
    return Prediction(_performance(earlier, demand) if earlier else None, _performance(after, demand))


def prediction_warnings(corridor: Corridor, timing: Timing) -> tuple[str, ...]:
    """Where the prediction rests on volumes that were not counted, and where the model does not hold."""
    plan = corridor.plan(timing.plan)
    demand = find_demand(corridor, plan)
    if demand is None or (network := _network(corridor, plan, demand, timing)) is None:
        return ()
    overloaded = sorted(
        (-degree, f"{group.host.name} at {signal.name} ({degree:.2f})")
        for signal, junction in zip(corridor.signals, network.junctions, strict=True)
        for group, degree in zip(junction.groups, junction.saturation[0].tolist(), strict=True)
        if degree > 1
    )
    if not overloaded:
        return demand.warnings
    return (
        *demand.warnings,
        f"Oversaturated, with volume over capacity in brackets: {listed([place for _, place in overloaded])}. "
        "Queues there grow from cycle to cycle, so the predicted delay does not hold and no offset cures it. "
        "Check the counts, or lengthen those splits.",
    )


def can_model(corridor: Corridor, demand: Demand, timing: Timing) -> bool:
    """Whether the timing runs this corridor's signals and phases, and serves all of its traffic."""
    if [(s.id, s.controller) for s in timing.signals] != [(s.id, s.controller) for s in corridor.signals]:
        return False
    settings = timing.settings
    return all(_is_whole(setting, set(corridor.controller[key].phase)) for key, setting in settings.items()) and all(
        group.host.free or settings[signal.controller].splits.keys() & group.host.green_phases
        for signal, groups, volumes in zip(corridor.signals, demand.groups, demand.volumes, strict=True)
        for group in groups
        if any(volumes[movement.name] for movement in group.movements)
    )


def _is_whole(setting: Setting, phases: set[int]) -> bool:
    running = {number for ring in setting.sequence for number in ring}
    coordinated = set(setting.coordinated)
    return setting.cycle >= 1 and bool(coordinated) and coordinated <= running == set(setting.splits) <= phases


def _network(corridor: Corridor, plan: Plan, demand: Demand, timing: Timing) -> Network | None:
    if not can_model(corridor, demand, timing):
        return None
    own_plan = next((other for other in corridor.plans if other.name == timing.plan), plan)
    settings, clocks = timing.settings, {}
    for key, setting in settings.items():
        if timing.method == "filed" and own_plan.programmes[key].uncoordinated:
            clocks[key] = Clock(setting.cycle, key)
        elif timing.cycle and abs(round(timing.cycle / setting.cycle) * setting.cycle - timing.cycle) <= SAME_CYCLE:
            clocks[key] = Clock(timing.cycle)
        else:
            clocks[key] = Clock(setting.cycle)
    return Network(corridor, own_plan, demand, {key: [setting] for key, setting in settings.items()}, clocks)


def _performance(network: Network, demand: Demand) -> Performance:
    delay, stops = network.losses().tolist()
    each = 3600 / max(demand.vehicles, 1e-9)
    return Performance(delay, stops * 3600, delay * each, stops * each)
