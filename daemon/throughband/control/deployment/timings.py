"""From a plan to the timing that is deployed, which is the one that is stored."""

from functools import partial

from throughband.control.field.centre import Centre
from throughband.control.field.corridor import FieldCorridor
from throughband.corridor.model import Corridor
from throughband.corridor.schedule import FREE, LOCAL
from throughband.planning.areas import new_timing
from throughband.planning.planner import with_prediction
from throughband.planning.timing import AnyTiming, Timing
from throughband.store import timings
from throughband.store.revisions import Revision


async def with_timing(centre: Centre, revision: Revision, plan: str) -> Revision:
    """The revision with that plan's timing. Only one from before timings were stored has to wait for it."""
    revision.corridor.plan(plan)
    if plan not in revision.timings:
        revision = await centre.storage.revision(revision.id, afresh=True)
    if plan not in revision.timings:
        compute = partial(new_timing, revision.corridor, plan, revision.timings, centre.settings.thin_band)
        await centre.storage.write(timings.add_missing, revision.id, {plan: await centre.plan(compute)})
        revision = await centre.storage.revision(revision.id, afresh=True)
    return revision


async def with_every_timing(centre: Centre, revision: Revision) -> Revision:
    for plan in revision.corridor.plans:
        revision = await with_timing(centre, revision, plan.name)
    return revision


async def timing_to_deploy(street: FieldCorridor, plan: str) -> AnyTiming | None:
    """The stored timing, with the delay that is predicted for it and for what runs. None for `free` and `local`."""
    if plan in (FREE, LOCAL):
        return None
    street.revision = await with_timing(street.centre, street.revision, plan)
    corridor, timing, running = street.corridor, street.revision.timings[plan], street.running
    # A network's prediction takes seconds, which no push should wait for.
    if not (isinstance(corridor, Corridor) and isinstance(timing, Timing) and corridor.plan(plan).volumes):
        return timing
    before = running if isinstance(running, Timing) else None
    return await street.centre.compute(partial(with_prediction, corridor, timing, before, detail=False))
