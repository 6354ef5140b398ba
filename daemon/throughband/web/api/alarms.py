"""Listing alarms and handling them."""

from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import AwareDatetime, Field

from throughband.control.operations import alarms
from throughband.control.operations.reports import plain
from throughband.store.records import Severity
from throughband.web.access import Operator, Viewer
from throughband.web.api import shapes
from throughband.web.api.operations import Change
from throughband.web.api.shapes import IdCursor, Limit, Page, answer, page
from throughband.web.backend import TheBackend

router = APIRouter(prefix="/alarms", tags=["alarms"])


class Handling(Change):
    ids: list[Annotated[int, Field(ge=1, lt=2**63, strict=True)]] = Field(min_length=1)


class Shelving(Handling):
    until: AwareDatetime | None = Field(description="Null takes them off the shelf.")


@router.get("", response_model=Page[shapes.GroupedAlarm])
async def list_alarms(
    backend: TheBackend,
    _: Viewer,
    corridor: str | None = None,
    state: alarms.State = "open",
    severity: Severity | None = None,
    kind: str | None = None,
    limit: Limit = 100,
    cursor: IdCursor = None,
) -> Response:
    """Newest first. `open` takes in the new, the acknowledged and the shelved."""
    found, before = await alarms.alarm_page(
        backend.centre, alarms.Wanted(corridor, state, severity, kind), limit, cursor
    )
    now = backend.centre.clock.now()
    firsts = {number: group.first.id for group in alarms.grouped(found, now) for number in group.ids}
    return await answer(backend, lambda: page([plain(each) | {"group": firsts[each.id]} for each in found], before))


@router.post("/acknowledge")
async def acknowledge(backend: TheBackend, user: Operator, body: Handling) -> shapes.Handled:
    """Say that they have been seen, with `reason` as the note."""
    work = alarms.acknowledge(backend.centre, body.ids, user.name, body.reason, dry_run=body.dry_run)
    return shapes.Handled(alarms=await backend.actions.complete(work), dry_run=body.dry_run)


@router.post("/shelve")
async def shelve(backend: TheBackend, user: Operator, body: Shelving) -> shapes.Handled:
    """Keep them from being counted or sent until a time, even if they close and open again."""
    work = alarms.shelve(backend.centre, body.ids, body.until, user.name, body.reason, dry_run=body.dry_run)
    return shapes.Handled(alarms=await backend.actions.complete(work), dry_run=body.dry_run)
