"""Several files of one street, such as AM, midday and PM, as the plans of one corridor."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Final

from throughband.corridor.controller import Controller, Phase
from throughband.corridor.model import DIRECTIONS, Corridor, Movement, Signal
from throughband.corridor.notes import Notes, across_plans
from throughband.corridor.plan import Plan
from throughband.corridor.rules import check_corridor
from throughband.errors import InputError
from throughband.formats.source import naming
from throughband.formats.waivers import short_crossings

SAME_TRAVEL: Final = 1.0
"""A corridor has one set of travel times. Files may differ by this many seconds on the way to any signal."""
_TIMES: Final = ("min_green", "yellow", "red", "walk", "ped_clear")


def merge_plans(corridors: Sequence[Corridor]) -> Corridor:
    """The first file gives the names and the geometry. Where phases differ, the more cautious value is kept."""
    first = corridors[0]
    if len(corridors) == 1:
        return first
    notes = Notes()
    notes.extend(_own_notes(corridors))
    for other in corridors[1:]:
        with naming(f"plans {_label(first)} and {_label(other)}"):
            _check_same_street(first, other)
            _compare_links(first, other, notes)
    with naming(f"plans {', '.join(map(_label, corridors))}"):
        controllers = {c.id: _controller(corridors, c.id, notes) for c in first.controllers}
        signals = tuple(_signal(corridors, index, notes) for index in range(len(first.signals)))
        plans = tuple(_rewaived(plan, controllers) for corridor in corridors for plan in corridor.plans)
        merged = replace(first, signals=signals, controllers=tuple(controllers.values()), plans=plans)
        return check_corridor(replace(merged, notes=tuple(notes)))


def _label(corridor: Corridor) -> str:
    return "+".join(plan.name for plan in corridor.plans)


def _own_notes(corridors: Sequence[Corridor]) -> list[str]:
    common = [note for note in corridors[0].notes if all(note in other.notes for other in corridors)]
    return common + across_plans({_label(c): [note for note in c.notes if note not in common] for c in corridors})


def _check_same_street(first: Corridor, other: Corridor) -> None:
    ids = [[signal.id for signal in corridor.signals] for corridor in (first, other)]
    if odd := [s.name for corridor in (first, other) for s in corridor.signals if not all(s.id in own for own in ids)]:
        raise InputError(f"{odd[0]} is a signal in only one of the files. Import them as separate corridors.")
    if ids[0] != ids[1]:
        raise InputError("the files have their signals in different orders. Read them between the same two ends.")
    for ours, theirs in zip(first.signals, other.signals, strict=True):
        if ours.controller != theirs.controller:
            raise InputError(
                f"{ours.name} is run by controller {ours.controller} in one file and {theirs.controller} in the "
                "other. Correct one of them."
            )


def _compare_links(first: Corridor, other: Corridor, notes: Notes) -> None:
    pairs = list(zip(first.signals[1:], first.links, other.links, strict=True))
    for direction in DIRECTIONS:
        times = zip(first.arrival_times(direction), other.arrival_times(direction), strict=True)
        if max(abs(ours - theirs) for ours, theirs in times) > SAME_TRAVEL:
            signal, *links = max(pairs, key=lambda p: abs(p[1].travel_time(direction) - p[2].travel_time(direction)))
            ours, theirs = (link.travel_time(direction) for link in links)
            raise InputError(
                f"the link before {signal.name} takes {ours:.1f} s {direction} in one file and {theirs:.1f} s in the "
                "other. Make the distances and speeds agree, or import the files as separate corridors."
            )
    for signal in (signal for signal, one, other_link in pairs if one != other_link):
        notes.add("the link before {} differs slightly between the files. That of the first is used.", signal.name)


def _controller(corridors: Sequence[Corridor], key: str, notes: Notes) -> Controller:
    versions, label = [corridor.controller[key] for corridor in corridors], corridors[0].label(key)
    connections = [c.connection for c in versions if c.connection.address] or [versions[0].connection]
    if any(connection != connections[0] for connection in connections):
        raise InputError(f"{label} has a different controller connection in each file. Correct one of them.")
    numbers = sorted({number for version in versions for number in version.phase})
    modes = {(version.control, version.force_off) for version in versions}
    actuations = [{(c.phase[n].passage, c.phase[n].recall) for c in versions if n in c.phase} for n in numbers]
    if len(modes) > 1 or any(len(values) > 1 for values in actuations):
        notes.add("the files differ on control type, recalls or passage times at {}. The first's are modelled.", label)
    return replace(
        versions[0],
        phases=tuple(_phase([c.phase[n] for c in versions if n in c.phase], label, notes) for n in numbers),
        connection=connections[0],
        runs_other_nodes=any(version.runs_other_nodes for version in versions),
    )


def _phase(versions: Sequence[Phase], label: str, notes: Notes) -> Phase:
    first = versions[0]
    if any((phase.ring, phase.barrier) != (first.ring, first.barrier) for phase in versions):
        raise InputError(
            f"{label}: phase {first.number} is in another ring or barrier in one of the files, and a plan cannot "
            "change that. Correct its BRP, or import the files as separate corridors."
        )
    times = {name: {getattr(phase, name) for phase in versions} for name in _TIMES}
    if longest := [f"{name} = {max(values):g}" for name, values in times.items() if len(values) > 1]:
        notes.add(
            "the files differ on phase times, and the longest is used: {}.",
            f"{label}, phase {first.number}: {', '.join(longest)}",
        )
    return replace(first, **{name: max(values) for name, values in times.items()})


def _signal(corridors: Sequence[Corridor], index: int, notes: Notes) -> Signal:
    versions = [corridor.signals[index] for corridor in corridors]
    first = versions[0]
    by_name: dict[str, list[tuple[Movement, Controller]]] = {}
    for corridor, signal in zip(corridors, versions, strict=True):
        for movement in signal.movements:
            by_name.setdefault(movement.name, []).append((movement, corridor.controller[signal.controller]))
    for direction in DIRECTIONS:
        carriers = [m.name if (m := signal.through(direction)) else None for signal in versions]
        if len(set(carriers)) == 1:
            continue
        # At a T the busiest turn carries the band, and that may change with the time of day.
        if None in carriers or len(by_name) > len(first.movements):
            raise InputError(f"{first.name}: the files differ on which movement runs {direction}. Correct one of them.")
        notes.add(
            f"the files differ on which movement runs {direction}. The first file's is used: {{}}.",
            f"{carriers[0]} at {first.name}",
        )
    return replace(first, movements=tuple(_movement(found, first.name, notes) for found in by_name.values()))


def _movement(versions: Sequence[tuple[Movement, Controller]], label: str, notes: Notes) -> Movement:
    first = versions[0][0]
    held = [(movement, controller) for movement, controller in versions if not movement.free] or versions
    named = dict.fromkeys(number for movement, _ in held for number in movement.green_phases)
    # A file that does not run a phase says nothing about what goes in it.
    protected = tuple(n for n in named if all(n in m.phases for m, c in held if n in c.phase))
    green = [n for n in named if all(n in m.green_phases for m, c in held if n in c.phase)]
    # A band may count only on a green that every plan gives. For a yellow trap, any plan's permission counts.
    possible = green if first.approach == first.exit and first.turn != "u" else named
    narrowest = min((movement for movement, _ in versions), key=lambda m: (m.lanes, m.saturation_flow or 0))
    merged = replace(
        narrowest,
        approach=first.approach,
        exit=first.exit,
        phases=protected,
        permitted=tuple(n for n in possible if n not in protected or any(n in m.permitted for m, _ in held)),
        free=held[0][0].free,
    )
    if any(
        (m.free, set(m.phases), set(m.permitted))
        != (merged.free, c.phase.keys() & merged.phases, c.phase.keys() & merged.permitted)
        for m, c in versions
    ):
        place = f"{first.name} at {label} is taken as protected in {list(merged.phases)}"
        notes.add(
            "the files differ on the phases of movements: {}.", f"{place} and permitted in {list(merged.permitted)}"
        )
    if any(movement.lanes != merged.lanes for movement, _ in versions):
        notes.add(
            "the files differ on the lanes of {}. The fewest are used.", f"{first.name} at {label} ({merged.lanes})"
        )
    elif any(
        (m.saturation_flow, m.permitted_flow) != (merged.saturation_flow, merged.permitted_flow) for m, _ in versions
    ):
        notes.add("saturation flows differ between the files. Each movement takes those of its slowest file.")
    return merged


def _rewaived(plan: Plan, controllers: dict[str, Controller]) -> Plan:
    """A longer crossing from another file may no longer fit this plan's filed split."""
    programmes = {
        key: replace(p, waived=tuple(sorted({*p.waived, *short_crossings(controllers[key], p.splits)})))
        if p.cycle
        else p
        for key, p in plan.programmes.items()
    }
    return replace(plan, programmes=programmes)
