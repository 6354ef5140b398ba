"""Every corridor's standing. It is gathered once for all the screens that ask, since a city's takes a while."""

import asyncio
import time
from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Final, Literal

from throughband.control.field.centre import Centre
from throughband.control.operations import statuses
from throughband.control.operations.alarms import Group, grouped
from throughband.control.operations.statuses import CorridorStatus
from throughband.corridor.network import Network
from throughband.corridor.schedule import FREE, LOCAL
from throughband.store.alarms import open_alarms
from throughband.store.records import Condition, Outcome

Tone = Literal["bad", "warn", "busy", "idle", "ok"]

TONES: Final[tuple[Tone, ...]] = ("bad", "warn", "busy", "idle", "ok")
"""The most urgent first."""
LEAST_LIFE: Final = 1.0
MOST_LIFE: Final = 10.0
REST: Final = 10
"""A gathering serves for this many times as long as it took, which bounds the share of the processor that it gets."""
PATIENCE: Final = 0.05
"""Seconds that a page waits for a new gathering before it makes do with the last one."""
OLDEST: Final = 20.0
MISSED_POLLS: Final = 3
POLL_ALLOWANCE: Final = 30.0


@dataclass(frozen=True)
class Standing:
    """A corridor's status, summed up."""

    status: CorridorStatus
    tone: Tone
    verdict: str
    stale: bool
    """Its controllers should have been polled again by now."""
    alarms: list[Group]
    """By cause, without those that are shelved."""

    @property
    def name(self) -> str:
        return self.status.state.label

    @property
    def is_network(self) -> bool:
        return isinstance(self.status.corridor, Network)

    @property
    def zone(self) -> str | None:
        return self.status.corridor.timezone if self.status.corridor else None

    @property
    def plan(self) -> str:
        return self.status.active.plan if self.status.active else LOCAL

    @property
    def troubled(self) -> bool:
        return self.tone in ("bad", "warn")

    @property
    def overridden(self) -> bool:
        """There is an override to release. For a network, that of any of its corridors counts."""
        own = self.status.target is not None and self.status.target.source == "override"
        return own or (self.is_network and bool(self.status.commanders))

    @property
    def conditions(self) -> Counter[Condition]:
        return Counter(seen.condition for seen in (self.status.seen.controllers if self.status.seen else ()))

    def matches(self, search: str) -> bool:
        """Each word is somewhere in its name, its plan or its signals' names."""
        if not (words := search.casefold().split()):
            return True
        signals = self.status.corridor.signals if self.status.corridor else ()
        text = "\n".join([self.name, self.plan, *(signal.name for signal in signals)]).casefold()
        return all(word in text for word in words)


@dataclass(frozen=True)
class Gathering:
    standings: list[Standing]
    """Trouble first, then by name."""
    alarms: int
    controllers: int
    on_plan: int


class Board:
    def __init__(self, centre: Centre) -> None:
        self._centre = centre
        self._latest: Gathering | None = None
        self._good_until = self._usable_until = 0.0
        self._renewal: asyncio.Task[Gathering] | None = None
        self._changes = 0
        self._counted = 0.0, 0
        self._turn = asyncio.Lock()

    def expire(self) -> None:
        """An operator sees the effect of an action at once."""
        self._changes += 1
        self._counted = 0.0, 0
        self._good_until = self._usable_until = 0.0

    async def everything(self) -> Gathering:
        if self._latest is None or not self._good_until <= time.monotonic() < self._usable_until:
            return await self._fresh()
        if self._renewal is None or self._renewal.done():
            self._renewal = asyncio.create_task(self._fresh())
            # A failure that nobody waits for is met again by whoever asks once the last gathering is too old.
            self._renewal.add_done_callback(lambda task: task.cancelled() or task.exception())
        done, _ = await asyncio.wait([self._renewal], timeout=PATIENCE)
        return done.pop().result() if done else self._latest

    async def new_alarms(self) -> int:
        """The causes that nobody has acknowledged or shelved, for the navigation bar."""
        if time.monotonic() >= self._counted[0]:
            changes, now = self._changes, self._centre.clock.now()
            found = [each for each in await self._centre.storage.read(open_alarms) if each.state_at(now) == "new"]
            self._counted = time.monotonic() + LEAST_LIFE * (changes == self._changes), len(grouped(found, now))
        return self._counted[1]

    async def simulated(self) -> set[str]:
        """The names of the corridors and networks that have a simulated controller."""
        return {each.name for each in (await self.everything()).standings if each.status.simulated}

    async def one(self, name: str) -> Standing:
        """Always fresh."""
        (status,) = await statuses.statuses(self._centre, name)
        return self._judge(status, self._centre.clock.now())

    async def _fresh(self) -> Gathering:
        async with self._turn:
            if self._latest is None or time.monotonic() >= self._good_until:
                began, changes, now = time.monotonic(), self._changes, self._centre.clock.now()
                found = await statuses.statuses(self._centre)
                self._latest = await self._centre.compute(lambda: self._gather(found, now))
                ended = time.monotonic()
                if changes == self._changes:
                    self._good_until = ended + min(max(REST * (ended - began), LEAST_LIFE), MOST_LIFE)
                    self._usable_until = began + OLDEST
            return self._latest

    def _gather(self, listed: list[CorridorStatus], now: datetime) -> Gathering:
        found = sorted((self._judge(status, now) for status in listed), key=_urgency)
        once = [each for each in found if not each.status.state.member]  # A network answers for its corridors.
        return Gathering(
            found,
            alarms=sum(len(each.alarms) for each in once),
            controllers=sum(len(s.status.corridor.controllers) for s in once if s.status.corridor),
            on_plan=sum(c.on_plan for s in once if s.status.seen and not s.stale for c in s.status.seen.controllers),
        )

    def _judge(self, status: CorridorStatus, now: datetime) -> Standing:
        allowed = timedelta(seconds=MISSED_POLLS * self._centre.settings.poll_interval + POLL_ALLOWANCE)
        stale = status.seen is not None and now - status.seen.at > allowed
        alarms = grouped((each for each in status.alarms if each.state_at(now) != "shelved"), now)
        return Standing(status, *_verdict(status, stale, alarms), stale, alarms)


def _verdict(status: CorridorStatus, stale: bool, alarms: list[Group]) -> tuple[Tone, str]:
    active, target = status.active, status.target
    if alarms:
        urgent = any(not each.first.acknowledged_at and each.first.severity != "minor" for each in alarms)
        return "bad" if urgent else "warn", f"{len(alarms)} alarms" if len(alarms) > 1 else "Alarm"
    if target is None:
        return "bad", "Damaged"
    if status.state.mode == "retired":
        return "idle", "Retired"
    if stale:
        return "warn", "Not polled"
    if status.shadow:
        return "idle", "Shadow"
    if status.state.mode == "paused":
        return "idle", "Paused"
    if target.plan != (active.plan if active else LOCAL):
        return "busy", "Change due"
    if active and active.outcome is Outcome.PARTIAL:
        return "warn", "Partial"
    if status.seen is None:
        return "idle", "Not polled yet"
    if status.alarms:
        return "idle", "Alarm shelved"
    if any(seen.condition is Condition.UNREACHABLE for seen in status.seen.controllers):
        return "busy", "No answer"
    if any(seen.condition is Condition.PREEMPTED for seen in status.seen.controllers):
        return "busy", "Preemption"
    if (active and active.confirming) or not all(seen.on_plan for seen in status.seen.controllers):
        return "busy", "Transition"
    if status.state.member and status.taken:
        return "busy", "Crossings taken" if sum(len(names) for _, names in status.taken) > 1 else "Crossing taken"
    if active is None or active.plan in (FREE, LOCAL):
        return "ok", "Local" if target.plan == LOCAL else "Free"
    return "ok", "In step"


def _urgency(standing: Standing) -> tuple[int, int, bool, bool, str]:
    # A corridor in transition keeps its place, so that rows do not jump about at every plan change.
    rank = TONES.index(standing.tone) if standing.troubled else len(TONES)
    by_hand = standing.overridden or standing.status.state.mode == "paused"
    return (
        rank,
        -sum(len(each.alarms) for each in standing.alarms),
        not by_hand,
        not standing.is_network,
        standing.name.casefold(),
    )
