"""The two timings of a corridor: the one that was planned, and the one that its controllers report."""

from dataclasses import dataclass

from throughband.control.field.centre import Centre
from throughband.control.operations.reports import CorridorStatus, reported_timing
from throughband.corridor.model import Corridor
from throughband.planning.timing import Timing
from throughband.store import deployments
from throughband.store.records import Deployment, Outcome


@dataclass(frozen=True)
class Drawing:
    """A timing with the revision of the corridor that it belongs to."""

    corridor: Corridor
    timing: Timing


async def drawing_of(centre: Centre, deployment: Deployment | None) -> Drawing | None:
    if deployment is None or (timing := deployment.timing) is None:
        return None
    return Drawing(await centre.storage.corridor(deployment.revision_id), timing)


async def planned(centre: Centre, status: CorridorStatus) -> Drawing | None:
    """In shadow mode, what would have been deployed."""
    if not status.shadow:
        return await drawing_of(centre, status.active)
    wanted = deployments.Filter(status.state.id)
    latest = await centre.storage.read(deployments.list_deployments, wanted, 1)
    return await drawing_of(centre, latest[0] if latest and latest[0].outcome is Outcome.SHADOW else None)


async def reported(centre: Centre, status: CorridorStatus) -> Drawing | None:
    if (corridor := status.corridor) is None:
        return None
    plan = status.active.plan if status.active else None
    timing = await centre.compute(lambda: reported_timing(corridor, plan, status.seen))
    return Drawing(corridor, timing) if timing else None


def previewed(corridor: Corridor, timing: Timing | None) -> Drawing | None:
    """A rollback can bring back a timing from a revision with other signals, which cannot be drawn on this one."""
    fits = timing and [signal.id for signal in timing.signals] == [signal.id for signal in corridor.signals]
    return Drawing(corridor, timing) if timing and fits else None
