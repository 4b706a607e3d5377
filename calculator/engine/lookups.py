"""The formula functions that read tables."""

from collections.abc import Callable, Iterator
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
Wanted = tuple[Any, ...]  # a row's keys, then the column if a formula chooses it
Reader = Callable[[Scope, Wanted], Any]
CELL_READ = "#cell"  # where a lookup leaves the cell that it read; no formula can name it
REMEMBERED = 4096


class Source(NamedTuple):
    grid: Grid
    row: Row
    column: str


class Lookup(NamedTuple):
    """One attempt to read a cell."""

    call: Reader  # the same for every attempt from one place in a formula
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


def is_recording() -> bool:
    return _recorded.get() is not None


def cell_reader(grid: Grid, column: str | None, *, or_blank: bool) -> Reader:
    """Read one cell. Tables never change under a compiled plan, so what was found is remembered."""
    remembered: dict[Wanted, tuple[Any, Source | None]] = {}
    keys = len(grid.keys)

    def column_of(wanted: Wanted) -> Column | None:
        return grid.column[column] if column else _chosen_column(grid, wanted[-1])

    def find(wanted: Wanted) -> tuple[Any, Source | None]:
        row, chosen = grid.find(wanted[:keys]), column_of(wanted)
        found: tuple[Any, Source | None] = None, None
        if row is not None and chosen is not None and chosen.name in row:
            found = grid.value(row, chosen.name), Source(grid, row, chosen.name)
        if len(remembered) >= REMEMBERED:
            remembered.clear()
        remembered[wanted] = found
        return found

    def read(scope: Scope, wanted: Wanted) -> Any:
        value, source = remembered.get(wanted) or find(wanted)
        recorded = _recorded.get()
        if recorded is not None:
            recorded.append(Lookup(read, grid, wanted[:keys], column_of(wanted), source is not None, or_blank))
        if source is not None:
            scope[CELL_READ] = source
        elif not or_blank:
            raise NoRate(not_printed(grid, wanted), generic=True, table=grid.slug)
        return value

    return read


def fixed(read: Reader) -> Reader:
    """A lookup that names its own row, such as a threshold, need not find it again."""
    hit: list[Any] = []

    def again(scope: Scope, wanted: Wanted) -> Any:
        if not hit:
            value = read(scope, wanted)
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


def not_printed(grid: Grid, wanted: Wanted) -> str:
    def shown(key: Any, kind: str) -> str:
        return "blank" if key is None else show_number(key, kind) if isinstance(key, Decimal) else str(key)[:80]

    keys = [
        f"{column.heading.lower()} {shown(key, column.type)}" for column, key in zip(grid.keys, wanted, strict=False)
    ]
    keys += [f"column {shown(choice, '')}" for choice in wanted[len(grid.keys) :]]
    return f"The table “{grid.title}” prints nothing for {', '.join(keys)}. Ask an underwriter for the rate."


def extreme(grid: Grid, column: str | None, pick: Callable[..., Any]) -> Callable[[], Any]:
    """The lowest or highest figure in a column, or among the numbered column labels."""
    figures: list[Any] = list(grid.numbered)
    if column is not None:
        cells = (grid.value(row, column) for row in grid.rows if column in row)
        figures = [end for cell in cells for end in (cell if isinstance(cell, Band) else [cell]) if end != OPEN_END]
    answer = pick(figures, default=None)

    def read() -> Any:
        if answer is None:
            raise NoRate(f"The table “{grid.title}” has no figures.", generic=True, table=grid.slug)
        return answer

    return read
