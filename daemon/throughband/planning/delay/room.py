"""How many vehicles a lane group's queue has room for, and what it blocks beyond that."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final

from throughband.planning.delay.demand import Demand
from throughband.planning.lanes import LaneGroup

SPACING: Final = 7.5
"""Metres of lane that a queued vehicle takes."""
MOST_BLOCKED: Final = 2.0


@dataclass(frozen=True)
class Room:
    vehicles: float = float("inf")
    blocks: float = 0.0
    """The other vehicles that are held up by each one that does not fit."""
    beside: LaneGroup | None = None
    """For a bay: the lanes that it opens from, which lose only their own green. A full link blocks all the time."""


def rooms(demand: Demand, index: int) -> list[Room]:
    """For each lane group of a signal."""
    return [_room(demand, index, group, demand.groups[index]) for group in demand.groups[index]]


def _room(demand: Demand, index: int, group: LaneGroup, groups: Sequence[LaneGroup]) -> Room:
    host, volumes = group.host, demand.volumes[index]
    own = group.volume(volumes)
    full = [g for g in groups if g.host.approach == host.approach and not g.host.storage]
    if own and host.storage and full:
        beside = max(full, key=lambda other: other.volume(volumes))
        blocked = beside.volume(volumes) / beside.lanes / own
        return Room(group.lanes * host.storage / SPACING, min(blocked, MOST_BLOCKED), beside)
    if own and (feed := demand.feeds.get((index, host.approach))):
        before, length = demand.index[feed.signal], feed.distance
        # What stands back through the signal before holds up all there that is not coming this way.
        others = sum(demand.volumes[before][m.name] for m in demand.movements(before) if m.exit != feed.exit)
        return Room(group.lanes * length / SPACING, min(others / demand.arriving(index, host.approach), MOST_BLOCKED))
    return Room()
