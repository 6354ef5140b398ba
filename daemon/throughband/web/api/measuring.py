"""Event logs, what they show, and the proposals that are made from them."""

import shutil
from datetime import date, datetime
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any, Literal

from fastapi import APIRouter, File, Response, UploadFile
from pydantic import BaseModel, Field

from throughband.control.operations.measuring import collection, impact, proposals, ranking
from throughband.corridor.units import Units
from throughband.errors import InputError
from throughband.formats.events.detectors import read_detectors
from throughband.formats.source import naming
from throughband.performance.impact import Verdict
from throughband.performance.rates import Rate
from throughband.planning.timing import Prediction
from throughband.store.proposals import State
from throughband.web.access import Engineer, Viewer
from throughband.web.api import shapes
from throughband.web.api.editing import AS_USUAL, Edit, apply_edit
from throughband.web.api.operations import Change
from throughband.web.api.shapes import IdCursor, Limit, Page, answer, page
from throughband.web.backend import TheBackend
from throughband.web.paths import CORRIDOR
from throughband.web.uploads import name_of

router = APIRouter(tags=["measuring"])


class LogUpload(BaseModel):
    file: list[UploadFile] = Field([], max_length=200, description="Event logs.")
    detectors: UploadFile | None = Field(None, description="A detector file, to store with the corridor.")
    units: Units | None = Field(None, description="Of the detector file, where it does not say.")
    signal: str | None = Field(None, description="The log id of a log that has none.")
    reason: str = ""
    dry_run: bool = False


class Collection(BaseModel):
    corridor: str
    revision: int
    changed: bool
    dry_run: bool
    detectors_changed: bool
    quarters: int
    new: int = Field(description="The quarter hours that were not stored before.")
    signals: list[collection.Collected]
    alarms: list[str]
    warnings: list[str]


class Impact(BaseModel):
    corridor: str
    deployment: int
    plan: str
    verdict: Verdict
    summary: str
    simulated: bool
    since: datetime | None = Field(description="When the timing first ran.")
    compared_with: int | None = Field(description="A deployment of the plan's earlier timing.")
    days_before: list[date]
    days_after: list[date]
    rates: dict[str, Rate] = Field(
        description="Any of wait, queued, on_green, split_failures, other_failures, served and volume."
    )
    prediction: Prediction | None
    warnings: list[str]


class Propose(Change):
    plan: str | None = Field(None, description="By default, those of the week.")


class Finding(BaseModel):
    plan: str
    summary: str
    gain: float | None
    proposal: int | None


class Proposed(BaseModel):
    corridor: str
    dry_run: bool
    plans: list[Finding]


class Proposal(BaseModel):
    id: int
    corridor: str
    plan: str
    state: State | Literal["outdated"]
    summary: str
    gain: float = Field(description="Per cent of the predicted delay.")
    delay_before: float
    delay_after: float
    simulated: bool
    notes: list[str]
    created_at: datetime
    actor: str
    decided_at: datetime | None
    decided_by: str | None
    reason: str


class ProposalDetail(Proposal):
    timing: dict[str, Any]
    controllers: list[dict[str, Any]] = Field(description="Each one that it changes, before and after.")


class Dismissed(Proposal):
    dry_run: bool


@router.post(f"{CORRIDOR}/collect", response_model=Collection)
async def collect(backend: TheBackend, user: Engineer, corridor: str, body: Annotated[LogUpload, File()]) -> Response:
    """Store the quarter-hour measures of event logs. The same logs again change nothing."""
    centre, listed = backend.centre, None
    if not body.file and not body.detectors:
        raise InputError("send the logs to collect, or the detectors to store.")
    async with backend.importing:
        if body.detectors:
            with naming(name_of(body.detectors)):
                listed = await centre.compute(partial(read_detectors, await body.detectors.read(), body.units))
        with TemporaryDirectory(prefix="throughband-") as folder:
            names = await centre.compute(partial(_saved, body.file, Path(folder)))
            asked = centre, corridor, list(names), listed, user.name, body.reason
            try:
                work = collection.collect(*asked, signal=body.signal or None, dry_run=body.dry_run)
                done = (await backend.actions.complete(work)).to_dict(dry_run=body.dry_run)
            except InputError as error:
                raise type(error)(_as_sent(str(error), names)) from None
    return await answer(backend, lambda: done | {"warnings": [_as_sent(text, names) for text in done["warnings"]]})


@router.get(f"{CORRIDOR}/impact", response_model=Impact)
async def get_impact(backend: TheBackend, _: Viewer, corridor: str, id: int | None = None) -> Response:
    """Whether traffic fared better under a deployment's timing. By default, under the one that runs."""
    return await answer(backend, (await impact.impact(backend.centre, corridor, id)).to_dict)


@router.get("/ranking")
async def get_ranking(backend: TheBackend, _: Viewer) -> Page[ranking.Ranked]:
    """The corridors that have logs, by their need of retiming."""
    return Page(items=await ranking.ranking(backend.centre), next_cursor=None)


@router.post(f"{CORRIDOR}/propose", response_model=Proposed)
async def propose(backend: TheBackend, user: Engineer, corridor: str, body: Propose | None = None) -> Response:
    """Retime from the collected logs, and file a proposal where that is worth a change."""
    asked = body or Propose.model_validate({})
    async with backend.optimising:
        found = await proposals.propose(
            backend.centre, corridor, asked.plan, user.name, asked.reason, dry_run=asked.dry_run
        )
    plans = [proposals.finding_to_dict(each) for each in found]
    return await answer(backend, lambda: {"corridor": corridor, "dry_run": asked.dry_run, "plans": plans})


@router.get("/proposals", response_model=Page[Proposal])
async def list_proposals(
    backend: TheBackend,
    _: Viewer,
    corridor: str | None = None,
    state: State | Literal["all"] = "open",
    limit: Limit = 100,
    cursor: IdCursor = None,
) -> Response:
    """Newest first. `open` takes in the outdated."""
    found = await proposals.listed(backend.centre, corridor, None if state == "all" else state, limit + 1, cursor)
    before = found[limit - 1].proposal.id if len(found) > limit else None
    return await answer(backend, lambda: page([each.to_dict() for each in found[:limit]], before))


@router.get("/proposals/{proposal}", response_model=ProposalDetail)
async def get_proposal(backend: TheBackend, _: Viewer, proposal: int) -> Response:
    """One proposal, with its timing."""
    return await answer(backend, partial(proposals.detail_to_dict, *await proposals.one(backend.centre, proposal)))


@router.post("/proposals/{proposal}/accept", response_model=shapes.Edited)
async def accept(backend: TheBackend, user: Engineer, proposal: int, body: Edit = AS_USUAL) -> Response:
    """Store its timing. Where the plan runs, that is deployed at once."""
    return await apply_edit(
        backend, user, await proposals.acceptance(backend.centre, proposal, user.name, body.reason), body
    )


@router.post("/proposals/{proposal}/dismiss", response_model=Dismissed)
async def dismiss(backend: TheBackend, user: Engineer, proposal: int, body: Change = AS_USUAL) -> Response:
    """Turn it down."""
    work = proposals.dismiss(backend.centre, proposal, user.name, body.reason, dry_run=body.dry_run)
    done = await backend.actions.complete(work)
    return await answer(backend, lambda: done.to_dict() | {"dry_run": body.dry_run})


def _saved(files: list[UploadFile], folder: Path) -> dict[Path, str]:
    """Under names of our own, each with the name that it came with."""
    names = {}
    for number, file in enumerate(files):
        with (folder / f"{number}.log").open("wb") as copy:
            shutil.copyfileobj(file.file, copy)
        names[folder / f"{number}.log"] = name_of(file)
    return names


def _as_sent(text: str, names: dict[Path, str]) -> str:
    for path, name in names.items():
        text = text.replace(str(path), name)
    return text
