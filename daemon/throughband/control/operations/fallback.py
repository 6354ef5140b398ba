"""What a controller does by itself: if the daemon stops, and at night."""

from contextlib import suppress
from datetime import datetime, timedelta

from throughband.control.field.controllers import FieldController
from throughband.corridor.network import Area
from throughband.corridor.schedule import LOCAL
from throughband.corridor.timetable import periods
from throughband_adapters.contract import Setup
from throughband_adapters.day_plans import FLASH, Runs
from throughband_adapters.errors import AdapterError

WEEK = timedelta(days=7)


async def describe_fallback(controller: FieldController, setup: Setup, local: datetime) -> str:
    if setup.backup_time is None:
        return "its last command, for ever, since its backup timer is off"
    after = f"after {setup.backup_time:g} s, its own schedule"
    if setup.schedule is None:
        return f"{after}, which cannot be read"
    runs, change = setup.schedule.runs_at(local), setup.schedule.next_change(local)
    text = f"{after}: now {_in_words(runs)}"
    if isinstance(runs, int):
        with suppress(AdapterError):
            pattern = await controller.adapter.read_pattern(runs)
            text += f" (cycle {pattern.cycle} s, offset {pattern.offset} s)" if pattern else " (which runs free)"
    return f"{text}, and from {change[0]:%a %H:%M} {_in_words(change[1])}" if change else text


def overridden_flash(corridor: Area, setup: Setup, local: datetime) -> list[str]:
    """A command outranks the controller's own schedule, so a night flash needs `local` in the corridor's."""
    schedule = setup.schedule
    for period in periods(corridor, local, local + WEEK) if schedule else ():
        at: datetime | None = max(period.start or local, local).astimezone(local.tzinfo)
        while schedule and period.plan != LOCAL and at and at < (period.end or local + WEEK):
            if schedule.runs_at(at) == FLASH:
                return [
                    f"its own schedule has flash on {at:%a at %H:%M}, when the corridor's runs {period.plan} instead. "
                    "Schedule `local` to keep the flash"
                ]
            change = schedule.next_change(at)
            at = change[0] if change else None
    return []


def _in_words(runs: Runs) -> str:
    return f"pattern {runs}" if isinstance(runs, int) else runs or "no pattern"
