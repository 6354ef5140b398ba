"""From an uploaded file to a stored corridor. Nothing is kept between the steps: each one is sent the file."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from importlib.resources import files
from pathlib import Path, PurePath
from typing import Any, Final, Literal, TypeVar

from fastapi import UploadFile
from pydantic import BaseModel, ConfigDict, Field, model_validator

from throughband.control.operations import importing, reports
from throughband.control.operations.drafts import Draft, StreetChange
from throughband.corridor.controller import Controller
from throughband.corridor.model import Side
from throughband.corridor.network import Area
from throughband.corridor.plan import Method, Sequences
from throughband.corridor.units import Units
from throughband.errors import ConflictError, InputError
from throughband.formats.load import file_kind, is_network_file, parse_with
from throughband.formats.merge import merge_plans
from throughband.formats.networks.load import parse_network
from throughband.formats.options import Options
from throughband.formats.utdf import Street, list_streets
from throughband.store.revisions import Saved
from throughband.web.backend import Backend

T = TypeVar("T")
Files = list[tuple[str, bytes]]

LARGE: Final = 4 << 20
_BUILT_IN_MAPS: Final = {
    entry.name.removesuffix(".toml") for entry in (files("throughband_adapters") / "modbus" / "maps").iterdir()
}


class Upload(BaseModel):
    """One file or several, with the options of `throughband import`."""

    model_config = ConfigDict(str_strip_whitespace=True, allow_inf_nan=False)

    file: list[UploadFile] = Field(min_length=1, max_length=200)
    network: str | None = Field(None, description="Take the files, or the streets of a UTDF file, as a network.")
    streets: list[str] = Field([], description="For a network from a UTDF file. By default all.")
    start: str | None = Field(None, description="UTDF: the first node.")
    end: str | None = Field(None, description="UTDF: the last node.")
    street: str | None = Field(None, description="UTDF: a street's name, in place of the nodes.")
    name: str | None = Field(None, description="The corridor's name, in place of the file's.")
    plan: str | None = Field(
        None, description="A name for the plan of one table or UTDF file. Several are named after their files."
    )
    timezone: str | None = None
    units: Units | None = None
    speed: float | None = None
    cycle: str | None = Field(None, description="Whole seconds: 90, or a range such as 90-130.")
    method: Method | None = None
    sequences: Sequences | None = None
    ratio: float | None = None
    min_band: float | None = None
    keep_locked: bool | None = Field(None, description="Leave locked signals as they are filed.")
    splits: Literal["keep", "optimise", "optimize"] | None = None
    drive_on: Side | None = None
    shadow: bool = Field(False, description="Put the corridor in shadow mode, where nothing is written.")
    reason: str = Field("", description="Why, for the record.")
    preview: str | None = Field(None, description="A preview's token. Just what that showed is then saved.")

    @model_validator(mode="before")
    @classmethod
    def _blank_is_absent(cls, values: dict[str, Any]) -> dict[str, Any]:
        return {key: value for key, value in values.items() if not isinstance(value, str) or value.strip()}

    @property
    def filename(self) -> str:
        return ", ".join(map(name_of, self.file))

    @property
    def cycles(self) -> tuple[int, int] | None:
        if self.cycle is None:
            return None
        if not (ends := re.fullmatch(r"([0-9]{1,4})(?: *[-–] *([0-9]{1,4}))?", self.cycle)):
            raise InputError("the cycle is whole seconds, such as 90, or a range, such as 90-130.")
        return int(ends[1]), int(ends[2] or ends[1])

    async def content(self) -> bytes:
        """Of the first."""
        return (await self.files(1))[0][1]

    async def files(self, most: int | None = None) -> list[tuple[str, bytes]]:
        for each in self.file:
            await each.seek(0)
        return [(name_of(each), await each.read()) for each in self.file[:most]]


def name_of(file: UploadFile) -> str:
    return PurePath((file.filename or "upload").replace("\\", "/")).name


@dataclass(frozen=True)
class Proposal:
    draft: Draft
    effect: StreetChange
    token: str


async def streets_in(backend: Backend, upload: Upload) -> list[Street] | None:
    """None where it is not a UTDF file."""
    async with backend.importing:
        return await _read(backend, partial(_streets, units=upload.units), await upload.files(1))


async def propose(backend: Backend, upload: Upload) -> Proposal:
    centre = backend.centre
    source = upload.model_dump(include={"start", "end", "street", "name", "timezone", "units", "speed", "drive_on"})
    choices = upload.model_dump(include={"method", "sequences", "ratio", "min_band", "keep_locked", "splits"}) | {
        "cycle": upload.cycles
    }

    options = Options(**source, cycle=upload.cycles, plan_name=upload.plan)
    read = partial(_area, options=options, network=upload.network, streets=upload.streets)
    async with backend.importing:
        corridor, whole = await _read(backend, read, await upload.files())
        try:
            stored = await reports.stored_corridor(centre, corridor.name)
        except InputError:  # It is new, or damaged, and an import mends that.
            stored = None
        corridor = with_confined_maps(corridor, stored, centre.settings.web.map_folder)
    draft = await importing.draft(centre, corridor, whole=whole, choices=choices, shadow=upload.shadow)
    token = await centre.compute(lambda: token_of(draft))
    return Proposal(draft, await importing.effect(centre, draft, shadow=upload.shadow), token)


async def save(backend: Backend, upload: Upload, proposal: Proposal, actor: str) -> Saved:
    # A repeat of a save that went through finds its own corridor stored, and changes nothing.
    if upload.preview not in (None, proposal.token) and proposal.draft.changed:
        raise ConflictError("the file, the options or the stored corridor changed since the preview. Check it again.")
    work = importing.save(
        backend.centre, proposal.draft, actor=actor, source=upload.filename, reason=upload.reason, shadow=upload.shadow
    )
    return await backend.actions.complete(work)


def token_of(draft: Draft) -> str:
    shown = replace(draft.corridor, notes=()), draft.timings, draft.replaces
    return hashlib.sha256(ascii(shown).encode()).hexdigest()


def with_confined_maps(area: Area, stored: Area | None, folder: Path | None) -> Area:
    return replace(area, controllers=tuple(_confine_map(area, each, stored, folder) for each in area.controllers))


async def _read(backend: Backend, read: Callable[[Files], T], files: Files) -> T:
    """A search through a large text holds the interpreter's lock for a second, so a thread is not enough for one."""
    large = sum(len(data) for _, data in files) > LARGE
    return await (backend.centre.plan if large else backend.centre.compute)(partial(read, files))


def _streets(files: Files, units: str | None) -> list[Street] | None:
    name, data = files[0]
    return list_streets(data, name, units) if file_kind(data, name) == "utdf" else None


def _area(files: Files, options: Options, network: str | None, streets: list[str]) -> tuple[Area, bool]:
    """And whether it is from corridor files, which replace all that is stored."""
    whole = any(file_kind(data, name) == "toml" for name, data in files)
    if files[1:] and options.plan_name and not whole and file_kind(*files[0][::-1]) == "utdf":
        raise InputError("several UTDF files are one plan each, named after the file. Leave the plan's name blank.")
    if network or any(is_network_file(data, name) for name, data in files):
        if options.start or options.end or (network and options.name):
            raise InputError("a network has no end nodes, and its corridors keep their own names. Leave those blank.")
        chosen, plans = [*streets, *filter(None, [options.street])], list(filter(None, [options.plan_name]))
        bare = replace(options, name=None, street=None, plan_name=None)
        return parse_network(files, network or options.name, chosen, plans, bare), whole
    if not files[1:]:
        return parse_with(files[0][1], files[0][0], options), whole
    if whole:
        raise InputError("several corridor files make a network. Give it a name.")
    return merge_plans([parse_with(data, n, replace(options, plan_name=PurePath(n).stem)) for n, data in files]), whole


def _confine_map(corridor: Area, controller: Controller, stored: Area | None, folder: Path | None) -> Controller:
    """The adapter opens the file that `map` names, so an upload must not be free to name any."""
    connection = controller.connection
    named = connection.options.get("map")
    in_use = {each.connection.options.get("map") for each in (stored.controllers if stored else ())}
    if not isinstance(named, str) or named in _BUILT_IN_MAPS or named in in_use:
        return controller
    if folder is None or not re.fullmatch(r"\w[\w.-]*\.toml", named, re.ASCII):
        raise InputError(
            f"{corridor.label(controller.id)}: an uploaded file cannot name a path as its register map. Name a "
            "built-in map, or put the map in the folder of the setting web.map_folder and give its file name alone."
        )
    options = {**connection.options, "map": str(folder.absolute() / named)}
    return replace(controller, connection=replace(connection, options=options))
