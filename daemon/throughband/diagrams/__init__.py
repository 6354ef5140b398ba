"""Diagrams as standalone SVG. The same input gives the same bytes."""

from throughband.diagrams.scan import scan_plot
from throughband.diagrams.timespace import time_space

__all__ = ["scan_plot", "time_space"]
