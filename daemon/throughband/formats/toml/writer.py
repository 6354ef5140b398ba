"""Write a corridor file that reads back as the same corridor, in the short form where that can hold it."""

from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields, replace
from datetime import time
from typing import Any, Final

import tomli_w

from throughband.corridor.controller import Connection, Controller
from throughband.corridor.model import Corridor, Movement, Signal
from throughband.corridor.plan import Plan
from throughband.corridor.rings import default_coordinated, default_sequence
from throughband.corridor.schedule import Entry, Event
from throughband.corridor.units import Units
from throughband.formats.short_form import VOLUME_KEYS, short_movements, short_phases, short_programme, short_volumes
from throughband.formats.toml.schedule import show_days

Table = dict[str, Any]

_STOP_LINE: Final = ("queue_clearance", "inbound_queue_clearance", "flashing_yellow_arrow")
_CABINET: Final = ("lock_sequence", "accept_yellow_trap", "runs_other_nodes", "control", "force_off")


def dump_corridor(corridor: Corridor) -> str:
    units, schedule = corridor.units, corridor.schedule
    short = _fits_short_form(corridor)
    head = {
        "name": corridor.name,
        "timezone": corridor.timezone,
        "units": units.value,
        "speed": _speed(units, corridor.speed),
        **_changed(corridor, "drive_on"),
        "holidays": _changed(schedule.holidays) if schedule.holidays else None,
    }
    signals = [_signal(corridor, signal, short=short) for signal in corridor.signals]
    blocks = [_block(f"# Lengths are in {units.length_label}, speeds in {units.speed_label} and times in s.", head)]
    blocks += [_block("", {"signals": signals})] if short else [_block("[[signals]]", signal) for signal in signals]
    for plan in corridor.plans:
        title = f"plans.{_key(plan.name)}"
        settings = {"cycle": plan.cycle[0] if plan.cycle[0] == plan.cycle[1] else plan.cycle}
        settings |= _changed(plan, "method", "ratio", "sequences", "splits", "min_band", "keep_locked")
        blocks.append(_block(f"[{title}]", settings | (_short_plan(corridor, plan) if short else {})))
        for signal in () if short else corridor.signals:
            if values := _long_plan(corridor, plan, signal):
                blocks.append(_block(f"[{title}.signals.{_key(signal.id)}]", values))
    blocks += [_block("[[schedule]]", _dated(entry)) for entry in schedule.entries]
    blocks += [_block("[[exceptions]]", _dated(event)) for event in schedule.events]
    return "\n".join(blocks)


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
        controller, programme = corridor.controller[signal.controller], plan.programmes[signal.controller]
        implied = plan.cycle[0] / (2 if programme.half_cycle else 1) if plan.cycle[0] == plan.cycle[1] else None
        if programme.cycle != implied:
            values["cycle"] = programme.cycle
        if programme.untimed:
            values["volumes"] = {}
        else:
            values["percent" if programme.cycle is None else "splits"] = dict(sorted(programme.splits.items()))
        usual = default_sequence(controller, controller.phase if programme.untimed else programme.splits)
        if programme.sequence != usual:
            values["sequence"] = programme.sequence
        signals = corridor.signals_of[controller.id]
        if programme.coordinated != default_coordinated(controller, signals, dict(sorted(programme.splits.items()))):
            values["coordinated"] = programme.coordinated
        values |= _changed(
            programme, "offset", "waived", "clearance", "half_cycle", "uncoordinated", "pinned", "locked"
        )
        values["min_splits"] = dict(sorted(programme.min_splits.items())) or None
        values["recalls"] = dict(sorted(programme.recalls.items())) or None
        values["pedestrians"] = dict(sorted(programme.pedestrians.items())) or None
    if signal.id in plan.volumes:
        values["volumes"] = plan.volumes[signal.id]
    return values


def _host(corridor: Corridor, signal: Signal) -> Signal:
    """The signal under which its controller is described."""
    signals = corridor.signals_of[signal.controller]
    return next((other for other in signals if other.id == signal.controller), signals[0])


def _signal(corridor: Corridor, signal: Signal, *, short: bool) -> Table:
    units, host = corridor.units, _host(corridor, signal)
    values: Table = {"name": signal.name, "id": None if signal.id == signal.name else signal.id}
    if link := signal.link:
        values["distance"] = _length(units, link.distance)
        if link.speed != corridor.speed:
            values["speed"] = _speed(units, link.speed)
        if link.inbound_distance != link.distance:
            values["inbound_distance"] = _length(units, link.inbound_distance)
        if link.inbound_speed != link.speed:
            values["inbound_speed"] = _speed(units, link.inbound_speed)
    values |= _changed(signal, *_STOP_LINE)
    if signal is host:
        values |= _cabinet(corridor.controller[signal.controller], signal, short=short)
    else:
        values["run_by"] = host.id
    if short:
        lanes = {"lanes": signal.movements[0].lanes, "cross_lanes": signal.movements[2].lanes}
        return values | {key: count for key, count in lanes.items() if count != 1}
    return values | {"movements": [_movement(units, movement) for movement in signal.movements]}


def _cabinet(controller: Controller, signal: Signal, *, short: bool) -> Table:
    values = _changed(controller, *_CABINET)
    if controller.id != signal.id:
        values["controller_id"] = controller.id
    if (connection := controller.connection) != Connection():
        named = {"url": connection.url, "patterns": connection.patterns, "credentials": connection.credentials}
        values["controller"] = named | dict(connection.options)
    if not short:
        values["phases"] = [
            {"number": p.number, "ring": p.ring, "barrier": p.barrier, "min_green": p.min_green, "yellow": p.yellow}
            | _changed(p, "red", "walk", "ped_clear", "passage", "recall")
            for p in controller.phases
        ]
    return values


def _movement(units: Units, movement: Movement) -> Table:
    return _changed(movement) | {"storage": None if movement.storage is None else _length(units, movement.storage)}


def _dated(item: Entry | Event) -> Table:
    return _changed(item) | {"days": show_days(item.days) or None}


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


def _speed(units: Units, metres_a_second: float) -> float:
    return _shortest(units.show_speed(metres_a_second), units.read_speed, metres_a_second)


def _shortest(shown: float, read: Callable[[float], float], value: float) -> float:
    """With the fewest decimals that read back as the same value: 35 mph, not 34.99999999."""
    return next((round(shown, digits) for digits in range(13) if read(round(shown, digits)) == value), shown)


def _block(title: str, values: Table) -> str:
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
        pairs = ", ".join(f"{_key(str(key))} = {_value(item)}" for key, item in value.items() if item is not None)
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, time):
        value = f"{value:%H:%M}"
    elif isinstance(value, float) and value.is_integer():
        value = int(value)
    return tomli_w.dumps({"v": value}).removeprefix("v = ").removesuffix("\n")


def _key(key: str) -> str:
    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")
