"""The one way to put an order on a controller that has been inspected: stage, recheck, command.

A whole deployment goes through it, and so does a controller that catches up. Each step passes over a controller that
is in trouble, and notes any trouble that it meets.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Final

from throughband.control.field.checks import Inspection, values_for
from throughband.control.field.controllers import FRESH, describe, taken, together
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.recalls import before_writing, holds
from throughband.control.runtime.tasks import back_off
from throughband.store.copies import PatternCopy
from throughband.store.records import Sent
from throughband_adapters.errors import AdapterError

RETRIES: Final = (30.0, 900.0)


async def stage(street: FieldCorridor, inspections: Iterable[Inspection]) -> None:
    """Write each spare pattern, unless it holds the values already, and read it back.

    What a pattern holds is on record before the first write to it.
    """
    unwritten = [found for found in inspections if found.order.pattern and found.staged_at is None]
    if copies := list(filter(None, await together(partial(_copy, street), unwritten))):
        await street.keep_copies(copies)
    await together(_write, unwritten)


async def recheck(street: FieldCorridor, found: Inspection) -> None:
    """A check goes stale. Read the staged values again if time has passed, and the mode in any case."""
    controller, pattern = found.controller, found.order.pattern
    if found.trouble:
        return
    try:
        number = found.command if controller.older_than(found.staged_at, FRESH) else None
        if pattern and isinstance(number, int) and await controller.adapter.read_pattern(number) != pattern:
            await controller.survey()  # Someone has been at its tables.
            found.staged_at, found.values = None, await values_for(street, controller, found.order, pattern)
            await controller.status()
            await stage(street, [found])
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
        if needed and not found.trouble and not taken(status):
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


async def _copy(street: FieldCorridor, found: Inspection) -> PatternCopy | None:
    """None where there is nothing new to store."""
    controller, number = found.controller, found.command
    if found.trouble or found.values is None or not isinstance(number, int):
        return None
    copy = stored = (await street.copies()).get((controller.device, number))
    if copy is None:
        try:
            original = await controller.adapter.copy_pattern(number)
        except AdapterError as error:
            found.fail(error)
            return None
        copy = PatternCopy(controller.device, number, street.state.id, street.centre.clock.now(), original, {}, {})
    held = controller.setup.patterns.get(number) if controller.setup else None
    copy = before_writing(copy, (held and held.recalls) or {}, found.values.recalls or {})
    copy = replace(copy, corridor_id=street.state.id)
    return None if copy == stored else copy


async def _write(found: Inspection) -> None:
    controller, number = found.controller, found.command
    if found.trouble or found.values is None or not isinstance(number, int):
        return
    try:
        status = found.see(await controller.fresh_status())
        if number in (status.command, status.running):
            found.obstacles.append(f"{describe(number)} is in use, and has other values than the check found")
        if found.trouble:
            return
        await controller.adapter.stage(number, found.values)
        if holds(await controller.adapter.read_pattern(number), found.values):
            found.staged_at = controller.clock.monotonic()
        else:
            found.obstacles.append(f"{describe(number)} does not read back as it was written")
    except AdapterError as error:
        found.fail(error)
