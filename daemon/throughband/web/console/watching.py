"""The pages that stay open: the overview, and one corridor."""

import math
from collections.abc import Callable, Mapping
from typing import Annotated, Final, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import RedirectResponse

from throughband.control.operations.feed import lately
from throughband.control.operations.history import actions_of
from throughband.control.runtime.clock import since_midnight
from throughband.diagrams.details import Details
from throughband.errors import InputError
from throughband.planning.timing import Timing
from throughband.store import deployments
from throughband.web import timings
from throughband.web.access import Operator, Viewer
from throughband.web.backend import TheBackend
from throughband.web.board import Standing
from throughband.web.console.week import week_ahead
from throughband.web.maps import state_map
from throughband.web.pages import link, render
from throughband.web.paths import CORRIDOR, corridor_path

router = APIRouter()

View = Literal["all", "trouble", "overridden", "held"]

PAGE: Final = 100
RECENT: Final = 6
FEED: Final = 8
VIEWS: Final[Mapping[View, Callable[[Standing], bool]]] = {
    "all": lambda _: True,
    "trouble": lambda standing: standing.troubled,
    "overridden": lambda standing: standing.overridden,
    "held": lambda standing: standing.status.shadow or standing.status.state.mode == "paused",
}


@router.get("/")
async def overview(
    request: Request,
    backend: TheBackend,
    _: Viewer,
    search: Annotated[str, Query(max_length=200)] = "",
    view: View = "all",
    page: Annotated[int, Query(ge=1)] = 1,
) -> Response:
    board = await backend.board.everything()
    everything = board.standings
    found = await backend.centre.compute(lambda: [s for s in everything if VIEWS[view](s) and s.matches(search)])
    pages = math.ceil(len(found) / PAGE) or 1
    page = min(page, pages)
    rows = found[(page - 1) * PAGE : page * PAGE]
    return await render(
        request,
        "overview.html",
        rows=rows,
        matching=len(found),
        counts={name: sum(map(test, everything)) for name, test in VIEWS.items()},
        board=board,
        map=await backend.centre.compute(lambda: state_map(rows)),
        feed=await lately(backend.centre, FEED),
        zones={each.name: each.zone for each in everything},
        search=search,
        view=view,
        page=page,
        pages=pages,
    )


@router.get("/push")
async def push_several(_: Operator, name: Annotated[list[str] | None, Query()] = None) -> Response:
    """Where the overview's ticks lead."""
    if not name:
        raise InputError("tick the corridors that are to get one push.")
    return RedirectResponse(link(f"{corridor_path(name[0])}/push", also=name[1:]), 303)


@router.get(CORRIDOR)
async def corridor_page(
    request: Request, backend: TheBackend, _: Viewer, corridor: str, zoom: Annotated[int, Query(ge=1, le=4)] = 1
) -> Response:
    centre, standing = backend.centre, await backend.board.one(corridor)
    status, now = standing.status, backend.centre.clock.now()
    stored, planned = status.corridor, await timings.planned(centre, status)
    own = deployments.Filter(status.state.member_id or status.state.id)
    every = (await backend.board.everything()).standings if standing.is_network else []
    members = [each for each in every if each.status.state.member and each.status.state.id == status.state.id]
    return await render(
        request,
        "corridor.html",
        members=members,
        map=await centre.compute(lambda: state_map(members)),
        details=Details(
            470, zoom, planned.timing if planned and isinstance(planned.timing, Timing) else None, "Planned"
        ),
        standing=standing,
        planned=planned,
        reported=await timings.reported(centre, status),
        intended=planned.timing.settings if planned else {},
        seen={each.controller: each for each in (status.seen.controllers if status.seen else ())},
        week=stored and await centre.compute(lambda: week_ahead(stored, status.target, now)),
        recent=await centre.storage.read(deployments.list_deployments, own, RECENT),
        mode_changes=await actions_of(centre, corridor, RECENT),
        clock=stored and since_midnight(stored, centre.clock.now()),
    )
