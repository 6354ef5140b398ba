"""Where the junctions lie in a scenario, and which way their legs point. It is the ground of right-handed traffic.

A corridor is drawn straight, outbound along the x axis, even where the street turns. A network is drawn at its
coordinates. The legs keep their order round each junction, so the same movements conflict.
"""

import cmath
import math

import numpy as np

from throughband.corridor.model import BACKWARDS, OUTBOUND, Corridor
from throughband.corridor.network import Area
from throughband.corridor.positions import positions
from throughband.planning.delay.demand import Demand
from throughband.simulation.legs import leg_bearings


class Ground:
    def __init__(self, area: Area, demand: Demand) -> None:
        if isinstance(area, Corridor):
            self.points = [complex(position) for position in area.positions]
        else:
            found = positions(area)
            turned = area.drive_on == "left" and any(signal.x is not None for signal in area.signals)
            self.points = [found[s.id].conjugate() if turned else found[s.id] for s in area.signals]
        self._area, self._demand = area, demand
        self._towards: list[dict[str, float]] = [{} for _ in self.points]
        for (index, leg), feed in demand.feeds.items():
            before = demand.index[feed.signal]
            step = self.points[index] - self.points[before]
            self._towards[before].setdefault(feed.exit, cmath.phase(step))
            self._towards[index].setdefault(BACKWARDS.get(leg, leg), cmath.phase(-step))
        self._streets: dict[str, tuple[Corridor, int]] = {}
        for corridor in (area,) if isinstance(area, Corridor) else area.corridors:
            for place, signal in enumerate(corridor.signals):
                self._streets.setdefault(signal.id, (corridor, place))

    def bearings(self, index: int) -> dict[str, float]:
        """A leg that leads to another signal points at it. The others are spaced between those."""
        controller = self._area.controller[self._area.signals[index].controller]
        plain = leg_bearings(self._demand.movements(index), controller)
        known = sorted((plain[leg], real - plain[leg]) for leg, real in self._towards[index].items() if leg in plain)
        if isinstance(self._area, Corridor) or not known:
            return plain
        angles, turns = zip(*known, strict=True)
        gaps = np.interp(list(plain.values()), angles, np.unwrap(turns), period=math.tau)
        return {leg: angle + float(gap) for (leg, angle), gap in zip(plain.items(), gaps, strict=True)}

    def street(self, index: int) -> Corridor:
        """The one whose directions name the signal's legs."""
        return self._streets[self._area.signals[index].id][0]

    def end_speed(self, index: int, direction: str) -> float:
        corridor, place = self._streets[self._area.signals[index].id]
        if not corridor.links:
            return corridor.speed
        link = corridor.links[max(place - 1, 0)]
        return link.speed if direction == OUTBOUND else link.inbound_speed
