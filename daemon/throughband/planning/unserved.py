"""The traffic that wanted to come, where a full approach let only some of it through.

A detector counts what passes. Planned on that alone, a bottleneck would look just large enough, and so would every
signal beyond it.
"""

from collections.abc import Collection, Mapping
from statistics import quantiles
from typing import Final

from throughband.corridor.counts import Place
from throughband.corridor.model import DIRECTIONS, Corridor
from throughband.corridor.network import Area

Volumes = Mapping[Place, float]

MOST: Final = 1.5
"""Of its count."""
TELLING: Final = 200.0
"""The least filed volume from which a through movement says how its direction has grown."""
SETTLED: Final = 0.5
ROUNDS: Final = 50


def wanted_volumes(area: Area, counted: Volumes, filed: Volumes, full: Collection[Place]) -> dict[Place, float]:
    """For each counted movement. One that is `full` has grown as its street has, and passes the rest downstream."""
    growth = _growth(area, counted, filed)
    least = {at: min(filed.get(at, 0.0) * growth.get(at, 1.0), MOST * counted[at]) for at in full if at in counted}
    wanted = {at: max(volume, least.get(at, 0.0)) for at, volume in counted.items()}
    signals = {signal.id: signal for signal in area.signals}
    for _ in range(ROUNDS):
        before = dict(wanted)
        for (key, approach), feed in area.feeds.items():
            sent = [(feed.signal, m.name) for m in signals[feed.signal].movements if m.exit == feed.exit]
            arriving = [
                at for m in signals[key].movements if m.approach == approach and (at := (key, m.name)) in counted
            ]
            held = sum(wanted[at] - counted[at] for at in sent if at in counted)
            flow = max(
                sum(counted.get(at, filed.get(at, 0.0)) for at in sent), sum(counted[at] for at in arriving), 1.0
            )
            wanted |= {at: max(counted[at] * min(1 + held / flow, MOST), least.get(at, 0.0)) for at in arriving}
        if all(wanted[at] - before[at] < SETTLED for at in wanted):
            break
    return wanted


def _growth(area: Area, counted: Volumes, filed: Volumes) -> dict[Place, float]:
    """By movement along a street. Any count may be held down, so it is the upper quartile of the through movements."""
    found: dict[Place, float] = {}
    for corridor in (area,) if isinstance(area, Corridor) else area.corridors:
        for direction in DIRECTIONS:
            through = [(s.id, m.name) for s in corridor.signals if (m := s.through(direction))]
            ratios = [counted[at] / filed[at] for at in through if at in counted and filed.get(at, 0) >= TELLING]
            if len(ratios) > 1:
                along = [(s.id, m.name) for s in corridor.signals for m in s.movements if m.approach == direction]
                found |= dict.fromkeys(along, max(quantiles(ratios, n=4, method="inclusive")[-1], 1.0))
    return found
