import pytest

from calculator.engine import price
from calculator.models import Plan
from calculator.plans.admin.frame import rows_url
from calculator.plans.compiled import plan_of
from manual.admin.navigation import parts_url
from manual.checks import errors_in
from manual.content import content_of
from manual.folders.load import load_folder, renamed
from manual.folders.read import read_folder
from manual.folders.write import folder_of, write_folder
from tests.manual.admin.pages import fresh, visit


@pytest.fixture
def fees(editor, draft):
    """A shared part with a fee for two covers, made in the admin, and the two calculators that include it."""
    visit(editor, parts_url(Plan, draft, "add")).submit(title="Fees", shared_part="on")
    part = draft.plans.get(slug="fees")
    visit(editor, rows_url(part, "inputs", "add")).submit(label="Units", name="units", type="integer", default="1")
    fee = {"label": "<Cover> fee", "name": "<cover>_fee", "formula": "units * rate", "line": "<cover>_fee"}
    visit(editor, rows_url(part, "steps", "add")).submit(**fee, for_each="glass, towing")
    for slug, rate in (("vans", "5"), ("buses", "7")):
        steps = [{"name": "rate", "label": "Rate", "formula": rate}]
        plan = Plan.objects.create(edition=draft, slug=slug, title=slug.title(), steps=steps)
        visit(editor, rows_url(plan, "includes", "add")).submit(part="fees")
        visit(editor, rows_url(plan, "steps", "add")).submit(label="Extra", name="extra", formula="0")
        plan = fresh(plan)
        plan.rules = [{"when": "units > 9 and glass_fee > 0", "outcome": "refer", "message": "{units} units."}]
        plan.examples = [{"name": "Two", "risk": {"units": "2"}, "lines": {"glass_fee": str(2 * int(rate))}}]
        plan.save()
    return fresh(part)


def total(edition, slug, **risk):
    return price(plan_of(content_of(fresh(edition)), slug), risk).total


def test_one_edit_reaches_every_calculator_and_the_part_is_not_one(editor, draft, fees):
    assert (total(draft, "vans", units=2), total(draft, "buses", units=2)) == (20, 28)
    visit(editor, rows_url(fees, "steps", "edit", 1)).submit(for_each="glass, towing, keys")
    assert (total(draft, "vans"), total(draft, "buses")) == (15, 21)
    assert "fees" not in [calculator.slug for calculator in content_of(fresh(draft)).calculators]


def test_a_mistake_in_a_part_shows_on_its_own_form(editor, draft, fees):
    page = visit(editor, rows_url(fees, "steps", "edit", 1)).submit(formula="units * rte")
    assert "Did you mean “rate”?" in page.text
    assert fresh(fees).steps == fees.steps


def test_a_part_keeps_a_row_that_a_calculator_needs(editor, fees):
    assert "In “Buses”, Rule 1, when: “glass_fee” is not" in visit(editor, rows_url(fees, "steps", "remove", 1)).text


def test_a_new_name_in_a_part_is_carried_into_the_calculators(editor, draft, fees):
    visit(editor, rows_url(fees, "inputs", "edit", 1)).submit(name="seats")
    visit(editor, rows_url(fees, "steps", "edit", 1)).submit(name="<cover>_charge", line="<cover>_charge")
    vans = draft.plans.get(slug="vans")
    assert (vans.rules[0]["when"], vans.rules[0]["message"]) == ("seats > 9 and glass_charge > 0", "{seats} units.")
    assert vans.examples == [{"name": "Two", "risk": {"seats": "2"}, "lines": {"glass_charge": "10"}}]
    assert errors_in(content_of(fresh(draft))) == []


def test_parts_go_out_in_a_folder_and_come_back(draft, fees, tmp_path):
    write_folder(folder_of([fresh(draft)]), tmp_path)
    (copy,) = load_folder(renamed(read_folder(tmp_path), manual="copy"))
    assert total(copy, "buses", units=3) == 42
