"""From what a client says, or sends, to a quote: by keyboard, at desktop and phone width."""

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.keyboard import fits, pdf_text, press, type_in
from tests.calculator.fleets.test_client_schedules import SCHEDULE, VIN

COMMERCIAL = "/manuals/intact-north/calculators/commercial/"
COVERS = {"Liability limit": "$1,000,000", "Collision deductible": "$500", "Comprehensive deductible": "$250"}


def field(page, label):
    return page.get_by_label(label, exact=True).filter(visible=True).last


def settled(page):
    expect(page.locator(".calculator.stale")).to_have_count(0)


def download(page, name):
    settled(page)
    with page.expect_download() as sent:
        press(page, page.get_by_role("link", name=name).or_(page.get_by_role("button", name=name)))
    return sent.value


def test_an_electricians_f150_as_people_write_it(page, site):
    page.goto(site.url + COMMERCIAL)
    type_in(page, field(page, "Type of use"), "electrician")
    type_in(page, field(page, "Make and model"), "Ford F-150 Lariat SuperCrew 4x4")
    type_in(page, field(page, "Model year"), "2022")
    for label, choice in {"Driving record": "6", **COVERS}.items():
        field(page, label).select_option(label=choice)
    expect(page.locator("#total")).to_have_text("$1,265")
    expect(page.locator("#assumed")).to_contain_text("Assumed:")
    text = pdf_text(download(page, "Download PDF"))
    assert "$1,265" in text and "2022 FORD F150 LARIAT SUPERCREW 4WD" in text


@pytest.mark.parametrize("words, key", [("car dealer", "Tab"), ("coffee truck", "Enter")])
def test_leaving_the_box_takes_no_guess(page, site, words, key):
    page.goto(site.url + COMMERCIAL)
    type_in(page, field(page, "Type of use"), words)
    expect(page.locator("[role=option][data-value]").first).to_be_visible()
    page.keyboard.press(key)
    expect(page.locator(".offered button").first).to_be_attached()
    expect(field(page, "Type of use")).to_have_value(words)
    expect(page.locator("#total")).to_have_text("—")


@pytest.mark.parametrize("width", [1280, 375])
def test_a_phone_call(page, site, width):
    page.set_viewport_size({"width": width, "height": 800})
    visited = []
    page.on("framenavigated", lambda frame: visited.append(frame.url))
    page.goto(f"{site.url}{COMMERCIAL}?effective_date=2026-06-01")
    type_in(page, field(page, "Type of use"), "wires houses")
    expect(page.locator("[role=option][data-value]").first).to_contain_text("Electricians")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    type_in(page, field(page, "Make and model"), VIN)
    type_in(page, field(page, "Licensed since"), "2010-05-01")
    press(page, page.get_by_role("button", name="Add to Accidents, claims and convictions"))
    type_in(page, field(page, "Offence"), "speeding")
    type_in(page, field(page, "Date"), "2025-03-01")
    for label, choice in COVERS.items():
        type_in(page, field(page, label), choice)
    lariat = page.locator(".offered button", has_text="FORD F150 LARIAT SUPERCREW 4WD")
    expect(lariat).to_contain_text("$1,265")
    settled(page)
    assert fits(page)
    press(page, lariat)
    expect(page.locator("#total")).to_have_text("$1,265")
    expect(page.locator("#worksheet")).to_contain_text("1 March 2028")
    pdf = download(page, "Download PDF")
    assert len(PdfReader(pdf.path()).pages) == 1
    assert VIN in pdf_text(pdf) and "$1,265" in pdf_text(pdf)
    assert all(COMMERCIAL in url for url in visited)


@pytest.mark.parametrize("width", [1280, 375])
def test_a_clients_schedule_becomes_one_saved_quote_in_five_screens(page, site, width):
    page.set_viewport_size({"width": width, "height": 800})
    site.sign_in(page)
    screens = []
    page.on("load", lambda loaded: screens.append(loaded.url))
    page.goto(f"{site.url}{COMMERCIAL}fleet/")
    page.locator("#file").set_input_files({"name": "trucks.csv", "mimeType": "text/csv", "buffer": SCHEDULE.encode()})
    press(page, page.get_by_role("button", name="Price it"))
    answers = {**COVERS, "Collision deductible": "$1,000", "Comprehensive deductible": "$500"}
    for label, choice in {"Driving record": "5", **answers}.items():
        type_in(page, field(page, label), choice)
    assert fits(page)
    press(page, page.get_by_role("button", name="Price it"))
    expect(page.locator("main")).to_contain_text("$4,194")
    assert fits(page)
    press(page, page.get_by_role("button", name="Save as one quote"))
    type_in(page, field(page, "Client"), "Northern Lights Electric")
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_contain_text("The quote is saved.")
    expect(page.locator("main")).to_contain_text("$4,194")
    assert len(screens) == 5
