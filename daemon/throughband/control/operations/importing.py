"""Vetting a corridor, and bringing it into the database."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial
from typing import Any

from throughband.control.field.centre import Centre
from throughband.control.field.controllers import endpoint_of
from throughband.control.runtime.settings import Settings
from throughband.corridor.model import Corridor
from throughband.corridor.rules import corridor_warnings
from throughband.corridor.schedule_rules import past_events
from throughband.errors import InputError, NotFoundError
from throughband.formats.merge import keep_operations
from throughband.planning.planner import compute_plan, plan_with
from throughband.store import revisions, states
from throughband.store.revisions import Saved
from throughband_adapters.contract import Context
from throughband_adapters.errors import ConfigurationError
from throughband_adapters.registry import open_adapter

Choices = Mapping[str, Any]
"""Arguments of `compute_plan` to store with the plans: method, cycle, ratio, sequences, min_band."""


@dataclass(frozen=True)
class Draft:
    """A corridor as it would be stored."""

    corridor: Corridor
    warnings: list[str]
    replaces: int | None
    """The id of the revision that it was drafted against."""


@dataclass(frozen=True)
class Finding:
    corridor: str
    plans: list[str]
    problems: list[str]
    warnings: list[str]


def vet(corridor: Corridor, settings: Settings) -> list[str]:
    """Refuse now what the daemon would stumble on at six in the morning. Returns the warnings."""
    found = _examine(corridor, settings)
    if found.problems:
        raise InputError(found.problems[0])
    return [*_lacking_credentials(corridor, settings), *found.warnings]


async def review(centre: Centre) -> list[Finding]:
    """Vet every stored corridor again, under today's settings."""
    found = []
    for state in await centre.storage.read(states.all_states):
        try:
            corridor = await centre.storage.corridor(state.revision_id)
        except InputError as error:
            found.append(Finding(state.name, [], [str(error)], []))
        else:
            found.append(await centre.compute(partial(_examine, corridor, centre.settings)))
            found[-1].problems.extend(_lacking_credentials(corridor, centre.settings))
    return found


def first_draft(corridor: Corridor, settings: Settings, choices: Choices | None = None) -> Draft:
    """The draft of a corridor that is not stored yet."""
    corridor = _chosen(corridor, corridor, choices)
    return Draft(corridor, vet(corridor, settings), None)


async def draft(centre: Centre, corridor: Corridor, *, whole: bool, choices: Choices | None = None) -> Draft:
    """`whole` is true of a corridor file. Any other form keeps the stored controllers, schedule and other plans."""
    try:
        state = await centre.storage.read(states.find_state, corridor.name)
    except NotFoundError:
        return await centre.compute(lambda: first_draft(corridor, centre.settings, choices))
    try:
        stored = await centre.storage.corridor(state.revision_id)
    except InputError:
        if not whole:
            raise
        stored = corridor  # A corridor file mends a damaged corridor.
    merged = _chosen(corridor if whole else keep_operations(corridor, stored), corridor, choices)
    losses = _losses(stored, merged, in_service=state.active_id is not None and state.mode != "shadow")
    return Draft(merged, [*losses, *await centre.compute(lambda: vet(merged, centre.settings))], state.revision_id)


async def save(centre: Centre, drafted: Draft, *, actor: str, source: str, shadow: bool = False) -> Saved:
    """Store a draft, all or nothing. `shadow` applies to a corridor that is new."""
    return await centre.storage.write(
        revisions.save_corridor,
        drafted.corridor,
        replaces=drafted.replaces,
        actor=actor,
        source=source.replace("\0", "").encode(errors="replace").decode(),
        now=centre.clock.now(),
        mode="shadow" if shadow else "live",
    )


def _losses(stored: Corridor, new: Corridor, *, in_service: bool) -> list[str]:
    """What an old copy of the file would take away. Simulated controllers would report a street in step that is not."""
    found, reached = [], {controller.connection.address for controller in new.controllers}
    field = [c for c in stored.controllers if c.connection.address and c.connection.address not in reached]
    simulated, now_simulated = (sum(not c.connection.address for c in each.controllers) for each in (stored, new))
    if field and now_simulated > simulated:
        text = f"it puts simulated controllers in place of those at {', '.join(stored.label(c.id) for c in field)}."
        if in_service:
            raise InputError(
                f"{text} Start from `throughband export`, which has their addresses. "
                "If this is meant, put the corridor in shadow mode first."
            )
        found.append(text)
    elif gone := [stored.label(c.id) for c in field if c.id not in new.controller]:
        found.append(f"it drops the controllers at {', '.join(gone)}. Their commands lapse with their backup timers.")
    if stored.schedule.entries and not new.schedule.entries:
        found.append("it drops the weekly schedule, so the controllers go back to their own.")
    if plans := [plan.name for plan in stored.plans if plan.name not in {kept.name for kept in new.plans}]:
        found.append(f"it drops the plans {', '.join(plans)}.")
    return found


def _examine(corridor: Corridor, settings: Settings) -> Finding:
    problems, warnings = [], [*corridor_warnings(corridor), *past_events(corridor, datetime.now(UTC))]
    for controller in corridor.controllers:
        try:
            open_adapter(endpoint_of(corridor, controller, settings), Context())
        except ConfigurationError as error:
            problems.append(str(error))
    for plan in corridor.plans:
        try:
            timing = compute_plan(corridor, plan.name, thin_band=settings.thin_band)
        except InputError as error:
            problems.append(str(error))
        else:
            known = "\n".join(warnings)
            warnings += [f"plan {plan.name}: {warning}" for warning in timing.warnings if warning not in known]
    return Finding(corridor.name, [plan.name for plan in corridor.plans], problems, list(dict.fromkeys(warnings)))


def _lacking_credentials(corridor: Corridor, settings: Settings) -> list[str]:
    named = dict.fromkeys(controller.connection.credentials for controller in corridor.controllers)
    lacking = [name for name in named if name and name.lower() not in settings.credentials]
    return [f"the settings have no credentials '{name}' yet. A deployment needs them." for name in lacking]


def _chosen(corridor: Corridor, read: Corridor, choices: Choices | None) -> Corridor:
    """Apply the choices to the plans that were just read, and not to those that were only kept."""
    names = {plan.name for plan in read.plans}
    plans = (plan_with(corridor, p.name, **choices) if choices and p.name in names else p for p in corridor.plans)
    return replace(corridor, plans=tuple(plans))
