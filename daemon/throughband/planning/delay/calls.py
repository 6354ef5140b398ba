"""What traffic asks of each phase of an actuated controller, in a fixed sample of cycles."""

import math
import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Final

import numpy as np

from throughband.corridor.actuation import called_phase, recall_of
from throughband.corridor.controller import Controller
from throughband.corridor.plan import Programme
from throughband.planning.lanes import SNEAKERS, LaneGroup, gap_flow, oncoming
from throughband.planning.splits import Floats

SAMPLE: Final = 32
"""The cycles over which a mean is taken."""
OCCUPANCY: Final = 2.0
"""Seconds for which a moving car holds a detector."""

Traffic = Sequence[tuple[Sequence[LaneGroup], Mapping[str, float]]]
"""The lane groups and the volumes at each of a controller's signals."""


@dataclass(frozen=True)
class Queue:
    """One lane group on its detector. Flows are vehicles a second."""

    arrivals: Floats
    """In each cycle of the sample."""
    flow: float
    rate: float
    """At which it leaves."""
    wait: float
    """Seconds of green before it can."""


@dataclass(frozen=True)
class Calls:
    """The arrays have one value for each cycle of the sample."""

    queues: tuple[Queue, ...]
    extension: float
    """How long the green runs on after its queues have gone."""
    least: Floats
    """The green that a recall or a pedestrian holds."""
    called: Floats
    extra: float
    """What the street was measured to add to all that."""


def phase_calls(controller: Controller, programme: Programme, traffic: Traffic, cycle: float) -> dict[int, Calls]:
    queues: dict[int, list[Queue]] = {number: [] for number in programme.splits}
    stream = 0
    for groups, volumes in traffic:
        for group in groups:
            number, stream = called_phase(group.host, programme.splits), stream + 1
            if number is not None and group.volume(volumes):
                queues[number].append(_queue(programme, group, groups, volumes, number, cycle, stream))
    found = {}
    for number, own in queues.items():
        phase, recall = controller.phase[number], recall_of(controller, programme, number)
        walking = _poisson(programme.pedestrians.get(number, 0.0) * cycle / 3600, -number) > 0
        least = np.where(
            walking | (recall == "ped"), max(phase.walk + phase.ped_clear, phase.min_green), phase.min_green
        )
        called = walking | (recall != "none") | np.any([queue.arrivals > 0 for queue in own], axis=0)
        extension = _extension(sum(queue.flow for queue in own), phase.passage)
        held, extra = least + (math.inf if recall == "max" else 0), programme.extra_green.get(number, 0.0)
        found[number] = Calls(tuple(own), extension, held, called * 1.0, extra)
    return found


def _queue(
    programme: Programme,
    group: LaneGroup,
    groups: Sequence[LaneGroup],
    volumes: Mapping[str, float],
    number: int,
    cycle: float,
    stream: int,
) -> Queue:
    host, flow, rate, wait = group.host, group.volume(volumes) / 3600, group.saturation_flow / 3600, 0.0
    # The filed shares stand in for the splits here, so that one sample serves every candidate.
    others = sum(programme.splits.get(n, 0.0) for n in host.green_phases if n != number) / (programme.cycle or 100)
    others, waiting = min(others, 0.9), flow * cycle
    if not group.gives_way:
        waiting *= 1 - others
    else:
        through = [groups[at] for at in oncoming(groups, group)]
        opposing = sum(g.volume(volumes) for g in through) / 3600
        busy = max((g.volume(volumes) / g.saturation_flow for g in through), default=0.0)
        gaps = group.lanes * float(gap_flow(np.array(opposing)))
        if number in host.phases:
            waiting = max(waiting * (1 - others), waiting - gaps * max(others - busy, 0) * cycle - SNEAKERS)
        else:
            # Those who wait in the junction are off the detector.
            rate, wait = max(gaps, 0.01), busy * cycle - SNEAKERS / max(gaps, 0.01)
    return Queue(_poisson(waiting, stream), waiting / cycle, rate, wait)


def _extension(flow: float, passage: float) -> float:
    """The mean wait for a gap among random arrivals, from when the last queued car leaves the detector."""
    if not flow:
        return 0.0
    gap = passage + OCCUPANCY
    return math.expm1(min(flow * gap, 20.0)) / flow - OCCUPANCY


def _poisson(mean: float, stream: int) -> Floats:
    """Evenly spaced quantiles, in an order of the stream's own. So the sample is typical, and never changes."""
    if mean <= 0:
        return np.zeros(SAMPLE)
    counts = np.arange(1, mean + 6 * math.sqrt(mean) + 6)
    chances = np.exp(np.concatenate(([0.0], np.cumsum(np.log(mean / counts)))) - mean)
    return np.searchsorted(np.cumsum(chances), _quantiles(stream)).astype(float)


@cache
def _quantiles(stream: int) -> Floats:
    rng = random.Random(f"stream {stream}")
    return (np.argsort([rng.random() for _ in range(SAMPLE)]) + 0.5) / SAMPLE
