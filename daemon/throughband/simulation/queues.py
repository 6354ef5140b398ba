"""Event logs without SUMO: cars that drive straight on, and queue at fixed-time signals. They are for the demo."""

import math
import random
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Final

from throughband.corridor.actuation import called_phase
from throughband.corridor.detectors import Detector
from throughband.corridor.model import DIRECTIONS, OUTBOUND, Corridor, Movement, Signal
from throughband.performance import events as e
from throughband.performance.events import Event
from throughband.planning.delay.greens import START_LOSS
from throughband.planning.lanes import lane_groups
from throughband.planning.timing import Timing
from throughband.simulation.controller_log import excerpt, fixed_time_events, local_zeros, zone_events
from throughband.simulation.lights import phase_spans

SETBACK: Final = 110.0
WARM_UP: Final = 400
SCATTER: Final = 0.08
"""Of a travel time."""
BLIP: Final = 0.2


def detectors_of(corridor: Corridor) -> dict[str, tuple[Detector, ...]]:
    """By controller id: an advance loop and a presence zone for each lane group."""
    found: dict[str, list[Detector]] = {key: [] for key in corridor.controller}
    for signal in corridor.signals:
        own = found[signal.controller]
        for group in lane_groups(signal):
            if phase := called_phase(group.host, corridor.controller[signal.controller].phase):
                names = tuple(movement.name for movement in group.movements)
                own.append(Detector(len(own) + 1, phase, "advance", SETBACK, None, names, signal.id))
                own.append(Detector(len(own) + 1, phase, "presence", signal=signal.id))
    return {key: tuple(own) for key, own in found.items()}


def queue_log(corridor: Corridor, timing: Timing, start: int, minutes: int, seed: object) -> dict[str, list[Event]]:
    """By controller id, under the volumes of the timing's plan. Days differ in their traffic by some per cent."""
    street = _Street(corridor, timing, start - WARM_UP, start + 60 * minutes + WARM_UP, random.Random(str(seed)))
    for direction in DIRECTIONS:
        street.drive(direction)
    for signal in corridor.signals:
        for group in lane_groups(signal):
            if group.host not in map(signal.through, DIRECTIONS):
                street.serve(signal, group.host, street.at_random(street.volume(signal, group.host)))
    return {key: excerpt(own, start - 120, start + 60 * minutes + 120) for key, own in street.events().items()}


class _Street:
    def __init__(self, corridor: Corridor, timing: Timing, first: float, last: float, rng: random.Random) -> None:
        self._corridor, self._plan, self._settings = corridor, corridor.plan(timing.plan), timing.settings
        self._first, self._last, self._rng, self._busy = first, last, rng, rng.uniform(0.96, 1.04)
        self._detectors, self._calls = detectors_of(corridor), defaultdict[str, list[Event]](list)

    def volume(self, signal: Signal, host: Movement) -> float:
        group = next(group for group in lane_groups(signal) if group.host.name == host.name)
        return self._busy * sum(self._plan.volumes.get(signal.id, {}).get(m.name, 0.0) for m in group.movements)

    def at_random(self, volume: float) -> list[float]:
        times = [self._first]
        while volume > 0 and times[-1] < self._last:
            times.append(times[-1] + self._rng.expovariate(volume / 3600))
        return times[1:]

    def drive(self, direction: str) -> None:
        """Where neighbours' counts differ, cars join or leave between them."""
        sent, volume = list[float](), 0.0
        for signal in self._corridor.signals[:: 1 if direction == OUTBOUND else -1]:
            through = next((m for m in signal.movements if m.approach == m.exit == direction), None)
            feed, wanted = (
                self._corridor.feeds.get((signal.id, direction)),
                self.volume(signal, through) if through else 0,
            )
            going_on = [at for at in sent if self._rng.random() * volume < wanted]
            arrivals = [at + feed.time * self._rng.gauss(1, SCATTER) for at in going_on] if feed else []
            sent = self.serve(signal, through, arrivals + self.at_random(wanted - volume)) if through else []
            volume = wanted

    def serve(self, signal: Signal, host: Movement, arrivals: list[float]) -> list[float]:
        """When each of them leaves the stop line."""
        key, setting = signal.controller, self._settings[signal.controller]
        own = self._detectors[key]
        loop = next((d for d in own if d.signal == signal.id and host.name in d.movements), None)
        if loop is None or loop.phase not in setting.splits:
            return arrivals
        zero, spans = phase_spans(self._corridor.controller[key], self._plan.programmes[key], setting)
        opens, closes = zero + spans[loop.phase][0] + START_LOSS, zero + spans[loop.phase][1] + 1
        headway = 3600 / next(g.saturation_flow for g in lane_groups(signal) if g.host.name == host.name)
        arrivals, departures, free = sorted(arrivals), [], -math.inf
        for at in arrivals:
            leaves = max(at, free)
            into = (leaves - opens) % setting.cycle
            departures.append(leaves if into < closes - opens else leaves + setting.cycle - into)
            free = departures[-1] + headway
        self._calls[key] += _blips(loop.channel, arrivals, loop.lead(self._corridor.speed))
        waiting = ((at - BLIP, leaves + BLIP) for at, leaves in zip(arrivals, departures, strict=True))
        self._calls[key] += zone_events(loop.channel + 1, waiting)
        return departures

    def events(self) -> Mapping[str, list[Event]]:
        for key, setting in self._settings.items():
            parts = self._corridor.controller[key], self._plan.programmes[key], setting
            self._calls[key] += fixed_time_events(*parts, self._last, self._first)
            self._calls[key] += local_zeros(setting, self._last, self._first)
        return self._calls


def _blips(channel: int, arrivals: list[float], lead: float) -> Iterator[Event]:
    """One loop stands for all the lanes, so cars that are side by side take turns."""
    at = -math.inf
    for arrival in arrivals:
        at = max(arrival - lead, at + 2 * BLIP)
        yield from ((at, e.DETECTOR_ON, channel), (at + BLIP, e.DETECTOR_OFF, channel))
