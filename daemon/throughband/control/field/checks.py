"""Whether a controller can safely take a timing. Nothing here writes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Final

from throughband.control.field.centre import FieldCorridor
from throughband.control.field.controllers import FieldController, pattern_of
from throughband.corridor.model import Controller, Programme
from throughband.corridor.rules import EPSILON
from throughband.corridor.schedule import FREE
from throughband.planning.timing import Timing
from throughband_adapters.contract import Command, Mode, Pattern, PhaseSetup, Setup, Status
from throughband_adapters.errors import AdapterError, FencedError, UnreachableError

DRIFT_WARNING: Final = 1.0


@dataclass(frozen=True)
class Wanted:
    """What one controller should run, with what the plan assumed about it."""

    pattern: Pattern
    controller: Controller
    programme: Programme
    yellow_traps: tuple[str, ...]


@dataclass
class Inspection:
    controller: FieldController
    wanted: Wanted | None
    """None for `free` and `local`."""
    command: Command | None = None
    """What it would be told."""
    status: Status | None = None
    setup: Setup | None = None
    held: Pattern | None = None
    """The values of the pattern that it is commanded to run, or runs by itself."""
    staged: bool = True
    """It already holds the wanted values in the pattern that `command` names."""
    absence: str = ""
    """It is unreachable, in flash or under manual control."""
    obstacles: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def trouble(self) -> str:
        return "; ".join(filter(None, [self.absence, *self.obstacles]))

    def fail(self, error: AdapterError) -> None:
        if isinstance(error, FencedError):
            raise error
        if isinstance(error, UnreachableError):
            self.absence = f"unreachable ({error.cause})"
        else:
            self.obstacles.append(error.cause)


async def wanted_by(street: FieldCorridor, timing: Timing | None, revision_id: int) -> dict[str, Wanted]:
    if timing is None:
        return {}
    corridor = await street.centre.storage.corridor(revision_id)
    traps = {change.controller: change.yellow_traps for change in timing.sequence_changes}
    programmes = corridor.plan(timing.plan).programmes
    return {
        key: Wanted(pattern_of(setting), corridor.controller[key], programmes[key], traps.get(key, ()))
        for key, setting in timing.settings.items()
    }


async def inspect(street: FieldCorridor, controller: FieldController, plan: str, wanted: Wanted | None) -> Inspection:
    found = Inspection(controller, wanted, FREE if plan == FREE else None)
    try:
        found.status = status = await controller.adapter.status()
        if status.mode in (Mode.FLASH, Mode.MANUAL):
            found.absence = "in flash" if status.mode is Mode.FLASH else "under manual control"
            found.absence += f" ({status.reason})" if status.reason else ""
        found.setup = setup = await survey(street, controller)
        number = status.command if isinstance(status.command, int) else status.running
        if number is not None:
            found.held = await controller.adapter.read_pattern(number)
        found.warnings += setup.warnings
        if setup.backup_time is None:
            found.warnings.append("its backup timer is off, so it would keep a command for ever if the daemon died")
        if wanted:
            _check_clock(found, status, street.centre.settings.clock_limit)
            found.obstacles += [*setup.problems, *_check_timing(found, wanted, setup)]
            await _choose_pattern(street, found, wanted.pattern, number, setup)
    except AdapterError as error:
        found.fail(error)
    return found


async def survey(street: FieldCorridor, controller: FieldController) -> Setup:
    setup = await controller.adapter.survey()
    controller.backup_time, controller.surveyed_at = setup.backup_time, street.centre.clock.monotonic()
    return setup


async def _choose_pattern(
    street: FieldCorridor, found: Inspection, pattern: Pattern, current: int | None, setup: Setup
) -> None:
    if found.held == pattern and current in setup.usable_patterns:
        found.command = current
        return
    # After a reboot the deployed pattern is not running, but it is what the controller will be told to go back to.
    deployed = street.active.commands.get(found.controller.key) if street.active else None
    running = found.status.running if found.status else None
    spare = sorted((n for n in setup.usable_patterns if n not in (current, running)), key=lambda n: n == deployed)
    if not spare:
        owned = ", ".join(map(str, found.controller.endpoint.patterns))
        found.obstacles.append(
            f"none of its patterns ({owned}) is spare. It needs two that exist, each with a split table of its own"
        )
        return
    for number in spare:
        if await found.controller.adapter.read_pattern(number) == pattern:
            found.command = number
            return
    found.command, found.staged = spare[0], False


def _check_clock(found: Inspection, status: Status, limit: float) -> None:
    if status.drift is not None and abs(status.drift) > DRIFT_WARNING:
        text = f"its clock is {abs(status.drift):.1f} s {'fast' if status.drift > 0 else 'slow'}"
        if abs(status.drift) > limit:
            found.obstacles.append(f"{text}, and the limit is {limit:g} s. Correct it with `throughband clock --set`")
        else:
            found.warnings.append(text)


def _check_timing(found: Inspection, wanted: Wanted, setup: Setup) -> list[str]:
    pattern, problems = wanted.pattern, []
    if wanted.yellow_traps and not wanted.controller.accept_yellow_trap:
        problems.append(
            f"the phase order makes a yellow trap for {', '.join(wanted.yellow_traps)}. "
            'Plan with sequences = "safe", or set accept_yellow_trap'
        )
    if not setup.min_cycle <= pattern.cycle <= setup.max_cycle:
        problems.append(f"it takes cycles of {setup.min_cycle} to {setup.max_cycle} s, and not {pattern.cycle} s")
    if setup.phases is None:
        return problems
    planned = {phase.number: PhaseSetup(**vars(phase)) for phase in wanted.controller.phases}
    actual = {phase.number: phase for phase in setup.phases}
    if differences := _compare_phases(pattern, planned, actual):
        return problems + differences
    for number, split in pattern.splits.items():
        phase = actual[number]
        clearance = phase.yellow + phase.red
        crossing = 0 if number in wanted.programme.waived else phase.walk + phase.ped_clear
        if split < max(phase.min_green, crossing) + clearance - EPSILON:
            need = "minimum green" if split < phase.min_green + clearance - EPSILON else "crossing"
            seconds = (phase.min_green if need == "minimum green" else crossing) + clearance
            problems.append(
                f"phase {number} gets {split} s but the controller's {need} needs {seconds:g} s. "
                "Put the controller's own times in the corridor file"
            )
        assumed = max(planned[number].yellow + planned[number].red, wanted.programme.clearance)
        if number in pattern.coordinated and clearance > assumed + 0.5:
            found.warnings.append(
                f"phase {number} clears in {clearance:g} s, not {assumed:g} s, so the band is narrower than reported"
            )
    if setup.sequences is not None and not any(_serves(order, pattern) for order in setup.sequences.values()):
        rings = " / ".join("-".join(map(str, ring)) for ring in pattern.sequence)
        problems.append(f"none of its sequences serves the phases in the order {rings}. Program one that does")
    return problems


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
