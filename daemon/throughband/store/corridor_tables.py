"""Corridors as imported. Rows belong to a revision and never change. Lengths are metres and times are seconds."""

from typing import Any

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    Date,
    Double,
    ForeignKey,
    Index,
    Integer,
    Table,
    Text,
    Time,
    UniqueConstraint,
    false,
)

from throughband.store.schema import Instant, Serial, metadata

corridors = Table(
    "corridors",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("name", Text, nullable=False, unique=True),
    Column("revision_id", Integer),
    Column("mode", Text, nullable=False),
    Column("active_id", Serial),
    Column("open_id", Serial),
    Column("released_id", Serial),
    Column("owner", Text),
    Column("locked_by", Text),
    Column("sent", JSON(none_as_null=True)),
    Column("network_id", Integer),
)

revisions = Table(
    "revisions",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("corridor_id", ForeignKey("corridors.id"), nullable=False),
    Column("number", Integer, nullable=False),
    Column("created_at", Instant, nullable=False),
    Column("actor", Text, nullable=False),
    Column("source", Text, nullable=False),
    Column("units", Text, nullable=False),
    Column("speed", Double, nullable=False),
    Column("timezone", Text),
    Column("holiday_country", Text),
    Column("holiday_region", Text),
    Column("reason", Text, nullable=False, server_default=""),
    Column("drive_on", Text, nullable=False, server_default="right"),
    Column("proposals", JSON(none_as_null=True)),
    UniqueConstraint("corridor_id", "number"),
)

timings = Table(
    "timings",
    metadata,
    Column("revision_id", ForeignKey("revisions.id"), primary_key=True),
    Column("plan", Text, primary_key=True),
    Column("timing", Text, nullable=False),
)


def _part(name: str, /, optional: dict[str, Any] | None = None, **required: Any) -> Table:
    """A table of one revision's parts, in their order."""
    return Table(
        name,
        metadata,
        Column("revision_id", ForeignKey("revisions.id"), primary_key=True),
        Column("position", Integer, primary_key=True),
        *(Column(column, kind, nullable=False) for column, kind in required.items()),
        *(Column(column, kind) for column, kind in (optional or {}).items()),
    )


controllers = _part(
    "controllers",
    id=Text,
    url=Text,
    patterns=JSON,
    options=JSON,
    lock_sequence=Boolean,
    accept_yellow_trap=Boolean,
    runs_other_nodes=Boolean,
    optional={"credentials": Text, "address": Text, "key": Text},
)
Index(None, controllers.c.key)
Index(None, controllers.c.address)
phases = _part(
    "phases",
    controller=Text,
    number=Integer,
    ring=Integer,
    barrier=Integer,
    min_green=Double,
    yellow=Double,
    red=Double,
    walk=Double,
    ped_clear=Double,
)
signals = _part(
    "signals",
    id=Text,
    name=Text,
    controller=Text,
    queue_clearance=Double,
    inbound_queue_clearance=Double,
    flashing_yellow_arrow=Boolean,
    optional={"distance": Double, "speed": Double, "inbound_distance": Double, "inbound_speed": Double},
)
movements = _part(
    "movements",
    signal=Text,
    name=Text,
    approach=Text,
    exit=Text,
    turn=Text,
    phases=JSON,
    permitted=JSON,
    free=Boolean,
    lanes=Integer,
    optional={"saturation_flow": Double, "permitted_flow": Double, "storage": Double},
)
plans = _part(
    "plans",
    name=Text,
    min_cycle=Integer,
    max_cycle=Integer,
    method=Text,
    sequences=Text,
    optional={"ratio": Double, "min_band": Double},
)
programmes = _part(
    "programmes",
    plan=Text,
    controller=Text,
    sequence=JSON,
    coordinated=JSON,
    waived=JSON,
    clearance=Double,
    half_cycle=Boolean,
    uncoordinated=Boolean,
    pinned=Boolean,
    optional={"cycle": Double, "offset": Double},
)
programmes.append_column(Column("recalls", JSON, nullable=False, server_default="{}"))
programmes.append_column(Column("min_splits", JSON, nullable=False, server_default="{}"))
programmes.append_column(Column("locked", Boolean, nullable=False, server_default=false()))
plans.append_column(Column("keep_locked", Boolean, nullable=False, server_default=false()))
plans.append_column(Column("splits", Text, nullable=False, server_default="keep"))
programmes.append_column(Column("pedestrians", JSON, nullable=False, server_default="{}"))
programmes.append_column(Column("untimed", Boolean, nullable=False, server_default=false()))
controllers.append_column(Column("control", Text, nullable=False, server_default="fixed"))
controllers.append_column(Column("force_off", Text, nullable=False, server_default="floating"))
phases.append_column(Column("passage", Double, nullable=False, server_default="3"))
phases.append_column(Column("recall", Text, nullable=False, server_default="none"))
routes = _part("routes", name=Text, speed=Double, ratios=JSON)
"""A network's corridors. Its signals and their movements each name theirs."""
signals.append_column(Column("route", Text))
movements.append_column(Column("route", Text))
signals.append_column(Column("x", Double))
signals.append_column(Column("y", Double))
plans.append_column(Column("keep_cycles", Boolean, nullable=False, server_default=false()))
controllers.append_column(Column("log_id", Text))
controllers.append_column(Column("detectors", JSON, nullable=False, server_default="[]"))
programmes.append_column(Column("extra_green", JSON, nullable=False, server_default="{}"))
programmes.append_column(Column("simulated", Boolean, nullable=False, server_default=false()))
splits = _part("splits", plan=Text, controller=Text, phase=Integer, split=Double)
volumes = _part("volumes", plan=Text, signal=Text, movement=Text, volume=Double)
schedule_entries = _part("schedule_entries", days=JSON, at=Time, plan=Text)
schedule_exceptions = _part(
    "schedule_exceptions",
    name=Text,
    plan=Text,
    start=Time,
    end=Time,
    dates=JSON,
    days=JSON,
    weeks=JSON,
    months=JSON,
    month_days=JSON,
    optional={"first": Date, "last": Date, "runs_as": Integer},
)
