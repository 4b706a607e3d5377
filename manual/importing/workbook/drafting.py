"""Makes a draft's sections and tables from a workbook's sheets."""

from collections import Counter

from cells.columns import NUMERIC
from cells.grid import Grid
from cells.sheets import SheetError
from cells.sheets.rows import listed
from cells.sheets.tables.cell_kinds import is_figure
from cells.sheets.tables.finding import FoundSheet, FoundTable, find_tables
from cells.sheets.tables.matrices import with_top_named
from cells.sheets.workbooks.opening import open_workbook
from cells.spellings import quoted
from cells.validation import MAX_COLUMNS
from manual.checks.import_doubts import TO_REVIEW
from manual.folders.format import NoteRecord, Parts, SectionRecord, TableRecord
from manual.importing import limits
from manual.importing.blocks import Document, Paragraph, Span
from manual.importing.limits import MB, DocumentError, at_most
from manual.importing.names import Names
from manual.importing.tables.column_types import matrix_grid, typed_cells, unread_figures, with_keys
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
        title, matrix = table.title or table.sheet[:LONGEST_TITLE] or "Table", table.matrix
        grid = matrix_grid(matrix and with_top_named(matrix, title)) or _plain_grid(table, flags)
        flags += unread_figures(grid)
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
    columns, rows = typed_cells(table.named_labels, table.rows)
    return Grid("", "", with_keys(columns, rows, flags), rows)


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
