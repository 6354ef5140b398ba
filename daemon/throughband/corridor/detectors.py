"""A controller's detectors, as its event log numbers them. Lengths are metres."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Final, Literal

from throughband.errors import InputError

Function = Literal["advance", "presence"]

MAX_CHANNEL: Final = 65_535
MAX_SETBACK: Final = 1000.0
MAX_LEAD: Final = 120.0
"""Seconds from a detector to its stop line."""


@dataclass(frozen=True)
class Detector:
    channel: int
    phase: int
    function: Function
    distance: float | None = None
    """From an advance detector to the stop line."""
    speed: float | None = None
    """Over that distance, where it is not the street's."""
    movements: tuple[str, ...] = ()
    """What an advance detector counts, where that is not all the traffic that calls its phase."""
    signal: str | None = None
    """Whose movements those are, where its controller runs several signals."""

    def lead(self, usual_speed: float) -> float:
        """Seconds from a call to the vehicle's arrival at the stop line."""
        return (self.distance or 0.0) / (self.speed or usual_speed)


def check_detector(place: str, detector: Detector) -> Detector:
    for what, number in (("channel", detector.channel), ("phase", detector.phase)):
        if not 1 <= number <= MAX_CHANNEL:
            raise InputError(f"{place}: the {what} is {number}. It must be from 1 to {MAX_CHANNEL}.")
    if not 0 <= (detector.distance or 0) <= MAX_SETBACK:
        raise InputError(
            f"{place}: the distance must be from 0 to {MAX_SETBACK:,g} m, or {MAX_SETBACK / 0.3048:,.0f} ft."
        )
    if detector.speed is not None and not (0 < detector.speed <= 70 and detector.lead(1.0) <= MAX_LEAD):
        raise InputError(f"{place}: a speed of {detector.speed:.3g} m/s is not that of traffic. Check its units.")
    return detector


def check_once(place: str, detectors: Iterable[Detector]) -> None:
    for (channel, phase, function), count in Counter((d.channel, d.phase, d.function) for d in detectors).items():
        if count > 1:
            raise InputError(f"{place}: channel {channel} is listed twice as {function} for phase {phase}. Keep one.")
