"""Finding a time zone that fits the controllers' clocks, for a corridor that names none."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from typing import Final
from zoneinfo import ZoneInfoNotFoundError

from tzlocal import get_localzone_name

from throughband.control.operations.adoption.reading import Holdings
from throughband.errors import InputError
from throughband_adapters.clocks import nearest_zone, utc_offset
from throughband_adapters.daylight import zone_changes

_AMERICA: Final = ("New_York", "Chicago", "Denver", "Phoenix", "Los_Angeles", "Anchorage", "Halifax", "St_Johns")
_COMMON: Final = (
    *(f"America/{city}" for city in _AMERICA),
    *("Europe/London", "Europe/Berlin", "Europe/Athens", "Australia/Sydney", "Australia/Adelaide", "Pacific/Auckland"),
    *(f"Etc/GMT{hours:+}" for hours in range(-14, 13)),
)


def find_zone(holdings: Mapping[str, Holdings], now: float) -> str:
    """This machine's where that fits. Another is chosen only by the daylight-saving rule as well as the time."""
    readable = {name: each for name, each in holdings.items() if each.setup.utc_offset is not None}
    names: dict[int, list[str]] = {}
    for name, each in readable.items():
        names.setdefault(nearest_zone((each.setup.utc_offset or 0) + (each.status.drift or 0)), []).append(name)
    rules = Counter(each.setup.daylight_saving.changes for each in readable.values() if each.setup.daylight_saving)
    candidates = list(_COMMON if rules else ())
    with suppress(ZoneInfoNotFoundError, ValueError):
        candidates[:0] = filter(None, [get_localzone_name()])
    rule = max(rules, key=lambda changes: (rules[changes], len(changes)), default=None)
    for zone in candidates:
        if {utc_offset(zone, now)} == names.keys() and rule in (None, zone_changes(zone, now)):
            return zone
    times = "; ".join(f"UTC{offset / 3600:+g} h at {', '.join(own)}" for offset, own in names.items())
    cause = "they differ" if len(names) > 1 else "their daylight-saving rules do not say which zone that is"
    found = f"Local time is {times}, and {cause}" if names else "No local time can be read"
    raise InputError(f"the time zone is not clear. {found}. Give it, such as --timezone America/Denver.")
