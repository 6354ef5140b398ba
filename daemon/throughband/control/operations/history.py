"""Reading the record, for every front end: pages, comparisons and CSV."""

from collections.abc import AsyncIterator, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from typing import Any, Final
from zoneinfo import ZoneInfo

from throughband.control.field.centre import Centre
from throughband.control.operations import reports
from throughband.control.operations.changes import Change, changes_between
from throughband.errors import InputError
from throughband.formats.sheets import csv_text
from throughband.planning.timing import Timing
from throughband.store import deployments, revisions, states
from throughband.store.deployments import Filter
from throughband.store.records import Action, Deployment

Zones = Mapping[str, str]

BATCH: Final = 500
COLUMNS: Final = (
    *("id", "created_at", "corridor", "plan", "outcome", "trigger", "actor", "reason", "expires_at", "revision"),
    *("cycle", "outbound_band", "inbound_band", "message"),
)


async def zones(centre: Centre, only: Collection[str] | None = None) -> Zones:
    """Each corridor's time zone, by its name. Each is loaded whole, so name those that are needed."""
    found = {}
    for state in await centre.storage.read(states.all_states, retired=True):
        if only is not None and state.label not in only:
            continue
        found[state.label] = "UTC"
        with suppress(InputError):  # A damaged corridor still has a history.
            found[state.label] = (await centre.storage.corridor(state.revision_id)).timezone or "UTC"
    return found


def instant(at: datetime, zone: str | None = None) -> datetime:
    """A time without an offset is in the zone."""
    if not 1970 < at.year < 9000:
        raise InputError(f"the year {at.year} is out of range. Give a time such as 2027-03-09T17:42.")
    return (at if at.tzinfo else at.replace(tzinfo=ZoneInfo(zone or "UTC"))).astimezone(UTC)


async def corridor_id(centre: Centre, name: str | None) -> int | None:
    """Whose history a name stands for."""
    state = await centre.storage.read(states.find_state, name, members=True) if name else None
    return state.member_id or state.id if state else None


async def actions_of(centre: Centre, name: str, limit: int) -> list[Action]:
    """Newest first. A network's count for each of its corridors."""
    state = await centre.storage.read(states.find_state, name, members=True)
    found = await centre.storage.read(states.list_actions, state.id, limit)
    if state.member_id:
        found += await centre.storage.read(states.list_actions, state.member_id, limit)
        found.sort(key=lambda each: each.at, reverse=True)
    return found[:limit]


async def page_of(centre: Centre, wanted: Filter, limit: int) -> tuple[list[Deployment], int | None]:
    """Newest first, with the `before_id` of the next page if there is one."""
    found = await centre.storage.read(deployments.list_deployments, wanted, limit + 1)
    return found[:limit], found[limit - 1].id if len(found) > limit else None


async def pair(centre: Centre, one: int, other: int) -> tuple[Deployment, Deployment]:
    first, second = [await centre.storage.read(deployments.get_deployment, each) for each in (one, other)]
    if first.corridor != second.corridor:
        raise InputError(
            f"deployment {one} is of {first.corridor} and {other} of {second.corridor}. Choose two of one corridor."
        )
    return first, second


async def changes_from(centre: Centre, before: Deployment, after: Deployment) -> list[Change]:
    old, new = [await centre.storage.revision(each.revision_id) for each in (before, after)]
    return changes_between(old, before.timing, new, after.timing)


async def what_ran(centre: Centre, name: str, signal: str, at: datetime) -> reports.Ran:
    """A time without an offset is the corridor's."""
    corridor = await reports.stored_corridor(centre, name)
    return await reports.what_ran(centre, name, signal, instant(at, corridor.timezone))


async def revisions_of(centre: Centre, name: str) -> list[dict[str, Any]]:
    """Who changed the corridor, or its network, when and why. Newest first."""
    state = await centre.storage.read(states.find_state, name, members=True)
    found = await centre.storage.read(revisions.list_origins, state.member_id or state.id)
    return [{"revision": number, **vars(origin)} for number, origin in found.items()]


async def as_csv(centre: Centre, wanted: Filter) -> AsyncIterator[str]:
    """Everything that matches, a batch at a time."""
    yield "\ufeff" + csv_text([COLUMNS])  # Without the mark, Excel reads names in a legacy code page.
    while True:
        batch, before = await page_of(centre, wanted, BATCH)
        zone_of = await zones(centre, {each.corridor for each in batch})
        yield await centre.compute(partial(_rows, batch, zone_of))
        if before is None:
            return
        wanted = replace(wanted, before_id=before)


def _rows(batch: Iterable[Deployment], zone_of: Zones) -> str:
    return csv_text([_row(each, ZoneInfo(zone_of.get(each.corridor, "UTC"))) for each in batch])


def _row(each: Deployment, zone: ZoneInfo) -> list[str | float]:
    created, expires = (
        at.astimezone(zone).isoformat(timespec="seconds") if at else "" for at in (each.created_at, each.expires_at)
    )
    timing = each.timing
    return [
        *(each.id, created, each.corridor, each.plan, each.outcome.value, each.trigger, each.actor, each.reason),
        *(expires, each.revision),
        *((timing.cycle, timing.band.outbound, timing.band.inbound) if isinstance(timing, Timing) else ("", "", "")),
        each.verdict.message,
    ]
