"""The simulated controller's day plans and daylight-saving rule, as the tables of NTCIP 1201 and 1202."""

from collections.abc import Iterable
from functools import lru_cache

from throughband_adapters.contract import FREE
from throughband_adapters.day_plans import FLASH, OwnSchedule, Runs
from throughband_adapters.daylight import Changes
from throughband_adapters.ntcip.messages import Gauge, Value
from throughband_adapters.ntcip.objects import Oid, oid
from throughband_adapters.simulated.writes import FLASH_PATTERN, FREE_PATTERN, STANDBY

LEAST_ROWS = 16
_CODES: dict[Runs, int] = {FREE: FREE_PATTERN, FLASH: FLASH_PATTERN, None: STANDBY}


@lru_cache(maxsize=256)
def schedule_objects(schedule: OwnSchedule, *, no_event: Oid) -> dict[Oid, Value]:
    """Rows, day plans and actions are numbered apart, to catch a manager that takes one number for another."""
    plans = schedule.day_plans
    rows, events = max(LEAST_ROWS, len(plans)), max(LEAST_ROWS, *(len(plan.actions) for plan in plans))
    actions = list(dict.fromkeys((each.runs, each.outputs) for plan in plans for each in plan.actions))[::-1]
    found: dict[Oid, Value] = {oid("maxTimeBaseScheduleEntries"): rows, oid("maxDayPlanEvents"): events}
    for row in range(1, rows + 1):
        found |= {oid(f"timeBaseSchedule{column}", row): 0 for column in ("Month", "Day", "Date", "DayPlan")}
    for row, plan in enumerate(plans, 1):
        found[oid("timeBaseScheduleMonth", row)] = _mask(plan.months)
        found[oid("timeBaseScheduleDay", row)] = _mask((weekday + 1) % 7 + 1 for weekday in plan.weekdays)
        found[oid("timeBaseScheduleDate", row)] = Gauge(_mask(plan.dates))
        found[oid("timeBaseScheduleDayPlan", row)] = row + 1
        for event in range(1, events + 1):
            action = plan.actions[event - 1] if event <= len(plan.actions) else None
            hour, minute = divmod(action.minute if action else 0, 60)
            found[oid("dayPlanHour", row + 1, event)], found[oid("dayPlanMinute", row + 1, event)] = hour, minute
            target = action and oid("timebaseAscActionNumber", actions.index((action.runs, action.outputs)) + 1)
            found[oid("dayPlanActionNumberOID", row + 1, event)] = target or no_event
    for number, (runs, outputs) in enumerate(actions, 1):
        found[oid("timebaseAscActionNumber", number)] = number
        found[oid("timebaseAscPattern", number)] = runs if isinstance(runs, int) else _CODES[runs]
        found[oid("timebaseAscAuxiliaryFunction", number)] = 0
        found[oid("timebaseAscSpecialFunction", number)] = int(outputs)
    return found


@lru_cache(maxsize=64)
def daylight_objects(changes: Changes, *, old_rule: bool) -> dict[Oid, Value]:
    """The table that gives a zone's coming changes."""
    if old_rule or not changes:
        return {oid("globalDaylightSaving"): 3 if old_rule else 2}
    found: dict[Oid, Value] = {oid("globalDaylightSaving"): 20, oid("maxDaylightSavingEntries"): 1}
    for day, seconds in changes:
        end = "dstBegin" if seconds > 0 else "dstEnd"
        last = day.day > 24
        row = {"Month": day.month, "DayOfWeek": day.isoweekday() % 7 + 1, "DayOfMonth": 31 if last else 1}
        row["Occurrences"] = 5 if last else (day.day + 6) // 7
        found |= {oid(end + column, 1): value for column, value in row.items()}
        found[oid("dstSecondsToAdjust", 1)] = abs(seconds)
    return found


def _mask(bits: Iterable[int]) -> int:
    return sum(1 << bit for bit in bits)
