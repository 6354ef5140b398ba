"""Reconciles one corridor: deploys what is due, stages what is next, and watches what runs."""

import asyncio
import random
from datetime import datetime, timedelta
from typing import Final

import structlog

from throughband.control.deployment.rollout import Rollout
from throughband.control.deployment.target import Target, is_met, target_at
from throughband.control.deployment.timings import timing_to_deploy
from throughband.control.deployment.undo import settle_open, withdraw_staged
from throughband.control.field.centre import Centre, FieldCorridor
from throughband.control.service.observe import back_off, heartbeat
from throughband.control.service.watch import log_alarms, poll, watch
from throughband.errors import ConflictError, InputError, StoreError
from throughband.planning.timing import Timing
from throughband.store import alarms, deployments
from throughband.store.records import CorridorState, Deployment, Intent, Outcome

log = structlog.get_logger()

ACTOR: Final = "scheduler"
PLANNING_WAIT: Final = 10.0
"""A plan that takes longer is left to finish by itself, while the corridor is watched."""
QUIET: Final = timedelta(seconds=8)
"""No poll starts this soon before a switch, so that a silent controller cannot delay it."""
RETRIES_AFTER_ROLLBACK: Final = (900.0, 14_400.0)
"""A roll-back disturbs the street twice, so it is retried far less often than a refusal."""


class Reconciler:
    def __init__(self, centre: Centre, corridor_id: int) -> None:
        self.centre = centre
        self.id = corridor_id
        self.street: FieldCorridor | None = None
        """As last seen. It is what the sole daemon re-asserts while the database is away."""
        self.wake_at: datetime | None = None
        """The next instant at which something is due by the wall clock."""
        self._poll_at = 0.0
        self._seen: object = None
        self._staged: tuple[Rollout, datetime] | None = None
        self._planning: tuple[object, asyncio.Future[tuple[Timing | None, int]]] | None = None
        self._awaited: asyncio.Future[tuple[Timing | None, int]] | None = None
        self._alarm: dict[tuple[str | None, str], str] | None = None

    def is_due(self, state: CorridorState | None) -> bool:
        now = self.centre.clock.now()
        if state and _signature(state) != self._seen:
            return True
        if (self.wake_at and now >= self.wake_at) or (self._awaited and self._awaited.done()):
            return True
        return self.centre.clock.monotonic() >= self._poll_at and not (self._staged and now > self._staged[1] - QUIET)

    async def reconcile(self, state: CorridorState | None) -> None:
        """`state` is None while the database is away. Whatever goes wrong here stops this corridor alone."""
        self.wake_at = self._awaited = None
        self._seen = _signature(state) if state else self._seen
        try:
            if state is None:
                await self._reassert_from_memory()
            else:
                async with self.centre.hold(self.id, wait=0) as street:
                    self.street = street
                    await self._reconcile(street)
                    self._seen = _signature(street.state)
        except ConflictError:
            self._seen = None  # Another process has the corridor. Look again on the next tick.
        except StoreError as error:
            log.warning("cannot record", corridor=state.name if state else self.id, cause=str(error))
            self._staged = None
            await self._reassert_from_memory()
        except Exception as error:
            if not isinstance(error, InputError):
                log.exception("corridor failed", corridor=state.name if state else self.id)
            self._staged = None
            await self._reassert_from_memory()
            await self._set_alarm(state.name if state else "", "corridor", str(error) or type(error).__name__)
        finally:
            self._poll_at = self.centre.clock.monotonic() + self._interval()

    async def stop(self) -> None:
        if self._staged:
            async with self.centre.hold(self.id, wait=5) as street:
                if street.state.open_id == self._staged[0].id:
                    await withdraw_staged(street, "the daemon let go of the corridor before the boundary")

    @property
    def waiting(self) -> bool:
        """It has a deployment staged for a boundary."""
        return self._staged is not None

    @property
    def failing(self) -> bool:
        return bool(self._alarm)

    async def _reconcile(self, street: FieldCorridor) -> None:
        if self._staged and self._staged[0].id != street.state.open_id:
            self._staged = None
        if not self._staged:
            await settle_open(street)
        now, before = self.centre.clock.now(), street.state.active_id
        target = target_at(street.corridor, street.state, street.active, now)
        if self._staged:
            await self._switch(street, now)
        trouble = (
            await self._deploy(street, target, now)
            if not self._staged
            else (self._alarm or {}).get((None, "deployment"), "")
        )
        if street.state.active_id == before:
            # A controller that catches up would take the pattern that the staged timing is waiting in.
            await watch(street, reassert=True, catch_up=not self._staged)
            if street.state.active_id != before:
                self.wake_at = now
        if not self._staged and target.until and not self._awaited:
            await self._stage_ahead(street, target.until)
        self._wake_by(self._staged[1] if self._staged else target.until)
        await self._set_alarm(street.state.name, "deployment", trouble)

    async def _switch(self, street: FieldCorridor, now: datetime) -> None:
        assert self._staged
        rollout, boundary = self._staged
        then, intent = target_at(street.corridor, street.state, street.active, max(now, boundary)), rollout.intent
        asked = (then.plan, then.since, street.state.revision_id) == (
            intent.plan,
            intent.period_start,
            intent.revision_id,
        )
        too_early = (boundary - now).total_seconds() > 2 * self.centre.settings.stage_ahead
        if not asked or too_early or self.centre.in_shadow(street.state):
            self._staged = None
            await withdraw_staged(street, "the corridor or the clock changed before the boundary")
        elif now >= boundary:
            self._staged = None
            await rollout.activate(street)

    async def _deploy(self, street: FieldCorridor, target: Target, now: datetime) -> str:
        """Deploy the target unless it runs already. Returns what keeps it from running."""
        shadow = self.centre.in_shadow(street.state)
        if is_met(target, street.state, None if shadow else street.active):
            return ""
        tries = await self._tries(street, target)
        if shadow and tries and tries[0].outcome is Outcome.SHADOW:
            return ""
        # A refusal ahead of the boundary does not put off the attempt at the boundary itself.
        failed = [t for t in tries if _failed(t) and (target.since is None or t.verdict.at >= target.since)]
        if failed:
            limits = () if failed[0].outcome is Outcome.REFUSED else RETRIES_AFTER_ROLLBACK
            retry_at = failed[0].verdict.at + timedelta(seconds=back_off(len(failed), *limits))
            if failed[0].verdict.at <= now < retry_at:
                self._wake_by(retry_at)
                return _failure(failed[0])
        try:
            intent = await self._intent(street, target, now)
        except InputError as error:
            return f"plan {target.plan} cannot be computed: {error}"
        if intent is None:
            return _failure(failed[0]) if failed else ""
        rollout = Rollout(intent)
        await rollout.deploy(street)
        if shadow or street.state.active_id == rollout.id:
            return ""
        return _failure(await self.centre.storage.read(deployments.get_deployment, rollout.id))

    async def _stage_ahead(self, street: FieldCorridor, boundary: datetime) -> None:
        now, lead = self.centre.clock.now(), timedelta(seconds=self.centre.settings.stage_ahead)
        if now < boundary - lead:
            self._wake_by(boundary - lead)
            return
        target = target_at(street.corridor, street.state, street.active, boundary)
        # Until the running deployment is confirmed, the spare pattern holds the timing that it would go back to.
        busy = (street.active and street.active.confirming) or self.centre.in_shadow(street.state)
        if busy or now >= boundary or is_met(target, street.state, street.active):
            return
        if any(map(_failed, await self._tries(street, target))):
            return
        try:
            intent = await self._intent(street, target, boundary)
        except InputError:
            return  # The boundary raises the alarm.
        if intent and await (rollout := Rollout(intent)).prepare(street):
            await street.record(rollout.id, [street.step("wait", f"staged for {boundary:%Y-%m-%d %H:%M:%S} UTC")])
            self._staged = rollout, boundary

    async def _tries(self, street: FieldCorridor, target: Target) -> list[Deployment]:
        """The latest deployments, newest first, as far back as they were for this target."""
        latest = await self.centre.storage.read(deployments.list_deployments, deployments.Filter(self.id), 8)
        found = []
        for earlier in latest:
            if is_met(target, street.state, earlier):
                found.append(earlier)
            elif earlier.id == street.state.active_id:
                break
        return found

    async def _intent(self, street: FieldCorridor, target: Target, at: datetime) -> Intent | None:
        """None while the timing is still being computed."""
        key = (street.state.revision_id, street.state.active_id, target.plan, target.since)
        if self._planning is None or self._planning[0] != key:
            running, thin = street.running, self.centre.settings.thin_band
            future = self.centre.compute(lambda: timing_to_deploy(street.corridor, target.plan, running, at, thin))
            self._planning = key, future
            await asyncio.wait([future], timeout=min([PLANNING_WAIT, *map(heartbeat, street.controllers.values())]))
        if not self._planning[1].done():
            self._awaited = self._planning[1]
            return None
        timing, _ = self._planning[1].result()  # A failure stays, so it is not computed again on every poll.
        self._planning = None
        return Intent(target.plan, timing, street.state.revision_id, "schedule", ACTOR, target.reason, target.since)

    async def _reassert_from_memory(self) -> None:
        if self.street and self.centre.sole and not self.centre.in_shadow(self.street.state):
            with self.centre.unrecorded(self.id):
                await poll(self.street, reassert=True)

    async def _set_alarm(self, name: str, kind: str, message: str) -> None:
        troubles: dict[tuple[str | None, str], str] = {(None, kind): message} if message else {}
        if self._alarm is None or troubles.keys() != self._alarm.keys():
            now = self.centre.clock.now()
            events = await self.centre.storage.write(alarms.sync_alarms, self.id, troubles, now, of_controllers=False)
            log_alarms(name, events)
            self._alarm = troubles

    def _wake_by(self, at: datetime | None) -> None:
        self.wake_at = min(filter(None, (self.wake_at, at)), default=None)

    def _interval(self) -> float:
        """Shorter just after a switch, and a little uneven, so that corridors do not all poll at once."""
        interval = self.centre.settings.poll_interval
        if self.street:
            interval = min([interval, *map(heartbeat, self.street.controllers.values())])
            if self.street.active and self.street.active.confirming:
                age = (self.centre.clock.now() - self.street.active.verdict.at).total_seconds()
                interval = min(interval, max(age, 3.0))
        return interval * random.uniform(0.9, 1.0)


def _signature(state: CorridorState) -> object:
    return state.revision_id, state.mode, state.active_id, state.open_id, state.released_id


def _failed(deployment: Deployment) -> bool:
    """The field would not take it. One that was only cut short or withdrawn may be tried again at once."""
    step = deployment.verdict.step
    return step == "put back" or (deployment.outcome is Outcome.REFUSED and step != "wait")


def _failure(deployment: Deployment) -> str:
    return f"plan {deployment.plan} was {deployment.outcome.value.replace('_', ' ')}: {deployment.verdict.message}"
