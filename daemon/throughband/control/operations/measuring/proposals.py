"""Asking for proposals, and deciding them. Only an acceptance changes a corridor."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from sqlalchemy import Connection

from throughband.control.field.centre import Centre
from throughband.control.operations import revising
from throughband.control.operations.actions import check_reason
from throughband.control.operations.drafts import Draft, PlanChange
from throughband.control.operations.editing import Edit
from throughband.control.operations.measuring.retiming import required_logs
from throughband.control.operations.reports import plain
from throughband.control.service.measuring import proposing
from throughband.control.service.measuring.proposing import Finding
from throughband.corridor import controller
from throughband.corridor.network import with_plan
from throughband.errors import ConflictError, InputError
from throughband.planning.timing import rounded
from throughband.store import proposals, states
from throughband.store.proposals import Proposal, State
from throughband.store.records import Action
from throughband.store.revisions import Revision


@dataclass(frozen=True)
class Standing:
    proposal: Proposal
    outdated: str
    """Why an open one can no longer be accepted."""

    @property
    def state(self) -> str:
        return "outdated" if self.outdated else self.proposal.state

    @property
    def summary(self) -> str:
        each = self.proposal
        return (
            f"A new timing for plan {each.plan} is predicted to cut delay by {each.gain:.0f}%, from "
            f"{each.delay_before:.1f} to {each.delay_after:.1f} s a vehicle."
        )

    def to_dict(self) -> dict[str, Any]:
        keys = (
            "id",
            "corridor",
            "plan",
            "created_at",
            "actor",
            "simulated",
            "notes",
            "decided_at",
            "decided_by",
            "reason",
        )
        found = {key: getattr(self.proposal, key) for key in keys} | {"state": self.state, "summary": self.summary}
        numbers = {key: round(getattr(self.proposal, key), 2) for key in ("gain", "delay_before", "delay_after")}
        return dict(plain(found | numbers))


async def propose(
    centre: Centre, name: str, plan: str | None, actor: str, reason: str, *, dry_run: bool
) -> list[Finding]:
    check_reason(reason)
    revision = await revising.current(centre, name)
    names = [revision.corridor.plan(plan).name] if plan is not None else proposing.scheduled_plans(revision.corridor)
    texts = await required_logs(centre, revision)
    return await proposing.propose(centre, revision, texts, names, actor, reason, dry_run=dry_run)


def finding_to_dict(finding: Finding) -> dict[str, Any]:
    gain = round(finding.offer.gain, 2) if finding.offer else None
    return {"plan": finding.plan, "summary": finding.summary, "gain": gain, "proposal": finding.proposal_id}


async def listed(
    centre: Centre, name: str | None, state: State | None, limit: int, before_id: int | None = None
) -> list[Standing]:
    """Newest first. A corridor of a network has the network's."""
    corridor_id = (await centre.storage.read(states.find_state, name, members=True)).id if name else None
    found = await centre.storage.read(proposals.list_proposals, corridor_id, state, limit, before_id)
    return [await _standing(centre, each) for each in found]


async def one(centre: Centre, proposal_id: int) -> tuple[Standing, list[PlanChange]]:
    """With what it changes in the timing that it was made from."""
    proposal = await centre.storage.read(proposals.get_proposal, proposal_id)
    draft = await centre.compute(partial(_draft, await centre.storage.revision(proposal.revision_id), proposal))
    return await _standing(centre, proposal), draft.plan_changes()


def detail_to_dict(standing: Standing, changes: list[PlanChange]) -> dict[str, Any]:
    controllers = rounded([each for change in changes for each in change.controllers], 2)
    return standing.to_dict() | {"timing": standing.proposal.offer.timing.to_dict(), "controllers": controllers}


async def acceptance(centre: Centre, proposal_id: int, actor: str, reason: str) -> Edit:
    """For `editing.apply`. It stores just the numbers that were proposed, and is decided in the same transaction."""
    proposal = await centre.storage.read(proposals.get_proposal, proposal_id)
    proposals.require_open(proposal)
    if why := (await _standing(centre, proposal)).outdated:
        raise ConflictError(
            f"proposal {proposal.id} is outdated: {why}. Dismiss it, or ask for a new one with `propose`."
        )
    now = await revising.current(centre, proposal.corridor)
    if _outdated(await centre.storage.revision(proposal.revision_id), now, proposal.plan):
        raise ConflictError(f"someone else changed {proposal.corridor} in the meantime. Try again.")
    source = f"proposal {proposal.id} for plan {proposal.plan}" + ", from simulated logs" * proposal.simulated

    def decide(db: Connection) -> None:
        proposals.decide(db, proposal.id, "accepted", actor, reason, centre.clock.now())

    return Edit(await centre.compute(partial(_draft, now, proposal)), source, also=decide)


async def dismiss(centre: Centre, proposal_id: int, actor: str, reason: str, *, dry_run: bool) -> Standing:
    check_reason(reason)
    proposal, now = await centre.storage.read(proposals.get_proposal, proposal_id), centre.clock.now()
    proposals.require_open(proposal)

    def decide(db: Connection) -> None:
        proposals.decide(db, proposal.id, "dismissed", actor, reason, now)
        said = ": ".join(filter(None, [f"proposal {proposal.id} for plan {proposal.plan}", reason]))
        states.add_action(db, proposal.corridor_id, Action(now, "dismiss", actor, said))

    if not dry_run:
        await centre.storage.write(decide)
    return Standing(replace(proposal, state="dismissed", decided_at=now, decided_by=actor, reason=reason), "")


def _draft(old: Revision, proposal: Proposal) -> Draft:
    offer = proposal.offer
    timings = {**old.timings, proposal.plan: offer.timing}
    return Draft.after(old, with_plan(old.corridor, offer.plan), timings, list(offer.notes))


async def _standing(centre: Centre, proposal: Proposal) -> Standing:
    if proposal.state != "open":
        return Standing(proposal, "")
    state = await centre.storage.read(states.state_of, proposal.corridor_id)
    if state.mode == "retired":
        return Standing(proposal, "the corridor has been retired, or has joined a network")
    try:
        then, now = [await centre.storage.revision(each) for each in (proposal.revision_id, state.revision_id)]
    except InputError:
        return Standing(proposal, "the stored corridor is damaged")
    return Standing(proposal, _outdated(then, now, proposal.plan))


def _outdated(then: Revision, now: Revision, plan: str) -> str:
    """Other plans, the schedule and addresses may change under it."""

    def street(revision: Revision) -> object:
        area = revision.corridor
        cabinets = [
            replace(each, connection=controller.Connection(), log_id=None, detectors=()) for each in area.controllers
        ]
        return area.name, area.drive_on, area.views, cabinets

    plans = [next((each for each in revision.corridor.plans if each.name == plan), None) for revision in (then, now)]
    if plans[0] != plans[1] or plan not in now.timings or then.timings[plan].settings != now.timings[plan].settings:
        return f"plan {plan} has been changed since it was made"
    if street(then) != street(now):
        return "the corridor's name or signals have been changed since it was made"
    wired = [[(each.log_id, each.detectors) for each in revision.corridor.controllers] for revision in (then, now)]
    return "" if wired[0] == wired[1] else "the detectors or log ids have been changed since it was made"
