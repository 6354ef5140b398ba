"""The corridors of a network. Each keeps a row of its own, for its name and its history.

That row is marked retired, since it is the network that is leased, locked and deployed.
"""

from collections.abc import Sequence
from datetime import datetime
from typing import Final

from sqlalchemy import Connection, exists, insert, select

from throughband.corridor.network import Network
from throughband.errors import ConflictError
from throughband.store import alarms, deployments, states
from throughband.store.corridor_tables import corridors, routes
from throughband.store.deployments import Entry
from throughband.store.operation_tables import deployment_corridors as touched
from throughband.store.operation_tables import deployments as deployment_rows
from throughband.store.progress import Command, DeploymentPhase
from throughband.store.records import Action, CorridorState, Outcome, Step

LOOK_BACK: Final = 200


def is_network(db: Connection, state: CorridorState) -> bool:
    return bool(db.scalar(select(exists().where(routes.c.revision_id == state.revision_id))))


def joining(db: Connection, network: Network) -> list[CorridorState]:
    """The stored corridors that would become part of it. Raises where a name is taken by something else."""
    found = []
    for row in db.execute(select(corridors).where(corridors.c.name.in_([route.name for route in network.routes]))):
        state = CorridorState(*row)
        other = states.state_of(db, state.network_id) if state.network_id else None
        if other and other.name != network.name and other.mode != "retired":
            raise ConflictError(
                f"{state.name} is part of the network {other.name}. Import that network without it, or retire it."
            )
        if is_network(db, state):
            raise ConflictError(f"{state.name} is the name of a network. Rename that, or this corridor.")
        if other is None or other.name != network.name:
            found.append(state)
    return found


def take_in(
    db: Connection, network_id: int, network: Network, joined: Sequence[CorridorState], at: datetime, actor: str
) -> None:
    """The commands that the corridors' controllers hold become the network's to replace."""
    sent: dict[str, list[Command]] = {k: list(v) for k, v in (states.state_of(db, network_id).sent or {}).items()}
    for state in joined:
        for device, commands in (state.sent or {}).items():
            sent.setdefault(device, []).extend(commands)
        if state.active_id:
            active = deployments.get_deployment(db, state.active_id, brief=True)
            for part in active.parts.values():
                if part.commanded and part.command is not None:
                    sent.setdefault(part.device, []).append(part.command)
            if active.confirming:
                text = f"the corridor joined {network.name} before every controller had confirmed"
                step = Step(at, "confirm", text, ok=False, outcome=Outcome.PARTIAL)
                deployments.add_entry(db, Entry(active.id, [step], DeploymentPhase.ENDED))
        idle = dict.fromkeys(("active_id", "released_id", "sent"))
        states.set_state(db, state.id, network_id=network_id, mode="retired", **idle)
        states.add_action(db, state.id, Action(at, "join", actor, f"it became part of the network {network.name}"))
        states.drop_snapshot(db, state.id)
        alarms.close_alarms(db, state.id, at)
    states.set_state(db, network_id, sent=sent or None)
    known = members_of(db, network_id)
    if new := [{"name": route.name} for route in network.routes if route.name not in known]:
        db.execute(insert(corridors).values(mode="retired", network_id=network_id), new)


def ran_alone(db: Connection, network_id: int, member: str | None) -> bool:
    """Whether that corridor, or with None any of them, has deployments from before it joined."""
    ids = [each for name, each in members_of(db, network_id).items() if member in (None, name)]
    return bool(db.scalar(select(exists().where(deployment_rows.c.corridor_id.in_(ids)))))


def last_touches(db: Connection, state: CorridorState) -> dict[str, int]:
    """By corridor: the id of the running deployment, or of the latest before it that was for its controllers."""
    waiting = {each: name for name, each in members_of(db, state.id).items()}
    found, deployment_id = {}, state.active_id
    for _ in range(LOOK_BACK):
        if not waiting or deployment_id is None:
            break
        own = touched.c.corridor_id.in_(waiting), touched.c.deployment_id == deployment_id
        for each in db.scalars(select(touched.c.corridor_id).where(*own)).all():
            found[waiting.pop(each)] = deployment_id
        deployment_id = db.scalar(select(deployment_rows.c.previous_id).filter_by(id=deployment_id))
    return found


def members_of(db: Connection, network_id: int) -> dict[str, int]:
    """Their ids, by name."""
    return {row.name: row.id for row in db.execute(select(corridors).filter_by(network_id=network_id))}
