"""What an import would make, for a person to look over."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from django.template.defaultfilters import pluralize

from cells.grid import Grid
from manual.checks.import_doubts import TO_REVIEW
from manual.folders.format import Parts, SectionRecord, TableRecord
from manual.importing.blocks import Document
from manual.importing.drafting import tally
from manual.importing.word_count import words_in
from manual.sources.models import SourceDocument
from manual.sources.records import DOUBTFUL

SAMPLE_ROWS = 5


@dataclass
class Branch:
    section: SectionRecord
    children: list["Branch"] = field(default_factory=list)


class TableSample(NamedTuple):
    grid: Grid
    flags: list[str]

    @property
    def size(self) -> str:
        return f"{counted(len(self.grid.rows), 'row')}, {counted(len(self.grid.columns), 'column')}"

    @property
    def rows(self) -> list[list[str]]:
        return [[self.grid.show(row, name) for name in self.grid.column] for row in self.grid.rows[:SAMPLE_ROWS]]


class Aside(NamedTuple):
    reason: str
    words: int
    texts: list[str]


def _doubts_of(record: TableRecord) -> list[str]:
    if record.source:
        return [doubt.reason for doubt in record.source.doubts if doubt.weight >= DOUBTFUL]
    return [note.reason.removeprefix(TO_REVIEW) for note in record.notes]


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{pluralize(number)}"


@dataclass
class Preview:
    name: str
    title: str
    parts: Parts
    document: Document

    def as_json(self) -> bytes:
        """Of a PDF or a workbook, for the way from its job to the page."""
        sections = {slug: section.stored() for slug, section in self.parts.sections.items()}
        tables = {slug: (record.stored(), rows) for slug, (record, rows) in self.parts.tables.items()}
        found = [self.document.aside, self.document.flags, list(self.document.figures.values())]
        return json.dumps([self.name, self.title, sections, tables, *found]).encode()

    @classmethod
    def from_json(cls, stored: bytes) -> "Preview":
        name, title, sections, tables, aside, flags, figures = json.loads(stored)
        parts = Parts(
            {slug: SectionRecord.model_validate(section) for slug, section in sections.items()},
            {slug: (TableRecord.model_validate(record), rows) for slug, (record, rows) in tables.items()},
        )
        return cls(name, title, parts, Document(aside=aside, flags=flags, figures=dict(enumerate(figures, 1))))

    def pdf(self, data: bytes) -> SourceDocument | None:
        """To keep with the draft, if the file is a PDF."""
        if not self.document.figures:
            return None
        figures = list(self.document.figures.values())
        return SourceDocument(digest=hashlib.sha256(data).hexdigest(), name=self.name, data=data, figures=figures)

    @cached_property
    def tree(self) -> list[Branch]:
        branches = {slug: Branch(section) for slug, section in self.parts.sections.items()}
        for branch in branches.values():
            if branch.section.parent:
                branches[branch.section.parent].children.append(branch)
        return [branch for branch in branches.values() if not branch.section.parent]

    @cached_property
    def tables(self) -> list[TableSample]:
        return [
            TableSample(
                Grid(slug, record.title, record.columns, rows, record.across),
                _doubts_of(record),
            )
            for slug, (record, rows) in self.parts.tables.items()
        ]

    @cached_property
    def flags(self) -> list[tuple[Grid | None, str]]:
        general: list[tuple[Grid | None, str]] = [(None, flag) for flag in dict.fromkeys(self.document.flags)]
        return general + [(table.grid, flag) for table in self.tables for flag in table.flags]

    @cached_property
    def aside(self) -> list[Aside]:
        return [
            Aside(reason, len(words_in(" ".join(texts))), tally(texts)) for reason, texts in self.document.aside.items()
        ]

    @cached_property
    def summary(self) -> str:
        words, aside = len(words_in(self.document.source)), sum(each.words for each in self.aside)
        found = (
            f"{counted(len(self.parts.sections), 'section')}, {counted(len(self.tables), 'table')} and "
            f"{counted(len(self.flags), 'point')} to review."
        )
        return f"{found} Set aside: {aside:,} of {counted(words, 'word')}." if words else found

    def lines(self) -> Iterator[str]:
        yield f"{self.name}: {self.summary}\n\nSections"
        yield from _outline(self.tree, 1)
        if self.tables:
            yield "\nTables"
        for table in self.tables:
            columns = (f"{c.heading} [{c.type}{', key' if c.key else ''}]" for c in table.grid.columns)
            yield f"  {table.grid.title} ({table.size})\n    {' | '.join(columns)}"
        if self.flags:
            yield "\nTo review"
        yield from (f"  {grid.title}: {flag}" if grid else f"  {flag}" for grid, flag in self.flags)
        if self.aside:
            yield "\nSet aside"
        for each in self.aside:
            yield f"  {each.reason} ({counted(each.words, 'word')})"
            yield from (f"    {text}" for text in each.texts)


def _outline(branches: list[Branch], depth: int) -> Iterator[str]:
    for branch in branches:
        yield "  " * depth + branch.section.title
        yield from _outline(branch.children, depth + 1)
