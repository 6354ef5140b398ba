"""A plan: what is asked of the planner, with each controller's part of it. Times are seconds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from throughband.corridor.controller import PhaseSequence

Method = Literal["rotation", "band", "delay", "filed"]
Sequences = Literal["fixed", "safe", "any"]
Recall = Literal["none", "min", "ped", "max", "max_ped", "fixed", "other"]
Splits = Literal["keep", "optimise"]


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
    extra_green: Mapping[int, float] = field(default_factory=dict)
    """How much longer an actuated phase was measured to run than the model expects from its traffic."""
    simulated: bool = False
    """Some of its volumes were measured in simulated logs."""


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
    keep_cycles: bool = False
    """In a network: each controller keeps its filed cycle, and one that is filed as uncoordinated runs free."""

    @property
    def chooses_splits(self) -> bool:
        return self.splits == "optimise" or any(programme.untimed for programme in self.programmes.values())

    @cached_property
    def pins(self) -> Mapping[str, int]:
        """The offsets that must not move, by controller id. One that runs the whole cycle comes first."""
        held = {key: p for key, p in self.programmes.items() if p.pinned or (p.locked and self.keep_locked)}
        return {key: round(held[key].offset or 0) for key in sorted(held, key=lambda key: held[key].half_cycle)}
