"""What is stored and what ran before, for the command line and the console."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial
from typing import Any, Final

from pydantic_core import to_jsonable_python
from sqlalchemy import Connection

from throughband.control.deployment.timings import with_timing
from throughband.control.field.centre import Centre
from throughband.corridor.network import Area
from throughband.corridor.schedule import LOCAL
from throughband.errors import InputError
from throughband.planning.areas import beside_filed
from throughband.planning.timing import AnyTiming, NetworkTiming, Setting
from throughband.store import alarms, deployments, revisions, states
from throughband.store.layers import top_layer
from throughband.store.records import Alarm, CorridorState, Deployment, Step
from throughband.store.revisions import Revision

PAGE: Final = 8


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
    own = deployment.timing if deployment.network else None
    timing = own.to_dict() if own else None if deployment.network else json.loads(deployment.timing_json or "null")
    found |= {"message": deployment.verdict.message, "timing": timing}
    network = deployment.network or (deployment.corridor if deployment.layers else None)
    found |= {"network": network, "pushed_to": deployment.pushed_to}
    if steps:
        found |= {"warnings": deployment.warnings, "steps": deployment.steps, "also": []}
    return dict(plain(found))


def pushed_to_dict(pushed: Sequence[Deployment]) -> dict[str, Any]:
    """The first, with any others of the same push under `also`."""
    first, *others = (deployment_to_dict(each, steps=True) for each in pushed)
    return first | {"also": others}


async def stored_corridor(centre: Centre, name: str, revision: int | None = None) -> Area:
    state = await centre.storage.read(states.find_state, name, members=True)
    if revision is None:
        return (await centre.storage.revision(state.revision_id)).seen_from(state.member)
    chosen = await centre.storage.read(revisions.find_revision, state.member_id or state.id, revision)
    return _as_seen(await centre.storage.revision(chosen), state)


def _as_seen(revision: Revision, state: CorridorState) -> Area:
    """The revision may be of a network that the corridor has since left."""
    return revision.seen_from(state.member if revision.corridor_id == state.id else state.label)


async def stored_timing(centre: Centre, name: str, plan: str | None) -> tuple[Area, AnyTiming]:
    """With the delay that is predicted for it and for the plan as filed, as `plan` reports them."""
    state = await centre.storage.read(states.find_state, name, members=True)
    revision = await centre.storage.revision(state.revision_id)
    area = revision.seen_from(state.member)
    stored = (await with_timing(centre, revision, area.plan(plan).name)).timings[area.plan(plan).name]
    timing = await centre.compute(partial(beside_filed, revision.corridor, stored))
    return area, (timing.along(name) if isinstance(timing, NetworkTiming) else None) or timing


async def what_ran(centre: Centre, name: str, signal: str, at: datetime) -> Ran:
    """`signal` is an id or a name."""
    state = await centre.storage.read(states.find_state, name, members=True)
    revision = await centre.storage.revision(state.revision_id)
    if at > centre.clock.now() + timedelta(minutes=1):
        raise InputError("that time is still to come. The schedule says what will run then.")
    area = revision.seen_from(state.member)
    controller = area.signal(signal).controller
    key = revision.keys[controller]
    # A controller gets another key when its corridor leaves a network.
    if then_id := await centre.storage.read(revisions.revision_at, state.member_id or state.id, at):
        with suppress(InputError):
            then = await centre.storage.revision(then_id)
            before = _as_seen(then, state)
            was = area.same_controllers(before).get(controller)
            if was and before.controller[was].connection.address == area.controller[controller].connection.address:
                key = then.keys[was]
    return await centre.storage.read(_ran, key, at)


def _ran(db: Connection, key: str, at: datetime) -> Ran:
    """A controller's record goes on when its corridor joins a network."""
    ids, owners = revisions.ids_of(db, key), revisions.owners_of(db, key)
    raised = tuple(each for one in owners for each in alarms.alarms_at(db, one, at) if each.controller in ids.values())
    moves = filter(None, (_last_move(db, owner, ids, at) for owner in owners))
    deployment, step = max(moves, key=lambda move: (move[1].at, move[0].id), default=(None, None))
    if deployment is None or step is None or step.step == "hand back":
        return Ran(None, None, raised)
    if deployment.layers:  # It may have given this controller another plan than the one that it is named for.
        layer = top_layer(deployment.layers, key, deployment.parts[key].device)
        deployment = replace(deployment, plan=layer.plan)
    timing = deployment.timing if deployment.plan != LOCAL else None
    return Ran(deployment, timing.settings[step.controller or ""] if timing else None, raised)


def _last_move(
    db: Connection, corridor_id: int, ids: Mapping[int, str], at: datetime
) -> tuple[Deployment, Step] | None:
    before = None
    while page := deployments.list_deployments(
        db, deployments.Filter(corridor_id, until=at, before_id=before), PAGE, brief=False
    ):
        for deployment in page:
            controller = ids.get(deployment.revision_id)
            moves = [
                step
                for step in deployment.steps
                if controller and step.controller == controller and step.ok and step.at <= at
                if step.step in ("activate", "catch up", "put back", "hand back")
            ]
            if moves and moves[-1].step != "put back":
                return deployment, moves[-1]
        before = page[-1].id
    return None
