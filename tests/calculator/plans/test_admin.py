import re
from pathlib import Path

import pytest
from django.http import QueryDict
from django.utils import timezone

from calculator.engine import PlanSpec
from calculator.engine.formulas import TABLE_FUNCTIONS
from calculator.engine.functions import FUNCTIONS
from calculator.models import Plan
from calculator.plans.admin.frame import rows_url
from calculator.plans.admin.names import FUNCTIONS as LISTED
from calculator.plans.admin.row_fields import MOST_PAIR_ROWS
from calculator.plans.admin.wording import FORMS, PARTS
from manual.actions.start_draft import start_draft
from manual.admin.forms import REFUSAL
from manual.admin.navigation import parts_url
from manual.content import content_of
from manual.links import Links
from manual.models import Edition
from tests.manual.admin.pages import fresh, page_of, visit

RISK = {"use": "Grain truck", "limit": "1000000"}


@pytest.fixture
def plan(draft):
    return draft.plans.get()


@pytest.fixture
def row(editor, plan):
    """row("steps", 2) opens that row's form, row("steps") a new one's."""
    return lambda part, *number, user=editor: visit(user, rows_url(plan, part, "edit" if number else "add", *number))


def names(plan, part="steps"):
    return [row["name"] for row in getattr(fresh(plan), part)]


def test_the_forms_and_the_reference_cover_every_field_and_function():
    reference = (Path(__file__).parents[3] / "docs/formulas.md").read_text()
    for form in FORMS.values():
        assert form.spec.model_fields.keys() <= form.base_fields.keys()
        assert [name for name in form.spec.model_fields if f"`{name}`" not in reference] == []
        assert [
            label for name in form.spec.model_fields if (label := form.base_fields[name].label) not in reference
        ] == []
    assert {call.partition("(")[0] for call in LISTED} == {*FUNCTIONS, *TABLE_FUNCTIONS}
    assert [call for call in LISTED if f"`{call.partition('(')[0]}(" not in reference] == []


def as_typed(form):
    """What a browser sends back for an untouched form."""
    data = QueryDict(mutable=True)
    for field in form:
        if isinstance(value := field.value(), list):
            data.setlist(field.name, [key for key, _ in value])
            data.setlist(f"{field.name}_to", [text for _, text in value])
        elif value:
            data[field.name] = str(value).replace("\n", "\r\n")
    return data


def test_no_bundled_row_is_changed_by_its_unedited_form(db):
    for plan in Plan.objects.select_related("edition"):
        content, fields = content_of(plan.edition), plan.fields()
        for part, form_class in FORMS.items():
            for row in fields[part]:
                form = form_class(None, row, fields, content)
                form.data, form.is_bound = as_typed(form), True
                form._bound_fields_cache = {}
                assert form.is_valid(), (plan.slug, row, form.errors)
                assert form.onto(row) is row, (plan.slug, row)


def test_saving_unedited_pages_of_the_largest_plan_changes_nothing(editor, content):
    published = content("intact-north").edition
    draft = start_draft(editor, published.manual, "next", "Next", published)
    plan = draft.plans.get(slug="commercial")
    assert "Saved" in page_of(editor, plan).submit().text
    for part in PARTS:
        rows = getattr(plan, part)
        if not rows:
            continue
        fullest = rows.index(max(rows, key=lambda row: len(str(row))))
        listing = visit(editor, rows_url(plan, part, "edit", fullest + 1)).submit()
        assert "Nothing changed" in listing.text and len(listing.html) < 400_000
    assert Edition.objects.get(pk=draft.pk).stamp == draft.stamp


def test_the_settings_form_holds_the_rest_of_a_plan(editor, draft):
    page = visit(editor, parts_url(Plan, draft, "add"))
    assert all(page.values(name) for name in PlanSpec.model_fields.keys() - {*PARTS, "shared_part"})
    assert 'name="shared_part"' in page.html
    assert "Add input" in page.submit(title="Trailer", section="rates#classes").text
    assert draft.plans.get(slug="trailer").section == "rates#classes"


@pytest.mark.parametrize(
    ("part", "field", "typed", "mistake", "message"),
    [
        ("steps", "formula", "round(bse * factor)", "bse", "Did you mean “base”"),
        ("steps", "formula", "lookup('liabilty', 'premium', 1)", "&#x27;liabilty&#x27;", "no table"),
        ("steps", "otherwise", "lookup('surcharges', 'rate', 1)", "&#x27;rate&#x27;", "no column"),
        ("rules", "when", "accidents > $2", r"\$", "without the"),
        ("rules", "when", "limit > 500,000", "500,000", "without commas"),
        ("steps", "formula", "min(base, 2,500)", "2,500", "without commas"),
        ("steps", "formula", "round(base * 1,5)", "1,5", "without commas"),
        ("steps", "formula", "base * 1,05", "1,05", "without commas"),
        ("inputs", "required", "acidents < 1", "acidents", "Did you mean"),
    ],
)
def test_a_formula_error_marks_the_mistake_and_keeps_the_typing(row, plan, part, field, typed, mistake, message):
    page = row(part, 4 if part == "steps" else 3).submit(**{field: typed})
    assert re.search(rf'id="id_{field}_error".*?{message}.*?<mark>{mistake}</mark>', page.html)
    assert page.value(field) == typed and fresh(plan).version == 1


@pytest.mark.parametrize(
    ("part", "typed", "error"),
    [
        ("steps", {"name": "Base rate"}, "lower-case letters"),
        ("steps", {"name": "liability"}, "already in use"),
        ("steps", {"line": "My line"}, "lower-case letters"),
        ("steps", {"label": "A\0"}, "Null characters"),
        ("inputs", {"column": "premium"}, "has no column"),
        ("inputs", {"choices": ["a", "a"], "choices_to": ["", ""]}, "Row 2: “a” is listed twice"),
        ("inputs", {"required": "limit > 0"}, "always needed"),
        ("examples", {"total": "plenty"}, "“plenty”"),
        ("examples", {"lines": "colision", "lines_to": "0"}, "no line “colision”"),
        ("examples", {"risk": "", "risk_to": "5"}, "“Input” is empty"),
    ],
)
def test_bad_input_is_named(row, plan, part, typed, error):
    page = row(part, 1).submit(**typed)
    assert error in page.text and "Save it anyway" not in page.text
    assert fresh(plan).version == 1


def test_a_list_input_is_built_priced_and_kept_in_an_example(row, plan, quote):
    row("inputs").submit(name="drivers", label="Drivers", type="list")
    row("inputs").submit(
        name="age", label="Age", type="integer", parent="drivers", choices=["20", "40"], choices_to=["Young", ""]
    )
    row("steps").submit(
        name="young", label="Young", formula="50 * count(d for d in drivers if d.age < 25)", line="young"
    )
    assert quote("prairie-farm", "truck", RISK | {"drivers": [{"age": "Young"}, {"age": 40}]}, "next")["total"] == "256"
    page = row("examples")
    assert "Drivers 2: Age" in page.text
    page.submit(name="Young", risk=[*RISK, "drivers.1.age"], risk_to=[*RISK.values(), "20"], take_answer="on")
    assert fresh(plan).examples[-1]["total"] == "256"


def test_more_choices_than_a_request_has_fields_can_be_edited(row, plan):
    choices = [[str(n), f"Zone {n}"] for n in range(MOST_PAIR_ROWS * 5)]
    plan.inputs.append({"name": "zone", "label": "Zone", "choices": choices})
    plan.save()
    page = row("inputs", 4)
    page.submit(choices_lines=page.value("choices_lines") + "\r\nX\tAbroad")
    assert fresh(plan).inputs[3]["choices"] == [*choices, ["X", "Abroad"]]


def test_rows_move_unless_a_formula_would_lose_its_step(editor, row, plan):
    visit(editor, rows_url(plan, "steps")).submit(step="3.up")
    row("steps", 2).submit(after=-1)
    assert names(plan)[:4] == ["factor", "rating_class", "base", "liability"]
    row("steps", 1).submit(after=2)
    assert names(plan)[:4] == ["rating_class", "base", "factor", "liability"]
    page = visit(editor, rows_url(plan, "steps")).submit(step="4.up")
    assert "It cannot move up. Step “Liability”, Formula: “factor” is not" in page.text
    assert names(plan)[3] == "liability"


def test_a_row_in_use_is_not_removed(editor, plan):
    assert "Step “Liability”, Formula" in visit(editor, rows_url(plan, "steps", "remove", 2)).submit().text
    visit(editor, rows_url(plan, "steps", "remove", 5)).submit()
    assert names(plan) == ["rating_class", "base", "factor", "liability"]
    assert fresh(plan).examples[1]["lines"] == {}


def test_a_change_that_breaks_other_rows_needs_consent_and_is_mended_row_by_row(row, plan):
    page = row("inputs", 3).submit(type="text")
    assert "Step “Accident factor”, Only when" in page.text and fresh(plan).version == 1
    assert "3 problems to mend" in page.submit(_break_others="on").text
    mended = {"when": "number(accidents) > 0", "formula": "lookup('surcharges', 'factor', number(accidents))"}
    assert "1 problem to mend" in row("steps", 3).submit(**mended).text


def test_a_risk_tried_in_the_calculator_becomes_an_example(editor, sample, draft, plan):
    assert "Keep as an example" not in visit(editor, Links(sample, pinned=True).plan("truck", **RISK)).text
    tried = visit(editor, Links(draft, pinned=True).plan("truck", **RISK))
    url = re.search(r'href="([^"]+)">Keep as an example', tried.html)[1].replace("&amp;", "&")
    assert "Fails" not in visit(editor, url).submit(name="Tried").text
    assert fresh(plan).examples[-1] == {
        "name": "Tried",
        "risk": RISK | {"effective_date": timezone.localdate().isoformat()},
        "status": "ok",
        "total": "206",
        "lines": {"liability": "206"},
        "values": {"rating_class": "07"},
    }


def test_the_names_beside_a_formula_are_those_that_it_can_use(row):
    listed = re.findall(r'<button type="button">(\w+)</button>', row("steps", 3).html)
    assert {"use", "limit", "renewal", "base"} <= set(listed) and not {"factor", "liability"} & set(listed)


def test_a_stale_row_is_refused_and_then_lands_on_the_same_row(row, plan, publisher):
    mine = row("steps", 2)
    row("steps", user=publisher).submit(name="fee", label="Fee", formula="5", after=-1)
    row("steps", 3, user=publisher).submit(label="Their label")
    page = mine.submit(formula="100")
    assert REFUSAL in page.text and "<ins>Their label</ins>" in page.html and page.value("formula") == "100"
    page.submit(save_over="3", formula="100 +").submit(formula="100")
    assert fresh(plan).steps[2] == {"name": "base", "label": "Their label", "formula": "100", "format": "money"}
    assert fresh(plan).steps[1] == plan.steps[0]


def test_a_row_that_someone_removed_is_not_saved_over_another(row, plan, publisher):
    mine = row("rules", 1)
    visit(publisher, rows_url(plan, "rules", "remove", 1)).submit()
    page = mine.submit(message="Mine").submit(save_over="2")
    assert "removed or renamed" in page.text and page.value("message") == "Mine"
    assert fresh(plan).rules == plan.rules[1:]


def test_a_stale_move_or_removal_is_refused(editor, row, plan):
    listing, removal = visit(editor, rows_url(plan, "rules")), visit(editor, rows_url(plan, "rules", "remove", 1))
    row("steps", 1).submit(label="Rating class")
    assert REFUSAL in listing.submit(step="1.down").text and REFUSAL in removal.submit(save_over="2").text
    assert fresh(plan).rules == plan.rules


def test_history_names_the_row_and_field_and_reverts(editor, row, plan):
    page = row("steps", 4).submit(formula="round(base * factor * 2)")
    assert "2 examples do not get the expected answer" in page.text
    visit(editor, rows_url(plan, "rules")).submit(step="4.up")
    visit(editor, rows_url(plan, "rules", "remove", 1)).submit()
    history = page_of(editor, plan, "history")
    for words in ("Step “Liability”, Formula: round(base * factor) factor * 2)", "is number", "Removed: When:"):
        assert words in history.text
    history.submit(-1)
    assert fresh(plan).fields() == plan.fields()


def test_an_input_left_as_text_takes_the_type_of_its_column_of_figures(row, plan):
    row("inputs").submit(label="Second limit", name="second", table="liability", column="limit")
    row("inputs").submit(label="Class", name="third", table="liability", column="rating_class")
    assert [each.get("type") for each in fresh(plan).inputs[-2:]] == ["money", None]
