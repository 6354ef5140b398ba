"""The volumes at phases that do not clear their queues, where no detector counts all that comes."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Final, NamedTuple

import numpy as np

from throughband.corridor.actuation import called_phase
from throughband.corridor.counts import Place
from throughband.corridor.model import Signal
from throughband.corridor.network import Area
from throughband.corridor.notes import Notes
from throughband.corridor.plan import Plan
from throughband.performance.quarters import Quarter, Tally, summed
from throughband.planning.lanes import LaneGroup, gap_flow, lane_groups, oncoming
from throughband.planning.unserved import wanted_volumes

Quarters = Mapping[str, Sequence[Quarter]]
"""By controller id."""
Kept = Mapping[str, Sequence[str]]
"""By signal id: the movements that keep their filed counts."""

SATURATED: Final = 0.5
"""The share of cycles with a split failure from which a count is of what got through, not of what came."""
NEARLY: Final = 0.9
"""A volume that needs this share of its green is cause enough for split failures."""


def _failing(quarters: Sequence[Quarter]) -> dict[int, Tally]:
    phases = summed(each.phases for each in quarters)
    return {
        n: tally for n, tally in phases.items() if tally.cycles and tally.split_failures >= SATURATED * tally.cycles
    }


def with_unserved(area: Area, old: Plan, new: Plan, hour: Quarters, notes: Notes) -> Plan:
    counted, full = dict[Place, float](), set[Place]()
    for key, quarters in hour.items():
        failing, seen = _failing(quarters), _counted(quarters)
        for signal in area.right_handed.signals_of[key]:
            for group in lane_groups(signal):
                own = [(signal.id, m.name) for m in group.movements if m.name in new.volumes.get(signal.id, {})]
                counted |= {at: new.volumes[at[0]][at[1]] for at in own if at in seen}
                full.update(own if called_phase(group.host, new.programmes[key].splits) in failing else ())
        if failing:
            notes.add(
                "Half the cycles or more fail at {}, so more traffic may come than was counted. There and downstream "
                "the volumes are estimates. Measure again after the change.",
                f"{area.label(key)} (phase {', '.join(map(str, failing))})",
            )
    filed = {(key, name): volume for key, own in old.volumes.items() for name, volume in own.items()}
    wanted = wanted_volumes(area, counted, filed, full)
    volumes = {
        key: {name: round(wanted.get((key, name), volume), 1) for name, volume in own.items()}
        for key, own in new.volumes.items()
    }
    return replace(new, volumes=volumes)


def with_full_greens(area: Area, plan: Plan, kept: Kept, hour: Quarters, notes: Notes) -> tuple[Plan, Kept]:
    """Where no count explains why a phase fails, its busiest uncounted lanes carry all that its green can serve."""
    volumes, left = {key: dict(own) for key, own in plan.volumes.items()}, dict(kept)
    for key, quarters in hour.items():
        seen, seconds = _counted(quarters), sum(each.seconds for each in quarters)
        for phase, tally in _failing(quarters).items():
            green = tally.green_time / seconds
            lanes = _lanes_of(area, plan, key, phase, green) if green else []
            uncounted = [each for each in lanes if (each.signal.id, each.group.host.name) not in seen]
            if not uncounted or max(each.load for each in lanes) >= NEARLY * green:
                continue
            signal, group, flow, _ = max(uncounted, key=lambda each: (each.load, each.group.host.turn == "through"))
            own = volumes[signal.id]
            shares = {m.name: own[m.name] for m in group.movements if own.get(m.name)} or {group.host.name: 1.0}
            scale = flow * green / sum(shares.values())
            own |= {name: round(share * scale, 1) for name, share in shares.items()}
            left[signal.id] = [name for name in left.get(signal.id, ()) if name not in shares]
            text = "Volumes that fail and are not counted are raised to what their greens can serve, until a count: {}."
            notes.add(text, f"{signal.name} ({'+'.join(shares)} {flow * green:.0f})")
    return replace(plan, volumes=volumes), {key: names for key, names in left.items() if names}


class _Lanes(NamedTuple):
    signal: Signal
    group: LaneGroup
    flow: float
    """Vehicles an hour of green."""
    load: float
    """The share of the time that its volume needs as green."""


def _lanes_of(area: Area, plan: Plan, key: str, phase: int, green: float) -> list[_Lanes]:
    """Those that call the phase, which is green for that share of the time."""
    found = []
    for signal in (signal for signal in area.right_handed.signals_of[key] if signal.id in plan.volumes):
        groups, volumes = lane_groups(signal), defaultdict(float, plan.volumes[signal.id])
        for group in (group for group in groups if called_phase(group.host, plan.programmes[key].splits) == phase):
            flow = group.saturation_flow
            if group.gives_way and phase not in group.host.phases:
                opposing = sum(groups[at].volume(volumes) for at in oncoming(groups, group)) / green / 3600
                flow = group.host.permitted_flow or 3600 * group.lanes * float(gap_flow(np.array(opposing)))
            found.append(_Lanes(signal, group, flow, group.volume(volumes) / max(flow, 1.0)))
    return found


def _counted(quarters: Sequence[Quarter]) -> set[Place]:
    return {(flow.signal, name) for each in quarters for flow in each.flows for name in flow.movements}
