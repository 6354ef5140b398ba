"""A controller's stop-line detectors, and which phase each calls.

SUMO wires a detector only to a phase that shows its lane a protected green, so a lane that only gives way would never
be served. Each controller therefore also runs a rack: an empty road beside the map, with one lane for each detector.
A rack lane is green in the phase that is to be called, and reads the detector of the real lane.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Final
from xml.etree.ElementTree import Element

from throughband.corridor.actuation import called_phase
from throughband.corridor.model import Movement

LENGTH: Final = 20.0
"""Metres of each lane before the stop line."""


@dataclass(frozen=True)
class Detectors:
    controller: str
    rack: str
    """The id of the rack's edge. Its last lane has no detector, and is for a phase that has none."""
    lanes: tuple[tuple[str, Movement], ...]
    """Each approach lane's id, with the movement that owns it."""

    @property
    def size(self) -> int:
        return len(self.lanes) + 1

    def lights(self, phase: int, running: Collection[int]) -> str:
        calling = "".join("G" if called_phase(host, running) == phase else "r" for _, host in self.lanes)
        return calling + ("r" if "G" in calling else "G")

    def parameters(self) -> dict[str, str]:
        """The real lanes are given detectors that see nothing, so that only the rack calls."""
        wired = {f"{self.rack}_{number}": lane for number, (lane, _) in enumerate(self.lanes)}
        return wired | {lane: rack_lane for rack_lane, lane in wired.items()}

    def elements(self) -> list[Element]:
        """Each has the id of its lane."""
        return [
            Element(
                "laneAreaDetector",
                id=lane,
                lane=lane,
                pos=f"{-LENGTH:g}",
                endPos="-0.1",
                friendlyPos="true",
                period="86400",
                file="NUL",
            )
            for lane in self.parameters()
        ]
