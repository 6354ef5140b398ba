"""Single controllers leaving the running deployment, and joining it again."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Final

from throughband.control.deployment import switching
from throughband.control.field.checks import Inspection, inspect
from throughband.control.field.controllers import FieldController, describe, together
from throughband.control.field.corridor import FieldCorridor
from throughband.control.runtime.tasks import back_off
from throughband.store.deployments import Entry
from throughband.store.progress import Standing
from throughband.store.records import Deployment

RETRIES_AFTER_REJECTION: Final = (900.0, 14_400.0)
"""Each such attempt disturbs the signal twice, so it is made far less often than one that fails in the check."""


async def catch_up(street: FieldCorridor, active: Deployment, controllers: Sequence[FieldController]) -> None:
    by_hand = active.trigger in ("push", "rollback")

    async def look(controller: FieldController) -> Inspection:
        return await inspect(street, controller, street.orders[controller.key])

    async def switch(found: Inspection) -> None:
        await switching.recheck(street, found)
        await switching.command(street, found, by_hand=by_hand and not street.is_apart(found.controller))

    inspections = await together(look, controllers)
    await switching.stage(street, inspections)
    if not all(found.trouble for found in inspections):
        await street.record(sent=switching.sent_before(street, inspections))
        await together(switch, inspections)
    parts, steps = dict(active.parts), []
    for found in inspections:
        switching.note_attempt(found)
        part = parts[key := found.controller.key]
        if not found.trouble:
            parts[key] = replace(part, standing=Standing.TOOK, command=found.command, trouble="")
            data = {"command": found.command}
            steps.append(street.step("catch up", describe(found.command), part.controller, data=data))
        elif part.commanded:
            parts[key] = replace(part, standing=Standing.LEFT_OUT, trouble=found.trouble)
            steps.append(street.step("leave out", found.trouble, part.controller, ok=False))
    if steps:
        await street.record(Entry(active.id, steps, parts=parts), sent=switching.sent_after(street, inspections))


async def leave_out(street: FieldCorridor, active: Deployment, rejections: Mapping[FieldController, str]) -> None:
    """Controllers that took the command and then found the plan invalid. The next poll hands them back."""
    parts, steps = dict(active.parts), []
    for controller, reason in rejections.items():
        trouble, part = f"it rejected the plan ({reason})", parts[controller.key]
        parts[controller.key] = replace(part, standing=Standing.LEFT_OUT, trouble=trouble)
        steps.append(street.step("leave out", trouble, part.controller, ok=False))
        controller.failures, controller.last_failure = controller.failures + 1, trouble
        controller.retry_at = controller.clock.monotonic() + back_off(controller.failures, *RETRIES_AFTER_REJECTION)
    await street.record(Entry(active.id, steps, parts=parts))
