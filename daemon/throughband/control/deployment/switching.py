"""The one way to put an order on a controller that has been inspected: stage, recheck, command.

A whole deployment goes through it, and so does a controller that catches up. Each step passes over a controller that
is in trouble, and notes any trouble that it meets.
"""

from collections.abc import Iterable, Sequence
from typing import Final

from throughband.control.field.checks import Inspection
from throughband.control.field.controllers import FRESH, describe
from throughband.control.field.corridor import FieldCorridor
from throughband.control.runtime.tasks import back_off
from throughband.store.records import Sent
from throughband_adapters.errors import AdapterError

RETRIES: Final = (30.0, 900.0)


async def stage(found: Inspection) -> None:
    """Write the spare pattern, unless it holds the values already, and read it back."""
    controller, number, pattern = found.controller, found.command, found.order.pattern
    if found.trouble or found.staged_at is not None or pattern is None or not isinstance(number, int):
        return
    try:
        status = found.see(await controller.fresh_status())
        if number in (status.command, status.running):
            found.obstacles.append(f"{describe(number)} is in use, and has other values than the check found")
        if found.trouble:
            return
        await controller.adapter.stage(number, pattern)
        if await controller.adapter.read_pattern(number) == pattern:
            found.staged_at = controller.clock.monotonic()
        else:
            found.obstacles.append(f"{describe(number)} does not read back as it was written")
    except AdapterError as error:
        found.fail(error)


async def recheck(found: Inspection) -> None:
    """A check goes stale. Read the staged values again if time has passed, and the mode in any case."""
    controller = found.controller
    if found.trouble:
        return
    try:
        if isinstance(found.command, int) and controller.older_than(found.staged_at, FRESH):
            values = await controller.adapter.read_pattern(found.command)
            if values != found.order.pattern:
                found.staged_at = None
                await controller.status()
                await stage(found)
        found.see(await controller.status())
    except AdapterError as error:
        found.fail(error)


async def command(street: FieldCorridor, found: Inspection, *, by_hand: bool) -> None:
    """Only an operator's `local` withdraws a command that someone else gave."""
    controller = found.controller
    if found.trouble:
        return
    try:
        status = found.see(await controller.fresh_status())
        needed = found.command is not None or by_hand or status.command in street.our_commands(controller)
        if needed and not found.trouble:
            await controller.command(found.command)
            controller.verified_at = controller.clock.monotonic()
    except AdapterError as error:
        found.fail(error)


def sent_before(street: FieldCorridor, inspections: Iterable[Inspection]) -> Sent | None:
    """What to store ahead of a switch: each command that may be left on a controller, whichever way it goes."""
    sent = dict(street.state.sent or {})
    for found in inspections:
        device, part = found.controller.device, street.part_of(found.controller)
        old = part.command if part and part.commanded else None
        new = None if found.trouble else found.command
        if commands := [each for each in dict.fromkeys([*sent.get(device, ()), old, new]) if each is not None]:
            sent[device] = commands
    return sent or None


def sent_after(street: FieldCorridor, inspections: Iterable[Inspection]) -> Sent | None:
    """A controller that took its command holds no other."""
    settled = {found.controller.device for found in inspections if not found.trouble}
    return {device: commands for device, commands in (street.state.sent or {}).items() if device not in settled} or None


def note_attempt(found: Inspection) -> None:
    """Put off the next attempt at a controller that failed for a cause which a poll cannot see ending."""
    controller = found.controller
    controller.last_failure = found.trouble
    if found.obstacles:
        controller.failures += 1
        controller.retry_at = controller.clock.monotonic() + back_off(controller.failures, *RETRIES)


def summarise(inspections: Sequence[Inspection]) -> str:
    return ". ".join(f"{found.controller.name}: {found.trouble.rstrip('.')}" for found in inspections)
