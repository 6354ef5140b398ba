"""Diagrams as standalone SVG. The same input gives the same bytes."""

from throughband.corridor.model import Corridor
from throughband.corridor.network import Area, Network
from throughband.diagrams.map import network_map
from throughband.diagrams.scan import scan_plot
from throughband.diagrams.timespace import time_space
from throughband.planning.timing import AnyTiming, NetworkTiming, Timing

__all__ = ["draw", "network_map", "scan_plot", "time_space"]


def draw(area: Area, timing: AnyTiming, *, width: int = 1000, titled: bool = True) -> str:
    """A corridor's time-space diagram, or a network's map."""
    if isinstance(area, Network) and isinstance(timing, NetworkTiming):
        return network_map(area, timing, width=width, titled=titled)
    assert isinstance(area, Corridor) and isinstance(timing, Timing)
    return time_space(area, timing, width=width, titled=titled)
