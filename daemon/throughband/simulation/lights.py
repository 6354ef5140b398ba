"""A timing as SUMO's fixed-time signal programmes: one for each controller, with one light for each movement."""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from typing import Final
from xml.etree.ElementTree import Element, SubElement

from throughband.corridor.model import Controller, Corridor, Movement, Programme
from throughband.corridor.rings import local_starts, lost_time, overlapped
from throughband.planning.delay.demand import Demand
from throughband.planning.timing import Setting, Timing
from throughband.simulation.legs import crosses_traffic
from throughband.simulation.streets import Streets, signal_id

PLAIN_YELLOW: Final = 4.0
"""The most that is shown as yellow of a clearance that is not divided into yellow and red."""

Spans = Mapping[int, tuple[int, int, int]]
"""For each phase, the second at which its green starts, its yellow starts and its yellow ends."""


def movements_of(corridor: Corridor, demand: Demand, controller: str) -> list[tuple[int, Movement]]:
    """A controller's movements in the order of its lights, each with the index of its signal."""
    indexes = [index for index, signal in enumerate(corridor.signals) if signal.controller == controller]
    return [(index, movement) for index in indexes for movement in demand.movements(index)]


def programmes(corridor: Corridor, demand: Demand, timing: Timing, name: str) -> list[Element]:
    plan, found = corridor.plan(timing.plan), []
    for key, setting in timing.settings.items():
        start, spans = _spans(corridor.controller[key], plan.programmes[key], setting)
        movements = [
            (m, _gives_way(m, demand.movements(index)), _with_overlaps(spans, m, corridor.controller[key], setting))
            for index, m in movements_of(corridor, demand, key)
        ]
        seconds = range(round(setting.cycle))
        states = ["".join(_light(*movement, second) for movement in movements) for second in seconds]
        changes = [next(run) for _, run in groupby(seconds, key=states.__getitem__)]
        logic = Element(
            "tlLogic", id=signal_id(corridor, key), programID=name, type="static", offset=f"{start % setting.cycle:g}"
        )
        for first, last in pairwise([*changes, setting.cycle]):
            SubElement(logic, "phase", duration=f"{last - first:g}", state=states[int(first)])
        found.append(logic)
    return found


def wiring(corridor: Corridor, demand: Demand, streets: Streets) -> list[Element]:
    """Which light each lane connection obeys."""
    return [
        Element("connection", lanes, tl=signal_id(corridor, key), linkIndex=str(light))
        for key in corridor.controller
        for light, (index, movement) in enumerate(movements_of(corridor, demand, key))
        for lanes in streets.turns[index, movement.name]
    ]


def _spans(controller: Controller, programme: Programme, setting: Setting) -> tuple[int, Spans]:
    """When the first barrier starts, and the phases counted from then. SUMO steps by whole seconds."""
    starts = local_starts(controller, setting.sequence, setting.splits, setting.coordinated)
    zero, spans = round(setting.offset + min(starts.values())), {}
    for number, start in starts.items():
        lost = lost_time(controller, programme, number)
        green_end = setting.offset + start + setting.splits[number] - lost
        yellow_end = green_end + (controller.phase[number].yellow or min(lost, PLAIN_YELLOW))
        spans[number] = (round(setting.offset + start) - zero, round(green_end) - zero, round(yellow_end) - zero)
    return zero, spans


def _with_overlaps(spans: Spans, movement: Movement, controller: Controller, setting: Setting) -> Spans:
    """A green that carries over lasts until the next of the movement's phases starts, or the cycle ends."""
    starts = sorted(spans[number][0] for number in movement.green_phases if number in spans)
    carried = {}
    for number in overlapped(controller, setting.sequence, movement):
        end = next((start for start in starts if start >= spans[number][1]), round(setting.cycle))
        carried[number] = (spans[number][0], end, end)
    return {**spans, **carried}


def _gives_way(movement: Movement, movements: Sequence[Movement]) -> bool:
    """Outside its protected green."""
    if movement.turn == "left" and not movement.free:
        return crosses_traffic(movement, movements)
    return movement.turn != "through"


def _light(movement: Movement, gives_way: bool, spans: Spans, second: int) -> str:
    """`G` has the right of way and `g` gives way."""
    if movement.free:
        return "g" if gives_way else "G"
    running = {number: spans[number] for number in movement.green_phases if number in spans}
    green = [number for number, (start, end, _) in running.items() if start <= second < end]
    if green:
        return "g" if gives_way and set(green).isdisjoint(movement.phases) else "G"
    return "y" if any(start <= second < end for _, start, end in running.values()) else "r"
