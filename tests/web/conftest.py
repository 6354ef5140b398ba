"""Each module's tests share one event loop, so that they can share one browser."""

import pytest
import pytest_asyncio
from playwright.async_api import async_playwright, expect

from tests import needs
from tests.control.street import arterial
from tests.web.site import open_site
from throughband_adapters.simulated import forget_all

PATIENCE = 60_000
"""Milliseconds. It only ends a test that would hang."""


@pytest.fixture(autouse=True)
def new_controllers():
    forget_all()


@pytest.fixture
def sqlite(tmp_path):
    return f"sqlite:///{tmp_path / 'throughband.db'}"


@pytest_asyncio.fixture(loop_scope="module")
async def site(sqlite):
    """At noon on a Monday, with the scheduled plan `day` confirmed as deployment 1."""
    async with open_site(sqlite, arterial()) as site:
        await site.settle()
        yield site


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def browser():
    chromium = needs.program("chromium", "chromium")
    expect.set_options(timeout=PATIENCE)
    async with async_playwright() as playwright, await playwright.chromium.launch(executable_path=chromium) as browser:
        yield browser


@pytest_asyncio.fixture(loop_scope="module")
async def page(site, browser):
    """A tab in Chromium. Whatever the test does, no script fails, no policy is broken and no other host is asked."""
    complaints = []

    def on_console(message):
        # Chromium also logs each refusal of a page or a form, and tests ask for those on purpose.
        refused = message.text.startswith("Failed to load resource") and "/static/" not in message.location["url"]
        if message.type in ("error", "warning") and not refused:
            complaints.append(message.text)

    async with await browser.new_page(base_url=site.url, timezone_id="Asia/Tokyo") as page:
        page.set_default_timeout(PATIENCE)
        page.on("console", on_console)
        page.on("pageerror", lambda error: complaints.append(error.message))
        page.on("request", lambda request: request.url.startswith(site.url) or complaints.append(request.url))
        yield page
    assert complaints == []
