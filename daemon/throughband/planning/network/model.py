"""A network's traffic and its controllers in the platoon model, with the splits that each may choose."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from throughband.corridor.network import Network
from throughband.corridor.notes import listed
from throughband.corridor.plan import Plan
from throughband.errors import InputError
from throughband.planning.delay.arterial import Clock
from throughband.planning.delay.controller import controller_models
from throughband.planning.delay.splitting import need_demand, split_choices
from throughband.planning.filed import written_setting
from throughband.planning.network.flow import Flow
from throughband.planning.network.layout import Layout, Progress
from throughband.planning.timing import Setting


class Model:
    def __init__(self, network: Network, plan: Plan) -> None:
        self.network, self.plan, self.demand = network, plan, need_demand(network, plan)
        self.controllers = controller_models(network, plan, self.demand)
        self.choices = split_choices(network, plan, self.controllers)

    def flow(self, settings: Mapping[str, Sequence[Setting]], cycles: Mapping[str, int]) -> Flow:
        """A controller with no settings runs free, within its filed splits."""
        among, clocks = dict(settings), {key: Clock(cycle) for key, cycle in cycles.items()}
        for key in (key for key in self.controllers if key not in settings):
            among[key] = [written_setting(self.plan.programmes[key], self.plan.cycle[1])]
            clocks[key] = Clock(self.controllers[key].free_cycle(among[key][0]), key)
        flow = Flow(self.demand, self.controllers, among, clocks)
        for costs, (key, choice) in zip(flow.own_costs, self.choices.items(), strict=False):
            if key in settings:
                costs += choice.penalties([flow.junctions[index] for index in self.controllers[key].signals])
        return flow

    def balanced(self, layout: Layout, progress: Progress) -> Layout:
        """With each controller's splits chosen as if it stood alone."""
        settings = dict(layout.settings)
        for done, key in enumerate(key for key in self.choices if key in settings):
            progress(done, len(settings))
            settings[key] = self.choices[key].balanced(settings[key], layout.clocks[key])[0]
        return replace(layout, settings=settings)

    def overloads(self, settings: Mapping[str, Setting], clocks: Mapping[str, int]) -> dict[str, list[str]]:
        """By controller: what was under capacity as filed, and is over it now."""
        found = {k: choice.pushed_over(settings[k], clocks[k]) for k, choice in self.choices.items() if k in settings}
        return {key: places for key, places in found.items() if places}

    def require_capacity(self, settings: Mapping[str, Setting], clocks: Mapping[str, int]) -> None:
        if over := self.overloads(settings, clocks):
            raise InputError(
                f"plan {self.plan.name}: no splits were found that keep every movement under capacity that was. These "
                f"are over: {listed(place for own in over.values() for place in own)}. "
                "Allow other cycles, or use --splits keep."
            )
