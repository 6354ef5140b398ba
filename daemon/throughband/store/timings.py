"""The timings that are stored with a revision. Once stored, one never changes."""

import json
from collections.abc import Mapping
from functools import lru_cache

from pydantic import TypeAdapter
from sqlalchemy import Connection, bindparam, insert, select

from throughband.planning.timing import AnyTiming, NetworkTiming, Timing
from throughband.store.corridor_tables import revisions, timings

_TIMING, _NETWORK_TIMING = TypeAdapter(Timing), TypeAdapter(NetworkTiming)
_OF_REVISION = select(timings.c.plan, timings.c.timing).where(timings.c.revision_id == bindparam("revision"))


def read_timing(text: str) -> AnyTiming:
    return _read_network_timing(text) if text.startswith('{"network":') else _TIMING.validate_json(text)


@lru_cache(maxsize=8)
def _read_network_timing(text: str) -> NetworkTiming:
    """Each of its corridors asks for it, and it is large."""
    return _NETWORK_TIMING.validate_json(text)


def write_timing(timing: AnyTiming) -> str:
    return json.dumps(timing.to_dict(), separators=(",", ":"))


def stored_texts(db: Connection, revision_id: int) -> dict[str, str]:
    return {row.plan: row.timing for row in db.execute(_OF_REVISION, {"revision": revision_id})}


def add_missing(db: Connection, revision_id: int, new: Mapping[str, AnyTiming]) -> None:
    """Where two processes have each computed one, the first stays."""
    db.execute(select(revisions.c.id).filter_by(id=revision_id).with_for_update(key_share=True))
    for plan in new.keys() - stored_texts(db, revision_id).keys():
        db.execute(insert(timings), {"revision_id": revision_id, "plan": plan, "timing": write_timing(new[plan])})
