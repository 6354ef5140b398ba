"""A corridor or a network into the rows of one revision, and out of them again."""

from collections import defaultdict
from dataclasses import asdict
from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError
from pydantic_core import to_jsonable_python
from sqlalchemy import Connection, Select, Table, bindparam, select

from throughband.corridor.model import Corridor, Signal
from throughband.corridor.network import Area, Network
from throughband.corridor.network_rules import check_area
from throughband.errors import InputError
from throughband.store import corridor_tables as t

Row = dict[str, Any]

_CORRIDOR, _NETWORK = TypeAdapter(Corridor), TypeAdapter(Network)
_LINK = ("distance", "speed", "inbound_distance", "inbound_speed")


def corridor_from(db: Connection, head: Row) -> Area:
    """Rebuild a revision's corridor. It is checked again, since anyone with SQL can have edited the tables."""

    def rows(table: Table, *keys: str) -> defaultdict[tuple[Any, ...], list[Row]]:
        grouped = defaultdict(list)
        found = db.execute(_in_order(table), {"revision": head["id"]})
        columns = list(found.keys())
        for values in found.all():
            row = dict(zip(columns, values, strict=True))
            grouped[tuple(row[key] for key in keys)].append(row)
        return grouped

    phases, movements = rows(t.phases, "controller"), rows(t.movements, "route", "signal")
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
    holidays = head["holiday_country"] and {"country": head["holiday_country"], "region": head["holiday_region"]}
    signals = rows(t.signals, "route")
    for row in (row for along in signals.values() for row in along):
        row |= {"link": None if row["distance"] is None else dict(row), "movements": movements[row["route"], row["id"]]}
    document = {
        **head,
        "signals": signals[(None,)],
        "routes": [row | {"signals": signals[(row["name"],)]} for row in rows(t.routes)[()]],
        "controllers": [row | {"connection": row, "phases": phases[(row["id"],)]} for row in rows(t.controllers)[()]],
        "plans": plans,
        "schedule": {
            "entries": rows(t.schedule_entries)[()],
            "events": rows(t.schedule_exceptions)[()],
            "holidays": holidays,
        },
    }
    try:
        area: Area = (_NETWORK if document["routes"] else _CORRIDOR).validate_python(document)
        return check_area(area)
    except ValidationError as error:
        cause = f"{'.'.join(map(str, error.errors()[0]['loc']))}: {error.errors()[0]['msg']}."
    except InputError as error:
        cause = str(error)
    raise InputError(f"{head['name']}, revision {head['number']} in the database: {cause} Import the corridor again.")


def rows_of(corridor: Area) -> tuple[Row, dict[Table, list[Row]]]:
    """What goes into the revision's own row, and into each table of parts."""
    parts: dict[Table, list[Row]] = defaultdict(list)

    def add(table: Table, values: Row, **more: Any) -> None:
        parts[table].append({key: value for key, value in (values | more).items() if key in table.c})

    for controller in corridor.controllers:
        own = vars(controller) | asdict(controller.connection) | {"address": controller.connection.address}
        add(t.controllers, own, detectors=[vars(detector) for detector in controller.detectors])
        for phase in controller.phases:
            add(t.phases, vars(phase), controller=controller.id)
    routes = corridor.routes if isinstance(corridor, Network) else ()
    for route in routes:
        add(t.routes, vars(route))
    along: dict[str | None, tuple[Signal, ...]] = {route.name: route.signals for route in routes}
    for name, signals in (along or {None: corridor.signals}).items():
        for signal in signals:
            add(t.signals, vars(signal) | {key: getattr(signal.link, key, None) for key in _LINK}, route=name)
            for movement in signal.movements:
                add(t.movements, vars(movement), signal=signal.id, route=name)
    for plan in corridor.plans:
        add(t.plans, vars(plan), min_cycle=plan.cycle[0], max_cycle=plan.cycle[1])
        for key in (key for key in corridor.controller if key in plan.programmes):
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
        "speed": corridor.speed if isinstance(corridor, Corridor) else routes[0].speed,
        "timezone": corridor.timezone,
        "drive_on": corridor.drive_on,
        "proposals": to_jsonable_python(corridor.proposals),
        "holiday_country": holidays and holidays.country,
        "holiday_region": holidays and holidays.region,
    }
    return header, parts


@cache
def _in_order(table: Table) -> Select[Any]:
    return select(table).where(table.c.revision_id == bindparam("revision")).order_by(table.c.position)
