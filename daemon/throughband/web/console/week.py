"""The week's schedule, laid out as seven bars on the local wall clock. Places are percentages of a day."""

from dataclasses import dataclass, replace
from datetime import date, datetime, time
from typing import Final
from zoneinfo import ZoneInfo

from throughband.control.deployment.target import Target
from throughband.control.runtime.clock import local_time, since_midnight
from throughband.corridor.network import Area
from throughband.corridor.timetable import DAY, Period, instant, periods

Span = tuple[Period | Target, datetime, datetime]

COLOURS: Final = 6
LETTERS: Final = 84
"""About as many as fit across a day."""


@dataclass(frozen=True)
class Block:
    period: Period | Target
    left: float
    width: float
    colour: str
    times: str

    @property
    def label(self) -> str:
        """As much as there is room for. Its tooltip has the rest."""
        plan, room = self.period.plan, int(self.width / 100 * LETTERS) - 1
        cause = "override" if self.period.source == "override" else self.period.name
        fitting = (text for text in (f"{plan} ({cause})" if cause else plan, plan) if len(text) <= room)
        return next(fitting, f"{plan[: room - 1]}…" if room > 2 else "")


@dataclass(frozen=True)
class Day:
    date: date
    blocks: list[Block]
    now: float | None


def week_ahead(corridor: Area, target: Target | None, now: datetime) -> list[Day]:
    zone, today = ZoneInfo(corridor.timezone or "UTC"), local_time(corridor, now).date()
    midnights = [instant(today + step * DAY, time(0), zone) for step in range(8)]
    colours = {plan.name: f"plan-{index % COLOURS}" for index, plan in enumerate(corridor.plans)}
    spans = _spans(corridor, target, midnights[0], midnights[-1])

    def place(at: datetime) -> float:
        return since_midnight(corridor, at) / DAY.total_seconds() * 100

    def blocks(step: int) -> list[Block]:
        found, (first, last) = [], midnights[step : step + 2]
        for period, start, end in spans:
            if isinstance(period, Period) and period.source == "holiday" and (period.start or first) < first:
                period = replace(period, name="")  # Its last entry holds past midnight, but the holiday does not.
            start, end = max(start, first), min(end, last)
            # When the clocks go back, a period can end at an earlier place than it began.
            if start < end and (width := (100 if end == last else place(end)) - place(start)) > 0:
                times = f"{local_time(corridor, start):%H:%M} to {local_time(corridor, end):%H:%M}"
                colour = colours.get(period.plan, "plain")
                found.append(Block(period, round(place(start), 3), round(width, 3), colour, times))
        return found

    return [Day(today + step * DAY, blocks(step), None if step else round(place(now), 1)) for step in range(7)]


def _spans(corridor: Area, target: Target | None, first: datetime, last: datetime) -> list[Span]:
    """In order, with an override in place of the schedule that it sets aside."""

    def scheduled(start: datetime, end: datetime) -> list[Span]:
        return [(p, max(p.start or start, start), min(p.end or end, end)) for p in periods(corridor, start, end)]

    if target is None or target.source != "override":
        return scheduled(first, last)
    since, until = target.since or first, target.until or last
    return [*scheduled(first, since), (target, since, until), *scheduled(until, last)]
