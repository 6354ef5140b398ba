"""One signal at close range: its patterns and lights as its controller gives them now, and what it has been through."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Final

from throughband.control.field.centre import Centre
from throughband.control.field.controllers import FieldController, setting_of
from throughband.planning.timing import Setting
from throughband.store import alarms, deployments
from throughband.store.layers import top_layer
from throughband.store.progress import Part
from throughband.store.records import Alarm, Deployment
from throughband_adapters.errors import AdapterError

LOOK_BACK: Final = 40
SHOWN: Final = 12


@dataclass(frozen=True)
class Given:
    deployment: Deployment
    plan: str
    part: Part
    values: Setting | None


@dataclass(frozen=True)
class Past:
    at: datetime
    given: Given | None = None
    alarm: Alarm | None = None


async def controller_at(centre: Centre, name: str, signal: str) -> FieldController:
    street = await centre.look_at(name, members=True)
    return street.controllers[street.revision.seen_from(street.state.member).signal(signal).controller]


async def lights(controller: FieldController) -> list[int] | None:
    """The phases that are green. None where that cannot be read."""
    with suppress(AdapterError):
        found = await controller.adapter.greens()
        return None if found is None else sorted(found)
    return None


async def patterns(controller: FieldController) -> dict[int, Setting | None] | None:
    """Those that it owns. None where they cannot be read."""
    with suppress(AdapterError):
        found = {number: await controller.values_of(number) for number in controller.endpoint.patterns}
        return {number: setting_of(values) if values else None for number, values in found.items()}
    return None


async def past(centre: Centre, name: str, controller: FieldController) -> list[Past]:
    """Newest first."""
    state, read = (await centre.look_at(name, members=True)).state, centre.storage.read
    found = []
    for each in await read(deployments.list_deployments, deployments.Filter(state.member_id or state.id), LOOK_BACK):
        if (part := each.parts.get(controller.key)) and not part.apart:
            plan = top_layer(each.layers, controller.key, part.device).plan if each.layers else each.plan
            values = each.timing.settings.get(part.controller) if each.timing else None
            found.append(Past(each.created_at, Given(each, plan, part, values)))
        if len(found) == SHOWN:
            break
    own = await read(alarms.list_alarms, 0, SHOWN, None, (state.id, [controller.id]))
    found += [Past(each.opened_at, alarm=each) for each in own if each.controller]
    return sorted(found, key=lambda each: each.at, reverse=True)[:SHOWN]
