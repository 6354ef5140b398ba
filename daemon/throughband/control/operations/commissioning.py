"""Looking a corridor's controllers over before they are trusted with a timing, and setting their clocks."""

import asyncio
from dataclasses import dataclass, replace

from throughband.control.deployment.timings import with_every_timing
from throughband.control.field.centre import Centre
from throughband.control.field.checks import inspect
from throughband.control.field.controllers import FieldController, taken, together
from throughband.control.field.heartbeat import kept_alive
from throughband.control.field.lights import LightsVerdict
from throughband.control.field.obstacles import clock_warning
from throughband.control.field.orders import orders_of
from throughband.control.field.sampling import Sampling, watch_lights
from throughband.control.operations.actions import check_reason
from throughband.control.operations.fallback import describe_fallback, overridden_flash
from throughband.control.runtime.clock import local_time
from throughband.errors import ConflictError
from throughband.store import states
from throughband.store.records import Action
from throughband_adapters.clocks import AT_THE_CABINET, LONGEST_JUMP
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
    fallback: str = ""
    """What it would run if the daemon stopped."""
    lights: LightsVerdict | None = None
    """Only where they were watched."""


@dataclass(frozen=True)
class ClockReading:
    controller: str
    name: str
    drift: float | None
    drift_after: float | None = None
    error: str = ""
    problem: str = ""
    """What is wrong with its local time that setting the clock would not mend."""


async def probe(centre: Centre, name: str, *, watch: bool = False) -> list[Probe]:
    """Check every controller against every plan, and with `watch` its lights against what it runs. It only reads."""
    street = await centre.look_at(name, members=True)
    revision = await with_every_timing(centre, street.revision)
    wanted = {
        plan.name: orders_of(revision, plan.name, revision.timings[plan.name]) for plan in revision.corridor.plans
    }

    async def look(controller: FieldController) -> Probe:
        plans: dict[str, list[str]] = {}
        warnings: list[str] = []
        own = {plan: each[controller.key] for plan, each in wanted.items() if controller.key in each}
        for plan, order in own.items():
            found = await inspect(street, controller, order)
            warnings += found.warnings
            for obstacle in filter(None, [found.passing, *found.obstacles]):
                plans.setdefault(obstacle, []).append(plan)
            if found.status is None:
                break
        obstacles = tuple(
            text if found.status is None or len(names) == len(own) else f"plan {', '.join(names)}: {text}"
            for text, names in plans.items()
        )
        busy = (found.status.command, found.status.running) if found.status else ()
        spare = tuple(n for n in found.setup.usable_patterns if n not in busy) if found.setup else ()
        url, fallback = controller.endpoint.url, ""
        if found.setup:
            now = local_time(street.corridor, centre.clock.now())
            fallback = await describe_fallback(controller, found.setup, now)
            warnings += overridden_flash(street.corridor, found.setup, now)
        return Probe(
            controller.id,
            controller.name,
            url,
            found.status,
            found.setup,
            spare,
            obstacles,
            tuple(dict.fromkeys(warnings)),
            fallback,
        )

    probes = await together(look, street.along(street.state.member))
    if not watch:
        return probes
    answering = [street.controllers[each.controller] for each in probes if each.setup]
    seen = {each.controller.id: each for each in await watch_lights(answering, centre.clock)}
    return [_with_lights(each, seen[each.controller]) if each.setup else each for each in probes]


def _with_lights(found: Probe, sampling: Sampling) -> Probe:
    unsure = (f"its lights were not checked: {sampling.why_not}",) if sampling.why_not else ()
    return replace(found, lights=sampling.verdict, warnings=found.warnings + unsure)


async def read_clocks(centre: Centre, name: str) -> list[ClockReading]:
    street = await centre.look_at(name, members=True)
    return await together(_read_clock, street.along(street.state.member))


async def set_clocks(centre: Centre, name: str, actor: str, reason: str = "") -> list[ClockReading]:
    check_reason(reason)

    async def correct(controller: FieldController) -> ClockReading:
        before = await _read_clock(controller)
        if before.drift is None:
            return before
        try:
            if cause := taken(await controller.adapter.status()):
                return replace(before, error=f"it is {cause}, so nothing is written to it")
            await controller.adapter.set_clock()
        except AdapterError as error:
            return replace(before, error=error.cause)
        await asyncio.sleep(0.5)  # It has just begun a second, and a reading in whole seconds is truest in the middle.
        after = await _read_clock(controller)
        still_off = "its clock did not take the new time" if abs(after.drift or 0) > centre.settings.clock_limit else ""
        return replace(before, drift_after=after.drift, error=after.error or still_off)

    state = await centre.storage.read(states.find_state, name, members=True)
    async with centre.hold(state.id) as street, kept_alive(street):
        if street.state.mode == "retired":
            raise ConflictError(f"{name} is retired, so nothing is written to it.")
        if street.in_shadow:
            raise ConflictError(f"{name} is in shadow mode, so nothing is written to it.")
        where = state.member_id or state.id
        await centre.storage.write(states.add_action, where, Action(centre.clock.now(), "set clocks", actor, reason))
        found = await together(correct, street.along(state.member))
        if failures := "; ".join(f"{each.name}: {each.error}" for each in found if each.error):
            failed = Action(centre.clock.now(), "clock not set", actor, failures)
            await centre.storage.write(states.add_action, where, failed)
        return found


async def _read_clock(controller: FieldController) -> ClockReading:
    try:
        status = await controller.adapter.status()
    except AdapterError as error:
        return ClockReading(controller.id, controller.name, None, error=error.cause)
    too_far = f"{clock_warning(status)}. {AT_THE_CABINET}" if abs(status.drift or 0) > LONGEST_JUMP else ""
    return ClockReading(controller.id, controller.name, status.drift, problem=status.zone_problem or too_far)
