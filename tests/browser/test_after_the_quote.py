from urllib.parse import urlencode

from playwright.sync_api import expect

from tests.browser.test_brokering import CALCULATOR, PICKUP, check_page
from tests.sites import PASSWORD


def test_a_saved_quote_is_paid_for_changed_and_cancelled(page, site):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"{site.url}{CALCULATOR}save/?{urlencode(PICKUP | {'effective_date': '2026-01-01'})}")
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_label("Client").fill("Tundra Hauling")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("heading", name="After the quote")).to_be_visible()
    saved, premium = page.url, int(page.locator("#total").inner_text().strip("$"))

    page.get_by_role("button", name="Payment schedule").click()
    expect(page.get_by_label("Premium for the term")).to_have_value(str(premium))

    page.goto(saved)
    page.get_by_role("button", name="Mid-term change").click()
    page.get_by_role("button", name="Copy vehicle 1").click()
    page.get_by_role("link", name="Price the change").click()
    page.get_by_label("Date of the change").fill("8 August 2026")
    page.keyboard.press("Enter")
    expect(page.locator("#total")).to_have_text(f"${round(premium * 0.4)}")
    check_page(page)
    page.get_by_role("button", name="Save the change").dblclick()
    expect(page.get_by_role("heading", name="Changed on 8 August 2026")).to_have_count(1)
    check_page(page)

    page.get_by_role("button", name="Cancellation refund").click()
    page.get_by_label("Cancellation date").fill("2026-10-20")
    page.get_by_label("Reason").select_option("insurer")
    expect(page.locator("#total")).to_have_text(f"${round(premium * 0.4)}")
