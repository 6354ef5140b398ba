"""A table's units, and the links between its signals, from distances or positions of any usual kind."""

from itertools import pairwise, product
from typing import Final

from throughband.corridor.limits import MAX_SPEED, MIN_LINK, MIN_SPEED
from throughband.corridor.model import Link
from throughband.corridor.units import Units
from throughband.errors import InputError
from throughband.formats.options import Options
from throughband.formats.table.grid import Grid
from throughband.formats.table.headings import LENGTHS, SPEEDS

_RISING: Final = 4
"""This many distances that only ever grow look like positions."""


def settle_units(grid: Grid, options: Options) -> Units:
    found = {
        Units.US if column.unit in ("ft", "mi", "mph") else Units.METRIC: column.title
        for key, column in grid.columns.items()
        if key in LENGTHS + SPEEDS and column.unit
    }
    if len(found) > 1:
        raise InputError(f"'{found[Units.US]}' and '{found[Units.METRIC]}' mix units. Use m and km/h, or ft and mph.")
    return options.settle_units(next(iter(found), None), "Head the columns Distance (m) or Distance (ft)")


def positive(grid: Grid, row: int, key: str, default: float | None = None, fix: str = "Fill it in.") -> float:
    value = grid.number(row, key)
    value = default if value is None else value
    if value is None and key not in grid.columns:
        raise grid.lacks(f"column '{key.capitalize()}'", fix)
    if value is None:
        raise InputError(f"{grid.place(row, key)}: it is missing. {fix}")
    if value <= 0:
        raise InputError(f"{grid.place(row, key)}: it is {value:g}. Give a number above 0.")
    return value


def read_links(grid: Grid, units: Units, given: float | None) -> tuple[float, list[Link]]:
    """The design speed, and the links."""
    column, rows = _spacing(grid)
    distances = _between_positions(grid) if column == "position" else [positive(grid, row, column) for row in rows]
    if column != "position" and len(distances) >= _RISING and all(one < other for one, other in pairwise(distances)):
        grid.notes.add(
            "each distance is longer than the last. They are read as distances between neighbours: "
            "if they count from the first signal, head the column Position."
        )
    for row, distance in zip(rows, distances, strict=True):
        if units.read_length(distance) < MIN_LINK:
            raise InputError(
                f"{grid.place(row, column)}: it is only {distance:g} {units.length_label} from its neighbour. "
                "Check the unit and the decimal mark."
            )
    for row, key in product(range(len(grid)), SPEEDS):
        if (speed := grid.number(row, key) or 0) > 0 and not MIN_SPEED <= units.read_speed(speed) <= MAX_SPEED:
            raise InputError(
                f"{grid.place(row, key)}: no street is timed for {speed:g} {units.speed_label}. Correct it."
            )
    default = positive(grid, 0, "speed") if grid.number(0, "speed") is not None else given
    fix = "Fill it in, put the design speed on the first row, or give --speed."
    speeds = [positive(grid, row, "speed", default, fix) for row in rows or [0]]
    design = max(speeds, key=speeds.count) if default is None else default
    if given is not None and (given != design or given not in speeds):
        raise InputError("the table has its own speeds. Change them there, and leave --speed out.")
    return units.read_speed(design), [
        Link(
            units.read_length(distance),
            units.read_speed(speed),
            units.read_length(positive(grid, row, "inbound distance", distance)),
            units.read_speed(positive(grid, row, "inbound speed", speed)),
        )
        for row, distance, speed in zip(rows, distances, speeds, strict=False)
    ]


def _spacing(grid: Grid) -> tuple[str, range]:
    """The column that spaces the signals, and the rows that each describe a link."""
    present: list[str] = [key for key in ("distance", "distance to next", "position") if key in grid.columns]
    if not present:
        raise grid.lacks("column of Distance, Distance to next, or Position", "Add one.")
    if len(present) > 1:
        return _agreeing(grid, present)
    (column,), last = present, len(grid) - 1
    onward = column == "distance to next"
    if column == "distance" and grid.number(0, column) and last and not grid.number(last, column):
        grid.notes.add(
            "the first row has a distance and the last has none, so each is read as that to the next signal."
        )
        onward = True
    for key in {column, "inbound distance"} - {"position"}:
        if onward and grid.number(last, key):
            raise InputError(
                f"{grid.place(last, key)}: the last signal has no next one. Remove the distance, or add it."
            )
        if not onward and grid.number(0, key):
            raise InputError(
                f"{grid.place(0, key)}: a distance is from the signal on the row above, so the first row has none. "
                "Head the column Distance to next if that is meant, or Position if they count from one point."
            )
    return column, range(last) if onward else range(1, last + 1)


def _agreeing(grid: Grid, present: list[str]) -> tuple[str, range]:
    """Positions often stand beside the distances that were worked out from them."""
    titles = " and ".join(f"'{grid.columns[key].title}'" for key in present)
    if len(present) > 2 or "position" not in present:
        raise InputError(f"the table has {titles}. Keep one.")
    column, gaps = present[0], _between_positions(grid)
    onward = column == "distance to next" or bool(grid.number(0, column))
    rows = range(len(gaps)) if onward else range(1, len(gaps) + 1)
    for row, gap in zip(rows, gaps, strict=True):
        if abs(positive(grid, row, column) - gap) > 1 + 0.02 * gap:
            raise InputError(f"{grid.place(row, column)}: {titles} disagree, by {gap:g} between positions. Keep one.")
    return column, rows


def _between_positions(grid: Grid) -> list[float]:
    """They may rise or fall, as mileposts do in one direction."""
    positions = [grid.number(row, "position") for row in range(len(grid))]
    if None in positions[1:]:
        raise InputError(f"{grid.place(positions.index(None, 1), 'position')}: it is missing. Fill it in.")
    steps = [(other or 0.0) - (one or 0.0) for one, other in pairwise(positions)]
    for row, step in enumerate(steps, 1):
        if step * steps[0] <= 0:
            before, own = (grid.text(each, "position") or "0" for each in (row - 1, row))
            raise InputError(f"{grid.place(row, 'position')}: {own} is not beyond {before}. List signals in order.")
    return [round(abs(step), 6) for step in steps]
