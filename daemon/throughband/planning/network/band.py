"""`band` on a network. Each street in turn gets the widest bands that leave those before it as they are."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from throughband.corridor.model import INBOUND, Corridor
from throughband.corridor.network import Network
from throughband.corridor.plan import Plan
from throughband.errors import InputError
from throughband.planning.band.method import heavier, plan_band, scan
from throughband.planning.measure import measure_bands
from throughband.planning.network.clocks import groups_of, stretches
from throughband.planning.network.layout import Layout, Progress
from throughband.planning.network.loops import Frame, Placed, best_within
from throughband.planning.network.measure import plan_along
from throughband.planning.network.reach import SLIGHT, Mask, Reach
from throughband.planning.problem import Problem
from throughband.planning.splits import Scaler
from throughband.planning.timing import Band, Setting

Alone = dict[tuple[str, str], Band]
"""By corridor and the id of a stretch's first signal: its bands if no street crossed it."""


@dataclass(eq=False)
class _Place:
    order: int
    offset: int
    allowed: Mask
    frame: list[str]
    """All that shift with it. They share the one list."""


def plan_bands(layout: Layout, thin_band: float, progress: Progress) -> tuple[dict[str, Setting], Alone]:
    board, alone, corridors = _Board(layout, thin_band), {}, layout.network.corridors
    for done, corridor in enumerate(corridors):
        progress(done, len(corridors))
        for stretch in stretches(corridor, plan_along(corridor, layout.plan), layout.clocks):
            with suppress(_Closed):
                alone[corridor.name, stretch.signals[0].id] = board.serve(stretch)
    return board.settings(), alone


def band_cycles(network: Network, plan: Plan, kept: Mapping[str, int]) -> dict[str, int]:
    """For each set of connected controllers, the cycle at which its streets' bands have the most of it in all."""
    clocks = {key: plan.cycle[1] for key in network.controller if key not in kept}
    group_of = {key: group[0] for group in groups_of(network, clocks) for key in group}
    shortest = dict.fromkeys(group_of.values(), plan.cycle[0])
    for key, group in group_of.items():
        shortest[group] = max(shortest[group], Scaler(network.controller[key], plan.programmes[key]).shortest_cycle)
    shares = {group: np.zeros(plan.cycle[1] + 1 - low) for group, low in shortest.items()}
    for corridor in network.corridors if plan.cycle[0] < plan.cycle[1] else ():
        for stretch in stretches(corridor, plan_along(corridor, plan), clocks):
            group = group_of[stretch.controllers[0].id]
            asked = replace(_unpinned(stretch.plans[0]), cycle=(shortest[group], plan.cycle[1]))
            with suppress(InputError):  # It cannot be driven from end to end, so it has no band at any cycle.
                shares[group] += [(each.outbound + each.inbound) / each.cycle for each in scan(Problem(stretch, asked))]
    return {key: shortest[group] + int(shares[group].round(8).argmax()) for key, group in group_of.items()}


class _Closed(Exception):
    """A stretch that cannot be driven from end to end in either direction."""


class _Board:
    """The controllers that have been placed, and how far each may still move."""

    def __init__(self, layout: Layout, thin_band: float) -> None:
        self._layout, self._thin_band = layout, thin_band
        self._places: dict[str, _Place] = {}
        frames: dict[int, list[str]] = {}
        for key, pin in layout.pins.items():
            allowed = self._anywhere(key) & (np.arange(layout.clocks[key]) == pin)
            frames.setdefault(layout.clocks[key], []).append(key)
            self._places[key] = _Place(0, pin, allowed, frames[layout.clocks[key]])

    def serve(self, stretch: Corridor) -> Band:
        reach, problem = Reach(stretch, self._layout.orders), self._problem(stretch, as_placed=False)
        try:
            problem.check()
        except InputError:
            raise _Closed from None
        solved = plan_band(problem).settings
        alone = measure_bands(stretch, problem.plan, solved, reach.cycle)
        frames: dict[int | str, dict[str, Mask]] = {}
        for key in stretch.controller:
            place = self._places.get(key)
            frames.setdefault(id(place.frame) if place else key, {})[key] = (
                place.allowed if place else self._anywhere(key)
            )
        if any(place.order for key in stretch.controller if (place := self._places.get(key))):
            solved = plan_band(self._problem(stretch, as_placed=True)).settings
        placed = self._fitted(reach, list(frames.values()), solved)
        self._take(reach, placed or self._within(reach, list(frames.values()), problem))
        return alone

    def settings(self) -> dict[str, Setting]:
        """Each frame is shifted to hold its pins, or else to start its first controller at 0."""
        layout, zeros = self._layout, dict[int, int]()
        for key in (key for key in (*layout.pins, *layout.settings) if key in self._places):
            zeros.setdefault(id(self._places[key].frame), self._places[key].offset - layout.pins.get(key, 0))
        found = dict(layout.settings)
        for key, place in self._places.items():
            offset = (place.offset - zeros[id(place.frame)]) % int(found[key].cycle)
            found[key] = replace(layout.orders[key][place.order], offset=offset)
        return found

    def _anywhere(self, key: str) -> Mask:
        return np.ones((len(self._layout.orders[key]), self._layout.clocks[key]), bool)

    def _problem(self, stretch: Corridor, *, as_placed: bool) -> Problem:
        """With `as_placed`, the search starts from the orders that earlier streets chose, and swaps its own pairs."""
        layout, plan = self._layout, _unpinned(stretch.plans[0])
        programmes = dict(plan.programmes)
        for key in (key for key in programmes if as_placed and key in self._places):
            programmes[key] = replace(programmes[key], sequence=layout.orders[key][self._places[key].order].sequence)
        fixed = frozenset(key for key in programmes if len(layout.orders[key]) == 1)
        problem = Problem(stretch, replace(plan, programmes=programmes), self._thin_band, unswapped=fixed)
        return problem.with_splits({key: layout.settings[key] for key in programmes}, plan.cycle[0])

    def _fitted(self, reach: Reach, frames: list[Frame], solved: Mapping[str, Setting]) -> Placed | None:
        """The stretch's own best, where each frame can be shifted to give it. That always holds without a loop."""
        cycle, wanted, placed = reach.cycle, reach.keeping(solved), []
        for frame in frames:
            # Shifts are tried from the one that puts the frame's first controller where the stretch would have it.
            first = next(iter(frame))
            ideal = int(solved[first].offset) - (self._places[first].offset if first in self._places else 0)
            for shift in range(ideal, ideal + cycle):
                both = {key: mask & np.roll(wanted[key], -shift, axis=1) for key, mask in frame.items()}
                if all(mask.any() for mask in both.values()):
                    placed.append((shift, {key: self._nearest(key, both[key], solved[key], shift) for key in frame}))
                    break
            else:
                return None
        return placed

    def _nearest(self, key: str, mask: Mask, wanted: Setting, shift: int) -> tuple[int, int]:
        cycle, orders = mask.shape[1], self._layout.orders[key]

        def distance(choice: list[int]) -> tuple[bool, int, float]:
            gap = (choice[1] + shift - wanted.offset) % cycle
            return orders[choice[0]].sequence != wanted.sequence, choice[0], min(gap, cycle - gap)

        order, offset = min(np.argwhere(mask).tolist(), key=distance)
        return order, offset

    def _within(self, reach: Reach, frames: list[Frame], problem: Problem) -> Placed:
        """By the rule of a lone street: a two-way band that is too thin to use gives way to the heavier direction."""
        ratio = problem.ratio
        if len(problem.open_directions) == 2:
            # The small bonus spends what the narrower band leaves on the wider one.
            shared, placed = best_within(reach, frames, lambda a, b: np.minimum(a, b / ratio) + (a + b) * 1e-4)
            if shared * min(ratio, 1) >= (0.5 if problem.plan.ratio else max(self._thin_band, 0.5)) - SLIGHT:
                return placed
        ways = [lambda a, b: a + 0 * b, lambda a, b: b + 0 * a][:: -1 if heavier(problem) == INBOUND else 1]
        found = [best_within(reach, frames, way) for way in ways]
        return (found[0] if found[0][0] >= self._thin_band else max(found, key=lambda each: each[0]))[1]

    def _take(self, reach: Reach, placed: Placed) -> None:
        """Join the frames into one. The largest stays where it is."""
        cycle = reach.cycle
        for _, chosen in placed:
            for key, (order, offset) in chosen.items():
                place = self._places.setdefault(key, _Place(0, 0, self._anywhere(key), [key]))
                place.order, place.offset = order, offset
        frames = [(shift, self._places[next(iter(chosen))].frame) for shift, chosen in placed]
        still, joined = max(frames, key=lambda each: len(each[1]))
        for shift, frame in frames:
            for key in frame if frame is not joined else ():
                place = self._places[key]
                place.offset, place.frame = (place.offset + shift - still) % cycle, joined
                place.allowed = np.roll(place.allowed, shift - still, axis=1)
                joined.append(key)
        places = {key: self._places[key] for key in reach.stretch.controller}
        settings = {key: reach.setting(key, place.order, place.offset) for key, place in places.items()}
        for key, mask in reach.keeping(settings).items():
            places[key].allowed = places[key].allowed & mask


def _unpinned(plan: Plan) -> Plan:
    programmes = {key: replace(programme, pinned=False) for key, programme in plan.programmes.items()}
    return replace(plan, programmes=programmes, keep_locked=False)
