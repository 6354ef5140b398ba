import pytest

from tests.web.site import PASSWORD, hidden_fields, open_site, sign_in
from throughband.control.operations.accounts import ATTEMPT_LIMITS, ATTEMPT_WINDOW

pytestmark = pytest.mark.asyncio(loop_scope="module")

HOUR = 3600


async def signed_in(client):
    return (await client.get("/account")).status_code == 200


async def test_a_new_system_has_no_user_and_says_how_to_make_one(site):
    stranger = await site.client()
    assert "throughband user add" in (await stranger.get("/sign-in")).text
    assert not await signed_in(stranger)


async def test_a_password_opens_a_session_that_scripts_cannot_read(site):
    client, name = await site.client(), await site.user("operator", password=PASSWORD)
    wrong, unknown = await sign_in(client, name, "not the password"), await sign_in(client, "operator2")
    assert wrong.status_code == unknown.status_code == 401
    assert wrong.text.replace(name, "operator2") == unknown.text
    assert not await signed_in(client)
    cookie = (await sign_in(client, name)).headers["set-cookie"]
    assert "HttpOnly" in cookie and "SameSite=lax" in cookie
    assert await signed_in(client)


async def test_signing_in_leads_only_to_pages_of_this_site(site):
    client, name = await site.client(), await site.user("viewer", password=PASSWORD)
    assert (await sign_in(client, name, next="/history?actor=x")).headers["location"] == "/history?actor=x"
    for elsewhere in ("//other.invalid", "/\\other.invalid", "https://other.invalid", "/\t/other.invalid"):
        assert (await sign_in(client, name, next=elsewhere)).headers["location"] == "/"


async def test_wrong_passwords_shut_out_even_the_right_one_for_a_while(site):
    client, name = await site.client(), await site.user("operator", password=PASSWORD)
    for _ in range(ATTEMPT_LIMITS[0]):
        assert (await sign_in(client, name, "a guess")).status_code == 401
    client.headers["X-Forwarded-For"] = "192.0.2.1"  # No proxy is trusted, so this buys no more guesses.
    assert (await sign_in(client, name)).status_code == 429
    site.clock.advance(ATTEMPT_WINDOW.total_seconds())
    assert (await sign_in(client, name)).status_code == 303


async def test_behind_a_trusted_proxy_each_desk_has_its_own_limit_and_a_secure_cookie(sqlite):
    async with open_site(sqlite, trusted_proxies=["127.0.0.1"]) as site:
        name = await site.user("operator", password=PASSWORD)
        one, other = [await site.client(headers={"X-Forwarded-For": f"192.0.2.{n}"}) for n in (1, 2)]
        statuses = [(await sign_in(one, name, "a guess")).status_code for _ in range(ATTEMPT_LIMITS[0] + 1)]
        assert statuses[-2:] == [401, 429]
        assert (await sign_in(other, name)).status_code == 303
        response = await other.get(await site.link("viewer"), headers={"X-Forwarded-Proto": "https"})
        assert "Secure" in response.headers["set-cookie"]


async def test_a_link_signs_in_once(site):
    link, first, second = await site.link("operator"), await site.client(), await site.client()
    assert (await first.get(link)).headers["location"] == "/"
    assert (await second.get(link)).status_code == 401
    assert (await signed_in(first), await signed_in(second)) == (True, False)
    assert (await first.get(link)).headers["location"] == "/"


@pytest.mark.parametrize(("role", "hours"), [("operator", 12), ("viewer", 720)])
async def test_a_session_expires_on_the_server(site, role, hours):
    session = await site.session(role)
    site.clock.advance(hours * HOUR - 1)
    assert await signed_in(session)
    site.clock.advance(1)
    assert not await signed_in(session)


async def test_signing_out_ends_the_session_for_any_copy_of_its_cookie(site):
    session = await site.session()
    copy = await site.client(cookies=dict(session.cookies))
    assert await signed_in(copy)
    await session.post("/sign-out", data=await hidden_fields(session, "/"))
    assert not await signed_in(copy)


async def test_a_new_password_needs_the_old_one_and_ends_the_other_sessions(site):
    name, new = await site.user("operator", password=PASSWORD), "another long password"
    here, there = await site.session(), await site.session()
    form = await hidden_fields(here, "/account") | {"current": PASSWORD, "new": new, "again": new}
    for mistake in ({"current": "a guess"}, {"again": "a slip"}, {"new": "short", "again": "short"}):
        assert (await here.post("/account", data=form | mistake)).status_code == 422
    assert await signed_in(there)
    assert (await here.post("/account", data=form)).status_code == 303
    assert (await signed_in(here), await signed_in(there)) == (True, False)
    assert [(await sign_in(there, name, each)).status_code for each in (PASSWORD, new)] == [401, 303]
