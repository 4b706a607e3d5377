"""Gathers the parts of each table that runs over several pages or columns."""

import re
from collections import Counter

from manual.importing.blocks import Block, gist
from manual.importing.pdf.pages import Pdf, PrintedParagraph, TablePart
from manual.importing.pdf.tables.assembly import assemble, labels_of_part, repeats_rows
from manual.importing.pdf.tables.values import is_value
from manual.importing.tables.continuations import REPEATED_NOTES
from manual.importing.tables.tidying import as_paragraph
from manual.sources.records import Doubt

CONTINUED = re.compile(r"\b(continued|cont d|contd|cont|suite)\b( (on|from) (the )?\w+ page)?")
REPEATED_TITLES = "Titles repeated on a later page"
LONGEST_GAP = 8  # paragraphs between two parts
BORROWED = "It prints no headings, so it was given those of the table before it."


def join_table_parts(pdf: Pdf) -> None:
    """Turns the flow of paragraphs and parts into the document's blocks."""
    printings = Counter(gist(item.text) for item in pdf.flow if isinstance(item, PrintedParagraph))
    tables: list[tuple[list[PrintedParagraph], list[TablePart]]] = []  # each with the paragraphs before it
    gap: list[PrintedParagraph] = []
    notes: list[PrintedParagraph] = []  # that stood between the parts of the last table
    for item in pdf.flow:
        if isinstance(item, PrintedParagraph):
            gap.append(item)
        elif tables and _continues(tables[-1], gap, item, printings):
            tables[-1][1].append(item)
            for paragraph in gap:
                if _is_repeated_title(paragraph, tables[-1][0]):
                    pdf.document.set_aside(REPEATED_TITLES, paragraph.text)
                else:
                    notes.append(paragraph)
            gap = []
        else:
            tables.append((_with_notes(pdf, notes, gap), [item]))
            gap, notes = [], []
    blocks: list[Block] = []
    previous: TablePart | None = None
    for paragraphs, parts in tables:
        _borrow_headings(parts[0], previous, paragraphs)
        table = assemble(parts, pdf.document)
        is_one_line = len(table.rows) == 1 and not any(table.labels)
        blocks += [*paragraphs, as_paragraph(table) if is_one_line or not table.rows else table]
        previous = parts[0]
    pdf.document.blocks = blocks + _with_notes(pdf, notes, gap)


def _with_notes(pdf: Pdf, notes: list[PrintedParagraph], after: list[PrintedParagraph]) -> list[PrintedParagraph]:
    """The notes from the foot of each page go after the whole table, once each."""
    seen = {paragraph.text for paragraph in after[:LONGEST_GAP]}
    kept = []
    for note in notes:
        if note.text in seen:
            pdf.document.set_aside(REPEATED_NOTES, note.text)
        else:
            seen.add(note.text)
            kept.append(note)
    return kept + after


def _continues(
    table: tuple[list[PrintedParagraph], list[TablePart]],
    gap: list[PrintedParagraph],
    part: TablePart,
    printings: Counter[str],
) -> bool:
    before, parts = table
    last, page = parts[-1], part.region.page
    is_beside = page == last.region.page and part.box.left > last.box.right - 5
    is_below = page == last.region.page and not is_beside
    gap = [each for each in gap if each.page == page or not _is_small_print(each, last)]
    if page - last.region.page > 1 or len(gap) > LONGEST_GAP:
        return False
    for paragraph in gap:
        is_foot = paragraph.page < page and paragraph.kind != "heading" and _is_page_note(paragraph, last, printings)
        if not is_foot and not _is_repeated_title(paragraph, before):
            return False
    if not part.heads or (not part.heads_are_certain and not _has_headings_of(parts, part)):
        return not is_below and _has_same_columns(last, part) and not repeats_rows(parts, part)
    if _has_headings_of(parts, part):
        return not repeats_rows(parts, part) and (not is_below or not gap)
    return _adds_columns(parts, part) and (not is_below or not gap)


def _is_small_print(paragraph: PrintedParagraph, above: TablePart) -> bool:
    """Footnotes, however many, do not end a table."""
    is_low = paragraph.lines[0].top > max(above.box.bottom - 1, 0.5 * above.region.page_size[1])
    return paragraph.kind != "heading" and is_low and paragraph.lines[0].size < 0.9 * above.text_size


def _is_page_note(paragraph: PrintedParagraph, above: TablePart, printings: Counter[str]) -> bool:
    is_marked = not paragraph.text[0].isalnum() or not paragraph.text[0].isascii() or paragraph.text.startswith("Note")
    is_at_foot = paragraph.lines[0].top > 0.75 * above.region.page_size[1]
    return printings[gist(paragraph.text)] > 1 or (is_marked and is_at_foot)


def _is_repeated_title(paragraph: PrintedParagraph, before: list[PrintedParagraph]) -> bool:
    text = gist(paragraph.text)
    bare = CONTINUED.sub("", text).strip()
    titles = [gist(title.text) for title in before[-LONGEST_GAP:]]
    if bare != text and len(text) < 150:
        return any(bare in title for title in titles) or not bare
    return text in titles


def _has_headings_of(parts: list[TablePart], part: TablePart) -> bool:
    """The last page of a list printed in blocks side by side may have fewer blocks."""
    labels = [gist(label) for label in labels_of_part(part)]
    for earlier in ([gist(label) for label in labels_of_part(each)] for each in parts[:1] + parts[-20:] if each.heads):
        if earlier == labels or (set(earlier) == set(labels) and earlier[: len(labels)] == labels):
            return True
    return False


def _has_same_columns(last: TablePart, part: TablePart) -> bool:
    if last.width != part.width:
        return False
    unlike = sum(_holds_values(last, at) != _holds_values(part, at) for at in range(part.width))
    return unlike * 4 <= part.width


def _holds_values(part: TablePart, column: int) -> bool:
    cells = [row[column] for row in part.rows if row[column]]
    return sum(map(is_value, cells)) * 2 >= len(cells)


def _adds_columns(parts: list[TablePart], part: TablePart) -> bool:
    """A table too wide for the page is printed in bands, each with the same rows."""
    first = parts[0]
    if not first.heads or len(part.rows) < 3 or labels_of_part(first)[0] != labels_of_part(part)[0]:
        return False
    names = [row[0] for row in part.rows]
    known = {row[0] for each in parts for row in each.rows}
    has_like_headings = (
        len(first.heads) == len(part.heads) and _has_figure_headings(first) and _has_figure_headings(part)
    )
    return (
        has_like_headings
        and known.issuperset(names)
        and any(each.rows[:1] and each.rows[0][0] == names[0] for each in parts)
    )


def _has_figure_headings(part: TablePart) -> bool:
    return any(map(str.isdigit, labels_of_part(part)[-1]))


def _borrow_headings(part: TablePart, previous: TablePart | None, between: list[PrintedParagraph]) -> None:
    """Subheadings may cut a table into several, under one row of column headings."""
    if part.heads or not previous or not previous.heads or not 0 < len(between) < 3:
        return
    places = zip(part.region.boundaries, previous.region.boundaries, strict=False)
    is_lined_up = all(abs(one - other) < 25 for one, other in places) and part.region.page - previous.region.page < 2
    if is_lined_up and _has_same_columns(previous, part) and all(len(each.lines) == 1 for each in between):
        part.heads = previous.heads
        part.doubts.append(Doubt(weight=25, reason=BORROWED))
