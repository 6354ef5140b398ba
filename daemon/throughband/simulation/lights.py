"""A controller's lights in SUMO, one for each movement, and its programme at fixed time."""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from typing import Final
from xml.etree.ElementTree import Element, SubElement

from throughband.corridor.controller import Controller
from throughband.corridor.model import Movement
from throughband.corridor.network import Area
from throughband.corridor.plan import Programme
from throughband.corridor.rings import local_starts, lost_time, overlapped
from throughband.planning.delay.demand import Demand
from throughband.planning.timing import Setting
from throughband.simulation.detectors import Detectors
from throughband.simulation.legs import crosses_traffic, has_own_lane
from throughband.simulation.streets import Streets, signal_id

PLAIN_YELLOW: Final = 4.0
"""The most that is shown as yellow of a clearance that is not divided into yellow and red."""

Spans = Mapping[int, tuple[int, int, int, int]]
"""For each phase, the second at which its green starts, its yellow starts, its yellow ends and its split ends."""


def movements_of(corridor: Area, demand: Demand, controller: str) -> list[tuple[int, Movement]]:
    """A controller's movements in the order of its lights, each with the index of its signal."""
    indexes = [demand.index[signal.id] for signal in corridor.signals_of[controller]]
    return [(index, movement) for index in indexes for movement in demand.movements(index)]


def fixed_programme(
    corridor: Area, demand: Demand, programme: Programme, setting: Setting, detectors: Detectors, name: str
) -> Element:
    key = detectors.controller
    start, spans = phase_spans(corridor.controller[key], programme, setting)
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
        SubElement(logic, "phase", duration=f"{last - first:g}", state=states[int(first)] + "r" * detectors.size)
    return logic


def green_lights(corridor: Area, demand: Demand, controller: str, phase: int) -> str:
    """What one phase shows while it is green."""
    return "".join(
        _light(movement, _gives_way(movement, demand.movements(index)), {phase: (0, 1, 1, 1)}, 0)
        for index, movement in movements_of(corridor, demand, controller)
    )


def wiring(corridor: Area, demand: Demand, streets: Streets) -> list[Element]:
    """Which light each lane connection obeys. Those of the rack come after the movements'."""
    found = []
    for key in corridor.controller:
        lights = [[] if m.free else streets.turns[index, m.name] for index, m in movements_of(corridor, demand, key)]
        for light, connections in enumerate([*lights, *([lanes] for lanes in streets.racks[key])]):
            found += [Element("connection", c, tl=signal_id(corridor, key), linkIndex=str(light)) for c in connections]
    return found


def phase_spans(controller: Controller, programme: Programme, setting: Setting) -> tuple[int, Spans]:
    """When the first barrier starts, and the phases counted from then. SUMO steps by whole seconds."""
    starts = local_starts(controller, setting.sequence, setting.splits, setting.coordinated)
    zero, spans = _whole(setting.offset + min(starts.values())), {}
    for number, local in starts.items():
        lost, start = lost_time(controller, programme, number), setting.offset + local
        end = start + setting.splits[number]
        yellow_end = end - lost + (controller.phase[number].yellow or min(lost, PLAIN_YELLOW))
        spans[number] = (_whole(start) - zero, _whole(end - lost) - zero, _whole(yellow_end) - zero, _whole(end) - zero)
    return zero, spans


def _whole(time: float) -> int:
    """Halves always go up, so that a clearance does not depend on whether the offset is odd."""
    return round(time + 1e-3)


def _with_overlaps(spans: Spans, movement: Movement, controller: Controller, setting: Setting) -> Spans:
    """A green that carries over lasts until the next of the movement's phases starts, or the cycle ends."""
    starts = sorted(spans[number][0] for number in movement.green_phases if number in spans)
    carried = {}
    for number in overlapped(controller, setting.sequence, movement):
        end = next((start for start in starts if start >= spans[number][1]), round(setting.cycle))
        carried[number] = (spans[number][0], end, end, end)
    return {**spans, **carried}


def _gives_way(movement: Movement, movements: Sequence[Movement]) -> bool:
    """Outside its protected green."""
    if movement.turn == "left" and not movement.free:
        return crosses_traffic(movement, movements)
    return movement.turn != "through" and not has_own_lane(movement, movements)


def _light(movement: Movement, gives_way: bool, spans: Spans, second: int) -> str:
    """`G` has the right of way and `g` gives way."""
    if movement.free:
        return "g" if gives_way else "G"
    running = {number: spans[number] for number in movement.green_phases if number in spans}
    green = [number for number, (start, end, *_) in running.items() if start <= second < end]
    if green:
        return "g" if gives_way and set(green).isdisjoint(movement.phases) else "G"
    return "y" if any(start <= second < end for _, start, end, _ in running.values()) else "r"
