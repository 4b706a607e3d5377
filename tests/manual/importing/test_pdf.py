import io
import shutil

import pytest
from pypdf import PdfWriter

from manual.importing.limits import MAX_PAGES, DocumentError
from manual.importing.stages import read_document
from tests.manual.importing.pdf_files import BOATS, PROSE, filing, printed, table_html, with_a_picture_for_page
from tests.manual.importing.reading import aside, read, shown, table, tree, types


def rewritten(data, change):
    writer, result = PdfWriter(clone_from=io.BytesIO(data) if data else None), io.BytesIO()
    change(writer)
    writer.write(result)
    return result.getvalue()


@pytest.mark.parametrize("ruled", [True, False])
def test_a_filing_keeps_its_headings_blank_cells_zeros_and_pages(ruled):
    preview = read(filing(ruled=ruled))
    assert tree(preview) == [
        "Section A: Boats",
        "-Rule 1: Who is eligible",
        "-Rule 2: Hull rates",
        "Section B: Docks",
        "-Rule 3: Pilings",
    ]
    assert table(preview) == BOATS
    assert types(preview) == ["code*", "text", "decimal", "integer"]
    assert "Harbour Mutual · Filing HM-7" in aside(preview)
    assert not any("Page" in section.body for section in preview.parts.sections.values())
    assert preview.parts.sections["rule-3-pilings"].source.pages == [3]
    assert preview.parts.tables["hull-rates"][0].source.pages == [2]


def test_a_page_printed_sideways_reads_the_same():
    assert table(read(rewritten(filing(), lambda writer: writer.pages[1].rotate(90)))) == BOATS


@pytest.mark.parametrize("ruled", [True, False])
def test_a_table_over_several_pages_is_one(ruled):
    rows = [["Class", "Rate"], *([f"C{number:03}", f"{number}.50"] for number in range(1, 101))]
    preview = read(filing(rows, ruled=ruled))
    assert len(preview.tables) == 1
    assert table(preview) == rows


def test_a_page_for_each_territory_is_a_table_for_each():
    pages = (f"<h2 class=page>Territory {number} rates</h2>{table_html(BOATS)}" for number in range(1, 9))
    titles = [each.grid.title for each in read(printed("".join(pages))).tables]
    assert titles == [f"Territory {number} rates" for number in range(1, 9)]


def test_blocks_side_by_side_are_one_long_table():
    rows = [["Zone", "Rate"] * 2, *([f"Z{n}", f"1.{n}5", f"Z{n + 4}", f"2.{n}5"] for n in range(1, 5))]
    assert table(read(filing(rows)))[1:] == [row[:2] for row in rows[1:]] + [row[2:] for row in rows[1:]]


def test_a_wrapped_cell_is_one_and_words_among_codes_do_not_end_the_table():
    rows = [["Use", "Class", "Rated as", "Remark"], ["Taxi", "77", "Taxi", "Send the registration"]]
    rows += [["Limousine", "77", "Taxi", "Contract work,<br>or functions"], ["Bus", "70 or 73", "Bus", "By radius"]]
    rows += [["Van pool", "79", "Van", "Shared driving"]]
    assert table(read(filing(rows, ruled=False))) == [[cell.replace("<br>", " ") for cell in row] for row in rows]


def test_a_matrix_is_stored_with_a_row_for_each_rate():
    rows = [["Boat", "$500", "$1,000", "$2,500"], ["Tug", "1.00", "0.92", "0.81"], ["Scow", "1.10", "0.97", "0.85"]]
    preview = read(filing(rows))
    assert len(preview.tables[0].grid.across) == 1
    assert table(preview)[1:3] == [["Tug", "500", "1.00"], ["Tug", "1000", "0.92"]]


@pytest.mark.parametrize("mark", ["<sup>1</sup>", "*", "<sup>[1]</sup>"])
def test_a_footnote_mark_is_a_note_and_never_a_digit(mark):
    rows = [row.copy() for row in BOATS]
    rows[1][3] += mark
    preview = read(filing(rows, "Rule 2: Hull rates<sup>2</sup>", more=f"<p>{mark} Inland waters only.</p>"))
    assert table(preview) == BOATS
    record, _ = preview.parts.tables["hull-rates"]
    assert [(note.row, note.column, note.stored_as) for note in record.notes] == [(["007"], "cargo", "41")]


def test_two_columns_are_read_in_order_and_markup_stays_text():
    sentences = [f"Clause {number} applies to every vessel that is moored in the harbour." for number in range(40)]
    text = " ".join(sentences) + " &lt;script&gt; {{table:x}}"
    preview = read(filing(more=f"<h1 class=page>Conditions</h1><p style='columns: 2; column-gap: 1cm'>{text}</p>"))
    assert " ".join(sentences) + " <script> {{table:x}}" in shown(preview, "conditions")
    assert "{{table:x}}" not in preview.parts.sections["conditions"].body


def test_a_list_of_tables_after_the_contents_is_no_table():
    def entries(titles):
        return "".join(f"<p>{title} {'.' * 90} {page}</p>" for title, page in titles)

    pages = [("Tugs", 3), ("Scows", 4), ("Ferries", 5), ("Dredges", 6)]
    parts = "".join(f"<h1 class=page>{title}</h1>{PROSE}" for title, _ in pages)
    preview = read(printed(f"<h1>Contents</h1>{entries(pages)}<div class=page>{entries(sorted(pages))}</div>{parts}"))
    assert not preview.tables
    assert tree(preview) == [title for title, _ in pages]


def test_a_page_with_no_text_is_named(monkeypatch):
    monkeypatch.setenv("PATH", "")
    preview = read(with_a_picture_for_page(filing(), 2))
    assert any("No text could be read on page 2" in flag for _, flag in preview.flags)


@pytest.mark.skipif(not shutil.which("ocrmypdf"), reason="ocrmypdf is not installed")
def test_a_scan_is_recognised_and_its_figures_are_unconfirmed():
    rows = [["Boat", "Hull", "Cargo"], ["Tug", "125", "410"], ["Scow", "250", "370"], ["Ferry", "900", "580"]]
    preview = read(with_a_picture_for_page(filing(more=table_html(rows, ruled=False), ruled=False), 2))
    assert table(preview, -1)[-3:] == rows[1:]
    assert any("page 2 was read from a scan" in flag for _, flag in preview.flags)


@pytest.mark.parametrize(
    ("message", "make"),
    [
        ("damaged, or was cut short", lambda: filing()[:3000]),
        ("needs a password", lambda: rewritten(filing(), lambda writer: writer.encrypt("harbour"))),
        ("more than 1,000 pages", lambda: blank_pages(MAX_PAGES + 1)),
        ("No page of the PDF has any text", lambda: blank_pages(2)),
        ("more than 60 MB", lambda: filing() + bytes(60 * 2**20)),
    ],
)
def test_a_pdf_that_cannot_be_read_gets_the_reason(message, make):
    with pytest.raises(DocumentError, match=message):
        read_document("filing.pdf", make())


def blank_pages(count):
    return rewritten(None, lambda writer: [writer.add_blank_page(612, 792) for _ in range(count)])


@pytest.mark.skipif(not shutil.which("ocrmypdf"), reason="ocrmypdf is not installed")
def test_the_rules_of_a_scanned_table_hide_no_cell():
    rows = [["Boat", "Hull", "Cargo"], ["Tug", "125", "410"], ["Scow", "250", "370"], ["Ferry", "900", "580"]]
    tight = "<style>td, th { padding: 1pt 4pt; min-width: 30pt }</style>"
    assert table(read(with_a_picture_for_page(filing(rows, more=tight), 2))) == rows
