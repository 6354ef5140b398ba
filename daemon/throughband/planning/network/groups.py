"""For `delay` over a range: which controllers share a cycle, and how long it is.

A controller has a cost of its own at each cycle, and a link saves something where both its ends have the same one.
"""

from collections.abc import Mapping
from typing import Final

import numpy as np

from throughband.corridor.rings import filed_cycle
from throughband.planning.delay.arterial import cost
from throughband.planning.network.layout import Progress, layout_of
from throughband.planning.network.links import clusters, link_tables
from throughband.planning.network.model import Model
from throughband.planning.splits import Floats, Scaler

MOST_CYCLES: Final = 7
ROUNDS: Final = 12
UNFIT: Final = 1e9


def delay_cycles(model: Model, kept: Mapping[str, int], progress: Progress) -> dict[str, int]:
    network, plan = model.network, model.plan
    shortest = {key: Scaler(each, plan.programmes[key]).shortest_cycle for key, each in network.controller.items()}
    keys, cycles = list(network.controller), _candidates(*plan.cycle, filed_cycle(plan.programmes.values()))
    if len(cycles) == 1:
        return {key: cycles[0] for key in keys if key not in kept}
    own, savings = np.zeros((len(keys), len(cycles))), dict[tuple[int, int], Floats]()
    for column, cycle in enumerate(cycles):
        progress(column, len(cycles))
        layout = layout_of(network, plan, kept, {key: max(cycle, shortest[key]) for key in keys})
        layout = model.balanced(layout, lambda done, total: None)
        flow = model.flow({key: [setting] for key, setting in layout.settings.items()}, layout.clocks)
        flow.start([0] * len(keys), [0] * len(keys), passes=0)
        own[:, column] = [costs[0] for costs in flow.own_costs]
        for approach, queue in flow.queues.items():
            own[approach.owner, column] += cost(queue.losses)
        for (one, other), table in link_tables(flow).items():
            even = (a for a in flow.entering[one] + flow.entering[other] if {a.owner, a.sender} == {one, other})
            apart = sum(float(cost(flow.queues[approach].losses)) for approach in even)
            savings.setdefault((one, other), np.zeros(len(cycles)))[column] = max(apart - table.min(), 0)
        for row, key in enumerate(keys):
            own[row, column] += UNFIT * (shortest[key] > cycle) if key not in kept else 0
    # One that keeps its cycle is the same at every choice, so its links count as its neighbours' own.
    for pair in [pair for pair in savings if any(keys[number] in kept for number in pair)]:
        own[list(pair)] -= savings.pop(pair)
    return {key: cycles[column] for key, column in zip(keys, _choose(own, savings), strict=True) if key not in kept}


def _candidates(low: int, high: int, filed: float | None) -> list[int]:
    """Even steps through the filed cycle, and the longest, which every controller fits."""
    step = max(2, 2 * -(-(high - low) // (2 * (MOST_CYCLES - 1))))
    anchor = round(filed) if filed and low <= filed <= high else high - high % 2
    return sorted({high, *(cycle for cycle in range(low, high + 1) if (cycle - anchor) % step == 0)})


def _choose(own: Floats, savings: Mapping[tuple[int, int], Floats]) -> list[int]:
    """From one cycle for all, give clusters of well-joined controllers another wherever that pays."""
    edges: list[list[tuple[int, Floats]]] = [[] for _ in own]
    for (one, other), saving in savings.items():
        edges[one].append((other, saving))
        edges[other].append((one, saving))
    together = own.sum(axis=0) - sum(savings.values(), np.zeros(own.shape[1]))
    chosen, rng = [int(together.argmin())] * len(own), np.random.default_rng(0)

    def improve(cluster: list[int]) -> None:
        inside, costs = set(cluster), own[cluster].sum(axis=0)
        now = sum(own[number, chosen[number]] for number in cluster)
        for number in cluster:
            for other, saving in edges[number]:
                half = 0.5 if other in inside else 1.0
                now -= half * saving[chosen[number]] * (chosen[number] == chosen[other])
                costs -= half * saving * (1 if other in inside else np.arange(len(saving)) == chosen[other])
        if costs.min() < now - 1e-6:
            for number in cluster:
                chosen[number] = int(costs.argmin())

    for _ in range(ROUNDS):
        for number in range(len(own)):
            improve([number])
        weights = {pair: float(saving.mean() * rng.lognormal()) for pair, saving in savings.items()}
        for small, large in clusters(weights, len(own)):
            improve(small)
            if len(large) <= 2 * len(small) + 4:
                improve([*small, *large])
    return chosen
