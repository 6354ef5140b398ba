"""The queues at one signal, under each setting that its controller may take."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Final

import numpy as np

from throughband.corridor.model import DIRECTIONS, Direction
from throughband.planning.delay.capacity import capacities
from throughband.planning.delay.greens import Greens
from throughband.planning.delay.profiles import discharge, overflow_delay
from throughband.planning.delay.room import Room
from throughband.planning.lanes import LaneGroup
from throughband.planning.splits import Floats

FULL_STOP: Final = 4.0
"""A driver who is held for fewer seconds than this only slows down, and counts as part of a stop."""

Picks = Any
"""A whole number, or an array with one for each timing that is being tried."""


@dataclass(frozen=True)
class StopLine:
    """Some of a signal's lane groups. The arrays are indexed by setting, then group, then step."""

    capacity: Floats
    share: Floats
    """Of the arrivals, cut down to what the group can serve. The overflow delay stands for the rest."""
    scale: Floats
    """What that cut is undone by, so that every vehicle is counted."""
    stopping: Floats
    """The part of a stop that each queued vehicle causes to one that arrives."""
    tight: list[int]
    """The groups whose queues may not fit. The last two arrays have only these."""
    room: Floats
    """What the overflow queue leaves of it."""
    blocks: Floats

    def serve(self, arrivals: Floats, pick: Picks) -> tuple[Floats, Floats]:
        """Delay in vehicle-hours an hour and stops a step along a last axis, and each group's departures."""
        joining, scale = arrivals * self.share[pick], self.scale[pick]
        queue, departures = discharge(joining, self.capacity[pick])
        delay = np.einsum("...gt,...g->...", queue, scale)
        if self.tight:
            delay = delay + self.blocked(queue, pick).sum(axis=-1)
        queue *= self.stopping[pick]
        stops = (np.einsum("...gt,...gt->...g", np.minimum(queue, 1.0, out=queue), joining) * scale).sum(axis=-1)
        return np.stack([delay, stops], axis=-1) / queue.shape[-1], departures

    def blocked(self, queue: Floats, pick: Picks) -> Floats:
        """The vehicles that each tight group holds up, summed over the steps."""
        beyond = np.maximum(queue[..., self.tight, :] - self.room[pick], 0)
        held: Floats = np.einsum("...gt,...gt->...g", beyond, self.blocks[pick])
        return held


class Junction:
    """Losses are pairs of delay in vehicle-hours an hour and stops a second. Arrays go by setting and then by group.

    Platoons may come along `legs`. Traffic reaches the other approaches evenly.
    """

    def __init__(
        self,
        groups: Sequence[LaneGroup],
        rooms: Sequence[Room],
        volumes: Mapping[str, float],
        greens: Sequence[Greens],
        legs: Sequence[str] = DIRECTIONS,
    ) -> None:
        self.cycle, self.steps = greens[0].cycle, greens[0].steps
        self.step = self.cycle / self.steps
        self._per_second = np.array([1.0, 1 / self.step])
        busy = [index for index, group in enumerate(groups) if group.volume(volumes)]
        self.groups, self.rooms, self._volumes = [groups[i] for i in busy], [rooms[i] for i in busy], volumes
        self.flows = np.array([group.volume(volumes) for group in self.groups]) / 3600
        found = [capacities(groups, volumes, each) for each in greens]
        self._capacity, available, guaranteed, gaps_out = (
            np.concatenate([getattr(each, name)[:, busy] for each in found])
            for name in ("profile", "available", "guaranteed", "gaps_out")
        )
        self.saturation: Floats = self.flows / available
        """Volume over capacity."""
        self.guaranteed_saturation: Floats = self.flows / guaranteed
        self.overflow: Floats = overflow_delay(self.flows, available, actuated=gaps_out)
        """Seconds a vehicle."""
        self.left_over: Floats = self.overflow * np.minimum(available, self.flows)
        """The mean queue that is still there when the green ends."""
        self._scale = np.maximum(self.flows * self.cycle / self._capacity.sum(axis=-1), 1.0)

        self._first = greens[0]
        self.approaches = [group.host.approach for group in self.groups]
        self._side = [index for index, leg in enumerate(self.approaches) if leg not in legs]
        self._side_line = self._line(self._side)
        losses, self._side_departures = self._side_line.serve(self._even(self._side), slice(None))
        self.own_losses: Floats = losses * self._per_second
        """By setting: the losses that no offset changes, on the cross streets and from overflow."""
        self.own_losses[:, 0] += (self.overflow * self.flows).sum(axis=-1)
        self._lines = {leg: self._line(self._along(leg)) for leg in legs}

    def serve(self, direction: Direction, arrivals: Floats, pick: Picks) -> tuple[Floats, Floats]:
        """The losses of what arrives along the corridor, and the profile of all that leaves in the same direction."""
        losses, departures = self._lines[direction].serve(arrivals[..., None, :], pick)
        onward, turning_in = self._leaving[direction]
        return losses * self._per_second, np.einsum("...gt,...g->...t", departures, onward[pick]) + turning_in[pick]

    def discharge(self, leg: str, arrivals: Floats, pick: Picks) -> tuple[Floats, Floats]:
        """The losses of what arrives along one leg, and the departures of each of its groups."""
        losses, departures = self._lines[leg].serve(arrivals[..., None, :], pick)
        return losses * self._per_second, departures

    def bound_for(self, leaves: str) -> tuple[dict[str, Floats], Floats]:
        """By setting: the share of each leg's groups that takes an exit, and the profile that the others add."""
        onward = self._onward(leaves)
        shares = {leg: onward[:, self._along(leg)] for leg in self._lines}
        turning_in = np.einsum("sgt,sg->st", self._side_departures, onward[:, self._side])
        return {leg: share for leg, share in shares.items() if share.any()}, turning_in

    def scatter(self, leg: str, end: str = "approach") -> float:
        """Seconds by which the through green's start varies from cycle to cycle, under the first setting."""
        services = self._first.services
        ending = [m for group in self.groups for m in group.movements if getattr(m, end) == leg]
        through = (m for m in ending if (m.approach == m.exit if leg in DIRECTIONS else m.turn == "through"))
        return next((float(services[n].scatter[0]) for m in through for n in m.green_phases if n in services), 0.0)

    def even_losses(self) -> Floats:
        """By setting: the losses along the corridor, if its traffic arrived evenly."""
        lines = (line.serve(self._even(self._along(leg)), slice(None))[0] for leg, line in self._lines.items())
        losses: Floats = sum(lines) * self._per_second
        return losses

    def queues(self, arrivals: Mapping[str, Floats]) -> tuple[Floats, Floats]:
        """For each group under the first setting: seconds of delay a vehicle, and the vehicles that stop in one queue.

        The delay includes what the group causes by blocking others.
        """
        delays, longest = self.overflow[0].copy(), self.left_over[0].copy()
        for chosen, line, reaching in [
            (self._side, self._side_line, self._even(self._side)),
            *((self._along(leg), line, arrivals[leg]) for leg, line in self._lines.items()),
        ]:
            joining = reaching * line.share[0]
            queue = discharge(joining, line.capacity[0])[0]
            waiting = queue.sum(axis=-1) * line.scale[0]
            waiting[line.tight] += line.blocked(queue, 0)
            delays[chosen] += waiting / self.steps / self.flows[chosen]
            longest[chosen] += np.array([_longest_run(*each) for each in zip(joining, queue, strict=True)])
        return delays, longest

    @cached_property
    def _leaving(self) -> dict[Direction, tuple[Floats, Floats]]:
        """The share of each group along the corridor that goes on, and the profile of what turns in."""
        found = {}
        for direction, other in (DIRECTIONS, DIRECTIONS[::-1]):
            onward = self._onward(direction)
            turning_in = np.einsum("sgt,sg->st", self._side_departures, onward[:, self._side])
            if onward[:, self._along(other)].any():  # A U-turn.
                back = self._lines[other].serve(self._even(self._along(other)), slice(None))[1]
                turning_in += np.einsum("sgt,sg->st", back, onward[:, self._along(other)])
            found[direction] = onward[:, self._along(direction)], turning_in
        return found

    def _onward(self, leaves: str) -> Floats:
        leaving = [sum(self._volumes[m.name] for m in g.movements if m.exit == leaves) for g in self.groups]
        # What an overloaded group cannot serve never reaches the next signal.
        shares: Floats = self._scale / np.maximum(self.saturation, 1) * np.array(leaving) / 3600 / self.flows
        return shares

    def _along(self, direction: str) -> list[int]:
        return [index for index, leg in enumerate(self.approaches) if leg == direction]

    def _even(self, chosen: list[int]) -> Floats:
        return np.full(self.steps, self.flows[chosen].sum() * self.step)

    def _line(self, chosen: list[int]) -> StopLine:
        flows, capacity, scale = self.flows[chosen], self._capacity[:, chosen], self._scale[:, chosen]
        most = flows * self.cycle + self.left_over[:, chosen].max(axis=0)
        tight = [
            at for at, index in enumerate(chosen) if self.rooms[index].blocks and most[at] > self.rooms[index].vehicles
        ]
        room, blocks = np.zeros((len(capacity), len(tight), 1)), np.ones((len(capacity), len(tight), self.steps))
        for column, at in enumerate(tight):
            own = self.rooms[chosen[at]]
            room[:, column, 0] = own.vehicles - self.left_over[:, chosen[at]]
            if own.beside:
                beside = self._capacity[:, self.groups.index(own.beside)]
                blocks[:, column] = beside / beside.max(axis=1, keepdims=True)
            blocks[:, column] *= own.blocks
        share = flows / flows.sum() / scale
        return StopLine(capacity, share[..., None], scale, self.step / (capacity * FULL_STOP), tight, room, blocks)


def _longest_run(joining: Floats, queue: Floats) -> float:
    """The most vehicles that join a queue before it has gone. Its back goes on growing while its front leaves."""
    longest = run = 0.0
    for arriving, waiting in zip(joining.tolist() * 2, queue.tolist() * 2, strict=True):
        run = run + arriving if waiting > 1e-3 else 0.0
        longest = max(longest, run)
    return min(longest, float(joining.sum()))
