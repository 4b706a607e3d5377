"""Turns a printed table into a stored one: typed, keyed, a matrix in long form, and its footnotes as source notes."""

import re
from collections.abc import Mapping

from cells.columns import NUMERIC
from cells.grid import Grid, Row
from cells.sheets.tables.matrices import long_form, side_width
from manual.checks.import_doubts import TO_REVIEW
from manual.folders.format import NoteRecord, TableRecord
from manual.importing.blocks import RAISED, PrintedTable
from manual.importing.tables.column_types import matrix_grid, typed
from manual.sources.records import Doubt, TableSource

MARKED = re.compile(rf"(.*?\S) ?([{RAISED}*†‡]+(?:,[{RAISED}]+)*|\[[{RAISED}]+\])")
MOST_NOTES = 200  # on the cells of one table


def record_of(table: PrintedTable, title: str, footnotes: Mapping[str, str]) -> tuple[TableRecord, list[Row]]:
    """`footnotes` are the texts below the table, by their mark."""
    marks = _take_marks(table) if table.regions else {}
    grid = None if marks else _as_matrix(table)
    grid = grid or Grid("", "", *typed(table))
    notes = [_note(grid, row, column, printed, footnotes.get(mark)) for (row, column), (printed, mark) in marks.items()]
    source = None
    if table.regions:
        doubts = table.doubts + [Doubt(weight=30, reason=flag) for flag in table.flags]
        by_reason = {doubt.reason: doubt for doubt in doubts}
        source = TableSource(regions=table.regions, doubts=list(by_reason.values())[:30], scanned=table.scanned)
    else:
        notes = [NoteRecord(reason=TO_REVIEW + flag) for flag in dict.fromkeys(table.flags)]
    record = TableRecord(
        title=title,
        rate_page=sum(column.type in NUMERIC for column in grid.columns) * 2 >= len(grid.columns) or bool(grid.across),
        columns=grid.columns,
        across=grid.across,
        notes=notes[:MOST_NOTES],
        source=source,
    )
    return record, grid.rows


def with_origin(record: TableRecord, digest: str) -> TableRecord:
    """With its PDF named, and its title and headings as that prints them."""
    if record.source is None:
        return record
    origin = {"document": digest, "title": record.title, "labels": {c.name: c.heading for c in record.columns}}
    return record.model_copy(update={"source": record.source.model_copy(update=origin)})


def _take_marks(table: PrintedTable) -> dict[tuple[int, int], tuple[str, str]]:
    """Leaves each figure without its footnote mark. Gives the cell as printed and its mark, by row and column."""
    marks = {}
    for number, row in enumerate(table.rows):
        for column, cell in enumerate(row):
            found = MARKED.fullmatch(cell) if len(cell) < 40 else None
            if found and re.search(r"[\d%)]$", found[1]):
                row[column], marks[number, column] = found[1], (cell, found[2])
    return marks


def _note(grid: Grid, row: int, column: int, printed: str, footnote: str | None) -> NoteRecord:
    keys, name = [grid.rows[row].get(key.name, "") for key in grid.keys], grid.columns[column].name
    reason = f"Its footnote: {footnote}" if footnote else "The figure has a footnote mark. See the source page."
    place = {"row": keys, "column": name} if keys else {"column": name}
    return NoteRecord.model_validate(
        place | {"printed": printed, "stored": grid.show(grid.rows[row], name), "reason": reason}
    )


def _as_matrix(table: PrintedTable) -> Grid | None:
    depth = max(map(len, table.heading_paths), default=0)
    if not depth or len(table.heading_paths) != len(table.labels):
        return None
    paths = [[""] * (depth - len(path)) + path for path in table.heading_paths]
    headings = [list(level) for level in zip(*paths, strict=True)]
    side = side_width(headings, table.rows)
    matrix = long_form(headings, table.rows, side) if side else None
    is_keyed = bool(matrix and all(any(map(str.isdigit, label)) for label in headings[-1][side:]))
    return matrix_grid(matrix) if is_keyed else None
