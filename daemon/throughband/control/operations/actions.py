"""What operators do. The command line and the console both come through here."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Final

from sqlalchemy import Connection

from throughband.control.deployment.decision import Recorded, is_met
from throughband.control.deployment.preflight import Preflight, stoppers
from throughband.control.deployment.rollout import deploy
from throughband.control.deployment.switching import summarise
from throughband.control.deployment.target import override_in_force, target_at
from throughband.control.deployment.timings import timing_to_deploy
from throughband.control.deployment.undo import settle_open
from throughband.control.field.centre import Centre
from throughband.control.field.checks import Inspection
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.heartbeat import kept_alive
from throughband.control.service.watch import NO_CATCH_UP, watch
from throughband.corridor.schedule import LOCAL
from throughband.corridor.timetable import period_at
from throughband.errors import ConflictError, InputError
from throughband.planning.timing import Timing
from throughband.store import deployments, leases, states
from throughband.store.deployments import Entry
from throughband.store.records import Deployment, Intent, Snapshot

DEFAULT_DURATION: Final = timedelta(hours=2)
LONGEST_DURATION: Final = timedelta(days=366)
MAX_REASON: Final = 1000
LOOK_BACK: Final = 200


@dataclass(frozen=True)
class Request:
    """An operator's override."""

    actor: str
    reason: str = ""
    duration: timedelta | None = DEFAULT_DURATION
    """None for open-ended."""
    partial: bool = False
    preview: str | None = None
    """The token of a preview. The push then deploys just what that showed, or fails with a `ConflictError`."""
    idempotency_key: str | None = None
    """A repeat with the same key returns the first one's deployment."""

    def __post_init__(self) -> None:
        check_reason(self.reason)
        if self.duration is not None and not timedelta(0) < self.duration <= LONGEST_DURATION:
            raise InputError("an override lasts from a second to 366 days, or is open-ended.")


@dataclass(frozen=True)
class Preview:
    corridor: str
    plan: str
    timing: Timing | None
    running: Timing | None
    controllers: list[Inspection]
    refusal: str
    """Why the push would be refused. Empty where it would go ahead."""
    token: str


def check_reason(reason: str) -> None:
    if len(reason) > MAX_REASON or "\0" in reason or reason != reason.encode(errors="replace").decode():
        raise InputError(f"the reason must be plain text of at most {MAX_REASON} characters.")


async def preview(centre: Centre, name: str, plan: str | None, request: Request) -> Preview:
    """What a push would do, or with no plan a rollback. It reads the controllers, and writes and records nothing."""
    street = await centre.look_at(name)
    return await _preview(street, await _propose(street, plan, request), await _needs_timer(centre, request), plan)


async def preview_release(centre: Centre, name: str, actor: str) -> Preview | None:
    """What a release would do. None where there is no override to end."""
    street = await centre.look_at(name)
    if street.active is None or not street.active.is_override:
        return None
    plan = period_at(street.corridor, centre.clock.now()).plan
    intent = Intent(plan, await timing_to_deploy(street, plan), street.revision.id, "release", actor, "")
    return await _preview(street, intent, False, plan)


async def push(
    centre: Centre, name: str, plan: str | None, request: Request, recorded: Callable[[int], None] | None = None
) -> Deployment:
    """Deploy a plan as an override, up to its activation. With no plan, the timing that ran before.

    A failure in the field is an outcome, not an exception. `recorded` hears the deployment's id as soon as it has one.
    """
    if repeat := await _repeat(centre, name, plan, request):
        return repeat
    street = await centre.look_at(name)
    try:
        intent = await _propose(street, plan, request)
    except ConflictError:
        if repeat := await _repeat(centre, name, plan, request):
            return repeat
        raise
    basis = _basis(street)
    async with centre.hold(street.state.id) as street, kept_alive(street):
        if repeat := await _repeat(centre, name, plan, request):
            return repeat
        require_open(street)
        if _basis(street) != basis:
            intent = await _propose(street, plan, request)
        await settle_open(street, f"an override by {request.actor} came first")
        if request.duration:
            intent = replace(intent, expires_at=centre.clock.now() + request.duration)
        needs_timer = intent.plan != LOCAL and await _needs_timer(centre, request)
        new = await deploy(street, intent, needs_timer=needs_timer, recorded=recorded)
    return await centre.storage.read(deployments.get_deployment, new)


async def release(
    centre: Centre, name: str, actor: str, reason: str = "", recorded: Callable[[int], None] | None = None
) -> Deployment | None:
    """End the override and deploy what the schedule asks for. None where there was no override to end."""
    check_reason(reason)
    street = await centre.look_at(name)
    if street.active and street.active.is_override:  # Any planning is done before the lock is taken.
        await timing_to_deploy(street, period_at(street.corridor, centre.clock.now()).plan)
    async with centre.hold(street.state.id) as street, kept_alive(street):
        require_open(street)
        now, active = centre.clock.now(), street.active
        if active is None or not active.is_override:
            return None
        await settle_open(street, f"a release by {actor} came first")
        if override_in_force(street.state, active, now):
            note = f"released by {actor}" + (f": {reason}" if reason else "")
            await street.record(Entry(active.id, [street.step("release", note)]), released_id=active.id)
        target, new = target_at(street.corridor, street.state, active, now), active.id
        if not is_met(target, street.revision, Recorded(active, street.orders)):
            timing, reason = await timing_to_deploy(street, target.plan), reason or target.reason
            intent = Intent(target.plan, timing, street.revision.id, "release", actor, reason, target.since)
            new = await deploy(street, intent, recorded=recorded)
    return await centre.storage.read(deployments.get_deployment, new)


async def see_through(
    centre: Centre,
    deployment: Deployment,
    progress: Callable[[Snapshot], None] | None = None,
    stop: asyncio.Event | None = None,
) -> Deployment:
    """Watch the controllers until the deployment is confirmed, partial or rolled back, or until `stop` is set."""
    corridor_id = (await centre.storage.read(states.find_state, deployment.corridor)).id
    pause = 0.2
    while deployment.confirming and not (stop and stop.is_set()):
        async with centre.hold(corridor_id) as street, kept_alive(street):
            replaced = street.state.active_id != deployment.id
            if not replaced:
                await settle_open(street, "it was overtaken")
                seen = await watch(street, NO_CATCH_UP)
                if progress:
                    progress(seen)
        deployment = await centre.storage.read(deployments.get_deployment, deployment.id)
        if replaced or street.in_shadow:
            break
        if deployment.confirming:
            await asyncio.sleep(pause := min(pause * 1.3, 3.0))
    return deployment


async def daemon_runs(centre: Centre) -> bool:
    return await centre.storage.read(leases.count_daemons) > 0


def require_open(street: FieldCorridor) -> None:
    if closed := _closed(street):
        raise ConflictError(closed)


async def _needs_timer(centre: Centre, request: Request) -> bool:
    return request.duration is not None and not await daemon_runs(centre)


async def _preview(street: FieldCorridor, intent: Intent, needs_timer: bool, asked: str | None) -> Preview:
    found = (await Preflight.of(street, intent, needs_timer=needs_timer and intent.plan != LOCAL)).switched
    refusal, token = _closed(street) or summarise(stoppers(intent, found)), _basis(street) + (asked or "")
    return Preview(street.state.name, intent.plan, intent.timing, street.running, found, refusal, token)


async def _propose(street: FieldCorridor, plan: str | None, request: Request) -> Intent:
    if request.preview is not None and not request.preview.startswith(_basis(street)):
        raise ConflictError(f"{street.state.name} has changed since the preview. Preview it again.")
    if request.preview not in (None, _basis(street) + (plan or "")):
        raise InputError("the preview was of another plan. Preview this one.")
    if plan is not None:
        intent = Intent(plan, await timing_to_deploy(street, plan), street.revision.id, "push", "", "")
    elif earlier := await street.centre.storage.read(_ran_before, street.active):
        intent = Intent(earlier.plan, earlier.timing, earlier.revision_id, "rollback", "", "")
    else:
        intent = Intent(LOCAL, None, street.revision.id, "rollback", "", "")
    return replace(
        intent,
        actor=request.actor,
        reason=request.reason,
        idempotency_key=request.idempotency_key,
        partial=request.partial,
    )


def _basis(street: FieldCorridor) -> str:
    """The revision fixes each plan's timing, and the running deployment fixes what a rollback returns to."""
    return f"{street.state.revision_id}.{street.state.active_id or 0}."


def _ran_before(db: Connection, active: Deployment | None) -> Deployment | None:
    """The latest deployment before the active one that put something else on the street. None for local control."""
    if active is None:
        raise ConflictError("nothing has been deployed on this corridor, so there is nothing to go back to.")
    earlier = active
    for _ in range(LOOK_BACK):
        if earlier.previous_id is None:
            return None
        earlier = deployments.get_deployment(db, earlier.previous_id, brief=True)
        if _on_street(earlier) != _on_street(active):
            break
    return earlier


def _on_street(deployment: Deployment) -> object:
    """Controllers count by their place, since a signal may have been renamed in between."""
    return list(deployment.timing.settings.values()) if deployment.timing else deployment.plan


def _closed(street: FieldCorridor) -> str:
    if street.state.mode == "retired":
        return f"{street.state.name} is retired. Import it again to put it back in service."
    if street.in_shadow:
        return f"{street.state.name} is in shadow mode, so nothing is written to it."
    if street.state.mode == "paused":
        return f"{street.state.name} is paused, so nothing new is deployed. Resume it first."
    return ""


async def _repeat(centre: Centre, name: str, plan: str | None, request: Request) -> Deployment | None:
    key = request.idempotency_key
    if not key or not (first := await centre.storage.read(deployments.find_by_key, key)):
        return None
    same_plan = first.trigger == "rollback" if plan is None else (first.trigger, first.plan) == ("push", plan)
    lasts, asked = first.expires_at - first.created_at if first.expires_at else None, request.duration
    # The expiry is set a moment before the record is made.
    same_end = abs(lasts - asked) < timedelta(minutes=1) if lasts and asked else lasts == asked
    same_words = (first.corridor, first.actor, first.reason) == (name, request.actor, request.reason)
    if not (same_plan and same_end and same_words):
        raise ConflictError(f"that idempotency key was used for another request, deployment {first.id}.")
    return first
