"""Acting on a corridor, in a real browser."""

import asyncio
from dataclasses import replace
from datetime import timedelta

import pytest
from playwright.async_api import expect

from tests.control.street import arterial
from tests.formats.synchro import Synchro
from tests.waiting import eventually
from tests.web.browsing import column, enter, follow, press, says
from tests.web.site import PASSWORD, hidden_fields
from throughband.store import states

pytestmark = pytest.mark.asyncio(loop_scope="module")

PEAK = "/corridors/street/push?plan=peak"


async def test_an_operator_signs_in_pushes_sees_it_confirmed_and_rolls_back(site, page):
    await site.user("operator", password=PASSWORD)
    await page.goto("/corridors/street")
    await page.get_by_label("Name").fill("operator1")
    await page.get_by_label("Password").fill(PASSWORD)
    await press(page, "Sign in")
    await follow(page, "Push a plan")
    await follow(page, "peak")
    await says(page, "#figures tbody tr:first-child", "+30 s")
    await expect(page.locator("figure svg.diagram")).to_have_count(2)
    assert (await column(page, "changes", 2), site.cycles()) == (["90 120"] * 3, [90] * 3)
    offsets = [cell.split()[-1] for cell in await column(page, "changes", 3)]

    site.clock.advance(37)
    await page.get_by_label("Reason").fill("a match ends early")
    await page.get_by_label("Hold for").select_option("30 minutes")
    await press(page, "Confirm push")
    await says(page, "#verdict", "Deployment 2: Commanded")
    pushed = site.active()
    assert (site.cycles(), pushed.expires_at - pushed.created_at) == ([120] * 3, timedelta(minutes=30))
    assert [f"{signal.offset:g}" for signal in pushed.timing.signals] == offsets
    await site.settle()
    await says(page, "#verdict", "Deployment 2: Confirmed")
    for number, word in enumerate(("Ready", "Staged", "Commanded", "In step"), 2):
        assert await column(page, "progress", number) == [word] * 3

    await follow(page, "Roll back")
    await press(page, "Confirm rollback")
    await says(page, "#verdict", "Deployment 3: Commanded")
    assert site.active().timing.settings == site.history()[0].timing.settings and site.cycles() == [90] * 3
    await follow(page, "History")
    await says(page, "#deployments", "a match ends early")
    assert await column(page, "deployments", 7) == ["operator1 · rollback", "operator1 · push", "engineer · edit"]


async def test_a_push_that_fails_says_where_and_leaves_the_street_as_it_was(site, page):
    site.model("S2").faults.refuse = "activation"
    await enter(page, site, path=PEAK)
    await page.get_by_label("Reason").fill("a trial")
    await press(page, "Confirm push")
    await says(page, "#verdict", "Rolled back. S2: it refused the command")
    assert await column(page, "progress", 4) == ["Commanded", "Failed", "Commanded"]
    assert (await column(page, "progress", 5))[::2] == ["Put back"] * 2
    assert (site.cycles(), site.active().id) == ([90] * 3, 1)


async def test_a_faulty_controller_is_shown_first_and_left_out_only_on_request(site, page):
    site.model("S2").faults.flash = True
    await enter(page, site, path=PEAK)
    await says(page, "form [role=alert]", "1 of 3 controllers cannot take it. S2: in flash")
    await page.get_by_label("Reason").fill("a trial")
    await press(page, "Confirm push")
    await expect(page.get_by_label("Go ahead with the other 2")).to_be_focused()
    await page.keyboard.press("Space")
    await press(page, "Confirm push")
    await says(page, "#verdict", "Deployment 2: Partial")
    assert site.cycles() == [120, 90, 120]


async def test_a_double_click_deploys_once(site, page):
    await enter(page, site, path=PEAK)
    await page.get_by_label("Reason").fill("twice")
    sent, let_go = [], asyncio.Event()

    async def hold_the_answer(route):
        """Each click reaches the server, and the page stays until both have."""
        sent.append(response := await route.fetch(max_redirects=0))
        await let_go.wait()
        await route.fulfill(response=response)

    await page.route("**/push", hold_the_answer)
    box = await page.get_by_role("button", name="Confirm push").bounding_box()
    for count in (1, 2):
        await page.mouse.click(box["x"] + 5, box["y"] + 5)
        await eventually(lambda count=count: len(sent) == count)
    let_go.set()
    await says(page, "#verdict", "Deployment 2: Commanded")
    assert [each.headers["location"] for each in sent] == ["/deployments/2"] * 2 and len(site.history()) == 2


async def test_one_form_sent_several_times_at_once_deploys_once(site):
    session = await site.session()
    order = await hidden_fields(session, PEAK) | {"reason": "at once"}
    for missing in ("reason", "preview"):
        assert "Nothing was deployed" in (await session.post(PEAK, data=order | {missing: ""})).text
    answers = await asyncio.gather(*(session.post(PEAK, data=order) for _ in range(4)))
    assert [each.headers["location"] for each in answers] == ["/deployments/2"] * 4 and len(site.history()) == 2


async def test_a_corridor_that_changed_after_the_preview_is_previewed_again(site, page):
    await enter(page, site, path=PEAK)
    await page.get_by_label("Reason").fill("kept")
    day, peak, event = arterial().plans
    await site.load(replace(arterial(), plans=(day, replace(peak, cycle=(110, 110)), event)))
    await press(page, "Confirm push")
    await says(page, "main > [role=alert]", "has changed since the preview. Preview it again")
    assert (await column(page, "changes", 2), len(site.history())) == (["90 110"] * 3, 1)
    await press(page, "Confirm push")
    await says(page, "#verdict", "Commanded")
    assert (site.cycles(), site.active().reason) == ([110] * 3, "kept")


async def test_release_pause_and_resume_work_by_keyboard_alone(site, page):
    async def reach(name):
        await page.wait_for_load_state()
        for _ in range(30):
            await page.keyboard.press("Tab")
            if await page.evaluate("document.activeElement.textContent") == name:
                break
        await page.keyboard.press("Enter")
        await expect(page.get_by_label("Reason")).to_be_focused()
        await page.keyboard.type(f"{name} by keys\n")

    await site.push("peak")
    await enter(page, site, path="/corridors/street")
    await reach("Release")
    await says(page, "#verdict", "Deployment 3: Commanded")
    assert (site.cycles(), site.active().reason) == ([90] * 3, "Release by keys")
    await reach("Pause")
    await says(page, ".facts", "Paused by operator1")
    await reach("Resume")
    await says(page, "#recent", "Resume by keys")
    assert site.state().mode == "live"


async def test_an_administrator_uploads_a_file_picks_the_street_previews_and_saves(site, page):
    def upload(text):
        return page.get_by_label("File", exact=True).set_input_files(
            {"name": "town.csv", "mimeType": "text/csv", "buffer": text.encode()}
        )

    town = Synchro(5)
    for node, heading, source in ((4, "EB", 3), (5, "EB", 4), (3, "WB", 4), (4, "WB", 5)):
        town.link(node, heading, source, "Mill Rd")
    await enter(page, site, "administrator")
    await follow(page, "Import")
    await upload("no,corridor\n1,2")
    await says(page, "#result [role=alert]", "Nothing was saved. town.csv")
    await upload(town.text())
    await page.locator("#pick").select_option(label="Main St: 3 signals, node 1 to 3")
    await says(page, "#result .facts", "over 2,640 ft")
    await expect(page.locator("#result svg.diagram")).to_be_visible()
    assert len(site.centre.storage.database.read(states.all_states)) == 1

    await page.get_by_label("Corridor name").fill("Old Town")
    await page.get_by_label("shadow mode").check()
    await says(page, "#result h2 >> nth=0", "Old Town")
    await press(page, "Save corridor")
    await says(page, "h1", "Old Town")
    saved = (await site.reread("Old Town")).corridor
    assert [round(saved.units.show_length(each)) for each in saved.positions] == [0, 1320, 2640]
    assert (len(await column(page, "signals", 1)), site.state("Old Town").mode) == (3, "shadow")
