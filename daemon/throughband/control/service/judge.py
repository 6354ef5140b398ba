"""What a controller's reading means, and what to do about it. Pure."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Final

from throughband.control.field.checks import passing_obstacle
from throughband.control.field.controllers import describe, on_plan, taken
from throughband.control.field.orders import Order
from throughband.store.records import Condition, Observation
from throughband_adapters.contract import Command, Mode, Status

# A controller's clock reads in whole seconds. With one threshold, a steady drift would open and close its alarm.
DRIFT_OPENS: Final = 1.5
DRIFT_CLOSES: Final = 0.6
CONTESTED: Final = 3
"""Restores within an hour."""

_AS_REPORTED: Final = {
    Mode.IN_STEP: Condition.IN_STEP,
    Mode.TRANSITION: Condition.TRANSITION,
    Mode.FREE: Condition.FREE,
    Mode.FLASH: Condition.FLASH,
    Mode.MANUAL: Condition.MANUAL,
    Mode.PREEMPTED: Condition.PREEMPTED,
}
NOT_DEPLOYED: Final = "the running deployment was made before it had this address. Push again, or release"


@dataclass(frozen=True)
class Duty:
    """What the record asks of one controller."""

    idle: bool = True
    """Nothing is asked of its corridor."""
    order: Order | None = None
    """None where the running deployment was not made for it."""
    took: bool = False
    command: Command | None = None
    """What it took."""
    ours: frozenset[Command] = frozenset()
    """The commands that may be replaced or withdrawn."""
    owned_patterns: tuple[int, ...] = ()
    trouble: str = ""
    """Why it has not taken its order."""
    may_drop_out: bool = False
    """The deployment goes on without it, if it rejects the plan."""

    def is_foreign(self, command: Command | None) -> bool:
        return command is not None and command not in self.ours


@dataclass(frozen=True)
class Reading:
    status: Status
    wiped: bool = False
    """It has lost its values with its command, as a controller that was swapped for another has."""
    repeat_due: bool = False
    retry_due: bool = False
    """It is time for another attempt to bring it on, and no staged timing waits in its spare pattern."""


class Remedy(Enum):
    NONE = auto()
    REPEAT = auto()
    RESTORE = auto()
    """It has lost its command."""
    RECLAIM = auto()
    """It holds another of ours."""
    HAND_BACK = auto()
    CATCH_UP = auto()
    LEAVE_OUT = auto()


def remedy_for(duty: Duty, reading: Reading, seen: Observation, clock_limit: float) -> Remedy:
    status = reading.status
    if taken(status):  # A technician at the cabinet wins.
        return Remedy.NONE
    if duty.order and not duty.took and reading.retry_due and not passing_obstacle(duty.order, status, clock_limit):
        return Remedy.CATCH_UP
    if duty.command is None:
        # Its own schedule knows the time of day, and a stale command does not.
        return Remedy.HAND_BACK if status.command in duty.ours else Remedy.NONE
    if duty.is_foreign(status.command):
        return Remedy.NONE
    if reading.wiped or (isinstance(duty.command, int) and duty.command not in duty.owned_patterns):
        return Remedy.CATCH_UP
    if status.command is None:
        return Remedy.RESTORE
    if status.command != duty.command:
        return Remedy.RECLAIM if len(seen.restores) < CONTESTED else Remedy.NONE
    if status.rejected and duty.may_drop_out and not seen.edited:
        return Remedy.LEAVE_OUT
    return Remedy.REPEAT if reading.repeat_due else Remedy.NONE


def judge(duty: Duty, status: Status, seen: Observation) -> Observation:
    """`seen` is the last observation, with any values that have been read since."""
    seen = replace(seen, pattern=status.running, drift=status.drift, on_plan=False, rejected=False)
    alarms = tuple(text for text in status.alarms if text != status.zone_problem)
    seen = replace(seen, alarms=alarms, zone_problem=status.zone_problem if isinstance(duty.command, int) else "")
    if taken(status) and not (duty.idle and status.scheduled_flash):
        return replace(seen, condition=_AS_REPORTED[status.mode], detail=status.reason)
    if duty.idle:
        return _left_alone(duty, status, seen)
    if not duty.took:
        detail = NOT_DEPLOYED if duty.order is None else duty.trouble or "it has not taken the deployment yet"
        return replace(seen, condition=Condition.BEHIND, detail=detail, edited=False)
    if duty.is_foreign(status.command):
        return replace(seen, condition=Condition.CHANGED, detail=f"someone else commanded {describe(status.command)}")
    if status.command != duty.command:
        return replace(seen, condition=Condition.BEHIND, detail=f"it has gone over to {describe(status.command)}")
    if seen.edited:
        return replace(seen, condition=Condition.CHANGED, detail=f"{describe(duty.command)} was edited in the field")
    if seen.zone_problem:
        return replace(seen, condition=Condition.CLOCK_DRIFT, detail=seen.zone_problem)
    drifting = abs(status.drift or 0) > (DRIFT_CLOSES if seen.drifting else DRIFT_OPENS)
    seen = replace(seen, on_plan=on_plan(status, duty.command), rejected=status.rejected)
    seen = replace(seen, drifting=drifting and isinstance(duty.command, int))
    if status.mode is Mode.IN_STEP and not seen.on_plan:
        return replace(seen, condition=Condition.TRANSITION, detail=f"still on pattern {status.running}")
    if status.mode is Mode.IN_STEP and seen.drifting:
        return replace(seen, condition=Condition.CLOCK_DRIFT, detail=f"its clock is {status.drift:+z.1f} s off")
    return replace(seen, condition=_AS_REPORTED[status.mode], detail=status.reason)


def _left_alone(duty: Duty, status: Status, seen: Observation) -> Observation:
    doing = f"free ({status.reason})" if status.reason else "free"
    if status.running:
        doing = describe(status.running)
    elif status.scheduled_flash:
        doing = "flash, by its own schedule"
    if duty.is_foreign(status.command):
        doing += ", by a command that this daemon does not repeat"
    released = status.command not in duty.ours
    return replace(
        seen,
        condition=Condition.LOCAL if released else Condition.BEHIND,
        detail=f"running {doing}",
        on_plan=released,
        edited=False,
        drifting=False,
    )
