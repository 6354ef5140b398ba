"""What a column's heading means: which column it is, and its unit."""

import re
from collections.abc import Mapping
from typing import Final

LENGTHS: Final = ("distance", "distance to next", "position", "inbound distance")
SPEEDS: Final = ("speed", "inbound speed")
LIST_ONLY: Final = ("address", "options", "outbound phase")
"""Only `adopt` reads these."""
TEXTS: Final = ("name", "id", "controller", "patterns", "credentials", "notes", "address", "options")
UNITS_OF: Final[Mapping[str, tuple[str, ...]]] = {
    **dict.fromkeys((*TEXTS, "lanes", "cross lanes", "outbound phase"), ()),
    **dict.fromkeys(LENGTHS, ("m", "ft", "km", "mi")),
    **dict.fromkeys(SPEEDS, ("km/h", "mph")),
    "green": ("%", "s"),
    **dict.fromkeys(("cycle", "clearance", "offset"), ("s",)),
    **dict.fromkeys(("outbound volume", "inbound volume", "cross volume"), ("veh/h",)),
}
_FROM_BEFORE: Final = r"(distance|spacing) (from|to) (the )?(previous|prev|last)( signal| intersection)?"
_TO_NEXT: Final = r"(distance |dist |spacing )?to (the )?next( signal| intersection)?|next distance"
_OTHER_NAMES: Final = {
    "name": r"signal|(signal|intersection) name|intersection|junction",
    "distance": rf"spacing|dist|outbound distance|{_FROM_BEFORE}",
    "distance to next": _TO_NEXT,
    "position": r"station(ing)?|sta|chainage|mile ?(post|point)|cumulative distance|distance from (the )?start",
    "notes": r"note|comments?|remarks?",
    "speed": r"(outbound|design) speed",
    "green": r"split",
    "cross lanes": r"cross street lanes",
    "cross volume": r"cross street volume",
    "cycle": r"cycle (length|time)",
}
_SPELLINGS: Final = {
    **dict.fromkeys(("metres", "meters"), "m"),
    **dict.fromkeys(("kilometres", "kilometers"), "km"),
    **dict.fromkeys(("mile", "miles"), "mi"),
    **dict.fromkeys(("kmh", "kph", "km/hr"), "km/h"),
    **dict.fromkeys(("sec", "secs", "seconds"), "s"),
    **dict.fromkeys(("percent", "pct"), "%"),
    **dict.fromkeys(("feet", "'"), "ft"),
    **dict.fromkeys(("vph", "veh/hr"), "veh/h"),
    "mi/h": "mph",
}
UNITS: Final = frozenset(unit for units in UNITS_OF.values() for unit in units)


def read_heading(title: str) -> tuple[str, str | None]:
    """`Distance (ft)`, `distance [ft]` and `distance_ft` are all the same. An unknown heading is its own key."""
    title = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]", "", title)  # A footnote's mark.
    words = re.findall(r"[^\W_]+(?:/[a-z]+)?|%", title[:100].casefold())
    if key := _known(" ".join(words)):
        return key, "mi" if words[0].startswith("mile") else None
    if words and read_unit(words[-1]) in UNITS and (key := _known(" ".join(words[:-1]))):
        return key, read_unit(words[-1])
    name, _, unit = " ".join(title[:100].casefold().replace("_", " ").replace("[", "(").split()).partition("(")
    key = _known(name.strip())
    # Brackets after a column that has no unit make another column of it, as in `Controller (type)`.
    if key and UNITS_OF[key]:
        return key, read_unit(unit) or None
    return " ".join(words) if key else name.strip(), None


def read_unit(text: str) -> str:
    word = text.lower().strip("()[]. ")
    return _SPELLINGS.get(word, word)


def _known(name: str) -> str | None:
    if name in UNITS_OF:
        return name
    return next((key for key, others in _OTHER_NAMES.items() if re.fullmatch(others, name)), None)
