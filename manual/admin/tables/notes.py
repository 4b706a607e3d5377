"""Keeps each source note on its row and column as a table changes."""

from collections.abc import Iterator

from cells.differences import pair_rows
from cells.editing.rows import Edit
from cells.grid import Grid, Row
from manual.models import SourceNote, Table

WENT_WITH_CELL = "Its row or column was removed"
Place = tuple[list[str], str]  # a row's keys and a column's name; either may be empty


def new_places(table: Table, before: Grid, edit: Edit) -> Iterator[tuple[SourceNote, Place | None]]:
    """The notes that the edit moves, each with its new place, or None when its row or column goes."""
    after = edit.grid
    moved: dict[tuple[str, ...], Row] | None = None
    for note in table.notes.all():
        column, keys = edit.renamed.get(note.column, note.column), note.row
        gone = note.column in before.column and column not in after.column
        old = before.find_stored(note.row) if note.row else None
        if old:
            if moved is None:
                moved = _moved_rows(before, edit)
            new = moved.get(_keys(before, old))
            if new is None:
                gone = True
            elif _keys(after, new) != _keys(before, old):
                keys = list(_keys(after, new))
        if gone:
            yield note, None
        elif (keys, column) != (note.row, note.column):
            yield note, (keys, column)


def follow_edit(table: Table, before: Grid, edit: Edit) -> list[str]:
    """Moves and deletes notes, and returns what to tell the editor."""
    deleted = 0
    for note, place in list(new_places(table, before, edit)):
        if place is None:
            note._change_reason = WENT_WITH_CELL  # type: ignore[attr-defined]
            note.delete()
            deleted += 1
        else:
            note.row, note.column = place
            note.save()
    if not deleted:
        return []
    return [f"Source notes deleted with their row or column: {deleted}. A revert brings them back."]


def recover_notes(table: Table) -> Iterator[SourceNote]:
    """After a revert: the notes to save, each at the latest of its earlier places that the table has again."""
    grid = table.grid()
    versions: dict[int, list[SourceNote]] = {}
    lost = set()
    for version in SourceNote.history.filter(table_id=table.pk):  # newest first
        if version.id not in versions and version.history_change_reason == WENT_WITH_CELL:
            lost.add(version.id)
        versions.setdefault(version.id, []).append(version.instance)
    for note in (*table.notes.all(), *(versions[pk][0] for pk in lost)):
        for earlier in (note, *versions.get(note.pk, ())):
            if (not earlier.row or grid.find_stored(earlier.row)) and earlier.column in ("", *grid.column):
                note.row, note.column = earlier.row, earlier.column
                yield note
                break


def _keys(grid: Grid, row: Row) -> tuple[str, ...]:
    return tuple(row.get(column.name, "") for column in grid.keys)


def _moved_rows(before: Grid, edit: Edit) -> dict[tuple[str, ...], Row]:
    """What each row became, by its keys."""
    after = edit.grid
    moved = {_keys(before, old): new for old, new in edit.rekeyed}
    if len(moved) == len(before.rows):
        return moved
    origins = pair_rows(before, after)
    taken = {*origins}
    claimed = {id(new) for new in moved.values()}
    values = [column.name for column in after.columns if not column.key and not column.formula]
    for position, (row, origin) in enumerate(zip(after.rows, origins, strict=True)):
        if origin is None and values and position not in taken and position < len(before.rows):
            same = all(row.get(name) == before.rows[position].get(name) for name in values)
            origin = position if same else None  # the same cells in the same place, under a corrected key
        if origin is not None and id(row) not in claimed:
            moved.setdefault(_keys(before, before.rows[origin]), row)
    return moved
