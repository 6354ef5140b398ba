"""Whether a street fared better under one timing than under another.

A day is one observation, since its quarters share its weather and its traffic. A quarter counts only where the other
side has the same phase, at the same time, on a like day.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Final, Literal

from throughband.corridor.network import Area
from throughband.corridor.timetable import day_kind
from throughband.performance.estimates import Estimate
from throughband.performance.quarters import Quarter, Tally, summed

Verdict = Literal["better", "worse", "no clear change", "too little data"]

LEAST_DAYS: Final = 3
FULL: Final = 0.7
"""The share of its cycles in which a full phase has a split failure."""
CROWDED, SWAMPED_WAIT = 0.2, 0.1
"""With this share of the traffic on full approaches, unseen queues outweigh a change in the wait of less than that."""
NOTABLE_VOLUME: Final = 0.05


@dataclass(frozen=True)
class Observed:
    controller: str
    day_kind: str
    coordinated: Collection[int]
    arrows: Collection[int]
    """Phases whose traffic may also go on another's green, so that its wait for their own says little."""
    quarter: Quarter


def observed(area: Area, key: str, quarters: Iterable[Quarter]) -> list[Observed]:
    """Those of a controller's quarters that can be compared."""
    movements = [movement for signal in area.views_of[key] for movement in signal.movements]
    arrows = {n for m in movements if m.permitted for n in m.phases}
    arrows -= {n for m in movements if m.turn == "through" for n in m.phases}
    main = coordinated_phases(area, key)
    return [Observed(key, day_kind(area, each.start.date()), main, arrows, each) for each in quarters if each.usable]


def coordinated_phases(area: Area, key: str) -> set[int]:
    """In any plan."""
    return {number for plan in area.plans if key in plan.programmes for number in plan.programmes[key].coordinated}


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
class Impact:
    verdict: Verdict
    summary: str
    rates: Mapping[str, Rate]
    """Those of `MEASURES` that there is enough of."""
    days_before: tuple[date, ...] = ()
    days_after: tuple[date, ...] = ()
    controllers: frozenset[str] = frozenset()
    """Those that had a say in the verdict."""


MEASURES: Final = {
    "wait": "Wait for green (s an arrival)",
    "queued": "Arrivals in a queue past their detector (%)",
    "on_green": "Coordinated arrivals on green (%)",
    "split_failures": "Cycles with a split failure (%)",
    "other_failures": "The same, at phases with no advance detector (%)",
    "served": "Vehicles an hour through full approaches",
    "volume": "Vehicles an hour, over all detectors",
}
_VOTES: Final = {
    # Its words and unit, the least change that is called one however sure it is, and whether that is a share.
    "wait": ("The wait for green", " s an arrival", 0.03, True),
    "queued": ("Long queues", "% of arrivals", 2.0, False),
    "other_failures": ("Split failures", "% of cycles", 2.0, False),
    "served": ("The flow through full approaches", " vehicles an hour", 0.03, True),
}

_Slot = tuple[str, int, str, int]
"""A controller, a phase, a kind of day and a minute of it."""
_Cells = dict[_Slot, list[tuple[date, float, float]]]


def judge(before: Sequence[Observed], after: Sequence[Observed]) -> Impact:
    rates, days = {}, (set[date](), set[date]())
    full, heard = _full_phases(before, after), set[str]()
    for name in MEASURES:
        sides = _cells(before, name), _cells(after, name)
        slots = {slot for slot in sides[0].keys() & sides[1].keys() if name != "served" or slot[:2] in full}
        scale = len({slot[:2] for slot in slots}) if name in ("volume", "served") else 1
        old, new = _levelled(sides, slots, scale)
        days[0].update(old)
        days[1].update(new)
        if min(len(old), len(new)) >= LEAST_DAYS:
            values = list(old.values()), list(new.values())
            change = Estimate.change(*values, spent=len({slot[2] for slot in slots}) - 1)
            rates[name] = Rate(Estimate.of(values[0]), Estimate.of(values[1]), change, len(old), len(new))
            heard.update(slot[0] for slot in slots if name in _VOTES)
    used = tuple(sorted(days[0])), tuple(sorted(days[1]))
    if rates.keys().isdisjoint(_VOTES):
        return Impact("too little data", _lack(before, after, *map(len, used)), rates, *used)
    return Impact(*_verdict(rates), rates, *used, frozenset(heard))


def _full_phases(*sides: Sequence[Observed]) -> set[tuple[str, int]]:
    """Those that fail in most cycles, on either side. Their counts show their capacity, and not their traffic."""
    found = set()
    for side in sides:
        for key, own in groupby(sorted(side, key=lambda each: each.controller), lambda each: each.controller):
            phases = summed(each.quarter.phases for each in own).items()
            found |= {(key, n) for n, tally in phases if tally.cycles and tally.split_failures >= FULL * tally.cycles}
    return found


def _parts(measure: str, each: Observed, phase: int, tally: Tally) -> tuple[float, float]:
    """An amount, and what it is a rate of."""
    if measure == "wait":
        return tally.wait, 0 if phase in each.arrows else tally.timed
    if measure == "queued":
        return 100 * tally.queued, tally.arrivals
    if measure == "on_green":
        return 100 * tally.on_green, tally.arrivals if phase in each.coordinated else 0
    if measure == "split_failures":
        return 100 * tally.split_failures, tally.cycles
    if measure == "other_failures":
        return 100 * tally.split_failures, 0 if tally.watched else tally.cycles
    return 3600 * tally.volume, tally.counted


def _cells(side: Iterable[Observed], measure: str) -> _Cells:
    found: _Cells = defaultdict(list)
    for each in side:
        start = each.quarter.start
        for phase, tally in each.quarter.phases.items():
            amount, base = _parts(measure, each, phase, tally)
            if base:
                slot = each.controller, phase, each.day_kind, start.hour * 60 + start.minute
                found[slot].append((start.date(), amount, base))
    return found


def _levelled(sides: Sequence[_Cells], slots: Collection[_Slot], scale: int) -> list[dict[date, float]]:
    """Each day's rate, as it would be if every day had the same mix of slots."""
    usual, weights = {}, {}
    for slot in sorted(slots):
        sums = [(sum(cell[1] for cell in side[slot]), sum(cell[2] for cell in side[slot])) for side in sides]
        usual[slot] = sum(amount / base for amount, base in sums) / len(sums)
        weights[slot] = sum(base for _, base in sums)
    overall = sum(usual[slot] * weights[slot] for slot in usual) / (sum(weights.values()) or 1)
    found = []
    for side in sides:
        excess, bases = defaultdict[date, float](float), defaultdict[date, float](float)
        for slot, rate in usual.items():
            for day, amount, base in side[slot]:
                excess[day] += amount - base * rate
                bases[day] += base
        found.append({day: scale * (overall + excess[day] / bases[day]) for day in sorted(bases)})
    return found


def _verdict(rates: Mapping[str, Rate]) -> tuple[Verdict, str]:
    """The wait for green does not see a long queue, and no detector sees the end of one, so those have a say too.

    Split failures also rise when a green is only used better. They have a say where nothing else is measured.
    """
    ways, said = set[int](), list[str]()
    over_capacity = "served" in rates and rates["served"].before.mean >= CROWDED * rates["volume"].before.mean
    for name, (what, unit, notable, relative) in _VOTES.items():
        if rate := rates.get(name):
            notable = SWAMPED_WAIT if name == "wait" and over_capacity else notable
            way = rate.way(notable * rate.before.mean if relative else notable)
            ways.add(-way if name == "served" else way)
            said += [_went(what, rate, way, unit)] if way or not said else []
    if {-1, 1} <= ways:
        said.append("So one kind of delay was traded for another.")
    if (volume := rates.get("volume")) and volume.before.mean and volume.way(NOTABLE_VOLUME * volume.before.mean):
        change = volume.change.mean / volume.before.mean
        said.append(f"Traffic changed by {change:+.0%}, which may be part of the cause.")
    verdicts: Mapping[int, Verdict] = {-1: "better", 0: "no clear change", 1: "worse"}
    return verdicts[sum(ways)], " ".join(said)


def _went(what: str, rate: Rate, way: int, unit: str) -> str:
    before, after = (f"{each.mean:,.{0 if each.mean > 200 else 1}f}" for each in (rate.before, rate.after))
    if not way:
        return f"{what} did not clearly change, at {before} and then {after}{unit}."
    return f"{what} {'rose' if way > 0 else 'fell'} from {before} to {after}{unit}."


def _lack(before: Sequence[Observed], after: Sequence[Observed], old: int, new: int) -> str:
    had = [len({each.quarter.start.date() for each in side}) for side in (before, after)]
    if min(had) < LEAST_DAYS:
        return f"It takes {LEAST_DAYS} days of logs on each side, and there are {had[0]} before and {had[1]} after."
    return (
        f"It takes {LEAST_DAYS} like days on each side, with working detectors at the same times of day. "
        f"There are {old} before and {new} after."
    )
