"""Corridors into one network. A controller that has the same id in several is the same controller."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Final, TypeVar

from throughband.corridor.controller import Controller
from throughband.corridor.detectors import Detector
from throughband.corridor.model import BACKWARDS, Corridor, Movement, Signal
from throughband.corridor.network import Network, Route, filed_range
from throughband.corridor.network_rules import check_network
from throughband.corridor.notes import Notes
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.rings import filed_cycle
from throughband.corridor.schedule import Schedule
from throughband.errors import InputError

T = TypeVar("T")

Parts = Sequence[tuple[str, Corridor]]
"""Each with what messages call it, which is its file's name where it has one of its own."""

_SETTINGS: Final = ("method", "sequences", "splits", "keep_locked")


def join(name: str, parts: Parts, notes: Notes) -> Network:
    """The first part to have a controller or a signal describes it. The others add only what it lacks."""
    corridors = [corridor for _, corridor in parts]
    controllers: dict[str, Controller] = {}
    for key, versions in _by_key([c.controller for c in corridors], parts).items():
        controllers[key] = _controller(versions)
    shared = {key for key, versions in _by_key([c.controller for c in corridors], parts).items() if versions[1:]}
    names = dict.fromkeys(plan.name for corridor in corridors for plan in corridor.plans)
    network = Network(
        name=name.strip(),
        units=corridors[0].units,
        routes=_routes(corridors),
        controllers=tuple(controllers.values()),
        plans=tuple(_plan(plan, parts, shared, notes) for plan in names),
        timezone=_agreed("the time zone", [(label, c.timezone) for label, c in parts if c.timezone], None),
        schedule=_agreed(
            "the schedule, and a network has one. Give it with --schedule FILE",
            [(label, c.schedule) for label, c in parts if c.schedule != Schedule()],
            Schedule(),
        ),
        drive_on=_agreed("the side of the road", [(label, c.drive_on) for label, c in parts], corridors[0].drive_on),
        proposals=next((corridor.proposals for corridor in corridors if corridor.proposals), None),
    )
    return check_network(replace(network, notes=tuple(notes)))


def _by_key(tables: Sequence[Mapping[str, T]], parts: Parts) -> dict[str, list[tuple[str, T]]]:
    found: dict[str, list[tuple[str, T]]] = {}
    for table, (label, _) in zip(tables, parts, strict=True):
        for key, value in table.items():
            found.setdefault(key, []).append((label, value))
    return found


def _agreed(what: str, values: Sequence[tuple[str, T]], default: T) -> T:
    for label, value in values[1:]:
        if value != values[0][1]:
            raise InputError(f"{values[0][0]} and {label} disagree about {what}.")
    return values[0][1] if values else default


def _controller(versions: Sequence[tuple[str, Controller]]) -> Controller:
    first, every = versions[0][1], [controller for _, controller in versions]
    real = [(label, each.connection) for label, each in versions if each.connection.address]
    _agreed(f"the address of controller {first.id}", [(label, each.address) for label, each in real], None)
    phases = {number: phase for each in reversed(every) for number, phase in each.phase.items()}
    detectors: dict[tuple[int, int, str], Detector] = {}
    for detector in (detector for each in every for detector in each.detectors):
        detectors.setdefault((detector.channel, detector.phase, detector.function), detector)
    return replace(
        first,
        phases=tuple(phase for _, phase in sorted(phases.items())),
        connection=real[0][1] if real else first.connection,
        lock_sequence=any(each.lock_sequence for each in every),
        accept_yellow_trap=any(each.accept_yellow_trap for each in every),
        runs_other_nodes=all(each.runs_other_nodes for each in every),
        log_id=_agreed(f"the log_id of {first.id}", [(label, c.log_id) for label, c in versions if c.log_id], None),
        detectors=tuple(detectors.values()),
    )


def _routes(corridors: Sequence[Corridor]) -> tuple[Route, ...]:
    """Where files of several plans gave a movement other phases, a corridor's own is the most cautious version."""
    views: dict[str, list[Signal]] = {}
    lights: dict[tuple[str, str], Movement] = {}
    for signal in (signal for corridor in corridors for signal in corridor.signals):
        views.setdefault(signal.id, []).append(signal)
        for movement in signal.movements:
            known = lights.setdefault((signal.id, movement.name), movement)
            if movement.approach == movement.exit and known.approach != known.exit:
                lights[signal.id, movement.name] = movement

    def agreed(signal: Signal) -> Signal:
        if len(views[signal.id]) == 1:
            return signal
        placed = next((view for view in views[signal.id] if view.x is not None), signal)
        return replace(
            signal,
            movements=tuple(
                replace(lights[signal.id, m.name], approach=m.approach, exit=m.exit)
                for m in _completed(signal, views[signal.id])
            ),
            flashing_yellow_arrow=any(view.flashing_yellow_arrow for view in views[signal.id]),
            x=placed.x,
            y=placed.y,
        )

    return tuple(
        Route(c.name, c.speed, tuple(map(agreed, c.signals)), {p.name: p.ratio for p in c.plans if p.ratio})
        for c in corridors
    )


def _completed(signal: Signal, views: Sequence[Signal]) -> list[Movement]:
    """With the movements that only other files list. Without them a yellow trap could go unseen."""
    own = {movement.name: movement for movement in signal.movements}
    for view in views:
        legs: dict[str, str] = {}
        for theirs, ours in ((m, own[m.name]) for m in view.movements if m.name in own):
            legs |= {_back(theirs.approach): _back(ours.approach), theirs.exit: ours.exit}
        for movement in (m for m in view.movements if m.name not in own):
            if _back(movement.approach) not in legs or movement.exit not in legs:
                raise InputError(f"{signal.name}: only one file has the leg of {movement.name}. List it in each.")
            own[movement.name] = replace(
                movement, approach=_back(legs[_back(movement.approach)]), exit=legs[movement.exit]
            )
    return list(own.values())


def _back(leg: str) -> str:
    return BACKWARDS.get(leg, leg)


def _plan(name: str, parts: Parts, shared: set[str], notes: Notes) -> Plan:
    having = [(label, c, plan) for label, c in parts for plan in c.plans if plan.name == name]
    if lacking := [c.name for _, c in parts if all(plan.name != name for plan in c.plans)]:
        notes.add(
            "plan[|s] {} [does|do] not time every corridor, and can be pushed only to the corridors that are timed.",
            f"{name} (not {lacking[0]}{' and others' if lacking[1:] else ''})",
        )
    first = having[0][2]
    cycle = _common_cycles(name, [(label, plan) for label, _, plan in having])
    programmes: dict[str, Programme] = {}
    volumes: dict[str, dict[str, float]] = {}
    for label, corridor, plan in having:
        for setting in (each for each in _SETTINGS if getattr(plan, each) != getattr(first, each)):
            text = f"a network's plan has one value of each setting. That of {having[0][0]} is used for {{}}."
            notes.add(text, f"{setting} in plan {name} of {label}")
        if plan.min_band or plan.method == "rotation":
            notes.add("a network has no least band and no `rotation`, so that is dropped from {}.", label)
        for key, programme in plan.programmes.items():
            own = programme if cycle else _in_seconds(programme, plan)
            if own.pinned and key in shared:
                notes.add("{} [is|are] no longer pinned, since the network times both streets.", corridor.label(key))
                own = replace(own, pinned=False)
            known = programmes.setdefault(key, own)
            if known is not own:
                recalls = {**own.recalls, **known.recalls}
                programmes[key] = replace(known, recalls=recalls, simulated=known.simulated or own.simulated)
        for signal in (signal for signal in corridor.signals if signal.id in plan.volumes):
            _add_counts(volumes.setdefault(signal.id, {}), signal, plan.volumes[signal.id], notes)
    return replace(
        first,
        cycle=cycle or filed_range(programmes.values()),
        programmes=programmes,
        volumes=volumes,
        method="band" if first.method == "rotation" else first.method,
        ratio=None,
        min_band=None,
        keep_cycles=cycle is None,
    )


def _common_cycles(name: str, plans: Sequence[tuple[str, Plan]]) -> tuple[int, int] | None:
    """The cycles that every part allows. None where each keeps the one that it is filed with."""
    every = [programme for _, plan in plans for programme in plan.programmes.values()]
    alike = len({plan.cycle for _, plan in plans}) == 1 and all(programme.cycle is None for programme in every)
    if not alike and all(_is_as_filed(plan) for _, plan in plans):
        return None
    (latest, late), (earliest, early) = (
        max(plans, key=lambda each: each[1].cycle[0]),
        min(plans, key=lambda each: each[1].cycle[1]),
    )
    if late.cycle[0] > early.cycle[1]:
        raise InputError(
            f"plan {name}: {latest} asks for a cycle of at least {late.cycle[0]} s, and {earliest} for at most "
            f"{early.cycle[1]} s. Give the network its cycles with --cycle."
        )
    return late.cycle[0], early.cycle[1]


def _is_as_filed(plan: Plan) -> bool:
    low, high = plan.cycle
    untimed = any(programme.untimed for programme in plan.programmes.values())
    return low == high == round(filed_cycle(plan.programmes.values()) or low) and not untimed


def _in_seconds(programme: Programme, plan: Plan) -> Programme:
    if programme.cycle is not None:
        return programme
    cycle = plan.cycle[0] / (2 if programme.half_cycle else 1)
    return replace(programme, cycle=cycle, splits={n: round(s * cycle / 100, 6) for n, s in programme.splits.items()})


def _add_counts(known: dict[str, float], signal: Signal, counted: Mapping[str, float], notes: Notes) -> None:
    along = {movement.name for movement in signal.movements if movement.approach in ("outbound", "inbound")}
    for movement, volume in counted.items():
        if known.setdefault(movement, volume) != volume:
            notes.add("the counts differ at {}. Each street's own approaches take those of its file.", signal.name)
            known[movement] = volume if movement in along else known[movement]
