"""The queues at one signal, under each setting that its controller may take."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Final

import numpy as np

from throughband.corridor.model import DIRECTIONS, Direction
from throughband.planning.delay.capacity import Greens, capacities
from throughband.planning.delay.lanes import LaneGroup
from throughband.planning.delay.profiles import discharge, overflow_delay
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

    def serve(self, arrivals: Floats, pick: Picks) -> tuple[Floats, Floats]:
        """Delay in vehicle-hours an hour and stops a step along a last axis, and each group's departures."""
        joining, scale = arrivals * self.share[pick], self.scale[pick]
        queue, departures = discharge(joining, self.capacity[pick])
        delay = np.einsum("...gt,...g->...", queue, scale)
        queue *= self.stopping[pick]
        stops = (np.einsum("...gt,...gt->...g", np.minimum(queue, 1.0, out=queue), joining) * scale).sum(axis=-1)
        return np.stack([delay, stops], axis=-1) / queue.shape[-1], departures


class Junction:
    """Losses are pairs of delay in vehicle-hours an hour and stops a second."""

    def __init__(self, groups: Sequence[LaneGroup], volumes: Mapping[str, float], settings: Sequence[Greens]) -> None:
        self.cycle, self.steps = settings[0].cycle, settings[0].steps
        self.step = self.cycle / self.steps
        self._per_second = np.array([1.0, 1 / self.step])
        flows = np.array([sum(volumes[m.name] for m in group.movements) for group in groups]) / 3600
        used = flows > 0
        self.groups = [group for group, busy in zip(groups, used, strict=True) if busy]
        self._flows = flows[used]
        self._capacity = np.array([capacities(groups, volumes, greens)[used] for greens in settings])
        served = self._capacity.mean(axis=-1) / self.step
        self.saturation: Floats = self._flows / served
        """Volume over capacity, by setting and group."""

        approaches = np.array([group.host.approach for group in self.groups], dtype=str)
        side = ~np.isin(approaches, DIRECTIONS)
        every, picks = self._stop_line(np.ones_like(side)), np.arange(len(settings))
        departures = every.serve(self._even(np.ones_like(side)), picks)[1]
        self.own_losses: Floats = self._stop_line(side).serve(self._even(side), picks)[0] * self._per_second
        """By setting: the losses that no offset changes, on the cross streets and from overflow."""
        self.own_losses[:, 0] += (overflow_delay(self._flows, served) * self._flows).sum(axis=-1)

        self._lines, self._onward, self._turning_in = {}, {}, {}
        for direction in DIRECTIONS:
            leaving = [sum(volumes[m.name] for m in g.movements if m.exit == direction) for g in self.groups]
            onward, along = every.scale * np.array(leaving) / 3600 / self._flows, approaches == direction
            self._lines[direction] = self._stop_line(along)
            self._onward[direction] = onward[:, along]
            self._turning_in[direction] = np.einsum("sgt,sg->st", departures[:, ~along], onward[:, ~along])

    def serve(self, direction: Direction, arrivals: Floats, pick: Picks) -> tuple[Floats, Floats]:
        """The losses of what arrives along the corridor, and the profile of all that leaves in the same direction."""
        losses, departures = self._lines[direction].serve(arrivals[..., None, :], pick)
        onward = np.einsum("...gt,...g->...t", departures, self._onward[direction][pick])
        return losses * self._per_second, onward + self._turning_in[direction][pick]

    def _even(self, chosen: Any) -> Floats:
        return np.full(self.steps, self._flows[chosen].sum() * self.step)

    def _stop_line(self, chosen: Any) -> StopLine:
        flows, capacity = self._flows[chosen], np.ascontiguousarray(self._capacity[:, chosen])
        scale = np.maximum(self.saturation[:, chosen], 1.0)
        share = flows / flows.sum() / scale
        return StopLine(capacity, share[..., None], scale, self.step / (capacity * FULL_STOP))
