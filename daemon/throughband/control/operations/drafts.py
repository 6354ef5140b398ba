"""A revision that is not stored yet, and what storing it would change: in each plan, and on the street."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

from throughband.control.deployment.decision import Recorded, is_met
from throughband.control.deployment.layering import moved_by
from throughband.control.deployment.target import target_at
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.orders import Order, stored_orders
from throughband.control.operations.changes import Change, by_place, changes_between
from throughband.corridor.network import Area
from throughband.corridor.schedule import LOCAL
from throughband.corridor.timetable import period_at
from throughband.errors import ConflictError
from throughband.planning.timing import AnyTiming, rounded
from throughband.store.layers import Layers, top_layer
from throughband.store.records import CorridorState
from throughband.store.revisions import Origin, Revision, Saved, is_same


@dataclass(frozen=True)
class PlanChange:
    plan: str
    before: AnyTiming | None
    after: AnyTiming | None
    controllers: list[Change]
    """Those whose numbers differ."""


@dataclass(frozen=True)
class StreetChange:
    summary: str
    plan: str | None = None
    """The plan that is deployed at once, if one is."""
    controllers: tuple[Change, ...] = ()
    """What that changes."""


@dataclass(frozen=True)
class Draft:
    corridor: Area
    timings: Mapping[str, AnyTiming]
    warnings: list[str]
    replaces: int | None = None
    """The id of the revision that it was drafted against."""
    old: Revision | None = None
    """That revision, unless it is damaged."""
    last_number: int = 0
    revives: bool = False
    joining: tuple[CorridorState, ...] = ()
    """The lone corridors in service that a network takes in."""

    @classmethod
    def after(cls, old: Revision, corridor: Area, timings: Mapping[str, AnyTiming], warnings: list[str]) -> "Draft":
        return cls(corridor, timings, warnings, old.id, old, old.number)

    @cached_property
    def changed(self) -> bool:
        return self.old is None or self.revives or not is_same(self.old, self.corridor, self.timings)

    @property
    def outcome(self) -> Saved:
        """What storing it would return."""
        return Saved(self.corridor.name, self.last_number + self.changed, self.changed)

    @property
    def revision(self) -> Revision:
        """As it would be stored, but for its numbers, its origin and the keys of new controllers."""
        keys = {each: f"new {each}" for each in self.corridor.controller}
        if self.old:
            keys |= {
                each: self.old.keys[was] for each, was in self.corridor.same_controllers(self.old.corridor).items()
            }
        return Revision(0, 0, 0, Origin(datetime.now(UTC), "", ""), self.corridor, keys, self.timings)

    def plan_changes(self) -> list[PlanChange]:
        """The plans whose numbers change, with those that come and go."""
        old, found = self.old or self.revision, []
        new = by_place(old, self.revision)
        stored = self.old.timings if self.old else {}
        for plan in {**self.timings, **stored}:
            before, after = stored.get(plan), self.timings.get(plan)
            if differing := [each for each in changes_between(old, before, new, after) if each.changed]:
                found.append(PlanChange(plan, before, after, differing))
        return found


def tune_of(plan: str) -> str:
    """How the source of a revision that `tune` made begins."""
    return f"tune of plan {plan} at "


def changes_to_dict(changes: Sequence[PlanChange], street: StreetChange) -> dict[str, Any]:
    plans = [
        {
            "plan": each.plan,
            "before": each.before.to_dict() if each.before else None,
            "after": each.after.to_dict() if each.after else None,
            "controllers": rounded(each.controllers, 2),
        }
        for each in changes
    ]
    return {"changes": plans, "street": rounded(street, 2)}


def first_change(draft: Draft, now: datetime, *, shadow: bool) -> StreetChange:
    """Where nothing has been deployed."""
    new, plan = draft.revision, period_at(draft.corridor, now).plan
    if shadow:
        return StreetChange("Nothing is written to the controllers, because the corridor is in shadow mode.")
    if plan == LOCAL:
        return StreetChange("Nothing changes on the street, because no plan is scheduled now.")
    changes = tuple(changes_between(new, None, new, new.timings.get(plan)))
    return StreetChange(f"Plan {plan} is due now, so the daemon deploys it at once.", plan, changes)


async def street_change(draft: Draft, street: FieldCorridor, *, shadow: bool = False) -> StreetChange:
    now, active = street.centre.clock.now(), street.active
    new, plan = draft.revision, period_at(draft.corridor, now).plan
    if active is None and street.state.mode == "paused" and not shadow:
        return StreetChange("Nothing changes on the street, because the corridor is paused.")
    if active is None or shadow or street.in_shadow:
        return first_change(draft, now, shadow=shadow or street.in_shadow)
    target = target_at(draft.corridor, street.state, active, now)
    if target.layers:
        return await _network_change(draft, street, target.layers)
    if target.source in ("override", "paused"):
        why = "the corridor is paused" if target.source == "paused" else f"the {target.reason} keeps its own timing"
        strangers = [
            draft.corridor.label(each)
            for each, key in new.keys.items()
            if active.plan != LOCAL and (key not in active.parts or active.parts[key].device != new.devices[key])
        ]
        more = f" Nothing is sent to {', '.join(strangers)} until the next deployment." if strangers else ""
        if restaged := _restaged_under_hold(draft, street, why):
            more += f" That timing is staged again in a new pattern at {', '.join(restaged)}."
        return StreetChange(
            f"{'No timing' if restaged else 'Nothing'} changes on the street for now, because {why}.{more}"
        )
    if is_met(target, new, Recorded(active, street.orders)):
        return StreetChange(f"Nothing changes on the street: plan {plan} runs on as it is.")
    running = await street.centre.storage.revision(active.revision_id)
    orders = stored_orders(new, plan) or {}
    changes, unseen = [], []
    for each in changes_between(running, active.timing, new, new.timings.get(plan)):
        key = new.keys.get(each.controller, "")
        if others := _beside_the_numbers(street.orders.get(key), orders.get(key)):
            unseen.append(f"{each.name} ({', '.join(others)})")
        if each.changed or others or _is_moved(each.controller, new, street):
            changes.append(replace(each, changed=(*each.changed, *others)))
    moved = len(changes) if plan in new.timings else len(orders)
    summary = f"Plan {plan} is due now, so it is deployed at once. That changes {moved} of {len(orders)} controllers"
    return StreetChange(summary + (f", among them {', '.join(unseen)}." if unseen else "."), plan, tuple(changes))


async def _network_change(draft: Draft, street: FieldCorridor, layers: Layers) -> StreetChange:
    new, active, plan = draft.revision, street.active, layers[0].plan
    assert active
    held = {key for key, device in new.devices.items() if top_layer(layers, key, device).is_override}
    restaged = _restaged_under_hold(draft, street, "an override keeps its own timing", held)
    more = f" The overrides keep their own timings at {len(held)} controllers." if held else ""
    more += f" Theirs is staged again in a new pattern at {', '.join(restaged)}." if restaged else ""
    if not (moved := moved_by(layers, new, active, street.orders)):
        return StreetChange(f"{'No timing' if restaged else 'Nothing'} changes on the street for now.{more}")
    running = await street.centre.storage.revision(active.revision_id)
    changes = changes_between(running, active.timing, new, new.timings.get(plan))
    summary = (
        f"Plan {plan} is due now, so it is deployed at once. That changes {len(moved)} of {len(new.keys)} controllers."
    )
    return StreetChange(summary + more, plan, tuple(each for each in changes if new.keys.get(each.controller) in moved))


def _references(options: Mapping[str, object]) -> list[object]:
    return [options.get(name) for name in ("offset_reference", "true_offset_reference")]


def _beside_the_numbers(old: Order | None, new: Order | None) -> list[str]:
    """What changes in a controller though its timing may read the same."""
    if not (old and old.pattern and new and new.pattern):
        return []
    differs = {
        "offset reference": _references(old.options) != _references(new.options),
        "recalls": old.recalls != new.recalls,
        "patterns": not set(old.owned_patterns) <= set(new.owned_patterns),
    }
    return [name for name, differing in differs.items() if differing]


def _restaged_under_hold(
    draft: Draft, street: FieldCorridor, why: str, held: Collection[str] | None = None
) -> list[str]:
    """The signals whose held timing is in a pattern that they would no longer own. A new reference would move one."""
    new, found = draft.revision, []
    for controller in draft.corridor.controllers:
        key, connection = new.keys[controller.id], controller.connection
        part = street.active.parts.get(key) if street.active else None
        was = street.revision.controller_with(key)
        if was is None or part is None or part.device != new.devices[key] or not isinstance(part.command, int):
            continue
        if held is not None and key not in held:
            continue
        if _references(street.corridor.controller[was].connection.options) != _references(connection.options):
            raise ConflictError(
                f"the offset reference of {draft.corridor.label(controller.id)} cannot change now, because {why}. "
                "Release or resume the corridor first."
            )
        if part.command not in connection.patterns:
            found.append(draft.corridor.label(controller.id))
    return found


def _is_moved(controller: str, new: Revision, street: FieldCorridor) -> bool:
    """The same numbers go to another device."""
    part = street.active.parts.get(new.keys[controller]) if street.active else None
    return part is None or part.device != new.devices[new.keys[controller]]
