"""Reading corridors: what they are, and what they run."""

from datetime import datetime, timedelta
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Response

from throughband.control.operations import reports
from throughband.control.operations.history import instant
from throughband.corridor.model import Corridor
from throughband.corridor.network import Area
from throughband.corridor.timetable import Period, periods
from throughband.diagrams import draw
from throughband.errors import NotFoundError
from throughband.formats.toml.network import dump_area
from throughband.planning.timing import AnyTiming
from throughband.web import timings
from throughband.web.access import Viewer
from throughband.web.api import shapes
from throughband.web.api.shapes import SVG, Limit, Page, answer, document, page
from throughband.web.backend import TheBackend
from throughband.web.paths import CORRIDOR

router = APIRouter(tags=["corridors"])


@router.get("/corridors", response_model=Page[shapes.CorridorStatus])
async def list_corridors(
    backend: TheBackend,
    _: Viewer,
    search: Annotated[str, Query(max_length=200, description="Words of a name, a plan or a signal.")] = "",
    limit: Limit = 100,
    cursor: str = "",
) -> Response:
    """Every corridor's status, by name. It can be up to 20 s old; a single corridor's never is."""
    standings = (await backend.board.everything()).standings

    def build() -> dict[str, Any]:
        found = sorted((s for s in standings if s.name > cursor and s.matches(search)), key=lambda s: s.name)
        return page([s.status.to_dict() for s in found[:limit]], found[limit - 1].name if len(found) > limit else None)

    return await answer(backend, build)


@router.get(CORRIDOR, response_model=shapes.CorridorStatus)
async def get_corridor(backend: TheBackend, _: Viewer, corridor: str) -> Response:
    """What a corridor runs and why, with its controllers as last polled."""
    return await answer(backend, (await backend.board.one(corridor)).status.to_dict)


@router.get(f"{CORRIDOR}/outline")
async def get_outline(backend: TheBackend, _: Viewer, corridor: str) -> shapes.Outline:
    """Its signals, and the plans that can be pushed."""
    return outline(await reports.stored_corridor(backend.centre, corridor))


@router.get(f"{CORRIDOR}/export", **document("application/toml"))
async def export_corridor(
    backend: TheBackend, _: Viewer, corridor: str, revision: Annotated[int | None, Query(ge=1, lt=2**31)] = None
) -> Response:
    """The corridor file."""
    stored = await reports.stored_corridor(backend.centre, corridor, revision)
    return Response(await backend.centre.compute(lambda: dump_area(stored)), media_type="application/toml")


@router.get(f"{CORRIDOR}/timing", response_model=AnyTiming)
async def get_stored_timing(backend: TheBackend, _: Viewer, corridor: str, plan: str | None = None) -> Response:
    """A plan's stored timing, which is exactly what is deployed. `plan` may be left out where there is one."""
    _corridor, timing = await reports.stored_timing(backend.centre, corridor, plan)
    return await answer(backend, timing.to_dict)


@router.get(f"{CORRIDOR}/timings", response_model=shapes.Timings)
async def get_timings(backend: TheBackend, _: Viewer, corridor: str) -> Response:
    """The timing that was planned, and the one that the controllers report."""
    status = (await backend.board.one(corridor)).status
    both = {
        "planned": await timings.planned(backend.centre, status),
        "reported": await timings.reported(backend.centre, status),
    }
    return await answer(backend, lambda: {key: each and each.timing.to_dict() for key, each in both.items()})


@router.get(f"{CORRIDOR}/diagram.svg", **document(SVG))
async def draw_corridor(
    backend: TheBackend, _: Viewer, corridor: str, timing: Literal["reported", "planned"] = "reported"
) -> Response:
    """The time-space diagram."""
    find = timings.reported if timing == "reported" else timings.planned
    if (drawing := await find(backend.centre, (await backend.board.one(corridor)).status)) is None:
        raise NotFoundError(f"{corridor} has no {timing} timing just now, so there is nothing to draw.")
    return Response(await backend.centre.compute(lambda: draw(drawing.corridor, drawing.timing)), media_type=SVG)


@router.get(f"{CORRIDOR}/schedule", response_model=Page[Period])
async def get_schedule(
    backend: TheBackend,
    _: Viewer,
    corridor: str,
    since: datetime | None = None,
    days: Annotated[int, Query(ge=1, le=62)] = 7,
) -> Response:
    """The schedule's periods from `since`, or from now, with holidays and exceptions but no override."""
    stored = await reports.stored_corridor(backend.centre, corridor)
    start = instant(since, stored.timezone) if since else backend.centre.clock.now()
    return await answer(backend, lambda: page(list(periods(stored, start, start + timedelta(days=days)))))


def outline(corridor: Area) -> shapes.Outline:
    places: dict[str, float] = {}
    for street in (corridor,) if isinstance(corridor, Corridor) else reversed(corridor.corridors):
        places |= zip((signal.id for signal in street.signals), street.positions, strict=True)
    return shapes.Outline(
        corridor=corridor.name,
        units=corridor.units,
        timezone=corridor.timezone,
        signals=[
            shapes.SignalOutline(
                id=s.id,
                name=s.name,
                controller=s.controller,
                position=round(corridor.units.show_length(places[s.id]), 2),
            )
            for s in corridor.signals
        ],
        plans=[shapes.PlanOutline.model_validate(plan, from_attributes=True) for plan in corridor.plans],
    )
