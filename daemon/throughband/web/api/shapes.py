"""What the API answers, for its OpenAPI description. Times are seconds, and instants are UTC."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Any, Final, Generic, TypeVar

from fastapi import Query, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field

from throughband.control.operations.changes import Change
from throughband.control.operations.drafts import PlanChange, StreetChange
from throughband.control.operations.reports import plain
from throughband.control.operations.restoring import RestoredPattern
from throughband.corridor.plan import Method, Sequences
from throughband.corridor.units import Units
from throughband.planning.timing import AnyTiming, Prediction, Setting
from throughband.store.accounts import Role
from throughband.store.records import Action, Alarm, Condition, Mode, Outcome, Step, Trigger
from throughband.web.backend import Backend

Item = TypeVar("Item")

Limit = Annotated[int, Query(ge=1, le=500, description="The most items in one page.")]
IdCursor = Annotated[int | None, Query(ge=0, lt=2**63, description="The `next_cursor` of the page before.")]

SVG: Final = "image/svg+xml"


def document(media_type: str) -> dict[str, Any]:
    """The options of a route that answers with a file. Its errors stay JSON."""
    return {"response_class": Response, "responses": {200: {"content": {media_type: {}}}}}


async def answer(backend: Backend, build: Callable[[], Any]) -> Response:
    """JSON that is built off the event loop, since a page of timings runs to megabytes."""
    return await backend.centre.compute(lambda: JSONResponse(plain(build())))


def page(items: list[Any], cursor: object = None) -> dict[str, Any]:
    return {"items": items, "next_cursor": None if cursor is None else str(cursor)}


class Problem(BaseModel):
    code: str = Field(description="For programs. It follows from the HTTP status.")
    message: str = Field(description="For people. Its wording may change.")


class Failure(BaseModel):
    error: Problem


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    next_cursor: str | None = Field(description="Pass it as `cursor` for the next page. Null on the last.")


class Identity(BaseModel):
    name: str
    role: Role


class Target(BaseModel):
    plan: str
    source: str = Field(description="schedule, holiday, exception, override, paused, retired or none.")
    name: str
    since: datetime | None
    until: datetime | None
    reason: str


class Override(BaseModel):
    actor: str
    reason: str
    expires_at: datetime | None


class Hold(Override):
    corridor: str | None = Field(description="What it was pushed to. Null for the whole network.")
    plan: str


class Taken(Hold):
    signals: list[str]


class NextChange(BaseModel):
    at: datetime
    plan: str


class ControllerStatus(BaseModel):
    controller: str
    name: str
    condition: Condition
    detail: str
    pattern: int | None
    drift: float | None
    values: Setting | None
    simulated: bool
    shared_with: list[str] = Field(description="The other corridors of its network that pass through it.")
    commanded_by: Hold | None = Field(description="In a network: the override that has it. Null for the schedule.")


class CorridorStatus(BaseModel):
    corridor: str
    network: str | None = Field(description="The network that it is, or is part of.")
    corridors: list[str] = Field(description="Where it is a network.")
    mode: Mode
    mode_change: Action | None
    plan: str | None = Field(description="Of the running deployment. Null before the first.")
    outcome: Outcome | None
    deployment: int | None
    target: Target | None = Field(description="What should run, and why.")
    override: Override | None
    next_change: NextChange | None
    polled_at: datetime | None
    controllers: list[ControllerStatus]
    taken: list[Taken] = Field(description="The overrides of other corridors that command some of its controllers.")
    warnings: list[str]
    alarms: list[Alarm]


@dataclass(frozen=True)
class GroupedAlarm(Alarm):
    group: int = 0
    """The id of the first in this page that has the same cause."""


class Handled(BaseModel):
    alarms: list[Alarm]
    dry_run: bool


class SignalOutline(BaseModel):
    id: str
    name: str
    controller: str
    position: float = Field(description="From the first signal of its corridor, in the corridor's units.")


class PlanOutline(BaseModel):
    name: str
    cycle: tuple[int, int]
    method: Method
    sequences: Sequences


class Outline(BaseModel):
    corridor: str
    units: Units
    timezone: str | None
    signals: list[SignalOutline]
    plans: list[PlanOutline]


class Timings(BaseModel):
    planned: AnyTiming | None
    reported: AnyTiming | None = Field(description="Measured on the values that the controllers last reported.")


class Deployment(BaseModel):
    id: int
    corridor: str
    plan: str
    outcome: Outcome
    actor: str
    reason: str
    trigger: Trigger
    revision: int
    created_at: datetime
    expires_at: datetime | None
    message: str
    timing: AnyTiming | None
    network: str | None = Field(description="The network whose deployment it is.")
    pushed_to: list[str] = Field(description="In a network: the corridors of an override. Empty for all of it.")


class DeploymentDetail(Deployment):
    warnings: list[str]
    steps: list[Step]
    also: list["DeploymentDetail"] = Field(description="Of the same push, on other corridors or networks.")


class Comparison(BaseModel):
    before: Deployment
    after: Deployment
    controllers: list[Change]


class Ran(BaseModel):
    deployment: Deployment | None
    values: Setting | None = Field(description="What that deployment gave the signal's controller.")
    alarms: list[Alarm]


class ControllerPreview(BaseModel):
    controller: str
    name: str
    before: Setting | None
    after: Setting | None
    changed: list[str]
    trouble: str
    warnings: list[str]


class Preview(BaseModel):
    corridor: str
    plan: str
    timing: AnyTiming | None
    running: AnyTiming | None
    controllers: list[ControllerPreview]
    refusal: str = Field(description="Why it would be refused. Empty where it would go ahead.")
    preview: str = Field(description="Send it with the push to deploy just this.")
    diagram: str | None = Field(description="SVG.")


class Released(BaseModel):
    deployment: DeploymentDetail | None = Field(description="Null where there was no override to end.")


class ModeSet(BaseModel):
    mode: Mode
    changed: bool


class Street(BaseModel):
    street: str
    start: str
    end: str
    signals: int
    problem: str | None


class ImportPreview(Outline):
    exists: bool
    changed: bool
    warnings: list[str]
    changes: list[PlanChange]
    street: StreetChange
    preview: str = Field(description="Send it with the import to save just this.")


class Revision(BaseModel):
    revision: int
    created_at: datetime
    actor: str
    source: str = Field(description="The file that was imported, or a few words on the edit.")
    reason: str


class Renamed(BaseModel):
    corridor: str
    revision: int
    changed: bool
    dry_run: bool


class Measured(BaseModel):
    days: list[str]
    volumes: dict[str, dict[str, float]]
    kept: dict[str, list[str]] = Field(description="By signal: the movements that keep their filed counts.")
    extra_green: dict[str, dict[str, float]]
    simulated: bool
    prediction: Prediction | None


class Edited(Renamed):
    measured: dict[str, Measured] = Field(description="By plan: what a retime took from the logs.")
    changes: list[PlanChange] = Field(description="Each plan whose numbers change.")
    street: StreetChange
    warnings: list[str]
    deployment: DeploymentDetail | None = Field(description="Null where the plan is not running.")


class Retired(BaseModel):
    corridor: str
    changed: bool
    dry_run: bool
    refusal: str | None
    warnings: list[str]
    deployment: DeploymentDetail | None


class Restored(BaseModel):
    corridor: str
    changed: bool
    dry_run: bool
    refusal: str | None
    patterns: list[RestoredPattern]
    warnings: list[str]


class Adopted(BaseModel):
    corridor: str
    plans: list[str]
    warnings: list[str]
    file: str


class Imported(BaseModel):
    corridor: str
    revision: int
    changed: bool
    warnings: list[str]
