"""Write a corridor file that reads back as the same corridor, in the short form where that can hold it."""

from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields, replace
from datetime import time
from functools import partial
from typing import Any, Final

import tomli_w

from throughband.corridor.controller import Connection, Controller
from throughband.corridor.model import Corridor, Movement, Signal
from throughband.corridor.network import Area
from throughband.corridor.plan import Plan
from throughband.corridor.rings import default_coordinated, default_sequence
from throughband.corridor.schedule import DAY_NAMES, Entry, Event, Schedule
from throughband.corridor.units import Units
from throughband.formats.short_form import VOLUME_KEYS, short_movements, short_phases, short_programme, short_volumes
from throughband.formats.toml.logs import detector_table, proposals_table
from throughband.formats.toml.schedule import show_days

Table = dict[str, Any]

_STOP_LINE: Final = ("queue_clearance", "inbound_queue_clearance", "flashing_yellow_arrow")
_CABINET: Final = ("lock_sequence", "accept_yellow_trap", "runs_other_nodes", "control", "force_off", "log_id")


def dump_corridor(corridor: Corridor) -> str:
    short = _fits_short_form(corridor)
    signals = [_signal(corridor, signal, short=short) for signal in corridor.signals]
    blocks = [head_block(corridor, {"name": corridor.name}, shown_speed(corridor.units, corridor.speed))]
    blocks += [block("", {"signals": signals})] if short else [block("[[signals]]", signal) for signal in signals]
    for plan in corridor.plans:
        title = f"plans.{key_text(plan.name)}"
        blocks.append(block(f"[{title}]", plan_settings(plan) | (_short_plan(corridor, plan) if short else {})))
        for signal in () if short else corridor.signals:
            if values := _long_plan(corridor, plan, signal):
                blocks.append(block(f"[{title}.signals.{key_text(signal.id)}]", values))
    return "\n".join([*blocks, *schedule_blocks(corridor.schedule)])


def head_block(area: Area, name: Table, speed: float | None = None) -> str:
    units, holidays = area.units, area.schedule.holidays
    values = name | {"timezone": area.timezone, "units": units.value, "speed": speed} | _changed(area, "drive_on")
    values["holidays"] = _changed(holidays) if holidays else None
    values["proposals"] = proposals_table(area.proposals) if area.proposals else None
    return block(f"# Lengths are in {units.length_label}, speeds in {units.speed_label} and times in s.", values)


def plan_settings(plan: Plan) -> Table:
    cycle = plan.cycle[0] if plan.cycle[0] == plan.cycle[1] else plan.cycle
    return {"cycle": cycle} | _changed(plan, "method", "ratio", "sequences", "splits", "min_band", "keep_locked")


def schedule_blocks(schedule: Schedule) -> list[str]:
    entries = [block("[[schedule]]", _dated(entry)) for entry in schedule.entries]
    return entries + [block("[[exceptions]]", _dated(event) | _runs_as(event)) for event in schedule.events]


def _fits_short_form(corridor: Corridor) -> bool:
    phases = short_phases(min(p.clearance for plan in corridor.plans for p in plan.programmes.values()))
    return all(
        signal.controller == signal.id
        and corridor.controller[signal.id].phases == phases
        and len(signal.movements) == 4
        and signal.movements == short_movements(signal.movements[0].lanes, signal.movements[2].lanes)
        for signal in corridor.signals
    ) and all(_is_short_plan(corridor, plan) for plan in corridor.plans)


def _is_short_plan(corridor: Corridor, plan: Plan) -> bool:
    programmes = list(plan.programmes.values())
    counts = _simple_volumes(corridor, plan)
    volumes = {
        s.id: short_volumes({key: row[i] for key, row in counts.items()}) for i, s in enumerate(corridor.signals)
    }
    return (
        plan.volumes == (volumes if counts else {})
        and len({(p.offset is None, p.untimed) for p in programmes}) == 1
        and all(
            1 < p.splits.get(2, 0) < 100
            and replace(p, recalls={}, untimed=False)
            == short_programme(p.splits[2], programmes[0].clearance, p.offset, pinned=p.pinned)
            for p in programmes
        )
    )


def _simple_volumes(corridor: Corridor, plan: Plan) -> dict[str, list[float]]:
    """The simple volumes that every signal has."""
    counted = [plan.volumes.get(signal.id, {}) for signal in corridor.signals]
    return {
        key: [volumes[names[0]] for volumes in counted]
        for key, names in VOLUME_KEYS.items()
        if all(names[0] in volumes for volumes in counted)
    }


def _short_plan(corridor: Corridor, plan: Plan) -> Table:
    programmes = [plan.programmes[signal.id] for signal in corridor.signals]
    counts = _simple_volumes(corridor, plan)
    pinned = [key for key, programme in plan.programmes.items() if programme.pinned]
    return {
        "green": None if programmes[0].untimed else [programme.splits[2] for programme in programmes],
        "clearance": programmes[0].clearance or None,
        "offsets": None if programmes[0].offset is None else [programme.offset for programme in programmes],
        "pinned": pinned[0] if len(pinned) == 1 else pinned or None,
        "recalls": {key: programme.recalls for key, programme in plan.programmes.items() if programme.recalls} or None,
        "volumes": {key: row[0] if len(set(row)) == 1 else row for key, row in counts.items()} or None,
    }


def _long_plan(corridor: Corridor, plan: Plan, signal: Signal) -> Table:
    values: Table = {}
    if signal is _host(corridor, signal):
        values = programme(corridor, plan, signal.controller)
        values["volumes"] = {} if plan.programmes[signal.controller].untimed else None
    if signal.id in plan.volumes:
        values["volumes"] = plan.volumes[signal.id]
    return values


def programme(area: Area, plan: Plan, key: str) -> Table:
    controller, own, values = area.controller[key], plan.programmes[key], Table()
    implied = plan.cycle[0] / (2 if own.half_cycle else 1) if plan.cycle[0] == plan.cycle[1] else None
    if own.cycle != implied:
        values["cycle"] = own.cycle
    if not own.untimed:
        values["percent" if own.cycle is None else "splits"] = dict(sorted(own.splits.items()))
    usual = default_sequence(controller, controller.phase if own.untimed else own.splits)
    if own.sequence != usual:
        values["sequence"] = own.sequence
    signals = area.signals_of[controller.id]
    if own.coordinated != default_coordinated(controller, signals, dict(sorted(own.splits.items()))):
        values["coordinated"] = own.coordinated
    values |= _changed(own, "offset", "waived", "clearance", "half_cycle", "uncoordinated", "pinned", "locked")
    values["min_splits"] = dict(sorted(own.min_splits.items())) or None
    values["recalls"] = dict(sorted(own.recalls.items())) or None
    values["pedestrians"] = dict(sorted(own.pedestrians.items())) or None
    values["extra_green"] = dict(sorted(own.extra_green.items())) or None
    values["simulated"] = own.simulated or None
    return values


def _host(corridor: Corridor, signal: Signal) -> Signal:
    """The signal under which its controller is described."""
    signals = corridor.signals_of[signal.controller]
    return next((other for other in signals if other.id == signal.controller), signals[0])


def place(units: Units, speed: float, signal: Signal) -> Table:
    values: Table = {"name": signal.name, "id": None if signal.id == signal.name else signal.id}
    if link := signal.link:
        values["distance"] = _length(units, link.distance)
        if link.speed != speed:
            values["speed"] = shown_speed(units, link.speed)
        if link.inbound_distance != link.distance:
            values["inbound_distance"] = _length(units, link.inbound_distance)
        if link.inbound_speed != link.speed:
            values["inbound_speed"] = shown_speed(units, link.inbound_speed)
    values |= _changed(signal, *_STOP_LINE)
    if signal.x is not None and signal.y is not None:
        values |= {"x": _length(units, signal.x), "y": _length(units, signal.y)}
    return values


def _signal(corridor: Corridor, signal: Signal, *, short: bool) -> Table:
    units, host = corridor.units, _host(corridor, signal)
    values = place(units, corridor.speed, signal)
    if signal is host:
        values["controller_id"] = None if signal.controller == signal.id else signal.controller
        values |= cabinet(units, corridor.controller[signal.controller], short=short)
    else:
        values["run_by"] = host.id
    if short:
        lanes = {"lanes": signal.movements[0].lanes, "cross_lanes": signal.movements[2].lanes}
        return values | {key: count for key, count in lanes.items() if count != 1}
    return values | {"movements": [movement(units, each) for each in signal.movements]}


def cabinet(units: Units, controller: Controller, *, short: bool) -> Table:
    values = _changed(controller, *_CABINET)
    if (connection := controller.connection) != Connection():
        named = {"url": connection.url, "patterns": connection.patterns, "credentials": connection.credentials}
        values["controller"] = named | dict(connection.options)
    if not short:
        values["phases"] = [
            {"number": p.number, "ring": p.ring, "barrier": p.barrier, "min_green": p.min_green, "yellow": p.yellow}
            | _changed(p, "red", "walk", "ped_clear", "passage", "recall")
            for p in controller.phases
        ]
    length, speed = partial(_length, units), partial(shown_speed, units)
    values["detectors"] = [detector_table(each, length, speed) for each in controller.detectors] or None
    return values


def movement(units: Units, each: Movement) -> Table:
    return _changed(each) | {"storage": None if each.storage is None else _length(units, each.storage)}


def _dated(item: Entry | Event) -> Table:
    return _changed(item) | {"days": show_days(item.days) or None}


def _runs_as(event: Event) -> Table:
    return {} if event.runs_as is None else {"plan": None, "runs_as": DAY_NAMES[event.runs_as]}


def _changed(value: Any, *names: str) -> Table:
    """The fields of a dataclass, or the named ones, that differ from their defaults."""
    return {
        field.name: getattr(value, field.name)
        for field in fields(value)
        if (not names or field.name in names)
        and (field.default is MISSING or getattr(value, field.name) != field.default)
    }


def _length(units: Units, metres: float) -> float:
    return _shortest(units.show_length(metres), units.read_length, metres)


def shown_speed(units: Units, metres_a_second: float) -> float:
    return _shortest(units.show_speed(metres_a_second), units.read_speed, metres_a_second)


def _shortest(shown: float, read: Callable[[float], float], value: float) -> float:
    """With the fewest decimals that read back as the same value: 35 mph, not 34.99999999."""
    return next((round(shown, digits) for digits in range(13) if read(round(shown, digits)) == value), shown)


def block(title: str, values: Table) -> str:
    # tomli-w spells the keys and values. The layout is ours, because it would spread each phase over nine lines.
    lines = [title] if title else []
    for key, value in values.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            lines += [f"{key} = [", *(f"  {_value(item)}," for item in value), "]"]
        elif value is not None:
            lines.append(f"{key} = {_value(value)}")
    return "\n".join(lines) + "\n"


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{key_text(str(key))} = {_value(item)}" for key, item in value.items() if item is not None)
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, time):
        value = f"{value:%H:%M}"
    elif isinstance(value, float) and value.is_integer():
        value = int(value)
    return tomli_w.dumps({"v": value}).removeprefix("v = ").removesuffix("\n")


def key_text(key: str) -> str:
    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")
