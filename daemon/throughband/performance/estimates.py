"""Means with their 95% confidence intervals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev
from typing import Final

STUDENT: Final = (12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262)
"""Student's t for a two-sided 95% interval, from one degree of freedom upwards."""


@dataclass(frozen=True)
class Estimate:
    mean: float
    margin: float
    """The interval is the mean plus or minus this."""

    @classmethod
    def of(cls, values: Sequence[float]) -> "Estimate":
        return cls(fmean(values), student(len(values) - 1) * stdev(values) / math.sqrt(len(values)))

    @classmethod
    def change(cls, before: Sequence[float], after: Sequence[float], spent: int = 0) -> "Estimate":
        """Welch's interval, for values that are not in pairs. `spent` degrees of freedom went into levelling them."""
        total = len(before) + len(after) - 2
        parts = [(stdev(values) ** 2 / len(values), len(values) - 1) for values in (before, after)]
        variance = sum(part for part, _ in parts)
        freedom = variance**2 / sum(part**2 / own for part, own in parts) if variance > 1e-24 else total
        left = max(total - spent, 1)
        t = student(max(min(math.floor(freedom + 1e-9), left), 1))
        return cls(fmean(after) - fmean(before), t * math.sqrt(variance * total / left))


def student(freedom: int) -> float:
    if freedom <= len(STUDENT):
        return STUDENT[freedom - 1]
    # The Cornish-Fisher series, which is within 0.001 from here on.
    return 1.95996 + 2.37227 / freedom + 2.8225 / freedom**2 + 2.556 / freedom**3
