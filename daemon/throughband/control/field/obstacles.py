"""What keeps a controller from an order, judged from what was read of it. Pure."""

from collections.abc import Callable, Iterable, Mapping
from operator import attrgetter
from typing import Final

from throughband.control.field.greens import service_obstacles
from throughband.control.field.orders import Order
from throughband.corridor.limits import EPSILON
from throughband_adapters.clocks import AT_THE_CABINET, LONGEST_JUMP
from throughband_adapters.contract import Pattern, PhaseSetup, Setup, Status

DRIFT_WARNING: Final = 1.0


def clock_obstacle(status: Status, limit: float) -> str:
    if status.zone_problem or abs(status.drift or 0) <= limit:
        return status.zone_problem
    fix = AT_THE_CABINET if abs(status.drift or 0) > LONGEST_JUMP else "Correct it with `throughband clock --set`"
    return f"{clock_warning(status)}, and the limit is {limit:g} s. {fix}"


def clock_warning(status: Status) -> str:
    if status.drift is None or abs(status.drift) <= DRIFT_WARNING or status.zone_problem:
        return ""
    return f"its clock is {abs(status.drift):.1f} s {'fast' if status.drift > 0 else 'slow'}"


def clearance_warnings(order: Order, setup: Setup) -> list[str]:
    planned, found = {phase.number: phase for phase in order.phases}, []
    for phase in setup.phases or ():
        if order.pattern and phase.number in order.pattern.coordinated:
            clearance = phase.yellow + phase.red
            assumed = max(planned[phase.number].yellow + planned[phase.number].red, order.clearance)
            if clearance > assumed + 0.5:
                found.append(
                    f"phase {phase.number} clears in {clearance:g} s, not {assumed:g} s, "
                    "so the band is narrower than reported"
                )
    return found


def setup_obstacles(order: Order, pattern: Pattern, setup: Setup) -> list[str]:
    """`pattern` is the order's, with the recalls that would be staged."""
    problems = list(setup.problems)
    if order.yellow_traps:
        problems.append(
            f"the phase order makes a yellow trap for {', '.join(order.yellow_traps)}. "
            'Plan with sequences = "safe", or set accept_yellow_trap'
        )
    if not setup.min_cycle <= pattern.cycle <= setup.max_cycle:
        problems.append(f"it takes cycles of {setup.min_cycle} to {setup.max_cycle} s, and not {pattern.cycle} s")
    if setup.phases is None:
        return problems + service_obstacles(order, pattern, setup)
    planned = {phase.number: phase for phase in order.phases}
    actual = {phase.number: phase for phase in setup.phases}
    if differences := _compare_phases(pattern, planned, actual):
        return problems + differences
    for number, split in pattern.splits.items():
        phase = actual[number]
        clearance = phase.yellow + phase.red
        crossing = 0 if number in order.waived else phase.walk + phase.ped_clear
        if split < max(phase.min_green, crossing) + clearance - EPSILON:
            need = "minimum green" if split < phase.min_green + clearance - EPSILON else "crossing"
            seconds = (phase.min_green if need == "minimum green" else crossing) + clearance
            problems.append(
                f"phase {number} gets {split} s but the controller's {need} needs {seconds:g} s. "
                "Put the controller's own times in the corridor file"
            )
    if setup.sequences is not None and not any(_serves(each, pattern) for each in setup.sequences.values()):
        rings = " / ".join("-".join(map(str, ring)) for ring in pattern.sequence)
        problems.append(f"none of its sequences serves the phases in the order {rings}. Program one that does")
    return problems + service_obstacles(order, pattern, setup)


def _compare_phases(pattern: Pattern, planned: Mapping[int, PhaseSetup], actual: Mapping[int, PhaseSetup]) -> list[str]:
    if missing := sorted(set(pattern.splits) - set(actual)):
        return [f"the plan uses phase {missing[0]}, which is not in use there. Correct the corridor file"]
    if extra := sorted(set(actual) - set(planned)):
        return [f"it runs phase {extra[0]}, which the plan would leave without a green. Add it to the corridor file"]
    ours, theirs = ([phases[number] for number in pattern.splits] for phases in (planned, actual))
    # Barriers are compared by what may run together, since a controller with one ring has no way to state them.
    for kind, of, differ in (
        ("rings", attrgetter("ring"), _grouped(ours, attrgetter("ring")) != _grouped(theirs, attrgetter("ring"))),
        ("barriers", attrgetter("barrier"), _concurrent(ours) != _concurrent(theirs)),
    ):
        if differ:
            return [
                f"its {kind} hold phases {_grouped(theirs, of)}, and the plan's hold {_grouped(ours, of)}. "
                "Correct the corridor file"
            ]
    return []


def _concurrent(phases: list[PhaseSetup]) -> set[tuple[int, int]]:
    return {(a.number, b.number) for a in phases for b in phases if a.barrier == b.barrier and a.ring != b.ring}


def _grouped(phases: Iterable[PhaseSetup], of: Callable[[PhaseSetup], int]) -> str:
    groups: dict[int, list[str]] = {}
    for phase in sorted(phases, key=lambda phase: phase.number):
        groups.setdefault(of(phase), []).append(str(phase.number))
    return " / ".join("+".join(group) for group in groups.values())


def _serves(order: tuple[tuple[int, ...], ...], pattern: Pattern) -> bool:
    return tuple(filter(None, (tuple(n for n in ring if n in pattern.splits) for ring in order))) == pattern.sequence
