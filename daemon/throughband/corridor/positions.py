"""Where a network's signals lie: at their coordinates, and otherwise on a schematic that keeps the links' lengths."""

from bisect import bisect
from collections.abc import Mapping
from itertools import accumulate
from typing import Final

from throughband.corridor.network import Network, Route

APART: Final = 400.0
"""Metres between streets that share nothing."""


def positions(network: Network) -> dict[str, complex]:
    """By signal id: metres east, and north as the imaginary part."""
    found = {s.id: complex(s.x, s.y) for s in network.signals if s.x is not None and s.y is not None}
    headings: dict[str, complex] = {}
    waiting = [] if len(found) == len(network.signals) else list(network.routes)
    while waiting:
        corridor = next((each for each in waiting if any(s.id in found for s in each.signals)), waiting[0])
        waiting = [each for each in waiting if each is not corridor]
        points = _along(corridor, found, headings)
        for at, signal in enumerate(corridor.signals):
            step = points[min(at + 1, len(points) - 1)] - points[max(at - 1, 0)]
            found.setdefault(signal.id, points[at])
            headings.setdefault(signal.id, step / abs(step) if step else 1)
    return found


def _along(corridor: Route, found: Mapping[str, complex], headings: Mapping[str, complex]) -> list[complex]:
    """Between the signals that are placed, and straight on past them. Through just one, it crosses at a right angle."""
    places = list(accumulate(signal.link.distance if signal.link else 0.0 for signal in corridor.signals))
    known = [(at, found[s.id]) for at, s in zip(places, corridor.signals, strict=True) if s.id in found]
    if not known:
        west = min((point.real for point in found.values()), default=0)
        known = [(0.0, complex(west, min((point.imag for point in found.values()), default=APART) - APART))]
    first = next((signal.id for signal in corridor.signals if signal.id in found), "")
    heading = 1j * headings.get(first, -1j)
    if (whole := known[-1][1] - known[0][1]) != 0:
        heading = whole / abs(whole)
    points = []
    for at in places:
        after = bisect([place for place, _ in known], at)
        (start, one), (end, other) = known[max(after - 1, 0)], known[min(after, len(known) - 1)]
        points.append(one + ((other - one) / (end - start) if end > start else heading) * (at - start))
    return points
