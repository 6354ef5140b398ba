"""Putting controllers back as a deployment found them, and settling one whose process died."""

from collections.abc import Collection, Mapping
from dataclasses import asdict
from typing import Any

from throughband.control.field.centre import FieldCorridor
from throughband.control.field.checks import Inspection
from throughband.control.field.controllers import describe, pattern_from_record, together
from throughband.store import deployments
from throughband.store.records import Outcome, Step
from throughband_adapters.errors import AdapterError, FencedError

Records = Mapping[str, Mapping[str, Any]]


def record_of(part: Inspection) -> dict[str, Any]:
    """All that another process needs in order to undo this controller's part."""
    return {
        "command": part.command,
        "before": part.status.command if part.status else None,
        "values_before": asdict(part.held) if part.held else None,
    }


async def put_back(street: FieldCorridor, records: Records, cause: str, unsure: Collection[str] = ()) -> list[Step]:
    """The steps of a roll-back, ending with its outcome. `unsure` names those that may never have switched."""
    steps = await together(
        lambda key: _put_back(street, key, records[key]), [k for k in records if k in street.controllers]
    )
    failed = [step for step in steps if not step.ok]
    stuck = [step for step in failed if step.controller not in unsure]
    text = f"{cause}. The earlier timing was put back"
    if failed:
        names = ", ".join(street.controllers[step.controller].name for step in failed if step.controller)
        text += f", except that {names} did not confirm it. The daemon keeps trying"
    return [*steps, street.step("put back", text, ok=False, outcome=Outcome.PARTIAL if stuck else Outcome.ROLLED_BACK)]


async def _put_back(street: FieldCorridor, key: str, record: Mapping[str, Any]) -> Step:
    controller, before = street.controllers[key], record["before"]
    try:
        if before in controller.endpoint.patterns and record["values_before"]:
            # A Modbus map without staging has one set of registers, which the activation overwrote.
            values = pattern_from_record(record["values_before"])
            if await controller.adapter.read_pattern(before) != values:
                await controller.adapter.stage(before, values)
        await controller.command(before)
    except FencedError:
        raise
    except AdapterError as error:
        return street.step("put back", error.cause, key, ok=False)
    return street.step("put back", describe(before), key)


async def settle_open(street: FieldCorridor) -> None:
    """Close the deployment that is open on a corridor whose lock we now hold. Its process has died or let go."""
    if street.state.open_id is None:
        return
    deployment = await street.centre.storage.read(deployments.get_deployment, street.state.open_id)
    records = {key: record for key, record in deployment.checked.items() if key in street.controllers}
    switched = []

    async def look(key: str) -> Step:
        controller, record = street.controllers[key], records[key]
        try:
            command = (await controller.adapter.status()).command
        except AdapterError as error:
            return street.step("recover", f"not read: {error.cause}", key, ok=False)
        if command == record["command"] != record["before"]:
            switched.append(key)
        return street.step("recover", f"found on {describe(command)}", key, data={"command": command})

    steps = await together(look, records)
    text = "it was cut short before any controller was found to have switched"
    if switched:
        text = f"it was cut short after {len(switched)} of {len(records)} controllers had switched"
        if not street.centre.in_shadow(street.state):
            *undone, verdict = await put_back(street, {key: records[key] for key in switched}, text)
            steps, text = steps + undone, verdict.message
    steps.append(street.step("recover", text, ok=False, outcome=Outcome.INTERRUPTED))
    await street.record(deployment.id, steps, open_id=None)


async def withdraw_staged(street: FieldCorridor, cause: str) -> None:
    """Give up a deployment that is staged and waits for its boundary."""
    if street.state.open_id is not None:
        await street.record(
            street.state.open_id, [street.step("wait", cause, ok=False, outcome=Outcome.REFUSED)], open_id=None
        )


async def make_way(street: FieldCorridor, cause: str) -> None:
    """Close whatever is open, before an operator's action."""
    if street.state.open_id is not None:
        deployment = await street.centre.storage.read(deployments.get_deployment, street.state.open_id)
        await (withdraw_staged(street, cause) if deployment.steps[-1].step == "wait" else settle_open(street))
