"""Who caused a deployment that the daemon makes: the schedule, or the person whose import or edit made it due."""

from dataclasses import replace
from datetime import datetime
from typing import Final

from throughband.control.deployment.layering import with_layers
from throughband.control.deployment.target import Target
from throughband.control.deployment.timings import timing_to_deploy
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.orders import stored_orders
from throughband.corridor.timetable import period_at
from throughband.errors import InputError
from throughband.store import revisions
from throughband.store.records import Intent, Trigger
from throughband.store.revisions import Origin, Revision

SCHEDULER: Final = "scheduler"


async def scheduled(street: FieldCorridor, target: Target) -> Intent:
    before = street.active.layers[1:] if street.active else ()
    ended = [layer.corridor or street.state.name for layer in before if layer not in target.layers]
    reason = target.reason + (f"; the override on {', '.join(ended)} ended" if ended else "")
    return await toward(street, target, "schedule", SCHEDULER, reason)


async def toward(street: FieldCorridor, target: Target, trigger: Trigger, actor: str, reason: str) -> Intent:
    intent = Intent(target.plan, None, street.revision.id, trigger, actor, reason, target.since)
    if target.layers:
        return await with_layers(street, intent, target.layers)
    return replace(intent, timing=await timing_to_deploy(street, target.plan))


async def intent_for(street: FieldCorridor, target: Target) -> Intent:
    """For a target that is due now."""
    intent = await scheduled(street, target)
    if origins := await _edits_behind(street, target):
        last, *earlier = origins
        others = [f"; with an edit by {each.actor}: {each.reason or each.source}" for each in earlier]
        return replace(intent, trigger="edit", actor=last.actor, reason=(last.reason or last.source) + "".join(others))
    return intent


async def _edits_behind(street: FieldCorridor, target: Target) -> list[Origin]:
    """The revisions that changed what is asked now, newest first, back to the last boundary or override's end."""
    storage, active, revision = street.centre.storage, street.active, street.revision
    now, since = street.centre.clock.now(), target.since
    if (
        active
        and not active.layers
        and active.is_override
        and active.expires_at
        and (since is None or active.expires_at > since)
    ):
        since = active.expires_at
    found: list[Origin] = []
    while (since is None or revision.origin.created_at >= since) and not (active and active.revision_id >= revision.id):
        if (earlier := await storage.read(revisions.previous, revision)) is None:
            return found or [revision.origin]
        try:
            before = await storage.revision(earlier)
        except InputError:
            return found or [revision.origin]  # It mended a damaged one.
        if _asked(before, now) != _asked(revision, now):
            found.append(revision.origin)
        revision = before
    return found


def _asked(revision: Revision, now: datetime) -> object:
    period = period_at(revision.corridor, now)
    return period.plan, period.start, revision.devices, stored_orders(revision, period.plan)
