"""Lane groups: the movements that wait in one queue."""

from dataclasses import dataclass, replace
from typing import Final

from throughband.corridor.model import Movement, Signal

KERB_ORDER: Final = {"right": 0, "through": 1, "left": 2, "u": 3}
"""Where each turn's lanes lie, counted from the kerb."""
LANE_FLOW: Final = {"right": 1580.0, "through": 1800.0, "left": 1750.0, "u": 1400.0}
"""Vehicles an hour of green in one lane, where the corridor gives no saturation flow."""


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
