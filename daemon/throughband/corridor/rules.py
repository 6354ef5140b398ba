"""The rules that every corridor keeps. Readers check them once, so that nothing further in has to."""

from collections import Counter
from collections.abc import Iterable, Sequence

from throughband.corridor.controller import Connection, Controller
from throughband.corridor.limits import (
    MAX_BARRIERS,
    MAX_COORDINATE,
    MAX_LINK,
    MAX_NAME,
    MAX_PHASE,
    MAX_RINGS,
    MAX_SIGNALS,
    MAX_SPEED,
    MIN_LINK,
    MIN_SPEED,
    check_range,
)
from throughband.corridor.log_rules import check_logs
from throughband.corridor.model import DIRECTIONS, Corridor, Signal
from throughband.corridor.network import Area
from throughband.corridor.plan_rules import check_plan
from throughband.corridor.schedule_rules import check_schedule
from throughband.errors import InputError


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
    check_range(area.name, "the design speed in m/s", speed, MIN_SPEED, MAX_SPEED)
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
            check_range(place, "the distance in metres", distance, MIN_LINK, MAX_LINK)
        for speed in (link.speed, link.inbound_speed):
            check_range(place, "the speed in m/s", speed, MIN_SPEED, MAX_SPEED)
    if (signal.x is None) != (signal.y is None):
        raise InputError(f"{place}: give both x and y, or neither.")
    for coordinate in (signal.x, signal.y):
        check_range(place, "a coordinate in metres", coordinate or 0, -MAX_COORDINATE, MAX_COORDINATE)
    if signal.controller not in corridor.controller:
        raise InputError(f"{place}: its controller '{signal.controller}' does not exist.")
    check_names(f"{place}: movement", (movement.name for movement in signal.movements))
    for direction in DIRECTIONS:
        check_range(place, "the queue clearance in seconds", signal.queue_time(direction), 0, 120)
        if sum(m.approach == m.exit == direction for m in signal.movements) > 1:
            raise InputError(f"{place}: several movements run {direction} along the corridor. Keep one.")
    if not any(signal.through(direction) for direction in DIRECTIONS):
        raise InputError(f"{place}: no movement runs along the corridor. Add one, or end the corridor before it.")
    for movement in signal.movements:
        check_range(place, f"the number of lanes of {movement.name}", movement.lanes, 0, 12)
        for value in (movement.saturation_flow, movement.permitted_flow, movement.storage):
            check_range(place, f"a flow or length of {movement.name}", value or 0, 0, 50_000)
        if unknown := set(movement.green_phases) - set(corridor.controller[signal.controller].phase):
            raise InputError(f"{place}: {movement.name} runs on phase {min(unknown)}, which the signal does not have.")


def _check_controller(place: str, controller: Controller) -> None:
    check_names(f"{place}: controller id", [controller.id])
    if not controller.phases:
        raise InputError(f"{place}: it has no phases.")
    check_names(f"{place}: phase", (str(phase.number) for phase in controller.phases))
    for phase in controller.phases:
        check_range(place, "a phase number", phase.number, 1, MAX_PHASE)
        check_range(place, f"the ring of phase {phase.number}", phase.ring, 1, MAX_RINGS)
        check_range(place, f"the barrier of phase {phase.number}", phase.barrier, 1, MAX_BARRIERS)
        for name in ("min_green", "yellow", "red", "walk", "ped_clear", "passage"):
            check_range(place, f"{name} of phase {phase.number}", getattr(phase, name), 0, 255)
    check_connection(place, controller.connection)


def check_connection(place: str, connection: Connection) -> None:
    if "@" in connection.url or {"community", "password", "auth_key", "priv_key"} & set(connection.options):
        raise InputError(
            f"{place}: secrets do not belong in a corridor. Put them in the settings and name them with `credentials`."
        )
    if not connection.patterns or len(set(connection.patterns)) < len(connection.patterns):
        raise InputError(f"{place}: list the patterns that may be written, each once, such as patterns = [15, 16].")
    for pattern in connection.patterns:
        check_range(place, "a pattern number", pattern, 1, 253)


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
