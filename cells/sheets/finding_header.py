"""Finds the row of headings near the top of a sheet, and how well that sheet or delimiter fits."""

import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from cells.sheets.headers import Matcher
from cells.sheets.source import HEADER_WITHIN, SheetError, SheetLine, SheetSource

FULL_ENOUGH = 0.7  # of the columns that the table's rows fill
FIGURE = re.compile(r"[-−+($ ]*[.,]?\d[\d,. ]*[%)$ ]*")


class FoundHeader(NamedTuple):
    score: tuple[int, ...]
    source: SheetSource
    line: SheetLine  # its header
    skipped: int  # filled rows down to the header


def find_header(source: SheetSource, matcher: Matcher) -> FoundHeader | None:
    """The header is the row that names the most expected columns, or else the first that is as full as the table."""
    top: list[SheetLine] = []
    try:
        top.extend(islice(source.lines(), HEADER_WITHIN))
    except SheetError:
        if not source.delimiter:  # another delimiter may fit; if not, the survey says why
            raise
    if not top:
        return None
    filled = [len(line.cells) - line.cells.count("") for line in top]
    usual = max(Counter(filled).items(), key=lambda pair: (pair[0] > 1, pair[1]))[0]
    full = [count >= min(usual, max(2, usual * FULL_ENOUGH)) for count in filled]
    for position in range(len(top) - 1):
        if not full[position] and full[position + 1] and _has_blank_corner(top[position], top[position + 1]):
            full[position] = True
    matches = [matcher.count(line.cells) for line in top]
    position = max(range(len(top)), key=lambda i: (matches[i], full[i]))
    width = len(top[position].cells)
    even = sum(len(line.cells) == width for line in top[position:]) if source.delimiter else 0
    score = (matches[position], width > 1, even, len(top) > position + 1)
    return FoundHeader(score, source, top[position], position + 1)


def _has_blank_corner(line: SheetLine, below: SheetLine) -> bool:
    """Whether it heads every column of the row below but the first few, which hold that row's keys."""
    headed = [position for position, cell in enumerate(line.cells) if cell]
    filled = [position for position, cell in enumerate(below.cells) if cell]
    if headed != filled[-len(headed) :]:
        return False
    return len(headed) > 1 or bool(FIGURE.fullmatch(below.cells[headed[0]][:40]))  # a lone cell may be a title
