"""The platoon model of a whole corridor: what leaves each signal disperses along the link and queues at the next."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Final

import numpy as np
from numpy.typing import NDArray

from throughband.corridor.model import DIRECTIONS, OUTBOUND, Corridor, Direction
from throughband.planning.delay.controller import ControllerModel
from throughband.planning.delay.demand import Demand
from throughband.planning.delay.junction import Junction, Picks
from throughband.planning.delay.profiles import dispersion
from throughband.planning.splits import Floats
from throughband.planning.timing import Setting

STOP_PENALTY: Final = 4.0
"""The seconds of delay that one stop is worth."""


@dataclass(frozen=True)
class Clock:
    """Platoons keep their place in the cycle only between signals on the same clock."""

    cycle: float
    owner: str | None = None
    """The controller that keeps it alone, running free."""


def cost(losses: Floats) -> Floats:
    """What the method minimises, in vehicle-hours an hour."""
    return losses[..., 0] + STOP_PENALTY * losses[..., 1]


@lru_cache(maxsize=16)
def turns(steps: int) -> NDArray[np.complex128]:
    """For each lag, what it does to a spectrum."""
    return np.exp(2j * np.pi * np.outer(np.arange(steps), np.arange(steps // 2 + 1)) / steps)


class Arterial:
    """Each controller has a list of settings to pick from, and each signal's profiles follow its controller's clock."""

    def __init__(
        self,
        corridor: Corridor,
        demand: Demand,
        models: Mapping[str, ControllerModel],
        settings: Mapping[str, Sequence[Setting]],
        clocks: Mapping[str, Clock],
    ) -> None:
        self.settings = [settings[controller.id] for controller in corridor.controllers]
        numbers = {key: number for number, key in enumerate(corridor.controller)}
        self.owners = [numbers[signal.controller] for signal in corridor.signals]
        """For each signal, the index of its controller."""
        found: dict[int, Junction] = {}
        for key, model in models.items():
            own = model.junctions(settings[key], clocks[key].cycle, free=clocks[key].owner is not None)
            found |= zip(model.signals, own, strict=True)
        self.junctions = [found[index] for index in sorted(found)]
        self.own_costs = [np.zeros(len(among)) for among in self.settings]
        """By controller and setting: the cost that no offset changes."""
        for junction, owner in zip(self.junctions, self.owners, strict=True):
            self.own_costs[owner] += cost(junction.own_losses)
        self.upstream: dict[tuple[Direction, int], int] = {}
        """The signal that sends platoons to each approach. Traffic reaches the other approaches evenly."""
        self._filters, self._even = {}, {}
        signal_clocks = [clocks[signal.controller] for signal in corridor.signals]
        for index, junction in enumerate(self.junctions):
            for direction in DIRECTIONS:
                before, joining = demand.upstream(index, direction), demand.arriving(index, direction)
                self._even[direction, index] = np.full(junction.steps, joining * junction.step / 3600)
                if before is not None and signal_clocks[before] == signal_clocks[index]:
                    kept, joining = demand.balance(index, direction)
                    time = corridor.links[min(before, index)].travel_time(direction)
                    scatter = math.hypot(self.junctions[before].scatter(direction), junction.scatter(direction))
                    spread = kept * dispersion(time, junction.cycle, junction.steps, scatter)
                    self.upstream[direction, index] = before
                    self._filters[direction, index] = spread, joining * junction.step / 3600

    def route(self, direction: Direction) -> range:
        """The signals in the order in which a driver meets them."""
        return range(len(self.junctions))[:: 1 if direction == OUTBOUND else -1]

    def arrivals(self, direction: Direction, index: int, sent: Floats | None = None, lag: Picks = 0) -> Floats:
        """What reaches a signal whose clock starts `lag` steps after that of the signal which `sent` it."""
        if sent is None or (direction, index) not in self._filters:
            return self._even[direction, index]
        (spread, joining), steps = self._filters[direction, index], self.junctions[index].steps
        profile: Floats = np.fft.irfft(np.fft.rfft(sent) * spread * turns(steps)[lag % steps], steps)
        profile += joining
        return profile

    def run(self) -> tuple[Floats, list[dict[str, Floats]]]:
        """With every controller on its first setting: the losses, and what reaches each signal along the corridor."""
        total: Floats = np.sum([junction.own_losses[0] for junction in self.junctions], axis=0)
        reaching: list[dict[str, Floats]] = [{} for _ in self.junctions]
        for direction in DIRECTIONS:
            sent = None
            for index in self.route(direction):
                arrivals = reaching[index][direction] = self.arrivals(direction, index, sent)
                losses, sent = self.junctions[index].serve(direction, arrivals, 0)
                total += losses
        return total, reaching
