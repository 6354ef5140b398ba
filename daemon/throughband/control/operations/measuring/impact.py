"""A deployment's effect on traffic: its timing against the one that its plan had before."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import partial
from typing import Any, Final
from zoneinfo import ZoneInfo

from sqlalchemy import Connection

from throughband.control.field.centre import Centre
from throughband.control.operations.measuring.sides import Sides, sides_of
from throughband.control.service.measuring.agreement import disagreement, same_wave
from throughband.control.service.measuring.spells import Spell, moves_of, spell_during, spells_of
from throughband.corridor.network import Area
from throughband.corridor.notes import Notes
from throughband.errors import InputError, NotFoundError
from throughband.performance.impact import Impact, judge
from throughband.performance.observed import Observed, observed
from throughband.planning.areas import beside_filed, prediction_of
from throughband.planning.timing import Prediction, Setting, rounded
from throughband.store import deployments, measures, states
from throughband.store.records import Deployment
from throughband.store.revisions import Revision

DAYS: Final = 14
"""The most days with logs on each side: those nearest to the change."""
REACH: Final = 90
"""Days from the deployment within which the change, and those logs, are looked for."""

_FAILED: Final = "Detectors failed on one side of the change at {}. A standing queue can make one look stuck."
_REWIRED: Final = "The two sides were collected with other detectors at {}. To compare those, collect the logs again."
_UNMEASURED: Final = "The verdict says nothing of {}, for want of working detectors."


@dataclass(frozen=True)
class Judgement:
    corridor: str
    deployment: int
    plan: str
    impact: Impact
    since: datetime | None = None
    """When the timing first ran. A schedule deploys it again each day."""
    compared_with: int | None = None
    """A deployment of the plan's earlier timing. None where it had none, and whatever ran before stands for it."""
    prediction: Prediction | None = None
    simulated: bool = False
    logged: bool = False
    """Whether there are any logs from around it."""
    warnings: tuple[str, ...] = ()
    network: str | None = None
    """That the corridor is a part of. The prediction is of all of it."""

    @property
    def basis(self) -> str:
        before, after = self.impact.days_before, self.impact.days_after
        other = f"the timing of deployment {self.compared_with}" if self.compared_with else "what ran earlier"
        return f"Before is {other}, from {before[0]} to {before[-1]}. After is from {after[0]} to {after[-1]}."

    @property
    def predicted(self) -> str:
        if self.prediction is None:
            return "No delay was predicted for it."
        before, after = self.prediction.before, self.prediction.after.delay_per_vehicle
        trip = "each vehicle's whole trip" + (f", in all of {self.network}" if self.network else "")
        if before is None or not before.delay_per_vehicle:
            return f"The predicted delay was {after:.1f} s for {trip}."
        other, change = "the earlier" if self.compared_with else "the filed", after / before.delay_per_vehicle - 1
        return (
            f"The prediction was {change:+.0%} delay against {other} timing: from {before.delay_per_vehicle:.1f} to "
            f"{after:.1f} s for {trip}."
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "corridor": self.corridor,
            "deployment": self.deployment,
            "plan": self.plan,
            "verdict": self.impact.verdict,
            "summary": self.impact.summary,
            "simulated": self.simulated,
            "since": self.since.isoformat() if self.since else None,
            "compared_with": self.compared_with,
            "days_before": [day.isoformat() for day in self.impact.days_before],
            "days_after": [day.isoformat() for day in self.impact.days_after],
            "rates": rounded(dict(self.impact.rates), 2),
            "prediction": rounded(self.prediction, 2),
            "warnings": list(self.warnings),
        }


async def impact(centre: Centre, name: str, deployment_id: int | None) -> Judgement:
    """With no id, of the deployment that runs."""
    state = await centre.storage.read(states.find_state, name, members=True)
    if (deployment_id := state.active_id if deployment_id is None else deployment_id) is None:
        raise NotFoundError(f"{name} has no running deployment. Name an earlier one with --id.")
    deployment = await centre.storage.read(deployments.get_deployment, deployment_id)
    if deployment.corridor not in (state.name, state.label):
        raise InputError(f"deployment {deployment_id} is of {deployment.corridor}, not of {name}.")
    revision = await centre.storage.revision(deployment.revision_id)
    member = state.member if deployment.corridor == state.name else None
    if not revision.has(member):
        raise InputError(f"deployment {deployment_id} is from before {name} was part of {state.name}.")
    area = revision.seen_from(member)
    keys = {revision.keys[each]: each for each in area.controller}
    told = {move.key: move.told for move in await centre.storage.read(moves_of, deployment) if move.key in keys}
    found = Judgement(name, deployment.id, deployment.running_on(member).plan, Impact("too little data", "", {}))
    if not told:
        return replace(found, impact=replace(found.impact, summary=f"It put nothing on the street at {name}."))
    reach, zone = timedelta(REACH), ZoneInfo(area.timezone or "UTC")
    span = deployment.created_at - reach, deployment.created_at + reach
    sides = sides_of(await centre.storage.read(spells_of, state.member_id or state.id, keys, *span), deployment, told)
    texts = [
        await centre.storage.read(_texts, own, list(keys), zone, way)
        for own, way in ((sides.before, -1), (sides.after, 1))
    ]
    return await centre.compute(partial(_judged, found, revision, area, deployment, sides, texts))


def _texts(
    db: Connection, spells: Sequence[Spell], keys: Sequence[str], zone: ZoneInfo, way: int
) -> list[tuple[str, str]]:
    """Day by day, away from the change."""
    found, days = list[tuple[str, str]](), set[date]()
    for spell in spells:
        start, end = (at.astimezone(zone).replace(tzinfo=None) for at in (spell.start, spell.end))
        first = (start if way > 0 else end).date()
        for day in (first + timedelta(way * step) for step in range(min((end.date() - start.date()).days + 1, REACH))):
            if len(days) >= DAYS and day not in days:
                return found
            opens, closes = measures.day_span(day)
            if texts := measures.texts_between(db, keys, max(start, opens), min(end, closes)):
                found += texts
                days.add(day)
    return found


def _judged(
    found: Judgement,
    revision: Revision,
    area: Area,
    deployment: Deployment,
    sides: Sides,
    texts: Sequence[Sequence[tuple[str, str]]],
) -> Judgement:
    astray, zone, sorted_out = set[str](), ZoneInfo(area.timezone or "UTC"), (list[Observed](), list[Observed]())
    stored = measures.quarters_from({each for side in texts for each in side})
    side_of = {spell.start: side for side, own in enumerate((sides.before, sides.after)) for spell in own}
    together = defaultdict(list)
    for key in area.controller:
        for each in observed(area, key, stored.get(revision.keys[key], [])):
            together[each.quarter.start].append(each)
    checked: dict[object, tuple[set[str], list[str]]] = {}
    for seen in together.values():
        spell = spell_during(sides.spells, seen[0].quarter, zone)
        if spell and spell.start in side_of:
            logged = (
                spell.start,
                *((e.controller, e.quarter.cycle, e.quarter.offset, e.quarter.simulated) for e in seen),
            )
            if logged not in checked:
                settings = {each.controller: spell.of(revision.keys[each.controller]).setting for each in seen}
                checked[logged] = _as_deployed(area, seen, settings)
            kept, differing = checked[logged]
            sorted_out[side_of[spell.start]].extend(each for each in seen if each.controller in kept)
            astray.update(differing)
    judged = judge(*sorted_out)
    return replace(
        found,
        impact=judged,
        since=sides.after[0].start if sides.after else None,
        compared_with=sides.earlier.id if sides.earlier else None,
        prediction=_prediction(revision, deployment, sides.earlier),
        simulated=any(each.quarter.simulated for side in sorted_out for each in side),
        logged=bool(stored),
        warnings=_left_out(area, judged, astray),
        network=revision.corridor.name if area is not revision.corridor else None,
    )


def _as_deployed(
    area: Area, seen: Sequence[Observed], settings: Mapping[str, Setting | None]
) -> tuple[set[str], list[str]]:
    """Of one quarter hour: the controllers that ran what they were told, and those that did not.

    Where half did not, the others had no such wave.
    """
    logged = [
        (area.controller[each.controller], setting, each.quarter)
        for each in seen
        if (setting := settings[each.controller]) and each.quarter.cycle
        if setting.splits.keys() <= area.controller[each.controller].phase.keys()
    ]
    astray = [each[0].id for each in logged if disagreement(*each)]
    if not astray or same_wave(logged):
        return set(settings), []
    return {key for key in settings if key not in astray and 2 * len(astray) < len(logged)}, astray


def _left_out(area: Area, judged: Impact, astray: Collection[str]) -> tuple[str, ...]:
    notes, gaps = Notes(), judged.gaps
    unmeasured = {place for place in gaps.unmeasured if place[0] in judged.controllers}
    for key in area.controller:
        label = area.label(key)
        for places, text in ((gaps.failed, _FAILED), (gaps.rewired, _REWIRED), (unmeasured, _UNMEASURED)):
            if phases := sorted(phase for own, phase in places if own == key):
                notes.add(text, f"{label} (phase {', '.join(map(str, phases))})")
        if key in astray:
            notes.add("Quarter hours are left out in which {} logged another cycle or offset than was deployed.", label)
        elif judged.controllers and key not in judged.controllers:
            notes.add("The verdict says nothing of {}, for want of like logs with working detectors.", label)
    return tuple(notes)


def _prediction(revision: Revision, deployment: Deployment, earlier: Deployment | None) -> Prediction | None:
    """Under the plan's volumes at the time. Without an earlier timing, the filed one stands for it."""
    timing = revision.timings.get(deployment.plan) if deployment.layers else deployment.timing
    with suppress(InputError):
        if timing and earlier:
            return prediction_of(revision.corridor, timing, earlier.timing)
        if timing and (predicted := beside_filed(revision.corridor, timing).prediction):
            return replace(predicted, movements=(), before=None if timing.method == "filed" else predicted.before)
    return None
