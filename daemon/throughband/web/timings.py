"""The two timings of a corridor: the one that was planned, and the one that its controllers report."""

from dataclasses import dataclass

from throughband.control.field.centre import Centre
from throughband.control.operations.statuses import CorridorStatus, reported_timing
from throughband.corridor.network import Area
from throughband.planning.timing import AnyTiming, NetworkTiming
from throughband.store import deployments
from throughband.store.records import Deployment, Outcome


@dataclass(frozen=True)
class Drawing:
    """A timing with the revision of the corridor that it belongs to."""

    corridor: Area
    timing: AnyTiming


async def drawing_of(centre: Centre, deployment: Deployment | None) -> Drawing | None:
    if deployment is None or (timing := deployment.timing) is None:
        return None
    revision = await centre.storage.revision(deployment.revision_id)
    return Drawing(revision.seen_from(deployment.corridor if deployment.network else None), timing)


async def planned(centre: Centre, status: CorridorStatus) -> Drawing | None:
    """In shadow mode, what would have been deployed."""
    if not status.shadow:
        return await drawing_of(centre, status.active)
    wanted = deployments.Filter(status.state.member_id or status.state.id)
    latest = await centre.storage.read(deployments.list_deployments, wanted, 1)
    return await drawing_of(centre, latest[0] if latest and latest[0].outcome is Outcome.SHADOW else None)


async def reported(centre: Centre, status: CorridorStatus) -> Drawing | None:
    if (corridor := status.corridor) is None:
        return None
    plan = status.active.plan if status.active else None
    timing = await centre.compute(
        lambda: reported_timing(corridor, plan, status.seen, in_parts=bool(status.state.member))
    )
    return Drawing(corridor, timing) if timing else None


def previewed(corridor: Area, timing: AnyTiming | None) -> Drawing | None:
    """A rollback can bring back a timing from a revision with other signals, which cannot be drawn on this one."""
    if isinstance(timing, NetworkTiming):
        return Drawing(corridor, timing)
    fits = timing and [signal.id for signal in timing.signals] == [signal.id for signal in corridor.signals]
    return Drawing(corridor, timing) if timing and fits else None
