"""What an operator does in the browser."""

from playwright.async_api import expect


async def enter(page, site, role="operator", path="/", name=None):
    await page.goto(await site.link(role, name))
    if path != "/":
        await page.goto(path)


async def follow(page, name):
    await page.get_by_role("link", name=name).first.click()
    await page.wait_for_load_state()


async def press(page, name):
    await page.get_by_role("button", name=name, exact=True).click()


async def says(page, selector, words):
    await expect(page.locator(selector)).to_contain_text(words)
    await page.wait_for_load_state()  # A new page's text is there before its scripts have run.


async def column(page, table, number):
    """The first line of each cell."""
    cells = await page.locator(f"#{table} tbody tr > :nth-child({number})").all_inner_texts()
    return [cell.strip().partition("\n")[0] for cell in cells]


async def drag(page, locator, seconds):
    """Along the time axis of the editor's diagram."""
    span, width = await page.locator("#canvas .plot").evaluate(
        "plot => [+plot.dataset.span, plot.width.baseVal.value * plot.ownerSVGElement.getScreenCTM().a]"
    )
    await locator.scroll_into_view_if_needed()
    box = await locator.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    await page.mouse.move(x, y)
    await page.mouse.down()
    await page.mouse.move(x + seconds * width / span, y, steps=5)
    await page.mouse.up()


async def save(page, reason):
    await page.get_by_role("button", name="Confirm and save").wait_for()
    await page.wait_for_load_state()
    await page.get_by_label("Reason").fill(reason)
    await press(page, "Confirm and save")
    await page.wait_for_load_state()
