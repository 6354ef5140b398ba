"""The planner's front door: a corridor and a plan in, a timing out."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, get_args

from throughband.corridor.model import Corridor, Method, Plan, Sequences
from throughband.corridor.rings import filed_cycle
from throughband.corridor.rules import EPSILON, check_plan, split_warnings, waiver_warnings
from throughband.errors import InputError
from throughband.planning.band.method import plan_band, scan
from throughband.planning.filed import plan_filed, written_setting
from throughband.planning.measure import SAME_CYCLE, measure_timing
from throughband.planning.problem import THIN_BAND, Problem, Solution
from throughband.planning.rotation.method import plan_rotation, trace_rotation
from throughband.planning.rotation.rounds import Rotation
from throughband.planning.splits import split_floor
from throughband.planning.timing import Ideal, Setting, Timing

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
    thin_band: float = THIN_BAND,
) -> Timing:
    """Compute a whole-second timing. An argument that is left out takes the plan's own value."""
    asked = plan_with(corridor, plan, cycle, method=method, ratio=ratio, sequences=sequences, min_band=min_band)
    problem = Problem(corridor, asked, thin_band)
    solution = _solve(problem)
    timing = measure_timing(corridor, asked, asked.method, solution.cycle, _anchored(asked, solution))
    return replace(
        timing,
        ideal=solution.ideal,
        optimum=solution.optimum,
        ratio={"rotation": 1.0, "filed": None}.get(asked.method, problem.ratio),
        breaks=solution.breaks,
        warnings=(*corridor.notes, *plan_warnings(corridor, asked, timing), *solution.warnings),
    )


def plan_warnings(corridor: Corridor, plan: Plan, timing: Timing) -> tuple[str, ...]:
    """What follows from a plan and its timing, whichever way the method went."""
    if plan.method == "filed":
        return tuple(waiver_warnings(corridor, plan))
    traps = [
        f"{change.name}: running {change.description} makes a yellow trap for {', '.join(change.yellow_traps)}. "
        "It deploys only where the signal has accept_yellow_trap or flashing_yellow_arrow."
        for change in timing.sequence_changes
        if change.yellow_traps
    ]
    return (
        *split_warnings(corridor, plan),
        *_cycle_warnings(corridor, plan, timing),
        *_raised_shares(corridor, plan, timing),
        *traps,
        *_replaces_filed(plan),
    )


def evaluate_plan(corridor: Corridor, plan: str | None = None) -> Timing:
    """Measure the timing as filed."""
    filed = corridor.plan(plan)
    cycle = filed_cycle(filed.programmes.values()) or filed.cycle[0]
    settings, warnings = {}, [*corridor.notes, *split_warnings(corridor, filed)]
    for controller in corridor.controllers:
        programme, label = filed.programmes[controller.id], corridor.label(controller.id)
        if programme.offset is None or (programme.cycle is None and filed.cycle[0] != filed.cycle[1]):
            raise InputError(
                f"plan {filed.name}, {label}: there is no filed timing to evaluate. "
                "Give the plan one cycle and each signal an offset, or compute a timing with `plan`."
            )
        settings[controller.id] = written_setting(programme, cycle)
        own = settings[controller.id].cycle
        if abs(round(cycle / own) * own - cycle) > SAME_CYCLE:
            warnings.append(f"{label}: its cycle of {own:g} s drifts against {cycle:g} s, so no band holds through it.")
        elif programme.uncoordinated:
            warnings.append(
                f"{label}: it is filed as uncoordinated, so a band through it would not hold on the street."
            )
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
) -> list[Ideal]:
    """The widest bands at each candidate cycle, before rounding."""
    return scan(Problem(corridor, plan_with(corridor, plan, cycle, ratio=ratio, sequences=sequences)))


def explain_rotation(corridor: Corridor, plan: str | None = None, *, cycle: Cycle | None = None) -> Rotation:
    """Each step of the `rotation` method."""
    return trace_rotation(Problem(corridor, plan_with(corridor, plan, cycle)))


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
    check_plan(corridor, plan)
    return plan


def _anchored(plan: Plan, solution: Solution) -> Mapping[str, Setting]:
    """Shift all offsets together: to keep a pinned one, or else to start the first signal at 0."""
    settings = solution.settings
    if plan.method == "filed":
        return settings
    pinned = next((key for key, programme in plan.programmes.items() if programme.pinned), None)
    if pinned is not None:
        shift = round(plan.programmes[pinned].offset or 0) - settings[pinned].offset
    else:
        # `rotation` keeps the published origin, the green centre of the first signal.
        shift = 0 if plan.method == "rotation" else -next(iter(settings.values())).offset
    return {key: replace(s, offset=int((s.offset + shift) % s.cycle)) for key, s in settings.items()}


def _replaces_filed(plan: Plan) -> list[str]:
    if all(programme.offset is None or programme.pinned for programme in plan.programmes.values()):
        return []
    return [
        f"This timing is computed by `{plan.method}`, and replaces the filed one. "
        "To run the filed timing as it is written, use --method filed."
    ]


def _raised_shares(corridor: Corridor, plan: Plan, timing: Timing) -> tuple[str, ...]:
    """A split in percent has no seconds until the cycle is chosen, so only now can it turn out too short."""
    found = []
    for key, setting in timing.settings.items():
        programme = plan.programmes[key]
        for number, share in programme.splits.items() if programme.cycle is None else ():
            asked = share * setting.cycle / 100
            if asked < split_floor(corridor.controller[key], programme, number) - EPSILON:
                found.append(
                    f"{corridor.label(key)}: phase {number} is given {share:g}% of {setting.cycle:g} s, which is below "
                    f"its minimum. It is raised from {asked:.1f} s to {setting.splits[number]:g} s."
                )
    return tuple(found)


def _cycle_warnings(corridor: Corridor, plan: Plan, timing: Timing) -> list[str]:
    found, common = [], filed_cycle(plan.programmes.values())
    for key, setting in timing.settings.items():
        programme, label = plan.programmes[key], corridor.label(key)
        if programme.half_cycle and setting.cycle == timing.cycle:
            found.append(
                f"{label}: half of {timing.cycle} s does not fit it in whole seconds, so it runs the full cycle."
            )
        elif programme.uncoordinated:
            found.append(f"{label}: filed as uncoordinated. It is brought onto the common cycle of {timing.cycle} s.")
        elif programme.cycle and not programme.half_cycle and programme.cycle != common:
            found.append(
                f"{label}: filed with a cycle of {programme.cycle:g} s. "
                f"It is brought onto the common cycle of {timing.cycle} s."
            )
    return found
