"""What is printed on a page, and where. Lengths are in points, from the top left corner of the upright page."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from manual.importing.blocks import Document, Paragraph, gist
from manual.sources.figures import figures_in
from manual.sources.records import Doubt, Region


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def holds(self, word: "Word") -> bool:
        return self.left <= word.centre <= self.right and self.top <= word.middle <= self.bottom


class Rule(NamedTuple):
    """A ruled line. A horizontal one lies `at` a height and runs from `start` to `end` across the page."""

    at: float
    start: float
    end: float

    def covers(self, place: float) -> bool:
        return self.start <= place <= self.end


@dataclass(slots=True, eq=False)
class Word:
    text: str
    left: float
    right: float
    baseline: float
    size: float
    bold: bool = False
    italic: bool = False
    underlined: bool = False
    monospaced: bool = False
    spaced: bool = False  # the file has a space before it, and not merely a gap
    apart: bool = False  # it has none, on a page that types its spaces: after a figure, it starts a cell

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def middle(self) -> float:
        return self.baseline - 0.3 * self.size


class Phrase:
    """Words with no more than a space between them: a table's cell, or a whole line of prose."""

    def __init__(self, words: list[Word]) -> None:
        self.words = words
        self.left = words[0].left
        self.right = max(word.right for word in words)
        self.text = " ".join(word.text for word in words)

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    def overlaps(self, other: "Phrase") -> bool:
        return self.left < other.right and other.left < self.right


class Line:
    def __init__(self, phrases: list[Phrase], *, has_leader: bool = False) -> None:
        self.phrases = phrases
        self.has_leader = has_leader  # a row of dots led the eye across a gap
        self.words = [word for phrase in phrases for word in phrase.words]
        self.text = " ".join(phrase.text for phrase in phrases)
        self.left, self.right = phrases[0].left, max(phrase.right for phrase in phrases)
        self.size = usual_size(self.words)
        self.baseline = sorted(word.baseline for word in self.words)[len(self.words) // 2]
        self.top, self.bottom = self.baseline - 0.8 * self.size, self.baseline + 0.2 * self.size

    @property
    def middle(self) -> float:
        return self.baseline - 0.3 * self.size

    @cached_property
    def bold(self) -> bool:
        return _is_most_of(self.words, [word for word in self.words if word.bold])

    @cached_property
    def underlined(self) -> bool:
        return _is_most_of(self.words, [word for word in self.words if word.underlined])


def _is_most_of(words: list[Word], some: list[Word]) -> bool:
    return sum(len(word.text) for word in some) >= 0.75 * sum(len(word.text) for word in words)


def usual_size(words: Iterable[Word]) -> float:
    letters: Counter[float] = Counter()
    for word in words:
        letters[word.size] += len(word.text)
    return max(letters, key=letters.__getitem__, default=10.0)


def box_around(lines: list[Line]) -> Box:
    return Box(
        min(line.left for line in lines),
        min(line.top for line in lines),
        max(line.right for line in lines),
        max(line.bottom for line in lines),
    )


@dataclass(eq=False)
class TablePart:
    """What one page holds of a table."""

    region: Region
    heads: list[list[str]]  # a heading stands in each column that it spans
    rows: list[list[str]]
    heads_are_certain: bool
    scanned: bool
    doubts: list[Doubt]
    texts: list[str]  # of the rows and headings, each cell once
    header: str = ""  # of its page
    text_size: float = 0
    title: Line | None = None  # if it shares a line with the title of the table beside it

    @property
    def box(self) -> Box:
        return Box(*self.region.box)

    @property
    def width(self) -> int:
        return len(self.region.boundaries) + 1


@dataclass(eq=False)
class PrintedParagraph(Paragraph):
    lines: list[Line] = field(default_factory=list)
    centred: bool = False
    is_last_line_full: bool = False


@dataclass(eq=False)
class Frame:
    """A part of a page that is read from top to bottom: the whole page, or one column of its text."""

    lines: list[Line]
    tables: list[TablePart] = field(default_factory=list)


@dataclass(eq=False)
class Page:
    number: int  # from 1, as a PDF viewer counts
    width: float
    height: float
    turn: int = 0  # degrees clockwise that bring its text upright, beyond the page's own rotation
    words: list[Word] = field(default_factory=list)
    sideways: list[Word] = field(default_factory=list)  # each is a whole run of text
    left_out: list[tuple[str, str]] = field(default_factory=list)  # the reason, and the text
    struck: list[Word] = field(default_factory=list)
    horizontals: list[Rule] = field(default_factory=list)
    verticals: list[Rule] = field(default_factory=list)
    shades: list[Box] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    has_drawing: bool = False
    scanned: bool = False
    lines: list[Line] = field(default_factory=list)  # those that no stage has taken yet
    running_title: Line | None = None  # a chapter's name, on the first page whose header prints it
    header_lines: list[Line] = field(default_factory=list)
    header: str = ""  # the innermost line of its running header
    tables: list[TablePart] = field(default_factory=list)  # the ruled ones, until the frames take them
    frames: list[Frame] = field(default_factory=list)


class Bookmark(NamedTuple):
    title: str
    level: int  # from 1
    page: int


@dataclass
class Pdf:
    """A PDF between stages."""

    pages: list[Page]
    bookmarks: list[Bookmark]
    document: Document = field(default_factory=Document)
    flow: list[PrintedParagraph | TablePart] = field(default_factory=list)  # in reading order
    listed_titles: set[str] = field(default_factory=set)  # the gists of the printed contents

    def set_aside(self, reason: str, page: Page, line: Line) -> None:
        self.set_aside_text(reason, page, line.text)

    def set_aside_text(self, reason: str, page: Page, text: str) -> None:
        self.document.set_aside(reason, text)
        expected = self.document.figures[page.number]
        for figure in figures_in(text):
            if figure in expected:
                expected.remove(figure)

    @cached_property
    def mastheads(self) -> set[str]:
        """The gists of the running headers, which are no headings on the pages where they stand alone either."""
        titles = {gist(page.running_title.text) for page in self.pages if page.running_title}
        return {gist(line.text) for page in self.pages for line in page.header_lines} - titles

    @cached_property
    def text_size(self) -> float:
        """Of the prose, since tables are often set smaller."""
        phrases = [phrase for page in self.pages for line in page.lines for phrase in line.phrases]
        prose = [phrase for phrase in phrases if len(phrase.words) > 8]
        return usual_size(word for phrase in (prose if len(prose) > 3 else phrases) for word in phrase.words)
