"""A controller's phases and its filed timing, from [Phases] and [Timeplans]."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Final

from throughband.corridor.controller import Controller, Phase, PhaseSequence
from throughband.corridor.limits import TOLERANCE
from throughband.corridor.notes import Notes
from throughband.corridor.rings import phase_starts
from throughband.errors import InputError
from throughband.formats.utdf.actuation import read_actuation
from throughband.formats.utdf.sections import Utdf

UNCOORDINATED: Final = (1, 2)
"""Values of Control Type."""
LATER_GREEN, YELLOW, RED, FIRST_GREEN, DONT_WALK = range(5)
"""Values of Referenced To."""


@dataclass(frozen=True)
class Timeplan:
    controller: Controller
    cycle: float
    splits: Mapping[int, float]
    sequence: PhaseSequence
    zero: float
    """When the first barrier starts, on the file's system clock."""
    uncoordinated: bool
    reference: tuple[int, ...]
    """The reference phases that are in use."""
    min_splits: Mapping[int, float]
    locked: bool
    pedestrians: Mapping[int, float]

    @property
    def starts(self) -> dict[int, float]:
        """On the system clock, and not wrapped at the end of the cycle, so that earlier means smaller."""
        return {n: self.zero + start for n, start in phase_starts(self.controller, self.sequence, self.splits).items()}


def phase_columns(utdf: Utdf) -> dict[int, str]:
    return {int(name[1:]): name for name in utdf.phases.columns if re.fullmatch(r"D[0-9]{1,2}", name)}


def read_timeplan(utdf: Utdf, node: str, notes: Notes) -> Timeplan:
    plans, table = utdf.timeplans, utdf.phases
    cycle = plans.need(node, "Cycle Length")
    if cycle <= 0:
        raise plans.error(node, "Cycle Length", "", f"it is {cycle:g}. Give the cycle in seconds.")
    columns = {number: column for number, column in sorted(phase_columns(utdf).items()) if _in_use(utdf, node, column)}
    if not columns:
        raise InputError(
            f"node {node} has no timed phase in [Phases]. Time it in Synchro, or end the corridor before it."
        )
    places = {number: _place(utdf, node, column) for number, column in columns.items()}
    for number in [number for number in columns if _is_dummy(utdf, node, columns, places, number)]:
        notes.add(
            "a phase that starts where it ends takes no time, and is left out: {}.", f"phase {number} at node {node}"
        )
        del columns[number], places[number]
    if len(set(places.values())) < len(places):
        raise table.error(node, "BRP", "", "two phases have the same barrier, ring and position. Correct one.")
    phases = tuple(_phase(utdf, node, number, column, places[number]) for number, column in columns.items())
    controller = Controller(node, phases)
    order = sorted(places, key=places.__getitem__)
    sequence = tuple(tuple(n for n in order if places[n][1] == ring) for ring in sorted({p.ring for p in phases}))
    spans = {phase.number: _span(utdf, node, columns[phase.number], phase, cycle) for phase in phases}
    zero, splits = _lay_out(controller, sequence, spans, cycle, notes)
    control = plans.need(node, "Control Type")
    if control not in range(4):
        raise plans.error(node, "Control Type", "", f"{control:g} is not known. Use 0, 1, 2 or 3.")
    reference = tuple(n for n in divmod(plans.whole(node, "Reference Phase"), 100) if n in splits)
    min_splits = {
        n: least for n, column in columns.items() if (least := table.number(node, "MinSplit", column) or 0) > 0
    }
    locked = plans.flag(node, "Lock Timings")
    controller, pedestrians = read_actuation(table, controller, columns, int(control), notes)
    timeplan = Timeplan(
        controller, cycle, splits, sequence, zero, control in UNCOORDINATED, reference, min_splits, locked, pedestrians
    )
    filed, implied = plans.number(node, "Offset"), reference_time(utdf, timeplan)
    if filed is not None and implied is not None and abs(_gap(filed, implied, cycle)) > TOLERANCE:
        place = f"node {node}: its Offset is {filed:g} s, but its phase times give {implied % cycle:g} s"
        notes.add("{}. The phase times are used.", place)
    return timeplan


def reference_time(utdf: Utdf, timeplan: Timeplan) -> float | None:
    """What the file's Offset must be for these phase times. None where the file names no reference."""
    node, starts = timeplan.controller.id, timeplan.starts
    point = utdf.timeplans.number(node, "Referenced To")
    if not timeplan.reference or point not in range(5):
        return None
    times = []
    for number in timeplan.reference:
        end = starts[number] + timeplan.splits[number]
        yellow = end - timeplan.controller.phase[number].clearance
        flashing = yellow - flashing_lead(utdf, node, number)
        times.append({YELLOW: yellow, RED: end, DONT_WALK: flashing}.get(int(point or 0), starts[number]))
    return max(times) if point == LATER_GREEN else min(times)


def flashing_lead(utdf: Utdf, node: str, number: int) -> float:
    """How long Yield170 comes before Yield. That depends on the recall, so the file's own choice is kept."""
    table, column = utdf.phases, phase_columns(utdf)[number]
    same = table.number(node, "Yield170", column) in (None, table.number(node, "Yield", column))
    return 0.0 if same else table.number(node, "DontWalk", column) or 0.0


def _in_use(utdf: Utdf, node: str, column: str) -> bool:
    """Synchro leaves an unused phase blank, and other programs fill it with zeros."""
    start, end, green = (utdf.phases.number(node, record, column) for record in ("Start", "End", "MaxGreen"))
    return bool(green) or start != end


def _is_dummy(
    utdf: Utdf, node: str, columns: Mapping[int, str], places: Mapping[int, tuple[int, int, int]], number: int
) -> bool:
    """A phase whose Start is its End lasts the whole cycle only where it has its ring to itself, in the one barrier."""
    start, end = (utdf.phases.number(node, record, columns[number]) for record in ("Start", "End"))
    others = [place for other, place in places.items() if other != number]
    crowded = any(barrier != places[number][0] or ring == places[number][1] for barrier, ring, _ in others)
    lasting = any(utdf.phases.number(node, "Start", c) != utdf.phases.number(node, "End", c) for c in columns.values())
    return start is not None and start == end and crowded and lasting


def _place(utdf: Utdf, node: str, column: str) -> tuple[int, int, int]:
    code = utdf.phases.whole(node, "BRP", column)
    if not re.fullmatch("[1-4][1-4][1-9]", str(code)):
        message = "expected a barrier and a ring, each from 1 to 4, and a position, such as 112. Correct it."
        raise utdf.phases.error(node, "BRP", column, message)
    return code // 100, code // 10 % 10, code % 10


def _phase(utdf: Utdf, node: str, number: int, column: str, place: tuple[int, int, int]) -> Phase:
    green, yellow, red = (utdf.phases.need(node, record, column) for record in ("MinGreen", "Yellow", "AllRed"))
    walk, ped_clear = (utdf.phases.number(node, record, column) or 0.0 for record in ("Walk", "DontWalk"))
    return Phase(number, place[1], place[0], green, yellow, red, walk, ped_clear)


def _span(utdf: Utdf, node: str, column: str, phase: Phase, cycle: float) -> tuple[float, float]:
    """Start and split."""
    table = utdf.phases
    start, end = table.need(node, "Start", column), table.need(node, "End", column)
    yellow = table.number(node, "Yield", column)
    if yellow is not None and abs(_gap(end, yellow + phase.clearance, cycle)) > TOLERANCE:
        message = f"it is {end:g}, but Yield, Yellow and AllRed add up to {(yellow + phase.clearance) % cycle:g}."
        raise table.error(node, "End", column, f"{message} Correct one, or export the file again.")
    return start, round((end - start) % cycle, 3) % cycle or cycle


def _lay_out(
    controller: Controller,
    sequence: PhaseSequence,
    spans: Mapping[int, tuple[float, float]],
    cycle: float,
    notes: Notes,
) -> tuple[float, dict[int, float]]:
    """When the first barrier starts, and splits that fill every barrier. The filed times must bear out the order."""
    groups = controller.barriers(sequence)
    fullest = [max(rings, key=lambda ring: round(sum(spans[n][1] for n in ring), 3)) for rings in groups]
    opens = [spans[ring[0]][0] for ring in fullest]
    splits: dict[int, float] = {}
    total = 0.0
    for rings, start, following in zip(groups, opens, [*opens[1:], opens[0]], strict=True):
        length = round((following - start) % cycle, 3) or cycle
        total += length
        for ring in rings:
            # Each phase lasts until the next one starts: a ring that is early at the barrier waits there in green.
            filed = [(spans[n][0] - start + TOLERANCE) % cycle - TOLERANCE for n in ring]
            edges = [0.0, *filed[1:], length]
            for index, number in enumerate(ring):
                splits[number] = round(edges[index + 1] - edges[index], 3)
                if filed[index] + spans[number][1] > edges[index + 1] + TOLERANCE:
                    raise _disorder(controller.id, f"phase {number} overlaps what follows it")
    if abs(total - cycle) > TOLERANCE:
        raise _disorder(controller.id, "the barriers do not follow each other")
    for number, split in splits.items():
        if split - spans[number][1] > TOLERANCE:
            place = f"phase {number} at node {controller.id} ({split:g} s, filed with {spans[number][1]:g} s)"
            notes.add("a phase that leaves a gap in its ring is held green through the gap: {}.", place)
    return opens[0], dict(sorted(splits.items()))


def _disorder(node: str, fault: str) -> InputError:
    return InputError(
        f"[Phases], node {node}: Start and End do not fit the order in BRP and the cycle length: {fault}. "
        "Correct them, or export the file again."
    )


def _gap(one: float, other: float, cycle: float) -> float:
    return (one - other + cycle / 2) % cycle - cycle / 2
