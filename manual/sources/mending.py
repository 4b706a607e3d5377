"""What staff can do to an imported table: read it again with other boundaries, split it, join it and confirm it."""

from typing import Any

from cells.columns import Column
from cells.grid import Row
from manual.folders.format import Parts, TableRecord
from manual.folders.parts import record_of_table, store_parts, update_table
from manual.importing.earlier_tables import inherit
from manual.importing.limits import DocumentError
from manual.importing.names import Names
from manual.importing.pdf.child import in_child
from manual.importing.tables.records import record_of, with_origin
from manual.models import Edition, Section, Table
from manual.sources.models import SourceDocument
from manual.sources.records import Region, TableSource


def source_of(table: Table) -> TableSource:
    return TableSource.model_validate(table.source)


def read_again(table: Table, regions: list[Region], *, is_new: bool = False) -> tuple[TableRecord, list[Row]]:
    """Nothing is saved. Raises DocumentError."""
    source = source_of(table)
    document = SourceDocument.objects.filter(manual=table.edition.manual, digest=source.document).first()
    if document is None:
        raise DocumentError("Its PDF is not on this site.")
    return read_from(document, regions, source.title or table.title, is_new=is_new)


def read_from(
    document: SourceDocument, regions: list[Region], title: str, *, is_new: bool
) -> tuple[TableRecord, list[Row]]:
    record, rows = record_of(in_child("table", bytes(document.data), regions, is_new), title, {})
    return with_origin(record, document.digest), rows


def may_add(user: Any, edition: Edition) -> bool:
    return edition.is_draft and user.has_perms(["manual.add_table", "manual.change_section"])


def add_table(edition: Edition, name: str, read: tuple[TableRecord, list[Row]], position: int | None = None) -> str:
    """Its slug is made from `name`, and is returned. Without a position it goes last."""
    tables, slugs = Table.objects.filter(edition=edition), Names("-", "table", 70)
    slugs.taken.update(tables.values_list("slug", flat=True))
    if position is None:
        position = max(tables.values_list("position", flat=True), default=0) + 1
    slug, (record, rows) = slugs.take(name), read
    store_parts(edition, Parts(tables={slug: (record.model_copy(update={"position": position}), rows)}))
    return slug


def replace_cells(table: Table, read: tuple[TableRecord, list[Row]]) -> None:
    """A column that is still there keeps its name and its settings."""
    record, rows = inherit(read, (record_of_table(table), table.rows))
    update_table(table, record, rows)


def set_keys(table: Table, names: list[str]) -> None:
    columns = [Column.model_validate(column) for column in table.columns]
    if sum(column.type == "range" and column.name in names for column in columns) > 1:
        raise DocumentError("A table can have only one range among its keys.")
    table.columns = [column.model_copy(update={"key": column.name in names}).stored() for column in columns]
    table.across = [name for name in table.across if name in names]


def set_confirmed(table: Table, confirmed: bool) -> None:
    table.source = source_of(table).model_copy(update={"confirmed": confirmed}).stored()


def cut_at(regions: list[Region], index: int, height: float) -> tuple[list[Region], list[Region]]:
    """The regions above and below a height on one of them."""
    region = regions[index]
    left, top, right, bottom = region.box
    upper = [region.model_copy(update={"box": (left, top, right, height)})] if height > top else []
    lower = region.model_copy(update={"box": (left, max(height, top), right, bottom)})
    above, below = regions[:index] + upper, ([lower] if height < bottom else []) + regions[index + 1 :]
    if not above or not below:
        raise DocumentError("Split it at a height that has some of the table above it, and some below.")
    return above, below


def cut_beside(regions: list[Region], columns: int) -> tuple[list[Region], list[Region]]:
    """The regions of the first few columns, and those of the rest."""
    most = min(len(region.boundaries) for region in regions)
    if not 0 < columns <= most:
        raise DocumentError("Split it after a column that has another to its right, on every page.")
    before, after = [], []
    for region in regions:
        (left, top, right, bottom), places = region.box, region.boundaries
        cut = places[columns - 1]
        before.append(region.model_copy(update={"box": (left, top, cut, bottom), "boundaries": places[: columns - 1]}))
        after.append(region.model_copy(update={"box": (cut, top, right, bottom), "boundaries": places[columns:]}))
    return before, after


def add_after(table: Table, read: tuple[TableRecord, list[Row]]) -> str:
    """A new table, shown just after this one. Returns its slug."""
    record, rows = read
    record = record.model_copy(update={"title": f"{table.title[:280]}, second part"})
    slug = add_table(table.edition, table.slug, (record, rows), table.position + 1)
    replace_embed(table, f"{embed_of(table.slug)}\n\n{embed_of(slug)}")
    return slug


def following(table: Table) -> Table | None:
    """The next table of the same PDF."""
    others = Table.objects.filter(edition=table.edition, source__document=source_of(table).document).defer("rows")
    ordered = sorted(others, key=lambda other: (source_of(other).regions[0].page, source_of(other).regions[0].box[1]))
    place = ordered.index(table)
    return ordered[place + 1] if place + 1 < len(ordered) else None


def embed_of(slug: str) -> str:
    return f"{{{{table:{slug}}}}}"


def replace_embed(table: Table, text: str) -> None:
    for section in Section.objects.filter(edition=table.edition, body__contains=embed_of(table.slug)):
        section.body = section.body.replace(embed_of(table.slug), text).strip()
        section.save()
