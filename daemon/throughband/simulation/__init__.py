"""A corridor as a scenario for the traffic simulator SUMO, and two timings compared in it."""

from throughband.performance.estimates import Estimate
from throughband.simulation.comparison import Comparison, Contrast, Group
from throughband.simulation.verification import MINUTES, SEEDS, verify

__all__ = ["MINUTES", "SEEDS", "Comparison", "Contrast", "Estimate", "Group", "verify"]
