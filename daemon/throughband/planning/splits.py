"""A split plan at another cycle. Splits keep their shares, except that none falls below its floor."""

import math
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from throughband.corridor.controller import Controller
from throughband.corridor.limits import EPSILON, MIN_CYCLE
from throughband.corridor.plan import Programme
from throughband.corridor.rings import lost_time
from throughband.planning.timing import Setting

Floats: TypeAlias = NDArray[np.float64]


def split_floor(controller: Controller, programme: Programme, number: int) -> float:
    """The shortest split that is safe."""
    phase = controller.phase[number]
    crossing = phase.crossing_minimum
    if number in programme.waived:
        # A waived split never shrinks below its filed seconds. A percentage has none.
        crossing = 0.0 if programme.cycle is None else min(crossing, programme.splits[number])
    return max(phase.min_green + lost_time(controller, programme, number), crossing, 1.0)


def _least_split(programme: Programme, number: int) -> float:
    """The file's own floor. A percentage has no filed seconds to cap it."""
    least = programme.min_splits.get(number, 0.0)
    return least if programme.cycle is None else min(least, programme.splits[number])


class Scaler:
    """Rescales one programme, so that each ring sums to the cycle and the rings agree at each barrier.

    `shares` take the place of its splits. Its floors stay.
    """

    def __init__(self, controller: Controller, programme: Programme, shares: Mapping[int, float] | None = None) -> None:
        shares = shares or programme.splits
        self.controller = controller
        self.programme = programme
        self._barriers = controller.barriers(programme.sequence)
        safe = {number: split_floor(controller, programme, number) for number in programme.splits}
        self._floors = {number: max(floor, _least_split(programme, number)) for number, floor in safe.items()}
        barrier_floors = self._by_barrier(self._floors)
        self.exact_minimum = sum(barrier_floors)
        self._of_cycle = _Sharing(self._by_barrier(shares), barrier_floors)
        self._of_ring = {
            ring: _Sharing([shares[n] for n in ring], [self._floors[n] for n in ring])
            for rings in self._barriers
            for ring in rings
        }
        self.whole_floors = {number: math.ceil(floor - EPSILON) for number, floor in self._floors.items()}
        self.shortest_cycle = self._roomy_cycle = int(sum(self._by_barrier(self.whole_floors)))
        """The shortest cycle that holds every floor in whole seconds."""
        self._tight_floors = self.whole_floors
        if programme.cycle and self._roomy_cycle > programme.cycle:
            # Least splits in tenths, all rounded up, would not fit the very cycle that they are filed in.
            self._tight_floors = {number: math.ceil(floor - EPSILON) for number, floor in safe.items()}
            fitting = max(sum(self._by_barrier(self._tight_floors)), self.exact_minimum, int(programme.cycle))
            self.shortest_cycle = math.ceil(fitting - EPSILON)

    def own_cycles(self, cycles: Floats) -> Floats:
        """The cycle that the controller runs: half the corridor's, where it is filed so and that fits."""
        if not self.programme.half_cycle:
            return cycles
        return np.where((cycles % 2 == 0) & (cycles / 2 >= max(self.shortest_cycle, MIN_CYCLE)), cycles / 2, cycles)

    def exact(self, own_cycles: Floats) -> dict[int, Floats]:
        """The splits at each cycle before rounding."""
        lengths = self._of_cycle.over(own_cycles)
        return {
            number: split
            for rings, length in zip(self._barriers, lengths, strict=True)
            for ring in rings
            for number, split in zip(ring, self._of_ring[ring].over(length), strict=True)
        }

    def exact_at(self, own_cycle: float) -> dict[int, float]:
        return {
            number: split
            for rings, length in zip(self._barriers, self._of_cycle.at(float(own_cycle)), strict=True)
            for ring in rings
            for number, split in zip(ring, self._of_ring[ring].at(length), strict=True)
        }

    def whole(self, cycle: int) -> Setting:
        """The whole-second setting for a corridor cycle, in the filed order and with offset 0."""
        own = int(self.own_cycles(np.array([float(cycle)]))[0]) if self.programme.half_cycle else int(cycle)
        floors = self.whole_floors if own >= self._roomy_cycle else self._tight_floors
        lengths = _round_together(self._of_cycle.at(own), self._by_barrier(floors), own)
        splits: dict[int, float] = {}
        for rings, length in zip(self._barriers, lengths, strict=True):
            for ring in rings:
                whole = _round_together(self._of_ring[ring].at(length), [floors[number] for number in ring], length)
                splits |= zip(ring, whole, strict=True)
        return Setting(own, 0, splits, self.programme.sequence, self.programme.coordinated)

    def _by_barrier(self, values: Mapping[int, float]) -> list[float]:
        return [max(sum(values[number] for number in ring) for ring in rings) for rings in self._barriers]


class _Sharing:
    """Parts of max(floor, scale × share) that sum to a total. Their sum is piecewise linear in the scale."""

    def __init__(self, shares: Sequence[float], floors: Sequence[float]) -> None:
        self._pairs = list(zip(shares, floors, strict=True))
        self._corners = sorted(floor / share for share, floor in self._pairs)
        self._corners.append(self._corners[-1] + 1e4)
        self._totals = [sum([max(floor, k * share) for share, floor in self._pairs]) for k in self._corners]

    def over(self, totals: Floats) -> list[Floats]:
        if len(self._pairs) == 1:
            return [totals]
        scale = np.interp(totals, self._totals, self._corners)
        return [np.maximum(scale * share, floor) for share, floor in self._pairs]

    def at(self, total: float) -> list[float]:
        if len(self._pairs) == 1:
            return [total]
        scale = float(np.interp(total, self._totals, self._corners))
        return [max(scale * share, floor) for share, floor in self._pairs]


def _round_together(wanted: list[float], floors: Sequence[float], total: int) -> list[int]:
    """Whole seconds by largest remainder. Rounding each part alone would miss the total."""
    parts = [int(max(floor, math.floor(part + EPSILON))) for part, floor in zip(wanted, floors, strict=True)]
    while sum(parts) < total:
        parts[max(range(len(parts)), key=lambda i: round(wanted[i] - parts[i], 6))] += 1
    while sum(parts) > total:
        spare = [i for i in range(len(parts)) if parts[i] > floors[i]]
        parts[max(spare, key=lambda i: round((parts[i] - 1) / wanted[i], 6))] -= 1
    return parts
