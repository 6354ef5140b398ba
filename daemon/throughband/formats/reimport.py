"""A UTDF file or a table knows nothing of how its corridor is operated. A re-import carries that over."""

from dataclasses import replace

from throughband.corridor.controller import Connection, Controller
from throughband.corridor.model import DIRECTIONS, Corridor, Signal
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.plan_rules import check_plan
from throughband.corridor.rules import check_corridor
from throughband.errors import InputError
from throughband.formats.short_form import short_phases
from throughband.formats.source import naming


def keep_operations(new: Corridor, old: Corridor) -> Corridor:
    """`new` gives the street and the splits. `old` gives connections, marks, settings, other plans and the schedule."""
    with naming(f"{old.name} cannot be updated from this file"):
        if (new.drive_on, old.drive_on) == ("right", "left"):
            raise InputError("the stored corridor drives on the left. Give --drive-on left.")
        notes = [*new.notes, *_compare_signals(new, old)]
        fresh = {plan.name: plan for plan in new.plans}
        kept = [plan for plan in old.plans if plan.name not in fresh]
        controllers = {c.id: _controller(c, old, kept) for c in new.controllers}
        before = {signal.id: signal for signal in old.signals}
        signals = tuple(
            _signal(s, before[s.id], controllers[s.controller].phase.keys() - new.controller[s.controller].phase.keys())
            if s.id in before
            else s
            for s in new.signals
        )
        street = replace(new, signals=signals, controllers=tuple(controllers.values()))
        street = replace(street, controllers=tuple(_with_detectors(street, each, old, notes) for each in controllers))
        plans = [
            _settings(fresh.pop(plan.name), plan, street, notes) if plan.name in fresh else _refitted(plan, street, old)
            for plan in old.plans
        ]
        notes += [f"plan {plan.name} is not in this import, and is kept as it was." for plan in kept]
        return check_corridor(
            replace(
                street,
                plans=(*plans, *fresh.values()),
                timezone=new.timezone or old.timezone,
                schedule=old.schedule,
                proposals=old.proposals,
                notes=tuple(notes),
            )
        )


def _compare_signals(new: Corridor, old: Corridor) -> list[str]:
    now, before = ({signal.id: signal for signal in corridor.signals} for corridor in (new, old))
    common = [key for key in before if key in now]
    if not common:
        raise InputError("they have no signal id in common. Import the file under another name.")
    if common != [key for key in now if key in before]:
        raise InputError("its signals are in another order. Read it in the same direction, or under another name.")
    for key in common:
        if now[key].controller != before[key].controller:
            raise InputError(
                f"{now[key].name} was run by controller {before[key].controller} and is now run by "
                f"{now[key].controller}. Export the corridor, make that change there, and import it first."
            )
    wired = any(controller.connection.address for controller in old.controllers)
    return [f"{signal.name} is no longer on the corridor." for key, signal in before.items() if key not in now] + [
        f"{new.label(c.id)} is new and has no connection, so it is simulated. Add its controller before you deploy."
        for c in new.controllers
        if wired and c.id not in old.controller and not c.connection.address
    ]


def _controller(new: Controller, corridor: Corridor, kept: list[Plan]) -> Controller:
    old = corridor.controller.get(new.id)
    if old is None:
        return new
    connection = new.connection
    if connection == Connection():
        connection = old.connection
    elif connection.url == old.connection.url:
        credentials = connection.credentials or old.connection.credentials
        connection = replace(connection, credentials=credentials, options=old.connection.options)
    # A phase that the new file omits may still run in a plan that it does not replace.
    spare = {number: old.phase[number] for plan in kept for number in plan.programmes[new.id].splits}
    if new.phases == short_phases(new.phases[0].yellow):  # A table, which does not say how a signal is controlled.
        new = replace(new, control=old.control, force_off=old.force_off)
    return replace(
        new,
        phases=tuple(phase for _, phase in sorted((spare | dict(new.phase)).items())),
        connection=connection,
        lock_sequence=new.lock_sequence or old.lock_sequence,
        accept_yellow_trap=new.accept_yellow_trap or old.accept_yellow_trap,
    )


def _with_detectors(street: Corridor, key: str, old: Corridor, notes: list[str]) -> Controller:
    """Those whose phase and movements are still there."""
    new, before = street.controller[key], old.controller.get(key)
    if before is None:
        return new
    kept = []
    for detector in before.detectors:
        signals = [signal for signal in street.signals_of[key] if detector.signal in (None, signal.id)]
        names = {movement.name for signal in signals for movement in signal.movements}
        if detector.phase in new.phase and (new.runs_other_nodes or (signals and names >= set(detector.movements))):
            kept.append(detector)
        else:
            notes.append(f"{street.label(key)}: detector {detector.channel} is dropped with its phase or movement.")
    return replace(new, log_id=before.log_id, detectors=tuple(kept))


def _signal(new: Signal, old: Signal, spare: set[int]) -> Signal:
    """`spare` are the phases that only kept plans run."""
    before = {movement.name: movement for movement in old.movements}
    movements = tuple(
        replace(
            m,
            phases=m.phases + tuple(n for n in before[m.name].phases if n in spare),
            permitted=m.permitted + tuple(n for n in before[m.name].permitted if n in spare),
        )
        if m.name in before
        else m
        for m in new.movements
    )
    return replace(
        new,
        movements=movements,
        queue_clearance=old.queue_clearance,
        inbound_queue_clearance=old.inbound_queue_clearance,
        flashing_yellow_arrow=old.flashing_yellow_arrow,
    )


def _settings(new: Plan, old: Plan, street: Corridor, notes: list[str]) -> Plan:
    cycle = new.cycle
    # A range is the engineer's own where the file is a UTDF, which can only hold the one cycle that it is filed with.
    if old.cycle[0] < old.cycle[1] and all(programme.cycle for programme in new.programmes.values()):
        if old.cycle[0] <= cycle[0] <= old.cycle[1]:
            cycle = old.cycle
        else:
            notes.append(f"plan {new.name}: the file's cycle replaces the range {old.cycle[0]}-{old.cycle[1]} s.")
    plan = replace(new, cycle=cycle, method=old.method, ratio=old.ratio, sequences=old.sequences, min_band=old.min_band)
    plan = replace(plan, keep_locked=old.keep_locked, splits=old.splits)
    programmes = dict(plan.programmes)
    for key in (key for key in programmes if key in old.programmes):
        if old.programmes[key].pinned:
            programmes[key] = _pinned(plan, old, key, f"plan {new.name}, {street.label(key)}", notes)
        recalls = {n: recall for n, recall in old.programmes[key].recalls.items() if n in street.controller[key].phase}
        programmes[key] = replace(programmes[key], recalls=recalls)
    return replace(plan, programmes=programmes)


def _pinned(new: Plan, old: Plan, key: str, place: str, notes: list[str]) -> Programme:
    programme, before = new.programmes[key], old.programmes[key].offset
    offset = before if programme.offset is None and new.cycle == old.cycle else programme.offset
    if offset is None or new.cycle[0] != new.cycle[1]:
        notes.append(f"{place}: it is no longer pinned, because the cycle changed and the file gives it no one offset.")
        return programme
    if (offset, new.cycle) != (before, old.cycle):
        notes.append(f"{place}: it is now pinned at {offset:g} s of {new.cycle[0]} s. Check the crossing street.")
    return replace(programme, offset=offset, pinned=True)


def _refitted(plan: Plan, street: Corridor, old: Corridor) -> Plan:
    """A plan that the import does not replace, less the signals and movements that are gone."""
    known = {signal.id: {movement.name for movement in signal.movements} for signal in street.signals}
    fitted = replace(
        plan,
        programmes={key: programme for key, programme in plan.programmes.items() if key in street.controller},
        volumes={
            key: {name: volume for name, volume in counted.items() if name in known[key]}
            for key, counted in plan.volumes.items()
            if key in known
        },
    )
    try:
        check_plan(street, fitted)
        before = {signal.id: signal for signal in old.signals}
        for signal in (signal for signal in street.signals if signal.id in before):
            used = plan.programmes[signal.controller].splits.keys()
            if _through_phases(signal, set(used)) != _through_phases(before[signal.id], set(used)):
                raise InputError(
                    f"plan {plan.name}, {signal.name}: the corridor now runs on other phases. Remove the plan."
                )
    except InputError as error:
        raise InputError(f"{error} Or import a new file for plan {plan.name} together with this one.") from None
    return fitted


def _through_phases(signal: Signal, used: set[int]) -> list[set[int]]:
    return [used.intersection(m.green_phases) if (m := signal.through(d)) else set() for d in DIRECTIONS]
