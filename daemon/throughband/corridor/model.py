"""The one model of a corridor that every file form expands into. Times are seconds and lengths are metres."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Final, Literal

from throughband.corridor.controller import Connection, Controller, Phase
from throughband.corridor.lookups import Signalled
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.schedule import Proposals, Schedule
from throughband.corridor.units import Units

# A program that builds a corridor finds all of its parts here.
__all__ = ["Connection", "Controller", "Corridor", "Link", "Movement", "Phase", "Plan", "Programme", "Signal"]

Direction = Literal["outbound", "inbound"]
Turn = Literal["left", "through", "right", "u"]
Side = Literal["right", "left"]

OUTBOUND: Final = "outbound"
INBOUND: Final = "inbound"
DIRECTIONS: Final[tuple[Direction, Direction]] = (OUTBOUND, INBOUND)
BACKWARDS: Final[Mapping[str, str]] = {OUTBOUND: INBOUND, INBOUND: OUTBOUND}
"""A leg's name as an approach, from its name as an exit, and the other way round. A side leg has just the one."""
_STRAIGHT_ON: Final[Mapping[str, str]] = {**BACKWARDS, "left": "right", "right": "left"}


@dataclass(frozen=True)
class Movement:
    """Traffic from one leg of a signal to another.

    `approach` and `exit` are `outbound` or `inbound` for traffic that arrives or leaves along the corridor in that
    direction. Otherwise they name a side leg as seen when travelling outbound: `left`, `right`, `left2`, `right2`...
    The movement whose approach and exit are the same direction carries the band, whichever way it turns.
    """

    name: str
    approach: str
    exit: str
    turn: Turn
    phases: tuple[int, ...] = ()
    """Phases that give it a protected green."""
    permitted: tuple[int, ...] = ()
    """Phases in which it goes after giving way."""
    free: bool = False
    """It never stops for the signal."""
    lanes: int = 1
    """0 where it shares the lanes of the movement beside it."""
    saturation_flow: float | None = None
    """Vehicles an hour of green, over all its lanes."""
    permitted_flow: float | None = None
    """The same while it gives way."""
    storage: float | None = None
    """The length of its turn bay."""

    @cached_property
    def green_phases(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(self.phases + self.permitted))

    def mirrored(self) -> "Movement":
        turns: Mapping[Turn, Turn] = {"left": "right", "right": "left"}
        approach, leaves = (_other_side(leg) for leg in (self.approach, self.exit))
        return replace(self, approach=approach, exit=leaves, turn=turns.get(self.turn, self.turn))


def _other_side(leg: str) -> str:
    return leg.replace("left", "right") if leg.startswith("left") else leg.replace("right", "left")


def facing(movements: Sequence[Movement], approach: str) -> str | None:
    """The approach opposite to one. The through movements show it, even where the corridor turns a corner."""
    ahead = {m.approach: BACKWARDS.get(m.exit, m.exit) for m in movements if m.turn == "through"}
    if approach in ahead:
        return ahead[approach]
    guess = _STRAIGHT_ON.get(approach)
    return next((other for other in ahead if ahead[other] == approach), None if guess in ahead else guess)


@dataclass(frozen=True)
class Link:
    """The street between a signal and the one before it."""

    distance: float
    speed: float
    inbound_distance: float
    inbound_speed: float

    def travel_time(self, direction: Direction) -> float:
        return self.distance / self.speed if direction == OUTBOUND else self.inbound_distance / self.inbound_speed


@dataclass(frozen=True)
class Signal:
    id: str
    name: str
    controller: str
    """The id of its controller."""
    link: Link | None
    """None at the first signal."""
    movements: tuple[Movement, ...]
    queue_clearance: float = 0.0
    """Taken off the front of each outbound window."""
    inbound_queue_clearance: float = 0.0
    flashing_yellow_arrow: bool = False
    x: float | None = None
    y: float | None = None
    """Metres east and north on the city's own grid. They place it on a map, and no timing depends on them."""

    def mirrored(self) -> "Signal":
        return replace(self, movements=tuple(movement.mirrored() for movement in self.movements))

    def through(self, direction: Direction) -> Movement | None:
        """The movement that carries the band. None where the street is one-way against `direction`."""
        return self._along.get(direction)

    @cached_property
    def _along(self) -> Mapping[str, Movement]:
        return {m.approach: m for m in reversed(self.movements) if m.approach == m.exit}

    def queue_time(self, direction: Direction) -> float:
        return self.queue_clearance if direction == OUTBOUND else self.inbound_queue_clearance


@dataclass(frozen=True)
class Feed:
    """The link by which an approach gets its traffic from another signal."""

    signal: str
    exit: str
    distance: float
    time: float


def feeds_along(signals: Sequence[Signal]) -> Iterator[tuple[tuple[str, str], Feed]]:
    for before, after in pairwise(signals):
        if link := after.link:
            yield (after.id, OUTBOUND), Feed(before.id, OUTBOUND, link.distance, link.travel_time(OUTBOUND))
            yield (before.id, INBOUND), Feed(after.id, INBOUND, link.inbound_distance, link.travel_time(INBOUND))


@dataclass(frozen=True)
class Corridor(Signalled):
    name: str
    units: Units
    speed: float
    """The design speed."""
    signals: tuple[Signal, ...]
    """In outbound order."""
    controllers: tuple[Controller, ...]
    """In the order in which the signals first name them."""
    plans: tuple[Plan, ...]
    timezone: str | None = None
    schedule: Schedule = field(default_factory=Schedule)
    notes: tuple[str, ...] = field(default=(), compare=False)
    """What the reader of the file has to say about it. Reports show these as warnings; they are not stored."""
    drive_on: Side = "right"
    proposals: Proposals | None = None

    @cached_property
    def right_handed(self) -> "Corridor":
        """Itself, or its mirror image where traffic keeps left. There a left turn is the one across the traffic."""
        if self.drive_on == "right":
            return self
        return replace(self, signals=tuple(signal.mirrored() for signal in self.signals), drive_on="right")

    @cached_property
    def feeds(self) -> Mapping[tuple[str, str], Feed]:
        """By signal id and approach."""
        return dict(feeds_along(self.signals))

    def speed_at(self, controller: str) -> float:
        return self.speed

    def serving(self, plan: Plan) -> "Corridor":
        """The part that a plan times, which in a lone corridor is all of it."""
        return self

    @cached_property
    def links(self) -> tuple[Link, ...]:
        return tuple(signal.link for signal in self.signals if signal.link)

    @cached_property
    def positions(self) -> tuple[float, ...]:
        """Each signal's outbound distance from the first."""
        return tuple(accumulate((link.distance for link in self.links), initial=0.0))

    def arrival_times(self, direction: Direction) -> tuple[float, ...]:
        """For each signal in outbound order, the time to reach it from where `direction` enters the corridor."""
        times = [link.travel_time(direction) for link in self.links]
        if direction == OUTBOUND:
            return tuple(accumulate(times, initial=0.0))
        return tuple(accumulate(reversed(times), initial=0.0))[::-1]
