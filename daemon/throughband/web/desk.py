"""What all requests share."""

import asyncio
from typing import Annotated, Final

from fastapi import Depends, Request

from throughband.control.centre import Centre
from throughband.control.daemon import Daemon
from throughband.control.metrics import Metrics
from throughband.web.board import Board
from throughband.web.errands import Errands

PREVIEWS: Final = 3
PUSHES: Final = 3
UPLOADS: Final = 1
PASSWORD_CHECKS: Final = 2


class Desk:
    def __init__(self, centre: Centre, daemon: Daemon) -> None:
        self.centre = centre
        self.daemon = daemon
        self.metrics = Metrics(daemon)
        self.board = Board(centre)
        # Slow work takes only some of the centre's threads, so that the schedule and the pages always find one.
        self.errands = Errands(self.board.expire, asyncio.Semaphore(PUSHES))
        self.previewing = asyncio.Semaphore(PREVIEWS)
        self.importing = asyncio.Semaphore(UPLOADS)
        self.signing_in = asyncio.Semaphore(PASSWORD_CHECKS)


async def desk_of(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


TheDesk = Annotated[Desk, Depends(desk_of)]
