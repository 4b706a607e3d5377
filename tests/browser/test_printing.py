from playwright.sync_api import expect

from tests.pdfs import text_of

MANUAL = "/manuals/intact-north/"
UPRIGHT, LANDSCAPE = 710, 950  # pixels between the margins of letter paper


def test_a_broker_prints_one_class_without_javascript(browser, site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(f"{site.url}{MANUAL}print/")
        page.get_by_role("group", name="Class").get_by_label("35").check()
        page.get_by_text("Tables", exact=True).click()
        page.get_by_label("Liability premiums", exact=True).check()
        with page.expect_response(
            lambda got: got.headers.get("content-type") == "application/pdf", timeout=300_000
        ) as pdf:
            page.get_by_role("button", name="Print the rate pages").click()
            expect(page.get_by_role("progressbar")).to_be_visible()
        text = text_of(context.request.get(pdf.value.url).body())
    assert "Class: 35" in text and "$206" in text and "$119" not in text


def test_the_browsers_own_print_drops_the_menus_and_keeps_every_column(page, site):
    page.emulate_media(media="print")
    for path, paper in (
        ("sections/collision-rates/", UPRIGHT),
        ("rate-groups/", UPRIGHT),
        ("tables/rate-groups/", LANDSCAPE),
    ):
        page.set_viewport_size({"width": paper, "height": 900})
        page.goto(site.url + MANUAL + path)
        expect(page.locator(".masthead")).to_be_hidden()
        expect(page.locator("#edition")).to_be_visible()
        box = page.locator("table.grid").first.bounding_box()
        assert box["x"] + box["width"] <= paper + 1
