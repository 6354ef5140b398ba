"""One poll of a corridor: observe every controller, confirm the deployment, and keep the alarms true."""

from dataclasses import replace
from typing import Final

import structlog
from sqlalchemy import Connection

from throughband.control.deployment.undo import put_back
from throughband.control.field.centre import FieldCorridor
from throughband.control.field.checks import wanted_by
from throughband.control.field.controllers import together
from throughband.control.service.observe import ControllerPoll
from throughband.store import alarms, states
from throughband.store.alarms import Troubles
from throughband.store.records import Condition, Deployment, Observation, Outcome, Snapshot

log = structlog.get_logger()

CYCLE_WITHOUT_TIMING: Final = 120.0
"""Stands in for the cycle in the deadline of `free` and `local`."""

_ALWAYS_TROUBLE: Final = (Condition.UNREACHABLE, Condition.FLASH, Condition.MANUAL, Condition.CHANGED, Condition.BEHIND)


async def poll(street: FieldCorridor, *, reassert: bool = False, catch_up: bool = False) -> list[ControllerPoll]:
    """Poll every controller and put the result in `street.seen`. This needs no database once the revision is loaded."""
    active, now = street.active, street.centre.clock.now()
    wanted = await wanted_by(street, active.timing, active.revision_id) if active else {}
    known = {seen.controller: seen for seen in street.seen.controllers} if street.seen else {}
    elapsed = max((now - street.seen.at).total_seconds(), 0) if street.seen else 0
    polls = []
    for key, controller in street.controllers.items():
        last = replace(known.get(key) or Observation(key, controller.name, Condition.LOCAL), name=controller.name)
        if last.deployment_id != street.state.active_id:
            last = Observation(
                key, controller.name, Condition.TRANSITION, deployment_id=street.state.active_id, drifting=last.drifting
            )
        elif last.condition is Condition.PREEMPTED:
            last = replace(last, preempted_for=last.preempted_for + elapsed)
        else:
            last = replace(last, moving_for=last.moving_for + elapsed if last.condition is Condition.TRANSITION else 0)
        polls.append(ControllerPoll(street, controller, wanted.get(key), last, reassert, catch_up))
    street.seen = Snapshot(now, tuple(await together(ControllerPoll.observe, polls)))
    return polls


async def watch(street: FieldCorridor, *, reassert: bool = False, catch_up: bool = False) -> Snapshot:
    """Poll a corridor that is held, and record what follows from it. With neither flag, no controller is written."""
    polls = await poll(street, reassert=reassert, catch_up=catch_up)
    if street.active and (steps := [each.step for each in polls if each.step]):
        await street.record(street.active.id, steps)
    if (
        street.active
        and not street.centre.in_shadow(street.state)
        and await _confirm(street, street.active, may_undo=reassert)
    ):
        await poll(street)
    assert street.seen
    seen, troubles = street.seen, _troubles(street, street.seen)

    def save(db: Connection) -> list[tuple[str, str]]:
        states.save_snapshot(db, street.state.id, seen)
        return alarms.sync_alarms(db, street.state.id, troubles, seen.at, of_controllers=True)

    log_alarms(street.state.name, await street.centre.storage.jot(save))
    return seen


def log_alarms(corridor: str, events: list[tuple[str, str]]) -> None:
    for event, message in events:
        (log.warning if event == "opened" else log.info)(f"alarm {event}", corridor=corridor, note=message)


async def _confirm(street: FieldCorridor, active: Deployment, *, may_undo: bool) -> bool:
    """Give the deployment its outcome, once there is one. True where the corridor was rolled back."""
    assert street.seen
    behind = [seen for seen in street.seen.controllers if not seen.on_plan]
    if not behind:
        if active.outcome is not Outcome.CONFIRMED:
            await street.record(
                active.id, [street.step("confirm", "every controller is in step", outcome=Outcome.CONFIRMED)]
            )
        return False
    if not active.confirming:
        return False
    if rejected := [seen for seen in behind if seen.rejected]:
        if may_undo:
            cause = ". ".join(f"{seen.name} rejected the plan ({seen.detail})" for seen in rejected)
            steps = await put_back(street, {k: v for k, v in active.checked.items() if k in active.commands}, cause)
            await street.record(active.id, steps, active_id=active.previous_id)
        return may_undo
    waited = (street.seen.at - active.verdict.at).total_seconds()
    if all(seen.controller not in active.commands or waited - seen.preempted_for > _allowed(street) for seen in behind):
        why = {
            step.controller: step.message
            for step in active.steps
            if not step.ok and step.controller not in active.commands
        }
        text = ". ".join(f"{seen.name}: {why.get(seen.controller) or _say(seen)}" for seen in behind)
        await street.record(active.id, [street.step("confirm", text, ok=False, outcome=Outcome.PARTIAL)])
    return False


def _allowed(street: FieldCorridor) -> float:
    """How long a transition may take."""
    return street.centre.settings.confirm_cycles * (street.running.cycle if street.running else CYCLE_WITHOUT_TIMING)


def _troubles(street: FieldCorridor, snapshot: Snapshot) -> Troubles:
    settled = not (street.active and street.active.confirming)
    found: dict[tuple[str | None, str], str] = {}
    for seen in snapshot.controllers:
        if seen.condition in _ALWAYS_TROUBLE:
            found[seen.controller, seen.condition.value] = f"{seen.name}: {_say(seen)}"
        elif settled and not seen.on_plan and seen.condition is Condition.FREE:
            found[seen.controller, "free"] = f"{seen.name}: {_say(seen)}"
        elif seen.condition is Condition.TRANSITION and seen.moving_for > _allowed(street):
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
