"""Corridors by their need of retiming, from the latest week of their logs."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Final

from throughband.control.field.centre import Centre
from throughband.control.operations.measuring import proposals
from throughband.errors import InputError
from throughband.performance.observed import crosses
from throughband.performance.quarters import rate
from throughband.store import measures, states
from throughband.store.measures import Week

MOST_PROPOSALS: Final = 5000


@dataclass(frozen=True)
class Ranked:
    corridor: str
    need: float
    """The sum of the next two, in points."""
    not_on_green: float | None
    """Per cent of the arrivals along it."""
    split_failures: float | None
    """Per cent of the cycles of all phases."""
    last_logged: date
    simulated: bool
    proposal: int | None
    gain: float | None
    """Of the best proposal that waits, for it or its network."""


async def ranking(centre: Centre) -> list[Ranked]:
    """The neediest first. A corridor with no measures is left out, and a network is ranked by its corridors."""
    if not await centre.storage.read(measures.last_collected):
        return []
    waiting = [
        each.proposal for each in await proposals.listed(centre, None, "open", MOST_PROPOSALS) if not each.outdated
    ]
    best = {each.corridor_id: each for each in sorted(waiting, key=lambda each: each.gain)}
    streets: list[tuple[str, int, list[str], list[str]]] = []
    for state in await centre.storage.read(states.all_states):
        with suppress(InputError):
            revision = await centre.storage.revision(state.revision_id)
            for each in getattr(revision.corridor, "corridors", (revision.corridor,)):
                crossed = [revision.keys[key] for key in each.controller if crosses(each, key)]
                streets.append((each.name, state.id, [revision.keys[key] for key in each.controller], crossed))
    weeks = await centre.storage.read(
        lambda db: [measures.latest_week(db, keys, crossed) for *_, keys, crossed in streets]
    )
    found = []
    for (name, corridor_id, *_), week in zip(streets, weeks, strict=True):
        if week and (week.arrivals or week.cycles):
            proposal = (best[corridor_id].id, round(best[corridor_id].gain, 1)) if corridor_id in best else (None, None)
            found.append(Ranked(name, *_shares(week), week.last.date(), week.simulated, *proposal))
    return sorted(found, key=lambda each: (-each.need, each.corridor))


def _shares(week: Week) -> tuple[float, float | None, float | None]:
    found = rate(100 * (week.arrivals - week.on_green), week.arrivals), rate(100 * week.split_failures, week.cycles)
    stopped, failed = (None if share is None else round(share, 1) for share in found)
    return round((stopped or 0) + (failed or 0), 1), stopped, failed
