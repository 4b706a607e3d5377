"""Joins the parts of a table that runs over several pages."""

from collections import Counter

from manual.importing.blocks import Block, Document, Paragraph, PrintedTable, gist
from manual.importing.tables.heads import count_heads, is_figure, labels_of

REPEATED_HEADS = "Column headings repeated on a later page"
REPEATED_NOTES = "Notes repeated on each page of a table; one copy is kept"
LONGEST_GAP = 8
SAMPLE = 60


def _labels(table: PrintedTable) -> list[str]:
    labels = [gist(label) for label in labels_of(table.rows[: count_heads(table)], table.width)[0]]
    while labels and not labels[-1]:
        labels.pop()
    return labels


def _last_rows(table: PrintedTable, count: int) -> list[list[str]]:
    return table.rows[max(count_heads(table), len(table.rows) - count) :]


def _has_own_heads(table: PrintedTable, part: PrintedTable) -> bool:
    """Unlike a row of words that merely comes first on its page."""
    first = part.rows[0]
    seen = {(i, cell) for row in _last_rows(table, 2 * SAMPLE) for i, cell in enumerate(row)}
    if not count_heads(part) or (
        any(first[1:]) and all(each in seen for each in enumerate(first) if each[0] and each[1])
    ):
        return False
    has_figures = any(is_figure(cell) for row in part.rows[1:SAMPLE] for cell in row)
    is_full = sum(map(bool, first)) * 3 > len(first) * 2
    return bool(part.marked_heads) or count_heads(part) > 1 or not has_figures or is_full or not first[0]


def continues(table: PrintedTable, part: PrintedTable) -> bool:
    """The same headings or none, and other rows. Two tables for the same classes are never one."""
    if _has_own_heads(table, part):
        if _labels(table) != _labels(part):
            return False
    elif table.width != part.width or (
        len(part.rows) == 1 and not any(map(str.isdigit, "".join(part.rows[0]))) and not part.new_page
    ):
        return False
    earlier = {row[0] for row in _last_rows(table, 10 * SAMPLE)}
    names = {row[0] for row in part.rows[count_heads(part) :][:SAMPLE]} - {""}
    titles = {table.running_title, part.running_title} - {""}
    return len(titles) < 2 and len(names & earlier) * 2 <= len(names)


def join_continued_tables(document: Document) -> None:
    counts = Counter(gist(block.text) for block in document.paragraphs)
    blocks: list[Block] = []
    table: PrintedTable | None = None
    gap: list[Paragraph] = []  # since the table's last part
    notes: dict[str, Paragraph] = {}  # that stood between its parts

    def close() -> None:
        after = {gist(block.text) for block in gap[:LONGEST_GAP]}
        for text, note in notes.items():
            if text in after:
                document.set_aside(REPEATED_NOTES, note.text)
            else:
                blocks.append(note)
        blocks.extend(gap)

    for block in document.blocks:
        if isinstance(block, Paragraph):
            gap.append(block)
        elif (
            table
            and len(gap) <= LONGEST_GAP
            and all(_is_page_note(each, counts) for each in gap)
            and _joins(table, block)
        ):
            for note in gap:
                if notes.setdefault(gist(note.text), note) is not note:
                    document.set_aside(REPEATED_NOTES, note.text)
            _append(document, table, block)
            gap = []
        else:
            close()
            table, gap, notes = block, [], {}
            blocks.append(block)
    close()
    document.blocks = blocks


def _joins(table: PrintedTable, part: PrintedTable) -> bool:
    """Word keeps a table whole across pages, so two of its tables are two."""
    return bool(part.line) and continues(table, part)


def _is_page_note(block: Paragraph, counts: Counter[str]) -> bool:
    text = gist(block.text)
    return text in ("continued", "cont d", "continued on next page") or (
        counts[text] > 2 and block.text[-1] == "." and block.kind != "heading"
    )


def _append(document: Document, table: PrintedTable, part: PrintedTable) -> None:
    heads = count_heads(part) if _has_own_heads(table, part) else 0
    for row in part.rows[:heads]:
        document.set_aside(REPEATED_HEADS, " ".join(row))
    table.marked_heads = count_heads(table)
    table.rows += part.rows[heads:]
    table.flags += part.flags
    table.running_title = table.running_title or part.running_title
    table.width = max(table.width, part.width)
    table.check_size()
