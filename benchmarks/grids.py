"""Invented networks, for tests and benchmarks."""

import random
from dataclasses import replace

from throughband.corridor.controller import Controller, Phase
from throughband.corridor.model import Link, Movement, Signal
from throughband.corridor.network import Network, Route
from throughband.corridor.network_rules import check_network
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.units import Units

PHASES = tuple(Phase(n, 1 + (n > 4), 1 + (n % 4 in (3, 0)), 4, 3.0, 1.0) for n in range(1, 9))
ORDER = ((1, 2, 3, 4), (5, 6, 7, 8))
APPROACHES = {"EB": (2, 5), "NB": (8, 3), "WB": (6, 1), "SB": (4, 7)}
"""Anticlockwise, each with its through phase and its left turn's."""


def movements(ahead):
    """As a street sees them whose outbound traffic is `ahead`: 0 for eastbound and 1 for northbound."""
    arriving, leaving = ("outbound", "right", "inbound", "left"), ("outbound", "left", "inbound", "right")
    found = []
    for place, (name, (through, left)) in enumerate(APPROACHES.items()):
        own = (place - ahead) % 4
        found += [
            Movement(f"{name}L", arriving[own], leaving[(own + 1) % 4], "left", (left,), storage=70.0),
            Movement(f"{name}T", arriving[own], leaving[own], "through", (through,), lanes=2),
            Movement(f"{name}R", arriving[own], leaving[(own - 1) % 4], "right", (), (through,), lanes=0),
        ]
    return tuple(found)


def grid(rows, columns, seed=0, cycle=90, streets=None, control="fixed", name="town"):
    """Streets E1, E2... cross N1, N2... at controllers 1-1, 1-2 and so on. `streets` keeps some, in that order.

    Its one plan, `day`, is filed with whole seconds and random offsets.
    """
    rng = random.Random(seed)
    east, north = ([0.0] + [rng.uniform(220, 600) for _ in range(count - 1)] for count in (columns, rows))
    lines = {f"E{r + 1}": [(r, c) for c in range(columns)] for r in range(rows)}
    lines |= {f"N{c + 1}": [(r, c) for r in range(rows)] for c in range(columns)}
    routes = []
    for street in streets or lines:
        ahead, speed, signals = "EN".index(street[0]), rng.uniform(12, 17), []
        for r, c in lines[street]:
            gap, key = north[r] if ahead else east[c], f"{r + 1}-{c + 1}"
            link = Link(gap, speed, gap, speed * rng.uniform(0.9, 1.1)) if signals else None
            place = {"x": sum(east[: c + 1]), "y": sum(north[: r + 1])}
            signals.append(Signal(key, f"E{r + 1} & N{c + 1}", key, link, movements(ahead), **place))
        routes.append(Route(street, speed, tuple(signals)))
    keys = list(dict.fromkeys(signal.id for route in routes for signal in route.signals))
    programmes, volumes = {key: _programme(rng, cycle) for key in keys}, {key: _volumes(rng) for key in keys}
    plan = Plan("day", (cycle, cycle), programmes, volumes=volumes, keep_cycles=True)
    controllers = tuple(Controller(key, PHASES, control=control) for key in keys)
    return check_network(Network(name, Units.METRIC, tuple(routes), controllers, (plan,), "America/Denver"))


def with_programme(network, key, **changes):
    plan = network.plans[0]
    return replace(
        network, plans=(replace(plan, programmes={**plan.programmes, key: replace(plan.programmes[key], **changes)}),)
    )


def _programme(rng, cycle):
    main, splits = round(cycle * rng.uniform(0.48, 0.58)), {}
    for left, length in ((1, main), (5, main), (3, cycle - main), (7, cycle - main)):
        splits[left] = rng.randint(9, 13)
        splits[left + 1] = length - splits[left]
    return Programme(
        float(cycle), {n: float(splits[n]) for n in sorted(splits)}, ORDER, (2, 6), float(rng.randrange(cycle))
    )


def _volumes(rng):
    usual = {"L": 60, "T": 520, "R": 70}
    return {
        way + turn: float(round(count * rng.uniform(0.85, 1.15))) for way in APPROACHES for turn, count in usual.items()
    }
