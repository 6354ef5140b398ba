"""Each measure of a street before a change and after it.

A day is one observation, since its quarters share its weather and its traffic. A quarter counts only where the other
side has the same phase, with the same detectors, at the same time, on a like day.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import compress
from math import fsum
from typing import Any, Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from throughband.performance.estimates import Estimate
from throughband.performance.events import Flags
from throughband.performance.observed import Observed
from throughband.performance.quarters import Tally

LEAST_DAYS: Final = 3
FULL: Final = 0.7
"""The share of its cycles in which a full phase has a split failure."""

MEASURES: Final = {
    "wait": "Wait for green (s an arrival)",
    "queued": "Arrivals in a queue past their detector (%)",
    "on_green": "Coordinated arrivals on green (%)",
    "split_failures": "Cycles with a split failure (%)",
    "other_failures": "The same, at phases with no advance detector (%)",
    "served": "Vehicles an hour through full approaches",
    "volume": "Vehicles an hour, over all detectors",
}

Place = tuple[str, int]
"""A controller's id, and a phase."""


Floats = NDArray[np.float64]


class _Slot(NamedTuple):
    place: Place
    wiring: int
    day_kind: str
    minute: int


@dataclass(frozen=True)
class Rate:
    before: Estimate
    after: Estimate
    change: Estimate
    days_before: int
    days_after: int

    def way(self, notable: float) -> int:
        """1 where it clearly rose, -1 where it clearly fell, and otherwise 0."""
        if abs(self.change.mean) <= max(self.change.margin, notable):
            return 0
        return 1 if self.change.mean > 0 else -1


@dataclass(frozen=True)
class Compared:
    rates: Mapping[str, Rate]
    """Those of `MEASURES` that there is enough of."""
    places: Mapping[str, set[Place]]
    """That went into each of them."""
    days_before: tuple[date, ...]
    days_after: tuple[date, ...]


def compare(before: Sequence[Observed], after: Sequence[Observed]) -> Compared:
    numbers: dict[_Slot, int] = {}
    sides = _Side(before, numbers), _Side(after, numbers)
    rates, places, days, slots = {}, {}, (set[date](), set[date]()), list(numbers)
    for name in MEASURES:
        sums = [side.sums(name, len(slots)) for side in sides]
        chosen = (sums[0].bases > 0) & (sums[1].bases > 0)
        if name == "served":
            chosen &= _at_capacity(slots, np.where(chosen, sums[1].rates - sums[0].rates, 0), *sides)
        elif name == "other_failures":
            chosen &= np.any([side.sums("queued", len(slots)).bases == 0 for side in sides], axis=0)
        used = list(compress(slots, chosen))
        own = {slot.place for slot in used}
        usual, weights = (sums[0].rates + sums[1].rates) / 2, (sums[0].bases + sums[1].bases) * chosen
        overall = fsum(usual * weights) / (fsum(weights) or 1)
        scale = len(own) if name in ("volume", "served") else 1
        old, new = (
            {day: scale * max(overall + excess, 0.0) for day, excess in side.excess(name, chosen, usual).items()}
            for side in sides
        )
        days[0].update(old)
        days[1].update(new)
        if min(len(old), len(new)) >= LEAST_DAYS:
            values = list(old.values()), list(new.values())
            change = Estimate.change(*values, spent=len({slot.day_kind for slot in used}) - 1)
            rates[name] = Rate(Estimate.of(values[0]), Estimate.of(values[1]), change, len(old), len(new))
            places[name] = own
    return Compared(rates, places, tuple(sorted(days[0])), tuple(sorted(days[1])))


class _Sums(NamedTuple):
    """By slot."""

    rates: Floats
    bases: Floats


class _Side:
    """A row for each phase of each quarter."""

    def __init__(self, observed: Sequence[Observed], numbers: dict[_Slot, int]) -> None:
        """`numbers` is shared with the other side, and gains the slots that are new."""
        slots, days, main, arrows, tallies = [], [], [], [], list[float]()
        for each in observed:
            day, minute, wiring = each.quarter.start.toordinal(), each.quarter.minute, each.quarter.wiring
            for phase, tally in each.quarter.phases.items():
                slot = _Slot((each.controller, phase), wiring.get(phase, 0), each.day_kind, minute)
                slots.append(numbers.setdefault(slot, len(numbers)))
                days.append(day)
                main.append(phase in each.coordinated)
                arrows.append(phase in each.arrows)
                tallies.extend(tally)
        self._slots, self._days = np.array(slots, np.int64), np.array(days, np.int64)
        own = dict(zip(Tally._fields, np.array(tallies, float).reshape(-1, len(Tally._fields)).T, strict=True))
        failures, flow = (100 * own["split_failures"], own["cycles"]), (3600 * own["volume"], own["counted"])
        self._parts = {
            # An amount, and what it is a rate of.
            "wait": (own["wait"], np.where(arrows, 0, own["timed"])),
            "queued": (100 * own["queued"], own["arrivals"]),
            "on_green": (100 * own["on_green"], np.where(main, own["arrivals"], 0)),
            "split_failures": failures,
            "other_failures": failures,
            "served": flow,
            "volume": flow,
        }

    def sums(self, measure: str, count: int) -> _Sums:
        amounts, bases = self._parts[measure]
        total, base = (np.bincount(self._slots, each, count).astype(float) for each in (amounts * (bases > 0), bases))
        return _Sums(total / np.where(base, base, 1), base)

    def excess(self, measure: str, chosen: Flags, usual: Floats) -> dict[date, float]:
        """Of each day's rate over what is usual in the slots that it has, so that their mix makes no difference."""
        amounts, bases = self._parts[measure]
        rows, over = chosen[self._slots] & (bases > 0), amounts - bases * usual[self._slots]
        days = {day: rows & (self._days == day) for day in np.unique(self._days[rows]).tolist()}
        return {date.fromordinal(day): fsum(over[own]) / fsum(bases[own]) for day, own in days.items()}

    def full(self, slots: Sequence[_Slot]) -> set[Place]:
        """Those that fail in most cycles. Their counts show their capacity, and not their traffic."""
        by_slot = (np.bincount(self._slots, each, len(slots)) for each in self._parts["split_failures"])
        failures, cycles = (_by_place(slots, each) for each in by_slot)
        return {place for place, count in cycles.items() if count and failures[place] / 100 >= FULL * count}


def _at_capacity(slots: Sequence[_Slot], gains: Floats, before: _Side, after: _Side) -> Flags:
    """Where the smaller flow was all that could pass. If it was not, only the traffic has changed."""
    gained, was_full, is_full = _by_place(slots, gains), before.full(slots), after.full(slots)
    return np.array([slot.place in (was_full if gained[slot.place] > 0 else is_full) for slot in slots], bool)


def _by_place(slots: Sequence[_Slot], values: NDArray[Any]) -> dict[Place, float]:
    found = defaultdict[Place, float](float)
    for slot, value in zip(slots, values.tolist(), strict=True):
        found[slot.place] += value
    return found
