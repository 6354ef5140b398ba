"""Looking a corridor's controllers over before they are trusted with a timing, and setting their clocks."""

import asyncio
from dataclasses import dataclass, replace
from functools import partial

from throughband.control.centre import Centre
from throughband.control.checks import inspect, wanted_by
from throughband.control.stations import Station, together
from throughband.control.timings import timing_to_deploy
from throughband.errors import ConflictError
from throughband.store import states
from throughband.store.records import Action
from throughband_adapters.contract import Setup, Status
from throughband_adapters.errors import AdapterError


@dataclass(frozen=True)
class Probe:
    controller: str
    name: str
    url: str
    status: Status | None
    setup: Setup | None
    spare_patterns: tuple[int, ...]
    obstacles: tuple[str, ...]
    """What would stop a deployment. One that holds for some plans only names them."""
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class ClockReading:
    controller: str
    name: str
    drift: float | None
    drift_after: float | None = None
    error: str = ""


async def probe(centre: Centre, name: str) -> list[Probe]:
    """Check every controller against every plan. It only reads."""
    site, now, thin = await centre.visit(name), centre.clock.now(), centre.settings.thin_band
    wanted = {}
    for plan in site.corridor.plans:
        timing, _ = await centre.compute(partial(timing_to_deploy, site.corridor, plan.name, None, now, thin))
        wanted[plan.name] = await wanted_by(site, timing, site.state.revision_id)

    async def look(station: Station) -> Probe:
        plans: dict[str, list[str]] = {}
        warnings: list[str] = []
        for plan, each in wanted.items():
            found = await inspect(site, station, plan, each[station.key])
            warnings += found.warnings
            for obstacle in filter(None, [found.absence, *found.obstacles]):
                plans.setdefault(obstacle, []).append(plan)
            if found.status is None:
                break
        obstacles = tuple(
            text if found.status is None or len(names) == len(wanted) else f"plan {', '.join(names)}: {text}"
            for text, names in plans.items()
        )
        busy = (found.status.command, found.status.running) if found.status else ()
        spare = tuple(n for n in found.setup.usable_patterns if n not in busy) if found.setup else ()
        url = station.endpoint.url
        return Probe(
            station.key, station.name, url, found.status, found.setup, spare, obstacles, tuple(dict.fromkeys(warnings))
        )

    return await together(look, site.stations.values())


async def read_clocks(centre: Centre, name: str) -> list[ClockReading]:
    return await together(_read_clock, (await centre.visit(name)).stations.values())


async def set_clocks(centre: Centre, name: str, actor: str) -> list[ClockReading]:
    async def correct(station: Station) -> ClockReading:
        before = await _read_clock(station)
        if before.drift is None:
            return before
        try:
            await station.adapter.set_clock()
        except AdapterError as error:
            return replace(before, error=error.cause)
        await asyncio.sleep(0.5)  # It has just begun a second, and a reading in whole seconds is truest in the middle.
        after = await _read_clock(station)
        still_off = "its clock did not take the new time" if abs(after.drift or 0) > centre.settings.clock_limit else ""
        return replace(before, drift_after=after.drift, error=after.error or still_off)

    async with centre.hold((await centre.storage.read(states.find_state, name)).id) as site:
        if centre.in_shadow(site.state):
            raise ConflictError(f"{name} is in shadow mode, so nothing is written to it.")
        await centre.storage.write(
            states.add_action, site.state.id, Action(centre.clock.now(), "set clocks", actor, "")
        )
        return await together(correct, site.stations.values())


async def _read_clock(station: Station) -> ClockReading:
    try:
        return ClockReading(station.key, station.name, (await station.adapter.status()).drift)
    except AdapterError as error:
        return ClockReading(station.key, station.name, None, error=error.cause)
