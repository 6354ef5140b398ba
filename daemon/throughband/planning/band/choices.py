"""Each controller's windows under each order that it may take, as arrays over the candidate cycles.

A piece is a run of departure times, from the end at which a direction enters the corridor, that meets green. It is
counted from the start of the controller's first barrier. Pieces may overlap, and one may be empty at some cycles.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any, Final

import numpy as np

from throughband.corridor.controller import PhaseSequence
from throughband.corridor.model import DIRECTIONS, Direction, Signal
from throughband.corridor.rings import lost_time, overlapped, phase_starts
from throughband.planning.envelope import CLOSE, Groups, Indexes, wrap
from throughband.planning.problem import Problem
from throughband.planning.splits import Floats
from throughband.planning.timing import Setting

Times = Any
"""An array with one value for each cycle, or a float where there is one cycle."""
Piece = tuple[Times, Times]

ALWAYS: Final = 4
"""A movement that is always green has one piece this many cycles long, which no offset can miss."""


@dataclass(frozen=True)
class Option:
    """One controller in one order."""

    controller: str
    sequence: PhaseSequence
    swaps: int
    allowed: list[bool]
    """At each cycle."""
    zero: Times
    """The start of the first coordinated green."""
    pieces: Mapping[tuple[str, Direction], list[Piece]]
    """By signal id and direction."""


class Choices:
    """One column for each way in which a controller can carry the bands: an order, and a piece each way."""

    def __init__(
        self,
        problem: Problem,
        cycles: Times,
        own_cycles: Mapping[str, Times],
        splits: Mapping[str, Mapping[int, Times]],
    ) -> None:
        corridor = problem.corridor
        self.problem, self.own_cycles, self.splits = problem, own_cycles, splits
        self.cycles: Floats = np.atleast_1d(np.asarray(cycles, dtype=float))
        self._cycles = cycles
        self._arrival = {
            (signal.id, direction): time
            for direction in DIRECTIONS
            for signal, time in zip(corridor.signals, corridor.arrival_times(direction), strict=True)
        }
        self.options: list[Option] = []
        self._each = {key: self._options(key, signals) for key, signals in corridor.signals_of.items()}
        columns, owners, options = [], [], []
        for index, controller in enumerate(corridor.controllers):
            for option in self._each[controller.id]:
                there, back = (self._carried(option, direction) for direction in DIRECTIONS)
                columns += [(*one, *other) for one in there for other in back]
                owners += [index] * (len(there) * len(back))
                options += [len(self.options)] * (len(there) * len(back))
                self.options.append(option)
        table: Floats = np.ascontiguousarray(np.array(columns).reshape(len(columns), 4, -1).transpose(1, 2, 0))
        self.out_start: Floats = table[0]
        self.out_length: Floats = table[1]
        self.in_start: Floats = table[2]
        self.in_length: Floats = table[3]
        self.groups = Groups(np.array(owners))
        self.option_of: Indexes = np.array(options)
        self.allowed = np.array([option.allowed for option in self.options]).T[:, self.option_of]

    @classmethod
    def exact(cls, problem: Problem) -> "Choices":
        """At every candidate cycle, with splits that are not rounded."""
        cycles = np.array(problem.cycles, dtype=float)
        own = {key: scaler.own_cycles(cycles) for key, scaler in problem.scalers.items()}
        return cls(problem, cycles, own, {key: scaler.exact(own[key]) for key, scaler in problem.scalers.items()})

    @classmethod
    def whole(cls, problem: Problem, cycle: int) -> "Choices":
        """At one cycle, with the splits that are deployed."""
        settings = problem.whole_settings(cycle)
        return cls(
            problem, cycle, {k: s.cycle for k, s in settings.items()}, {k: s.splits for k, s in settings.items()}
        )

    @cached_property
    def centre(self) -> Floats:
        """The middle of the inbound piece less the middle of the outbound one."""
        return self.in_start - self.out_start + (self.in_length - self.out_length) / 2

    def setting(self, option: Option, barrier_start: float, row: int = 0) -> Setting:
        """What the controller runs when its first barrier starts at that time."""
        key = option.controller
        cycle = _at(self.own_cycles[key], row)
        return Setting(
            cycle,
            (barrier_start + _at(option.zero, row)) % cycle,
            {number: _at(split, row) for number, split in self.splits[key].items()},
            option.sequence,
            self.problem.plan.programmes[key].coordinated,
        )

    def lag(self, key: str) -> Times:
        """How much later than the first pinned controller another starts its first barrier."""
        tied = self.problem.tied
        first = next(iter(tied))
        return (tied[key] - self._each[key][0].zero) - (tied[first] - self._each[first][0].zero)

    def _carried(self, option: Option, direction: Direction) -> list[Piece]:
        """Pinned controllers move as one. The first answers for all their stop lines, and the others for none."""
        tied, signals_of = self.problem.tied, self.problem.corridor.signals_of
        if option.controller not in tied:
            return reduce(self._common, [option.pieces[s.id, direction] for s in signals_of[option.controller]])
        if option.controller != next(iter(tied)):
            return [(self._cycles * 0.0, self._cycles * float(ALWAYS))]
        stop_lines = [
            [(start + self.lag(key), length) for start, length in self._each[key][0].pieces[signal.id, direction]]
            for key in tied
            for signal in signals_of[key]
        ]
        return reduce(self._common, stop_lines)

    def _options(self, key: str, signals: Sequence[Signal]) -> list[Option]:
        problem, splits = self.problem, self.splits[key]
        controller, programme = problem.corridor.controller[key], problem.plan.programmes[key]
        if problem.depends_on_splits(key):
            at_each = [
                problem.sequences(key, {number: _at(split, row) for number, split in splits.items()})
                for row in range(len(self.cycles))
            ]
        else:
            at_each = [problem.sequences(key, programme.splits)]
        # Only an overlap's green depends on the order.
        fixed = {
            (signal.id, d): self._greens(signal, d, programme.sequence)
            for signal in signals
            for d in DIRECTIONS
            if not ((movement := signal.through(d)) and len(movement.green_phases) > 1)
        }
        found = []
        for sequence, swaps in {order: swaps for orders in at_each for order, swaps in orders.items()}.items():
            starts = phase_starts(controller, sequence, splits)
            pieces = {
                (s.id, d): self._pieces(s, d, starts, fixed.get((s.id, d)) or self._greens(s, d, sequence))
                for s in signals
                for d in DIRECTIONS
            }
            firsts = [starts[number] for number in programme.coordinated]
            zero = reduce(np.minimum, firsts) if isinstance(firsts[0], np.ndarray) else min(firsts)
            allowed = [sequence in orders for orders in at_each] * (len(self.cycles) // len(at_each))
            found.append(Option(key, sequence, swaps, allowed, zero, pieces))
        return found

    def _greens(self, signal: Signal, direction: Direction, sequence: PhaseSequence) -> dict[int, Times]:
        """Of the phases that hold a band. None do where the movement runs free, or does not exist."""
        movement, key = signal.through(direction), signal.controller
        if movement is None or movement.free:
            return {}
        controller, programme = self.problem.corridor.controller[key], self.problem.plan.programmes[key]
        splits, carried = self.splits[key], overlapped(controller, sequence, movement)
        return {
            number: splits[number] - (0 if number in carried else lost_time(controller, programme, number))
            for number in movement.green_phases
            if number in splits
        }

    def _pieces(
        self, signal: Signal, direction: Direction, starts: Mapping[int, Times], greens: Mapping[int, Times]
    ) -> list[Piece]:
        cycles, own = self._cycles, self.own_cycles[signal.controller]
        if not greens:
            return [(cycles * 0.0, cycles * float(ALWAYS))]
        pieces = [(starts[number], green) for number, green in greens.items()]
        queue = signal.queue_time(direction)
        if len(pieces) > 1 or len(starts) <= len(self.problem.plan.programmes[signal.controller].sequence):
            pieces = [(start, _reach(start, length, pieces, own, cycles)) for start, length in pieces]
        if self.problem.scalers[signal.controller].programme.half_cycle:
            pieces += [(start + own, length) for start, length in pieces]
        shift = queue - self._arrival[signal.id, direction]
        return [(start + shift, length - queue if queue else length) for start, length in pieces]

    def _common(self, these: list[Piece], those: list[Piece]) -> list[Piece]:
        """What two stop lines of one controller both let through: each piece of it starts where one of theirs does."""
        found = [
            (start, np.minimum(length, other_length - wrap(start - other + CLOSE / 100, self._cycles) + CLOSE / 100))
            for ones, others in ((these, those), (those, these))
            for start, length in ones
            for other, other_length in others
        ]
        kept: list[Piece] = []
        for start, length in sorted(found, key=lambda piece: -float(np.sum(piece[1]))):
            within = (np.all((length <= 0) | (wrap(start - a, self._cycles) + length <= g + CLOSE)) for a, g in kept)
            if not any(within):
                kept.append((start, length))
        return kept


def _reach(start: Times, length: Times, pieces: list[Piece], own_cycles: Times, cycles: Times) -> Times:
    """How far green runs on from `start`, through every piece that touches it."""
    for _ in pieces:
        for other, other_length in pieces:
            gap = wrap(other - start, own_cycles)
            length = np.where(gap <= length + CLOSE / 10, np.maximum(length, gap + other_length), length)
    return np.where(length >= own_cycles - CLOSE / 10, cycles * float(ALWAYS), length)


def _at(times: Times, row: int) -> float:
    value: float = times.item(row) if isinstance(times, np.ndarray) else times
    return value
