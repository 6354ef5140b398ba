"""What the platoon model expects of a network's timing, in all and along each corridor."""

from dataclasses import replace

import numpy as np

from throughband.corridor.model import Corridor
from throughband.corridor.network import Network
from throughband.corridor.plan import Plan
from throughband.planning.delay.arterial import Clock
from throughband.planning.delay.controller import controller_models
from throughband.planning.delay.demand import Demand, find_demand
from throughband.planning.delay.prediction import Outcome, performance_of
from throughband.planning.filed import written_setting
from throughband.planning.network.clocks import clocks_of
from throughband.planning.network.flow import Flow
from throughband.planning.network.measure import plan_along
from throughband.planning.timing import NetworkTiming, Performance, Prediction, Timing
from throughband.planning.warnings import more_delay


class NetworkForecast(Outcome):
    def __init__(self, network: Network, plan: Plan, demand: Demand, timing: NetworkTiming) -> None:
        models, settings = controller_models(network, plan, demand), timing.settings
        clocks = {key: Clock(cycle) for key, cycle in clocks_of(network, settings).items()}
        for key in settings.keys() - clocks.keys():
            settings[key] = written_setting(plan.programmes[key], plan.cycle[1])
            clocks[key] = Clock(models[key].free_cycle(settings[key]), key)
        flow = Flow(demand, models, {key: [setting] for key, setting in settings.items()}, clocks)
        flow.start(flow.picks, flow.offsets)
        self._by_signal = np.array([junction.own_losses[0] for junction in flow.junctions])
        reaching: list[dict[str, np.ndarray]] = [{} for _ in flow.junctions]
        for approach, queue in flow.queues.items():
            self._by_signal[approach.signal] += queue.losses
            reaching[approach.signal][approach.leg] = queue.arrivals
        super().__init__(network, plan, demand, models, settings, clocks, flow.junctions, reaching)
        self.performance = performance_of(self._by_signal.sum(axis=0), demand)

    def along(self, corridor: Corridor, own: Demand) -> Performance:
        """For all vehicles at its signals, so a crossing counts in both of its streets."""
        return performance_of(self._by_signal[[self.demand.index[s.id] for s in corridor.signals]].sum(axis=0), own)


def with_forecast(
    network: Network, timing: NetworkTiming, filed: NetworkTiming | None, *, detail: bool
) -> NetworkTiming:
    plan = network.plan(timing.plan)
    if (demand := find_demand(network, plan)) is None:
        return timing
    after = NetworkForecast(network, plan, demand, timing)
    before = NetworkForecast(network, plan, demand, filed) if filed else None
    prediction = Prediction(before.performance if before else None, after.performance)

    def predicted(corridor: Corridor, own: Timing) -> Timing:
        if not detail or (traffic := find_demand(corridor, plan_along(corridor, plan))) is None:
            return own
        was = before.along(corridor, traffic) if before else None
        here = Prediction(was, after.along(corridor, traffic), after.movements(before, corridor))
        return replace(own, prediction=here, typical=after.typical_along(corridor, own.cycle))

    worse = more_delay(timing, prediction) if timing.method != "filed" else ()
    return replace(
        timing,
        corridors=tuple(map(predicted, network.corridors, timing.corridors)),
        prediction=prediction,
        warnings=tuple(dict.fromkeys((*timing.warnings, *after.warnings, *worse))),
    )
