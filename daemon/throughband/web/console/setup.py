"""Commissioning: addresses, probing, clocks, adoption, and a corridor's name, revisions and retirement."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Final

from fastapi import APIRouter, Form, Query, Request, Response, UploadFile
from fastapi.responses import RedirectResponse

from throughband.control.operations import commissioning, editing, modes, revising
from throughband.control.operations.adoption.adopt import adopt_stored
from throughband.errors import InputError, ThroughbandError
from throughband.formats.table.addresses import address_table, with_addresses
from throughband.web.access import Administrator, Engineer, Viewer
from throughband.web.backend import Backend, TheBackend
from throughband.web.console.confirming import Confirmation, confirm
from throughband.web.console.operations import Reason
from throughband.web.failures import explain
from throughband.web.pages import render
from throughband.web.paths import CORRIDOR, corridor_path
from throughband.web.uploads import with_confined_maps

router = APIRouter(prefix=CORRIDOR)

REVISIONS: Final = 10


class Addresses(Confirmation):
    table: str = ""
    file: UploadFile | None = None


class BringBack(Confirmation):
    number: int


@router.get("/setup")
async def setup_page(request: Request, backend: TheBackend, _: Engineer, corridor: str) -> Response:
    return await _setup(request, backend, corridor)


@router.post("/addresses")
async def set_addresses(
    request: Request, backend: TheBackend, user: Administrator, corridor: str, form: Annotated[Addresses, Form()]
) -> Response:
    centre, revision = backend.centre, await revising.current(backend.centre, corridor)
    form.require_basis(revision)
    data, label = form.table.encode(errors="replace"), "the table"
    if form.file and form.file.filename:
        data, label = await form.file.read(), "the file"
    try:
        async with backend.importing:
            area = await centre.compute(partial(with_addresses, revision.corridor, data, label))
        area = with_confined_maps(area, revision.corridor, centre.settings.web.map_folder)
        drafted = await revising.revised(centre, revision, area)
    except ThroughbandError as error:
        return await _setup(request, backend, corridor, *explain(error), table=form.table)
    again = form.table if label == "the table" else address_table(area, bare_maps=True)
    return await confirm(request, backend, user, drafted, form, "edit of the addresses", "/probe", table=again)


@router.get("/probe")
async def probe_page(request: Request, backend: TheBackend, _: Engineer, corridor: str) -> Response:
    return await _probed(request, backend, corridor, [])


@router.post("/clocks")
async def set_clocks(
    request: Request, backend: TheBackend, user: Engineer, corridor: str, reason: Reason = ""
) -> Response:
    done = await backend.actions.complete(commissioning.set_clocks(backend.centre, corridor, user.name, reason.strip()))
    return await _probed(request, backend, corridor, done)


@router.post("/adopt")
async def adopt(
    request: Request, backend: TheBackend, user: Administrator, corridor: str, form: Annotated[Confirmation, Form()]
) -> Response:
    revision = await revising.current(backend.centre, corridor)
    adoption = await adopt_stored(backend.centre, corridor)
    drafted = await revising.revised(backend.centre, revision, replace(adoption.corridor, notes=adoption.warnings))
    return await confirm(request, backend, user, drafted, form, "adoption of what the controllers run", "/schedule")


@router.post("/rename")
async def rename(
    request: Request,
    backend: TheBackend,
    user: Administrator,
    corridor: str,
    name: Annotated[str, Form()],
    reason: Reason = "",
) -> Response:
    try:
        work = editing.rename(backend.centre, corridor, name, user.name, reason.strip(), dry_run=False)
        return RedirectResponse(corridor_path((await backend.actions.complete(work)).corridor), 303)
    except ThroughbandError as error:
        return await _setup(request, backend, corridor, *explain(error))


@router.get("/retire")
async def retire_page(request: Request, backend: TheBackend, user: Administrator, corridor: str) -> Response:
    foreseen = await modes.retire(backend.centre, corridor, user.name, dry_run=True)
    return await render(request, "retire.html", standing=await backend.board.one(corridor), foreseen=foreseen)


@router.post("/retire")
async def retire(
    request: Request,
    backend: TheBackend,
    user: Administrator,
    corridor: str,
    reason: Reason = "",
    partial: Annotated[bool, Form()] = False,
) -> Response:
    if not reason.strip():
        raise InputError("give a reason for retiring it.")
    done = await backend.actions.complete(
        modes.retire(backend.centre, corridor, user.name, reason.strip(), partial=partial)
    )
    if done.refusal:
        return await render(request, "retire.html", 409, standing=await backend.board.one(corridor), foreseen=done)
    return RedirectResponse(corridor_path(corridor), 303)


@router.get("/revisions")
async def revisions_page(
    request: Request, backend: TheBackend, _: Viewer, corridor: str, before: Annotated[int | None, Query(ge=1)] = None
) -> Response:
    rows = await revising.described(backend.centre, corridor, REVISIONS, before)
    return await render(
        request, "revisions.html", standing=await backend.board.one(corridor), rows=rows, paged=bool(before)
    )


@router.post("/revisions")
async def bring_back(
    request: Request, backend: TheBackend, user: Engineer, corridor: str, form: Annotated[BringBack, Form()]
) -> Response:
    if not 0 < form.number < 2**31:
        raise InputError(f"there is no revision {form.number}.")
    drafted = await revising.brought_back(backend.centre, await revising.current(backend.centre, corridor), form.number)
    return await confirm(request, backend, user, drafted, form, f"return to revision {form.number}", "/revisions")


async def _setup(
    request: Request, backend: Backend, corridor: str, status: int = 200, problem: str = "", table: str | None = None
) -> Response:
    standing = await backend.board.one(corridor)
    area = standing.status.corridor
    table = table or (address_table(area) if area else "")
    return await render(request, "setup.html", status, standing=standing, problem=problem, table=table)


async def _probed(
    request: Request, backend: Backend, corridor: str, clocks: list[commissioning.ClockReading]
) -> Response:
    probes = await commissioning.probe(backend.centre, corridor)
    return await render(request, "probe.html", standing=await backend.board.one(corridor), probes=probes, clocks=clocks)
