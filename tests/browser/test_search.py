from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def serious_findings(page):
    return [v["id"] for v in Axe().run(page).response["violations"] if v["impact"] in ("serious", "critical")]


def test_a_broker_searches_by_keyboard_then_filters_sorts_and_pages(site, page):
    held = []
    page.goto(site.url)
    page.keyboard.press("/")
    page.route("**/search/*q=taxi", lambda route: held.append(route))
    with page.expect_request("**/search/*q=taxi"):
        page.keyboard.type("taxi")
    page.keyboard.press("Control+a")
    page.keyboard.type("plumer")
    first = page.locator("#suggested:not(.outdated) li").first
    expect(first).to_contain_text("Light class 35")
    for route in held:  # a slow answer to earlier text must not replace it
        route.continue_()
    assert serious_findings(page) == []
    expect(first).to_contain_text("Plumber")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("#rows")).to_contain_text("Note A: Artisans")

    page.get_by_label("Trade, use or class").fill("delivery")
    expect(page.locator("#rows .pages")).to_be_visible()
    page.get_by_role("link", name="Heavy class").click()
    expect(page.locator("[aria-sort=ascending]")).to_have_text("Heavy class")
    expect(page.locator("#sort-heavy_class")).to_be_focused()
    page.get_by_role("link", name="Next").click()
    expect(page.locator(".pages [aria-current]")).to_have_text("2")
    page.get_by_label("Status").select_option("Refer")
    expect(page.locator("#rows .pages")).to_have_count(0)
    expect(page.locator("[aria-sort=ascending]")).to_have_text("Heavy class")
    page.reload()
    expect(page.get_by_label("Status")).to_have_value("refer")
    assert serious_findings(page) == []

    page.set_viewport_size({"width": 375, "height": 700})
    page.get_by_role("link", name="Find a rate group").click()
    page.get_by_label("Make, model and series").fill("2021 f-150 lariat supercrew 4x4")
    expect(page.locator("#rows .answer").first).to_have_text("21")
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    page.get_by_role("link", name="Rate Group Table I, model year 2021").first.click()
    expect(page.locator(":target")).to_have_text("21")
    expect(page.locator(":target")).to_be_in_viewport()
    assert serious_findings(page) == []
