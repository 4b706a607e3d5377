import io
import zipfile
from contextlib import suppress
from datetime import date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from cells.sheets import SheetError, read_sheet, workbook

EXPECTED = {"a": "", "b": ""}
SHEET = "xl/worksheets/sheet1.xml"


def book_of(*rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return book


def saved(book, member="", change=None):
    """`change` rewrites one member's XML."""
    out, changed = io.BytesIO(), io.BytesIO()
    book.save(out)
    with zipfile.ZipFile(out) as old, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return changed.getvalue()


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (7, "00", "07"),
        (0.89, "0.000", "0.890"),
        (1.005, "0.00", "1.005"),
        (0.1 + 0.2, "General", "0.3"),
        (1.1 * 1.1, "General", "1.21"),
        (1e-7, "0.00E+00", "0.0000001"),
        (0.07, "0%", "7%"),
        (0.525, "0.00%", "52.50%"),
        (52, '0"%"', "52"),
        (-1227, '[$$-1009]#,##0.00;[Red]\\-"$"#,##0.00', "-1227.00"),
        (date(2027, 4, 3), "dd/mm/yy", "2027-04-03"),
        (datetime(2027, 4, 3, 9, 30), "m/d/yy h:mm", "2027-04-03 09:30:00"),
        (True, "General", "TRUE"),
    ],
)
def test_a_cell_reads_as_it_shows_but_is_never_rounded(value, number_format, text):
    book = book_of(["a"], [value])
    book.active["A2"].number_format = number_format
    assert [row.cells["a"] for row in read_sheet(saved(book), EXPECTED)] == [text]


def test_rows_keep_their_numbers_whatever_size_the_file_declares():
    book = book_of(["Title"], [], ["A", "B"], [1, 2], [], [3])
    data = saved(book, SHEET, lambda xml: xml.replace(b"A1:B6", b"A1:A1"))
    assert [(row.number, *row.cells.values()) for row in read_sheet(data, EXPECTED)] == [(4, "1", "2"), (6, "3", "")]


@pytest.mark.parametrize(
    ("stored", "cell", "faulty"),
    [
        ("><f>1+1</f><v>2</v>", "2", False),
        (' t="str"><f>""</f><v></v>', "", False),
        ("><f>1+1</f>", "=1+1", True),
        ("><f>1+1</f><v>0</v>", "=1+1", True),
        (' t="e"><f>1/0</f><v>#DIV/0!</v>', "#DIV/0!", True),
    ],
)
def test_a_formula_gives_its_stored_value_or_a_fault(stored, cell, faulty):
    def change(xml):
        return xml.replace(b'<c r="B2" t="n"><v>9</v>', f'<c r="B2"{stored}'.encode())

    (row,) = read_sheet(saved(book_of(["a", "b"], [1, 9]), SHEET, change), EXPECTED)
    assert (row.cells["b"], [fault[:9] for fault in row.faults]) == (cell, ["Row 2, b:"] * faulty)


def test_a_cell_merged_downwards_belongs_to_each_row():
    book = book_of(["a", "b"], ["07", 1], [None, 2], [None, 3])
    book.active.merge_cells("A2:A3")
    assert [row.cells["a"] for row in read_sheet(saved(book), EXPECTED)] == ["07", "07", ""]


def test_the_sheet_with_the_expected_columns_is_read_and_the_others_are_named():
    book = book_of(["How to fill this in"])
    rates = book.create_sheet("Rates")
    rates.append(["a", "b"])
    rates.append([1, 2])
    sheet = read_sheet(saved(book), EXPECTED)
    assert [row.cells for row in sheet] == [{"a": "1", "b": "2"}]
    assert sheet.notices == ["Only the sheet “Rates” was read, not “Sheet”."]


def test_a_workbook_past_a_limit_is_refused(monkeypatch):
    book = book_of(["a"], [1], [2], [3])
    with pytest.raises(SheetError, match="more than 2 rows"):
        read_sheet(saved(book), EXPECTED, max_rows=2)
    with pytest.raises(SheetError, match="more than 500 columns"):
        read_sheet(saved(book_of(range(501))))
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(SheetError, match="unpacks to more than 1 MB"):
        read_sheet(saved(book, SHEET, lambda xml: xml + b" " * 2**20))


def test_entities_in_the_xml_are_not_expanded():
    def change(xml):
        return b'<!DOCTYPE worksheet [<!ENTITY x "7">]>' + xml.replace(b"<v>1</v>", b"<v>&x;</v>")

    with pytest.raises(SheetError, match="damaged"):
        list(read_sheet(saved(book_of(["a"], [1]), SHEET, change), EXPECTED))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.sampled_from(["", SHEET, "xl/workbook.xml", "xl/styles.xml"]), st.floats(0, 1), st.binary(max_size=4))
def test_a_damaged_workbook_gives_rows_or_a_sheet_error(member, where, junk):
    def change(data):
        return data[: int(len(data) * where)] + junk + data[int(len(data) * where) + 2 :]

    data = saved(book_of(["a", "b"], ["07", 0.5]), member, change)
    with suppress(SheetError):
        assert all(row.number > 1 for row in read_sheet(data if member else change(data), EXPECTED))


@pytest.mark.parametrize("spelling", [b'hidden="1"', b'customFormat="false" hidden="true" outlineLevel="0"'])
def test_hidden_rows_are_read_and_named(spelling):
    book = book_of(["Title"], ["a", "b"], [1, 1], [2, 2], [], [3, 3])
    book.active.column_dimensions["B"].hidden = True
    for number in (1, 4, 5):
        book.active.row_dimensions[number].hidden = True
    sheet = read_sheet(saved(book, SHEET, lambda xml: xml.replace(b'hidden="1"', spelling)), EXPECTED)
    assert [row.number for row in sheet] == [3, 4, 6]
    assert sheet.notices == ["Hidden and filtered rows were read too: 4."]
