"""The event log that each controller would have written during a run in SUMO.

Each approach lane gets an advance loop, and a presence zone between two more loops.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Final
from xml.etree.ElementTree import Element, parse

from throughband.corridor.actuation import called_phase, holding_phases
from throughband.corridor.detectors import Detector
from throughband.corridor.network import Area
from throughband.corridor.plan import Plan
from throughband.performance import events as e
from throughband.performance.events import Event
from throughband.planning.delay.demand import Demand
from throughband.planning.timing import Setting
from throughband.simulation.controller_log import fixed_time_events, local_zeros, service_events, zone_events
from throughband.simulation.detectors import LENGTH
from throughband.simulation.lights import phase_spans
from throughband.simulation.streets import Streets, signal_id

SETBACK: Final = 110.0
"""Metres from an advance loop to the stop line, where the lane is long enough."""

_PASSING: Final = re.compile(r'id="(\d+)\.(\w+)" time="([\d.]+)" state="(enter|leave)" vehID="(\d+)"')


@dataclass(frozen=True)
class _Lane:
    id: str
    controller: str
    length: float
    advance: Detector
    presence: Detector


class Recorder:
    def __init__(self, area: Area, plan: Plan, demand: Demand, streets: Streets, net: Path) -> None:
        self._area, self._plan, self._streets, self._lanes = area, plan, streets, list[_Lane]()
        drawn = {lane.attrib["id"]: lane.attrib for lane in parse(net).iter("lane")}
        for index, signal in enumerate(area.signals):
            for lane, group, tapered in streets.approach_lanes(index):
                phase = called_phase(group.host, plan.programmes[signal.controller].splits)
                if phase is None or not group.volume(demand.volumes[index]):
                    continue
                length, speed = float(drawn[lane]["length"]), float(drawn[lane]["speed"])
                # Without a taper, drivers use the first half of a link to find their lane, or to leave the street.
                back = round(max(min(SETBACK, length - 10 if tapered else 0.45 * length), 0.2), 1)
                channel = 2 * sum(each.controller == signal.controller for each in self._lanes) + 1
                names = tuple(movement.name for movement in group.movements)
                advance = Detector(channel, phase, "advance", back, speed, names, signal.id)
                presence = Detector(channel + 1, phase, "presence", signal=signal.id)
                self._lanes.append(_Lane(lane, signal.controller, length, advance, presence))

    @property
    def detectors(self) -> dict[str, tuple[Detector, ...]]:
        """By controller id."""
        return {
            key: tuple(d for lane in self._lanes if lane.controller == key for d in (lane.advance, lane.presence))
            for key in self._area.controller
        }

    def elements(self, run: str) -> Iterator[Element]:
        """What makes SUMO write the raw files that `events` reads."""
        for number, lane in enumerate(self._lanes):
            for name, back in (("advance", lane.advance.distance or 0), ("zone", LENGTH), ("line", 0.1)):
                place = {"id": f"{number}.{name}", "lane": lane.id, "pos": f"{max(lane.length - back, 0):.2f}"}
                yield Element("instantInductionLoop", place, friendlyPos="true", file=f"{run}.loops.xml")
        for key in self._area.controller:
            source = signal_id(self._area, key)
            yield Element("timedEvent", type="SaveTLSSwitchStates", source=source, dest=f"{run}.lights.xml")

    def events(
        self,
        folder: Path,
        run: str,
        settings: Mapping[str, Setting],
        actuated: Mapping[str, bool],
        shift: int,
        end: float,
    ) -> dict[str, list[Event]]:
        """By controller id, on the timing's own clock, which SUMO's is `shift` ahead of. The raw files are deleted.

        `actuated` has the controllers that ran so, and whether each ran free.
        """
        loops, lights = folder / f"{run}.loops.xml", folder / f"{run}.lights.xml"
        found, states = self._calls(loops), defaultdict(list)
        for state in parse(lights).iter("tlsState"):
            states[state.attrib["id"]].append((float(state.attrib["time"]), state.attrib["state"]))
        for key, setting in settings.items():
            if key in actuated:
                found[key] += self._services(key, setting, states[signal_id(self._area, key)], free=actuated[key])
            found[key] = [(at - shift, code, parameter) for at, code, parameter in found[key]]
            if key not in actuated:
                found[key] += fixed_time_events(self._area.controller[key], self._plan.programmes[key], setting, end)
            if not actuated.get(key):
                found[key] += local_zeros(setting, end)
        loops.unlink()
        lights.unlink()
        return dict(found)

    def _calls(self, loops: Path) -> defaultdict[str, list[Event]]:
        """A car that changes lanes over a loop is counted once."""
        zones: dict[tuple[str, int], list[tuple[float, float]]] = defaultdict(list)
        entered: dict[tuple[str, str, str], float] = {}
        loops.touch()  # SUMO writes none where there is no loop.
        with loops.open(encoding="utf-8") as lines:
            for passing in filter(None, map(_PASSING.search, lines)):
                lane, (loop, at, state, vehicle) = self._lanes[int(passing[1])], passing.groups()[1:]
                road, time = lane.id.rpartition("_")[0], float(at)
                if state == "enter":
                    entered.setdefault((road, loop, vehicle), time)
                elif loop != "zone" and (road, f"past {loop}", vehicle) not in entered:
                    entered[road, f"past {loop}", vehicle] = time
                    detector, first = (lane.advance, loop) if loop == "advance" else (lane.presence, "zone")
                    since = entered.get((road, first, vehicle), time - 1)
                    zones[lane.controller, detector.channel].append((since, time))
        found: defaultdict[str, list[Event]] = defaultdict(list)
        for (key, channel), spans in zones.items():
            found[key] += zone_events(channel, spans)
        return found

    def _services(self, key: str, setting: Setting, states: list[tuple[float, str]], *, free: bool) -> Iterator[Event]:
        """A phase is read from its lane of the rack. Several that have no detector share one, and are not logged."""
        controller, programme, rack = (
            self._area.controller[key],
            self._plan.programmes[key],
            self._streets.detectors[key],
        )
        places = {number: rack.lights(number, setting.splits).index("G") - rack.size for number in setting.splits}
        holding = set() if free else holding_phases(controller, programme, setting.coordinated)
        for number, (start, end, *_) in phase_spans(controller, programme, setting)[1].items():
            if list(places.values()).count(places[number]) > 1:
                continue
            green = yellow = None
            for at, light in ((at, state[places[number]]) for at, state in states):
                if green is not None and light not in "Gg" and yellow is None:
                    yellow = at
                if green is not None and yellow is not None and light != "y":
                    full = number in holding or yellow - green >= end - start
                    ending = (e.MAX_OUT if free else e.FORCE_OFF) if full else e.GAP_OUT
                    yield from service_events(number, green, yellow, at, at + controller.phase[number].red, ending)
                    green = yellow = None
                if green is None and light in "Gg":
                    green = at
            if green is not None:
                yield green, e.GREEN, number
