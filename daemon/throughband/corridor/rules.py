"""The rules that every corridor keeps. Readers check them once, so that nothing further in has to."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Final

from throughband.corridor.controller import Connection, Controller
from throughband.corridor.log_rules import check_logs
from throughband.corridor.model import DIRECTIONS, Corridor, Signal
from throughband.corridor.network import Area, Network
from throughband.corridor.notes import Notes, across_plans
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.schedule import FREE, LOCAL
from throughband.corridor.schedule_rules import check_schedule, schedule_warnings
from throughband.errors import InputError

MAX_SIGNALS: Final = 200
MAX_PHASE: Final = 32
MAX_RINGS: Final = 4
MAX_BARRIERS: Final = 4
MAX_NAME: Final = 200
MIN_LINK: Final = 5.0
"""A link of fewer metres is a figure in kilometres or miles, or a misread thousands separator."""
MAX_LINK: Final = 50_000.0
MAX_COORDINATE: Final = 1e9
MIN_SPEED: Final = 0.5
MAX_SPEED: Final = 70.0
MIN_CYCLE: Final = 30
MAX_CYCLE: Final = 600
MAX_PEDESTRIANS: Final = 20_000
TOLERANCE: Final = 0.25
"""Filed times are rounded to tenths one by one, so their sums may be this far off."""
EPSILON: Final = 1e-6


def check_corridor(corridor: Corridor) -> Corridor:
    """Return the corridor, or raise an `InputError` that names the first fault. The caller adds the file's name."""
    check_name("corridor", corridor.name)
    check_signals(corridor, corridor.speed, corridor.signals)
    check_operations(corridor)
    return corridor


def check_name(kind: str, name: str) -> None:
    check_names(kind, [name])
    if name in (".", ".."):  # Browsers fold these out of a path, however they are escaped.
        raise InputError(f"a {kind} named '{name}' could have no page in the console. Give it another name.")


def check_signals(area: Area, speed: float, signals: Sequence[Signal]) -> None:
    """Those of one corridor."""
    if not 1 <= len(signals) <= MAX_SIGNALS:
        raise InputError(f"a corridor has 1 to {MAX_SIGNALS} signals, and this one has {len(signals)}.")
    check_names("signal id", (signal.id for signal in signals))
    _check_range(area.name, "the design speed in m/s", speed, MIN_SPEED, MAX_SPEED)
    for index, signal in enumerate(signals):
        _check_signal(area, signal, first=index == 0)


def check_operations(corridor: Area) -> None:
    """The controllers, the plans and the schedule."""
    if not corridor.plans:
        raise InputError("the corridor has no plan. Add one under [plans.NAME].")
    check_names("plan", (plan.name for plan in corridor.plans))
    if [controller.id for controller in corridor.controllers] != list(corridor.signals_of):
        raise InputError("each controller must run a signal and be listed once, in the order of the signals.")
    for controller in corridor.controllers:
        _check_controller(corridor.label(controller.id), controller)
    check_addresses(corridor, as_written=True)
    for plan in corridor.plans:
        check_plan(corridor, plan)
    check_schedule(corridor)
    check_logs(corridor)


def corridor_warnings(corridor: Area) -> list[str]:
    """What an engineer should know about a corridor that keeps the rules."""
    by_plan = {plan.name: split_warnings(corridor, plan) for plan in corridor.plans}
    return [
        *corridor.notes,
        *stand_in_warnings(corridor),
        *schedule_warnings(corridor.schedule),
        *across_plans(by_plan),
    ]


def stand_in_warnings(area: Area) -> list[str]:
    """A simulated controller that is pinned among real ones stands in for that of a crossing corridor."""
    pinned = {key for plan in area.plans for key, programme in plan.programmes.items() if programme.pinned}
    simulated = [each.id for each in area.controllers if each.connection.address is None]
    stand_ins = [area.label(key) for key in simulated if key in pinned]
    if not stand_ins or len(simulated) == len(area.controllers):
        return []
    return [
        f"a simulated stand-in is pinned at {', '.join(stand_ins)}, so what is shown there says nothing of the real "
        "controller. Give it its address, and import this corridor and the crossing one together with --network NAME."
    ]


def split_warnings(corridor: Area, plan: Plan) -> list[str]:
    """Waived crossings, and filed splits that are below their minimum green."""
    found = Notes()
    for controller in corridor.serving(plan).controllers:
        programme = plan.programmes[controller.id]
        for number, split in programme.splits.items():
            least = controller.phase[number].vehicle_minimum
            if programme.cycle is not None and split < least - EPSILON:
                found.add(
                    "{}. That is below the minimum green and clearance, so a computed timing raises it.",
                    f"{corridor.label(controller.id)}: phase {number} is filed with {split:g} s, and needs {least:g} s",
                )
    return [*found, *waiver_warnings(corridor, plan)]


def side_warnings(corridor: Area) -> list[str]:
    """A turn across the traffic is protected in the barrier in which it is permitted. A kerbside one is not."""
    seen: dict[str, list[str]] = {"left": [], "right": []}
    for signal in corridor.signals:
        phase = corridor.controller[signal.controller].phase
        for turn in (movement for movement in signal.movements if movement.turn in seen):
            beside = {
                n for m in signal.movements if m.approach == turn.approach and m.turn == "through" for n in m.phases
            }
            own = {phase[n].barrier for n in turn.phases if n not in beside}
            if own & {phase[n].barrier for n in turn.permitted or beside}:
                seen[turn.turn].append(f"{turn.name} at {signal.name}")
    kerb, far = corridor.drive_on, "left" if corridor.drive_on == "right" else "right"
    if len(seen[kerb]) <= len(seen[far]):
        return []
    return [
        f"{kerb} turns such as {seen[kerb][0]} are phased like turns across the traffic. If it keeps to the {far} "
        f"here, give --drive-on {far}, or yellow traps will be missed."
    ]


def waiver_warnings(corridor: Area, plan: Plan) -> list[str]:
    waivers = [
        f"{corridor.label(key)} (phase {', '.join(map(str, waived))})"
        for key in corridor.serving(plan).controller
        if (waived := plan.programmes[key].waived)
    ]
    if not waivers:
        return []
    return [
        f"Pedestrian crossing waived at {'; '.join(waivers)}. "
        "Those splits are shorter than their crossings, so a call may push the signal out of step."
    ]


def check_plan(area: Area, plan: Plan) -> None:
    place, corridor = f"plan {plan.name}", area.serving(plan)
    if plan.name in (FREE, LOCAL):
        raise InputError(f"{place}: '{FREE}' and '{LOCAL}' have their own meaning in a schedule. Rename the plan.")
    for cycle in plan.cycle:
        _check_range(place, "the cycle in seconds", cycle, MIN_CYCLE, MAX_CYCLE)
    if plan.cycle[0] > plan.cycle[1]:
        raise InputError(f"{place}: the cycle range {plan.cycle[0]}-{plan.cycle[1]} runs backwards. Swap its ends.")
    if plan.ratio is not None:
        _check_range(place, "the ratio", plan.ratio, 0.01, 100)
    if plan.min_band is not None:
        _check_range(place, "the least band in seconds", plan.min_band, 0, MAX_CYCLE)
    if isinstance(area, Network):
        _check_reach(area, plan)
    if stray := set(plan.programmes) - set(corridor.controller):
        raise InputError(f"{place}: it has splits for '{min(stray)}', which is not a controller of the corridor.")
    for controller in corridor.controllers:
        if controller.id not in plan.programmes:
            raise InputError(f"{place}: {corridor.label(controller.id)} has no splits. Add them.")
        _check_programme(f"{place}, {corridor.label(controller.id)}", controller, plan.programmes[controller.id])
    _check_through_phases(corridor, plan)
    _check_pins(corridor, plan)
    known: dict[str, set[str]] = {}
    for view in area.views:
        known.setdefault(view.id, set()).update(movement.name for movement in view.movements)
    for signal, volumes in plan.volumes.items():
        for name, volume in volumes.items():
            if name not in known.get(signal, ()):
                raise InputError(f"{place}: there is a volume for '{name}' at '{signal}', but no such movement.")
            _check_range(f"{place}, {signal}", f"the volume of {name}", volume, 0, 20_000)


def _check_reach(network: Network, plan: Plan) -> None:
    """A plan times whole corridors."""
    served = network.serving(plan).controller
    for key in (key for key in plan.programmes if key in network.controller and key not in served):
        name = network.corridors_at[key][0]
        lacking = next(each for each in network.corridor(name).controller if each not in plan.programmes)
        raise InputError(f"plan {plan.name}: it times a part of {name}, and {network.label(lacking)} has no splits.")
    if not served:
        raise InputError(f"plan {plan.name}: it times no corridor. Give it splits.")
    for key in (key for key, each in plan.programmes.items() if plan.keep_cycles and each.cycle is None):
        raise InputError(f"plan {plan.name}, {network.label(key)}: it has no cycle of its own. Give the plan one.")
    if plan.method == "rotation" or plan.min_band:
        asked = "the method `rotation`" if plan.method == "rotation" else "a least band"
        raise InputError(f"plan {plan.name}: {asked} is for a lone corridor. Time a network by band, delay or filed.")


def _check_range(place: str, what: str, value: float, low: float, high: float) -> None:
    if not (math.isfinite(value) and low <= value <= high):
        raise InputError(f"{place}: {what} is {value:g}. It must be from {low:g} to {high:g}.")


def check_names(kind: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if not name.strip() or len(name) > MAX_NAME or any(ord(char) < 32 or ord(char) == 127 for char in name):
            raise InputError(f"{kind} {name[:40]!r}: use 1 to {MAX_NAME} characters, and no control characters.")
        if count > 1:
            raise InputError(f"{kind} '{name}' is used {count} times. Give each its own.")


def _check_signal(corridor: Area, signal: Signal, *, first: bool) -> None:
    check_names("signal name", [signal.name])
    place = signal.name
    if first and signal.link:
        raise InputError(f"{place}: the first signal has no signal before it. Remove its distance.")
    if not first and not signal.link:
        raise InputError(f"{place}: the distance from the signal before is missing. Add it.")
    if link := signal.link:
        for distance in (link.distance, link.inbound_distance):
            _check_range(place, "the distance in metres", distance, MIN_LINK, MAX_LINK)
        for speed in (link.speed, link.inbound_speed):
            _check_range(place, "the speed in m/s", speed, MIN_SPEED, MAX_SPEED)
    if (signal.x is None) != (signal.y is None):
        raise InputError(f"{place}: give both x and y, or neither.")
    for coordinate in (signal.x, signal.y):
        _check_range(place, "a coordinate in metres", coordinate or 0, -MAX_COORDINATE, MAX_COORDINATE)
    if signal.controller not in corridor.controller:
        raise InputError(f"{place}: its controller '{signal.controller}' does not exist.")
    check_names(f"{place}: movement", (movement.name for movement in signal.movements))
    for direction in DIRECTIONS:
        _check_range(place, "the queue clearance in seconds", signal.queue_time(direction), 0, 120)
        if sum(m.approach == m.exit == direction for m in signal.movements) > 1:
            raise InputError(f"{place}: several movements run {direction} along the corridor. Keep one.")
    if not any(signal.through(direction) for direction in DIRECTIONS):
        raise InputError(f"{place}: no movement runs along the corridor. Add one, or end the corridor before it.")
    for movement in signal.movements:
        _check_range(place, f"the number of lanes of {movement.name}", movement.lanes, 0, 12)
        for value in (movement.saturation_flow, movement.permitted_flow, movement.storage):
            _check_range(place, f"a flow or length of {movement.name}", value or 0, 0, 50_000)
        if unknown := set(movement.green_phases) - set(corridor.controller[signal.controller].phase):
            raise InputError(f"{place}: {movement.name} runs on phase {min(unknown)}, which the signal does not have.")


def _check_controller(place: str, controller: Controller) -> None:
    check_names(f"{place}: controller id", [controller.id])
    if not controller.phases:
        raise InputError(f"{place}: it has no phases.")
    check_names(f"{place}: phase", (str(phase.number) for phase in controller.phases))
    for phase in controller.phases:
        _check_range(place, "a phase number", phase.number, 1, MAX_PHASE)
        _check_range(place, f"the ring of phase {phase.number}", phase.ring, 1, MAX_RINGS)
        _check_range(place, f"the barrier of phase {phase.number}", phase.barrier, 1, MAX_BARRIERS)
        for name in ("min_green", "yellow", "red", "walk", "ped_clear", "passage"):
            _check_range(place, f"{name} of phase {phase.number}", getattr(phase, name), 0, 255)
    check_connection(place, controller.connection)


def check_connection(place: str, connection: Connection) -> None:
    if "@" in connection.url or {"community", "password", "auth_key", "priv_key"} & set(connection.options):
        raise InputError(
            f"{place}: secrets do not belong in a corridor. Put them in the settings and name them with `credentials`."
        )
    if not connection.patterns or len(set(connection.patterns)) < len(connection.patterns):
        raise InputError(f"{place}: list the patterns that may be written, each once, such as patterns = [15, 16].")
    for pattern in connection.patterns:
        _check_range(place, "a pattern number", pattern, 1, 253)


def check_addresses(corridor: Area, *, as_written: bool = False) -> None:
    """Only an import compares normalised addresses, so that a corridor which is already stored always opens."""
    seen: dict[str, str] = {}
    for controller in corridor.controllers:
        connection = controller.connection
        address = connection.address
        if address and as_written:
            address = connection.url.lower().rstrip("/")
            address += f" unit {connection.options['unit']}" if "unit" in connection.options else ""
        if address and seen.setdefault(address, controller.id) != controller.id:
            raise InputError(
                f"{corridor.label(controller.id)}: {address} is also the address of {corridor.label(seen[address])}. "
                "Correct it, or use run_by where one controller runs both."
            )


def _check_programme(place: str, controller: Controller, programme: Programme) -> None:
    splits = programme.splits
    named = {*splits, *programme.waived, *programme.recalls, *programme.min_splits, *programme.pedestrians}
    if unknown := (named | programme.extra_green.keys()) - set(controller.phase):
        raise InputError(f"{place}: there is no phase {min(unknown)}. Add the phase or remove it from the plan.")
    for number, split in splits.items():
        _check_range(place, f"the split of phase {number}", split, 0.1, MAX_CYCLE)
    for number, least in programme.min_splits.items():
        _check_range(place, f"the least split of phase {number}", least, 0, MAX_CYCLE)
    for number, extra in programme.extra_green.items():
        _check_range(place, f"the extra green of phase {number}", extra, -60, 60)
    for number, calls in programme.pedestrians.items():
        _check_range(place, f"the hourly pedestrians of phase {number}", calls, 0, MAX_PEDESTRIANS)
    _check_range(place, "the clearance in seconds", programme.clearance, 0, 25)
    if programme.offset is not None:
        _check_range(place, "the offset in seconds", programme.offset, 0, MAX_CYCLE)
    _check_sequence(place, controller, programme)
    unit, cycle = ("%", 100.0) if programme.cycle is None else (" s", programme.cycle)
    total = 0.0
    for rings in controller.barriers(programme.sequence):
        sums = [sum(splits[number] for number in phases) for phases in rings]
        if max(sums) - min(sums) > TOLERANCE:
            parts = " but ".join(
                f"phases {'+'.join(map(str, phases))} take {length:g}{unit}"
                for phases, length in zip(rings, sums, strict=True)
            )
            raise InputError(f"{place}: the rings must reach the barrier together: {parts}. Make them equal.")
        total += max(sums)
    if not abs(total - cycle) <= TOLERANCE:
        raise InputError(f"{place}: the splits add up to {total:g}{unit}. Make them add up to {cycle:g}{unit}.")
    for number, split in splits.items():
        phase = controller.phase[number]
        too_short = phase.walk + phase.ped_clear > phase.min_green and split < phase.crossing_minimum - EPSILON
        if too_short and number in programme.waived and programme.recalls.get(number) in ("ped", "max_ped", "fixed"):
            raise InputError(
                f"{place}: the crossing of phase {number} is on recall, so it cannot be waived. "
                f"Give the phase {phase.crossing_minimum:g} s, or another recall."
            )
        if programme.cycle is not None and too_short and number not in programme.waived:
            raise InputError(
                f"{place}: phase {number} gets {split:g} s but its crossing needs {phase.crossing_minimum:g} s. "
                f"Lengthen the split, or waive the crossing with waived = [{number}]."
            )


def _check_sequence(place: str, controller: Controller, programme: Programme) -> None:
    listed = [number for ring in programme.sequence for number in ring]
    if not listed or sorted(listed) != sorted(programme.splits) or not all(programme.sequence):
        raise InputError(f"{place}: the sequence must list each phase that has a split, once.")
    rings = [[controller.phase[number] for number in ring] for ring in programme.sequence]
    numbers = [ring[0].ring for ring in rings]
    if any(phase.ring != ring[0].ring for ring in rings for phase in ring) or numbers != sorted(set(numbers)):
        raise InputError(f"{place}: the sequence needs one list for each ring, in ring order.")
    if any([phase.barrier for phase in ring] != sorted(phase.barrier for phase in ring) for ring in rings):
        raise InputError(f"{place}: the sequence crosses a barrier and comes back. List the barriers in order.")
    if not programme.coordinated or not set(programme.coordinated) <= set(listed):
        raise InputError(f"{place}: name at least one coordinated phase, and only phases that have a split.")
    phases = [controller.phase[number] for number in programme.coordinated]
    if len({phase.barrier for phase in phases}) > 1 or len({phase.ring for phase in phases}) < len(phases):
        raise InputError(f"{place}: the coordinated phases must share a barrier and be in different rings.")


def _check_through_phases(corridor: Area, plan: Plan) -> None:
    for signal in corridor.views:
        for direction in DIRECTIONS:
            movement = signal.through(direction)
            splits = plan.programmes[signal.controller].splits
            if movement and not movement.free and not any(number in splits for number in movement.green_phases):
                raise InputError(
                    f"plan {plan.name}, {signal.name}: {movement.name} runs {direction} along the corridor but never "
                    "gets a green. Give it a phase with a split, or mark it free."
                )


def _check_pins(corridor: Area, plan: Plan) -> None:
    for key in plan.pins:
        programme, place = plan.programmes[key], f"plan {plan.name}, {corridor.label(key)}"
        if programme.pinned and (programme.offset is None or plan.cycle[0] != plan.cycle[1]):
            raise InputError(
                f"{place}: a pinned signal needs its offset and the crossing street's cycle. "
                "Give it an offset, and the plan one cycle."
            )
        if not (programme.locked and plan.keep_locked):
            continue
        if (
            isinstance(corridor, Network)
            and programme.cycle
            and (programme.uncoordinated or programme.offset is not None)
        ):
            continue  # It keeps its own cycle, or runs free.
        if programme.offset is None or programme.uncoordinated:
            raise InputError(
                f"{place}: it is locked with no offset to keep, so it could not join the wave. "
                "Unlock it, end the corridor before it, or leave --keep-locked out."
            )
        cycle = programme.cycle and round(programme.cycle * (2 if programme.half_cycle else 1))
        if cycle and plan.cycle != (cycle, cycle):
            raise InputError(
                f"{place}: it is locked at a cycle of {cycle} s, so the plan must have that one cycle. "
                "Where locked signals differ, break the corridor between them, or leave --keep-locked out."
            )
        if plan.cycle[0] != plan.cycle[1]:
            raise InputError(f"{place}: it is locked, so the plan needs the one cycle that its offset belongs to.")
