"""The phases that ran both before a change and after it, and that the comparison does not see."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from statistics import fmean

from throughband.performance.observed import Observed
from throughband.performance.rates import Place


@dataclass(frozen=True)
class Gaps:
    failed: set[Place] = field(default_factory=set)
    """Measured under half as often on one side as on the other. A queue that never clears looks like such a fault."""
    rewired: set[Place] = field(default_factory=set)
    """Collected with other detectors on each side."""
    unmeasured: set[Place] = field(default_factory=set)
    """For any other cause."""


@dataclass
class _Seen:
    watched: list[bool] = field(default_factory=list)
    judged: list[bool] = field(default_factory=list)
    """For each quarter: whether its advance detectors worked, and whether its presence zones did."""
    wirings: set[int] = field(default_factory=set)


def gaps_between(before: Sequence[Observed], after: Sequence[Observed], compared: set[Place]) -> Gaps:
    common = set(map(_when, before)) & set(map(_when, after))
    old, new = (_seen(each for each in side if _when(each) in common) for side in (before, after))
    found = Gaps()
    for place in old.keys() & new.keys():
        sides = old[place], new[place]
        if not all(side.wirings for side in sides):
            found.unmeasured.add(place)
        elif old[place].wirings.isdisjoint(new[place].wirings):
            found.rewired.add(place)
        elif _is_one_sided(sides):
            found.failed.add(place)
        elif place not in compared:
            found.unmeasured.add(place)
    return found


def _is_one_sided(sides: Sequence[_Seen]) -> bool:
    """By the advance detectors, where any worked: a presence zone tells less."""
    watched = any(any(side.watched) for side in sides)
    less, more = sorted(fmean(side.watched if watched else side.judged) for side in sides)
    return less < more / 2


def _when(each: Observed) -> tuple[str, str, int]:
    return each.controller, each.day_kind, each.quarter.minute


def _seen(side: Iterable[Observed]) -> dict[Place, _Seen]:
    found = defaultdict[Place, _Seen](_Seen)
    for each in side:
        for phase, tally in each.quarter.phases.items():
            if tally.greens:
                seen = found[each.controller, phase]
                seen.watched.append(bool(tally.watched))
                seen.judged.append(bool(tally.cycles))
                if phase in each.quarter.wiring:
                    seen.wirings.add(each.quarter.wiring[phase])
    return found
