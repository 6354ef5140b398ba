"""A corridor as a scenario for the traffic simulator SUMO, and two timings compared in it."""

from throughband.formats.sumo.comparison import Comparison, Contrast, Estimate, Group
from throughband.formats.sumo.verification import MINUTES, SEEDS, verify

__all__ = ["MINUTES", "SEEDS", "Comparison", "Contrast", "Estimate", "Group", "verify"]
