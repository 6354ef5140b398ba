"""The record of deployments. Steps are appended, and only a deployment's progress is ever updated."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, Select, bindparam, exists, insert, select, update

from throughband.errors import NotFoundError
from throughband.store.corridor_tables import corridors, revisions
from throughband.store.layers import write_layers
from throughband.store.operation_tables import deployment_corridors as touched
from throughband.store.operation_tables import deployment_progress as progress
from throughband.store.operation_tables import deployment_steps as steps
from throughband.store.operation_tables import deployments
from throughband.store.progress import DeploymentPhase, Part, write_parts
from throughband.store.records import CorridorState, Deployment, Intent, Outcome, Step
from throughband.store.timings import write_timing

MAX_ID = 2**63 - 1

_IDS: Any = bindparam("ids", expanding=True)
_DEPLOYMENTS = (
    select(deployments, progress, corridors.c.name, revisions.c.number)
    .outerjoin_from(deployments, progress)
    .join(corridors, corridors.c.id == deployments.c.corridor_id)
    .join(revisions, revisions.c.id == deployments.c.revision_id)
    .where(deployments.c.id.in_(_IDS))
)
_STEPS = select(steps).where(steps.c.deployment_id.in_(_IDS)).order_by(steps.c.deployment_id, steps.c.id)
# Written so that SQLite does not choose the index on outcomes, which would read every deployment's.
_VERDICTS = _STEPS.where(steps.c.controller.is_(None), steps.c.step != "warning")
_ADVANCE = update(progress).where(progress.c.deployment_id == bindparam("deployment"))


@dataclass(frozen=True)
class Filter:
    corridor_id: int | None = None
    since: datetime | None = None
    until: datetime | None = None
    actor: str | None = None
    outcome: Outcome | None = None
    before_id: int | None = None
    """For paging: only deployments older than this one."""


@dataclass(frozen=True)
class Entry:
    """What is added to one deployment. A phase or parts of None stay as they are."""

    deployment_id: int
    steps: Sequence[Step] = ()
    phase: DeploymentPhase | None = None
    parts: Mapping[str, Part] | None = None


def add_deployment(
    db: Connection,
    state: CorridorState,
    intent: Intent,
    now: datetime,
    due_at: datetime | None = None,
    members: Collection[str] = (),
) -> int:
    """`members` are the corridors of a network that it touches."""
    values = {key: value for key, value in vars(intent).items() if key in deployments.c}
    values |= {"corridor_id": state.id, "previous_id": state.active_id, "created_at": now}
    values["timing"] = write_timing(intent.timing) if intent.timing else None
    values["layers"] = write_layers(intent.layers) if intent.layers else None
    new: int = db.execute(insert(deployments).returning(deployments.c.id), values).scalar_one()
    if members:
        ids = db.scalars(select(corridors.c.id).where(corridors.c.name.in_(members)))
        db.execute(insert(touched), [{"corridor_id": each, "deployment_id": new} for each in ids])
    start = {"phase": DeploymentPhase.CHECKING, "all_or_nothing": intent.all_or_nothing, "parts": "{}"}
    db.execute(insert(progress), start | {"deployment_id": new, "due_at": due_at})
    add_steps(db, new, [Step(now, "record", "recorded before the first write", outcome=Outcome.PENDING)])
    return new


def add_entry(db: Connection, entry: Entry) -> None:
    add_steps(db, entry.deployment_id, entry.steps)
    changes: dict[str, object] = {}
    if entry.phase is not None:
        changes["phase"] = entry.phase
    if entry.parts is not None:
        changes["parts"] = write_parts(entry.parts)
    if changes:
        db.execute(_ADVANCE, changes | {"deployment": entry.deployment_id})


def add_steps(db: Connection, deployment_id: int, new: Sequence[Step]) -> None:
    if rows := [vars(step) | {"deployment_id": deployment_id} for step in new]:
        db.execute(insert(steps), rows)


def get_deployment(db: Connection, deployment_id: int, *, brief: bool = False) -> Deployment:
    found = get_deployments(db, [deployment_id], brief=brief) if 0 < deployment_id <= MAX_ID else {}
    if not found:
        raise NotFoundError(f"there is no deployment {deployment_id}.")
    return found[deployment_id]


def get_deployments(db: Connection, ids: Collection[int], *, brief: bool = False) -> dict[int, Deployment]:
    """By id. `brief` leaves out the steps of single controllers, and the warnings."""
    own = defaultdict(list)
    for _, owner, at, step, controller, ok, message, outcome, data in db.execute(
        _VERDICTS if brief else _STEPS, {"ids": list(ids)}
    ):
        own[owner].append(Step(at, step, message, controller, ok, outcome and Outcome(outcome), data))
    return {
        row.id: Deployment(
            id=row.id,
            corridor=row.name,
            revision=row.number,
            revision_id=row.revision_id,
            previous_id=row.previous_id,
            created_at=row.created_at,
            plan=row.plan,
            trigger=row.trigger,
            actor=row.actor,
            reason=row.reason,
            period_start=row.period_start,
            expires_at=row.expires_at,
            timing_json=row.timing,
            steps=tuple(own[row.id]),
            # Deployments that had ended before format 0003 have no progress.
            phase=DeploymentPhase(row.phase or DeploymentPhase.ENDED),
            all_or_nothing=bool(row.all_or_nothing),
            due_at=row.due_at,
            parts_json=row.parts or "{}",
            layers_json=row.layers or "[]",
        )
        for row in db.execute(_DEPLOYMENTS, {"ids": list(own)})
    }


def find_by_key(db: Connection, idempotency_key: str) -> Deployment | None:
    found = db.execute(select(deployments.c.id).filter_by(idempotency_key=idempotency_key)).scalar()
    return get_deployment(db, found) if found else None


def list_deployments(db: Connection, wanted: Filter, limit: int, *, brief: bool = True) -> list[Deployment]:
    """Newest first. A corridor's are its own, and those of a network that touched it, as seen from the corridor."""
    member = None
    query: Select[Any] = select(deployments.c.id)
    key = deployments.c.id
    if wanted.outcome is not None:
        later = steps.alias()
        key = steps.c.deployment_id
        query = query.join(steps).where(
            steps.c.outcome == wanted.outcome,
            ~exists().where(later.c.deployment_id == key, later.c.id > steps.c.id, later.c.outcome.concat("") != ""),
        )
    if wanted.corridor_id is not None:
        own = deployments.c.corridor_id == wanted.corridor_id
        shared = select(touched.c.deployment_id).filter_by(corridor_id=wanted.corridor_id)
        member = db.scalar(select(corridors.c.name).where(corridors.c.id == wanted.corridor_id, shared.exists()))
        query = query.where(own if member is None else own | deployments.c.id.in_(shared))
    if wanted.since is not None:
        query = query.where(deployments.c.created_at >= wanted.since)
    if wanted.until is not None:
        query = query.where(deployments.c.created_at <= wanted.until)
    if wanted.actor is not None:
        query = query.where(deployments.c.actor == wanted.actor.replace("\0", ""))
    # In order of id, a span of time could be found only by reading every deployment outside it.
    timed = (wanted.since, wanted.until) != (None, None)
    if wanted.before_id is not None:
        before = max(min(wanted.before_id, MAX_ID), 0)
        at = db.execute(select(deployments.c.created_at).filter_by(id=before)).scalar() if timed else None
        older = deployments.c.created_at
        query = query.where(older <= at, (older < at) | (key < before)) if at else query.where(key < before)
    order = (deployments.c.created_at.desc(), key.desc()) if timed else (key.desc(),)
    ids = list(db.execute(query.order_by(*order).limit(limit)).scalars())
    found = get_deployments(db, ids, brief=brief)
    return [found[each].seen_from(member) for each in ids]
