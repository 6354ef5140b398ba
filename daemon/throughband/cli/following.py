"""Shows a deployment to the operator who asked for it: beforehand, as it goes, and its outcome."""

import asyncio
import sys
from collections.abc import Awaitable, Callable, Sequence
from datetime import timedelta
from typing import TypeVar

import typer

from throughband.cli.context import clock_time, console, emit, note, say, table, warn
from throughband.cli.report import bands_text, print_prediction, splits_text
from throughband.cli.service import on_stop
from throughband.control.field.centre import Centre
from throughband.control.field.controllers import describe
from throughband.control.operations import actions
from throughband.control.operations.reports import plain, pushed_to_dict
from throughband.corridor.network import Network
from throughband.corridor.schedule import LOCAL
from throughband.errors import ThroughbandError
from throughband.store.records import Deployment, Outcome, Snapshot
from throughband.store.revisions import Revision
from throughband_adapters.contract import Pattern

T = TypeVar("T")
Start = Callable[[Callable[[int], None]], Awaitable[T]]

_stop = asyncio.Event()
"""The process has been asked to stop."""


async def follow(centre: Centre, name: str, start: Start[Deployment | None], no_wait: bool, as_json: bool) -> None:
    deployment = await carry_out(start)
    if deployment is None:
        no_override(name, as_json)
    else:
        await show_outcome(centre, deployment if no_wait else await wait_for(centre, deployment), as_json=as_json)


async def follow_all(centre: Centre, start: Start[list[Deployment]], no_wait: bool, as_json: bool) -> None:
    pushed, failure = [each if no_wait else await wait_for(centre, each) for each in await carry_out(start)], None
    for each in pushed:
        try:
            await show_outcome(centre, each, as_json=as_json and each is pushed[0], quiet=as_json, others=pushed[1:])
        except typer.Exit as ended:
            failure = ended
    if failure:
        raise failure


async def carry_out(start: Start[T]) -> T:
    """A signal to stop cancels a deployment that is not yet recorded, and otherwise lets the step in hand finish."""
    recorded: list[int] = []
    work = asyncio.ensure_future(start(recorded.append))

    def interrupt() -> None:
        _stop.set()
        if not recorded:
            work.cancel()

    _stop.clear()
    on_stop(interrupt)
    with console(stderr=True).status("Checking, staging and activating"):
        await asyncio.wait([work])
    if work.cancelled():
        raise ThroughbandError("stopped before anything was written to a controller.")
    return work.result()


async def wait_for(centre: Centre, deployment: Deployment) -> Deployment:
    with console(stderr=True).status("Confirming") as spinner:
        shown = ""

        def progress(seen: Snapshot) -> None:
            nonlocal shown
            text = f"{sum(each.on_plan for each in seen.controllers)} of {len(seen.controllers)} controllers in step"
            spinner.update(text)
            if text != shown and not sys.stderr.isatty():
                note(shown := text)

        return await actions.see_through(centre, deployment, progress, _stop)


def no_override(name: str, as_json: bool) -> None:
    if as_json:
        emit(None)
    else:
        say(f"{name} has no override to release.")


def show_preview(preview: actions.Preview, as_json: bool) -> None:
    warnings = [f"{part.controller.name}: {text}" for part in preview.controllers for text in part.warnings]
    warn(warnings := [*(preview.timing.warnings if preview.timing else ()), *warnings])
    if as_json:
        controllers = [
            {
                "controller": part.controller.id,
                "name": part.controller.name,
                "now": part.status
                and {"command": part.status.command, "pattern": part.status.running, "values": part.held},
                "after": {"command": part.command, "values": part.order.pattern},
                "trouble": part.trouble,
            }
            for part in preview.controllers
        ]
        timing = preview.timing and preview.timing.to_dict()
        head = {"corridor": preview.corridor, "plan": preview.plan, "dry_run": True, "refusal": preview.refusal or None}
        emit(plain(head | {"timing": timing, "controllers": controllers, "warnings": warnings}))
    else:
        rows = []
        for part in preview.controllers:
            now = describe(part.status.command) if part.status else "not read"
            rows.append([part.controller.name, "now", now, *_values(part.held)])
            after = "cannot" if part.trouble else describe(part.command)
            rows.append(["", "after", after, *_values(part.order.pattern)])
        table(["Signal", "", "Command", ">Cycle", ">Offset", "Splits in ring order"], rows)
        say()
        for label, each in (("now", preview.running), ("after", preview.timing)):
            if each:
                say(f"  {label}: {bands_text(each)}")
        if preview.timing:
            print_prediction(preview.timing)
        if not preview.refusal:
            warn(
                f"{part.controller.name} would be left out: {part.trouble}"
                for part in preview.controllers
                if part.trouble
            )
        say("Nothing was written.")
    if preview.refusal:
        raise ThroughbandError(f"it would be refused. {preview.refusal}")


async def show_outcome(
    centre: Centre,
    deployment: Deployment,
    *,
    as_json: bool = False,
    brief: bool = False,
    quiet: bool = False,
    others: Sequence[Deployment] = (),
) -> None:
    """`brief` leaves out the timing, which the caller has shown. `quiet` leaves standard output to the caller."""
    street, timing = await centre.look_at(deployment.corridor, members=True), deployment.timing
    zone, runs = street.corridor.timezone, street.state.active_id == deployment.id
    warnings = [*(timing.warnings if timing and not brief else ()), *deployment.warnings]
    if runs and deployment.plan != LOCAL and not await actions.daemon_runs(centre):
        ends = [
            centre.clock.now() + timedelta(seconds=(s.asserted_at or 0) + s.backup_time - centre.clock.monotonic())
            for s in street.controllers.values()
            if s.backup_time and s.asserted_at
        ]
        when = " to ".join(dict.fromkeys(clock_time(end(ends), zone, "%H:%M %Z") for end in (min, max))) if ends else ""
        fate = (
            f"The controllers' backup timers will drop it at about {when}."
            if ends
            else "It stays until it is released."
        )
        warnings.append(f"no daemon is running, so nothing re-asserts this timing or ends it. {fate}")
    warn(warnings)
    outcome = deployment.outcome.value.replace("_", " ")
    where = ", ".join(deployment.pushed_to) or deployment.corridor
    text = f"Deployment {deployment.id} of plan {deployment.plan} on {where}: {outcome}"
    good = deployment.outcome in (Outcome.COMMANDED, Outcome.CONFIRMED)
    if as_json:
        emit(pushed_to_dict([deployment, *others]) | {"warnings": warnings})
    elif good and not quiet:
        say(f"{text}.")
        if timing and not brief:
            say(f"  {bands_text(timing)}")
            print_prediction(timing)
        if crossed := _crossed(street.revision, deployment):
            say(f"  It takes the crossings of {', '.join(crossed)}.")
        if deployment.is_override:
            until = clock_time(deployment.expires_at, zone) or "it is released"
            say(f"  The override holds until {until}.")
    if not good:
        note(f"{text}. {deployment.verdict.message.rstrip('.')}.")
        raise typer.Exit(1)


def _crossed(revision: Revision, deployment: Deployment) -> list[str]:
    network, named = revision.corridor, deployment.pushed_to
    if not (isinstance(network, Network) and named):
        return []
    return sorted(
        {name for names in network.corridors_at.values() if set(names) & set(named) for name in names} - set(named)
    )


def _values(pattern: Pattern | None) -> list[object]:
    return [pattern.cycle, pattern.offset, splits_text(pattern.sequence, pattern.splits)] if pattern else ["", "", ""]
