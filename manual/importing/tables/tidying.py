"""Squares a printed table up, and flags what a person must look at."""

import re
from collections import Counter
from collections.abc import Sequence

from cells.spellings import first_few
from manual.importing.blocks import Block, Document, Paragraph, PrintedTable, Span, gist
from manual.importing.limits import MAX_CELLS, MAX_TABLES, at_most
from manual.importing.markers import BULLET, BULLETS
from manual.importing.tables.continuations import REPEATED_HEADS
from manual.importing.tables.heads import MOST_HEAD_ROWS, count_heads, is_figure, labels_of
from manual.importing.tables.side_by_side import unfold


def rows_named(numbers: Sequence[int]) -> str:
    return f"{'row' if len(numbers) == 1 else 'rows'} {first_few(numbers, 6)}"


def clear_table_rules(document: Document) -> None:
    """Drops empty rows and ruled lines, and turns a list set in columns back into a list."""
    tables = [block for block in document.blocks if isinstance(block, PrintedTable)]
    at_most(sum(table.width * len(table.rows) for table in tables), MAX_CELLS, "table cells")
    at_most(len(tables), 5 * MAX_TABLES, "tables and pages of tables")
    blocks: list[Block] = []
    for block in document.blocks:
        if isinstance(block, Paragraph):
            blocks.append(block)
            continue
        block.marked_heads = sum(any(row) for row in block.rows[: block.marked_heads])
        block.rows = [row for row in block.rows if any(cell.strip("-=_") for cell in row)]
        cells = [row[i] for i in range(block.width) for row in block.rows if i < len(row) and row[i].strip(BULLETS)]
        if sum(cell[0] in BULLETS for cell in cells) > 0.7 * len(cells):
            blocks += [
                Paragraph(
                    [Span(BULLET.sub("", cell, 1) if cell[0] in BULLETS else cell)],
                    block.line,
                    "item",
                    1,
                    style="bullet",
                )
                for cell in cells
            ]
        elif cells:
            blocks.append(block)
    document.blocks = blocks


def square_tables(document: Document) -> None:
    blocks: list[Block] = []
    for block in document.blocks:
        if isinstance(block, PrintedTable) and len(block.rows) == 1:  # a line with tabs in it
            block = as_paragraph(block)
        elif isinstance(block, PrintedTable):
            _square(document, block)
        blocks.append(block)
    document.blocks = blocks
    at_most(len(blocks) - len(document.paragraphs), MAX_TABLES, "tables")


def as_paragraph(table: PrintedTable) -> Paragraph:
    cells = [*table.labels, *(cell for row in table.rows for cell in row)]
    return Paragraph([Span(" ".join(filter(None, cells)))], table.line, page=table.page)


def _square(document: Document, table: PrintedTable) -> None:
    first, second = table.rows[:2]
    if (
        len(table.rows) > 2
        and table.width > 2
        and first[0]
        and not any(first[1:])
        and len(first[0]) < 200
        and not any(map(is_figure, second))
    ):
        table.caption, table.marked_heads = table.rows.pop(0)[0], max(table.marked_heads - 1, 0)
    count = count_heads(table)
    heads, rows = table.rows[:count], _without_repeated_heads(document, table.rows[:count], table.rows[count:])
    usual = len(heads[0]) if heads else Counter(map(len, rows)).most_common(1)[0][0]
    needed = max(i for row in heads or [[""] * (usual - 1) + ["x"]] for i, cell in enumerate(row, 1) if cell)
    if ragged := [n for n, row in enumerate(rows, 1) if len(row) < needed or any(row[max(usual, needed) :])]:
        table.flags.append(
            f"The table is ragged: it has {needed} columns, but {rows_named(ragged)} had more or fewer cells. "
            "Some may stand under the wrong heading."
        )
    labels, spanned = labels_of(heads, table.width)
    rows = [row + [""] * (table.width - len(row)) for row in rows]
    used = [i for i, label in enumerate(labels) if label or any(row[i] for row in rows)]
    table.labels, table.rows = [labels[i] for i in used], [[row[i] for i in used] for row in rows]
    for text, times in (
        Counter(c for row in heads for c in row if c)
        - Counter(c for i in range(table.width) for c in {row[i] for row in heads if i < len(row)})
    ).items():
        document.set_aside("Words that a column's heading repeats", f"{text} " * times)
    unfold(document, table)
    if not heads:
        table.flags.append("No row of headings was found, so the columns are numbered. Name them.")
    elif not ragged and (unnamed := [str(i) for i, label in enumerate(table.labels, 1) if not label and i > 1]):
        table.flags.append(
            f"The table is ragged: cells stand under no heading in column {', '.join(unnamed)}, "
            "so others may be under the wrong one."
        )
    elif spanned and not ragged:
        table.flags.append(
            f"The headings took {count} rows, and each upper one was taken to cover the blanks on its right. "
            "Check the column labels."
        )
    _flag_damage(table)


def _without_repeated_heads(document: Document, heads: list[list[str]], rows: list[list[str]]) -> list[list[str]]:
    wanted = Counter(gist(" ".join(cell for row in heads for cell in row)).split())
    kept: list[list[str]] = []
    i = 0
    while i < len(rows):
        taken = 0
        if heads and rows[i][0] == heads[0][0] and (rows[i][0] or rows[i] == heads[0]):
            words = (
                gist(" ".join(cell for row in rows[i : i + n] for cell in row)) for n in range(1, MOST_HEAD_ROWS + 1)
            )
            taken = next((n for n, text in enumerate(words, 1) if Counter(text.split()) == wanted), 0)
        if taken and (kept or i + taken < len(rows)):
            document.set_aside(REPEATED_HEADS, " ".join(cell for row in rows[i : i + taken] for cell in row))
        else:
            kept.append(rows[i])
            taken = 1
        i += taken
    return kept


def _flag_damage(table: PrintedTable) -> None:
    rows = table.rows
    if crowded := [n for n, row in enumerate(rows, 1) if any(holds_two_figures(cell) for cell in row)]:
        table.flags.append(
            f"A cell holds several figures in {rows_named(crowded)}. Columns or rows may have run together."
        )
    wrapped = [n for n, row in enumerate(rows, 1) if any(cell[:1].islower() and cell.count(" ") > 2 for cell in row)]
    if len(wrapped) > max(1, len(rows) / 10):
        table.flags.append(f"Text seems to run on from the row above in {rows_named(wrapped)}. Join those rows.")


def holds_two_figures(cell: str) -> bool:
    if len(cell) > 60 or re.fullmatch(r"\$?\d{1,3}( \d{3})+(,\d+)? ?\$?", cell):
        return False
    return bool(re.search(r"(^| )\$?[\d.,-]*\d%? \$?[\d.,-]*\d%?$", cell)) and not re.search(r"[^\W\d]{4}", cell)
