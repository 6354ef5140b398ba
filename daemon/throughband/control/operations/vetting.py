"""Finding now what the daemon would stumble on at six in the morning. No controller is contacted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial

from throughband.control.field.centre import Centre
from throughband.control.field.controllers import endpoint_of
from throughband.control.operations.changes import changes_between
from throughband.control.runtime.settings import Settings
from throughband.corridor.network import Area
from throughband.corridor.notes import across_plans
from throughband.corridor.rules import check_addresses
from throughband.corridor.schedule_rules import past_events
from throughband.corridor.warnings import corridor_warnings
from throughband.errors import InputError
from throughband.planning.areas import new_timing
from throughband.planning.timing import AnyTiming
from throughband.store import revisions, states
from throughband.store.revisions import Revision
from throughband_adapters.contract import Context
from throughband_adapters.errors import ConfigurationError
from throughband_adapters.registry import open_adapter


@dataclass(frozen=True)
class Finding:
    corridor: str
    plans: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    would_change: list[str] = field(default_factory=list)
    """The plans whose timing `retime` would change."""


def vet(corridor: Area, settings: Settings) -> list[str]:
    """Raises for the first problem, and returns the warnings. Planning is left to the caller."""
    if problems := _problems(corridor, settings):
        raise InputError(problems[0])
    return [*_lacking_credentials(corridor, settings), *_warnings(corridor, settings)]


def timing_warnings(timings: Mapping[str, AnyTiming], known: Sequence[str]) -> list[str]:
    said = "\n".join(known)
    return across_plans({plan: [text for text in each.warnings if text not in said] for plan, each in timings.items()})


async def review(centre: Centre) -> list[Finding]:
    """Vet every stored corridor again, under today's settings, and compute its plans afresh."""
    found = []
    for state in await centre.storage.read(states.all_states):
        try:
            revision = await centre.storage.revision(state.revision_id)
        except InputError as error:
            found.append(Finding(state.name, problems=[str(error)]))
            continue
        found.append(await centre.compute(partial(_examine, revision, centre.settings)))
        try:
            await centre.storage.read(revisions.require_own_addresses, revision.corridor, state.id)
        except InputError as error:
            found[-1].problems.append(str(error))
    return found


def _examine(revision: Revision, settings: Settings) -> Finding:
    corridor, timings = revision.corridor, dict(revision.timings)
    problems = [*_problems(corridor, settings), *_lacking_credentials(corridor, settings)]
    found = Finding(corridor.name, [plan.name for plan in corridor.plans], problems, _warnings(corridor, settings))
    for plan in found.plans:
        stored = revision.timings.get(plan)
        try:
            fresh = new_timing(
                corridor, plan, revision.timings, settings.thin_band, stored.settings if stored else None
            )
        except InputError as error:
            if stored:
                found.warnings.append(f"plan {plan} keeps its stored timing, and cannot be computed again: {error}")
            else:
                found.problems.append(str(error))
            continue
        timings.setdefault(plan, fresh)
        differing = [each.name for each in changes_between(revision, timings[plan], revision, fresh) if each.changed]
        if differing:
            found.would_change.append(plan)
            found.warnings.append(
                f"plan {plan}: computed today, its timing would differ at {', '.join(differing)}. "
                "The stored one stays. `retime --dry-run` shows both."
            )
    found.warnings.extend(timing_warnings(timings, found.warnings))
    return found


def _problems(corridor: Area, settings: Settings) -> list[str]:
    problems = []
    for controller in corridor.controllers:
        try:
            open_adapter(endpoint_of(corridor, controller, settings), Context())
        except ConfigurationError as error:
            problems.append(str(error))
    try:
        check_addresses(corridor)
    except InputError as error:
        problems.append(str(error))
    return problems


def _warnings(corridor: Area, settings: Settings) -> list[str]:
    found = [*corridor_warnings(corridor), *past_events(corridor, datetime.now(UTC))]
    for connection in (controller.connection for controller in corridor.controllers):
        named = settings.credentials.get((connection.credentials or "").lower())
        if named and named.networks is None and "://127." not in (connection.address or "://127."):
            found.append(
                f"the credentials '{connection.credentials}' can be sent to any address that a corridor gives. "
                "Limit them with `networks` in the settings."
            )
    return list(dict.fromkeys(found))


def _lacking_credentials(corridor: Area, settings: Settings) -> list[str]:
    named = dict.fromkeys(controller.connection.credentials for controller in corridor.controllers)
    lacking = [name for name in named if name and name.lower() not in settings.credentials]
    return [f"the settings have no credentials '{name}' yet. A deployment needs them." for name in lacking]
