"""Changes to a stored corridor that need no file: its schedule, its addresses, or the whole of an earlier revision."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime

from throughband.control.field.centre import Centre
from throughband.control.operations import importing
from throughband.control.operations.changes import by_place, changes_between
from throughband.control.operations.drafts import Draft
from throughband.corridor.controller import Connection
from throughband.corridor.network import Area
from throughband.corridor.network_rules import check_area
from throughband.corridor.notes import listed
from throughband.corridor.schedule import Schedule
from throughband.errors import ConflictError, InputError
from throughband.formats.toml.schedule import show_days
from throughband.store import revisions, states
from throughband.store.revisions import Origin, Revision


@dataclass(frozen=True)
class Described:
    number: int
    origin: Origin
    changes: list[str]

    @property
    def created_at(self) -> datetime:
        return self.origin.created_at


async def current(centre: Centre, name: str) -> Revision:
    state = await centre.storage.read(states.find_state, name)
    if state.mode == "retired":
        raise ConflictError(states.why_retired(name))
    return await centre.storage.revision(state.revision_id)


async def revised(centre: Centre, old: Revision, area: Area, timed_like: Revision | None = None) -> Draft:
    """`area` was made from `old`, which must still be the current revision."""
    drafted = await importing.draft(centre, area, whole=True, timed_like=timed_like)
    if drafted.replaces != old.id:
        raise ConflictError(f"someone else changed {area.name} in the meantime. Try again.")
    return drafted


def rescheduled(area: Area, timezone: str | None, schedule: Schedule) -> Area:
    return check_area(replace(area, timezone=timezone, schedule=schedule))


async def brought_back(centre: Centre, now: Revision, number: int) -> Draft:
    """With its own timings, and today's name, connections and detectors. A controller that has gone has no address."""
    then = await centre.storage.revision(await centre.storage.read(revisions.find_revision, now.corridor_id, number))
    if then.corridor_id != now.corridor_id:
        raise ConflictError(f"revision {number} is of the network {then.corridor.name}. Download it and import it.")
    controllers, wired, same = [], [], then.corridor.same_places(now.corridor)
    for each in then.corridor.controllers:
        today = each.id if same.get(each.id) == each.id else now.controller_with(then.keys[each.id])
        if today is None and each.connection.address:
            raise ConflictError(
                f"revision {number} has a controller at {then.corridor.label(each.id)} that is no longer there. "
                "To bring back its address too, download that revision and import it."
            )
        own = now.corridor.controller[today] if today else each
        controllers.append(replace(each, connection=own.connection))
        wired.append(replace(controllers[-1], log_id=own.log_id, detectors=own.detectors))
    area = check_area(replace(then.corridor, name=now.corridor.name, controllers=tuple(controllers)))
    with suppress(InputError):  # Today's detectors may be on phases or movements that it did not have.
        area = check_area(replace(area, controllers=tuple(wired), proposals=now.corridor.proposals))
    return await revised(centre, now, area, then)


async def described(centre: Centre, name: str, limit: int, before: int | None) -> list[Described]:
    """Newest first."""
    state = await centre.storage.read(states.find_state, name, members=True)
    origins = await centre.storage.read(revisions.list_origins, state.id)

    async def changes_in(number: int) -> list[str]:
        new = await centre.storage.revision(await centre.storage.read(revisions.find_revision, state.id, number))
        earlier = await centre.storage.read(revisions.previous, new)
        return differences(await centre.storage.revision(earlier), new) if earlier else ["the first import"]

    found = []
    for number in [each for each in origins if before is None or each < before][:limit]:
        try:
            changes = await changes_in(number)
        except InputError:
            changes = ["it, or the one before it, is damaged"]
        found.append(Described(number, origins[number], changes))
    return found


def differences(old: Revision, new: Revision) -> list[str]:
    before, after, new, found = old.corridor, new.corridor, by_place(old, new), []
    for plan in {**new.timings, **old.timings}:
        moved = [c.name for c in changes_between(old, old.timings.get(plan), new, new.timings.get(plan)) if c.changed]
        if plan not in new.timings or plan not in old.timings:
            found.append(f"plan {plan} {'added' if plan in new.timings else 'dropped'}")
        elif moved:
            found.append(f"plan {plan} at {listed(moved)}")
    was = {old.keys[each.id]: each.connection for each in before.controllers}
    if rewired := [
        after.label(c.id) + _moved(was[new.keys[c.id]], c.connection)
        for c in after.controllers
        if was.get(new.keys[c.id], c.connection) != c.connection
    ]:
        found.append(f"the connection of {listed(rewired)}")
    for words, differs in (
        (f"the name, from {before.name}", before.name != after.name),
        ("the schedule" + _lines_changed(before.schedule, after.schedule), before.schedule != after.schedule),
        ("the time zone", before.timezone != after.timezone),
        ("the signals", before.views != after.views),
        ("the detectors or log ids", _logged(before) != _logged(after)),
        ("the schedule of proposals", before.proposals != after.proposals),
    ):
        found += [words] * differs
    return found or ["details that change no timing"]


def _logged(area: Area) -> object:
    return [(each.log_id, each.detectors) for each in area.controllers if each.log_id or each.detectors]


def _moved(old: Connection, new: Connection) -> str:
    now, was = (each.url.rpartition("//")[2] if each.address else "simulated" for each in (new, old))
    return f" ({now}, was {was})" if now != was else ""


def _lines_changed(old: Schedule, new: Schedule) -> str:
    def lines(schedule: Schedule) -> dict[object, str]:
        found: dict[object, str] = {e: f"{show_days(e.days)} {e.at:%H:%M} {e.plan}" for e in schedule.entries}
        found |= {repr(event): f"the exception {event.name}" for event in schedule.events}
        if holidays := schedule.holidays:
            found[repr(holidays)] = f"the holidays of {holidays.country}"
        return found

    parts = []
    for verb, one, other in (("adds", lines(new), lines(old)), ("drops", lines(old), lines(new))):
        if texts := [text for line, text in one.items() if line not in other]:
            parts.append(f"{verb} {listed(texts)}")
    return f" ({'; '.join(parts)})" if parts else ""
