"""Events as a reader hands them over: in the file's order, and of any signals."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, tzinfo
from typing import Final

import numpy as np

from throughband.performance.events import MINUTE, QUARTER, Integers

EPOCH: Final = date(1970, 1, 1)
FIRST_YEAR, LAST_YEAR = 1971, 2199
LEAST, MOST = -(2**15), 2**16 - 1
"""Codes and parameters have 16 bits, which some exports write as signed."""


@dataclass(frozen=True)
class Batch:
    ids: Sequence[str]
    signals: Integers
    """Places in `ids`."""
    times: Integers
    """Milliseconds on the local wall clock, since it showed the epoch."""
    codes: Integers
    parameters: Integers


def on_wall_clock(times: Integers, zone: tzinfo) -> Integers:
    """From UTC."""
    quarters, places = np.unique(times // QUARTER, return_inverse=True)
    instants = (datetime.fromtimestamp(quarter * QUARTER / 1000, UTC) for quarter in quarters.tolist())
    ahead = [(at.astimezone(zone).utcoffset() or timedelta()) // timedelta(minutes=1) for at in instants]
    return times + np.array(ahead, np.int64)[places] * MINUTE
