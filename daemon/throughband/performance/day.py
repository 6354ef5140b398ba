"""One controller's day, measured by quarter hour."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from throughband.corridor.detectors import Detector, Function
from throughband.performance import events as e
from throughband.performance.channels import Channel
from throughband.performance.coordination import Coordination
from throughband.performance.coverage import Coverage, disturbances
from throughband.performance.events import Events, Integers, by_quarter
from throughband.performance.lights import Lights, first_after
from throughband.performance.quarters import Fault, Quarter, Tally

Column = NDArray[Any]
"""A value for each quarter hour of the day."""

_ENDINGS = {"gap_outs": e.GAP_OUT, "max_outs": e.MAX_OUT, "force_offs": e.FORCE_OFF}


@dataclass(frozen=True)
class Cycles:
    """One phase, for the coordination diagram. Each cycle runs from the start of a red to the next."""

    day: date
    phase: int
    starts: Integers
    greens: Integers
    yellows: Integers
    ends: Integers
    arrivals: Integers
    tally: Tally


class Day:
    def __init__(self, events: Events, detectors: Sequence[Detector], speed: float) -> None:
        """`speed` takes an arrival from its detector to the stop line, unless the detector has its own."""
        self._events, self._detectors, self._speed = events, detectors, speed
        self._coverage = Coverage(events, detectors)
        self._logged = self._coverage.stretches.by_quarter()
        every_call = events.when(e.DETECTOR_ON)
        self._channels = {
            number: Channel(events, self._coverage, number, every_call)
            for number in sorted({detector.channel for detector in detectors})
        }
        self._faults = {number: self._faults_of(channel) for number, channel in self._channels.items()}
        served = events.of([e.GREEN, e.YELLOW, *_ENDINGS.values()])[2]
        phases = sorted({*np.unique(served).tolist(), *(detector.phase for detector in detectors)} - {0})
        self._lights = {phase: Lights(events, self._coverage, phase) for phase in phases}

    def quarters(self) -> Iterator[Quarter]:
        """Those in which anything was logged. A gap has no quarters, and never counts as no traffic."""
        tallies = {phase: self._tallies(phase) for phase in self._lights}
        calls = {number: by_quarter(channel.calls).astype(int).tolist() for number, channel in self._channels.items()}
        coordination = Coordination(self._events, [lights.yellows for lights in self._lights.values()])
        disturbed = disturbances(self._events, self._coverage.unlit).by_quarter()
        simulated = bool(len(self._events.when(e.SIMULATED)))
        wiring = {detector.phase: self._wiring(detector.phase) for detector in self._detectors}
        midnight, logged = datetime.combine(self._events.day, time()), self._coverage.stretches
        heard = np.diff(np.searchsorted(self._events.times, np.arange(0, e.DAY + 1, e.QUARTER)))
        for at in np.flatnonzero(self._logged + heard).tolist():
            start, end = at * e.QUARTER, (at + 1) * e.QUARTER
            first, last = logged.starts[logged.ends >= start][0], logged.ends[logged.starts < end][-1]
            faults = {number: fault for number, own in self._faults.items() if (fault := own[at])}
            cycle, offset = coordination.during(start, end)
            yield Quarter(
                start=midnight + timedelta(milliseconds=start),
                seconds=int(self._logged[at]) / e.SECOND,
                first=max(int(first) - start, 0) / e.SECOND,
                last=min(int(last) - start, e.QUARTER) / e.SECOND,
                phases={phase: own[at] for phase, own in tallies.items()},
                calls={number: own[at] for number, own in calls.items() if number not in faults},
                faults=faults,
                cycle=cycle,
                offset=offset,
                disturbed=bool(disturbed[at]),
                simulated=simulated,
                wiring=wiring,
            )

    def cycles(self) -> Iterator[Cycles]:
        """For each phase that has an advance detector."""
        for phase, lights in self._lights.items():
            if self._of(phase, "advance"):
                starts, ends = lights.reds[:-1], lights.reds[1:]
                greens, yellows = first_after(lights.greens, starts), first_after(lights.yellows, starts)
                kept = (starts >= 0) & (starts < e.DAY) & (greens <= yellows) & (yellows <= ends)
                kept &= self._coverage.whole(starts, ends) & (first_after(lights.greens, greens) >= ends)
                tally = Tally._make(map(sum, zip(*self._tallies(phase), strict=True)))
                times = starts[kept], greens[kept], yellows[kept], ends[kept]
                yield Cycles(self._events.day, phase, *times, self._arrivals(phase), tally)

    def _wiring(self, phase: int) -> int:
        """In whole metres and metres a second, so that a change of units makes no difference."""
        own = (each for each in self._detectors if each.phase == phase)
        places = sorted(
            (each.channel, each.function, round(each.distance or 0), round(each.speed or 0)) for each in own
        )
        return zlib.crc32(repr(places).encode())

    def _tallies(self, phase: int) -> list[Tally]:
        starts, ends = self._lights[phase].whole_greens()
        counts = {name: by_quarter(self._events.when(code, phase)) for name, code in _ENDINGS.items()}
        counts["greens"], seconds = by_quarter(ends), {"green_time": by_quarter(ends, ends - starts)}
        if not len(self._events.of(_ENDINGS.values())[0]):
            counts["unexplained"] = counts["greens"]
        if presence := [self._channels[each.channel] for each in self._of(phase, "presence")]:
            judged, failed = self._lights[phase].split_failures(presence)
            counts |= {"cycles": by_quarter(judged), "split_failures": by_quarter(judged[failed])}
        if self._of(phase, "advance"):
            self._add_arrivals(phase, counts, seconds)
        columns = {name: column.astype(int).tolist() for name, column in counts.items()}
        columns |= {name: np.round(column / e.SECOND, 1).tolist() for name, column in seconds.items()}
        none = [0] * len(self._logged)
        return list(map(Tally._make, zip(*(columns.get(name, none) for name in Tally._fields), strict=True)))

    def _add_arrivals(self, phase: int, counts: dict[str, Column], seconds: dict[str, Column]) -> None:
        lights, channels = self._lights[phase], [each.channel for each in self._of(phase, "advance")]
        working = np.array([[fault is None for fault in self._faults[channel]] for channel in channels])
        arrivals = self._arrivals(phase)
        (known, on_green), (timed, waits) = lights.met_by(arrivals), lights.waits(arrivals)
        counts |= {"arrivals": by_quarter(arrivals[known]), "on_green": by_quarter(arrivals[known & on_green])}
        counts["timed"], seconds["wait"] = by_quarter(arrivals[timed]), by_quarter(arrivals[timed], waits[timed])
        queued = self._at_stop_line(phase, lambda channel: channel.in_long_queues(lights.yellows))
        counts["queued"] = by_quarter(queued[lights.met_by(queued)[0]])
        watched = working.any(axis=0) & bool(len(lights.greens) or len(lights.yellows))
        watched |= counts["arrivals"] > 0
        lit = self._coverage.stretches.without(self._coverage.unlit).by_quarter()
        seconds |= {"watched": lit * watched, "watched_green": lights.shown_green().by_quarter() * watched}
        calls = np.concatenate([self._channels[channel].calls for channel in channels])
        counts["volume"], seconds["counted"] = by_quarter(calls) * working.all(0), self._logged * working.all(0)

    def _arrivals(self, phase: int) -> Integers:
        return self._at_stop_line(phase, lambda channel: channel.calls)

    def _at_stop_line(self, phase: int, calls_of: Callable[[Channel], Integers]) -> Integers:
        """A faulty detector's calls are no vehicles."""
        found = []
        for detector in self._of(phase, "advance"):
            channel = self._channels[detector.channel]
            calls = calls_of(channel)
            for spans in (spans for fault, spans in channel.faults.items() if fault != "silent"):
                calls = calls[spans.between(calls, calls + 1) == 0]
            found.append(calls + round(detector.lead(self._speed) * e.SECOND))
        return np.sort(np.concatenate(found))

    def _of(self, phase: int, function: Function) -> list[Detector]:
        return [each for each in self._detectors if (each.phase, each.function) == (phase, function)]

    def _faults_of(self, channel: Channel) -> list[Fault | None]:
        """A fault spoils each quarter of whose log it takes over a tenth."""
        found: list[Fault | None] = [None] * len(self._logged)
        for fault, spans in channel.faults.items():
            for at in np.flatnonzero(10 * spans.by_quarter() > self._logged).tolist():
                found[at] = found[at] or fault
        return found
