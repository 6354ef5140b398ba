"""One poll of a corridor: observe every controller, confirm the deployment, and keep the alarms true."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import timedelta
from typing import Final

import structlog
from sqlalchemy import Connection

from throughband.control.deployment.catch_up import catch_up, leave_out
from throughband.control.deployment.undo import roll_back_active
from throughband.control.field.controllers import FieldController, together
from throughband.control.field.corridor import FieldCorridor
from throughband.control.service.clock_correction import correct_clocks
from throughband.control.service.foresight import Coming
from throughband.control.service.judge import Remedy
from throughband.control.service.observe import ControllerPoll
from throughband.control.service.troubles import in_words, troubles_in
from throughband.store import alarms, states
from throughband.store.deployments import Entry
from throughband.store.progress import DeploymentPhase, Standing
from throughband.store.records import Condition, Deployment, Observation, Outcome, Snapshot

log = structlog.get_logger()

CYCLE_WITHOUT_TIMING: Final = 120.0
"""Stands in for the cycle in the deadline of `free` and `local`."""

EVERY_REMEDY: Final = frozenset(Remedy)
NO_CATCH_UP: Final = EVERY_REMEDY - {Remedy.CATCH_UP}


async def watch(street: FieldCorridor, allowed: Collection[Remedy] = (), coming: Coming | None = None) -> Snapshot:
    """Poll a corridor that is held, and record what follows from it. With no remedy allowed, nothing is written."""
    polls = await _poll_and_record(street, street.controllers.values(), allowed, coming=coming)
    # Before anything else is sent, while these readings are the latest.
    await _forget_sent(street, polls)
    if Remedy.CATCH_UP in allowed and (corrected := await correct_clocks(street, polls)):
        again = await _poll_and_record(street, corrected, allowed, coming=coming)
        polls = [each for each in polls if each.controller not in corrected] + again
    if street.active and not street.in_shadow:
        rejections = {each.controller: each.seen.detail for each in polls if each.remedy is Remedy.LEAVE_OUT}
        if rejections:
            await leave_out(street, street.active, rejections)
        if lagging := [each.controller for each in polls if each.remedy is Remedy.CATCH_UP]:
            await catch_up(street, street.active, lagging)
        if changed := [*rejections, *lagging]:
            await _poll_and_record(street, changed, NO_CATCH_UP - {Remedy.LEAVE_OUT})
        await _confirm(street, street.active, allowed)
    return await _save(street)


async def poll(
    street: FieldCorridor,
    controllers: Iterable[FieldController],
    allowed: Collection[Remedy] = (),
    *,
    verify: bool = False,
    coming: Coming | None = None,
) -> list[ControllerPoll]:
    """Put the result in `street.seen`. This needs no database."""
    now = street.centre.clock.now()
    elapsed = max((now - street.seen.at).total_seconds(), 0) if street.seen else 0
    # An observation from an earlier release has no device.
    last = {each.device or each.controller: each for each in (street.seen.controllers if street.seen else ())}
    seen = {
        each.id: _carried_over(street, each, last.get(each.device) or last.get(each.id), elapsed)
        for each in street.controllers.values()
    }
    polls = [ControllerPoll(street, each, seen[each.id], now, allowed, verify, coming) for each in controllers]
    await together(ControllerPoll.run, polls)
    seen |= {each.controller.id: each.seen for each in polls}
    street.seen = Snapshot(now, tuple(seen.values()))
    return polls


def log_alarms(corridor: str, events: list[tuple[str, str]]) -> None:
    for event, message in events:
        (log.warning if event == "opened" else log.info)(f"alarm {event}", corridor=corridor, note=message)


async def _poll_and_record(
    street: FieldCorridor,
    controllers: Iterable[FieldController],
    allowed: Collection[Remedy],
    coming: Coming | None = None,
) -> list[ControllerPoll]:
    polls = await poll(street, controllers, allowed, coming=coming)
    if street.active and (steps := [each.step for each in polls if each.step]):
        await street.record(Entry(street.active.id, steps))
    return polls


def _carried_over(
    street: FieldCorridor, controller: FieldController, last: Observation | None, elapsed: float
) -> Observation:
    """The last observation of this device, as far as it still holds."""
    last = last or Observation(controller.id, controller.name, Condition.LOCAL)
    last = replace(last, controller=controller.id, name=controller.name, device=controller.device)
    if last.deployment_id != street.state.active_id:
        last = replace(last, deployment_id=street.state.active_id, preempted_for=0.0, moving_for=0.0)
        part = street.part_of(controller)
        if part is None or part.standing is not Standing.KEPT:
            last = replace(last, condition=Condition.TRANSITION, values=None, edited=False, on_plan=False)
        return last
    if last.condition is Condition.PREEMPTED:
        return replace(last, preempted_for=last.preempted_for + elapsed)
    return replace(last, moving_for=last.moving_for + elapsed if last.condition is Condition.TRANSITION else 0)


async def _confirm(street: FieldCorridor, active: Deployment, allowed: Collection[Remedy]) -> None:
    """Give the deployment its outcome, once there is one."""
    if active.outcome is not Outcome.CONFIRMED and not _behind(street):
        # A pattern that runs in step may not hold what was staged in it.
        await poll(street, (each for each in street.controllers.values() if not street.is_apart(each)), verify=True)
        if not _behind(street):
            confirmed = street.step("confirm", "every controller is in step", outcome=Outcome.CONFIRMED)
            await street.record(Entry(active.id, [confirmed], DeploymentPhase.ENDED))
            return
    if not active.confirming:
        return
    behind = _behind(street)
    if active.all_or_nothing and (rejected := [seen for seen in behind if seen.rejected]):
        if allowed:
            cause = ". ".join(f"{seen.name} rejected the plan ({seen.detail})" for seen in rejected)
            await roll_back_active(street, active, cause)
            await poll(street, street.controllers.values())
    elif not any(_worth_waiting_for(street, active, seen) for seen in behind):
        text = ". ".join(f"{seen.name}: {_why_behind(street, seen)}" for seen in behind)
        partial = street.step("confirm", text, ok=False, outcome=Outcome.PARTIAL)
        await street.record(Entry(active.id, [partial], DeploymentPhase.ENDED))


def _behind(street: FieldCorridor) -> list[Observation]:
    assert street.seen
    late = (seen for seen in street.seen.controllers if not seen.on_plan)
    return [seen for seen in late if not street.is_apart(street.controllers[seen.controller])]


def _worth_waiting_for(street: FieldCorridor, active: Deployment, seen: Observation) -> bool:
    assert street.seen
    part = street.part_of(street.controllers[seen.controller])
    if part is None or not part.commanded:
        return False
    if part.standing is Standing.KEPT and seen.condition not in (Condition.TRANSITION, Condition.PREEMPTED):
        return False
    return (street.seen.at - active.verdict.at).total_seconds() - seen.preempted_for <= _allowed(street)


def _why_behind(street: FieldCorridor, seen: Observation) -> str:
    part = street.part_of(street.controllers[seen.controller])
    return part.trouble if part and part.trouble else in_words(seen)


def _allowed(street: FieldCorridor) -> float:
    """How long a transition may take."""
    return street.centre.settings.confirm_cycles * (street.running.cycle if street.running else CYCLE_WITHOUT_TIMING)


async def _forget_sent(street: FieldCorridor, polls: list[ControllerPoll]) -> None:
    """Drop the commands that a controller has been seen not to hold, or that the running deployment gave it."""
    devices = {each.device for each in street.controllers.values()}
    sent = {device: commands for device, commands in (street.state.sent or {}).items() if device in devices}
    for each in polls:
        part, device = street.part_of(each.controller), each.controller.device
        if each.status and device in sent:
            deployed = part is not None and part.commanded and part.command == each.status.command
            if deployed or each.status.command not in sent[device]:
                del sent[device]
    if (sent or None) != street.state.sent:
        await street.record(sent=sent or None)


async def _save(street: FieldCorridor) -> Snapshot:
    assert street.seen
    seen, confirming = street.seen, street.active is not None and street.active.confirming
    troubles = troubles_in(seen, _allowed(street), confirming=confirming)
    # A brief silence neither raises an alarm nor ends one.
    lately = seen.at - timedelta(seconds=street.centre.settings.silence)
    unheard = {each.controller for each in seen.controllers if each.silent_since and each.silent_since > lately}

    def save(db: Connection) -> list[tuple[str, str]]:
        states.save_snapshot(db, street.state.id, seen)
        return alarms.sync_alarms(db, street.state.id, troubles, seen.at, of_controllers=True, unheard=unheard)

    log_alarms(street.state.name, await street.centre.storage.jot(save))
    return seen
