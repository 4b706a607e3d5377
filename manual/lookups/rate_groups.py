"""Finds a vehicle's rate group: by its model and year, or else by its list price."""

from decimal import Decimal
from typing import NamedTuple

from cells.columns import Column
from cells.figures import dollars
from cells.grid import AmbiguousKeys, Grid, Row
from manual.content import Content
from manual.lookups import first_format
from manual.lookups.facts import facts_of, is_first_format
from manual.lookups.query import YEARS
from manual.models import Table


class Group(NamedTuple):
    """`group` is empty when no table prints one; `how` then says why, and what to do."""

    group: str
    how: str
    grid: Grid | None = None
    row: Row | None = None
    column: str = ""


def year_columns(grid: Grid) -> dict[int, Column]:
    if grid.role != Table.Role.RATE_GROUPS:
        return {}
    return {int(year): c for year, c in grid.numbered.items() if c.label.isdigit() and YEARS[0] <= year <= YEARS[-1]}


def is_by_price(grid: Grid) -> bool:
    return len(grid.keys) == 1 and grid.keys[0].type == "range" and bool(year_columns(grid))


def price_table(content: Content) -> Grid | None:
    return next(filter(is_by_price, content.with_role(Table.Role.RATE_GROUPS)), None)


def year_column(content: Content, grid: Grid, year: int) -> Column | None:
    """The column that a plan's `lookup` reads for that year."""
    years = year_columns(grid)
    if years and is_first_format(content):
        return first_format.nearest_year(years, year)
    return grid.column_for(Decimal(year)) if years else None


def group_in(content: Content, grid: Grid, row: Row, year: int) -> Group:
    column = year_column(content, grid, year)
    if column is None or column.name not in row:
        return Group("", f"{grid.title} has no group for {year}.")
    asked = facts_of(content).column
    parts = [grid.title]
    if is_by_price(grid):
        parts.append(f"${grid.show(row, grid.keys[0].name)}")
    parts.append(f"{asked.words} {column.label}" if asked else column.label)
    if int(column.label) > year:
        parts.append("the earliest printed")
    elif int(column.label) < year:
        parts.append("the latest printed")
    return Group(grid.show(row, column.name), f"{', '.join(parts)}.", grid, row, column.name)


def group_by_price(content: Content, grid: Grid, price: Decimal | None, year: int | None) -> Group:
    if price is None or year is None:
        facts = facts_of(content)
        needed = [
            fact.label.lower() for fact, given in ((facts.column, year), (facts.band, price)) if fact and not given
        ]
        return Group(
            "", f"Give the {' and the '.join(needed)} to use {grid.title}." if needed else f"See {grid.title}."
        )
    try:
        row = grid.find([price])
    except AmbiguousKeys as error:
        return Group("", str(error))
    if row is None:
        return Group("", f"{grid.title} has no band for {dollars(price)}. Check the price, or ask an underwriter.")
    return group_in(content, grid, row, year)


def vehicle_group(content: Content, grid: Grid, row: Row, year: int, price: Decimal | None) -> Group:
    listed, fallback = group_in(content, grid, row, year), price_table(content)
    if listed.group or fallback is None or fallback is grid:
        return listed
    priced = group_by_price(content, fallback, price, year)
    how = f"From {priced.how}" if priced.group else priced.how
    return priced._replace(how=f"{listed.how} {how}")
