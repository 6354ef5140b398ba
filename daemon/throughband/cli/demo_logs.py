"""A past for the demo's town: simulated logs, a retiming that can be judged, and a proposal."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from itertools import islice
from pathlib import Path
from typing import Final
from zoneinfo import ZoneInfo

from throughband.control.field.centre import Centre
from throughband.control.operations import actions, editing, importing, revising
from throughband.control.operations.measuring import collection, impact, proposals
from throughband.control.operations.measuring.impact import Judgement
from throughband.control.operations.measuring.proposals import Standing
from throughband.control.runtime.clock import Clock
from throughband.control.runtime.settings import Settings
from throughband.corridor.model import Corridor
from throughband.corridor.network import with_plan
from throughband.corridor.timetable import instant
from throughband.formats.events.writer import log_csv
from throughband.planning.timing import Timing
from throughband.simulation.log_days import log_days, log_start
from throughband.simulation.queues import detectors_of, queue_log
from throughband.simulation.verification import grown

PLAN: Final = "evening"
DAYS: Final = 4
MINUTES: Final = 30
GROWTH: Final = 1.45


@dataclass(frozen=True)
class Past:
    judged: Judgement
    proposed: list[Standing]


class _Earlier(Clock):
    def __init__(self, at: datetime) -> None:
        self._behind = super().time() - at.timestamp()

    def time(self) -> float:
        return super().time() - self._behind

    def skip(self, seconds: float) -> None:
        self._behind -= seconds


def with_detectors(corridor: Corridor) -> Corridor:
    detectors, word = detectors_of(corridor), corridor.name.split()[0].lower()
    wired = (replace(c, log_id=f"{word}-{c.id}", detectors=detectors[c.id]) for c in corridor.controllers)
    return replace(corridor, controllers=tuple(wired))


async def live_through(settings: Settings, retimed: Corridor, busier: Corridor, folder: Path, actor: str) -> Past:
    """One street ran with all its offsets at zero until it was retimed. On the other, inbound traffic has grown."""
    zone = ZoneInfo(retimed.timezone or "UTC")
    days = sorted(islice(log_days(retimed, PLAN, datetime.now(zone).date(), -1), 2 * DAYS))
    untimed = _all_at_zero(retimed)
    async with Centre(settings, create=True, clock=_Earlier(instant(days[0], time(9), zone))) as centre:
        for each in (untimed, busier):
            await importing.save(
                centre, await importing.draft(centre, each, whole=True), actor=actor, source="the demo"
            )
        await _run(centre, untimed, days[:DAYS], folder, actor)
    async with Centre(settings, clock=_Earlier(instant(days[DAYS], time(9), zone))) as centre:
        edit = await editing.retime(centre, retimed.name, PLAN, {"method": "delay"})
        await editing.apply(centre, edit, actor, "drivers stop at every signal")
        change = await _run(centre, retimed, days[DAYS:], folder, actor)
    async with Centre(settings) as centre:
        await _log(centre, grown(busier, PLAN, "inbound", GROWTH), days[DAYS:], folder, actor)
        await proposals.propose(centre, busier.name, PLAN, actor, "", dry_run=False)
        return Past(await impact.impact(centre, retimed.name, change), await proposals.listed(centre, None, "open", 1))


def _all_at_zero(corridor: Corridor) -> Corridor:
    old = corridor.plan(PLAN)
    programmes = {key: replace(each, offset=0.0) for key, each in old.programmes.items()}
    filed = replace(old, method="filed", cycle=(old.cycle[0],) * 2, programmes=programmes)
    return with_plan(corridor, filed)


async def _run(centre: Centre, corridor: Corridor, days: list[date], folder: Path, actor: str) -> int:
    """Deploy the plan until the end of those days, and collect their logs. Returns the deployment's id."""
    until = instant(days[-1] + timedelta(1), time(0), ZoneInfo(corridor.timezone or "UTC"))
    request = actions.Request(actor, "an invented past, for the simulated logs", until - centre.clock.now())
    deployment = await actions.push(centre, corridor.name, PLAN, request)
    clock = centre.clock
    assert isinstance(clock, _Earlier)
    await actions.see_through(centre, deployment, lambda _: clock.skip(60))
    await _log(centre, corridor, days, folder, actor)
    return deployment.id


async def _log(centre: Centre, traffic: Corridor, days: list[date], folder: Path, actor: str) -> None:
    timing = (await revising.current(centre, traffic.name)).timings[PLAN]
    assert isinstance(timing, Timing)
    paths = list(_written(traffic, timing, days, folder))
    await collection.collect(centre, traffic.name, paths, None, actor, "simulated logs")


def _written(traffic: Corridor, timing: Timing, days: list[date], folder: Path) -> Iterator[Path]:
    for seed, day in enumerate(days):
        events = queue_log(traffic, timing, log_start(traffic, PLAN), MINUTES, (traffic.name, timing.method, seed))
        path = folder / f"{traffic.name} {day}.csv"
        path.write_text(log_csv(traffic, day, events), encoding="utf-8")
        yield path
