"""What happened, and what is happening: deployments, alarms, observations and leases."""

from sqlalchemy import JSON, Boolean, Column, Double, ForeignKey, Index, Integer, Table, Text

from throughband.store.schema import Instant, Serial, metadata

deployments = Table(
    "deployments",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("corridor_id", ForeignKey("corridors.id"), nullable=False),
    Column("revision_id", ForeignKey("revisions.id"), nullable=False),
    Column("previous_id", ForeignKey("deployments.id")),
    Column("created_at", Instant, nullable=False),
    Column("plan", Text, nullable=False),
    Column("trigger", Text, nullable=False),
    Column("actor", Text, nullable=False),
    Column("reason", Text, nullable=False),
    Column("period_start", Instant),
    Column("expires_at", Instant),
    Column("idempotency_key", Text, unique=True),
    Column("timing", Text),
    Column("layers", Text),
    Index(None, "corridor_id", "id"),
    Index(None, "corridor_id", "created_at"),
    Index(None, "created_at"),
    Index(None, "actor", "id"),
    Index(None, "corridor_id", "actor", "id"),
)

deployment_steps = Table(
    "deployment_steps",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("deployment_id", ForeignKey("deployments.id"), nullable=False),
    Column("at", Instant, nullable=False),
    Column("step", Text, nullable=False),
    Column("controller", Text),
    Column("ok", Boolean, nullable=False),
    Column("message", Text, nullable=False),
    Column("outcome", Text),
    Column("data", JSON(none_as_null=True)),
    Index(None, "deployment_id", "id"),
    Index(None, "outcome", "deployment_id"),
)

deployment_corridors = Table(
    "deployment_corridors",
    metadata,
    Column("corridor_id", ForeignKey("corridors.id"), primary_key=True),
    Column("deployment_id", ForeignKey("deployments.id"), primary_key=True),
)
"""The corridors whose controllers a network's deployment is for."""

deployment_progress = Table(
    "deployment_progress",
    metadata,
    Column("deployment_id", ForeignKey("deployments.id"), primary_key=True),
    Column("phase", Text, nullable=False),
    Column("all_or_nothing", Boolean, nullable=False),
    Column("due_at", Instant),
    Column("parts", Text, nullable=False),
)

actions = Table(
    "actions",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("corridor_id", ForeignKey("corridors.id"), nullable=False),
    Column("at", Instant, nullable=False),
    Column("action", Text, nullable=False),
    Column("actor", Text, nullable=False),
    Column("reason", Text, nullable=False),
    Index(None, "corridor_id", "id"),
)

alarms = Table(
    "alarms",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("corridor_id", ForeignKey("corridors.id"), nullable=False),
    Column("controller", Text),
    Column("kind", Text, nullable=False),
    Column("message", Text, nullable=False),
    Column("opened_at", Instant, nullable=False),
    Column("closed_at", Instant),
    Column("acknowledged_at", Instant),
    Column("acknowledged_by", Text),
    Column("shelved_until", Instant),
    Column("shelved_by", Text),
    Column("note", Text, nullable=False, server_default=""),
    Column("noted_by", Text),
    Index(None, "closed_at", "corridor_id"),
    Index(None, "corridor_id", "opened_at"),
)

outbox = Table(
    "outbox",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("alarm_id", ForeignKey("alarms.id"), nullable=False),
    Column("event", Text, nullable=False),
)

observations = Table(
    "observations",
    metadata,
    Column("corridor_id", ForeignKey("corridors.id"), primary_key=True),
    Column("at", Instant, nullable=False),
    Column("controllers", Text, nullable=False),
)

leases = Table(
    "leases",
    metadata,
    Column("holder", Text, primary_key=True),
    Column("daemon", Boolean, nullable=False),
    Column("expires_at", Double, nullable=False),
)

open_transactions = Table("open_transactions", metadata, Column("controller", Text, primary_key=True))

pattern_copies = Table(
    "pattern_copies",
    metadata,
    Column("device", Text, primary_key=True),
    Column("pattern", Integer, primary_key=True),
    Column("corridor_id", ForeignKey("corridors.id"), nullable=False),
    Column("copied_at", Instant, nullable=False),
    Column("original", JSON(none_as_null=True)),
    Column("recalls", JSON, nullable=False),
    Column("written", JSON, nullable=False),
    Index(None, "corridor_id"),
)
