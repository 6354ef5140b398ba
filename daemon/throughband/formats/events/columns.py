"""Which column of a log holds what, in the spellings of ATSPM 4 and 5 and of the `atspm` package."""

import re
from collections.abc import Mapping, Sequence
from typing import Final

from throughband.errors import InputError

SIGNAL_NAMES: Final = ("signalid", "locationid", "locationidentifier", "deviceid")
_NAMES: Final = {
    "signal": SIGNAL_NAMES,
    "time": ("timestamp", "datetime", "time"),
    "code": ("eventcode", "eventtypeid", "eventid", "code"),
    "parameter": ("eventparam", "eventparameter", "parameter", "param"),
}
_EXAMPLE: Final = "SignalID, Timestamp, EventCode and EventParam"


def spelling(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading).casefold()


def named_columns(headings: Sequence[str]) -> dict[str, int]:
    """By role, for those that are there. Of two names for one role, the first in `_NAMES` counts."""
    spelt, found = [spelling(heading) for heading in headings], {}
    if "ampm" in spelt:
        raise InputError(f"the column {headings[spelt.index('ampm')].strip()} is part of the time. Join the two.")
    for role, names in _NAMES.items():
        if name := next((name for name in names if name in spelt), None):
            if spelt.count(name) > 1:
                raise InputError(f"two columns are named {headings[spelt.index(name)].strip()}. Keep one.")
            found[role] = spelt.index(name)
    return found


def check_columns(columns: Mapping[str, int], signal: str | None) -> None:
    for role in (role for role in ("time", "code", "parameter") if role not in columns):
        raise InputError(f"it has no column for the event's {role}. A log has columns such as {_EXAMPLE}.")
    if "signal" not in columns and signal is None:
        raise InputError("it has no column that says whose log it is. Add one named SignalID, or give --signal ID.")


def signal_id(cell: object) -> str:
    """A spreadsheet or a data frame may have made 1136 into 1136.0."""
    text = re.sub(r"^(\d+)\.0+$", r"\1", str(cell).strip())
    if "\ufffd" in text:
        raise InputError(f"the signal's id {text[:40]!r} has letters that cannot be read. Save the file as UTF-8.")
    if not text or len(text) > 200 or not text.isprintable():
        raise InputError(f"{text[:40]!r} is not a signal's id.")
    return text
