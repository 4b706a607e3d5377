from urllib.parse import urlencode

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.pdfs import text_of
from tests.sites import PASSWORD

CALCULATOR = "/manuals/intact-north/calculators/commercial/"
PICKUP = {"rating_class": "36", "driving_record": "6", "liability_limit": "1000000"}


def check_page(page):
    faults = Axe().run(page).response["violations"]
    assert [fault["id"] for fault in faults if fault["impact"] in ("serious", "critical")] == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_visitor_quotes_two_vehicles_signs_in_saves_and_finds_the_quote(page, site):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"{site.url}{CALCULATOR}?{urlencode(PICKUP)}")
    alone = page.locator("#total").inner_text()
    page.get_by_role("button", name="Add to a quote").click()
    page.get_by_role("button", name="Copy vehicle 1").click()
    page.get_by_role("link", name="Edit vehicle 2").click()
    page.get_by_label("Driving record", exact=True).select_option("3")
    expect(page.locator("#total")).not_to_have_text(alone)
    both = sum(int(text.strip("$")) for text in (alone, page.locator("#total").inner_text()))
    page.get_by_role("button", name="Update this vehicle").click()
    expect(page.get_by_role("heading", name="Policy total")).to_be_visible()
    expect(page.locator("#total")).to_have_text(f"${both}")
    check_page(page)

    page.get_by_role("link", name="Save", exact=True).click()
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_label("Client").fill("Zoë's Plumbing")
    page.get_by_role("button", name="Save").dblclick()
    expect(page.get_by_role("heading", name="Zoë's Plumbing")).to_be_visible()
    check_page(page)
    assert f"Policy total ${both}" in text_of(page.request.get(f"{page.url}quote.pdf").body())

    page.get_by_role("link", name="My quotes").first.click()
    page.get_by_label("Client or reference").fill("zoe")
    page.get_by_role("button", name="Find").click()
    expect(page.get_by_role("link", name="Show all")).to_be_visible()
    expect(page.get_by_role("link", name="Zoë's Plumbing")).to_have_count(1)
    assert "zoe" not in page.url


def test_a_long_fleet_shows_progress_then_its_results(page, site, tmp_path):
    (tmp_path / "fleet.csv").write_text("\n".join([",".join(PICKUP), *[",".join(PICKUP.values())] * 400, "36,99,"]))
    page.goto(f"{site.url}{CALCULATOR}")
    page.get_by_role("link", name="Price a spreadsheet").click()
    page.get_by_label("Upload it").set_input_files(tmp_path / "fleet.csv")
    page.get_by_role("button", name="Price it").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.get_by_role("link", name="1 to fix").click(timeout=120_000)
    expect(page.get_by_role("link", name="Row 402")).to_be_visible()
    check_page(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download CSV").click()
    assert len(download.value.path().read_text().splitlines()) == 402
