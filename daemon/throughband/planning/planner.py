"""The planner's front door: a corridor and a plan in, a timing out."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, get_args

from throughband.corridor.model import Corridor, Method, Plan, Sequences
from throughband.corridor.notes import Notes
from throughband.corridor.rings import filed_cycle
from throughband.corridor.rules import check_plan, split_warnings
from throughband.errors import InputError
from throughband.planning.band.method import plan_band, scan
from throughband.planning.filed import note_drift, plan_filed, written_setting
from throughband.planning.measure import SAME_CYCLE, measure_timing
from throughband.planning.problem import THIN_BAND, Problem, Solution
from throughband.planning.rotation.method import plan_rotation, trace_rotation
from throughband.planning.rotation.rounds import Rotation
from throughband.planning.timing import Ideal, Setting, Timing
from throughband.planning.warnings import plan_warnings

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
    thin_band: float = THIN_BAND,
) -> Timing:
    """Compute a whole-second timing. An argument that is left out takes the plan's own value."""
    choices = {"ratio": ratio, "sequences": sequences, "min_band": min_band, "keep_locked": keep_locked}
    asked = plan_with(corridor, plan, cycle, method=method, **choices)
    problem = Problem(corridor, asked, thin_band)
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
    warnings.extend([*corridor.notes, *split_warnings(corridor, filed)])
    for controller in corridor.controllers:
        programme, label = filed.programmes[controller.id], corridor.label(controller.id)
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


def with_prediction(corridor: Corridor, timing: Timing, before: Timing | None = None) -> Timing:
    """Add the predicted delay and stops, where the plan has volumes."""
    if not corridor.plan(timing.plan).volumes:
        return timing
    from throughband.planning.delay import predict, prediction_warnings

    warnings = dict.fromkeys((*timing.warnings, *prediction_warnings(corridor, timing)))
    return replace(timing, prediction=predict(corridor, timing, before), warnings=tuple(warnings))


def scan_cycles(
    corridor: Corridor,
    plan: str | None = None,
    *,
    cycle: Cycle | None = None,
    ratio: float | None = None,
    sequences: str | None = None,
    keep_locked: bool | None = None,
) -> list[Ideal]:
    """The widest bands at each candidate cycle, before rounding."""
    asked = plan_with(corridor, plan, cycle, ratio=ratio, sequences=sequences, keep_locked=keep_locked)
    return scan(Problem(corridor, asked))


def explain_rotation(
    corridor: Corridor, plan: str | None = None, *, cycle: Cycle | None = None, keep_locked: bool | None = None
) -> Rotation:
    """Each step of the `rotation` method."""
    return trace_rotation(Problem(corridor, plan_with(corridor, plan, cycle, keep_locked=keep_locked)))


def _solve(problem: Problem) -> Solution:
    if problem.plan.min_band and problem.plan.method != "delay":
        raise InputError(f"plan {problem.plan.name}: a least band is a constraint of the method `delay` only.")
    if problem.plan.method == "filed":
        return plan_filed(problem.corridor, problem.plan)
    if problem.plan.method == "rotation":
        return plan_rotation(problem)
    if problem.plan.method == "delay":
        # Loaded on first use, so that the other methods do not wait for the platoon model.
        from throughband.planning.delay import plan_delay

        return plan_delay(problem)
    return plan_band(problem)


def plan_with(corridor: Corridor, name: str | None, cycle: Cycle | None = None, **choices: Any) -> Plan:
    """A plan with the caller's choices in place of its own. A choice of None changes nothing."""
    for key, allowed in (("method", get_args(Method)), ("sequences", get_args(Sequences))):
        if choices.get(key) not in (None, *allowed):
            raise InputError(f"there is no {key} '{choices[key]}'. Use one of: {', '.join(allowed)}.")
    plan = corridor.plan(name)
    if choices.get("method") not in (None, "delay"):
        plan = replace(plan, min_band=None)
    if cycle is not None:
        ends = tuple(cycle) if isinstance(cycle, tuple | list) else (cycle, cycle)
        if len(ends) != 2 or not all(isinstance(end, int | float) and float(end).is_integer() for end in ends):
            raise InputError(f"the cycle is {cycle!r}. Give whole seconds: one number, or the least and the greatest.")
        choices["cycle"] = tuple(map(int, ends))
    plan = replace(plan, **{key: value for key, value in choices.items() if value is not None})
    for programme in plan.programmes.values() if plan.keep_locked else ():
        own = round((programme.cycle or 0) * (2 if programme.half_cycle else 1))
        if programme.locked and plan.cycle[0] <= own <= plan.cycle[1]:
            plan = replace(plan, cycle=(own, own))
    check_plan(corridor, plan)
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
