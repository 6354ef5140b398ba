"""Write a timing back into a copy of the UTDF file that the corridor came from."""

import re
from dataclasses import replace
from typing import Final

from throughband.corridor.network import Area
from throughband.corridor.notes import Notes
from throughband.corridor.rings import phase_starts
from throughband.errors import InputError
from throughband.formats.source import decode, naming
from throughband.formats.utdf.sections import Section, Utdf, read_sections
from throughband.formats.utdf.timeplans import (
    FIRST_GREEN,
    Timeplan,
    flashing_lead,
    phase_columns,
    read_timeplan,
    reference_time,
)
from throughband.planning.timing import AnyTiming, Setting

_COORDINATED: Final = 3
"""The Control Type of an actuated, coordinated controller."""


def write_timing(data: bytes, filename: str, corridor: Area, timing: AnyTiming, *, volumes: bool = False) -> bytes:
    """Only cells whose values change are rewritten. Every other byte stays as it was. `volumes` writes those too."""
    with naming(filename):
        source = decode(data)
        copy = _Copy(read_sections(source.text), source.text)
        for node, setting in timing.settings.items():
            if node not in copy.utdf.timeplans.rows:
                raise InputError(
                    f"it has no controller {node} for {corridor.label(node)}. Use the file that the corridor came from."
                )
            if setting.free:
                continue
            filed = read_timeplan(copy.utdf, node, Notes())
            _check_same(corridor, filed, setting)
            _write_controller(copy, filed, setting)
        for node, counted in corridor.plan(timing.plan).volumes.items() if volumes else ():
            for movement in counted.keys() & copy.utdf.lanes.columns.keys():
                copy.put(copy.utdf.lanes, node, "Volume", round(counted[movement]), movement)
        return source.with_lines(copy.changed)


class _Copy:
    def __init__(self, utdf: Utdf, text: str) -> None:
        self.utdf = utdf
        self.changed: dict[int, str] = {}
        self._lines = text.split("\n")
        self._cell = re.compile(rf'(?:^|{utdf.delimiter})( *"(?:[^"]|"")*"[^{utdf.delimiter}]*|[^{utdf.delimiter}]*)')

    def put(self, section: Section, node: str, record: str, value: float, column: str = "DATA") -> None:
        """A record that the file does not have is left out: programs other than Synchro write fewer."""
        row = section.rows[node].get(record.lower())
        if row is None or section.guess(node, record, column) == round(value, 2):
            return
        delimiter, index = self.utdf.delimiter, section.columns[column]
        line = self.changed.get(row[0], self._lines[row[0] - 1])
        cells = self._cell.findall(" " + line)
        cells[0] = cells[0][1:]
        cells += [""] * (index + 1 - len(cells))
        shown = section.numbers.show(value)
        cells[index] = f'"{shown}"' if delimiter in shown or '"' in cells[index] else shown
        self.changed[row[0]] = delimiter.join(cells)


def _check_same(corridor: Area, filed: Timeplan, setting: Setting) -> None:
    node = filed.controller.id
    ours = [corridor.controller[node].phase[number] for number in sorted(setting.splits)]
    theirs = filed.controller.phases
    if [(p.number, p.ring, p.barrier) for p in ours] != [(p.number, p.ring, p.barrier) for p in theirs] or any(
        other.clearance > one.clearance + 0.01 or other.min_green > one.min_green
        for one, other in zip(ours, theirs, strict=True)
    ):
        raise InputError(
            f"node {node} has other phases, or longer minimums or clearances, than {corridor.label(node)}. "
            "Use the file that this plan came from, or import this one first."
        )


def _write_controller(copy: _Copy, filed: Timeplan, setting: Setting) -> None:
    utdf, controller, node = copy.utdf, filed.controller, filed.controller.id
    local = phase_starts(controller, setting.sequence, setting.splits)
    zero = setting.offset - min(local[number] for number in setting.coordinated)
    planned = replace(filed, cycle=setting.cycle, splits=setting.splits, sequence=setting.sequence, zero=zero)
    offset = reference_time(utdf, planned)
    if offset is None:
        offset, reference = setting.offset, setting.coordinated[:2]
        copy.put(utdf.timeplans, node, "Referenced To", FIRST_GREEN)
        copy.put(
            utdf.timeplans,
            node,
            "Reference Phase",
            reference[0] * 100 + reference[1] if reference[1:] else reference[0],
        )

    def wrapped(time: float) -> float:
        return round(time, 2) % setting.cycle

    copy.put(utdf.timeplans, node, "Cycle Length", setting.cycle)
    copy.put(utdf.timeplans, node, "Offset", wrapped(offset))
    if filed.uncoordinated:
        copy.put(utdf.timeplans, node, "Control Type", _COORDINATED)
    columns = phase_columns(utdf)
    for number, start in planned.starts.items():
        green = setting.splits[number] - controller.phase[number].clearance
        times = {"Start": start, "Yield": start + green, "Yield170": start + green - flashing_lead(utdf, node, number)}
        for record, time in times.items():
            copy.put(utdf.phases, node, record, wrapped(time), columns[number])
            copy.put(utdf.phases, node, "Local" + record, wrapped(time - offset), columns[number])
        copy.put(utdf.phases, node, "End", wrapped(start + setting.splits[number]), columns[number])
        copy.put(utdf.phases, node, "MaxGreen", green, columns[number])
    for ring in (ring for rings in controller.barriers(setting.sequence) for ring in rings):
        # The phases in use trade places among themselves, so that none takes the place of an unused one.
        places = sorted(utdf.phases.whole(node, "BRP", columns[number]) for number in ring)
        for number, place in zip(ring, places, strict=True):
            copy.put(utdf.phases, node, "BRP", place, columns[number])
