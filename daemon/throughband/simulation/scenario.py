"""A folder of SUMO files for a corridor or a network, and what happens when a timing is driven in it."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Final
from xml.etree.ElementTree import Element, ElementTree, ParseError, SubElement, indent, parse

from throughband.corridor.model import DIRECTIONS, Corridor
from throughband.corridor.network import Area
from throughband.errors import ThroughbandError
from throughband.performance.events import Event
from throughband.planning.delay.demand import Demand
from throughband.planning.filed import written_setting
from throughband.planning.timing import AnyTiming, Setting
from throughband.simulation.controller_log import excerpt
from throughband.simulation.lights import fixed_programme, wiring
from throughband.simulation.nema import actuated_programme, why_fixed
from throughband.simulation.programs import run_program
from throughband.simulation.recording import Recorder
from throughband.simulation.streets import Streets
from throughband.simulation.traffic import Vehicle, draw_vehicles, routes

NET: Final = "corridor.net.xml"
LEAST_WARM_UP: Final = 300
RUN_OUT: Final = 1800
"""The most seconds for which the streets drain after the last vehicle is due."""
HELD: Final = 60.0
"""A vehicle that waits longer than this outside the streets could not enter."""
GOLDEN: Final = 0.382
"""Steps of this share of a cycle spread evenly over it, however many they are."""
LEAD_IN: Final = 150
"""Seconds that a log has on each side of the measured minutes, so that their first and last cycles are whole."""
GROUPS: Final = ("arterial", "cross", "all")


@dataclass(frozen=True)
class Means:
    """For each vehicle. The wait to enter is part of both times."""

    vehicles: int
    delay: float
    stops: float
    travel_time: float


@dataclass(frozen=True)
class Run:
    """One timing on one seed. It covers the vehicles that were due in the measured period."""

    groups: Mapping[str, Means]
    not_entered: int
    unfinished: int
    teleports: int
    """In the whole run."""


class Scenario:
    def __init__(
        self, corridor: Area, demand: Demand, timing: AnyTiming, folder: Path, minutes: int, *, logged: bool = False
    ) -> None:
        """`timing` shows netconvert which movements run together. Any timing can then be driven."""
        self._corridor, self._demand, self.folder = corridor, demand, folder
        self._streets = Streets(corridor, demand)
        self._vehicles: dict[int, list[Vehicle]] = {}
        self._lights: dict[str, tuple[AnyTiming, Element]] = {}
        self._actuated: dict[str, list[str]] = {}
        # The extra quarter is for the first vehicles' stops.
        each = (corridor,) if isinstance(corridor, Corridor) else corridor.corridors
        self.warm_up = max(LEAST_WARM_UP, round(1.25 * max(max(c.arrival_times(d)) for c in each for d in DIRECTIONS)))
        self._last_due = self.warm_up + 60 * minutes
        lights = [*self._programmes(timing, "built", actuated=()), *wiring(corridor, demand, self._streets)]
        arguments = ["--output-file", NET, "--no-turnarounds", "--offset.disable-normalization"]
        # With tighter corners opposing left turns would cross, and lock each other in the junction.
        arguments += ["--default.junctions.radius", "9", "--check-lane-foes.all"]
        arguments += ["--lefthand"] if corridor.drive_on == "left" else []
        for option, name, root in (
            ("--node-files", "corridor.nod.xml", self._streets.nodes),
            ("--edge-files", "corridor.edg.xml", self._streets.edges),
            ("--connection-files", "corridor.con.xml", self._streets.connections),
            ("--tllogic-files", "corridor.tll.xml", _holding("tlLogics", lights)),
        ):
            arguments += [option, self._write(name, root)]
        run_program("netconvert", arguments, folder)
        plan = corridor.plan(timing.plan)
        self.recorder = Recorder(corridor, plan, demand, self._streets, folder / NET) if logged else None

    def add_timing(self, name: str, timing: AnyTiming, fixed: Collection[str] = ()) -> None:
        """Write NAME.sumocfg, which runs seed 1 in sumo-gui. The controllers in `fixed` run at fixed time."""
        unfit = held_fixed(self._corridor, timing)
        actuated = self._actuated[name] = [
            c.id for c in self._corridor.controllers if c.control == "actuated" and c.id not in {*unfit, *fixed}
        ]
        detectors = [element for key in actuated for element in self._streets.detectors[key].elements()]
        self._lights[name] = (
            timing,
            _holding("additional", [*detectors, *self._programmes(timing, name, actuated)]),
        )
        options = {
            "net-file": NET,
            "additional-files": self.lights_file(name, 1),
            "route-files": self.route_file(1),
            "seed": "1",
            "collision.action": "none",
        }
        root = Element("configuration")
        for option, value in options.items():
            SubElement(root, option, value=value)
        self._write(f"{name}.sumocfg", root)

    def _programmes(self, timing: AnyTiming, name: str, actuated: Collection[str]) -> Iterator[Element]:
        programmes, free = self._corridor.plan(timing.plan).programmes, _running_free(self._corridor, timing)
        for key, setting in driven(self._corridor, timing).items():
            parts = (self._corridor, self._demand, programmes[key], setting, self._streets.detectors[key], name)
            if key in actuated:
                yield actuated_programme(*parts, free=key in free)
            else:
                yield fixed_programme(*parts)

    def lights_file(self, name: str, seed: int) -> str:
        """All offsets are shifted together, which leaves the wave as it is.

        A queue that never clears is as long as its first green is late, and that luck must not pass for a difference
        between timings. So each seed starts at another point of the cycle.
        """
        timing, lights = self._lights[name]
        shifted, shift = deepcopy(lights), _shift(timing, seed)
        for logic in shifted.iter("tlLogic"):
            logic.set("offset", f"{float(logic.attrib['offset']) + shift:g}")
        return self._write(f"{name}{seed if seed > 1 else ''}.add.xml", shifted)

    def route_file(self, seed: int) -> str:
        name = f"seed{seed}.rou.xml"
        if seed not in self._vehicles:
            self._vehicles[seed] = draw_vehicles(self._demand, self._streets, seed, self._last_due)
            self._write(name, routes(self._vehicles[seed]))
        return name

    def run(self, name: str, seed: int) -> Run:
        trips, totals, end = f"{name}{seed}.trips.xml", f"{name}{seed}.totals.xml", self._last_due + RUN_OUT
        arguments = ["-c", f"{name}.sumocfg", "--route-files", self.route_file(seed), "--seed", str(seed)]
        added = [self.lights_file(name, seed)]
        if self.recorder:
            loops = _holding("additional", self.recorder.elements(f"{name}{seed}"))
            added.append(self._write(f"{name}{seed}.log.add.xml", loops))
        arguments += ["--additional-files", ",".join(added)]
        arguments += ["--end", str(end), "--no-step-log", "--statistic-output", totals]
        run_program("sumo", [*arguments, "--tripinfo-output", trips, "--tripinfo-output.write-unfinished"], self.folder)
        try:
            found = {int(trip.attrib["id"]): trip.attrib for trip in parse(self.folder / trips).iter("tripinfo")}
            teleports = sum(int(count.attrib["total"]) for count in parse(self.folder / totals).iter("teleports"))
        except (OSError, ParseError) as error:
            raise ThroughbandError(f"SUMO's results cannot be read: {error}. Check that the disk has room.") from error
        measured = [(v, found.get(n)) for n, v in enumerate(self._vehicles[seed]) if v.due >= self.warm_up]
        return _summary(measured, end, teleports)

    def log(self, name: str, seed: int, start: int) -> dict[str, list[Event]]:
        """Of a run that has ended, by controller id. The measured minutes begin `start` seconds after midnight.

        The log is moved by whole cycles, so that it shows the timing's own offsets.
        """
        assert self.recorder
        timing, run = self._lights[name][0], f"{name}{seed}"
        settings, free, shift = (
            driven(self._corridor, timing),
            _running_free(self._corridor, timing),
            _shift(timing, seed),
        )
        actuated = {key: key in free for key in self._actuated[name]}
        events = self.recorder.events(self.folder, run, settings, actuated, shift, self._last_due + 3 * LEAD_IN)
        (self.folder / f"{run}.log.add.xml").unlink()
        beat = math.lcm(*(round(s.cycle) for key, s in settings.items() if not actuated.get(key)))
        beat = beat if beat <= 3600 else round(timing.cycle)
        first = self.warm_up - shift
        later = round((start - first) / beat) * beat
        first = start - later if abs(start - later - first) <= LEAD_IN else first
        last = first + self._last_due - self.warm_up
        return {key: excerpt(own, max(first - LEAD_IN, -shift), last + LEAD_IN, later) for key, own in events.items()}

    def _write(self, name: str, root: Element) -> str:
        indent(root)
        ElementTree(root).write(self.folder / name, encoding="utf-8", xml_declaration=True)
        return name


def driven(corridor: Area, timing: AnyTiming) -> dict[str, Setting]:
    """A controller that is left free runs within the splits that it is filed with."""
    plan = corridor.plan(timing.plan)
    return {
        key: written_setting(plan.programmes[key], plan.cycle[1]) if setting.free else setting
        for key, setting in timing.settings.items()
    }


def held_fixed(corridor: Area, timing: AnyTiming) -> dict[str, str]:
    """The actuated controllers that SUMO can run only at fixed time, each with the reason."""
    programmes = corridor.plan(timing.plan).programmes
    return {
        key: reason
        for key, setting in driven(corridor, timing).items()
        if corridor.controller[key].control == "actuated"
        and (reason := why_fixed(corridor, programmes[key], key, setting))
    }


def _running_free(corridor: Area, timing: AnyTiming) -> set[str]:
    programmes = corridor.plan(timing.plan).programmes
    free = {key for key, setting in timing.settings.items() if setting.free}
    return free | {key for key, programme in programmes.items() if timing.method == "filed" and programme.uncoordinated}


def _shift(timing: AnyTiming, seed: int) -> int:
    return round((seed - 1) * GOLDEN % 1 * timing.cycle)


def _holding(tag: str, children: Iterable[Element]) -> Element:
    root = Element(tag)
    root.extend(children)
    return root


def _summary(measured: list[tuple[Vehicle, dict[str, str] | None]], end: float, teleports: int) -> Run:
    rows: dict[str, list[tuple[float, float, float]]] = {name: [] for name in GROUPS}
    not_entered = unfinished = 0
    for vehicle, trip in measured:
        # A vehicle without a trip was still outside at the end. Leaving it out would reward a timing for a jam.
        waited = float(trip["departDelay"]) if trip else end - vehicle.due
        lost, stops, driven = (float(trip[key]) if trip else 0.0 for key in ("timeLoss", "waitingCount", "duration"))
        for name in ("arterial" if vehicle.arterial else "cross", "all"):
            rows[name].append((waited + lost, stops + (waited > HELD), waited + driven))
        not_entered += waited > HELD
        unfinished += not trip or float(trip["arrival"]) < 0
    groups = {
        name: Means(len(found), *(sum(row[k] for row in found) / max(len(found), 1) for k in range(3)))
        for name, found in rows.items()
    }
    return Run(groups, not_entered, unfinished, teleports)
