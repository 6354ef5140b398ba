"""Whatever people type as a name or a reason comes out as the same text."""

import csv
import io
import json
import logging
from dataclasses import replace
from datetime import time
from xml.etree import ElementTree

import pytest
import pytest_asyncio
import structlog

from tests.control.street import DAILY, arterial
from tests.web.browsing import enter, press, says
from tests.web.site import API, as_upload, open_site
from throughband.control.runtime.logs import set_up_logs
from throughband.corridor.schedule import Entry, Event
from throughband.formats.load import parse_corridor
from throughband.web.pages import link
from throughband.web.paths import corridor_path

pytestmark = pytest.mark.asyncio(loop_scope="module")


def hostile(kind):
    return f"""=1+{kind}"'></title><img id=x src=x>&amp;{{{{7*7}}}}/%2F?#\\"""


NAME, PLAN, SIGNAL, EVENT, USER, REASON = map(hostile, ("name", "plan", "signal", "event", "user", "reason"))
HOME = corridor_path(NAME)


def hostile_corridor():
    events = (Event(EVENT, PLAN, time(11), time(13), days=DAILY),)
    plain = arterial(NAME, entries=(Entry(DAILY, time(6), "peak"),), events=events)
    signals = tuple(replace(signal, name=f"{SIGNAL} {signal.id}") for signal in plain.signals)
    return replace(plain, signals=signals, plans=(replace(plain.plans[0], name=PLAN), *plain.plans[1:]))


@pytest_asyncio.fixture(loop_scope="module")
async def site(sqlite):
    async with open_site(sqlite, hostile_corridor()) as site:
        await site.settle()
        site.model("S2", NAME).faults.flash = True
        await site.tick(20)
        yield site


async def push(site, reason):
    script = await site.script(name=USER)
    order = {"plan": PLAN, "reason": reason, "partial": True}
    assert (await script.post(f"{API}{HOME}/push", json=order)).json()["reason"] == reason
    return script


async def test_it_stays_text_on_every_page(site, page):
    async def shows(*texts):
        for text in texts:
            await says(page, "main", text)
        assert await page.locator("#x, main img").count() == 0, page.url

    await enter(page, site, "administrator", name=USER)
    await shows(NAME, PLAN, EVENT, SIGNAL)
    await page.get_by_role("link", name=NAME).click()
    await page.get_by_role("link", name="Push a plan").click()
    await page.get_by_role("link", name=PLAN).click()
    await page.get_by_label("Reason").fill(REASON)
    await shows(NAME, PLAN, SIGNAL)
    await page.get_by_label("Go ahead").check()
    await press(page, "Confirm push")
    await says(page, "#verdict", "Partial")
    await shows(NAME, PLAN, SIGNAL, USER, REASON)
    for path, texts in {
        link("/", search=SIGNAL): (NAME, PLAN, USER, REASON),
        HOME: (NAME, PLAN, SIGNAL, EVENT, USER, REASON),
        f"{HOME}/release": (PLAN, USER, REASON),
        f"{HOME}/rollback": (NAME, SIGNAL),
        f"{HOME}/mode": (NAME, PLAN),
        link(f"{HOME}/push", plan=REASON): ("<img id=x src=x>",),
        link("/history", corridor=NAME, actor=USER): (NAME, PLAN, USER, REASON),
        link("/history/signal", corridor=NAME, signal="S1", at=site.clock.now().isoformat()): (
            SIGNAL,
            PLAN,
            USER,
            REASON,
        ),
        "/history/compare?id=1&id=2": (NAME, PLAN, SIGNAL, USER, REASON),
        "/alarms": (NAME, SIGNAL),
        "/account": (USER,),
        corridor_path(REASON): ("<img id=x src=x>",),
        link("/sign-in", next=REASON): ("Sign in",),
        "/import": ("Import",),
    }.items():
        await page.goto(path)
        await shows(*texts)
    content = as_upload(hostile_corridor())["file"][1]
    await page.locator("[type=file]").set_input_files({"name": "a.toml", "mimeType": "text/plain", "buffer": content})
    await shows(NAME, PLAN, SIGNAL)


async def test_it_stays_text_in_svg_csv_and_the_corridor_file(site):
    script = await push(site, f"{REASON}\r\n@second line")
    drawings = [(await script.get(f"{API}{path}/diagram.svg")).text for path in (HOME, "/deployments/2")]
    drawings.append((await script.post(f"{API}{HOME}/push/preview", json={"plan": PLAN})).json()["diagram"])
    for root in map(ElementTree.fromstring, drawings):
        assert not any(element.tag.endswith("img") or "id" in element.attrib for element in root.iter())
        assert SIGNAL in "".join(root.itertext()) and NAME in root.get("aria-label")

    text = (await script.get(f"{API}/deployments.csv")).content.decode("utf-8-sig")
    row, _ = csv.DictReader(io.StringIO(text, newline=""))
    assert [row[key] for key in ("corridor", "plan", "actor")] == [f"'{each}" for each in (NAME, PLAN, USER)]
    assert row["reason"] == f"'{REASON}\r'\n'@second line"
    assert parse_corridor((await script.get(f"{API}{HOME}/export")).content, "a.toml").name == NAME


@pytest.mark.parametrize("form", ["json", "text"])
async def test_it_cannot_forge_a_line_of_the_log(site, capsys, monkeypatch, form):
    monkeypatch.setattr(logging.root, "handlers", [])
    monkeypatch.setattr(logging.root, "level", logging.root.level)
    set_up_logs(form)
    try:
        script = await push(site, "one\nforged")
        await script.post(f"{API}{HOME}/push", json={"plan": "two\nforged\x1b[2J"})
    finally:
        structlog.reset_defaults()
    lines = capsys.readouterr().err.splitlines()
    assert any("forged" in line for line in lines)
    assert not any(line.startswith("forged") or "\x1b" in line for line in lines)
    assert form == "text" or NAME in [json.loads(line).get("corridor") for line in lines]
