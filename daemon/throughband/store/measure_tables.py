"""What was measured on the street, and what was proposed from it."""

from sqlalchemy import JSON, Boolean, Column, DateTime, Double, ForeignKey, Index, Integer, Table, Text

from throughband.store.schema import Instant, metadata

measures = Table(
    "measures",
    metadata,
    Column("controller", Text, primary_key=True),
    Column("start", DateTime, primary_key=True),
    Column("first", Double, primary_key=True),
    Column("collected_at", Instant, nullable=False),
    Column("simulated", Boolean, nullable=False),
    Column("arrivals", Integer, nullable=False),
    Column("on_green", Integer, nullable=False),
    Column("crossing_arrivals", Integer, nullable=False),
    Column("crossing_on_green", Integer, nullable=False),
    Column("cycles", Integer, nullable=False),
    Column("split_failures", Integer, nullable=False),
    Column("quarter", Text, nullable=False),
    Index(None, "collected_at"),
)
"""A controller's quarter hour in local time, or the part of it that one collection had.

`quarter` has all of it. The counts beside it rank corridors: the arrivals of the coordinated phases, and those of the
other through phases, which are a crossing street's own.
"""

log_files = Table(
    "log_files",
    metadata,
    Column("path", Text, primary_key=True),
    Column("version", Text, nullable=False),
    Column("read_at", Instant, nullable=False),
    Column("error", Text, nullable=False),
)

proposals = Table(
    "proposals",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("corridor_id", ForeignKey("corridors.id"), nullable=False),
    Column("revision_id", ForeignKey("revisions.id"), nullable=False),
    Column("plan", Text, nullable=False),
    Column("created_at", Instant, nullable=False),
    Column("actor", Text, nullable=False),
    Column("delay_before", Double, nullable=False),
    Column("delay_after", Double, nullable=False),
    Column("simulated", Boolean, nullable=False),
    Column("notes", JSON, nullable=False),
    Column("planned", Text, nullable=False),
    Column("timing", Text, nullable=False),
    Column("state", Text, nullable=False),
    Column("decided_at", Instant),
    Column("decided_by", Text),
    Column("reason", Text, nullable=False),
    Index(None, "corridor_id"),
)
