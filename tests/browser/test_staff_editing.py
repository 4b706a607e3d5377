"""What the scripts add to the section tree and a plan's rows."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.conftest import SAMPLE


def test_arranging_sections_and_editing_rows_by_keyboard(own_site, page):
    own_site.run("load_manual", SAMPLE)
    own_site.sign_in(page)
    page.goto(f"{own_site.url}/admin/")
    page.get_by_role("link", name="Next edition").click()
    page.get_by_role("link", name="Sections").first.click()
    rates = page.get_by_role("group", name="Rates")
    rates.get_by_role("button", name="Move in").press("Enter")
    expect(page.get_by_text("Moved “Rates” inside “Rules”.")).to_be_visible()
    expect(rates.get_by_role("button", name="Move in")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.get_by_text("Moved “Rates” inside “Driving records”.")).to_be_visible()

    page.get_by_role("link", name="Rules", exact=True).click()
    text, preview = page.get_by_label("Text", exact=True), page.get_by_role("region", name="Preview")
    text.fill("[gone](section:nowhere)")
    expect(preview.get_by_text("Broken reference")).to_be_visible()
    text.fill("the surcharges")
    text.select_text()
    page.get_by_text("Insert a link").click()
    page.get_by_label("Link to", exact=True).select_option("section:records#surcharges")
    page.get_by_role("button", name="Insert the link").click()
    expect(text).to_have_value("[the surcharges](section:records#surcharges)")
    expect(preview.get_by_role("link", name="the surcharges")).to_be_visible()
    page.get_by_label("Title").press("Enter")
    expect(page.get_by_text("Saved “Rules”.")).to_be_visible()

    for name in ("Plans", "Farm truck", "Inputs (3)", "Accidents"):
        page.get_by_role("link", name=name, exact=True).click()
    page.get_by_text("Choices", exact=True).click()
    for number, value in enumerate("0219"):
        page.get_by_label("Value", exact=True).nth(number).fill(value)
    page.get_by_role("button", name="Move up").nth(2).click()
    page.get_by_role("button", name="Remove the row").nth(3).click()
    page.get_by_role("button", name="limit", exact=True).click()
    page.keyboard.type(" > lmit")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_label("Needed when")).to_be_focused()
    page.keyboard.type("200000")  # over the mistake, which is selected
    page.get_by_role("button", name="Save and continue").click()
    expect(page.get_by_text("Input “Accidents” changed.")).to_be_visible()
    expect(page.get_by_label("Needed when")).to_have_value("limit > 200000")
    assert [box.input_value() for box in page.get_by_label("Value", exact=True).all()] == ["0", "1", "2", "", ""]
    found = Axe().run(page).response["violations"]
    assert [fault["id"] for fault in found if fault["impact"] in ("serious", "critical")] == []
