"""Turns a printed table into a stored one: typed, keyed, a matrix in long form, and its footnotes as source notes."""

import re
from collections.abc import Mapping

from cells.columns import NUMERIC
from cells.grid import Grid, Row
from cells.sheets.tables.matrices import long_form, side_width, with_top_named
from manual.checks.import_doubts import TO_REVIEW
from manual.folders.format import NoteRecord, TableRecord
from manual.importing.blocks import RAISED, PrintedTable
from manual.importing.tables.column_types import matrix_grid, typed, unread_figures
from manual.sources.records import Doubt, TableSource

MARKED = re.compile(rf"(.*?\S) ?([{RAISED}*†‡]+(?:,[{RAISED}]+)*|\[[{RAISED}]+\])")
LETTERED = re.compile(r"(\$?[\d,.]+%?) ?(\([a-z]\))")
MOST_NOTES = 200  # on the cells of one table
Place = tuple[int, int]  # a row and a column


def record_of(table: PrintedTable, title: str, footnotes: Mapping[str, str]) -> tuple[TableRecord, list[Row]]:
    """`footnotes` are the texts below the table, by their mark."""
    marks = _take_marks(table, footnotes) if table.regions else {}
    grid, places = _as_matrix(table, title) or (Grid("", "", *typed(table)), {})
    notes = [_note(grid, *places.get(at, at), printed, footnotes.get(mark)) for at, (printed, mark) in marks.items()]
    source = None
    if table.regions:
        doubts = table.doubts + [Doubt(weight=30, reason=flag) for flag in table.flags]
        doubts += [Doubt(weight=20, reason=reason) for reason in unread_figures(grid)]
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


def _take_marks(table: PrintedTable, footnotes: Mapping[str, str]) -> dict[Place, tuple[str, str]]:
    """Leaves each figure without its footnote mark. Gives the cell as printed and its mark, by row and column."""
    marks = {}
    for number, row in enumerate(table.rows):
        for column, cell in enumerate(row):
            found = MARKED.fullmatch(cell) if len(cell) < 40 else None
            if not found and cell[-3:] in footnotes:
                found = LETTERED.fullmatch(cell)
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


def _as_matrix(table: PrintedTable, title: str) -> tuple[Grid, dict[Place, Place]] | None:
    """With where each printed cell is stored."""
    depth = max(map(len, table.heading_paths), default=0)
    if not depth or len(table.heading_paths) != len(table.labels):
        return None
    paths = [[""] * (depth - len(path)) + path for path in table.heading_paths]
    headings = [list(level) for level in zip(*paths, strict=True)]
    side = side_width(headings, table.rows)
    matrix = long_form(headings, table.rows, side) if side else None
    if matrix is None or not all(any(map(str.isdigit, label)) for label in headings[-1][side:]):
        return None
    grid = matrix_grid(with_top_named(matrix, title))
    if grid is None:
        return None
    places = {(origin, at): (row, at) for row, origin in enumerate(matrix.origins) for at in range(side)}
    numbered = [
        row[:side] + [f"{number} {at}" if row[at] else "" for at in range(side, len(row))]
        for number, row in enumerate(table.rows)
    ]
    traced = long_form(headings, numbered, side)
    for stored_row, cells in enumerate(traced.rows if traced else []):
        for column in range(side + matrix.across, len(cells)):
            if cells[column]:
                number, at = map(int, cells[column].split())
                places[number, at] = (stored_row, column)
    return grid, places
