"""Stretches of time, and how much of any other stretch they cover."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from throughband.performance.events import DAY, QUARTER, Integers


@dataclass(frozen=True)
class Spans:
    """In order, and none overlaps another."""

    starts: Integers
    ends: Integers

    @classmethod
    def joined(cls, parts: Iterable[tuple[Integers, Integers]]) -> "Spans":
        """All the time that any of these starts and ends cover."""
        none = np.zeros(0, np.int64)
        starts, ends = (np.concatenate(each) for each in zip((none, none), *parts, strict=True))
        if not len(starts):
            return cls(none, none)
        order = np.argsort(starts, kind="stable")
        starts, ends = starts[order], np.maximum.accumulate(ends[order])
        apart = starts[1:] > ends[:-1]
        return cls(starts[np.r_[True, apart]], ends[np.r_[apart, True]])

    @property
    def edges(self) -> tuple[Integers, Integers]:
        return self.starts, self.ends

    def between(self, starts: Integers, ends: Integers) -> Integers:
        """The time that they cover from each start to its end."""
        return self._up_to(ends) - self._up_to(starts)

    def without(self, other: "Spans") -> "Spans":
        edges = np.unique(np.r_[self.starts, self.ends, other.starts, other.ends])
        starts, ends = edges[:-1], edges[1:]
        kept = (self.between(starts, ends) > 0) & (other.between(starts, ends) == 0)
        return Spans(starts[kept], ends[kept])

    def by_quarter(self) -> Integers:
        return np.diff(self._up_to(np.arange(0, DAY + 1, QUARTER)))

    def _up_to(self, times: Integers) -> Integers:
        if not len(self.starts):
            return np.zeros(len(times), np.int64)
        lengths = self.ends - self.starts
        last = np.maximum(np.searchsorted(self.starts, times, "right") - 1, 0)
        covered: Integers = (np.cumsum(lengths) - lengths)[last] + np.clip(times - self.starts[last], 0, lengths[last])
        return covered
