"""A plan with the volumes and the greens that were measured in its peak hour."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Final

from throughband.corridor.counts import Count, Counts, counted_plan, note_kept
from throughband.corridor.network import Area
from throughband.corridor.notes import Notes
from throughband.corridor.plan import Plan
from throughband.corridor.plan_rules import check_plan
from throughband.performance.quarters import ENOUGH, LENGTH, Flow, Quarter, summed
from throughband.planning.delay.calibration import extra_green
from throughband.planning.delay.demand import find_demand
from throughband.planning.flows import layout_of
from throughband.planning.full_phases import Kept, Quarters, with_full_greens, with_unserved
from throughband.planning.timing import Prediction, Setting, rounded

SURPRISE: Final = 2.0
SURPRISE_VOLUME: Final = 100.0
GAPPING: Final = 0.2


@dataclass(frozen=True)
class Measured:
    plan: Plan
    days: tuple[date, ...]
    """Empty where nothing was counted while the plan runs."""
    kept: Kept
    simulated: bool
    notes: tuple[str, ...]
    prediction: Prediction | None = None
    """Of the new timing beside the stored one, once there is one."""

    def to_dict(self) -> dict[str, object]:
        return {
            "days": [day.isoformat() for day in self.days],
            "volumes": self.plan.volumes,
            "kept": self.kept,
            "extra_green": {key: own.extra_green for key, own in self.plan.programmes.items() if own.extra_green},
            "simulated": self.simulated,
            "prediction": rounded(self.prediction, 2),
        }


def measured_plan(area: Area, plan: Plan, quarters: Quarters, running: Mapping[str, Setting]) -> Measured:
    """`running` is the plan's stored timing."""
    area, notes = area.serving(plan), Notes()
    usable = {key: [each for each in quarters.get(key, ()) if each.usable] for key in area.controller}
    simulated = any(each.simulated for own in usable.values() for each in own)
    source = "the simulated logs" if simulated else "the logs"
    counted = counted_plan(area, plan, Counts(source, LENGTH // 60, list(_counts(area, plan, usable)), {}), None, notes)
    hour = {key: [each for each in own if _when(each) in counted.intervals] for key, own in usable.items()}
    new = _with_greens(area, counted.plan, hour, running, notes)
    new = with_unserved(area, plan, new, hour, notes)
    _note_surprises(area, plan, new, notes)
    new, kept = with_full_greens(area, new, counted.kept, hour, notes)
    if counted.intervals:
        note_kept(area, new, kept, notes)
    _note_detectors(area, hour, notes)
    marked = {key: replace(new.programmes[key], simulated=True) for key, own in hour.items() if own and simulated}
    new = replace(new, programmes={**new.programmes, **marked})
    check_plan(area, new)
    days = tuple(sorted({day for day, _ in counted.intervals if day}))
    return Measured(new, days, kept, simulated, tuple(notes))


def _when(quarter: Quarter) -> tuple[date, int]:
    return quarter.start.date(), quarter.minute


def _counts(area: Area, plan: Plan, quarters: Quarters) -> Iterator[Count]:
    for key, own in quarters.items():
        known = {signal.id: {m.name: m.turn for m in signal.movements} for signal in area.signals_of[key]}
        for quarter in own:
            vehicles: dict[str, dict[str, float]] = defaultdict(dict)
            for flow in quarter.flows:
                if flow.seconds >= ENOUGH and known.get(flow.signal, {}).keys() >= set(flow.movements):
                    vehicles[flow.signal] |= _divided(flow, plan.volumes.get(flow.signal, {}), known[flow.signal])
            yield from (Count(signal, *_when(quarter), found) for signal, found in vehicles.items())


def _divided(flow: Flow, filed: Mapping[str, float], turns: Mapping[str, str]) -> dict[str, float]:
    """In the filed proportions. Without any, it all goes straight on."""
    shares = {name: filed.get(name, 0.0) for name in flow.movements}
    if not any(shares.values()):
        straight = [name for name in shares if turns[name] == "through"] or shares
        shares = {name: float(name in straight) for name in shares}
    scale = flow.vehicles * LENGTH / flow.seconds / sum(shares.values())
    return {name: share * scale for name, share in shares.items()}


def _with_greens(area: Area, plan: Plan, hour: Quarters, running: Mapping[str, Setting], notes: Notes) -> Plan:
    if (demand := find_demand(area, plan)) is None:
        return plan
    programmes = dict(plan.programmes)
    for key, quarters in hour.items():
        setting, label = running.get(key), area.label(key)
        phases = summed(each.phases for each in quarters).values()
        if area.controller[key].control == "fixed":
            if sum(each.gap_outs for each in phases) > GAPPING * sum(each.greens for each in phases):
                notes.add('Phases gap out at {}, but the file says fixed time. Give it control = "actuated".', label)
        elif setting and (under := [each for each in quarters if each.cycle == setting.cycle]):
            cycles = sum(each.seconds for each in under) / setting.cycle
            greens = {n: t.green_time / cycles for n, t in summed(each.phases for each in under).items() if t.greens}
            extra = extra_green(area, plan, demand, key, setting, greens)
            programmes[key] = replace(programmes[key], extra_green=extra)
            if extra:
                notes.add("The model is fitted to the measured mean greens at {}.", label)
        elif quarters:
            notes.add("The mean greens at {} are not used, since it did not run this plan's cycle then.", label)
    return replace(plan, programmes=programmes)


def _note_detectors(area: Area, hour: Quarters, notes: Notes) -> None:
    for key, quarters in hour.items():
        if {each.layout for each in quarters} - {layout_of(area, key)}:
            text = "The logs of {} were collected with other detectors. If those were wrong, collect the logs again."
            notes.add(text, area.label(key))
        if stuck := sorted({n for each in quarters for n, fault in each.faults.items() if fault == "stuck"}):
            text = "Detectors were stuck on at {}. Check those approaches: a queue that never clears looks the same."
            notes.add(text, f"{area.label(key)} ({', '.join(map(str, stuck))})")


def _note_surprises(area: Area, old: Plan, new: Plan, notes: Notes) -> None:
    for signal in area.signals:
        if signal.id not in new.volumes and new.volumes != old.volumes:
            notes.add("Nothing was counted or filed at {}.", signal.name)
        for name, filed in old.volumes.get(signal.id, {}).items():
            low, high = sorted((filed, new.volumes[signal.id][name]))
            if high > SURPRISE * low and high - low > SURPRISE_VOLUME:
                notes.add(
                    "The count is far from the filed one at {}. Check which lanes those detectors cover.",
                    f"{signal.name} ({name} {new.volumes[signal.id][name]:.0f}, was {filed:.0f})",
                )
