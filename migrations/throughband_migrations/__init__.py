"""Alembic migrations of the Throughband database."""
