"""Users and their keys. A key is a session, an API token or a sign-in link."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Final, Literal, get_args

from sqlalchemy import ColumnElement, Connection, delete, insert, or_, select, update

from throughband.errors import InputError, NotFoundError
from throughband.store.account_tables import access_keys, account_changes, sign_in_attempts, users

Role = Literal["viewer", "operator", "engineer", "administrator"]
Kind = Literal["session", "token", "link"]

ROLES: Final[tuple[Role, ...]] = get_args(Role)
"""Each may do all that the one before it may."""


@dataclass(frozen=True)
class User:
    id: int
    name: str
    role: Role
    password_hash: str | None = field(repr=False)
    created_at: datetime

    def may_act_as(self, role: Role) -> bool:
        return ROLES.index(self.role) >= ROLES.index(role)


@dataclass(frozen=True)
class Token:
    id: int
    user: str
    role: Role
    label: str
    created_at: datetime
    expires_at: datetime | None


@dataclass(frozen=True)
class Change:
    at: datetime
    actor: str
    account: str
    change: str


def all_users(db: Connection) -> list[User]:
    return [User(*row) for row in db.execute(select(users).order_by(users.c.name))]


def user_named(db: Connection, name: str) -> User | None:
    row = db.execute(select(users).filter_by(name=name)).first() if name.isprintable() else None
    return User(*row) if row else None


def find_user(db: Connection, name: str) -> User:
    if user := user_named(db, name):
        return user
    raise NotFoundError(f"there is no user {name!r}. `throughband user list` shows them all.")


def add_user(db: Connection, name: str, role: Role, password_hash: str | None, now: datetime) -> User:
    if user_named(db, name):
        raise InputError(f"there is already a user {name!r}. Choose another name.")
    db.execute(insert(users).values(name=name, role=role, password_hash=password_hash, created_at=now))
    return find_user(db, name)


def change_user(db: Connection, user: User, **changes: Any) -> None:
    """A new role or password ends the user's sessions and links. Tokens stay."""
    db.execute(update(users).filter_by(id=user.id).values(changes))
    db.execute(delete(access_keys).where(access_keys.c.user_id == user.id, access_keys.c.kind != "token"))


def remove_user(db: Connection, user: User) -> None:
    db.execute(delete(access_keys).filter_by(user_id=user.id))
    db.execute(delete(users).filter_by(id=user.id))


def add_key(
    db: Connection, user: User, kind: Kind, digest: str, now: datetime, expires_at: datetime | None, label: str = ""
) -> int:
    db.execute(delete(access_keys).where(access_keys.c.expires_at <= now, access_keys.c.kind != "token"))
    values = {"kind": kind, "digest": digest, "label": label, "created_at": now, "expires_at": expires_at}
    new: int = db.execute(
        insert(access_keys).values(user_id=user.id, **values).returning(access_keys.c.id)
    ).scalar_one()
    return new


def holder_of(db: Connection, kind: Kind, digest: str, now: datetime) -> User | None:
    row = db.execute(select(users).join(access_keys).where(*_valid(kind, digest, now))).first()
    return User(*row) if row else None


def spend_key(db: Connection, kind: Kind, digest: str, now: datetime) -> User | None:
    """Delete a key and return its holder. Of two who try at once, only one deletes the row."""
    user = holder_of(db, kind, digest, now)
    return user if db.execute(delete(access_keys).where(*_valid(kind, digest, now))).rowcount else None


def all_tokens(db: Connection) -> list[Token]:
    keys = access_keys.c
    query = select(keys.id, users.c.name, users.c.role, keys.label, keys.created_at, keys.expires_at)
    rows = db.execute(query.join_from(access_keys, users).where(keys.kind == "token").order_by(keys.id))
    return [Token(*row) for row in rows]


def remove_token(db: Connection, number: int) -> Token:
    token = next((token for token in all_tokens(db) if token.id == number), None)
    if token is None:
        raise NotFoundError(f"there is no token {number}. `throughband token list` shows them all.")
    db.execute(delete(access_keys).filter_by(id=number))
    return token


def add_attempt(db: Connection, name_digest: str, address: str, now: datetime, forget_before: datetime) -> None:
    db.execute(delete(sign_in_attempts).where(sign_in_attempts.c.at <= forget_before))
    db.execute(insert(sign_in_attempts).values(name_digest=name_digest, address=address, at=now))


def count_attempts(db: Connection, name_digest: str, address: str, since: datetime) -> tuple[int, int, int]:
    """On that name from that address, on any name from that address, and on that name from anywhere."""
    same = sign_in_attempts.c.name_digest == name_digest, sign_in_attempts.c.address == address
    rows = db.execute(select(*same).where(or_(*same), sign_in_attempts.c.at > since)).all()
    return sum(map(all, rows)), sum(here for _, here in rows), sum(named for named, _ in rows)


def forget_attempts(db: Connection, name_digest: str, address: str | None = None) -> None:
    query = delete(sign_in_attempts).filter_by(name_digest=name_digest)
    db.execute(query if address is None else query.filter_by(address=address))


def add_change(db: Connection, change: Change) -> None:
    db.execute(insert(account_changes).values(vars(change)))


def all_changes(db: Connection) -> list[Change]:
    """Newest first."""
    return [Change(*row[1:]) for row in db.execute(select(account_changes).order_by(account_changes.c.id.desc()))]


def _valid(kind: Kind, digest: str, now: datetime) -> tuple[ColumnElement[bool], ...]:
    keys = access_keys.c
    return keys.kind == kind, keys.digest == digest, or_(keys.expires_at.is_(None), keys.expires_at > now)
