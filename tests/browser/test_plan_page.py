"""An analyst builds a homeowners plan from a workbook, proves it, and has it approved."""

import re

from django.utils import timezone
from openpyxl import Workbook
from playwright.sync_api import expect

from tests.sites import PASSWORD

SHEETS = {
    "Amount factors": [["Amount", "Factor"], [100000, 0.8], [200000, 1.1], [400000, 1.7]],
    "Jewellery rates": [["Value", "Rate"], ["0-5000", 0.02], ["5001-20000", 0.01]],
    "Base premiums": [["Cover", "Premium"], ["Dwelling", 500], ["Liability", 45]],
}
KNOWN = [["Dwelling amount", "Jewellery value", "Premium"], [150000, 8000, 650], [400000, 0, 895]]
STEPS = {
    "Dwelling": "ROUND(lookup('base-premiums','premium','Dwelling')*interpolate('amount-factors','factor',amount),0)",
    "Jewellery": "round(tiered('jewellery-rates', 'rate', jewels))",
    "Liability": "lookup('base-premiums', 'premium', 'Liability')",
}
PUBLISHER = f"""
from django.contrib.auth.models import Group, User
user = User.objects.create_user("actuary", password={PASSWORD!r}, is_staff=True)
user.groups.add(Group.objects.get(name="Publishers"))
"""


def workbook(path, sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def choose(page, *names):
    for name in names:
        named = re.compile(rf"^{re.escape(name)}$")
        page.get_by_role("link", name=named).or_(page.get_by_role("button", name=named)).first.click()
        page.wait_for_load_state()


def add_row(page, kind, **fields):
    choose(page, f"Add {kind}")
    for name, value in fields.items():
        box = page.locator(f"#open-row [name={name}]")
        box.select_option(value) if name == "type" else box.fill(value)


def save(page):
    choose(page, "Save")
    expect(page.locator("#open-row")).to_have_count(0)


def test_a_plan_is_built_proved_returned_approved_and_published(own_site, page, browser, tmp_path):
    own_site.python(PUBLISHER)
    own_site.sign_in(page)
    checker = browser.new_context().new_page()
    own_site.sign_in(checker, "actuary")
    loads = []
    for each in (page, checker):
        each.on("load", lambda loaded: loads.append(loaded.url))
    page.goto(f"{own_site.url}/admin/manual/edition/import/")
    page.get_by_label("File").set_input_files(workbook(tmp_path / "rates.xlsx", SHEETS))
    choose(page, "Preview")
    page.get_by_label("Name of the new manual").fill("Homeowners")
    choose(page, "Import the ticked tables")
    approval = page.url.replace("/change/", "/approval/")
    choose(page, "Plans", "Add plan")
    page.get_by_label("Title").fill("Home premium")
    choose(page, "Save", "Edit and test")

    for label, name in (("Dwelling amount", "amount"), ("Jewellery value", "jewels")):
        add_row(page, "input", label=label, name=name, type="money")
        save(page)
    page.get_by_label("Dwelling amount").fill("150000")
    page.get_by_label("Jewellery value").fill("8000")
    add_row(page, "step", label="Factor", name="factor")
    formula = page.locator("#id_formula")
    for start in ("interp", "'amou", "'fact", "amo"):
        formula.press_sequentially(start)
        formula.press("Tab")
    expect(page.locator("#open-row .errorlist")).to_contain_text("cannot be read")
    formula.press_sequentially(")")
    expect(page.locator("#own-value")).to_have_text("= 0.95")
    save(page)
    for label, text in STEPS.items():
        add_row(page, "step", label=label, name=label.lower(), line=label.lower(), formula=text)
        save(page)
    expect(page.locator("#answer")).to_contain_text("$650")
    choose(page, "Keep as an example")
    expect(page.get_by_text("1 example added")).to_be_visible()
    page.locator("#examples summary").click()
    page.get_by_label("Workbook of known premiums").set_input_files(workbook(tmp_path / "known.xlsx", {"Known": KNOWN}))
    choose(page, "Load as examples")
    expect(page.get_by_text("2 examples added")).to_be_visible()

    page.goto(approval)
    choose(page, "Submit for approval")
    checker.goto(approval)
    checker.get_by_label("Comment").fill("Where is the jewellery limit from?")
    choose(checker, "Return it")
    page.reload()
    page.get_by_label("Comment").fill("From the filing.")
    choose(page, "Submit for approval")
    checker.reload()
    choose(checker, "Approve", "Publish…")
    checker.get_by_label("New business from").fill(timezone.localdate().isoformat())
    choose(checker, "Publish", "Publish anyway")
    assert len(loads) < 25
    checker.goto(f"{own_site.url}/manuals/homeowners/calculators/home-premium/?amount=300000&jewels=20000")
    expect(checker.get_by_text("$995").first).to_be_visible()
    expect(checker.get_by_role("link", name=re.compile("^Amount .?400,000")).first).to_be_visible()
    checker.context.close()


def test_typing_in_a_table_outlives_the_sign_in(own_site, page):
    table = own_site.python(
        "from django.contrib.auth.models import User; from manual.models import Edition;"
        "from tests.drafting import copy_of; edition = Edition.objects.get(manual__slug='qpf6');"
        "print(copy_of(User.objects.get(), edition).tables.get(slug='classes').pk)"
    ).strip()
    own_site.sign_in(page)
    page.goto(f"{own_site.url}/admin/manual/table/{table}/rows/")
    page.locator("tbody :is(input[type=text], textarea)").nth(1).fill("Typed before lunch")
    page.context.clear_cookies()
    page.get_by_role("button", name="Save").first.click()
    expect(page.get_by_role("alert")).to_contain_text("You are signed out")
    other_tab = page.context.new_page()
    own_site.sign_in(other_tab)
    page.get_by_role("button", name="Save").first.click()
    expect(page.locator(".messagelist")).to_contain_text("Saved")
    assert "Typed before lunch" in page.content()
