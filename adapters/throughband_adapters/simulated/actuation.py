"""The lights of a coordinated controller, with simple actuation.

A phase that is not called is skipped, and one that runs out of traffic or reaches its maximum ends early. No phase runs
past its planned end, so the time that is saved goes to the coordinated phases, which come back early. With no call at
all they stay green. Calls are drawn from the time alone, so two controllers with one timing show the same lights.
"""

import math
from random import Random
from typing import Literal, NamedTuple

from throughband_adapters.contract import Recall
from throughband_adapters.simulated.database import Database
from throughband_adapters.simulated.rings import Service

Colour = Literal["green", "yellow", "red"]


class Round(NamedTuple):
    """From one end of the coordinated greens to their next start."""

    served: dict[int, Service]
    """The coordinated phases are in it by their ends."""
    returns: dict[int, float]
    """When each coordinated phase is green again."""


class Lights:
    """Times are seconds from the start of the first barrier of cycle 0."""

    def __init__(self, database: Database, pattern: int) -> None:
        self._database, self._pattern = database, pattern
        self._cycle = database.value("cycle", pattern)
        self._planned = database.services(pattern)
        self._phases = {phase.number: phase for phase in database.phases if phase.number in self._planned}
        coordinated = database.coordinated(pattern)
        self.local_zero = database.local_zero(self._planned, coordinated)
        self._main = self._phases[min(coordinated)].barrier
        self._held = {}
        """By ring: the phase that it rests in."""
        for number in sorted(self._planned, key=lambda n: (n in coordinated, self._planned[n].green)):
            if self._phases[number].barrier == self._main:
                self._held[self._phases[number].ring] = number

    def at(self, time: float) -> dict[int, Colour]:
        """Without the phases that are red."""
        colours: dict[int, Colour] = dict.fromkeys(self._held.values(), "green")
        for count in (math.floor(time / self._cycle) - 1, math.floor(time / self._cycle)):
            (served, returns), into = self._round(count), time - count * self._cycle
            for phase, (green, yellow, red) in served.items():
                if green <= into < returns.get(phase, red):
                    colours[phase] = "green" if into < yellow else "yellow" if into < red else "red"
        return {phase: colour for phase, colour in colours.items() if colour != "red"}

    def _round(self, count: int) -> Round:
        wanted = {n: green for n in self._planned if n not in self._held.values() and (green := self._green(n, count))}
        if not wanted and len(self._planned) > len(self._held):
            return Round({}, {})
        served = {n: self._planned[n]._replace(green=self._planned[n].yellow) for n in self._held.values()}
        last = dict(self._held)
        start = 0.0
        *sides, lead_in = self._stretches()
        for stretch in sides:
            last |= self._run(stretch, start, wanted, served, last)
            start = max((self._end(served, n) for n in last.values()), default=start)
            for number in last.values():  # Each waits in green for the other rings at the barrier.
                late = start - self._end(served, number)
                green, yellow, red = served[number]
                served[number] = Service(green, yellow + late, red + late)
            last = {}
        last = self._run(lead_in, start, wanted, served, {})
        return Round(served, {n: self._end(served, last[r]) if r in last else start for r, n in self._held.items()})

    def _stretches(self) -> list[list[tuple[int, int]]]:
        """The phases between barriers, each with the seconds by which it falls in the next cycle."""
        in_order = sorted(self._planned, key=lambda number: self._planned[number].green)
        lagging, leading = [], []
        for number in in_order:
            if self._phases[number].barrier == self._main:
                held = self._planned[self._held[self._phases[number].ring]]
                if self._planned[number].green > held.green:
                    lagging.append((number, 0))
                elif self._planned[number].green < held.green:
                    leading.append((number, self._cycle))
        others = sorted({p.barrier for p in self._phases.values()} - {self._main}, key=lambda b: (b < self._main, b))
        sides = [
            [(n, self._cycle if barrier < self._main else 0) for n in in_order if self._phases[n].barrier == barrier]
            for barrier in others
        ]
        return [lagging, *sides, leading]

    def _run(
        self,
        stretch: list[tuple[int, int]],
        start: float,
        wanted: dict[int, float],
        served: dict[int, Service],
        before: dict[int, int],
    ) -> dict[int, int]:
        """Serve the called phases. Returns the last in each ring."""
        last = dict(before)
        for number, shift in stretch:
            if number in wanted:
                phase = self._phases[number]
                green = self._end(served, last[phase.ring]) if phase.ring in last else start
                yellow = min(green + wanted[number], self._planned[number].yellow + shift)
                served[number], last[phase.ring] = Service(green, yellow, yellow + phase.yellow), number
        return last

    def _end(self, served: dict[int, Service], number: int) -> float:
        return served[number].red + self._phases[number].red

    def _green(self, number: int, count: int) -> float:
        """As much as its calls ask for. 0 where there is none."""
        database, phase, planned = self._database, self._phases[number], self._planned[number]
        recall, least = database.recall(self._pattern, number), max(phase.min_green, 1)
        green = math.inf
        if number in database.undetected:
            green = 0
        elif database.demand is not None:
            chance = Random(64 * count + number)
            called = chance.random() < database.demand
            green = chance.uniform(least, 1.2 * (planned.yellow - planned.green)) if called else 0
        if recall in (Recall.MAX, Recall.MAX_PED, Recall.FIXED):
            green = math.inf
        if not (green or recall.calls):
            return 0
        crossing = phase.walk + phase.ped_clear if recall.walks else 0
        return max(min(green, database.maximums.get(number, math.inf)), least, crossing)
