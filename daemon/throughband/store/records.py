"""The plain values that go into the store and come out of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from typing import Any, Final, Literal

from throughband.planning.timing import AnyTiming, NetworkTiming, Setting
from throughband.store.layers import Layers, own_layer, read_layers
from throughband.store.progress import Command, DeploymentPhase, Part, read_parts
from throughband.store.timings import read_timing

Mode = Literal["live", "paused", "shadow", "retired"]
Trigger = Literal["schedule", "edit", "push", "rollback", "release", "retire"]
Severity = Literal["critical", "major", "minor"]
Sent = Mapping[str, Sequence[Command]]

OVERRIDES: Final = ("push", "rollback", "retire")


class Outcome(StrEnum):
    PENDING = "pending"
    """Recorded, and not yet activated."""
    COMMANDED = "commanded"
    CONFIRMED = "confirmed"
    PARTIAL = "partial"
    REFUSED = "refused"
    ROLLED_BACK = "rolled_back"
    INTERRUPTED = "interrupted"
    SHADOW = "shadow"
    """Computed and compared in shadow mode. Nothing was written."""


class Condition(StrEnum):
    """What a controller was found doing."""

    IN_STEP = "in_step"
    TRANSITION = "transition"
    PREEMPTED = "preempted"
    LOCAL = "local"
    """It follows its own schedule, or another system's command, and nothing else is asked of it."""
    FREE = "free"
    FLASH = "flash"
    MANUAL = "manual"
    UNREACHABLE = "unreachable"
    CLOCK_DRIFT = "clock_drift"
    CHANGED = "changed"
    """Its values or its command were changed in the field."""
    BEHIND = "behind"
    """It does not hold the command of the corridor's deployment."""


@dataclass(frozen=True)
class CorridorState:
    id: int
    name: str
    revision_id: int
    mode: Mode
    active_id: int | None
    """The deployment that the street is meant to run."""
    open_id: int | None
    """A deployment that is recorded and not yet activated or given up."""
    released_id: int | None
    """An override that an operator ended early."""
    owner: str | None
    locked_by: str | None
    sent: Sent | None = None
    """By device: commands of ours that a controller may still hold, though the running deployment did not give them.

    They are stored before a switch, and dropped once the controller is seen without them.
    """
    network_id: int | None = None
    member: str | None = None
    """Where a network's corridor was asked for: its name. All the rest is then the network's."""
    member_id: int | None = None

    @property
    def label(self) -> str:
        return self.member or self.name


@dataclass(frozen=True)
class Intent:
    """Who wants what to run, and why."""

    plan: str
    timing: AnyTiming | None
    """None for `free` and `local`."""
    revision_id: int
    trigger: Trigger
    actor: str
    reason: str
    period_start: datetime | None = None
    """For a scheduled plan: when its period began."""
    expires_at: datetime | None = None
    idempotency_key: str | None = None
    partial: bool = False
    layers: Layers = ()
    """In a network: all that is to command it. The timing is then what they give together."""
    scope: frozenset[str] | None = None
    """In a network: the keys of the controllers that it is for."""

    @property
    def all_or_nothing(self) -> bool:
        """Anything else goes ahead, because the night plan in the morning peak is worse than one signal out of step."""
        return self.trigger in OVERRIDES and not self.partial


@dataclass(frozen=True)
class Step:
    at: datetime
    step: str
    message: str
    controller: str | None = None
    ok: bool = True
    outcome: Outcome | None = None
    data: Mapping[str, Any] | None = None


@dataclass(frozen=True)
class Deployment:
    id: int
    corridor: str
    revision: int
    revision_id: int
    previous_id: int | None
    """The deployment that ran when this one was recorded."""
    created_at: datetime
    plan: str
    trigger: Trigger
    actor: str
    reason: str
    period_start: datetime | None
    expires_at: datetime | None
    timing_json: str | None
    steps: tuple[Step, ...]
    phase: DeploymentPhase = DeploymentPhase.ENDED
    all_or_nothing: bool = False
    due_at: datetime | None = None
    """The boundary for which it is staged."""
    parts_json: str = "{}"
    layers_json: str = "[]"
    network: str | None = None
    """Where `corridor` is one of a network's, and this is the network's deployment as seen from there."""

    @cached_property
    def timing(self) -> AnyTiming | None:
        timing = read_timing(self.timing_json) if self.timing_json else None
        if self.network and isinstance(timing, NetworkTiming):
            own = timing.along(self.corridor)
            return own if own and any(signal.splits for signal in own.signals) else None
        return timing

    @cached_property
    def layers(self) -> Layers:
        return read_layers(self.layers_json)

    @property
    def pushed_to(self) -> tuple[str, ...]:
        """The corridors that a network's override is for. Empty where it is for all."""
        newest = self.layers[-1].since if self.layers and self.is_override else None
        names = [layer.corridor for layer in self.layers if layer.is_override and newest and layer.since == newest]
        return () if None in names else tuple(filter(None, names))

    def seen_from(self, member: str | None) -> "Deployment":
        return (
            replace(self, corridor=member, network=self.corridor)
            if member not in (None, self.corridor) and member
            else self
        )

    def running_on(self, member: str | None) -> "Deployment":
        """With the plan and the override of one corridor, or of the network as a whole, whoever deployed last."""
        if not self.layers:
            return self.seen_from(member)
        own = own_layer(self.layers, member)
        seen = replace(self.seen_from(member), plan=own.plan)
        return replace(seen, actor=own.actor, reason=own.reason, expires_at=own.until) if own.actor else seen

    @property
    def is_override(self) -> bool:
        return self.trigger in OVERRIDES

    @cached_property
    def parts(self) -> Mapping[str, Part]:
        """By the controller's key."""
        return read_parts(self.parts_json)

    @property
    def verdict(self) -> Step:
        """The last step that gave an outcome."""
        return next(step for step in reversed(self.steps) if step.outcome)

    @property
    def outcome(self) -> Outcome:
        return self.verdict.outcome or Outcome.PENDING

    @property
    def confirming(self) -> bool:
        """It is activated, and its controllers still have time to come into step."""
        return self.phase is DeploymentPhase.CONFIRMING

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(step.message for step in self.steps if step.step == "warning")


@dataclass(frozen=True)
class Observation:
    controller: str
    name: str
    condition: Condition
    detail: str = ""
    pattern: int | None = None
    drift: float | None = None
    values: Setting | None = None
    """What the controller reports for the pattern that it runs."""
    deployment_id: int | None = None
    edited: bool = False
    """The deployment's pattern was edited in the field."""
    on_plan: bool = False
    """It runs what the deployment asks, and is not in transition."""
    rejected: bool = False
    drifting: bool = False
    preempted_for: float = 0.0
    """Seconds in preemption since the deployment."""
    moving_for: float = 0.0
    """Seconds in its present transition."""
    device: str = ""
    restores: tuple[datetime, ...] = ()
    """When its command had to be restored, in the last hour."""
    upcoming: str = ""
    """What will keep it from a plan of the coming days."""
    alarms: tuple[str, ...] = ()
    """Those that the controller itself reports."""
    zone_problem: str = ""
    offset_problem: str = ""
    """How its lights differed from the plan when they were last sampled."""
    silent_since: datetime | None = None
    """The first of the polls in a row that it has not answered."""
    simulated: bool = False
    """It has an address, and says there that it is the simulator."""


@dataclass(frozen=True)
class Snapshot:
    """One poll of a corridor."""

    at: datetime
    controllers: tuple[Observation, ...]


@dataclass(frozen=True)
class Alarm:
    id: int
    corridor: str
    controller: str | None
    kind: str
    message: str
    opened_at: datetime
    closed_at: datetime | None
    severity: Severity = "major"
    acknowledged_at: datetime | None = None
    acknowledged_by: str | None = None
    shelved_until: datetime | None = None
    shelved_by: str | None = None
    note: str = ""
    noted_by: str | None = None

    def state_at(self, now: datetime) -> Literal["new", "acknowledged", "shelved", "closed"]:
        if self.closed_at:
            return "closed"
        if self.shelved_until and now < self.shelved_until:
            return "shelved"
        return "acknowledged" if self.acknowledged_at else "new"


@dataclass(frozen=True)
class Action:
    """Something that a person did which is not a deployment."""

    at: datetime
    action: str
    actor: str
    reason: str
