"""CSV for people: the timing sheet that goes into the cabinet."""

import csv
import io
import re
from collections.abc import Iterable
from typing import Final

from throughband.corridor.model import Corridor
from throughband.corridor.rings import local_starts
from throughband.planning.timing import Setting, Timing

_HEADER: Final = (
    *("Corridor", "Plan", "Controller", "Signals", "Cycle (s)", "Offset to first coordinated green (s)"),
    *("Ring", "Barrier", "Order", "Phase", "Coordinated", "Split (s)", "Green (s)", "Yellow (s)", "Red (s)"),
    *("Green starts (s)", "Yellow starts (s)", "Min green (s)", "Walk (s)", "Ped clear (s)", "Note"),
)
# Also after a semicolon or a tab, at which a spreadsheet in another locale starts a new cell.
_FORMULA: Final = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@\uff1d\uff0b\uff0d\uff20])|^(?=[\t\r])")


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """CSV in which text stays text: an apostrophe goes before any that a spreadsheet would run as a formula."""
    out = io.StringIO()
    csv.writer(out).writerows(map(_cell, row) for row in rows)
    return out.getvalue()


def timing_sheet(corridor: Corridor, timing: Timing) -> str:
    """One row for each phase of each controller, in order of service. Starts count from the offset."""
    rows: list[Iterable[object]] = [_HEADER]
    for key, setting in timing.settings.items():
        signals = "; ".join(signal.name for signal in corridor.signals_of[key])
        head = (timing.corridor, timing.plan, key, signals, setting.cycle, setting.offset)
        if setting.free:
            rows.append((*head[:4], *[None] * (len(_HEADER) - 5), "runs free"))
        else:
            rows += [(*head, *row) for row in _phase_rows(corridor, key, setting)]
    return csv_text(rows)


def _phase_rows(corridor: Corridor, key: str, setting: Setting) -> Iterable[tuple[object, ...]]:
    controller = corridor.controller[key]
    starts = local_starts(controller, setting.sequence, setting.splits, setting.coordinated)
    for ring in setting.sequence:
        for order, number in enumerate(ring, 1):
            phase, split = controller.phase[number], setting.splits[number]
            green = split - phase.clearance
            start, end = starts[number] % setting.cycle, (starts[number] + green) % setting.cycle
            short = phase.walk + phase.ped_clear > 0 and round(phase.crossing_minimum - split, 2) > 0
            notes = [f"crossing needs {phase.crossing_minimum:g} s"] if short else []
            times: tuple[float | None, ...] = (split, green, phase.yellow, phase.red, start, end)
            if not phase.yellow:  # Nobody must key in a yellow of 0 s from this.
                times = (split, None, None, None, start, None)
                notes.append("no clearance was given: keep the controller's own")
            yield (
                *(phase.ring, phase.barrier, order, number, "yes" if number in setting.coordinated else ""),
                *(time and round(time, 2) for time in (*times, phase.min_green, phase.walk, phase.ped_clear)),
                "; ".join(notes),
            )


def _cell(value: object) -> object:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value if value is None or isinstance(value, int | float) else _FORMULA.sub(r"\1'", str(value))
