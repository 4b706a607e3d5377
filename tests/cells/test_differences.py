from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from cells.columns import Column
from cells.differences import compare_grids
from cells.grid import Grid

CODE, RATE = Column(name="code", type="code", key=True), Column(name="rate", type="decimal")


def grid(text, columns=(CODE, RATE)):
    names = [column.name for column in columns]
    return Grid("t", "T", list(columns), [dict(zip(names, row.split(":"), strict=False)) for row in text.split()])


def test_rows_pair_by_key_wherever_they_stand():
    found = compare_grids(grid("07:200 7:1 35:1"), grid("36:1 7:1 07:210"))
    assert found.summary == "1 cell changed, 1 row added, 1 row removed, rows reordered"
    assert found.changed_rows[0].cells == [(RATE, "200", "210", Decimal(5))]
    assert (found.added_rows[0]["code"], found.removed_rows[0]["code"]) == ("36", "35")


def test_an_emptied_cell_and_a_respelt_key_are_changes():
    (row,) = compare_grids(grid("7a:1"), grid("7A")).changed_rows
    assert [cell[1:] for cell in row.cells] == [("7a", "7A", None), ("1", "", None)]


def test_columns_are_compared_by_name():
    found = compare_grids(grid("07:1"), grid("07:x", [CODE.model_copy(update={"label": "Class"}), Column(name="note")]))
    assert found.summary == "1 column added, 1 column removed, 1 column redefined"


def test_without_keys_an_inserted_row_does_not_shift_the_rest():
    columns = [Column(name="code"), RATE]
    found = compare_grids(grid("a:1 b:2 c:3", columns), grid("z:0 a:1 b:9 c:3", columns))
    assert found.summary == "1 cell changed, 1 row added"


ROWS = st.lists(st.sampled_from(["a:1", "a:2", "A:1", "b:1", "c"]), max_size=6).map(" ".join)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(ROWS, ROWS, st.booleans())
def test_every_difference_is_found_and_every_row_accounted_for(one, other, keyed):
    old, new = (grid(text, [CODE.model_copy(update={"key": keyed}), RATE]) for text in (one, other))
    found = compare_grids(old, new)
    assert bool(found) == (one != other)
    assert len(old.rows) - len(found.removed_rows) == len(new.rows) - len(found.added_rows)
