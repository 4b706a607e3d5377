"""Each key must lead to exactly one row, and each formula must say one thing."""

from collections.abc import Iterator
from itertools import pairwise

from cells.editing.rows import repeated_keys
from cells.grid import Grid
from manual.checks.commas import comma_advice, split_number
from manual.content import Content
from manual.faults import Fault

SHARED_END = " If they are filed so, say in the column's settings which band holds a shared end."


def check_tables(content: Content) -> Iterator[Fault]:
    for slug, message in content.column_faults:
        yield Fault("error", "table", slug, message)
    for slug, grid in content.grids.items():
        for message in (*duplicate_keys(grid), *range_faults(grid)):
            yield Fault("error", "table", slug, message, page=("rows",))
        for column in grid.columns:
            if number := split_number(column.formula):
                yield Fault("warning", "table", slug, f"{column.heading}: {comma_advice(number)}")


def duplicate_keys(grid: Grid) -> Iterator[str]:
    return repeated_keys(grid, enumerate(grid.rows, 1))


def range_faults(grid: Grid) -> Iterator[str]:
    for rows in grid.banded_rows().values():
        for (lower, _), (upper, row) in pairwise(rows):
            if grid.share_an_end(lower, upper):
                continue
            if upper != lower and upper.low <= lower.high:
                advice = SHARED_END if upper.low == lower.high else ""
                yield f"{grid.describe_keys(row)} overlaps {lower.shown}.{advice}"
            elif upper != lower and not upper.follows(lower):
                yield f"There is a gap between {lower.shown} and {grid.describe_keys(row)}."
