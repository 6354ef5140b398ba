"""When each phase really runs: an actuated controller is run through a sample of cycles, and the means are taken.

Arrays go by setting, so that many sets of splits are tried at once, and inside also by cycle of the sample.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Final

import numpy as np
from numpy.typing import NDArray

from throughband.corridor.actuation import barrier_of, holding_phases
from throughband.corridor.controller import Controller
from throughband.corridor.plan import Programme
from throughband.corridor.rings import lost_time, phase_starts
from throughband.planning.delay.calls import SAMPLE, Calls
from throughband.planning.delay.profiles import overflow_delay
from throughband.planning.splits import Floats
from throughband.planning.timing import Setting

NEVER: Final = 1e-9
"""The weight of a cycle in which a phase is skipped, so that one which never runs still has a mean."""


@dataclass(frozen=True)
class Service:
    """One phase, in the cycles in which it runs. Times count from the programmed start of the coordinated green."""

    start: Floats
    length: Floats
    """Green and clearance, as a split is."""
    split: Floats
    spare: Floats
    """How much longer it could have run."""
    chance: Floats
    """That it runs in a cycle."""
    scatter: Floats
    """The standard deviation of its start."""
    gaps_out: bool = False


def programmed(controller: Controller, settings: Sequence[Setting]) -> dict[int, Service]:
    """At fixed time. The settings differ only in their splits."""
    first = settings[0]
    splits = {number: np.array([setting.splits[number] for setting in settings], float) for number in first.splits}
    starts = phase_starts(controller, first.sequence, splits)
    zero = np.min([starts[number] for number in first.coordinated], axis=0)
    none = np.zeros(len(settings))
    return {
        number: Service(starts[number] - zero, split, split, none, none + 1, none) for number, split in splits.items()
    }


def joined(parts: Sequence[Mapping[int, Service]]) -> Mapping[int, Service]:
    """The settings of all the parts, one after another."""
    if len(parts) == 1:
        return parts[0]
    found = {}
    for number, first in parts[0].items():
        rows = [(s.start, s.length, s.split, s.spare, s.chance, s.scatter) for s in (part[number] for part in parts)]
        start, length, split, spare, chance, scatter = np.concatenate(rows, axis=1)
        found[number] = Service(start, length, split, spare, chance, scatter, first.gaps_out)
    return found


@dataclass
class _Turn:
    """One phase in each cycle of the sample."""

    start: Floats
    end: Floats
    latest: Floats
    runs: Floats


class Sample:
    """With `free` there is no coordination, and `cycle` is a guess at the mean cycle."""

    def __init__(
        self,
        controller: Controller,
        programme: Programme,
        settings: Sequence[Setting],
        calls: Mapping[int, Calls],
        cycle: float,
        *,
        free: bool = False,
    ) -> None:
        self._controller, self._programme, self._calls = controller, programme, calls
        self._cycle, self._free = cycle, free
        self._planned = programmed(controller, settings)
        self._main = holding_phases(controller, programme, settings[0].coordinated)
        self._turns: dict[int, _Turn] = {}
        barriers = controller.barriers(settings[0].sequence)
        main = barrier_of(barriers, self._main)
        opens = self._planned[barriers[main][0][0]].start[:, None] + np.zeros(SAMPLE)
        time = self._run(barriers[main], opens, 0.0)
        for index in range(main + 1, main + len(barriers)):
            time = self._run(barriers[index % len(barriers)], time, cycle * (index // len(barriers)))
        self.mean_cycle: Floats = (time - opens).mean(axis=1)
        if not free:
            # Coordination fixed the end of the first pass. The second has the early return.
            self._run(barriers[main], time - cycle, 0.0)

    def services(self) -> dict[int, Service]:
        times = np.array([(turn.start, turn.end, turn.latest) for turn in self._turns.values()])
        weights = np.array([turn.runs for turn in self._turns.values()]) + NEVER
        runs = weights.sum(axis=-1)
        start, end, latest = np.einsum("ptsc,psc->tps", times, weights) / runs
        length, spare = np.clip(end - start, 0, self._cycle), np.maximum(latest - end, 0)
        chance, scatter = np.minimum(runs / SAMPLE, 1), times[:, 0].std(axis=-1)
        found = {}
        for at, number in enumerate(self._turns):
            gaps_out = (self._free or number not in self._main) and math.isfinite(self._calls[number].least[0])
            split = self._planned[number].split
            found[number] = Service(start[at], length[at], split, spare[at], chance[at], scatter[at], gaps_out)
        return found

    def _run(self, rings: Sequence[tuple[int, ...]], opens: Floats, shift: float) -> Floats:
        """One barrier. Returns when it is crossed, which all rings do together."""
        ends = []
        for ring in rings:
            time = opens
            for number in ring:
                turn = self._turns[number] = self._serve(number, time, shift)
                time = np.where(turn.runs > 0, turn.end, time)
            ends.append(time)
        closes: Floats = np.max(ends, axis=0)
        entered = closes > opens
        for ring in rings:
            self._hold([self._turns[number] for number in ring], closes, entered)
        return closes

    def _hold(self, turns: Sequence[_Turn], closes: Floats, entered: NDArray[np.bool_]) -> None:
        """The last phase that runs in a ring stays green to the barrier. A ring with no call enters its last."""
        idle = np.all([turn.runs == 0 for turn in turns], axis=0)
        turns[-1].runs = np.where(idle & entered, 1.0, turns[-1].runs)
        last = entered
        for turn in reversed(turns):
            turn.end = np.where(last & (turn.runs > 0), closes, turn.end)
            last = last & (turn.runs == 0)

    def _serve(self, number: int, start: Floats, shift: float) -> _Turn:
        planned, calls = self._planned[number], self._calls[number]
        split, always = planned.split[:, None], np.ones_like(start)
        force_off = planned.start[:, None] + split + shift + 0 * start
        if number in self._main and not self._free:
            return _Turn(start, force_off, force_off, always)
        latest = start + split if self._free or self._controller.force_off == "floating" else force_off
        lost = lost_time(self._controller, self._programme, number)
        green = calls.least * always
        most = np.maximum((latest - start).sum(axis=1, keepdims=True) / SAMPLE - lost, 1.0)
        for queue in calls.queues:
            # What a full green leaves behind is there in the next cycle.
            capacity = np.maximum(queue.rate * (most - queue.wait), 0.5) / self._cycle
            left_over = overflow_delay(np.array(queue.flow), capacity, actuated=True) * capacity
            need = queue.wait + (queue.arrivals + left_over) / queue.rate + calls.extension
            green = np.maximum(green, need * (queue.arrivals + left_over >= 1))
        if calls.extra:
            green = np.maximum(green + calls.extra, calls.least)
        runs = always if number in self._main else calls.called * always
        return _Turn(start, np.minimum(start + green + lost, latest), latest, runs)
