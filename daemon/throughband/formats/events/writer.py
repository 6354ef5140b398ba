"""A simulated log, as ATSPM exports one."""

import re
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from typing import Final

from throughband.corridor.network import Area
from throughband.performance.events import Event

_HEADING: Final = "SignalID,Timestamp,EventCode,EventParam\n"


def log_ids(area: Area) -> dict[str, str]:
    """By controller id: its log id, else its own, unless that would not stay plain text in a cell."""
    found = {each.id: each.log_id or each.id for each in area.controllers}
    plain = all(re.fullmatch(r"\w[\w .&@/()-]*", name) and not name.endswith(".0") for name in found.values())
    if plain and len(set(found.values())) == len(found):
        return found
    return {key: str(number) for number, key in enumerate(found, 1)}


def log_csv(area: Area, day: date, events: Mapping[str, Iterable[Event]]) -> str:
    """`events` go by controller id."""
    midnight, ids, lines = datetime.combine(day, time()), log_ids(area), [_HEADING]
    for key, own in events.items():
        for tenths, code, parameter in sorted((round(at * 10), code, parameter) for at, code, parameter in own):
            stamp = midnight + timedelta(milliseconds=100 * tenths)
            lines.append(f"{ids[key]},{stamp.isoformat(' ', 'milliseconds')},{code},{parameter}\n")
    return "".join(lines)
