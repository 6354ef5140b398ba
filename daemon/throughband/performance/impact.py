"""Whether a street fared better under one timing than under another."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Final, Literal

from throughband.performance.gaps import Gaps, gaps_between
from throughband.performance.observed import Observed
from throughband.performance.rates import LEAST_DAYS, Rate, compare

Verdict = Literal["better", "worse", "no clear change", "too little data"]

CROWDED, SWAMPED_WAIT = 0.2, 0.1
"""With this share of the traffic on full approaches, unseen queues outweigh a change in the wait of less than that."""
NOTABLE_VOLUME: Final = 0.05
MANY_UNSEEN: Final = 0.2
"""The share of the measured phases that could reverse a verdict, were they seen on both sides."""

_VOTES: Final = {
    # Its words and unit, the least change that is called one however sure it is, and whether that is a share.
    "wait": ("The wait for green", " s an arrival", 0.03, True),
    "queued": ("Long queues", "% of arrivals", 2.0, False),
    "other_failures": ("Split failures", "% of cycles", 2.0, False),
    "served": ("The flow through full approaches", " vehicles an hour", 0.03, True),
}


@dataclass(frozen=True)
class Impact:
    verdict: Verdict
    summary: str
    rates: Mapping[str, Rate]
    days_before: tuple[date, ...] = ()
    days_after: tuple[date, ...] = ()
    controllers: frozenset[str] = frozenset()
    """Those that had a say in the verdict."""
    gaps: Gaps = field(default_factory=Gaps)


def judge(before: Sequence[Observed], after: Sequence[Observed]) -> Impact:
    found = compare(before, after)
    days = found.days_before, found.days_after
    heard = {place for name in _VOTES for place in found.places.get(name, ())}
    gaps = gaps_between(before, after, heard)
    if not heard:
        return Impact("too little data", _lack(before, after, *map(len, days)), found.rates, *days, gaps=gaps)
    verdict, said = _verdict(found.rates)
    unseen = gaps.failed | gaps.rewired
    measured = len(heard | unseen)
    if len(unseen) >= MANY_UNSEEN * measured:
        verdict = "too little data"
        said.insert(0, f"{len(unseen)} of the {measured} phases were not measured alike on both sides.")
    if "wait" not in found.rates:
        said.append("With no arrivals from advance detectors, progression is not judged.")
    summary = " ".join([*said, *_traffic(found.rates)])
    return Impact(verdict, summary, found.rates, *days, frozenset(key for key, _ in heard), gaps)


def _verdict(rates: Mapping[str, Rate]) -> tuple[Verdict, list[str]]:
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
    verdicts: Mapping[int, Verdict] = {-1: "better", 0: "no clear change", 1: "worse"}
    return verdicts[sum(ways)], said


def _traffic(rates: Mapping[str, Rate]) -> list[str]:
    """What a full approach lets through is the timing's effect, so that part of a change is left out."""
    if not (volume := rates.get("volume")) or not volume.before.mean:
        return []
    change = volume.change.mean - (rates["served"].change.mean if "served" in rates else 0)
    if abs(change) <= max(volume.change.margin, NOTABLE_VOLUME * volume.before.mean):
        return []
    return [f"Traffic changed by {change / volume.before.mean:+.0%}, which may be part of the cause."]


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
