"""The search for splits together with the cycle, the orders and the offsets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Final

import numpy as np

from throughband.corridor.controller import Controller
from throughband.corridor.rings import filed_cycle, local_starts
from throughband.planning.delay.climb import HORIZON, WORTHWHILE
from throughband.planning.delay.splitting import Splitter
from throughband.planning.delay.stage import Stage, arterial_of
from throughband.planning.delay.trial import Trial
from throughband.planning.problem import Problem
from throughband.planning.timing import Setting

Found = tuple[Trial, Stage]

COARSE: Final = 6
"""Seconds between the cycles that are tried first. They are even, so that they can be halved."""
FINALISTS: Final = 2
ROUGH: Final = ((5, 2), (5, 2))
"""The seconds that a move of time may have, in each round."""
FINE: Final = ((3, 1), (3, 1), (1,))
HALF_OFFSETS: Final = 12


def search_splits(splitter: Splitter) -> list[Found]:
    """Balanced splits rank the cycles. The best are then given splits that suit their platoons."""
    problem, ticks = splitter.problem, count()
    coarse = coarse_cycles(problem)

    def tick() -> None:
        total = len(coarse) + 2 * FINALISTS + 6
        problem.progress(min(next(ticks), total), total)

    firsts, near = list[Found](), None
    for cycle in coarse:
        tick()
        near = splitter.balanced(cycle, near)[0]
        firsts = _best([*firsts, *_first(splitter, near, cycle)], FINALISTS)
    if not firsts:  # A least band may fit only the plan's own splits.
        firsts = _best(
            [each for cycle in problem.cycles for each in _first(splitter, problem.at_cycle(cycle), cycle)], 1
        )
    found = []
    for trial, stage in firsts:
        tick()
        found.append(_refined(splitter, stage.climb(trial), stage, ROUGH))
        tick()
    for _, stage in _best(found, 1):
        for cycle in (c for c in _beside(problem, stage.cycle) if c not in coarse):
            tick()
            found += [
                (other.climb(first), other)
                for first, other in _first(splitter, splitter.rescaled(cycle, stage.problem), cycle)
            ]
    for trial, stage in _best(found, 1):
        for rounds in (ROUGH, FINE):
            tick()
            trial, stage = _refined(splitter, trial, stage, rounds)
        found.append((trial, stage))
    return found


def coarse_cycles(problem: Problem) -> list[int]:
    """From the longest, where there is room to move time, to the shortest. The filed cycle is among them."""
    cycles = problem.cycles
    step = COARSE * (1 + len(cycles) // (20 * COARSE))
    even = [cycle for cycle in cycles if cycle % 2 == 0] or [cycles[0]]
    filed = round(filed_cycle(problem.plan.programmes.values()) or even[-1])
    anchor = filed - filed % 2
    return sorted({even[0], even[-1], *(c for c in cycles if c == filed or (c - anchor) % step == 0)}, reverse=True)


def _beside(problem: Problem, cycle: int) -> list[int]:
    steps = (-2, 2) if len(problem.cycles) > COARSE else range(-COARSE, COARSE)
    return [cycle + step for step in steps if cycle + step in problem.cycles]


def _first(splitter: Splitter, problem: Problem, cycle: int) -> list[Found]:
    stage = Stage(splitter, problem, cycle)
    return _best([(trial, stage) for trial in stage.first_timings()], 1)


def _best(found: Sequence[Found], most: int) -> list[Found]:
    return sorted(found, key=lambda each: each[0].cost)[:most]


def _refined(splitter: Splitter, trial: Trial, stage: Stage, rounds: Sequence[Sequence[int]]) -> Found:
    """Move time at each controller under the platoons that really reach it, and then climb the offsets again."""
    settings = dict(zip(splitter.models, trial.settings, strict=True))
    for number, steps in enumerate(rounds):
        settings = _sweep(splitter, stage, settings, steps, halves=number == 0)
    after = Stage(splitter, stage.problem.with_splits(settings, stage.cycle), stage.cycle)
    start = after.adopt(settings)
    return _best([(trial, stage), *([(after.climb(start), after)] if start else [])], 1)[0]


def _sweep(
    splitter: Splitter, stage: Stage, settings: Mapping[str, Setting], steps: Sequence[int], *, halves: bool
) -> dict[str, Setting]:
    cycle, candidates = stage.cycle, {}
    others = _other_cycles(splitter, settings, cycle) if halves else {}
    for key, choice in splitter.choices.items():
        now = replace(settings[key], offset=0)
        candidates[key] = [now, *choice.neighbours(now, steps)]
        if key in others:
            candidates[key].append(choice.balanced(others[key], cycle, moves=3)[0])
    arterial = arterial_of(splitter, candidates, cycle)
    trial = Trial.of(arterial, np.zeros(len(settings), int), np.array([round(s.offset) for s in settings.values()]))
    for number, (key, among) in enumerate(candidates.items()):
        controller = splitter.models[key].controller
        moves = [(at, shift) for at in range(1, len(among)) for shift in offset_shifts(controller, among[0], among[at])]
        if not moves:
            continue
        orders, offsets = np.tile(trial.orders, (len(moves), 1)), np.tile(trial.offsets, (len(moves), 1))
        orders[:, number] = [at for at, _ in moves]
        offsets[:, number] = (offsets[:, number] + [shift for _, shift in moves]) % cycle
        saved, least = trial.savings(orders, offsets, HORIZON), WORTHWHILE * trial.cost
        ranked = np.argsort(-saved.round(9), kind="stable").tolist()
        rows = [row for row in ranked[:8] if saved[row] > least and splitter.choices[key].is_safe(among[moves[row][0]])]
        for tried in (Trial.of(arterial, orders[row], offsets[row], trial) for row in rows[:2]):
            if tried.cost < trial.cost - least and (stage.least is None or stage.least.is_kept(tried)):
                trial = tried
                break
    return dict(zip(candidates, trial.settings, strict=True))


def _other_cycles(splitter: Splitter, settings: Mapping[str, Setting], cycle: int) -> dict[str, Setting]:
    """Half cycles are offered to the quietest. If most took one, the plan would have a cycle not asked for."""
    found = {key: other for key, s in settings.items() if (other := splitter.choices[key].other_cycle(s, cycle))}
    room = len(settings) // 2 - sum(setting.cycle != cycle for setting in settings.values())

    def traffic(key: str) -> float:
        return sum(sum(splitter.demand.volumes[index].values()) for index in splitter.models[key].signals)

    refused = sorted((key for key in found if found[key].cycle != cycle), key=traffic)[max(room, 0) :]
    return {key: other for key, other in found.items() if key not in refused}


def offset_shifts(controller: Controller, old: Setting, new: Setting) -> list[int]:
    """To keep the start of the coordinated greens, or their end. Another cycle may go anywhere."""
    if new.cycle != old.cycle:
        return sorted({int(new.cycle) * part // HALF_OFFSETS for part in range(HALF_OFFSETS)})

    def end(setting: Setting) -> float:
        starts = local_starts(controller, setting.sequence, setting.splits, setting.coordinated)
        return max(starts[number] + setting.splits[number] for number in setting.coordinated)

    return sorted({0, round(end(old) - end(new))})
