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


async def column(page, table, number):
    """The first line of each cell."""
    cells = await page.locator(f"#{table} tbody tr > :nth-child({number})").all_inner_texts()
    return [cell.strip().partition("\n")[0] for cell in cells]
