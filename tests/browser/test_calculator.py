"""The calculator page, as a broker uses it."""

import re
from decimal import Decimal
from pathlib import Path

import pytest
import yaml
from playwright.sync_api import expect

from cells.figures import dollars

PLANS = sorted((Path(__file__).parents[2] / "fixtures").glob("*/plans/*.yaml"))
PLANS = [path for path in PLANS if "shared_part: true" not in path.read_text()]
COMMERCIAL = "/manuals/intact-north/calculators/commercial/"
PRICED = (
    f"{COMMERCIAL}?rating_class=35&rate_group=21&driving_record=6"
    "&liability_limit=1000000&collision_deductible=500&comprehensive_deductible=250"
)


def settled(page):
    expect(page.locator(".calculator.stale")).to_have_count(0)


def answer(page, name, typed):
    field = page.locator(f'[name="{name}"]')
    # A rare question may be folded away, or waiting for another answer.
    field.evaluate("f => { f.closest('details')?.setAttribute('open', ''); f.closest('.field').hidden = false }")
    if field.get_attribute("type") == "checkbox":
        field.set_checked(typed == "true")
    elif field.evaluate("f => f.tagName") == "SELECT":
        field.select_option(typed)
    else:
        field.fill(typed)
        field.blur()


@pytest.mark.parametrize("path", PLANS, ids=lambda path: f"{path.parts[-3]}/{path.stem}")
def test_every_calculator_gives_its_worked_example(page, site, path):
    examples = yaml.load(path.read_text(), yaml.BaseLoader)["examples"]
    with_totals = [example for example in examples if example.get("total", "none") not in ("none", "0", "0.00")]
    example = (with_totals or [example for example in examples if example.get("values")])[0]
    page.goto(f"{site.url}/manuals/{path.parts[-3]}/calculators/{path.stem}/")
    for name, typed in example["risk"].items():
        answer(page, name, typed)
    settled(page)
    expect(page.locator("#worksheet tr").first).to_be_attached()
    if with_totals:
        expect(page.locator("#total")).to_have_text(
            re.compile(re.escape(dollars(Decimal(example["total"]))) + r"(\.00)?$")
        )
    else:
        shown = page.locator(".values").inner_text()
        assert all(value in shown for value in example["values"].values() if re.fullmatch(r"\d+", value))
        assert page.locator(".values dd").count() >= 1


def test_the_address_holds_the_quote_for_reload_and_back(page, site):
    page.goto(site.url + PRICED)
    page.get_by_label("Collision deductible").select_option("1000")
    expect(page.locator("#total")).to_have_text("$1,113")
    assert "collision_deductible=1000" in page.url
    page.reload()
    expect(page.locator("#total")).to_have_text("$1,113")
    page.go_back()
    expect(page.locator("#total")).to_have_text("$1,227")
    expect(page.get_by_label("Collision deductible")).to_have_value("500")


def test_a_bad_field_is_explained_beside_it_and_keeps_its_text_and_focus(page, site):
    page.goto(site.url + PRICED)
    group = page.get_by_label("Rate group", exact=True)
    group.fill("2l")
    expect(page.locator("[data-field=rate_group] .field-error")).to_contain_text("“2l”")
    expect(page.locator("#total")).to_have_text("—")
    expect(page.get_by_role("link", name="Download PDF")).to_have_count(0)
    expect(group).to_be_focused()
    expect(group).to_have_value("2l")
    group.fill("21")
    expect(page.locator("#total")).to_have_text("$1,227")
    expect(group).to_have_attribute("aria-invalid", "false")


def test_a_slow_answer_to_an_earlier_question_is_never_shown(page, site):
    page.goto(site.url + PRICED)
    held = []
    page.route(site.url + COMMERCIAL, lambda route: held.append(route), times=1)
    with page.expect_request(site.url + COMMERCIAL):
        page.get_by_label("Collision deductible").select_option("250")
    expect(page.locator(".calculator.stale")).to_have_count(1)
    page.get_by_label("Collision deductible").select_option("1000")
    expect(page.locator("#total")).to_have_text("$1,113")
    held[0].continue_()
    expect(page.locator("#options:not(.stale) [value='collision_deductible=1000'][aria-current]")).to_contain_text(
        "$1,113"
    )
    expect(page.locator("#total")).to_have_text("$1,113")


@pytest.mark.parametrize("width", [1280, 375])
@pytest.mark.parametrize("reply", [None, {"status": 502}, {"status": 200, "body": "Sign in to the hotel's network"}])
def test_a_failed_update_marks_the_premium_holds_back_its_pdf_and_is_retried(page, site, width, reply):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(site.url + PRICED)
    page.route(site.url + COMMERCIAL, lambda route: route.fulfill(**reply) if reply else route.abort())
    page.get_by_label("Collision deductible").select_option("1000")
    premium, warning = ("#total", "#failure") if width > 900 else ("#total-bar", ".out-of-date")
    expect(page.locator(warning)).to_be_in_viewport()
    expect(page.locator(warning)).to_contain_text("Out of date")
    expect(page.locator(premium)).to_have_css("text-decoration-line", "line-through")
    expect(page.locator("[inert] #pdf, [inert] #save")).to_have_count(2)
    page.unroute(site.url + COMMERCIAL)
    expect(page.locator("#total")).to_have_text("$1,113")
    expect(page.locator("#failure")).to_be_hidden()
    expect(page.locator("[inert]")).to_have_count(0)


def test_another_option_is_taken_with_one_click(page, site):
    page.goto(site.url + PRICED)
    page.locator("#options [value='collision_deductible=1000']").click()
    expect(page.locator("#total")).to_have_text("$1,113")
    expect(page.get_by_label("Collision deductible")).to_have_value("1000")


def test_a_limit_that_is_not_listed_can_be_typed(page, site):
    page.goto(site.url + PRICED)
    page.get_by_label("Liability limit").select_option(label="Other…")
    page.keyboard.type("$2,000,000")
    expect(page.locator("#answer")).to_contain_text("No premium is printed for a $2,000,000 limit")
    expect(page.locator("#total")).to_have_text("—")


def test_it_works_without_javascript(browser, site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(site.url + COMMERCIAL)
        page.get_by_label("Type of use").fill("plumber")
        page.get_by_label("Driving record").select_option("6")
        page.get_by_label("Liability limit").select_option("1000000")
        page.get_by_role("button", name="Calculate").click()
        expect(page.locator("#total")).to_have_text("$226")


def test_nothing_covers_a_fields_label(page, site):
    page.goto(f"{site.url}/manuals/intact-north/calculators/commercial/")
    for name in ("Driving record", "Liability limit"):
        page.locator("label", has_text=name).first.click(timeout=3000)
        expect(page.get_by_label(name, exact=True)).to_be_focused()
