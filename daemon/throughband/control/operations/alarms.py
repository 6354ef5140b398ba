"""Alarms as people handle them: filtered, grouped by cause, acknowledged and shelved."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Final, Literal

from sqlalchemy import Connection

from throughband.control.field.centre import Centre
from throughband.control.operations.actions import check_reason
from throughband.control.operations.reports import stored_corridor
from throughband.errors import ConflictError, InputError
from throughband.store import alarms, states
from throughband.store.records import Action, Alarm, Severity

State = Literal["open", "new", "acknowledged", "shelved", "all"]

SEVERITIES: Final[tuple[Severity, ...]] = ("critical", "major", "minor")
LONGEST_SHELF: Final = timedelta(days=90)
TOGETHER: Final = timedelta(minutes=5)
"""Alarms of one kind on one corridor or network that open within this of the first are taken to have one cause."""
_EVERY: Final = 10**9


@dataclass(frozen=True)
class Wanted:
    corridor: str | None = None
    state: State = "open"
    severity: Severity | None = None
    kind: str | None = None


@dataclass(frozen=True)
class Group:
    """Oldest first."""

    alarms: tuple[Alarm, ...]

    @property
    def first(self) -> Alarm:
        return self.alarms[0]

    @property
    def ids(self) -> list[int]:
        return [alarm.id for alarm in self.alarms]

    @property
    def message(self) -> str:
        if len(self.alarms) == 1:
            return self.first.message
        return f"{len(self.alarms)} controllers: {self.first.kind.replace('_', ' ')}"


async def alarm_page(centre: Centre, wanted: Wanted, limit: int, before: int | None) -> tuple[list[Alarm], int | None]:
    """Newest first, with the `before` of the next page if there is one."""
    read, now = centre.storage.read, centre.clock.now()
    state = await read(states.find_state, wanted.corridor, members=True) if wanted.corridor else None
    one, shared = (state.member_id or state.id if state else None), None
    if state and state.member:
        shared = state.id, list((await stored_corridor(centre, state.member)).controller)
    found: list[Alarm] = []
    size = limit + 1 if wanted.state == "all" else _EVERY
    while len(found) <= limit:
        batch = await read(alarms.list_alarms, one, size, before, shared, only_open=wanted.state != "all")
        found += [each for each in batch if _matches(each, wanted, now)]
        if len(batch) < size:
            break
        before, size = batch[-1].id, max(size, 1000)
    return found[:limit], found[limit - 1].id if len(found) > limit else None


def grouped(found: Iterable[Alarm], now: datetime) -> list[Group]:
    """Those that need someone first, then by severity, then the newest."""
    causes: dict[object, list[list[Alarm]]] = {}
    for alarm in sorted(found, key=lambda each: each.id):
        runs = causes.setdefault((alarm.corridor, alarm.kind, alarm.state_at(now)), [])
        if runs and alarm.opened_at - runs[-1][0].opened_at <= TOGETHER:
            runs[-1].append(alarm)
        else:
            runs.append([alarm])

    def urgency(group: Group) -> tuple[int, int, int]:
        state = ("new", "acknowledged", "shelved", "closed").index(group.first.state_at(now))
        return state, SEVERITIES.index(group.first.severity) if group.first.closed_at is None else 0, -group.first.id

    return sorted((Group(tuple(run)) for runs in causes.values() for run in runs), key=urgency)


async def acknowledge(
    centre: Centre, ids: Sequence[int], actor: str, reason: str = "", *, dry_run: bool = False
) -> list[Alarm]:
    """Someone has seen it. It stays open until its cause has gone."""
    changes = {"acknowledged_at": centre.clock.now(), "acknowledged_by": actor}
    return await _handle(centre, ids, Action(centre.clock.now(), "acknowledge", actor, reason), changes, dry_run)


async def shelve(
    centre: Centre, ids: Sequence[int], until: datetime | None, actor: str, reason: str = "", *, dry_run: bool = False
) -> list[Alarm]:
    """Until then it is not counted or sent, even if it closes and opens again. None takes it off the shelf."""
    now = centre.clock.now()
    if until is not None and not now < until <= now + LONGEST_SHELF:
        raise InputError(f"an alarm is shelved until a time within the next {LONGEST_SHELF.days} days.")
    changes = {"shelved_until": until, "shelved_by": actor if until else None}
    return await _handle(centre, ids, Action(now, "shelve" if until else "unshelve", actor, reason), changes, dry_run)


async def _handle(
    centre: Centre, ids: Sequence[int], action: Action, changes: Mapping[str, object], dry_run: bool
) -> list[Alarm]:
    check_reason(action.reason)
    if action.reason:
        changes = {**changes, "note": action.reason, "noted_by": action.actor}

    def change(db: Connection) -> list[Alarm]:
        found = alarms.get_alarms(db, ids)
        if all(alarm.closed_at for alarm in found) and action.action != "unshelve":
            raise ConflictError(f"alarm {found[0].id} has closed already.")
        if dry_run:
            return found
        alarms.update_alarms(db, [alarm.id for alarm in found], changes)
        for group in grouped(found, action.at):
            words = f"{group.message}. {action.reason}" if action.reason else group.message
            states.add_action(
                db,
                states.find_state(db, group.first.corridor, members=True).id,
                Action(action.at, action.action, action.actor, words),
            )
        return alarms.get_alarms(db, ids)

    if not ids:
        raise InputError("name at least one alarm, by its id.")
    return await centre.storage.write(change)


def _matches(alarm: Alarm, wanted: Wanted, now: datetime) -> bool:
    in_state = wanted.state in ("open", "all", alarm.state_at(now))
    return in_state and wanted.severity in (None, alarm.severity) and wanted.kind in (None, alarm.kind)
