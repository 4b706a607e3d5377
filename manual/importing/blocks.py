"""A document between stages: a row of paragraphs and tables, and what has been set aside."""

import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from cells.validation import MAX_COLUMNS
from manual.importing.limits import MAX_CELLS, MAX_PARAGRAPH_LENGTH, MAX_TABLE_ROWS, at_most
from manual.sources.records import Doubt, Region

Kind = Literal["text", "item", "heading", "quote", "code", "footnote"]
SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
RAISED_FORMS = SUPERSCRIPTS | str.maketrans("abcd()", "ᵃᵇᶜᵈ⁽⁾")
RAISED = "".join(map(chr, RAISED_FORMS.values()))


def raised(mark: str) -> str:
    """A footnote's mark in raised characters, so that it can never pass for a digit."""
    return mark.translate(RAISED_FORMS)


class Span(NamedTuple):
    """Literal text, never markup."""

    text: str
    bold: bool = False
    italic: bool = False
    code: bool = False
    href: str = ""


def text_of(spans: list[Span]) -> str:
    return "".join(span.text for span in spans)


def gist(text: str) -> str:
    """Equal for two printings of one line."""
    return " ".join(re.findall(r"[^\W_]+|[%$]", text.casefold()))


@dataclass(eq=False)
class Paragraph:
    spans: list[Span]
    line: int = 0  # in a text file
    kind: Kind = "text"
    level: int = 0  # of a heading, from 1; or how far a list item, or a paragraph inside one, is nested
    tight: bool = False  # no blank line before it
    new_page: bool = False
    style: str = ""  # what made it a heading; headings of one style are siblings
    listed: int = 0  # its level in the printed contents
    is_section: bool = False  # otherwise a heading stays inside its section's text
    page: int = 0  # of a PDF, where it starts
    last_page: int = 0

    def __post_init__(self) -> None:
        at_most(len(text_of(self.spans)), MAX_PARAGRAPH_LENGTH, "characters", place(self.line, "A paragraph"))
        self.text = " ".join(text_of(self.spans).split())

    def extend(self, spans: list[Span]) -> None:
        self.spans += [Span("" if re.search(r"\w-$", self.text[-2:]) else " "), *spans]
        self.__post_init__()


@dataclass(eq=False)
class PrintedTable:
    rows: list[list[str]]
    line: int = 0
    marked_heads: int = 0  # how many rows the file itself marks as headings
    new_page: bool = False
    running_title: str = ""
    labels: list[str] = field(default_factory=list)
    caption: str = ""
    flags: list[str] = field(default_factory=list)
    # Of a PDF's table.
    page: int = 0
    regions: list[Region] = field(default_factory=list)
    heading_paths: list[list[str]] = field(default_factory=list)  # each column's headings from the top down
    doubts: list[Doubt] = field(default_factory=list)
    scanned: bool = False

    def __post_init__(self) -> None:
        self.width = max(map(len, self.rows), default=0)
        self.check_size()

    def check_size(self) -> None:
        table = f"A table on page {self.page}" if self.page else place(self.line, "A table")
        at_most(len(self.rows), MAX_TABLE_ROWS, "rows", table)
        at_most(self.width, MAX_COLUMNS, "columns", table)
        at_most(self.width * len(self.rows), MAX_CELLS, "cells", table)


Block = Paragraph | PrintedTable


def place(line: int, thing: str) -> str:
    return f"{thing} at line {line:,}" if line else thing


@dataclass
class Document:
    source: str = ""  # every word of the file, for the final count
    blocks: list[Block] = field(default_factory=list)
    title: str = ""
    contents: list[tuple[str, int]] = field(default_factory=list)  # the printed list's titles and levels
    aside: dict[str, list[str]] = field(default_factory=dict)  # texts by reason
    flags: list[str] = field(default_factory=list)
    figures: dict[int, list[str]] = field(default_factory=dict)  # by a PDF's page, those that should be stored

    def set_aside(self, reason: str, text: str) -> None:
        if text := " ".join(text.split()):
            self.aside.setdefault(reason, []).append(text)

    def drop(self, reasons: dict[Paragraph, str]) -> None:
        """Sets paragraphs aside. What follows one starts a new page."""
        kept: list[Block] = []
        dropped = False
        for block in self.blocks:
            if isinstance(block, Paragraph) and block in reasons:
                self.set_aside(reasons[block], " ".join([block.text, *(span.href for span in block.spans)]))
                dropped = True
            else:
                block.new_page, dropped = block.new_page or dropped, False
                kept.append(block)
        self.blocks = kept

    @property
    def paragraphs(self) -> list[Paragraph]:
        return [block for block in self.blocks if isinstance(block, Paragraph)]
