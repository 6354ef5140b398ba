"""Alarms open once and close once. The outbox holds each of those events until a webhook has taken it."""

from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Any, Final

from sqlalchemy import Connection, bindparam, delete, insert, or_, select, update

from throughband.errors import NotFoundError
from throughband.store.corridor_tables import corridors
from throughband.store.operation_tables import alarms, outbox
from throughband.store.records import Alarm, Severity

Troubles = Mapping[tuple[str | None, str], str]
"""A message for each controller and kind. The controller is None for the corridor as a whole."""

CRITICAL: Final = ("flash", "corridor", "deployment", "contested", "cycle_failure", "critical_alarm")
"""The street does not run as it should, and nothing will mend that by itself."""
MINOR: Final = (
    "upcoming",
    "late",
    "clock_drift",
    "manual",
    "detector_fault",
    "power_restart",
    "low_battery",
    "dead_detector",
)
FROM_LOGS: Final = ("dead_detector", "logged_offset")
"""A collection raises and ends these, and a poll knows nothing of them."""

_NAMED = select(
    alarms.c.id,
    corridors.c.name,
    alarms.c.controller,
    alarms.c.kind,
    alarms.c.message,
    alarms.c.opened_at,
    alarms.c.closed_at,
    alarms.c.acknowledged_at,
    alarms.c.acknowledged_by,
    alarms.c.shelved_until,
    alarms.c.shelved_by,
    alarms.c.note,
    alarms.c.noted_by,
).join_from(alarms, corridors)
_OPEN = _NAMED.where(alarms.c.closed_at.is_(None), alarms.c.corridor_id == bindparam("corridor"))


def sync_alarms(
    db: Connection,
    corridor_id: int,
    troubles: Troubles,
    now: datetime,
    *,
    of_controllers: bool,
    from_logs: bool = False,
    unheard: Collection[str] = (),
) -> list[tuple[str, str]]:
    """Make the open alarms of the controllers, or of the corridor itself, match. Returns each event and its message.

    Those of the `unheard` controllers stay as they are. One that opens again while it is shelved stays shelved.
    """
    known = {
        (row.controller, row.kind): row
        for row in db.execute(_OPEN, {"corridor": corridor_id})
        if (row.controller is not None) == of_controllers and (row.kind in FROM_LOGS) == from_logs
    }
    events = []
    for key, row in known.items():
        if key not in troubles and key[0] not in unheard:
            db.execute(update(alarms).filter_by(id=row.id).values(closed_at=now))
            events.append((row.id, "closed", row.message))
    for (controller, kind), message in troubles.items():
        if (controller, kind) not in known and controller not in unheard:
            values: dict[str, object] = {"corridor_id": corridor_id, "controller": controller, "kind": kind}
            shelf = select(alarms.c.shelved_until, alarms.c.shelved_by, alarms.c.note, alarms.c.noted_by)
            last = db.execute(shelf.filter_by(**values).order_by(alarms.c.id.desc()).limit(1)).first()
            shelved = last is not None and last.shelved_until is not None and now < last.shelved_until
            values |= {"message": message} | (last._asdict() if last and shelved else {})
            new = db.execute(insert(alarms).returning(alarms.c.id), values | {"opened_at": now}).scalar_one()
            events.append((new, "opened", message))
    if events:
        db.execute(insert(outbox), [{"alarm_id": alarm, "event": event} for alarm, event, _ in events])
    return [(event, message) for _, event, message in events]


def close_alarms(db: Connection, corridor_id: int, now: datetime) -> None:
    for of_controllers, from_logs in ((True, False), (True, True), (False, False)):
        sync_alarms(db, corridor_id, {}, now, of_controllers=of_controllers, from_logs=from_logs)


def open_alarms(db: Connection, corridor_id: int | None = None) -> list[Alarm]:
    query = _NAMED.where(alarms.c.closed_at.is_(None)) if corridor_id is None else _OPEN
    return sorted((_alarm(row) for row in db.execute(query, {"corridor": corridor_id})), key=lambda alarm: alarm.id)


def list_alarms(
    db: Connection,
    corridor_id: int | None,
    limit: int,
    before_id: int | None = None,
    shared: tuple[int, Collection[str]] | None = None,
    *,
    only_open: bool = False,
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
    if only_open:
        query = query.where(alarms.c.closed_at.is_(None))
    if before_id is not None:
        query = query.where(alarms.c.id < before_id)
    return [_alarm(row) for row in db.execute(query)]


def get_alarms(db: Connection, ids: Collection[int]) -> list[Alarm]:
    possible = [each for each in ids if 0 < each < 2**63]
    found = [_alarm(row) for row in db.execute(_NAMED.where(alarms.c.id.in_(possible)).order_by(alarms.c.id))]
    if unknown := set(ids) - {alarm.id for alarm in found}:
        raise NotFoundError(f"there is no alarm {min(unknown)}.")
    return found


def update_alarms(db: Connection, ids: Collection[int], changes: Mapping[str, object]) -> None:
    db.execute(update(alarms).where(alarms.c.id.in_(ids)).values(changes))


def alarms_at(db: Connection, corridor_id: int, at: datetime) -> list[Alarm]:
    then = alarms.c.opened_at <= at, or_(alarms.c.closed_at.is_(None), alarms.c.closed_at > at)
    return [_alarm(row) for row in db.execute(_NAMED.where(alarms.c.corridor_id == corridor_id, *then))]


def unsent(db: Connection, owner: str, limit: int) -> list[tuple[int, str, Alarm]]:
    """The oldest waiting events of one daemon's corridors, each with its place in the outbox."""
    ours = or_(corridors.c.owner == owner, corridors.c.mode == "retired")  # No daemon takes a retired one.
    query = _NAMED.add_columns(outbox.c.id.label("place"), outbox.c.event).join_from(alarms, outbox).where(ours)
    return [(row.place, row.event, _alarm(row)) for row in db.execute(query.order_by(outbox.c.id).limit(limit))]


def mark_sent(db: Connection, ids: list[int]) -> None:
    db.execute(delete(outbox).where(outbox.c.id.in_(ids)))


def _alarm(row: Any) -> Alarm:
    severity: Severity = "critical" if row.kind in CRITICAL else "minor" if row.kind in MINOR else "major"
    known = {key: value for key, value in row._asdict().items() if key in alarms.c and key != "corridor_id"}
    return Alarm(**known, corridor=row.name, severity=severity)
