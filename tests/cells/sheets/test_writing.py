import io
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from cells.sheets import Page, read_sheet, write_sheet, write_xlsx

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "\t=1+1", " =1+1", "'=1+1", '="07"', "a;=1+1", "#N/A"]


def written(kind, rows, header=("a", "b"), **options):
    out = io.BytesIO()
    write_sheet(out, kind, Page("Rates: 2027/28", header, rows, **options))
    return out.getvalue()


def read_back(data):
    return [list(row.cells.values()) for row in read_sheet(data, {"a": "", "b": ""})]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_values_read_back_as_written(kind):
    rows = [["07", Decimal("0.890")], ["1-3", Decimal("1.005")], [True, -5], [date(2027, 4, 3), None]]
    rows.append(["Québec\nNord", Decimal("12345678901234567.89")])
    assert read_back(written(kind, rows, text_columns=[0])) == [
        ["07", "0.890"],
        ["1-3", "1.005"],
        ["yes", "-5"],
        ["2027-04-03", ""],
        ["Québec\nNord", "12345678901234567.89"],
    ]


def test_no_cell_of_a_workbook_is_a_formula():
    data = written("xlsx", [[text, 1] for text in FORMULAS], header=["=a", "b"])
    assert {row[0].data_type for row in load_workbook(io.BytesIO(data)).active} == {"s"}


def test_no_cell_of_a_csv_file_starts_like_a_formula():
    lines = written("csv", [[text, -1] for text in FORMULAS]).decode("utf-8-sig").splitlines()[1:]
    assert not [part for line in lines for part in line.split(";") if part.strip('" \t')[0] in "=+-@"]
    assert all(line.endswith(",-1") for line in lines)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.text("=+-@'\";,\t\n\r _x0D1é|") | st.text(st.characters(min_codepoint=32, codec="utf-8"))))
def test_any_text_reads_back_the_same(kind, texts):
    texts = [*FORMULAS, "_x000D_", "a\x01b", *texts]
    assert read_back(written(kind, [[text, 1] for text in texts])) == [[text.strip(), "1"] for text in texts]


def test_choices_become_a_drop_down_on_a_sheet_that_is_not_read():
    out = io.BytesIO()
    write_xlsx(out, Page("Fleet", ["a", "b"], [["07", 1]], choices={0: ["07", "35"]}))
    (rule,) = load_workbook(out)["Fleet"].data_validations.dataValidation
    assert rule.formula1 == "Choices!$A$1:$B$1"
    assert read_sheet(out.getvalue(), {"a": "", "b": ""}).notices == []
