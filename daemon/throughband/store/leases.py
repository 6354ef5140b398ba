"""Who is alive, which daemon looks after which corridor, and who may write to a corridor now.

A process holds one lease. Its corridors and its locks last as long as that lease, by the database's clock.
"""

from typing import Any

from sqlalchemy import ColumnElement, Connection, Double, bindparam, delete, exists, func, insert, or_, select, update
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import FunctionElement

from throughband.errors import ConflictError
from throughband.store.corridor_tables import corridors
from throughband.store.operation_tables import leases


class _Now(FunctionElement[float]):
    """Unix time on the database server."""

    type = Double()
    inherit_cache = True


@compiles(_Now)
def _now(element: _Now, compiler: Any, **_: Any) -> str:
    if compiler.dialect.name == "sqlite":
        return "((julianday('now') - 2440587.5) * 86400)"
    return "extract(epoch from clock_timestamp())"


def _alive(holder: ColumnElement[Any], *more: ColumnElement[bool]) -> ColumnElement[bool]:
    # A lease is over only once its row is gone. Deleting and renewing lock that row, so they cannot both succeed.
    return exists().where(leases.c.holder == holder, *more)


_HERE = corridors.c.id == bindparam("corridor")
_ME: Any = bindparam("me")
_FREE = or_(corridors.c.locked_by == _ME, ~_alive(corridors.c.locked_by))
_LOCK = update(corridors).where(_HERE, _FREE, _alive(_ME)).values(locked_by=_ME)
_UNLOCK = update(corridors).where(_HERE, corridors.c.locked_by == _ME).values(locked_by=None)
_HOLDER = select(corridors.c.locked_by).where(_HERE).with_for_update()


def join(db: Connection, holder: str, seconds: float, *, daemon: bool) -> None:
    _end_expired(db)
    db.execute(insert(leases).values(holder=holder, daemon=daemon, expires_at=_Now() + seconds))


def renew(db: Connection, holder: str, seconds: float) -> bool:
    """False where the lease is over. Its corridors may have passed to others, so it cannot be revived."""
    renewed = db.execute(update(leases).filter_by(holder=holder).values(expires_at=_Now() + seconds)).rowcount
    _end_expired(db)
    return bool(renewed)


def _end_expired(db: Connection) -> None:
    expired = select(leases.c.holder).where(leases.c.expires_at < _Now()).with_for_update(skip_locked=True)
    db.execute(delete(leases).where(leases.c.holder.in_(expired)))


def leave(db: Connection, holder: str) -> None:
    db.execute(delete(leases).filter_by(holder=holder))


def forget_daemons(db: Connection) -> None:
    """For a daemon that knows, by a file lock, that no other is alive."""
    db.execute(delete(leases).filter_by(daemon=True))


def count_daemons(db: Connection) -> int:
    return db.execute(select(func.count()).where(leases.c.daemon, leases.c.expires_at >= _Now())).scalar_one()


def holders(db: Connection) -> dict[str, bool]:
    """Each lease's holder, and whether that is a live daemon."""
    return {row.holder: row.daemon for row in db.execute(select(leases))}


def claim(db: Connection, holder: str, ids: list[int], *, live: bool = True) -> None:
    """A live daemon also takes them from one in shadow mode, whose lease is not marked as a daemon's."""
    owned = _alive(corridors.c.owner, leases.c.daemon) if live else _alive(corridors.c.owner)
    # Skipping locked rows keeps two daemons that claim at once from waiting on each other.
    free = select(corridors.c.id).where(corridors.c.id.in_(ids), ~owned)
    taken = list(db.execute(free.with_for_update(skip_locked=True)).scalars())
    db.execute(update(corridors).where(corridors.c.id.in_(taken)).values(owner=holder))


def give_up(db: Connection, holder: str, ids: list[int]) -> None:
    db.execute(update(corridors).where(corridors.c.id.in_(ids), corridors.c.owner == holder).values(owner=None))


def lock(db: Connection, corridor_id: int, holder: str) -> bool:
    # The row is locked first, so that the holder's lease is looked up after any rival has committed.
    db.execute(_HOLDER, {"corridor": corridor_id})
    return bool(db.execute(_LOCK, {"corridor": corridor_id, "me": holder}).rowcount)


def unlock(db: Connection, corridor_id: int, holder: str) -> None:
    db.execute(_UNLOCK, {"corridor": corridor_id, "me": holder})


def require_lock(db: Connection, corridor_id: int, holder: str) -> None:
    """Keep a process that stalled from adding to the record after another has taken over."""
    if db.execute(_HOLDER, {"corridor": corridor_id}).scalar() != holder:
        raise ConflictError("another process has taken this corridor over.")
