import pytest

from manual.importing.stages import read_document
from manual.importing.word_count import UNPLACED
from tests.manual.importing.reading import aside, page, read, shown, table, tree, types
from tests.manual.importing.test_text import LOOKALIKES, PROSE
from tests.manual.importing.word_files import BULLETED, FOOTNOTE, NUMBERED, PICTURE, bold, cell, docx, grid, p, run


def test_heading_styles_make_the_tree_with_their_automatic_numbers():
    preview = read(
        docx(
            *(p("Harbour manual", style="Title"), p("Boats\t2", style="TM1"), p("Boats", style="Titre1")),
            *(p("Age", style="Rule"), p(PROSE), p(bold("Old boats")), p(PROSE), p("Use", style="Rule"), p(PROSE)),
        )
    )
    assert tree(preview) == ["Harbour manual", "Boats", "-Rule 100 Age", "-Rule 101 Use"]
    assert "<h2>Old boats</h2>" in page(preview, "rule-100-age")
    assert aside(preview) == ["Boats 2"]


def test_bold_lines_are_the_headings_where_there_are_no_styles():
    body = [p(bold("Small boats")), p(PROSE), p(bold("Never tow at night.")), p(bold("Docks")), p(bold("Fee: "), PROSE)]
    assert tree(read(docx(*body))) == ["Small boats", "Docks"]


def test_lists_keep_the_numbers_that_word_shows():
    items = [("Oars", 0), ("Long", 1), ("Short", 1), ("Sails", 0)]
    body = [*(p(text, item=(NUMBERED, depth)) for text, depth in items), p(PROSE), p("Anchors", item=(NUMBERED, 0))]
    preview = read(docx(*body, p(PROSE), p("Rope", item=(BULLETED, 0))))
    expected = f"1. Oars\n   - (a) Long\n   - (b) Short\n2. Sails\n\n{PROSE}\n\n3. Anchors\n\n{PROSE}\n\n- Rope"
    assert preview.parts.sections["introduction"].body == expected


def test_merged_cells_hold_for_every_place_they_cover():
    rows = [
        [cell("Zone", down="restart"), cell("Boat", down="restart"), cell("Hull", across=2)],
        [cell(down="continue"), cell(down="continue"), "Steel", "Wood"],
        [cell("01", down="restart"), "Tug", "1.10", "1.250"],
        [cell(down="continue"), "Scow", cell("0.90", across=2)],
    ]
    preview = read(docx(grid(*rows)))
    heads = ["Zone", "Boat", "Hull Steel", "Hull Wood"]
    assert table(preview) == [heads, ["01", "Tug", "1.10", "1.250"], ["01", "Scow", "0.90", "0.90"]]
    assert types(preview) == ["code*", "text*", "decimal", "decimal"]
    assert not preview.flags


def test_columns_lined_up_with_tabs_are_a_table_and_a_box_is_not():
    preview = read(docx(grid([PROSE]), p("Boat\t\tFee"), p("Tug\t$4"), p("Scow\t\t\t$3")))
    assert table(preview) == [["Boat", "Fee"], ["Tug", "4"], ["Scow", "3"]]
    assert shown(preview, "introduction") == PROSE


def test_footnotes_follow_the_text_and_marks_never_join_a_figure():
    body = [p("The fee is $25", FOOTNOTE, " or $30", run("2", '<w:vertAlign w:val="superscript"/>'), "."), p(PROSE)]
    text = shown(read(docx(*body, footnote="Plus tax.")), "introduction")
    assert text == f"The fee is $25 [1] or $30². {PROSE} [1] Plus tax."


def test_what_a_manual_cannot_hold_is_listed():
    deleted = "<w:del><w:r><w:delText>$20</w:delText></w:r></w:del>"
    field = f"<w:fldSimple>{run('$25')}</w:fldSimple>"
    preview = read(docx(p("Pay ", deleted, run("$15", "<w:strike/>"), field, ".", PICTURE), header="Harbour Mutual"))
    assert shown(preview, "introduction") == "Pay $25."
    assert sorted(aside(preview)) == ["$15", "$20", "(an image with no description)", "Harbour Mutual"]


def test_words_that_no_stage_reads_are_listed_and_flagged():
    preview = read_document("manual.docx", docx(p(PROSE), p(f"<w:unheardOf>{run('Hidden surcharge')}</w:unheardOf>")))
    assert preview.document.aside[UNPLACED] == ["Hidden", "surcharge"]
    assert "could not be placed (2)" in preview.flags[0][1]


@pytest.mark.parametrize("line", [*LOOKALIKES, "Use **stars**, <b>tags</b> and &amp; freely."])
def test_text_that_looks_like_markup_stays_text(line):
    assert shown(read(docx(p(line))), "introduction") == line


def test_hidden_text_is_set_aside():
    preview = read(docx(p("Pay ", run("$15 ", "<w:vanish/>"), run("$25.", '<w:vanish w:val="0"/>'))))
    assert shown(preview, "introduction") == "Pay $25."
    assert aside(preview) == ["$15"]


SYMBOL = '<w:rFonts w:ascii="Symbol" w:hAnsi="Symbol"/>'


@pytest.mark.parametrize(
    ("written", "text"),
    [
        (run("£", SYMBOL), "≤"),
        (run("\uf0b3", SYMBOL), "≥"),
        (run("´ 1.5", '<w:rStyle w:val="Sign"/>'), "× 1.5"),
        ('<w:r><w:sym w:font="Symbol" w:char="F0A3"/></w:r>', "≤"),
        (run("ü", '<w:rFonts w:ascii="Wingdings"/>'), "✓"),
        (run("£"), "£"),
        (run("1", '<w:rStyle w:val="Note"/>'), "¹"),
        (run("1", '<w:position w:val="8"/>'), "¹"),
        (run("a", '<w:vertAlign w:val="superscript"/>'), "ᵃ"),
        (run("th", '<w:vertAlign w:val="superscript"/>'), "th"),
        (run("1", '<w:vertAlign w:val="subscript"/>'), "₁"),
        (run("1", "<w:dstrike/>"), ""),
    ],
)
def test_a_run_reads_as_its_font_and_style_show_it(written, text):
    assert shown(read(docx(p("Age 25", written, " years"))), "introduction") == f"Age 25{text} years"


def test_a_symbol_that_cannot_be_read_is_marked_and_flagged():
    preview = read(docx(p("Age ", '<w:r><w:sym w:font="MT Extra" w:char="F0A3"/></w:r>', " 25")))
    assert shown(preview, "introduction") == "Age \ufffd 25"
    assert "MT Extra" in preview.flags[0][1]


def test_a_paragraph_struck_out_by_its_style_is_set_aside():
    assert aside(read(docx(p(PROSE), p("Pay $15.", style="Repealed")))) == ["Pay $15."]


@pytest.mark.parametrize("limits", [("25-50", "50-50", "100-300"), ("50–50", "100–100", "250–250")])
def test_split_limits_are_not_ranges(limits):
    rows = [[limit, f"1.{number}5"] for number, limit in enumerate(limits)]
    preview = read(docx(grid(["Limits", "Factor"], *rows)))
    assert (table(preview)[1:], types(preview)) == (rows, ["text*", "decimal"])
