"""The `rotation` method on a corridor: checks that it is symmetric, and turns the modes into a timing."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from throughband.corridor.model import DIRECTIONS, INBOUND, OUTBOUND
from throughband.errors import InputError
from throughband.planning.band.method import search
from throughband.planning.envelope import CLOSE, wrap
from throughband.planning.measure import measure_bands, signal_windows
from throughband.planning.problem import Problem, Solution
from throughband.planning.rotation.rounds import Rotation, draw_sheet, rotate
from throughband.planning.timing import Ideal, Setting, Window

ALIKE = 0.01


def trace_rotation(problem: Problem) -> Rotation:
    corridor, low, high = problem.corridor, problem.cycles[0], problem.cycles[-1]
    if problem.tied:
        raise InputError("`rotation` sets every offset, so it cannot hold several pinned or locked ones. Use `band`.")
    for signal in corridor.signals:
        if signal.link and abs(signal.link.travel_time(OUTBOUND) - signal.link.travel_time(INBOUND)) > ALIKE:
            raise _refusal(signal.name, "the link before it takes longer one way than the other")
        if len(corridor.signals_of[signal.controller]) > 1:
            raise _refusal(signal.name, "its controller runs several stop lines")
        if problem.plan.programmes[signal.controller].half_cycle:
            raise _refusal(signal.name, "it runs a half cycle")
    middle = (low + high) / 2
    shares = [length / middle for _, length in _windows(problem, _exact(problem, middle), middle).values()]
    return rotate(draw_sheet(corridor.arrival_times(OUTBOUND), shares, corridor.speed, low, high))


def plan_rotation(problem: Problem) -> Solution:
    corridor, plan, rotation = problem.corridor, problem.plan, trace_rotation(problem)
    ideals = []
    # The article gives no rule for rounding the cycle. Keep the modes, and take the better neighbour.
    for cycle in (math.floor(rotation.cycle + CLOSE), math.ceil(rotation.cycle - CLOSE)):
        band = measure_bands(corridor, plan, _centred(problem, rotation, _exact(problem, cycle), cycle), cycle)
        ideals.append(Ideal(cycle, band.outbound, band.inbound))
    ideal = max(ideals, key=lambda ideal: round(ideal.outbound / ideal.cycle, 9))
    settings = _round_offsets(problem, _centred(problem, rotation, problem.whole_settings(ideal.cycle), ideal.cycle))

    optimum = search(replace(problem, plan=replace(plan, ratio=1.0, sequences="fixed"))).ideal
    warnings = []
    if plan.ratio not in (None, 1) or plan.sequences != "fixed":
        warnings.append("`rotation` gives equal bands in the filed order. Use `band` for a ratio or for lead/lag.")
    if ideal.outbound <= CLOSE:
        warnings.append("`rotation` finds no band on this corridor.")
    if min(optimum.outbound, optimum.inbound) / optimum.cycle > ideal.outbound / ideal.cycle + 1e-4:
        warnings.append(
            f"`band` would give {optimum.outbound:.1f} s each way at a cycle of {optimum.cycle} s "
            f"({optimum.outbound / optimum.cycle:.1%} against {ideal.outbound / ideal.cycle:.1%})."
        )
    return Solution(ideal.cycle, settings, ideal, optimum, warnings=tuple(warnings))


def _refusal(signal: str, cause: str) -> InputError:
    return InputError(f"{signal}: {cause}, and `rotation` needs a symmetric corridor. Use the method `band`.")


def _exact(problem: Problem, cycle: float) -> dict[str, Setting]:
    found = {}
    for key, scaler in problem.scalers.items():
        splits = scaler.exact_at(cycle)
        found[key] = Setting(cycle, 0, splits, scaler.programme.sequence, scaler.programme.coordinated)
    return found


def _windows(
    problem: Problem, settings: Mapping[str, Setting], cycle: float, *, exact: bool = True
) -> dict[str, Window]:
    """The one window of each controller. Rounding the splits may part the two directions by a second."""
    found = {}
    for signal in problem.corridor.signals:
        windows = signal_windows(problem.corridor, problem.plan, signal, settings[signal.controller], cycle)
        if any(len(windows[direction]) != 1 for direction in DIRECTIONS):
            raise _refusal(signal.name, "it does not have one window in each direction")
        if exact and any(abs(a - b) > ALIKE for a, b in zip(windows[OUTBOUND][0], windows[INBOUND][0], strict=True)):
            raise _refusal(signal.name, "its outbound and inbound windows differ")
        found[signal.controller] = windows[OUTBOUND][0]
    return found


def _centred(problem: Problem, rotation: Rotation, settings: Mapping[str, Setting], cycle: int) -> dict[str, Setting]:
    """Green centres at 0 for the synchronous signals, and at half a cycle for the backstepping ones."""
    windows = _windows(problem, settings, cycle, exact=False)
    return {
        key: replace(settings[key], offset=(backstepping * cycle / 2 - length / 2 - start) % cycle)
        for (key, (start, length)), backstepping in zip(windows.items(), rotation.backstepping, strict=True)
    }


def _round_offsets(problem: Problem, settings: Mapping[str, Setting]) -> dict[str, Setting]:
    """Round each offset down or up, whichever way gives the widest equal band."""
    corridor, cycle = problem.corridor, int(next(iter(settings.values())).cycle)
    exact = np.array([setting.offset for setting in settings.values()])
    nearest = np.floor(exact + 0.5)
    offsets = np.stack([nearest, nearest + np.sign((exact - nearest).round(6))], axis=1)
    at_zero = [
        signal_windows(corridor, problem.plan, s, replace(settings[s.controller], offset=0), cycle)
        for s in corridor.signals
    ]
    widths = []
    for direction in DIRECTIONS:
        start, length = np.array([windows[direction][0] for windows in at_zero]).T[:, :, None]
        opens = offsets + start - np.array(corridor.arrival_times(direction))[:, None]
        # For each start of the band, each signal and each rounding: how much band the signal lets through.
        lags = wrap(opens.reshape(-1, 1, 1) - opens + CLOSE, cycle)
        widths.append(np.where(length >= cycle, cycle, length - lags))
    worth = np.array([np.minimum(there, widths[1]).max(axis=2).min(axis=1) for there in widths[0]]).round(4)
    p, q = np.unravel_index(worth.argmax(), worth.shape)
    second = (np.minimum(widths[0][p], widths[1][q])[:, 0] < worth[p, q] - 1e-3) & (worth[p, q] > 0)
    chosen = np.where(second, offsets[:, 1], offsets[:, 0]).astype(int).tolist()
    return {key: replace(s, offset=offset % cycle) for (key, s), offset in zip(settings.items(), chosen, strict=True)}
