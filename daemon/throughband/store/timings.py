"""The timings that are stored with a revision. Once stored, one never changes."""

import json
from collections.abc import Mapping

from pydantic import TypeAdapter
from sqlalchemy import Connection, bindparam, insert, select

from throughband.planning.timing import Timing
from throughband.store.corridor_tables import revisions, timings

_TIMING = TypeAdapter(Timing)
_OF_REVISION = select(timings.c.plan, timings.c.timing).where(timings.c.revision_id == bindparam("revision"))


def read_timing(text: str) -> Timing:
    return _TIMING.validate_json(text)


def write_timing(timing: Timing) -> str:
    return json.dumps(timing.to_dict(), separators=(",", ":"))


def stored_texts(db: Connection, revision_id: int) -> dict[str, str]:
    return {row.plan: row.timing for row in db.execute(_OF_REVISION, {"revision": revision_id})}


def add_missing(db: Connection, revision_id: int, new: Mapping[str, Timing]) -> None:
    """Where two processes have each computed one, the first stays."""
    db.execute(select(revisions.c.id).filter_by(id=revision_id).with_for_update(key_share=True))
    for plan in new.keys() - stored_texts(db, revision_id).keys():
        db.execute(insert(timings), {"revision_id": revision_id, "plan": plan, "timing": write_timing(new[plan])})
