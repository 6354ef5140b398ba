"""Stored timings, lasting keys for controllers, one spelling for each address, the phase of a deployment, recalls,
least splits, locks, the side of the road, actuation, networks, the handling of alarms, and copies of the patterns
that are overwritten.

Each plan gets the timing that it was last deployed with, so no street is retimed.
"""

import json
import socket
from contextlib import suppress
from ipaddress import IPv6Address
from typing import Any
from urllib.parse import urlsplit

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

INSTANT = sa.DateTime(timezone=True)
SERIAL = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.add_column("corridors", sa.Column("sent", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("revisions", sa.Column("reason", sa.Text(), nullable=False, server_default=""))
    op.add_column("controllers", sa.Column("key", sa.Text(), nullable=True))
    timings = op.create_table(
        "timings",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("plan", sa.Text(), nullable=False),
        sa.Column("timing", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_timings_revision_id")),
        sa.PrimaryKeyConstraint("revision_id", "plan", name=op.f("pk_timings")),
    )
    progress = op.create_table(
        "deployment_progress",
        sa.Column("deployment_id", SERIAL, nullable=False, autoincrement=False),
        sa.Column("phase", sa.Text(), nullable=False),
        sa.Column("all_or_nothing", sa.Boolean(), nullable=False),
        sa.Column("due_at", INSTANT, nullable=True),
        sa.Column("parts", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["deployment_id"], ["deployments.id"], name=op.f("fk_deployment_progress_deployment_id")
        ),
        sa.PrimaryKeyConstraint("deployment_id", name=op.f("pk_deployment_progress")),
    )
    op.add_column("programmes", sa.Column("recalls", sa.JSON(), nullable=False, server_default="{}"))
    op.add_column("programmes", sa.Column("min_splits", sa.JSON(), nullable=False, server_default="{}"))
    op.add_column("programmes", sa.Column("locked", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("plans", sa.Column("keep_locked", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("revisions", sa.Column("drive_on", sa.Text(), nullable=False, server_default="right"))
    op.add_column("plans", sa.Column("splits", sa.Text(), nullable=False, server_default="keep"))
    op.add_column("programmes", sa.Column("pedestrians", sa.JSON(), nullable=False, server_default="{}"))
    op.add_column("programmes", sa.Column("untimed", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("controllers", sa.Column("control", sa.Text(), nullable=False, server_default="fixed"))
    op.add_column("controllers", sa.Column("force_off", sa.Text(), nullable=False, server_default="floating"))
    op.add_column("phases", sa.Column("passage", sa.Double(), nullable=False, server_default="3"))
    op.add_column("phases", sa.Column("recall", sa.Text(), nullable=False, server_default="none"))
    op.create_table(
        "pattern_copies",
        sa.Column("device", sa.Text(), nullable=False),
        sa.Column("pattern", sa.Integer(), nullable=False),
        sa.Column("corridor_id", sa.Integer(), nullable=False),
        sa.Column("copied_at", INSTANT, nullable=False),
        sa.Column("original", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("recalls", sa.JSON(), nullable=False),
        sa.Column("written", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["corridor_id"], ["corridors.id"], name=op.f("fk_pattern_copies_corridor_id")),
        sa.PrimaryKeyConstraint("device", "pattern", name=op.f("pk_pattern_copies")),
    )
    op.create_index(op.f("ix_pattern_copies_corridor_id"), "pattern_copies", ["corridor_id"])
    for name, kind in (("acknowledged_at", INSTANT), ("acknowledged_by", sa.Text())):
        op.add_column("alarms", sa.Column(name, kind, nullable=True))
    for name, kind in (("shelved_until", INSTANT), ("shelved_by", sa.Text())):
        op.add_column("alarms", sa.Column(name, kind, nullable=True))
    op.add_column("alarms", sa.Column("note", sa.Text(), nullable=False, server_default=""))
    op.add_column("alarms", sa.Column("noted_by", sa.Text()))
    _add_networks()
    _key_controllers()
    op.create_index(op.f("ix_controllers_key"), "controllers", ["key"])
    op.create_index(op.f("ix_controllers_address"), "controllers", ["address"])
    for corridor in _query("SELECT * FROM corridors"):
        op.bulk_insert(timings, _deployed_timings(corridor))
        op.bulk_insert(progress, _in_play(corridor))


def _add_networks() -> None:
    op.add_column("corridors", sa.Column("network_id", sa.Integer(), nullable=True))
    op.add_column("deployments", sa.Column("layers", sa.Text(), nullable=True))
    op.add_column("signals", sa.Column("route", sa.Text(), nullable=True))
    op.add_column("movements", sa.Column("route", sa.Text(), nullable=True))
    op.add_column("signals", sa.Column("x", sa.Double(), nullable=True))
    op.add_column("signals", sa.Column("y", sa.Double(), nullable=True))
    op.add_column("plans", sa.Column("keep_cycles", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("schedule_exceptions", sa.Column("runs_as", sa.Integer(), nullable=True))
    op.create_table(
        "routes",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("speed", sa.Double(), nullable=False),
        sa.Column("ratios", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_routes_revision_id")),
        sa.PrimaryKeyConstraint("revision_id", "position", name=op.f("pk_routes")),
    )
    op.create_table(
        "deployment_corridors",
        sa.Column("corridor_id", sa.Integer(), nullable=False),
        sa.Column("deployment_id", SERIAL, nullable=False),
        sa.ForeignKeyConstraint(["corridor_id"], ["corridors.id"], name=op.f("fk_deployment_corridors_corridor_id")),
        sa.ForeignKeyConstraint(
            ["deployment_id"], ["deployments.id"], name=op.f("fk_deployment_corridors_deployment_id")
        ),
        sa.PrimaryKeyConstraint("corridor_id", "deployment_id", name=op.f("pk_deployment_corridors")),
    )


def _query(sql: str, **values: Any) -> list[Any]:
    return list(op.get_bind().execute(sa.text(sql), values))


def _json(value: Any) -> Any:
    """SQLite gives JSON as text."""
    return json.loads(value) if isinstance(value, str) else value


def _key_controllers() -> None:
    rows = _query(
        "SELECT k.revision_id, k.position, k.id, k.url, k.options, k.address, c.name FROM controllers k "
        "JOIN revisions r ON r.id = k.revision_id JOIN corridors c ON c.id = r.corridor_id"
    )
    change = sa.text("UPDATE controllers SET key = :key, address = :address WHERE revision_id = :r AND position = :p")
    for row in rows:
        address = row.address and _normal_address(row.url, _json(row.options).get("unit"))
        values = {"key": f"{row.name}\n{row.id}", "address": address, "r": row.revision_id, "p": row.position}
        op.get_bind().execute(change, values)


def _deployed_timings(corridor: Any) -> list[dict[str, Any]]:
    rows = []
    for plan in _query("SELECT DISTINCT name FROM plans WHERE revision_id = :r", r=corridor.revision_id):
        # The running deployment comes first. A rollback brings back older numbers for a while, so it comes last.
        found = _query(
            "SELECT d.timing FROM deployments d WHERE d.corridor_id = :c AND d.revision_id = :r AND d.plan = :plan "
            "AND d.timing IS NOT NULL AND EXISTS (SELECT 1 FROM deployment_steps s WHERE s.deployment_id = d.id "
            "AND s.step = 'activate' AND s.outcome IS NOT NULL) "
            "ORDER BY d.\"trigger\" = 'rollback', d.id = :active DESC, d.id DESC LIMIT 1",
            c=corridor.id,
            r=corridor.revision_id,
            plan=plan.name,
            active=corridor.active_id or 0,
        )
        if found:
            timing = json.dumps(json.loads(found[0].timing) | {"prediction": None}, separators=(",", ":"))
            rows.append({"revision_id": corridor.revision_id, "plan": plan.name, "timing": timing})
    return rows


def _in_play(corridor: Any) -> list[dict[str, Any]]:
    """The progress of the open deployment, of the running one, and of the one that a roll-back would return to."""
    before = _query("SELECT previous_id FROM deployments WHERE id = :d", d=corridor.active_id or 0)
    rows = []
    for each in filter(None, {corridor.open_id, corridor.active_id, before[0].previous_id if before else None}):
        steps = _query("SELECT * FROM deployment_steps WHERE deployment_id = :d ORDER BY id", d=each)
        verdict = [step for step in steps if step.outcome][-1]
        if each == corridor.open_id:
            phase = "activating"  # The worst case, in which recovery reads every controller.
        else:
            phase = "confirming" if each == corridor.active_id and verdict.step == "activate" else "ended"
        parts = _parts(corridor.id, each, steps, is_open=each == corridor.open_id)
        trigger = _query('SELECT "trigger" FROM deployments WHERE id = :d', d=each)[0][0]
        whole = trigger in ("push", "rollback") and all(step.ok for step in steps if step.controller)
        rows.append({"deployment_id": each, "phase": phase, "all_or_nothing": whole, "parts": json.dumps(parts)})
    return [row | {"due_at": None} for row in rows]


def _parts(corridor_id: int, deployment_id: int, steps: list[Any], *, is_open: bool) -> dict[str, Any]:
    # A deployment covers the devices that the corridor had when it last took a step.
    controllers = _query(
        "SELECT id, key, address FROM controllers WHERE revision_id = (SELECT max(r.id) FROM revisions r "
        "WHERE r.corridor_id = :c AND (r.id = (SELECT revision_id FROM deployments WHERE id = :d) "
        "OR r.created_at <= (SELECT max(at) FROM deployment_steps WHERE deployment_id = :d)))",
        c=corridor_id,
        d=deployment_id,
    )
    parts = {}
    for controller in controllers:
        own = [step for step in steps if step.controller == controller.id]
        part = {"controller": controller.id, "device": controller.address or controller.key, "standing": "left_out"}
        for step in own:
            if not step.ok:
                part["trouble"] = step.message
            elif step.step == "check":
                part |= _json(step.data) | {"standing": "ready" if is_open else "left_out"}
            elif step.step in ("activate", "catch up"):
                part |= {"command": _json(step.data)["command"], "standing": "took", "trouble": ""}
        if own:
            parts[controller.key] = part
    return parts


def _normal_address(url: str, unit: object) -> str:
    """The spelling of this format, frozen here so that a later one cannot change what this migration does."""
    address = url.lower().rstrip("/")
    scheme, ports = address.partition("://")[0], {"ntcip": 161, "modbus": 502}
    if scheme in ports:
        with suppress(ValueError):
            parts = urlsplit(address)
            host = (parts.hostname or "").removesuffix(".")
            if ":" in host:
                host = str(IPv6Address(host).ipv4_mapped or f"[{IPv6Address(host)}]")
            with suppress(OSError):
                host = "127.0.0.1" if host == "localhost" else socket.inet_ntoa(socket.inet_aton(host))
            address = f"{scheme}://{host}:{ports[scheme] if parts.port is None else parts.port}"
    if unit is None and scheme == "modbus":
        unit = 1
    with suppress(ValueError):
        unit = f"{float(str(unit)):g}"
    return address if unit is None else f"{address} unit {unit}"
