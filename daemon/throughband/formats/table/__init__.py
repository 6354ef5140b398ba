"""A plain table with one row a signal, as CSV or xlsx."""
