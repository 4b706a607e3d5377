"""Lays out a table that has merged cells, from Word or from HTML."""

from typing import NamedTuple

from cells.validation import MAX_COLUMNS
from manual.importing.limits import MAX_CELLS, MAX_TABLE_ROWS, at_most


class MergedCell(NamedTuple):
    text: str
    across: int = 1
    down: int = 1


def spread(rows: list[list[MergedCell]]) -> list[list[str]]:
    """A merged cell holds for every place that it covers. One that fills its row is a title, and stands once."""
    at_most(len(rows), MAX_TABLE_ROWS, "rows", "A table")
    laid: list[dict[int, str]] = [{} for _ in rows]
    count = 0
    for number, row in enumerate(rows):
        column, is_title = 0, len(row) == 1 and not laid[number]
        for cell in row:
            while column in laid[number]:
                column += 1
            across, below = max(cell.across, 1), laid[number : number + max(cell.down, 1)]
            at_most(column + across, MAX_COLUMNS, "columns", "A table")
            count += across * len(below)
            at_most(count, MAX_CELLS, "cells", "A table")
            for covered in below:
                for i in range(across):
                    covered.setdefault(column + i, "" if is_title and i else cell.text)
    return [[row.get(i, "") for i in range(max(row, default=-1) + 1)] for row in laid]
