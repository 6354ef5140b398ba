"""What the record says that a corridor's controllers were told to run, as spells in which none of it changed."""

from bisect import bisect_right
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import Final
from zoneinfo import ZoneInfo

from sqlalchemy import Connection

from throughband.corridor.schedule import LOCAL
from throughband.performance.quarters import LENGTH, Quarter
from throughband.planning.timing import Setting
from throughband.store import deployments, revisions, states
from throughband.store.deployments import Filter
from throughband.store.layers import top_layer
from throughband.store.records import Deployment

SETTLING: Final = timedelta(minutes=5)
"""After a change, for a controller whose log does not show its transition."""
TOGETHER: Final = timedelta(minutes=1)
EARLIER: Final = 8
MOST: Final = 5000
NEVER: Final = datetime(9000, 1, 1, tzinfo=UTC)
ALWAYS: Final = datetime(1970, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Told:
    plan: str
    setting: Setting | None
    """None for `free` and `local`."""


OWN_SCHEDULE: Final = Told(LOCAL, None)


@dataclass(frozen=True)
class Spell:
    start: datetime
    end: datetime
    told: Mapping[str, Told]
    """By key. A controller that is left out was on its own schedule."""
    deployment: Deployment | None = None
    """That began it."""

    def of(self, key: str) -> Told:
        return self.told.get(key, OWN_SCHEDULE)


@dataclass(frozen=True)
class Move:
    at: datetime
    key: str
    told: Told
    deployment: Deployment | None


def spells_of(db: Connection, corridor_id: int, keys: Collection[str], since: datetime, until: datetime) -> list[Spell]:
    """They cover all time, and are true from `since` to `until`. The last lasts until its override ends, if ever."""
    found = deployments.list_deployments(db, Filter(corridor_id, since, until), MOST, brief=False)
    earlier = Filter(corridor_id, until=since, before_id=found[-1].id if found else None)
    found += deployments.list_deployments(db, earlier, EARLIER, brief=False)
    moves: list[Move] = []
    for each in reversed(found):
        moves += [move for move in moves_of(db, each) if move.key in keys]
    shadowed = states.times_of(db, states.state_of(db, corridor_id).network_id or corridor_id, "shadow")
    moves += [Move(at, key, OWN_SCHEDULE, None) for at in shadowed for key in keys]
    spells, told = [Spell(ALWAYS, NEVER, {})], dict[str, Told]()
    for move in _with_expiries(sorted(moves, key=lambda move: move.at)):
        last = spells[-1]
        if move.at - last.start < TOGETHER and move.deployment is last.deployment:
            spells[-1] = replace(last, start=move.at)
        else:
            told = dict(told)
            spells[-1:] = [replace(last, end=move.at), Spell(move.at, NEVER, told, move.deployment)]
        told[move.key] = move.told
    return spells


def moves_of(db: Connection, deployment: Deployment) -> list[Move]:
    """What it gave each controller, and when. One that was put back did not move."""
    whole = replace(deployment, corridor=deployment.network, network=None) if deployment.network else deployment
    keys = revisions.keys_of(db, whole.revision_id) | {part.controller: key for key, part in whole.parts.items()}
    put_back = {step.controller for step in whole.steps if step.step == "put back" and step.ok}
    settings, found = whole.timing.settings if whole.timing else {}, []
    for step in whole.steps:
        if step.ok and step.controller in keys and step.controller not in put_back:
            key = keys[step.controller or ""]
            if step.step in ("activate", "catch up"):
                plan = top_layer(whole.layers, key, whole.parts[key].device).plan if whole.layers else whole.plan
                setting = settings.get(step.controller or "")
                found.append(Move(step.at, key, Told(plan, setting if setting and not setting.free else None), whole))
            elif step.step == "hand back":
                found.append(Move(step.at, key, OWN_SCHEDULE, None))
    return found


def _with_expiries(moves: Sequence[Move]) -> list[Move]:
    """Where no deployment followed an override in time, nothing says that it ran on past its end."""
    following: dict[str, datetime] = {}
    ends = []
    for move in reversed(moves):
        until = move.deployment.expires_at if move.deployment else None
        if until and move.at < until < following.get(move.key, NEVER) - SETTLING:
            ends.append(Move(until, move.key, OWN_SCHEDULE, None))
        following[move.key] = move.at
    return sorted([*moves, *ends], key=lambda move: move.at)


def spell_during(spells: Sequence[Spell], quarter: Quarter, zone: ZoneInfo) -> Spell | None:
    """None where something changed in the quarter, or just before it."""
    start = quarter.start.replace(tzinfo=zone).astimezone(UTC)
    spell = spells[bisect_right(spells, start - SETTLING, key=lambda each: each.start) - 1]
    return spell if start + timedelta(seconds=LENGTH) <= spell.end else None
