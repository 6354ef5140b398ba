"""From a file to a street in service, in Chromium alone."""

from dataclasses import replace
from datetime import date, time

import pytest
from playwright.async_api import expect

from tests.control.street import arterial, town
from tests.needs import shared
from tests.web.browsing import column, drag, enter, follow, press, save, says
from tests.web.test_hostile_text import EVENT, NAME, REASON
from throughband import load_corridor
from throughband.control.field.controllers import endpoint_of
from throughband.control.operations import importing, revising
from throughband.corridor.controller import Connection
from throughband.corridor.schedule import Entry, Event, Holidays
from throughband.formats.toml.writer import dump_corridor
from throughband_adapters.simulated.serve import Simulator

pytestmark = pytest.mark.asyncio(loop_scope="module")


def cabinets(site, corridor):
    served = (replace(each, connection=Connection("ntcip://127.0.0.1:0", (15, 16))) for each in corridor.controllers)
    return Simulator([endpoint_of(corridor, each, site.settings) for each in served], now=site.clock.time)


async def pick_on_map(page, street):
    await page.locator(f"#street-map .street[data-street='{street}']").first.dispatch_event("click")


async def test_university_drive_goes_from_the_citys_file_to_a_tuned_schedule(site, page):
    name, tempe = "University Drive", shared("utdf/tempe.csv")
    street = load_corridor(tempe, street=name, timezone="America/Phoenix")
    async with cabinets(site, street) as field:
        await enter(page, site, "administrator", "/import", name="kim")
        await page.get_by_label("Time zone").fill("America/Phoenix")
        await page.get_by_label("Put it in shadow mode").check()
        await page.get_by_label("File").first.set_input_files(tempe)
        await pick_on_map(page, name)
        await press(page, "Save corridor")
        await follow(page, "Set-up")
        rows = (f"{c.id}\t{e.url}\t15 16\n" for c, e in zip(street.controllers, field.endpoints, strict=True))
        await page.get_by_label("Table of addresses").fill("Node\tAddress\tPatterns\n" + "".join(rows))
        await press(page, "Review the addresses")
        await save(page, "from the cabinet list")
        await says(page, "#verdict", "Every controller can take every plan")
        await follow(page, "the schedule")
        await press(page, "Add a line")
        await says(page, "#picture", "filed · 06:00")
        await press(page, "Review and save")
        await save(page, "all week")
        await site.tick()
        assert [model.writes for model in field.controllers.values()] == [[]] * 21
        await follow(page, "Go live")
        await press(page, "Confirm")
        await says(page, ".head >> nth=0", "Change due")
        await site.settle()
        assert site.outcomes(name)[-1] == ("filed", "confirmed")

        await follow(page, "Timings")
        await says(page, ".head >> nth=0", "Simulated")
        model = field.controllers[f"{name}\n51"]
        offset = model.database.value("offset", model.command)
        await drag(page, page.locator(".grip[data-signal='51']"), 4)
        await press(page, "Review and save")
        await save(page, "queue at the school")
        await says(page, "#verdict", "Deployment")
        assert model.database.value("offset", model.command) == (offset + 4) % 110
        await page.locator(".sections").get_by_role("link", name="History").click()
        await says(page, "#deployments tbody tr >> nth=0", "kim · edit")
        await says(page, "#deployments tbody tr >> nth=0", "queue at the school")


async def test_streets_picked_on_the_map_or_several_files_become_a_network(site, page, tmp_path):
    await enter(page, site, "administrator", "/import")
    await page.get_by_label("Network name").fill(NAME)
    paths = [tmp_path / f"{name}.toml" for name in ("E1", "N1")]
    for path in paths:
        path.write_text(dump_corridor(town().corridor(path.stem)))
    await page.get_by_label("File").first.set_input_files(paths)
    await press(page, "Save network")
    await says(page, "h1", NAME)
    assert await column(page, "members", 2) == ["E1", "N1"]

    await page.goto("/import")
    await page.get_by_label("Network name").fill("South")
    await page.get_by_label("File").first.set_input_files(shared("utdf/tempe.csv"))
    await pick_on_map(page, "Kyrene")
    await says(page, "#result .facts", "on 1 corridor")
    await pick_on_map(page, "Guadalupe")
    await says(page, "#result .facts", "on 2 corridors")
    await expect(page.locator("#street-map .picked")).to_have_count(2)


async def test_the_week_is_edited_on_its_picture_with_holidays_and_exceptions(site, page):
    await enter(page, site, "engineer", "/corridors/street/schedule")
    day = await page.locator("[data-day='0']").bounding_box()

    def at(hours):
        return day["x"] + day["width"] * hours / 24, day["y"] + day["height"] / 2

    await page.mouse.move(*at(16))
    await page.mouse.down()
    await page.mouse.move(*at(15.25), steps=4)
    await page.mouse.up()
    await says(page, "#picture", "peak · 15:15")
    await page.mouse.dblclick(*at(10))
    await page.get_by_label("Plan of line 4").select_option("event")
    await page.get_by_label("Country").fill("us")
    await press(page, "Add an exception")
    await page.get_by_label("Name", exact=True).fill(EVENT)
    await page.get_by_label("Runs").select_option("as:sun")
    await page.get_by_label("Dates", exact=True).fill("2027-03-10, 10 March")
    await press(page, "Review and save")
    await says(page, "#picture [role=alert]", "'10' is not a date")
    await page.get_by_label("Dates", exact=True).fill("2027-03-10")
    await press(page, "Review and save")
    await says(page, "#effect", "Plan event is due now")
    await save(page, REASON)
    await expect(page.get_by_label("Name", exact=True)).to_have_value(EVENT)
    schedule = (await site.reread()).corridor.schedule
    assert (schedule.entries[1].at, schedule.entries[3]) == (time(15, 15), Entry((0,), time(10), "event"))
    assert (schedule.holidays, schedule.events) == (
        Holidays("US"),
        (Event(EVENT, "", dates=(date(2027, 3, 10),), runs_as=6),),
    )
    await press(page, "Review and save")
    await says(page, "main", "stored like this already")


async def test_a_schedule_review_names_its_lines_and_leads_back_to_them(site, page):
    await enter(page, site, "engineer", "/corridors/street/schedule")
    await page.get_by_label("Plan of line 2").select_option("event")
    await press(page, "Review and save")
    await says(page, "main", "adds mon-sun 16:00 event")
    await press(page, "Back to the schedule")
    await expect(page.get_by_label("Plan of line 2")).to_have_value("event")


async def test_swapped_addresses_are_shown_as_such_and_outlast_a_return_to_an_earlier_revision(site):
    def wired(*ports):
        street = arterial()
        ends = (Connection(f"ntcip://127.0.0.1:{port}", (15, 16)) for port in ports)
        return replace(street, controllers=tuple(replace(c, connection=next(ends)) for c in street.controllers))

    await site.load(wired(9, 10, 11), shadow=True)
    swap = await importing.draft(site.centre, wired(10, 9, 11), whole=True)
    (said,) = revising.differences(swap.old, swap.revision)
    assert (swap.plan_changes(), said.startswith("the connection of S1 (127.0.0.1:10, was 127.0.0.1:9)")) == ([], True)
    await site.load(swap.corridor)
    back = await revising.brought_back(site.centre, await site.reread(), 2)
    assert back.corridor.controllers == swap.corridor.controllers


async def test_a_row_of_addresses_that_is_left_out_is_named_though_nothing_changes(site, page):
    wired = tuple(
        replace(c, connection=Connection(f"ntcip://127.0.0.1:{9 + i}", (15, 16)))
        for i, c in enumerate(arterial().controllers)
    )
    await site.load(replace(arterial(), controllers=wired), shadow=True)
    await enter(page, site, "administrator", "/corridors/street/setup")
    await page.get_by_label("Table of addresses").fill(
        "Id,Address,Patterns\nS1,127.0.0.1:9,15 16\nS2,,15 16\nS9,127.0.0.1:8,15 16"
    )
    await press(page, "Review the addresses")
    await says(page, "main", "has no signal S9")
    await says(page, "main", "keep the one that they have: S2")


async def test_a_stale_schedule_form_is_refused(site, page):
    await enter(page, site, "engineer", "/corridors/street/schedule")
    await site.load(arterial(entries=()))
    await press(page, "Review and save")
    await says(page, "main [role=alert]", "since you opened this page")


async def test_a_revision_is_brought_back_with_its_own_timing(site, page):
    first = (await site.reread()).timings
    await enter(page, site, "engineer", "/corridors/street/signal?id=S2")
    await press(page, "+4 s")
    await save(page, "trial")
    await follow(page, "Revisions")
    assert await column(page, "revisions", 5) == ["Plan day at S2.", "The first import."]
    await press(page, "Bring back revision 1")
    await says(page, "#effect", "changes 1 of 3")
    await save(page, "it was worse")
    await says(page, "#revisions", "return to revision 1")
    await site.settle()
    assert site.active().timing.settings == first["day"].settings
    assert (site.active().actor, site.active().reason) == ("engineer1", "it was worse")


async def test_a_probe_gives_each_finding_and_the_clocks_are_set_from_it(site, page):
    site.model("S2").faults.clock_drift = 8.0
    await enter(page, site, "engineer", "/corridors/street/setup")
    await expect(page.get_by_label("Table of addresses")).not_to_be_editable()
    await follow(page, "Probe the controllers")
    await says(page, "#probes tbody tr >> nth=0", "clock")
    await says(page, "#verdict", "stopped at 1 of 3")
    await press(page, "Set the clocks")
    await says(page, "#verdict", "Every controller can take every plan")


async def test_what_the_controllers_run_is_adopted_and_the_corridor_renamed_and_retired(site, page):
    await enter(page, site, "administrator", "/corridors/street/setup")
    await page.get_by_label("Table of addresses").fill(f"Id,Address,Patterns\nS1,{EVENT},1 2")
    await press(page, "Review the addresses")
    await says(page, "main [role=alert]", "Nothing was saved")
    await page.get_by_label("New name").fill(NAME)
    await press(page, "Rename")
    await says(page, "h1", NAME)
    await follow(page, "Set-up")
    await press(page, "Read what they run")
    await save(page, "as found")
    await says(page, "#picture", "The week")
    assert [plan.name for plan in (await site.reread(NAME)).corridor.plans] == ["pattern-3"]
    await follow(page, "Set-up")
    await follow(page, "Retire it")
    await page.get_by_label("Reason").fill(REASON)
    await press(page, "Confirm")
    await says(page, ".head >> nth=0", "Retired")
    assert site.cycles(NAME) == [None] * 3
