"""What runs now, and why, for the command line and the console."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any, Final

from sqlalchemy import Connection

from throughband.control.deployment.layering import escape_warnings
from throughband.control.deployment.target import Target, target_at
from throughband.control.field.centre import Centre
from throughband.control.operations.reports import plain
from throughband.control.service.watch import watch
from throughband.corridor.network import Area, Network, alone
from throughband.corridor.warnings import stand_in_warnings
from throughband.errors import ConflictError, InputError
from throughband.planning.measure import measure_timing
from throughband.planning.network.clocks import clocks_of
from throughband.planning.network.measure import measure_corridor, measure_network
from throughband.planning.timing import AnyTiming
from throughband.store import alarms, deployments, members, states
from throughband.store.layers import Layer, top_layer
from throughband.store.records import Action, Alarm, CorridorState, Deployment, Snapshot
from throughband.store.revisions import Revision

LOOK_AHEAD: Final = timedelta(days=15)


@dataclass(frozen=True)
class CorridorStatus:
    state: CorridorState
    corridor: Area | None
    """None where the stored corridor is damaged. An alarm then says how."""
    active: Deployment | None
    """Without the steps of single controllers."""
    target: Target | None
    """What should run, and why. It differs from `active` while a deployment is due or failing."""
    following: Target | None
    """The next that has another plan, and `changes_at` is when. None where the coming weeks have none."""
    seen: Snapshot | None
    alarms: tuple[Alarm, ...]
    mode_change: Action | None
    shadow: bool
    commanders: Mapping[str, Layer] = field(default_factory=dict)
    """In a network, by controller id: the override that commands it. The schedule commands the rest."""
    shared: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """In a network, by controller id: the other corridors through it."""
    changes_at: datetime | None = None
    escapes: tuple[str, ...] = ()
    """In a network: warnings of signals that its override does not command."""

    @property
    def taken(self) -> list[tuple[Layer, list[str]]]:
        """Each override of another corridor that commands some of its controllers, with their names."""
        found: dict[str, tuple[Layer, list[str]]] = {}
        for key, layer in self.commanders.items():
            if self.corridor and layer.corridor and layer.corridor != self.state.member:
                found.setdefault(layer.corridor, (layer, []))[1].append(self.corridor.label(key))
        return list(found.values())

    @property
    def warnings(self) -> list[str]:
        return [*(stand_in_warnings(self.corridor) if self.corridor and not self.state.member else ()), *self.escapes]

    def is_simulated(self, controller: str) -> bool:
        found = self.corridor.controller.get(controller) if self.corridor else None
        return found is not None and (found.connection.address is None or controller in self._say_simulated)

    @property
    def simulated(self) -> int:
        """How many of its controllers are."""
        return sum(map(self.is_simulated, self.corridor.controller)) if self.corridor else 0

    @cached_property
    def _say_simulated(self) -> frozenset[str]:
        return frozenset(each.controller for each in (self.seen.controllers if self.seen else ()) if each.simulated)

    def to_dict(self) -> dict[str, Any]:
        target, active = self.target, self.active
        override = active if target and target.source == "override" else None
        routes = self.corridor.routes if isinstance(self.corridor, Network) else ()
        return dict(
            plain(
                {
                    "corridor": self.state.label,
                    "network": self.state.name if self.state.member or routes else None,
                    "corridors": [route.name for route in routes],
                    "mode": "shadow" if self.shadow else self.state.mode,
                    "mode_change": self.mode_change,
                    "plan": active.plan if active else None,
                    "outcome": active.outcome if active else None,
                    "deployment": active.id if active else None,
                    "target": target and asdict(target) | {"reason": target.reason},
                    "override": override
                    and {"actor": override.actor, "reason": override.reason, "expires_at": override.expires_at},
                    "next_change": target and self.following and {"at": self.changes_at, "plan": self.following.plan},
                    "polled_at": self.seen.at if self.seen else None,
                    "controllers": [
                        {
                            key: getattr(seen, key)
                            for key in ("controller", "name", "condition", "detail", "pattern", "drift", "values")
                        }
                        | {
                            "simulated": self.is_simulated(seen.controller),
                            "shared_with": self.shared.get(seen.controller, ()),
                            "commanded_by": _hold(self.commanders.get(seen.controller)),
                        }
                        for seen in (self.seen.controllers if self.seen else ())
                    ],
                    "taken": [{**(_hold(layer) or {}), "signals": names} for layer, names in self.taken],
                    "alarms": self.alarms,
                    "warnings": self.warnings,
                }
            )
        )


async def statuses(centre: Centre, name: str | None = None) -> list[CorridorStatus]:
    """From the database alone: the controllers are as they were last polled. A network's corridors follow it."""
    found, actives, snapshots, raised, changes = await centre.storage.read(_gather, name)
    stored = {}
    for state in found:
        with suppress(InputError):
            stored[state.id] = await centre.storage.revision(state.revision_id)
    networks = [state for state in found if (each := stored.get(state.id)) and isinstance(each.corridor, Network)]
    now, touches = centre.clock.now(), await centre.storage.read(_last_touches, networks) if networks else {}

    def listed(state: CorridorState) -> list[CorridorStatus]:
        revision, active = stored.get(state.id), actives.get(state.active_id or 0)
        own, seen, change = tuple(raised.get(state.name, ())), snapshots.get(state.id), changes.get(state.id)
        whole = CorridorStatus(state, None, active, None, None, seen, own, change, centre.in_shadow(state))
        if revision is None:
            return [whole]
        routes = revision.corridor.routes if name is None and isinstance(revision.corridor, Network) else ()
        names = (state.member, *(route.name for route in routes))
        return [_of(whole, revision, member, touches.get(member or ""), now) for member in names]

    return await centre.compute(lambda: [status for state in found for status in listed(state)])


def _last_touches(db: Connection, networks: list[CorridorState]) -> dict[str, Deployment]:
    ids = {name: each for state in networks for name, each in members.last_touches(db, state).items()}
    found = deployments.get_deployments(db, set(ids.values()), brief=True)
    return {name: found[each] for name, each in ids.items()}


def _of(
    whole: CorridorStatus, revision: Revision, member: str | None, touch: Deployment | None, now: datetime
) -> CorridorStatus:
    """`touch` is the last deployment that was for the member's controllers."""
    state, area, active = replace(whole.state, member=member), revision.seen_from(member), whole.active
    target = target_at(revision.corridor, state, active, now)
    status, at = replace(whole, state=state, corridor=area, target=target), target.until
    while at and at < now + LOOK_AHEAD and status.following is None:
        then = target_at(revision.corridor, state, active, at)
        if then.plan != target.plan:
            status = replace(status, following=then, changes_at=at)
        at = then.until
    if not isinstance(revision.corridor, Network):
        return status
    keys, through = {each: revision.keys[each] for each in area.controller}, revision.corridor.corridors_at
    layers = active.layers if active else ()
    if active and touch:  # The layers say what it runs, and the outcome is of the deployment that put it there.
        active = replace(touch, layers_json=active.layers_json)
    tops = {each: top_layer(layers, key, revision.devices[key]) for each, key in keys.items() if layers}
    polled = {each.controller: each for each in (whole.seen.controllers if whole.seen else ())}
    return replace(
        status,
        active=active.running_on(member) if active else None,
        seen=Snapshot(whole.seen.at, tuple(polled[each] for each in keys if each in polled)) if whole.seen else None,
        alarms=tuple(each for each in whole.alarms if not member or each.controller is None or each.controller in keys),
        commanders={each: layer for each, layer in tops.items() if layer.is_override},
        shared={each: tuple(name for name in through[each] if name != member) for each in keys},
        escapes=tuple(escape_warnings(target.layers, revision, member)),
    )


def _hold(layer: Layer | None) -> dict[str, Any] | None:
    if layer is None:
        return None
    return {
        "corridor": layer.corridor,
        "plan": layer.plan,
        "actor": layer.actor,
        "reason": layer.reason,
        "expires_at": layer.until,
    }


async def refresh(centre: Centre, state: CorridorState) -> None:
    """Poll a corridor that no daemon is polling. No controller is written."""
    with suppress(ConflictError, InputError):
        async with centre.hold(state.id, wait=0) as street:
            if street.state.mode != "retired":
                await watch(street)


def reported_timing(
    corridor: Area, plan: str | None, seen: Snapshot | None, *, in_parts: bool = False
) -> AnyTiming | None:
    """The timing that the controllers' own values make. None where none of them runs a pattern.

    `in_parts` is for a network's corridor, whose signals need not share one cycle.
    """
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
    known = next((each for each in corridor.plans if each.name == plan), corridor.plans[0])
    if isinstance(corridor, Network):
        programmes = {key: own for each in (*corridor.plans, known) for key, own in each.programmes.items()}
        return measure_network(corridor, replace(known, programmes=programmes), "reported", settings)
    if in_parts:
        return measure_corridor(corridor, known, "reported", settings, clocks_of(alone(corridor, known), settings))
    cycles = [setting.cycle for setting in settings.values()]
    # The cycle that most controllers keep in step with, counting those that run it twice.
    cycle = max(sorted(set(cycles)), key=lambda cycle: sum(cycle in (own, 2 * own) for own in cycles))
    return measure_timing(corridor, known, "reported", cycle, settings)


def _gather(
    db: Connection, name: str | None
) -> tuple[
    list[CorridorState],
    Mapping[int, Deployment],
    Mapping[int, Snapshot | None],
    Mapping[str, list[Alarm]],
    Mapping[int, Action],
]:
    found = states.all_states(db) if name is None else [states.find_state(db, name, members=True)]
    one = None if name is None else found[0].id
    raised: dict[str, list[Alarm]] = {}
    for alarm in alarms.open_alarms(db, one):
        raised.setdefault(alarm.corridor, []).append(alarm)
    actives = deployments.get_deployments(db, [state.active_id for state in found if state.active_id], brief=True)
    snapshots: Mapping[int, Snapshot | None] = {one: states.snapshot_of(db, one)} if one else states.all_snapshots(db)
    return found, actives, snapshots, raised, states.mode_changes(db)
