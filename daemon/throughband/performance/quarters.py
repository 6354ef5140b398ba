"""The measures of one controller in one quarter hour. Times are seconds, and clock times are local."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from operator import add
from typing import Any, Final, Literal, NamedTuple

Fault = Literal["reported", "stuck", "chattering", "silent"]

FAULTS: Final[Mapping[Fault, str]] = {
    "reported": "reported as failed",
    "stuck": "stuck on",
    "chattering": "chattering",
    "silent": "silent",
}
LENGTH: Final = 900
ENOUGH: Final = 600
"""The seconds of a quarter that must be logged before it is compared, or planned on."""


class Tally(NamedTuple):
    """One phase. Each field can be summed, and a rate whose base is zero is missing."""

    watched: float = 0
    """Seconds in which an advance detector worked."""
    watched_green: float = 0
    arrivals: int = 0
    on_green: int = 0
    timed: int = 0
    """Arrivals whose wait for green is known."""
    wait: float = 0
    counted: float = 0
    """Seconds in which all of its advance detectors worked."""
    volume: int = 0
    greens: int = 0
    green_time: float = 0
    cycles: int = 0
    split_failures: int = 0
    gap_outs: int = 0
    max_outs: int = 0
    force_offs: int = 0
    unexplained: int = 0
    """Greens in a log that never says how one ended."""
    queued: int = 0
    """Arrivals in a cycle in which a vehicle stood on their detector."""

    def plus(self, other: "Tally") -> "Tally":
        return Tally._make(map(add, self, other))

    def to_dict(self) -> dict[str, Any]:
        watched, share = bool(self.watched or self.arrivals), rate(self.on_green, self.arrivals)
        endings = {"gap_outs": self.gap_outs, "max_outs": self.max_outs, "force_offs": self.force_offs}
        green_share = rate(self.watched_green, self.watched)
        return {
            "volume": self.volume if self.counted else None,
            "volume_per_hour": _shown(rate(3600 * self.volume, self.counted), 0),
            "arrivals": self.arrivals if watched else None,
            "on_green": self.on_green if watched else None,
            "share_on_green": _shown(share, 4),
            "platoon_ratio": _shown(rate(share, green_share or 0), 3) if share is not None else None,
            "wait": _shown(rate(self.wait, self.timed), 1),
            "queued": self.queued if watched else None,
            "cycles": self.cycles or None,
            "split_failures": self.split_failures if self.cycles else None,
            **(endings if any(endings.values()) or not self.unexplained else dict.fromkeys(endings)),
            "greens": self.greens,
            "mean_green": _shown(rate(self.green_time, self.greens), 1),
        }


class Flow(NamedTuple):
    """The vehicles that some detectors counted, on movements that they cannot tell apart."""

    signal: str
    movements: tuple[str, ...]
    vehicles: int
    seconds: float


@dataclass(frozen=True)
class Quarter:
    start: datetime
    seconds: float
    """That the log covers."""
    first: float
    last: float
    """Where in the quarter that begins and ends."""
    phases: Mapping[int, Tally]
    calls: Mapping[int, int] = field(default_factory=dict)
    """By channel, for each detector that worked."""
    faults: Mapping[int, Fault] = field(default_factory=dict)
    cycle: int | None = None
    offset: int | None = None
    """Of the controller's own local zero, from midnight."""
    disturbed: bool = False
    """By transition, preemption or flash."""
    simulated: bool = False
    flows: tuple[Flow, ...] = ()
    """Where its signal's movements are known."""
    layout: int = 0
    """A checksum of the detectors with which it was collected, and of the movements that they count."""
    wiring: Mapping[int, int] = field(default_factory=dict)
    """By phase: a checksum of what its measures depend on, which is its detectors and their places."""

    @property
    def minute(self) -> int:
        """Of the day, at its start."""
        return self.start.hour * 60 + self.start.minute

    @property
    def usable(self) -> bool:
        return self.seconds >= ENOUGH and not self.disturbed

    def plus(self, other: "Quarter") -> "Quarter":
        """With a later part of the same quarter. A detector that was only silent in one part worked."""
        longer = max(self, other, key=lambda part: (part.cycle is not None, part.seconds))
        calls = {channel: self.calls.get(channel, 0) + other.calls.get(channel, 0) for channel in self.calls}
        calls = {**other.calls, **calls}
        faults = {**self.faults, **other.faults}
        flows: dict[tuple[str, tuple[str, ...]], Flow] = {}
        for flow in (*self.flows, *other.flows):
            was = flows.get(flow[:2], Flow(*flow[:2], 0, 0))
            flows[flow[:2]] = flow._replace(vehicles=was.vehicles + flow.vehicles, seconds=was.seconds + flow.seconds)
        return replace(
            longer,
            seconds=self.seconds + other.seconds,
            first=self.first,
            last=other.last,
            phases=summed([self.phases, other.phases]),
            calls=calls,
            faults={channel: fault for channel, fault in faults.items() if fault != "silent" or channel not in calls},
            disturbed=self.disturbed or other.disturbed,
            simulated=self.simulated or other.simulated,
            flows=tuple(flows.values()),
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "start": self.start.isoformat(timespec="minutes"),
            "seconds": self.seconds,
            "cycle": self.cycle,
            "offset": self.offset,
            "disturbed": self.disturbed,
            "faults": {str(channel): fault for channel, fault in self.faults.items()},
            "phases": {str(number): tally.to_dict() for number, tally in self.phases.items()},
        }


class Totals:
    """A whole log, a quarter at a time."""

    def __init__(self) -> None:
        self.phases: Mapping[int, Tally] = {}
        self.seconds, self.disturbed, self.simulated = 0.0, 0, False
        self.first: Quarter | None = None
        self.last: Quarter | None = None
        self.running: Counter[tuple[int, int | None]] = Counter()
        """The quarters in which each cycle and offset ran."""
        self.faults: Counter[tuple[int, Fault]] = Counter()

    def add(self, quarter: Quarter) -> None:
        self.phases = summed([self.phases, quarter.phases])
        self.seconds += quarter.seconds
        self.disturbed += quarter.disturbed
        self.simulated |= quarter.simulated
        self.first, self.last = self.first or quarter, quarter
        self.running.update([(quarter.cycle, quarter.offset)] if quarter.cycle else [])
        self.faults.update(quarter.faults.items())

    @property
    def missing(self) -> float:
        """Seconds in the gaps between the first event and the last."""
        if not (self.first and self.last):
            return 0.0
        span = (self.last.start - self.first.start).total_seconds() + self.last.last - self.first.first
        return max(round(span - self.seconds, 1), 0.0)

    def to_dict(self) -> dict[str, Any]:
        running = [{"cycle": c, "offset": o, "quarters": count} for (c, o), count in self.running.most_common()]
        return {
            "phases": {str(number): tally.to_dict() for number, tally in self.phases.items()},
            "cycle": running[0]["cycle"] if running else None,
            "offset": running[0]["offset"] if running else None,
            "running": running,
            "seconds": round(self.seconds, 1),
            "missing_seconds": self.missing,
            "disturbed_quarters": self.disturbed,
            "faults": [{"channel": c, "fault": f, "quarters": count} for (c, f), count in sorted(self.faults.items())],
            "simulated": self.simulated,
        }


def summed(parts: Iterable[Mapping[int, Tally]]) -> dict[int, Tally]:
    found: dict[int, Tally] = {}
    for number, tally in (item for part in parts for item in part.items()):
        found[number] = found[number].plus(tally) if number in found else tally
    return dict(sorted(found.items()))


def rate(amount: float | None, base: float) -> float | None:
    return amount / base if base and amount is not None else None


def _shown(value: float | None, digits: int) -> float | None:
    return None if value is None else round(value, digits or None)
