import asyncio
from datetime import timedelta

import pytest
from argon2 import PasswordHasher
from structlog.testing import capture_logs

from tests.control.street import Street
from throughband.control.operations import accounts
from throughband.control.operations.accounts import TooManyAttemptsError
from throughband.errors import InputError, NotFoundError
from throughband.store import account_tables
from throughband.store.accounts import all_changes, all_users

PASSWORD = "a long enough password"


@pytest.fixture
async def centre(database_url):
    async with Street(database_url) as street:
        yield street.centre


@pytest.fixture
def cheap_hashes(monkeypatch):
    """For tests that try a hundred passwords."""
    monkeypatch.setattr(accounts, "_HASHER", PasswordHasher(time_cost=1, memory_cost=8, parallelism=1))


async def keys_of(centre, password=None):
    """A new operator's secrets, by their kind."""
    user = await accounts.add_user(centre, "operator1", "operator", password, "admin1")
    return {
        "session": (await accounts.open_session(centre, user))[0],
        "token": (await accounts.create_token(centre, user.name, "", timedelta(days=2), "admin1"))[1],
        "link": (await accounts.link_for(centre, user.name, "admin1")).removeprefix("/sign-in/"),
    }


async def working(centre, keys):
    return {kind for kind, secret in keys.items() if await accounts.identify(centre, kind, secret)}


async def test_no_secret_is_stored_or_logged(centre):
    with capture_logs() as logs:
        keys = await keys_of(centre, PASSWORD)
        assert await accounts.check_password(centre, PASSWORD, "typed in the wrong field", "backend") is None
    tables = (account_tables.users, account_tables.access_keys, account_tables.sign_in_attempts)
    stored = await centre.storage.read(lambda db: [list(row) for t in tables for row in db.execute(t.select())])
    assert len(stored) == 5 and "$argon2id$" in str(stored)
    assert not any(secret in f"{stored}{logs}" for secret in (PASSWORD, *keys.values()))
    assert (await accounts.check_password(centre, "operator1", PASSWORD, "backend")).role == "operator"


async def test_a_key_works_only_as_its_own_kind_and_for_its_own_life(centre):
    keys = await keys_of(centre)
    assert await accounts.identify(centre, "session", keys["token"]) is None
    assert await accounts.identify(centre, "token", keys["link"]) is None
    assert await working(centre, keys) == {"session", "token", "link"}
    for hours, left in ((1, {"session", "token"}), (11, {"token"}), (36, set())):
        centre.clock.advance(hours * 3600)
        assert await working(centre, keys) == left


async def test_a_link_that_is_opened_twice_at_once_admits_one(centre):
    link = (await keys_of(centre))["link"]
    assert sum(map(bool, await asyncio.gather(*(accounts.spend(centre, "link", link) for _ in range(6))))) == 1


async def test_a_new_role_ends_sessions_and_removal_ends_tokens_for_good(centre):
    keys = await keys_of(centre)
    await accounts.set_role(centre, "operator1", "viewer", "admin1")
    assert await working(centre, keys) == {"token"}
    await accounts.remove_user(centre, "operator1", "admin2")
    await keys_of(centre)
    assert await working(centre, keys) == set()
    changes = [(each.actor, each.change) for each in await centre.storage.read(all_changes)]
    assert changes[3:5] == [("admin2", "removed"), ("admin1", "made viewer")]


async def test_only_a_token_can_be_revoked_by_number(centre):
    keys = await keys_of(centre)
    with pytest.raises(NotFoundError, match="no token 1"):
        await accounts.revoke_token(centre, 1, "admin1")
    await accounts.revoke_token(centre, 2, "admin1")
    assert await working(centre, keys) == {"session", "link"}


async def test_bad_names_roles_and_passwords_add_nobody(centre):
    await accounts.add_user(centre, "taken", "viewer", None, "admin1")
    names = ("", " padded", "two\nlines", "nul\0", "\ud800", "x" * 65, "Scheduler", "taken")
    for bad in (*((name, "viewer", None) for name in names), ("new", "chief", None), ("new", "viewer", "short")):
        with pytest.raises(InputError):
            await accounts.add_user(centre, *bad, "admin1")
    assert [user.name for user in await centre.storage.read(all_users)] == ["taken"]
    assert len(await centre.storage.read(all_changes)) == 1


async def test_no_password_admits_a_user_who_has_none(centre, cheap_hashes):
    await accounts.sign_in_link(centre, "demo", "operator")
    for name, password in (("demo", ""), ("demo", "None"), ("de\0mo", "\ud800")):
        assert await accounts.check_password(centre, name, password, "backend") is None


async def test_guesses_made_at_once_do_not_pass_the_limit(centre, cheap_hashes):
    await keys_of(centre, PASSWORD)
    tries = (accounts.check_password(centre, "operator1", f"guess {n}", "backend") for n in range(20))
    answers = await asyncio.gather(*tries, return_exceptions=True)
    assert answers.count(None) <= 5 and all(each is None or isinstance(each, TooManyAttemptsError) for each in answers)


async def test_one_desk_cannot_lock_a_user_out_of_the_others_but_many_can(centre, cheap_hashes):
    await keys_of(centre, PASSWORD)
    for backend in range(10):
        assert await accounts.check_password(centre, "operator1", PASSWORD, "own backend")
        for _ in range(5):
            assert await accounts.check_password(centre, "operator1", "a guess", f"backend {backend}") is None
    with pytest.raises(TooManyAttemptsError):
        await accounts.check_password(centre, "operator1", PASSWORD, "own backend")
    await accounts.set_password(centre, "operator1", PASSWORD, "admin1")
    assert await accounts.check_password(centre, "operator1", PASSWORD, "own backend")


async def test_one_desk_cannot_try_name_after_name(centre, cheap_hashes):
    for number in range(25):
        await accounts.add_user(centre, f"viewer{number}", "viewer", PASSWORD, "admin1")
        assert await accounts.check_password(centre, f"viewer{number}", "a guess", "backend") is None
    with pytest.raises(TooManyAttemptsError):
        await accounts.check_password(centre, "viewer0", PASSWORD, "backend")
