"""Which corridors need retiming, and the proposals that wait for an engineer."""

from typing import Annotated, Final, Literal

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse
from pydantic import BaseModel

from throughband.control.operations import editing
from throughband.control.operations.measuring import proposals, ranking
from throughband.store import measures
from throughband.web.access import Engineer, Viewer
from throughband.web.backend import Backend, TheBackend
from throughband.web.pages import render

router = APIRouter()

WAITING: Final = 200
DECIDED: Final = 10


class Decision(BaseModel):
    act: Literal["review", "accept", "dismiss"]
    reason: str = ""
    effect: str = ""
    """What the review said that it would do on the street."""
    partial: bool = False


@router.get("/retiming")
async def retiming_page(request: Request, backend: TheBackend, _: Viewer) -> Response:
    centre = backend.centre
    latest = await proposals.listed(centre, None, None, WAITING)
    return await render(
        request,
        "retiming.html",
        ranked=await ranking.ranking(centre),
        waiting=sorted(await proposals.listed(centre, None, "open", WAITING), key=lambda each: -each.proposal.gain),
        decided=[each for each in latest if each.state in ("accepted", "dismissed")][:DECIDED],
        unread=list((await centre.storage.read(measures.known_files, failed=True)).values()),
    )


@router.get("/proposals/{proposal}")
async def proposal_page(request: Request, backend: TheBackend, _: Viewer, proposal: int) -> Response:
    return await _page(request, backend, proposal, Decision(act="review"))


@router.post("/proposals/{proposal}")
async def decide(
    request: Request, backend: TheBackend, user: Engineer, proposal: int, form: Annotated[Decision, Form()]
) -> Response:
    """An acceptance is shown first, with what it would do on the street, and then does just that."""
    reason = form.reason.strip()
    if not reason:
        return await _page(request, backend, proposal, form, problem="give a reason.")
    if form.act == "dismiss":
        await backend.actions.complete(proposals.dismiss(backend.centre, proposal, user.name, reason, dry_run=False))
        return RedirectResponse(f"/proposals/{proposal}", 303)
    edit = await proposals.acceptance(backend.centre, proposal, user.name, reason)
    foreseen, obstacle = await editing.review(backend.centre, edit, user.name)
    if form.act == "review":
        return await _page(request, backend, proposal, form, foreseen, obstacle)
    if form.effect != foreseen.street.summary or (obstacle and not form.partial):
        problem = "something has changed since the review. This is a new one."
        return await _page(request, backend, proposal, form, foreseen, obstacle, problem)
    done = await backend.actions.complete(editing.apply(backend.centre, edit, user.name, reason, partial=form.partial))
    return RedirectResponse(f"/deployments/{done.deployment.id}" if done.deployment else f"/proposals/{proposal}", 303)


async def _page(
    request: Request,
    backend: Backend,
    number: int,
    form: Decision,
    foreseen: editing.Edited | None = None,
    obstacle: str = "",
    problem: str = "",
) -> Response:
    found, changes = await proposals.one(backend.centre, number)
    return await render(
        request,
        "proposal.html",
        409 if problem else 200,
        found=found,
        standing=await backend.board.one(found.proposal.corridor),
        corridor=await backend.centre.storage.corridor(found.proposal.revision_id),
        changes=changes,
        form=form,
        foreseen=foreseen,
        obstacle=obstacle,
        problem=problem,
    )
