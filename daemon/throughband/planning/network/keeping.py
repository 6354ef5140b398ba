"""A network's stored timing outlives a change, unless the change is to what it was computed from."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from throughband.corridor.network import Network
from throughband.corridor.plan import Plan
from throughband.planning.keeping import inputs_of, settings_in
from throughband.planning.network.clocks import clocks_of, groups_of
from throughband.planning.network.layout import Progress
from throughband.planning.network.measure import measure_network
from throughband.planning.network.planner import compute_network
from throughband.planning.timing import AnyTiming, NetworkTiming, Setting
from throughband.planning.transition import best_shift
from throughband.planning.warnings import plan_warnings


def network_timings_after(
    network: Network,
    old: Network,
    stored: Mapping[str, AnyTiming],
    thin_band: float,
    afresh: Collection[str] = (),
    progress: Progress | None = None,
) -> dict[str, AnyTiming]:
    """As `timings_after`."""
    timings: dict[str, AnyTiming] = {}
    for plan in network.plans:
        kept = stored.get(plan.name)
        if plan.name not in afresh and isinstance(kept, NetworkTiming):
            before = old.plan(plan.name)
            if _inputs(old, before) == _inputs(network, plan):
                timings[plan.name] = _renamed(kept, old.serving(before), network.serving(plan), plan)
    for plan in (plan for plan in network.plans if plan.name not in timings):
        replaced = settings_in(network, old, stored[plan.name]) if plan.name in stored else None
        timings[plan.name] = new_network_timing(network, plan.name, timings, thin_band, replaced, progress)
    return {plan.name: timings[plan.name] for plan in network.plans}


def new_network_timing(
    network: Network,
    name: str,
    others: Mapping[str, AnyTiming],
    thin_band: float,
    replaced: Mapping[str, Setting] | None = None,
    progress: Progress | None = None,
) -> NetworkTiming:
    """Compute a plan, and shift each of its groups once and for all."""
    plan = network.plan(name)
    timing, served = (
        compute_network(replace(network, notes=()), name, thin_band=thin_band, progress=progress),
        network.serving(plan),
    )
    if plan.method == "filed":
        return timing
    settings = timing.settings
    clocks, beside = clocks_of(served, settings), {each: other.settings for each, other in others.items()}
    for group in groups_of(served, clocks):
        if plan.pins.keys().isdisjoint(group):
            own = {key: settings[key] for key in group}
            shift = best_shift(network.schedule, name, own, clocks[group[0]], replaced, beside)
            settings |= {key: replace(s, offset=(s.offset + shift) % s.cycle) for key, s in own.items()}
    return replace(_remeasured(timing, served, plan, settings), warnings=timing.warnings)


def _inputs(network: Network, plan: Plan) -> object:
    served = network.serving(plan)
    place = {key: index for index, key in enumerate(served.controller)}
    node = {signal.id: index for index, signal in enumerate(served.signals)}
    return (
        plan.keep_cycles,
        [[(node[signal.id], place[signal.controller]) for signal in route.signals] for route in served.routes],
        [inputs_of(corridor, corridor.plan(plan.name)) for corridor in served.corridors],
    )


def _renamed(timing: NetworkTiming, old: Network, network: Network, plan: Plan) -> NetworkTiming:
    """The same numbers under today's names. What the method said stays, unless it holds a name that has gone."""
    settings = dict(zip(network.controller, timing.settings.values(), strict=True))
    measured = _remeasured(timing, network, plan, settings)
    before, now = ({s.name for s in area.views} | {r.name for r in area.routes} for area in (old, network))
    derived = plan_warnings(old, old.plan(timing.plan), timing)
    said = [text for text in timing.warnings if text not in derived and not any(name in text for name in before - now)]
    return replace(measured, warnings=(*plan_warnings(network, plan, measured), *said))


def _remeasured(timing: NetworkTiming, network: Network, plan: Plan, settings: Mapping[str, Setting]) -> NetworkTiming:
    measured = measure_network(network, plan, timing.method, settings)
    corridors = (
        replace(
            new, sections=tuple(replace(s, alone=was.alone) for s, was in zip(new.sections, old.sections, strict=True))
        )
        for new, old in zip(measured.corridors, timing.corridors, strict=True)
    )
    return replace(measured, corridors=tuple(corridors))
