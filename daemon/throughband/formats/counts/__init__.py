"""Turning counts: UTDF's count file, or a plain table with a column or a row for each movement."""

from throughband.formats.counts.reader import read_counts

__all__ = ["read_counts"]
