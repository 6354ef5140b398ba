"""Synchro's Universal Traffic Data Format, version 8."""

from throughband.formats.utdf.listing import list_streets
from throughband.formats.utdf.streets import Street
from throughband.formats.utdf.writer import write_timing

__all__ = ["Street", "list_streets", "write_timing"]
