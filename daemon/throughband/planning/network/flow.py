"""The platoon model of a network: what leaves a signal, from any approach, queues at the next one along any street."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final

import numpy as np
from numpy.typing import NDArray

from throughband.planning.delay.arterial import Clock, cost, turns
from throughband.planning.delay.controller import ControllerModel
from throughband.planning.delay.demand import Demand
from throughband.planning.delay.junction import Junction, Picks
from throughband.planning.delay.profiles import dispersion
from throughband.planning.splits import Floats
from throughband.planning.timing import Setting

PASSES: Final = 4
"""Round a loop a platoon meets its own tail, so the profiles are found by passes. Each pass follows whole streets."""
MAIN_SHARE: Final = 0.3
"""A change is followed onward only where an approach gives this much of the next one's traffic."""


@dataclass(eq=False)
class Approach:
    signal: int
    leg: str
    owner: int
    """The index of its controller."""
    junction: Junction
    even: Floats
    """Its arrivals if they came evenly."""
    sender: int | None = None
    """The controller that sends it platoons."""
    spread: NDArray[np.complex128] = field(init=False)
    joining: float = 0.0
    sources: list[tuple["Approach", Floats]] = field(default_factory=list)
    """The sender's approaches that feed it, each with the share of its groups that does, by setting."""
    turning_in: Floats = field(init=False)
    onward: list["Approach"] = field(default_factory=list)


@dataclass(frozen=True)
class Queue:
    """At one approach, under one timing or under a row of them."""

    arrivals: Floats
    losses: Floats
    departures: Floats


Moves = Mapping[int, tuple[Picks, Picks]]
"""By controller: the settings and the offsets to try, one for each row."""


class Flow:
    """Each controller has settings to pick from. `picks` and `offsets` are the timing, and `queues` what it makes."""

    def __init__(
        self,
        demand: Demand,
        models: Mapping[str, ControllerModel],
        settings: Mapping[str, Sequence[Setting]],
        clocks: Mapping[str, Clock],
    ) -> None:
        self.keys = list(models)
        self.settings, self.clocks = [settings[key] for key in models], [clocks[key] for key in models]
        found: dict[int, tuple[Junction, int]] = {}
        for number, (key, model) in enumerate(models.items()):
            own = model.junctions(settings[key], clocks[key].cycle, free=clocks[key].owner is not None)
            found |= {index: (junction, number) for index, junction in zip(model.signals, own, strict=True)}
        self.junctions = [found[index][0] for index in sorted(found)]
        self.own_costs = [np.zeros(len(among)) for among in self.settings]
        """By controller and setting: the cost that no offset changes."""
        for junction, owner in found.values():
            self.own_costs[owner] += cost(junction.own_losses)
        at = {}
        for index, leg in demand.feeds:
            junction, owner = found[index]
            even = np.full(junction.steps, demand.arriving(index, leg) * junction.step / 3600)
            at[index, leg] = Approach(index, leg, owner, junction, even)
        # Along each street and back, so that one pass carries a platoon from end to end.
        listed = list(at.values())
        self.approaches = _in_driving_order(demand, listed, at)
        self.entering: list[list[Approach]] = [[] for _ in models]
        self.leaving: list[list[Approach]] = [[] for _ in models]
        for approach in listed:
            self.entering[approach.owner].append(approach)
            self._connect(demand, approach, at, found)
        self.picks, self.offsets = [0] * len(models), [0] * len(models)
        self.queues: dict[Approach, Queue] = {}

    @property
    def cost(self) -> float:
        own = sum(float(costs[pick]) for costs, pick in zip(self.own_costs, self.picks, strict=True))
        return own + float(cost(sum((queue.losses for queue in self.queues.values()), np.zeros(2))))

    def start(self, picks: Sequence[int], offsets: Sequence[int], passes: int = PASSES) -> float:
        """Take a timing, from even arrivals everywhere. Returns its cost."""
        self.picks, self.offsets = list(picks), list(offsets)
        self.queues = {a: Queue(a.even, *a.junction.discharge(a.leg, a.even, picks[a.owner])) for a in self.approaches}
        return self.settle(passes)

    def settle(self, passes: int) -> float:
        for _ in range(passes):
            for approach in self.approaches:
                self.queues[approach] = self.queue_at(approach, {}, {})
        return self.cost

    def queue_at(self, approach: Approach, moves: Moves, changed: Mapping[Approach, Queue]) -> Queue:
        pick, offset = moves.get(approach.owner) or (self.picks[approach.owner], self.offsets[approach.owner])
        arrivals = approach.even
        if (sender := approach.sender) is not None:
            sent_by, sent_at = moves.get(sender) or (self.picks[sender], self.offsets[sender])
            sent = approach.turning_in[sent_by]
            for source, share in approach.sources:
                departures = (changed.get(source) or self.queues[source]).departures
                sent = sent + (share[sent_by][..., None, :] @ departures)[..., 0, :]
            steps = approach.junction.steps
            lagged = np.fft.rfft(sent) * approach.spread * turns(steps)[(offset - sent_at) % steps]
            arrivals = np.fft.irfft(lagged, steps) + approach.joining
        return Queue(arrivals, *approach.junction.discharge(approach.leg, arrivals, pick))

    def try_moves(self, number: int, picks: Picks, offsets: Picks) -> tuple[Floats, dict[Approach, Queue]]:
        """What each row would save at one controller, at its neighbours, and one signal further on."""
        moves, changed = {number: (picks, offsets)}, dict[Approach, Queue]()
        further = (later for approach in self.leaving[number] for later in approach.onward)
        saved = self.own_costs[number][self.picks[number]] - self.own_costs[number][picks] + np.zeros(len(offsets))
        for approach in dict.fromkeys((*self.entering[number], *self.leaving[number], *further)):
            changed[approach] = self.queue_at(approach, moves, changed)
            saved += cost(self.queues[approach].losses - changed[approach].losses)
        return saved, changed

    def take(self, number: int, pick: int, offset: int, changed: Mapping[Approach, Queue], row: int) -> None:
        self.picks[number], self.offsets[number] = pick, offset
        for approach, queue in changed.items():
            if queue.losses.ndim > 1:
                arrivals = queue.arrivals[row].copy() if queue.arrivals.ndim > 1 else queue.arrivals
                queue = Queue(arrivals, queue.losses[row].copy(), queue.departures[row].copy())
            self.queues[approach] = queue

    def near(self, number: int) -> Iterable[int]:
        senders = (approach.sender for approach in self.entering[number] if approach.sender is not None)
        return {*senders, *(approach.owner for approach in self.leaving[number])}

    def _connect(
        self,
        demand: Demand,
        approach: Approach,
        at: Mapping[tuple[int, str], Approach],
        junctions: Mapping[int, tuple[Junction, int]],
    ) -> None:
        feed, here = demand.feeds[approach.signal, approach.leg], approach.junction
        before = demand.index[feed.signal]
        there, sender = junctions[before]
        if self.clocks[sender] != self.clocks[approach.owner] or not approach.even.any():
            return
        kept, joining = demand.balance(approach.signal, approach.leg)
        scatter = math.hypot(there.scatter(feed.exit, "exit"), here.scatter(approach.leg))
        approach.sender, approach.joining = sender, joining * here.step / 3600
        approach.spread = kept * dispersion(feed.time, here.cycle, here.steps, scatter)
        shares, approach.turning_in = there.bound_for(feed.exit)
        approach.sources = [(at[before, leg], share) for leg, share in shares.items()]
        self.leaving[sender].append(approach)
        for leg in shares:
            bound = (m for m in demand.movements(before) if (m.approach, m.exit) == (leg, feed.exit))
            if kept * sum(demand.volumes[before][m.name] for m in bound) >= MAIN_SHARE * demand.arriving(
                approach.signal, approach.leg
            ):
                at[before, leg].onward.append(approach)


def _in_driving_order(
    demand: Demand, approaches: Sequence[Approach], at: Mapping[tuple[int, str], Approach]
) -> list[Approach]:
    """Each comes after the one that gives it most traffic, as far as loops allow."""
    found: dict[Approach, None] = {}
    for last in approaches:
        trail: dict[Approach, None] = {}
        approach: Approach | None = last
        while approach and approach not in found and approach not in trail:
            trail[approach] = None
            feed = demand.feeds[approach.signal, approach.leg]
            before = demand.index[feed.signal]
            bound = [
                (demand.volumes[before][m.name], m.approach) for m in demand.movements(before) if m.exit == feed.exit
            ]
            approach = at.get((before, max(bound)[1])) if bound else None
        found |= dict.fromkeys(reversed(trail))
    return list(found)
