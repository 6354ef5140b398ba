"""The `band` method: the widest two-way band, exactly."""

from dataclasses import dataclass

import numpy as np

from throughband.corridor.model import INBOUND, OUTBOUND, Direction
from throughband.planning.band.breaks import suggest_breaks
from throughband.planning.band.choices import Choices
from throughband.planning.band.ideal import Aim, one_way, settings_for, shared_band, widen
from throughband.planning.band.slack import spend_slack
from throughband.planning.band.whole_seconds import Grid
from throughband.planning.envelope import CLOSE
from throughband.planning.measure import measure_bands
from throughband.planning.problem import Problem, Solution
from throughband.planning.timing import Break, Ideal

SAME_SHARE = 1e-8


@dataclass(frozen=True)
class Search:
    """The best cycle and its bands."""

    choices: Choices
    aim: Aim
    widest_two_way: float | None
    """The narrower of the two bands at its best. None on a one-way street."""

    @property
    def two_way(self) -> bool:
        return min(self.aim.outbound, self.aim.inbound) > 0

    @property
    def ideal(self) -> Ideal:
        return _measured(self.choices, self.aim)


def plan_band(problem: Problem) -> Solution:
    found = search(problem)
    ideal, main = found.ideal, heavier(problem)
    choices = Choices.whole(problem, ideal.cycle)
    grid = Grid(choices)
    placement = grid.two_way(problem.ratio) if found.two_way else None
    settings = spend_slack(choices, grid.barrier_starts(placement or grid.one_way(main)))

    warnings: list[str] = []
    breaks: tuple[Break, ...] = ()
    if found.widest_two_way is None:
        closed = next(s for s in problem.corridor.signals if not (s.through(OUTBOUND) and s.through(INBOUND)))
        warnings.append(f"The street is one-way at {closed.name}, so only the {main} band runs through.")
    elif placement is None or min(placement.outbound, placement.inbound) < problem.thin_band - CLOSE:
        breaks = () if problem.tied else suggest_breaks(found.choices, found.aim.row)
        warnings.append(_thin_warning(problem, found, breaks, kept=placement is not None))
    return Solution(ideal.cycle, settings, ideal, breaks=breaks, warnings=tuple(warnings))


def search(problem: Problem) -> Search:
    """Across cycles compare shares of the cycle, and take the shorter cycle on a tie."""
    choices, ratio = Choices.exact(problem), problem.ratio
    widest, aims = None, []
    if len(problem.open_directions) == 2:
        shared = shared_band(choices, ratio)
        narrower = shared * min(ratio, 1.0)
        widest = max(float(narrower.max()), 0.0)
        usable = narrower > (CLOSE if problem.plan.ratio is not None else max(problem.thin_band - CLOSE, CLOSE))
        if usable.any():
            shares = np.where(usable, shared / choices.cycles, 0.0)
            aims = widen(choices, np.flatnonzero(shares >= shares.max() - SAME_SHARE), shared, ratio)
    aims = aims or one_way(choices, heavier(problem))
    totals = [(max(aim.outbound, 0) + max(aim.inbound, 0)) / choices.cycles[aim.row] for aim in aims]
    return Search(choices, aims[int(np.argmax(np.array(totals) >= max(totals) - SAME_SHARE))], widest)


def scan(problem: Problem) -> list[Ideal]:
    """The best bands at every candidate cycle. A two-way street has 0 each way where no two-way band exists."""
    choices = Choices.exact(problem)
    if len(problem.open_directions) == 1:
        return [_measured(choices, aim) for aim in one_way(choices, heavier(problem))]
    shared = shared_band(choices, problem.ratio)
    rows = np.flatnonzero(shared > CLOSE)
    aims = {aim.row: aim for aim in widen(choices, rows, shared, problem.ratio)} if len(rows) else {}
    return [
        _measured(choices, aims[row]) if row in aims else Ideal(cycle, 0.0, 0.0)
        for row, cycle in enumerate(problem.cycles)
    ]


def _measured(choices: Choices, aim: Aim) -> Ideal:
    problem, cycle = choices.problem, int(choices.cycles[aim.row])
    band = measure_bands(problem.corridor, problem.plan, settings_for(choices, aim), cycle)
    return Ideal(cycle, band.outbound, band.inbound)


def heavier(problem: Problem) -> Direction:
    if len(problem.open_directions) == 1:
        return problem.open_directions[0]
    return INBOUND if problem.ratio > 1 else OUTBOUND


def _thin_warning(problem: Problem, found: Search, breaks: tuple[Break, ...], *, kept: bool) -> str:
    if kept:
        text = f"The two-way band is under {problem.thin_band:g} s, which is too thin to use."
    else:
        text = "No two-way band exists" if not found.widest_two_way else "The two-way band is too thin to use"
        text += f", so the plan is one-way: {heavier(problem)} gets its full band."
    if problem.plan.sequences == "fixed":
        text += " Lead/lag (sequences safe or any) or another cycle may widen it."
    if problem.tied:
        text += " Its pinned or locked signals limit it."
    if breaks:
        name = {signal.id: signal.name for signal in problem.corridor.signals}
        text += f" The best place to break the corridor is between {name[breaks[0].start]} and {name[breaks[0].end]}."
    return text
