"""Revisions. Each import or edit that changes something makes one, and its timings are stored with it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from pydantic import ValidationError
from sqlalchemy import ColumnElement, Connection, bindparam, func, insert, select

from throughband.corridor.network import Area, Network
from throughband.corridor.schedule import Schedule
from throughband.errors import ConflictError, InputError, NotFoundError
from throughband.planning.timing import AnyTiming
from throughband.store import corridor_tables as t
from throughband.store import members, states
from throughband.store import timings as stored_timings
from throughband.store.corridor_rows import corridor_from, rows_of
from throughband.store.records import Action, CorridorState

_HEAD = select(t.revisions, t.corridors.c.name).join(t.corridors).where(t.revisions.c.id == bindparam("revision"))
_KEYS = select(t.controllers.c.id, t.controllers.c.key).where(t.controllers.c.revision_id == bindparam("revision"))


@dataclass(frozen=True)
class Origin:
    """Who made a revision, when, why, and from what: a file's name, or a few words on the edit."""

    created_at: datetime
    actor: str
    source: str
    reason: str = ""


@dataclass(frozen=True)
class Revision:
    id: int
    corridor_id: int
    number: int
    origin: Origin
    corridor: Area
    keys: Mapping[str, str]
    """By controller id: a key that stays with the controller when it, or its corridor, is renamed."""
    timings: Mapping[str, AnyTiming]
    """By plan. A revision from before timings were stored lacks some, until they are first needed."""

    def controller_with(self, key: str) -> str | None:
        return self._ids.get(key)

    def seen_from(self, member: str | None) -> Area:
        """One corridor of a network, or else the whole."""
        return self.corridor.corridor(member) if member and isinstance(self.corridor, Network) else self.corridor

    def has(self, member: str | None) -> bool:
        """Whether `seen_from` will find it."""
        routes = self.corridor.routes if isinstance(self.corridor, Network) else ()
        return member is None or any(route.name == member for route in routes)

    @cached_property
    def _ids(self) -> Mapping[str, str]:
        return {key: controller for controller, key in self.keys.items()}

    @cached_property
    def devices(self) -> Mapping[str, str]:
        """By key: what tells one cabinet from another. That is its address, or the key of one that is simulated."""
        keys = self.keys
        return {keys[each.id]: each.connection.address or keys[each.id] for each in self.corridor.controllers}


@dataclass(frozen=True)
class Saved:
    corridor: str
    revision: int
    changed: bool


def save_corridor(
    db: Connection, corridor: Area, timings: Mapping[str, AnyTiming], origin: Origin, *, replaces: int | None
) -> Saved:
    """Store a corridor in place of revision `replaces`, unless it is stored already."""
    row = db.execute(select(t.corridors).filter_by(name=corridor.name).with_for_update()).first()
    if row is None:
        new = insert(t.corridors).values(name=corridor.name, mode="live").returning(t.corridors.c.id)
        return add_revision(db, db.execute(new).scalar_one(), corridor, timings, origin)
    state = CorridorState(*row)
    old = _undamaged(db, state.revision_id) if state.revision_id else None
    if old and state.mode != "retired" and is_same(old, corridor, timings):
        stored_timings.add_missing(db, old.id, timings)
        return Saved(corridor.name, old.number, changed=False)
    left = state.network_id is not None and states.state_of(db, state.network_id).mode == "retired"
    if not left and (state.revision_id != replaces or state.network_id is not None):
        raise ConflictError(f"someone else changed {corridor.name} in the meantime. Try again.")
    return add_revision(db, state.id, corridor, timings, origin)


def is_same(old: Revision, corridor: Area, timings: Mapping[str, AnyTiming]) -> bool:
    both = old.timings.keys() & timings.keys()
    return rows_of(old.corridor) == rows_of(corridor) and all(
        old.timings[plan].settings == timings[plan].settings for plan in both
    )


def add_revision(
    db: Connection, corridor_id: int, corridor: Area, timings: Mapping[str, AnyTiming], origin: Origin
) -> Saved:
    joined = members.joining(db, corridor) if isinstance(corridor, Network) else []
    require_own_addresses(db, corridor, corridor_id, [each.name for each in joined])
    before = states.state_of(db, corridor_id).revision_id
    number = last_number(db, [corridor_id, *(each.id for each in joined)]) + 1
    saved = _insert(db, corridor_id, number, corridor, timings, origin, joined)
    if isinstance(corridor, Network):
        members.take_in(db, corridor_id, corridor, joined, origin.created_at, origin.actor)
        _let_go(db, corridor_id, corridor, _undamaged(db, before) if before else None, origin)
    return saved


def _let_go(db: Connection, network_id: int, network: Network, old: Revision | None, origin: Origin) -> None:
    """A corridor that a network drops is retired, as it last was, and keeps its history."""
    kept = {route.name for route in network.routes}
    for name, member_id in members.members_of(db, network_id).items():
        if name not in kept and old:
            alone = replace(old.seen_from(name), schedule=Schedule())
            _insert(db, member_id, old.number + 1, alone, {}, origin, [])
            why = f"it was dropped from the network {network.name}"
            states.add_action(db, member_id, Action(origin.created_at, "retire", origin.actor, why))


def _insert(
    db: Connection,
    corridor_id: int,
    number: int,
    corridor: Area,
    timings: Mapping[str, AnyTiming],
    origin: Origin,
    joined: Sequence[CorridorState],
) -> Saved:
    header, parts = rows_of(corridor)
    header |= vars(origin) | {"corridor_id": corridor_id, "number": number}
    revision_id = db.execute(insert(t.revisions).returning(t.revisions.c.id), header).scalar_one()
    keys = _keys(db, corridor, states.state_of(db, corridor_id).revision_id, revision_id, joined)
    for row in parts[t.controllers]:
        row["key"] = keys[row["id"]]
    for table, rows in parts.items():
        db.execute(insert(table), [{**row, "revision_id": revision_id, "position": i} for i, row in enumerate(rows)])
    stored_timings.add_missing(db, revision_id, timings)
    states.set_state(db, corridor_id, revision_id=revision_id, name=corridor.name, network_id=None)
    return Saved(corridor.name, number, changed=True)


def last_number(db: Connection, corridor_ids: Collection[int]) -> int:
    """A corridor's numbers go on rising when it joins a network, and when it leaves."""
    return db.scalar(select(func.max(t.revisions.c.number)).where(_of_any(corridor_ids))) or 0


def _of_any(corridor_ids: Collection[int]) -> ColumnElement[bool]:
    """Their own revisions, and those of networks that they were part of."""
    names = select(t.corridors.c.name).where(t.corridors.c.id.in_(corridor_ids))
    shared = select(t.routes.c.revision_id).where(t.routes.c.name.in_(names))
    return t.revisions.c.corridor_id.in_(corridor_ids) | t.revisions.c.id.in_(shared)


def previous(db: Connection, revision: Revision) -> int | None:
    """The id of the one before it. Numbers skip where corridors have joined or left a network."""
    own = t.revisions.c.corridor_id == revision.corridor_id
    found: int | None = db.scalar(select(func.max(t.revisions.c.id)).where(own, t.revisions.c.id < revision.id))
    return found


def revision_at(db: Connection, corridor_id: int, at: datetime) -> int | None:
    """The id of the one that the corridor had then."""
    query = select(func.max(t.revisions.c.id)).where(_of_any([corridor_id]), t.revisions.c.created_at <= at)
    found: int | None = db.scalar(query)
    return found


def find_revision(db: Connection, corridor_id: int, number: int) -> int:
    """The id of a corridor's revision."""
    found: int | None = db.scalar(select(t.revisions.c.id).where(_of_any([corridor_id])).filter_by(number=number))
    if found is None:
        raise NotFoundError(f"{states.state_of(db, corridor_id).name} has no revision {number}.")
    return found


def list_origins(db: Connection, corridor_id: int) -> dict[int, Origin]:
    """By the revision's number, newest first."""
    rows = db.execute(select(t.revisions).where(_of_any([corridor_id])).order_by(t.revisions.c.number.desc()))
    return {row.number: Origin(row.created_at, row.actor, row.source, row.reason) for row in rows}


def latest_origins(db: Connection, limit: int) -> list[tuple[str, Origin]]:
    """Of any corridor, each with its name."""
    query = select(t.revisions, t.corridors.c.name).join(t.corridors).order_by(t.revisions.c.id.desc()).limit(limit)
    return [(row.name, Origin(row.created_at, row.actor, row.source, row.reason)) for row in db.execute(query)]


def ids_of(db: Connection, key: str) -> dict[int, str]:
    """The id that a controller has in each revision that has it."""
    return {row.revision_id: row.id for row in db.execute(select(t.controllers).filter_by(key=key))}


def owners_of(db: Connection, key: str) -> list[int]:
    """The corridors and networks that have had a controller, the latest first."""
    query = select(t.revisions.c.corridor_id).join(t.controllers).where(t.controllers.c.key == key)
    return list(dict.fromkeys(db.scalars(query.order_by(t.revisions.c.id.desc()))))


def timezone_of(db: Connection, revision_id: int) -> str | None:
    return db.execute(select(t.revisions.c.timezone).filter_by(id=revision_id)).scalar()


def load_revision(db: Connection, revision_id: int) -> Revision:
    head = db.execute(_HEAD, {"revision": revision_id}).one()
    corridor, timings = corridor_from(db, head._asdict()), {}
    for plan, text in stored_timings.stored_texts(db, revision_id).items():
        try:
            timings[plan] = stored_timings.read_timing(text)
            fits = timings[plan].settings.keys() == corridor.plan(plan).programmes.keys()
        except (ValidationError, NotFoundError):
            fits = False
        if not fits:
            raise InputError(
                f"{head.name}, revision {head.number} in the database: the timing of plan {plan} is damaged. "
                "Import the corridor again."
            )
    origin = Origin(head.created_at, head.actor, head.source, head.reason)
    return Revision(revision_id, head.corridor_id, head.number, origin, corridor, keys_of(db, revision_id), timings)


def require_own_addresses(
    db: Connection, corridor: Area, corridor_id: int | None, joining: Collection[str] = ()
) -> None:
    """Two corridors that drove one controller would undo each other's commands."""
    ours = {c.connection.address: corridor.label(c.id) for c in corridor.controllers if c.connection.address}
    for address, other in other_drivers(db, list(ours), corridor_id).items():
        if other not in joining:
            raise InputError(
                f"{ours[address]}: the corridor {other} already drives {address}. If this is that "
                "corridor, give it that name. Where corridors cross, import them together with --network NAME."
            )


def other_drivers(db: Connection, addresses: list[str], corridor_id: int | None) -> dict[str, str]:
    """By address: the name of another corridor in service that has it."""
    rows = db.execute(
        select(t.controllers.c.address, t.corridors.c.name)
        .join(t.controllers, t.controllers.c.revision_id == t.corridors.c.revision_id)
        .where(t.controllers.c.address.in_(addresses), t.corridors.c.id != corridor_id, t.corridors.c.mode != "retired")
    )
    return {row.address: row.name for row in rows}


def _undamaged(db: Connection, revision_id: int) -> Revision | None:
    try:
        return load_revision(db, revision_id)
    except InputError:
        return None  # A good import is how a damaged revision is mended.


def keys_of(db: Connection, revision_id: int) -> dict[str, str]:
    return {row.id: row.key for row in db.execute(_KEYS, {"revision": revision_id})}


def _keys(
    db: Connection, corridor: Area, old_id: int | None, new_id: int, joined: Sequence[CorridorState]
) -> dict[str, str]:
    """Each controller keeps its key. One that is new gets a key that no other has ever had."""
    keys = {}
    if old_id is not None:
        old, old_keys = _undamaged(db, old_id), keys_of(db, old_id)
        same = corridor.same_controllers(old.corridor) if old else {key: key for key in old_keys}
        keys = {controller: old_keys[before] for controller, before in same.items()}
    for lone in filter(None, (_undamaged(db, each.revision_id) for each in joined if each.revision_id)):
        view = corridor.corridor(lone.corridor.name) if isinstance(corridor, Network) else corridor
        for controller, before in view.same_controllers(lone.corridor).items():
            # A simulated stand-in's key, and so its record, must not pass to the real controller.
            alike = (
                view.controller[controller].connection.address == lone.corridor.controller[before].connection.address
            )
            if alike and lone.keys[before] not in keys.values():
                keys.setdefault(controller, lone.keys[before])
    fresh = {each: f"{corridor.name}\n{each}" for each in corridor.controller if each not in keys}
    used = set(db.execute(select(t.controllers.c.key).where(t.controllers.c.key.in_(fresh.values()))).scalars())
    return keys | {each: f"{key}\n{new_id}" if key in used else key for each, key in fresh.items()}
