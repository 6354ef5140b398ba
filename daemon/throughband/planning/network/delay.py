"""`delay` on a network: the orders, offsets and, if asked, splits with the least delay and stops over all of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Final

import numpy as np

from throughband.planning.delay.split_search import offset_shifts
from throughband.planning.network.flow import Flow
from throughband.planning.network.layout import Layout, Progress
from throughband.planning.network.links import LinkSearch, link_tables
from throughband.planning.network.model import Model
from throughband.planning.timing import Setting

ANNEALING: Final = ((60, 0.25), (40, 0.12), (30, 0.05))
"""The rounds and the heat of each search of the links. Each sees the platoons that the one before it left."""
SWEEPS: Final = 3
NUDGES: Final = (1, -1, 2, -2, 4, -4, 7, -7)
JUMPS: Final = 6
WORTHWHILE: Final = 2e-3
"""Vehicle-hours an hour that a move must save."""
SPLIT_STEPS: Final = ((5, 2), (3, 1), (1,))
"""The seconds that a move of time may have, in each round."""


@dataclass(frozen=True)
class _Found:
    cost: float
    picks: list[int]
    offsets: list[int]


def plan_offsets(model: Model, layout: Layout, progress: Progress) -> dict[str, Setting]:
    ticks, total = count(), 2 * len(ANNEALING) + 2 + len(SPLIT_STEPS) * bool(model.choices)

    def tick() -> None:
        progress(next(ticks), total)

    tick()
    flow = model.flow(layout.orders, layout.clocks)
    pinned = {number for number, key in enumerate(flow.keys) if key in layout.pins or key not in layout.settings}
    flow.start([0] * len(flow.keys), [layout.pins.get(key, 0) for key in flow.keys], passes=0)
    found = []
    for seed, (rounds, heat) in enumerate(ANNEALING):
        tick()
        search = LinkSearch(link_tables(flow), len(flow.keys), pinned, seed)
        flow.offsets = search.anneal(flow.offsets if seed else search.spanning(flow.offsets), rounds, heat)
        flow.settle(1)
        tick()
        found.append(_climb(flow, pinned, SWEEPS if seed == len(ANNEALING) - 1 else 1))
    tick()
    best = min(found, key=lambda each: each.cost)
    if (filed := _filed_offsets(layout, flow.keys)) and flow.start([0] * len(filed), filed, passes=2) < best.cost:
        best = _climb(flow, pinned, SWEEPS)
    settings = _settings(flow, best, layout)
    for steps in SPLIT_STEPS if model.choices else ():
        tick()
        settings = _move_time(model, layout, settings, steps)
    return settings


def _climb(flow: Flow, pinned: set[int], sweeps: int) -> _Found:
    """In the full model, move one controller at a time, and go back to the neighbours of any that moved."""
    pending = set(range(len(flow.keys)))
    for sweep in range(sweeps):
        visiting, pending = sorted(pending), set()
        for number in visiting:
            cycle, now = int(flow.clocks[number].cycle), flow.picks[number]
            # The jumps fall in other places at each visit, so that together they cover the cycle.
            jumps = [step * cycle // JUMPS + 5 * sweep for step in range(1, JUMPS)]
            turned = [round(cycle * share / 16) for share in (-2, -1, 0, 1, 2)]
            moves = [] if number in pinned else [(now, shift) for shift in (*NUDGES, *jumps)]
            for pick in (pick for pick in range(len(flow.settings[number])) if pick != now):
                moves += [(pick, shift) for shift in ([0] if number in pinned else turned)]
            if _take_best(flow, number, moves):
                pending |= {number, *flow.near(number)}
    return _Found(flow.settle(2), list(flow.picks), list(flow.offsets))


def _take_best(flow: Flow, number: int, moves: Sequence[tuple[int, int]]) -> bool:
    """A move is a setting and a shift of the offset."""
    if not moves:
        return False
    picks, shifts = np.array(moves).T
    offsets = (flow.offsets[number] + shifts) % int(flow.clocks[number].cycle)
    saved, changed = flow.try_moves(number, picks if np.ptp(picks) else int(picks[0]), offsets)
    row = int(saved.round(9).argmax())
    if saved[row] > WORTHWHILE:
        flow.take(number, int(picks[row]), int(offsets[row]), changed, row)
    return bool(saved[row] > WORTHWHILE)


def _move_time(
    model: Model, layout: Layout, settings: Mapping[str, Setting], steps: Sequence[int]
) -> dict[str, Setting]:
    """Between the phases of each controller, under the platoons that really reach it."""
    among = {}
    for key, setting in settings.items():
        now, choice = replace(setting, offset=0), model.choices[key]
        among[key] = [now, *filter(choice.is_safe, choice.neighbours(now, steps))]
    flow = model.flow(among, layout.clocks)
    flow.start([0] * len(flow.keys), [int(settings[key].offset) if key in settings else 0 for key in flow.keys], 2)
    for number, key in enumerate(flow.keys):
        own, controller = among.get(key, []), model.controllers[key].controller
        moves = [(at, shift) for at in range(1, len(own)) for shift in offset_shifts(controller, own[0], own[at])]
        _take_best(flow, number, moves)
    for number, key in enumerate(flow.keys):
        if key in settings and key not in layout.pins:
            _take_best(flow, number, [(flow.picks[number], shift) for shift in NUDGES])
    return _settings(flow, _Found(0, flow.picks, flow.offsets), layout)


def _filed_offsets(layout: Layout, keys: Sequence[str]) -> list[int] | None:
    """The result must be no worse than these, where every controller has one for the cycle that it runs."""
    programmes = layout.plan.programmes
    for key, setting in layout.settings.items():
        if programmes[key].offset is None or abs((programmes[key].cycle or setting.cycle) - setting.cycle) >= 1:
            return None
    return [round(programmes[key].offset or 0) if key in layout.settings else 0 for key in keys]


def _settings(flow: Flow, found: _Found, layout: Layout) -> dict[str, Setting]:
    return {
        key: replace(among[pick], offset=offset % int(among[pick].cycle))
        for key, among, pick, offset in zip(flow.keys, flow.settings, found.picks, found.offsets, strict=True)
        if key in layout.settings
    }
