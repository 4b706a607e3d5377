"""Gives a newly read table the names and settings of the one that it replaces."""

from cells.columns import UNSHOWN_PURPOSES, Column
from cells.grid import Grid, Row
from cells.spellings import SpellingError
from manual.checks.import_doubts import TO_REVIEW
from manual.folders.format import NoteRecord, TableRecord
from manual.importing.blocks import gist
from manual.importing.names import Names

StoredTable = tuple[TableRecord, list[Row]]


def printed_labels(record: TableRecord) -> dict[str, str]:
    """The gist of each column's heading as its document printed it, by the column's name."""
    printed = record.source.labels if record.source else {}
    return {c.name: gist(printed.get(c.name) or c.heading) for c in record.columns if not c.formula}


def inherit(new: StoredTable, old: StoredTable) -> StoredTable:
    """A column is paired only by its heading: by its place, a new limit's rates could pass for an old one's."""
    (record, rows), (earlier, _) = new, old
    waiting = printed_labels(earlier)
    by_name, names = {column.name: column for column in earlier.columns}, Names("_", "column", 60)
    names.taken.update(by_name)
    columns, cells, labels = [], [], {}
    flags: list[str] = []
    for column in record.columns:
        texts = [row.get(column.name, "") for row in rows]
        label = printed_labels(record)[column.name]
        was = next((name for name, other in waiting.items() if label in (other, gist(by_name[name].heading))), None)
        if was:
            del waiting[was]
            kept, texts = _retyped(column, by_name[was], texts, flags)
        else:
            kept = column.model_copy(update={"name": names.take(column.name)})
        columns.append(kept)
        cells.append(texts)
        labels[kept.name] = column.heading
    keys = {column.name for column in earlier.columns if column.key}
    has_its_keys = bool(keys) and keys <= labels.keys()
    for place, (column, printed) in enumerate(zip(columns, record.columns, strict=True)):
        columns[place] = column.model_copy(update={"key": column.name in keys if has_its_keys else printed.key})
    new_rows = [
        {c.name: text for c, text in zip(columns, row, strict=True) if text} for row in zip(*cells, strict=True)
    ]
    renamed = {printed.name: column.name for printed, column in zip(record.columns, columns, strict=True)}
    if has_its_keys:
        columns += _staffs_own(old, Grid("", "", columns, new_rows), set(waiting))
    is_retitled = earlier.source is None or earlier.title != earlier.source.title
    notes = [note.model_copy(update={"column": renamed.get(note.column, "")}) for note in record.notes]
    changes = {
        "title": earlier.title if is_retitled else record.title,
        "description": earlier.description or record.description,
        "role": earlier.role,
        "rate_page": earlier.rate_page,
        "columns": columns + [column for column in earlier.columns if column.formula],
        "across": earlier.across if has_its_keys else [renamed[name] for name in record.across],
        "notes": notes + [NoteRecord(reason=TO_REVIEW + flag) for flag in flags],
        "source": record.source and record.source.model_copy(update={"labels": labels}),
    }
    return record.model_copy(update=changes), new_rows


def _retyped(new: Column, old: Column, texts: list[str], flags: list[str]) -> tuple[Column, list[str]]:
    if new.type == old.type:
        return old, texts
    try:
        return old, [old.clean(text if old.numeric else new.show(text), decimal_mark=".") for text in texts]
    except SpellingError as error:
        flags.append(f"“{old.heading}” was of the type {old.type}, but is now {new.type}: {error}")
        return old.model_copy(update={"type": new.type, "purpose": ""}), texts


def _staffs_own(old: StoredTable, grid: Grid, unpaired: set[str]) -> list[Column]:
    """Columns of words that staff added, such as keywords, are filled in again by key. Figures never are."""
    earlier, rows = old
    printed = earlier.source.labels if earlier.source else {}
    own = [
        column
        for column in earlier.columns
        if column.name in unpaired and column.name not in printed and column.purpose in (*UNSHOWN_PURPOSES, "section")
    ]
    by_key = {tuple(row.get(key.name) for key in grid.keys): row for row in rows}
    for row in grid.rows:
        was = by_key.get(tuple(row.get(key.name) for key in grid.keys), {})
        row.update({column.name: was[column.name] for column in own if column.name in was})
    return own
