"""Takes the printed contents out of the pages, and keeps their titles for finding the headings."""

import re
from itertools import pairwise

from manual.importing.blocks import gist
from manual.importing.pdf.pages import Line, Page, Pdf

CONTENTS = "The printed contents"
TITLE = re.compile(r"(table of |table des )?(contents|matières|index)( continued| cont d)?")
PAGE_REFERENCE = re.compile(r"(?:[A-Z]{1,3}[-. ]|[Pp]ages? )?(\d{1,3})(?:[-–.]\d{1,3}){0,2}(?:\.[A-Z])?|[ivx]{1,5}")
FEWEST_ENTRIES = 4


def set_aside_contents(pdf: Pdf) -> None:
    printed = {gist(line.text)[:25] for page in pdf.pages for line in page.lines if not _entry_title(line)}
    was_contents = False
    for page in pdf.pages:
        entries = [line for line in page.lines if _entry_title(line)]
        is_titled = any(TITLE.fullmatch(gist(line.text)) for line in page.lines[:6] + page.header_lines)
        was_contents = len(entries) >= (2 if was_contents else FEWEST_ENTRIES) and _lists_pages(
            entries, printed, is_titled=is_titled, goes_on=was_contents
        )
        if was_contents:
            _take(pdf, page, entries)


def _entry_title(line: Line) -> str:
    """Empty unless the line is a title, then a page's number."""
    if len(line.phrases) < 2 or len(line.phrases) > 4 or not PAGE_REFERENCE.fullmatch(line.phrases[-1].text):
        return ""
    title = " ".join(phrase.text for phrase in line.phrases[:-1])
    return title if re.search(r"[^\W\d]{3}", title) else ""


def _lists_pages(entries: list[Line], printed: set[str], *, is_titled: bool, goes_on: bool) -> bool:
    """Unlike a table of rates with dots between its columns."""
    numbers = [
        int(found[1]) for line in entries if (found := PAGE_REFERENCE.fullmatch(line.phrases[-1].text)) and found[1]
    ]
    rises = sum(later >= earlier for earlier, later in pairwise(numbers)) >= 0.8 * (len(numbers) - 1)
    are_headings = sum(gist(_entry_title(line))[:25] in printed for line in entries) / len(entries)
    have_leaders = sum(line.has_leader for line in entries) * 2 > len(entries)
    if is_titled:
        return rises or have_leaders
    if goes_on:
        is_index = have_leaders and are_headings > 0.5  # such as a list of the tables, by name
        return is_index or (rises and (have_leaders or are_headings > 0.2))
    return rises and are_headings > 0.6


def _take(pdf: Pdf, page: Page, entries: list[Line]) -> None:
    first, last = page.lines.index(entries[0]), page.lines.index(entries[-1])
    is_in_header = any(TITLE.fullmatch(gist(line.text)) for line in page.header_lines)
    first = next((at for at in range(first) if is_in_header or TITLE.fullmatch(gist(page.lines[at].text))), first)
    for line in page.lines[first : last + 1]:
        pdf.set_aside(CONTENTS, page, line)
    pdf.listed_titles.update(gist(_entry_title(line)) for line in entries)
    pdf.listed_titles.update(gist(line.phrases[-2].text) for line in entries if len(line.phrases[-2].words) > 1)
    del page.lines[first : last + 1]
