"""The events that a simulated controller logs for what its lights and detectors did. Times are seconds."""

import math
from collections.abc import Iterable, Iterator, Sequence

from throughband.corridor.controller import Controller
from throughband.corridor.plan import Programme
from throughband.performance import events as e
from throughband.performance.events import Event
from throughband.planning.timing import Setting
from throughband.simulation.lights import phase_spans

_CALLS = (e.DETECTOR_OFF, e.DETECTOR_ON)


def service_events(phase: int, green: float, yellow: float, red: float, end: float, ending: int) -> list[Event]:
    changes = [(green, e.GREEN), (yellow, ending), (yellow, e.YELLOW), (red, e.YELLOW_END)]
    changes += [(red, e.RED_CLEARANCE), (end, e.RED_CLEARANCE_END)]
    return [(at, code, phase) for at, code in changes]


def fixed_time_events(
    controller: Controller, programme: Programme, setting: Setting, end: float, start: float = 0.0
) -> Iterator[Event]:
    zero, spans = phase_spans(controller, programme, setting)
    for turn in range(math.floor(start / setting.cycle) - 3, math.ceil(end / setting.cycle) + 1):
        for number, span in spans.items():
            green, yellow, red, last = (zero + turn * setting.cycle + at for at in span)
            yield from service_events(number, green, yellow, red, last, e.FORCE_OFF)


def local_zeros(setting: Setting, end: float, start: float = 0.0) -> list[Event]:
    turns = range(math.floor(start / setting.cycle) - 2, math.ceil(end / setting.cycle))
    return [(setting.offset + turn * setting.cycle, e.COORDINATION, e.LOCAL_ZERO) for turn in turns]


def zone_events(channel: int, vehicles: Iterable[tuple[float, float]]) -> list[Event]:
    """From when each vehicle entered and left. Those that are in it together make one call."""
    calls: list[list[float]] = []
    for entered, left in sorted(vehicles):
        if calls and entered < calls[-1][1] + 0.15:
            calls[-1][1] = max(calls[-1][1], left)
        else:
            calls.append([entered, max(left, entered + 0.15)])
    return [event for on, off in calls for event in ((on, e.DETECTOR_ON, channel), (off, e.DETECTOR_OFF, channel))]


def excerpt(events: Sequence[Event], start: float, end: float, later: float = 0.0) -> list[Event]:
    """From `start` to `end`, moved `later`, and marked as simulated. It opens with the detectors that are on."""
    states = {channel: code for at, code, channel in sorted(events) if at < start and code in _CALLS}
    held = [(start, code, channel) for channel, code in states.items() if code == e.DETECTOR_ON]
    marks = [(at, e.SIMULATED, 0) for at in range(math.ceil(start), math.ceil(end), e.QUARTER // e.SECOND)]
    return [(at + later, code, parameter) for at, code, parameter in (*held, *events, *marks) if start <= at < end]
