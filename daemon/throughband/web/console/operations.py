"""Push, roll back, release and pause. Each shows what it will do, and then asks."""

import secrets
from datetime import timedelta
from typing import Annotated, Final, Literal

from fastapi import APIRouter, Form, Query, Request, Response
from fastapi.responses import RedirectResponse
from pydantic import BaseModel, Field

from throughband.control.operations import actions
from throughband.control.operations.changes import change_at
from throughband.control.operations.reports import stored_corridor
from throughband.corridor.timetable import period_at
from throughband.errors import ConflictError, InputError
from throughband.store.accounts import User
from throughband.store.records import Mode
from throughband.web import timings
from throughband.web.access import Operator, require
from throughband.web.backend import Backend, TheBackend
from throughband.web.failures import explain
from throughband.web.modes import change_mode, role_to_change
from throughband.web.pages import render
from throughband.web.paths import CORRIDOR, corridor_path

router = APIRouter(prefix=CORRIDOR)

Reason = Annotated[str, Form()]
Action = Literal["push", "rollback"]

DURATIONS: Final = {
    15: "15 minutes",
    30: "30 minutes",
    60: "1 hour",
    120: "2 hours",
    240: "4 hours",
    480: "8 hours",
    720: "12 hours",
    1440: "1 day",
    4320: "3 days",
    10080: "1 week",
    0: "Until released",
}


class Order(BaseModel):
    """The form under a preview."""

    plan: str = ""
    also: list[str] = []
    reason: str = ""
    minutes: int = Field(default=actions.DEFAULT_DURATION // timedelta(minutes=1), ge=0, le=max(DURATIONS))
    partial: bool = False
    preview: str = ""
    key: str = Field(default="", pattern=r"^[\w-]{0,64}$")


@router.get("/push")
async def push_page(
    request: Request,
    backend: TheBackend,
    user: Operator,
    corridor: str,
    plan: str = "",
    also: Annotated[list[str] | None, Query()] = None,
) -> Response:
    return await _preview(request, backend, user, corridor, "push", Order(plan=plan, also=also or []))


@router.post("/push")
async def push(
    request: Request, backend: TheBackend, user: Operator, corridor: str, order: Annotated[Order, Form()]
) -> Response:
    return await _deploy(request, backend, user, corridor, "push", order)


@router.get("/rollback")
async def rollback_page(request: Request, backend: TheBackend, user: Operator, corridor: str) -> Response:
    return await _preview(request, backend, user, corridor, "rollback", Order())


@router.post("/rollback")
async def roll_back(
    request: Request, backend: TheBackend, user: Operator, corridor: str, order: Annotated[Order, Form()]
) -> Response:
    return await _deploy(request, backend, user, corridor, "rollback", order)


@router.get("/release")
async def release_page(request: Request, backend: TheBackend, _: Operator, corridor: str) -> Response:
    standing, stored = await backend.board.one(corridor), await stored_corridor(backend.centre, corridor)
    scheduled = await backend.centre.compute(lambda: period_at(stored, backend.centre.clock.now()))
    return await render(request, "release.html", standing=standing, scheduled=scheduled)


@router.post("/release")
async def release(backend: TheBackend, user: Operator, corridor: str, reason: Reason = "") -> Response:
    number = await backend.actions.begin(
        lambda recorded: actions.release(backend.centre, corridor, user.name, reason.strip(), recorded)
    )
    return RedirectResponse(f"/deployments/{number}" if number else corridor_path(corridor), 303)


@router.get("/mode")
async def mode_page(
    request: Request, backend: TheBackend, user: Operator, corridor: str, to: Mode = "paused"
) -> Response:
    standing = await backend.board.one(corridor)
    require(user, role_to_change(standing.status.state.mode, to))
    return await render(request, "mode.html", standing=standing, to=to)


@router.post("/mode")
async def set_mode(
    backend: TheBackend, user: Operator, corridor: str, to: Annotated[Mode, Form()], reason: Reason = ""
) -> Response:
    await change_mode(backend, user, corridor, to, reason.strip())
    return RedirectResponse(corridor_path(corridor), 303)


async def _deploy(
    request: Request, backend: Backend, user: User, corridor: str, action: Action, order: Order
) -> Response:
    plan = order.plan if action == "push" else None
    try:
        if action == "push" and not order.reason.strip():
            raise InputError("give a reason, so that the next shift knows why.")
        duration = timedelta(minutes=order.minutes) if order.minutes else None
        # The preview's token is passed even when it is empty, so the console can deploy nothing unseen.
        key = f"console {order.key}" if order.key else None
        asked = actions.Request(
            user.name, order.reason.strip(), duration, order.partial, order.preview, key, tuple(order.also)
        )
        number = await backend.actions.begin(
            lambda recorded: actions.push(backend.centre, corridor, plan, asked, recorded)
        )
    except (ConflictError, InputError) as error:
        return await _preview(request, backend, user, corridor, action, order, *explain(error))
    return RedirectResponse(f"/deployments/{number}", 303)


async def _preview(
    request: Request,
    backend: Backend,
    user: User,
    corridor: str,
    action: Action,
    order: Order,
    status: int = 200,
    problem: str = "",
) -> Response:
    centre, stored = backend.centre, await stored_corridor(backend.centre, corridor)
    plan = order.plan or (stored.plans[0].name if len(stored.plans) == 1 else "")
    found, obstacle = None, ""
    if plan or action == "rollback":
        try:
            found = await actions.preview(
                centre, corridor, plan if action == "push" else None, actions.Request(user.name, also=tuple(order.also))
            )
        except (ConflictError, InputError) as error:
            obstacle = str(error)
    standing = await backend.board.one(corridor)
    running = await timings.drawing_of(centre, standing.status.active) or await timings.reported(
        centre, standing.status
    )
    return await render(
        request,
        "push.html",
        status,
        standing=standing,
        stored=stored,
        others=[await backend.board.one(name) for name in order.also],
        action=action,
        plan=plan,
        preview=found,
        proposed=found and timings.previewed(stored, found.timing),
        running=running,
        parts=[(part, change_at(part)) for part in found.controllers] if found else [],
        order=order,
        key=secrets.token_urlsafe(16),
        durations=DURATIONS,
        problem=problem,
        obstacle=obstacle,
    )
