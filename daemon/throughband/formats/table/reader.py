"""Read a plain table as a corridor of two-phase signals with one plan."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Final

from throughband.corridor.model import Connection, Controller, Corridor, Link, Plan, Programme, Signal
from throughband.corridor.rules import MIN_LINK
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
from throughband.formats.table.grid import LENGTHS, LIST_ONLY, SPEEDS, Grid, read_grid

PLAN_NAME: Final = "base"
_RISING: Final = 4
"""This many distances that only ever grow look like positions."""


def read_table(content: str | bytes, name: str, options: Options) -> Corridor:
    """`content` is delimited text, or the bytes of a workbook."""
    options.refuse("a table", "start", "end", "street")
    grid = read_grid(content)
    if "green" not in grid.columns and grid.columns.keys() & {"address", "controller"}:
        raise InputError(
            "the table has no column 'Green (%)'. Add it, or read the timings from the controllers with "
            "`throughband adopt`, and import what that prints."
        )
    if "green" not in grid.columns:
        raise InputError("the table has no column 'Green (%)'. Add it.")
    units, speed, signals = read_street(grid, options)
    grid.notes += [f"the column '{grid.columns[key].title}' is left out." for key in LIST_ONLY if key in grid.columns]
    cycle, rows = _cycle(grid, options), range(len(grid))
    programmes = {
        signals[row].id: _programme(grid, row, green, cycle) for row, green in enumerate(_greens(grid, cycle))
    }
    controllers = tuple(
        Controller(key, short_phases(programme.clearance), _connection(grid, row))
        for row, (key, programme) in enumerate(programmes.items())
    )
    volumes = {signals[row].id: counted for row in rows if (counted := _volumes(grid, row))}
    plan = Plan(
        PLAN_NAME if options.plan_name is None else options.plan_name.strip(), cycle, programmes, volumes=volumes
    )
    return Corridor(name.strip(), units, speed, signals, controllers, (plan,), notes=tuple(grid.notes))


def read_street(grid: Grid, options: Options) -> tuple[Units, float, tuple[Signal, ...]]:
    """The units, the design speed and the signals."""
    if "name" not in grid.columns:
        raise InputError("the table has no column 'Name'. Add it.")
    units = options.settle_units(declared_units(grid), "Head the columns Distance (m) or Distance (ft)")
    speed, links = _links(grid, units, options.speed)
    signals = tuple(_signal(grid, row, link) for row, link in enumerate([None, *links]))
    for row, signal in enumerate(signals):
        if any(other.id == signal.id for other in signals[:row]):
            raise InputError(f"{grid.place(row, 'name')}: '{signal.id}' is on an earlier row too. Change one of them.")
    return units, speed, signals


def declared_units(grid: Grid) -> Units | None:
    found = {
        Units.US if column.unit in ("ft", "mph") else Units.METRIC: column.title
        for key, column in grid.columns.items()
        if key in LENGTHS + SPEEDS and column.unit
    }
    if len(found) > 1:
        raise InputError(f"'{found[Units.US]}' and '{found[Units.METRIC]}' mix units. Use m and km/h, or ft and mph.")
    return next(iter(found), None)


def _positive(grid: Grid, row: int, key: str, default: float | None = None, fix: str = "Fill it in.") -> float:
    value = grid.number(row, key)
    value = default if value is None else value
    if value is None:
        raise InputError(f"{grid.place(row, key)}: it is missing. {fix}")
    if value <= 0:
        raise InputError(f"{grid.place(row, key)}: it is {value:g}. Give a number above 0.")
    return value


def _links(grid: Grid, units: Units, given: float | None) -> tuple[float, list[Link]]:
    """The design speed, and the links."""
    for key in ("distance", "inbound distance"):
        if grid.number(0, key):
            raise InputError(
                f"{grid.place(0, key)}: a distance is from the signal on the row above, so the first row has none. "
                "Move the distances down a row, or head the column Position if they count from one point."
            )
    rows, distances = range(1, len(grid)), _distances(grid)
    column = "distance" if "distance" in grid.columns else "position"
    for row, distance in enumerate(distances, 1):
        if units.read_length(distance) < MIN_LINK:
            raise InputError(
                f"{grid.place(row, column)}: it is only {distance:g} {units.length_label} from the signal before. "
                "Check the unit and the decimal mark."
            )
    default = _positive(grid, 0, "speed") if grid.number(0, "speed") is not None else given
    fix = "Fill it in, put the design speed on the first row, or give --speed."
    speeds = [_positive(grid, row, "speed", default, fix) for row in rows or [0]]
    design = max(speeds, key=speeds.count) if default is None else default
    if given is not None and (given != design or given not in speeds):
        raise InputError("the table has its own speeds. Change them there, and leave --speed out.")
    return units.read_speed(design), [
        Link(
            units.read_length(distance),
            units.read_speed(speed),
            units.read_length(_positive(grid, row, "inbound distance", distance)),
            units.read_speed(_positive(grid, row, "inbound speed", speed)),
        )
        for row, distance, speed in zip(rows, distances, speeds, strict=False)
    ]


def _distances(grid: Grid) -> Sequence[float]:
    if ("distance" in grid.columns) == ("position" in grid.columns):
        raise InputError(
            "the table needs one column of Distance, from the signal before, or of Position, but not both."
        )
    if "distance" in grid.columns:
        distances = [_positive(grid, row, "distance") for row in range(1, len(grid))]
        if len(distances) >= _RISING and all(one < other for one, other in pairwise(distances)):
            grid.notes.append(
                "each distance is longer than the last. They are read as distances from the signal before: "
                "if they count from the first signal, head the column Position."
            )
        return distances
    positions = [grid.number(0, "position") or 0.0, *(_positive(grid, row, "position") for row in range(1, len(grid)))]
    for row, (one, other) in enumerate(pairwise(positions), 1):
        if other <= one:
            raise InputError(f"{grid.place(row, 'position')}: {other:g} is not beyond {one:g}. List signals in order.")
    return [other - one for one, other in pairwise(positions)]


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
        raise InputError("the table has no cycle. Add a column Cycle (s), or give --cycle 90 or --cycle 80-120.")
    return options.cycle if isinstance(options.cycle, tuple) else (options.cycle, options.cycle)


def _whole(grid: Grid, row: int, key: str) -> int:
    value = _positive(grid, row, key, 1.0)
    if not value.is_integer():
        raise InputError(f"{grid.place(row, key)}: it is {value:g}. Give a whole number.")
    return int(value)


def _greens(grid: Grid, cycle: tuple[int, int]) -> list[float]:
    """In percent."""
    column, rows = grid.columns["green"], range(len(grid))
    greens = [_positive(grid, row, "green") for row in rows]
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
    if name.casefold().rstrip(":s") in ("total", "sum", "average"):
        raise InputError(f"{grid.place(row, 'name')}: '{name}' is not a signal. Remove the row.")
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
    with naming(grid.place(row, "controller")):
        check_url(url)
    return Connection(url, read_patterns(grid, row), credentials or None)


def read_patterns(grid: Grid, row: int) -> tuple[int, ...]:
    patterns = grid.text(row, "patterns")
    if not re.fullmatch(r"[0-9]{1,3}([ ,;]+[0-9]{1,3})*", patterns):
        raise InputError(f"{grid.place(row, 'patterns')}: list the patterns that may be written, such as 15 16.")
    return tuple(map(int, re.findall("[0-9]+", patterns)))
