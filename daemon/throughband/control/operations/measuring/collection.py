"""Collecting a corridor's logs by hand, and telling it its detectors."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from throughband.control.field.centre import Centre
from throughband.control.operations import importing, revising
from throughband.control.operations.actions import check_reason
from throughband.control.runtime.clock import local_time
from throughband.control.service.measuring import collecting
from throughband.control.service.measuring.log_alarms import raise_alarms
from throughband.corridor.network import Area
from throughband.corridor.network_rules import check_area
from throughband.corridor.notes import Notes, listed
from throughband.errors import InputError
from throughband.formats.events.detectors import DetectorFile
from throughband.performance.quarters import FAULTS, Quarter, Totals
from throughband.store import alarms, states
from throughband.store.records import Action
from throughband.store.revisions import Saved


@dataclass(frozen=True)
class Collected:
    controller: str
    name: str
    log_id: str
    first: str
    last: str
    quarters: int
    new: int
    simulated: bool


@dataclass(frozen=True)
class Collection:
    saved: Saved
    """`changed` says whether the detectors were news."""
    signals: list[Collected]
    alarms: list[str]
    warnings: list[str]

    def to_dict(self, *, dry_run: bool) -> dict[str, Any]:
        new = sum(each.new for each in self.signals)
        return {
            "corridor": self.saved.corridor,
            "revision": self.saved.revision,
            "changed": self.saved.changed or bool(new),
            "dry_run": dry_run,
            "detectors_changed": self.saved.changed,
            "quarters": sum(each.quarters for each in self.signals),
            "new": new,
            "signals": [vars(each) for each in self.signals],
            "alarms": self.alarms,
            "warnings": self.warnings,
        }


async def collect(
    centre: Centre,
    name: str,
    paths: Sequence[Path],
    detectors: DetectorFile | None,
    actor: str,
    reason: str = "",
    *,
    signal: str | None = None,
    dry_run: bool = False,
) -> Collection:
    """Nothing is stored unless every file can be read. The detectors are stored as a revision."""
    check_reason(reason)
    state = await centre.storage.read(states.find_state, name, members=True)
    revision, notes = await revising.current(centre, state.name), Notes()
    own = list(revision.seen_from(state.member).controller)
    area = _with_detectors(revision.corridor, own, detectors, notes) if detectors else revision.corridor
    ids = _log_ids(area, own)
    wanted = {log_id: (area, key) for log_id, key in ids.items()}
    read = await centre.plan(partial(collecting.read_logs, paths, wanted, centre.clock.now().date(), signal))
    if paths and not read.quarters and not read.others:
        raise InputError(" ".join(["the logs have nothing to collect.", *read.notes]))
    if paths and not read.quarters:
        found = f"The logs are of {listed(read.others)}"
        raise InputError(
            f"no log is of {name}. {found}, and its log ids are {listed(ids)}. Give each signal its log_id."
        )
    saved = Saved(state.name, revision.number, changed=False)
    if area != revision.corridor:
        drafted = await revising.revised(centre, revision, area)
        saved = drafted.outcome
        if not dry_run:
            saved = await importing.save(centre, drafted, actor=actor, source="detectors", reason=reason)
            revision = await revising.current(centre, state.name)
    signals = []
    for log_id, quarters in read.quarters.items():
        key, span = ids[log_id], (f"{quarters[at].start:%Y-%m-%dT%H:%M}" for at in (0, -1))
        new = await collecting.store(centre, revision, key, quarters, dry_run=dry_run)
        simulated = any(each.simulated for each in quarters)
        signals.append(Collected(key, area.label(key), log_id, next(span), next(span), len(quarters), new, simulated))
        _note(centre, area, key, quarters, notes)
    notes.extend(read.notes)
    notes.extend([f"The logs of {listed(read.others)} are of no signal of {name}."] if read.others else [])
    if paths and (unheard := [area.label(key) for log_id, key in ids.items() if log_id not in read.quarters]):
        notes.add(f"No log is of {listed(unheard)}.")
    if not dry_run and (new := sum(each.new for each in signals)):
        said = ": ".join(filter(None, [reason, f"{new} quarter hours of {len(signals)} signals"]))
        await centre.storage.write(states.add_action, state.id, Action(centre.clock.now(), "collect", actor, said))
    if not dry_run:
        await collecting.drop_expired(centre)
        await raise_alarms(centre, revision)
    raised = await centre.storage.read(alarms.open_alarms, state.id)
    messages = [each.message for each in raised if each.kind in alarms.FROM_LOGS and each.controller in own]
    return Collection(replace(saved, corridor=name), signals, messages, list(notes))


def _log_ids(area: Area, keys: Sequence[str]) -> dict[str, str]:
    """Controller ids by log id. A controller with none goes by its own id."""
    named = {log_id: key for key in keys if (log_id := area.controller[key].log_id)}
    return {key: key for key in keys if not area.controller[key].log_id} | named


def _with_detectors(area: Area, keys: Sequence[str], file: DetectorFile, notes: Notes) -> Area:
    notes.extend(file.notes)
    ids, changed = _log_ids(area, keys), dict[str, Any]()
    by_signal = {word: s.controller for s in area.views if s.controller in keys for word in (s.name, s.id)}
    for log_id, detectors in file.detectors.items():
        named = file.signals.get(log_id)
        if (key := by_signal.get(named) if named else ids.get(log_id) or by_signal.get(log_id)) is None:
            continue
        if key in changed:
            raise InputError(
                f"the detector file has {changed[key].log_id} and {log_id} for {area.label(key)}. Keep one."
            )
        signals = {word: signal.id for signal in area.views_of[key] for word in (signal.name, signal.id)}
        lone = len(area.signals_of[key]) == 1 and not area.controller[key].runs_other_nodes
        own = tuple(
            replace(
                each, signal=None if lone and each.signal in signals else signals.get(each.signal or "", each.signal)
            )
            for each in detectors
        )
        old = area.controller[key]
        changed[key] = replace(old, log_id=log_id, detectors=own)
        if old.detectors and (old.detectors, old.log_id) != (own, log_id):
            notes.add("The detector file replaces the stored detectors of {}.", area.label(key))
    if not changed:
        raise InputError(
            f"the detector file is of {listed(file.detectors)}, and no signal of {area.name} has such a log_id or id. "
            "Add a column Signal, with each one's id or name."
        )
    return check_area(replace(area, controllers=tuple(changed.get(each.id, each) for each in area.controllers)))


def _note(centre: Centre, area: Area, key: str, quarters: Sequence[Quarter], notes: Notes) -> None:
    totals, label = Totals(), area.label(key)
    for quarter in quarters:
        totals.add(quarter)
    if not area.controller[key].detectors:
        notes.add("No detectors are stored for {}, so only the greens are measured. Give --detectors FILE.", label)
    for channel, fault in totals.faults:
        notes.add(f"Detectors were {FAULTS[fault]} at times, which counts as missing: {{}}.", f"{channel} at {label}")
    if totals.simulated and area.controller[key].connection.address:
        notes.add("The logs are simulated, and are marked so, although {} [has|have] a real address.", label)
    if not totals.simulated and quarters[-1].start > local_time(area, centre.clock.now()).replace(tzinfo=None):
        notes.add("The log[|s] of {} [runs|run] into the future. Check the clock, and the time zone.", label)
