"""Arranges a table's rows for screen and paper, spreading its `across` keys over the page."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from cells.columns import UNSHOWN_PURPOSES, Column
from cells.grid import Grid, Row


class Spot(NamedTuple):
    """A place in the layout. `row` is None where a pivot has no stored row."""

    row: Row | None
    column: Column


class LayoutLine(NamedTuple):
    stub: list[Spot]
    spots: list[Spot]


@dataclass(frozen=True)
class Layout:
    grid: Grid
    stub: list[Column]  # down the side
    across: list[Column]
    heads: list[tuple[str, ...]]  # for each column of spots: a value of each `across` key, then its own heading
    lines: list[LayoutLine]

    def band(self, start: int, stop: int) -> "Layout":
        """Some of the columns, with the stub repeated."""
        lines = [LayoutLine(line.stub, line.spots[start:stop]) for line in self.lines]
        return replace(self, heads=self.heads[start:stop], lines=lines)


def shown_columns(grid: Grid) -> list[Column]:
    return [column for column in grid.columns if column.purpose not in UNSHOWN_PURPOSES]


def lay_out(grid: Grid, rows: list[Row]) -> Layout:
    across = [grid.column[name] for name in grid.across]
    stub = [column for column in grid.keys if column not in across]
    values = [column for column in shown_columns(grid) if not column.key]
    if not across or not values:
        stub = grid.keys
        lines = [LayoutLine(_spots(row, stub), _spots(row, values)) for row in rows]
        return Layout(grid, stub, [], [(column.heading,) for column in values], lines)
    sides: dict[tuple[str, ...], dict[tuple[str, ...], Row]] = {}
    for row in rows:
        sides.setdefault(_shown(row, stub), {})[_shown(row, across)] = row
    # In stored order, but with the columns under one upper heading kept together.
    orders = [{text: i for i, text in enumerate(_in_order(grid, column))} for column in across]
    tops = sorted({top for side in sides.values() for top in side}, key=lambda top: [*map(dict.get, orders, top)])
    lines = []
    for side in sides.values():
        first_row = next(iter(side.values()))
        spots = [Spot(side.get(top), column) for top in tops for column in values]
        lines.append(LayoutLine(_spots(first_row, stub), spots))
    return Layout(grid, stub, across, [(*top, column.heading) for top in tops for column in values], lines)


def _spots(row: Row, columns: list[Column]) -> list[Spot]:
    return [Spot(row, column) for column in columns]


def _shown(row: Row, columns: list[Column]) -> tuple[str, ...]:
    return tuple(column.show(row.get(column.name, "")) for column in columns)


def _in_order(grid: Grid, column: Column) -> list[str]:
    """Figures ascend unless they are stored descending, so that a row added last still lands in its place."""
    stored = grid.distinct(column.name)
    if column.numeric:
        ascending = sorted(stored, key=lambda text: column.value(text) or 0)
        stored = stored if stored == ascending[::-1] else ascending
    return [column.show(text) for text in stored]
