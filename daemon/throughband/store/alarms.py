"""Alarms open once and close once. The outbox holds each of those events until a webhook has taken it."""

from collections.abc import Collection, Mapping
from datetime import datetime

from sqlalchemy import Connection, bindparam, delete, insert, or_, select, update

from throughband.store.corridor_tables import corridors
from throughband.store.operation_tables import alarms, outbox
from throughband.store.records import Alarm

Troubles = Mapping[tuple[str | None, str], str]
"""A message for each controller and kind. The controller is None for the corridor as a whole."""

_NAMED = select(
    alarms.c.id,
    corridors.c.name,
    alarms.c.controller,
    alarms.c.kind,
    alarms.c.message,
    alarms.c.opened_at,
    alarms.c.closed_at,
).join_from(alarms, corridors)
_OPEN = _NAMED.where(alarms.c.closed_at.is_(None), alarms.c.corridor_id == bindparam("corridor"))


def sync_alarms(
    db: Connection, corridor_id: int, troubles: Troubles, now: datetime, *, of_controllers: bool
) -> list[tuple[str, str]]:
    """Make the open alarms of the controllers, or of the corridor itself, match. Returns each event and its message."""
    known = {
        (row.controller, row.kind): row
        for row in db.execute(_OPEN, {"corridor": corridor_id})
        if (row.controller is not None) == of_controllers
    }
    events = []
    for key, row in known.items():
        if key not in troubles:
            db.execute(update(alarms).filter_by(id=row.id).values(closed_at=now))
            events.append((row.id, "closed", row.message))
    for (controller, kind), message in troubles.items():
        if (controller, kind) not in known:
            values = {"corridor_id": corridor_id, "controller": controller, "kind": kind, "message": message}
            new = db.execute(insert(alarms).returning(alarms.c.id), values | {"opened_at": now}).scalar_one()
            events.append((new, "opened", message))
    if events:
        db.execute(insert(outbox), [{"alarm_id": alarm, "event": event} for alarm, event, _ in events])
    return [(event, message) for _, event, message in events]


def open_alarms(db: Connection, corridor_id: int | None = None) -> list[Alarm]:
    query = _NAMED.where(alarms.c.closed_at.is_(None)) if corridor_id is None else _OPEN
    return sorted((Alarm(*row) for row in db.execute(query, {"corridor": corridor_id})), key=lambda alarm: alarm.id)


def list_alarms(
    db: Connection,
    corridor_id: int | None,
    limit: int,
    before_id: int | None = None,
    shared: tuple[int, Collection[str]] | None = None,
) -> list[Alarm]:
    """Open and closed, newest first. `shared` adds those of a network, by its id, at these controllers."""
    query = _NAMED.order_by(alarms.c.id.desc()).limit(limit)
    if corridor_id is not None:
        own = alarms.c.corridor_id == corridor_id
        if shared:
            own |= (alarms.c.corridor_id == shared[0]) & (
                alarms.c.controller.is_(None) | alarms.c.controller.in_(shared[1])
            )
        query = query.where(own)
    if before_id is not None:
        query = query.where(alarms.c.id < before_id)
    return [Alarm(*row) for row in db.execute(query)]


def alarms_at(db: Connection, corridor_id: int, at: datetime) -> list[Alarm]:
    then = alarms.c.opened_at <= at, or_(alarms.c.closed_at.is_(None), alarms.c.closed_at > at)
    return [Alarm(*row) for row in db.execute(_NAMED.where(alarms.c.corridor_id == corridor_id, *then))]


def unsent(db: Connection, owner: str, limit: int) -> list[tuple[int, str, Alarm]]:
    """The oldest waiting events of one daemon's corridors, each with its place in the outbox."""
    ours = or_(corridors.c.owner == owner, corridors.c.mode == "retired")  # No daemon takes a retired one.
    query = _NAMED.add_columns(outbox.c.id, outbox.c.event).join_from(alarms, outbox).where(ours)
    return [(row[-2], row[-1], Alarm(*row[:-2])) for row in db.execute(query.order_by(outbox.c.id).limit(limit))]


def mark_sent(db: Connection, ids: list[int]) -> None:
    db.execute(delete(outbox).where(outbox.c.id.in_(ids)))
