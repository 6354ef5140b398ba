"""Putting controllers back as a deployment found them, and settling one whose process died."""

from collections.abc import Mapping

from throughband.control.field.controllers import FieldController, describe, pattern_of, taken, together
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.orders import Order, Orders
from throughband.store import deployments
from throughband.store.deployments import Entry
from throughband.store.progress import DeploymentPhase, Part, Standing
from throughband.store.records import Deployment, Outcome, Step
from throughband_adapters.errors import AdapterError, FencedError

Parts = Mapping[str, Part]


async def roll_back(street: FieldCorridor, deployment_id: int, parts: Parts, orders: Orders, cause: str) -> None:
    """End an open deployment that is stored as undoing."""
    steps = await put_back(street, parts, orders)
    failed = {step.controller for step in steps if not step.ok}
    # One whose command failed may never have switched.
    stuck = any(part.controller in failed and part.standing is Standing.TOOK for part in parts.values())
    text, outcome = (
        f"{cause}. {_put_back_text(street, parts, steps)}",
        Outcome.PARTIAL if stuck else Outcome.ROLLED_BACK,
    )
    steps.append(street.step("put back", text, ok=False, outcome=outcome))
    await street.record(Entry(deployment_id, steps, DeploymentPhase.ENDED), open_id=None)


async def roll_back_active(street: FieldCorridor, active: Deployment, cause: str) -> None:
    """Give the street back to the deployment before."""
    parts = {key: part for key, part in active.parts.items() if part.standing is Standing.TOOK}
    orders, sent = street.orders, dict(street.state.sent or {})
    sent |= {part.device: [part.command] for part in parts.values() if part.command is not None}
    undoing = Entry(active.id, phase=DeploymentPhase.UNDOING)
    await street.record(undoing, open_id=active.id, active_id=active.previous_id, sent=sent or None)
    await roll_back(street, active.id, parts, orders, cause)


async def put_back(street: FieldCorridor, parts: Parts, orders: Orders) -> list[Step]:
    async def one(controller: FieldController) -> Step:
        part = parts[controller.key]
        try:
            ok, text = await _put_back(controller, part, orders.get(controller.key, Order()))
        except FencedError:
            raise
        except AdapterError as error:
            ok, text = False, error.cause
        return street.step("put back", text, part.controller, ok=ok)

    return await together(one, _controllers(street, parts))


async def settle_open(street: FieldCorridor, cause: str) -> None:
    """Close the deployment that is open on a corridor whose lock we now hold. `cause` is for one that only waits."""
    if street.state.open_id is None:
        return
    opened = await street.centre.storage.read(deployments.get_deployment, street.state.open_id, brief=True)
    if opened.phase is DeploymentPhase.STAGED:
        steps = [street.step("wait", cause, ok=False, outcome=Outcome.REFUSED)]
    elif opened.phase in (DeploymentPhase.CHECKING, DeploymentPhase.STAGING):
        text = "it was cut short before any command was sent"
        steps = [street.step("recover", text, ok=False, outcome=Outcome.INTERRUPTED)]
    else:
        steps = await _recover(street, opened)
    await street.record(Entry(opened.id, steps, DeploymentPhase.ENDED), open_id=None)


async def _recover(street: FieldCorridor, opened: Deployment) -> list[Step]:
    parts = {key: part for key, part in opened.parts.items() if part.standing in (Standing.READY, Standing.TOOK)}
    switched, unread = {}, []

    async def look(controller: FieldController) -> Step:
        part = parts[controller.key]
        try:
            command = (await controller.status()).command
        except AdapterError as error:
            unread.append(controller.name)
            return street.step("recover", f"not read: {error.cause}", part.controller, ok=False)
        if command == part.command != part.before:
            switched[controller.key] = part
        return street.step("recover", f"found on {describe(command)}", part.controller, data={"command": command})

    steps = await together(look, _controllers(street, parts))
    text = "it was cut short before any controller was found to have switched"
    if switched:
        text = f"it was cut short after {len(switched)} of {len(parts)} controllers had switched"
        if street.in_shadow:
            text += ". In shadow mode they are not put back"
        else:
            undone = await put_back(street, switched, await street.centre.orders_for(opened))
            steps, text = steps + undone, f"{text}. {_put_back_text(street, switched, undone)}"
    if unread:
        text += f". {', '.join(unread)} could not be read, and may have switched"
    return [*steps, street.step("recover", text, ok=False, outcome=Outcome.INTERRUPTED)]


async def _put_back(controller: FieldController, part: Part, order: Order) -> tuple[bool, str]:
    before = part.before
    if before == part.command:
        return True, describe(before)
    overwritten = False
    if isinstance(before, int) and before in controller.endpoint.patterns and part.values_before:
        # A Modbus map without staging has one set of registers, which the activation overwrote.
        overwritten = await controller.adapter.read_pattern(before) in (None, order.pattern)
    status = await controller.status()
    if status.command == before and not overwritten:
        return True, describe(before)
    if taken(status):
        return False, f"it is {taken(status)}, so nothing is written to it"
    if status.command not in (part.command, before, None):
        return True, f"left on {describe(status.command)}, which someone else has commanded since"
    if overwritten and isinstance(before, int) and part.values_before:
        await controller.adapter.stage(before, pattern_of(part.values_before))
    await controller.command(before)
    return True, describe(before)


def _controllers(street: FieldCorridor, parts: Parts) -> list[FieldController]:
    return [each for each in street.controllers.values() if each.key in parts and parts[each.key].device == each.device]


def _put_back_text(street: FieldCorridor, parts: Parts, steps: list[Step]) -> str:
    names = [each.name for each, step in zip(_controllers(street, parts), steps, strict=True) if not step.ok]
    if not names:
        return "The earlier timing was put back"
    return (
        f"The earlier timing was put back, except that {', '.join(names)} did not confirm it. The daemon keeps trying"
    )
