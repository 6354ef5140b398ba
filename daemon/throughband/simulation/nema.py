"""A timing as the programme of SUMO's actuated controller, which has two rings and two barriers of two phases each."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Final
from xml.etree.ElementTree import Element, SubElement

from throughband.corridor.actuation import barrier_of, holding_phases, recall_of
from throughband.corridor.controller import Controller
from throughband.corridor.network import Area
from throughband.corridor.plan import Programme
from throughband.corridor.rings import overlapped
from throughband.planning.delay.demand import Demand
from throughband.planning.timing import Setting
from throughband.simulation.detectors import Detectors
from throughband.simulation.lights import Spans, green_lights, phase_spans
from throughband.simulation.streets import signal_id

NAMES: Final = (((2, 1), (4, 3)), ((6, 5), (8, 7)))
"""SUMO's numbers by ring and barrier: for the phase that it waits on there, and for the other."""

Rings = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Slot:
    """One of SUMO's phases. Where one ring is empty, it has a copy of each phase of the other."""

    name: int
    ring: int
    phase: int


def why_fixed(corridor: Area, programme: Programme, key: str, setting: Setting) -> str | None:
    """What SUMO's controller cannot hold of this one. None where it can run it."""
    controller = corridor.controller[key]
    if _sides(controller, programme, setting) is None:
        return "its phases do not fit two rings and two barriers"
    if any(overlapped(controller, setting.sequence, m) for s in corridor.signals_of[key] for m in s.movements):
        return "it has an overlap"
    if setting.cycle != round(setting.cycle) and not programme.uncoordinated:
        return "its cycle is not whole seconds"
    if any(green_end <= start for start, green_end, *_ in phase_spans(controller, programme, setting)[1].values()):
        return "a phase has no green"
    return None


def actuated_programme(
    corridor: Area,
    demand: Demand,
    programme: Programme,
    setting: Setting,
    detectors: Detectors,
    name: str,
    *,
    free: bool,
) -> Element:
    """With `free`, it runs uncoordinated, and its splits are only maximums."""
    key = detectors.controller
    controller = corridor.controller[key]
    holding = holding_phases(controller, programme, setting.coordinated)
    slots = list(_slots(_sides(controller, programme, setting) or (), holding))
    zero, spans = phase_spans(controller, programme, setting)
    spans = _ending_together(spans, slots)
    # A Type 170 counts from the first end of a coordinated split. SUMO's TS2 can miss a waiting call for a cycle.
    offset = (zero + min(spans[slot.phase][3] for slot in slots if slot.name in (2, 6))) % round(setting.cycle)
    logic = Element("tlLogic", id=signal_id(corridor, key), programID=name, type="NEMA", offset=str(offset))
    recalls = {slot.name: recall_of(controller, programme, slot.phase) for slot in slots}
    for slot in slots:
        walking = _walk_chance(controller, programme, slot.phase, setting.cycle)
        if recalls[slot.name] == "none" and (slot.name in (2, 6) or walking > 0.5):
            recalls[slot.name] = "min"
        start, green_end, yellow_end, end = spans[slot.phase]
        phase, green = controller.phase[slot.phase], green_end - start
        # SUMO has no pedestrians at this controller. The least green is lengthened by what they add on average.
        least = phase.min_green + walking * max(phase.walk + phase.ped_clear - phase.min_green, 0)
        SubElement(
            logic,
            "phase",
            name=str(slot.name),
            state=green_lights(corridor, demand, key, slot.phase) + detectors.lights(slot.phase, setting.splits),
            duration=str(green),
            minDur=str(min(max(round(least), 1), green)),
            maxDur=str(green),
            vehext=f"{phase.passage:g}",
            yellow=str(yellow_end - green_end),
            red=str(end - yellow_end),
        )
    parameters = {
        "coordinate-mode": "false" if free else "true",
        "controllerType": "Type170",
        "total-cycle-length": str(sum(spans[s.phase][3] - spans[s.phase][0] for s in slots if s.ring == 0)),
        "ring1": _ring(slots, 0),
        "ring2": _ring(slots, 1),
        "barrier2Phases": "2,6",
        "barrierPhases": "4,8",
        "minRecall": ",".join(str(number) for number, recall in recalls.items() if recall != "none"),
        "maxRecall": ",".join(str(number) for number, recall in recalls.items() if recall == "max"),
        "fixForceOff": "true" if controller.force_off == "fixed" and not free else "false",
        **detectors.parameters(),
    }
    for parameter, value in parameters.items():
        SubElement(logic, "param", key=parameter, value=value)
    return logic


def _ending_together(spans: Spans, slots: Sequence[Slot]) -> Spans:
    """Both rings take the longer clearance at a barrier.

    SUMO starts their yellows together. With unequal clearances it crosses late, and may then skip a phase for good.
    """
    found = dict(spans)
    for side in (0, 1):
        last = [[slot.phase for slot in slots if slot.name in NAMES[ring][side]][-1] for ring in (0, 1)]
        green_end = min(spans[number][1] for number in last)
        for number in last:
            start, own_end, yellow_end, end = spans[number]
            together = max(green_end, start + 1)
            found[number] = (start, together, yellow_end - own_end + together, end)
    return found


def _walk_chance(controller: Controller, programme: Programme, number: int, cycle: float) -> float:
    if recall_of(controller, programme, number) == "ped":
        return 1.0
    return -math.expm1(-programme.pedestrians.get(number, 0.0) * cycle / 3600)


def _sides(controller: Controller, programme: Programme, setting: Setting) -> tuple[Rings, Rings] | None:
    """The rings of the coordinated side of the barrier and of the other. None where the phases cannot be laid so."""
    barriers = controller.barriers(setting.sequence)
    main = barrier_of(barriers, setting.coordinated)
    first, *others = [*barriers[main:], *barriers[:main]]
    if len(first) == 1 and all(len(rings) == 1 for rings in others):
        # One ring can be cut anywhere.
        ring = [number for rings in (first, *others) for number in rings[0]]
        at = ring.index(setting.coordinated[0])
        held, *rest = [*ring[at:], *ring[:at]]
        first, others = ((*rest[2:], held),), [(tuple(rest[:2]),)]
    elif len(others) == 2 and all(len(ring) == 1 for rings in others for ring in rings) and max(map(len, others)) <= 2:
        others = [tuple((others[0][at][0], others[1][at][0]) for at in (0, -1))]
    if len(others) != 1 or any(len(side) > 2 or not 1 <= len(ring) <= 2 for side in (first, *others) for ring in side):
        return None
    return first, others[0]


def _slots(sides: Sequence[Rings], holding: set[int]) -> Iterator[Slot]:
    for ring in (0, 1):
        for side, rings in enumerate(sides):
            phases, (waited_on, other) = rings[min(ring, len(rings) - 1)], NAMES[ring][side]
            chief = next((number for number in phases if number in holding), phases[-1])
            yield from (Slot(waited_on if number == chief else other, ring, number) for number in phases)


def _ring(slots: Sequence[Slot], ring: int) -> str:
    """In running order, with 0 for an absent phase."""
    sides = ([slot.name for slot in slots if slot.name in names] for names in NAMES[ring])
    return ",".join(str(name) for side in sides for name in [0, *side][-2:])
