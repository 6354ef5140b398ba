"""What operators do. The command line and the console both come through here."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Final

from sqlalchemy import Connection

from throughband.control.deployment.rollout import Rollout, summarise
from throughband.control.deployment.target import is_met, override_in_force, target_at
from throughband.control.deployment.timings import timing_to_deploy
from throughband.control.deployment.undo import make_way
from throughband.control.field.centre import Centre, FieldCorridor
from throughband.control.field.checks import Inspection
from throughband.control.service.watch import watch
from throughband.corridor.schedule import LOCAL
from throughband.errors import ConflictError, InputError
from throughband.planning.timing import Timing
from throughband.store import deployments, leases, states
from throughband.store.records import Action, Deployment, Intent, Mode, Snapshot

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


@dataclass(frozen=True)
class _Proposal:
    intent: Intent
    token: str


def check_reason(reason: str) -> None:
    if len(reason) > MAX_REASON or "\0" in reason or reason != reason.encode(errors="replace").decode():
        raise InputError(f"the reason must be plain text of at most {MAX_REASON} characters.")


async def preview(centre: Centre, name: str, plan: str | None, request: Request) -> Preview:
    """What a push would do, or with no plan a rollback. It reads the controllers, and writes and records nothing."""
    street = await centre.look_at(name)
    proposal = await _propose(street, plan, request)
    rollout = await _rollout(centre, proposal.intent, request)
    parts = await rollout.inspect(street)
    refusal = _closed(street) or summarise(rollout.stoppers(parts))
    intent = proposal.intent
    return Preview(name, intent.plan, intent.timing, street.running, parts, refusal, proposal.token)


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
        proposal = await _propose(street, plan, request)
    except ConflictError:
        if repeat := await _repeat(centre, name, plan, request):
            return repeat
        raise
    async with centre.hold(street.state.id) as street:
        if repeat := await _repeat(centre, name, plan, request):
            return repeat
        if closed := _closed(street):
            raise ConflictError(closed)
        if not proposal.token.startswith(_basis(street)):
            proposal = await _propose(street, plan, request)
        await make_way(street, f"an override by {request.actor} came first")
        expires_at = request.duration and centre.clock.now() + request.duration
        rollout = await _rollout(centre, replace(proposal.intent, expires_at=expires_at or None), request)
        await rollout.deploy(street, recorded)
    return await centre.storage.read(deployments.get_deployment, rollout.id)


async def release(
    centre: Centre, name: str, actor: str, reason: str = "", recorded: Callable[[int], None] | None = None
) -> Deployment | None:
    """End the override and deploy what the schedule asks for. None where there was no override to end."""
    check_reason(reason)
    async with centre.hold((await centre.storage.read(states.find_state, name)).id) as street:
        if closed := _closed(street):
            raise ConflictError(closed)
        now, active = centre.clock.now(), street.active
        if active is None or not active.is_override:
            return None
        await make_way(street, f"a release by {actor} came first")
        if override_in_force(street.state, active, now):
            note = f"released by {actor}" + (f": {reason}" if reason else "")
            await street.record(active.id, [street.step("release", note)], released_id=active.id)
        target = target_at(street.corridor, street.state, active, now)
        if is_met(target, street.state, active):
            return street.active
        thin = centre.settings.thin_band
        timing, _ = await centre.compute(
            lambda: timing_to_deploy(street.corridor, target.plan, active.timing, now, thin)
        )
        reason = reason or target.reason
        rollout = Rollout(Intent(target.plan, timing, street.state.revision_id, "release", actor, reason, target.since))
        await rollout.deploy(street, recorded)
    return await centre.storage.read(deployments.get_deployment, rollout.id)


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
        async with centre.hold(corridor_id) as street:
            replaced = street.state.active_id != deployment.id
            if not replaced:
                seen = await watch(street, reassert=True)
                if progress:
                    progress(seen)
        deployment = await centre.storage.read(deployments.get_deployment, deployment.id)
        if replaced or centre.in_shadow(street.state):
            break
        if deployment.confirming:
            await asyncio.sleep(pause := min(pause * 1.3, 3.0))
    return deployment


async def set_mode(centre: Centre, name: str, mode: Mode, actor: str, reason: str = "") -> bool:
    """Pause a corridor, put it in shadow, or make it live. False where it was so already."""
    check_reason(reason)
    action = Action(centre.clock.now(), {"live": "resume", "paused": "pause", "shadow": "shadow"}[mode], actor, reason)
    async with centre.hold((await centre.storage.read(states.find_state, name)).id) as street:
        if street.state.mode == mode:
            return False
        if (street.state.mode, mode) == ("shadow", "paused"):
            raise ConflictError(f"{name} is in shadow mode, where nothing is deployed. There is nothing to pause.")
        await make_way(street, f"{actor} put the corridor in {mode} mode first")

        def change(db: Connection) -> None:
            leases.require_lock(db, street.state.id, street.holder)
            states.set_state(db, street.state.id, mode=mode)
            states.add_action(db, street.state.id, action)

        await centre.storage.write(change)
    return True


async def daemon_runs(centre: Centre) -> bool:
    return await centre.storage.read(leases.count_daemons) > 0


async def _rollout(centre: Centre, intent: Intent, request: Request) -> Rollout:
    expires = request.duration is not None and intent.plan != LOCAL
    return Rollout(intent, partial=request.partial, needs_timer=expires and not await daemon_runs(centre))


async def _propose(street: FieldCorridor, plan: str | None, request: Request) -> _Proposal:
    centre, basis, shift = street.centre, _basis(street), None
    if request.preview is not None:
        seen, _, seen_plan = request.preview.removeprefix(basis).partition(".")
        if not (request.preview.startswith(basis) and seen.isascii() and seen.isdigit() and len(seen) < 4):
            raise ConflictError(f"{street.state.name} has changed since the preview. Preview it again.")
        if seen_plan != (plan or ""):
            raise InputError("the preview was of another plan. Preview this one.")
        shift = int(seen)
    if plan is None:
        earlier = await centre.storage.read(_ran_before, street.active)
        timing, revision_id = (earlier.timing, earlier.revision_id) if earlier else (None, street.state.revision_id)
        intent = Intent(
            earlier.plan if earlier else LOCAL, timing, revision_id, "rollback", request.actor, request.reason
        )
        shift = 0
    else:
        running, now, thin = street.running, centre.clock.now(), centre.settings.thin_band
        timing, shift = await centre.compute(lambda: timing_to_deploy(street.corridor, plan, running, now, thin, shift))
        intent = Intent(plan, timing, street.state.revision_id, "push", request.actor, request.reason)
    return _Proposal(replace(intent, idempotency_key=request.idempotency_key), f"{basis}{shift}.{plan or ''}")


def _basis(street: FieldCorridor) -> str:
    """Planning is deterministic, so the revision, the running deployment and the shift fix the timing."""
    return f"{street.state.revision_id}.{street.state.active_id or 0}."


def _ran_before(db: Connection, active: Deployment | None) -> Deployment | None:
    """The latest deployment before the active one that put something else on the street. None for local control."""
    if active is None:
        raise ConflictError("nothing has been deployed on this corridor, so there is nothing to go back to.")
    earlier = active
    for _ in range(LOOK_BACK):
        if earlier.previous_id is None:
            return None
        earlier = deployments.get_deployment(db, earlier.previous_id)
        if _on_street(earlier) != _on_street(active):
            break
    return earlier


def _on_street(deployment: Deployment) -> object:
    return deployment.timing.settings if deployment.timing else deployment.plan


def _closed(street: FieldCorridor) -> str:
    if street.centre.in_shadow(street.state):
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
