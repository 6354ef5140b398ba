"""Setting clocks that have drifted a little, where the setting `clock_correction` asks for that."""

from collections.abc import Iterable
from typing import Final

import structlog

from throughband.control.field.controllers import FieldController, taken, together
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.obstacles import clock_warning
from throughband.control.service.judge import DRIFT_OPENS
from throughband.control.service.observe import ControllerPoll
from throughband.store import states
from throughband.store.records import Action
from throughband_adapters.contract import Status
from throughband_adapters.errors import AdapterError, FencedError

log = structlog.get_logger()

ACTOR: Final = "clock_correction"
INTERVAL: Final = 3600.0
"""A clock that drifts again sooner is faulty, or is set by something else. It is left to its alarm."""


async def correct_clocks(street: FieldCorridor, polls: Iterable[ControllerPoll]) -> list[FieldController]:
    """Returns the controllers that it tried."""
    centre = street.centre
    if street.state.mode != "live" or street.in_shadow:
        return []

    async def record(action: str, reason: str) -> None:
        log.info(action, corridor=street.state.name, note=reason)
        await centre.storage.write(
            states.add_action, street.state.id, Action(centre.clock.now(), action, ACTOR, reason)
        )

    async def correct(due: tuple[FieldController, Status]) -> FieldController:
        controller, status = due
        controller.corrected_at = centre.clock.monotonic()
        await record("setting clock", f"{controller.name}: {clock_warning(status)}")
        try:
            await controller.adapter.set_clock()
        except FencedError:
            raise
        except AdapterError as error:
            await record("clock not set", str(error))
        return controller

    drifting = [
        (each.controller, each.status)
        for each in polls
        if each.status
        and DRIFT_OPENS < abs(each.status.drift or 0) <= centre.settings.clock_correction
        and not (taken(each.status) or each.status.zone_problem)
        and each.controller.older_than(each.controller.corrected_at, INTERVAL)
    ]
    return await together(correct, drifting)
