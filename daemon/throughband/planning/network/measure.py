"""From what a network's controllers run to its timing, with each corridor's own."""

from collections.abc import Mapping
from dataclasses import replace

from throughband.corridor.model import Corridor
from throughband.corridor.network import Network
from throughband.corridor.plan import Plan
from throughband.planning.measure import measure_timing
from throughband.planning.network.clocks import Clocks, clocks_of, main_cycle, stretches
from throughband.planning.sequences import sequence_changes
from throughband.planning.timing import ControllerTiming, NetworkTiming, Section, Setting, Timing
from throughband.planning.warnings import simulated_warnings

FREE_RUNNING = Setting(0, 0, {}, (), ())


def measure_network(network: Network, plan: Plan, method: str, settings: Mapping[str, Setting]) -> NetworkTiming:
    """A controller that is left out of `settings` runs free."""
    timed = {key: setting for key, setting in settings.items() if not setting.free}
    clocks, controllers = clocks_of(network, timed), []
    for key in network.controller:
        own = timed.get(key, FREE_RUNNING)
        values = own.cycle, own.offset, dict(sorted(own.splits.items())), own.sequence, own.coordinated
        controllers.append(ControllerTiming(key, network.label(key), *values, plan.name))
    corridors = tuple(
        measure_corridor(corridor, plan_along(corridor, plan), method, timed, clocks) for corridor in network.corridors
    )
    changes = sequence_changes(network, plan, timed)
    return NetworkTiming(network.name, plan.name, method, tuple(controllers), corridors, changes)


def plan_along(corridor: Corridor, plan: Plan) -> Plan:
    """One corridor's part of its network's plan, which may hold the caller's choices."""
    return replace(
        plan,
        programmes={key: plan.programmes[key] for key in corridor.controller},
        volumes={signal.id: plan.volumes[signal.id] for signal in corridor.signals if signal.id in plan.volumes},
        ratio=plan.ratio or next((own.ratio for own in corridor.plans if own.name == plan.name), None),
        keep_cycles=False,
    )


def measure_corridor(
    corridor: Corridor, plan: Plan, method: str, settings: Mapping[str, Setting], clocks: Clocks
) -> Timing:
    own = {key: settings[key] for key in corridor.controller if key in settings}
    main, sections = main_cycle(corridor, clocks) or plan.cycle[0], []
    for stretch in stretches(corridor, plan, clocks):
        cycle = clocks[stretch.controllers[0].id]
        part = measure_timing(stretch, plan, method, cycle, {key: own[key] for key in stretch.controller})
        ends, signals = (part.signals[0].id, part.signals[-1].id), () if cycle == main else part.signals
        sections.append(Section(*ends, cycle, part.band, part.band_start, signals=signals))
    timing = measure_timing(corridor, plan, method, main, own)
    return replace(timing, sections=tuple(sections), warnings=tuple(simulated_warnings(corridor, plan)))
