"""The planner's front door: a corridor and a plan in, a timing out."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, get_args

from throughband.corridor.model import Corridor
from throughband.corridor.network import Area
from throughband.corridor.notes import Notes
from throughband.corridor.plan import Method, Plan, Sequences, Splits
from throughband.corridor.plan_rules import check_plan
from throughband.corridor.rings import filed_cycle
from throughband.corridor.warnings import split_warnings
from throughband.errors import InputError
from throughband.planning.band.method import plan_band, scan
from throughband.planning.filed import note_drift, plan_filed, written_setting
from throughband.planning.measure import SAME_CYCLE, measure_timing
from throughband.planning.problem import THIN_BAND, Problem, Solution
from throughband.planning.rotation.method import plan_rotation, trace_rotation
from throughband.planning.rotation.rounds import Rotation
from throughband.planning.timing import Ideal, Setting, Timing
from throughband.planning.warnings import more_delay, plan_warnings, simulated_warnings

Cycle = int | tuple[int, int]


def compute_plan(
    corridor: Corridor,
    plan: str | None = None,
    *,
    method: str | None = None,
    cycle: Cycle | None = None,
    ratio: float | None = None,
    sequences: str | None = None,
    min_band: float | None = None,
    keep_locked: bool | None = None,
    splits: str | None = None,
    thin_band: float = THIN_BAND,
    progress: Callable[[int, int], None] | None = None,
) -> Timing:
    """Compute a whole-second timing. An argument that is left out takes the plan's own value.

    A long search tells `progress` the steps that it has done and their total.
    """
    choices = {"ratio": ratio, "sequences": sequences, "min_band": min_band, "keep_locked": keep_locked}
    asked = plan_with(corridor, plan, cycle, method=method, splits=splits, **choices)
    problem = Problem(corridor, asked, thin_band, progress=progress or (lambda done, total: None))
    solution = _solve(problem)
    timing = measure_timing(corridor, asked, asked.method, solution.cycle, _anchored(problem, solution))
    return replace(
        timing,
        ideal=solution.ideal,
        optimum=solution.optimum,
        ratio={"rotation": 1.0, "filed": None}.get(asked.method, problem.ratio),
        breaks=solution.breaks,
        warnings=(*corridor.notes, *plan_warnings(corridor, asked, timing), *solution.warnings),
    )


def evaluate_plan(corridor: Corridor, plan: str | None = None) -> Timing:
    """Measure the timing as filed."""
    filed = corridor.plan(plan)
    cycle = filed_cycle(filed.programmes.values()) or filed.cycle[0]
    settings, warnings = {}, Notes()
    warnings.extend([*corridor.notes, *simulated_warnings(corridor, filed), *split_warnings(corridor, filed)])
    for controller in corridor.controllers:
        programme, label = filed.programmes[controller.id], corridor.label(controller.id)
        if programme.untimed:
            raise InputError(f"plan {filed.name}, {label}: it has no splits, so there is no filed timing. Use `plan`.")
        if programme.offset is None or (programme.cycle is None and filed.cycle[0] != filed.cycle[1]):
            left_out = "".join(f" In the file, {note}" for note in corridor.notes if note.startswith("the column"))
            raise InputError(
                f"plan {filed.name}, {label}: there is no filed timing to evaluate. "
                f"Give the plan one cycle and each signal an offset, or compute a timing with `plan`.{left_out}"
            )
        settings[controller.id] = written_setting(programme, cycle)
        own = settings[controller.id].cycle
        if abs(round(cycle / own) * own - cycle) > SAME_CYCLE:
            note_drift(warnings, label, own, cycle)
        elif programme.uncoordinated:
            warnings.add("{}: it is filed as uncoordinated, so a band through it would not hold on the street.", label)
    return replace(measure_timing(corridor, filed, "filed", cycle, settings), warnings=tuple(warnings))


def filed_timing(corridor: Corridor, plan: str | None = None) -> Timing | None:
    """None where the plan lacks its own offsets or splits."""
    with suppress(InputError):
        return evaluate_plan(corridor, plan)
    return None


def with_prediction(corridor: Corridor, timing: Timing, before: Timing | None = None, *, detail: bool = True) -> Timing:
    """Add the predicted delay and stops, where the plan has volumes.

    `detail` adds each movement's measures, and the typical greens of actuated controllers.
    """
    plan = corridor.plan(timing.plan)
    if not plan.volumes:
        return timing
    from throughband.planning.delay import Forecast

    after = Forecast.of(corridor, plan, timing)
    if after is None:
        return replace(timing, prediction=None)
    prediction = after.prediction(Forecast.of(corridor, plan, before) if before else None, movements=detail)
    as_filed = before and (before.method, before.plan) == ("filed", timing.plan) and timing.method != "filed"
    warnings = dict.fromkeys((*timing.warnings, *after.warnings, *(more_delay(timing, prediction) if as_filed else ())))
    return replace(timing, prediction=prediction, typical=after.typical if detail else None, warnings=tuple(warnings))


def scan_cycles(
    corridor: Corridor,
    plan: str | None = None,
    *,
    cycle: Cycle | None = None,
    ratio: float | None = None,
    sequences: str | None = None,
    keep_locked: bool | None = None,
    like: Timing | None = None,
) -> list[Ideal]:
    """The widest bands at each candidate cycle, before rounding. With `like`, the splits have that timing's shares."""
    asked = plan_with(corridor, plan, cycle, ratio=ratio, sequences=sequences, keep_locked=keep_locked)
    return scan(_shared_as(Problem(corridor, asked), like))


def explain_rotation(
    corridor: Corridor,
    plan: str | None = None,
    *,
    cycle: Cycle | None = None,
    keep_locked: bool | None = None,
    like: Timing | None = None,
) -> Rotation:
    """Each step of the `rotation` method."""
    return trace_rotation(
        _shared_as(Problem(corridor, plan_with(corridor, plan, cycle, keep_locked=keep_locked)), like)
    )


def _shared_as(problem: Problem, timing: Timing | None) -> Problem:
    return problem.with_splits(timing.settings, int(timing.cycle)) if timing else problem


def _solve(problem: Problem) -> Solution:
    if problem.plan.min_band and problem.plan.method != "delay":
        raise InputError(f"plan {problem.plan.name}: a least band is a constraint of the method `delay` only.")
    if problem.plan.method == "filed":
        return plan_filed(problem.corridor, problem.plan)
    by_band = plan_rotation if problem.plan.method == "rotation" else plan_band
    if problem.plan.method != "delay" and not problem.plan.chooses_splits:
        return by_band(problem)
    # Loaded on first use, so that the other methods do not wait for the platoon model.
    from throughband.planning.delay import plan_delay, with_balanced_splits

    return plan_delay(problem) if problem.plan.method == "delay" else with_balanced_splits(problem, by_band)


def plan_with(corridor: Area, name: str | None, cycle: Cycle | None = None, **choices: Any) -> Plan:
    """A plan with the caller's choices in place of its own. A choice of None changes nothing."""
    if choices.get("splits") == "optimize":
        choices["splits"] = "optimise"
    for key, allowed in (
        ("method", get_args(Method)),
        ("sequences", get_args(Sequences)),
        ("splits", get_args(Splits)),
    ):
        if choices.get(key) not in (None, *allowed):
            raise InputError(f"there is no {key} '{choices[key]}'. Use one of: {', '.join(allowed)}.")
    plan = corridor.plan(name)
    if choices.get("method") not in (None, "delay"):
        plan = replace(plan, min_band=None)
    if choices.get("method") == "filed":
        plan = replace(plan, splits="keep")
    if cycle is not None:
        ends = tuple(cycle) if isinstance(cycle, tuple | list) else (cycle, cycle)
        if len(ends) != 2 or not all(isinstance(end, int | float) and float(end).is_integer() for end in ends):
            raise InputError(f"the cycle is {cycle!r}. Give whole seconds: one number, or the least and the greatest.")
        choices |= {"cycle": tuple(map(int, ends)), "keep_cycles": False}
    plan = replace(plan, **{key: value for key, value in choices.items() if value is not None})
    for programme in plan.programmes.values() if plan.keep_locked and isinstance(corridor, Corridor) else ():
        own = round((programme.cycle or 0) * (2 if programme.half_cycle else 1))
        if programme.locked and plan.cycle[0] <= own <= plan.cycle[1]:
            plan = replace(plan, cycle=(own, own))
    check_plan(corridor.serving(plan), plan)
    return plan


def _anchored(problem: Problem, solution: Solution) -> Mapping[str, Setting]:
    """Shift all offsets together: to keep the pinned ones, or else to start the first signal at 0."""
    settings, plan = solution.settings, problem.plan
    if plan.method == "filed":
        return settings
    # `rotation` keeps the published origin, the green centre of the first signal.
    if plan.pins or plan.method == "rotation":
        return problem.on_pins(settings)
    first = next(iter(settings.values())).offset
    return {key: replace(s, offset=int((s.offset - first) % s.cycle)) for key, s in settings.items()}
