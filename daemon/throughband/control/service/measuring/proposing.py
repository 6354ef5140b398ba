"""Retiming from measured traffic, and filing what is worth a change. Nothing here reaches the street."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import partial
from typing import Final
from zoneinfo import ZoneInfo

from sqlalchemy import Connection

from throughband.control.field.centre import Centre
from throughband.corridor.network import Area, with_plan
from throughband.corridor.schedule import Proposals
from throughband.corridor.timetable import instant
from throughband.errors import InputError
from throughband.planning.areas import prediction_of, timings_after
from throughband.planning.full_phases import Quarters
from throughband.planning.measured import Measured, measured_plan
from throughband.planning.planner import plan_with
from throughband.planning.timing import AnyTiming
from throughband.planning.warnings import replaces_filed
from throughband.store import measures, proposals, states
from throughband.store.proposals import Offer
from throughband.store.records import Action
from throughband.store.revisions import Revision

DAYS: Final = 14
"""The latest days with logs that are planned on."""
STALE: Final = timedelta(days=28)
"""The daemon proposes nothing from older logs, nor so soon after a dismissal."""
ACTION: Final = "propose"

Texts = Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Finding:
    plan: str
    summary: str
    offer: Offer | None = None
    measured: bool = True
    proposal_id: int | None = None


async def latest_logs(centre: Centre, revision: Revision) -> Texts:
    return await centre.storage.read(measures.texts_of_latest_days, list(revision.keys.values()), DAYS, STALE)


def measured_plans(revision: Revision, texts: Texts, names: Collection[str]) -> dict[str, Measured]:
    quarters = _quarters(revision, texts)
    return {name: _measured(revision, quarters, name) for name in names}


def _quarters(revision: Revision, texts: Texts, since: date = date.min) -> Quarters:
    stored = measures.quarters_from(texts)
    return {key: [q for q in stored.get(own, []) if q.start.date() >= since] for key, own in revision.keys.items()}


def _measured(revision: Revision, quarters: Quarters, name: str) -> Measured:
    running = revision.timings[name].settings if name in revision.timings else {}
    return measured_plan(revision.corridor, revision.corridor.plan(name), quarters, running)


async def propose(
    centre: Centre,
    revision: Revision,
    texts: Texts,
    names: Sequence[str],
    actor: str,
    reason: str = "",
    *,
    since: datetime | None = None,
    dry_run: bool = False,
) -> list[Finding]:
    """A new finding takes the place of the plan's open proposal. With `since`, older logs count as none."""
    least = (revision.corridor.proposals or Proposals).gain
    found = await centre.plan(partial(_findings, revision, texts, names, least, centre.settings.thin_band, since))

    def file(db: Connection) -> list[Finding]:
        now, filed = centre.clock.now(), []
        for each in found:
            if each.measured:
                proposals.supersede(db, revision.corridor_id, each.plan, actor, now)
            new = each.offer and proposals.add_proposal(db, revision.corridor_id, revision.id, each.offer, actor, now)
            filed.append(replace(each, proposal_id=new or None))
        said = "; ".join(f"plan {each.plan}: {each.summary}" for each in filed) or "no plan is due"
        states.add_action(db, revision.corridor_id, Action(now, ACTION, actor, ": ".join(filter(None, [reason, said]))))
        return filed

    return found if dry_run else await centre.storage.write(file)


def scheduled_plans(area: Area) -> list[str]:
    """Those of the week. The logs do not say what an event's plan should carry."""
    weekly = {entry.plan for entry in area.schedule.entries}
    return [plan.name for plan in area.plans if plan.name in weekly or not weekly]


def last_due(area: Area, now: datetime) -> datetime | None:
    if area.proposals is None:
        return None
    zone = ZoneInfo(area.timezone or "UTC")
    days = (now.astimezone(zone).date() - timedelta(back) for back in range(8))
    times = (instant(day, area.proposals.at, zone) for day in days if day.weekday() in area.proposals.days)
    return next(at for at in times if at <= now)


def _findings(
    revision: Revision, texts: Texts, names: Sequence[str], least: float, thin_band: float, since: datetime | None
) -> list[Finding]:
    found, quarters = [], _quarters(revision, texts, since.date() if since else date.min)
    for name in names:
        try:
            measured = _measured(revision, quarters, name)
            if not measured.days or name not in revision.timings:
                found.append(Finding(name, f"no {'recent ' * bool(since)}counts from its period", measured=False))
            else:
                found.append(_finding(revision, measured, least, thin_band))
        except InputError as error:
            found.append(Finding(name, f"it cannot be retimed: {error}", measured=False))
    return found


def _finding(revision: Revision, measured: Measured, least: float, thin_band: float) -> Finding:
    """The plan's own options, then `delay`, then new splits as well. Each step must itself be worth a change."""
    old, area = measured.plan, with_plan(revision.corridor, measured.plan)
    steps: list[Mapping[str, str]] = [{}] * (old.method != "filed")
    steps += [{"method": "delay"}] * (old.method != "delay")
    steps += [{"method": "delay", "splits": "optimise"}] * (old.splits != "optimise")
    best, most, failure = None, 0.0, None
    for choices in steps:
        try:
            offer = _offer(revision, replace(measured, plan=plan_with(area, old.name, None, **choices)), thin_band)
        except InputError as error:
            failure = error
            continue
        most, failure = max(most, offer.gain), None
        if offer.gain >= (best.gain if best else 0) + least:
            best = offer
    if best is None and failure and not most:
        raise failure
    if best is None:
        return Finding(old.name, f"a new timing would save {most:.1f}% of the delay, which is under {least:g}%")
    return Finding(old.name, f"a new timing would save {best.gain:.0f}% of the delay", best)


def _offer(revision: Revision, measured: Measured, thin_band: float) -> Offer:
    plan, old = measured.plan, revision.corridor.plan(measured.plan.name)
    area = with_plan(revision.corridor, plan)
    timing: AnyTiming = timings_after(area, revision.corridor, revision.timings, thin_band, [plan.name])[plan.name]
    predicted = prediction_of(area, timing, revision.timings[plan.name])
    if predicted is None or predicted.before is None:
        raise InputError("its delay cannot be predicted")
    notes = []
    if old.method == "filed":
        notes.append("It replaces a filed timing, with any tuning by hand.")
    if (plan.method, plan.splits) != (old.method, old.splits):
        notes.append(f"From then on the plan is timed by `{plan.method}`{', with new splits' * plan.chooses_splits}.")
    cautions = [text for text in timing.warnings if text != replaces_filed(plan)]
    delays = predicted.before.delay_per_vehicle, predicted.after.delay_per_vehicle
    return Offer(plan, timing, *delays, measured.simulated, [*notes, *measured.notes, *cautions])
