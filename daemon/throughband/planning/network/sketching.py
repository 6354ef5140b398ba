"""For a corridor that is being edited: its delay after each move, and the best timing around what is locked."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Final

from throughband.corridor.model import Corridor
from throughband.corridor.network import Area, alone
from throughband.corridor.plan import Plan
from throughband.planning.delay.arterial import Clock
from throughband.planning.delay.controller import ControllerModel
from throughband.planning.delay.demand import Demand, find_demand
from throughband.planning.delay.junction import Junction
from throughband.planning.delay.prediction import performance_of
from throughband.planning.filed import filed_plan, written_setting
from throughband.planning.handles import shifted
from throughband.planning.network.clocks import clocks_of, groups_of
from throughband.planning.network.flow import Flow
from throughband.planning.network.planner import compute_network
from throughband.planning.timing import Performance, Setting
from throughband.planning.transition import best_shift

REMEMBERED: Final = 40


class QuickForecast:
    """The planner's model, keeping each controller's queues from one move to the next. An offset changes none."""

    def __init__(self, corridor: Corridor, plan: Plan) -> None:
        self._network, self._plan = alone(corridor, plan), plan
        self._demand = demand = find_demand(self._network, plan)
        self._models = {key: _Remembering(self._network, plan, demand, key) for key in corridor.controller if demand}

    def performance(self, settings: Mapping[str, Setting]) -> Performance | None:
        """None without volumes."""
        if self._demand is None:
            return None
        own = {key: settings[key] for key in self._models}
        clocks = {key: Clock(cycle) for key, cycle in clocks_of(self._network, own).items()}
        for key in own.keys() - clocks.keys():
            own[key] = written_setting(self._plan.programmes[key], self._plan.cycle[1])
            clocks[key] = Clock(self._models[key].free_cycle(own[key]), key)
        flow = Flow(self._demand, self._models, {key: [replace(each, offset=0)] for key, each in own.items()}, clocks)
        flow.start(flow.picks, [int(each.offset) for each in own.values()], passes=1)
        losses = [junction.own_losses[0] for junction in flow.junctions] + [
            each.losses for each in flow.queues.values()
        ]
        return performance_of(sum(losses[1:], losses[0]), self._demand)


def around_locks(
    corridor: Corridor, plan: Plan, settings: Mapping[str, Setting], locked: Collection[str], method: str, splits: str
) -> dict[str, Setting]:
    """New offsets, and if asked splits, for the controllers that are not locked. Cycles and orders stay."""
    filed = filed_plan(plan, settings, max(int(each.cycle) for each in settings.values()))
    programmes = {key: replace(each, locked=key in locked) for key, each in filed.programmes.items()}
    asked = replace(filed, programmes=programmes, keep_cycles=True, keep_locked=True, sequences="fixed")
    network = alone(corridor, asked)
    found = compute_network(network, method=method, splits=splits).settings
    clocks = clocks_of(network, found)
    for group in (group for group in groups_of(network, clocks) if asked.pins.keys().isdisjoint(group)):
        own = {key: found[key] for key in group}
        shift = best_shift(corridor.schedule, plan.name, own, clocks[group[0]], settings, {})
        found |= {key: shifted(each, shift) for key, each in own.items()}
    return {
        key: settings[key] if key in locked or each.cycle != settings[key].cycle else each
        for key, each in found.items()
    }


class _Remembering(ControllerModel):
    def __init__(self, area: Area, plan: Plan, demand: Demand, key: str) -> None:
        super().__init__(area, plan, demand, key)
        self._known: dict[str, list[Junction]] = {}

    def junctions(self, settings: Sequence[Setting], cycle: float, *, free: bool = False) -> list[Junction]:
        asked = repr((settings, cycle, free))
        if (found := self._known.get(asked)) is None:
            found = super().junctions(settings, cycle, free=free)
            self._known = {**(self._known if len(self._known) < REMEMBERED else {}), asked: found}
        return found
