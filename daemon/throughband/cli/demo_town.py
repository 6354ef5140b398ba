"""The invented town of `throughband demo`."""

import random
from collections.abc import Sequence
from datetime import time
from typing import Final

from throughband.corridor.controller import Connection, Controller, Phase
from throughband.corridor.model import Corridor, Link, Movement, Signal
from throughband.corridor.network import Area, Network, Route
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.schedule import Entry, Holidays, Schedule
from throughband.corridor.units import Units

FAULTY: Final = ("Foundry Avenue", "3")
"""The corridor and the controller that is in flash."""
RETIMED, BUSIER = "Orchard Parkway", "Harbor Road"
"""The corridors that have logs."""

_FIELD: Final = (
    Connection("ntcip://127.0.0.1:0", (15, 16)),
    Connection("ntcip://127.0.0.1:0", (15, 16), options={"standard": "v02", "offset_reference": "first_green_end"}),
    Connection("modbus://127.0.0.1:0", (7, 8)),
    Connection("ntcip://127.0.0.1:0", (15, 16), options={"snmp_version": "2c", "offset_reference": "last_yellow_end"}),
    Connection("modbus://127.0.0.1:0", (7, 8), options={"framing": "rtu", "offset_reference": "last_green_end"}),
    Connection(),
)
_PHASES: Final = (
    *(Phase(1, 1, 1, 5, 3, 1), Phase(2, 1, 1, 10, 4, 1, 7, 12), Phase(4, 1, 2, 6, 3.5, 1.5, 4, 11)),
    *(Phase(5, 2, 1, 5, 3, 1), Phase(6, 2, 1, 10, 4, 1, 7, 12), Phase(8, 2, 2, 6, 3.5, 1.5, 4, 11)),
)
_MOVEMENTS: Final = (
    Movement("EBL", "outbound", "left", "left", (5,), storage=60),
    Movement("EBT", "outbound", "outbound", "through", (2,), lanes=2),
    Movement("WBL", "inbound", "right", "left", (1,), storage=60),
    Movement("WBT", "inbound", "inbound", "through", (6,), lanes=2),
    Movement("NBT", "right", "left", "through", (8,)),
    Movement("SBT", "left", "right", "through", (4,)),
)
_NORTHWARDS: Final = (
    Movement("EBL", "left", "outbound", "left", (5,), storage=60),
    Movement("EBT", "left", "right", "through", (2,), lanes=2),
    Movement("WBL", "right", "inbound", "left", (1,), storage=60),
    Movement("WBT", "right", "left", "through", (6,), lanes=2),
    Movement("NBT", "outbound", "outbound", "through", (8,)),
    Movement("SBT", "inbound", "inbound", "through", (4,)),
)
"""The same movements, as a street that runs north sees them."""
_ZONE: Final = "America/Denver"
_PLANS: Final = {
    # The range of the cycle, and the vehicles an hour outbound and inbound.
    "morning": ((90, 120), 650, 1000),
    "midday": ((80, 100), 600, 600),
    "evening": ((100, 130), 1050, 700),
    "night": ((70, 80), 250, 250),
}
_WEEKDAYS, _DAILY = tuple(range(5)), tuple(range(7))
_SCHEDULE: Final = Schedule(
    (
        Entry(_WEEKDAYS, time(6, 30), "morning"),
        Entry(_DAILY, time(9, 30), "midday"),
        Entry(_WEEKDAYS, time(15, 30), "evening"),
        Entry(_DAILY, time(20), "night"),
    ),
    Holidays("US"),
)


def town() -> list[Area]:
    """The first corridor uses all three adapters, on ports that are still to be chosen."""
    return [
        _street("Depot Street", 35, ("1st", "4th", "8th", "11th", "15th", "19th"), _FIELD),
        _street("Foundry Avenue", 30, ("Anvil", "Bellows", "Crucible", "Forge", "Ingot")),
        _street(RETIMED, 40, ("Alder", "Birch", "Cedar", "Elm", "Hazel", "Larch", "Maple", "Rowan")),
        _street(BUSIER, 30, ("Quay", "Ferry", "Beacon", "Pier")),
        _old_town(),
    ]


def _old_town() -> Network:
    """Two streets that cross two others, at the eastings and northings of the lines of a grid."""
    east = {"Mint": 0, "Guild": 380, "Chapel": 800, "Well": 1150}
    north = {"Gate": 0, "Market": 350, "Castle": 760, "Wall": 1080}
    lines = {f"{row} Street": [(row, column) for column in east] for row in ("Market", "Castle")}
    lines |= {f"{column} Lane": [(row, column) for row in north] for column in ("Guild", "Chapel")}
    speed, routes = Units.US.read_speed(30), []
    for name, crossings in lines.items():
        movements, signals = _MOVEMENTS if name.endswith("Street") else _NORTHWARDS, list[Signal]()
        for row, column in crossings:
            x, y, key = float(east[column]), float(north[row]), f"{row}-{column}".lower()
            gap = x + y - (signals[-1].x or 0) - (signals[-1].y or 0) if signals else 0
            link = Link(gap, speed, gap, speed) if signals else None
            signals.append(Signal(key, f"{row} & {column}", key, link, movements, x=x, y=y))
        routes.append(Route(name, speed, tuple(signals)))
    keys = list(dict.fromkeys(signal.id for route in routes for signal in route.signals))
    plans = _plans(random.Random("Old Town"), keys)
    controllers = tuple(Controller(key, _PHASES) for key in keys)
    return Network("Old Town", Units.US, tuple(routes), controllers, plans, _ZONE, _SCHEDULE)


def _street(name: str, mph: float, crossings: Sequence[str], field: Sequence[Connection] = ()) -> Corridor:
    rng, units = random.Random(name), Units.US
    speed, keys = units.read_speed(mph), [str(number + 1) for number in range(len(crossings))]
    distances = [units.read_length(10 * rng.randint(90, 200)) for _ in keys[1:]]
    links = [None, *(Link(distance, speed, distance, speed) for distance in distances)]
    signals = tuple(
        Signal(key, f"{name.split()[0]} & {crossing}", key, link, _MOVEMENTS)
        for key, crossing, link in zip(keys, crossings, links, strict=True)
    )
    connections = field or [Connection()] * len(keys)
    controllers = tuple(Controller(key, _PHASES, each) for key, each in zip(keys, connections, strict=True))
    return Corridor(name, units, speed, signals, controllers, _plans(rng, keys), _ZONE, _SCHEDULE)


def _plans(rng: random.Random, keys: Sequence[str]) -> tuple[Plan, ...]:
    plans = []
    for plan, (cycle, outbound, inbound) in _PLANS.items():
        counts = {"EBT": outbound, "WBT": inbound, "EBL": outbound / 12, "WBL": inbound / 12}
        counts |= dict.fromkeys(("NBT", "SBT"), (outbound + inbound) / 7)
        volumes = {key: {m: round(count * rng.uniform(0.9, 1.1)) for m, count in counts.items()} for key in keys}
        plans.append(Plan(plan, cycle, {key: _programme(rng) for key in keys}, sequences="safe", volumes=volumes))
    return tuple(plans)


def _programme(rng: random.Random) -> Programme:
    street, one, five = rng.randint(62, 71), rng.randint(13, 17), rng.randint(13, 17)
    splits = {1: one, 2: street - one, 4: 100 - street, 5: five, 6: street - five, 8: 100 - street}
    return Programme(None, splits, ((1, 2, 4), (5, 6, 8)), (2, 6))
