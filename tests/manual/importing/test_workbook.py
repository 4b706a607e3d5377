import io
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from manual.importing.limits import DocumentError
from manual.importing.stages import read_document
from manual.models import Edition
from tests.cells.sheets import workbook_files
from tests.cells.sheets.workbook_files import book_of, drawn, saved
from tests.manual.admin.pages import visit
from tests.manual.importing.reading import table, types


@pytest.fixture
def rates():
    book = drawn("About\nThese rates are {{table:net}}.", title="Read me")
    drawn("*Deductibles\nState:|NE\n\n|Deductible|<\nClass|250|500\n07|1.10|0.90\n08|1.25|", book, "Factors")
    drawn("Fees\nKind|Fee\nNew|$25\nLate|$40\n\nContacts\nDesk|Hours\nSales|Days\nClaims|Always", book, "Other")
    drawn("Class|Rate\n07|99", book, "Old")["Old"].sheet_state = "hidden"
    return saved(book)


def test_the_command_takes_every_table(db, rates, tmp_path):
    (tmp_path / "rates.xlsx").write_bytes(rates)
    call_command("import_document", tmp_path / "rates.xlsx", manual="boats", edition="one", stdout=io.StringIO())
    draft = Edition.objects.get(manual__slug="boats")
    assert [table.slug for table in draft.tables.all()] == ["deductibles", "fees", "contacts", "old"]
    matrix = draft.tables.get(slug="deductibles").grid()
    assert (matrix.across, matrix.find(["07", "500"]), len(matrix.rows)) == (
        ["deductible"],
        {"class": "07", "deductible": "500", "value": "0.90"},
        3,
    )
    assert draft.sections.get(slug="factors").body == "State: NE\n\n{{table:deductibles}}"
    assert "sheet is hidden" in draft.tables.get(slug="old").notes.get().reason


@pytest.mark.parametrize(("quick_bytes", "jobs"), [(50_000, 0), (0, 1)])
def test_staff_see_each_sheets_tables_as_printed_and_tick_those_they_want(
    editor, rates, inline_jobs, monkeypatch, quick_bytes, jobs
):
    monkeypatch.setattr("cells.sheets.reading.QUICK_WORKBOOK_BYTES", quick_bytes)
    preview = visit(editor, "/admin/manual/edition/import/").submit(file=SimpleUploadedFile("rates.xlsx", rates))
    assert len(inline_jobs) == jobs
    assert "Sheet: Factors Deductibles From sheet “Factors”, cells A4:C7." in preview.text
    assert "Class$250$500 071.100.90 081.25" in preview.text
    with_rates = preview.submit(tick="rates", new_manual="Boats")
    assert (with_rates.values("tables"), with_rates.value("new_manual")) == (["deductibles", "fees", "old"], "Boats")
    assert "Tick at least one table." in with_rates.submit(tables=None).text
    assert "1 table and" in with_rates.submit(tables=["fees"]).text
    draft = Edition.objects.get(manual__slug="boats")
    assert [table.slug for table in draft.tables.all()] == ["fees"]
    assert [(section.slug, section.body.count("\n{{table")) for section in draft.sections.all()] == [
        ("read-me", 0),
        ("other", 0),
    ]
    assert draft.sections.get(slug="other").body == "{{table:fees}}"


@pytest.mark.parametrize("name", ["formats.xls", "formats.ods"])
def test_other_kinds_of_workbook_import_with_their_doubts_named(name):
    preview = read_document(name, Path(workbook_files.__file__).with_name(name).read_bytes())
    flags = " ".join(flag for _, flag in preview.flags)
    for words in ("Struck-out rows were left out: 5.", "B4 “2¹”", "Left empty. Cell B6", "Left empty. Cell C8"):
        assert words in flags


def test_bands_on_both_sides_and_words_among_rates_are_stored():
    preview = read_document("a.xlsx", saved(drawn("Age|0-10|11-20\n16-20|1.5|1.6\n21+|1.1|Refer")))
    ((record, rows),) = preview.parts.tables.values()
    assert [(column.type, column.key) for column in record.columns] == [
        ("range", True),
        ("text", True),
        ("text", False),
    ]
    assert (len(rows), "“Refer” among its figures" in record.notes[0].reason) == (4, True)


@pytest.mark.parametrize(("data", "cause"), [(saved(book_of()), "is empty"), (saved(book_of([1]))[:-60], "damaged")])
def test_a_workbook_with_nothing_to_read_says_why(data, cause):
    with pytest.raises(DocumentError, match=cause):
        read_document("a.xlsx", data)


def only_table(sheet):
    preview = read_document("rates.xlsx", saved(drawn(sheet)))
    return table(preview), types(preview), " ".join(flag for _, flag in preview.flags)


@pytest.mark.parametrize("amount", ["1.200", "1,200"])
def test_a_figure_that_decimal_commas_leave_unsure_is_not_guessed(amount):
    rows, kinds, flags = only_table(f"Boat|Factor|Premium\nTug|1,25|{amount}\nScow|0,9|37")
    assert rows[1] == ["Tug", "1.25", amount]
    assert kinds[2] == "text"
    assert "“Premium” is stored as text" in flags


def test_figures_with_other_spaces_digits_and_signs_are_read():
    rows, _, flags = only_table("Boat|Change|Premium\nTug|−1.5%|1\xa0200\nScow|２.５%|37")
    assert rows[1:] == [["Tug", "-1.5", "1200"], ["Scow", "2.5", "37"]]
    assert not flags


def test_rates_that_have_lost_their_heading_do_not_become_a_key():
    rows, _, _ = only_table("Zone||1000|2500\nT1|1.05|0.92|0.81\nT2|1.15|0.97|0.85")
    assert rows[1:] == [["T1", "1.05", "0.92", "0.81"], ["T2", "1.15", "0.97", "0.85"]]
