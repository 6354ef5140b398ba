"""The splits that one controller may take, and the best of them when it is judged alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import permutations, product
from typing import Final

import numpy as np

from throughband.corridor.actuation import called_phase
from throughband.corridor.network import Area
from throughband.corridor.plan import Plan
from throughband.corridor.rings import lost_time
from throughband.errors import InputError
from throughband.planning.delay.arterial import cost
from throughband.planning.delay.controller import ControllerModel
from throughband.planning.delay.junction import Junction
from throughband.planning.filed import written_setting
from throughband.planning.sequences import may_trap, yellow_traps
from throughband.planning.splits import Floats, Scaler
from throughband.planning.timing import Setting

PROGRESSION: Final = 0.6
"""The share of its delay under even arrivals that the corridor's traffic is taken to keep once it is coordinated."""
OVERLOAD: Final = 1e4
"""Vehicle-hours an hour for each unit by which a movement that was under capacity passes it: more than any gain."""
RELIANCE: Final = 300.0
"""The same, where that happens only in a cycle in which every phase runs its whole split."""
CAUTION: Final = 4.0
"""Seconds for each vehicle and unit of that ratio. Time that nobody needs then stays with the busiest phases."""
WORTHWHILE: Final = 1e-3
"""The share of a controller's cost that a move of time must save."""
MAX_MOVES: Final = 40
SHORTEST_HALF: Final = 45
UNKNOWN_CLEARANCE: Final = 6
"""Seconds that a split keeps for a yellow and red that the file does not give."""


class SplitChoice:
    def __init__(self, corridor: Area, plan: Plan, model: ControllerModel) -> None:
        key = model.controller.id
        self._corridor, self._plan, self._model, self._key = corridor, plan, model, key
        programme = model.programme
        self.lacks_clearance = [n for n in programme.splits if not lost_time(model.controller, programme, n)]
        self._floors = {
            number: floor + UNKNOWN_CLEARANCE * (number in self.lacks_clearance)
            for number, floor in Scaler(model.controller, programme).whole_floors.items()
        }
        counted, missing = _counted_phases(corridor, plan, key)
        if programme.untimed and missing:
            raise InputError(
                f"plan {plan.name}, {corridor.label(key)}: phase {min(missing)} has neither a split nor a count, so it "
                "cannot be timed. Give its movements volumes, 0 if they are empty, or give the signal its splits."
            )
        self.kept_because = _kept_because(corridor, plan, key)
        """Why the whole controller keeps its splits, if it does."""
        self.uncounted = sorted(() if programme.untimed else programme.splits.keys() - (counted - missing))
        self._movable = set() if self.kept_because else programme.splits.keys() - set(self.uncounted)
        self._traps = set(yellow_traps(corridor, key, programme.sequence, programme.splits))
        self._guarded: list[tuple[Floats, Floats]] = []
        if not programme.untimed:
            own = corridor.plan(plan.name).cycle
            filed = written_setting(programme, own[0] if own[0] == own[1] else plan.cycle[1])
            cycle = model.free_cycle(filed) if programme.uncoordinated else filed.cycle
            before = model.junctions([filed], cycle, free=programme.uncoordinated)
            self._guarded = [(1.0 * (j.saturation[0] <= 1), 1.0 * (j.guaranteed_saturation[0] <= 1)) for j in before]

    @property
    def can_rescale(self) -> bool:
        """Whether its chosen shares may be taken to another cycle. Held splits and reserves would not survive that."""
        return len(self._movable) == len(self._model.programme.splits) and not self.lacks_clearance

    def penalties(self, junctions: Sequence[Junction]) -> Floats:
        """By setting, for pushing over capacity what was under it as filed."""
        total: Floats = CAUTION * np.sum([np.minimum(j.guaranteed_saturation, 1) @ j.flows for j in junctions], axis=0)
        for junction, (typical, guaranteed) in zip(junctions, self._guarded, strict=False):
            over = np.maximum(junction.saturation - 1, 0) @ typical
            total += OVERLOAD * (over + 0.01 * (over > 0))
            total += RELIANCE * np.maximum(junction.guaranteed_saturation - 1, 0) @ guaranteed
        return total

    def pushed_over(self, setting: Setting, cycle: int) -> list[str]:
        junctions = self._model.junctions([setting], cycle)
        names = [self._corridor.signals[index].name for index in self._model.signals]
        return [
            f"{group.host.name} at {name} ({ratio:.2f})"
            for name, junction, (guarded, _) in zip(names, junctions, self._guarded, strict=False)
            for group, ratio, was_under in zip(junction.groups, junction.saturation[0], guarded, strict=True)
            if was_under and ratio > 1
        ]

    def is_safe(self, setting: Setting) -> bool:
        """Other splits can make a yellow trap too, by parting two turns that ended together."""
        corridor, plan = self._corridor, self._plan
        # The filed order is always open to the search, and nothing warns of a trap in it.
        orders = {self._model.programme.sequence, *([] if plan.sequences == "any" else [setting.sequence])}
        return not may_trap(corridor, self._key) or all(
            self._traps.issuperset(yellow_traps(corridor, self._key, order, setting.splits)) for order in orders
        )

    def balanced(self, start: Setting, cycle: int, moves: int = MAX_MOVES) -> tuple[Setting, float]:
        """The end of a descent from `start`, and its cost."""
        best, steps = start, [6, 2]
        for _ in range(moves):
            tried = [best, *self.neighbours(best, steps)]
            junctions = self._model.junctions(tried, cycle)
            costs = self.penalties(junctions) + sum(
                cost(j.own_losses + PROGRESSION * j.even_losses()) for j in junctions
            )
            gains = (costs[0] - costs).round(9)
            order = np.argsort(-gains, kind="stable").tolist()
            enough = WORTHWHILE * min(costs[0], OVERLOAD / 100)
            row = next((row for row in order if gains[row] > enough and self.is_safe(tried[row])), 0)
            best, least = tried[row], float(costs[row])
            if not row and (steps == [1] or len(tried) == 1 or least < OVERLOAD / 100):
                break
            steps = steps if row else [1]
        return best, least

    def neighbours(self, setting: Setting, steps: Sequence[int]) -> list[Setting]:
        """The settings that one move of time leads to. A move that would break a floor is cut short."""
        found = {}
        for givers, takers in self._transfers(setting):
            spare = min(setting.splits[number] - self._floors[number] for number in givers)
            for seconds in {min(step, spare) for step in steps if spare > 0}:
                change = dict.fromkeys(givers, -seconds) | dict.fromkeys(takers, seconds)
                splits = {number: split + change.get(number, 0) for number, split in setting.splits.items()}
                found[tuple(splits.values())] = replace(setting, splits=splits)
        return [found[key] for key in sorted(found)]

    def other_cycle(self, setting: Setting, cycle: int) -> Setting | None:
        """Twice in the corridor's cycle in place of once, or the other way round. None where that cannot be."""
        halved = setting.cycle == cycle
        scaler = Scaler(self._model.controller, replace(self._model.programme, half_cycle=halved), setting.splits)
        if not self.can_rescale or (halved and (cycle % 2 or cycle / 2 < max(scaler.shortest_cycle, SHORTEST_HALF))):
            return None
        return replace(scaler.whole(cycle), sequence=setting.sequence)

    def _transfers(self, setting: Setting) -> Iterator[tuple[Sequence[int], Sequence[int]]]:
        """The phases that give time and those that take it: within a ring, or from one barrier to another in all."""
        barriers = [
            [[number for number in ring if number in self._movable] for ring in rings]
            for rings in self._model.controller.barriers(setting.sequence)
        ]
        for ring in (ring for rings in barriers for ring in rings):
            yield from (([giver], [taker]) for giver, taker in permutations(ring, 2))
        spare = {number: split - self._floors[number] for number, split in setting.splits.items()}
        for giving, taking in permutations([rings for rings in barriers if all(rings)], 2):
            givers = _alike([[n for n in ring if spare[n] > 0] for ring in giving], setting.splits)
            yield from product(givers, _alike(taking, setting.splits))


def _alike(rings: Sequence[Sequence[int]], splits: Mapping[int, float]) -> list[tuple[int, ...]]:
    """The longest phase of each ring, and the shortest. Mixtures are reached by a further move within a ring."""
    if not all(rings):
        return []
    return list(dict.fromkeys(tuple(pick(ring, key=splits.__getitem__) for ring in rings) for pick in (max, min)))


def _counted_phases(corridor: Area, plan: Plan, key: str) -> tuple[set[int], set[int]]:
    """The phases that have traffic, and those that protect lanes of their own for which there is no count."""
    counted, missing, running = set[int](), set[int](), plan.programmes[key].splits.keys()
    for signal in corridor.right_handed.signals_of[key]:
        volumes = plan.volumes.get(signal.id, {})
        for movement in (movement for movement in signal.movements if not movement.free):
            # A kerbside turn that goes with another street's arrow says nothing of that arrow's traffic.
            own = {called_phase(movement, running) or 0} if movement.turn == "right" else set(movement.green_phases)
            if volumes.get(movement.name):
                counted |= own
            elif (
                movement.lanes and movement.turn != "right" and not (movement.name in volumes and any(volumes.values()))
            ):
                missing |= set(movement.phases)
    return counted & running, missing & running


def _kept_because(corridor: Area, plan: Plan, key: str) -> str | None:
    programme = plan.programmes[key]
    if programme.untimed:
        return None
    if plan.splits == "keep":
        return "kept"
    if programme.locked:
        return "locked"
    if programme.pinned:
        return "pinned"
    return "runs a node off the corridor" if corridor.controller[key].runs_other_nodes else None
