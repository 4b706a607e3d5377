"""The formula functions that read several rows of a table: interpolation, and graduated tiers."""

from bisect import bisect_left
from collections.abc import Hashable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from calculator.engine.arithmetic import ONE, ZERO, add, divide, multiply, subtract
from calculator.engine.functions import NoRate
from calculator.engine.lookups import CELL_READ, Reader, Scope, Source, Wanted, cell_reader, not_printed
from calculator.engine.operators import spend
from cells.figures import Band
from cells.grid import Grid, Row


def _rows_along(grid: Grid, others: Sequence[Any]) -> list[tuple[Any, Row]]:
    """The rows with these other keys, in the order of their last key."""

    def index() -> dict[tuple[Hashable, ...], list[tuple[Any, Row]]]:
        runs: dict[tuple[Hashable, ...], list[tuple[Any, Row]]] = {}
        for row in grid.rows:
            *keys, last = grid.identity(row)
            if last is not None:
                runs.setdefault(tuple(keys), []).append((last, row))
        return {keys: sorted(run, key=lambda pair: pair[0]) for keys, run in runs.items()}

    return grid.kept("rows along the last key", index).get(tuple(grid.as_keys([*others, None])[:-1]), [])


def _cell(grid: Grid, column: str | None, scope: Scope, wanted: Wanted, last_key: Decimal) -> Any:
    keys = list(wanted)
    keys[len(grid.keys) - 1] = last_key
    return cell_reader(grid, column, or_blank=False)(scope, tuple(keys))


def _no_rate(grid: Grid, keys: Sequence[Any]) -> NoRate:
    return NoRate(not_printed(grid, tuple(keys)), generic=True, table=grid.slug)


def interpolation(grid: Grid, column: str | None) -> Reader:
    def read(scope: Scope, wanted: Wanted) -> Any:
        *others, amount = wanted[: len(grid.keys)]
        points = [point for point, _ in _rows_along(grid, others)]
        spend(scope, len(points) // 20)
        if not isinstance(amount, Decimal) or not points or not points[0] <= amount <= points[-1]:
            raise _no_rate(grid, [*others, amount])
        above = bisect_left(points, amount)
        if points[above] == amount:
            return _cell(grid, column, scope, wanted, points[above])
        low, high = points[above - 1], points[above]
        start, end = (_cell(grid, column, scope, wanted, point) for point in (low, high))
        return add(start, multiply(divide(subtract(amount, low), subtract(high, low)), subtract(end, start)))

    return read


def tiers(grid: Grid, column: str | None) -> Reader:
    def read(scope: Scope, wanted: Wanted) -> Any:
        *others, amount = wanted[: len(grid.keys)]
        bands, total = _rows_along(grid, others), ZERO
        spend(scope, 5 * len(bands))
        if not isinstance(amount, Decimal) or not bands or not 0 <= amount <= bands[-1][0].high:
            raise _no_rate(grid, [*others, amount])
        for band, part in parts_in_bands(grid, [band for band, _ in bands], amount):
            inside = band.low + min(band.high - band.low, ONE) / 2  # an end may belong to the next band
            total = add(total, multiply(part, _cell(grid, column, scope, wanted, inside)))
        return total

    return read


def parts_in_bands(grid: Grid, bands: list[Band], amount: Decimal) -> Iterator[tuple[Band, Decimal]]:
    """The bands 1-10 and 11-25 hold 10 and 15 of 25, as do 0-10 and 10-25."""
    start = bands[0].low
    if start > 0 and not grid.keys[-1].shared_end:
        start -= Decimal(1).scaleb(min(int(start.as_tuple().exponent), 0))
    for lower, band in zip([None, *bands], bands, strict=False):
        if amount <= start:
            return
        if lower and not (band.follows(lower) or grid.share_an_end(lower, band)):
            message = f"In the table “{grid.title}”, the band {band.shown} does not follow {lower.shown}."
            raise NoRate(message, generic=True, table=grid.slug)
        yield band, subtract(min(amount, band.high), start)
        start = band.high


class WatchedScope(dict[str, Any]):
    """Keeps every cell that is read in it, where a plain scope keeps only the last."""

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope)
        self.cells: list[Source] = []

    def __setitem__(self, name: str, value: Any) -> None:
        if name == CELL_READ and value is not None:
            self.cells.append(value)
        super().__setitem__(name, value)
