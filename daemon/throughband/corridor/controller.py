"""A controller: its phases, and how to reach it. Times are seconds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from throughband.corridor.addresses import normal_address
from throughband.corridor.detectors import Detector

PhaseRecall = Literal["none", "min", "ped", "max"]
Control = Literal["fixed", "actuated"]
ForceOff = Literal["floating", "fixed"]
PhaseSequence = tuple[tuple[int, ...], ...]
"""For each ring that has phases, in ring order, its phases in the order of service."""
Barriers = tuple[tuple[tuple[int, ...], ...], ...]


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
    log_id: str | None = None
    """Its id in event logs."""
    detectors: tuple[Detector, ...] = ()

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
