"""The check of a whole corridor against one intent, for a deployment or its preview. It only reads."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from throughband.control.field.checks import Inspection, inspect
from throughband.control.field.controllers import FieldController, together
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.orders import Order
from throughband.store.records import Intent
from throughband.store.revisions import Revision


@dataclass(frozen=True)
class Preflight:
    revision: Revision
    """The intent's, which a rollback can make an earlier one."""
    switched: list[Inspection]
    kept: list[Inspection]

    @classmethod
    async def of(
        cls, street: FieldCorridor, intent: Intent, *, keep: bool = False, needs_timer: bool = False
    ) -> "Preflight":
        """With `keep`, a controller that has its order already is left as it is, any edit at its cabinet included.

        `needs_timer` says that only the controllers' backup timers can end the deployment.
        """
        revision = await street.centre.storage.revision(intent.revision_id)
        orders = await street.centre.orders_for(intent)

        async def look(controller: FieldController) -> Inspection:
            found = await inspect(street, controller, orders.get(controller.key, Order()))
            if controller.key not in orders:
                found.obstacles.append("it was added to the corridor after this timing was computed")
            if needs_timer and found.setup and found.setup.backup_time is None:
                found.obstacles.append(
                    "its backup timer is off and no daemon is running, so nothing would end the override. "
                    "Start the daemon, or push with --for forever"
                )
            return found

        inside = [each for each in street.controllers.values() if intent.scope is None or each.key in intent.scope]
        everything = await together(look, inside)
        if not street.corridor.timezone:
            _require_one_zone(everything)
        keep = keep and intent.scope is None  # A network's deployment is only for the controllers that change.
        kept = [found for found in everything if keep and has_order(street, found.controller, found.order)]
        return cls(revision, [found for found in everything if found not in kept], kept)

    def id_of(self, controller: FieldController) -> str:
        return self.revision.controller_with(controller.key) or controller.id


def has_order(street: FieldCorridor, controller: FieldController, order: Order) -> bool:
    part = street.part_of(controller)
    return part is not None and part.commanded and street.orders.get(controller.key) == order


def stoppers(intent: Intent, inspections: Sequence[Inspection]) -> list[Inspection]:
    """The controllers whose trouble stops the whole corridor."""
    troubled = [found for found in inspections if found.trouble]
    if intent.all_or_nothing or (intent.trigger in ("push", "rollback") and len(troubled) == len(inspections)):
        return troubled
    return []


def _require_one_zone(inspections: Sequence[Inspection]) -> None:
    """A corridor with a time zone has each controller checked against that. Without one they must still agree."""
    zones = Counter(f.setup.utc_offset for f in inspections if f.setup and f.setup.utc_offset is not None)
    for found in inspections:
        own = found.setup.utc_offset if found.setup and found.order.pattern else None
        if own is not None and own != zones.most_common(1)[0][0]:
            found.obstacles.append(f"its local time is UTC{own / 3600:+g} h, unlike its neighbours'. Correct its zone")
