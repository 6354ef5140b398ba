"""Each corridor's present state: what it is meant to run, what was last seen, and what people did to it."""

import difflib
from dataclasses import replace
from datetime import datetime
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import Connection, bindparam, delete, func, insert, select, update

from throughband.errors import ConflictError, NotFoundError
from throughband.store.corridor_tables import corridors
from throughband.store.operation_tables import actions, observations, open_transactions
from throughband.store.records import Action, CorridorState, Observation, Snapshot

_OBSERVATIONS = TypeAdapter(tuple[Observation, ...])
_ALL = select(corridors).order_by(corridors.c.name)
_IN_SERVICE = _ALL.where(corridors.c.mode != "retired")
_ONE = select(corridors).where(corridors.c.id == bindparam("corridor"))
_SET = update(corridors).where(corridors.c.id == bindparam("corridor"))
_SNAPSHOT = select(observations).where(observations.c.corridor_id == bindparam("corridor"))
_SEEN = update(observations).where(observations.c.corridor_id == bindparam("corridor"))


def all_states(db: Connection, *, retired: bool = False) -> list[CorridorState]:
    """With `retired`, each corridor of a network is listed too."""
    found = {row.id: CorridorState(*row) for row in db.execute(_ALL if retired else _IN_SERVICE)}
    return [_within(found[each.network_id], each) if each.network_id else each for each in found.values()]


def state_of(db: Connection, corridor_id: int) -> CorridorState:
    return CorridorState(*db.execute(_ONE, {"corridor": corridor_id}).one())


def why_retired(name: str) -> str:
    return f"{name} is retired. Import it again to put it back in service."


def find_state(db: Connection, name: str, *, members: bool = False) -> CorridorState:
    """Only a caller that says so is given a network for one of its corridors, so that none acts on all by mistake."""
    if "\0" not in name and (row := db.execute(select(corridors).filter_by(name=name)).first()):
        state = CorridorState(*row)
        if state.network_id is None:
            return state
        network = state_of(db, state.network_id)
        if members:
            return _within(network, state)
        raise ConflictError(
            f"{name} is part of the network {network.name}, and shares its controllers. Do this to {network.name}."
        )
    names = list(db.execute(select(corridors.c.name).order_by(corridors.c.name)).scalars())
    near = difflib.get_close_matches(name, names) or names[:8]
    advice = f"Did you mean {' or '.join(map(repr, near))}?" if near else "Import one first."
    raise NotFoundError(f"there is no corridor {name!r} in the database. {advice}")


def _within(network: CorridorState, member: CorridorState) -> CorridorState:
    return replace(network, member=member.name, member_id=member.id)


def set_state(db: Connection, corridor_id: int, **changes: Any) -> None:
    db.execute(_SET, changes | {"corridor": corridor_id})


def save_snapshot(db: Connection, corridor_id: int, snapshot: Snapshot) -> None:
    values = {"at": snapshot.at, "controllers": _OBSERVATIONS.dump_json(snapshot.controllers).decode()}
    if not db.execute(_SEEN, {"corridor": corridor_id, **values}).rowcount:
        db.execute(insert(observations).values(corridor_id=corridor_id, **values))


def drop_snapshot(db: Connection, corridor_id: int) -> None:
    db.execute(delete(observations).filter_by(corridor_id=corridor_id))


def snapshot_of(db: Connection, corridor_id: int) -> Snapshot | None:
    row = db.execute(_SNAPSHOT, {"corridor": corridor_id}).first()
    return Snapshot(row.at, _OBSERVATIONS.validate_json(row.controllers)) if row else None


def all_snapshots(db: Connection) -> dict[int, Snapshot]:
    rows = db.execute(select(observations))
    return {row.corridor_id: Snapshot(row.at, _OBSERVATIONS.validate_json(row.controllers)) for row in rows}


def add_action(db: Connection, corridor_id: int, action: Action) -> None:
    db.execute(insert(actions).values(corridor_id=corridor_id, **vars(action)))


def list_actions(db: Connection, corridor_id: int, limit: int = 50) -> list[Action]:
    """Newest first."""
    rows = db.execute(select(actions).filter_by(corridor_id=corridor_id).order_by(actions.c.id.desc()).limit(limit))
    return [Action(row.at, row.action, row.actor, row.reason) for row in rows]


def times_of(db: Connection, corridor_id: int, action: str) -> list[datetime]:
    return list(db.scalars(select(actions.c.at).filter_by(corridor_id=corridor_id, action=action)))


def latest_actions(db: Connection, limit: int) -> list[tuple[str, Action]]:
    """On any corridor, each with its name."""
    rows = db.execute(select(actions, corridors.c.name).join(corridors).order_by(actions.c.id.desc()).limit(limit))
    return [(row.name, Action(row.at, row.action, row.actor, row.reason)) for row in rows]


def mode_changes(db: Connection) -> dict[int, Action]:
    """The action that put each corridor that is not live in its mode."""
    latest = (
        select(func.max(actions.c.id))
        .join(corridors)
        .where(corridors.c.mode != "live", actions.c.action.in_(("pause", "shadow", "retire")))
        .group_by(actions.c.corridor_id)
    )
    rows = db.execute(select(actions).where(actions.c.id.in_(latest)))
    return {row.corridor_id: Action(row.at, row.action, row.actor, row.reason) for row in rows}


def was_in_shadow(db: Connection, corridor_id: int) -> bool:
    """Of a retired corridor: whether that was its last mode in service."""
    changes = select(actions.c.action).filter_by(corridor_id=corridor_id).order_by(actions.c.id.desc())
    last: str | None = db.scalar(changes.where(actions.c.action.in_(("resume", "pause", "shadow"))).limit(1))
    return last == "shadow"


def transaction_is_ours(db: Connection, controller: str) -> bool:
    return db.execute(select(open_transactions).filter_by(controller=controller)).first() is not None


def mark_transaction(db: Connection, controller: str, is_open: bool, /) -> None:
    db.execute(delete(open_transactions).filter_by(controller=controller))
    if is_open:
        db.execute(insert(open_transactions).values(controller=controller))
