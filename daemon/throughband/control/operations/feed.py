"""What has happened lately, over all corridors."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from throughband.control.field.centre import Centre
from throughband.control.operations.alarms import Group, grouped
from throughband.store import alarms, deployments, revisions, states
from throughband.store.records import Action, Deployment
from throughband.store.revisions import Origin


@dataclass(frozen=True)
class Happening:
    at: datetime
    corridor: str
    deployment: Deployment | None = None
    alarms: Group | None = None
    action: Action | None = None
    edit: Origin | None = None


async def lately(centre: Centre, limit: int) -> list[Happening]:
    """Newest first."""
    now = centre.clock.now()

    def read(db: Connection) -> list[Happening]:
        latest = deployments.list_deployments(db, deployments.Filter(), limit)
        found = [Happening(each.created_at, ", ".join(each.pushed_to) or each.corridor, each) for each in latest]
        raised = grouped(alarms.list_alarms(db, None, 25 * limit), now)
        found += [Happening(each.first.opened_at, each.first.corridor, alarms=each) for each in raised]
        found += [Happening(each.at, name, action=each) for name, each in states.latest_actions(db, limit)]
        return found + [
            Happening(each.created_at, name, edit=each) for name, each in revisions.latest_origins(db, limit)
        ]

    return sorted(await centre.storage.read(read), key=lambda each: each.at, reverse=True)[:limit]
