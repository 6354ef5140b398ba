"""One controller, once: read it, keep its command alive, and say what it is doing."""

from dataclasses import dataclass, replace
from typing import Final

from throughband.control.deployment.rollout import stage
from throughband.control.field.centre import FieldCorridor
from throughband.control.field.checks import Wanted, inspect, survey
from throughband.control.field.controllers import FieldController, describe, on_plan, setting_of
from throughband.corridor.schedule import LOCAL
from throughband.store.records import Condition, Observation, Step
from throughband_adapters.contract import Command, Mode, Status
from throughband_adapters.errors import AdapterError, FencedError, UnreachableError

SURVEY_INTERVAL: Final = 3600.0
LONGEST_SILENCE: Final = 300.0
FIRST_RETRY: Final = 30.0
LAST_RETRY: Final = 900.0
# A controller's clock reads in whole seconds. With one threshold, a steady drift would open and close its alarm.
DRIFT_OPENS: Final = 1.5
DRIFT_CLOSES: Final = 0.6

_AS_REPORTED: Final = {
    Mode.IN_STEP: Condition.IN_STEP,
    Mode.TRANSITION: Condition.TRANSITION,
    Mode.FREE: Condition.FREE,
    Mode.FLASH: Condition.FLASH,
    Mode.MANUAL: Condition.MANUAL,
    Mode.PREEMPTED: Condition.PREEMPTED,
}
_AWAY: Final = (Condition.UNREACHABLE, Condition.FLASH, Condition.MANUAL, Condition.BEHIND)
"""After any of these someone may have been at the cabinet, so the values are read again."""


def back_off(failures: int, first: float = FIRST_RETRY, last: float = LAST_RETRY) -> float:
    return min(first * 2.0 ** min(failures - 1, 20), last)


def heartbeat(controller: FieldController) -> float:
    """The longest that a command goes without being repeated. The poll may add as much again."""
    return min((controller.backup_time or LONGEST_SILENCE * 4) / 4, LONGEST_SILENCE)


@dataclass
class ControllerPoll:
    street: FieldCorridor
    controller: FieldController
    wanted: Wanted | None
    last: Observation
    reassert: bool
    """It may repeat the deployed command, and restore it where it was lost."""
    catch_up: bool
    """It may bring on a controller that was left out, which takes a step in the record."""
    step: Step | None = None

    async def observe(self) -> Observation:
        fresh = replace(self.last, on_plan=False, rejected=False)
        try:
            status = await self.controller.adapter.status()
            fresh = replace(fresh, pattern=status.running, drift=status.drift)
            if status.mode in (Mode.FLASH, Mode.MANUAL):  # A technician at the cabinet wins.
                return replace(fresh, condition=_AS_REPORTED[status.mode], detail=status.reason)
            return await self._tend(status, fresh)
        except FencedError:
            raise
        except AdapterError as error:
            condition = Condition.UNREACHABLE if isinstance(error, UnreachableError) else Condition.BEHIND
            return replace(
                fresh, condition=condition if self.street.active else Condition.UNREACHABLE, detail=error.cause
            )

    async def _tend(self, status: Status, seen: Observation) -> Observation:
        active, controller = self.street.active, self.controller
        if self.street.centre.in_shadow(self.street.state):
            return self._left_alone(status, await self._read_values(status, seen))
        if active is None or active.plan == LOCAL:
            left_out = active is not None and controller.key not in active.commands
            if self.catch_up and (left_out or status.command in controller.endpoint.patterns):
                await controller.command(None)
                status = await controller.adapter.status()
                self.step = self._caught_up(None) if left_out else None
            return self._left_alone(status, await self._read_values(status, seen))
        if active.timing and self.wanted is None:
            return replace(seen, condition=Condition.BEHIND, detail="it was added after the running deployment")
        if controller.key not in active.commands:
            return await self._bring_on(status, seen)
        return await self._keep(status, seen, active.commands[controller.key])

    async def _keep(self, status: Status, seen: Observation, command: Command) -> Observation:
        controller, now = self.controller, self.street.centre.clock.monotonic()
        lost = status.command != command
        if lost and status.command is not None and status.command not in controller.endpoint.patterns:
            detail = f"someone else commanded {describe(status.command)}"
            return replace(await self._read_values(status, seen), condition=Condition.CHANGED, detail=detail)
        if isinstance(command, int) and command not in controller.endpoint.patterns:
            return await self._bring_on(status, seen)  # A new revision owns other patterns.
        if self.wanted and isinstance(command, int):
            if lost or status.rejected or self.last.condition in _AWAY or self._verify_due():
                values = await controller.adapter.read_pattern(command)
                wrong = values != self.wanted.pattern
                if wrong and lost and not (seen.edited and values):
                    return await self._bring_on(status, seen)  # The values were lost with the command.
                seen, controller.verified_at = (
                    replace(seen, values=setting_of(values) if values else None, edited=wrong),
                    now,
                )
            elif not seen.edited:
                seen = replace(seen, values=setting_of(self.wanted.pattern))
        if self.reassert and (controller.surveyed_at is None or now - controller.surveyed_at > SURVEY_INTERVAL):
            await survey(self.street, controller)
        if self.reassert and (
            lost or controller.asserted_at is None or now - controller.asserted_at >= heartbeat(controller)
        ):
            await controller.command(command)
            controller.asserted_at = now
            if lost and status.command is not None:  # This retimes the street, as after the database is restored.
                text = f"it was found on {describe(status.command)}, and put back on {describe(command)}"
                self.step = self.street.step("restore", text, controller.key)
            if lost:
                status = await controller.adapter.status()
        return self._judge(status, replace(seen, pattern=status.running), command)

    async def _bring_on(self, status: Status, seen: Observation) -> Observation:
        """The check, stage and activate steps for one controller."""
        controller, now = self.controller, self.street.centre.clock.monotonic()
        if self.catch_up and self.street.active and now >= controller.retry_at:
            part = await inspect(self.street, controller, self.street.active.plan, self.wanted)
            if not part.trouble:
                await stage(part)
            if not part.trouble:
                try:
                    await controller.command(part.command)
                except AdapterError as error:
                    part.fail(error)
            if not part.trouble:
                self.step, controller.asserted_at, controller.verified_at = self._caught_up(part.command), now, now
                controller.failures, controller.last_failure = 0, ""
                status = await controller.adapter.status()
                values = setting_of(self.wanted.pattern) if self.wanted else None
                return self._judge(
                    status, replace(seen, pattern=status.running, values=values, edited=False), part.command
                )
            controller.failures, controller.last_failure = controller.failures + 1, part.trouble
            controller.retry_at = now + back_off(controller.failures)
        detail = controller.last_failure or "it has not taken the deployment yet"
        return replace(await self._read_values(status, seen), condition=Condition.BEHIND, detail=detail)

    def _judge(self, status: Status, seen: Observation, command: Command | None) -> Observation:
        if status.command != command:
            return replace(seen, condition=Condition.BEHIND, detail=f"it has gone over to {describe(status.command)}")
        if seen.edited:
            return replace(seen, condition=Condition.CHANGED, detail=f"{describe(command)} was edited in the field")
        seen = replace(seen, on_plan=on_plan(status, command), rejected=status.rejected)
        drifting = abs(status.drift or 0) > (DRIFT_CLOSES if self.last.drifting else DRIFT_OPENS)
        seen = replace(seen, drifting=drifting and isinstance(command, int))
        if status.mode is Mode.IN_STEP and not seen.on_plan:
            return replace(seen, condition=Condition.TRANSITION, detail=f"still on pattern {status.running}")
        if status.mode is Mode.IN_STEP and seen.drifting:
            return replace(seen, condition=Condition.CLOCK_DRIFT, detail=f"its clock is {status.drift:+.1f} s off")
        return replace(seen, condition=_AS_REPORTED[status.mode], detail=status.reason)

    def _left_alone(self, status: Status, seen: Observation) -> Observation:
        doing = describe(status.running) if status.running else f"free ({status.reason})" if status.reason else "free"
        ours = status.command in self.controller.endpoint.patterns and not self.street.centre.in_shadow(
            self.street.state
        )
        if status.command is not None and not ours:
            doing += ", by a command that this daemon does not repeat"
        return replace(
            seen,
            condition=Condition.BEHIND if ours else Condition.LOCAL,
            detail=f"running {doing}",
            on_plan=not ours,
            edited=False,
            drifting=False,
        )

    async def _read_values(self, status: Status, seen: Observation) -> Observation:
        """The values of whichever pattern runs, for the console."""
        if status.running is None:
            return replace(seen, values=None)
        if status.running == self.last.pattern and seen.values and not self._verify_due():
            return seen
        values = await self.controller.adapter.read_pattern(status.running)
        self.controller.verified_at = self.street.centre.clock.monotonic()
        return replace(seen, values=setting_of(values) if values else None)

    def _verify_due(self) -> bool:
        centre, last = self.street.centre, self.controller.verified_at
        return last is None or centre.clock.monotonic() - last >= centre.settings.verify_interval

    def _caught_up(self, command: Command | None) -> Step:
        return self.street.step("catch up", describe(command), self.controller.key, data={"command": command})
