"""A street with filed plans, whose middle controller is reached by the protocol under test."""

from dataclasses import replace

from benchmarks.corridors import LEFTS, THROUGH, assemble
from tests.control.street import ENTRIES
from tests.control.wiring import connection, wired
from throughband.control.operations import commissioning
from throughband.corridor.controller import Phase
from throughband.corridor.model import Link
from throughband.corridor.plan import Programme
from throughband.corridor.schedule import Schedule

EVERY_PROTOCOL = ("simulated", "ntcip-v1", "modbus-in-service")
PHASES = tuple(
    Phase(n, 1 + (n > 4), 1 + (n % 4 == 0), 5.0, 4.0, 1.5, *((7.0, 12.0) if n % 4 == 0 else ()))
    for n in (1, 2, 4, 5, 6, 8)
)
SPLITS = {
    "day": {1: 14, 2: 49, 4: 27, 5: 20, 6: 43, 8: 27},
    "peak": {1: 20, 2: 65, 4: 35, 5: 15, 6: 70, 8: 35},
    "event": {2: 60, 4: 40, 6: 60, 8: 40},
}


def filed_street(entries=ENTRIES, phases=PHASES, **other_splits):
    """Plans `day`, `peak` and `event`. Phase 1 lags, so that first and last offset references differ."""
    links = [Link(400, 15, 400, 15)] * 2
    movements = THROUGH + tuple(m for m in LEFTS if m.phases[0] in [phase.number for phase in phases])
    plans = []
    for name, splits in (SPLITS | other_splits).items():
        splits = {phase.number: splits[phase.number] for phase in phases if phase.number in splits}
        cycle = sum(split for phase, split in splits.items() if phase <= 4)
        sequence = tuple(tuple(n for n in ring if n in splits) for ring in ((2, 1, 4), (5, 6, 8)))
        waived = tuple(n for n in (4, 8) if splits.get(n, 99) < 24.5)
        programmes = [Programme(cycle, splits, sequence, (2, 6), offset, waived) for offset in (5, 32, 58)]
        corridor = assemble(links, phases, programmes, (cycle, cycle), movements, speed=15.0)
        plans.append(replace(corridor.plans[0], name=name, method="filed"))
    return replace(corridor, plans=tuple(plans), schedule=Schedule(entries))


def cabinet(tmp_path, kind, corridor=None, options=None, **settings):
    """S2 is of that kind, and owns patterns 15 and 16."""
    return wired(tmp_path, corridor or filed_street(), {"S2": connection(kind, **options or {})}, **settings)


async def probed(street):
    return (await commissioning.probe(street.centre, "street"))[1]


def green_seconds(street, phase, seconds=360):
    model = street.model("S2")
    return sum(model.light(phase, street.clock.time() + second) == "green" for second in range(seconds))


def open_alarms(street):
    return [(controller, kind) for controller, kind, is_open in street.alarms() if is_open]
