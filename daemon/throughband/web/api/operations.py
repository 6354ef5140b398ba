"""What operators do to a corridor."""

from dataclasses import replace
from datetime import timedelta
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Header, Response
from pydantic import BaseModel, ConfigDict, Field

from throughband.control.operations import actions
from throughband.control.operations.changes import change_at
from throughband.control.operations.reports import deployment_to_dict, pushed_to_dict, stored_corridor
from throughband.diagrams import draw
from throughband.store.accounts import User
from throughband.web.access import Administrator, Operator
from throughband.web.api import shapes
from throughband.web.api.shapes import answer
from throughband.web.backend import Backend, TheBackend
from throughband.web.modes import change_mode
from throughband.web.paths import CORRIDOR
from throughband.web.timings import previewed

router = APIRouter(prefix=CORRIDOR, tags=["operations"])

IdempotencyKey = Annotated[
    str | None,
    Header(pattern="^[!-~]{1,200}$", description="A repeat with the same key returns the first one's deployment."),
]


class Reason(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    reason: str = Field("", description="Why, for the record.")


class Change(Reason):
    dry_run: bool = Field(False, strict=True, description="Say what would change. Store and write nothing.")


class Rollback(Reason):
    duration: int | None = Field(
        int(actions.DEFAULT_DURATION.total_seconds()),
        gt=0,
        le=int(actions.LONGEST_DURATION.total_seconds()),
        strict=True,
        description="Seconds until the schedule takes over again. Null holds until a release.",
    )
    partial: bool = Field(False, description="Go ahead without controllers that cannot take it.")
    preview: str | None = Field(None, description="From a preview. Just that is deployed, or the answer is 409.")

    def request(self, user: User, key: str | None = None) -> actions.Request:
        duration = None if self.duration is None else timedelta(seconds=self.duration)
        # Each user has keys of their own, so that two scripts which both count from 1 do not collide.
        return actions.Request(user.name, self.reason, duration, self.partial, self.preview, key and f"{user.id} {key}")


class Push(Rollback):
    plan: str = Field(description="A plan's name, `free` or `local`.")
    also: tuple[str, ...] = Field((), max_length=200, description="Other corridors or networks for the same push.")

    def request(self, user: User, key: str | None = None) -> actions.Request:
        return replace(super().request(user, key), also=self.also)


NO_REASON = Reason(reason="")
AS_USUAL = Rollback.model_validate({})


@router.post("/push/preview", response_model=shapes.Preview)
async def preview_push(backend: TheBackend, user: Operator, corridor: str, body: Push) -> Response:
    """What a push would do. The controllers are read, and nothing is written or recorded."""
    return await _preview(backend, corridor, body.plan, body.request(user))


@router.post("/push", response_model=shapes.DeploymentDetail)
async def push(
    backend: TheBackend, user: Operator, corridor: str, body: Push, idempotency_key: IdempotencyKey = None
) -> Response:
    """Deploy a plan as an override. It answers once the controllers are commanded, or have failed: see `outcome`."""
    return await _deploy(backend, corridor, body.plan, body.request(user, idempotency_key))


@router.post("/rollback/preview", response_model=shapes.Preview)
async def preview_rollback(backend: TheBackend, user: Operator, corridor: str, body: Rollback = AS_USUAL) -> Response:
    """What a rollback would do."""
    return await _preview(backend, corridor, None, body.request(user))


@router.post("/rollback", response_model=shapes.DeploymentDetail)
async def roll_back(
    backend: TheBackend,
    user: Operator,
    corridor: str,
    body: Rollback = AS_USUAL,
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Deploy the timing that ran before, as an override."""
    return await _deploy(backend, corridor, None, body.request(user, idempotency_key))


@router.post("/release", response_model=shapes.Released)
async def release(backend: TheBackend, user: Operator, corridor: str, body: Reason = NO_REASON) -> Response:
    """End the override, and deploy what the schedule asks for."""
    done = await backend.actions.deploy(partial(actions.release, backend.centre, corridor, user.name, body.reason))
    return await answer(backend, lambda: {"deployment": done and deployment_to_dict(done, steps=True)})


@router.post("/pause")
async def pause(backend: TheBackend, user: Operator, corridor: str, body: Reason = NO_REASON) -> shapes.ModeSet:
    """Keep what runs, and deploy nothing new."""
    return shapes.ModeSet(mode="paused", changed=await change_mode(backend, user, corridor, "paused", body.reason))


@router.post("/resume")
async def resume(backend: TheBackend, user: Operator, corridor: str, body: Reason = NO_REASON) -> shapes.ModeSet:
    """Make the corridor live. Out of shadow mode, that takes an administrator."""
    return shapes.ModeSet(mode="live", changed=await change_mode(backend, user, corridor, "live", body.reason))


@router.post("/shadow")
async def shadow(backend: TheBackend, user: Administrator, corridor: str, body: Reason = NO_REASON) -> shapes.ModeSet:
    """Compute and compare, and write nothing to the controllers."""
    return shapes.ModeSet(mode="shadow", changed=await change_mode(backend, user, corridor, "shadow", body.reason))


async def _deploy(backend: Backend, corridor: str, plan: str | None, request: actions.Request) -> Response:
    done = await backend.actions.complete(actions.push_all(backend.centre, corridor, plan, request))
    return await answer(backend, lambda: pushed_to_dict(done))


async def _preview(backend: Backend, corridor: str, plan: str | None, request: actions.Request) -> Response:
    found = await actions.preview(backend.centre, corridor, plan, request)
    drawing = previewed(await stored_corridor(backend.centre, corridor), found.timing)

    def build() -> dict[str, Any]:
        return {
            "corridor": found.corridor,
            "plan": found.plan,
            "timing": found.timing and found.timing.to_dict(),
            "running": found.running and found.running.to_dict(),
            "controllers": [
                vars(change_at(part)) | {"trouble": part.trouble, "warnings": part.warnings}
                for part in found.controllers
            ],
            "refusal": found.refusal,
            "preview": found.token,
            "diagram": drawing and draw(drawing.corridor, drawing.timing),
        }

    return await answer(backend, build)
