"""Each measure of a street before a change and after it.

A day is one observation, since its quarters share its weather and its traffic. A quarter counts only where the other
side has the same phase, with the same detectors, at the same time, on a like day.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Final, NamedTuple

from throughband.performance.estimates import Estimate
from throughband.performance.observed import Observed
from throughband.performance.quarters import Tally, summed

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


class _Slot(NamedTuple):
    place: Place
    wiring: int
    day_kind: str
    minute: int


_Cell = tuple[date, float, float]
"""An amount, and what it is a rate of."""
_Cells = dict[_Slot, list[_Cell]]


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
    rates, places, days = {}, {}, (set[date](), set[date]())
    for name in MEASURES:
        sides = _cells(before, name), _cells(after, name)
        slots = sides[0].keys() & sides[1].keys()
        if name == "served":
            slots = _at_capacity(sides, slots, _full(before), _full(after))
        elif name == "other_failures":
            slots -= _cells(before, "queued").keys() & _cells(after, "queued").keys()
        own = {slot.place for slot in slots}
        old, new = _levelled(sides, slots, len(own) if name in ("volume", "served") else 1)
        days[0].update(old)
        days[1].update(new)
        if min(len(old), len(new)) >= LEAST_DAYS:
            values = list(old.values()), list(new.values())
            change = Estimate.change(*values, spent=len({slot.day_kind for slot in slots}) - 1)
            rates[name] = Rate(Estimate.of(values[0]), Estimate.of(values[1]), change, len(old), len(new))
            places[name] = own
    return Compared(rates, places, tuple(sorted(days[0])), tuple(sorted(days[1])))


def _full(side: Sequence[Observed]) -> set[Place]:
    """Those that fail in most cycles. Their counts show their capacity, and not their traffic."""
    found = set()
    for key, own in groupby(sorted(side, key=lambda each: each.controller), lambda each: each.controller):
        phases = summed(each.quarter.phases for each in own).items()
        found |= {(key, n) for n, tally in phases if tally.cycles and tally.split_failures >= FULL * tally.cycles}
    return found


def _at_capacity(sides: Sequence[_Cells], slots: set[_Slot], was_full: set[Place], is_full: set[Place]) -> set[_Slot]:
    """Where the smaller flow was all that could pass. If it was not, only the traffic has changed."""
    gains = defaultdict[Place, float](float)
    for slot in sorted(slots):
        gains[slot.place] += _mean(sides[1][slot]) - _mean(sides[0][slot])
    return {slot for slot in slots if slot.place in (was_full if gains[slot.place] > 0 else is_full)}


def _parts(measure: str, each: Observed, phase: int, tally: Tally) -> tuple[float, float]:
    if measure == "wait":
        return tally.wait, 0 if phase in each.arrows else tally.timed
    if measure == "queued":
        return 100 * tally.queued, tally.arrivals
    if measure == "on_green":
        return 100 * tally.on_green, tally.arrivals if phase in each.coordinated else 0
    if measure in ("split_failures", "other_failures"):
        return 100 * tally.split_failures, tally.cycles
    return 3600 * tally.volume, tally.counted


def _cells(side: Iterable[Observed], measure: str) -> _Cells:
    found: _Cells = defaultdict(list)
    for each in side:
        start, wiring = each.quarter.start, each.quarter.wiring
        for phase, tally in each.quarter.phases.items():
            amount, base = _parts(measure, each, phase, tally)
            if base:
                slot = _Slot((each.controller, phase), wiring.get(phase, 0), each.day_kind, each.quarter.minute)
                found[slot].append((start.date(), amount, base))
    return found


def _mean(cells: Sequence[_Cell]) -> float:
    return sum(amount for _, amount, _ in cells) / sum(base for _, _, base in cells)


def _levelled(sides: Sequence[_Cells], slots: Collection[_Slot], scale: int) -> list[dict[date, float]]:
    """Each day's rate, as it would be if every day had the same mix of slots."""
    usual = {slot: sum(_mean(side[slot]) for side in sides) / len(sides) for slot in sorted(slots)}
    weights = {slot: sum(base for side in sides for _, _, base in side[slot]) for slot in usual}
    overall = sum(usual[slot] * weights[slot] for slot in usual) / (sum(weights.values()) or 1)
    found = []
    for side in sides:
        excess, bases = defaultdict[date, float](float), defaultdict[date, float](float)
        for slot, rate in usual.items():
            for day, amount, base in side[slot]:
                excess[day] += amount - base * rate
                bases[day] += base
        found.append({day: scale * max(overall + excess[day] / bases[day], 0.0) for day in sorted(bases)})
    return found
