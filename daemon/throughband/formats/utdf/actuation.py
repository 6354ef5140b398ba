"""How a controller is actuated, from [Phases]. Only the model uses these, so an odd value is left out with a note."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Final

from throughband.corridor.controller import Controller, PhaseRecall
from throughband.corridor.limits import MAX_PEDESTRIANS
from throughband.corridor.notes import Notes
from throughband.errors import InputError
from throughband.formats.utdf.sections import Section

PRETIMED: Final = 0
"""A value of Control Type."""
RECALLS: Final[tuple[PhaseRecall, ...]] = ("none", "min", "ped", "max", "ped")
"""By the value of Recall. The last is rest in walk."""
MAX_PASSAGE: Final = 25.5


def read_actuation(
    table: Section, controller: Controller, columns: Mapping[int, str], control: int, notes: Notes
) -> tuple[Controller, dict[int, float]]:
    """The controller with its actuation, and the pedestrian calls an hour of each phase that has any."""
    node = controller.id

    def values(record: str, most: float, *, whole: bool = False) -> dict[int, float]:
        found = {}
        for number, column in columns.items():
            try:
                value = table.number(node, record, column)
            except InputError:
                value = -1.0
            if value is not None and 0 <= value <= most and (value.is_integer() or not whole):
                found[number] = value
            elif value is not None:
                notes.add(f"{record} cannot be read at node[|s] {{}}, so the model goes without it there.", node)
        return found

    passages, recalls = values("VehExt", MAX_PASSAGE), values("Recall", len(RECALLS) - 1, whole=True)
    # Synchro marks each phase that may run on past its maximum. A controller has one mode, so most decide.
    inhibited = list(values("InhibitMax", 1, whole=True).values())
    phases = tuple(
        replace(p, passage=passages.get(p.number, p.passage), recall=RECALLS[int(recalls.get(p.number, 0))])
        for p in controller.phases
    )
    actuated = replace(
        controller,
        phases=phases,
        control="fixed" if control == PRETIMED else "actuated",
        force_off="fixed" if 2 * sum(inhibited) > len(inhibited) else "floating",
    )
    return actuated, {number: calls for number, calls in values("PedCalls", MAX_PEDESTRIANS).items() if calls}
