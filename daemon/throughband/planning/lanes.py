"""Lane groups: the movements that wait in one queue."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Final

import numpy as np

from throughband.corridor.model import Movement, Signal, facing
from throughband.planning.splits import Floats

KERB_ORDER: Final = {"right": 0, "through": 1, "left": 2, "u": 3}
"""Where each turn's lanes lie, counted from the kerb."""
LANE_FLOW: Final = {"right": 1580.0, "through": 1800.0, "left": 1750.0, "u": 1400.0}
"""Vehicles an hour of green in one lane, where the corridor gives no saturation flow."""
CRITICAL_GAP: Final = 4.5
FOLLOW_UP: Final = 2.5
SNEAKERS: Final = 1.5
"""Left turners who wait in the junction and leave as their permitted green ends."""


@dataclass(frozen=True)
class LaneGroup:
    host: Movement
    """The movement that owns the lanes."""
    movements: tuple[Movement, ...]
    """The host and those that share its lanes, from the kerb outwards."""

    @property
    def lanes(self) -> int:
        return max(self.host.lanes, 1)

    @property
    def saturation_flow(self) -> float:
        return self.host.saturation_flow or self.lanes * LANE_FLOW[self.host.turn]

    @property
    def gives_way(self) -> bool:
        """It has a permitted green in which it waits for gaps in the opposing traffic."""
        return self.host.turn in ("left", "u") and bool(self.host.permitted) and not self.host.free

    def volume(self, volumes: Mapping[str, float]) -> float:
        return sum(volumes[movement.name] for movement in self.movements)


def oncoming(groups: Sequence[LaneGroup], turning: LaneGroup) -> list[int]:
    """The indexes of the through groups that a turn across the traffic waits for."""
    opposite = facing([movement for group in groups for movement in group.movements], turning.host.approach)
    return [at for at, group in enumerate(groups) if group.host.approach == opposite and group.host.turn == "through"]


def gap_flow(opposing: Floats) -> Floats:
    """Vehicles a second that one lane can turn across a random flow."""
    flow = np.maximum(opposing, 1e-6)
    rate: Floats = flow * np.exp(-flow * CRITICAL_GAP) / -np.expm1(-flow * FOLLOW_UP)
    return rate


def lane_groups(signal: Signal) -> tuple[LaneGroup, ...]:
    """Each approach's groups, from the kerb outwards. A movement with no phase goes with the lanes that it shares."""
    groups = []
    for approach in dict.fromkeys(m.approach for m in signal.movements):
        movements = sorted((m for m in signal.movements if m.approach == approach), key=lambda m: KERB_ORDER[m.turn])
        signalled = [m for m in movements if m.green_phases or m.free] or movements
        hosts = [m for m in signalled if m.lanes] or [min(signalled, key=lambda m: m.turn != "through")]
        members: dict[Movement, list[Movement]] = {host: [] for host in hosts}
        for movement in movements:
            host = movement if movement in members else _nearest(movement, hosts)
            members[host].append(movement if movement in signalled else _following(movement, host))
        groups += [LaneGroup(host, tuple(shared)) for host, shared in members.items()]
    return tuple(groups)


def _nearest(movement: Movement, hosts: list[Movement]) -> Movement:
    return min(hosts, key=lambda h: (abs(KERB_ORDER[h.turn] - KERB_ORDER[movement.turn]), h.turn != "through"))


def _following(movement: Movement, host: Movement) -> Movement:
    return replace(movement, permitted=host.green_phases, free=host.free)
