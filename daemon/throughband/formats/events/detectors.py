"""The detector file: one row a detector, as the `atspm` package has it, in CSV or Parquet."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Final

from throughband.corridor.detectors import Detector, check_detector, check_once
from throughband.corridor.notes import Notes
from throughband.corridor.units import Units
from throughband.errors import InputError
from throughband.formats.cells import Numbers, split_rows
from throughband.formats.events.columns import SIGNAL_NAMES, signal_id, spelling
from throughband.formats.events.parquet import MARK, parquet_rows
from throughband.formats.sheets import csv_text
from throughband.formats.source import decode, is_workbook, naming

_REQUIRED: Final = {"DeviceId": SIGNAL_NAMES, "Phase": ("phase",), "Function": ("function",)}
_COLUMNS: Final = {
    **_REQUIRED,
    "Parameter": ("parameter", "channel", "detectorchannel", "detchannel"),
    "Movements": ("movements", "movement"),
    "Signal": ("signal",),
}
_MEASURES: Final = {
    "Distance": re.compile(r"(?:distance(?:(?:to|from)stop(?:line|bar))?|setback)(ft|feet|m|metres|meters)?"),
    "Speed": re.compile(r"speed(mph|kmh|kph)?|(mph)"),
}
_US: Final = ("ft", "feet", "mph")


@dataclass(frozen=True)
class DetectorFile:
    detectors: Mapping[str, tuple[Detector, ...]]
    """By log id."""
    signals: Mapping[str, str]
    """By log id: the signal that the file says it is."""
    units: Units
    notes: tuple[str, ...]


def read_detectors(data: bytes, units: Units | None) -> DetectorFile:
    """`units` are those of a distance or a speed whose heading does not say."""
    rows, numbers = _rows(data)
    headings, notes = rows[0][1], Notes()
    columns, own_units = _columns(headings, units, notes)
    found: dict[str, list[Detector]] = defaultdict(list)
    signals: dict[str, str] = {}
    for place, row in rows[1:]:
        cells = {name: row[at].strip().removeprefix("'") if at < len(row) else "" for name, at in columns.items()}
        with naming(place):
            if any(cell.strip() for cell in row[len(headings) :]) or len(row) <= max(columns[c] for c in _REQUIRED):
                raise InputError(f"it has {len(row)} cells, and there are {len(headings)} columns. Correct it.")
            if not (function := cells["Function"].casefold()):
                notes.add("The detector in {} has no Function, and is not used.", place)
                continue
            if function not in ("advance", "presence"):
                notes.add("Only Advance and Presence detectors are used, and not {}.", repr(function[:40]))
                continue
            log_id, detector = signal_id(cells["DeviceId"]), _detector(cells, numbers, own_units)
        if check_detector(place, detector) not in found[log_id]:
            found[log_id].append(detector)
            check_once(place, found[log_id])
        if detector.signal:
            signals.setdefault(log_id, detector.signal)
    if not found:
        raise InputError("it lists no detector whose Function is Advance or Presence.")
    listed = {log_id: tuple(own) for log_id, own in found.items()}
    return DetectorFile(listed, signals, own_units.get("Distance", units or Units.US), tuple(notes))


def detectors_csv(detectors: Mapping[str, Sequence[Detector]]) -> str:
    def rows() -> Iterator[Sequence[str | float]]:
        yield "DeviceId", "Phase", "Parameter", "Function", "Distance (m)", "Speed (km/h)", "Movements", "Signal"
        for log_id, each in ((log_id, each) for log_id, own in detectors.items() for each in own):
            distance = "" if each.distance is None else round(each.distance, 1)
            speed = "" if each.speed is None else round(Units.METRIC.show_speed(each.speed), 1)
            counted = "+".join(each.movements), each.signal or ""
            yield log_id, each.phase, each.channel, each.function.capitalize(), distance, speed, *counted

    return csv_text(rows())


def _rows(data: bytes) -> tuple[list[tuple[str, list[str]]], Numbers]:
    if data.startswith(MARK):
        return [(f"row {number}", row) for number, row in enumerate(parquet_rows(io.BytesIO(data)))], Numbers(".")
    if is_workbook(data) or data.startswith(b"\x1f\x8b"):
        raise InputError("a detector file is plain CSV or Parquet. Save it as one of those.")
    text = decode(data).text
    delimiter = max(",;\t", key=text[:2000].count)
    rows = [(f"line {number}", row) for number, row in split_rows(text, delimiter)]
    titles = next((at for at, (_, row) in enumerate(rows[:10]) if "function" in map(spelling, row)), 0)
    rows = rows[titles:]
    if not rows:
        raise InputError("it is empty. Check that it was saved or copied in full.")
    return rows, Numbers.judge((cell for _, row in rows for cell in row), delimiter)


def _columns(headings: Sequence[str], units: Units | None, notes: Notes) -> tuple[dict[str, int], dict[str, Units]]:
    columns: dict[str, int] = {}
    own_units: dict[str, Units] = {}
    for at, heading in enumerate(headings):
        name = next((name for name, spellings in _COLUMNS.items() if spelling(heading) in spellings), None)
        for measure, pattern in _MEASURES.items():
            if found := pattern.fullmatch(spelling(heading)):
                name, unit = measure, next(filter(None, found.groups()), None)
                own_units[name] = (Units.US if unit in _US else Units.METRIC) if unit else units or Units.US
                if not unit and units is None:
                    text = "{} [has|have] no unit, so feet and mph are taken, as in ATSPM. Otherwise give --units."
                    notes.add(text, heading.strip())
        if name in columns:
            raise InputError(f"the columns {headings[columns[name]].strip()} and {heading.strip()} are one. Keep one.")
        if name:
            columns[name] = at
        elif heading.strip():
            notes.add("The detector file's column[|s] {} [is|are] not read.", repr(heading.strip()[:40]))
    for name in (name for name in (*_REQUIRED, "Parameter") if name not in columns):
        raise InputError(f"it has no column {name}. A detector file has DeviceId, Phase, Parameter and Function.")
    return columns, own_units


def _detector(cells: Mapping[str, str], numbers: Numbers, units: Mapping[str, Units]) -> Detector:
    def number(name: str) -> float | None:
        with naming(name):
            return numbers.read(cells[name]) if cells.get(name) else None

    def whole(name: str) -> int:
        if (value := number(name)) is None or not value.is_integer():
            raise InputError(f"{name} is {cells[name][:40]!r}. Give a whole number.")
        return int(value)

    advance = cells["Function"].casefold() == "advance"
    distance, speed = (number("Distance"), number("Speed")) if advance else (None, None)
    return Detector(
        channel=whole("Parameter"),
        phase=whole("Phase"),
        function="advance" if advance else "presence",
        distance=units["Distance"].read_length(distance) if distance else None,
        speed=units["Speed"].read_speed(speed) if speed else None,
        movements=tuple(filter(None, (name.strip() for name in cells.get("Movements", "").split("+")))),
        signal=cells.get("Signal") or None,
    )
