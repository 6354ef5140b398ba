"""UTDF files and tables know nothing of how a network is operated. An import carries that over from what is stored."""

from collections.abc import Mapping
from dataclasses import replace

from throughband.corridor.model import Corridor
from throughband.corridor.network import Network, filed_range
from throughband.corridor.network_rules import check_network
from throughband.corridor.notes import Notes
from throughband.corridor.plan import Plan
from throughband.corridor.schedule import Schedule
from throughband.formats.networks.join import join
from throughband.formats.reimport import keep_operations


def keep_network_operations(new: Network, old: Network | None, lone: Mapping[str, Corridor]) -> Network:
    """`lone` are the stored corridors that join it, by name."""
    stored = {**{corridor.name: _as_filed(corridor) for corridor in (old.corridors if old else ())}, **lone}
    if not stored:
        return new
    notes, parts = Notes(), []
    notes.extend(new.notes)
    schedule = new.schedule if new.schedule != Schedule() else old.schedule if old else None
    for corridor in new.corridors:
        if before := stored.get(corridor.name):
            before = before if schedule is None else replace(before, schedule=Schedule())
            corridor = keep_operations(corridor, before)
            notes.extend(corridor.notes)
        parts.append((corridor.name, replace(corridor, schedule=Schedule()) if schedule else corridor))
    joined = join(new.name, parts, notes)
    # A controller keeps its address through any street that has it, though the street itself is new.
    known = {each.id: each.connection for each in (old.controllers if old else ()) if each.connection.address}
    controllers = tuple(
        replace(
            each,
            runs_other_nodes=new.controller[each.id].runs_other_nodes,
            connection=each.connection if each.connection.address else known.get(each.id, each.connection),
        )
        for each in joined.controllers
    )
    return check_network(
        replace(
            joined,
            controllers=controllers,
            plans=tuple(_with_choices(plan, new, old) for plan in joined.plans),
            schedule=schedule or joined.schedule,
            timezone=joined.timezone or (old.timezone if old else None),
        )
    )


def _as_filed(corridor: Corridor) -> Corridor:
    """The network's choice of cycles and ratio is put back once the corridors are joined again."""
    plans = (
        replace(plan, cycle=filed_range(plan.programmes.values()))
        if all(programme.cycle for programme in plan.programmes.values())
        else plan
        for plan in corridor.plans
    )
    return replace(corridor, plans=tuple(plans))


def _with_choices(plan: Plan, new: Network, old: Network | None) -> Plan:
    before = next((each for each in (old.plans if old else ()) if each.name == plan.name), None)
    fresh = next((each for each in new.plans if each.name == plan.name), None)
    if before is None:
        return plan
    plan = replace(plan, method=before.method, sequences=before.sequences, splits=before.splits)
    plan = replace(plan, keep_locked=before.keep_locked)
    if before.keep_cycles or (fresh and not fresh.keep_cycles):
        return plan
    return replace(plan, cycle=before.cycle, keep_cycles=False)
