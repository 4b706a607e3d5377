import pytest

from manual.actions.start_draft import start_draft
from manual.admin.navigation import parts_url
from manual.editions import visible_manual
from manual.models import PendingRows, Table
from tests.manual.admin.pages import fresh, page_of, visit
from tests.manual.admin.tables.editing import as_file, cells, change_behind


def columns(**typed):
    """columns(c0_name="x") types x as the first column's name."""
    return {f"columns-{key[1]}-{key[3:]}": value for key, value in typed.items()}


def test_an_unedited_form_changes_nothing(editor):
    taxi = visible_manual("fa-nl-taxi", drafts=False).named("current")
    draft = start_draft(editor, taxi.manual, "next", "Next", taxi)
    for table in draft.tables.filter(slug__in=["rate-page-5", "base-rates"]):
        assert "Saved" in page_of(editor, table).submit().text
        assert fresh(table).version == 1


def test_cells_and_notes_follow_a_renamed_and_moved_column(editor, liability):
    saved = page_of(editor, liability).submit(**columns(c2_name="annual", c1_order="0.5", c3_label="Broker’s remark"))
    assert list(fresh(liability).grid().column) == ["limit", "rating_class", "annual", "broker_s_remark"]
    assert cells(liability)[0] == "200000,07,175,"
    assert (liability.notes.get().row, liability.notes.get().column) == (["200000", "07"], "annual")
    assert "Check whether these still use “premium”" in saved.text


def test_the_layout_and_the_role_are_form_fields(editor, liability):
    page_of(editor, liability).submit(role="classes", **columns(c0_across="2", c1_across="1"))
    assert (fresh(liability).across, fresh(liability).role) == (["limit", "rating_class"], "classes")


def test_a_column_that_loses_its_formula_keeps_its_figures(editor, surcharges):
    page_of(editor, surcharges).submit(**columns(c2_formula=""))
    assert cells(surcharges)[0] == "1,0.5,1.005"


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        (columns(c1_type="integer"), "Row 1, Surcharge: “0.5” is not a whole number."),
        (columns(c1_name="accidents"), "Two columns are named “accidents”."),
        (columns(c1_name="Not a name"), "Use lower-case letters, digits and _"),
        (columns(c1_across="1"), "Only a key can go across the page."),
        (columns(c2_formula="1 + surchrge"), "Did you mean “surcharge”?"),
        (columns(c2_formula="min(surcharge, 1,000)"), "“1,000” could be one number or several."),
        (columns(c3_label="Zone", c3_key="on"), "cannot be a key yet"),
        (columns(c0_remove="on", c1_remove="on", c2_remove="on"), "from 1 to 200 columns"),
        ({"columns-TOTAL_FORMS": "x"}, "missing or has been tampered with"),
    ],
)
def test_columns_that_do_not_fit_are_refused(editor, surcharges, typed, message):
    assert message in page_of(editor, surcharges).submit(**typed).text
    assert fresh(surcharges).version == 1


def test_dropping_a_key_that_tells_rows_apart_is_refused(editor, liability):
    assert "Rows 1 and 2 have the same key" in page_of(editor, liability).submit(**columns(c1_remove="on")).text


def test_a_stale_form_keeps_what_was_typed_and_the_other_editors_cells(editor, liability):
    mine = page_of(editor, liability)
    change_behind(liability, 0, premium="180")
    refused = mine.submit(**columns(c2_label="Annual"))
    assert (refused.value("columns-2-label"), fresh(liability).version) == ("Annual", 2)
    refused.submit(save_over="2")
    assert (cells(liability)[0], fresh(liability).columns[2]["label"]) == ("07,200000,180", "Annual")


def test_a_table_is_built_from_nothing(editor, draft):
    typed = columns(c0_label="Zone", c0_type="code", c0_key="on", c1_label="Factor", c1_type="decimal")
    grid = visit(editor, parts_url(Table, draft, "add")).submit(title="Zone factors", _save="", **typed)
    grid.submit(**{"0.zone": "01", "0.factor": "0,890"})
    assert cells(draft.tables.get(slug="zone-factors")) == ["01,0.890"]


def test_a_table_is_made_from_a_spreadsheet_once_its_types_are_confirmed(editor, draft):
    file = as_file("Cargo rates\n\nZone;Weight;Premium;Load\n01;1-3;1 200 $;5%\n01;4+;90,50 $;n/a\n", "cargo_rates.csv")
    form = visit(editor, parts_url(Table, draft, "start")).submit(file=file)
    assert [form.value(f"columns-{n}-type") for n in range(4)] == ["code", "range", "money", "text"]
    assert "Row 5, Load: “n/a” is not a number." in form.submit(**columns(c3_type="percent")).text
    form.submit(**columns(c3_remove="on"))
    table = draft.tables.get(slug="cargo-rates")
    assert cells(table) == ["01,1-3,1200", "01,4+,90.50"]
    assert [column.name for column in table.grid().keys] == ["zone", "weight"]
    assert not PendingRows.objects.exists()
