"""The `delay` method: the offsets, orders, cycle and, if asked, splits with the least delay and stops in the model."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from typing import Final

from throughband.corridor.rings import filed_cycle
from throughband.errors import InputError
from throughband.planning.band.method import plan_band
from throughband.planning.delay.least_band import LeastBand
from throughband.planning.delay.prediction import prediction_warnings
from throughband.planning.delay.split_search import Found, search_splits
from throughband.planning.delay.splitting import Splitter
from throughband.planning.delay.stage import Stage
from throughband.planning.measure import measure_timing
from throughband.planning.problem import Problem, Solution
from throughband.planning.timing import Setting

FINALISTS: Final = 8
"""The first timings, over all cycles, that are improved by hill climbing."""
FEW_CYCLES: Final = 24


def plan_delay(problem: Problem) -> Solution:
    corridor, plan, splitter = problem.corridor, problem.plan, Splitter(problem)
    found = search_splits(splitter) if plan.chooses_splits else _search(splitter)
    if not found:
        raise _too_wide(problem)
    best, stage = min(found, key=lambda each: each[0].cost)
    for cycle, rival in _rivals(problem):
        built = (other for _, other in found if other.cycle == cycle and other.problem is problem)
        there = next(built, None) or Stage(splitter, problem, cycle)
        if (trial := there.adopt(rival)) and trial.cost < best.cost:
            best, stage = there.climb(trial), there
    best = stage.shake(best)
    settings = dict(zip(corridor.controller, best.settings, strict=True))
    splitter.require_capacity(settings, best.cycle)
    timing = measure_timing(corridor, plan, "delay", best.cycle, settings)
    return Solution(best.cycle, settings, warnings=(*splitter.warnings(), *prediction_warnings(corridor, timing)))


def _search(splitter: Splitter) -> list[Found]:
    """With the splits kept. Cycles close together differ little, so most are tried only beside a good one."""
    problem, best, ticks = splitter.problem, list[Found](), count()
    total = len(problem.cycles) // 4 + 3 * FINALISTS
    step = 4 if len(problem.cycles) > FEW_CYCLES else 2
    cycles = {cycle for cycle in problem.cycles if cycle % step == 0}
    tried: set[int] = set()
    while step:
        for cycle in sorted(cycles - tried):
            problem.progress(min(next(ticks), total), total)
            stage = Stage(splitter, problem, cycle)
            best.extend((trial, stage) for trial in stage.first_timings())
            best[:] = sorted(best, key=lambda start: start[0].cost)[:FINALISTS]
        tried |= cycles
        step //= 2
        near = {stage.cycle + way * step for _, stage in best[: FINALISTS // 2] for way in (-1, 1)}
        cycles = {cycle for cycle in problem.cycles if cycle in near or not best}
    climbed = []
    for first, stage in best:
        problem.progress(min(next(ticks), total), total)
        climbed.append((stage.climb(first), stage))
    return climbed


def _rivals(problem: Problem) -> list[tuple[int, Mapping[str, Setting]]]:
    """The timings that the result must not be worse than: that of `band`, and the filed one in whole seconds."""
    band, programmes = plan_band(problem), problem.plan.programmes
    rivals = [(band.cycle, band.settings)]
    cycle = round(filed_cycle(programmes.values()) or problem.plan.cycle[0])
    if cycle in problem.cycles and all(programme.offset is not None for programme in programmes.values()):
        whole = problem.whole_settings(cycle)
        rivals.append((cycle, {key: replace(s, offset=round(programmes[key].offset or 0)) for key, s in whole.items()}))
    return rivals


def _too_wide(problem: Problem) -> InputError:
    plan, width = problem.plan, problem.plan.min_band or 0.0
    widest, cycle = max((LeastBand(problem, cycle, width).widest(), -cycle) for cycle in problem.cycles)
    ways = "both ways" if len(problem.open_directions) == 2 else problem.open_directions[0]
    most = math.floor(widest * 10 + 1e-4) / 10
    found = f"The widest is {most:g} s, at a cycle of {-cycle} s. Ask for that or less" if most > 0 else ""
    return InputError(
        f"plan {plan.name}: no timing has a band of {width:g} s {ways}. "
        f"{found or 'There is no such band of any width. Leave out the least band'}, or allow "
        f"{'lead/lag (sequences safe or any) or ' if plan.sequences == 'fixed' else ''}other cycles."
    )
