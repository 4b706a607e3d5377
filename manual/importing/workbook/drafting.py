"""Makes a draft's sections and tables from a workbook's sheets."""

import re
from collections import Counter

from django.utils.text import capfirst, slugify

from cells.columns import NUMERIC, Column
from cells.grid import Grid, Row
from cells.sheets import SheetError
from cells.sheets.rows import listed
from cells.sheets.tables.cell_kinds import is_figure
from cells.sheets.tables.finding import FoundSheet, FoundTable, find_tables
from cells.sheets.workbooks.opening import open_workbook
from cells.spellings import quoted
from cells.validation import MAX_COLUMNS, MAX_ROWS
from manual.checks.import_doubts import TO_REVIEW
from manual.checks.tables import duplicate_keys
from manual.folders.format import NoteRecord, Parts, SectionRecord, TableRecord
from manual.importing import limits
from manual.importing.blocks import Document, Paragraph, Span
from manual.importing.limits import MB, DocumentError, at_most
from manual.importing.names import Names
from manual.importing.tables.column_types import typed_column, with_keys
from manual.importing.writing import Body

MAX_WORKBOOK_ROWS = 200_000  # on all its sheets together
MAX_WORKBOOK_CELLS = 2_000_000
MOST_FAULTS = 20  # that a table lists
LONGEST_TITLE = 280


def read_workbook(document: Document, data: bytes) -> Parts:
    """Raises DocumentError."""
    at_most(-(-len(data) // MB), limits.MAX_FILE_BYTES // MB, "MB", "The file")
    draft = WorkbookDraft()
    try:
        sheets = open_workbook(data)
        at_most(sum(sheet.survey().lines for sheet in sheets), MAX_WORKBOOK_ROWS, "rows", "The workbook")
        for sheet in sheets:
            found = find_tables(sheet)
            draft.add_sheet(found, is_hidden=sheet.hidden)
            document.flags += found.notices
    except SheetError as error:
        raise DocumentError(str(error)) from None
    if not draft.parts.sections:
        raise DocumentError("The workbook is empty.")
    return draft.parts


class WorkbookDraft:
    def __init__(self) -> None:
        self.parts = Parts()
        self.section_slugs, self.table_slugs = Names("-", "sheet", 70), Names("-", "table", 70)
        self.titles: Counter[str] = Counter()
        self.cells = 0

    def add_sheet(self, sheet: FoundSheet, *, is_hidden: bool) -> None:
        body = Body()
        for table in sheet.tables:
            if is_hidden:
                table.doubts.append("Its sheet is hidden, so it may be out of date.")
            _write(body, [caption for caption in table.captions if caption.rstrip(" :") != table.title])
            body.embed(self._add_table(table))
            _write(body, table.footnotes)
        _write(body, sheet.text)
        if str(body):
            position = 10 * len(self.parts.sections) + 10
            record = SectionRecord(title=sheet.name[:LONGEST_TITLE] or "Sheet", position=position, body=str(body))
            self.parts.sections[self.section_slugs.take(sheet.name)] = record

    def _add_table(self, table: FoundTable) -> str:
        at_most(len(self.parts.tables) + 1, limits.MAX_TABLES, "tables", "The workbook")
        self.cells += len(table.rows) * len(table.labels)
        at_most(self.cells, MAX_WORKBOOK_CELLS, "cells", "The workbook")
        flags = [*table.doubts, *(f"Left empty. {fault}" for fault in table.faults[:MOST_FAULTS])]
        if len(table.faults) > MOST_FAULTS:
            flags.append(f"Another {len(table.faults) - MOST_FAULTS:,} cells like these were left empty.")
        grid = _matrix_grid(table) or _plain_grid(table, flags)
        title = table.title or table.sheet[:LONGEST_TITLE] or "Table"
        self.titles[title] += 1
        if self.titles[title] > 1:
            title = f"{title} ({self.titles[title]})"
        values = [column for column in grid.columns if not column.key]
        record = TableRecord(
            title=title,
            description=f"From {table.place}.",
            position=10 * len(self.parts.tables) + 10,
            rate_page=sum(column.type in NUMERIC for column in values) * 2 >= max(len(values), 1),
            columns=grid.columns,
            across=grid.across,
            notes=[NoteRecord(reason=TO_REVIEW + flag) for flag in dict.fromkeys(flags + _mixed_columns(grid))],
        )
        slug = self.table_slugs.take(title.replace(".", " "))
        self.parts.tables[slug] = (record, grid.rows)
        return slug


def _write(body: Body, texts: list[str]) -> None:
    for text in texts:
        body.add(Paragraph([Span(text)]))


def _plain_grid(table: FoundTable, flags: list[str]) -> Grid:
    at_most(len(table.labels), MAX_COLUMNS, "columns", f"The table on {table.place}")
    columns, rows = _typed(table.named_labels, table.rows)
    return Grid("", "", with_keys(columns, rows, flags), rows)


def _matrix_grid(table: FoundTable) -> Grid | None:
    """One row for each rate. None if it is no matrix, or if its keys would not tell the rates apart once stored."""
    matrix = table.matrix
    if matrix is None or len(matrix.rows) > MAX_ROWS or len(matrix.labels) > MAX_COLUMNS:
        return None
    key_count = matrix.side + matrix.across
    columns, rows = _typed(matrix.labels, matrix.rows)
    later_ranges = [position for position, column in enumerate(columns[:key_count]) if column.type == "range"][1:]
    for position, column in enumerate(columns[:key_count]):
        kind = "text" if position in later_ranges else column.type  # a table has at most one range key
        columns[position] = column.model_copy(update={"key": True, "type": kind})
    grid = Grid("", "", columns, rows, [column.name for column in columns[matrix.side : key_count]])
    has_every_key = all(key.name in row for row in rows for key in grid.keys)
    return grid if has_every_key and not any(duplicate_keys(grid)) else None


def _typed(labels: list[str], printed: list[list[str]]) -> tuple[list[Column], list[Row]]:
    names, columns = Names("_", "column", 60), []
    rows: list[Row] = [{} for _ in printed]
    for position, label in enumerate(labels):
        stem = slugify(label)
        name = names.take(stem if stem[:1].isalpha() else f"column {stem}")
        words = capfirst(label.replace("_", " ")) if re.fullmatch(r"[a-z0-9_]+", label) else label
        column, stored = typed_column(name, words[:200], [row[position] for row in printed])
        columns.append(column)
        for row, cell in zip(rows, stored, strict=True):
            if cell:
                row[name] = cell
    return columns, list(filter(None, rows))


def _mixed_columns(grid: Grid) -> list[str]:
    """A few words among rates keep a formula from reading any of them."""
    flags = []
    for column in grid.columns:
        if column.type == "text" and not column.key:
            cells = [row[column.name] for row in grid.rows if column.name in row]
            words = [cell for cell in cells if not is_figure(cell)]
            if words and len(words) * 4 <= len(cells):
                examples = listed([quoted(word) for word in dict.fromkeys(words)])
                flags.append(f"“{column.heading}” is stored as text, since it has {examples} among its figures.")
    return flags
