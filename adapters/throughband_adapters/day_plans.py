"""A controller's own time-of-day schedule: what it runs when nobody commands it. Times are its local ones."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Final, Literal

FLASH: Final = "flash"

Runs = int | Literal["free", "flash"] | None
"""A pattern, free running or flash. None leaves the choice to a lesser source, such as an interconnect."""


@dataclass(frozen=True)
class Action:
    minute: int
    """After midnight."""
    runs: Runs
    outputs: bool = False
    """It also switches auxiliary or special-function outputs, which may drive beacons or signs."""


@dataclass(frozen=True)
class DayPlan:
    """The actions of every day that has one of the months, one of the weekdays and one of the dates."""

    actions: tuple[Action, ...]
    """In order of time."""
    weekdays: tuple[int, ...] = tuple(range(7))
    """From 0 for Monday."""
    months: tuple[int, ...] = tuple(range(1, 13))
    dates: tuple[int, ...] = tuple(range(1, 32))


@dataclass(frozen=True)
class OwnSchedule:
    day_plans: tuple[DayPlan, ...]

    @property
    def patterns(self) -> frozenset[int]:
        """Those that it calls on any day."""
        return frozenset(a.runs for plan in self.day_plans for a in plan.actions if isinstance(a.runs, int))

    def actions_on(self, month: int, day: int, weekday: int) -> tuple[Action, ...]:
        """Where several day plans apply, NTCIP 1201 takes the narrowest, and then the first."""
        fitting = [p for p in self.day_plans if month in p.months and day in p.dates and weekday in p.weekdays]
        chosen = min(fitting, key=lambda p: (len(p.months), len(p.dates), len(p.weekdays)), default=None)
        return chosen.actions if chosen else ()

    def runs_at(self, local: datetime) -> Runs:
        """The last action holds over midnight, for one day."""
        minute = 60 * local.hour + local.minute
        today = [action for action in self._on(local.date()) if action.minute <= minute]
        past = today or self._on(local.date() - timedelta(days=1))
        return past[-1].runs if past else None

    def next_change(self, local: datetime) -> tuple[datetime, Runs] | None:
        """Within a week."""
        midnight, present = local.replace(hour=0, minute=0, second=0, microsecond=0), self.runs_at(local)
        for day in (midnight + timedelta(days=count) for count in range(8)):
            for action in self._on(day.date()):
                at = day + timedelta(minutes=action.minute)
                if at > local and self.runs_at(at) != present:
                    return at, self.runs_at(at)
        return None

    def _on(self, day: date) -> tuple[Action, ...]:
        return self.actions_on(day.month, day.day, day.weekday())
