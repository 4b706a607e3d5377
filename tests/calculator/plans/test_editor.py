import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculator.plans.exporting import fits_first_format, in_order
from manual.folders.write import folder_of
from tests.drafting import edit, set_cells, words

RISK = {"risk.use": "Grain truck", "risk.limit": "1000000"}
LIABILITY = {"row": "steps.4", "opened": 1, "seen_version": 1, "after": 2, "scope": "vehicle", "label": "Liability"}
LIABILITY |= {"name": "liability", "line": "liability", "section": "rates#liability", **RISK}


@pytest.fixture
def plan(draft):
    return draft.plans.get()


@pytest.fixture
def send(editor, plan):
    def post(action, fields):
        response = editor.client.post(f"/admin/calculator/plan/{plan.pk}/edit/{action}", fields)
        plan.refresh_from_db()
        return response

    return post


def test_the_page_shows_values_and_what_uses_each_row(editor, plan):
    page = words(editor.client.get(f"/admin/calculator/plan/{plan.pk}/edit/"))
    assert "Base premium $206" in page and "Used by base" in page


def test_typing_prices_the_test_risk_and_saves_nothing(send, plan):
    tried = send("try/", LIABILITY | {"formula": "ROUND(base*110%,0)"}).json()
    assert (tried["values"][3], tried["own"], tried["errors"]) == ("$227", "$227", {})
    assert "<mark>bse</mark>" in send("try/", LIABILITY | {"formula": "bse"}).json()["errors"]["formula"]
    assert plan.version == 1


def test_opening_another_row_saves_this_one_unless_it_is_wrong_or_stale(send, plan):
    assert "<mark>bse</mark>" in send("save/", LIABILITY | {"formula": "bse", "open": "steps.1"}).text
    assert 'value="steps.1">' in send("save/", LIABILITY | {"formula": "base", "open": "steps.1"}).text
    stale = send("save/", LIABILITY | {"formula": "base + 1"}).text
    assert "base + 1" in stale and "on top of theirs" in stale
    assert plan.steps[3]["formula"] == "base"


def test_a_row_in_use_is_not_removed(send, plan):
    assert "those rows need it" in send("save/", {"row": "steps.2", "seen_version": 1, "remove": ""}).text
    send("save/", {"row": "rules.4", "seen_version": 1, "remove": ""})
    assert (len(plan.steps), len(plan.rules)) == (5, 3)


def test_known_premiums_load_as_examples(send, plan):
    rows = 'Case;Use;Liability limit;Premium\nDear;Grain truck;"1 000 000 $";206,00\nOff;Grain truck;200000;1\n'
    page = send("save/", {"load": "", "premiums": SimpleUploadedFile("known.csv", rows.encode("cp1252"))})
    assert [(each["name"], each["total"]) for each in plan.examples[2:]] == [("Dear", "206.00"), ("Off", "1")]
    assert "1 example does not get the expected answer" in words(page)


@pytest.mark.parametrize(("first", "name"), [("A-1", "A-1"), ("", "Use: Grain truck; Liability limit: $200,000")])
def test_a_known_premium_is_named_by_its_policy_or_its_answers(send, plan, first, name):
    rows = f"Policy no.,Use,Liability limit,Premium\n{first},Grain truck,200000,175\n"
    send("save/", {"load": "", "premiums": SimpleUploadedFile("known.csv", rows.encode())})
    assert plan.examples[-1]["name"] == name


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Use,Radius,Premium\nGrain truck,40,206", "No input or line is called “Radius”"),
        ("Use,Limit\nGrain truck,200000", "no column of known premiums"),
        ("Use,Premium\nGrain truck,dear", "Row 2, Premium"),
    ],
)
def test_a_workbook_with_a_fault_adds_nothing(send, plan, rows, message):
    assert message in words(send("save/", {"load": "", "premiums": SimpleUploadedFile("known.csv", rows.encode())}))
    assert len(plan.examples) == 2


def test_a_tables_chart_has_both_editions_and_its_users(editor, draft):
    set_cells(draft, "liability", {"rating_class": "07", "limit": "200000"}, premium="190")
    page = editor.client.get(f"/admin/manual/table/{draft.tables.get(slug='liability').pk}/chart/?along=limit")
    assert "$200,000: $190" in page.text and "$200,000: $175" in page.text
    assert "Farm truck" in words(page).partition("Used by:")[2]


def test_an_export_is_the_same_whatever_order_the_database_keeps(plan):
    def reversed_keys(value):
        if isinstance(value, dict):
            return {name: reversed_keys(value[name]) for name in reversed(value)}
        return [reversed_keys(item) for item in value] if isinstance(value, list) else value

    assert repr(in_order(reversed_keys(plan.fields()))) == repr(in_order(plan.fields()))


@pytest.mark.parametrize("formula", ["base * 5%", "IF(base > 1, 1, 2)", "power(base, 2)", "base = 1", "+base"])
def test_a_folder_says_when_it_needs_the_later_format(draft, plan, formula):
    assert fits_first_format(plan.fields()) and folder_of([draft]).manual.format == 1
    edit(draft.plans, "truck", steps=lambda rows: [*rows, {"name": "more", "label": "More", "formula": formula}])
    assert folder_of([draft]).manual.format == 2
