"""Putting back what a retired corridor's patterns held before they were first written."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from typing import Any

from sqlalchemy import Connection

from throughband.control.field.centre import Centre
from throughband.control.field.controllers import FieldController, taken, together
from throughband.control.field.corridor import FieldCorridor
from throughband.control.operations.actions import check_reason
from throughband.control.operations.reports import plain
from throughband.errors import ConflictError
from throughband.store import copies, revisions, states
from throughband.store.copies import PatternCopy
from throughband.store.records import Action
from throughband_adapters.contract import Pattern, Setup, Status
from throughband_adapters.errors import AdapterError, FencedError


@dataclass(frozen=True)
class RestoredPattern:
    controller: str
    name: str
    pattern: int
    copied_at: datetime
    held: str = ""
    """What was in it just before, in words."""
    problem: str = ""
    """Why it is not put back. Its copy is kept for another try."""


@dataclass(frozen=True)
class Restoration:
    patterns: tuple[RestoredPattern, ...]
    warnings: tuple[str, ...] = ()

    @property
    def refusal(self) -> str:
        return ". ".join(f"{p.name}, pattern {p.pattern}: {p.problem}" for p in self.patterns if p.problem)

    def to_dict(self, corridor: str, *, dry_run: bool) -> dict[str, Any]:
        head = {"corridor": corridor, "changed": any(not each.problem for each in self.patterns), "dry_run": dry_run}
        return head | {"refusal": self.refusal or None} | dict(plain(self))


async def restore(centre: Centre, name: str, actor: str, reason: str = "", *, dry_run: bool = False) -> Restoration:
    check_reason(reason)
    street = await centre.look_at(name)
    _require_retired(street)
    if dry_run:
        return await _restore(street, write=False)
    async with centre.hold(street.state.id, writes_in=("retired",)) as street:
        _require_retired(street)
        if not await street.copies():
            return Restoration(())
        await centre.storage.write(
            states.add_action, street.state.id, Action(centre.clock.now(), "restore", actor, reason)
        )
        done = await _restore(street, write=True)
        await centre.storage.write(_record, street, done, actor)
    return done


def _require_retired(street: FieldCorridor) -> None:
    if street.state.mode != "retired":
        raise ConflictError(f"{street.state.name} is in service, and needs its patterns. Retire it first.")
    if street.in_shadow:
        raise ConflictError("the setting `shadow` is on, so nothing is written to any controller.")


async def _restore(street: FieldCorridor, *, write: bool) -> Restoration:
    kept, devices = (await street.copies()).values(), list(street.revision.devices.values())
    drivers = await street.centre.storage.read(revisions.other_drivers, devices, street.state.id)

    async def of(controller: FieldController) -> list[RestoredPattern]:
        # Where a device has one live block, a later copy holds our own timing. So the oldest goes back last.
        own = sorted((each for each in kept if each.device == controller.device), key=lambda each: each.copied_at)
        results = []
        problem = f"the corridor {drivers[controller.device]} drives it now" if controller.device in drivers else ""
        for copy in reversed(own):
            result = RestoredPattern(controller.id, controller.name, copy.pattern, copy.copied_at, problem=problem)
            if not problem:
                try:
                    result = await _put_back(controller, copy, result, write=write)
                except FencedError:
                    raise
                except AdapterError as error:
                    problem = error.cause
                    result = replace(result, problem=problem)
            results.append(result)
        return results

    found = await together(of, street.controllers.values())
    dropped = sorted({each.device for each in kept} - set(devices))
    warnings = (
        f"{device} was written to and is no longer in the corridor. To restore it, import it in a "
        "corridor with --shadow, and retire and restore that."
        for device in dropped
        if "://" in device
    )
    return Restoration(tuple(each for results in found for each in results), tuple(warnings))


async def _put_back(
    controller: FieldController, copy: PatternCopy, result: RestoredPattern, *, write: bool
) -> RestoredPattern:
    setup = await controller.survey()
    result = replace(result, held=_in_words(await controller.adapter.read_pattern(copy.pattern)))
    if problem := _obstacle(controller, copy, setup, await controller.status()):
        return replace(result, problem=problem)
    if write and copy.original is not None:
        await controller.adapter.restore_pattern(copy.pattern, copy.original)
    return result


def _obstacle(controller: FieldController, copy: PatternCopy, setup: Setup, status: Status) -> str:
    if copy.original is None:
        return "it was blank or could not be read, and its adapter cannot clear it"
    if copy.pattern not in controller.endpoint.patterns:
        return "it is no longer in `patterns`. Import a file that lists it, with --shadow, and retire again"
    if copy.pattern not in setup.usable_patterns:
        return "the controller's own schedule or another pattern uses it now"
    if taken(status) and not status.scheduled_flash:
        return f"the controller is {taken(status)}"
    if copy.pattern == status.command:
        lapses = f"within {setup.backup_time:g} s" if setup.backup_time else "only when it is withdrawn at the cabinet"
        return f"the controller is still commanded to run it. Unless something repeats that, it ends {lapses}"
    if copy.pattern == status.running:
        return "the controller still runs it. Try again in a cycle or two"
    return ""


def _in_words(pattern: Pattern | None) -> str:
    if pattern is None:
        return "no timing"
    splits = " ".join(f"{phase}={split}" for phase, split in pattern.splits.items())
    return f"cycle {pattern.cycle}, offset {pattern.offset}, splits {splits}"


def _record(db: Connection, street: FieldCorridor, done: Restoration, actor: str) -> None:
    add = partial(states.add_action, db, street.state.id)
    for each in done.patterns:
        place, now = f"{each.name}, pattern {each.pattern}", street.centre.clock.now()
        if each.problem:
            add(Action(now, "not restored", actor, f"{place}: {each.problem}"))
        else:
            add(Action(now, "restored", actor, f"{place}, which held {each.held}"))
            copies.drop_copies(db, [(street.controllers[each.controller].device, each.pattern)])
