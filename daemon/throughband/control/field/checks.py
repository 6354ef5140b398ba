"""Reading a controller to see whether it can safely take an order. Nothing here writes."""

from dataclasses import dataclass, field

from throughband.control.field.controllers import FieldController, describe, taken
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.greens import service_warnings
from throughband.control.field.obstacles import clearance_warnings, clock_obstacle, clock_warning, setup_obstacles
from throughband.control.field.orders import Order
from throughband.control.field.recalls import carried_recalls, holds, with_recalls
from throughband_adapters.contract import FREE, Command, Pattern, Setup, Status
from throughband_adapters.errors import AdapterError, FencedError, UnreachableError
from throughband_adapters.patterns import rests


@dataclass(eq=False)
class Inspection:
    controller: FieldController
    order: Order
    clock_limit: float
    command: Command | None = None
    """What it would be told."""
    status: Status | None = None
    setup: Setup | None = None
    held: Pattern | None = None
    """The values of the pattern that it is commanded to run, or runs by itself."""
    values: Pattern | None = None
    """What is to be staged: the order's pattern, with its recalls."""
    staged_at: float | None = None
    """When the pattern that `command` names was last seen to hold the order's values."""
    passing: str = ""
    """A cause that any poll shows: flash, manual control or a wrong clock. It can catch up as soon as that ends."""
    obstacles: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def trouble(self) -> str:
        return "; ".join(filter(None, [self.passing, *self.obstacles]))

    def see(self, status: Status) -> Status:
        self.status, self.passing = status, passing_obstacle(self.order, status, self.clock_limit)
        return status

    def fail(self, error: AdapterError) -> None:
        if isinstance(error, FencedError):
            raise error
        self.obstacles.append(f"unreachable ({error.cause})" if isinstance(error, UnreachableError) else error.cause)


def passing_obstacle(order: Order, status: Status, clock_limit: float) -> str:
    clock = clock_obstacle(status, clock_limit) if order.pattern else ""
    left_to_it = status.scheduled_flash and not (order.pattern or order.free)
    return "; ".join(filter(None, ["" if left_to_it else taken(status), clock]))


async def inspect(street: FieldCorridor, controller: FieldController, order: Order) -> Inspection:
    found = Inspection(controller, order, street.centre.settings.clock_limit, FREE if order.free else None)
    try:
        status = found.see(await controller.status())
        # `free` and `local` are what an emergency calls for, and depend on nothing in a survey that could go stale.
        found.setup = setup = controller.setup if controller.setup and not order.pattern else await controller.survey()
        current = status.command if isinstance(status.command, int) else status.running
        if current is not None:
            found.held = await controller.adapter.read_pattern(current)
        found.warnings += setup.warnings
        if setup.backup_time is None:
            found.warnings.append("its backup timer is off, so it would keep a command for ever if the daemon died")
        if order.pattern:
            if not clock_obstacle(status, found.clock_limit) and (warning := clock_warning(status)):
                found.warnings.append(warning)
            found.warnings += clearance_warnings(order, setup)
            values = found.values = await values_for(street, controller, order, order.pattern)
            obstacles = setup_obstacles(order, values, setup)
            found.obstacles += [text for text in obstacles if text != status.zone_problem]
            found.warnings += service_warnings(values, setup)
            await _choose_pattern(street, found, status, setup)
    except AdapterError as error:
        found.fail(error)
    return found


async def values_for(street: FieldCorridor, controller: FieldController, order: Order, pattern: Pattern) -> Pattern:
    """The order's pattern with its recalls, by the controller's last survey."""
    setup = controller.setup or await controller.survey()
    return with_recalls(pattern, order.recalls, carried_recalls(setup, await street.copies(), controller.device))


async def _choose_pattern(street: FieldCorridor, found: Inspection, status: Status, setup: Setup) -> None:
    controller, clock = found.controller, street.centre.clock
    current = status.command if isinstance(status.command, int) else status.running
    if holds(found.held, found.values) and current in setup.usable_patterns:
        found.command, found.staged_at = current, clock.monotonic()
        return
    # After a reboot the deployed pattern is not running, but it is what the controller will be told to go back to.
    part = street.part_of(controller)
    deployed = part.command if part and part.commanded else None
    spare = [number for number in setup.usable_patterns if number not in (current, status.running)]
    # Without its schedule, what stands in a pattern that we have not written may be in use.
    unwritten = [n for n in spare if setup.schedule is None and (controller.device, n) not in await street.copies()]
    doubtful = [number for number in unwritten if number in setup.patterns and setup.patterns[number].splits]
    if doubtful and street.active is None:
        found.warnings.append(
            f"pattern {', '.join(map(str, doubtful))} is not blank, and its own schedule cannot be read. "
            "Make sure that it does not call that"
        )
    spare.sort(key=lambda number: (number == deployed, number in doubtful))
    padded = found.values and rests(found.values, setup.phases or ())  # Reading a pattern does not show its padding.
    for number in spare:
        if holds(await controller.adapter.read_pattern(number), found.values):
            found.command, found.staged_at = number, None if padded else clock.monotonic()
            return
    if spare:
        found.command = spare[0]
    elif len(setup.usable_patterns) > 1:
        found.obstacles.append(
            f"it is still changing from {describe(status.running)} to {describe(current)}, so neither can be "
            "written. Try again in a cycle"
        )
    elif not setup.problems:
        found.obstacles.append(no_spare_pattern(controller))


def no_spare_pattern(controller: FieldController) -> str:
    owned = ", ".join(map(str, controller.endpoint.patterns))
    return f"none of its patterns ({owned}) is spare. It needs two that exist, each with a split table of its own"
