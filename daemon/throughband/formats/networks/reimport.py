"""UTDF files and tables know nothing of how a network is operated. An import carries that over from what is stored."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from throughband.corridor.model import Corridor
from throughband.corridor.network import Network, filed_range
from throughband.corridor.network_rules import check_network
from throughband.corridor.notes import Notes
from throughband.corridor.plan import Plan
from throughband.corridor.schedule import Schedule
from throughband.formats.networks.join import join
from throughband.formats.networks.matching import with_ids
from throughband.formats.reimport import keep_operations


def keep_network_operations(new: Network, old: Network | None, lone: Mapping[str, Corridor]) -> Network:
    """`lone` are the stored corridors that join it, by name."""
    stored = {**{corridor.name: _as_filed(corridor) for corridor in (old.corridors if old else ())}, **lone}
    if not stored:
        return new
    notes, parts = Notes(), []
    notes.extend(new.notes)
    schedule = new.schedule if new.schedule != Schedule() else old.schedule if old else None
    for corridor in _with_addresses_by_place(new, old).corridors:
        if before := stored.get(corridor.name):
            before = before if schedule is None else replace(before, schedule=Schedule())
            corridor = keep_operations(corridor, _with_ids_of(corridor, before))
            notes.extend(corridor.notes)
        parts.append((corridor.name, replace(corridor, schedule=Schedule()) if schedule else corridor))
    joined = join(new.name, parts, notes)
    controllers = tuple(replace(c, runs_other_nodes=new.controller[c.id].runs_other_nodes) for c in joined.controllers)
    common = {plan.name: plan.ratio for plan in (old.plans if old else ())}
    routes = (replace(r, ratios={k: v for k, v in r.ratios.items() if v != common.get(k)}) for r in joined.routes)
    return check_network(
        replace(
            joined,
            routes=tuple(routes),
            controllers=controllers,
            plans=tuple(_with_choices(plan, new, old) for plan in joined.plans),
            schedule=schedule or joined.schedule,
            proposals=old.proposals if old else joined.proposals,
            timezone=joined.timezone or (old.timezone if old else None),
        )
    )


def _with_addresses_by_place(new: Network, old: Network | None) -> Network:
    """A controller keeps its address on a street that is new. An id alone does not show that it is the same one."""
    signals = [signal for signal in (old.signals if old else ()) if signal.x is not None]
    known = {(s.id, s.controller, s.x, s.y): old.controller[s.controller].connection for s in signals if old}
    found = {s.controller: known[place] for s in new.signals if (place := (s.id, s.controller, s.x, s.y)) in known}
    kept = (
        replace(each, connection=found[each.id]) if each.id in found and not each.connection.address else each
        for each in new.controllers
    )
    return replace(new, controllers=tuple(kept))


def _with_ids_of(new: Corridor, old: Corridor) -> Corridor:
    """Where two files use one id, the later one's takes its corridor's name. So an id can change with their order."""

    def bare(key: str) -> str:
        return key.removesuffix(f" ({new.name})")

    names = Counter(signal.name for corridor in (new, old) for signal in corridor.signals)
    by_name = {signal.name: signal for signal in new.signals if names[signal.name] == 2}
    by_id = {bare(signal.id): signal for signal in new.signals}
    twins = {s.id: twin for s in old.signals if (twin := by_id.get(bare(s.id)) or by_name.get(s.name))}
    if len({twin.id for twin in twins.values()}) < len(twins):
        return old
    ids = {s.id: twins[s.id].id if s.id in twins else s.id for s in old.signals}
    keys = {key: next((k for k in new.controller if bare(k) == bare(key)), ids.get(key, key)) for key in old.controller}
    return with_ids(old, keys, ids, {})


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
    plan = replace(plan, keep_locked=before.keep_locked, ratio=before.ratio)
    if before.keep_cycles or (fresh and not fresh.keep_cycles):
        return plan
    return replace(plan, cycle=before.cycle, keep_cycles=False)
