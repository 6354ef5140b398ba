"""What will keep a controller from the plans of the coming days, found while there is time to mend it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Final

from throughband.control.field.checks import no_spare_pattern
from throughband.control.field.controllers import FieldController
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.obstacles import clock_obstacle, setup_obstacles
from throughband.control.field.orders import Orders, stored_orders
from throughband.control.field.recalls import carried_recalls, with_recalls
from throughband.control.runtime.clock import local_time
from throughband.corridor.timetable import periods
from throughband.store.revisions import Revision
from throughband_adapters.contract import Status

HORIZON: Final = timedelta(days=4)
"""From a Friday, past a long weekend."""


@dataclass(frozen=True)
class ComingPlan:
    plan: str
    start: datetime
    orders: Orders


Coming = Sequence[ComingPlan]


def coming_plans(revision: Revision, since: datetime | None) -> Coming:
    """Each plan that has a timing, at the first time that it is due from `since` on."""
    if since is None:
        return ()
    found: dict[str, ComingPlan] = {}
    for period in periods(revision.corridor, since, since + HORIZON):
        if period.plan in revision.timings and period.plan not in found:
            start = max(period.start or since, since)
            found[period.plan] = ComingPlan(period.plan, start, stored_orders(revision, period.plan) or {})
    return tuple(found.values())


async def foresee(street: FieldCorridor, controller: FieldController, status: Status, coming: Coming) -> str:
    """The first plan that the controller could not take as it is now, and why. Empty where there is none."""
    running = street.orders.get(controller.key)
    if coming and controller.setup and controller.carried_for is not controller.setup:
        controller.carried = carried_recalls(controller.setup, await street.copies(), controller.device)
        controller.carried_for = controller.setup
    for each in coming:
        order, setup = each.orders[controller.key], controller.setup
        if order.pattern is None:
            continue
        causes = [clock_obstacle(status, street.centre.settings.clock_limit), controller.survey_failure]
        if setup:
            causes += setup_obstacles(order, with_recalls(order.pattern, order.recalls, controller.carried), setup)
            one_in_use = each is coming[0] and running is not None and running.pattern not in (None, order.pattern)
            if len(setup.usable_patterns) < (2 if one_in_use else 1) and not setup.problems:
                causes.append(no_spare_pattern(controller))
        if any(causes):
            when = local_time(street.corridor, each.start)
            why = "; ".join(filter(None, dict.fromkeys(causes)))
            return f"it will not take plan {each.plan} on {when:%a at %H:%M}: {why}"
    return ""
