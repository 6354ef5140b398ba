"""Managing users and tokens, and telling who is at the door."""

import hashlib
import secrets
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache
from typing import Final

import structlog
from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from sqlalchemy import Connection

from throughband.control.deployment.cause import SCHEDULER
from throughband.control.field.centre import Centre
from throughband.errors import InputError, ThroughbandError
from throughband.store import accounts
from throughband.store.accounts import ROLES, Change, Kind, Role, Token, User

log = structlog.get_logger()

MAX_NAME: Final = 64
PASSWORD_LENGTHS: Final = range(12, 1025)
LINK_LIFE: Final = timedelta(hours=1)
ATTEMPT_WINDOW: Final = timedelta(minutes=10)
ATTEMPT_LIMITS: Final = (5, 25, 50)
"""In the order of `count_attempts`. One address cannot reach the last, so it cannot lock a user out elsewhere."""

_HASHER: Final = PasswordHasher()


class TooManyAttemptsError(ThroughbandError):
    """Signing in is refused for a while, whatever the password."""


async def add_user(centre: Centre, name: str, role: str, password: str | None, actor: str) -> User:
    """A user without a password can hold tokens, and sign in by link."""
    _check_name(name)
    known, now = _role(role), centre.clock.now()
    hashed = None if password is None else await _hash(centre, password)

    def add(db: Connection) -> User:
        accounts.add_change(db, Change(now, actor, name, f"added as {known}"))
        return accounts.add_user(db, name, known, hashed, now)

    return await centre.storage.write(add)


async def set_role(centre: Centre, name: str, role: str, actor: str) -> None:
    known = _role(role)

    def change(db: Connection) -> None:
        accounts.change_user(db, accounts.find_user(db, name), role=known)
        accounts.add_change(db, Change(centre.clock.now(), actor, name, f"made {known}"))

    await centre.storage.write(change)


async def set_password(centre: Centre, name: str, password: str, actor: str) -> None:
    hashed = await _hash(centre, password)

    def change(db: Connection) -> None:
        accounts.change_user(db, accounts.find_user(db, name), password_hash=hashed)
        accounts.forget_attempts(db, _digest(name))
        accounts.add_change(db, Change(centre.clock.now(), actor, name, "password set"))

    await centre.storage.write(change)


async def remove_user(centre: Centre, name: str, actor: str) -> None:
    def remove(db: Connection) -> None:
        accounts.remove_user(db, accounts.find_user(db, name))
        accounts.add_change(db, Change(centre.clock.now(), actor, name, "removed"))

    await centre.storage.write(remove)


async def create_token(centre: Centre, name: str, label: str, life: timedelta | None, actor: str) -> tuple[Token, str]:
    """The token's record, and its secret, which cannot be had again."""
    if len(label) > 200 or not label.isprintable():
        raise InputError("a token's label is plain text of at most 200 characters.")
    secret, now = f"tb_{secrets.token_urlsafe(32)}", centre.clock.now()

    def create(db: Connection) -> Token:
        user, expires_at = accounts.find_user(db, name), now + life if life else None
        number = accounts.add_key(db, user, "token", _digest(secret), now, expires_at, label)
        accounts.add_change(db, Change(now, actor, name, f"token {number} created"))
        return Token(number, name, user.role, label, now, expires_at)

    return await centre.storage.write(create), secret


async def revoke_token(centre: Centre, number: int, actor: str) -> Token:
    def revoke(db: Connection) -> Token:
        token = accounts.remove_token(db, number)
        accounts.add_change(db, Change(centre.clock.now(), actor, token.user, f"token {number} revoked"))
        return token

    return await centre.storage.write(revoke)


async def sign_in_link(centre: Centre, name: str, role: str) -> str:
    """`link_for` a user, who is made with that role and no password if there is none of that name."""
    if await centre.storage.read(accounts.user_named, name) is None:
        await add_user(centre, name, role, None, name)
    return await link_for(centre, name, name)


async def link_for(centre: Centre, name: str, actor: str) -> str:
    """The path of a link that signs the user in once, within `LINK_LIFE`."""
    secret, now = secrets.token_urlsafe(32), centre.clock.now()

    def create(db: Connection) -> None:
        accounts.add_key(db, accounts.find_user(db, name), "link", _digest(secret), now, now + LINK_LIFE)
        accounts.add_change(db, Change(now, actor, name, "sign-in link created"))

    await centre.storage.write(create)
    return f"/sign-in/{secret}"


async def check_password(centre: Centre, name: str, password: str, address: str) -> User | None:
    """None for a wrong name or password, after the same work for both."""
    # People type their password into the name field, so the name is neither stored nor logged.
    digest, now = _digest(name), centre.clock.now()
    await _limit(centre, digest, address, now, coming=1)
    # Counted before the slow check and then again, so that attempts made at once, on any daemon, see one another.
    await centre.storage.jot(accounts.add_attempt, digest, address, now, now - ATTEMPT_WINDOW)
    await _limit(centre, digest, address, now, coming=0)
    user = await centre.storage.read(accounts.user_named, name)
    if not await centre.compute(lambda: _matches(user.password_hash if user else None, password)):
        log.warning("sign-in refused", user=user.name if user else None, address=address)
        return None
    await centre.storage.jot(accounts.forget_attempts, digest, address)
    return user


async def open_session(centre: Centre, user: User) -> tuple[str, timedelta]:
    """The session's secret, and how long it lasts."""
    web, secret, now = centre.settings.web, secrets.token_urlsafe(32), centre.clock.now()
    life = timedelta(hours=web.viewer_session_hours if user.role == "viewer" else web.session_hours)
    await centre.storage.write(accounts.add_key, user, "session", _digest(secret), now, now + life)
    log.info("signed in", user=user.name)
    return secret, life


async def identify(centre: Centre, kind: Kind, secret: str) -> User | None:
    return await centre.storage.read(accounts.holder_of, kind, _digest(secret), centre.clock.now())


async def spend(centre: Centre, kind: Kind, secret: str) -> User | None:
    """Use up a link, or end a session. An unknown secret costs no write."""
    if await identify(centre, kind, secret) is None:
        return None
    return await centre.storage.write(accounts.spend_key, kind, _digest(secret), centre.clock.now())


async def _limit(centre: Centre, digest: str, address: str, now: datetime, *, coming: int) -> None:
    counts = await centre.storage.read(accounts.count_attempts, digest, address, now - ATTEMPT_WINDOW)
    if any(count + coming > limit for count, limit in zip(counts, ATTEMPT_LIMITS, strict=True)):
        minutes = ATTEMPT_WINDOW.total_seconds() / 60
        raise TooManyAttemptsError(f"there were too many wrong passwords. Try again in {minutes:g} minutes.")


def _digest(secret: str) -> str:
    """A key is 256 random bits, so a fast hash is enough."""
    return hashlib.sha256(_encoded(secret)).hexdigest()


def _encoded(text: str) -> bytes:
    return text.encode(errors="surrogatepass")


async def _hash(centre: Centre, password: str) -> str:
    if len(password) not in PASSWORD_LENGTHS:
        raise InputError(f"a password has {PASSWORD_LENGTHS[0]} to {PASSWORD_LENGTHS[-1]} characters.")
    return await centre.compute(lambda: _HASHER.hash(_encoded(password)))


def _matches(hashed: str | None, password: str) -> bool:
    with suppress(VerificationError, InvalidHashError):
        return _HASHER.verify(hashed or _decoy(), _encoded(password))
    return False


@cache
def _decoy() -> str:
    return _HASHER.hash(secrets.token_bytes(32))


def _role(role: str) -> Role:
    for known in ROLES:
        if role == known:
            return known
    raise InputError(f"there is no role {role!r}. Use one of: {', '.join(ROLES)}.")


def _check_name(name: str) -> None:
    if not 0 < len(name) <= MAX_NAME or not name.isprintable() or name != name.strip():
        raise InputError(f"a user's name has 1 to {MAX_NAME} printable characters, with no space at either end.")
    if name.casefold() == SCHEDULER:
        raise InputError(f"the record calls the daemon itself '{SCHEDULER}'. Choose another name.")
