"""Cuts the blocks into sections and tables."""

import re
from collections import Counter
from dataclasses import dataclass, field

from manual.checks.import_doubts import SET_ASIDE, TO_REVIEW
from manual.folders.format import NoteRecord, Parts, SectionRecord
from manual.importing.blocks import RAISED, Block, Document, Paragraph, PrintedTable, gist, raised
from manual.importing.names import Names
from manual.importing.tables.records import record_of
from manual.importing.writing import Body
from manual.sources.records import SectionSource

LONGEST_TITLE = 280
FOOTNOTE = re.compile(rf"([{RAISED}*†‡]+|\d\.?(?= )|\([\da-z]\))\s*(\S.*)")
TITLE_MARKS = re.compile(rf"(?<=\w\w\w)[{RAISED}]+$|(?<=\S)(?: ?\[[{RAISED}\d]{{1,3}}\])+$")  # but not m²
RULE_NUMBER = re.compile(
    r"^((?i:rule|section|article|règle) [A-Z]?[\d.]*\d[A-Z]?[.:]?( [-–—])?|\d+(\.\d+)+\.?|(\d+|[A-Z])\.|\(\w{1,2}\)) "
)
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

    def telling_title(self, heading: str, printings: Counter[str]) -> str:
        """For a PDF's table. “Premium” may head one in every rule, and next year's must be matched to the right one."""
        titles = [self.parts.sections[slug].title for slug in reversed(self.open)]
        above = next((title for title in titles if title != heading), "")
        if printings[gist(above)] == 1 and (printings[gist(heading)] > 1 or heading.casefold().startswith("for ")):
            return f"{without_number(above)}: {without_number(heading)}"
        return without_number(heading)

    def note_pages(self, block: Block) -> None:
        pages = [block.page, block.last_page] if isinstance(block, Paragraph) else [r.page for r in block.regions]
        self.pages.setdefault(self.open[-1], set()).update(filter(None, pages))


def make_parts(document: Document) -> Parts:
    draft, body, heading = Draft(), None, INTRODUCTION
    printings = Counter(gist(block.text) for block in document.paragraphs if block.kind == "heading")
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
            if block.regions and not caption:
                caption = draft.telling_title(heading, printings)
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


def without_number(heading: str) -> str:
    """A rule's number stays with its section, and out of the name that formulas call its table by."""
    words = RULE_NUMBER.sub("", heading, count=1).removesuffix(".")
    return words if words[:1].isupper() and len(words) > 3 else heading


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
            for mark in (marked[1], raised(marked[1].rstrip("."))):
                found.setdefault(mark, marked[2][:1000])
    return found


def _set_aside_links(document: Document, heading: Paragraph) -> None:
    document.set_aside("Addresses of links in headings", " ".join(dict.fromkeys(span.href for span in heading.spans)))


def tally(texts: list[str]) -> list[str]:
    return [text if times == 1 else f"{text} (×{times:,})" for text, times in Counter(texts).items()]


def add_import_notes(document: Document, parts: Parts) -> None:
    """A last section, so that what was set aside stays with the draft."""
    notes = [NoteRecord(reason=TO_REVIEW + flag) for flag in dict.fromkeys(document.flags)]
    notes += [
        NoteRecord(printed=" ¶ ".join(tally(texts)), reason=f"{SET_ASIDE}{reason}.")
        for reason, texts in document.aside.items()
    ]
    if notes:
        slugs = Names("-", "section", 70)
        slugs.taken.update(parts.sections)
        position = 10 * len(parts.sections) + 10
        parts.sections[slugs.take(NOTES_TITLE)] = SectionRecord(
            title=NOTES_TITLE, position=position, body=NOTES_BODY, notes=notes
        )
