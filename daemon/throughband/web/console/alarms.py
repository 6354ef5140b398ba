"""The alarms, a row for each cause, and their handling."""

from datetime import timedelta
from typing import Annotated, Final, Literal

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse

from throughband.control.operations import alarms, history
from throughband.errors import InputError
from throughband.store.alarms import get_alarms
from throughband.store.records import Severity
from throughband.web.access import Operator, Viewer
from throughband.web.backend import TheBackend
from throughband.web.console.record import Before, Time
from throughband.web.pages import render

router = APIRouter(prefix="/alarms")

MOST_OPEN: Final = 20_000
PAGE: Final = 200
SHELF: Final = timedelta(hours=8)


@router.get("")
async def alarms_page(
    request: Request,
    backend: TheBackend,
    _: Viewer,
    state: alarms.State = "open",
    corridor: str = "",
    severity: Severity | Literal[""] = "",
    before: Before = None,
) -> Response:
    centre, wanted = backend.centre, alarms.Wanted(corridor or None, state, severity or None)
    found, older = await alarms.alarm_page(centre, wanted, PAGE if state == "all" else MOST_OPEN, before)
    groups, zones = alarms.grouped(found, centre.clock.now()), await history.zones(centre)
    shown = {"rows": groups[:PAGE], "hidden": len(groups[PAGE:]), "older": older, "zones": zones}
    shown["simulated"] = await backend.board.simulated()
    return await render(request, "alarms.html", **shown, wanted=wanted, severities=alarms.SEVERITIES, shelf=SHELF)


@router.post("")
async def handle_alarms(
    backend: TheBackend,
    user: Operator,
    ids: Annotated[str, Form(pattern=r"^[0-9]{1,18}( [0-9]{1,18})*$")],
    action: Annotated[Literal["acknowledge", "shelve", "unshelve"], Form()],
    note: Annotated[str, Form()] = "",
    until: Annotated[Time, Form()] = "",
) -> Response:
    centre, numbers, at = backend.centre, [int(each) for each in ids.split()], None
    if action == "acknowledge":
        await backend.actions.complete(alarms.acknowledge(centre, numbers, user.name, note.strip()))
        return RedirectResponse("/alarms", 303)
    if action == "shelve":
        if not until:
            raise InputError("give the time until which it is shelved.")
        name = (await centre.storage.read(get_alarms, numbers))[0].corridor
        at = history.instant(until, (await history.zones(centre, [name]))[name])
    await backend.actions.complete(alarms.shelve(centre, numbers, at, user.name, note.strip()))
    return RedirectResponse("/alarms", 303)
