"""The timing editor in Chromium, judged at the controllers."""

import pytest
import pytest_asyncio
from playwright.async_api import expect

from tests.control.street import town
from tests.web.browsing import drag, enter, press, save, says
from tests.web.site import hidden_fields, open_site
from tests.web.test_hostile_text import REASON
from throughband.control.operations import editing, importing, modes, revising
from throughband.planning.tuning import Amount

pytestmark = pytest.mark.asyncio(loop_scope="module")

EDITOR = "/corridors/E1/edit"


@pytest_asyncio.fixture(loop_scope="module")
async def site(sqlite):
    async with open_site(sqlite, town()) as site:
        await site.settle()
        yield site


def running(site, key):
    model = site.model(key)
    return model.database.value("offset", model.command), model.database.splits(model.command)


async def shows_offset(page, key, offset):
    await expect(page.locator(f"#offsets [data-signal='{key}'] .changed")).to_contain_text(f" {offset % 90}")


async def test_a_drag_moves_one_offset_and_the_street_follows_under_the_engineers_name(site, page):
    await enter(page, site, "engineer", EDITOR)
    (offset, splits), others = running(site, "1-2"), site.writes()
    before = await page.locator("#figures").inner_text()
    await drag(page, page.locator(".grip[data-signal='1-2']"), 4)
    await shows_offset(page, "1-2", offset + 4)
    await says(page, "#figures .crossing", "N2")
    assert await page.locator("#figures").inner_text() != before
    assert await page.locator("#canvas .plot .other").count() > 0
    await press(page, "Review and save")
    await says(page, "#effect", "changes 1 of 8 controllers at once")
    await says(page, ".head", "Simulated")
    assert site.writes() == others
    await save(page, REASON)
    await says(page, "#verdict", "Deployment 2")
    assert running(site, "1-2") == ((offset + 4) % 90, splits)
    assert [now != was for now, was in zip(site.writes(), others, strict=True)] == [False, True] + [False] * 6
    assert [(each.actor, each.reason) for each in site.history("N2")][-1] == ("engineer1", REASON)
    await page.goto("/corridors/E1/revisions")
    await says(page, "#revisions", REASON)


async def test_an_edge_stops_at_a_floor_and_keys_swaps_and_undo_work(site, page):
    await enter(page, site, "engineer", f"{EDITOR}?signal=1-2")
    offset, splits = running(site, "1-2")
    await drag(page, page.locator(".edge[data-phase='1']").nth(1), -30)
    await says(page, "#remark", "Phase 1 cannot be shorter than 8 s")
    await says(page, "#chosen", f"φ2 {splits[1] + splits[2] - 8} s")
    await page.keyboard.press("Control+z")
    await says(page, "#sketch h2 >> nth=0", "as stored")
    await expect(page.get_by_role("button", name="Review and save")).to_be_disabled()
    for key in ("ArrowRight", "Shift+ArrowRight", "ArrowLeft"):
        await page.keyboard.press(key)
    await shows_offset(page, "1-2", offset + 5)
    await press(page, "Undo")
    await shows_offset(page, "1-2", offset + 6)
    await press(page, "Redo")
    await page.keyboard.press("ArrowDown")
    await says(page, "#chosen h2", "E1 & N1")
    await press(page, "Swap phases 1 and 2")
    await says(page, "#offsets", "New order")
    await press(page, "Review and save")
    await says(page, ".changes", "New phase order")
    await page.get_by_role("link", name="Back to the editor").click()
    await shows_offset(page, "1-2", offset + 5)


async def test_the_unlocked_are_optimised_around_a_locked_edit(site, page):
    await enter(page, site, "engineer", f"{EDITOR}?signal=1-2")
    offset = running(site, "1-2")[0]
    for _ in range(4):
        await press(page, "Offset +5 s")
    await shows_offset(page, "1-2", offset + 20)
    await page.keyboard.press("l")
    await press(page, "Offset +1 s")
    await says(page, "#remark", "is locked")
    await page.reload()
    await shows_offset(page, "1-2", offset + 20)
    await press(page, "Optimise the unlocked")
    await says(page, "#sketch h2 >> nth=0", "3 controllers edited")
    await shows_offset(page, "1-2", offset + 20)


async def test_a_save_is_refused_once_someone_else_has_changed_that_plan(site, page):
    async def tune(plan):
        edit = await editing.tune(site.centre, "E2", plan, editing.Tuning("2-2", Amount(2, True)))
        await editing.apply(site.centre, edit, "colleague")

    await enter(page, site, "engineer", f"{EDITOR}?signal=1-1")
    await press(page, "Offset +1 s")
    await tune("peak")
    await press(page, "Review and save")
    await says(page, "#effect", "1 of 8")
    await tune("day")
    before = running(site, "1-1")
    await save(page, "too late")
    await says(page, "[role=alert] >> visible=true", "changed since you opened it")
    assert running(site, "1-1") == before


async def test_a_move_on_a_plan_that_has_changed_says_so(site, page):
    await enter(page, site, "engineer", f"{EDITOR}?signal=1-1")
    edit = await editing.tune(site.centre, "E1", "day", editing.Tuning("1-2", Amount(2, True)))
    await editing.apply(site.centre, edit, "colleague")
    await press(page, "Offset +1 s")
    await says(page, "#remark", "changed since you opened it")


@pytest.mark.parametrize("path", [f"{EDITOR}?signal=1-1", "/corridors/street/schedule"])
async def test_a_save_that_was_reviewed_as_harmless_is_reviewed_again_once_it_is_not(site, page, path):
    await modes.set_mode(site.centre, "street", "paused", "colleague")
    await enter(page, site, "engineer", path)
    if "schedule" in path:
        await page.get_by_label("Plan of line 1").select_option("event")
    else:
        await press(page, "Offset +1 s")
    await press(page, "Review and save")
    await says(page, "#effect", "paused")
    await modes.set_mode(site.centre, "street", "live", "colleague")
    await save(page, "trial")
    await says(page, "main [role=alert]", "Nothing was saved")
    await says(page, "#effect", "at once")
    assert (await site.reread()).number == 1


async def test_a_saved_edit_that_was_taken_back_does_not_return(site, page):
    await enter(page, site, "engineer", f"{EDITOR}?signal=1-1")
    await press(page, "Offset +1 s")
    await press(page, "Review and save")
    await save(page, "trial")
    await says(page, "#verdict", "Deployment")
    back = await revising.brought_back(site.centre, await site.reread(), 1)
    await importing.save(site.centre, back, actor="colleague", source="test")
    await page.goto(f"{EDITOR}?signal=1-2")
    await press(page, "Offset +1 s")
    await shows_offset(page, "1-2", round(back.timings["day"].settings["1-2"].offset) + 1)
    await says(page, "#sketch h2 >> nth=0", "1 controller edited")


@pytest.mark.parametrize(
    "edits", ["[", '{"9-9": [0, {}, []]}', '{"2-1": [0, {}, []]}', '{"1-1": [0, {"2": 90}, [[2]]]}']
)
async def test_forged_edits_are_refused(site, edits):
    session = await site.session("engineer")
    form = await hidden_fields(session, EDITOR) | {"edits": edits, "reason": "x", "confirmed": "true"}
    assert (await session.post(f"{EDITOR}/save", data=form)).status_code == 422
    assert len(site.history()) == 1


async def test_a_viewer_sees_the_timing_and_can_move_nothing(site, page):
    await enter(page, site, "viewer", EDITOR)
    await says(page, "#figures", "Predicted delay")
    assert await page.locator("#editor button, #editor [type=checkbox]").count() == 0


async def test_at_phone_width_a_technician_reads_the_lights_and_nudges_an_offset(site, page):
    await page.set_viewport_size({"width": 390, "height": 800})
    await enter(page, site, "engineer", "/corridors/N1")
    await page.locator("#signals").get_by_role("link", name="E2 & N1").click()
    offset = running(site, "2-1")[0]
    await says(page, "#running", f"90 s, {offset} s")
    for _ in range(4):
        if green := [n for n in range(1, 9) if site.model("2-1").light(n, site.clock.time()) == "green"]:
            break
        site.clock.advance(2)
    await expect(page.locator("#green")).to_have_text(" ".join(f"φ{n}" for n in green))
    await expect(page.locator(".narrow-only .phase.lit")).to_have_count(len(green))
    await press(page, "−2 s")
    await save(page, "at the cabinet")
    await says(page, "#verdict", "Deployment 2")
    assert running(site, "2-1")[0] == (offset - 2) % 90
    for path in ("/", "/alarms", *(f"/corridors/N1{end}" for end in ("", "/signal", "/edit", "/schedule", "/setup"))):
        await page.goto(path)
        assert await page.evaluate("document.documentElement.scrollWidth <= innerWidth"), path
