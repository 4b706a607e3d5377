import re

from tests.manual.admin.pages import fresh, page_of
from tests.manual.admin.tables.editing import cells, change_behind, open_page


def test_typed_cells_are_stored_in_their_plain_spelling(editor, liability):
    saved = page_of(editor, liability, "rows").submit(**{"0.premium": "$1,180.50", "3.limit": "2 000 000"})
    assert "1 cell changed, 1 row added, 1 row removed" in saved.text
    assert cells(liability) == ["07,200000,1180.50", "07,1000000,206", "33,200000,60", "33,2000000,119"]


def test_an_unedited_save_leaves_no_history(editor, liability):
    assert "Nothing changed" in page_of(editor, liability, "rows").submit().text
    assert fresh(liability).version == 1


def test_each_bad_cell_is_named_and_what_was_typed_stays(editor, liability):
    typed = {"0.premium": "12o", "1.rating_class": "", "2.premium": "61", "3.limit": "200,000"}
    refused = page_of(editor, liability, "rows").submit(**typed)
    assert "Row 1, Premium: “12o” is not a number." in refused.text
    assert "Row 2, Class: A key cannot be empty." in refused.text
    assert "Row 4, Class: Another row has the same key: Class 33, Limit $200,000." in refused.text
    assert {name: refused.value(name) for name in typed} == typed
    assert fresh(liability).version == 1


def test_a_new_row_takes_its_place_and_a_ticked_one_goes(editor, liability):
    longer = page_of(editor, liability, "rows").submit(_more="")
    longer.submit(**{"4.rating_class": "07", "4.limit": "500000", "4.premium": "190", "2-delete": "on"})
    assert cells(liability) == ["07,200000,175", "07,500000,190", "07,1000000,206", "33,1000000,119"]


def test_a_filtered_page_of_a_long_table_edits_the_right_row(editor, liability):
    liability.rows = [{"rating_class": f"{n % 2:02}", "limit": str(n), "premium": "1"} for n in range(1000)]
    liability.save()
    page = open_page(editor, liability, "rows", "is.rating_class=01&page=2")
    assert "101–200 of 500 rows for Class 01" in page.text
    page.submit(**{"0.premium": "7"})
    assert [line for line in cells(liability) if line.endswith(",7")] == ["01,201,7"]


def test_words_filter_in_any_case_and_without_accents(editor, draft):
    page = open_page(editor, draft.tables.get(slug="classes"), "rows", "q=CAFE+07")
    assert "1 row for" in page.text
    assert page.value("0.use") == "Café van"


def test_a_generated_column_shows_its_value_and_takes_no_typing(editor, surcharges):
    saved = page_of(editor, surcharges, "rows").submit(**{"1.surcharge": "30%", "1.factor": "9"})
    assert fresh(surcharges).rows[1] == {"accidents": "2-3", "surcharge": "30"}
    assert re.search(r">\s*1\.3", saved.html)
    assert 'name="1.factor"' not in saved.html


def test_a_gap_between_ranges_is_pointed_out(editor, surcharges):
    assert "There is a gap" in page_of(editor, surcharges, "rows").submit(**{"2.accidents": "6 and over"}).text


def test_a_stale_save_is_refused_then_lands_on_the_right_row_beside_the_other_change(editor, liability):
    mine = page_of(editor, liability, "rows")
    page_of(editor, liability, "rows").submit(**{"0-delete": "on", "1.premium": "210"})
    refused = mine.submit(**{"2.premium": "66"})
    assert "Class 07, Limit $1,000,000 · Premium: $206 → $210" in refused.text
    assert refused.value("2.premium") == "66"
    assert "Nothing was saved" in refused.submit().text
    refused.submit(save_over="2")
    assert cells(liability) == ["07,1000000,210", "33,200000,66", "33,1000000,119"]


def test_a_damaged_form_is_a_bad_request(editor, liability):
    page = page_of(editor, liability, "rows")
    assert {page.submit(**{"_row-0": bad}).status for bad in ("", "[-1,{}]", '[0,{"a":1}]', "[0.5,{}]")} == {400}


def test_history_shows_the_cells_and_reverts_them(editor, liability):
    change_behind(liability, 0, premium="180")
    history = page_of(editor, liability, "history")
    assert "Class 07, Limit $200,000 · Premium: $175 → $180" in history.text
    history.submit()
    assert cells(liability)[0] == "07,200000,175"


def test_a_source_note_follows_a_changed_key_there_and_back(editor, liability):
    page_of(editor, liability, "rows").submit(**{"0.limit": "250000", "0.premium": "180"})
    assert liability.notes.get().row == ["07", "250000"]
    page_of(editor, liability, "history").submit()
    assert liability.notes.get().row == ["07", "200000"]


def test_a_source_note_goes_with_its_row_and_a_revert_brings_it_back(editor, liability):
    assert "Source notes deleted" in page_of(editor, liability, "rows").submit(**{"0-delete": "on"}).text
    assert not liability.notes.exists()
    page_of(editor, liability, "history").submit()
    assert liability.notes.get().printed == "157"
