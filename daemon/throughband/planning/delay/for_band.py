"""Balanced splits for the methods that choose offsets by the band."""

from collections.abc import Callable
from dataclasses import replace

from throughband.planning.delay.split_search import coarse_cycles
from throughband.planning.delay.splitting import Splitter
from throughband.planning.problem import Problem, Solution


def with_balanced_splits(problem: Problem, solve: Callable[[Problem], Solution]) -> Solution:
    """The method picks its cycle among those with enough capacity, and then runs on that cycle's own splits."""
    splitter, cycles = Splitter(problem), coarse_cycles(problem)
    balanced: dict[int, Problem] = {}
    near, runs = None, list[list[int]]([[]])
    for done, cycle in enumerate(cycles):
        problem.progress(done, len(cycles))
        near, fits = splitter.balanced(cycle, near)
        balanced[cycle] = near
        if fits:
            runs[-1].append(cycle)
        else:
            runs.append([])
    fitting = max(runs, key=len) or cycles[:1]
    middle = balanced[fitting[len(fitting) // 2]]
    cycle = solve(replace(middle, plan=replace(problem.plan, cycle=(fitting[-1], fitting[0])))).cycle
    nearest = min(fitting, key=lambda other: abs(other - cycle))
    there, fits = splitter.balanced(cycle, balanced[nearest])
    if not fits:
        there = balanced[nearest]
    solution = solve(there)
    # Another order gives a permitted turn other gaps. Where those are too few, the filed order stays.
    while over := splitter.pushed_over(solution.settings, solution.cycle).keys() - there.unswapped:
        there = replace(there, unswapped=there.unswapped | over)
        solution = solve(there)
    splitter.require_capacity(solution.settings, solution.cycle)
    return replace(solution, warnings=(*solution.warnings, *splitter.warnings()))
