"""CSV for people: the timing sheet that goes into the cabinet."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Final

from throughband.corridor.actuation import called_phase
from throughband.corridor.network import Area
from throughband.corridor.rings import local_starts
from throughband.corridor.units import Units
from throughband.planning.lanes import lane_groups
from throughband.planning.timing import AnyTiming, Measures, MovementMeasures, NetworkTiming, Setting

_HEADER: Final = (
    *("Corridor", "Plan", "Controller", "Signals", "Cycle (s)", "Offset to first coordinated green (s)"),
    *("Ring", "Barrier", "Order", "Phase", "Coordinated", "Split (s)", "Green (s)", "Yellow (s)", "Red (s)"),
    *("Green starts (s)", "Yellow starts (s)", "Min green (s)", "Walk (s)", "Ped clear (s)", "Note"),
)
_BETWEEN: Final = " | "
# Also after a semicolon or a tab, at which a spreadsheet in another locale starts a new cell.
_FORMULA: Final = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@\uff1d\uff0b\uff0d\uff20])|^(?=[\t\r])")


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """CSV in which text stays text: an apostrophe goes before any that a spreadsheet would run as a formula."""
    out = io.StringIO()
    csv.writer(out).writerows(map(_cell, row) for row in rows)
    return out.getvalue()


def timing_sheet(corridor: Area, timing: AnyTiming) -> str:
    """One row for each phase of each controller, in order of service. Starts count from the offset.

    With a prediction, further columns have the measures of the movements that each phase serves.
    """
    parts = timing.corridors if isinstance(timing, NetworkTiming) else (timing,)
    measured = {(m.signal, m.movement): m for part in parts if part.prediction for m in part.prediction.movements}
    movements = list(measured.values())
    titles = ("Capacity", "v/c", "Delay (s)", "LOS", f"Queue ({corridor.units.length_label})")
    more = ("Movements", "Volume", *(f"{title} {side}" for title in titles for side in ("before", "after")))
    rows: list[Iterable[object]] = [(*_HEADER, *(more if movements else ()))]
    for key, setting in timing.settings.items():
        signals = "; ".join(signal.name for signal in corridor.signals_of[key])
        head = (corridor.name, timing.plan, key, signals, setting.cycle, setting.offset)
        if setting.free:
            rows.append(
                (*head[:4], *[None] * (len(_HEADER) - 5), "runs free", *[None] * len(more if movements else ()))
            )
        else:
            numbers = (number for ring in setting.sequence for number in ring)
            for number, row in zip(numbers, _phase_rows(corridor, key, setting), strict=True):
                served = _served(corridor, key, setting, number, movements)
                cells = [_BETWEEN.join(texts).strip(_BETWEEN) for texts in zip(*served, strict=True)]
                rows.append((*head, *row, *(cells or [""] * len(more) if movements else ())))
    return csv_text(rows)


def measure_texts(units: Units, measures: Measures) -> tuple[str, ...]:
    """Capacity, ratio, delay, level of service and queue, as they are shown."""
    queue = units.show_length(measures.queue)
    return (
        f"{measures.capacity:.0f}",
        f"{measures.ratio:.2f}",
        f"{measures.delay:.1f}",
        measures.level_of_service,
        f"{queue:.0f}",
    )


def _served(
    corridor: Area, key: str, setting: Setting, number: int, movements: Sequence[MovementMeasures]
) -> Iterator[tuple[str, ...]]:
    """Each movement stands once: under the phase that its lanes call, or if it is free under a coordinated one."""
    signals = corridor.right_handed.signals_of[key]
    for signal in signals:
        hosts = {m.name: group.host for group in lane_groups(signal) for m in group.movements}
        for each in (each for each in movements if each.signal == signal.id):
            if (called_phase(hosts[each.movement], setting.splits) or setting.coordinated[0]) == number:
                before = measure_texts(corridor.units, each.before) if each.before else ("",) * 5
                pairs = zip(before, measure_texts(corridor.units, each.after), strict=True)
                name = f"{each.movement} at {signal.name}" if signals[1:] else each.movement
                yield name, f"{each.volume:.0f}", *(text for pair in pairs for text in pair)


def _phase_rows(corridor: Area, key: str, setting: Setting) -> Iterable[tuple[object, ...]]:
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
