"""Putting a corridor on pause, in shadow mode or back in service, and taking it out of service."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Final

from sqlalchemy import Connection

from throughband.control.deployment.preflight import Preflight, stoppers
from throughband.control.deployment.rollout import deploy
from throughband.control.deployment.switching import summarise
from throughband.control.deployment.undo import settle_open
from throughband.control.field.centre import Centre
from throughband.control.field.corridor import FieldCorridor
from throughband.control.operations.actions import check_reason
from throughband.control.operations.reports import deployment_to_dict
from throughband.control.service.watch import NO_CATCH_UP, watch
from throughband.corridor.schedule import LOCAL
from throughband.errors import ConflictError
from throughband.store import alarms, deployments, leases, states
from throughband.store.deployments import Entry
from throughband.store.progress import DeploymentPhase
from throughband.store.records import Action, CorridorState, Deployment, Intent, Mode, Outcome

_ACTIONS: Final = {"live": "resume", "paused": "pause", "shadow": "shadow", "retired": "retire"}
_NOT_HANDED_BACK: Final = (
    "nothing is written in shadow mode, so the controllers keep any command until their backup timers run out."
)


@dataclass(frozen=True)
class Retirement:
    changed: bool
    """In a dry run, whether it would be retired."""
    deployment: Deployment | None = None
    """That which handed the controllers to their own schedules."""
    refusal: str = ""
    warnings: tuple[str, ...] = ()

    def to_dict(self, corridor: str, *, dry_run: bool) -> dict[str, Any]:
        deployment = deployment_to_dict(self.deployment, steps=True) if self.deployment else None
        more = {"deployment": deployment, "refusal": self.refusal or None, "warnings": list(self.warnings)}
        return {"corridor": corridor, "changed": self.changed, "dry_run": dry_run} | more


async def set_mode(
    centre: Centre, name: str, mode: Mode, actor: str, reason: str = "", *, dry_run: bool = False
) -> bool:
    """Pause a corridor, put it in shadow, or make it live. False where it was so already."""
    check_reason(reason)
    state = await centre.storage.read(states.find_state, name)
    if dry_run:
        return _would_change(state, mode)
    async with centre.hold(state.id) as street:
        if not _would_change(street.state, mode):
            return False
        await settle_open(street, f"{actor} put the corridor in {mode} mode first")

        def change(db: Connection) -> None:
            leases.require_lock(db, state.id, street.holder)
            store_mode(db, state.id, mode, centre.clock.now(), actor, reason)

        await centre.storage.write(change)
    return True


def store_mode(db: Connection, corridor_id: int, mode: Mode, at: datetime, actor: str, reason: str) -> None:
    states.set_state(db, corridor_id, mode=mode)
    states.add_action(db, corridor_id, Action(at, _ACTIONS[mode], actor, reason))


async def retire(
    centre: Centre,
    name: str,
    actor: str,
    reason: str = "",
    *,
    partial: bool = False,
    dry_run: bool = False,
    recorded: Callable[[int], None] | None = None,
) -> Retirement:
    """Hand the controllers to their own schedules, and stop looking after the corridor. Its history stays."""
    check_reason(reason)
    street = await centre.look_at(name)
    intent = Intent(LOCAL, None, street.revision.id, "retire", actor, reason, partial=partial)
    unwritten = (_NOT_HANDED_BACK,) if street.state.mode == "shadow" and street.active else ()
    if dry_run:
        found = (await Preflight.of(street, intent)).switched if _commands_any(street) else []
        refusal = summarise(stoppers(intent, found))
        left = tuple(_left_behind(each.controller.name, each.trouble) for each in found if each.trouble and partial)
        return Retirement(street.state.mode != "retired" and not refusal, None, refusal, left + unwritten)
    async with centre.hold(street.state.id) as street:
        if street.state.mode == "retired":
            return Retirement(False)
        if centre.settings.shadow and street.state.mode != "shadow":
            raise ConflictError(f"the setting `shadow` is on, so the controllers of {name} cannot be handed back.")
        await settle_open(street, f"{actor} retired the corridor first")
        new = await deploy(street, intent, recorded=recorded) if _commands_any(street) else None
        handed_back = new is None or street.state.active_id == new
        if handed_back:
            if new is not None:
                await watch(street, NO_CATCH_UP)
            await centre.storage.write(_close_down, street, actor, reason)
    deployment = await centre.storage.read(deployments.get_deployment, new) if new else None
    if deployment and not handed_back:
        return Retirement(False, deployment, deployment.verdict.message)
    names = {each.key: each.name for each in street.controllers.values()}
    parts = deployment.parts.items() if deployment else ()
    left = tuple(_left_behind(names[key], part.trouble) for key, part in parts if not part.commanded)
    return Retirement(True, deployment, warnings=left + unwritten)


def _would_change(state: CorridorState, mode: Mode) -> bool:
    if state.mode == "retired":
        raise ConflictError(states.why_retired(state.name))
    if (state.mode, mode) == ("shadow", "paused"):
        raise ConflictError(f"{state.name} is in shadow mode, where nothing is deployed. There is nothing to pause.")
    return state.mode != mode


def _commands_any(street: FieldCorridor) -> bool:
    return street.state.mode in ("live", "paused") and bool(street.active or street.state.sent)


def _left_behind(name: str, trouble: str) -> str:
    return f"{name} is not handed back: {trouble}. It keeps any command until its backup timer runs out."


def _close_down(db: Connection, street: FieldCorridor, actor: str, reason: str) -> None:
    corridor_id, now = street.state.id, street.centre.clock.now()
    leases.require_lock(db, corridor_id, street.holder)
    if street.active and street.active.confirming:
        text = "the corridor was retired before every controller had confirmed"
        step = street.step("confirm", text, ok=False, outcome=Outcome.PARTIAL)
        deployments.add_entry(db, Entry(street.active.id, [step], DeploymentPhase.ENDED))
    store_mode(db, corridor_id, "retired", now, actor, reason)
    states.set_state(db, corridor_id, active_id=None, released_id=None)
    states.drop_snapshot(db, corridor_id)
    alarms.close_alarms(db, corridor_id, now)
