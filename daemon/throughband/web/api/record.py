"""Reading what happened: deployments and alarms."""

from dataclasses import replace
from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Response
from fastapi.responses import StreamingResponse

from throughband.control.operations import history
from throughband.control.operations.reports import deployment_to_dict
from throughband.diagrams import draw
from throughband.errors import NotFoundError
from throughband.store import deployments
from throughband.store.deployments import Filter
from throughband.store.records import Action, Outcome
from throughband.web.access import Viewer
from throughband.web.api import shapes
from throughband.web.api.shapes import SVG, IdCursor, Limit, Page, answer, document, page
from throughband.web.backend import TheBackend
from throughband.web.paths import CORRIDOR
from throughband.web.timings import drawing_of

router = APIRouter(tags=["record"])

Time = Annotated[datetime | None, Query(description="Without an offset: in the corridor's zone, or else UTC.")]


async def _filter(
    backend: TheBackend,
    corridor: str | None = None,
    since: Time = None,
    until: Time = None,
    actor: str | None = None,
    outcome: Outcome | None = None,
) -> Filter:
    zone = (await history.zones(backend.centre)).get(corridor) if corridor and (since or until) else None
    start, end = (at and history.instant(at, zone) for at in (since, until))
    return Filter(await history.corridor_id(backend.centre, corridor), start, end, actor, outcome)


Wanted = Annotated[Filter, Depends(_filter)]


@router.get("/deployments", response_model=Page[shapes.Deployment])
async def list_deployments(
    backend: TheBackend, _: Viewer, wanted: Wanted, limit: Limit = 100, cursor: IdCursor = None
) -> Response:
    """Newest first."""
    found, before = await history.page_of(backend.centre, replace(wanted, before_id=cursor), limit)
    return await answer(backend, lambda: page([deployment_to_dict(each) for each in found], before))


@router.get("/deployments.csv", **document("text/csv"))
async def download_deployments(backend: TheBackend, _: Viewer, wanted: Wanted) -> StreamingResponse:
    """Every deployment that matches, newest first, with times in each corridor's zone."""
    headers = {"Content-Disposition": 'attachment; filename="deployments.csv"'}
    return StreamingResponse(history.as_csv(backend.centre, wanted), headers=headers, media_type="text/csv")


@router.get("/deployments/{deployment}", response_model=shapes.DeploymentDetail)
async def get_deployment(backend: TheBackend, _: Viewer, deployment: int) -> Response:
    """One deployment, with its steps."""
    found = await backend.centre.storage.read(deployments.get_deployment, deployment)
    return await answer(backend, lambda: deployment_to_dict(found, steps=True))


@router.get("/deployments/{deployment}/diagram.svg", **document(SVG))
async def draw_deployment(backend: TheBackend, _: Viewer, deployment: int) -> Response:
    """The time-space diagram of its timing."""
    found = await backend.centre.storage.read(deployments.get_deployment, deployment)
    if (drawing := await drawing_of(backend.centre, found)) is None:
        raise NotFoundError(f"deployment {deployment} is of the plan {found.plan}, which has no timing to draw.")
    return Response(await backend.centre.compute(lambda: draw(drawing.corridor, drawing.timing)), media_type=SVG)


@router.get("/deployments/{deployment}/compare/{other}", response_model=shapes.Comparison)
async def compare_deployments(backend: TheBackend, _: Viewer, deployment: int, other: int) -> Response:
    """What differs for each controller, from one deployment to another of the same corridor."""
    before, after = await history.pair(backend.centre, deployment, other)
    changes = await history.changes_from(backend.centre, before, after)
    return await answer(
        backend,
        lambda: {
            "before": deployment_to_dict(before),
            "after": deployment_to_dict(after),
            "controllers": changes,
        },
    )


@router.get(f"{CORRIDOR}/what-ran", response_model=shapes.Ran)
async def get_what_ran(backend: TheBackend, _: Viewer, corridor: str, signal: str, at: datetime) -> Response:
    """What a signal, by id or name, had been told to run at an instant. A time without an offset is local."""
    ran = await history.what_ran(backend.centre, corridor, signal, at)
    found = ran.deployment
    return await answer(
        backend, lambda: {"deployment": found and deployment_to_dict(found), "values": ran.values, "alarms": ran.alarms}
    )


@router.get(f"{CORRIDOR}/revisions", response_model=Page[shapes.Revision])
async def list_revisions(
    backend: TheBackend, _: Viewer, corridor: str, limit: Limit = 100, cursor: IdCursor = None
) -> Response:
    """Who imported or edited the corridor, and why, newest first."""
    found = await history.revisions_of(backend.centre, corridor)
    left = [each for each in found if cursor is None or each["revision"] < cursor]
    return await answer(backend, lambda: page(left[:limit], left[limit - 1]["revision"] if len(left) > limit else None))


@router.get(f"{CORRIDOR}/mode-changes", response_model=Page[Action])
async def list_mode_changes(
    backend: TheBackend, _: Viewer, corridor: str, limit: Limit = 100, cursor: IdCursor = None
) -> Response:
    """Who paused, resumed, shadowed, retired or restored the corridor, or set its clocks. Newest first."""
    found = await history.actions_of(backend.centre, corridor, deployments.MAX_ID)
    # The cursor counts from the oldest, so that a new change does not move it.
    left = found[::-1][:cursor][::-1]
    return await answer(backend, lambda: page(left[:limit], len(left) - limit if len(left) > limit else None))
