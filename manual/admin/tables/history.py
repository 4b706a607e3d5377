"""Describes a change to a table's rows cell by cell, for its history and for a stale save."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.utils.html import format_html
from django.utils.safestring import SafeString

from cells.differences import GridDifference, compare_grids
from cells.grid import Grid, Row
from manual.admin.differences import DESCRIBERS, MOST_LINES, FieldChange
from manual.models import Table


def describe_rows(old: Any, new: Any) -> FieldChange:
    """Each is a table or one of its history records."""
    found = compare_grids(*(Table(columns=version.columns, rows=version.rows).grid() for version in (old, new)))
    lines = list(islice(_lines(found), MOST_LINES))
    count = found.changed_cells + len(found.added_rows) + len(found.removed_rows)
    if found.reordered:
        count += 1
    return FieldChange("Rows", lines, count - len(lines))


def _lines(found: GridDifference) -> Iterator[SafeString]:
    for row in found.changed_rows:
        for column, old, new, _ in row.cells:
            before, after = found.old.column[column.name].show(old) or "empty", column.show(new) or "empty"
            place = f"{found.new.describe_keys(row.new)} · {column.heading}"
            yield format_html("{}: <del>{}</del> → <ins>{}</ins>", place, before, after)
    for added in found.added_rows:
        yield format_html("Added: <ins>{}</ins>", _words(found.new, added))
    for removed in found.removed_rows:
        yield format_html("Removed: <del>{}</del>", _words(found.old, removed))
    if found.reordered:
        yield SafeString("The rows are in another order.")


def _words(grid: Grid, row: Row) -> str:
    return ", ".join(f"{column.heading} {grid.show(row, column.name)}" for column in grid.columns if column.name in row)


DESCRIBERS["table.rows"] = describe_rows
