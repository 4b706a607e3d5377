"""Carries a table's cells over to new columns."""

from collections.abc import Sequence
from dataclasses import replace

from cells.columns import Column
from cells.editing.merging import TypedRows
from cells.editing.rows import Edit, EditRefused, keyed, repeated_keys
from cells.grid import Grid, Row
from cells.spellings import SpellingError
from cells.validation import column_faults


def reshape(grid: Grid, shape: Sequence[tuple[str, Column]], across: list[str], typed: TypedRows | None = None) -> Edit:
    """`shape` pairs each new column with the name that its cells have in `grid`, or "".

    When `grid` holds a file's cells, not yet read, `typed` gives their row numbers. Raises EditRefused.
    """
    columns = [column for _, column in shape]
    faults = column_faults(columns, across)
    faults += [f"Someone removed or renamed the column “{was}”." for was, _ in shape if was and was not in grid.column]
    faults += [
        f"The new column “{column.heading}” is empty, so it cannot be a key yet. Add it, fill it, then make it a key."
        for was, column in shape
        if grid.rows and column.key and not was
    ]
    if faults:
        raise EditRefused(faults)
    numbers = typed.numbers if typed else range(1, len(grid.rows) + 1)
    rows: list[Row] = [{} for _ in grid.rows]
    placed = []
    for was, column in shape:
        if was and not column.formula:
            cells, causes = _read_again(grid, was, column, typed)
            for number, old, row in zip(numbers, grid.rows, rows, strict=True):
                text = old.get(was, "")
                if text in causes:
                    placed.append((number, f"Row {number}, {column.heading}: {causes[text]}"))
                elif cell := cells[text]:
                    row[column.name] = cell
    new = replace(grid, columns=columns, rows=list(filter(None, rows)), across=across)
    faults = [fault for _, fault in sorted(placed, key=lambda pair: pair[0])]
    if typed or new.keys != grid.keys:
        faults += repeated_keys(new, keyed(new, zip(numbers, rows, strict=True)))
    if faults:
        raise EditRefused(faults)
    sources = {was for was, column in shape if not column.formula}
    dropped = [c.heading for c in grid.columns if c.name not in sources and not c.formula and grid.distinct(c.name)]
    notices = []
    if dropped:
        notices.append(f"The stored cells of {', '.join(dropped)} are gone. A revert brings them back.")
    renamed = {was: column.name for was, column in shape if was}
    return Edit(new, notices, list(zip(grid.rows, rows, strict=True)), renamed)


def _read_again(grid: Grid, was: str, column: Column, typed: TypedRows | None) -> tuple[dict[str, str], dict[str, str]]:
    """For each text that the column holds, its new cell or why it has none."""
    old = grid.column[was]
    mark = typed.decimal_mark if typed else "." if old.numeric or old.type == "range" else ""
    cells, causes = {"": ""}, {"": "A key cannot be empty."} if column.key else {}
    for text in grid.distinct(was):
        try:
            cells[text] = column.clean(text, decimal_mark=mark)
        except SpellingError as error:
            causes[text] = str(error)
    return cells, causes
