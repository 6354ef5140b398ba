"""A corridor file's detectors and its schedule of proposals, read and written."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any, get_args

from throughband.corridor.detectors import Detector, Function
from throughband.corridor.schedule import Proposals
from throughband.corridor.units import Units
from throughband.formats.toml.schedule import read_days, read_time, show_days
from throughband.formats.toml.section import Section, array, each, label, number, one_of, positive, whole


def read_detectors(section: Section, units: Units) -> tuple[Detector, ...]:
    items = enumerate(section.maybe("detectors", array) or [], 1)
    return tuple(_detector(item, f"{section.place}, entry {count} of detectors", units) for count, item in items)


def _detector(item: Any, place: str, units: Units) -> Detector:
    section = Section(item, place, (field.name for field in fields(Detector)))
    distance, speed = section.maybe("distance", number), section.maybe("speed", positive)
    return Detector(
        channel=section.need("channel", whole, "2"),
        phase=section.need("phase", whole, "2"),
        function=section.need("function", one_of(get_args(Function)), '"advance"'),
        distance=None if distance is None else units.read_length(distance),
        speed=None if speed is None else units.read_speed(speed),
        movements=section.get("movements", each(label), ()),
        signal=section.maybe("signal", label),
    )


def detector_table(
    detector: Detector, length: Callable[[float], float], speed: Callable[[float], float]
) -> dict[str, Any]:
    return vars(detector) | {
        "distance": None if detector.distance is None else length(detector.distance),
        "speed": None if detector.speed is None else speed(detector.speed),
        "movements": detector.movements or None,
    }


def read_proposals(value: Any) -> Proposals:
    section = Section(value, "", ("days", "at", "gain"))
    return Proposals(
        section.need("days", read_days, '"mon"'),
        section.need("at", read_time, '"04:00"'),
        section.get("gain", positive, Proposals.gain),
    )


def proposals_table(proposals: Proposals) -> dict[str, Any]:
    return vars(proposals) | {"days": show_days(proposals.days)}
