"""One controller, once: read it, keep its command alive, and say what it is doing."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Final

from throughband.control.field.controllers import FieldController, describe, setting_of, taken
from throughband.control.field.corridor import FieldCorridor
from throughband.control.service.foresight import Coming, foresee
from throughband.control.service.judge import Duty, Reading, Remedy, judge, remedy_for
from throughband.corridor.schedule import LOCAL
from throughband.store.records import Condition, Observation, Step
from throughband_adapters.contract import Command, Status
from throughband_adapters.errors import AdapterError, FencedError, UnreachableError

SIMULATOR: Final = "simulated controller"
"""The model that the simulator gives over NTCIP."""
SURVEY_INTERVAL: Final = 3600.0
SURVEY_WHILE_ALARMED: Final = 300.0
RESTORES_COUNT_FOR: Final = timedelta(hours=1)

_WRITES: Final = (Remedy.REPEAT, Remedy.RESTORE, Remedy.RECLAIM, Remedy.HAND_BACK)
_AWAY: Final = (Condition.UNREACHABLE, Condition.FLASH, Condition.MANUAL, Condition.BEHIND)
"""After any of these someone may have been at the cabinet, so the values are read again."""


def duty_of(street: FieldCorridor, controller: FieldController) -> Duty:
    if street.in_shadow:
        return Duty()
    active, part, ours = street.active, street.part_of(controller), street.our_commands(controller)
    idle = street.plan_at(controller) == LOCAL
    if active is None or part is None:
        return Duty(idle, ours=ours)
    return Duty(
        idle,
        street.orders.get(controller.key),
        part.commanded,
        part.command if part.commanded else None,
        ours,
        controller.endpoint.patterns,
        controller.last_failure or part.trouble,
        may_drop_out=part.apart or not active.all_or_nothing,
    )


@dataclass
class ControllerPoll:
    street: FieldCorridor
    controller: FieldController
    seen: Observation
    """The last observation at first, and this one's when it is done."""
    at: datetime
    allowed: Collection[Remedy]
    verify: bool = False
    """Read the values even if that is not due."""
    coming: Coming | None = None
    status: Status | None = None
    """None where it could not be read."""
    remedy: Remedy = Remedy.NONE
    """One that takes a step in the record first is left to the caller."""
    step: Step | None = None

    async def run(self) -> None:
        duty, now = duty_of(self.street, self.controller), self.at
        since = now - RESTORES_COUNT_FOR
        self.seen = replace(self.seen, restores=tuple(at for at in self.seen.restores if at > since))
        try:
            reading = await self._read(duty)
            remedy = remedy_for(duty, reading, self.seen, self.street.centre.settings.clock_limit)
            self.remedy = remedy if remedy in self.allowed else Remedy.NONE
            status = await self._write(duty, reading.status) if self.remedy in _WRITES else reading.status
            self.status, self.seen = status, judge(duty, status, replace(self.seen, silent_since=None))
            self._add_lights(duty)
            await self._look_ahead(duty, status)
            if setup := self.controller.setup:
                self.seen = replace(self.seen, simulated=setup.model == SIMULATOR)
        except FencedError:
            raise
        except AdapterError as error:
            unreachable = isinstance(error, UnreachableError) or self.street.active is None
            condition = Condition.UNREACHABLE if unreachable else Condition.BEHIND
            self.seen = replace(self.seen, condition=condition, detail=error.cause, on_plan=False, rejected=False)
            silent = isinstance(error, UnreachableError)
            self.seen = replace(self.seen, silent_since=(self.seen.silent_since or now) if silent else None)

    async def _read(self, duty: Duty) -> Reading:
        controller, wiped = self.controller, False
        status = await controller.status()
        if taken(status):
            return Reading(status)
        if isinstance(duty.command, int) and not duty.is_foreign(status.command):
            wiped = await self._read_deployed_values(duty, duty.command, status)
        else:
            await self._read_running_values(status)
        retry_due = Remedy.CATCH_UP in self.allowed and controller.clock.monotonic() >= controller.retry_at
        return Reading(await controller.fresh_status(), wiped, controller.heartbeat_due, retry_due)

    async def _read_deployed_values(self, duty: Duty, number: int, status: Status) -> bool:
        """True where they were lost with the command."""
        wanted, lost = duty.order.pattern if duty.order else None, status.command != number
        if lost or status.rejected or self.seen.condition in _AWAY or self._verify_due():
            values = await self.controller.values_of(number)
            if lost and values != wanted and not (self.seen.edited and values):
                return True
            self.seen = replace(self.seen, values=setting_of(values) if values else None, edited=values != wanted)
            self.controller.verified_at = self.controller.clock.monotonic()
        elif wanted and not self.seen.edited:
            self.seen = replace(self.seen, values=setting_of(wanted))
        return False

    async def _read_running_values(self, status: Status) -> None:
        """The values of whichever pattern runs, for the console."""
        if status.running is None:
            self.seen = replace(self.seen, values=None)
        elif status.running != self.seen.pattern or not self.seen.values or self._verify_due():
            values = await self.controller.values_of(status.running)
            self.seen = replace(self.seen, values=setting_of(values) if values else None)
            self.controller.verified_at = self.controller.clock.monotonic()

    async def _write(self, duty: Duty, found: Status) -> Status:
        controller = self.controller
        lapsed = controller.older_than(controller.asserted_at, controller.backup_time or float("inf"))
        await controller.command(duty.command)
        if self.remedy is Remedy.REPEAT:
            return found
        if self.remedy is Remedy.HAND_BACK:
            self._note("hand back", found.command, None)
        elif self.remedy is Remedy.RECLAIM:  # This retimes the street, as after the database is restored.
            self._note("restore", found.command, duty.command)
        if self.remedy is Remedy.RECLAIM or (self.remedy is Remedy.RESTORE and not lapsed):
            self.seen = replace(self.seen, restores=(*self.seen.restores, self.street.centre.clock.now()))
        status = await controller.status()
        if self.remedy is Remedy.HAND_BACK:
            await self._read_running_values(status)
        return status

    async def _look_ahead(self, duty: Duty, status: Status) -> None:
        """A survey can take a minute, so it comes after any write. It also gives the backup time."""
        controller = self.controller
        interval = SURVEY_WHILE_ALARMED if self.seen.upcoming or controller.survey_failure else SURVEY_INTERVAL
        wanted = self.coming or (duty.command is not None and Remedy.REPEAT in self.allowed)
        if wanted and not taken(status) and controller.older_than(controller.surveyed_at, interval):
            with suppress(AdapterError):  # The controller keeps the cause.
                await controller.survey()
        if self.coming is not None and (controller.surveyed_at is not None or not self.coming):
            self.seen = replace(self.seen, upcoming=await foresee(self.street, controller, status, self.coming))

    def _add_lights(self, duty: Duty) -> None:
        """A wrong offset stays on record, through new deployments, until the lights are seen to be right."""
        lights = self.controller.lights
        if not isinstance(duty.command, int):
            self.seen = replace(self.seen, offset_problem="")
        elif lights and lights.problem is not None and lights.deployment_id == self.seen.deployment_id:
            self.seen = replace(self.seen, offset_problem=lights.problem)

    def _verify_due(self) -> bool:
        interval = self.street.centre.settings.verify_interval
        return self.verify or self.controller.older_than(self.controller.verified_at, interval)

    def _note(self, step: str, found: Command | None, now: Command | None) -> None:
        part = self.street.part_of(self.controller)
        text = f"it was found on {describe(found)}, and put back on {describe(now)}"
        self.step = self.street.step(step, text, part.controller if part else self.controller.id)
