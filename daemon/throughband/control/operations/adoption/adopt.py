"""Adoption from end to end: read the controllers, and say what a corridor cannot express."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from throughband.control.field.centre import Centre
from throughband.control.field.controllers import FieldController, endpoint_of, together
from throughband.control.field.obstacles import clock_warning
from throughband.control.operations.adoption.plans import plan_of, with_phases
from throughband.control.operations.adoption.reading import Holdings, read_holdings
from throughband.control.operations.adoption.week import Running, Week, in_words
from throughband.control.operations.adoption.zones import find_zone
from throughband.control.operations.reports import stored_corridor
from throughband.control.runtime.clock import Clock
from throughband.control.runtime.settings import Settings
from throughband.corridor.controller import Connection
from throughband.corridor.model import Corridor
from throughband.corridor.plan import Plan
from throughband.corridor.rules import check_corridor
from throughband.corridor.schedule import FREE, Schedule
from throughband.corridor.schedule_rules import check_schedule
from throughband.errors import InputError, ThroughbandError
from throughband.formats.toml.writer import dump_corridor
from throughband.store import revisions
from throughband_adapters.contract import Context
from throughband_adapters.day_plans import FLASH, OwnSchedule
from throughband_adapters.errors import AdapterError


@dataclass(frozen=True)
class Adoption:
    corridor: Corridor
    warnings: tuple[str, ...]

    @property
    def text(self) -> str:
        """The corridor file. It opens with the warnings, so that they stay with it."""
        comments = "".join(f"# {' '.join(warning.split())}\n" for warning in self.warnings)
        return comments + dump_corridor(self.corridor)

    def to_dict(self) -> dict[str, Any]:
        plans = [plan.name for plan in self.corridor.plans]
        return {"corridor": self.corridor.name, "plans": plans, "warnings": list(self.warnings), "file": self.text}


async def adopt_stored(centre: Centre, name: str) -> Adoption:
    street = await centre.look_at(name, members=True)
    corridor = street.revision.seen_from(street.state.member)
    if not isinstance(corridor, Corridor):
        raise InputError(f"{name} is a network. Name one of its corridors.")
    return await _adopt(corridor, street.along(street.state.member), centre.clock)


async def with_stored_connections(centre: Centre, corridor: Corridor) -> Corridor:
    """One that a stored corridor drives keeps its patterns, credentials and options, unless the list gives others."""
    addresses = [each.connection.address for each in corridor.controllers if each.connection.address]
    stored: dict[str | None, Connection] = {}
    for name in set((await centre.storage.read(revisions.other_drivers, addresses, None)).values()):
        stored |= {
            each.connection.address: each.connection for each in (await stored_corridor(centre, name)).controllers
        }
    controllers = []
    for each in corridor.controllers:
        own, old = each.connection, stored.get(each.connection.address)
        if old and own.address:
            options = {**old.options, **own.options}
            own = Connection(own.url, own.patterns or old.patterns, own.credentials or old.credentials, options)
        controllers.append(replace(each, connection=own))
    return replace(corridor, controllers=tuple(controllers))


async def adopt_listed(corridor: Corridor, settings: Settings, clock: Clock | None = None) -> Adoption:
    """Of a corridor that is not in the database, and may have no more than names, distances and addresses."""
    clock = clock or Clock()
    check_schedule(corridor)
    context, controllers = Context(clock.time, lambda: False, max_requests=settings.max_requests), []
    for each in corridor.controllers:
        if each.connection.address is None:
            raise InputError(f"{corridor.label(each.id)} has no controller's address, so there is nothing to read.")
        endpoint, connection = endpoint_of(corridor, each, settings), each.connection
        controllers.append(FieldController(each.id, endpoint.url, endpoint, connection.credentials, context, clock))
    try:
        return await _adopt(corridor, controllers, clock)
    finally:
        await together(FieldController.close, controllers)


async def _adopt(old: Corridor, controllers: Sequence[FieldController], clock: Clock) -> Adoption:
    holdings, notes = await _read_all(old, controllers), list(old.notes)
    timezone = old.timezone or find_zone({old.label(key): each for key, each in holdings.items()}, clock.time())
    if old.timezone is None:
        notes.append(f"the time zone is taken to be {timezone}, which fits the controllers' clocks.")
    corridor = with_phases(replace(old, timezone=timezone, plans=(), notes=()), holdings, notes)
    notes += _controller_notes(corridor, holdings)
    week = Week([each.setup.schedule or OwnSchedule(()) for each in holdings.values()])
    plans, names = _plans(corridor, holdings, week, notes)
    if not plans:
        raise ThroughbandError(f"the controllers share no coordinated pattern that could be adopted. {' '.join(notes)}")
    if special := week.special_days():
        notes.append("their day plans for holidays or seasons are left to them, by exceptions that run `local`.")
    if dropped := [plan.name for plan in old.plans if plan.name not in [new.name for new in plans]]:
        notes.append(f"the corridor's plans {', '.join(dropped)} and its schedule are not in this file.")
    schedule = Schedule(week.entries(names), events=special)
    return Adoption(check_corridor(replace(corridor, plans=tuple(plans), schedule=schedule)), tuple(notes))


async def _read_all(corridor: Corridor, controllers: Sequence[FieldController]) -> dict[str, Holdings]:
    async def read(controller: FieldController) -> Holdings | str:
        try:
            simulated = corridor.controller[controller.id].connection.address is None
            return await read_holdings(controller, simulated=simulated)
        except AdapterError as error:
            return str(error)

    found = await together(read, controllers)
    if failures := [each for each in found if isinstance(each, str)]:
        raise ThroughbandError(f"not every controller could be read. {'. '.join(failures)}.")
    return {c.id: each for c, each in zip(controllers, found, strict=True) if isinstance(each, Holdings)}


def _controller_notes(corridor: Corridor, holdings: Mapping[str, Holdings]) -> list[str]:
    """Each is said once, with every signal that it holds for."""
    signals: dict[str, list[str]] = {}
    for key, found in holdings.items():
        texts = [*found.notes, *found.setup.problems, *found.setup.notes]
        day_plans = found.setup.schedule.day_plans if found.setup.schedule else ()
        if any(action.outputs for plan in day_plans for action in plan.actions):
            texts.append(
                "its own schedule switches outputs, such as beacons, which a corridor cannot. "
                "Check that they still switch under a central command"
            )
        texts += filter(None, [clock_warning(found.status)])
        if found.status.command not in (None, *found.owned):
            texts.append("another system commands it now. What is adopted is its own schedule")
        for text in texts:
            signals.setdefault(text, []).append(corridor.label(key))
    return [f"{', '.join(names)}: {text}." for text, names in signals.items()]


def _plans(
    corridor: Corridor, holdings: Mapping[str, Holdings], week: Week, notes: list[str]
) -> tuple[list[Plan], dict[Running, str]]:
    """The plans, and the name of the plan for each thing that the controllers run together."""
    plans: dict[int, Plan] = {}
    names: dict[Running, str] = {}
    scheduled = week.by_length()
    shared = sorted(set.intersection(*(set(each.patterns) for each in holdings.values())))
    # Where all run one number, that has first claim to the name.
    for running in sorted(scheduled, key=lambda each: len(set(each) - {FREE}) > 1):
        numbers = Counter(runs for runs in running if isinstance(runs, int))
        number = numbers.most_common(1)[0][0] if numbers else 0
        cause = ""
        if set(running) == {FREE}:
            names[running] = FREE
        elif FLASH in running:
            cause = "A corridor cannot command flash."
        elif None in running:
            cause = "A corridor needs a pattern or free from each."
        elif number in plans:
            cause = "Their schedules disagree."
        else:
            try:
                plans[number] = plan_of(corridor, f"pattern-{number}", running, holdings)
                names[running] = plans[number].name
            except InputError as error:
                cause = f"That makes no plan: {error}"
        when = in_words(spell for spell in week.spells if spell.running == running)
        if cause:
            notes.append(f"{when} is left to `local`: {_who_runs(corridor, running)}. {cause}")
        elif len(set(running)) > 1:
            notes.append(f"plan {names[running]} is made of what runs {when}: {_who_runs(corridor, running)}.")
    for number in shared:
        if number not in plans and (number,) * len(holdings) not in scheduled:
            try:
                plans[number] = plan_of(corridor, f"pattern-{number}", (number,) * len(holdings), holdings)
            except InputError as error:
                notes.append(f"pattern {number} is left out: {error}")
    return [plans[number] for number in sorted(plans)], names


def _who_runs(corridor: Corridor, running: Running) -> str:
    signals: dict[str, list[str]] = {}
    for controller, runs in zip(corridor.controllers, running, strict=True):
        what = f"pattern {runs}" if isinstance(runs, int) else runs or "nothing that can be read"
        signals.setdefault(what, []).append(corridor.label(controller.id))
    if len(signals) == 1:
        return f"all run {next(iter(signals))}"
    return "; ".join(f"{what} at {', '.join(names)}" for what, names in signals.items())
