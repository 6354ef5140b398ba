"""Commands that change what runs on the street."""

from typing import TYPE_CHECKING, Annotated

import typer

from throughband.cli import options as o
from throughband.cli.context import CorridorArgument, JsonOption, actor, emit, run, say

if TYPE_CHECKING:
    from throughband.store.records import Mode

For = Annotated[str, typer.Option("--for", metavar="2h", help="How long it lasts: 45m, 2h, 1d, or `forever`.")]


Also = Annotated[
    list[str] | None, typer.Option(metavar="NAME", help="Another corridor or network for the same push. Repeatable.")
]


def push(
    ctx: typer.Context,
    corridor: CorridorArgument,
    plan: Annotated[str, typer.Argument(help="A plan's name, `free` or `local`.", show_default=False)],
    also: Also = None,
    reason: o.Reason = "",
    duration: For = "2h",
    dry_run: o.DryRun = False,
    partial: o.Partial = False,
    no_wait: o.NoWait = False,
    as_json: JsonOption = False,
) -> None:
    """Override the schedule with a plan, and wait until the controllers confirm it."""
    _override(ctx, corridor, plan, reason, duration, dry_run, partial, no_wait, as_json, tuple(also or ()))


def rollback(
    ctx: typer.Context,
    corridor: CorridorArgument,
    reason: o.Reason = "",
    duration: For = "2h",
    dry_run: o.DryRun = False,
    partial: o.Partial = False,
    no_wait: o.NoWait = False,
    as_json: JsonOption = False,
) -> None:
    """Go back to the timing that ran before, as an override."""
    _override(ctx, corridor, None, reason, duration, dry_run, partial, no_wait, as_json)


def release(
    ctx: typer.Context,
    corridor: CorridorArgument,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    no_wait: o.NoWait = False,
    as_json: JsonOption = False,
) -> None:
    """End an override, and go back to the schedule."""
    from throughband.cli.following import follow, no_override, show_preview
    from throughband.control.operations import actions

    if dry_run:
        preview = run(ctx, lambda centre: actions.preview_release(centre, corridor, actor()))
        return show_preview(preview, as_json) if preview else no_override(corridor, as_json)
    run(
        ctx,
        lambda c: follow(
            c, corridor, lambda hear: actions.release(c, corridor, actor(), reason, hear), no_wait, as_json
        ),
    )


def pause(
    ctx: typer.Context,
    corridor: CorridorArgument,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    as_json: JsonOption = False,
) -> None:
    """Keep the present timing and deploy nothing new, as for road works."""
    _set_mode(ctx, corridor, "paused", reason, dry_run, as_json)


def shadow(
    ctx: typer.Context,
    corridor: CorridorArgument,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    as_json: JsonOption = False,
) -> None:
    """Compute, compare and record, and never write to the controllers."""
    _set_mode(ctx, corridor, "shadow", reason, dry_run, as_json)


def resume(
    ctx: typer.Context,
    corridor: CorridorArgument,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    as_json: JsonOption = False,
) -> None:
    """Make a paused or shadowed corridor live."""
    _set_mode(ctx, corridor, "live", reason, dry_run, as_json)


def _override(
    ctx: typer.Context,
    corridor: str,
    plan: str | None,
    reason: str,
    duration: str,
    dry_run: bool,
    partial: bool,
    no_wait: bool,
    as_json: bool,
    also: tuple[str, ...] = (),
) -> None:
    from throughband.cli.following import follow_all, show_preview
    from throughband.control.operations import actions

    request = actions.Request(actor(), reason, o.read_duration(duration), partial, also=also)
    if dry_run:
        show_preview(run(ctx, lambda centre: actions.preview(centre, corridor, plan, request)), as_json)
    else:
        run(
            ctx,
            lambda c: follow_all(c, lambda hear: actions.push_all(c, corridor, plan, request, hear), no_wait, as_json),
        )


def _set_mode(ctx: typer.Context, corridor: str, mode: "Mode", reason: str, dry_run: bool, as_json: bool) -> None:
    from throughband.control.operations import modes

    changed = run(ctx, lambda centre: modes.set_mode(centre, corridor, mode, actor(), reason, dry_run=dry_run))
    state = "in shadow mode" if mode == "shadow" else mode
    if as_json:
        emit({"corridor": corridor, "mode": mode, "changed": changed} | ({"dry_run": True} if dry_run else {}))
    elif changed and dry_run:
        say(f"{corridor} would be {state}. Nothing was changed.")
    else:
        say(f"{corridor} is {'now' if changed else 'already'} {state}.")
