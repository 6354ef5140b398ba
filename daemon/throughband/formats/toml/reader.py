"""Read a corridor file: its head and its signals. Plans and the schedule have their own modules."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import fields, replace
from difflib import get_close_matches
from typing import Any, Final, get_args

from throughband.corridor.controller import Connection, Control, Controller, ForceOff, Phase, PhaseRecall
from throughband.corridor.limits import MAX_SIGNALS
from throughband.corridor.model import Corridor, Link, Movement, Side, Signal, Turn
from throughband.corridor.schedule import Schedule
from throughband.corridor.units import Units
from throughband.errors import InputError
from throughband.formats.options import Options
from throughband.formats.short_form import check_url, short_movements, short_phases
from throughband.formats.toml.logs import read_detectors, read_proposals
from throughband.formats.toml.plans import least_clearance, plan_sections, read_plan
from throughband.formats.toml.schedule import read_schedule
from throughband.formats.toml.section import (
    Section,
    array,
    each,
    flag,
    label,
    number,
    one_of,
    positive,
    suggest,
    table,
    text,
    whole,
)

MAX_SIZE: Final = 4 << 20
MAX_PARTS: Final = 16
"""Of a key. The parser's memory grows with their square, and no key of ours has over six."""

_TEXT_OR_COMMENT: Final = re.compile(r"""#.*+|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?""")
_LONG_KEY: Final = re.compile(rf"(?<![\w-])(?:[\w-]++[ \t]*+\.[ \t]*+){{{MAX_PARTS}}}")
_STREET: Final = ("name", "timezone", "units", "speed", "drive_on")
CALENDAR: Final = ("schedule", "holidays", "exceptions")
_HEAD: Final = (*_STREET, "signals", "plans", "proposals", *CALENDAR)
LINK: Final = ("distance", "speed", "inbound_distance", "inbound_speed")
_MARKS: Final = ("lock_sequence", "accept_yellow_trap", "runs_other_nodes")
CABINET: Final = ("controller", "controller_id", "phases", "control", "force_off", "log_id", "detectors", *_MARKS)
STOP_LINE: Final = ("movements", "queue_clearance", "inbound_queue_clearance", "flashing_yellow_arrow", "x", "y")
_LANES: Final = ("lanes", "cross_lanes")
_SIGNAL: Final = ("name", "id", "run_by", *LINK, *CABINET, *STOP_LINE, *_LANES)
_CONNECTION: Final = ("url", "patterns", "credentials")


def read_toml(source: str, options: Options) -> Corridor:
    options.refuse("a corridor file", "start", "end", "street", "plan_name")
    head = Section(read_document(source), "", _HEAD)
    units = options.settle_units(head.need("units", one_of(Units), '"metric" (m, km/h) or "us" (ft, mph)'), "")
    speed = head.need("speed", positive, "50")
    if options.speed not in (None, speed):
        raise InputError(f"its speed is {speed:g} {units.speed_label}. Change it there, and leave --speed out.")
    sections = signal_sections(head.need("signals", array, '[{ name = "First St" }]'), _SIGNAL)
    plans = plan_sections(head)
    clearance = least_clearance(plans.values())
    cabinets = {key: read_controller(s, key, clearance, units) for key, s in sections.items() if "run_by" not in s}
    if len({controller.id for controller in cabinets.values()}) < len(cabinets):
        raise InputError("two signals give their controllers the same id. Change a controller_id, or use run_by.")
    signals = tuple(
        read_signal(section, key, _cabinet(section, key, cabinets).id, read_link(section, index, units, speed), units)
        for index, (key, section) in enumerate(sections.items())
    )
    by_id = {controller.id: controller for controller in cabinets.values()}
    corridor = Corridor(
        name=head.need("name", label, '"Main St"'),
        units=units,
        speed=units.read_speed(speed),
        signals=signals,
        controllers=tuple(by_id[key] for key in dict.fromkeys(signal.controller for signal in signals)),
        plans=(),
        timezone=head.maybe("timezone", text),
        schedule=read_schedule(head),
        drive_on=options.settle_side(head.maybe("drive_on", one_of(get_args(Side)))),
        proposals=head.maybe("proposals", read_proposals),
    )
    return replace(
        corridor,
        plans=tuple(read_plan(name, plan, corridor, cabinets, counted=options.counted) for name, plan in plans.items()),
    )


def read_schedule_file(source: str) -> tuple[str | None, Schedule]:
    """A time zone, if it has one, and a schedule as a corridor file gives it."""
    head = Section(read_document(source), "", ("timezone", *CALENDAR))
    return head.maybe("timezone", text), read_schedule(head)


def read_document(source: str, most: int = MAX_SIZE) -> dict[str, Any]:
    if len(source) > most:
        raise InputError(f"it is larger than the limit of {most >> 20} MB for a corridor file.")
    bare = _TEXT_OR_COMMENT.sub("x", source)
    if long_key := _LONG_KEY.search(bare):
        number_of_line = bare.count("\n", 0, long_key.start()) + 1
        raise InputError(
            f"line {number_of_line}: a key has more than {MAX_PARTS} dotted parts, and none may have over six."
        )
    try:
        return tomllib.loads(source)
    except RecursionError:
        raise InputError("it is not valid TOML: its brackets are nested too deeply.") from None
    except ValueError as error:
        if not isinstance(error, tomllib.TOMLDecodeError):
            raise InputError("it holds a number of thousands of digits.") from None
        found = re.search(r"at line (\d+)", str(error))
        line = source.split("\n")[int(found[1]) - 1] if found else ""
        fix = "Check its quotes, commas and brackets."
        if re.search("[\u201c\u201d\u2018\u2019\xa0]", line):
            fix = "Retype its curly quotes or non-breaking spaces as plain ones."
        elif re.search(r"= *\d+,\d", line):
            fix = "Write decimals with a point, and thousands with no separator."
        elif re.search(r"= *\d+:\d", line):
            fix = 'Put the time in quotes, such as "06:30".'
        raise InputError(f"it is not valid TOML: {error}. {fix}") from None


def signal_sections(items: list[Any], keys: tuple[str, ...]) -> dict[str, Section]:
    """By signal id."""
    if not 1 <= len(items) <= MAX_SIGNALS:
        raise InputError(f"signals: a corridor has 1 to {MAX_SIGNALS} signals, and this one has {len(items)}.")
    found: dict[str, Section] = {}
    for count, item in enumerate(items, 1):
        known_as = item.get("name") if isinstance(item, dict) else None
        section = Section(item, f"signal {count}" + (f" ({known_as})" if isinstance(known_as, str) else ""), keys)
        key = section.get("id", label, section.need("name", label, '"First St"'))
        if key in found:
            raise section.error(f"'{key}' is also {found[key].place}. Give one of them another name or id.")
        found[key] = section
    return found


def read_link(section: Section, index: int, units: Units, design_speed: float) -> Link | None:
    if index == 0:
        section.forbid(LINK, "it describes the link from the signal before, and the first signal has none")
        return None
    distance, speed = section.need("distance", positive, "350"), section.get("speed", positive, design_speed)
    return Link(
        units.read_length(distance),
        units.read_speed(speed),
        units.read_length(section.get("inbound_distance", positive, distance)),
        units.read_speed(section.get("inbound_speed", positive, speed)),
    )


def _cabinet(section: Section, key: str, cabinets: Mapping[str, Controller]) -> Controller:
    owner = section.maybe("run_by", label)
    if owner is None:
        return cabinets[key]
    section.forbid(CABINET, f"the signal is run by {owner}, so put it there")
    if owner not in cabinets:
        raise section.error(f"run_by: '{owner}' is not a signal with its own controller. {suggest(owner, cabinets)}")
    return cabinets[owner]


def read_signal(section: Section, key: str, controller: str, link: Link | None, units: Units) -> Signal:
    if any(name in section for name in ("movements", "phases", "run_by")):
        section.forbid(_LANES, "give each movement its own lanes")
        example = '[{ name = "NBT", approach = "outbound", exit = "outbound", turn = "through", phases = [2] }]'
        items = enumerate(section.need("movements", array, example), 1)
        movements = tuple(_movement(item, f"{section.place}, movement {count}", units) for count, item in items)
    else:
        movements = short_movements(*(section.get(name, whole, 1) for name in _LANES))
    x, y = (None if (value := section.maybe(axis, number)) is None else units.read_length(value) for axis in "xy")
    return Signal(
        x=x,
        y=y,
        id=key,
        name=section.need("name", label, '"First St"'),
        controller=controller,
        link=link,
        movements=movements,
        queue_clearance=section.get("queue_clearance", number, 0.0),
        inbound_queue_clearance=section.get("inbound_queue_clearance", number, 0.0),
        flashing_yellow_arrow=section.get("flashing_yellow_arrow", flag, False),
    )


def _movement(item: Any, place: str, units: Units) -> Movement:
    section = Section(item, place, (field.name for field in fields(Movement)))
    leg = one_of(["outbound", "inbound", *(side + n for n in ("", *"234567") for side in ("left", "right"))])
    storage = section.maybe("storage", number)
    return Movement(
        name=section.need("name", label, '"NBT"'),
        approach=section.need("approach", leg, '"outbound"'),
        exit=section.need("exit", leg, '"outbound"'),
        turn=section.need("turn", one_of(get_args(Turn)), '"through"'),
        phases=section.get("phases", each(whole), ()),
        permitted=section.get("permitted", each(whole), ()),
        free=section.get("free", flag, False),
        lanes=section.get("lanes", whole, 1),
        saturation_flow=section.maybe("saturation_flow", number),
        permitted_flow=section.maybe("permitted_flow", number),
        storage=None if storage is None else units.read_length(storage),
    )


def read_controller(section: Section, key: str, clearance: float, units: Units) -> Controller:
    phases = short_phases(clearance)
    if (items := section.maybe("phases", array)) is not None:
        found = (_phase(item, f"{section.place}, entry {count} of phases") for count, item in enumerate(items, 1))
        phases = tuple(sorted(found, key=lambda phase: phase.number))
    return Controller(
        id=section.get("controller_id", label, key),
        phases=phases,
        connection=section.get("controller", _connection, Connection()),
        lock_sequence=section.get("lock_sequence", flag, False),
        accept_yellow_trap=section.get("accept_yellow_trap", flag, False),
        runs_other_nodes=section.get("runs_other_nodes", flag, False),
        control=section.maybe("control", one_of(get_args(Control))) or "fixed",
        force_off=section.maybe("force_off", one_of(get_args(ForceOff))) or "floating",
        log_id=section.maybe("log_id", label),
        detectors=read_detectors(section, units),
    )


def _phase(item: Any, place: str) -> Phase:
    section = Section(item, place, (field.name for field in fields(Phase)))
    return Phase(
        number=section.need("number", whole, "2"),
        ring=section.need("ring", whole, "1"),
        barrier=section.need("barrier", whole, "1"),
        min_green=section.need("min_green", number, "10"),
        yellow=section.need("yellow", number, "4"),
        red=section.get("red", number, 0.0),
        walk=section.get("walk", number, 0.0),
        ped_clear=section.get("ped_clear", number, 0.0),
        passage=section.get("passage", number, Phase.passage),
        recall=section.maybe("recall", one_of(get_args(PhaseRecall))) or "none",
    )


def _connection(value: Any) -> Connection:
    given = table(value)
    options = {key: item for key, item in given.items() if key.lower() not in _CONNECTION}
    for key, item in options.items():
        if close := get_close_matches(key.lower(), _CONNECTION, n=1, cutoff=0.85):
            raise InputError(f"there is no key '{key}'. Did you mean '{close[0]}'?")
        if not isinstance(item, str | int | float) or item != item:
            raise InputError(f"the option '{key}' must be text, a number, true or false.")
    section = Section({key: item for key, item in given.items() if key not in options}, "", _CONNECTION)
    connection = Connection(section.need("url", text, '"ntcip://10.0.0.5:161"'), options=options)
    check_url(connection.url)
    if connection.address or "patterns" in section:
        patterns = section.need("patterns", each(whole), "[15, 16], the only ones that may be overwritten")
        connection = replace(connection, patterns=patterns)
    return replace(connection, credentials=section.maybe("credentials", text))
