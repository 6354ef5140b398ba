"""Keeps a held corridor's commands alive, however long the work in hand takes at any one controller."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Final

from throughband.control.field.controllers import FieldController
from throughband.control.field.corridor import FieldCorridor
from throughband.store.records import Condition
from throughband_adapters.contract import Command
from throughband_adapters.errors import AdapterError

LOOK: Final = 1.0
TRY_AGAIN: Final = 10.0


@asynccontextmanager
async def kept_alive(street: FieldCorridor) -> AsyncIterator[None]:
    """Most work ends before the first look, and the poll then repeats the commands."""
    beats: dict[str, tuple[asyncio.Task[None], float]] = {}

    async def look() -> None:
        while not street.in_shadow:
            await asyncio.sleep(LOOK)
            for controller, command in _due(street):
                task, started = beats.get(controller.id, (None, None))
                if (task is None or task.done()) and controller.older_than(
                    started, min(TRY_AGAIN, controller.heartbeat)
                ):
                    beats[controller.id] = asyncio.create_task(_beat(controller, command)), controller.clock.monotonic()

    looking = asyncio.create_task(look())
    try:
        yield
    finally:
        looking.cancel()
        await asyncio.gather(*(task for task, _ in beats.values()))  # None may outlive the lock.


def _due(street: FieldCorridor) -> list[tuple[FieldController, Command]]:
    seen = street.seen.controllers if street.seen else ()
    silent = {each.controller for each in seen if each.condition is Condition.UNREACHABLE}
    found = []
    for controller in street.controllers.values():
        part = street.part_of(controller)
        if part and part.commanded and part.command and controller.heartbeat_due and controller.id not in silent:
            found.append((controller, part.command))
    return found


async def _beat(controller: FieldController, command: Command) -> None:
    with suppress(AdapterError):  # The poll reports it.
        await controller.repeat(command)
