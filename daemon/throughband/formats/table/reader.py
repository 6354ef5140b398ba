"""Read a plain table as a corridor of two-phase signals with one plan."""

import re
from dataclasses import replace
from typing import Final

from throughband.corridor.controller import Connection, Controller
from throughband.corridor.model import Corridor, Link, Signal
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.units import Units
from throughband.errors import InputError
from throughband.formats.options import Options
from throughband.formats.short_form import (
    VOLUME_KEYS,
    check_green,
    check_url,
    short_movements,
    short_phases,
    short_programme,
    short_volumes,
)
from throughband.formats.source import naming
from throughband.formats.table.grid import Grid, read_grid
from throughband.formats.table.headings import LIST_ONLY
from throughband.formats.table.spacing import positive, read_links, settle_units

PLAN_NAME: Final = "base"


def read_table(content: str | bytes, name: str, options: Options) -> Corridor:
    """`content` is delimited text, or the bytes of a workbook."""
    options.refuse("a table", "start", "end", "street")
    grid = read_grid(content)
    counted = options.counted or "cross volume" in grid.columns
    untimed = counted and not any(grid.text(row, key) for row in range(len(grid)) for key in ("green", "offset"))
    if "green" not in grid.columns and not untimed:
        adopt = ", or read the timings from the controllers with `throughband adopt`, and import what that prints"
        raise grid.lacks(
            "column 'Green (%)'", f"Add it{adopt if grid.columns.keys() & {'address', 'controller'} else ''}."
        )
    units, speed, signals = read_street(grid, options)
    for key in (key for key in LIST_ONLY if key in grid.columns):
        grid.notes.add("the column[|s] {} [is|are] for `adopt`, and [is|are] left out.", f"'{grid.columns[key].title}'")
    cycle, rows = _cycle(grid, options), range(len(grid))
    programmes = {
        signals[row].id: replace(_programme(grid, row, green, cycle), untimed=untimed)
        for row, green in enumerate([50.0] * len(grid) if untimed else _greens(grid, cycle))
    }
    controllers = tuple(
        Controller(key, short_phases(programme.clearance), _connection(grid, row))
        for row, (key, programme) in enumerate(programmes.items())
    )
    volumes = {signals[row].id: given for row in rows if (given := _volumes(grid, row))}
    plan = Plan(
        PLAN_NAME if options.plan_name is None else options.plan_name.strip(), cycle, programmes, volumes=volumes
    )
    return Corridor(
        name.strip(),
        units,
        speed,
        signals,
        controllers,
        (plan,),
        notes=tuple(grid.notes),
        drive_on=options.settle_side(),
    )


def read_street(grid: Grid, options: Options) -> tuple[Units, float, tuple[Signal, ...]]:
    """The units, the design speed and the signals."""
    if "name" not in grid.columns:
        raise grid.lacks("column 'Name'")
    units = settle_units(grid, options)
    speed, links = read_links(grid, units, options.speed)
    signals = tuple(_signal(grid, row, link) for row, link in enumerate([None, *links]))
    for row, signal in enumerate(signals):
        if any(other.id == signal.id for other in signals[:row]):
            raise InputError(f"{grid.place(row, 'name')}: '{signal.id}' is on an earlier row too. Change one of them.")
    return units, speed, signals


def _cycle(grid: Grid, options: Options) -> tuple[int, int]:
    found: dict[tuple[int, int], int] = {}
    for row in range(len(grid)):
        if ends := re.fullmatch(r"(\d{1,4}) ?(?:-|–|to) ?(\d{1,4})", grid.text(row, "cycle")):
            found.setdefault((int(ends[1]), int(ends[2])), row)
        elif grid.number(row, "cycle") is not None:
            found.setdefault((_whole(grid, row, "cycle"),) * 2, row)
    if len(found) > 1:
        raise InputError(f"{grid.place(max(found.values()), 'cycle')}: the signals share one cycle. Give it once.")
    if found:
        return next(iter(found))
    if options.cycle is None:
        raise grid.lacks("cycle", "Add a column Cycle (s), or give --cycle 90 or --cycle 80-120.")
    return options.cycle if isinstance(options.cycle, tuple) else (options.cycle, options.cycle)


def _whole(grid: Grid, row: int, key: str) -> int:
    value = positive(grid, row, key, 1.0)
    if not value.is_integer():
        raise InputError(f"{grid.place(row, key)}: it is {value:g}. Give a whole number.")
    return int(value)


def _greens(grid: Grid, cycle: tuple[int, int]) -> list[float]:
    """In percent."""
    column, rows = grid.columns["green"], range(len(grid))
    greens = [positive(grid, row, "green") for row in rows]
    marked = [grid.text(row, "green").endswith("%") for row in rows]
    if column.unit == "s":
        # --cycle is the cycle to plan for, which need not be the one that the seconds were measured in.
        if cycle[0] != cycle[1] or not any(grid.text(row, "cycle") for row in rows):
            raise InputError(f"'{column.title}' needs the one cycle that it belongs to. Put it in a column Cycle (s).")
        return [round(green * 100 / cycle[0], 9) for green in greens]
    if max(greens) < 1 and not any(marked):
        # A spreadsheet holds a cell that shows 55% as 0.55.
        return [round(green * 100, 9) for green in greens]
    if column.unit is None and not all(marked):
        raise InputError(
            f"'{column.title}' could be percent or seconds. Head it {column.title} (%) or {column.title} (s)."
        )
    return greens


def _programme(grid: Grid, row: int, green: float, cycle: tuple[int, int]) -> Programme:
    clearance, offset = grid.number(row, "clearance"), grid.number(row, "offset")
    if clearance is None:
        clearance = grid.number(0, "clearance") or 0.0
    if offset is not None and cycle[0] == cycle[1] > 0:
        offset = round(offset % cycle[0], 9)
    with naming(grid.place(row, "green")):
        return short_programme(check_green(green), clearance, offset)


def _signal(grid: Grid, row: int, link: Link | None) -> Signal:
    name = grid.text(row, "name")
    if not name:
        raise InputError(f"{grid.place(row, 'name')}: it is missing. Name the signal, or remove the row.")
    key = grid.text(row, "id") or name
    return Signal(key, name, key, link, short_movements(_whole(grid, row, "lanes"), _whole(grid, row, "cross lanes")))


def _volumes(grid: Grid, row: int) -> dict[str, float]:
    return short_volumes(
        {key: count for key in VOLUME_KEYS if (count := grid.number(row, f"{key} volume")) is not None}
    )


def _connection(grid: Grid, row: int) -> Connection:
    url, patterns, credentials = (grid.text(row, key) for key in ("controller", "patterns", "credentials"))
    if not (url or patterns or credentials):
        return Connection()
    if url and "patterns" not in grid.columns and not re.search(r"://|[0-9]\.[0-9]", url):  # A make or a model.
        grid.notes.add("the column {} holds no addresses, and is left out.", f"'{grid.columns['controller'].title}'")
        return Connection()
    with naming(grid.place(row, "controller")):
        check_url(url)
    return Connection(url, read_patterns(grid, row), credentials or None)


def read_patterns(grid: Grid, row: int) -> tuple[int, ...]:
    patterns = grid.text(row, "patterns")
    if not re.fullmatch(r"[0-9]{1,3}([ ,;]+[0-9]{1,3})*", patterns):
        raise InputError(f"{grid.place(row, 'patterns')}: list the patterns that may be written, such as 15 16.")
    return tuple(map(int, re.findall("[0-9]+", patterns)))
