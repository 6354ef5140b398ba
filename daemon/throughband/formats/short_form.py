"""What the short form and the plain table share: a two-phase signal, and the checks on what is typed for it."""

import re
from collections.abc import Mapping
from typing import Final

from throughband.corridor.controller import Phase
from throughband.corridor.model import INBOUND, OUTBOUND, Movement
from throughband.corridor.plan import Programme
from throughband.errors import InputError

MIN_GREEN: Final = 5.0
VOLUME_KEYS: Final[Mapping[str, tuple[str, ...]]] = {
    "outbound": ("outbound",),
    "inbound": ("inbound",),
    "cross": ("from left", "from right"),
}
"""The movements that each simple volume counts."""


def short_phases(clearance: float) -> tuple[Phase, ...]:
    places = ((2, 1, 1), (4, 1, 2), (6, 2, 1), (8, 2, 2))
    return tuple(Phase(number, ring, barrier, MIN_GREEN, clearance) for number, ring, barrier in places)


def short_movements(lanes: int = 1, cross_lanes: int = 1) -> tuple[Movement, ...]:
    return (
        Movement("outbound", OUTBOUND, OUTBOUND, "through", (2,), lanes=lanes),
        Movement("inbound", INBOUND, INBOUND, "through", (6,), lanes=lanes),
        Movement("from left", "left", "right", "through", (4,), lanes=cross_lanes),
        Movement("from right", "right", "left", "through", (8,), lanes=cross_lanes),
    )


def short_programme(green: float, clearance: float, offset: float | None, *, pinned: bool = False) -> Programme:
    cross = round(100 - green, 9)
    splits = {2: green, 4: cross, 6: green, 8: cross}
    return Programme(None, splits, ((2, 4), (6, 8)), (2, 6), offset, clearance=clearance, pinned=pinned)


def check_green(green: float) -> float:
    if not 1 < green < 100:
        raise InputError(
            f"the main street's split is {green:g}%. Give a percentage above 1 and below 100, such as 55, not 0.55."
        )
    return green


def check_url(url: str) -> str:
    if not re.fullmatch(r"[A-Za-z][\w+.-]*://\S*", url):
        raise InputError("the url must name a protocol and an address, such as ntcip://10.0.0.5:161.")
    return url


def short_volumes(given: Mapping[str, float]) -> dict[str, float]:
    return {name: volume for key, volume in given.items() for name in VOLUME_KEYS[key]}
