"""What a table must satisfy before it is stored."""

from collections.abc import Iterable, Mapping, Sequence

from cells.columns import Column
from cells.grid import Row
from cells.spellings import SpellingError

MAX_ROWS = 200_000
MAX_COLUMNS = 200


def column_faults(columns: Sequence[Column], across: Sequence[str]) -> list[str]:
    names = [column.name for column in columns]
    keys = [column for column in columns if column.key]
    faults = [f"Two columns are named “{name}”." for name in dict.fromkeys(names) if names.count(name) > 1]
    if not 0 < len(columns) <= MAX_COLUMNS:
        faults.append(f"A table has from 1 to {MAX_COLUMNS} columns.")
    if sum(column.type == "range" for column in keys) > 1:
        faults.append("A table has at most one range key.")
    faults += [f"The key “{column.name}” cannot have a formula." for column in keys if column.formula]
    key_names = {column.name for column in keys}
    faults += [f"“{name}” is not a key, so it cannot go across the page." for name in across if name not in key_names]
    return faults


def clean_rows(
    columns: Sequence[Column], typed_rows: Iterable[tuple[int, Mapping[str, object]]], *, decimal_mark: str = ""
) -> tuple[list[Row], list[str]]:
    """Turn numbered rows of typed cells into stored rows, and name each row and column at fault."""
    rows: list[Row] = []
    faults = []
    stored_columns = [column for column in columns if not column.formula]
    for number, typed in typed_rows:
        if len(rows) == MAX_ROWS:
            return rows, [f"A table has at most {MAX_ROWS:,} rows."]
        row = {}
        for column in stored_columns:
            try:
                if cell := column.clean(typed.get(column.name), decimal_mark=decimal_mark):
                    row[column.name] = cell
                elif column.key:
                    raise SpellingError("A key cannot be empty.")
            except SpellingError as error:
                faults.append(f"Row {number}, {column.heading}: {error}")
        rows.append(row)
    return rows, faults
