"""The phases that ran both before a change and after it, and that the comparison does not see."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from statistics import fmean

from throughband.performance.observed import Observed
from throughband.performance.rates import Place


@dataclass(frozen=True)
class Gaps:
    lost: set[Place] = field(default_factory=set)
    """Measured before, and under half as often after. A queue that never clears looks like a stuck detector."""
    rewired: set[Place] = field(default_factory=set)
    """Collected with other detectors on each side."""
    unmeasured: set[Place] = field(default_factory=set)
    """For any other cause."""


@dataclass
class _Seen:
    measured: list[bool] = field(default_factory=list)
    wirings: set[int] = field(default_factory=set)


def gaps_between(before: Sequence[Observed], after: Sequence[Observed], compared: set[Place]) -> Gaps:
    common = set(map(_when, before)) & set(map(_when, after))
    old, new = (_seen(each for each in side if _when(each) in common) for side in (before, after))
    found = Gaps()
    for place in old.keys() & new.keys():
        if old[place].wirings.isdisjoint(new[place].wirings):
            found.rewired.add(place)
        elif fmean(new[place].measured) < fmean(old[place].measured) / 2:
            found.lost.add(place)
        elif place not in compared:
            found.unmeasured.add(place)
    return found


def _when(each: Observed) -> tuple[str, str, int]:
    return each.controller, each.day_kind, each.quarter.minute


def _seen(side: Iterable[Observed]) -> dict[Place, _Seen]:
    found = defaultdict[Place, _Seen](_Seen)
    for each in side:
        for phase, tally in each.quarter.phases.items():
            if tally.greens:
                found[each.controller, phase].measured.append(bool(tally.watched or tally.cycles))
                found[each.controller, phase].wirings.add(each.quarter.wiring.get(phase, 0))
    return found
