import pytest

from manual.checks import check_edition
from manual.checks.series import Run, out_of_line
from manual.models import SourceNote
from tests.drafting import content_now, copy_of, day, edit, published, set_cells, url, words


@pytest.fixture
def warned(draft):
    def new_warnings():
        return " | ".join(fault.message for fault in check_edition(content_now(draft)) if not fault.is_error)

    assert not new_warnings()
    return new_warnings


def test_a_new_class_with_no_rates_until_a_note_says_so(draft, warned):
    edit(draft.tables, "classes", rows=lambda rows: [*rows, {"use": "Hay wagon", "rating_class": "44"}])
    assert "There is no row for Class 44" in warned() and "Hay wagon" in warned()
    SourceNote.objects.create(edition=draft, table=draft.tables.get(slug="liability"), reason="Class 44 is referred.")
    assert not warned()


def test_a_blank_cell_and_the_risks_that_lose_their_total(draft, warned):
    blank = {"rating_class": "33", "limit": "1000000"}
    edit(draft.tables, "liability", rows=lambda rows: [*rows[:-1], blank])
    assert "Premium is blank" in warned() and "no total here" in warned()


def test_a_key_in_a_formula_that_its_table_lacks(draft, warned):
    rule = {"when": "LOOKUP('classes', 'rating_class', 'Grain trucks') = '07'", "outcome": "notice", "message": "M"}
    edit(draft.plans, "truck", rules=lambda rules: [*rules, rule])
    assert "“Grain trucks”. Did you mean “Grain truck”?" in warned()


def test_a_rate_that_typed_choices_do_not_offer(draft, warned):
    typed = {"name": "limit", "label": "Limit", "type": "money", "choices": [["200000", ""], ["1000000", ""]]}
    edit(draft.plans, "truck", inputs=lambda rows: [rows[0], typed, rows[2]])
    added = [{"rating_class": code, "limit": "2000000", "premium": "250"} for code in ("07", "33")]
    edit(draft.tables, "liability", rows=lambda rows: rows + added)
    assert "$2,000,000, which “Limit” does not offer" in warned()


def test_a_typed_figure_that_the_draft_changes_and_a_premium_that_moves_far(draft, warned):
    edit(draft.sections, "rates", body=lambda body: f"{body}\n\nClass 33 pays $119 at $1,000,000.")
    set_cells(draft, "liability", {"rating_class": "33", "limit": "1000000"}, premium="160")
    assert "this draft changes $119 to $160" in warned() and "by more than 15%" in warned()


def test_a_model_year_that_is_only_partly_filled(content, publisher):
    draft = copy_of(publisher, content("intact-north").edition)
    table = draft.tables.get(slug="rate-groups")
    table.columns.insert(1, {"name": "y2026", "label": "2026", "type": "integer"})
    table.rows[0]["y2026"] = "12"
    table.save()
    assert any("2026 is only partly filled" in fault.message for fault in check_edition(content_now(draft)))


def test_a_table_that_steps_by_a_dollar_or_two_is_in_line():
    figures = [10, 11, 12, 14, 15, 16, 17, 19, 20]
    runs = [Run(dict(enumerate(figure + extra for figure in map(float, figures))), 0, 1) for extra in (0, 0, 0)]
    runs[1].figures[3] = 13.0
    assert not list(out_of_line(runs))


def test_the_page_lists_what_no_example_reaches(editor, draft):
    listed = words(editor.client.get(url(draft, "checks"))).partition("Not reached by any example")[2]
    assert "Step: Accident factor" in listed and "Base premium" not in listed


@pytest.mark.parametrize(
    ("parts", "old", "path"), [("sections", "records", "sections"), ("plans", "truck", "calculators")]
)
def test_a_renamed_slug_redirects(client, publisher, draft, parts, old, path, monkeypatch):
    monkeypatch.setattr("manual.actions.publish.errors_in", lambda content: [])  # the links to it are not mended
    edit(getattr(draft, parts), old, slug="renamed")
    address = f"/manuals/prairie-farm/{path}/{old}/?a=1"
    assert client.get(address).status_code == 200
    published(publisher, draft, day(0))
    assert client.get(address).url == f"/manuals/prairie-farm/{path}/renamed/?a=1"
    assert client.get(f"/manuals/prairie-farm/{path}/never/").status_code == 404


def test_a_blank_in_a_row_that_no_trial_risk_reaches(content, publisher):
    draft = copy_of(publisher, content("echelon-qc").edition)
    edit(draft.tables, "short-rate-six-month", rows=lambda rows: [*rows[:40], {"days": rows[40]["days"]}, *rows[41:]])
    [warning] = check_edition(content_now(draft))
    assert warning.slug == "short-rate-six-month" and warning.cell[1] == "retained"


def test_a_new_choice_of_a_lists_field_that_has_no_rate(draft, warned):
    inputs = [{"name": "towed", "label": "Towed", "type": "list"}]
    inputs += [{"name": "kind", "label": "Towed use", "parent": "towed", "table": "kinds", "column": "kind"}]
    step = {"name": "towing", "label": "Towing", "repeat": "towed", "formula": "lookup('tows', 'fee', item.kind)"}
    kind, fee = {"name": "kind", "type": "text", "key": True}, {"name": "fee", "type": "money"}
    draft.tables.create(slug="kinds", title="Kinds", columns=[kind], rows=[{"kind": "Cart"}])
    draft.tables.create(slug="tows", title="Tows", columns=[kind, fee], rows=[{"kind": "Cart", "fee": "5"}])
    edit(
        draft.plans,
        "truck",
        inputs=lambda rows: rows + inputs,
        steps=lambda rows: [*rows, step],
        examples=lambda rows: [*rows, {"name": "Tows", "risk": rows[0]["risk"] | {"towed.1.kind": "Cart"}}],
    )
    assert not warned()
    edit(draft.tables, "kinds", rows=lambda rows: [*rows, {"kind": "Sled"}])
    assert "There is no row for Kind “Sled”" in warned() and "Towed use: Sled" in warned()


def test_a_renamed_calculator_is_still_held_against_the_edition_in_force(draft, warned):
    edit(draft.plans, "truck", slug="farm-truck")
    set_cells(draft, "liability", {"premium": "119"}, premium="160")
    assert "by more than 15%" in warned()
