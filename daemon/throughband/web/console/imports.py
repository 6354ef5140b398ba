"""Importing: upload a file, pick the street, preview, save."""

from functools import cache
from typing import Annotated, Any
from zoneinfo import available_timezones

from fastapi import APIRouter, File, Request, Response
from fastapi.responses import RedirectResponse

from throughband.errors import ConflictError, InputError
from throughband.web import uploads
from throughband.web.access import Administrator
from throughband.web.backend import Backend, TheBackend
from throughband.web.failures import explain
from throughband.web.maps import file_map
from throughband.web.pages import render
from throughband.web.paths import corridor_path

router = APIRouter()


class ImportForm(uploads.Upload):
    pick: int | None = None
    """A place in the file's list of streets. Nodes that are typed in win over it."""
    save: bool = False


@router.get("/import")
async def import_page(request: Request, backend: TheBackend, _: Administrator) -> Response:
    return await _page(request, backend, 200, {})


@router.post("/import")
async def import_file(
    request: Request, backend: TheBackend, user: Administrator, form: Annotated[ImportForm, File()]
) -> Response:
    shown: dict[str, Any] = {"pick": form.pick, "shadow": form.shadow, "network": form.network, "ticked": form.streets}
    try:
        shown["streets"] = streets = await uploads.streets_in(backend, form)
        shown["map"] = await backend.centre.compute(lambda: file_map(streets or ()))
        if streets and not (form.start or form.end or form.network):
            shown["pick"] = pick = 0 if len(streets) == 1 else form.pick
            if pick is None or not 0 <= pick < len(streets):
                return await _page(request, backend, 200, shown)
            form.streets, form.start, form.end = [], streets[pick].start, streets[pick].end
        shown["proposal"] = proposal = await uploads.propose(backend, form)
        if form.save:
            try:
                saved = await uploads.save(backend, form, proposal, user.name)
                return RedirectResponse(corridor_path(saved.corridor), 303)
            except ConflictError as error:
                shown["problem"] = str(error)
    except InputError as error:
        status, problem = explain(error)
        return await _page(request, backend, status, shown | {"problem": problem, "proposal": None})
    return await _page(request, backend, 409 if "problem" in shown else 200, shown)


async def _page(request: Request, backend: Backend, status: int, shown: dict[str, Any]) -> Response:
    blank = dict.fromkeys(("streets", "pick", "proposal", "shadow", "problem", "map", "network", "ticked"))
    zones, limit = await backend.centre.compute(zone_names), backend.centre.settings.web.upload_limit_mb
    return await render(request, "import.html", status, zones=zones, limit=limit, **(blank | shown))


@cache
def zone_names() -> list[str]:
    return sorted(name for name in available_timezones() if "/" in name and not name.startswith("Etc/"))
