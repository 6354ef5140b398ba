"""Invented corridors with traffic, for the tests and the timings of the `delay` method."""

import random
from dataclasses import replace

from benchmarks.corridors import assemble
from throughband.corridor.controller import Phase
from throughband.corridor.model import Link, Movement
from throughband.corridor.plan import Programme

APPROACHES = {
    # The leg, the legs to its left, ahead and right, and its through and left-turn phases.
    "EB": ("outbound", "left", "outbound", "right", 2, 5),
    "WB": ("inbound", "right", "inbound", "left", 6, 1),
    "NB": ("right", "inbound", "left", "outbound", 8, None),
    "SB": ("left", "outbound", "right", "inbound", 4, None),
}


def crossroads():
    """Twelve movements. Left turns have bays: protected on the main street, and permitted on the cross street."""
    found = []
    for name, (leg, left, ahead, right, phase, arrow) in APPROACHES.items():
        turning = {"phases": (arrow,)} if arrow else {"permitted": (phase,)}
        found += [
            Movement(f"{name}L", leg, left, "left", storage=60.0, **turning),
            Movement(f"{name}T", leg, ahead, "through", (phase,), lanes=2 if arrow else 1),
            Movement(f"{name}R", leg, right, "right", lanes=0),
        ]
    return tuple(found)


def busy_arterial(seed, size, cycle=(90, 90), load=1.0):
    """Four orders a signal, counts that disagree between neighbours, and filed offsets that are drawn at random."""
    rng = random.Random(seed)
    phases = tuple(Phase(n, 1 + (n > 4), 1 + (n % 4 == 0), 2, 3.0, 1.0) for n in (1, 2, 4, 5, 6, 8))
    programmes, links, filed = [], [], cycle[0]
    for _ in range(size):
        street, one, five = (round(filed * rng.uniform(*share)) for share in ((0.6, 0.72), (0.14, 0.2), (0.14, 0.2)))
        splits = {1: one, 2: street - one, 4: filed - street, 5: five, 6: street - five, 8: filed - street}
        programmes.append(Programme(filed, splits, ((1, 2, 4), (5, 6, 8)), (2, 6), rng.randrange(filed)))
        distance = rng.uniform(180, 600)
        links.append(Link(distance, rng.uniform(13, 18), distance * rng.uniform(0.95, 1.05), rng.uniform(13, 18)))
    corridor = assemble(links[1:], phases, programmes, cycle, crossroads(), speed=15.0)
    ranges = {"EBT": (700, 900), "WBT": (500, 700), "NBT": (80, 200), "SBT": (80, 200)}
    volumes = {
        signal.id: {m.name: load * rng.randint(*ranges.get(m.name, (20, 70))) for m in signal.movements}
        for signal in corridor.signals
    }
    return with_volumes(corridor, volumes)


def with_volumes(corridor, volumes):
    return replace(corridor, plans=(replace(corridor.plans[0], volumes=volumes), *corridor.plans[1:]))


def actuated(corridor, force_off="floating", **phase):
    """Every controller actuated, and every phase with these values."""
    controllers = tuple(
        replace(c, control="actuated", force_off=force_off, phases=tuple(replace(p, **phase) for p in c.phases))
        for c in corridor.controllers
    )
    return replace(corridor, controllers=controllers)
