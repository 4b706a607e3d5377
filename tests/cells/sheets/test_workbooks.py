from contextlib import suppress
from datetime import date, datetime
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.formatting.rule import FormulaRule
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from cells.sheets import SheetError, read_sheet
from cells.sheets.workbooks import package
from tests.cells.sheets.workbook_files import (
    SHEET,
    STRUCK,
    book_of,
    footnoted,
    formats_book,
    formats_xlsb,
    saved,
    strict,
    with_shared_text,
    zipped,
)

EXPECTED = {"a": "", "b": ""}
KINDS = {
    "xlsx": lambda: saved(formats_book()),
    "strict": lambda: saved(formats_book(), "*", strict),
    "xlsb": formats_xlsb,
    "xls": Path(__file__).with_name("formats.xls").read_bytes,
    "ods": Path(__file__).with_name("formats.ods").read_bytes,
}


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
        (7050, '#,##0" lb"', "7050 lb"),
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
        ("><f>1-1</f><v>0</v>", "0", False),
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
    monkeypatch.setattr(package, "MAX_UNPACKED_BYTES", 2**20)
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
    assert sheet.notices == ["Hidden and filtered rows were read too: 4.", "Hidden columns were read too: “b”."]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_workbook_reads_the_same(kind):
    sheet = read_sheet(KINDS[kind](), {"a": "", "b": "", "c": ""})
    assert [(row.number, *row.cells.values(), *row.faults) for row in sheet] == [
        (2, "padded", "07", "0.890"),
        (3, "percent and date", "7.5%", "2027-04-03"),
        (4, "runs", "2¹", "2"),
        (6, "one struck", "3", "4", "Row 6, b: It is struck out. Clear the cell, or remove the line through it."),
        (7, "merged", "5", "5"),
        (8, "merged", "TRUE", "#N/A", "Row 8, c: It shows the error #N/A."),
    ]
    assert sheet.notices == [
        "Hidden and filtered rows were read too: 3.",
        "Hidden columns were read too: “c”.",
        "Struck-out rows were left out: 5.",
        "Struck-out text was not used, and the rest of its row was: C4.",
    ]


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sampled_from(["xls", "xlsb", "ods"]), st.floats(0, 1), st.binary(min_size=2, max_size=2))
def test_a_damaged_workbook_of_another_kind_gives_rows_or_a_sheet_error(kind, where, junk):
    data = KINDS[kind]()
    at = int(len(data) * where)
    with suppress(SheetError):
        assert all(row.number > 1 for row in read_sheet(data[:at] + junk + data[at + 2 :], EXPECTED))


@pytest.mark.parametrize(
    "setting",
    ['fullCalcOnLoad="1"', 'fullCalcOnLoad="true"', 'calcCompleted="false"', 'calcMode="manual" calcOnSave="0"'],
)
@pytest.mark.parametrize("stored", ["><f>1+1</f><v>0</v>", "><f>1+1</f><v>7</v>", ' t="str"><f>"x"</f><v></v>'])
def test_a_formula_that_awaits_recalculation_is_a_fault(setting, stored):
    def change(xml):
        xml = xml.replace(b'fullCalcOnLoad="0"', setting.encode())
        return xml.replace(b'<c r="B2" t="n"><v>9</v>', f'<c r="B2"{stored}'.encode())

    (row,) = read_sheet(saved(book_of(["a", "b"], [1, 9]), "*", change), EXPECTED)
    assert [fault[:9] for fault in row.faults] == ["Row 2, b:"]


def test_a_1904_workbook_counts_its_days_from_1904():
    book = book_of(["a", "b"], [date(2027, 4, 3), 45018])
    book.epoch = CALENDAR_MAC_1904
    sheet = read_sheet(saved(book), EXPECTED)
    (row,) = sheet
    assert [sheet.date_in(name, cell) for name, cell in row.cells.items()] == ["2027-04-03", "2027-04-03"]


def test_dates_that_a_spreadsheet_may_have_swapped_are_named():
    sheet = read_sheet(saved(book_of(["a"], [date(2027, 4, 3)], ["23/04/2027"])), EXPECTED)
    assert [sheet.date_in("a", row.cells["a"]) for row in sheet] == ["2027-04-03", "23/04/2027"]
    assert "swapped day and month. Check these rows: 2." in sheet.notices[0]


def test_a_struck_out_row_may_have_a_remark_and_a_struck_out_name_is_noted():
    book = book_of(["Unit", "a", "Remark"], ["T-1", 1, "sold"], ["T-2", 2])
    for address in ("A2", "B2", "A3"):
        book.active[address].font = STRUCK
    sheet = read_sheet(saved(book), EXPECTED)
    assert [row.number for row in sheet] == [3]
    assert [notice.split(": ")[-1] for notice in sheet.notices[1:]] == ["2.", "A3."]


def test_a_rule_that_strikes_cells_out_is_noted():
    book = book_of(["a", "b"], [1, 2])
    book.active.conditional_formatting.add("A2:B9", FormulaRule(formula=["$B2=2"], font=STRUCK))
    assert "can strike cells out" in read_sheet(saved(book), EXPECTED).notices[0]


def test_a_heading_may_have_a_footnote_mark():
    assert list(read_sheet(saved(book_of([footnoted("a", "1"), "b"], [1, 2])), EXPECTED).header.known) == ["a", "b"]


@pytest.mark.parametrize(
    ("length", "rows", "cause"),
    [(10_001, 1, "Cell A2 has more than 10,000 characters"), (9_000, 6_000, "more than 50,000,000 characters")],
)
def test_a_workbook_that_repeats_a_long_text_is_refused_before_its_rows_are_used(length, rows, cause):
    with pytest.raises(SheetError, match=cause):
        read_sheet(with_shared_text("x" * length, rows), EXPECTED)


def test_a_small_workbook_that_unpacks_to_a_large_one_is_refused():
    with pytest.raises(SheetError, match="200 times its size"):
        read_sheet(with_shared_text("x" * 21 * 2**20, 1), EXPECTED)


@pytest.mark.parametrize(
    ("repeats", "cause"),
    [
        (('t:number-rows-repeated="999999999"', ""), "more than 200,000 rows"),
        (("", 't:number-columns-repeated="999999999"'), "more than 500 columns"),
    ],
)
def test_an_opendocument_file_cannot_repeat_its_way_past_a_limit(repeats, cause):
    spaces = " ".join(
        f'xmlns:{short}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for short, name in (("t", "table"), ("x", "text"))
    )
    row = "<t:table-row {}><t:table-cell {}><x:p>a</x:p></t:table-cell></t:table-row>".format(*repeats)
    with pytest.raises(SheetError, match=cause):
        read_sheet(zipped({"content.xml": f"<t:table {spaces}>{row}</t:table>"}))
