from decimal import Decimal

import pytest

from cells.columns import Column
from cells.grid import Grid
from manual.checks.outliers import check_outliers, outliers
from manual.models import SourceNote
from tests.drafting import content_now, copy_of, edit, set_cells

MISPRINTS = {"142": "0.392", "199": "0.543", "343": "0.942", "344": "0.945", "345": "0.947"}


def warnings(draft):
    return [fault.message for fault in check_outliers(content_now(draft))]


def retyped(grid, where, column, change):
    """The flagged cells, less any that were flagged before, and the cell that was changed."""
    index = next(i for i, row in enumerate(grid.rows) if where.items() <= row.items())
    rows = list(grid.rows)
    rows[index] = rows[index] | {column: change(rows[index][column])}
    assert rows != grid.rows
    return [(row, c.name) for row, c, _ in outliers(Grid("t", "T", grid.columns, rows))], [(rows[index], column)]


@pytest.mark.parametrize("day", MISPRINTS)
def test_each_pro_rata_misprint_alone(content, day):
    found, changed = retyped(
        content("intact-north").grids["pro-rata"], {"day": day}, "factor", lambda _: MISPRINTS[day]
    )
    assert found == changed


def test_the_five_misprints_together_despite_their_source_notes(editor, content):
    draft = copy_of(editor, content("intact-north").edition)
    for day, factor in MISPRINTS.items():
        set_cells(draft, "pro-rata", {"day": day}, factor=factor)
    found = warnings(draft)
    assert [message.split(":")[0] for message in found] == [f"Day of the year {day}" for day in MISPRINTS]
    assert found[0].endswith("Factor is 0.392, but its neighbours suggest about 0.389.")


SLIPS = {
    "swapped digits": lambda text: text[1] + text[0] + text[2:],
    "a dropped digit": lambda text: text[:-1],
    "a misplaced point": lambda text: str(Decimal(text) * 10),
}


@pytest.mark.parametrize("slip", SLIPS)
@pytest.mark.parametrize(
    ("table", "where"),
    [
        ("liability", {"rating_class": "36", "driving_record": "3", "limit": "1000000"}),
        ("liability", {"rating_class": "44", "driving_record": "0", "limit": "200000"}),
        ("collision", {"driving_record": "6", "rate_group": "25", "deductible": "500"}),
        ("comprehensive", {"rate_group": "21", "deductible": "250"}),
    ],
)
def test_typical_slips_in_rate_tables(content, table, where, slip):
    found, changed = retyped(content("intact-north").grids[table], where, "premium", SLIPS[slip])
    assert found == changed


@pytest.mark.parametrize(("typed", "doubt"), [("191", "swapped digits"), ("19", "slipped digit"), ("1190", "slipped")])
def test_a_cell_with_no_neighbours_is_held_against_its_published_figure(draft, typed, doubt):
    set_cells(draft, "liability", {"premium": "119"}, premium=typed)
    [warning] = warnings(draft)
    assert "but it was $119" in warning and doubt in warning


def test_a_source_note_vouches_for_a_cell(draft):
    set_cells(draft, "liability", {"premium": "119"}, premium="191")
    table = draft.tables.get(slug="liability")
    SourceNote.objects.create(edition=draft, table=table, row=["33", "1000000"], stored="$191", reason="As filed.")
    assert warnings(draft) == []


@pytest.mark.parametrize("factor", ["1.05", "1.5", "0.8"])
def test_moving_a_whole_class_raises_no_warning(editor, content, factor):
    def raised(row):
        return row | {"premium": str(round(Decimal(row["premium"]) * Decimal(factor)))}

    draft = copy_of(editor, content("intact-north").edition)
    edit(draft.tables, "liability", rows=lambda rows: [raised(r) if r["rating_class"] == "36" else r for r in rows])
    assert warnings(draft) == []


def test_figures_that_follow_no_order_raise_no_warning():
    columns = [Column(name="territory", type="integer", key=True), Column(name="premium", type="money")]
    premiums = [410, 455, 520, 380, 560, 610, 640, 430, 500, 470, 690, 420, 530, 495, 600]
    rows = [{"territory": str(n), "premium": str(premium)} for n, premium in enumerate(premiums)]
    assert outliers(Grid("t", "T", columns, rows)) == []


def test_a_leap_is_a_slip_only_if_its_rows_total_disagrees(content):
    costs = content("fa-nl-taxi").grids["claim-costs"]
    assert outliers(costs) == []
    found, changed = retyped(costs, {"year": "2012"}, "comprehensive", lambda _: "28967")
    assert found == changed


def test_rows_that_apply_to_another_base_are_a_run_of_their_own(content):
    limits = content("fa-nl-taxi").grids["road-hazard-limits"]
    assert outliers(limits) == []
    for limit in ("500000", "3000000"):
        found, changed = retyped(limits, {"limit": limit}, "factor", SLIPS["a misplaced point"])
        assert found == changed


def test_a_renamed_table_is_still_held_against_its_published_figures(draft):
    set_cells(draft, "liability", {"premium": "119"}, premium="191")
    edit(draft.tables, "liability", slug="premiums")
    [warning] = warnings(draft)
    assert "but it was $119" in warning
