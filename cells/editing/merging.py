"""Brings uploaded or pasted rows into a table."""

from collections import deque
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property

from cells.columns import Column
from cells.editing.rows import Edit, EditRefused, keyed, repeated_keys, with_rows
from cells.editing.spreadsheet_respellings import is_resaved, meaning, padded
from cells.footnote_marks import has_footnote_mark
from cells.grid import Grid, Row
from cells.sheets.delimited import unguarded
from cells.sheets.rows import TOTAL
from cells.spellings import SpellingError, quoted


@dataclass
class TypedRows:
    """Rows as a file or a paste has them. JSON can hold every field."""

    names: list[str]  # of the table's columns; for a new table, the file's headers
    numbers: list[int] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    decimal_mark: str = ""
    notices: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


def merge_rows(grid: Grid, typed: TypedRows, *, replaces: bool) -> Edit:
    """Rows are matched by key. With `replaces`, the table takes their order and loses its other rows.

    A column that `typed` lacks keeps its cells. Raises EditRefused.
    """
    stored = [column for column in grid.columns if not column.formula]
    needed = grid.keys or stored
    if missing := [f"The column “{c.heading}” is missing." for c in needed if c.name not in typed.names]:
        raise EditRefused(missing)
    if not typed.rows:
        raise EditRefused(["There are no rows under the header."])
    readers = [(typed.names.index(c.name), _Reader(grid, c, typed)) for c in stored if c.name in typed.names]
    read, faults = _read(typed, readers)
    if faults := [*faults, *repeated_keys(grid, keyed(grid, zip(typed.numbers, read, strict=True)))]:
        raise EditRefused(faults)
    origins = _origins(grid, read) if grid.keys or replaces else [None] * len(read)
    by_name = {reader.column.name: reader for _, reader in readers}
    merged = [
        row if origin is None else _merged(grid.rows[origin], row, by_name)
        for row, origin in zip(read, origins, strict=True)
    ]
    notices = list(typed.notices)
    if absent := [column.heading for column in stored if column.name not in typed.names]:
        notices.append(f"Left as they are, since the rows do not have them: {', '.join(absent)}.")
    if worked := [column.heading for column in grid.columns if column.formula and column.name in typed.names]:
        notices.append(f"Not read, since a formula works them out: {', '.join(worked)}.")
    if kept := [pair for _, reader in readers for pair in reader.kept.items()]:
        examples = ", ".join(f"{stored} (not {cell})" for cell, stored in kept[:3])
        notices.append(f"Cells that differ only as a spreadsheet respells them keep their spelling: {examples}.")
    if origins[-1] is None and any(TOTAL.fullmatch(cell) for cell in typed.rows[-1]):
        notices.append(f"Row {typed.numbers[-1]} looks like a total. If it is one, delete it and start again.")
    if replaces:
        return Edit(with_rows(grid, merged), notices)
    updated = dict(zip(origins, merged, strict=True))
    added = [row for row, origin in zip(merged, origins, strict=True) if origin is None]
    return Edit(with_rows(grid, [updated.get(i, row) for i, row in enumerate(grid.rows)], added), notices)


class _Reader:
    """Reads one column's cells, each distinct text once."""

    def __init__(self, grid: Grid, column: Column, typed: TypedRows) -> None:
        self.column, self.decimal_mark = column, typed.decimal_mark
        self.present = set(grid.distinct(column.name))
        self.cleaned: dict[str, str] = {}
        self.kept: dict[str, str] = {}

    def read(self, text: str) -> str:
        if text not in self.cleaned:
            same = (each for each in (text, unguarded(text)) if each in self.present)  # a CSV file saved as XLSX
            cell = next(same, "") or self.column.clean(text, decimal_mark=self.decimal_mark)
            if cell not in self.present and self._is_looked_up and has_footnote_mark(cell):
                raise SpellingError(f"{quoted(cell)} has a footnote mark. Remove it.")
            if not cell and self.column.key:
                raise SpellingError("A key cannot be empty.")
            if cell and cell not in self.present and self.column.type in ("text", "code"):
                spellings = self._spellings.get(meaning(cell), [])
                if len(spellings) == 1 and self._is_looked_up:
                    cell = self.kept.setdefault(cell, spellings[0])
            self.cleaned[text] = cell
        return self.cleaned[text]

    def replacing(self, stored: str, cell: str) -> str:
        if not stored or not cell:
            return cell
        if is_resaved(self.column, stored, cell):
            self.kept[cell] = stored
            return stored
        return padded(cell, stored) if self.column.numeric else cell

    @property
    def _is_looked_up(self) -> bool:
        return self.column.key or self.column.type == "code"

    @cached_property
    def _spellings(self) -> dict[Hashable, list[str]]:
        spellings: dict[Hashable, list[str]] = {}
        for text in self.present:
            value = meaning(text)
            if value is not None:
                spellings.setdefault(value, []).append(text)
        return spellings


def _read(typed: TypedRows, readers: list[tuple[int, _Reader]]) -> tuple[list[Row], list[str]]:
    rows, faults = [], list(typed.faults)
    for number, cells in zip(typed.numbers, typed.rows, strict=True):
        row = {}
        for position, reader in readers:
            try:
                if cell := reader.read(cells[position]):
                    row[reader.column.name] = cell
            except SpellingError as error:
                faults.append(f"Row {number}, {reader.column.heading}: {error}")
        rows.append(row)
    return rows, faults


def _origins(grid: Grid, rows: list[Row]) -> list[int | None]:
    """Where each row stands in the table now. Without keys, only a row with all the same values is found."""

    def likeness(row: Row) -> Hashable:
        return grid.identity(row) if grid.keys else tuple(meaning(str(v)) or v for v in grid.identity(row))

    waiting: dict[Hashable, deque[int]] = {}
    for position, row in enumerate(grid.rows):
        waiting.setdefault(likeness(row), deque()).append(position)
    return [found.popleft() if (found := waiting.get(likeness(row))) else None for row in rows]


def _merged(old: Row, new: Row, readers: dict[str, _Reader]) -> Row:
    if old == new:
        return old
    row = dict(old)
    for name, reader in readers.items():
        if old.get(name) != new.get(name):
            row[name] = reader.replacing(old.get(name, ""), new.get(name, ""))
    return {name: cell for name, cell in row.items() if cell}
