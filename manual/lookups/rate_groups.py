"""Finds a vehicle's rate group: by its model and year, or else by its list price."""

from decimal import Decimal
from typing import NamedTuple

from cells.columns import Column
from cells.figures import dollars
from cells.grid import AmbiguousKeys, Grid, Row
from manual.content import Content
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


def year_column(grid: Grid, year: int) -> Column | None:
    """A year beyond the printed ones takes the nearest. One missing between them has no column."""
    years = year_columns(grid)
    return years.get(min(max(year, min(years)), max(years))) if years else None


def group_in(grid: Grid, row: Row, year: int) -> Group:
    column = year_column(grid, year)
    if column is None or column.name not in row:
        return Group("", f"{grid.title} has no group for {year}.")
    nearest = {1: ", the earliest printed", 0: "", -1: ", the latest printed"}[int(Decimal(column.label).compare(year))]
    band = f"{grid.show(row, grid.keys[0].name)}, " if is_by_price(grid) else ""
    how = f"{grid.title}, {band and '$'}{band}model year {column.label}{nearest}."
    return Group(grid.show(row, column.name), how, grid, row, column.name)


def group_by_price(grid: Grid, price: Decimal | None, year: int | None) -> Group:
    if price is None or year is None:
        needed = [name for name, given in (("model year", year), ("list price new", price)) if given is None]
        return Group("", f"Give the {' and the '.join(needed)} to use {grid.title}.")
    try:
        row = grid.find([price])
    except AmbiguousKeys as error:
        return Group("", str(error))
    if row is None:
        return Group("", f"{grid.title} has no band for {dollars(price)}. Check the price, or ask an underwriter.")
    return group_in(grid, row, year)


def vehicle_group(content: Content, grid: Grid, row: Row, year: int, price: Decimal | None) -> Group:
    listed, fallback = group_in(grid, row, year), price_table(content)
    if listed.group or fallback is None or fallback is grid:
        return listed
    priced = group_by_price(fallback, price, year)
    return priced._replace(how=f"{listed.how} {'From ' * bool(priced.group)}{priced.how}")
