"""Looking a corridor's controllers over before they are trusted with a timing, and setting their clocks."""

import asyncio
from dataclasses import dataclass, replace
from functools import partial

from throughband.control.deployment.timings import timing_to_deploy
from throughband.control.field.centre import Centre
from throughband.control.field.checks import inspect, wanted_by
from throughband.control.field.controllers import FieldController, together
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
    street, now, thin = await centre.look_at(name), centre.clock.now(), centre.settings.thin_band
    wanted = {}
    for plan in street.corridor.plans:
        timing, _ = await centre.compute(partial(timing_to_deploy, street.corridor, plan.name, None, now, thin))
        wanted[plan.name] = await wanted_by(street, timing, street.state.revision_id)

    async def look(controller: FieldController) -> Probe:
        plans: dict[str, list[str]] = {}
        warnings: list[str] = []
        for plan, each in wanted.items():
            found = await inspect(street, controller, plan, each[controller.key])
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
        url = controller.endpoint.url
        return Probe(
            controller.key,
            controller.name,
            url,
            found.status,
            found.setup,
            spare,
            obstacles,
            tuple(dict.fromkeys(warnings)),
        )

    return await together(look, street.controllers.values())


async def read_clocks(centre: Centre, name: str) -> list[ClockReading]:
    return await together(_read_clock, (await centre.look_at(name)).controllers.values())


async def set_clocks(centre: Centre, name: str, actor: str) -> list[ClockReading]:
    async def correct(controller: FieldController) -> ClockReading:
        before = await _read_clock(controller)
        if before.drift is None:
            return before
        try:
            await controller.adapter.set_clock()
        except AdapterError as error:
            return replace(before, error=error.cause)
        await asyncio.sleep(0.5)  # It has just begun a second, and a reading in whole seconds is truest in the middle.
        after = await _read_clock(controller)
        still_off = "its clock did not take the new time" if abs(after.drift or 0) > centre.settings.clock_limit else ""
        return replace(before, drift_after=after.drift, error=after.error or still_off)

    async with centre.hold((await centre.storage.read(states.find_state, name)).id) as street:
        if centre.in_shadow(street.state):
            raise ConflictError(f"{name} is in shadow mode, so nothing is written to it.")
        await centre.storage.write(
            states.add_action, street.state.id, Action(centre.clock.now(), "set clocks", actor, "")
        )
        return await together(correct, street.controllers.values())


async def _read_clock(controller: FieldController) -> ClockReading:
    try:
        return ClockReading(controller.key, controller.name, (await controller.adapter.status()).drift)
    except AdapterError as error:
        return ClockReading(controller.key, controller.name, None, error=error.cause)
