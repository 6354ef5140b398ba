"""From a key in the timing editor to the new picture and delay: python -m benchmarks.editor REFERENCE_FOLDER

The peer measures the same timing afresh, as `throughband timing` does, and draws nothing. It needs Debian's `chromium`.
"""

import asyncio
import logging
import shutil
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.async_api import async_playwright

from benchmarks.grids import grid
from throughband import load_network
from throughband.control.field.centre import Centre
from throughband.control.operations import accounts, importing, reports
from throughband.control.runtime.logs import set_up_logs
from throughband.control.runtime.settings import Settings
from throughband.control.service.daemon import Daemon
from throughband.web import serving
from throughband.web.paths import corridor_path

SAMPLES = 30
MOVE = """async () => {
  const edits = () => document.getElementById("editor").elements.edits.value, before = edits();
  const start = performance.now();
  document.getElementById("canvas").dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
  do await new Promise(requestAnimationFrame); while (edits() === before);
  await new Promise((painted) => setTimeout(painted));
  return (performance.now() - start) / 1000;
}"""


async def measure(area, name, browser):
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings.model_validate({"database_url": f"sqlite:///{folder}/city.db", "web": {"port": 0}})
        async with Centre(settings, create=True, daemon=True) as centre:
            await importing.save(centre, await importing.draft(centre, area, whole=True), actor="benchmark", source="")
            start = time.perf_counter()
            corridor, _ = await reports.stored_timing(centre, name, None)
            peer = time.perf_counter() - start
            async with (
                Daemon(centre) as daemon,
                serving(centre, daemon) as url,
                await browser.new_page(base_url=url, viewport={"width": 1440, "height": 900}) as page,
            ):
                await page.goto(await accounts.sign_in_link(centre, "engineer1", "engineer"))
                await page.goto(f"{corridor_path(name)}/edit?signal={corridor.signals[14].id}")
                assert "Predicted delay" in await page.inner_text("#figures")
                taken = [await page.evaluate(MOVE) for _ in range(SAMPLES)]
    figures = f"{median(taken) * 1e3:.0f} ms, slowest {max(taken) * 1e3:.0f} ms; peer {peer * 1e3:.0f} ms"
    print(f"{name}, {len(corridor.signals)} signals: {figures}; ratio {median(taken) / peer:.2f}")


async def main(data):
    set_up_logs("text", logging.ERROR)
    chromium = shutil.which("chromium") or sys.exit("chromium is not installed")
    async with async_playwright() as playwright, await playwright.chromium.launch(executable_path=chromium) as browser:
        await measure(grid(2, 30, streets=("E1",), control="actuated").corridor("E1"), "E1", browser)
        await measure(load_network(data / "utdf/tempe.csv", name="Tempe"), "Rural Road", browser)


if __name__ == "__main__":
    asyncio.run(main(Path(sys.argv[1])))
