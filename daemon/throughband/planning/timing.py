"""What the planner computes. The fields are the keys of the JSON report."""

from collections.abc import Mapping
from dataclasses import dataclass, is_dataclass
from typing import Any, TypeAlias

from throughband.corridor.controller import PhaseSequence
from throughband.corridor.model import OUTBOUND, Direction

Window = tuple[float, float]
"""Start and length."""


@dataclass(frozen=True)
class Setting:
    """What one controller runs. In a computed timing all of it is whole seconds."""

    cycle: float
    """Half the corridor's where the controller runs twice in each."""
    offset: float
    """The start of the first coordinated green."""
    splits: Mapping[int, float]
    sequence: PhaseSequence
    coordinated: tuple[int, ...]

    @property
    def free(self) -> bool:
        """The timing leaves the controller to run free. Its cycle is then 0."""
        return not self.splits


@dataclass(frozen=True)
class SignalTiming:
    id: str
    name: str
    controller: str
    cycle: float
    offset: float
    splits: Mapping[int, float]
    sequence: PhaseSequence
    coordinated: tuple[int, ...]
    outbound: tuple[Window, ...]
    """On the corridor's clock. A window as long as the cycle is always green."""
    inbound: tuple[Window, ...]

    def windows(self, direction: Direction) -> tuple[Window, ...]:
        return self.outbound if direction == OUTBOUND else self.inbound


@dataclass(frozen=True)
class Band:
    outbound: float
    inbound: float

    def __getitem__(self, direction: Direction) -> float:
        return self.outbound if direction == OUTBOUND else self.inbound


@dataclass(frozen=True)
class Ideal:
    """The bands at a cycle before splits and offsets are rounded."""

    cycle: int
    outbound: float
    inbound: float


@dataclass(frozen=True)
class LinkBand:
    """The bands between two neighbouring signals, named by id."""

    start: str
    end: str
    outbound: float
    inbound: float


@dataclass(frozen=True)
class Section:
    """In a network: a run of a corridor's signals that keep one cycle, from one id to another, and its bands."""

    start: str
    end: str
    cycle: float
    band: Band
    band_start: Band
    alone: Band | None = None
    """For `band`: what it would have if no street crossed it."""
    signals: tuple[SignalTiming, ...] = ()
    """On its own clock, where that is not the corridor's."""


@dataclass(frozen=True)
class Limits:
    """The ids of the signals whose green starts where a band starts or ends where it ends."""

    outbound: tuple[str, ...]
    inbound: tuple[str, ...]


@dataclass(frozen=True)
class SequenceChange:
    controller: str
    name: str
    before: PhaseSequence
    after: PhaseSequence
    description: str
    yellow_traps: tuple[str, ...]
    """The left turns that the new order traps and the filed one did not."""


@dataclass(frozen=True)
class Break:
    """A link at which to cut the corridor in two, and the two-way band that each part could then have."""

    start: str
    end: str
    band_before: float
    band_after: float


@dataclass(frozen=True)
class Performance:
    """A prediction of the platoon model, for all vehicles at the corridor's signals."""

    delay: float
    """Vehicle-hours an hour."""
    stops: float
    """Stops an hour."""
    delay_per_vehicle: float
    """Seconds, for each vehicle that enters the corridor or crosses it."""
    stops_per_vehicle: float


@dataclass(frozen=True)
class Measures:
    """How one movement fares. Those that share lanes have the same ratio, delay and queue."""

    capacity: float
    """Vehicles an hour: its share of what its lanes can serve."""
    ratio: float
    """Volume over capacity."""
    delay: float
    """Seconds a vehicle."""
    level_of_service: str
    queue: float
    """Metres in each lane. In 19 cycles of 20 it is no longer."""


@dataclass(frozen=True)
class MovementMeasures:
    signal: str
    movement: str
    volume: float
    before: Measures | None
    after: Measures
    room: float | None
    """Metres of its bay, or of its link. None where nothing limits its queue."""


@dataclass(frozen=True)
class TypicalSignal:
    id: str
    greens: Mapping[int, float]
    """Each phase's mean green over all cycles, with none where it is skipped."""
    outbound: tuple[Window, ...]
    inbound: tuple[Window, ...]

    def windows(self, direction: Direction) -> tuple[Window, ...]:
        return self.outbound if direction == OUTBOUND else self.inbound


@dataclass(frozen=True)
class Typical:
    """The greens that actuation gives on average, and the bands through them. A timing's own are guaranteed."""

    band: Band
    band_start: Band
    signals: tuple[TypicalSignal, ...]


@dataclass(frozen=True)
class Prediction:
    before: Performance | None
    """Under the timing that this one replaces: the filed one in a report, the running one in a deployment."""
    after: Performance
    movements: tuple[MovementMeasures, ...] = ()
    """Each one that has traffic. A deployment does not keep them."""


@dataclass(frozen=True)
class Timing:
    corridor: str
    plan: str
    method: str
    """`filed` for a plan's own numbers, and `reported` for those read from the controllers."""
    cycle: float
    band: Band
    band_start: Band
    """When each band leaves the first signal on its way."""
    signals: tuple[SignalTiming, ...]
    links: tuple[LinkBand, ...]
    limits: Limits
    sequence_changes: tuple[SequenceChange, ...] = ()
    ideal: Ideal | None = None
    optimum: Ideal | None = None
    """For `rotation`: what `band` would give."""
    ratio: float | None = None
    breaks: tuple[Break, ...] = ()
    prediction: Prediction | None = None
    warnings: tuple[str, ...] = ()
    typical: Typical | None = None
    """It comes with the prediction, where any controller is actuated."""
    sections: tuple[Section, ...] = ()

    @property
    def settings(self) -> dict[str, Setting]:
        """What each controller runs, by its id."""
        return {s.controller: Setting(s.cycle, s.offset, s.splits, s.sequence, s.coordinated) for s in self.signals}

    def to_dict(self) -> dict[str, Any]:
        """The JSON report, to a hundredth."""
        return dict(rounded(self, 2))


@dataclass(frozen=True)
class ControllerTiming:
    id: str
    name: str
    cycle: float
    """0 where it runs free, or by its own schedule."""
    offset: float
    splits: Mapping[int, float]
    sequence: PhaseSequence
    coordinated: tuple[int, ...]
    plan: str
    """In a deployment, an override gives some controllers another plan than the rest."""


@dataclass(frozen=True)
class NetworkTiming:
    network: str
    plan: str
    method: str
    controllers: tuple[ControllerTiming, ...]
    corridors: tuple[Timing, ...]
    sequence_changes: tuple[SequenceChange, ...] = ()
    prediction: Prediction | None = None
    warnings: tuple[str, ...] = ()

    @property
    def settings(self) -> dict[str, Setting]:
        return {c.id: Setting(c.cycle, c.offset, c.splits, c.sequence, c.coordinated) for c in self.controllers}

    @property
    def cycle(self) -> float:
        """The longest."""
        return max(controller.cycle for controller in self.controllers)

    def along(self, corridor: str) -> Timing | None:
        return next((each for each in self.corridors if each.corridor == corridor), None)

    def to_dict(self) -> dict[str, Any]:
        """The JSON report, to a hundredth."""
        return dict(rounded(self, 2))


AnyTiming: TypeAlias = Timing | NetworkTiming


def rounded(value: Any, digits: int) -> Any:
    """Values as JSON takes them, without the noise of floats."""
    if isinstance(value, float):
        value = round(float(value), digits)
        return int(value) if value.is_integer() else value
    if isinstance(value, tuple | list):
        return [rounded(item, digits) for item in value]
    if is_dataclass(value):
        value = vars(value)
    if isinstance(value, dict):
        return {str(key): rounded(item, digits) for key, item in value.items()}
    return value
