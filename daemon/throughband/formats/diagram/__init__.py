"""Diagrams as standalone SVG. The same input gives the same bytes."""

from throughband.formats.diagram.scan import scan_plot
from throughband.formats.diagram.timespace import time_space

__all__ = ["scan_plot", "time_space"]
