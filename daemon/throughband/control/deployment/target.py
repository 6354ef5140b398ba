"""What should this corridor run at this instant? A pure function of the time, the schedule and the override."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from throughband.corridor.network import Area, Network
from throughband.corridor.schedule import LOCAL
from throughband.corridor.timetable import period_at
from throughband.store.layers import Layer, Layers, overrides_at, own_layer
from throughband.store.records import CorridorState, Deployment


@dataclass(frozen=True)
class Target:
    plan: str
    source: Literal["schedule", "holiday", "exception", "none", "override", "paused", "retired"]
    name: str
    """The holiday's, the exception's, or the actor's for an override."""
    since: datetime | None
    until: datetime | None
    layers: Layers = ()
    """In a network: all that should command it."""

    @property
    def reason(self) -> str:
        return {"none": "no schedule", "override": f"override by {self.name}"}.get(
            self.source, f"{self.source}: {self.name}" if self.name else self.source
        )


def override_in_force(state: CorridorState, active: Deployment | None, at: datetime) -> Deployment | None:
    """An override is the active deployment of an operator, so one that fails can leave nothing behind."""
    if active is None or active.layers or not active.is_override or state.released_id == active.id:
        return None
    return active if active.expires_at is None or at < active.expires_at else None


def target_at(corridor: Area, state: CorridorState, active: Deployment | None, at: datetime) -> Target:
    if state.mode == "retired":
        return Target(LOCAL, "retired", "", None, None)
    if state.mode == "paused":
        return Target(active.running_on(state.member).plan if active else LOCAL, "paused", "", None, None)
    if isinstance(corridor, Network):
        return _in_network(corridor, state, active, at)
    if override := override_in_force(state, active, at):
        return Target(override.plan, "override", override.actor, override.created_at, override.expires_at)
    period = period_at(corridor, at)
    return Target(period.plan, period.source, period.name, period.start, period.end)


def _in_network(network: Network, state: CorridorState, active: Deployment | None, at: datetime) -> Target:
    """For the corridor that the state names. The network's own target lasts until anything in it changes."""
    period = period_at(network, at)
    overrides = overrides_at(active.layers if active else (), at)
    layers = (Layer(period.plan, state.revision_id, period.start), *overrides)
    own = own_layer(layers, state.member)
    ends = [own.until if own.is_override else period.end, *(each.until for each in overrides if not state.member)]
    until = min(filter(None, ends), default=None)
    if own.actor is not None:
        return Target(own.plan, "override", own.actor, own.since, until, layers)
    return Target(period.plan, period.source, period.name, period.start, until, layers)
