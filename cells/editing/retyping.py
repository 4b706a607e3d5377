"""Applies what someone typed into some of a table's rows."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from cells.editing.rows import Edit, EditRefused, with_rows
from cells.grid import Grid, Row
from cells.spellings import SpellingError, decimal_mark_of


@dataclass
class TypedRow:
    position: int | None  # in the table that was shown; None for a new row
    shown: Row
    cells: dict[str, str]
    delete: bool = False
    faults: dict[str, str] = field(default_factory=dict)  # by column name

    @property
    def changes(self) -> dict[str, str]:
        """A browser changes line ends, which is no edit."""
        texts = {name: text.replace("\r\n", "\n").strip() for name, text in self.cells.items()}
        return {name: text for name, text in texts.items() if text != self.shown.get(name, "")}


def apply_typing(grid: Grid, typed_rows: Sequence[TypedRow]) -> Edit:
    """Only the cells that were changed are written, so `grid` may be newer than the one shown.

    Raises EditRefused, and marks the cells at fault.
    """
    mark = "," if decimal_mark_of(text for row in typed_rows for text in row.changes.values()) == "," else ""
    rows: list[Row | None] = list(grid.rows)
    added, touched, rekeyed = [], [], []
    for typed in typed_rows:
        if not (typed.changes or typed.delete):
            continue
        position = _position_now(grid, typed)
        if typed.delete:
            if position is not None:
                rows[position] = None
            continue
        old = typed.shown if position is None else grid.rows[position]
        row = _changed(grid, old, typed, mark)
        if position is None:
            added.append(row)
        else:
            rows[position] = row
        if not typed.faults and (position is None or grid.identity(old) != grid.identity(row)):
            touched.append((typed, row))
            if position is not None:
                rekeyed.append((old, row))
    kept = [row for row in rows if row is not None]
    if touched and grid.keys:
        _mark_repeats(grid, [*kept, *added], touched)
    faults = [
        f"{'New row' if typed.position is None else f'Row {typed.position + 1}'}, {grid.column[name].heading}: {fault}"
        for typed in typed_rows
        for name, fault in typed.faults.items()
    ]
    if faults:
        raise EditRefused(faults)
    return Edit(with_rows(grid, kept, added), rekeyed=rekeyed)


def _position_now(grid: Grid, typed: TypedRow) -> int | None:
    if typed.position is None:
        return None
    if grid.rows[typed.position : typed.position + 1] == [typed.shown]:
        return typed.position
    names = [column.name for column in grid.keys or grid.columns]
    keys = [typed.shown.get(name) for name in names]
    return next((i for i, row in enumerate(grid.rows) if [row.get(name) for name in names] == keys), None)


def _changed(grid: Grid, old: Row, typed: TypedRow, decimal_mark: str) -> Row:
    row, changes = {}, typed.changes
    for column in (column for column in grid.columns if not column.formula):
        try:
            if column.name in changes:
                cell = column.clean(changes[column.name], decimal_mark=decimal_mark)
            else:
                cell = column.clean(old.get(column.name), decimal_mark=".")
            if cell:
                row[column.name] = cell
            elif column.key:
                raise SpellingError("A key cannot be empty.")
        except SpellingError as error:
            typed.faults[column.name] = str(error)
    return row


def _mark_repeats(grid: Grid, rows: list[Row], touched: list[tuple[TypedRow, Row]]) -> None:
    counts: dict[Hashable, int] = {grid.identity(row): 0 for _, row in touched}
    for identity in map(grid.identity, rows):
        if identity in counts:
            counts[identity] += 1
    for typed, row in touched:
        if counts[grid.identity(row)] > 1:
            typed.faults[grid.keys[0].name] = f"Another row has the same key: {grid.describe_keys(row)}."
