"""Alarms, the map and a push to several, in Chromium and through the API."""

import pytest
from playwright.async_api import expect

from tests.control.street import arterial
from tests.web.browsing import column, enter, follow, press, says
from tests.web.site import API
from tests.web.test_api import described
from tests.web.test_hostile_text import REASON
from throughband.web.api import shapes

pytestmark = pytest.mark.asyncio(loop_scope="module")


async def cut_the_link(site):
    for model in site.every_model():
        model.faults.silent = True
    await site.tick(20)


async def test_a_dead_link_is_one_row_that_is_counted_until_it_is_acknowledged_or_shelved(site, page):
    await cut_the_link(site)
    await enter(page, site)
    await expect(page.locator("#alarm-count")).to_have_text("1")
    await expect(page.locator("#map a .node.bad")).to_have_count(3)
    await says(page, "#feed", "3 controllers: unreachable")
    await follow(page, "Alarms")
    assert await column(page, "alarms", 4) == ["3 controllers: unreachable"]
    await page.get_by_text("Acknowledge or shelve").click()
    await page.get_by_label("Note").fill(REASON)
    await press(page, "Acknowledge")
    await says(page, "#alarms", REASON)
    await expect(page.locator("#alarm-count")).to_be_hidden()
    await page.get_by_text("Change", exact=True).click()
    await page.get_by_label("Until").fill("2027-01-11T18:00")
    await press(page, "Shelve")
    await says(page, "#alarms", "Shelved by operator1 until 18:00 MST")
    await page.get_by_label("Severity").select_option("critical")
    await says(page, "main", "No open alarms")
    await follow(page, "Overview")
    await says(page, "#corridors", "Alarm shelved")


async def test_a_script_filters_acknowledges_and_shelves(site):
    await cut_the_link(site)
    script = await site.script()
    found = (await script.get(f"{API}/alarms?state=new&severity=major")).json()["items"]
    assert [(each["id"], each["group"]) for each in found] == [(3, 1), (2, 1), (1, 1)]
    done = described(
        shapes.Handled, await script.post(f"{API}/alarms/acknowledge", json={"ids": [1], "reason": "seen"})
    )
    assert done["alarms"][0]["acknowledged_by"] == "operator1"
    await script.post(f"{API}/alarms/shelve", json={"ids": [2], "until": "2027-01-12T00:00:00Z"})
    for state, ids in (("new", [3]), ("acknowledged", [1]), ("shelved", [2]), ("open", [3, 2, 1])):
        assert [each["id"] for each in (await script.get(f"{API}/alarms?state={state}")).json()["items"]] == ids


async def test_corridors_that_are_ticked_get_one_push(site, page):
    for name in ("b", "c"):
        await site.load(arterial(name))
    await site.settle()
    await enter(page, site)
    for name in ("street", "c"):
        await page.get_by_label(f"Push to {name}").check()
    await press(page, "Push to these")
    await follow(page, "event")
    await page.get_by_label("Reason").fill("parade")
    await press(page, "Confirm push")
    await says(page, "#verdict", "Commanded")
    assert [site.cycles(name)[0] for name in ("street", "b", "c")] == [100, 90, 100]


async def test_the_plan_is_overlaid_only_where_the_street_differs_and_the_diagram_zooms(site, page):
    await enter(page, site, "viewer", "/corridors/street")
    await says(page, "#diagrams .legend", "EB band")
    assert await page.locator(".plot .yellow").count() and await page.locator(".plot .arrow").count()
    await expect(page.locator(".plot .other")).to_have_count(0)
    model = site.model("S2")
    model.edit_offset(model.command, (model.database.value("offset", model.command) + 9) % 90)
    await site.tick(200)
    await says(page, "#diagrams .legend", "Planned, where that differs")
    assert len({await each.get_attribute("y") for each in await page.locator(".plot .other").all()}) == 2
    await follow(page, "4×")
    await expect(page.locator(".plot")).to_have_attribute("data-span", "90")
