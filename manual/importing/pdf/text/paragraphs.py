"""Joins lines into paragraphs and list items, across columns and pages, and puts them in order with the tables."""

import re
from itertools import groupby, pairwise
from statistics import median

from manual.importing.blocks import Span
from manual.importing.markers import label_of
from manual.importing.pdf.lines import is_list_label
from manual.importing.pdf.pages import Frame, Line, Page, Pdf, PrintedParagraph, TablePart, Word

SENTENCE_END = re.compile(r"[.:;!?][\"”’)]*$")


def read_paragraphs(pdf: Pdf) -> None:
    for page in pdf.pages:
        for frame in page.frames:
            items = _items(page, frame)
            if items and pdf.flow and _runs_on(pdf.flow[-1], items[0]):
                last, first = pdf.flow[-1], items.pop(0)
                assert isinstance(last, PrintedParagraph) and isinstance(first, PrintedParagraph)
                last.extend(first.spans)
                last.lines += first.lines
                last.last_page, last.is_last_line_full = first.page, first.is_last_line_full
            pdf.flow += items
        loose = [word for word in page.sideways if not _is_in_a_table(page, word)]
        for word in loose:
            pdf.set_aside_text("Text that runs up or down the page", page, word.text)
    _nest_lists([item for item in pdf.flow if isinstance(item, PrintedParagraph)])


def _is_in_a_table(page: Page, word: Word) -> bool:
    return any(table.box.holds(word) for frame in page.frames for table in frame.tables)


def _items(page: Page, frame: Frame) -> list[PrintedParagraph | TablePart]:
    lines = frame.lines
    margins = _Margins(lines)
    groups: list[list[Line]] = []
    for line in lines:
        last = groups[-1][-1] if groups else None
        is_parted = last is None or any(last.middle < table.box.top < line.middle for table in frame.tables)
        if is_parted or _starts_a_paragraph(groups[-1], line, margins):
            groups.append([line])
        else:
            groups[-1].append(line)
    paragraphs = [paragraph_of(group, page.number) for group in groups]
    for paragraph in paragraphs:
        paragraph.centred = margins.is_centred(paragraph.lines[0], page)
        paragraph.is_last_line_full = paragraph.lines[-1].right > margins.right - 7 * paragraph.lines[-1].size
    items: list[PrintedParagraph | TablePart] = [*paragraphs, *frame.tables]
    in_order: list[PrintedParagraph | TablePart] = []
    for item in sorted(items, key=lambda item: item.box.top if isinstance(item, TablePart) else item.lines[0].top):
        if isinstance(item, TablePart) and item.title:
            in_order.append(paragraph_of([item.title], page.number))
        in_order.append(item)
    return in_order


class _Margins:
    def __init__(self, lines: list[Line]) -> None:
        self.left = min((line.left for line in lines), default=0)
        self.right = max((line.right for line in lines), default=0)
        steps = [(b.baseline - a.baseline) / b.size for a, b in pairwise(lines) if b.text[0].islower()]
        self.leading = min(median(steps), 2.6) if steps else 1.25  # within a paragraph, in type sizes

    def is_centred(self, line: Line, page: Page) -> bool:
        middle = (line.left + line.right) / 2
        return line.left > 0.17 * page.width and abs(middle - page.width / 2) < 0.03 * page.width

    def had_room(self, line: Line, following: Line) -> bool:
        """Whether the next line's first word would have fitted."""
        word = following.words[0]
        return line.right + (word.right - word.left) + 3 * line.size < self.right


def _starts_a_paragraph(lines: list[Line], line: Line, margins: _Margins) -> bool:
    last = lines[-1]
    step = (line.baseline - last.baseline) / max(line.size, last.size)
    if step > 1.22 * max(margins.leading, 1.2) or abs(line.size - last.size) > 0.09 * last.size:
        return True
    is_labelled = is_list_label(line.words[0].text) and len(line.words) > 1
    ends_a_sentence = bool(SENTENCE_END.search(last.text)) or last.text.endswith((" or", " and", ","))
    if is_labelled and (
        len(line.phrases) > 1 or ends_a_sentence or margins.had_room(last, line) or not line.text[0].isalnum()
    ):
        return True
    if line.text[0].islower():
        return False
    if (last.bold, last.underlined) != (line.bold, line.underlined):
        is_run_in = last.words[-1].bold == line.words[0].bold
        return not is_run_in or margins.had_room(last, line)
    if last.bold and len(lines) < 3 and not SENTENCE_END.search(last.text) and not label_of(line.text):
        is_centred_pair = abs((last.left + last.right) - (line.left + line.right)) < 2 * line.size
        if is_centred_pair and last.right - last.left > 0.6 * (margins.right - margins.left):
            return False
    is_indented = len(lines) > 1 and line.left > last.left + line.size and ends_a_sentence
    return margins.had_room(last, line) or is_indented


def paragraph_of(lines: list[Line], page: int) -> PrintedParagraph:
    words = [word for line in lines for word in line.words]
    first = words[0].text
    is_bullet = len(words) > 1 and is_list_label(first) and not any(map(str.isalnum, first.replace("o", "")))
    is_bullet = is_bullet and first[0] not in "*†‡⁰¹²³⁴⁵⁶⁷⁸⁹⁽" and (first != "o" or len(lines[0].phrases) > 1)
    line_ends = {id(line.words[-1]) for line in lines}
    spans = []
    for (bold, italic), run in groupby(words[1:] if is_bullet else words, lambda word: (word.bold, word.italic)):
        text = "".join(word.text + ("" if _is_broken(word, line_ends) else " ") for word in run)
        spans.append(Span(text, bold, italic))
    spans[-1] = spans[-1]._replace(text=spans[-1].text.rstrip())
    paragraph = PrintedParagraph(spans, page=page, lines=lines)
    if is_bullet or label_of(paragraph.text):
        paragraph.kind, paragraph.level = "item", 1
        paragraph.style = "bullet" if is_bullet else ""
    return paragraph


def _is_broken(word: Word, line_ends: set[int]) -> bool:
    """A hyphen at the end of a line is kept, since it may be the word's own."""
    return id(word) in line_ends and bool(re.search(r"\w-$", word.text))


def _runs_on(last: PrintedParagraph | TablePart, first: PrintedParagraph | TablePart) -> bool:
    if not (isinstance(last, PrintedParagraph) and isinstance(first, PrintedParagraph)) or first.kind == "item":
        return False
    above, below = last.lines[-1], first.lines[0]
    if abs(above.size - below.size) > 0.09 * above.size or above.bold != below.bold:
        return False
    if first.text[0].islower():
        return True
    return last.is_last_line_full and len(above.words) > 5 and not SENTENCE_END.search(last.text) and not below.bold


def _nest_lists(paragraphs: list[PrintedParagraph]) -> None:
    """By how far each item is indented. A lettered or bracketed item keeps its label as text."""
    indents: list[float] = []
    for paragraph in paragraphs:
        if paragraph.kind != "item":
            indents = []
            continue
        left = paragraph.lines[0].left
        while indents and left < indents[-1] + 5:
            indents.pop()
        indents.append(left)
        paragraph.level = len(indents)
