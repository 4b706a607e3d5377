"""The formula functions that read tables."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from typing import Any, NamedTuple

from calculator.engine.functions import NoRate
from cells.columns import Column
from cells.figures import OPEN_END, Band, show_number
from cells.grid import Grid, Row
from cells.spellings import fold

Scope = dict[str, Any]
Evaluate = Callable[[Scope], Any]
CELL_READ = "#cell"  # where a lookup leaves the cell that it read; no formula can name it
REMEMBERED = 4096


class Source(NamedTuple):
    grid: Grid
    row: Row
    column: str


class Lookup(NamedTuple):
    """One attempt to read a cell."""

    call: Evaluate  # the same for every attempt from one place in a formula
    grid: Grid
    keys: tuple[Any, ...]
    column: Column | None
    found: bool
    or_blank: bool


_recorded: ContextVar[list[Lookup] | None] = ContextVar("recorded lookups", default=None)


@contextmanager
def recording_lookups() -> Iterator[list[Lookup]]:
    """Collects what is asked of the tables meanwhile, so that the publishing checks can name a missing cell."""
    lookups: list[Lookup] = []
    token = _recorded.set(lookups)
    try:
        yield lookups
    finally:
        _recorded.reset(token)


def cell_reader(grid: Grid, column: str | Evaluate, keys: Sequence[Evaluate], *, or_blank: bool) -> Evaluate:
    """Read one cell. Tables never change under a compiled plan, so what was found is remembered."""
    found: dict[tuple[Any, ...], tuple[Any, Source]] = {}
    parts = [*keys] if isinstance(column, str) else [*keys, column]

    def read(scope: Scope) -> Any:
        wanted = tuple([part(scope) for part in parts])
        hit = found.get(wanted)
        recorded = _recorded.get()
        if hit is None:
            chosen = grid.column[column] if isinstance(column, str) else _chosen_column(grid, wanted[-1])
            row = grid.find(wanted[: len(keys)])
            if row is None or chosen is None or chosen.name not in row:
                if recorded is not None:
                    recorded.append(Lookup(read, grid, wanted[: len(keys)], chosen, False, or_blank))
                if or_blank:
                    return None
                raise NoRate(not_printed(grid, wanted), generic=True, table=grid.slug)
            hit = grid.value(row, chosen.name), Source(grid, row, chosen.name)
            if len(found) < REMEMBERED:
                found[wanted] = hit
        if recorded is not None:
            recorded.append(Lookup(read, grid, wanted[: len(keys)], grid.column[hit[1].column], True, or_blank))
        scope[CELL_READ] = hit[1]
        return hit[0]

    return read


def fixed(read: Evaluate) -> Evaluate:
    """A lookup that names its own row, such as a threshold, need not work out its keys again."""
    hit: list[Any] = []

    def again(scope: Scope) -> Any:
        if not hit:
            value = read(scope)
            if value is None:
                return None
            hit[:] = value, scope[CELL_READ]
        value, scope[CELL_READ] = hit
        return value

    return again


def _chosen_column(grid: Grid, choice: Any) -> Column | None:
    if isinstance(choice, Decimal):
        return grid.column_for(choice)
    if not isinstance(choice, str):
        return None
    return grid.column.get(choice) or next((c for c in grid.columns if fold(c.heading) == fold(choice)), None)


def not_printed(grid: Grid, wanted: tuple[Any, ...]) -> str:
    def shown(key: Any, kind: str) -> str:
        return "blank" if key is None else show_number(key, kind) if isinstance(key, Decimal) else str(key)[:80]

    keys = [
        f"{column.heading.lower()} {shown(key, column.type)}" for column, key in zip(grid.keys, wanted, strict=False)
    ]
    keys += [f"column {shown(choice, '')}" for choice in wanted[len(grid.keys) :]]
    return f"The table “{grid.title}” prints nothing for {', '.join(keys)}. Ask an underwriter for the rate."


def extreme(grid: Grid, column: str | None, pick: Callable[..., Any]) -> Evaluate:
    """The lowest or highest figure in a column, or among the numbered column labels."""
    figures: list[Any] = list(grid.numbered)
    if column is not None:
        cells = (grid.value(row, column) for row in grid.rows if column in row)
        figures = [end for cell in cells for end in (cell if isinstance(cell, Band) else [cell]) if end != OPEN_END]
    answer = pick(figures, default=None)

    def read(scope: Scope) -> Any:
        if answer is None:
            raise NoRate(f"The table “{grid.title}” has no figures.", generic=True, table=grid.slug)
        return answer

    return read
