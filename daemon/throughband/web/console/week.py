"""The week's schedule, laid out as seven bars on the local wall clock. Places are percentages of a day."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Final
from zoneinfo import ZoneInfo

from throughband.control.clock import local_time, since_midnight
from throughband.control.target import Target
from throughband.corridor.model import Corridor
from throughband.corridor.timetable import DAY, Period, instant, periods

COLOURS: Final = 6


@dataclass(frozen=True)
class Block:
    period: Period | Target
    left: float
    width: float
    colour: str
    times: str


@dataclass(frozen=True)
class Day:
    date: date
    blocks: list[Block]
    override: list[Block]
    now: float | None


def week_ahead(corridor: Corridor, target: Target | None, now: datetime) -> list[Day]:
    zone, today = ZoneInfo(corridor.timezone or "UTC"), local_time(corridor, now).date()
    midnights = [instant(today + step * DAY, time(0), zone) for step in range(8)]
    colours = {plan.name: f"plan-{index % COLOURS}" for index, plan in enumerate(corridor.plans)}
    scheduled = [(period, period.start, period.end) for period in periods(corridor, midnights[0], midnights[-1])]
    by_hand = [(target, target.since, target.until)] if target and target.source == "override" else []

    def place(at: datetime) -> float:
        return since_midnight(corridor, at) / DAY.total_seconds() * 100

    def blocks(spans: Iterable[tuple[Period | Target, datetime | None, datetime | None]], step: int) -> list[Block]:
        found, (first, last) = [], midnights[step : step + 2]
        for period, start, end in spans:
            start, end = max(start or first, first), min(end or last, last)
            # When the clocks go back, a period can end at an earlier place than it began.
            if start < end and (width := (100 if end == last else place(end)) - place(start)) > 0:
                times = f"{local_time(corridor, start):%H:%M} to {local_time(corridor, end):%H:%M}"
                colour = colours.get(period.plan, "plain")
                found.append(Block(period, round(place(start), 3), round(width, 3), colour, times))
        return found

    return [
        Day(today + step * DAY, blocks(scheduled, step), blocks(by_hand, step), None if step else round(place(now), 1))
        for step in range(7)
    ]
