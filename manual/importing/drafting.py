"""Cuts the blocks into sections and tables."""

import re
from collections import Counter
from dataclasses import dataclass, field

from manual.checks.import_doubts import TO_REVIEW
from manual.folders.format import NoteRecord, Parts, SectionRecord
from manual.importing.blocks import RAISED, Block, Document, Paragraph, PrintedTable, raised
from manual.importing.names import Names
from manual.importing.tables.records import record_of
from manual.importing.writing import Body
from manual.sources.records import SectionSource

LONGEST_TITLE = 280
FOOTNOTE = re.compile(rf"([{RAISED}*†‡]+|\d\.?(?= )|\(\d\))\s*(\S.*)")
TITLE_MARKS = re.compile(rf"(?<=\w\w\w)[{RAISED}]+$|(?<=\S)(?: ?\[[{RAISED}\d]{{1,3}}\])+$")  # but not m²
INTRODUCTION = "Introduction"
NOTES_TITLE = "Import notes"
NOTES_BODY = "What the import left out of the text, and what to check. Delete this section once you have read it."


@dataclass
class Draft:
    """The sections, in reading order, as they are filled."""

    parts: Parts = field(default_factory=Parts)
    slugs: Names = field(default_factory=lambda: Names("-", "section", 70))
    table_slugs: Names = field(default_factory=lambda: Names("-", "table", 70))
    table_titles: Counter[str] = field(default_factory=Counter)
    bodies: dict[str, Body] = field(default_factory=dict)
    pages: dict[str, set[int]] = field(default_factory=dict)  # of a PDF, by section
    open: list[str] = field(default_factory=list)

    def start(self, title: str, level: int) -> Body:
        while self.open and self.bodies[self.open[-1]].level >= level:
            self.open.pop()
        slug, parent = self.slugs.take(title), self.open[-1] if self.open else ""
        self.parts.sections[slug] = SectionRecord(title=title, parent=parent, position=10 * len(self.bodies) + 10)
        self.bodies[slug] = Body(level)
        self.open.append(slug)
        return self.bodies[slug]

    def add_table(self, table: PrintedTable, heading: str, footnotes: dict[str, str]) -> str:
        title = table.caption or heading[:LONGEST_TITLE]
        self.table_titles[title] += 1
        if self.table_titles[title] > 1:
            title += f" ({self.table_titles[title]})"
        record, rows = record_of(table, title, footnotes)
        slug = self.table_slugs.take(title)
        self.parts.tables[slug] = (record.model_copy(update={"position": 10 * len(self.parts.tables) + 10}), rows)
        return slug

    def note_pages(self, block: Block) -> None:
        pages = [block.page, block.last_page] if isinstance(block, Paragraph) else [r.page for r in block.regions]
        self.pages.setdefault(self.open[-1], set()).update(filter(None, pages))


def make_parts(document: Document) -> Parts:
    draft, body, heading = Draft(), None, INTRODUCTION
    for place, block in enumerate(document.blocks):
        if isinstance(block, Paragraph) and block.is_section and len(block.text) <= LONGEST_TITLE:
            heading = _title_of(document, block)
            body = draft.start(heading, block.level)
            draft.note_pages(block)
            _set_aside_links(document, block)
            continue
        if body is None:
            is_title = (
                isinstance(block, Paragraph) and block.style == "document title" and len(block.text) <= LONGEST_TITLE
            )
            if is_title:
                heading = document.title
            body = draft.start(heading, 1)
            if is_title:
                continue
        draft.note_pages(block)
        if isinstance(block, PrintedTable):
            caption = block.running_title if heading == INTRODUCTION and block.regions else ""
            footnotes = footnotes_in(document.blocks[place + 1 : place + 9])
            body.embed(draft.add_table(block, caption or heading, footnotes))
        else:
            body.add(block)
            if block.kind == "heading":
                heading = TITLE_MARKS.sub("", block.text).rstrip(" :") or heading
                _set_aside_links(document, block)
    for slug, body in draft.bodies.items():
        pages = sorted(draft.pages.get(slug, ()))
        source = SectionSource(pages=pages) if pages else None
        draft.parts.sections[slug] = draft.parts.sections[slug].model_copy(update={"body": str(body), "source": source})
    return draft.parts


def _title_of(document: Document, heading: Paragraph) -> str:
    marks = TITLE_MARKS.search(heading.text) if heading.page else None
    if marks:
        document.set_aside("Footnote marks on titles", marks[0])
    return heading.text[: marks.start() if marks else None].rstrip(" :") or heading.text


def footnotes_in(blocks: list[Block]) -> dict[str, str]:
    """By their marks. A raised digit in a cell may be a plain one before its note."""
    found: dict[str, str] = {}
    for block in blocks:
        marked = FOOTNOTE.match(block.text) if isinstance(block, Paragraph) else None
        if marked:
            found.setdefault(raised(marked[1].rstrip(".")), marked[2][:1000])
    return found


def _set_aside_links(document: Document, heading: Paragraph) -> None:
    document.set_aside("Addresses of links in headings", " ".join(dict.fromkeys(span.href for span in heading.spans)))


def tally(texts: list[str]) -> list[str]:
    return [text if times == 1 else f"{text} (×{times:,})" for text, times in Counter(texts).items()]


def add_import_notes(document: Document, parts: Parts) -> None:
    """A last section, so that what was set aside stays with the draft."""
    notes = [NoteRecord(reason=TO_REVIEW + flag) for flag in dict.fromkeys(document.flags)]
    notes += [
        NoteRecord(printed=" ¶ ".join(tally(texts)), reason=f"Set aside. {reason}.")
        for reason, texts in document.aside.items()
    ]
    if notes:
        slugs = Names("-", "section", 70)
        slugs.taken.update(parts.sections)
        position = 10 * len(parts.sections) + 10
        parts.sections[slugs.take(NOTES_TITLE)] = SectionRecord(
            title=NOTES_TITLE, position=position, body=NOTES_BODY, notes=notes
        )
