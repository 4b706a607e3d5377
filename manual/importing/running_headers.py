"""Page numbers and running headers, and the sentences that they cut in two."""

import re
from collections import Counter
from itertools import groupby, pairwise

from manual.importing.blocks import Block, Document, Paragraph, PrintedTable, Span, gist
from manual.importing.limits import MAX_PARAGRAPH_LENGTH
from manual.importing.markers import label_of, without_start
from manual.importing.tables.continuations import continues

PAGE_NUMBERS, HEADERS = "Page numbers", "Page headers and footers"
PAGE = r"(Page|PAGE|Pg\.?) \d{1,4}"
PAGE_NUMBER = re.compile(
    rf".*\b{PAGE} ?(of|OF|de|sur|/) ?\d{{1,4}}( [^a-z].*[^.])?|(?i:{PAGE}( of \d+)?)|[-–—] ?\d{{1,4}} ?[-–—]"
)
OF_THE_WHOLE = re.compile(r"(?i)manual|manuel|insurance|assurance|company|mutual")
LONGEST_HEADER = 100
LEAST_REPEATS = 3


def set_aside_page_numbers(document: Document) -> None:
    short = [block for block in document.paragraphs if len(block.text) <= LONGEST_HEADER and block.kind != "code"]
    numbers = {block: PAGE_NUMBERS for block in short if PAGE_NUMBER.fullmatch(block.text) and not _cites(block)}
    # A bare number, or a line that ends "Page 3", counts only in a series that goes up by one.
    series: dict[str, list[tuple[int, Paragraph]]] = {}
    for block in short:
        if (match := re.fullmatch(r"(|.*\b(?:Page|PAGE) |.* \| )(\d{1,4})", block.text)) and not _cites(block):
            series.setdefault(match[1], []).append((int(match[2]), block))
    order = {block: i for i, block in enumerate(document.blocks)}
    for words, found in series.items():
        steps = [(a, b) for (m, a), (n, b) in pairwise(found) if n == m + 1 and (words or order[b] - order[a] > 2)]
        if len(steps) >= LEAST_REPEATS - 1:
            numbers |= {block: PAGE_NUMBERS for step in steps for block in step}
    document.drop(numbers)


def _cites(block: Paragraph) -> bool:
    return block.style == "bullet" or bool(re.search(r"\b(?i:see|on|to|at|in) (Page|PAGE)", block.text))


def set_aside_running_headers(document: Document) -> None:
    """Headings repeat too. A header is a repeated line that also turns up where no heading would."""
    lines = [block for block in document.paragraphs if block.kind != "code" and len(block.text) < 2 * LONGEST_HEADER]
    counts = Counter(gist(block.text) for block in lines)
    repeated = {block for block in lines if counts[gist(block.text)] >= LEAST_REPEATS}
    runs = [list(run) for _, run in groupby(document.blocks, lambda block: block in repeated)]
    in_the_way: set[Block] = set()
    for i, run in enumerate(runs):
        if run[0] in repeated:
            before, after = runs[i - 1][-1] if i else None, runs[i + 1][0] if i + 1 < len(runs) else None
            in_the_way.update(run if _cut_apart(before, after) else _beside_page_break(run, after))
    printings: dict[tuple[str, bool], list[Paragraph]] = {}
    for block in lines:
        if block in repeated and _could_be_header(block):
            printings.setdefault((gist(block.text), block.text.isupper()), []).append(block)
    follower: dict[Block, Block] = dict(pairwise(document.blocks))
    reasons: dict[Paragraph, str] = {}
    for found in printings.values():
        if sum(block in in_the_way for block in found) >= max(2, len(found) / 4):
            reasons |= {block: HEADERS for block in found if block is not document.blocks[0]}
            tables = [table for block in found if isinstance(table := follower.get(block), PrintedTable)]
            for table in (
                tables if len(tables) == len(found) and not OF_THE_WHOLE.search(found[0].text) else []
            ):  # a header of table pages only is their title
                table.running_title = found[0].text
    _unglue(document, {block.text for block in reasons})
    document.drop(reasons)


def restore_table_titles(document: Document) -> None:
    """Once its pages are joined, a table gets one printing of its running title back, as a line above it."""
    blocks: list[Block] = []
    for block in document.blocks:
        if isinstance(block, PrintedTable) and block.running_title in document.aside.get(HEADERS, []):
            document.aside[HEADERS].remove(block.running_title)
            blocks.append(Paragraph([Span(block.running_title)], block.line))
        blocks.append(block)
    document.blocks = blocks


def _could_be_header(block: Paragraph) -> bool:
    is_line = block.kind in ("text", "heading") and 3 < len(block.text) <= LONGEST_HEADER
    return is_line and block.text[-1] not in ".:;," and not block.text[0].islower()


def _beside_page_break(run: list[Block], after: Block | None) -> list[Block]:
    following = [*run[1:], after]
    return [block for block, next_ in zip(run, following, strict=True) if block.new_page or (next_ and next_.new_page)]


def _cut_apart(before: Block | None, after: Block | None) -> bool:
    if isinstance(before, PrintedTable) and isinstance(after, PrintedTable):
        return continues(before, after)
    if isinstance(before, Paragraph) and isinstance(after, Paragraph):
        one, other = (label_of(block.text).strip("().") for block in (before, after))
        counts_on = one.isdecimal() and other == str(int(one) + 1) and len(before.text) > 60
        return counts_on or _one_sentence(before, after)
    return False


def _one_sentence(before: Paragraph, after: Paragraph) -> bool:
    unfinished = len(before.text) > 40 and (before.text[-1].isalnum() or before.text[-1] in ",-")
    goes_on = after.kind == "text" and after.text[0].islower() and after.text not in ("or", "and", "et", "ou")
    return before.kind in ("text", "item") and unfinished and goes_on


def _unglue(document: Document, headers: set[str]) -> None:
    """A converter sometimes runs a header into the bold line after it."""
    for block in document.paragraphs:
        if len(block.spans) > 1 and block.spans[0].text in headers and block.spans[1].bold:
            document.set_aside(HEADERS, block.spans[0].text)
            block.spans = without_start(block.spans, len(block.spans[0].text))
            block.__post_init__()


def rejoin_sentences(document: Document) -> None:
    blocks: list[Block] = []
    for block in document.blocks:
        last = blocks[-1] if blocks else None
        if (
            isinstance(last, Paragraph)
            and isinstance(block, Paragraph)
            and (block.new_page or (last.kind == "text" and block.line))
            and _one_sentence(last, block)
            and len(last.spans) < 50
            and len(last.text) + len(block.text) < MAX_PARAGRAPH_LENGTH // 5
        ):
            last.extend(block.spans)
        else:
            blocks.append(block)
    document.blocks = blocks
