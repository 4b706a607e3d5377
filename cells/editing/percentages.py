"""Raises or lowers figures by a percentage."""

from collections.abc import Iterable, Sequence
from decimal import ROUND_HALF_UP, Decimal, localcontext
from typing import NamedTuple

from cells.columns import Column
from cells.editing.rows import Edit, EditRefused, with_rows
from cells.figures import plain
from cells.grid import Grid, Row
from cells.spellings import MAX_DIGITS, SpellingError


class Scaled(NamedTuple):
    row: Row
    column: Column
    exact: Decimal
    rounded: str


def scalable(grid: Grid) -> list[Column]:
    return [column for column in grid.columns if column.numeric and not column.key and not column.formula]


def places_of(grid: Grid, column: Column) -> int:
    """The most decimal places that a cell of the column has."""
    return max((len(cell.partition(".")[2]) for cell in grid.distinct(column.name)), default=0)


def scale(
    grid: Grid, positions: Iterable[int], columns: Sequence[Column], percent: Decimal, places: int | None
) -> tuple[Edit, list[Scaled]]:
    """Halves round away from zero. Without `places`, each column keeps its own. An empty cell stays empty."""
    steps = [
        (
            column,
            Decimal(1).scaleb(-(places_of(grid, column) if places is None or column.type == "integer" else places)),
        )
        for column in columns
    ]
    rows, cells = list(grid.rows), []
    with localcontext(prec=4 * MAX_DIGITS):
        factor = 1 + percent / 100
        for position in positions:
            old = grid.rows[position]
            rows[position] = dict(old)
            for column, step in steps:
                if column.name in old:
                    exact = Decimal(old[column.name]) * factor
                    try:
                        rounded = column.clean(plain(exact.quantize(step, ROUND_HALF_UP)), decimal_mark=".")
                    except SpellingError as error:
                        raise EditRefused([f"{grid.describe_keys(old)}, {column.heading}: {error}"]) from None
                    if Decimal(rounded) != Decimal(old[column.name]):
                        rows[position][column.name] = rounded
                    cells.append(Scaled(old, column, exact.normalize(), rows[position][column.name]))
    return Edit(with_rows(grid, rows)), cells
