"""How many vehicles each lane group of a signal can discharge, step by step and in all."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Final

import numpy as np

from throughband.corridor.actuation import called_phase
from throughband.planning.delay.greens import Greens
from throughband.planning.delay.profiles import discharge
from throughband.planning.lanes import SNEAKERS, LaneGroup, gap_flow, oncoming
from throughband.planning.splits import Floats

TRICKLE: Final = 1e-4
"""Vehicles a cycle that any group can discharge, so that a green of no length gives a large delay and not infinity."""


@dataclass(frozen=True)
class Capacity:
    """Indexed by setting and then by group. At fixed time the two totals are the mean of the profile."""

    profile: Floats
    """Vehicles in each step of a typical cycle."""
    available: Floats
    """Vehicles a second, if the group held its green for as long as it could in a typical cycle."""
    guaranteed: Floats
    """Vehicles a second, if every phase ran its whole split."""
    gaps_out: Floats
    """1 where the group's green is as long as its queue."""


def capacities(groups: Sequence[LaneGroup], volumes: Mapping[str, float], greens: Greens) -> Capacity:
    step = greens.cycle / greens.steps
    rows = [_unopposed(group, volumes, greens) * (step / 3600) + TRICKLE / greens.steps for group in groups]
    available, guaranteed, gaps_out = [], [], []
    for group, row in zip(groups, rows, strict=True):
        host, rates = group.host, _rates(group, volumes)
        if group.gives_way:
            opposing, mean = np.zeros_like(row), 0.0
            for at in oncoming(groups, group):
                volume = groups[at].volume(volumes)
                arrivals = np.minimum(volume * step / 3600, rows[at].mean(axis=1, keepdims=True))
                opposing += discharge(arrivals, rows[at])[1]
                mean += volume / 3600
            row += _through_gaps(group, greens, opposing / step) * step
            rates = rates[0], host.permitted_flow or 3600 * group.lanes * float(gap_flow(np.array(mean)))
        typical = row.sum(axis=1)
        more, sure = np.zeros(greens.count), np.zeros(greens.count)
        called = called_phase(host, greens.services)
        for number in () if host.free else (n for n in host.green_phases if n in greens.services):
            service, rate = greens.services[number], rates[number not in host.phases] * greens.repeats / 3600
            more += rate * service.spare * (number == called)
            sure += rate * (service.split - service.length * greens.chance(host, number))
        available.append((typical + more) / greens.cycle)
        guaranteed.append(np.maximum(typical + sure, np.minimum(typical, SNEAKERS)) / greens.cycle)
        gaps_out.append(np.full(greens.count, float(called is not None and greens.services[called].gaps_out)))
    return Capacity(*(np.stack(each, axis=1) for each in (rows, available, guaranteed, gaps_out)))


def _rates(group: LaneGroup, volumes: Mapping[str, float]) -> tuple[float, float]:
    """Vehicles an hour of protected green, and of permitted green."""
    full, hindered = group.saturation_flow, group.host.permitted_flow or group.saturation_flow
    # A driver who waits to turn left from a shared lane holds up the rest, and the permitted flow allows for that.
    held_up = not group.gives_way and any(m.turn == "left" and m.permitted and volumes[m.name] for m in group.movements)
    return hindered if held_up else full, hindered


def _unopposed(group: LaneGroup, volumes: Mapping[str, float], greens: Greens) -> Floats:
    """Vehicles an hour in each step, apart from a left turn's permitted green."""
    host = group.host
    if host.free:
        return np.full((greens.count, greens.steps), group.saturation_flow)
    protected, (full, hindered) = greens.of(host, host.phases), _rates(group, volumes)
    if group.gives_way or not host.permitted:
        return protected * full
    return protected * full + np.maximum(greens.of(host, host.green_phases) - protected, 0) * hindered


def _through_gaps(group: LaneGroup, greens: Greens, opposing: Floats) -> Floats:
    """Vehicles a second that turn across the opposing flow, which leaves few gaps until its own queue has gone."""
    host = group.host
    green = greens.of(host, host.permitted)
    permitted = (
        np.maximum(greens.of(host, host.green_phases) - greens.of(host, host.phases), 0) if host.phases else green
    )
    rate: Floats = permitted * group.lanes * gap_flow(opposing)
    seconds = permitted.sum(axis=1, keepdims=True)
    if host.permitted_flow:
        # The file's figure is a mean over the permitted green. The gaps say when in that green it is to be had.
        rate *= host.permitted_flow / 3600 * seconds / np.maximum(rate.sum(axis=1, keepdims=True), 1e-12)
    ending = np.maximum(green - np.roll(green, -1, axis=1), 0)
    rate += SNEAKERS * ending * (seconds > 0) * (greens.steps / greens.cycle)
    return rate
