"""Log ids and detectors, the measures that are collected from event logs, and proposals."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

INSTANT = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.add_column("controllers", sa.Column("log_id", sa.Text(), nullable=True))
    op.add_column("controllers", sa.Column("detectors", sa.JSON(), nullable=False, server_default="[]"))
    op.add_column("programmes", sa.Column("extra_green", sa.JSON(), nullable=False, server_default="{}"))
    op.add_column("programmes", sa.Column("simulated", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("revisions", sa.Column("proposals", sa.JSON(none_as_null=True), nullable=True))
    op.create_table(
        "measures",
        sa.Column("controller", sa.Text(), nullable=False),
        sa.Column("start", sa.DateTime(), nullable=False),
        sa.Column("first", sa.Double(), nullable=False),
        sa.Column("collected_at", INSTANT, nullable=False),
        sa.Column("simulated", sa.Boolean(), nullable=False),
        sa.Column("arrivals", sa.Integer(), nullable=False),
        sa.Column("on_green", sa.Integer(), nullable=False),
        sa.Column("crossing_arrivals", sa.Integer(), nullable=False),
        sa.Column("crossing_on_green", sa.Integer(), nullable=False),
        sa.Column("cycles", sa.Integer(), nullable=False),
        sa.Column("split_failures", sa.Integer(), nullable=False),
        sa.Column("quarter", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("controller", "start", "first", name=op.f("pk_measures")),
    )
    op.create_index(op.f("ix_measures_collected_at"), "measures", ["collected_at"])
    op.create_table(
        "log_files",
        sa.Column("path", sa.Text(), nullable=False),
        sa.Column("version", sa.Text(), nullable=False),
        sa.Column("read_at", INSTANT, nullable=False),
        sa.Column("error", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("path", name=op.f("pk_log_files")),
    )
    op.create_table(
        "proposals",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("corridor_id", sa.Integer(), nullable=False),
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("plan", sa.Text(), nullable=False),
        sa.Column("created_at", INSTANT, nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("delay_before", sa.Double(), nullable=False),
        sa.Column("delay_after", sa.Double(), nullable=False),
        sa.Column("simulated", sa.Boolean(), nullable=False),
        sa.Column("notes", sa.JSON(), nullable=False),
        sa.Column("planned", sa.Text(), nullable=False),
        sa.Column("timing", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("decided_at", INSTANT, nullable=True),
        sa.Column("decided_by", sa.Text(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["corridor_id"], ["corridors.id"], name=op.f("fk_proposals_corridor_id")),
        sa.ForeignKeyConstraint(["revision_id"], ["revisions.id"], name=op.f("fk_proposals_revision_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_proposals")),
    )
    op.create_index(op.f("ix_proposals_corridor_id"), "proposals", ["corridor_id"])
