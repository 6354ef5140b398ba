"""Which controllers keep a cycle together. A band or a platoon holds only between neighbours on one clock."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby, pairwise
from typing import TypeAlias

from throughband.corridor.model import Corridor
from throughband.corridor.network import Network
from throughband.corridor.plan import Plan
from throughband.planning.measure import SAME_CYCLE
from throughband.planning.timing import Setting

Clocks: TypeAlias = Mapping[str, float]
"""By controller: the cycle of its group, which is twice its own where it runs twice. One that runs free has none."""


def neighbours(network: Network) -> dict[str, list[str]]:
    owner = {signal.id: signal.controller for signal in network.signals}
    found: dict[str, dict[str, None]] = {key: {} for key in network.controller}
    for (signal, _), feed in network.feeds.items():
        if owner[signal] != owner[feed.signal]:
            found[owner[signal]][owner[feed.signal]] = found[owner[feed.signal]][owner[signal]] = None
    return {key: list(others) for key, others in found.items()}


def clocks_of(network: Network, settings: Mapping[str, Setting]) -> dict[str, float]:
    return clocks_for(network, {key: setting.cycle for key, setting in settings.items() if not setting.free})


def clocks_for(network: Network, cycles: Mapping[str, float]) -> dict[str, float]:
    """A run of controllers with half the cycle of one beside it is on that one's clock."""
    beside, clocks = neighbours(network), dict(cycles)
    for first in sorted(cycles, key=lambda key: -cycles[key]):
        pending = [first] if clocks[first] == cycles[first] else []
        while pending:
            for key in beside[pending.pop()]:
                if key in cycles and clocks[key] == cycles[key] and abs(2 * cycles[key] - cycles[first]) <= SAME_CYCLE:
                    clocks[key] = cycles[first]
                    pending.append(key)
    return clocks


def groups_of(network: Network, clocks: Clocks) -> list[list[str]]:
    """The sets of controllers that are joined by links on one clock."""
    beside, found, seen = neighbours(network), [], set[str]()
    for first in (key for key in network.controller if key in clocks):
        group = [] if first in seen else [first]
        seen.add(first)
        for key in group:
            group += (joined := [n for n in beside[key] if n not in seen and clocks.get(n) == clocks[first]])
            seen.update(joined)
        found += [group] if group else []
    return found


def main_cycle(corridor: Corridor, clocks: Clocks) -> float | None:
    """That of most of its links, or else of its signals."""
    own = [clocks.get(signal.controller, 0) for signal in corridor.signals]
    links, signals = Counter(one for one, other in pairwise(own) if one == other), Counter(filter(None, own))
    return max(signals, key=lambda cycle: (links[cycle], signals[cycle], cycle), default=None)


def stretches(corridor: Corridor, plan: Plan, clocks: Clocks) -> Iterator[Corridor]:
    """Each run of two signals or more on one clock, as a corridor of its own."""
    for clock, run in groupby(corridor.signals, key=lambda signal: clocks.get(signal.controller)):
        first, *rest = run
        if clock is None or not rest:
            continue
        signals = (replace(first, link=None), *rest)
        keys, ids = dict.fromkeys(signal.controller for signal in signals), {signal.id for signal in signals}
        own = replace(
            plan,
            cycle=(round(clock), round(clock)),
            programmes={key: plan.programmes[key] for key in keys},
            volumes={key: counted for key, counted in plan.volumes.items() if key in ids},
        )
        controllers = tuple(corridor.controller[key] for key in keys)
        yield replace(corridor, signals=signals, controllers=controllers, plans=(own,))
