"""Reconciles one corridor: asks what to do next, and does it. All that it knows of a deployment is stored."""

import random
from datetime import datetime, timedelta
from typing import Final

import structlog

from throughband.control.deployment.cause import intent_for, scheduled
from throughband.control.deployment.decision import Activate, Deploy, Recorded, Settle, Situation, Stage, Watch, decide
from throughband.control.deployment.rollout import activate_staged, deploy
from throughband.control.deployment.undo import settle_open
from throughband.control.field.centre import Centre
from throughband.control.field.controllers import LONGEST_SILENCE
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.heartbeat import kept_alive
from throughband.control.service.foresight import Coming, coming_plans
from throughband.control.service.judge import Remedy
from throughband.control.service.planning import MissingTimings
from throughband.control.service.watch import EVERY_REMEDY, NO_CATCH_UP, log_alarms, poll, watch
from throughband.errors import ConflictError, InputError, StoreError
from throughband.store import alarms, deployments
from throughband.store.records import CorridorState

log = structlog.get_logger()

QUIET: Final = timedelta(seconds=8)
"""No poll starts this soon before a switch, so that a silent controller cannot delay it."""
LONGEST_YIELD: Final = 60.0
MOST_ACTIONS: Final = 6
"""In one turn. No decision should need as many, and the limit keeps a fault from filling the record."""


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
        self._missing = MissingTimings(centre, self._look_again)
        self._coming: tuple[object, Coming] = None, ()
        self._alarm: dict[tuple[str | None, str], str] | None = None

    @property
    def waiting(self) -> bool:
        """It has a deployment staged for a boundary."""
        return self.street is not None and self.street.state.open_id is not None

    @property
    def failing(self) -> bool:
        return bool(self._alarm)

    def has_news(self, state: CorridorState | None) -> bool:
        """Its record has changed, or a boundary has come."""
        changed = state is not None and _signature(state) != self._seen
        return changed or (self.wake_at is not None and self.centre.clock.now() >= self.wake_at)

    def poll_is_due(self, *, rush: bool) -> bool:
        """In a rush it waits for the corridors that are switching, though never long enough to lose a command."""
        clock = self.centre.clock
        if self.waiting and self.wake_at is not None and clock.now() > self.wake_at - QUIET:
            return False
        late = clock.monotonic() - self._poll_at
        return late >= 0 and (not rush or late >= min(self._heartbeat(), LONGEST_YIELD))

    async def reconcile(self, state: CorridorState | None) -> None:
        """`state` is None while the database is away. Whatever goes wrong here stops this corridor alone."""
        self.wake_at = None
        self._seen = _signature(state) if state else self._seen
        name = state.name if state else str(self.id)
        try:
            if state is None:
                await self._reassert_from_memory(None)
            else:
                async with self.centre.hold(self.id, wait=0) as street, kept_alive(street):
                    self.street = street
                    if street.state.mode != "retired":
                        await self._reconcile(street)
                    self._seen = self._seen and _signature(street.state)
        except ConflictError:
            self._look_again()  # Another process has the corridor.
        except StoreError as error:
            log.warning("cannot record", corridor=name, cause=str(error))
            await self._reassert_from_memory(state)
        except Exception as error:
            if not isinstance(error, InputError):
                log.exception("corridor failed", corridor=name)
            await self._reassert_from_memory(state)
            await self._set_alarm(name, "corridor", str(error) or type(error).__name__)
        finally:
            self._poll_at = self.centre.clock.monotonic() + self._interval()

    def let_go(self) -> None:
        self._missing.cancel()

    async def stop(self) -> None:
        self.let_go()
        if self.waiting and not self.centre.settings.shadow:
            async with self.centre.hold(self.id, wait=5) as street:
                await settle_open(street, "the daemon let go of the corridor before the boundary")

    async def _reconcile(self, street: FieldCorridor) -> None:
        running = street.state.active_id
        for _ in range(MOST_ACTIONS):
            match decide(await self._situation(street)):
                case Settle():
                    await settle_open(street, "the corridor or the clock changed before the boundary")
                case Activate(staged):
                    await activate_staged(street, staged)
                case Deploy(target):
                    intent = await intent_for(street, target)
                    await deploy(street, intent, keep=intent.trigger == "edit")
                case Stage(target, due_at):
                    await deploy(street, await scheduled(street, target), due_at=due_at)
                case Watch() as decision:
                    await self._watch(street, decision, just_switched=street.state.active_id != running)
                    return
        raise RuntimeError("deploying does not bring the corridor to what is due")

    async def _watch(self, street: FieldCorridor, decision: Watch, *, just_switched: bool) -> None:
        target, active = decision.target, street.active
        self.wake_at = decision.wake_at
        self._missing.compute_next(street.revision, target.plan)
        # Straight after a switch there is nothing to see, unless a controller was left out and holds a stale command.
        if not (just_switched and active and all(part.commanded for part in active.parts.values())):
            basis = street.revision.id, len(street.revision.timings), target.until
            if self._coming[0] != basis:
                self._coming = basis, coming_plans(street.revision, target.until)
            # A controller that catches up would take the pattern that the staged timing is waiting in.
            await watch(street, NO_CATCH_UP if self.waiting else EVERY_REMEDY, self._coming[1])
            if active and street.state.active_id != active.id:
                self._look_again()  # It was rolled back.
        failure = self._missing.failure(street.revision, target.plan) if decision.lacks_timing else ""
        await self._set_alarm(street.state.name, "deployment", failure)

    async def _situation(self, street: FieldCorridor) -> Situation:
        storage, opened, latest = self.centre.storage, None, []
        street.revision = await storage.revision(street.revision.id)  # It may have gained a timing.
        if street.state.open_id is not None:
            found = await storage.read(deployments.get_deployment, street.state.open_id, brief=True)
            opened = Recorded(found, await self.centre.orders_for(found))
        if street.in_shadow:
            latest = await storage.read(deployments.list_deployments, deployments.Filter(self.id), 1)
        return Situation(
            now=self.centre.clock.now(),
            state=street.state,
            revision=street.revision,
            active=Recorded(street.active, street.orders) if street.active else None,
            opened=opened,
            shadow=street.in_shadow,
            latest=latest[0] if latest else None,
            stage_ahead=timedelta(seconds=self.centre.settings.stage_ahead),
        )

    async def _reassert_from_memory(self, state: CorridorState | None) -> None:
        """Only while memory agrees with whatever is known of the record."""
        street = self.street
        if street is None or not self.centre.sole or street.in_shadow or street.state.mode == "retired":
            return
        if state is None or (state.mode, state.active_id) == (street.state.mode, street.state.active_id):
            with self.centre.unrecorded(self.id):
                async with kept_alive(street):
                    await poll(street, street.controllers.values(), (Remedy.REPEAT, Remedy.RESTORE))

    async def _set_alarm(self, name: str, kind: str, message: str) -> None:
        troubles: dict[tuple[str | None, str], str] = {(None, kind): message} if message else {}
        if self._alarm is None or troubles.keys() != self._alarm.keys():
            now = self.centre.clock.now()
            events = await self.centre.storage.jot(alarms.sync_alarms, self.id, troubles, now, of_controllers=False)
            log_alarms(name, events)
            self._alarm = troubles

    def _look_again(self) -> None:
        """On the next tick."""
        self._seen = None

    def _interval(self) -> float:
        """Shorter just after a switch, and a little uneven, so that corridors do not all poll at once."""
        interval = min(self.centre.settings.poll_interval, self._heartbeat())
        if self.street and self.street.active and self.street.active.confirming:
            age = (self.centre.clock.now() - self.street.active.verdict.at).total_seconds()
            interval = min(interval, max(age, 3.0))
        return interval * random.uniform(0.9, 1.0)

    def _heartbeat(self) -> float:
        return min(each.heartbeat for each in self.street.controllers.values()) if self.street else LONGEST_SILENCE


def _signature(state: CorridorState) -> object:
    return state.revision_id, state.mode, state.active_id, state.open_id, state.released_id
