"""What a method is asked to solve, and what it answers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Final

from throughband.corridor.controller import PhaseSequence
from throughband.corridor.limits import EPSILON
from throughband.corridor.model import DIRECTIONS, Corridor, Direction
from throughband.corridor.plan import Plan
from throughband.errors import InputError
from throughband.planning.sequences import candidate_orders, may_trap, new_yellow_traps
from throughband.planning.splits import Scaler
from throughband.planning.timing import Break, Ideal, Setting

THIN_BAND: Final = 5.0


@dataclass(frozen=True)
class Problem:
    corridor: Corridor
    plan: Plan
    """With the caller's choices of method, cycle, ratio and sequences in place."""
    thin_band: float = THIN_BAND
    """A two-way band narrower than this is of no use to drivers."""
    chosen: Mapping[str, Scaler] = field(default_factory=dict)
    """By controller: splits that were chosen in place of the plan's."""
    unswapped: frozenset[str] = frozenset()
    """The controllers that keep their filed order, whatever the plan allows."""
    progress: Callable[[int, int], None] = lambda done, total: None

    @cached_property
    def scalers(self) -> Mapping[str, Scaler]:
        programmes = self.plan.programmes
        return {c.id: self.chosen.get(c.id) or Scaler(c, programmes[c.id]) for c in self.corridor.controllers}

    def with_splits(self, settings: Mapping[str, Setting], cycle: int) -> "Problem":
        """The same, with the shares of these settings at that cycle. It keeps its own range of cycles."""
        chosen = dict(self.chosen)
        for key, setting in settings.items():
            programme = replace(self.plan.programmes[key], half_cycle=setting.cycle != cycle)
            chosen[key] = Scaler(self.corridor.controller[key], programme, setting.splits)
        return replace(self, chosen=chosen)

    @cached_property
    def cycles(self) -> range:
        """The whole-second cycles in the plan's range that hold every controller's minimums."""
        key = max(self.scalers, key=lambda key: self.scalers[key].shortest_cycle)
        low, high = self.plan.cycle
        shortest = self.scalers[key].shortest_cycle
        if shortest > high and self.scalers[key].exact_minimum <= high + EPSILON:
            raise InputError(
                f"plan {self.plan.name}, {self.corridor.label(key)}: controllers take splits in whole seconds, and its "
                f"minimums rounded up to those need {shortest} s, not {high} s. Use a cycle of at least {shortest} s."
            )
        if shortest > high:
            raise InputError(
                f"plan {self.plan.name}, {self.corridor.label(key)}: its minimum greens, clearances, crossings and "
                f"least splits do not fit in {high} s. Use a cycle of at least {shortest} s, or waive a crossing."
            )
        return range(max(low, shortest), high + 1)

    @cached_property
    def ratio(self) -> float:
        """Inbound band over outbound band: as asked, else as the through volumes, else 1."""
        if self.plan.ratio is not None:
            return self.plan.ratio
        counted = []
        for signal in self.corridor.signals:
            volumes = self.plan.volumes.get(signal.id, {})
            both = [volumes.get(m.name, 0) if (m := signal.through(d)) else 0 for d in DIRECTIONS]
            if all(both):
                counted.append(both)
        if not counted:
            return 1.0
        return min(max(round(sum(both[1] for both in counted) / sum(both[0] for both in counted), 2), 0.1), 10.0)

    @cached_property
    def open_directions(self) -> tuple[Direction, ...]:
        """The directions in which the whole corridor can be driven."""
        found = tuple(d for d in DIRECTIONS if all(signal.through(d) for signal in self.corridor.signals))
        if not found:
            closed = [next(s.name for s in self.corridor.signals if not s.through(d)) for d in DIRECTIONS]
            raise InputError(
                f"{self.corridor.name} cannot be driven from end to end: it is closed outbound at {closed[0]} and "
                f"inbound at {closed[1]}. Break the corridor between them."
            )
        return found

    @cached_property
    def tied(self) -> Mapping[str, int]:
        """The pins, where there are several. One alone binds nothing, since all offsets can shift to meet it."""
        return self.plan.pins if len(self.plan.pins) > 1 else {}

    def with_ties(self, settings: Mapping[str, Setting]) -> dict[str, Setting]:
        """Put each pinned controller at its distance from the first."""
        if not self.tied:
            return dict(settings)
        shift = self._past_pin(settings)
        moved = {
            key: replace(settings[key], offset=(pin + shift) % settings[key].cycle) for key, pin in self.tied.items()
        }
        return {**settings, **moved}

    def on_pins(self, settings: Mapping[str, Setting]) -> dict[str, Setting]:
        """Shift all offsets together, so that the first pinned one is as filed."""
        shift = self._past_pin(settings) if self.plan.pins else 0
        return {key: replace(s, offset=int((s.offset - shift) % s.cycle)) for key, s in settings.items()}

    def _past_pin(self, settings: Mapping[str, Setting]) -> float:
        key, pin = next(iter(self.plan.pins.items()))
        return settings[key].offset - pin

    def check(self) -> None:
        """Raises where no timing could be computed."""
        _ = self.cycles, self.open_directions

    def whole_settings(self, cycle: int) -> dict[str, Setting]:
        """Each controller's whole-second splits at a cycle, in the filed order and with offset 0."""
        return {key: scaler.whole(cycle) for key, scaler in self.scalers.items()}

    def sequences(self, controller: str, splits: Mapping[int, float]) -> dict[PhaseSequence, int]:
        """The orders that the plan allows with these splits, each with the number of pairs that it swaps."""
        orders = self._orders[controller]
        if not self.depends_on_splits(controller):
            return orders
        return {
            o: swaps
            for o, swaps in orders.items()
            if not new_yellow_traps(self.corridor, self.plan, controller, o, splits)
        }

    def depends_on_splits(self, controller: str) -> bool:
        """Whether an order makes a yellow trap does: two lagging turns of unequal length make one."""
        return self.plan.sequences == "safe" and may_trap(self.corridor, controller)

    @cached_property
    def _orders(self) -> Mapping[str, dict[PhaseSequence, int]]:
        filed = {key: {self.plan.programmes[key].sequence: 0} for key in self.unswapped}
        return {
            key: filed.get(key) or candidate_orders(self.corridor, self.plan, key) for key in self.corridor.controller
        }

    def at_cycle(self, cycle: int) -> "Problem":
        return replace(self, plan=replace(self.plan, cycle=(cycle, cycle)))


@dataclass(frozen=True)
class Solution:
    cycle: int
    settings: Mapping[str, Setting]
    """Whole seconds, by controller id."""
    ideal: Ideal | None = None
    optimum: Ideal | None = None
    breaks: tuple[Break, ...] = ()
    warnings: tuple[str, ...] = ()
