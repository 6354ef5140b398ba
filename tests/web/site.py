"""The console and the API on a loopback port, over a street whose clock the test moves."""

import re
from contextlib import asynccontextmanager
from html import unescape

import httpx

from tests.control.street import Street
from throughband.control.operations import accounts
from throughband.formats.toml.writer import dump_corridor
from throughband.store.accounts import user_named
from throughband.web import serving

API = "/api/v1"
STREET = f"{API}/corridors/street"
PASSWORD = "a long enough password"


class Site(Street):
    def __init__(self, database_url, **web):
        super().__init__(database_url, web={"port": 0, **web})

    async def serve(self):
        await self.start()
        self.url = await self._running.enter_async_context(serving(self.daemon.centre, self.daemon))

    async def client(self, **options):
        options = {"verify": False, "trust_env": False, "timeout": 90, **options}
        return await self._running.enter_async_context(httpx.AsyncClient(base_url=self.url, **options))

    async def user(self, role, name=None, password=None):
        """The name of a user with that role, who is added on first use."""
        name = name or f"{role}1"
        if await self.centre.storage.read(user_named, name) is None:
            await accounts.add_user(self.centre, name, role, password, "test")
        return name

    async def link(self, role, name=None):
        return await accounts.link_for(self.centre, await self.user(role, name), "test")

    async def script(self, role="operator", name=None):
        """A client with a token."""
        _, secret = await accounts.create_token(self.centre, await self.user(role, name), "", None, "test")
        return await self.client(headers={"Authorization": f"Bearer {secret}"})

    async def session(self, role="operator", name=None):
        """A client with a session's cookie."""
        client = await self.client()
        assert (await client.get(await self.link(role, name))).status_code == 303
        return client


@asynccontextmanager
async def open_site(database_url, *corridors, **web):
    async with Site(database_url, **web) as site:
        for corridor in corridors:
            await site.load(corridor)
        await site.serve()
        yield site


async def hidden_fields(client, path):
    """What the forms of a page would send by themselves."""
    found = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', (await client.get(path)).text)
    return {name: unescape(value) for name, value in found}


async def sign_in(client, name, password=PASSWORD, **more):
    form = await hidden_fields(client, "/sign-in") | {"name": name, "password": password} | more
    return await client.post("/sign-in", data=form)


def as_upload(corridor):
    return {"file": ("corridor.toml", dump_corridor(corridor).encode())}


def failure(response):
    """The status and code of an API error, which must have the one shape."""
    assert response.headers["content-type"] == "application/json"
    body = response.json()
    assert list(body) == ["error"] and list(body["error"]) == ["code", "message"] and body["error"]["message"]
    return response.status_code, body["error"]["code"]
