"""Reads a controller's own schedule and its daylight-saving rule.

The chain is calendar row, day plan, event, action, pattern. Only what the live rows reach is read.
"""

from operator import attrgetter

from throughband_adapters.contract import FREE
from throughband_adapters.day_plans import FLASH, Action, DayPlan, OwnSchedule, Runs
from throughband_adapters.daylight import EUROPE, US_BEFORE_2007, Day, DaylightSaving, Summer
from throughband_adapters.ntcip.objects import FLASH_PATTERN, FREE_PATTERN, STANDBY, identify, oid
from throughband_adapters.ntcip.session import Read, Readings

_MASKS = ("timeBaseScheduleMonth", "timeBaseScheduleDay", "timeBaseScheduleDate")
_ACTION = ("timebaseAscPattern", "timebaseAscAuxiliaryFunction", "timebaseAscSpecialFunction")
_RUNS: dict[int, Runs] = {STANDBY: None, FREE_PATTERN: FREE, FLASH_PATTERN: FLASH}
_RULES = {2: ("off", []), 3: ("the US dates from before 2007", [US_BEFORE_2007]), 4: ("Europe", [EUROPE])}
_BY_TABLE, _ROW_OFF = 20, 14
_DAY = ("Month", "Occurrences", "DayOfWeek", "DayOfMonth")


async def read_schedule(read: Read, unit: Readings) -> OwnSchedule | None:
    rows = unit.rows("maxTimeBaseScheduleEntries")
    found = await read(oid("timeBaseScheduleDayPlan", row) for row in rows)
    plan_of = {row: found.maybe(int, "timeBaseScheduleDayPlan", row) for row in rows}
    live = {row: plan for row, plan in plan_of.items() if plan}
    found = await read(oid(name, row) for row in live for name in _MASKS)
    masks = {row: [found.maybe(int, name, row) for name in _MASKS] for row in live}
    if all(plan is None for plan in plan_of.values()) or any(None in each for each in masks.values()):
        return None
    live = {row: plan for row, plan in live.items() if all(masks[row])}
    actions = await _read_day_plans(read, sorted(set(live.values())), unit.rows("maxDayPlanEvents"))
    if actions is None:
        return None
    day_plans = []
    for row, plan in live.items():
        months, days, dates = (_bits(mask or 0, last) for mask, last in zip(masks[row], (12, 7, 31), strict=True))
        day_plans.append(DayPlan(actions[plan], tuple(sorted(map(_weekday, days))), months, dates))
    return OwnSchedule(tuple(day_plans))


async def read_daylight_saving(read: Read, unit: Readings, now: float) -> DaylightSaving | None:
    """None too for a rule whose dates are not known here, and for a table of absolute times."""
    rule = unit.maybe(int, "globalDaylightSaving")
    if rule in _RULES:
        return DaylightSaving.of(*_RULES[rule], now)
    rows = unit.rows("maxDaylightSavingEntries")
    if rule != _BY_TABLE or not rows:
        return None
    found = await read(oid("dstBeginMonth", row) for row in rows)
    live = [row for row in rows if found.maybe(int, "dstBeginMonth", row) != _ROW_OFF]
    names = [f"dst{end}{column}" for end in ("Begin", "End") for column in _DAY] + ["dstSecondsToAdjust"]
    found = await read(oid(name, row) for row in live for name in names)
    summers = []
    for row in live:
        *days, seconds = (found.maybe(int, name, row) or 0 for name in names)
        begins, ends = _day(*days[:4]), _day(*days[4:])
        if begins is None or ends is None:
            return None
        summers += [Summer(begins, ends, seconds)] if seconds else []
    return DaylightSaving.of("by its table", summers, now)


async def _read_day_plans(read: Read, plans: list[int], events: range) -> dict[int, tuple[Action, ...]] | None:
    if plans and not events:
        return None
    places = [(plan, event) for plan in plans for event in events]
    found = await read(oid("dayPlanActionNumberOID", *place) for place in places)
    action_of = {}
    for place in places:
        # No event is 0.0, NULL or an empty identifier. Some makers point at another column of the action's row.
        name, index = identify(found.maybe(tuple, "dayPlanActionNumberOID", *place) or ()) or ("", ())
        if name in ("timebaseAscActionNumber", *_ACTION) and len(index) == 1 and index[0]:
            action_of[place] = index[0]
    found = await read(
        [oid(name, *place) for place in action_of for name in ("dayPlanHour", "dayPlanMinute")]
        + [oid(name, number) for number in sorted(set(action_of.values())) for name in _ACTION]
    )
    actions: dict[int, list[Action]] = {plan: [] for plan in plans}
    for place, number in action_of.items():
        hour, minute = found.maybe(int, "dayPlanHour", *place), found.maybe(int, "dayPlanMinute", *place)
        pattern, *outputs = (found.maybe(int, name, number) for name in _ACTION)
        if hour is None or minute is None or pattern is None:
            return None
        actions[place[0]].append(Action(60 * hour + minute, _RUNS.get(pattern, pattern), any(outputs)))
    # The sort is stable, so of two events in one minute the higher number comes last, and wins.
    return {plan: tuple(sorted(each, key=attrgetter("minute"))) for plan, each in actions.items()}


def _bits(mask: int, last: int) -> tuple[int, ...]:
    """A date mask that has overflowed into the sign reads the same."""
    return tuple(bit for bit in range(1, last + 1) if mask >> bit & 1)


def _weekday(number: int) -> int:
    """NTCIP counts from 1 for Sunday."""
    return (number - 2) % 7


def _day(month: int, occurrence: int, weekday: int, start: int) -> Day | None:
    if not (1 <= month <= 12 and 1 <= occurrence <= 9 and 1 <= start <= 31):
        return None
    nth = occurrence if occurrence <= 4 else 0 if occurrence == 9 else 4 - occurrence
    return Day(month, nth, _weekday(weekday), start)
