import io
import re
from decimal import Decimal

import pytest
from django.conf import settings

from cells.columns import Column
from cells.editing.exchange import as_page, uploaded_rows
from cells.editing.guessing import guess_columns, guess_type
from cells.editing.merging import merge_rows
from cells.editing.percentages import scale
from cells.editing.rows import EditRefused, with_rows
from cells.grid import Grid
from cells.sheets import Page, write_sheet
from tests.cells.test_differences import CODE, RATE, grid

BUNDLED = sorted(path.name for path in settings.RATEBOOK_FIXTURES.iterdir())


def written(kind, page):
    out = io.BytesIO()
    write_sheet(out, kind, page)
    return out.getvalue()


def uploaded(table, data):
    return merge_rows(table, uploaded_rows(data, table), replaces=True).grid.rows


def without_zeros(value):
    """What a spreadsheet program makes of a CSV file's cell."""
    return f"{Decimal(value).normalize():f}" if re.fullmatch(r"[0-9]+(\.[0-9]+)?", str(value)) else value


@pytest.mark.parametrize("manual", BUNDLED)
def test_no_bundled_table_changes_on_a_round_trip_even_without_its_zeros(content, manual):
    held = content(manual)
    for slug, filled in held.grids.items():
        stored, page = held.tables[slug].grid(), as_page(filled)
        resaved = Page(slug, page.header, ([without_zeros(value) for value in row] for row in page.rows))
        for data in (written("xlsx", as_page(filled)), written("csv", as_page(filled)), written("csv", resaved)):
            assert uploaded(stored, data) == stored.rows, slug


@pytest.mark.parametrize(
    ("stored", "resaved"),
    [
        ("é a", "e\u0301\xa0a"),
        ("07", "7"),
        ("1.10", "1.1"),
        ("5%", "5.00%"),
        ("$500", "$500.00"),
        ("true", "TRUE"),
        ("March 1", "01-Mar"),
    ],
)
def test_text_that_a_spreadsheet_respelt_is_kept(stored, resaved):
    table = Grid("t", "T", [CODE, Column(name="note")], [{"code": "a", "note": stored}])
    assert uploaded(table, f"code,note\na,{resaved}".encode()) == table.rows


def test_cells_that_a_spreadsheet_would_misread_are_written_so_that_it_cannot():
    table = grid("1-3:- 4+:a", [Column(name="days", type="range", key=True), Column(name="sign")])
    lines = [line.split(",") for line in written("csv", as_page(table)).decode("utf-8-sig").splitlines()]
    assert lines[1:] == [["1–3", "'-"], ["4 and over", "a"]]
    assert uploaded(table, written("xlsx", Page("", lines[0], lines[1:]))) == table.rows


def test_a_real_edit_is_not_taken_for_a_lost_zero():
    assert uploaded(grid("07:0.890 08:1"), b"code,rate\n7,0.9\n9,1.005") == grid("07:0.900 9:1.005").rows


def test_a_row_of_totals_is_pointed_out():
    table = grid("a:1")
    edit = merge_rows(table, uploaded_rows(b"code,rate\na,1\nTotal,1", table), replaces=True)
    assert edit.notices == ["Row 3 looks like a total. If it is one, delete it and start again."]


def test_two_codes_that_a_spreadsheet_made_one_are_refused():
    with pytest.raises(EditRefused, match="Rows 2 and 3 have the same key"):
        uploaded(grid("07:1 7:2"), b"code,rate\n7,1\n7,2")


def test_a_new_row_of_an_unsorted_table_joins_its_group():
    columns = [CODE, RATE.model_copy(update={"key": True})]
    table = grid("b:1 b:2 a:1", columns)
    assert with_rows(table, table.rows, grid("c:1 b:3", columns).rows).rows == grid("b:1 b:2 b:3 a:1 c:1", columns).rows


def test_a_percentage_keeps_the_columns_decimals_and_leaves_empty_cells():
    edit, _ = scale(grid("a:1 b:0.890 c d:-0.010 e:2"), range(4), [RATE], Decimal(5), None)
    assert edit.grid.rows == grid("a:1.050 b:0.935 c d:-0.011 e:2").rows


@pytest.mark.parametrize(
    ("title", "cells", "kind"),
    [
        ("x", "07|35", "code"),
        ("Class", "35|36", "code"),
        ("x", "7A|35", "code"),
        ("Year", "2025|1 000", "integer"),
        ("x", "1,000|25,000", "integer"),
        ("Factor", "1.005|1", "decimal"),
        ("Factor", "1,005|1,015", "decimal"),
        ("Premium", "1,227|60", "money"),
        ("x", "$5|6", "money"),
        ("Share (%)", "5|2.5", "percent"),
        ("Days", "1-3|4|5+", "range"),
        ("Use", "Taxi|12", "text"),
    ],
)
def test_a_type_is_guessed_from_the_header_and_the_cells(title, cells, kind):
    assert guess_type(title, set(cells.split("|"))) == kind


def test_names_and_keys_are_guessed():
    columns = guess_columns(uploaded_rows("Année,2025,Année!\n1,1,1\n1,2,1".encode()))
    assert [(c.name, c.key) for c in columns] == [("annee", True), ("column_2025", True), ("annee_2", False)]
