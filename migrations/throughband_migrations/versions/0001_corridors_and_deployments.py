"""Corridors, deployments, alarms and leases."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

INSTANT = sa.DateTime(timezone=True)
SERIAL = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "corridors",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("revision_id", sa.Integer(), nullable=True),
        sa.Column("mode", sa.Text(), nullable=False),
        sa.Column("active_id", SERIAL, nullable=True),
        sa.Column("open_id", SERIAL, nullable=True),
        sa.Column("released_id", SERIAL, nullable=True),
        sa.Column("owner", sa.Text(), nullable=True),
        sa.Column("locked_by", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_corridors")),
        sa.UniqueConstraint("name", name=op.f("uq_corridors_name")),
    )
    op.create_table(
        "leases",
        sa.Column("holder", sa.Text(), nullable=False),
        sa.Column("daemon", sa.Boolean(), nullable=False),
        sa.Column("expires_at", sa.Double(), nullable=False),
        sa.PrimaryKeyConstraint("holder", name=op.f("pk_leases")),
    )
    op.create_table(
        "open_transactions",
        sa.Column("controller", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("controller", name=op.f("pk_open_transactions")),
    )
    op.create_table(
        "actions",
        sa.Column("id", SERIAL, nullable=False),
        sa.Column("corridor_id", sa.Integer(), nullable=False),
        sa.Column("at", INSTANT, nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["corridor_id"], ["corridors.id"], name=op.f("fk_actions_corridor_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_actions")),
    )
    op.create_index(op.f("ix_actions_corridor_id_id"), "actions", ["corridor_id", "id"], unique=False)
    op.create_table(
        "alarms",
        sa.Column("id", SERIAL, nullable=False),
        sa.Column("corridor_id", sa.Integer(), nullable=False),
        sa.Column("controller", sa.Text(), nullable=True),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("opened_at", INSTANT, nullable=False),
        sa.Column("closed_at", INSTANT, nullable=True),
        sa.ForeignKeyConstraint(["corridor_id"], ["corridors.id"], name=op.f("fk_alarms_corridor_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_alarms")),
    )
    op.create_index(op.f("ix_alarms_closed_at_corridor_id"), "alarms", ["closed_at", "corridor_id"], unique=False)
    op.create_index(op.f("ix_alarms_corridor_id_opened_at"), "alarms", ["corridor_id", "opened_at"], unique=False)
    op.create_table(
        "observations",
        sa.Column("corridor_id", sa.Integer(), nullable=False),
        sa.Column("at", INSTANT, nullable=False),
        sa.Column("controllers", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["corridor_id"], ["corridors.id"], name=op.f("fk_observations_corridor_id")),
        sa.PrimaryKeyConstraint("corridor_id", name=op.f("pk_observations")),
    )
    op.create_table(
        "revisions",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("corridor_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("created_at", INSTANT, nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("units", sa.Text(), nullable=False),
        sa.Column("speed", sa.Double(), nullable=False),
        sa.Column("timezone", sa.Text(), nullable=True),
        sa.Column("holiday_country", sa.Text(), nullable=True),
        sa.Column("holiday_region", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["corridor_id"], ["corridors.id"], name=op.f("fk_revisions_corridor_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_revisions")),
        sa.UniqueConstraint("corridor_id", "number", name=op.f("uq_revisions_corridor_id_number")),
    )
    op.create_table(
        "controllers",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("url", sa.Text(), nullable=False),
        sa.Column("patterns", sa.JSON(), nullable=False),
        sa.Column("options", sa.JSON(), nullable=False),
        sa.Column("lock_sequence", sa.Boolean(), nullable=False),
        sa.Column("accept_yellow_trap", sa.Boolean(), nullable=False),
        sa.Column("runs_other_nodes", sa.Boolean(), nullable=False),
        sa.Column("credentials", sa.Text(), nullable=True),
        sa.Column("address", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_controllers_revision_id")),
        sa.PrimaryKeyConstraint("revision_id", "position", name=op.f("pk_controllers")),
    )
    op.create_table(
        "deployments",
        sa.Column("id", SERIAL, nullable=False),
        sa.Column("corridor_id", sa.Integer(), nullable=False),
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("previous_id", SERIAL, nullable=True),
        sa.Column("created_at", INSTANT, nullable=False),
        sa.Column("plan", sa.Text(), nullable=False),
        sa.Column("trigger", sa.Text(), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("period_start", INSTANT, nullable=True),
        sa.Column("expires_at", INSTANT, nullable=True),
        sa.Column("idempotency_key", sa.Text(), nullable=True),
        sa.Column("timing", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["corridor_id"], ["corridors.id"], name=op.f("fk_deployments_corridor_id")),
        sa.ForeignKeyConstraint(["previous_id"], ["deployments.id"], name=op.f("fk_deployments_previous_id")),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_deployments_revision_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_deployments")),
        sa.UniqueConstraint("idempotency_key", name=op.f("uq_deployments_idempotency_key")),
    )
    op.create_index(op.f("ix_deployments_actor_id"), "deployments", ["actor", "id"], unique=False)
    op.create_index(
        op.f("ix_deployments_corridor_id_created_at"), "deployments", ["corridor_id", "created_at"], unique=False
    )
    op.create_index(op.f("ix_deployments_corridor_id_id"), "deployments", ["corridor_id", "id"], unique=False)
    op.create_index(op.f("ix_deployments_corridor_id_actor_id"), "deployments", ["corridor_id", "actor", "id"])
    op.create_index(op.f("ix_deployments_created_at"), "deployments", ["created_at"], unique=False)
    op.create_table(
        "movements",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("signal", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("approach", sa.Text(), nullable=False),
        sa.Column("exit", sa.Text(), nullable=False),
        sa.Column("turn", sa.Text(), nullable=False),
        sa.Column("phases", sa.JSON(), nullable=False),
        sa.Column("permitted", sa.JSON(), nullable=False),
        sa.Column("free", sa.Boolean(), nullable=False),
        sa.Column("lanes", sa.Integer(), nullable=False),
        sa.Column("saturation_flow", sa.Double(), nullable=True),
        sa.Column("permitted_flow", sa.Double(), nullable=True),
        sa.Column("storage", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_movements_revision_id")),
        sa.PrimaryKeyConstraint("revision_id", "position", name=op.f("pk_movements")),
    )
    op.create_table(
        "outbox",
        sa.Column("id", SERIAL, nullable=False),
        sa.Column("alarm_id", SERIAL, nullable=False),
        sa.Column("event", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["alarm_id"], ["alarms.id"], name=op.f("fk_outbox_alarm_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_outbox")),
    )
    op.create_table(
        "phases",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("controller", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("ring", sa.Integer(), nullable=False),
        sa.Column("barrier", sa.Integer(), nullable=False),
        sa.Column("min_green", sa.Double(), nullable=False),
        sa.Column("yellow", sa.Double(), nullable=False),
        sa.Column("red", sa.Double(), nullable=False),
        sa.Column("walk", sa.Double(), nullable=False),
        sa.Column("ped_clear", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_phases_revision_id")),
        sa.PrimaryKeyConstraint("revision_id", "position", name=op.f("pk_phases")),
    )
    op.create_table(
        "plans",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("min_cycle", sa.Integer(), nullable=False),
        sa.Column("max_cycle", sa.Integer(), nullable=False),
        sa.Column("method", sa.Text(), nullable=False),
        sa.Column("sequences", sa.Text(), nullable=False),
        sa.Column("ratio", sa.Double(), nullable=True),
        sa.Column("min_band", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_plans_revision_id")),
        sa.PrimaryKeyConstraint("revision_id", "position", name=op.f("pk_plans")),
    )
    op.create_table(
        "programmes",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("plan", sa.Text(), nullable=False),
        sa.Column("controller", sa.Text(), nullable=False),
        sa.Column("sequence", sa.JSON(), nullable=False),
        sa.Column("coordinated", sa.JSON(), nullable=False),
        sa.Column("waived", sa.JSON(), nullable=False),
        sa.Column("clearance", sa.Double(), nullable=False),
        sa.Column("half_cycle", sa.Boolean(), nullable=False),
        sa.Column("uncoordinated", sa.Boolean(), nullable=False),
        sa.Column("pinned", sa.Boolean(), nullable=False),
        sa.Column("cycle", sa.Double(), nullable=True),
        sa.Column("offset", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_programmes_revision_id")),
        sa.PrimaryKeyConstraint("revision_id", "position", name=op.f("pk_programmes")),
    )
    op.create_table(
        "schedule_entries",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("days", sa.JSON(), nullable=False),
        sa.Column("at", sa.Time(), nullable=False),
        sa.Column("plan", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_schedule_entries_revision_id")),
        sa.PrimaryKeyConstraint("revision_id", "position", name=op.f("pk_schedule_entries")),
    )
    op.create_table(
        "schedule_exceptions",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("plan", sa.Text(), nullable=False),
        sa.Column("start", sa.Time(), nullable=False),
        sa.Column("end", sa.Time(), nullable=False),
        sa.Column("dates", sa.JSON(), nullable=False),
        sa.Column("days", sa.JSON(), nullable=False),
        sa.Column("weeks", sa.JSON(), nullable=False),
        sa.Column("months", sa.JSON(), nullable=False),
        sa.Column("month_days", sa.JSON(), nullable=False),
        sa.Column("first", sa.Date(), nullable=True),
        sa.Column("last", sa.Date(), nullable=True),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_schedule_exceptions_revision_id")),
        sa.PrimaryKeyConstraint("revision_id", "position", name=op.f("pk_schedule_exceptions")),
    )
    op.create_table(
        "signals",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("controller", sa.Text(), nullable=False),
        sa.Column("queue_clearance", sa.Double(), nullable=False),
        sa.Column("inbound_queue_clearance", sa.Double(), nullable=False),
        sa.Column("flashing_yellow_arrow", sa.Boolean(), nullable=False),
        sa.Column("distance", sa.Double(), nullable=True),
        sa.Column("speed", sa.Double(), nullable=True),
        sa.Column("inbound_distance", sa.Double(), nullable=True),
        sa.Column("inbound_speed", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_signals_revision_id")),
        sa.PrimaryKeyConstraint("revision_id", "position", name=op.f("pk_signals")),
    )
    op.create_table(
        "splits",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("plan", sa.Text(), nullable=False),
        sa.Column("controller", sa.Text(), nullable=False),
        sa.Column("phase", sa.Integer(), nullable=False),
        sa.Column("split", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_splits_revision_id")),
        sa.PrimaryKeyConstraint("revision_id", "position", name=op.f("pk_splits")),
    )
    op.create_table(
        "volumes",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("plan", sa.Text(), nullable=False),
        sa.Column("signal", sa.Text(), nullable=False),
        sa.Column("movement", sa.Text(), nullable=False),
        sa.Column("volume", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_volumes_revision_id")),
        sa.PrimaryKeyConstraint("revision_id", "position", name=op.f("pk_volumes")),
    )
    op.create_table(
        "deployment_steps",
        sa.Column("id", SERIAL, nullable=False),
        sa.Column("deployment_id", SERIAL, nullable=False),
        sa.Column("at", INSTANT, nullable=False),
        sa.Column("step", sa.Text(), nullable=False),
        sa.Column("controller", sa.Text(), nullable=True),
        sa.Column("ok", sa.Boolean(), nullable=False),
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=True),
        sa.Column("data", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(["deployment_id"], ["deployments.id"], name=op.f("fk_deployment_steps_deployment_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_deployment_steps")),
    )
    op.create_index(
        op.f("ix_deployment_steps_deployment_id_id"), "deployment_steps", ["deployment_id", "id"], unique=False
    )
    op.create_index(
        op.f("ix_deployment_steps_outcome_deployment_id"),
        "deployment_steps",
        ["outcome", "deployment_id"],
        unique=False,
    )
