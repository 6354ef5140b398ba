"""Phases, movements and filed plans from what the controllers hold. Pure."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Final

from throughband.control.operations.adoption.reading import Holdings
from throughband.control.operations.adoption.week import Running
from throughband.corridor.controller import Controller, Phase
from throughband.corridor.model import Corridor, Signal
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.plan_rules import check_plan
from throughband.corridor.rings import default_sequence, filed_cycle
from throughband.errors import InputError
from throughband.formats.short_form import short_movements
from throughband.formats.waivers import short_crossings
from throughband.planning.filed import plan_filed
from throughband_adapters.contract import Pattern, PhaseSetup
from throughband_adapters.offsets import phase_spans

STAND_IN_GREEN: Final = 15
"""For the splits of a controller that a plan leaves free. They are never sent."""


def with_phases(corridor: Corridor, holdings: Mapping[str, Holdings], notes: list[str]) -> Corridor:
    """No table says which way a phase's traffic goes, so movements are guessed unless the corridor has its own."""
    controllers, signals, guessed = {}, [], []
    for controller in corridor.controllers:
        found = holdings[controller.id]
        # What the file knows of actuation is not read from the controller, and stays.
        read = (replace(controller.phase.get(p.number, Phase(0, 0, 0)), **vars(p)) for p in found.setup.phases or ())
        phases = tuple(read) or controller.phases
        if not phases:
            raise InputError(
                f"{corridor.label(controller.id)}: its phases cannot be read. Adopt a corridor file that has them."
            )
        connection = replace(controller.connection, patterns=found.owned, options=found.options)
        controllers[controller.id] = replace(controller, phases=phases, connection=connection)
    for signal in corridor.signals:
        controller = controllers[signal.controller]
        if _has_own_movements(signal, controller):
            signals.append(signal)
            continue
        signals.append(_with_movements(signal, controller, holdings[controller.id]))
        controllers[controller.id] = replace(controller, lock_sequence=True)
        given = _outbound_given(signal)
        if given and given not in _main_phases(controller, holdings[controller.id]):
            notes.append(
                f"{signal.name}: its outbound phase is given as {given}, which is not a coordinated one there."
            )
        if len({m.phases for m in signals[-1].movements[:2]}) > 1 and not given:
            guessed.append(f"{signal.name} ({signals[-1].movements[0].phases[0]})")
    if guessed:
        notes.append(
            f"the outbound phase is taken to be ring 1's coordinated one at {', '.join(guessed)}. That changes no "
            "timing, only the bands. Where it is wrong, swap the two through movements' phases before you retime."
        )
    return replace(corridor, signals=tuple(signals), controllers=tuple(controllers.values()))


def plan_of(corridor: Corridor, name: str, running: Running, holdings: Mapping[str, Holdings]) -> Plan:
    """Raises `InputError` where the patterns make no plan that could be deployed."""
    programmes = {}
    for controller, runs in zip(corridor.controllers, running, strict=True):
        found = holdings[controller.id]
        if not isinstance(runs, int):
            programmes[controller.id] = _left_free(controller, found)
        elif runs in found.patterns:
            programmes[controller.id] = _programme(controller, found.patterns[runs], found)
        else:
            raise InputError(f"pattern {runs} at {corridor.label(controller.id)} is free, blank or incoherent.")
    cycle = round(filed_cycle(programmes.values()) or 0)
    halves = {
        key: replace(p, half_cycle=True)
        for key, p in programmes.items()
        if p.cycle == cycle / 2 and not p.uncoordinated
    }
    plan = Plan(name, (cycle, cycle), programmes | halves, "filed")
    check_plan(corridor, plan)
    plan_filed(corridor, plan)
    return plan


def _programme(controller: Controller, pattern: Pattern, found: Holdings) -> Programme:
    splits = _filled(controller, pattern)
    # A phase with a recall anywhere is listed, or it would be given the strongest of them in every plan.
    tables = [each.recalls or {} for each in found.setup.patterns.values()]
    recalled = {phase for table in (*tables, pattern.recalls or {}) for phase, each in table.items() if each != "none"}
    return Programme(
        float(pattern.cycle),
        splits,
        pattern.sequence,
        pattern.coordinated,
        float(pattern.offset),
        short_crossings(controller, splits),
        recalls={n: each.value for n, each in (pattern.recalls or {}).items() if n in recalled},
    )


def _left_free(controller: Controller, found: Holdings) -> Programme:
    splits = {
        p.number: math.ceil(max(p.vehicle_minimum, p.crossing_minimum, STAND_IN_GREEN + p.clearance))
        for p in controller.phases
    }
    sequence, coordinated = default_sequence(controller, splits), _main_phases(controller, found)
    pattern = Pattern(0, 0, splits, coordinated, sequence)
    spans = phase_spans(pattern, _setups(controller)).values()
    cycle = max(span.stop for span in spans) - min(span.start for span in spans)
    return Programme(float(cycle), _filled(controller, pattern), sequence, coordinated, uncoordinated=True)


def _filled(controller: Controller, pattern: Pattern) -> dict[int, float]:
    """With any slack where the controller puts it."""
    return {n: float(len(span)) for n, span in sorted(phase_spans(pattern, _setups(controller)).items())}


def _setups(controller: Controller) -> list[PhaseSetup]:
    return [PhaseSetup(**phase.layout) for phase in controller.phases]


def _main_phases(controller: Controller, found: Holdings) -> tuple[int, ...]:
    """Those that are most often coordinated. For a controller that never is, each ring's last in the first barrier."""
    usual = Counter(pattern.coordinated for pattern in found.patterns.values()).most_common(1)
    first = min(phase.barrier for phase in controller.phases)
    last = {phase.ring: phase.number for phase in controller.phases if phase.barrier == first}
    return usual[0][0] if usual else tuple(sorted(last.values()))


def _has_own_movements(signal: Signal, controller: Controller) -> bool:
    named = {number for movement in signal.movements for number in movement.green_phases}
    stand_ins = [m.name for m in signal.movements] == [m.name for m in short_movements()]
    return not stand_ins and named <= controller.phase.keys()


def _outbound_given(signal: Signal) -> int | None:
    """By a list of addresses, in which no other movement has a phase."""
    with_phase = [movement for movement in signal.movements if movement.phases]
    return with_phase[0].phases[0] if [m.name for m in with_phase] == ["outbound"] else None


def _with_movements(signal: Signal, controller: Controller, found: Holdings) -> Signal:
    main = sorted((controller.phase[n] for n in _main_phases(controller, found)), key=lambda phase: phase.ring)
    outbound, given = main[0], _outbound_given(signal)
    if given is not None and given not in controller.phase:
        raise InputError(f"{signal.name}: its outbound phase is given as {given}, which its controller does not use.")
    outbound = controller.phase[given] if given else outbound
    beside = [p for p in controller.phases if p.barrier == outbound.barrier and p.ring != outbound.ring]
    inbound = next((p for p in (*main, *(p for p in beside if p.number % 2 == 0)) if p in beside), outbound)
    sides = {p.ring: p.number for p in controller.phases if p.barrier != outbound.barrier}
    lanes = {movement.name: movement.lanes for movement in signal.movements}
    numbers = (outbound.number, inbound.number, *sides.values())
    movements = (
        replace(m, phases=(n,), lanes=lanes.get(m.name, 1)) for m, n in zip(short_movements(), numbers, strict=False)
    )
    return replace(signal, movements=tuple(movements))
