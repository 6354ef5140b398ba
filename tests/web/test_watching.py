"""The pages that report, in a real browser. The browser's zone is Tokyo and the corridor's is Denver."""

import asyncio
import re

import pytest
from playwright.async_api import expect

from tests.control.street import arterial
from tests.web.browsing import column, enter, follow, press, says
from tests.web.site import API, STREET, hidden_fields
from throughband.control.operations import statuses
from throughband.store import corridor_tables
from throughband.web import board
from throughband.web.console import record, watching

pytestmark = pytest.mark.asyncio(loop_scope="module")


async def test_the_overview_says_why_sorts_trouble_first_and_updates_by_itself(site, page):
    for name in ("Alder", "Birch"):
        await site.load(arterial(name))
    await site.settle()
    await site.push("event", name="Birch")
    await enter(page, site, "viewer")
    assert await column(page, "corridors", 2) == ["Birch", "Alder", "street"]
    assert await column(page, "corridors", 4) == ["Override by operator, until 14:01 MST", "Schedule", "Schedule"]
    assert await column(page, "corridors", 5) == ["day at 14:01 MST", "peak at 16:00 MST", "peak at 16:00 MST"]

    await page.get_by_role("link", name="Alder").focus()
    site.model("S2").faults.silent = True
    await site.tick(20)
    await says(page, "#corridors tbody tr:first-child", "2 in step, 1 unreachable")
    assert await column(page, "corridors", 1) == ["Alarm", "In step", "In step"]
    await expect(page.get_by_role("link", name="Alder")).to_be_focused()

    await page.keyboard.press("/")
    await page.keyboard.type("BIR")
    await expect(page.locator("#corridors tbody th a")).to_have_text(["Birch"])
    await expect(page.get_by_role("searchbox")).to_be_focused()


async def test_a_page_is_marked_stale_while_the_server_is_away(site, page):
    await page.clock.install()
    await enter(page, site, "viewer")
    await expect(page.locator("#freshness")).to_have_text("Live")
    await page.context.set_offline(True)
    await page.clock.fast_forward(3000)
    await says(page, "#stale", "Out of date: this is how things stood at")
    await expect(page.locator("#stale")).to_be_visible()
    await page.context.set_offline(False)
    site.clock.advance(600)  # The server is back, and its daemon has not polled.
    await page.clock.fast_forward(3000)
    await expect(page.locator("#stale")).to_be_hidden()
    await says(page, "#corridors", "Last polled 10 min ago")
    assert await column(page, "corridors", 1) == ["Not polled"]

    site.clock.advance(31 * 86400)
    await page.clock.fast_forward(3000)
    await says(page, "h1", "Sign in")


async def test_a_corridor_shows_what_its_controllers_report_with_a_line_for_now(site, page):
    site.model("S1").faults.clock_drift, site.model("S3").faults.silent = 2.0, True
    await site.tick(20)
    await enter(page, site, "viewer", "/corridors/street")
    assert await column(page, "signals", 2) == ["Clock drift", "In step", "Unreachable"]
    assert await column(page, "signals", 6) == ["+2 s", "0 s", "–"]
    planned = [f"{signal.offset:g}" for signal in site.active().timing.signals]
    assert await column(page, "signals", 5) == [*planned[:2], "–"]
    await says(page, "#diagrams header", "no timing from 1 signal")
    await expect(page.get_by_role("list", name="Tuesday").locator("text")).to_have_text(["free", "day", "peak", "free"])
    await expect(page.get_by_role("link", name="Push a plan")).to_have_count(0)

    line = page.locator("#diagrams .now").first
    await expect(line).not_to_have_attribute("transform", await line.get_attribute("transform"))


async def test_the_week_shows_an_override_in_place_of_the_schedule(site):
    await site.push("event", hours=5)
    week = (await (await site.session("viewer")).get("/corridors/street")).text.partition('aria-label="Monday"')[2]
    assert re.findall("<title>(.*?)</title>", week)[:6] == [
        *("free, 00:00 to 06:30", "day, 06:30 to 12:00", "event, 12:00 to 17:00, override by operator"),
        *("peak, 17:00 to 22:00", "free, 22:00 to 00:00", "Now"),
    ]


async def test_the_history_filters_compares_and_says_what_ran_at_a_signal(site, page):
    site.clock.advance(3600)
    await site.push("peak")
    await enter(page, site, "viewer", "/history")
    for number in (1, 2):
        await page.get_by_label(f"Compare deployment {number}").check()
    await press(page, "Compare")
    await says(page, "h1", "deployments 1 and 2")
    assert await column(page, "changes", 2) == ["90 120"] * 3

    await follow(page, "History")
    await page.get_by_label("To (MST)").fill("2027-01-11T12:00")
    await press(page, "Filter")
    await expect(page.locator("#deployments tbody td:nth-child(3)")).to_have_text(["Mon 2027-01-11 12:00:00 MST"])
    async with page.expect_download() as download:
        await page.get_by_role("link", name="Download CSV").click()
    assert [row[:2] for row in (await (await download.value).path()).read_text().splitlines()[1:]] == ["1,"]

    site.clock.advance(3600)
    await follow(page, "What ran at a signal")
    await page.locator("[name=signal]").select_option("S2")
    for at, plan in (("12:30", "day"), ("13:30", "peak")):
        await page.get_by_label("At (America/Denver)").fill(f"2027-01-11T{at}")
        await press(page, "Look up")
        await says(page, "#answer h2", f"S2 on Mon 2027-01-11 {at}:00 MST")
        await expect(page.locator("#answer strong")).to_have_text(plan)


async def test_the_theme_follows_the_system_until_one_is_chosen(site, page):
    await page.emulate_media(color_scheme="dark")
    await enter(page, site, "viewer")
    await expect(page.locator("html")).to_have_css("color-scheme", "dark")
    await press(page, "Switch between light and dark")
    await page.reload()
    await expect(page.locator("html")).to_have_css("color-scheme", "light")


async def test_a_slow_gathering_holds_up_no_page_but_an_action_shows_at_once(site, monkeypatch):
    monkeypatch.setattr(board, "MOST_LIFE", 0)
    monkeypatch.setattr(board, "OLDEST", float("inf"))
    script, gather, let_go = await site.script(), statuses.statuses, asyncio.Event()

    async def slowly(*args):
        await let_go.wait()
        return await gather(*args)

    async def modes():
        return [each["mode"] for each in (await script.get(f"{API}/corridors")).json()["items"]]

    assert await modes() == ["live"]
    monkeypatch.setattr(statuses, "statuses", slowly)
    assert await modes() == ["live"]
    await script.post(f"{STREET}/pause")
    after = asyncio.create_task(modes())
    await script.get(f"{API}/me")
    let_go.set()
    assert await after == ["paused"]


async def test_long_lists_come_in_pages(site, monkeypatch):
    monkeypatch.setattr(watching, "PAGE", 1)
    monkeypatch.setattr(record, "PAGE", 1)
    await site.load(arterial("Alder"))
    await site.push("peak")
    session = await site.session("viewer")
    first, last = [(await session.get(f"/?page={number}")).text for number in (1, 99)]
    assert [re.findall(r'scope="row"><a href="/corridors/(\w+)', each) for each in (first, last)] == [
        ["street"],
        ["Alder"],
    ]
    assert "Page 2 of 2" in last
    assert "/history?before=2" in (await session.get("/history")).text
    older = (await session.get("/history?before=2")).text
    assert '"/deployments/1"' in older and '"/deployments/2"' not in older and "Older" not in older


@pytest.mark.parametrize("state", ["new", "free", "local", "paused", "shadow", "damaged"])
async def test_every_page_stands_in_every_state_of_a_corridor(site, state):
    session = await site.session("administrator")
    await site.load(arterial("other", entries=()))
    name = "other" if state in ("new", "damaged") else "street"
    if state in ("free", "local"):
        await site.push(state)
    elif state in ("paused", "shadow"):
        await session.post("/corridors/street/mode", data=await hidden_fields(session, "/account") | {"to": state})
    elif state == "damaged":
        damage = corridor_tables.revisions.update().filter_by(id=site.state(name).revision_id).values(speed=-1)
        site.centre.storage.database.write(lambda db: db.execute(damage))
    if state != "new":
        await site.settle()
    last = site.history()[-1].id
    for path in ("/", "/alarms?state=all", f"/deployments/{last}", f"/history/compare?id=1&id={last}", "/history"):
        assert (await session.get(path)).status_code == 200, path
    assert (await session.get(f"/corridors/{name}")).status_code == 200
    for path in ("push", "push?plan=peak", "push?plan=free", "push?plan=none", "rollback", "release"):
        response = await session.get(f"/corridors/{name}/{path}")
        assert response.status_code == (422 if state == "damaged" else 200), path
    assert (await session.get("/history/signal")).status_code == 200
