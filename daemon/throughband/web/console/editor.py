"""The timing editor. The browser holds only the edits so far, and each move comes back drawn and measured."""

from dataclasses import replace
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse
from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from throughband.control.operations import editing, importing
from throughband.control.operations.sketches import Edits, Sketchbook, sketchbook
from throughband.corridor.controller import PhaseSequence
from throughband.diagrams.details import Details
from throughband.errors import ConflictError, InputError
from throughband.planning import handles
from throughband.planning.timing import Setting
from throughband.web.access import Engineer, Viewer
from throughband.web.backend import Backend, TheBackend
from throughband.web.failures import explain
from throughband.web.pages import link, render
from throughband.web.paths import CORRIDOR, corridor_path

router = APIRouter(prefix=f"{CORRIDOR}/edit")

_EDITS = TypeAdapter(dict[str, tuple[int, dict[int, int], PhaseSequence]])
"""By controller id: its offset, splits and order."""


class Sketched(BaseModel):
    plan: str
    basis: str
    """Of the stored timing that the edits were made to."""
    edits: str = "{}"
    signal: str = ""
    zoom: int = Field(default=1, ge=1, le=4)
    move: Literal["", "shift", "edge", "swap", "band", "delay", "splits"] = ""
    phase: int = 0
    seconds: int = Field(default=0, ge=-9999, le=9999)
    locked: list[str] = []


class Saving(Sketched):
    reason: str = ""
    partial: bool = False
    confirmed: bool = False
    effect: str | None = None
    """What the review said would happen on the street."""


@router.get("")
async def editor_page(
    request: Request, backend: TheBackend, _: Viewer, corridor: str, plan: str = "", signal: str = ""
) -> Response:
    standing = await backend.board.one(corridor)
    if standing.is_network:
        return RedirectResponse(f"{corridor_path(corridor)}#members", 303)
    names = [each.name for each in standing.status.corridor.plans] if standing.status.corridor else []
    plan = plan or next((name for name in (standing.plan, *names) if name in names), "")
    book = await sketchbook(backend.centre, corridor, plan, backend.sketchbooks)
    form = Sketched(plan=plan, basis=book.basis, signal=signal)
    return await render(request, "editor.html", standing=standing, **await _view(backend, book, form, {}, ""))


@router.post("")
async def move(
    request: Request, backend: TheBackend, _: Engineer, corridor: str, form: Annotated[Sketched, Form()]
) -> Response:
    """Only the part of the page that changes."""
    book, edits = await _open(backend, corridor, form)
    try:
        edits, remark = await _moved(backend, book, form, edits)
    except InputError as error:
        remark = str(error)
    return await render(request, "sketch.html", **await _view(backend, book, form, edits, remark))


@router.post("/save")
async def save(
    request: Request, backend: TheBackend, user: Engineer, corridor: str, form: Annotated[Saving, Form()]
) -> Response:
    """Shows what would change on the street, and does it once that is confirmed."""
    centre, (book, edits) = backend.centre, await _open(backend, corridor, form)
    edits, reason = (await _moved(backend, book, form, edits))[0], form.reason.strip()
    edit = await editing.by_hand(centre, book.revision, book.plan.name, edits)
    status, problem = 200, ""
    if form.confirmed:
        try:
            if not reason:
                raise InputError("give a reason, so that the next engineer knows why.")
            if form.effect not in (None, (await importing.effect(centre, edit.draft)).summary):
                raise ConflictError("what this does on the street has changed since the review. This is a new one.")
            done = await backend.actions.complete(editing.apply(centre, edit, user.name, reason, partial=form.partial))
            stored = link(f"{corridor_path(corridor)}/revisions")
            return RedirectResponse(f"/deployments/{done.deployment.id}" if done.deployment else stored, 303)
        except (ConflictError, InputError) as error:
            status, problem = explain(error)
    foreseen, obstacle = await editing.review(centre, edit, user.name)
    shown = await _view(backend, book, form, edits, "")
    shown |= {"foreseen": foreseen, "problem": problem, "obstacle": obstacle}
    shown["effect"] = (await importing.effect(centre, edit.draft)).summary
    return await render(request, "save_timing.html", status, standing=await backend.board.one(corridor), **shown)


async def _open(backend: Backend, corridor: str, form: Sketched) -> tuple[Sketchbook, Edits]:
    book = await sketchbook(backend.centre, corridor, form.plan, backend.sketchbooks)
    if form.basis != book.basis:
        raise ConflictError(
            f"plan {form.plan} has been changed since you opened it, so nothing was saved. The revisions say by whom. "
            "Open the editor again."
        )
    try:
        given = _EDITS.validate_json(form.edits)
    except ValidationError:
        raise InputError("the edits cannot be read. Open the editor again.") from None
    blank = Setting(0, 0, {}, (), ())
    edits = {
        key: replace(book.stored.get(key, blank), offset=offset, splits=dict(sorted(splits.items())), sequence=sequence)
        for key, (offset, splits, sequence) in given.items()
    }
    return book, book.checked(edits)


async def _moved(backend: Backend, book: Sketchbook, form: Sketched, edits: Edits) -> tuple[Edits, str]:
    """With a remark where the move was cut short."""
    if form.move in ("band", "delay", "splits"):
        method, splits = ("delay", "optimise") if form.move == "splits" else (form.move, "keep")
        async with backend.optimising:
            found = await book.optimised(backend.centre, edits, form.locked, method, splits)
        return found, "" if found != edits else "that finds nothing better."
    if not form.move:
        return edits, ""
    key, area, remark = book.corridor.signal(form.signal).controller, book.revision.corridor, ""
    setting = edits.get(key, book.stored[key])
    if setting.free or key in form.locked:
        raise InputError(f"{area.label(key)} {'runs free in this plan' if setting.free else 'is locked'}.")
    if form.move == "shift":
        setting = handles.shifted(setting, form.seconds)
    elif form.move == "edge":
        setting, remark = handles.with_edge_moved(area, book.plan, key, setting, form.phase, form.seconds)
    else:
        setting = handles.with_pair_swapped(area, book.plan, key, setting, form.phase)
    return book.checked({**edits, key: setting}), remark


async def _view(backend: Backend, book: Sketchbook, form: Sketched, edits: Edits, remark: str) -> dict[str, Any]:
    def build() -> dict[str, Any]:
        sketch, corridor = book.sketch(edits), book.corridor
        chosen = next((each for each in sketch.timing.signals if each.id == form.signal), None)
        setting = sketch.timing.settings[chosen.controller] if chosen and chosen.splits else None
        kept = {
            key: (int(each.offset), {number: int(split) for number, split in each.splits.items()}, each.sequence)
            for key, each in edits.items()
        }
        return {
            "book": book,
            "corridor": corridor,
            "form": form,
            "sketch": sketch,
            "before": book.before,
            "edits": edits,
            "edits_text": _EDITS.dump_json(kept).decode(),
            "remark": remark,
            "chosen": chosen,
            "pairs": handles.pairs_of(corridor, chosen.controller, setting) if chosen and setting else [],
            "crossings": [(book.as_stored(each), sketch.crossings[each.name]) for each in book.crossed_by(edits)],
            "details": Details(520, form.zoom, book.before.timing, "As stored", grips=True, chosen=form.signal),
        }

    return await backend.centre.compute(build)
