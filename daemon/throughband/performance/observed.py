"""A controller's quarter hours, with what its corridor says of the day and of the phases."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from throughband.corridor.model import DIRECTIONS
from throughband.corridor.network import Area
from throughband.corridor.timetable import day_kind
from throughband.performance.quarters import Quarter


@dataclass(frozen=True)
class Observed:
    controller: str
    day_kind: str
    coordinated: Collection[int]
    arrows: Collection[int]
    """Phases whose traffic may also go on another's green, so that its wait for their own says little."""
    quarter: Quarter


def observed(area: Area, key: str, quarters: Iterable[Quarter]) -> list[Observed]:
    """Those of a controller's quarters that can be compared."""
    movements = [movement for signal in area.views_of[key] for movement in signal.movements]
    arrows = {n for m in movements if m.permitted for n in m.phases}
    arrows -= {n for m in movements if m.turn == "through" for n in m.phases}
    main = _along(area, key) if crosses(area, key) else coordinated_phases(area, key)
    usable = [each for each in quarters if each.usable]
    kinds = {day: day_kind(area, day) for day in {each.start.date() for each in usable}}
    return [Observed(key, kinds[each.start.date()], main, arrows, each) for each in usable]


def coordinated_phases(area: Area, key: str) -> set[int]:
    """In any plan."""
    return {number for plan in area.plans if key in plan.programmes for number in plan.programmes[key].coordinated}


def crossing_phases(area: Area, key: str) -> set[int]:
    """The through phases that are not coordinated."""
    movements = (movement for signal in area.views_of[key] for movement in signal.movements)
    return {n for m in movements if m.turn == "through" for n in m.phases} - coordinated_phases(area, key)


def crosses(area: Area, key: str) -> bool:
    """Whether the controller is coordinated on another street's phases, as a crossing is for one of its streets."""
    own = _along(area, key)
    return bool(own) and own.isdisjoint(coordinated_phases(area, key))


def _along(area: Area, key: str) -> set[int]:
    through = (signal.through(direction) for signal in area.views_of[key] for direction in DIRECTIONS)
    return {number for movement in through if movement for number in movement.phases}
