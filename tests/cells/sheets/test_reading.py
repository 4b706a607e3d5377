import csv
import io
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cells.sheets import MAX_FILE_BYTES, MAX_SHEET_ROWS, SheetError, headings, read_pasted, read_sheet

EXPECTED = {"rating_class": "Class", "limit": "Liability limit", "year_2025": "2025"}
ROWS = [{"rating_class": "07", "limit": "1,000"}, {"rating_class": "é", "limit": ""}]


def read(text, expected=EXPECTED, **options):
    return read_sheet(text.encode(), expected, **options)


@pytest.mark.parametrize(
    "text",
    [
        'rating_class,limit\n07,"1,000"\né,',
        "CLASS;liability  limit\r\n07;1,000\r\né\r\n",
        " Rating Class \tLimit:\r07\t1,000\ré\t\r",
        "sep=|\nClass|limit\n07|1,000\né|",
        'Fleet of 2027, by class\nPrinted:,today\n,\nClass,limit\n\n07, "1,000"\n , \né,\n,\n',
        ',limit,Class,\n,"1,000",="07",\n,,é,',
        "Class;limit\n07;1,000\nClass;limit\né;",
    ],
)
def test_files_as_people_save_them_give_the_same_rows(text):
    assert [(row.cells, row.others, row.faults) for row in read(text)] == [(cells, {}, []) for cells in ROWS]


def test_rows_have_the_numbers_that_a_spreadsheet_shows():
    sheet = read('Title\n\nClass,limit\n"two\nlines",1\n\n07,2')
    assert ([row.number for row in sheet], sheet.size) == ([4, 6], 2)


@pytest.mark.parametrize("text", ["Rates\n\na;b\n0,5;1,5\n2,5;3", "Rates, 2027\na\tb\n0,5\t1,5\n2,5\t3"])
def test_the_header_and_the_delimiter_are_found_without_expected_columns(text):
    sheet = read(text, None)
    assert [row.others for row in sheet] == [{"a": "0,5", "b": "1,5"}, {"a": "2,5", "b": "3"}]
    assert sheet.decimal_mark == ","


def test_other_columns_pass_through_with_a_notice():
    sheet = read("Unit,Class,2026,,Unit\n4,07,x,stray,5")
    assert next(iter(sheet)).others == {"Unit": "4", "2026": "x", "Column D": "stray", "Unit (E)": "5"}
    assert "“Unit”, “2026” (the nearest known column is “2025”)" in sheet.notices[0]


@pytest.mark.parametrize("title", ["limt", "Liabilty Limit", "limit liability", "lmiit"])
def test_a_misspelt_column_is_named_with_its_nearest_match(title):
    with pytest.raises(SheetError, match=f"“{title}” is not known. Did you mean “Liability limit”"):
        read(f"Class,{title}\n07,1")
    assert read(f"Class,{title}\n07,1", allow_misspelt=True).header.misspelt == {title: "limit"}


@pytest.mark.parametrize("row", ["07,1,000", "07,1,000,", "07,$1,250,"])
def test_an_unquoted_comma_faults_its_row_alone(row):
    header = "Class,limit" + ",2025" * row.endswith(",")
    assert [len(each.faults) for each in read(f"{header}\n{row}\n07,5,")] == [1, 0]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"\n,,\n", "is empty"),
        (b"a,b\n1,2", "No row near the top is a header.*Class, Liability limit"),
        (b"Class,limit,rating_class\n1,2,3", "Columns A and C are both"),
        (b'Class,limit\n07,1\n"35,2\n36,3', "Row 3 has a quotation mark"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "damaged"),
        (b"%PDF-1.7", "a PDF"),
        (b"<html><table>", "a web page"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"Class" + b",x" * 500, "more than 500 columns"),
    ],
    ids=lambda value: value[:20],
)
def test_a_file_that_cannot_be_read_says_why(data, cause):
    with pytest.raises(SheetError, match=cause):
        read_sheet(data, EXPECTED)


def test_a_file_past_a_limit_is_refused_before_any_row_is_handed_over():
    with pytest.raises(SheetError, match="larger than 50 MB"):
        read_sheet(io.BytesIO(bytes(MAX_FILE_BYTES + 1)))
    with pytest.raises(SheetError, match="more than 200,000 rows"):
        read("Class\n" + "1\n" * (MAX_SHEET_ROWS + 1))
    assert read("Class\n1\n2", max_rows=2).size == 2


def test_headings_fall_back_on_names_where_labels_repeat():
    assert headings({"a": "Rate", "b": "Rate", "c": "Class"}) == ["a", "b", "Class"]
    with pytest.raises(SheetError, match="could be a or b"):
        read("Rate\n1", {"a": "Rate", "b": "Rate"})


def test_the_clipboard_may_hold_line_breaks_and_lone_quotation_marks():
    assert read_pasted('"a\nb"\t1\r\n') == [["a\nb", "1"]]
    assert read_pasted('"Big" truck\t1\n') == [['"Big" truck', "1"]]


@settings(max_examples=100, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(*[st.text('a1é ,;\t|"\n')] * 2), max_size=5),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
)
def test_any_cells_come_through_any_delimiter_and_encoding(rows, delimiter, encoding):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([("Class", "limit"), *rows])
    read = [list(row.cells.values()) for row in read_sheet(text.getvalue().encode(encoding), EXPECTED)]
    assert read == [cells for row in rows if any(cells := [cell.strip() for cell in row])]


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([b"Class", b"sep=", b"\xff\xfe", *map(str.encode, ',;\t"\r\n \0')]) | st.binary()))
def test_any_bytes_give_rows_or_a_sheet_error(pieces):
    for expected in (EXPECTED, None):
        with suppress(SheetError):
            assert all(row.number > 1 for row in read_sheet(b"".join(pieces), expected))


@pytest.mark.parametrize(
    ("text", "titles"),
    [
        (",500,1000\nA,1.5,2.5\nB,1.6,2.6", ["", "500", "1000"]),
        ("Factors\n,,Low,High\nA,x,1.5,2.5\nB,y,1.6,2.6", ["", "", "Low", "High"]),
        (",Factor\nA,1.5\nB,1.6", ["", "Factor"]),
        (",Factors\nClass,Factor\nA,1.5\nB,1.6", ["Class", "Factor"]),
    ],
)
def test_a_blank_corner_does_not_make_the_first_row_the_header(text, titles):
    sheet = read(text, None)
    assert (sheet.header.titles, sheet.size) == (titles, 2)


@pytest.mark.parametrize(
    ("cells", "day"),
    [
        (["03/04/2027", "23/04/2027"], "2027-04-03"),
        (["3-4-2027", "4/23/2027 9:30"], "2027-03-04"),
        (["03/04/2027", "2027-04-23"], "03/04/2027"),
        (["03/04/2027", "23/04/2027", "04/23/2027"], "03/04/2027"),
    ],
)
def test_the_rest_of_a_column_settles_the_order_of_a_date_unless_it_disagrees(cells, day):
    sheet = read("\n".join(["limit", *cells]))
    assert sheet.date_in("limit", cells[0]) == day
    assert len(sheet.notices) == (day != cells[0])


def test_a_cell_past_the_limit_is_named():
    with pytest.raises(SheetError, match="Cell B3 has more than 10,000 characters"):
        read(f"Class,limit\n07,1\n08,{'9' * 10_001}")
