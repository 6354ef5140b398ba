"""The command that shows what ran."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any

import typer

from throughband.cli import options as o
from throughband.cli.context import (
    TO_THE_SECOND,
    CorridorArgument,
    JsonOption,
    clock_time,
    emit,
    note,
    run,
    say,
    table,
)
from throughband.errors import InputError, NotFoundError

if TYPE_CHECKING:
    from throughband.control.field.centre import Centre
    from throughband.store.deployments import Filter
    from throughband.store.records import Action, Deployment

PAGE = 2000


def history(
    ctx: typer.Context,
    corridor: CorridorArgument,
    since: Annotated[str | None, typer.Option(metavar="TIME", help="From 2027-03-09, or 2027-03-09T17:42.")] = None,
    until: Annotated[str | None, typer.Option(metavar="TIME", help="Up to a time, or the end of a day.")] = None,
    actor: Annotated[str | None, typer.Option(metavar="NAME", help="Only this actor's.")] = None,
    outcome: Annotated[str | None, typer.Option(metavar="NAME", help="Only with this outcome.")] = None,
    limit: Annotated[int, typer.Option(min=0, max=10**9, help="At most this many. 0 lists them all.")] = 1000,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print all that match as CSV, with no limit.")] = False,
    deployment: Annotated[int | None, typer.Option("--id", help="One deployment, with its steps and values.")] = None,
    signal: Annotated[str | None, typer.Option(metavar="NAME", help="With --at: what ran at this signal.")] = None,
    at: Annotated[str | None, typer.Option(metavar="TIME", help="With --signal: such as 2027-03-09T17:42.")] = None,
    edits: Annotated[bool, typer.Option("--revisions", help="The imports and edits, and who made them.")] = False,
    actions: Annotated[bool, typer.Option("--actions", help="Changes of mode, clocks set, and restores.")] = False,
    as_json: JsonOption = False,
) -> None:
    """List the deployments, newest first. Times without an offset are in the corridor's zone."""
    from throughband.control.operations import history as record
    from throughband.control.operations import reports
    from throughband.store import deployments, revisions, states
    from throughband.store.records import Outcome

    detailed, filtered = (deployment, at) != (None, None), (since, until, actor, outcome) != (None,) * 4
    if (signal is None) != (at is None):
        raise InputError("--signal and --at go together.")
    if detailed and (filtered or as_csv or None not in (deployment, at)):
        raise InputError("--id and --at each show one deployment. Leave out the other filters and --csv.")
    if edits or actions:
        if detailed or filtered or as_csv or (edits and actions):
            raise InputError("--revisions and --actions each list them all. Leave out the other filters and --csv.")
        return (_revisions if edits else _actions)(ctx, corridor, as_json)
    if as_csv and as_json:
        raise InputError("choose one of --csv and --json.")
    if outcome not in (None, *Outcome):
        raise InputError(f"--outcome {outcome}: use one of {', '.join(Outcome)}.")

    async def look(centre: "Centre") -> tuple[list["Deployment"], str | None]:
        state = await centre.storage.read(states.find_state, corridor, members=True)
        zone = await centre.storage.read(revisions.timezone_of, state.revision_id)
        if signal is not None and at is not None:
            ran = await reports.what_ran(centre, corridor, signal, o.read_instant(at, zone))
            for alarm in ran.alarms:
                note(f"warning: an alarm was open then. {alarm.message}")
            return [ran.deployment] if ran.deployment else [], zone
        if deployment is not None:
            one = await centre.storage.read(deployments.get_deployment, deployment)
            if one.corridor not in (corridor, state.name):
                raise NotFoundError(f"deployment {deployment} is of {one.corridor}, not of {corridor}.")
            return [one.seen_from(corridor)], zone
        first = None if since is None else o.read_instant(since, zone, "--since")
        last = None if until is None else o.read_instant(until, zone, "--until", end_of_day=True)
        if first and last and last < first:
            raise InputError(f"--until {until} is before --since {since}.")
        wanted = deployments.Filter(
            state.member_id or state.id, first, last, actor, Outcome(outcome) if outcome else None
        )
        if not as_csv:
            return await _newest(centre, wanted, limit), zone
        async for text in record.as_csv(centre, wanted):
            sys.stdout.buffer.write(text.encode())
        return [], zone

    found, zone = run(ctx, look)
    if as_json:
        emit([reports.deployment_to_dict(each, steps=detailed) for each in found])
    elif found:
        _print_list(found, zone)
        if detailed:
            _print_steps(found[0], zone)
    elif not as_csv:
        say("No deployment " + ("matches." if filtered else "held that signal then." if at else "is on record."))


def _actions(ctx: typer.Context, corridor: str, as_json: bool) -> None:
    from throughband.control.operations.history import actions_of, zones
    from throughband.control.operations.reports import plain
    from throughband.store import deployments

    async def look(centre: "Centre") -> tuple[list["Action"], str]:
        found = await actions_of(centre, corridor, deployments.MAX_ID)
        return found, (await zones(centre, [corridor]))[corridor]

    found, zone = run(ctx, look)
    if as_json:
        emit(plain(found))
    else:
        table(["When", "What", "Who", "Why"], ([clock_time(a.at, zone), a.action, a.actor, a.reason] for a in found))


def _revisions(ctx: typer.Context, corridor: str, as_json: bool) -> None:
    from throughband.control.operations.history import revisions_of, zones
    from throughband.control.operations.reports import plain

    async def look(centre: "Centre") -> tuple[list[dict[str, Any]], str]:
        return await revisions_of(centre, corridor), (await zones(centre, [corridor]))[corridor]

    found, zone = run(ctx, look)
    if as_json:
        emit(plain(found))
        return
    table(
        [">Revision", "When", "Actor", "Source", "Reason"],
        (
            [r["revision"], clock_time(r["created_at"], zone, TO_THE_SECOND), r["actor"], r["source"], r["reason"]]
            for r in found
        ),
    )


async def _newest(centre: "Centre", wanted: "Filter", limit: int) -> list["Deployment"]:
    from throughband.control.operations.history import page_of

    found: list[Deployment] = []
    while True:
        page, before = await page_of(centre, wanted, min(limit - len(found), PAGE) if limit else PAGE)
        found += page
        if before is None:
            return found
        if len(found) == limit:
            note(f"These are the newest {limit}. --limit 0 lists them all.")
            return found
        wanted = replace(wanted, before_id=before)


def _print_list(found: list["Deployment"], zone: str | None) -> None:
    table(
        [">Id", "When", "Plan", "Outcome", "Actor", "Reason", "Note"],
        (
            [
                each.id,
                clock_time(each.created_at, zone, TO_THE_SECOND),
                each.plan
                + "".join(f" on {', '.join(names)}" for names in [each.pushed_to] if set(names) - {each.corridor}),
                each.outcome.value,
                each.actor,
                each.reason,
                "" if each.outcome.value in ("confirmed", "commanded") else each.verdict.message,
            ]
            for each in found
        ),
    )


def _print_steps(deployment: "Deployment", zone: str | None) -> None:
    from throughband.cli.report import splits_text
    from throughband.planning.timing import ControllerTiming, NetworkTiming, SignalTiming

    timing = deployment.timing
    signals: Sequence[ControllerTiming | SignalTiming]
    if isinstance(timing, NetworkTiming):
        signals, name = timing.controllers, {each.id: each.name for each in timing.controllers}
    else:
        signals = own = timing.signals if timing else ()
        name = {signal.controller: signal.name for signal in reversed(own)}
    say()
    table(
        ["At", "Step", "Signal", "Result", "Note"],
        (
            [
                clock_time(s.at, zone, "%H:%M:%S"),
                s.step,
                name.get(s.controller or "", s.controller),
                s.outcome.value if s.outcome else "" if s.ok else "failed",
                s.message,
            ]
            for s in deployment.steps
        ),
    )
    if signals:
        say()
        rows = ([s.name, f"{s.cycle:g}", f"{s.offset:g}", splits_text(s.sequence, s.splits)] for s in signals)
        table(["Signal", ">Cycle", ">Offset", "Splits in ring order"], rows)
