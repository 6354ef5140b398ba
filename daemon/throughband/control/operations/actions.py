"""What operators do. The command line and the console both come through here."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import AsyncExitStack
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Final

from throughband.control.deployment.cause import toward
from throughband.control.deployment.decision import Recorded, is_met
from throughband.control.deployment.preflight import Preflight, stoppers
from throughband.control.deployment.rollout import deploy, deploy_together
from throughband.control.deployment.switching import summarise
from throughband.control.deployment.target import Target, override_in_force, target_at
from throughband.control.deployment.timings import timing_to_deploy
from throughband.control.deployment.undo import settle_open
from throughband.control.field.centre import Centre
from throughband.control.field.checks import Inspection
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.heartbeat import kept_alive
from throughband.control.operations.overrides import Aim, aims_at, lasting, override_for
from throughband.control.service.watch import NO_CATCH_UP, watch
from throughband.corridor.network import Network
from throughband.corridor.schedule import LOCAL
from throughband.corridor.timetable import period_at
from throughband.errors import ConflictError, InputError
from throughband.planning.timing import AnyTiming, NetworkTiming
from throughband.store import deployments, leases, states
from throughband.store.deployments import Entry
from throughband.store.layers import own_layer, write_layers
from throughband.store.records import Deployment, Intent, Snapshot, Trigger

DEFAULT_DURATION: Final = timedelta(hours=2)
LONGEST_DURATION: Final = timedelta(days=366)
MAX_REASON: Final = 1000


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
    also: tuple[str, ...] = ()
    """Other corridors or networks that get the same plan, as part of the same push."""

    def __post_init__(self) -> None:
        check_reason(self.reason)
        if self.duration is not None and not timedelta(0) < self.duration <= LONGEST_DURATION:
            raise InputError("an override lasts from a second to 366 days, or is open-ended.")


@dataclass(frozen=True)
class Preview:
    corridor: str
    plan: str
    timing: AnyTiming | None
    running: AnyTiming | None
    controllers: list[Inspection]
    refusal: str
    """Why the push would be refused. Empty where it would go ahead."""
    token: str


def check_reason(reason: str) -> None:
    if len(reason) > MAX_REASON or "\0" in reason or reason != reason.encode(errors="replace").decode():
        raise InputError(f"the reason must be plain text of at most {MAX_REASON} characters.")


async def preview(centre: Centre, name: str, plan: str | None, request: Request) -> Preview:
    """What a push would do, or with no plan a rollback. It reads the controllers, and writes and records nothing."""
    aims, needs_timer = await aims_at(centre, [name, *request.also]), await _needs_timer(centre, request)
    intents = await _propose(aims, plan, request)
    found = [await _preview(aim.street, intent, needs_timer) for aim, intent in zip(aims, intents, strict=True)]
    return replace(
        found[0],
        controllers=[controller for each in found for controller in each.controllers],
        refusal=". ".join(each.refusal for each in found if each.refusal),
        token=_basis(aims) + (plan or ""),
    )


async def preview_release(centre: Centre, name: str, actor: str) -> Preview | None:
    """What a release would do. None where there is no override to end."""
    street = await centre.look_at(name, members=True)
    if (target := _after_release(street, street.state.member)) is None:
        return None
    return await _preview(street, await toward(street, target, "release", actor, ""), False)


async def push(
    centre: Centre, name: str, plan: str | None, request: Request, recorded: Callable[[int], None] | None = None
) -> Deployment:
    """Deploy a plan as an override, up to its activation. With no plan, the timing that ran before.

    A failure in the field is an outcome, not an exception. `recorded` hears the deployment's id as soon as it has one.
    """
    return (await push_all(centre, name, plan, request, recorded))[0]


async def push_all(
    centre: Centre, name: str, plan: str | None, request: Request, recorded: Callable[[int], None] | None = None
) -> list[Deployment]:
    """As `push`, with one deployment for each lone corridor or network that the request names."""
    if repeat := await _repeat(centre, name, plan, request):
        return [repeat]
    aims = await aims_at(centre, [name, *request.also])
    try:
        intents = await _propose(aims, plan, request)
    except ConflictError:
        if repeat := await _repeat(centre, name, plan, request):
            return [repeat]
        raise
    basis = _basis(aims)
    async with AsyncExitStack() as locks:
        # In one order, so that two pushes never wait for each other.
        for aim in sorted(aims, key=lambda aim: aim.street.state.id):
            aim.street = await locks.enter_async_context(centre.hold(aim.street.state.id))
            await locks.enter_async_context(kept_alive(aim.street))
        if repeat := await _repeat(centre, name, plan, request):
            return [repeat]
        for aim in aims:
            require_open(aim.street)
        if _basis(aims) != basis:
            intents = await _propose(aims, plan, request)
        for aim in aims:
            await settle_open(aim.street, f"an override by {request.actor} came first")
        now = centre.clock.now()
        until = now + request.duration if request.duration else None
        wanted = [(aim.street, lasting(intent, now, until)) for aim, intent in zip(aims, intents, strict=True)]
        ids = await deploy_together(wanted, needs_timer=await _needs_timer(centre, request), recorded=recorded)
    found = await centre.storage.read(deployments.get_deployments, ids)
    return [found[each].seen_from(aim.members[0]) for each, aim in zip(ids, aims, strict=True)]


async def release(
    centre: Centre, name: str, actor: str, reason: str = "", recorded: Callable[[int], None] | None = None
) -> Deployment | None:
    """End the override and deploy what the schedule asks for. None where there was no override to end."""
    check_reason(reason)
    street = await centre.look_at(name, members=True)
    member = street.state.member
    if target := _after_release(street, member):  # Any planning is done before the lock is taken.
        await timing_to_deploy(street, target.plan)
    async with centre.hold(street.state.id) as street, kept_alive(street):
        require_open(street)
        active, target = street.active, _after_release(street, member)
        if active is None or target is None:
            return None
        await settle_open(street, f"a release by {actor} came first")
        if override_in_force(street.state, active, centre.clock.now()):
            note = f"released by {actor}" + (f": {reason}" if reason else "")
            await street.record(Entry(active.id, [street.step("release", note)]), released_id=active.id)
        new = active.id
        # A network's overrides are part of its deployment, so ending one takes another, even if it moves nothing.
        if target.layers or not is_met(target, street.revision, Recorded(active, street.orders)):
            intent = await toward(street, target, "release", actor, reason or target.reason)
            new = await deploy(street, intent, recorded=recorded)
    return (await centre.storage.read(deployments.get_deployment, new)).seen_from(member)


def _after_release(street: FieldCorridor, member: str | None) -> Target | None:
    """None where there is no override to end. A network's own override ends first, and without one all of them do."""
    active, now = street.active, street.centre.clock.now()
    if active is None:
        return None
    if not isinstance(street.corridor, Network):
        period = period_at(street.corridor, now)
        return Target(period.plan, period.source, period.name, period.start, period.end) if active.is_override else None
    overrides = active.layers[1:]
    ended = [layer for layer in overrides if layer.corridor == member] or ([] if member else list(overrides))
    if not ended:
        if overrides and own_layer(active.layers, member).is_override:
            raise ConflictError(f"{member} runs an override of the whole network. Release {street.state.name}.")
        return None
    left = replace(active, layers_json=write_layers(tuple(layer for layer in active.layers if layer not in ended)))
    return target_at(street.corridor, replace(street.state, member=member, mode="live"), left, now)


async def see_through(
    centre: Centre,
    deployment: Deployment,
    progress: Callable[[Snapshot], None] | None = None,
    stop: asyncio.Event | None = None,
) -> Deployment:
    """Watch the controllers until the deployment is confirmed, partial or rolled back, or until `stop` is set."""
    corridor_id = (await centre.storage.read(states.find_state, deployment.corridor, members=True)).id
    member, pause = deployment.corridor if deployment.network else None, 0.2
    while deployment.confirming and not (stop and stop.is_set()):
        async with centre.hold(corridor_id) as street, kept_alive(street):
            replaced = street.state.active_id != deployment.id
            if not replaced:
                await settle_open(street, "it was overtaken")
                seen = await watch(street, NO_CATCH_UP)
                if progress:
                    progress(
                        replace(
                            seen,
                            controllers=tuple(
                                c for c in seen.controllers if not street.is_apart(street.controllers[c.controller])
                            ),
                        )
                    )
        deployment = (await centre.storage.read(deployments.get_deployment, deployment.id)).seen_from(member)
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


async def _preview(street: FieldCorridor, intent: Intent, needs_timer: bool) -> Preview:
    found = (await Preflight.of(street, intent, needs_timer=needs_timer and intent.plan != LOCAL)).switched
    refusal, member = _closed(street) or summarise(stoppers(intent, found)), street.state.member
    timing = intent.timing.along(member) if member and isinstance(intent.timing, NetworkTiming) else intent.timing
    running = street.active.seen_from(member).timing if street.active else None
    return Preview(street.state.label, intent.plan, timing, running, found, refusal, "")


async def _propose(aims: Sequence[Aim], plan: str | None, request: Request) -> list[Intent]:
    if request.preview is not None and not request.preview.startswith(_basis(aims)):
        raise ConflictError(f"{aims[0].street.state.name} has changed since the preview. Preview it again.")
    if request.preview not in (None, _basis(aims) + (plan or "")):
        raise InputError("the preview was of another plan. Preview this one.")
    trigger: Trigger = "rollback" if plan is None else "push"
    asked = Intent("", None, 0, trigger, request.actor, request.reason, partial=request.partial)
    first, *others = [await override_for(aim, plan, asked) for aim in aims]
    return [replace(first, idempotency_key=request.idempotency_key), *others]


def _basis(aims: Sequence[Aim]) -> str:
    return "".join(aim.basis for aim in aims)


def _closed(street: FieldCorridor) -> str:
    if street.state.mode == "retired":
        return states.why_retired(street.state.name)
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
    same_words = name in (first.pushed_to or [first.corridor]) and (first.actor, first.reason) == (
        request.actor,
        request.reason,
    )
    if not (same_plan and same_end and same_words):
        raise ConflictError(f"that idempotency key was used for another request, deployment {first.id}.")
    return first.seen_from(name)
