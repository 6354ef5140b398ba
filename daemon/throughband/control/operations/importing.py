"""Bringing a corridor or a network into the database."""

from collections.abc import Mapping
from contextlib import AsyncExitStack, suppress
from dataclasses import replace
from functools import partial
from typing import Any

from sqlalchemy import Connection

from throughband.control.deployment.layering import escape_warnings
from throughband.control.deployment.undo import settle_open
from throughband.control.field.centre import Centre
from throughband.control.field.corridor import FieldCorridor
from throughband.control.operations.actions import check_reason
from throughband.control.operations.drafts import Draft, StreetChange, first_change, street_change, tune_of
from throughband.control.operations.joining import (
    dropped,
    lone_corridors,
    overrides_of,
    require_ready,
    require_released,
    with_operations,
)
from throughband.control.operations.modes import store_mode
from throughband.control.operations.vetting import timing_warnings, vet
from throughband.control.runtime.settings import Settings
from throughband.corridor.counts import with_counts
from throughband.corridor.network import Area, Network
from throughband.corridor.notes import across_plans, listed
from throughband.corridor.plan import Plan
from throughband.errors import ConflictError, InputError, NotFoundError
from throughband.planning.areas import timings_after
from throughband.planning.network.layout import Progress
from throughband.planning.planner import plan_with
from throughband.planning.warnings import pin_warnings
from throughband.store import leases, members, revisions, states
from throughband.store.records import Mode
from throughband.store.revisions import Origin, Revision, Saved

Choices = Mapping[str, Any]
"""Arguments of `compute_plan` to store with the plans, such as method and cycle, and `counts` for their volumes."""


def first_draft(
    corridor: Area, settings: Settings, choices: Choices | None = None, progress: Progress | None = None
) -> Draft:
    """The draft of a corridor where there is no database yet."""
    corridor = chosen(corridor, corridor, choices)
    warnings = vet(corridor, settings)
    timings = timings_after(corridor, corridor, {}, settings.thin_band, (), progress)
    return Draft(corridor, timings, [*warnings, *timing_warnings(timings, warnings)])


async def draft(
    centre: Centre,
    corridor: Area,
    *,
    whole: bool,
    choices: Choices | None = None,
    shadow: bool = False,
    progress: Progress | None = None,
    timed_like: Revision | None = None,
) -> Draft:
    """`whole` is true of a corridor file. Any other form keeps the stored controllers, schedule and other plans."""
    state = old = None
    with suppress(NotFoundError):
        state = await centre.storage.read(states.find_state, corridor.name, members=True)
    if state and state.member:
        if state.mode != "retired" or isinstance(corridor, Network):
            raise ConflictError(
                f"{corridor.name} is part of the network {state.name}. Import the network, or use another name."
            )
        state = None
    if state:
        try:
            old = await centre.storage.revision(state.revision_id, afresh=True)
        except InputError:
            if not whole:  # Only a corridor file mends a damaged corridor.
                raise
    if old and type(old.corridor) is not type(corridor):
        kind = "network" if isinstance(old.corridor, Network) else "corridor"
        raise ConflictError(f"there is a {kind} named {corridor.name} already. Use another name, or rename that one.")
    lone = await lone_corridors(centre, corridor)
    for each in lone:
        require_ready(each, shadow=shadow or (state is not None and state.mode == "shadow"))
    if not whole:
        corridor, read = await centre.compute(partial(with_operations, corridor, old, lone)), corridor
    merged = chosen(corridor, corridor if whole else read, choices)
    warnings = await centre.compute(partial(vet, merged, centre.settings))
    await centre.storage.read(
        revisions.require_own_addresses, merged, state.id if state else None, [each.state.name for each in lone]
    )
    for each in lone:
        name, in_service = each.state.name, each.active is not None and not each.in_shadow and not shadow
        assert isinstance(merged, Network)
        warnings += [f"{name}: {text}" for text in _losses(each.corridor, merged.corridor(name), in_service=in_service)]
        warnings.append(f"{name} joins the network with its history, and is timed afresh as part of it.")
    if old and state:
        in_service = state.active_id is not None and state.mode != "shadow" and not shadow
        warnings = [*_losses(old.corridor, merged, in_service=in_service), *warnings]
    stored, thin_band = old.timings if old else {}, centre.settings.thin_band
    before, joining = old.corridor if old else merged, tuple(each.state for each in lone)
    if timed_like:
        before, stored = timed_like.corridor, timed_like.timings
    timings = await centre.plan(partial(timings_after, merged, before, stored, thin_band, (), progress))
    warnings += timing_warnings(timings, warnings)
    taken_in = await centre.storage.read(members.joining, merged) if isinstance(merged, Network) else []
    last = await centre.storage.read(revisions.last_number, [each.id for each in (state, *taken_in) if each])
    if state is None:
        return Draft(merged, timings, warnings, last_number=last, joining=joining)
    origins = await centre.storage.read(revisions.list_origins, state.id)
    drafted = Draft(merged, timings, warnings, state.revision_id, old, last, revives=state.mode == "retired")
    if old and isinstance(merged, Network):
        street = await centre.look_at(merged.name)
        require_released(street, merged)
        warnings = [*escape_warnings(overrides_of(street), drafted.revision), *warnings]
    return replace(drafted, joining=joining, warnings=[*_edit_warnings(drafted, origins), *warnings])


async def effect(centre: Centre, drafted: Draft, *, shadow: bool = False) -> StreetChange:
    """What storing a draft would do on the street. No controller is contacted."""
    if drafted.old is None:
        return first_change(drafted, centre.clock.now(), shadow=shadow or centre.settings.shadow)
    shadow = shadow or (drafted.revives and await centre.storage.read(states.was_in_shadow, drafted.old.corridor_id))
    return await street_change(drafted, await centre.look_at(drafted.corridor.name), shadow=shadow)


async def save(
    centre: Centre, drafted: Draft, *, actor: str, source: str, reason: str = "", shadow: bool = False
) -> Saved:
    """Store a draft, all or nothing. With `shadow`, the corridor is in shadow mode from that same instant."""
    check_reason(reason)
    origin = Origin(centre.clock.now(), actor, source.replace("\0", "").encode(errors="replace").decode(), reason)

    def store(db: Connection) -> Saved:
        for each in held:
            leases.require_lock(db, each.state.id, each.holder)
        saved = revisions.save_corridor(db, drafted.corridor, drafted.timings, origin, replaces=drafted.replaces)
        state = states.find_state(db, saved.corridor)
        if shadow and state.mode != "shadow":
            store_mode(db, state.id, "shadow", origin.created_at, actor, reason)
        elif state.mode == "retired":
            mode: Mode = "shadow" if states.was_in_shadow(db, state.id) else "live"
            store_mode(db, state.id, mode, origin.created_at, actor, reason)
        return saved

    held: list[FieldCorridor] = []
    async with AsyncExitStack() as lock:
        # So that no deployment is under way, and none writes afterwards.
        if drafted.old and (shadow or drafted.joining or dropped(drafted.old.corridor, drafted.corridor)):
            street = await lock.enter_async_context(centre.hold(drafted.old.corridor_id))
            require_released(street, drafted.corridor)
            first = "put the corridor in shadow mode" if shadow else "changed the network's corridors"
            await settle_open(street, f"{actor} {first} first")
        for state in drafted.joining:
            held.append(street := await lock.enter_async_context(centre.hold(state.id)))
            if (street.state.revision_id, street.state.mode) != (state.revision_id, state.mode):
                raise ConflictError(f"someone else changed {state.name} in the meantime. Try again.")
            require_ready(street, shadow=True)
            await settle_open(street, f"{actor} made the corridor part of {drafted.corridor.name} first")
        return await centre.storage.write(store)


def chosen(corridor: Area, read: Area, choices: Choices | None) -> Area:
    """Apply the choices to the plans that were just read, and not to those that were only kept."""
    names, choices = {plan.name for plan in read.plans}, dict(choices or {})
    if counts := choices.pop("counts", None):
        corridor = with_counts(corridor, counts, names)
    plans = [plan_with(corridor, p.name, **choices) if choices and p.name in names else p for p in corridor.plans]
    after = replace(corridor, plans=tuple(plans))
    # The cycle that a pin was filed on is no longer there when the plan is timed.
    lost = {p.name: [w for w in pin_warnings(corridor, p) if w not in pin_warnings(after, p)] for p in plans}
    return replace(after, notes=(*corridor.notes, *across_plans(lost)))


def _edit_warnings(drafted: Draft, origins: Mapping[int, Origin]) -> list[str]:
    """Edits that will have no effect, and timings set by hand that a computed one will replace."""
    if drafted.old is None:
        return []
    corridor, found = drafted.corridor, []
    same, retimed = (
        corridor.same_places(drafted.old.corridor),
        {each.plan: each.controllers for each in drafted.plan_changes()},
    )
    for old in drafted.old.corridor.plans:
        new = next((plan for plan in corridor.plans if plan.name == old.name), None)
        if new is None:
            continue
        tunes = [number for number, origin in origins.items() if origin.source.startswith(tune_of(new.name))]
        moved = [corridor.label(key) for key, was in same.items() if _offset(new, key) not in (None, _offset(old, was))]
        if new.method != "filed" and old.method == "filed":
            found.append(
                f"plan {new.name} has a filed timing, with any tuning by hand, and `{new.method}` will compute "
                "another in its place. To keep a plan's own numbers, use --method filed."
            )
        elif old.method == "filed" and new.name in retimed and tunes:
            signals, last = ", ".join(each.name for each in retimed[new.name]), max(tunes)
            found.append(
                f"plan {new.name} was tuned by hand, last by {origins[last].actor} in revision {last}. "
                f"This replaces its numbers at {signals}. `export` has the tuned ones."
            )
        elif new.method != "filed" and moved:
            found.append(
                f"plan {new.name}: the new offset at {', '.join(moved)} has no effect, because `{new.method}` computes "
                "the offsets. Move one signal with `tune`, or run the plan as it is written with --method filed."
            )
        elif (
            new.name not in retimed
            and _without_recalls(new) != _without_recalls(old)
            and new.programmes.keys() == old.programmes.keys()
        ):
            found.append(f"plan {new.name} is edited, and its timing comes out the same.")
    return found


def _without_recalls(plan: Plan) -> Plan:
    return replace(plan, programmes={key: replace(each, recalls={}) for key, each in plan.programmes.items()})


def _offset(plan: Plan, controller: str) -> float | None:
    """A pinned offset is kept by every method."""
    return None if controller in plan.pins or controller not in plan.programmes else plan.programmes[controller].offset


def _losses(stored: Area, new: Area, *, in_service: bool) -> list[str]:
    """What an old copy of the file would take away. Simulated controllers would report a street in step that is not."""
    found, reached = [], {controller.connection.address for controller in new.controllers}
    field = [c for c in stored.controllers if c.connection.address and c.connection.address not in reached]
    same = set(new.same_controllers(stored).values())
    simulated, now_simulated = (sum(not c.connection.address for c in each.controllers) for each in (stored, new))
    if field and now_simulated > simulated:
        text = f"it puts simulated controllers in place of those at {', '.join(stored.label(c.id) for c in field)}."
        if in_service:
            raise InputError(
                f"{text} Start from `throughband export`, which has their addresses. "
                "If this is meant, put the corridor in shadow mode first."
            )
        found.append(text)
    elif gone := [stored.label(c.id) for c in field if c.id not in same]:
        found.append(f"it drops the controllers at {', '.join(gone)}. Their commands lapse with their backup timers.")
    owned = {each.connection.address: each.connection.patterns for each in new.controllers if each.connection.address}
    given_up = [
        f"{stored.label(c.id)}: patterns {', '.join(map(str, lost))}"
        for c in stored.controllers
        if (
            lost := sorted(
                set(c.connection.patterns) - set(owned.get(c.connection.address or "", c.connection.patterns))
            )
        )
    ]
    if given_up:
        found.append(
            f"it gives up {'; '.join(given_up)}. What was written there stays, `restore` cannot put it back, and a "
            "recall that was set there at the cabinet is no longer carried."
        )
    if lost_routes := dropped(stored, new):
        found.append(f"it drops the corridors {', '.join(lost_routes)}. They are retired, and keep their history.")
    pairs = ((new.controller[key], stored.controller[was]) for key, was in new.same_controllers(stored).items())
    if unwired := [new.label(now.id) for now, was in pairs if was.detectors and not now.detectors]:
        found.append(f"it drops the detectors of {listed(unwired)}. `export` has them.")
    if stored.proposals and not new.proposals:
        found.append("it drops the schedule of proposals.")
    if stored.schedule.entries and not new.schedule.entries:
        found.append("it drops the weekly schedule, so the controllers go back to their own.")
    if plans := [plan.name for plan in stored.plans if plan.name not in {kept.name for kept in new.plans}]:
        found.append(f"it drops the plans {', '.join(plans)}.")
    return found
