"""One controller and its signals in the platoon model."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Final

from throughband.corridor.controller import PhaseSequence
from throughband.corridor.network import Area
from throughband.corridor.plan import Plan
from throughband.corridor.rings import overlapped
from throughband.planning.delay.actuated import Sample, Service, joined, programmed
from throughband.planning.delay.calls import Calls, phase_calls
from throughband.planning.delay.demand import Demand
from throughband.planning.delay.greens import Greens
from throughband.planning.delay.junction import Junction
from throughband.planning.delay.room import rooms
from throughband.planning.timing import Setting

SETTLING: Final = 12
"""Rounds in which the mean cycle of a controller that runs free is found."""


class ControllerModel:
    def __init__(self, corridor: Area, plan: Plan, demand: Demand, key: str) -> None:
        self.controller, self.programme = corridor.controller[key], plan.programmes[key]
        self.signals = [demand.index[signal.id] for signal in corridor.signals_of[key]]
        self._traffic = [(demand.groups[index], demand.volumes[index]) for index in self.signals]
        self._rooms = [rooms(demand, index) for index in self.signals]
        self._legs = [demand.legs[index] for index in self.signals]
        self._calls: dict[float, Mapping[int, Calls]] = {}

    def junctions(self, settings: Sequence[Setting], cycle: float, *, free: bool = False) -> list[Junction]:
        """One for each signal, on a clock of that cycle. With `free` it is the controller's own mean cycle."""
        greens = []
        for _, run in groupby(settings, key=lambda s: (s.cycle, s.offset, self._overlaps(s.sequence))):
            alike = list(run)
            own = cycle if free else alike[0].cycle
            orders = groupby(alike, key=lambda setting: setting.sequence)
            services = joined([self.services(list(same), own, free=free) for _, same in orders])
            greens.append(Greens(self.controller, self.programme, alike, services, cycle, round(cycle / own)))
        return [
            Junction(groups, room, volumes, greens, legs)
            for (groups, volumes), room, legs in zip(self._traffic, self._rooms, self._legs, strict=True)
        ]

    def services(self, settings: Sequence[Setting], cycle: float, *, free: bool = False) -> dict[int, Service]:
        # A timing read from the street may run other phases than the plan, whose calls are then not known.
        if self.controller.control == "fixed" or settings[0].splits.keys() != self.programme.splits.keys():
            return programmed(self.controller, settings)
        return self._sample(settings, cycle, free=free).services()

    def free_cycle(self, setting: Setting) -> float:
        """The mean cycle without coordination. A longer one gathers more traffic, which lengthens it further."""
        cycle = setting.cycle
        if self.controller.control == "actuated" and setting.splits.keys() == self.programme.splits.keys():
            for _ in range(SETTLING):
                cycle = max(round(float(self._sample([setting], cycle, free=True).mean_cycle[0]), 1), 1.0)
        return cycle

    def _overlaps(self, sequence: PhaseSequence) -> list[frozenset[int]]:
        hosts = (group.host for groups, _ in self._traffic for group in groups)
        return [overlapped(self.controller, sequence, host) for host in hosts if len(host.green_phases) > 1]

    def _sample(self, settings: Sequence[Setting], cycle: float, *, free: bool) -> Sample:
        if cycle not in self._calls:
            self._calls[cycle] = phase_calls(self.controller, self.programme, self._traffic, cycle)
        return Sample(self.controller, self.programme, settings, self._calls[cycle], cycle, free=free)


def controller_models(corridor: Area, plan: Plan, demand: Demand) -> dict[str, ControllerModel]:
    return {key: ControllerModel(corridor, plan, demand, key) for key in corridor.controller}
