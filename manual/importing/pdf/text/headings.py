"""Finds the headings from the bookmarks, the contents, weight, size and numbering, and gives each its level."""

import re
from collections import Counter
from itertools import groupby, pairwise, takewhile
from typing import NamedTuple

from rapidfuzz import fuzz

from manual.importing.blocks import Span, gist
from manual.importing.headings import ASIDE, CONTINUED, DIVISIONS, SERIES
from manual.importing.markers import label_of, parts_in
from manual.importing.pdf.pages import Line, Page, Pdf, Phrase, PrintedParagraph, TablePart
from manual.importing.pdf.text.paragraphs import paragraph_of

LONGEST, MOST_LINES, MOST_WORDS = 200, 3, 24
DEEPEST_SECTION, DEEPEST = 3, 6
ITEM_LABELS = ("(a)", "a)", "a.", "(1)", "1)", "1.")  # a heading that is labelled so stays inside its section
CLAUSE = re.compile(r"\d{3,4}[A-Z]?\.?(?= [^\W\d])|[A-Z0-9]{1,4}[-.]\d{1,4}(?:[-.]\d{1,4})*\.?(?= [^\W\d])")
SMALL_WORDS = re.compile(r"(?i)\b(a|an|and|as|at|by|de|des|du|et|for|from|in|la|le|of|on|or|per|the|to|with)\b")


class Look(NamedTuple):
    """Headings that look alike are siblings."""

    size: float
    bold: bool
    numbering: str
    capitals: bool = False
    centred: bool = False

    def is_like(self, other: "Look") -> bool:
        """Rules that are numbered alike are siblings, though their type may stray a little."""
        is_series = self.numbering == other.numbering and len(self.numbering) > 3 and self.numbering != "decimal 1"
        return self == other or (is_series and abs(self.size - other.size) <= 2)

    def is_above(self, other: "Look") -> bool:
        if abs(self.size - other.size) > 0.7:
            return self.size > other.size
        if other.bold and not self.bold and self.numbering not in DIVISIONS:
            return False
        return self.rank < other.rank

    @property
    def rank(self) -> int:
        """Among headings of one size, the lower closes the higher."""
        if self.numbering in DIVISIONS:
            return DIVISIONS.index(self.numbering)
        if self.centred:
            return 10 if self.capitals else 11
        if self.numbering.startswith("decimal"):
            return 12 + int(self.numbering[-1])
        return 12 if len(self.numbering) > 3 else 30  # such as “Exhibit 4”, and not “(a)”


def find_headings(pdf: Pdf) -> None:
    pdf.flow = [piece for item in pdf.flow for piece in _apart_from_its_text(item, pdf)]
    bookmarked = {(mark.page, gist(mark.title)): mark.level for mark in pdf.bookmarks}
    numberings = Counter(_numbering(item.text) for item in pdf.flow if isinstance(item, PrintedParagraph))
    headings = []
    for paragraph, following in zip(pdf.flow, [*pdf.flow[1:], None], strict=True):
        if not isinstance(paragraph, PrintedParagraph) or paragraph.style == "bullet" or not _is_short(paragraph):
            continue
        is_marked = (paragraph.page, gist(paragraph.text)) in bookmarked
        is_marked = is_marked or paragraph.lines[0] is pdf.pages[paragraph.page - 1].running_title
        if is_marked or (not _is_a_masthead(paragraph, pdf) and _is_heading(paragraph, following, pdf, numberings)):
            headings.append(paragraph)
    _set_levels(_without_repeats(headings, pdf), pdf, bookmarked)
    for above, below in pairwise(pdf.flow):
        is_pair = isinstance(above, PrintedParagraph) and above.kind == "heading" and above.centred
        if is_pair and isinstance(below, PrintedParagraph) and below.centred and below.text.upper().startswith("FOR "):
            below.is_section = False  # it finishes the title above it


def _is_a_masthead(paragraph: PrintedParagraph, pdf: Pdf) -> bool:
    """A scan misspells its running header here and there."""
    text, page = gist(paragraph.text), pdf.pages[paragraph.page - 1]
    if page.scanned and paragraph.lines[0].top < 0.12 * page.height:
        return any(fuzz.ratio(text, masthead) > 85 for masthead in pdf.mastheads)
    return text in pdf.mastheads


def _without_repeats(headings: list[PrintedParagraph], pdf: Pdf) -> list[PrintedParagraph]:
    """A heading that is printed again with “continued” starts nothing."""
    seen: set[str] = set()
    kept, repeats = [], set()
    for heading in headings:
        text = gist(heading.text)
        if CONTINUED.sub("", text) != text and CONTINUED.sub("", text) in seen:
            pdf.set_aside_text("Titles repeated on a later page", pdf.pages[heading.page - 1], heading.text)
            repeats.add(id(heading))
        else:
            kept.append(heading)
            seen.add(text)
    pdf.flow = [item for item in pdf.flow if id(item) not in repeats]
    return kept


def _set_levels(headings: list[PrintedParagraph], pdf: Pdf, bookmarked: dict[tuple[int, str], int]) -> None:
    opened: list[Look] = []
    items = _numbered_items(headings)
    starts = _document_starts(pdf.pages)
    for number, group in groupby(headings, lambda heading: heading.page):
        on_the_page = list(group)
        if starts and starts[0] <= number:
            starts, opened = [start for start in starts if start > number], []
        if _is_a_cover(pdf.pages[number - 1], on_the_page) or _is_a_title_page(pdf, on_the_page, headings):
            title = max(on_the_page, key=lambda heading: heading.lines[0].size)
            pdf.document.title = pdf.document.title or title.text
            for heading in on_the_page:
                heading.kind, heading.is_section = "heading", heading is on_the_page[0]
                heading.level = 1 if heading.is_section else 2
            opened = []
            continue
        for heading in on_the_page:
            look = _look(heading)._replace(numbering="1.") if heading in items else _look(heading)
            is_at_top = (
                heading.lines[0].top < (0.3 if heading is on_the_page[0] else 0.2) * pdf.pages[number - 1].height
            )
            if is_at_top and look.centred and look not in opened[:DEEPEST_SECTION]:
                del opened[DEEPEST_SECTION - 1 :]  # a page with a title of its own starts a section
            _open(opened, look, bookmarked.get((number, gist(heading.text))))
            heading.kind, heading.level = "heading", len(opened)
            heading.is_section = len(opened) <= DEEPEST_SECTION and opened[-1].numbering not in ITEM_LABELS


def _document_starts(pages: list[Page]) -> list[int]:
    """A filing binds several documents together, each with a running header of its own."""
    headed = [
        (page.number, {gist(line.text)[:12] for line in page.header_lines}) for page in pages if page.header_lines
    ]
    return [
        number
        for at, (number, header) in enumerate(headed[1:], 1)
        if not any(header & earlier for page, earlier in headed[max(at - 2, 0) : at] if page > number - 4)
        and any(header & later for _, later in headed[at + 1 : at + 2])
    ]


def _numbered_items(headings: list[PrintedParagraph]) -> set[PrintedParagraph]:
    """Where rules are numbered 2.1 and 2.2, a “1.” is a chapter only if 1.1 comes next. A stray “4.” never is."""
    numbered = [heading for heading in headings if _numbering(heading.text).startswith("decimal")]
    if all(_numbering(heading.text) == "decimal 1" for heading in numbered):
        numbers = [0, *(int(label_of(heading.text).rstrip(".)")) for heading in numbered), 0]
        return {
            heading
            for heading, before, number, after in zip(numbered, numbers, numbers[1:], numbers[2:], strict=False)
            if number - before not in (1, 2) and after - number not in (1, 2)
        }
    return {
        heading
        for heading, following in zip(numbered, [*numbered[1:], None], strict=True)
        if _numbering(heading.text) == "decimal 1"
        and not (following and re.match(rf"{re.escape(label_of(heading.text))}0*[01]\b", following.text))
    }


def _is_a_cover(page: Page, headings: list[PrintedParagraph]) -> bool:
    """Its large type names the document, and is no level of the outline."""
    is_sparse = len(page.words) < 120 and (page.number == 1 or not any(frame.tables for frame in page.frames))
    is_centred = sum(heading.centred for heading in headings) * 2 > len(headings)
    is_front = (
        page.number == 1 and len(page.words) < 50 and not any(map(_numbering, (each.text for each in headings[:1])))
    )
    return is_sparse and len(headings) > 1 and (is_centred or is_front)


def _is_a_title_page(pdf: Pdf, its_headings: list[PrintedParagraph], headings: list[PrintedParagraph]) -> bool:
    """A first page with few words and several headings, whose looks no later page uses."""
    if its_headings[0].page > 1 or len(pdf.pages[0].words) > 200 or not 1 < len(its_headings) < len(headings):
        return False
    later = set(map(_look, headings[len(its_headings) :]))
    return not any(_look(heading).numbering or _look(heading) in later for heading in its_headings)


def _open(opened: list[Look], look: Look, marked_level: int | None) -> None:
    if marked_level:
        del opened[marked_level - 1 :]
    elif any(map(look.is_like, opened)):
        del opened[next(at for at, other in enumerate(opened) if look.is_like(other)) :]
    else:
        while opened and look.is_above(opened[-1]):
            opened.pop()
        del opened[DEEPEST - 1 :]
    opened.append(look)


def _look(paragraph: PrintedParagraph) -> Look:
    line, numbering = paragraph.lines[0], _numbering(paragraph.text)
    if numbering:
        return Look(round(line.size), line.bold, numbering)
    return Look(round(line.size), line.bold, "", paragraph.text.isupper(), paragraph.centred)


def _numbering(text: str) -> str:
    """The kind of number that it starts with, if any."""
    series, label = SERIES.match(text), label_of(text)
    if series:
        return series[1].casefold()
    if label[:1].isdigit():
        return f"decimal {min(parts_in(label), 9)}"
    if label:
        return re.sub(r"[a-z]+", "a", re.sub(r"[A-Z]+", "A", re.sub(r"\d+", "1", label)))
    if re.match(r"\d{1,2}\.\d{1,2} \d+ [A-Z]", text):  # as “6.5 2 Year policies” does
        return "decimal 2"
    return "clause" if CLAUSE.match(text) else ""


def _is_short(paragraph: PrintedParagraph) -> bool:
    text = paragraph.text
    fits = len(text) <= LONGEST and len(paragraph.lines) <= MOST_LINES and len(text.split()) <= MOST_WORDS
    return fits and bool(re.search(r"[^\W\d]{3}", text)) and not ASIDE.fullmatch(text) and text[-1] not in ",;"


def _is_titled(text: str) -> bool:
    """In capitals, or with a capital to each word that matters."""
    words = [word for word in re.findall(r"[^\W\d][\w’']*", SMALL_WORDS.sub("", text)) if len(word) > 1]
    return sum(word[0].isupper() for word in words) >= 0.8 * len(words) > 0


def _is_heading(
    paragraph: PrintedParagraph, following: PrintedParagraph | TablePart | None, pdf: Pdf, numberings: Counter[str]
) -> bool:
    text, line, numbering = paragraph.text, paragraph.lines[0], _numbering(paragraph.text)
    words = text.removeprefix(label_of(text)).strip()
    if gist(text) in pdf.listed_titles or gist(words) in pdf.listed_titles:
        return True
    if line.size < 0.8 * pdf.text_size and not isinstance(following, TablePart):
        return False  # small print
    if words[:1].islower() or text[0] in "*†‡$[":
        return False
    is_sentence = text.endswith(".") and len(text.split()) > 9 and not _is_titled(words)
    if all(each.bold for each in paragraph.lines) or line.size > 1.14 * pdf.text_size:
        return not is_sentence and (len(paragraph.lines) < MOST_LINES or _is_titled(words))
    if len(paragraph.lines) > 1 or is_sentence or following is None:
        return False
    if line.underlined:
        return True
    heads_more = isinstance(following, TablePart) or len(following.text) > len(text) or following.kind == "item"
    if numbering in DIVISIONS or numbering == "clause" or (numbering[:1].isalpha() and SERIES.match(text)):
        return numberings[numbering] > 1 and _is_titled(words) and len(line.phrases) < 3
    if numbering:
        is_followed_by_its_like = isinstance(following, PrintedParagraph) and _numbering(following.text) == numbering
        return _is_titled(words) and len(words.split()) < 10 and heads_more and not is_followed_by_its_like
    is_capitals = text.isupper() and len(line.phrases) == 1 and len(text) > 5
    is_caption = (
        isinstance(following, TablePart) and _is_titled(text) and len(line.phrases) == 1 and ":" not in text[:-1]
    )
    return (is_capitals and heads_more) or is_caption


def _apart_from_its_text(item: PrintedParagraph | TablePart, pdf: Pdf) -> list[PrintedParagraph | TablePart]:
    """A heading may run in with its paragraph, as “4.2 Renewals. A policy renews…” does."""
    if not isinstance(item, PrintedParagraph) or item.style == "bullet" or item.last_page > item.page:
        return [item]
    words = [word for line in item.lines for word in line.words]
    start = 1 if label_of(item.text) or CLAUSE.match(item.text) else 0
    lead = words[:start] + list(takewhile(lambda word: word.bold or word.underlined, words[start:]))
    text = " ".join(word.text for word in lead)
    if len(lead) <= start or len(words) - len(lead) < 4 or len(lead) > MOST_WORDS // 2:
        return [item]
    following = words[len(lead)].text
    is_closed = text[-1] in ".:–—-" or following in ("-", "–", "—") or (following[0].isupper() and _is_titled(text))
    if not (gist(text) in pdf.listed_titles or (is_closed and _numbering(text))):
        return [item]
    for word in lead:
        word.bold = True  # its number may be in plain type
    rest = [Line([Phrase(kept)]) for line in item.lines if (kept := [w for w in line.words if w not in lead])]
    heading, body = paragraph_of([Line([Phrase(lead)])], item.page), paragraph_of(rest, item.page)
    heading.spans = [Span(heading.text)]
    return [heading, body]
