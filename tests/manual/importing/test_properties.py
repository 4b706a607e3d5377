"""Any input gives a sound draft or a clear error."""

import os
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from cells.validation import clean_rows, column_faults
from manual.checks.tables import duplicate_keys, range_faults
from manual.importing.limits import DocumentError
from manual.importing.stages import read_document
from manual.text import syntax
from tests.manual.importing.reading import letters_lost
from tests.manual.importing.word_files import FOOTNOTE, bold, cell, docx, grid, p

quick = settings(max_examples=int(os.environ.get("EXAMPLES", "120")), derandomize=True, deadline=None, database=None)
WORDS = ["Tug", "HULL", "barge tows", "Rule 4", "07", "1.50", "$1,000", "5%", "1-3", "é", "Page 2 of 3", "Contents"]
MARKS = [*"*_`#>-|\\[]<&.:", "**", "1. ", "a) ", "- ", "• ", "## ", "```", "===", "|-|-|", "<b>", "</p>", "&amp;"]
SYNTAX = ["{{table:x}}", "{{cell:x, 1, y}}", "[a](section:x)", "<table>", "<td>", "</table>"]
fragments = st.lists(st.sampled_from([*WORDS, *MARKS, *SYNTAX, *" \t" * 6]), max_size=6).map("".join)
rows = st.lists(st.sampled_from([*WORDS, "", "--"]), min_size=2, max_size=4)
lines = st.one_of(fragments, st.sampled_from([*WORDS, "", "", "", "\f"]), rows.map("\t".join))
names = st.sampled_from(["manual.txt", "manual.md"])


def sound(name, data):
    with suppress(DocumentError):
        preview = read_document(name, data)
        tokens = [
            token for each in preview.parts.sections.values() for token in syntax.flatten(syntax.parse(each.body))
        ]
        assert [token.content for token in tokens if token.type == "embed"] == list(preview.parts.tables)
        assert not any(token.type == "cell" or syntax.LINK.match(token.attrs.get("href", "")) for token in tokens)
        for table in preview.tables:
            grid = table.grid
            assert clean_rows(grid.columns, enumerate(grid.rows), decimal_mark=".") == (grid.rows, [])
            assert not [*column_faults(grid.columns, []), *duplicate_keys(grid), *range_faults(grid)]
        assert next(preview.lines())
        return preview


@quick
@given(st.lists(lines, max_size=25).map("\n".join), names)
def test_no_letter_or_digit_of_a_text_is_lost(text, name):
    if preview := sound(name, text.encode()):
        assert not letters_lost(text, preview)


@quick
@given(st.one_of(st.binary(max_size=200), st.text(max_size=200).map(str.encode)), names)
def test_any_bytes_give_a_draft_or_a_clear_error(data, name):
    sound(name, data)


cells = st.builds(cell, fragments, st.integers(0, 3), st.sampled_from(["", "", "restart", "continue"]))
styles = st.sampled_from(["", "", "Titre1", "Rule", "Title", "Unknown"])
runs = st.one_of(fragments, fragments.map(bold), st.just(FOOTNOTE))
paragraphs = st.builds(p, runs, runs, style=styles, item=st.sampled_from([None, None, (1, 0), (1, 1), (2, 0), (9, 9)]))
tables = st.lists(st.lists(cells, max_size=3), max_size=4).map(lambda rows: grid(*rows))


@quick
@given(st.lists(st.one_of(paragraphs, tables), max_size=6), st.one_of(st.none(), st.none(), st.integers(0, 1500)))
def test_any_word_file_gives_a_draft_or_a_clear_error(body, damaged_at):
    data = docx(*body, footnote="Plus tax.")
    sound("manual.docx", data if damaged_at is None else data[:damaged_at] + b"?" + data[damaged_at + 1 :])
