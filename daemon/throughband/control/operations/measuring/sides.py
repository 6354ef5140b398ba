"""Which spells are before a change of timing, and which are after it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from itertools import groupby, takewhile
from typing import Final

from throughband.control.service.measuring.spells import Spell, Told
from throughband.store.records import Deployment

TRIED: Final = timedelta(days=1)
"""A timing that was replaced sooner than this was a step on the way, as when an engineer tunes signal after signal."""


@dataclass(frozen=True)
class Sides:
    spells: Sequence[Spell]
    before: Sequence[Spell]
    """The latest first."""
    after: Sequence[Spell]
    earlier: Deployment | None
    """Of the plan's earlier timing. Without one, all that ran earlier is before."""


def sides_of(spells: Sequence[Spell], deployment: Deployment, told: Mapping[str, Told]) -> Sides:
    """After lasts from when the timing replaced another of its plan until it was replaced. `told` is what it asks."""

    def state(spell: Spell) -> list[Told]:
        return [spell.of(key) for key in told]

    plans, wanted = [each.plan for each in told.values()], list(told.values())
    of_plan = [spell for spell in spells if [each.plan for each in state(spell)] == plans]
    own = [at for at, spell in enumerate(of_plan) if spell.deployment and spell.deployment.id == deployment.id]
    if not own:
        return Sides(spells, (), (), None)
    back, on = (
        list(takewhile(lambda s: state(s) == wanted, way)) for way in (of_plan[own[-1] :: -1], of_plan[own[-1] + 1 :])
    )
    if not (after := [*reversed(back), *on]):
        return Sides(spells, (), (), None)
    for _, run in groupby((spell for spell in reversed(of_plan) if spell.end <= after[0].start), state):
        before = list(run)
        if before[0].end - before[-1].start >= TRIED:
            return Sides(spells, before, after, next(filter(None, (spell.deployment for spell in before)), None))
    return Sides(spells, [spell for spell in reversed(spells) if spell.end <= after[0].start], after, None)
