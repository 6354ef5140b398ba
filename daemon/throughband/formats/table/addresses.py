"""Give many controllers their addresses from one table."""

import csv
import io
from dataclasses import replace
from pathlib import PurePath

from throughband.corridor.controller import Connection
from throughband.corridor.network import AnyArea, Area
from throughband.corridor.network_rules import MAX_CONTROLLERS, check_area
from throughband.corridor.notes import Notes, listed
from throughband.errors import InputError, NotFoundError
from throughband.formats.source import decode, is_workbook, naming
from throughband.formats.table.address_list import address_column, read_connection
from throughband.formats.table.grid import read_grid


def address_table(area: Area, *, bare_maps: bool = False) -> str:
    """What `with_addresses` reads, with a row for each controller. `bare_maps` leaves the folders out of maps."""
    out = io.StringIO()
    rows = csv.writer(out, lineterminator="\n")
    rows.writerow(("Id", "Name", "Address", "Patterns", "Credentials", "Options"))
    for each in area.controllers:
        own = each.connection
        options = {k: PurePath(str(v)).name if k == "map" and bare_maps else v for k, v in own.options.items()}
        written = " ".join(f"{key}={value}" for key, value in options.items())
        cells = (
            (own.url, " ".join(map(str, own.patterns)), own.credentials or "", written) if own.address else ("",) * 4
        )
        rows.writerow((each.id, area.label(each.id), *cells))
    return out.getvalue()


def with_addresses(area: AnyArea, data: bytes, filename: str) -> AnyArea:
    """A row names a signal by its id or its whole name. A controller that is given no address keeps what it has."""
    by_name: dict[str, set[str]] = {}
    for view in area.views:
        by_name.setdefault(view.name.casefold(), set()).add(view.controller)
    by_id = {key: key for key in area.controller} | {signal.id: signal.controller for signal in area.signals}
    notes, found, rows, strangers = Notes(), dict[str, Connection](), dict[str, int](), []
    blank: list[str] = []
    with naming(filename):
        grid = read_grid(data if is_workbook(data) else decode(data).text, 2 * MAX_CONTROLLERS, ids=("node", "intid"))
        column, known_by = address_column(grid), "id" if "id" in grid.columns else "name"
        if known_by not in grid.columns:
            raise grid.lacks("column 'Node', 'Id' or 'Name'")
        for row in range(len(grid)):
            text = grid.text(row, known_by)
            keys = by_name.get(text.casefold(), set()) if known_by == "name" else set()
            keys = keys or ({by_id[text]} if text in by_id else set())
            if len(keys) > 1 or not text:
                raise InputError(f"{grid.place(row, known_by)}: give the id of one signal, in a column 'Id'.")
            if not keys:
                strangers.append(text)
                continue
            if not grid.text(row, column):
                blank += [area.label(key) for key in keys if area.controller[key].connection.address]
                continue
            (key,), connection = keys, read_connection(grid, row, column)
            if not connection.patterns:
                raise InputError(
                    f"{grid.place(row, 'patterns')}: list the patterns that may be written, such as 15 16."
                )
            if found.setdefault(key, connection) != connection:
                raise InputError(
                    f"{grid.place(rows[key], column)} and {grid.place(row, column)} differ, and both are for the "
                    f"controller of {area.label(key)}. Keep one."
                )
            rows[key] = row
        if not found and not strangers:
            raise InputError("no row has an address. Give one such as 10.0.0.5, or ntcip://10.0.0.5:161.")
        if not found:
            raise NotFoundError(f"it names no signal of {area.name}. Their ids are {listed(by_id)}.")
        notes.extend(f"{filename}: {note}" for note in grid.notes)
        if strangers:
            notes.add(f"{filename}: {area.name} has no signal {listed(strangers)}, so those rows are left out.")
        if blank:
            notes.add(f"{filename}: these have a blank address, and keep the one that they have: {listed(blank)}.")
        controllers = tuple(replace(each, connection=found.get(each.id, each.connection)) for each in area.controllers)
        if simulated := [area.label(each.id) for each in controllers if not each.connection.address]:
            notes.add(
                f"{filename} has no address for {listed(simulated)}. Without an address, a controller is simulated."
            )
        return check_area(replace(area, controllers=controllers, notes=(*area.notes, *notes)))
