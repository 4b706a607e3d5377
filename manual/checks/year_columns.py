"""Finds a model year whose column is only partly filled. Its blank rows would be rated some other way, unseen."""

from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from cells.columns import Column
from cells.grid import Grid, Row
from manual.checks.mistyped_figures import published_grids
from manual.content import Content
from manual.faults import Fault
from manual.models import Table

YEARS = range(1900, 2200)
UNUSUAL = 1.5  # times the largest share of rows that any other year drops
NAMED_ROWS = 3


class Year(NamedTuple):
    column: Column
    before: Column
    listed: int  # the rows that the year before has
    dropped: list[Row]  # those of them that are blank in this year

    @property
    def share(self) -> float:
        return len(self.dropped) / max(self.listed, 1)


def check_year_columns(content: Content, read_by_plans: Collection[str]) -> Iterator[Fault]:
    """Models do go out of production, so a published column is judged against the table's other years."""
    earlier = published_grids(content.edition)
    for slug, grid in content.grids.items():
        if slug not in read_by_plans and grid.role != Table.Role.RATE_GROUPS:
            continue
        noted = {note.column for note in content.table_notes(slug) if not note.row}
        years = _years(grid)
        for year in years:
            is_new = slug in earlier and year.column.name not in earlier[slug].column
            usual = 0 if is_new else max((other.share for other in years if other is not year), default=0)
            if year.share > UNUSUAL * usual and year.column.name not in noted:
                cell = (grid.anchor(year.dropped[0]), year.column.name)
                yield Fault("warning", "table", slug, _message(grid, year), cell=cell, page=("rows",))


def _years(grid: Grid) -> list[Year]:
    columns = [column for number, column in sorted(grid.numbered.items()) if number in YEARS and column.type != "money"]
    years = []
    for before, column in pairwise(columns):
        listed = [row for row in grid.rows if before.name in row]
        years.append(Year(column, before, len(listed), [row for row in listed if column.name not in row]))
    return years


def _message(grid: Grid, year: Year) -> str:
    named = [grid.row_title(row) for row in year.dropped[:NAMED_ROWS]]
    if len(year.dropped) > NAMED_ROWS:
        named.append(f"and {len(year.dropped) - NAMED_ROWS:,} more")
    return (
        f"The column {year.column.heading} is only partly filled. It is blank in {len(year.dropped):,} of the "
        f"{year.listed:,} rows that {year.before.heading} has: {'; '.join(named)}. "
        "Those are then rated some other way, or not at all."
    )
