"""What has been edited at the cabinets since a plan was deployed. It only reads."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final

from throughband.control.field.controllers import FieldController, describe, setting_of, together
from throughband.control.field.corridor import FieldCorridor, part_in
from throughband.errors import ConflictError
from throughband.planning.timing import Setting
from throughband.store import deployments
from throughband.store.layers import top_layer
from throughband_adapters.contract import Pattern
from throughband_adapters.errors import AdapterError

LOOK_BACK: Final = 30


@dataclass
class CabinetEdits:
    settings: dict[str, Setting] = field(default_factory=dict)
    """By controller id."""
    warnings: list[str] = field(default_factory=list)


async def cabinet_edits(street: FieldCorridor, plan: str, controllers: Sequence[FieldController]) -> CabinetEdits:
    deployed, found = await _last_deployed(street, plan), CabinetEdits()
    if not any(each.key in deployed for each in controllers):
        raise ConflictError(
            f"plan {plan} is not in the controllers: it was never deployed there, or another has taken its place. "
            "An edit can be kept while its plan runs, and until its pattern is written again."
        )

    async def read(controller: FieldController) -> None:
        if controller.key not in deployed:
            found.warnings.append(f"{controller.name} does not hold a pattern of plan {plan}, so it was not read.")
            return
        number, given = deployed[controller.key]
        try:
            values = await controller.adapter.read_pattern(number)
        except AdapterError as error:
            found.warnings.append(f"{controller.name} was not read, so no edit there is kept: {error.cause}.")
            return
        if values is None:
            found.warnings.append(f"{controller.name}: {describe(number)} holds no coherent timing, so it is not kept.")
        elif values != given:
            found.settings[controller.id] = setting_of(values)

    await together(read, controllers)
    return found


async def _last_deployed(street: FieldCorridor, plan: str) -> dict[str, tuple[int, Pattern]]:
    """By key: the pattern that holds the plan, and the values that it was given. One written since does not count."""
    storage, found = street.centre.storage, {}
    written: defaultdict[str, dict[int, list[Pattern]]] = defaultdict(dict)
    for each in await storage.read(deployments.list_deployments, deployments.Filter(street.state.id), LOOK_BACK):
        if not each.parts and each.id != street.state.open_id and each.id < (street.state.active_id or 0):
            break  # The record of an earlier release does not say which patterns it wrote.
        orders = await street.centre.orders_for(each)
        for controller in street.controllers.values():
            part, order = part_in(each, controller), orders.get(controller.key)
            if part is None or order is None or order.pattern is None or not isinstance(part.command, int):
                continue
            since = written[controller.key].setdefault(part.command, [])
            untouched = all(values == order.pattern for values in since)
            given = top_layer(each.layers, controller.key, controller.device).plan if each.layers else each.plan
            if given == plan and part.commanded and untouched and controller.key not in found:
                found[controller.key] = part.command, order.pattern
            since.append(order.pattern)
    return found
