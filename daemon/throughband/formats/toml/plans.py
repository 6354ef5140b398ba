"""Read the plans of a corridor file, in the short form or the long."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Final, get_args

from throughband.corridor.controller import Controller
from throughband.corridor.model import Corridor
from throughband.corridor.network import Area
from throughband.corridor.plan import Method, Plan, Programme, Recall, Sequences, Splits
from throughband.corridor.rings import default_coordinated, default_sequence, untimed_programme
from throughband.errors import InputError
from throughband.formats.short_form import VOLUME_KEYS, check_green, short_phases, short_programme, short_volumes
from throughband.formats.source import naming
from throughband.formats.toml.section import (
    Read,
    Section,
    each,
    flag,
    label,
    number,
    one_of,
    positive,
    suggest,
    table,
    whole,
)

Volumes = dict[str, Mapping[str, float]]

MAX_PLANS: Final = 1000

_SHORT: Final = ("green", "clearance", "offsets", "pinned", "volumes", "recalls")
_PLAN: Final = ("cycle", "method", "ratio", "sequences", "splits", "min_band", "keep_locked", "signals", *_SHORT)
_FLAGS: Final = ("half_cycle", "uncoordinated", "pinned", "locked")
_TIMES: Final = ("splits", "percent", "cycle", "offset", "clearance", "min_splits", "extra_green")
PROGRAMME: Final = (*_TIMES, "sequence", "coordinated", "waived", "recalls", "pedestrians", "simulated", *_FLAGS)


def plan_sections(head: Section, keys: tuple[str, ...] = _PLAN) -> dict[str, Section]:
    plans = head.maybe("plans", table)
    if not plans:
        raise InputError("it has no plan. Add a table such as [plans.day], with a cycle and splits.")
    if len(plans) > MAX_PLANS:
        raise InputError(f"it has {len(plans):,} plans, and the limit is {MAX_PLANS:,}.")
    return {name: Section(value, f"plans.{name}", keys) for name, value in plans.items()}


def least_clearance(plans: Iterable[Section]) -> float:
    """The yellow of a signal that lists no phases."""
    return min((plan.get("clearance", _clearance, 0.0) for plan in plans if "signals" not in plan), default=0.0)


def read_plan(
    name: str, section: Section, corridor: Corridor, cabinets: Mapping[str, Controller], *, counted: bool
) -> Plan:
    """`cabinets` has each controller under the id of the signal that describes it. With `counted`, volumes follow."""
    cycle = section.need("cycle", read_cycle, "90 or [80, 120]")
    if "signals" in section or (counted and not any(key in section for key in _SHORT)):
        section.forbid(_SHORT, "it is of the short form, and this plan has a table for each signal")
        programmes, volumes = _long(section, cycle, corridor, cabinets, counted)
    else:
        programmes, volumes = _short(section, corridor, counted)
    return with_settings(section, Plan(name, cycle, programmes, volumes=volumes))


def with_settings(section: Section, plan: Plan) -> Plan:
    return replace(
        plan,
        method=section.maybe("method", one_of(get_args(Method))) or "band",
        ratio=section.maybe("ratio", positive),
        sequences=section.maybe("sequences", one_of(get_args(Sequences))) or "fixed",
        min_band=section.maybe("min_band", number),
        keep_locked=section.get("keep_locked", flag, False),
        splits=section.maybe("splits", _splits_choice) or "keep",
    )


def _splits_choice(value: Any) -> Splits:
    if not isinstance(value, str):
        raise InputError('a plan takes "keep" or "optimise" here. A signal\'s splits go under [plans.NAME.signals.ID].')
    return "keep" if one_of(("keep", "optimise", "optimize"))(value) == "keep" else "optimise"


def read_cycle(value: Any) -> tuple[int, int]:
    ends = each(whole)(value) if isinstance(value, list) else (whole(value),) * 2
    if len(ends) != 2:
        raise InputError("give one number, or the least and the greatest, such as [80, 120].")
    return ends[0], ends[1]


def _clearance(value: Any) -> float:
    if number(value) < 0:
        raise InputError(f"it is {value:g}. Give 0 or more seconds.")
    return float(value)


def _short(section: Section, corridor: Corridor, counted: bool) -> tuple[dict[str, Programme], Volumes]:
    ids = [signal.id for signal in corridor.signals]
    untimed = (counted or "volumes" in section) and not any(key in section for key in ("green", "offsets", "pinned"))
    example = "[55, 60], the main street's percentage at each signal"
    greens = (50.0,) * len(ids) if untimed else section.need("green", _one_a_signal(len(ids)), example)
    offsets = section.maybe("offsets", _one_a_signal(len(ids)))
    clearance, pinned = section.get("clearance", _clearance, 0.0), section.maybe("pinned", _one_or_more) or ()
    for key in (key for key in pinned if key not in ids):
        raise section.error(f"pinned: there is no signal '{key}'. {suggest(key, ids)}")
    layout = [(phase.number, phase.ring, phase.barrier) for phase in short_phases(0)]
    programmes = {}
    for index, signal in enumerate(corridor.signals):
        phases = corridor.controller[signal.controller].phases
        if signal.controller in programmes or [(p.number, p.ring, p.barrier) for p in phases] != layout:
            raise section.error(
                f"'green' is for signals with their own controller and just phases 2, 4, 6 and 8, unlike {signal.name}."
                f" Give each signal its splits under [{section.place}.signals.ID]."
            )
        with naming(f"{section.place}, green of {signal.name}"):
            programme = short_programme(
                check_green(greens[index]), clearance, offsets[index] if offsets else None, pinned=signal.id in pinned
            )
        programmes[signal.controller] = replace(programme, untimed=untimed)
    for key, value in (section.maybe("recalls", table) or {}).items():
        if key not in ids:
            raise section.error(f"recalls: there is no signal '{key}'. {suggest(key, ids)}")
        with naming(f"{section.place}, recalls of {key}"):
            own = corridor.signal(key).controller
            programmes[own] = replace(programmes[own], recalls=_recalls(value))
    counts = section.maybe("volumes", lambda value: _simple_volumes(value, len(ids))) or {}
    volumes = {key: short_volumes({name: row[index] for name, row in counts.items()}) for index, key in enumerate(ids)}
    return programmes, {key: found for key, found in volumes.items() if found}


def _one_or_more(value: Any) -> tuple[str, ...]:
    return each(label)(value) if isinstance(value, list) else (label(value),)


def _one_a_signal(count: int) -> Read[tuple[float, ...]]:
    def read(value: Any) -> tuple[float, ...]:
        values = each(number)(value)
        if len(values) != count:
            raise InputError(f"it has {len(values)} values for {count} signals. Give one for each, in outbound order.")
        return values

    return read


def _simple_volumes(value: Any, count: int) -> dict[str, tuple[float, ...]]:
    def read(item: Any) -> tuple[float, ...]:
        return _one_a_signal(count)(item) if isinstance(item, list) else (number(item),) * count

    section = Section(value, "", VOLUME_KEYS)
    return {key: section.get(key, read, ()) for key in VOLUME_KEYS if key in section}


def _long(
    plan: Section, cycle: tuple[int, int], corridor: Corridor, cabinets: Mapping[str, Controller], counted: bool
) -> tuple[dict[str, Programme], Volumes]:
    ids = [signal.id for signal in corridor.signals]
    programmes, volumes = {}, Volumes()
    bare: dict[str, Any] = {key: {} for key in cabinets if counted}
    for key, value in {**bare, **(plan.maybe("signals", table) or {})}.items():
        if key not in ids:
            raise plan.error(f"there is no signal with the id '{key}'. {suggest(key, ids)}")
        section = Section(value, f"{plan.place}.signals.{key}", (*PROGRAMME, "volumes"))
        if key in cabinets:
            programmes[cabinets[key].id] = read_programme(section, cycle, cabinets[key], corridor, counted)
        else:
            section.forbid(PROGRAMME, "the signal is run by another, which has the timing")
        if (given := section.maybe("volumes", by_name)) is not None:
            volumes[key] = given
    return {c.id: programmes[c.id] for c in corridor.controllers if c.id in programmes}, volumes


def read_programme(
    section: Section, cycle: tuple[int, int], controller: Controller, corridor: Area, counted: bool
) -> Programme:
    half_cycle, uncoordinated, pinned, locked = (section.get(name, flag, False) for name in _FLAGS)
    own: float | None = None
    untimed = (counted or "volumes" in section) and not any(
        key in section for key in ("splits", "percent", "offset", "cycle")
    )
    if untimed:
        section.forbid(_FLAGS, "it is about a filed timing, and the signal has no splits")
        listed = [number for ring in section.maybe("sequence", each(each(whole))) or () for number in ring]
        order = default_sequence(controller, controller.phase.keys() & listed or controller.phase)
        splits = dict(untimed_programme(controller, (), order).splits)
    elif "percent" in section:
        section.forbid(("splits", "cycle"), "the splits are given in percent")
        splits = section.need("percent", _by_phase, "{ 2 = 55, 4 = 45 }")
    else:
        splits = section.need("splits", _by_phase, "{ 2 = 50, 4 = 40, 6 = 50, 8 = 40 }")
        if cycle[0] == cycle[1] and "cycle" not in section:
            own = cycle[0] / (2 if half_cycle else 1)
        else:
            own = section.need("cycle", positive, "90, the cycle that these splits add up to")
    if unknown := splits.keys() - controller.phase.keys():
        raise section.error(f"the signal has no phase {min(unknown)}. Add it to its phases, or remove the split.")
    coordinated = default_coordinated(controller, corridor.signals_of[controller.id], splits)
    return Programme(
        cycle=own,
        splits=splits,
        sequence=section.get("sequence", each(each(whole)), default_sequence(controller, splits)),
        coordinated=tuple(sorted(section.get("coordinated", each(whole), coordinated))),
        offset=section.maybe("offset", number),
        waived=tuple(sorted(set(section.maybe("waived", each(whole)) or ()))),
        clearance=section.get("clearance", _clearance, 0.0),
        half_cycle=half_cycle,
        uncoordinated=uncoordinated,
        pinned=pinned,
        recalls=section.get("recalls", _recalls, {}),
        min_splits=section.get("min_splits", _by_phase, {}),
        locked=locked,
        pedestrians=section.get("pedestrians", _pedestrians, {}),
        untimed=untimed,
        extra_green=section.get("extra_green", _extra_green, {}),
        simulated=section.get("simulated", flag, False),
    )


def _recalls(value: Any) -> dict[int, Recall]:
    given = table(value)
    phases = {int(key): key for key in given if key.isdecimal() and len(key) < 4}
    if len(phases) < len(given):
        raise InputError('give each recall once, under its phase number, such as { 4 = "min", 8 = "max" }.')
    return {phase: one_of(get_args(Recall))(given[key]) for phase, key in sorted(phases.items())}


def by_name(value: Any) -> dict[str, float]:
    found = {}
    for key, item in table(value).items():
        with naming(key):
            found[key] = number(item)
    return found


def _pedestrians(value: Any) -> dict[int, float]:
    return _by_phase(value, "give each crossing's calls an hour once, under its phase number, such as { 4 = 20 }.")


def _extra_green(value: Any) -> dict[int, float]:
    return _by_phase(value, "give each phase's seconds once, under its number, such as { 4 = 2.5 }.")


def _by_phase(
    value: Any, advice: str = "give each split once, under its phase number, such as { 2 = 50, 4 = 40 }."
) -> dict[int, float]:
    given = by_name(value)
    splits = {int(key): split for key, split in given.items() if key.isdecimal() and len(key) < 4}
    if not splits or len(splits) < len(given):
        raise InputError(advice)
    return dict(sorted(splits.items()))
