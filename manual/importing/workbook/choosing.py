"""Shows each sheet's tables as they will be printed, and leaves out those that staff untick."""

import re
from collections.abc import Collection
from typing import NamedTuple

from django.http import QueryDict

from cells.grid import Grid
from manual.checks.import_doubts import TO_REVIEW
from manual.folders.format import Parts, TableRecord
from manual.tables.layout import lay_out

EMBED = re.compile(r"^\{\{table:([a-z0-9-]+)\}\}$", re.MULTILINE)  # a sheet's own text has its braces escaped
SAMPLE_ROWS, SAMPLE_COLUMNS = 5, 12


class TableChoice(NamedTuple):
    slug: str
    record: TableRecord
    size: int  # rows as stored
    headings: list[str]
    rows: list[list[str]]
    flags: list[str]
    ticked: bool

    @property
    def keys(self) -> list[str]:
        return [column.heading for column in self.record.columns if column.key]


class SheetChoice(NamedTuple):
    name: str
    tables: list[TableChoice]


def ticked_tables(parts: Parts, sent: QueryDict) -> list[str]:
    """All of them at first. A button can tick all, none or those with rates."""
    if not sent or sent.get("tick") == "all":
        return list(parts.tables)
    if "tick" in sent:
        return [slug for slug, (record, _) in parts.tables.items() if sent["tick"] == "rates" and _has_rates(record)]
    return [slug for slug in parts.tables if slug in sent.getlist("tables")]


def _has_rates(record: TableRecord) -> bool:
    return any(column.key for column in record.columns) and any(c.numeric and not c.key for c in record.columns)


def sheet_choices(parts: Parts, ticked: Collection[str]) -> list[SheetChoice]:
    return [
        SheetChoice(section.title, [_choice(parts, slug, slug in ticked) for slug in EMBED.findall(section.body)])
        for section in parts.sections.values()
    ]


def _choice(parts: Parts, slug: str, ticked: bool) -> TableChoice:
    record, rows = parts.tables[slug]
    grid = Grid(slug, record.title, record.columns, rows, record.across)
    layout = lay_out(grid, rows[: SAMPLE_ROWS * 200 if record.across else SAMPLE_ROWS]).band(0, SAMPLE_COLUMNS)
    has_one_value = len(grid.columns) == len(grid.keys) + 1
    heads = [head[:-1] if record.across and has_one_value else head for head in layout.heads]
    sample = [
        [grid.show(spot.row or {}, spot.column.name) for spot in line.stub + line.spots]
        for line in layout.lines[:SAMPLE_ROWS]
    ]
    headings = [column.heading for column in layout.stub] + [" ".join(head) for head in heads]
    flags = [note.reason.removeprefix(TO_REVIEW) for note in record.notes]
    return TableChoice(slug, record, len(rows), headings, sample, flags, ticked)


def with_only(parts: Parts, ticked: Collection[str]) -> Parts:
    """A sheet with none of its tables ticked is left out, with its text."""
    kept = Parts()
    kept.tables = {slug: table for slug, table in parts.tables.items() if slug in ticked}
    for slug, section in parts.sections.items():
        embedded = EMBED.findall(section.body)
        if not embedded or kept.tables.keys() & embedded:
            body = EMBED.sub(lambda embed: embed[0] if embed[1] in kept.tables else "", section.body)
            kept.sections[slug] = section.model_copy(update={"body": re.sub(r"\n{3,}", "\n\n", body).strip()})
    return kept
