"""A timing under an engineer's hand, before it is stored. Nothing here reads a controller or writes anything."""

import hashlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

from throughband.control.deployment.timings import with_timing
from throughband.control.field.centre import Centre
from throughband.corridor.model import Corridor
from throughband.corridor.network import Network
from throughband.corridor.plan import Plan
from throughband.errors import ConflictError, InputError
from throughband.planning.handles import check_setting
from throughband.planning.measure import measure_timing
from throughband.planning.network.clocks import clocks_of
from throughband.planning.network.measure import measure_corridor, plan_along
from throughband.planning.network.sketching import QuickForecast, around_locks
from throughband.planning.timing import Performance, Setting, Timing
from throughband.store import states
from throughband.store.revisions import Revision

Edits = Mapping[str, Setting]
"""By controller id: what differs from the stored timing."""


@dataclass(frozen=True)
class Sketch:
    timing: Timing
    performance: Performance | None
    crossings: Mapping[str, Timing]
    """The other corridors through the controllers that were edited."""


class Sketchbook:
    """One plan of one corridor, as one revision stores it."""

    def __init__(self, revision: Revision, corridor: Corridor, plan: str) -> None:
        self.revision, self.corridor, self.stored = revision, corridor, revision.timings[plan].settings
        self.plan: Plan = revision.corridor.plan(plan)
        self._own = plan_along(corridor, self.plan)

    @cached_property
    def basis(self) -> str:
        """It changes with the plan or its timing, and with nothing else."""
        return hashlib.sha256(ascii((self.plan, self.stored)).encode()).hexdigest()[:32]

    @cached_property
    def before(self) -> Sketch:
        return Sketch(self._measured(self.corridor, self.stored), self._forecast.performance(self.stored), {})

    def checked(self, edits: Edits) -> dict[str, Setting]:
        for key, setting in edits.items():
            if key not in self.corridor.controller or self.stored[key].free:
                raise InputError(f"{self.corridor.name} has no controller {key!r} with a timing in this plan.")
            check_setting(self.revision.corridor, self.plan, key, self.stored[key], setting)
        return {key: setting for key, setting in edits.items() if setting != self.stored[key]}

    def sketch(self, edits: Edits) -> Sketch:
        settings = {**self.stored, **edits}
        crossings = {each.name: self._measured(each, settings) for each in self.crossed_by(edits)}
        return Sketch(self._measured(self.corridor, settings), self._forecast.performance(settings), crossings)

    def crossed_by(self, keys: Collection[str]) -> list[Corridor]:
        area = self.revision.corridor
        others = area.serving(self.plan).corridors if isinstance(area, Network) else ()
        return [
            each for each in others if each.name != self.corridor.name and not each.controller.keys().isdisjoint(keys)
        ]

    def as_stored(self, corridor: Corridor) -> Timing:
        return self._measured(corridor, self.stored)

    async def optimised(self, centre: Centre, edits: Edits, locked: Collection[str], method: str, splits: str) -> Edits:
        settings = {key: edits.get(key, self.stored[key]) for key in self.corridor.controller}
        found = await centre.plan(partial(around_locks, self.corridor, self._own, settings, locked, method, splits))
        return self.checked({key: setting for key, setting in found.items() if not setting.free})

    @cached_property
    def _forecast(self) -> QuickForecast:
        return QuickForecast(self.corridor, self._own)

    def _measured(self, corridor: Corridor, settings: Mapping[str, Setting]) -> Timing:
        area, stored = self.revision.corridor, self.revision.timings[self.plan.name]
        timed = {key: setting for key, setting in settings.items() if not setting.free}
        if isinstance(area, Network):
            clocks = clocks_of(area.serving(self.plan), timed)
            return measure_corridor(corridor, plan_along(corridor, self.plan), stored.method, timed, clocks)
        return measure_timing(corridor, self.plan, stored.method, stored.cycle, timed)


async def sketchbook(centre: Centre, name: str, plan: str | None, kept: dict[object, Sketchbook]) -> Sketchbook:
    """`kept` holds those that are open, since the model in each takes a moment to build."""
    state = await centre.storage.read(states.find_state, name, members=True)
    revision = await centre.storage.revision(state.revision_id)
    corridor = revision.seen_from(state.member)
    if not isinstance(corridor, Corridor):
        raise InputError(f"{name} is a network. Its timings are edited one corridor at a time.")
    if state.mode == "retired":
        raise ConflictError(states.why_retired(name))
    plan = corridor.plan(plan).name
    if (book := kept.get(key := (revision.id, name, plan))) is None:
        book = kept[key] = Sketchbook(await with_timing(centre, revision, plan), corridor, plan)
        for old in list(kept)[:-8]:
            del kept[old]
    return book
