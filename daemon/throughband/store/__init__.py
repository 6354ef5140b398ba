"""SQLAlchemy tables and queries. Each query takes a connection first, and only plain values come back."""
