"""Edits to a stored corridor: tune, retime and rename. Each makes a revision, under the name of who made it."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Final

from sqlalchemy import Connection

from throughband.control.deployment.cause import toward
from throughband.control.deployment.layering import moved_by
from throughband.control.deployment.rollout import deploy
from throughband.control.deployment.switching import summarise
from throughband.control.deployment.target import override_in_force, target_at
from throughband.control.deployment.timings import with_timing
from throughband.control.deployment.undo import settle_open
from throughband.control.field.centre import Centre
from throughband.control.field.checks import Inspection, inspect
from throughband.control.field.controllers import together
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.heartbeat import kept_alive
from throughband.control.field.orders import stored_orders
from throughband.control.operations.actions import check_reason, daemon_runs
from throughband.control.operations.cabinet_edits import cabinet_edits
from throughband.control.operations.drafts import (
    Draft,
    PlanChange,
    StreetChange,
    changes_to_dict,
    street_change,
    tune_of,
)
from throughband.control.operations.importing import Choices, chosen
from throughband.control.operations.measuring.retiming import on_measured_traffic, with_predictions
from throughband.control.operations.reports import deployment_to_dict
from throughband.control.operations.vetting import timing_warnings
from throughband.corridor.network import with_plan
from throughband.corridor.network_rules import check_area
from throughband.corridor.notes import listed
from throughband.errors import ConflictError, InputError
from throughband.formats.source import naming
from throughband.planning.areas import new_timing, timings_after
from throughband.planning.measured import Measured
from throughband.planning.timing import NetworkTiming, Setting
from throughband.planning.tuning import Amount, tuned_plan, tuned_setting
from throughband.store import deployments, leases, revisions, states
from throughband.store.layers import Layer, top_layer
from throughband.store.records import Deployment, Intent
from throughband.store.revisions import Origin, Revision, Saved

_WITHIN: Final = "; within the override by "


@dataclass(frozen=True)
class Tuning:
    signal: str | None = None
    offset: Amount | None = None
    splits: Mapping[int, Amount] = field(default_factory=dict)
    from_field: bool = False

    def __post_init__(self) -> None:
        by_hand = self.offset is not None or bool(self.splits)
        if by_hand == self.from_field:
            raise InputError("give an offset or a split to change, or keep what was edited in the field, but not both.")
        if by_hand and self.signal is None:
            raise InputError("name the signal to tune.")


@dataclass(frozen=True)
class Edit:
    draft: Draft
    source: str
    """What was done, in a few words."""
    by_hand: bool = False
    """It names single values, so it must not change others that were edited at the cabinet."""
    measured: Mapping[str, Measured] = field(default_factory=dict)
    """By plan: what it took from the logs."""
    also: Callable[[Connection], None] | None = None
    """What is stored with it, or not at all."""


@dataclass(frozen=True)
class Edited:
    saved: Saved
    changes: list[PlanChange]
    street: StreetChange
    warnings: list[str]
    deployment: Deployment | None = None
    measured: Mapping[str, Measured] = field(default_factory=dict)

    def to_dict(self, *, dry_run: bool) -> dict[str, Any]:
        deployment = deployment_to_dict(self.deployment, steps=True) if self.deployment else None
        more = {"dry_run": dry_run, "warnings": self.warnings, "deployment": deployment}
        more["measured"] = {plan: found.to_dict() for plan, found in self.measured.items()}
        return vars(self.saved) | changes_to_dict(self.changes, self.street) | more


async def tune(centre: Centre, name: str, plan: str, tuning: Tuning) -> Edit:
    street = await _in_service(centre, name, members=True)
    old = await with_timing(centre, street.revision, plan)
    corridor, timing, warnings = old.corridor, old.timings[plan], []
    member = street.state.member
    named = old.seen_from(member).signal(tuning.signal).controller if tuning.signal is not None else None
    if tuning.from_field:
        found = await cabinet_edits(street, plan, [c for c in street.along(member) if named in (None, c.id)])
        edits, warnings = found.settings, found.warnings
    else:
        edits = {named or "": tuned_setting(corridor, timing, named or "", tuning.offset, tuning.splits)}
    stored = timing.settings
    edits = {key: setting for key, setting in edits.items() if setting != stored[key]}
    source = tune_of(plan) + ", ".join(corridor.label(key) for key in edits)
    if not edits:
        return Edit(Draft.after(old, corridor, old.timings, warnings), source)
    with naming("the values at the cabinets cannot be kept") if tuning.from_field else nullcontext():
        draft = await centre.compute(partial(_tuned, old, plan, edits))
    draft = replace(draft, warnings=[*warnings, *draft.warnings])
    return Edit(draft, f"{source}, from the field") if tuning.from_field else Edit(draft, source, by_hand=True)


async def by_hand(centre: Centre, old: Revision, plan: str, edits: Mapping[str, Setting]) -> Edit:
    """Whole settings for any number of controllers, as the editor makes them."""
    source = tune_of(plan) + listed(old.corridor.label(key) for key in edits)
    if not edits:
        return Edit(Draft.after(old, old.corridor, old.timings, []), source)
    return Edit(await centre.compute(partial(_tuned, old, plan, edits)), source, by_hand=True)


async def retime(centre: Centre, name: str, plan: str | None, choices: Choices, *, measured: bool = False) -> Edit:
    """Compute one plan afresh, or all. The choices are stored with them."""
    old = (await _in_service(centre, name)).revision
    plans = old.corridor.plans if plan is None else (old.corridor.plan(plan),)
    if measured and choices.get("counts"):
        raise InputError("give the counts, or plan on what was measured, but not both.")
    corridor, found = await on_measured_traffic(centre, old, plans) if measured else (old.corridor, {})
    plans = tuple(each for each in plans if each.name in found or not measured)
    corridor, names = chosen(corridor, replace(corridor, plans=plans), choices), [each.name for each in plans]
    timings = await centre.plan(
        partial(timings_after, corridor, old.corridor, old.timings, centre.settings.thin_band, names)
    )
    warnings = [*corridor.notes, *timing_warnings({each: timings[each] for each in names}, [])]
    for each in plans:
        if corridor.plan(each.name).method == "filed" and not choices.get("method"):
            warnings.append(f"plan {each.name} is filed, so nothing is computed. Name a method, such as --method band.")
    source = f"retime of plan {', '.join(names)}"
    if found:
        source += ", from simulated logs" if any(each.simulated for each in found.values()) else ", from the logs"
        found = await centre.compute(partial(with_predictions, found, corridor, timings, old))
    return Edit(Draft.after(old, corridor, timings, warnings), source, measured=found)


async def rename(centre: Centre, name: str, new_name: str, actor: str, reason: str, *, dry_run: bool) -> Saved:
    """Nothing changes on the street. A retired corridor can be renamed too, which frees its name."""
    check_reason(reason)
    old, new_name = (await centre.look_at(name)).revision, new_name.strip()
    corridor = check_area(replace(old.corridor, name=new_name))
    if new_name == name:
        return Saved(name, old.number, changed=False)
    await centre.storage.read(_require_free, new_name)
    if dry_run:
        return Saved(new_name, old.number + 1, changed=True)
    timings = {
        plan: replace(t, network=new_name) if isinstance(t, NetworkTiming) else replace(t, corridor=new_name)
        for plan, t in old.timings.items()
    }
    origin = Origin(centre.clock.now(), actor, f"rename from {name}", reason)

    def store(db: Connection, holder: str) -> Saved:
        leases.require_lock(db, old.corridor_id, holder)
        if states.state_of(db, old.corridor_id).revision_id != old.id:
            raise ConflictError(f"someone else changed {name} in the meantime. Try again.")
        _require_free(db, new_name)
        states.set_state(db, old.corridor_id, name=new_name)
        return revisions.add_revision(db, old.corridor_id, corridor, timings, origin)

    async with centre.hold(old.corridor_id) as street:
        return await centre.storage.write(store, street.holder)


async def apply(
    centre: Centre,
    edit: Edit,
    actor: str,
    reason: str = "",
    *,
    dry_run: bool = False,
    partial: bool = False,
    recorded: Callable[[int], None] | None = None,
) -> Edited:
    """Store an edit, and where its plan is running, deploy it to the controllers that it changes.

    Unless `partial`, nothing is stored if one of those could not take it.
    """
    check_reason(reason)
    draft = edit.draft
    assert draft.old
    if dry_run:
        return await _foreseen(await centre.look_at(draft.corridor.name), edit, partial)
    async with centre.hold(draft.old.corridor_id) as street:
        async with kept_alive(street):
            edited = await _foreseen(street, edit, partial)
            plan = await _plan_to_deploy(street, draft)
        origin = Origin(centre.clock.now(), actor, edit.source, reason)
        saved = await centre.storage.write(_store, edit, origin)
        if plan is None:
            return replace(edited, saved=saved)
        street = await centre.afresh(street)
        async with kept_alive(street):
            await settle_open(street, f"an edit by {actor} came first")
            new = await deploy(street, await _intent(street, origin), keep=True, recorded=recorded)
    return replace(edited, saved=saved, deployment=await centre.storage.read(deployments.get_deployment, new))


async def review(centre: Centre, edit: Edit, actor: str) -> tuple[Edited, str]:
    """A dry run. Where the edit would be refused, it is that of going ahead in part, with the refusal."""
    try:
        return await apply(centre, edit, actor, dry_run=True), ""
    except ConflictError as error:
        return await apply(centre, edit, actor, dry_run=True, partial=True), str(error)


def _store(db: Connection, edit: Edit, origin: Origin) -> Saved:
    if edit.also:
        edit.also(db)
    return revisions.save_corridor(db, edit.draft.corridor, edit.draft.timings, origin, replaces=edit.draft.replaces)


async def _in_service(centre: Centre, name: str, *, members: bool = False) -> FieldCorridor:
    street = await centre.look_at(name, members=members)
    if street.state.mode == "retired":
        raise ConflictError(states.why_retired(name))
    return street


def _tuned(old: Revision, plan: str, edits: Mapping[str, Setting]) -> Draft:
    before, timing = old.corridor.plan(plan), old.timings[plan]
    after = tuned_plan(old.corridor, timing, edits)
    corridor = with_plan(old.corridor, after)
    tuned = new_timing(corridor, plan, {}, 0)
    if tuned.settings != {**timing.settings, **edits}:
        raise InputError(f"plan {plan} cannot be filed with just these numbers. Edit its corridor file instead.")
    warnings = [f"plan {plan}: {text}" for text in tuned.warnings if text not in timing.warnings]
    if before.method != "filed":
        warnings.append(
            f"plan {plan} is now filed. `{before.method}` does not compute it again until you ask `retime` to."
        )
    for key, setting in edits.items():
        if before.programmes[key].pinned and setting.offset != timing.settings[key].offset:
            warnings.append(f"{corridor.label(key)} is pinned for a crossing street, whose wave this moves too.")
    return Draft.after(old, corridor, {**old.timings, plan: tuned}, warnings)


async def _foreseen(street: FieldCorridor, edit: Edit, partial: bool) -> Edited:
    """What the edit will do. It reads the controllers that it changes at once, and raises if one is in trouble."""
    draft = edit.draft
    new, warnings = draft.revision, list(draft.warnings)
    change = await street_change(draft, street)
    if plan := await _plan_to_deploy(street, draft):
        orders = stored_orders(new, plan) or {}
        moved = [each for each in street.controllers.values() if orders[each.key] != street.orders.get(each.key)]
        moved = [each for each in moved if not _overridden(street, each.key, each.device)]
        found = await together(lambda each: inspect(street, each, orders[each.key]), moved)
        if (troubled := [each for each in found if each.trouble]) and not partial:
            raise ConflictError(f"nothing was changed. {summarise(troubled)}. --partial goes ahead without it.")
        for name in (each.controller.name for each in found if _undoes_cabinet_edit(street, each)):
            if edit.by_hand:
                raise ConflictError(
                    f"nothing was changed. {name} was edited at the cabinet, and this would undo that. "
                    f"Keep that edit first with `tune --from-field`, or drop it by pushing {plan} again."
                )
            warnings.append(f"{name} was edited at the cabinet, and this replaces that edit.")
        warnings += [f"{each.controller.name} is left out: {each.trouble}" for each in troubled]
        summary = f"Plan {plan} is running, so that changes {len(moved)} of {len(orders)} controllers at once."
        changes = tuple(
            each for changed in draft.plan_changes() if changed.plan == plan for each in changed.controllers
        )
        change = StreetChange(summary, plan, changes)
    for layer in street.active.layers[1:] if street.active else ():
        stored = stored_orders(new, layer.plan) or {}
        if any(
            stored.get(key) != street.orders.get(key)
            for key in layer.devices
            if _overridden(street, key, layer.devices[key]) is layer
        ):
            where = layer.corridor or street.state.name
            warnings.append(
                f"the override on {where} keeps its numbers. Push {layer.plan} again to run the stored ones."
            )
    if (
        not plan
        and (active := override_in_force(street.state, street.active, street.centre.clock.now()))
        and (active.plan in draft.timings and stored_orders(new, active.plan) != street.orders)
    ):
        warnings.append(f"the override runs other numbers than the stored ones. Push {active.plan} again to run those.")
    return Edited(draft.outcome, draft.plan_changes(), change, warnings, measured=edit.measured)


def _overridden(street: FieldCorridor, key: str, device: str) -> Layer | None:
    """The override that commands a network's controller."""
    layer = top_layer(street.active.layers, key, device) if street.active and street.active.layers else None
    return layer if layer and layer.is_override else None


def _undoes_cabinet_edit(street: FieldCorridor, found: Inspection) -> bool:
    part, running = street.part_of(found.controller), street.orders.get(found.controller.key)
    if not (part and running and found.status) or found.status.command != part.command:
        return False
    return running.pattern is not None and found.held not in (running.pattern, found.order.pattern)


async def _plan_to_deploy(street: FieldCorridor, draft: Draft) -> str | None:
    """The plan that runs, if the draft changes it. An override counts only where it runs the stored timing."""
    active = street.active
    if active is None or draft.old is None or street.state.mode != "live" or street.in_shadow:
        return None
    target = target_at(street.corridor, street.state, active, street.centre.clock.now())
    if target.layers:
        # Anything else that is due is left to the daemon, so that it is not put down to this edit.
        settled = not moved_by(target.layers, draft.old, active, street.orders)
        changes = settled and moved_by(target.layers, draft.revision, active, street.orders)
        return target.layers[0].plan if changes and await daemon_runs(street.centre) else None
    if target.plan != active.plan or active.plan not in draft.timings:
        return None
    if stored_orders(draft.revision, active.plan) == street.orders:
        return None
    if target.source == "override":
        covered = all(street.part_of(each) for each in street.controllers.values())
        return active.plan if covered and stored_orders(draft.old, active.plan) == street.orders else None
    return active.plan if draft.changed and await daemon_runs(street.centre) else None


async def _intent(street: FieldCorridor, origin: Origin) -> Intent:
    """An override stays one, and ends when it would have."""
    target = target_at(street.corridor, street.state, street.active, street.centre.clock.now())
    reason = origin.reason or origin.source
    intent = await toward(street, target, "edit", origin.actor, reason)
    if target.source == "override" and not target.layers and (active := street.active):
        # The override may itself be an earlier edit of the first one.
        first = active.reason.partition(_WITHIN)[2] or ": ".join(filter(None, [active.actor, active.reason]))
        intent = replace(intent, reason=f"{reason}{_WITHIN}{first}")
        return replace(intent, trigger="push", period_start=None, expires_at=target.until, partial=True)
    return intent


def _require_free(db: Connection, name: str) -> None:
    if any(state.label == name for state in states.all_states(db, retired=True)):
        raise ConflictError(f"there is a corridor named {name!r} already. Choose another name, or rename that one.")
