"""One poll of a corridor: observe every controller, confirm the deployment, and keep the alarms true."""

from dataclasses import replace
from typing import Final

import structlog
from sqlalchemy import Connection

from throughband.control.centre import Site
from throughband.control.checks import wanted_by
from throughband.control.observe import Visit
from throughband.control.stations import together
from throughband.control.undo import put_back
from throughband.store import alarms, states
from throughband.store.alarms import Troubles
from throughband.store.records import Condition, Deployment, Observation, Outcome, Snapshot

log = structlog.get_logger()

CYCLE_WITHOUT_TIMING: Final = 120.0
"""Stands in for the cycle in the deadline of `free` and `local`."""

_ALWAYS_TROUBLE: Final = (Condition.UNREACHABLE, Condition.FLASH, Condition.MANUAL, Condition.CHANGED, Condition.BEHIND)


async def poll(site: Site, *, reassert: bool = False, catch_up: bool = False) -> list[Visit]:
    """Visit every controller and put the result in `site.seen`. This needs no database once the revision is loaded."""
    active, now = site.active, site.centre.clock.now()
    wanted = await wanted_by(site, active.timing, active.revision_id) if active else {}
    known = {seen.controller: seen for seen in site.seen.controllers} if site.seen else {}
    elapsed = max((now - site.seen.at).total_seconds(), 0) if site.seen else 0
    visits = []
    for key, station in site.stations.items():
        last = replace(known.get(key) or Observation(key, station.name, Condition.LOCAL), name=station.name)
        if last.deployment_id != site.state.active_id:
            last = Observation(
                key, station.name, Condition.TRANSITION, deployment_id=site.state.active_id, drifting=last.drifting
            )
        elif last.condition is Condition.PREEMPTED:
            last = replace(last, preempted_for=last.preempted_for + elapsed)
        else:
            last = replace(last, moving_for=last.moving_for + elapsed if last.condition is Condition.TRANSITION else 0)
        visits.append(Visit(site, station, wanted.get(key), last, reassert, catch_up))
    site.seen = Snapshot(now, tuple(await together(Visit.observe, visits)))
    return visits


async def watch(site: Site, *, reassert: bool = False, catch_up: bool = False) -> Snapshot:
    """Poll a corridor that is held, and record what follows from it. With neither flag, no controller is written."""
    visits = await poll(site, reassert=reassert, catch_up=catch_up)
    if site.active and (steps := [visit.step for visit in visits if visit.step]):
        await site.record(site.active.id, steps)
    if site.active and not site.centre.in_shadow(site.state) and await _confirm(site, site.active, may_undo=reassert):
        await poll(site)
    assert site.seen
    seen, troubles = site.seen, _troubles(site, site.seen)

    def save(db: Connection) -> list[tuple[str, str]]:
        states.save_snapshot(db, site.state.id, seen)
        return alarms.sync_alarms(db, site.state.id, troubles, seen.at, of_controllers=True)

    log_alarms(site.state.name, await site.centre.storage.jot(save))
    return seen


def log_alarms(corridor: str, events: list[tuple[str, str]]) -> None:
    for event, message in events:
        (log.warning if event == "opened" else log.info)(f"alarm {event}", corridor=corridor, note=message)


async def _confirm(site: Site, active: Deployment, *, may_undo: bool) -> bool:
    """Give the deployment its outcome, once there is one. True where the corridor was rolled back."""
    assert site.seen
    behind = [seen for seen in site.seen.controllers if not seen.on_plan]
    if not behind:
        if active.outcome is not Outcome.CONFIRMED:
            await site.record(
                active.id, [site.step("confirm", "every controller is in step", outcome=Outcome.CONFIRMED)]
            )
        return False
    if not active.confirming:
        return False
    if rejected := [seen for seen in behind if seen.rejected]:
        if may_undo:
            cause = ". ".join(f"{seen.name} rejected the plan ({seen.detail})" for seen in rejected)
            steps = await put_back(site, {k: v for k, v in active.checked.items() if k in active.commands}, cause)
            await site.record(active.id, steps, active_id=active.previous_id)
        return may_undo
    waited = (site.seen.at - active.verdict.at).total_seconds()
    if all(seen.controller not in active.commands or waited - seen.preempted_for > _allowed(site) for seen in behind):
        why = {
            step.controller: step.message
            for step in active.steps
            if not step.ok and step.controller not in active.commands
        }
        text = ". ".join(f"{seen.name}: {why.get(seen.controller) or _say(seen)}" for seen in behind)
        await site.record(active.id, [site.step("confirm", text, ok=False, outcome=Outcome.PARTIAL)])
    return False


def _allowed(site: Site) -> float:
    """How long a transition may take."""
    return site.centre.settings.confirm_cycles * (site.running.cycle if site.running else CYCLE_WITHOUT_TIMING)


def _troubles(site: Site, snapshot: Snapshot) -> Troubles:
    settled = not (site.active and site.active.confirming)
    found: dict[tuple[str | None, str], str] = {}
    for seen in snapshot.controllers:
        if seen.condition in _ALWAYS_TROUBLE:
            found[seen.controller, seen.condition.value] = f"{seen.name}: {_say(seen)}"
        elif settled and not seen.on_plan and seen.condition is Condition.FREE:
            found[seen.controller, "free"] = f"{seen.name}: {_say(seen)}"
        elif seen.condition is Condition.TRANSITION and seen.moving_for > _allowed(site):
            found[seen.controller, "late"] = f"{seen.name}: it is late coming into step"
        # These two outlast a spell in which they cannot be seen, so that one fault makes one alarm.
        if seen.edited:
            found.setdefault((seen.controller, Condition.CHANGED.value), f"{seen.name}: edited in the field")
        if seen.drifting:
            found[seen.controller, Condition.CLOCK_DRIFT.value] = (
                f"{seen.name}: its clock is {seen.drift or 0:+.1f} s off"
            )
    return found


def _say(seen: Observation) -> str:
    state = seen.condition.value.replace("_", " ")
    return f"{state} ({seen.detail})" if seen.detail else state
