"""What runs now and what ran before, for the command line and the console."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from typing import Any, Final

from pydantic_core import to_jsonable_python
from sqlalchemy import Connection

from throughband.control.deployment.target import Target, target_at
from throughband.control.deployment.timings import with_timing
from throughband.control.field.centre import Centre
from throughband.control.service.watch import watch
from throughband.corridor.model import Corridor
from throughband.errors import ConflictError, InputError
from throughband.planning.measure import measure_timing
from throughband.planning.planner import filed_timing, with_prediction
from throughband.planning.timing import Setting, Timing
from throughband.store import alarms, deployments, revisions, states
from throughband.store.records import Action, Alarm, CorridorState, Deployment, Snapshot

PAGE: Final = 8


@dataclass(frozen=True)
class CorridorStatus:
    state: CorridorState
    corridor: Corridor | None
    """None where the stored corridor is damaged. An alarm then says how."""
    active: Deployment | None
    """Without the steps of single controllers."""
    target: Target | None
    """What should run, and why. It differs from `active` while a deployment is due or failing."""
    following: Target | None
    """What comes at `target.until`."""
    seen: Snapshot | None
    alarms: tuple[Alarm, ...]
    mode_change: Action | None
    shadow: bool

    def is_simulated(self, controller: str) -> bool:
        found = self.corridor.controller.get(controller) if self.corridor else None
        return found is not None and found.connection.address is None

    def to_dict(self) -> dict[str, Any]:
        target, active = self.target, self.active
        override = active if target and target.source == "override" else None
        return dict(
            plain(
                {
                    "corridor": self.state.name,
                    "mode": "shadow" if self.shadow else self.state.mode,
                    "mode_change": self.mode_change,
                    "plan": active.plan if active else None,
                    "outcome": active.outcome if active else None,
                    "deployment": active.id if active else None,
                    "target": target and asdict(target) | {"reason": target.reason},
                    "override": override
                    and {"actor": override.actor, "reason": override.reason, "expires_at": override.expires_at},
                    "next_change": target and self.following and {"at": target.until, "plan": self.following.plan},
                    "polled_at": self.seen.at if self.seen else None,
                    "controllers": [
                        {
                            key: getattr(seen, key)
                            for key in ("controller", "name", "condition", "detail", "pattern", "drift", "values")
                        }
                        | {"simulated": self.is_simulated(seen.controller)}
                        for seen in (self.seen.controllers if self.seen else ())
                    ],
                    "alarms": self.alarms,
                }
            )
        )


@dataclass(frozen=True)
class Ran:
    """What the record says that one signal was told to run at an instant."""

    deployment: Deployment | None
    """None where it was left to its own schedule."""
    values: Setting | None
    """What that deployment gave it."""
    alarms: tuple[Alarm, ...]
    """Open on its controller then, so it may have been doing something else."""


def plain(value: Any) -> Any:
    """Values as JSON takes them."""
    return to_jsonable_python(value)


def deployment_to_dict(deployment: Deployment, *, steps: bool = False) -> dict[str, Any]:
    keys = ("id", "corridor", "plan", "outcome", "actor", "reason", "trigger", "revision", "created_at", "expires_at")
    found = {key: getattr(deployment, key) for key in keys}
    found |= {"message": deployment.verdict.message, "timing": json.loads(deployment.timing_json or "null")}
    if steps:
        found |= {"warnings": deployment.warnings, "steps": deployment.steps}
    return dict(plain(found))


async def stored_corridor(centre: Centre, name: str, revision: int | None = None) -> Corridor:
    state = await centre.storage.read(states.find_state, name)
    chosen = (
        state.revision_id
        if revision is None
        else await centre.storage.read(revisions.find_revision, state.id, revision)
    )
    return await centre.storage.corridor(chosen)


async def stored_timing(centre: Centre, name: str, plan: str | None) -> tuple[Corridor, Timing]:
    """With the delay that is predicted for it and for the plan as filed, as `plan` reports them."""
    revision = await centre.storage.revision((await centre.storage.read(states.find_state, name)).revision_id)
    corridor, chosen = revision.corridor, revision.corridor.plan(plan).name
    timing = (await with_timing(centre, revision, chosen)).timings[chosen]

    def predicted() -> Timing:
        return with_prediction(corridor, timing, filed_timing(corridor, chosen))

    return corridor, await centre.compute(predicted)


async def statuses(centre: Centre, name: str | None = None) -> list[CorridorStatus]:
    """From the database alone: the controllers are as they were last polled."""
    found, actives, snapshots, raised, changes = await centre.storage.read(_gather, name)
    corridors = {}
    for state in found:
        with suppress(InputError):
            corridors[state.id] = await centre.storage.corridor(state.revision_id)
    now = centre.clock.now()

    def status(state: CorridorState) -> CorridorStatus:
        corridor, active = corridors.get(state.id), actives.get(state.active_id or 0)
        target = target_at(corridor, state, active, now) if corridor else None
        following = target_at(corridor, state, active, target.until) if corridor and target and target.until else None
        own = tuple(raised.get(state.name, ()))
        seen, change = snapshots.get(state.id), changes.get(state.id)
        return CorridorStatus(state, corridor, active, target, following, seen, own, change, centre.in_shadow(state))

    return await centre.compute(lambda: [status(state) for state in found])


async def refresh(centre: Centre, state: CorridorState) -> None:
    """Poll a corridor that no daemon is polling. No controller is written."""
    with suppress(ConflictError, InputError):
        async with centre.hold(state.id, wait=0) as street:
            if street.state.mode != "retired":
                await watch(street)


def reported_timing(corridor: Corridor, plan: str | None, seen: Snapshot | None) -> Timing | None:
    """The timing that the controllers' own values make. None where none of them runs a pattern."""
    settings = {
        each.controller: each.values
        for each in (seen.controllers if seen else ())
        if each.values
        and each.pattern is not None
        and each.condition not in ("unreachable", "flash", "manual", "free")
        and each.controller in corridor.controller
        and each.values.splits.keys() <= corridor.controller[each.controller].phase.keys()
    }
    if not settings:
        return None
    cycles = [setting.cycle for setting in settings.values()]
    # The cycle that most controllers keep in step with, counting those that run it twice.
    cycle = max(sorted(set(cycles)), key=lambda cycle: sum(cycle in (own, 2 * own) for own in cycles))
    known = next((each for each in corridor.plans if each.name == plan), corridor.plans[0])
    return measure_timing(corridor, known, "reported", cycle, settings)


async def what_ran(centre: Centre, name: str, signal: str, at: datetime) -> Ran:
    """`signal` is an id or a name."""
    state = await centre.storage.read(states.find_state, name)
    revision = await centre.storage.revision(state.revision_id)
    if at > centre.clock.now() + timedelta(minutes=1):
        raise InputError("that time is still to come. The schedule says what will run then.")
    key = revision.keys[revision.corridor.signal(signal).controller]
    return await centre.storage.read(_ran, state.id, key, at)


def _ran(db: Connection, corridor_id: int, key: str, at: datetime) -> Ran:
    ids = revisions.ids_of(db, key)
    raised = tuple(alarm for alarm in alarms.alarms_at(db, corridor_id, at) if alarm.controller in ids.values())
    before = None
    while page := deployments.list_deployments(
        db, deployments.Filter(corridor_id, until=at, before_id=before), PAGE, brief=False
    ):
        for deployment in page:
            controller = ids.get(deployment.revision_id)
            moves = [
                step.step
                for step in deployment.steps
                if controller and step.controller == controller and step.ok and step.at <= at
                if step.step in ("activate", "catch up", "put back", "hand back")
            ]
            if moves and moves[-1] == "hand back":
                return Ran(None, None, raised)
            if moves and moves[-1] != "put back":
                return Ran(
                    deployment, deployment.timing.settings[controller or ""] if deployment.timing else None, raised
                )
        before = page[-1].id
    return Ran(None, None, raised)


def _gather(
    db: Connection, name: str | None
) -> tuple[
    list[CorridorState],
    Mapping[int, Deployment],
    Mapping[int, Snapshot | None],
    Mapping[str, list[Alarm]],
    Mapping[int, Action],
]:
    found = states.all_states(db) if name is None else [states.find_state(db, name)]
    one = None if name is None else found[0].id
    raised: dict[str, list[Alarm]] = {}
    for alarm in alarms.open_alarms(db, one):
        raised.setdefault(alarm.corridor, []).append(alarm)
    actives = deployments.get_deployments(db, [state.active_id for state in found if state.active_id], brief=True)
    snapshots: Mapping[int, Snapshot | None] = {one: states.snapshot_of(db, one)} if one else states.all_snapshots(db)
    return found, actives, snapshots, raised, states.mode_changes(db)
