"""The bounds of what a corridor may hold."""

import math
from typing import Final

from throughband.errors import InputError

MAX_SIGNALS: Final = 200
MAX_PHASE: Final = 32
MAX_RINGS: Final = 4
MAX_BARRIERS: Final = 4
MAX_NAME: Final = 200
MIN_LINK: Final = 5.0
"""A link of fewer metres is a figure in kilometres or miles, or a misread thousands separator."""
MAX_LINK: Final = 50_000.0
MAX_COORDINATE: Final = 1e9
MIN_SPEED: Final = 0.5
MAX_SPEED: Final = 70.0
MIN_CYCLE: Final = 30
MAX_CYCLE: Final = 600
MAX_PEDESTRIANS: Final = 20_000
TOLERANCE: Final = 0.25
"""Filed times are rounded to tenths one by one, so their sums may be this far off."""
EPSILON: Final = 1e-6


def check_range(place: str, what: str, value: float, low: float, high: float) -> None:
    if not (math.isfinite(value) and low <= value <= high):
        raise InputError(f"{place}: {what} is {value:g}. It must be from {low:g} to {high:g}.")
