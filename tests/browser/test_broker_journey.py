"""A plumber's F-150, from the search box to the PDF: by mouse, on a phone, and by keyboard alone."""

import pytest
from playwright.sync_api import expect

from tests.browser.keyboard import fits, pdf_text, tab_to

TRUCK = "2021 F-150 Lariat SuperCrew 4WD"
COVERS = {
    "Driving record": "6",
    "Liability limit": "$1,000,000",
    "Collision deductible": "$500",
    "Comprehensive deductible": "$250",
}


def assert_is_the_quote(download):
    text = pdf_text(download)
    for words in ("Quote", "$1,227", "Plumber", "2021 FORD F150 LARIAT SUPERCREW 4WD", "$1,000,000", "2025 edition"):
        assert words in text


@pytest.mark.parametrize("width", [1280, 375])
def test_a_broker_looks_up_prices_and_prints(page, site, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(site.url)
    page.get_by_role("searchbox").fill("plumber")
    found = page.locator(".results li").first
    expect(found).to_contain_text("Light class 35")
    expect(found).to_contain_text("Heavy class 44")
    expect(found).to_contain_text("Note A")
    assert fits(page)
    found.get_by_role("link", name="Price it, light").click()

    page.get_by_role("link", name="Find a rate group").click()
    page.get_by_label("Make, model and series").fill(TRUCK)
    found = page.locator("tbody tr").first
    expect(found).to_contain_text("FORD F150 LARIAT SUPERCREW 4WD")
    expect(found.get_by_text("21", exact=True)).to_be_visible()
    assert fits(page)
    found.get_by_role("link", name="Price it").click()

    for label, choice in COVERS.items():
        page.get_by_label(label).select_option(label=choice)
    expect(page.locator("#total")).to_have_text("$1,227")
    expect(page.locator("#total" if width > 900 else "#total-bar")).to_be_in_viewport()
    expect(page.locator("#worksheet")).to_contain_text("Table I, model year 2021")
    assert fits(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download PDF").click()
    assert_is_the_quote(download.value)


def test_the_keyboard_alone_will_do(page, site):
    keys = page.keyboard
    page.goto(site.url)
    keys.press("/")
    keys.type("plumber")
    tab_to(page, page.get_by_role("link", name="Price it, light").first)
    keys.press("Enter")

    tab_to(page, page.get_by_label("Make and model"))
    keys.type(TRUCK)
    expect(page.get_by_role("listbox").get_by_role("option", selected=True)).to_have_text(
        "FORD F150 LARIAT SUPERCREW 4WD"
    )
    keys.press("Enter")
    expect(page.get_by_label("Model year")).to_have_value("2021")
    for label, choice in COVERS.items():
        tab_to(page, page.get_by_label(label))
        keys.type(choice)
    expect(page.locator("#total")).to_have_text("$1,227")
    tab_to(page, page.get_by_role("link", name="Download PDF"))
    with page.expect_download() as download:
        keys.press("Enter")
    assert_is_the_quote(download.value)
