"""What each owned pattern held before it was first written, and which of its recalls are the agency's.

A copy belongs to the device, so it stays when the controller passes to another corridor.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, delete, insert, or_, select, tuple_

from throughband.store.operation_tables import pattern_copies as table


@dataclass(frozen=True)
class PatternCopy:
    device: str
    pattern: int
    corridor_id: int
    """The last to write the pattern."""
    copied_at: datetime
    original: dict[str, Any] | None
    """In its adapter's form. None where that could make no copy."""
    recalls: Mapping[int, str]
    """By phase: what the agency has set in this pattern."""
    written: Mapping[int, Sequence[str]]
    """By phase: the recalls that may stand in it because we wrote them."""


Copies = Mapping[tuple[str, int], PatternCopy]
"""By device and pattern."""


def copies_of(db: Connection, corridor_id: int, devices: Collection[str]) -> Copies:
    """Those of the devices, and of any that the corridor has written to and dropped."""
    found = {}
    for row in db.execute(select(table).where(or_(table.c.device.in_(devices), table.c.corridor_id == corridor_id))):
        values = row._asdict()
        values |= {key: {int(phase): each for phase, each in values[key].items()} for key in ("recalls", "written")}
        found[row.device, row.pattern] = PatternCopy(**values)
    return found


def save_copies(db: Connection, copies: Sequence[PatternCopy]) -> None:
    drop_copies(db, [(each.device, each.pattern) for each in copies])
    db.execute(insert(table), [vars(each) for each in copies])


def drop_copies(db: Connection, keys: Sequence[tuple[str, int]]) -> None:
    db.execute(delete(table).where(tuple_(table.c.device, table.c.pattern).in_(keys)))
