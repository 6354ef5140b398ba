"""What do I do next? A pure function of the time and of what is stored."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Final

from throughband.control.deployment.layering import moved_by
from throughband.control.deployment.target import Target, target_at
from throughband.control.field.orders import Orders, stored_orders
from throughband.corridor.schedule import LOCAL
from throughband.store.progress import DeploymentPhase
from throughband.store.records import CorridorState, Deployment, Outcome
from throughband.store.revisions import Revision

STALE_STAGING: Final = timedelta(minutes=10)
"""A deployment that has missed its boundary by this much is checked afresh, as a new one."""


@dataclass(frozen=True)
class Recorded:
    """A deployment, with what it asks of each controller."""

    deployment: Deployment
    orders: Orders


@dataclass(frozen=True)
class Situation:
    now: datetime
    state: CorridorState
    revision: Revision
    active: Recorded | None
    opened: Recorded | None
    shadow: bool
    latest: Deployment | None
    """In shadow mode, the newest deployment."""
    stage_ahead: timedelta


@dataclass(frozen=True)
class Settle:
    """Close the open deployment: its process has died, or it is no longer wanted."""


@dataclass(frozen=True)
class Activate:
    staged: Deployment


@dataclass(frozen=True)
class Deploy:
    target: Target


@dataclass(frozen=True)
class Stage:
    target: Target
    due_at: datetime


@dataclass(frozen=True)
class Watch:
    target: Target
    wake_at: datetime | None
    """When the decision will next change, if only time passes."""
    lacks_timing: bool = False
    """The target is due, and waits for its plan to be computed."""


Decision = Settle | Activate | Deploy | Stage | Watch


def decide(at: Situation) -> Decision:
    target = _target(at, at.now)
    if at.opened:
        return _with_open(at, at.opened, target)
    if not _is_done(at, target):
        if stored_orders(at.revision, target.plan) is None:
            return Watch(target, target.until, lacks_timing=True)
        return Deploy(target)
    if target.until is None or at.shadow:
        return Watch(target, target.until)
    if at.now < target.until - at.stage_ahead:
        return Watch(target, target.until - at.stage_ahead)
    following = _target(at, target.until)
    # Until the running deployment is confirmed, the spare pattern may still run, or be needed to go back to.
    busy = at.active is not None and at.active.deployment.confirming
    if busy or _is_done(at, following) or stored_orders(at.revision, following.plan) is None:
        return Watch(target, target.until)
    return Stage(following, target.until)


def is_met(target: Target, revision: Revision, by: Recorded | None) -> bool:
    """Whether a deployment is the one that the target asks for."""
    if target.layers:
        return not moved_by(target.layers, revision, by.deployment if by else None, by.orders if by else {})
    if target.source in ("override", "paused"):
        return True
    if by is None or target.plan == LOCAL:
        return target.plan == (by.deployment.plan if by else LOCAL)
    if not _is_for_period(by.deployment, target):
        return False
    if by.deployment.revision_id == revision.id:
        return True
    # A revision that changes neither an order nor a device, as a new name does not, needs no deployment.
    deployed = {key: part.device for key, part in by.deployment.parts.items()}
    return deployed == revision.devices and by.orders == stored_orders(revision, target.plan)


def _is_for_period(deployment: Deployment, target: Target) -> bool:
    """Each period has a deployment of its own, which also puts right any values edited in the field."""
    if deployment.is_override or deployment.plan != target.plan:
        return False
    return target.since is None or (deployment.period_start is not None and deployment.period_start >= target.since)


def _is_done(at: Situation, target: Target) -> bool:
    if not at.shadow:
        return is_met(target, at.revision, at.active)
    if target.source == "override" or is_met(target, at.revision, None):
        return True
    if at.latest is None or at.latest.outcome is not Outcome.SHADOW:
        return False
    return at.latest.revision_id == at.revision.id and _is_for_period(at.latest, target)


def _with_open(at: Situation, opened: Recorded, target: Target) -> Decision:
    due_at = opened.deployment.due_at
    if opened.deployment.phase is not DeploymentPhase.STAGED or due_at is None or at.shadow:
        return Settle()
    then = _target(at, max(at.now, due_at))
    scheduled = bool(then.layers) or then.source not in ("override", "paused")
    still_asked = scheduled and is_met(then, at.revision, opened)
    if not still_asked or not -STALE_STAGING < due_at - at.now <= 2 * at.stage_ahead:
        return Settle()
    return Activate(opened.deployment) if at.now >= due_at else Watch(target, due_at)


def _target(at: Situation, instant: datetime) -> Target:
    return target_at(at.revision.corridor, at.state, at.active.deployment if at.active else None, instant)
