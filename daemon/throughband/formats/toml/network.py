"""A network file, read and written. Each controller and its timing stand once, whatever passes through it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Final, get_args

from throughband.corridor.controller import Controller
from throughband.corridor.model import Side
from throughband.corridor.network import Area, Network, Route, filed_range
from throughband.corridor.plan import Plan
from throughband.corridor.units import Units
from throughband.errors import InputError
from throughband.formats.options import Options
from throughband.formats.source import MAX_BYTES, naming
from throughband.formats.toml import plans, reader, writer
from throughband.formats.toml.logs import read_proposals
from throughband.formats.toml.schedule import read_schedule
from throughband.formats.toml.section import Section, array, flag, label, one_of, positive, suggest, table, text

_HEAD: Final = (
    "network",
    "timezone",
    "units",
    "drive_on",
    "controllers",
    "corridors",
    "plans",
    "proposals",
    *reader.CALENDAR,
)
_CONTROLLER: Final = ("id", *(key for key in reader.CABINET if key != "controller_id"))
_SIGNAL: Final = ("name", "id", "run_by", *reader.LINK, *reader.STOP_LINE)
_PLAN: Final = ("cycle", "method", "ratio", "sequences", "splits", "keep_locked", "controllers", "volumes")
_ANY_CYCLE: Final = (0, 1)
"""A range, so that each controller must state its own."""


def read_network(source: str, options: Options, name: str | None) -> Network:
    options.refuse("a network file", "speed")
    head = Section(reader.read_document(source, MAX_BYTES), "", _HEAD)
    units = options.settle_units(head.need("units", one_of(Units), '"metric" (m, km/h) or "us" (ft, mph)'), "")
    controllers = _controllers(head.need("controllers", array, '[{ id = "1" }]'), units)
    items = enumerate(head.need("corridors", array, '[{ name = "Main St" }]'), 1)
    routes = tuple(_route(item, count, controllers, units) for count, item in items)
    used = dict.fromkeys(signal.controller for route in routes for signal in route.signals)
    for key in (key for key in controllers if key not in used):
        raise InputError(f"controller {key} runs no signal of any corridor. Remove it, with its splits.")
    zone = head.maybe("timezone", text)
    if zone and options.timezone not in (None, zone):
        raise InputError(f"its time zone is {zone}, not {options.timezone}. Leave --timezone out.")
    network = Network(
        name=name.strip() if name is not None else head.need("network", label, '"Downtown"'),
        units=units,
        routes=routes,
        controllers=tuple(controllers[key] for key in used),
        plans=(),
        timezone=zone or options.timezone,
        schedule=read_schedule(head),
        drive_on=options.settle_side(head.maybe("drive_on", one_of(get_args(Side)))),
        proposals=head.maybe("proposals", read_proposals),
    )
    sections = plans.plan_sections(head, _PLAN).items()
    return replace(network, plans=tuple(_plan(key, each, network, options.counted) for key, each in sections))


def dump_network(network: Network) -> str:
    units = network.units
    blocks = [writer.head_block(network, {"network": network.name})]
    for controller in network.controllers:
        blocks.append(
            writer.block("[[controllers]]", {"id": controller.id} | writer.cabinet(units, controller, short=False))
        )
    for route in network.routes:
        own = {"name": route.name, "speed": writer.shown_speed(units, route.speed), "ratios": route.ratios or None}
        blocks.append(writer.block("[[corridors]]", own))
        for signal in route.signals:
            values = writer.place(units, route.speed, signal)
            values["run_by"] = None if signal.controller == signal.id else signal.controller
            values["movements"] = [writer.movement(units, each) for each in signal.movements]
            blocks.append(writer.block("[[corridors.signals]]", values))
    for plan in network.plans:
        title = f"plans.{writer.key_text(plan.name)}"
        settings = writer.plan_settings(plan) | ({"cycle": None} if plan.keep_cycles else {})
        blocks.append(writer.block(f"[{title}]", settings))
        for key in (key for key in network.controller if key in plan.programmes):
            values = writer.programme(network, replace(plan, cycle=_ANY_CYCLE) if plan.keep_cycles else plan, key)
            values["untimed"] = plan.programmes[key].untimed or None
            blocks.append(writer.block(f"[{title}.controllers.{writer.key_text(key)}]", values))
        if plan.volumes:
            counted = {writer.key_text(s.id): plan.volumes[s.id] for s in network.signals if s.id in plan.volumes}
            blocks.append(writer.block(f"[{title}.volumes]", counted))
    return "\n".join([*blocks, *writer.schedule_blocks(network.schedule)])


def _controllers(items: list[Any], units: Units) -> dict[str, Controller]:
    found: dict[str, Controller] = {}
    for count, item in enumerate(items, 1):
        section = Section(item, f"entry {count} of controllers", _CONTROLLER)
        key = section.need("id", label, '"12"')
        section.place = f"controller {key}"
        if key in found:
            raise section.error("it is listed twice. Keep one.")
        section.need("phases", array, "[{ number = 2, ring = 1, barrier = 1, min_green = 10, yellow = 4 }]")
        found[key] = reader.read_controller(section, key, 0.0, units)
    return found


def _route(item: Any, count: int, controllers: Mapping[str, Controller], units: Units) -> Route:
    section = Section(item, f"corridor {count}", ("name", "speed", "ratios", "signals"))
    name = section.place = section.need("name", label, '"Main St"')
    speed, items, signals = section.need("speed", positive, "50"), section.need("signals", array, "[...]"), []
    with naming(name):
        for index, (key, own) in enumerate(reader.signal_sections(items, _SIGNAL).items()):
            if (owner := own.get("run_by", label, key)) not in controllers:
                raise own.error(f"there is no controller '{owner}'. Add it, or name the signal's own with run_by.")
            own.need("movements", array, '[{ name = "NBT", approach = "outbound", exit = "outbound", ... }]')
            signals.append(reader.read_signal(own, key, owner, reader.read_link(own, index, units, speed), units))
    return Route(name, units.read_speed(speed), tuple(signals), section.get("ratios", plans.by_name, {}))


def _plan(name: str, section: Section, network: Network, counted: bool) -> Plan:
    cycle, programmes = section.maybe("cycle", plans.read_cycle), {}
    for key, value in (section.maybe("controllers", table) or {}).items():
        if key not in network.controller:
            raise section.error(f"there is no controller '{key}'. {suggest(key, list(network.controller)[:50])}")
        own = Section(value, f"{section.place}.controllers.{key}", (*plans.PROGRAMME, "untimed"))
        untimed = counted or own.get("untimed", flag, False)
        programmes[key] = plans.read_programme(own, cycle or _ANY_CYCLE, network.controller[key], network, untimed)
    volumes = {}
    for key, value in (section.maybe("volumes", table) or {}).items():
        with naming(f"{section.place}.volumes, {key}"):
            volumes[key] = plans.by_name(value)
    ordered = {key: programmes[key] for key in network.controller if key in programmes}
    plan = plans.with_settings(section, Plan(name, cycle or filed_range(ordered.values()), ordered, volumes=volumes))
    return replace(plan, keep_cycles=cycle is None)


def dump_area(area: Area) -> str:
    return dump_network(area) if isinstance(area, Network) else writer.dump_corridor(area)
