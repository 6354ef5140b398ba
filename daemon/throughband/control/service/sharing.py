"""Which corridors are this daemon's. Daemons share them equally, with the database as their only coordinator."""

import math
from collections.abc import Container
from dataclasses import dataclass

from sqlalchemy import Connection

from throughband.control.field.centre import Centre
from throughband.store import leases, states
from throughband.store.records import CorridorState


@dataclass(frozen=True)
class Share:
    mine: list[CorridorState]
    revisions: set[int]
    """The current revision of every corridor."""
    standing_by: bool
    """It is in shadow mode beside a live daemon, so it takes none: a corridor that it took would go untended."""


async def share_out(centre: Centre, busy: Container[int]) -> Share:
    """Take corridors that have no daemon, up to an equal share, and give up those beyond it that are not busy."""
    storage, me, live = centre.storage, centre.lease.holder, not centre.settings.shadow
    everything, holders = await storage.read(_roll_call)
    daemons = {holder for holder, is_daemon in holders.items() if is_daemon}
    standing_by = not live and bool(daemons)
    mine = [state for state in everything if state.owner == me]
    room = (0 if standing_by else math.ceil(len(everything) / len(daemons | {me}))) - len(mine)
    free = [state.id for state in everything if state.owner not in (daemons if live else holders)]
    if room > 0 and free:
        await storage.jot(leases.claim, me, free[:room], live=live)
        mine = [state for state in await storage.read(states.all_states) if state.owner == me]
    elif room < 0:
        spare = [state.id for state in mine if state.id not in busy][room:]
        await storage.jot(leases.give_up, me, spare)
        mine = [state for state in mine if state.id not in spare]
    return Share(mine, {state.revision_id for state in everything}, standing_by)


def _roll_call(db: Connection) -> tuple[list[CorridorState], dict[str, bool]]:
    return states.all_states(db), leases.holders(db)
