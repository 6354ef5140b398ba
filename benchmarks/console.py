"""The overview at 1,000 corridors against 10, while the daemon polls them: python -m benchmarks.console

Every corridor has six simulated controllers and a deployed plan. It needs Debian's `chromium`.
"""

import asyncio
import logging
import shutil
import sys
import tempfile
import time
from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import time as time_of_day
from statistics import median

import httpx
from playwright.async_api import async_playwright

from benchmarks.corridors import random_arterial
from throughband.control.field.centre import Centre
from throughband.control.operations import accounts, importing
from throughband.control.runtime.logs import set_up_logs
from throughband.control.runtime.settings import Settings
from throughband.control.service.daemon import Daemon
from throughband.corridor.schedule import Entry, Schedule
from throughband.web import serving
from throughband.web.board import Board
from throughband.web.console.watching import PAGE
from throughband_adapters.simulated import forget_all

SIZES = (10, 1000)
SAMPLES = 30
PAUSE = 0.3
"""Between samples, so that they span several polls, and some find the shared statuses out of date."""
SCHEDULE = Schedule((Entry(tuple(range(7)), time_of_day(3), "day"),))
SEARCH = """async ([text, name]) => {
  const box = document.getElementById("search"), start = performance.now();
  box.value = text;
  box.dispatchEvent(new Event("input", { bubbles: true }));
  const shown = () => [...document.querySelectorAll("#corridors tbody th a")].map((a) => a.textContent).join();
  do await new Promise(requestAnimationFrame); while (shown() !== name);
  return (performance.now() - start) / 1000;
}"""
PAINTED = "new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now() / 1000))))"


def name_of(number):
    return f"Street {number:04}"


@asynccontextmanager
async def city(size):
    """A running daemon's centre and its console's address, once every controller is in step."""
    forget_all()
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings.model_validate({"database_url": f"sqlite:///{folder}/city.db", "web": {"port": 0}})
        async with Centre(settings, create=True, daemon=True) as centre:
            centre.context = replace(centre.context, state_dir=None)
            for number in range(size):
                corridor = replace(random_arterial(number, 6, (90, 90)), name=name_of(number), schedule=SCHEDULE)
                await importing.save(centre, importing.first_draft(corridor, settings), actor="benchmark", source="")
            async with Daemon(centre) as daemon, serving(centre, daemon) as url:
                running = asyncio.create_task(daemon.run())
                try:
                    while (await Board(centre).everything()).on_plan < 6 * size:
                        await asyncio.sleep(5)
                    yield centre, url
                finally:
                    daemon.stop()
                    await running


async def timed(work):
    start = time.perf_counter()
    await work
    return time.perf_counter() - start


async def measure(size, browser):
    async with (
        city(size) as (centre, url),
        httpx.AsyncClient(base_url=url, trust_env=False, timeout=60) as client,
        await browser.new_page(base_url=url) as page,
    ):
        await client.get(await accounts.sign_in_link(centre, "viewer1", "viewer"))
        await page.goto(await accounts.sign_in_link(centre, "viewer1", "viewer"))

        async def fetch(path, rows):
            assert (await client.get(path)).text.count('<tr id="corridor-') == rows

        async def load():
            await page.goto("/")
            return await page.evaluate(PAINTED)

        found = {}
        for sample in range(SAMPLES):
            name = name_of(sample * 37 % size)
            for label, work in (
                ("Server: the overview", timed(fetch("/", min(size, PAGE)))),
                ("Server: a search", timed(fetch(f"/?search={name}", 1))),
                ("Browser: load and paint", load()),
                ("Browser: last key to result", page.evaluate(SEARCH, [name.lower(), name])),
            ):
                found.setdefault(label, []).append(await work)
                await asyncio.sleep(PAUSE)
        return found


async def main():
    set_up_logs("text", logging.ERROR)
    chromium = shutil.which("chromium") or sys.exit("chromium is not installed")
    async with async_playwright() as playwright, await playwright.chromium.launch(executable_path=chromium) as browser:
        small, large = [await measure(size, browser) for size in SIZES]
    print(f"Median and slowest of {SAMPLES}, at {SIZES[0]} and {SIZES[1]:,} corridors; the ratio of the medians")
    for label in small:
        cells = "".join(f"{median(each[label]) * 1e3:6.0f} {max(each[label]) * 1e3:6.0f} ms" for each in (small, large))
        print(f"  {label:28}{cells}  {median(large[label]) / median(small[label]):.1f} times")


if __name__ == "__main__":
    asyncio.run(main())
