"""Commands that make, show and decide proposals."""

from typing import Annotated

import typer

from throughband.cli import options as o
from throughband.cli.context import CorridorArgument, JsonOption, actor, clock_time, emit, run, say, table, warn
from throughband.cli.editing import carry_out_edit

Id = Annotated[int, typer.Argument(metavar="ID", help="As `proposals` lists it.", show_default=False)]
LISTED = 200


def propose(
    ctx: typer.Context,
    corridor: CorridorArgument,
    plan: Annotated[str | None, typer.Argument(help="By default, those of the week.", show_default=False)] = None,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    as_json: JsonOption = False,
) -> None:
    """Retime from the collected logs, and file a proposal where that is worth a change. The street stays as it is."""
    from throughband.control.operations.measuring import proposals

    found = run(ctx, lambda centre: proposals.propose(centre, corridor, plan, actor(), reason, dry_run=dry_run))
    if as_json:
        emit({"corridor": corridor, "dry_run": dry_run, "plans": [proposals.finding_to_dict(each) for each in found]})
        return
    for each in found:
        filed = f" Filed as proposal {each.proposal_id}." if each.proposal_id else ""
        say(f"Plan {each.plan}: {each.summary.rstrip('.')}.{filed}")
    if dry_run:
        say("Nothing was filed.")


def proposals(
    ctx: typer.Context,
    corridor: Annotated[str | None, typer.Argument(help="By default, all.", show_default=False)] = None,
    number: Annotated[int | None, typer.Option("--id", metavar="N", help="Show one, with its numbers.")] = None,
    everything: Annotated[bool, typer.Option("--all", help="Those that are decided too.")] = False,
    as_json: JsonOption = False,
) -> None:
    """List the proposals that wait for an engineer."""
    from throughband.control.operations.history import zones
    from throughband.control.operations.measuring import proposals as stored

    if number is not None:
        _show(ctx, number, as_json)
        return
    found = run(ctx, lambda centre: stored.listed(centre, corridor, None if everything else "open", LISTED))
    if as_json:
        emit([each.to_dict() for each in found])
    elif not found:
        say("There is no proposal." if everything else "No proposal waits.")
    else:
        rows, zone_of = [], run(ctx, lambda centre: zones(centre, {each.proposal.corridor for each in found}))
        for standing, each in ((standing, standing.proposal) for standing in found):
            made = [f"{each.gain:.0f}%", clock_time(each.created_at, zone_of.get(each.corridor)), standing.state]
            rows.append([each.id, each.corridor, each.plan, *made, "simulated" * each.simulated])
        table([">Id", "Corridor", "Plan", ">Saves", "Made", "State", ""], rows)


def accept(
    ctx: typer.Context,
    number: Id,
    reason: o.Reason = "",
    dry_run: o.DryRun = False,
    partial: o.Partial = False,
    no_wait: o.NoWait = False,
    as_json: JsonOption = False,
) -> None:
    """Store a proposal's timing. Where its plan is running, that changes the street at once."""
    from throughband.control.operations.measuring.proposals import acceptance

    carry_out_edit(
        ctx, lambda centre: acceptance(centre, number, actor(), reason), reason, dry_run, partial, no_wait, as_json
    )


def dismiss(
    ctx: typer.Context, number: Id, reason: o.Reason = "", dry_run: o.DryRun = False, as_json: JsonOption = False
) -> None:
    """Turn a proposal down. The daemon then leaves that plan alone for four weeks."""
    from throughband.control.operations.measuring import proposals as stored

    done = run(ctx, lambda centre: stored.dismiss(centre, number, actor(), reason, dry_run=dry_run))
    if as_json:
        emit(done.to_dict() | {"dry_run": dry_run})
    else:
        say(
            f"Proposal {number} would be dismissed. Nothing was changed."
            if dry_run
            else f"Proposal {number} is dismissed."
        )


def _show(ctx: typer.Context, number: int, as_json: bool) -> None:
    from throughband.cli.changes import print_plan_changes
    from throughband.control.operations.measuring import proposals as stored

    standing, changes = run(ctx, lambda centre: stored.one(centre, number))
    proposal = standing.proposal
    if as_json:
        emit(stored.detail_to_dict(standing, changes))
        return
    warn(proposal.notes)
    say(f"Proposal {number} for {proposal.corridor}{', from simulated logs' * proposal.simulated}: {standing.state}.")
    say(standing.summary)
    if why := standing.outdated or ": ".join(filter(None, [proposal.decided_by, proposal.reason])):
        say(f"It is {standing.state}: {why}.")
    print_plan_changes(changes)
