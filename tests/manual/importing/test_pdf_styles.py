"""The same tables and headings, as different programs and typists set them."""

import pytest

from cells.figures import read_band
from tests.manual.importing.pdf_files import PROSE, filing, printed, table_html
from tests.manual.importing.reading import read, table, tree, types

RATES = [["Zone", "Hull", "Cargo", "Crew"], ["01", "2.59", "1.08", "3.07"], ["02", "2.86", "3.90", "3.48"]]
RATES += [["03", "3.81", "2.21", ""], ["04", "1.94", "3.21", "3.90"]]


def styled(css, rows, title="Rule 2: Hull rates"):
    return read(filing(rows, title, ruled=False, more=f"<style>{css}</style>"))


@pytest.mark.parametrize(
    "css",
    [
        "table { width: 100% } td { text-align: right; padding: 3pt } th { padding: 3pt }",
        "th { background: #235; color: white } tbody tr:nth-child(odd) { background: #ddd }",
    ],
    ids=["headings left and figures right", "a stripe next to shaded headings"],
)
def test_each_figure_stays_under_its_heading(css):
    assert table(styled(css, RATES)) == RATES


def test_a_figure_set_against_the_next_cell_is_a_cell_of_its_own():
    rows = [["Zip", "Town", "Rate"], ["06001", "Avon", "1.30"], ["06004", "New Britain", "1.25"]]
    css = "td:first-child { text-align: right; padding-right: 1pt } td:nth-child(2) { padding-left: 1pt }"
    assert table(styled(css, rows)) == rows


@pytest.mark.parametrize("align", ["top", "middle", "bottom"])
def test_a_wrapped_cell_stays_with_its_own_figures(align):
    rows = [["Code", "Trade", "Rate"], ["011", "Bakeries", "2.07"]]
    rows += [["048", "Carpentry of houses that are not<br>over three stories", "2.18"], ["059", "Florists", "0.86"]]
    preview = styled(f"td {{ padding: 0 12pt; vertical-align: {align} }}", rows)
    assert table(preview) == [[cell.replace("<br>", " ") for cell in row] for row in rows]


def test_a_first_row_with_a_blank_name_is_no_heading():
    rows = [["Cover", "Limit", "Premium"], ["", "$5,000", "$45"], ["Backup", "$10,000", "$70"], ["", "$25,000", "$90"]]
    assert table(styled("", rows))[:2] == [rows[0], ["", "5000", "45"]]


def test_dollar_signs_after_their_figures_do_not_join_columns():
    rows = [["Classe", "Prime", "Frais"], ["01", "1 502 $", "575 $"], ["02", "1 383 $", "941 $"]]
    assert table(styled("", rows))[1:] == [["01", "1502", "575"], ["02", "1383", "941"]]


def test_a_typewritten_table():
    lines = ["RULE 1.  BASE RATES", "", "  Zone   Hull   Cargo", "  ----   ----   -----"]
    lines += [
        "  01     2.59    1.08",
        "  02     2.86    3.90",
        "",
        "RULE 2.  FEES",
        "",
        "No fee is ever charged for a change.",
    ]
    preview = read(printed("<pre>{}</pre>".format("\n".join(lines))))
    assert tree(preview)[1:] == ["RULE 1. BASE RATES", "RULE 2. FEES"]
    assert table(preview) == [row[:3] for row in RATES[:3]]


def test_tables_side_by_side_have_their_own_titles():
    halves = "".join(f"<div><h2>{title}</h2>{table_html(RATES)}</div>" for title in ("Tugs", "Scows"))
    preview = read(printed(f"{PROSE}<div style='display: flex; gap: 20pt'>{halves}</div>"))
    assert [each.grid.title for each in preview.tables] == ["Tugs", "Scows"]


def test_a_table_under_a_heading_that_every_rule_has_is_named_for_its_rule():
    rules = (f"<h1>{title}</h1><h2>A. Premium</h2>{PROSE}{table_html(RATES)}" for title in ("1. Tugs", "2. Scows"))
    assert [each.grid.title for each in read(printed("".join(rules))).tables] == ["Tugs: Premium", "Scows: Premium"]


def test_headings_in_the_margin_are_sections():
    rows = "".join(f"<tr><th style='vertical-align: top'>{title}<td>{PROSE * 3}" for title in ("Binding", "Renewals"))
    preview = read(printed(f"<style>p {{ margin: 0 }}</style><table>{rows}</table>"))
    assert tree(preview)[-2:] in (["Binding", "Renewals"], ["-Binding", "-Renewals"])
    assert not preview.tables


def test_a_numbered_item_does_not_swallow_the_rules_after_it():
    titles = ["2.1 Owners", "1. Standard", "2. Extended", "2.2 Lenders", "2.3 Leases"]
    preview = read(printed("".join(f"<h2>{title}</h2>{PROSE * 3}" for title in titles)))
    assert tree(preview)[1:] == ["2.1 Owners", "2.2 Lenders", "2.3 Leases"]


def test_a_matrix_keeps_a_footnote_on_its_cell_and_is_named_by_its_title():
    rows = [["Boat", "$500", "$1,000"], ["Tug", "", "0.92"], ["Scow", "2.10", "0.97 (a)"]]
    preview = read(filing(rows, "Rule 2: Deductible factors", more="<p>(a) Inland waters only.</p>"))
    record, _ = preview.parts.tables["deductible-factors"]
    assert record.across == ["deductible"]
    assert [(note.row, note.stored_as) for note in record.notes] == [(["Scow", "1000"], "0.97")]
    assert "Inland waters only" in record.notes[0].reason


def test_a_row_of_figures_outside_any_table_is_flagged():
    row = "<table><tr><td>100,000<td>0.656<td>0.798</table>"
    preview = read(printed(f"<h1>Boats</h1>{PROSE}{row}{PROSE}"))
    assert any("set out as a row on page 1" in flag for _, flag in preview.flags)


def test_bands_in_words_are_kept_as_printed_and_can_be_made_ranges():
    bands = {"Up to $50,000": "0-50000", "$50K–$1.5M": "50000-1500000", "Over $1,500,000": "1500001+"}
    preview = read(filing([["Sales", "Factor"], *([band, "1.25"] for band in bands)]))
    assert types(preview)[0] == "text*"
    assert [read_band(row[0]).stored for row in table(preview)[1:]] == list(bands.values())
