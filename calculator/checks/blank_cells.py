"""Finds a stray blank in a column that a formula needs, even where no trial risk leads to its row."""

from collections.abc import Iterator, Mapping
from typing import Any

from calculator.checks.gaps import Gap
from calculator.checks.literal_keys import table_calls, written_values
from cells.grid import Grid

NEEDS_ITS_CELL = ("lookup", "interpolate", "tiered")
ROWS_FOR_A_BLANK = 10  # a column with more blanks than one in this many is meant to be partly filled


def stray_blanks(fields: Mapping[str, Any], grids: Mapping[str, Grid]) -> Iterator[Gap]:
    """`fields` are those of a plan that compiles."""
    needed = {
        (slug, name): None
        for function, slug, arguments, _ in table_calls(fields)
        if function in NEEDS_ITS_CELL and not all(map(written_values, arguments[2:]))
        for name in written_values(arguments[1])
        if name in grids[slug].column
    }
    for slug, name in needed:
        grid = grids[slug]
        if not any(key.numeric or key.type == "range" for key in grid.keys):
            continue  # its rows are choices, and each choice is priced
        rated = [row for row in grid.rows if not any(status.name in row for status in grid.having("status"))]
        blank = [row for row in rated if name not in row]
        if len(blank) * ROWS_FOR_A_BLANK <= len(rated):
            for row in blank:
                yield Gap(grid, tuple(zip(grid.keys, grid.identity(row), strict=True)), row, grid.column[name])
