"""Moves an edition's contents out of the database and into a draft."""

from typing import Any

from simple_history.utils import bulk_create_with_history

from cells.grid import Row
from manual import registry
from manual.folders.format import NoteRecord, Parts, SectionRecord, TableRecord
from manual.models import Edition, Section, SourceNote, Table, changing


def parts_of(edition: Edition) -> Parts:
    notes: dict[tuple[int | None, int | None], list[NoteRecord]] = {}
    for note in SourceNote.objects.filter(edition=edition):
        record = NoteRecord.model_validate(_fields(note, "heading row column printed stored reason"))
        notes.setdefault((note.section_id, note.table_id), []).append(record)
    parts = Parts(plans=registry.plans.read(edition))
    for section in Section.objects.filter(edition=edition).select_related("parent"):
        parts.sections[section.slug] = SectionRecord.model_validate(
            _fields(section, "title position keywords body source")
            | {"parent": section.parent and section.parent.slug, "defines": section.terms}
            | {"notes": notes.get((section.pk, None))}
        )
    for table in Table.objects.filter(edition=edition):
        parts.tables[table.slug] = (record_of_table(table, notes.get((None, table.pk))), table.rows)
    return parts


def record_of_table(table: Table, notes: list[NoteRecord] | None = None) -> TableRecord:
    fields = _fields(table, "title description position role rate_page columns across source")
    return TableRecord.model_validate(fields | {"notes": notes})


def update_table(table: Table, record: TableRecord, rows: list[Row]) -> None:
    """Its source notes stay, unless their row or column has gone. The record's own are added."""
    for name, value in _fields(record, "title description role rate_page across").items():
        setattr(table, name, value)
    table.columns, table.rows = [column.stored() for column in record.columns], rows
    table.source = record.source and record.source.stored()
    table.save()
    grid, kept = table.grid(), []
    for note in table.notes.all():
        if (note.column and note.column not in grid.column) or (note.row and grid.find_stored(note.row) is None):
            note.delete()
        else:
            kept.append((note.row, note.column, note.printed))
    for added in record.notes:
        if not added.printed or (added.row, added.column, added.printed) not in kept:
            _note(table.edition, added, table=table).save()


def _fields(source: object, names: str) -> dict[str, Any]:
    return {name: getattr(source, name) for name in names.split()}


def store_parts(draft: Edition, parts: Parts) -> None:
    """Add sections, tables and plans to a draft, all or nothing."""
    with changing(draft.pk):
        sections = _store_sections(draft, parts.sections)
        tables = {
            slug: Table(
                edition=draft,
                slug=slug,
                columns=[column.stored() for column in record.columns],
                rows=rows,
                source=record.source and record.source.stored(),
                **_fields(record, "title description position role rate_page across"),
            )
            for slug, (record, rows) in parts.tables.items()
        }
        bulk_create_with_history(list(tables.values()), Table)
        notes = [
            *(_note(draft, n, section=sections[slug]) for slug, record in parts.sections.items() for n in record.notes),
            *(_note(draft, n, table=tables[slug]) for slug, (record, _) in parts.tables.items() for n in record.notes),
        ]
        bulk_create_with_history(notes, SourceNote)
        registry.plans.store(draft, parts.plans)
    draft.refresh_from_db(fields=["stamp"])


def _note(draft: Edition, record: NoteRecord, **subject: Section | Table) -> SourceNote:
    fields = _fields(record, "heading row column printed reason")
    return SourceNote(edition=draft, stored=record.stored_as, **fields, **subject)


def _store_sections(draft: Edition, records: dict[str, SectionRecord]) -> dict[str, Section]:
    """Level by level, since a child needs its parent's key."""
    stored: dict[str, Section] = {}
    while len(stored) < len(records):
        level = {
            slug: Section(
                edition=draft,
                slug=slug,
                parent=stored.get(record.parent),
                defines="\n".join(record.defines),
                source=record.source and record.source.stored(),
                **_fields(record, "title position keywords body"),
            )
            for slug, record in records.items()
            if slug not in stored and (not record.parent or record.parent in stored)
        }
        if not level:
            raise ValueError(f"These sections have no parent: {', '.join(records.keys() - stored.keys())}.")
        bulk_create_with_history(list(level.values()), Section)
        stored |= level
    return stored
