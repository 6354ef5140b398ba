"""Corridor files that were written apart: which of their controllers are the same, and whether they agree."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Final

from throughband.corridor.controller import Controller
from throughband.corridor.detectors import Detector
from throughband.corridor.model import Corridor, Movement, Signal
from throughband.corridor.network import Network
from throughband.corridor.network_rules import lights_of
from throughband.corridor.plan import Plan
from throughband.corridor.rings import local_starts
from throughband.errors import InputError
from throughband.formats.networks.join import Parts
from throughband.formats.short_form import short_movements
from throughband.planning.filed import written_setting

_APPROACHES: Final = ("outbound", "left", "inbound", "right")
_EXITS: Final = ("inbound", "left", "outbound", "right")
"""The same four legs, clockwise from behind."""
_UNNAMED: Final = tuple(movement.name for movement in short_movements())
_SAME: Final = 0.05


def matched(parts: Parts) -> Parts:
    """With the same id for a controller or a signal wherever it is the same one, and only there."""
    done: list[tuple[str, Corridor]] = []
    owners: dict[object, tuple[str, Corridor, str]] = {}
    taken: set[str] = set()
    for label, corridor in parts:
        keys, signals, movements = {}, {}, {}
        for controller in corridor.controllers:
            if (identity := _identity(corridor, controller)) not in owners:
                continue
            first_label, first, keys[controller.id] = owners[identity]
            place = f"{first_label} and {label} disagree about {first.label(keys[controller.id])}"
            place += f" ({controller.connection.address})" if controller.connection.address else ""
            try:
                _check_same(first, first.controller[keys[controller.id]], corridor, controller)
                for signal in corridor.signals_of[controller.id]:
                    if twin := _twin(signal, corridor, first.signals_of[keys[controller.id]]):
                        signals[signal.id], movements[signal.id] = twin.id, _seen_as(twin, signal)
            except InputError as error:
                raise InputError(f"{place}: {error} Make them agree.") from None
        fresh = {each: f"{each} ({corridor.name})" if each in taken else each for each in _ids(corridor)}
        renamed = with_ids(corridor, fresh | keys, fresh | signals, movements)
        for before, after in zip(corridor.controllers, renamed.controllers, strict=True):
            if (identity := _identity(corridor, before)) is not None:
                owners.setdefault(identity, (label, renamed, after.id))
        taken |= _ids(renamed)
        done.append((label, renamed))
    return done


def check_legs(network: Network, parts: Parts) -> None:
    """Two short-form files both put their street on phases 2 and 6, which cannot be where the streets cross."""
    seen: dict[tuple[str, str], tuple[str, str]] = {}
    for route, (label, _) in zip(network.routes, parts, strict=True):
        for end, feed in network.feeds_of(route):
            other, source = seen.setdefault(end, (label, feed.signal))
            if source != feed.signal:
                raise InputError(
                    f"{other} and {label} disagree about {network.signal(end[0]).name}: each has its own street on "
                    "the same phases. Where streets cross, list the signal's movements in the second file, with its "
                    "street on the other phases."
                )


def continuations(network: Network) -> list[str]:
    """Two streets that end at one signal on the same phases are one street going on, unless a file is wrong."""
    first: dict[str, tuple[str, set[str]]] = {}
    found = []
    for route in network.routes:
        for signal in route.signals:
            along = {movement.name for movement in signal.movements if movement.approach == movement.exit}
            name, known = first.setdefault(signal.id, (route.name, along))
            if name != route.name and along & known and signal in (route.signals[0], route.signals[-1]):
                found.append(
                    f"{name} and {route.name} use the same green at {signal.name}, as one street that goes on. If they "
                    "meet at a corner, list the movements there in the second file, on its own phases."
                )
    return found


def _ids(corridor: Corridor) -> set[str]:
    return {signal.id for signal in corridor.signals} | set(corridor.controller)


def _identity(corridor: Corridor, controller: Controller) -> object:
    """Its address. A simulated one is known only by its id together with its place on the map."""
    placed = corridor.signals_of[controller.id][0].x is not None
    own = next((s for s in corridor.signals_of[controller.id] if s.id == controller.id), None)
    return controller.connection.address or ((controller.id, own and (own.x, own.y)) if placed else None)


def _check_same(first: Corridor, one: Controller, second: Corridor, other: Controller) -> None:
    if one.phase.keys() != other.phase.keys():
        raise InputError(f"one has phases {list(one.phase)} and the other {list(other.phase)}.")
    for number in one.phase:
        _require_equal(f" of phase {number}", one.phase[number], other.phase[number], ())
    _require_equal("", one.connection, other.connection, ("url",))
    _require_equal("", one, other, ("id", "connection", "runs_other_nodes", "log_id", "detectors"))
    for plan in first.plans:
        for twin in (each for each in second.plans if each.name == plan.name):
            _check_programmes(plan, one, twin, other.id)


def _check_programmes(plan: Plan, controller: Controller, twin: Plan, key: str) -> None:
    """Each file counts the offset from its own street's green, and may give shares in place of seconds."""
    one, other = plan.programmes[controller.id], twin.programmes[key]
    apart = ("cycle", "splits", "offset", "coordinated", "half_cycle", "pinned", "extra_green", "simulated")
    _require_equal(f" in plan {plan.name}", one, other, apart)
    ours, theirs = written_setting(one, plan.cycle[0]), written_setting(other, twin.cycle[0])
    known = all(p.cycle is not None or each.cycle[0] == each.cycle[1] for p, each in ((one, plan), (other, twin)))
    if known and abs(ours.cycle - theirs.cycle) > _SAME:
        raise InputError(
            f"in plan {plan.name} its cycle is {ours.cycle:g} s in one and {theirs.cycle:g} s in the other."
        )
    for number, split in ours.splits.items():
        if abs(split - (same := theirs.splits[number] * ours.cycle / theirs.cycle)) > _SAME:
            raise InputError(
                f"in plan {plan.name} phase {number} gets {split:g} s of {ours.cycle:g} s in one and {same:g} s in "
                "the other."
            )
    if known and one.offset is not None and other.offset is not None:
        starts = local_starts(controller, ours.sequence, ours.splits, ours.coordinated)
        implied = (ours.offset + min(starts[number] for number in theirs.coordinated)) % ours.cycle
        if _SAME < (implied - theirs.offset) % ours.cycle < ours.cycle - _SAME:
            raise InputError(
                f"in plan {plan.name} phase {theirs.coordinated[0]} starts at {implied:g} s by the offset in one, and "
                f"at {theirs.offset:g} s in the other."
            )


def _require_equal(where: str, one: object, other: object, but: tuple[str, ...]) -> None:
    for name in (field.name for field in fields(one) if field.name not in but):  # type: ignore[arg-type]
        if getattr(one, name) != getattr(other, name):
            raise InputError(f"{name}{where} is {getattr(one, name)} in one and {getattr(other, name)} in the other.")


def _twin(signal: Signal, corridor: Corridor, known: tuple[Signal, ...]) -> Signal | None:
    """The same junction in the earlier file. None where the controller runs another there."""
    same = [each for each in known if signal.id == each.id or signal.name == each.name]
    alone = len(known) == len(corridor.signals_of[signal.controller]) == 1
    elsewhere = corridor.controller[signal.controller].runs_other_nodes
    return same[0] if same else known[0] if alone and not elsewhere else None


def _seen_as(twin: Signal, signal: Signal) -> tuple[tuple[Movement, ...], dict[str, str]]:
    """Its movements under the earlier file's names, and the new name of each.

    Files that name movements alike must describe them alike. Otherwise the junction is turned until the phases fit.
    """
    if signal.flashing_yellow_arrow != twin.flashing_yellow_arrow:
        raise InputError("only one has flashing_yellow_arrow.")
    known = {movement.name: movement for movement in twin.movements}
    alike = [movement for movement in signal.movements if movement.name in known]
    if any(m.name not in _UNNAMED for m in alike) or (
        alike and all(lights_of(m) == lights_of(known[m.name]) for m in alike)
    ):
        for movement in alike:
            _require_equal(f" of {movement.name}", known[movement.name], movement, ("approach", "exit"))
        return signal.movements, {}
    square = all(m.approach in _APPROACHES and m.exit in _EXITS for m in twin.movements)
    fits = [pairs for quarter in range(4 * square) if (pairs := _paired(twin, signal, quarter))]
    if len(fits) != 1:
        why = (
            "they fit together in more than one way" if fits else "no turn of the junction puts them on the same phases"
        )
        raise InputError(
            f"their movements have different names, and {why}. List them in both files under the same names. "
            "In the short form, phase 4 comes from the left and 8 from the right."
        )
    return tuple(new for _, new in fits[0]), {old.name: new.name for old, new in fits[0]}


def _paired(twin: Signal, signal: Signal, quarter: int) -> list[tuple[Movement, Movement]]:
    """Each movement with the earlier file's, or with itself where that has none. Empty where they do not fit."""
    turned = {(m.approach, m.exit): m for m in (_turned(each, quarter) for each in twin.movements)}
    pairs = [(m, turned.get((m.approach, m.exit), m)) for m in signal.movements]
    same = all((set(old.phases), set(old.permitted)) == (set(new.phases), set(new.permitted)) for old, new in pairs)
    taken = {movement.name for movement in twin.movements}
    strays = [old for old, new in pairs if old is new]
    return pairs if same and not any(m.turn == "through" or m.name in taken for m in strays) else []


def _turned(movement: Movement, quarter: int) -> Movement:
    approach = _APPROACHES[(_APPROACHES.index(movement.approach) + quarter) % 4]
    return replace(movement, approach=approach, exit=_EXITS[(_EXITS.index(movement.exit) + quarter) % 4])


def with_ids(
    corridor: Corridor,
    keys: Mapping[str, str],
    ids: Mapping[str, str],
    seen: Mapping[str, tuple[tuple[Movement, ...], Mapping[str, str]]],
) -> Corridor:
    def counts(signal: str, counted: Mapping[str, float]) -> dict[str, float]:
        names = seen[signal][1] if signal in seen else {}
        return {names.get(name, name): volume for name, volume in counted.items()}

    signals = tuple(
        replace(
            s, id=ids[s.id], controller=keys[s.controller], movements=seen[s.id][0] if s.id in seen else s.movements
        )
        for s in corridor.signals
    )
    plans = tuple(
        replace(
            plan,
            programmes={keys[key]: programme for key, programme in plan.programmes.items()},
            volumes={ids[signal]: counts(signal, counted) for signal, counted in plan.volumes.items()},
        )
        for plan in corridor.plans
    )

    def renamed(controller: Controller, detector: Detector) -> Detector:
        own = detector.signal or corridor.signals_of[controller.id][0].id
        names = seen[own][1] if own in seen else {}
        movements = tuple(names.get(name, name) for name in detector.movements)
        return replace(detector, movements=movements, signal=detector.signal and ids.get(own, own))

    controllers = tuple(
        replace(each, id=keys[each.id], detectors=tuple(renamed(each, detector) for detector in each.detectors))
        for each in corridor.controllers
    )
    return replace(corridor, signals=signals, controllers=controllers, plans=plans)
