"""What differs between two versions of a table: columns, rows and cells."""

from collections import deque
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from cells.columns import Column
from cells.figures import Movement
from cells.grid import Grid, Row
from cells.spellings import fold


class CellChange(NamedTuple):
    column: Column
    old: str  # stored text
    new: str
    percent: Decimal | None  # the rise, when both are figures and the old one is not zero

    @property
    def shown_percent(self) -> str:
        return Movement(Decimal(self.old), Decimal(self.new)).shown_percent if self.percent else ""


class RowChange(NamedTuple):
    old: Row
    new: Row
    cells: list[CellChange]


@dataclass
class GridDifference:
    """True when anything differs. The cells of an added or removed column are not listed one by one."""

    old: Grid
    new: Grid
    added_columns: list[Column] = field(default_factory=list)
    removed_columns: list[Column] = field(default_factory=list)
    changed_columns: list[tuple[Column, Column]] = field(default_factory=list)
    added_rows: list[Row] = field(default_factory=list)
    removed_rows: list[Row] = field(default_factory=list)
    changed_rows: list[RowChange] = field(default_factory=list)
    reordered: bool = False

    def __bool__(self) -> bool:
        columns = self.added_columns or self.removed_columns or self.changed_columns
        return bool(columns or self.added_rows or self.removed_rows or self.changed_rows or self.reordered)

    @property
    def changed_cells(self) -> int:
        return sum(len(row.cells) for row in self.changed_rows)

    @property
    def summary(self) -> str:
        """Such as “12 cells changed, 1 row added”."""
        counts = [
            (self.changed_cells, "cell", "changed"),
            (len(self.added_rows), "row", "added"),
            (len(self.removed_rows), "row", "removed"),
            (len(self.added_columns), "column", "added"),
            (len(self.removed_columns), "column", "removed"),
            (len(self.changed_columns), "column", "redefined"),
        ]
        phrases = [f"{count:,} {noun}{'s' if count > 1 else ''} {verb}" for count, noun, verb in counts if count]
        if self.reordered:
            phrases.append("rows reordered")
        return ", ".join(phrases) or "no change"


def compare_grids(old: Grid, new: Grid) -> GridDifference:
    shared = [column for column in new.columns if column.name in old.column]
    found = GridDifference(
        old,
        new,
        added_columns=[column for column in new.columns if column.name not in old.column],
        removed_columns=[column for column in old.columns if column.name not in new.column],
        changed_columns=[(old.column[c.name], c) for c in shared if old.column[c.name] != c],
    )
    if old.rows == new.rows:
        return found
    origins = pair_rows(old, new)
    for row, origin in zip(new.rows, origins, strict=True):
        if origin is None:
            found.added_rows.append(row)
        elif old.rows[origin] != row:
            before = old.rows[origin]
            cells = [
                _change(old.column[c.name], c, before.get(c.name, ""), row.get(c.name, ""))
                for c in shared
                if before.get(c.name) != row.get(c.name)
            ]
            if cells:
                found.changed_rows.append(RowChange(before, row, cells))
    kept = set(origins)
    found.removed_rows = [row for position, row in enumerate(old.rows) if position not in kept]
    found.reordered = any(a > b for a, b in pairwise(origin for origin in origins if origin is not None))
    return found


def pair_rows(old: Grid, new: Grid) -> list[int | None]:
    """For each new row, its position among the old. Equal rows pair first, then those with the same keys.

    Without keys, a changed row pairs with the old one that followed the same neighbour.
    """
    shared = [column for column in new.columns if column.name in old.column]
    keys = [column for column in shared if column.key and old.column[column.name].key]
    origins: list[int | None] = [None] * len(new.rows)
    free = dict.fromkeys(range(len(old.rows)))
    for columns, exact in ((shared, True), (keys, False)):
        waiting: dict[Hashable, deque[int]] = {}
        for position in free if columns else ():
            waiting.setdefault(_likeness(old, old.rows[position], columns, exact), deque()).append(position)
        for i, row in enumerate(new.rows if waiting else ()):
            if origins[i] is None and (positions := waiting.get(_likeness(new, row, columns, exact))):
                origins[i] = position = positions.popleft()
                del free[position]
    following = 0
    for i, origin in enumerate(origins if shared and not keys else ()):
        if origin is None and following in free:
            origins[i] = origin = following
            del free[following]
        following = following if origin is None else origin + 1
    return origins


def _likeness(grid: Grid, row: Row, columns: Sequence[Column], exact: bool) -> Hashable:
    if exact:
        return tuple([row.get(column.name) for column in columns])
    values = (grid.value(row, column.name) for column in columns)
    return tuple([fold(value) if isinstance(value, str) else value for value in values])


def _change(was: Column, column: Column, old: str, new: str) -> CellChange:
    before, after = was.value(old), column.value(new)
    if isinstance(before, Decimal) and isinstance(after, Decimal) and before:
        return CellChange(column, old, new, (after - before) / abs(before) * 100)
    return CellChange(column, old, new, None)
