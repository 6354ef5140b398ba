"""A street with traffic and detectors, and the logs that it would write."""

from dataclasses import replace
from datetime import date, time, timedelta

from benchmarks.delay_corridors import busy_arterial
from throughband.control.operations.measuring import collection
from throughband.corridor.schedule import Entry, Schedule
from throughband.formats.events.writer import log_csv
from throughband.simulation.queues import detectors_of, queue_log

MONDAY = date(2027, 1, 11)
"""The test clock starts at noon on this day."""


def wired_street(name="street", size=3, **more):
    """The plan `day` runs all day, as filed, with offsets that are drawn at random."""
    corridor = busy_arterial(1, size, load=0.8)
    detectors = detectors_of(corridor)
    return replace(
        corridor,
        name=name,
        controllers=tuple(replace(c, log_id=f"{name}{c.id}", detectors=detectors[c.id]) for c in corridor.controllers),
        plans=(replace(corridor.plans[0], name="day", method="filed"),),
        schedule=Schedule((Entry(tuple(range(7)), time(6), "day"),)),
        **more,
    )


def write_logs(folder, traffic, timing, days, minutes=15, hour=14, real=True, keep=lambda key, event: True):
    """One file a day, counted from the Monday. With `real`, they do not say that they are simulated."""
    folder.mkdir(exist_ok=True)
    paths = []
    for day in days:
        events = queue_log(traffic, timing, hour * 3600, minutes, day)
        events = {key: [e for e in own if keep(key, e) and (e[1] < 1000 or not real)] for key, own in events.items()}
        paths.append(folder / f"{traffic.name}{day}-{hour}.csv")
        paths[-1].write_text(log_csv(traffic, MONDAY + timedelta(day), events))
    return paths


async def collect(street, folder, days, traffic=None, timing=None, name="street", **how):
    """Of the stored timing, unless another is given."""
    revision = await street.reread(name)
    paths = write_logs(folder, traffic or revision.corridor, timing or revision.timings["day"], days, **how)
    return await collection.collect(street.centre, name, paths, None, "engineer")
