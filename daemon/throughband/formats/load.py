"""The front door for files: tell the kind by content, and hand over to its reader."""

import re
from dataclasses import replace
from os import PathLike
from pathlib import Path, PurePath
from typing import Literal

from throughband.corridor.controller import Controller
from throughband.corridor.model import Corridor
from throughband.corridor.network import AnyArea
from throughband.corridor.network_rules import check_area
from throughband.corridor.rules import check_corridor
from throughband.corridor.warnings import side_warnings
from throughband.errors import InputError
from throughband.formats.options import Options
from throughband.formats.source import MAX_BYTES, check_size, decode, is_workbook, naming

Kind = Literal["toml", "utdf", "table"]

_UTDF_SECTION = re.compile(r'^[ \t,;"]*\[ *(network|nodes|links|lanes|timeplans|phases) *\]', re.I | re.M)
_OLD_UTDF = re.compile(
    r'^"?((RECORDNAME|PLANID|DATE"?[,;\t]"?TIME)"?[,;\t]"?INTID|INTID"?[,;\t]"?INTNAME)\b', re.I | re.M
)
_TOML_LINE = re.compile(r"""^[ \t]*(["']?(name|units|speed|signals)["']?[ \t]*=|\[\[? *(signals|plans))""", re.I | re.M)
_NETWORK_LINE = re.compile(r"""^[ \t]*(["']?network["']?[ \t]*=|\[\[ *corridors *\]\])""", re.I | re.M)


def load_corridor(
    path: str | PathLike[str],
    *,
    start: str | None = None,
    end: str | None = None,
    street: str | None = None,
    units: str | None = None,
    speed: float | None = None,
    cycle: int | tuple[int, int] | None = None,
    name: str | None = None,
    plan_name: str | None = None,
    timezone: str | None = None,
    drive_on: str | None = None,
    counted: bool = False,
) -> Corridor:
    """Read a corridor file, a table, or one street of a UTDF file.

    `start` and `end`, or `street`, choose the street. `units`, `speed`, `cycle`, `timezone` and `drive_on` supply
    what the file lacks. `name` names the corridor, and `plan_name` the one plan of a table or a UTDF file.
    `counted` says that volumes will be added, so that a plan with neither those nor splits is no mistake.
    """
    options = Options(start, end, street, units, speed, cycle, name, plan_name, timezone, drive_on, counted)
    return with_maps(parse_with(read_file(path), str(path), options), path)


def load_for_adoption(path: str | PathLike[str], options: Options) -> Corridor:
    """Any file that has addresses. A bare list of them gives a corridor without phases or plans."""
    from throughband.formats.table.address_list import read_address_list
    from throughband.formats.table.grid import read_grid

    data = read_file(path)
    if file_kind(data, str(path)) == "table":
        with naming(str(path)):
            grid = read_grid(data if is_workbook(data) else decode(data).text)
            if "green" not in grid.columns:
                listed = read_address_list(grid, options.name or PurePath(path).stem, options)
                return with_maps(replace(listed, timezone=options.timezone), path)
    return with_maps(parse_with(data, str(path), options), path)


def parse_corridor(
    data: bytes,
    filename: str,
    *,
    start: str | None = None,
    end: str | None = None,
    street: str | None = None,
    units: str | None = None,
    speed: float | None = None,
    cycle: int | tuple[int, int] | None = None,
    name: str | None = None,
    plan_name: str | None = None,
    timezone: str | None = None,
    drive_on: str | None = None,
) -> Corridor:
    """`load_corridor` for an upload. It never touches the disk: `filename` is only for names and messages."""
    return parse_with(
        data, filename, Options(start, end, street, units, speed, cycle, name, plan_name, timezone, drive_on)
    )


def file_kind(data: bytes, filename: str) -> Kind:
    with naming(filename):
        return "table" if is_workbook(data) else _text_kind(decode(data).text)


def is_network_file(data: bytes, filename: str) -> bool:
    return file_kind(data, filename) == "toml" and bool(_NETWORK_LINE.search(decode(data).text))


def with_schedule(area: AnyArea, path: str | PathLike[str]) -> AnyArea:
    """With the schedule of another file in place of its own."""
    from throughband.formats.toml.reader import read_schedule_file

    data = read_file(path)
    with naming(str(path)):
        zone, schedule = read_schedule_file(decode(data).text)
        if zone and area.timezone not in (None, zone):
            raise InputError(f"its time zone is {zone}, and that of {area.name} is {area.timezone}. Correct one.")
        return check_area(replace(area, schedule=schedule, timezone=zone or area.timezone))


def require_utdf(data: bytes, filename: str, advice: str) -> None:
    """`advice` is for a file that holds one corridor."""
    if is_workbook(data):
        from throughband.formats.table.grid import read_grid

        with naming(filename):
            read_grid(data)  # This names a UTDF file that was saved as a workbook.
    if file_kind(data, filename) != "utdf":
        raise InputError(f"{filename}: this is not a UTDF file, so it holds one corridor. {advice}")


def read_file(path: str | PathLike[str]) -> bytes:
    with naming(str(path)):
        try:
            with open(path, "rb") as file:
                data = file.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"it cannot be read: {error.strerror}. Check the path.") from None
        check_size(len(data))
    return data


def _text_kind(text: str) -> Kind:
    if _UTDF_SECTION.search(text):
        return "utdf"
    if _OLD_UTDF.search(text[:2000]):
        raise InputError(
            "it is one of the separate files of an older UTDF, and holds only a part of the network. "
            "In Synchro, write a combined UTDF file."
        )
    return "toml" if _TOML_LINE.search(text) else "table"


def parse_with(data: bytes, filename: str, options: Options) -> Corridor:
    with naming(filename):
        check_size(len(data))
        corridor = check_corridor(_read(data, PurePath(filename).stem, options))
    doubts = () if options.drive_on else side_warnings(corridor)
    return replace(corridor, notes=(*corridor.notes, *doubts))


def _read(data: bytes, stem: str, options: Options) -> Corridor:
    # Each reader is imported on use, so that a command starts without waiting for the other two.
    source = None if is_workbook(data) else decode(data)
    text = source.text if source else ""
    kind = _text_kind(text)
    if kind == "toml":
        from throughband.formats.toml.reader import read_toml

        if _NETWORK_LINE.search(text):
            raise InputError("it is a network file, and one corridor is wanted here. `throughband import` takes it.")

        corridor = read_toml(text, options)
    elif kind == "utdf":
        from throughband.formats.utdf.reader import read_utdf

        corridor = read_utdf(text, options)
    else:
        from throughband.formats.table.reader import read_table

        corridor = read_table(text if source else data, stem, options)
    if options.timezone is not None and corridor.timezone not in (None, options.timezone):
        raise InputError(f"its time zone is {corridor.timezone}, not {options.timezone}. Leave --timezone out.")
    return replace(
        corridor,
        name=corridor.name if options.name is None else options.name.strip(),
        timezone=corridor.timezone if options.timezone is None else options.timezone,
        notes=(*(source.notes if source else ()), *corridor.notes),
    )


def with_maps(corridor: AnyArea, path: str | PathLike[str]) -> AnyArea:
    folder = Path(path).absolute().parent
    return replace(corridor, controllers=tuple(_map_beside(folder, controller) for controller in corridor.controllers))


def _map_beside(folder: Path, controller: Controller) -> Controller:
    """The daemon runs in another folder, so the path of a register map must not stay relative."""
    connection = controller.connection
    path = connection.options.get("map")
    if not isinstance(path, str) or not path.lower().endswith(".toml"):
        return controller
    return replace(
        controller, connection=replace(connection, options={**connection.options, "map": str(folder / path)})
    )
