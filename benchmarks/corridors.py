"""Invented corridors, for tests and benchmarks."""

import random
from dataclasses import replace

from throughband.corridor.controller import Controller, Phase
from throughband.corridor.model import Corridor, Link, Movement, Signal
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.rules import check_corridor
from throughband.corridor.units import Units

THROUGH = (
    Movement("EBT", "outbound", "outbound", "through", (2,)),
    Movement("WBT", "inbound", "inbound", "through", (6,)),
)
LEFTS = (Movement("EBL", "outbound", "left", "left", (5,)), Movement("WBL", "inbound", "right", "left", (1,)))


def assemble(links, phases, programmes, cycle, movements=THROUGH, speed=11.0, name="street"):
    """A corridor of signals S1, S2... with one plan, `day`. Every controller has the same phases."""
    keys = [f"S{number}" for number in range(1, len(programmes) + 1)]
    signals = tuple(Signal(key, key, key, link, movements) for key, link in zip(keys, [None, *links], strict=True))
    plan = Plan("day", cycle, dict(zip(keys, programmes, strict=True)))
    controllers = tuple(Controller(key, phases) for key in keys)
    return check_corridor(Corridor(name, Units.METRIC, speed, signals, controllers, (plan,), "America/Denver"))


def symmetric(distances, greens, cycle, speed=11.0, clearance=0.0):
    """Two-phase signals with the main street's split in percent, as in the published method."""
    phases = tuple(Phase(n, 1 + (n > 4), 1 + (n % 4 == 0), 5, clearance) for n in (2, 4, 6, 8))
    programmes = [Programme(None, {2: g, 4: 100 - g, 6: g, 8: 100 - g}, ((2, 4), (6, 8)), (2, 6)) for g in greens]
    return assemble([Link(d, speed, d, speed) for d in distances], phases, programmes, cycle, speed=speed)


def textbook():
    corridor = symmetric([350, 400, 160, 540, 280, 280, 270], [55, 60, 65, 65, 60, 65, 70, 50], (60, 100))
    return replace(corridor, name="textbook")


def random_symmetric(seed, size, cycle=(60, 120)):
    rng = random.Random(seed)
    return symmetric(
        [rng.uniform(150, 800) for _ in range(size - 1)], [rng.uniform(40, 70) for _ in range(size)], cycle
    )


def random_arterial(seed, size, cycle=(90, 150), clearance=(3.0, 1.3), main=(58, 78)):
    """Protected left turns both ways, so four orders a signal, and travel times that differ by direction."""
    rng = random.Random(seed)
    phases = tuple(Phase(n, 1 + (n > 4), 1 + (n % 4 == 0), 0, *clearance) for n in (1, 2, 4, 5, 6, 8))
    programmes, links = [], []
    for _ in range(size):
        street, one, five = rng.uniform(*main), rng.uniform(9, 20), rng.uniform(9, 20)
        splits = {1: one, 2: street - one, 4: 100 - street, 5: five, 6: street - five, 8: 100 - street}
        programmes.append(Programme(None, splits, ((1, 2, 4), (5, 6, 8)), (2, 6)))
        distance = rng.uniform(150, 800)
        links.append(Link(distance, rng.uniform(12, 18), distance * rng.uniform(0.95, 1.05), rng.uniform(12, 18)))
    return assemble(links[1:], phases, programmes, cycle, THROUGH + LEFTS, speed=15.0)


def with_signal(corridor, index, **changes):
    """Change one signal, dropping any controller that then runs nothing."""
    signals = tuple(replace(s, **changes) if i == index else s for i, s in enumerate(corridor.signals))
    used = {signal.controller for signal in signals}
    plans = tuple(replace(p, programmes={k: v for k, v in p.programmes.items() if k in used}) for p in corridor.plans)
    controllers = tuple(controller for controller in corridor.controllers if controller.id in used)
    return replace(corridor, signals=signals, controllers=controllers, plans=plans)


def with_movement(corridor, index, name, **changes):
    movements = tuple(replace(m, **changes) if m.name == name else m for m in corridor.signals[index].movements)
    return with_signal(corridor, index, movements=movements)


def with_controller(corridor, key, **changes):
    return replace(
        corridor, controllers=tuple(replace(c, **changes) if c.id == key else c for c in corridor.controllers)
    )


def with_programme(corridor, key, **changes):
    plan = corridor.plans[0]
    programmes = {**plan.programmes, key: replace(plan.programmes[key], **changes)}
    return replace(corridor, plans=(replace(plan, programmes=programmes), *corridor.plans[1:]))
