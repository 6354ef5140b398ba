"""Changing a stored corridor: its timings, its name, and whether it is in service."""

from functools import partial
from typing import Annotated, Literal

from fastapi import APIRouter, Response
from pydantic import BeforeValidator, Field, StrictInt, StrictStr

from throughband.control.operations import editing, modes, restoring
from throughband.control.operations.adoption.adopt import adopt_stored
from throughband.corridor.plan import Method, Sequences
from throughband.errors import InputError
from throughband.formats.counts import read_counts
from throughband.planning.tuning import Amount
from throughband.store.accounts import User
from throughband.web.access import Administrator, Engineer
from throughband.web.api import shapes
from throughband.web.api.operations import Change
from throughband.web.api.shapes import answer
from throughband.web.backend import Backend, TheBackend
from throughband.web.paths import CORRIDOR

router = APIRouter(prefix=CORRIDOR, tags=["editing"])


def _unambiguous(value: object) -> object:
    if isinstance(value, int) and value < 0:
        raise ValueError(f'a change needs its sign, so send it as text: "{value}"')
    return value


Seconds = Annotated[StrictStr | StrictInt, BeforeValidator(_unambiguous), Field(examples=["+4", "-4", 52])]


class Edit(Change):
    partial: bool = Field(False, description="Go ahead without controllers that cannot take it.")


class Tune(Edit):
    plan: str
    signal: str | None = Field(None, description="Its name or its id.")
    offset: Seconds | None = Field(None, description='A change, such as "+4" or "-4", or a new value.')
    splits: dict[int, Seconds] = Field({}, description="The same, by phase.")
    from_field: bool = Field(False, description="Keep what was edited at the cabinets.")


class Retime(Edit):
    plan: str | None = Field(None, description="By default, every plan.")
    method: Method | None = None
    cycle: StrictInt | tuple[StrictInt, StrictInt] | None = Field(None, description="One, or the least and greatest.")
    ratio: float | None = Field(None, allow_inf_nan=False)
    sequences: Sequences | None = None
    min_band: float | None = Field(None, allow_inf_nan=False)
    keep_locked: bool | None = Field(None, strict=True)
    splits: Literal["keep", "optimise", "optimize"] | None = None
    counts: str | None = Field(None, description="The text of a file of turning counts.")
    peak_hours: list[str] = Field([], description="Hours to take from the counts, such as 07:15 or am=07:15.")
    measured: bool = Field(False, strict=True, description="Plan on the volumes and greens of the collected logs.")


class Rename(Change):
    name: str


AS_USUAL = Edit.model_validate({})


@router.post("/tune", response_model=shapes.Edited)
async def tune(backend: TheBackend, user: Engineer, corridor: str, body: Tune) -> Response:
    """Change one signal by hand, or keep cabinet edits. Where the plan runs, that is deployed at once."""
    offset = None if body.offset is None else Amount.read(str(body.offset), "the offset")
    splits = {phase: Amount.read(str(each), f"the split of phase {phase}") for phase, each in body.splits.items()}
    tuning = editing.Tuning(body.signal, offset, splits, body.from_field)
    return await apply_edit(backend, user, await editing.tune(backend.centre, corridor, body.plan, tuning), body)


@router.post("/retime", response_model=shapes.Edited)
async def retime(backend: TheBackend, user: Engineer, corridor: str, body: Retime) -> Response:
    """Compute a plan again. The planning options are stored with it."""
    choices = body.model_dump(include={"method", "cycle", "ratio", "sequences", "min_band", "keep_locked", "splits"})
    if body.counts is not None:
        text = body.counts.encode(errors="replace")
        choices["counts"] = await backend.centre.compute(partial(read_counts, text, "counts", body.peak_hours))
    elif body.peak_hours:
        raise InputError("peak_hours names hours of the counts. Give those too.")
    edit = await editing.retime(backend.centre, corridor, body.plan, choices, measured=body.measured)
    return await apply_edit(backend, user, edit, body)


@router.post("/rename")
async def rename(backend: TheBackend, user: Administrator, corridor: str, body: Rename) -> shapes.Renamed:
    """Give the corridor a new name. Its history, its timings and what runs all stay."""
    work = editing.rename(backend.centre, corridor, body.name, user.name, body.reason, dry_run=body.dry_run)
    return shapes.Renamed(**vars(await backend.actions.complete(work)), dry_run=body.dry_run)


@router.post("/retire", response_model=shapes.Retired)
async def retire(backend: TheBackend, user: Administrator, corridor: str, body: Edit = AS_USUAL) -> Response:
    """Hand the controllers to their own schedules, and take the corridor out of service. See `refusal`."""
    work = modes.retire(backend.centre, corridor, user.name, body.reason, partial=body.partial, dry_run=body.dry_run)
    done = await backend.actions.complete(work)
    return await answer(backend, lambda: done.to_dict(corridor, dry_run=body.dry_run))


@router.post("/restore", response_model=shapes.Restored)
async def restore(backend: TheBackend, user: Administrator, corridor: str, body: Change = AS_USUAL) -> Response:
    """Put back what a retired corridor's patterns held before they were first written. See `refusal`."""
    work = restoring.restore(backend.centre, corridor, user.name, body.reason, dry_run=body.dry_run)
    done = await backend.actions.complete(work)
    return await answer(backend, lambda: done.to_dict(corridor, dry_run=body.dry_run))


@router.post("/adopt", response_model=shapes.Adopted)
async def adopt(backend: TheBackend, _: Administrator, corridor: str) -> Response:
    """Read what the controllers run by themselves, as a corridor file. Nothing is written to them, or stored."""
    adoption = await adopt_stored(backend.centre, corridor)
    return await answer(backend, adoption.to_dict)


async def apply_edit(backend: Backend, user: User, edit: editing.Edit, body: Edit) -> Response:
    work = editing.apply(backend.centre, edit, user.name, body.reason, dry_run=body.dry_run, partial=body.partial)
    done = await backend.actions.complete(work)
    return await answer(backend, lambda: done.to_dict(dry_run=body.dry_run))
