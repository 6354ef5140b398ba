"""Timings that were made from measured traffic, and wait for an engineer. One is decided once."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, Final, Literal

from pydantic import TypeAdapter
from sqlalchemy import Connection, insert, select, update

from throughband.corridor.plan import Plan
from throughband.errors import ConflictError, NotFoundError
from throughband.planning.timing import AnyTiming
from throughband.store.corridor_tables import corridors
from throughband.store.measure_tables import proposals
from throughband.store.timings import read_timing, write_timing

State = Literal["open", "accepted", "dismissed", "superseded"]

_PLAN: Final = TypeAdapter(Plan)
_NAMED: Final = select(proposals, corridors.c.name.label("corridor")).join_from(proposals, corridors)


@dataclass(frozen=True)
class Offer:
    """What a proposal proposes."""

    plan: Plan
    timing: AnyTiming
    delay_before: float
    delay_after: float
    """Predicted seconds a vehicle on the measured traffic, under the stored timing and under this one."""
    simulated: bool
    notes: Sequence[str]

    @property
    def gain(self) -> float:
        return gain_of(self.delay_before, self.delay_after)


@dataclass(frozen=True)
class Proposal:
    id: int
    corridor_id: int
    corridor: str
    revision_id: int
    """That it was made from."""
    plan: str
    created_at: datetime
    actor: str
    delay_before: float
    delay_after: float
    simulated: bool
    notes: Sequence[str]
    planned: str
    timing: str
    state: State
    decided_at: datetime | None
    decided_by: str | None
    reason: str

    @property
    def gain(self) -> float:
        return gain_of(self.delay_before, self.delay_after)

    @cached_property
    def offer(self) -> Offer:
        made = _PLAN.validate_json(self.planned), read_timing(self.timing)
        return Offer(*made, self.delay_before, self.delay_after, self.simulated, self.notes)


def gain_of(before: float, after: float) -> float:
    """Per cent."""
    return 100 * (1 - after / before) if before else 0.0


def add_proposal(db: Connection, corridor_id: int, revision_id: int, offer: Offer, actor: str, now: datetime) -> int:
    values: dict[str, Any] = {"corridor_id": corridor_id, "revision_id": revision_id, "created_at": now, "actor": actor}
    values |= {"delay_before": offer.delay_before, "delay_after": offer.delay_after, "simulated": offer.simulated}
    values |= {"plan": offer.plan.name, "planned": _PLAN.dump_json(offer.plan).decode(), "notes": list(offer.notes)}
    values |= {"timing": write_timing(offer.timing), "state": "open", "reason": ""}
    new: int = db.execute(insert(proposals).returning(proposals.c.id), values).scalar_one()
    return new


def supersede(db: Connection, corridor_id: int, plan: str, actor: str, now: datetime) -> None:
    waiting = update(proposals).filter_by(corridor_id=corridor_id, plan=plan, state="open")
    db.execute(
        waiting.values(state="superseded", decided_at=now, decided_by=actor, reason="the plan was measured again")
    )


def decide(db: Connection, proposal_id: int, state: State, actor: str, reason: str, now: datetime) -> None:
    waiting = update(proposals).filter_by(id=proposal_id, state="open")
    if not db.execute(waiting.values(state=state, decided_at=now, decided_by=actor, reason=reason)).rowcount:
        require_open(get_proposal(db, proposal_id))


def require_open(proposal: Proposal) -> None:
    if proposal.state != "open":
        raise ConflictError(f"proposal {proposal.id} has been {proposal.state} already, by {proposal.decided_by}.")


def get_proposal(db: Connection, proposal_id: int) -> Proposal:
    row = db.execute(_NAMED.where(proposals.c.id == proposal_id)).first() if 0 < proposal_id < 2**31 else None
    if row is None:
        raise NotFoundError(f"there is no proposal {proposal_id}.")
    return Proposal(**row._asdict())


def list_proposals(
    db: Connection, corridor_id: int | None, state: State | None, limit: int, before_id: int | None = None
) -> list[Proposal]:
    """Newest first."""
    query = _NAMED.order_by(proposals.c.id.desc()).limit(limit)
    if corridor_id is not None:
        query = query.where(proposals.c.corridor_id == corridor_id)
    if state is not None:
        query = query.where(proposals.c.state == state)
    if before_id is not None:
        query = query.where(proposals.c.id < min(before_id, 2**31 - 1))
    return [Proposal(**row._asdict()) for row in db.execute(query)]
