"""Read a list of names, distances and addresses, for `adopt` to complete from the controllers."""

import re
from dataclasses import replace

from throughband.corridor.controller import Connection, Controller
from throughband.corridor.model import Corridor, Signal
from throughband.corridor.rules import check_addresses, check_connection
from throughband.corridor.units import USUAL_SPEED
from throughband.errors import InputError
from throughband.formats.options import Options
from throughband.formats.short_form import check_url
from throughband.formats.source import naming
from throughband.formats.table.grid import Grid
from throughband.formats.table.reader import read_patterns, read_street
from throughband.formats.table.spacing import settle_units


def read_address_list(grid: Grid, name: str, options: Options) -> Corridor:
    """A corridor with no plans, and controllers with no phases. It does not keep the rules until it has both."""
    column = address_column(grid)
    if options.speed is None and "speed" not in grid.columns:
        units = settle_units(grid, options)
        options = replace(options, speed=USUAL_SPEED[units])
        grid.notes.add(
            f"the list gives no speed, so {options.speed:g} {units.speed_label} is assumed. That changes no timing, "
            "only the bands that are reported. Correct it before you retime."
        )
    units, speed, signals = read_street(grid, options)
    signals = tuple(_with_outbound_phase(grid, row, signal) for row, signal in enumerate(signals))
    controllers = tuple(Controller(each.id, (), read_connection(grid, row, column)) for row, each in enumerate(signals))
    corridor = Corridor(
        name.strip(), units, speed, signals, controllers, (), notes=tuple(grid.notes), drive_on=options.settle_side()
    )
    check_addresses(corridor)
    return corridor


def address_column(grid: Grid) -> str:
    column = "controller" if "controller" in grid.columns else "address"
    if column not in grid.columns:
        raise InputError("the list has no column 'Address'. Add it, with values such as ntcip://10.0.0.5:161.")
    return column


def _with_outbound_phase(grid: Grid, row: int, signal: Signal) -> Signal:
    """No movement has a phase, unless the list gives one."""
    number = grid.number(row, "outbound phase")
    if number is not None and not (number.is_integer() and number > 0):
        raise InputError(f"{grid.place(row, 'outbound phase')}: it is {number:g}. Give a phase number.")
    given = {"outbound": (int(number),)} if number else {}
    return replace(signal, movements=tuple(replace(m, phases=given.get(m.name, ())) for m in signal.movements))


def read_connection(grid: Grid, row: int, column: str) -> Connection:
    url = grid.text(row, column)
    if re.fullmatch(r"([\w-]+(\.[\w-]+)+|localhost)(:[0-9]+)?", url):
        url = f"ntcip://{url}"
    patterns = read_patterns(grid, row) if grid.text(row, "patterns") else ()
    with naming(grid.place(row, "options")):
        options = _options(grid.text(row, "options"))
    connection = Connection(url, patterns, grid.text(row, "credentials") or None, options)
    with naming(grid.place(row, column)):
        check_url(url)
        if connection.address is None:
            raise InputError("a simulated controller has nothing to adopt, and needs no row. Give a real address.")
    check_connection(grid.place(row, column), replace(connection, patterns=patterns or (1,)))
    return connection


def _options(text: str) -> dict[str, str | int | float | bool]:
    options: dict[str, str | int | float | bool] = {}
    for item in re.sub(r" ?= ?", "=", text).replace(";", " ").replace(",", " ").split():
        key, _, value = item.partition("=")
        value = value.strip("\"'")
        if not value or key in options:
            raise InputError("give each option once, such as snmp_version=2c offset_reference=first_green_end.")
        truths = {"true": True, "false": False}
        options[key] = int(value) if re.fullmatch("[0-9]{1,9}", value) else truths.get(value.lower(), value)
    return options
