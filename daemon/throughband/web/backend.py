"""What all requests share."""

import asyncio
from typing import Annotated, Final

from fastapi import Depends, Request

from throughband.control.field.centre import Centre
from throughband.control.operations.sketches import Sketchbook
from throughband.control.service.daemon import Daemon
from throughband.control.service.metrics import Metrics
from throughband.web.action_tasks import ActionTasks
from throughband.web.board import Board
from throughband.web.verdicts import Verdicts

UPLOADS: Final = 1
PASSWORD_CHECKS: Final = 2


class Backend:
    def __init__(self, centre: Centre, daemon: Daemon) -> None:
        self.centre = centre
        self.daemon = daemon
        self.metrics = Metrics(daemon)
        self.board = Board(centre)
        self.verdicts = Verdicts(centre)
        self.actions = ActionTasks(self.board.expire)
        # Slow work takes only some of the centre's threads, so that the schedule and the pages always find one.
        self.importing = asyncio.Semaphore(UPLOADS)
        self.optimising = asyncio.Semaphore(1)
        self.sketchbooks: dict[object, Sketchbook] = {}
        self.signing_in = asyncio.Semaphore(PASSWORD_CHECKS)


async def backend_of(request: Request) -> Backend:
    backend: Backend = request.app.state.backend
    return backend


TheBackend = Annotated[Backend, Depends(backend_of)]
