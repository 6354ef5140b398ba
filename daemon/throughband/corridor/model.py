"""The one model of a corridor that every file form expands into. Times are seconds and lengths are metres."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from functools import cached_property
from itertools import accumulate
from typing import Any, Final, Literal

from throughband.corridor.addresses import normal_address
from throughband.corridor.schedule import Schedule
from throughband.corridor.units import Units
from throughband.errors import InputError, NotFoundError

Direction = Literal["outbound", "inbound"]
Turn = Literal["left", "through", "right", "u"]
Method = Literal["rotation", "band", "delay", "filed"]
Sequences = Literal["fixed", "safe", "any"]
Side = Literal["right", "left"]
Recall = Literal["none", "min", "ped", "max", "max_ped", "fixed", "other"]
PhaseRecall = Literal["none", "min", "ped", "max"]
Control = Literal["fixed", "actuated"]
ForceOff = Literal["floating", "fixed"]
Splits = Literal["keep", "optimise"]
PhaseSequence = tuple[tuple[int, ...], ...]
"""For each ring that has phases, in ring order, its phases in the order of service."""
Barriers = tuple[tuple[tuple[int, ...], ...], ...]

OUTBOUND: Final = "outbound"
INBOUND: Final = "inbound"
DIRECTIONS: Final[tuple[Direction, Direction]] = (OUTBOUND, INBOUND)
BACKWARDS: Final[Mapping[str, str]] = {OUTBOUND: INBOUND, INBOUND: OUTBOUND}
"""A leg's name as an approach, from its name as an exit, and the other way round. A side leg has just the one."""
_STRAIGHT_ON: Final[Mapping[str, str]] = {**BACKWARDS, "left": "right", "right": "left"}


@dataclass(frozen=True)
class Phase:
    number: int
    ring: int
    barrier: int
    min_green: float = 0.0
    yellow: float = 0.0
    red: float = 0.0
    walk: float = 0.0
    ped_clear: float = 0.0
    passage: float = 3.0
    """The gap in its traffic at which an actuated green ends."""
    recall: PhaseRecall = "none"
    """What the controller is known to have. It is for the model, and is never written."""

    @property
    def layout(self) -> dict[str, Any]:
        """What is compared with the controller's own phase. The rest is only for the model."""
        return {name: value for name, value in vars(self).items() if name not in ("passage", "recall")}

    @property
    def clearance(self) -> float:
        return self.yellow + self.red

    @property
    def vehicle_minimum(self) -> float:
        """The shortest split that holds the minimum green."""
        return self.min_green + self.clearance

    @property
    def crossing_minimum(self) -> float:
        """The shortest split that holds the pedestrian crossing."""
        return self.walk + self.ped_clear + self.clearance


@dataclass(frozen=True)
class Connection:
    """How to reach a controller. The default is a simulated one."""

    url: str = "simulated://"
    patterns: tuple[int, ...] = (1, 2)
    credentials: str | None = None
    """The name of credentials in the settings, never a secret."""
    options: Mapping[str, str | int | float | bool] = field(default_factory=dict)
    """Passed to the adapter, which checks them."""

    @property
    def address(self) -> str | None:
        """What tells one field device from another. None for a simulated controller."""
        if self.url.lower().startswith("simulated:"):
            return None
        return normal_address(self.url, self.options.get("unit"))


@dataclass(frozen=True)
class Controller:
    """The cabinet that runs one signal, or several."""

    id: str
    phases: tuple[Phase, ...]
    """In ascending order of number."""
    connection: Connection = Connection()
    lock_sequence: bool = False
    accept_yellow_trap: bool = False
    runs_other_nodes: bool = False
    """It also runs a node that is not on this corridor."""
    control: Control = "fixed"
    force_off: ForceOff = "floating"
    """Time that a phase leaves unused goes to the coordinated phases, or with `fixed` first to the next phase."""

    @cached_property
    def phase(self) -> Mapping[int, Phase]:
        return {phase.number: phase for phase in self.phases}

    def barriers(self, sequence: PhaseSequence) -> Barriers:
        """The phases by barrier and then by ring, in order of service. A ring that rests in a barrier is left out."""
        if sequence not in self._barriers:
            found: dict[int, dict[int, tuple[int, ...]]] = {}
            for ring, phases in enumerate(sequence):
                for number in phases:
                    rings = found.setdefault(self.phase[number].barrier, {})
                    rings[ring] = (*rings.get(ring, ()), number)
            self._barriers[sequence] = tuple(tuple(found[barrier].values()) for barrier in sorted(found))
        return self._barriers[sequence]

    @cached_property
    def _barriers(self) -> dict[PhaseSequence, Barriers]:
        return {}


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

    def through(self, direction: Direction) -> Movement | None:
        """The movement that carries the band. None where the street is one-way against `direction`."""
        return self._along.get(direction)

    @cached_property
    def _along(self) -> Mapping[str, Movement]:
        return {m.approach: m for m in reversed(self.movements) if m.approach == m.exit}

    def queue_time(self, direction: Direction) -> float:
        return self.queue_clearance if direction == OUTBOUND else self.inbound_queue_clearance


@dataclass(frozen=True)
class Programme:
    """One controller's part of a split plan."""

    cycle: float | None
    """The cycle that the splits add up to. None where they are percentages."""
    splits: Mapping[int, float]
    """Green, yellow and red clearance together. A phase without a split is omitted in this plan."""
    sequence: PhaseSequence
    coordinated: tuple[int, ...]
    """In ascending order; all in one barrier, and at most one in each ring."""
    offset: float | None = None
    """The filed start of the first coordinated green."""
    waived: tuple[int, ...] = ()
    """Phases whose split may be shorter than their crossing, in ascending order."""
    clearance: float = 0.0
    """The end of each split that does not count as green, where that is more than the phase's yellow and red."""
    half_cycle: bool = False
    """It runs twice in each cycle of the corridor."""
    uncoordinated: bool = False
    """As filed it runs on its own, so its offset means nothing."""
    pinned: bool = False
    """Its offset belongs to a crossing street and must not move."""
    recalls: Mapping[int, Recall] = field(default_factory=dict)
    """To write with the splits. A phase that is left out gets the recall that the controller's own patterns give it."""
    min_splits: Mapping[int, float] = field(default_factory=dict)
    """No computed split falls below these, or below its filed seconds where those are less."""
    locked: bool = False
    """Its timing is marked as not to be changed. See `Plan.keep_locked`."""
    pedestrians: Mapping[int, float] = field(default_factory=dict)
    """Calls an hour for each phase's crossing."""
    untimed: bool = False
    """No splits were given, so the planner chooses them. `splits` holds even shares for it to start from."""


@dataclass(frozen=True)
class Plan:
    """What is asked for. The planner turns it into a timing."""

    name: str
    cycle: tuple[int, int]
    programmes: Mapping[str, Programme]
    """By controller id."""
    method: Method = "band"
    ratio: float | None = None
    sequences: Sequences = "fixed"
    min_band: float | None = None
    volumes: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    """Vehicles an hour, by signal id and movement name. A movement that is left out was not counted."""
    keep_locked: bool = False
    """A locked controller keeps its filed cycle, splits, order and offset."""
    splits: Splits = "keep"

    @property
    def chooses_splits(self) -> bool:
        return self.splits == "optimise" or any(programme.untimed for programme in self.programmes.values())

    @cached_property
    def pins(self) -> Mapping[str, int]:
        """The offsets that must not move, by controller id. One that runs the whole cycle comes first."""
        held = {key: p for key, p in self.programmes.items() if p.pinned or (p.locked and self.keep_locked)}
        return {key: round(held[key].offset or 0) for key in sorted(held, key=lambda key: held[key].half_cycle)}


@dataclass(frozen=True)
class Corridor:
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

    @cached_property
    def right_handed(self) -> "Corridor":
        """Itself, or its mirror image where traffic keeps left. There a left turn is the one across the traffic."""
        if self.drive_on == "right":
            return self
        signals = tuple(replace(s, movements=tuple(m.mirrored() for m in s.movements)) for s in self.signals)
        return replace(self, signals=signals, drive_on="right")

    @cached_property
    def controller(self) -> Mapping[str, Controller]:
        return {controller.id: controller for controller in self.controllers}

    @cached_property
    def signals_of(self) -> Mapping[str, tuple[Signal, ...]]:
        """The signals that each controller runs, by its id."""
        found: dict[str, tuple[Signal, ...]] = {}
        for signal in self.signals:
            found[signal.controller] = (*found.get(signal.controller, ()), signal)
        return found

    @cached_property
    def links(self) -> tuple[Link, ...]:
        return tuple(signal.link for signal in self.signals if signal.link)

    @cached_property
    def positions(self) -> tuple[float, ...]:
        """Each signal's outbound distance from the first."""
        return tuple(accumulate((link.distance for link in self.links), initial=0.0))

    def label(self, controller: str) -> str:
        """What messages call a controller: the name of its first signal."""
        return self.signals_of[controller][0].name

    def signal(self, name: str) -> Signal:
        """The signal with that id, or that name, or those words in its name, or that part of it."""
        part = " ".join(name.casefold().split())
        names = [(signal, " ".join(signal.name.casefold().split())) for signal in self.signals]
        words = re.compile(rf"(?<!\w){re.escape(part)}(?!\w)")
        found = (
            [signal for signal in self.signals if signal.id == name]
            or [signal for signal in self.signals if signal.name == name]
            or [signal for signal, own in names if own == part]
            or [signal for signal, own in names if part and words.search(own)]
            or [signal for signal, own in names if part and part in own]
        )
        if len(found) > 1:
            listed = ", ".join(s.name if s.id == s.name else f"{s.name} ({s.id})" for s in found)
            raise InputError(
                f"several signals are named {name!r}, or have it in their names. Give an id or more: {listed}."
            )
        if not found:
            known = ", ".join(s.name if s.id == s.name else f"{s.name} ({s.id})" for s in self.signals)
            raise NotFoundError(f"{self.name} has no signal {name!r}. It has: {known}.")
        return found[0]

    def same_controllers(self, old: "Corridor") -> dict[str, str]:
        """Each controller's id in an earlier revision. It is known by its address, else its id, else its place."""
        reached = {each.connection.address: each.id for each in old.controllers if each.connection.address}
        found = {c.id: reached[c.connection.address] for c in self.controllers if c.connection.address in reached}
        taken = set(found.values())
        found |= {
            key: key for key in self.controller if key in old.controller and key not in found and key not in taken
        }
        # What is left has a new id. A run of them stands for a run of the same length between the same neighbours.
        before, now = list(old.controller), list(self.controller)
        places = SequenceMatcher(None, before, [found.get(key) for key in now], autojunk=False)
        taken = set(found.values())
        for kind, old_start, old_end, start, end in places.get_opcodes():
            if kind == "replace" and old_end - old_start == end - start:
                pairs = zip(now[start:end], before[old_start:old_end], strict=True)
                found |= {key: was for key, was in pairs if key not in found and was not in taken}
        return found

    def arrival_times(self, direction: Direction) -> tuple[float, ...]:
        """For each signal in outbound order, the time to reach it from where `direction` enters the corridor."""
        times = [link.travel_time(direction) for link in self.links]
        if direction == OUTBOUND:
            return tuple(accumulate(times, initial=0.0))
        return tuple(accumulate(reversed(times), initial=0.0))[::-1]

    def plan(self, name: str | None = None) -> Plan:
        """The plan of that name. The name may be left out where there is just one."""
        names = ", ".join(plan.name for plan in self.plans)
        if name is None:
            if len(self.plans) == 1:
                return self.plans[0]
            raise InputError(f"{self.name} has several plans. Name one of: {names}.")
        for plan in self.plans:
            if plan.name == name:
                return plan
        raise NotFoundError(f"{self.name} has no plan '{name}'. Its plans are: {names}.")
