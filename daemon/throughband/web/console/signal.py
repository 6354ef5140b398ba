"""One signal: its rings, its lights, its patterns and its past."""

from fastapi import APIRouter, Request, Response

from throughband.control.operations import signals
from throughband.control.operations.reports import stored_corridor
from throughband.control.operations.sketches import sketchbook
from throughband.store.records import Condition
from throughband.web.access import Viewer
from throughband.web.backend import TheBackend
from throughband.web.pages import render
from throughband.web.paths import CORRIDOR

router = APIRouter(prefix=f"{CORRIDOR}/signal")


@router.get("")
async def one_signal_page(request: Request, backend: TheBackend, _: Viewer, corridor: str, id: str = "") -> Response:
    centre, standing, area = (
        backend.centre,
        await backend.board.one(corridor),
        await stored_corridor(backend.centre, corridor),
    )
    signal, status = area.signal(id) if id else area.signals[0], standing.status
    controller = await signals.controller_at(centre, corridor, signal.id)
    seen = next(
        (each for each in (status.seen.controllers if status.seen else ()) if each.controller == controller.id), None
    )
    answers = status.state.mode != "retired" and not (seen and seen.condition is Condition.UNREACHABLE)
    layer = status.commanders.get(controller.id)
    plan = layer.plan if layer else standing.plan
    tunable = answers and not standing.is_network and any(each.name == plan for each in area.plans)
    return await render(
        request,
        "one_signal.html",
        standing=standing,
        signal=signal,
        controller=area.controller[signal.controller],
        seen=seen,
        plan=plan,
        answers=answers,
        book=await sketchbook(centre, corridor, plan, backend.sketchbooks) if tunable else None,
        patterns=await signals.patterns(controller) if answers else None,
        past=await signals.past(centre, corridor, controller),
    )


@router.get("/lights")
async def read_lights(backend: TheBackend, _: Viewer, corridor: str, id: str) -> dict[str, list[int] | None]:
    return {"green": await signals.lights(await signals.controller_at(backend.centre, corridor, id))}
