"""What happened: the history, one deployment, two compared, one signal at one time, and the alarms."""

from collections import Counter
from datetime import datetime, timedelta
from typing import Annotated, Final, Literal

from fastapi import APIRouter, Query, Request, Response

from throughband.control.operations import history
from throughband.control.operations.reports import stored_corridor
from throughband.errors import InputError
from throughband.store import deployments
from throughband.store.deployments import Filter
from throughband.store.records import Outcome
from throughband.web.access import API, Viewer
from throughband.web.backend import TheBackend
from throughband.web.console.progress import progress_of
from throughband.web.pages import link, render
from throughband.web.timings import drawing_of

router = APIRouter()

PAGE: Final = 50

# A form sends its empty fields too.
Time = datetime | Literal[""]
Before = Annotated[int | None, Query(ge=0, lt=2**63)]


@router.get("/history")
async def history_page(
    request: Request,
    backend: TheBackend,
    _: Viewer,
    corridor: str = "",
    since: Time = "",
    until: Time = "",
    actor: str = "",
    outcome: Outcome | Literal[""] = "",
    before: Before = None,
) -> Response:
    zones = await history.zones(backend.centre)
    zone = zones.get(corridor) or next((name for name, _ in Counter(zones.values()).most_common(1)), "UTC")
    start = history.instant(since, zone) if since else None
    # The form has no seconds, and "to 17:42" takes in all of that minute.
    end = history.instant(until, zone) + timedelta(minutes=1, microseconds=-1) if until else None
    one = await history.corridor_id(backend.centre, corridor)
    wanted = Filter(one, start, end, actor.strip() or None, outcome or None, before)
    found, older = await history.page_of(backend.centre, wanted, PAGE)
    asked = {key: request.query_params.get(key, "") for key in ("corridor", "since", "until", "actor", "outcome")}
    exact = {"since": start and start.isoformat(), "until": end and end.isoformat(), "actor": wanted.actor}
    return await render(
        request,
        "history.html",
        rows=found,
        simulated=await backend.board.simulated(),
        older=older,
        paged=before is not None,
        asked=asked,
        zones=zones,
        zone=zone,
        download=link(f"{API}/deployments.csv", asked | exact),
    )


@router.get("/history/compare")
async def compare_page(
    request: Request, backend: TheBackend, _: Viewer, id: Annotated[list[int] | None, Query()] = None
) -> Response:
    if id is None or len(id) != 2:
        raise InputError("tick two deployments of one corridor to compare them.")
    before, after = await history.pair(backend.centre, *sorted(id))
    return await render(
        request,
        "compare.html",
        simulated=await backend.board.simulated(),
        sides=[(each, await drawing_of(backend.centre, each)) for each in (before, after)],
        changes=await history.changes_from(backend.centre, before, after),
        zone=(await backend.centre.storage.corridor(after.revision_id)).timezone,
    )


@router.get("/history/signal")
async def signal_page(
    request: Request, backend: TheBackend, _: Viewer, corridor: str = "", signal: str = "", at: Time = ""
) -> Response:
    zones = await history.zones(backend.centre)
    if not corridor:
        corridor = next(
            (each.name for each in (await backend.board.everything()).standings if each.status.corridor), ""
        )
    stored = await stored_corridor(backend.centre, corridor) if corridor else None
    # After a change of corridor, the form still names a signal of the one before.
    chosen = next((each for each in stored.signals if each.id == signal), None) if stored else None
    ran = await history.what_ran(backend.centre, corridor, signal, at) if chosen and at else None
    return await render(
        request,
        "signal.html",
        names=list(zones),
        simulated=bool(chosen)
        and (await backend.board.one(corridor)).status.is_simulated(chosen.controller if chosen else ""),
        stored=stored,
        signal=chosen,
        at=history.instant(at, zones.get(corridor)) if at else backend.centre.clock.now(),
        ran=ran,
        values=ran and ran.values,
    )


@router.get("/deployments/{deployment}")
async def deployment_page(request: Request, backend: TheBackend, _: Viewer, deployment: int) -> Response:
    found = await backend.centre.storage.read(deployments.get_deployment, deployment)
    revision = await backend.centre.storage.revision(found.revision_id)
    # A push to one corridor of a network is shown from that corridor.
    member = found.pushed_to[0] if len(found.pushed_to) == 1 else None
    found, corridor = found.seen_from(member), revision.seen_from(member)
    standing = await backend.board.one(found.corridor)
    running = standing.status.state.active_id == found.id
    return await render(
        request,
        "deployment.html",
        deployment=found,
        standing=standing,
        corridor=corridor,
        running=running,
        judged=await backend.verdicts.of(found.corridor, found.id, (standing.status.state.active_id, len(found.steps))),
        progress=progress_of(corridor, found, standing.status.seen if running else None),
    )
