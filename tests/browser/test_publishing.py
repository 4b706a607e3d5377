"""A rate change from draft to brokers, by an editor and then a publisher."""

import re
from datetime import timedelta

from axe_playwright_python.sync_playwright import Axe
from django.utils import timezone
from playwright.sync_api import expect

from tests.sites import PASSWORD

NEXT_MONTH = (timezone.localdate().replace(day=1) + timedelta(32)).replace(day=1)
RISK = "rating_class=36&driving_record=6&rate_group=10&liability_limit=1000000"


def follow(page, name):
    page.locator("#content").get_by_role("link", name=name, exact=True).first.click()


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def open_tab(page, name):
    page.get_by_label("This edition").get_by_role("link", name=name).click()


def shows(page, text):
    expect(page.locator("body")).to_contain_text(text, use_inner_text=True)


def is_accessible(page):
    found = Axe().run(page).response["violations"]
    return not [violation["id"] for violation in found if violation["impact"] in ("serious", "critical")]


def test_raising_class_36_liability_for_next_month(own_site, page):
    own_site.python(
        "from django.contrib.auth.models import Group, User\n"
        "for name in ('Editors', 'Publishers'):\n"
        f"    user = User.objects.create_user(name[:-1].lower(), password={PASSWORD!r}, is_staff=True)\n"
        "    user.groups.add(Group.objects.get(name=name))"
    )
    own_site.sign_in(page, "editor")
    page.goto(f"{own_site.url}/admin/")
    page.get_by_role("link", name="Start a draft of Intact").click()
    page.get_by_label("Title").fill("New rates")
    press(page, "Start the draft")
    overview = page.url

    open_tab(page, "Sections")
    page.get_by_role("link", name="Direct bill plans, charges and fees").click()
    body = page.locator("textarea[name=body]")
    body.fill(body.input_value().replace("soon after month end", "within ten days"))
    page.locator("[name=_save]").click()

    open_tab(page, "Tables")
    follow(page, "Liability premiums")
    follow(page, "Change by a percentage")
    page.get_by_label("Class", exact=True).select_option("36")
    page.get_by_label("Change, in percent").fill("5")
    press(page, "Preview")
    press(page, "Save 28 changed cells")

    open_tab(page, "Overview")
    follow(page, "What changed")
    expect(page.locator("article ins").first).to_have_text("within ten days.")
    shows(page, "28 cells changed")
    assert is_accessible(page)
    page.goto(overview)
    follow(page, "Rate impact")
    expect(page.get_by_role("row", name="Accident benefits").first).to_contain_text(re.compile(r"\$0\s*0%"))
    expect(page.get_by_role("row", name="Third party liability").first).to_contain_text("+$")
    assert is_accessible(page)
    open_tab(page, "Overview")
    follow(page, "Moved examples")
    shows(page, "$239 $251 +5.0%")
    press(page, "Accept all")
    follow(page, "back to the overview")
    shows(page, "No errors")
    shows(page, "ask a publisher")

    page.context.clear_cookies()
    assert page.goto(f"{own_site.url}/manuals/intact-north/?edition=new-rates").status == 404
    own_site.sign_in(page, "publisher")
    page.goto(overview)
    follow(page, "Publish…")
    page.get_by_label("New business from").fill(str(NEXT_MONTH))
    assert is_accessible(page)
    press(page, "Publish")
    shows(page, "Not yet in force")

    page.context.clear_cookies()
    for day, total in ((NEXT_MONTH - timedelta(1), "$259"), (NEXT_MONTH, "$271")):
        page.goto(f"{own_site.url}/manuals/intact-north/calculators/commercial/?{RISK}&effective_date={day}")
        expect(page.locator(".total")).to_have_text(total)
    page.goto(own_site.url)
    page.get_by_role("link", name="What changes in New rates").click()
    shows(page, "within ten days")
