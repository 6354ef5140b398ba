"""Corridors into their tables and out again. Each import that changes something makes a revision."""

from collections import defaultdict
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

from pydantic import TypeAdapter, ValidationError
from sqlalchemy import Connection, Table, func, insert, select, update

from throughband.corridor.model import Corridor
from throughband.corridor.rules import check_corridor
from throughband.errors import ConflictError, InputError, NotFoundError
from throughband.store import corridor_tables as t
from throughband.store.records import CorridorState, Mode

Row = dict[str, Any]

_CORRIDOR = TypeAdapter(Corridor)
_LINK = ("distance", "speed", "inbound_distance", "inbound_speed")


@dataclass(frozen=True)
class Saved:
    corridor: str
    revision: int
    changed: bool


def save_corridor(
    db: Connection,
    corridor: Corridor,
    *,
    replaces: int | None,
    actor: str,
    source: str,
    now: datetime,
    mode: Mode = "live",
) -> Saved:
    """Store a corridor in place of revision `replaces`, unless it is stored already. `mode` is for a new one."""
    found = db.execute(select(t.corridors).where(t.corridors.c.name == corridor.name).with_for_update()).first()
    header, parts = _rows(corridor)
    if found:
        corridor_id = found.id
        number = db.execute(select(func.max(t.revisions.c.number)).filter_by(corridor_id=found.id)).scalar_one()
        try:
            if _rows(load_revision(db, found.revision_id)) == (header, parts):
                return Saved(corridor.name, number, changed=False)
        except InputError:
            pass  # A good import is how a damaged revision is mended.
        if found.revision_id != replaces:
            raise ConflictError(f"someone else imported {corridor.name} in the meantime. Import it again.")
    else:
        new = insert(t.corridors).values(name=corridor.name, mode=mode)
        corridor_id, number = db.execute(new.returning(t.corridors.c.id)).scalar_one(), 0
    _check_addresses(db, corridor)
    header |= {"corridor_id": corridor_id, "number": number + 1, "created_at": now, "actor": actor, "source": source}
    revision_id = db.execute(insert(t.revisions).values(header).returning(t.revisions.c.id)).scalar_one()
    for table, rows in parts.items():
        if rows:
            db.execute(
                insert(table), [{**row, "revision_id": revision_id, "position": i} for i, row in enumerate(rows)]
            )
    db.execute(update(t.corridors).filter_by(id=corridor_id).values(revision_id=revision_id))
    return Saved(corridor.name, number + 1, changed=True)


def find_revision(db: Connection, state: CorridorState, number: int) -> int:
    """The id of a corridor's revision."""
    found: int | None = db.execute(select(t.revisions.c.id).filter_by(corridor_id=state.id, number=number)).scalar()
    if found is None:
        raise NotFoundError(f"{state.name} has no revision {number}.")
    return found


def timezone_of(db: Connection, revision_id: int) -> str | None:
    return db.execute(select(t.revisions.c.timezone).filter_by(id=revision_id)).scalar()


def load_revision(db: Connection, revision_id: int) -> Corridor:
    """Rebuild a corridor. It is checked again, since anyone with SQL can have edited the tables."""
    joined = select(t.revisions, t.corridors.c.name).join(t.corridors).where(t.revisions.c.id == revision_id)
    head = db.execute(joined).one()

    def rows(table: Table, *keys: str) -> defaultdict[tuple[Any, ...], list[Row]]:
        grouped = defaultdict(list)
        for row in db.execute(select(table).filter_by(revision_id=revision_id).order_by(table.c.position)).mappings():
            grouped[tuple(row[key] for key in keys)].append(dict(row))
        return grouped

    phases, movements = rows(t.phases, "controller"), rows(t.movements, "signal")
    programmes, splits = rows(t.programmes, "plan"), rows(t.splits, "plan", "controller")
    plans = rows(t.plans)[()]
    for plan in plans:
        plan |= {"cycle": (plan["min_cycle"], plan["max_cycle"]), "programmes": {}, "volumes": {}}
        for row in programmes[(plan["name"],)]:
            own = {split["phase"]: split["split"] for split in splits[plan["name"], row["controller"]]}
            plan["programmes"][row["controller"]] = row | {"splits": own}
    for (name, signal), counted in rows(t.volumes, "plan", "signal").items():
        for plan in plans:
            if plan["name"] == name:
                plan["volumes"][signal] = {row["movement"]: row["volume"] for row in counted}
    holidays = head.holiday_country and {"country": head.holiday_country, "region": head.holiday_region}
    document = {
        **head._asdict(),
        "signals": [
            row | {"link": None if row["distance"] is None else row, "movements": movements[(row["id"],)]}
            for row in rows(t.signals)[()]
        ],
        "controllers": [row | {"connection": row, "phases": phases[(row["id"],)]} for row in rows(t.controllers)[()]],
        "plans": plans,
        "schedule": {
            "entries": rows(t.schedule_entries)[()],
            "events": rows(t.schedule_exceptions)[()],
            "holidays": holidays,
        },
    }
    try:
        return check_corridor(_CORRIDOR.validate_python(document))
    except ValidationError as error:
        cause = f"{'.'.join(map(str, error.errors()[0]['loc']))}: {error.errors()[0]['msg']}."
    except InputError as error:
        cause = str(error)
    raise InputError(f"{head.name}, revision {head.number} in the database: {cause} Import the corridor again.")


def _rows(corridor: Corridor) -> tuple[Row, dict[Table, list[Row]]]:
    parts: dict[Table, list[Row]] = defaultdict(list)

    def add(table: Table, values: Row, **more: Any) -> None:
        parts[table].append({key: value for key, value in (values | more).items() if key in table.c})

    for controller in corridor.controllers:
        add(t.controllers, vars(controller) | asdict(controller.connection), address=controller.connection.address)
        for phase in controller.phases:
            add(t.phases, vars(phase), controller=controller.id)
    for signal in corridor.signals:
        add(t.signals, vars(signal) | {key: getattr(signal.link, key, None) for key in _LINK})
        for movement in signal.movements:
            add(t.movements, vars(movement), signal=signal.id)
    for plan in corridor.plans:
        add(t.plans, vars(plan), min_cycle=plan.cycle[0], max_cycle=plan.cycle[1])
        for key in corridor.controller:
            add(t.programmes, vars(plan.programmes[key]), plan=plan.name, controller=key)
            for number, split in sorted(plan.programmes[key].splits.items()):
                add(t.splits, {}, plan=plan.name, controller=key, phase=number, split=split)
        for signal in corridor.signals:
            for name, volume in sorted(plan.volumes.get(signal.id, {}).items()):
                add(t.volumes, {}, plan=plan.name, signal=signal.id, movement=name, volume=volume)
    for entry in corridor.schedule.entries:
        add(t.schedule_entries, vars(entry))
    for event in corridor.schedule.events:
        add(t.schedule_exceptions, vars(event), dates=[day.isoformat() for day in event.dates])
    holidays = corridor.schedule.holidays
    header = {
        "units": corridor.units.value,
        "speed": corridor.speed,
        "timezone": corridor.timezone,
        "holiday_country": holidays and holidays.country,
        "holiday_region": holidays and holidays.region,
    }
    return header, parts


def _check_addresses(db: Connection, corridor: Corridor) -> None:
    """Two corridors that drove one controller would undo each other's commands."""
    ours = {c.connection.address: corridor.label(c.id) for c in corridor.controllers if c.connection.address}
    taken = db.execute(
        select(t.corridors.c.name, t.controllers.c.address)
        .join(t.controllers, t.controllers.c.revision_id == t.corridors.c.revision_id)
        .where(t.controllers.c.address.in_(ours), t.corridors.c.name != corridor.name)
    ).first()
    if taken:
        raise InputError(
            f"{ours[taken.address]}: the corridor {taken.name} already drives {taken.address}. Where two corridors "
            "cross, give the controller to one, and pin the signal's offset in the other."
        )
