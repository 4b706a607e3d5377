"""Sets aside what the pages repeat at their top and foot: running headers, footers and page numbers."""

import re
from collections import defaultdict

from manual.importing.blocks import gist
from manual.importing.pdf.pages import Line, Page, Pdf
from manual.importing.pdf.tables.values import is_value

RUNNING = "Running headers, footers and page numbers"
PAGE_NUMBER = re.compile(r"(page )?(#|[ivx]{1,6}|[a-z]{1,3} #|# #)( (of|de|sur) #)?")
MOST_LINES = 7  # in a header or a footer
MARGIN = 0.2  # of the page's height
SAME_PLACE = 9  # points; a scan's lines wander
Printings = dict[tuple[bool, str], list[tuple[int, float]]]  # by edge and words: each page, and how far from the edge


def set_aside_running_headers(pdf: Pdf) -> None:
    printings: Printings = defaultdict(list)
    for page in pdf.pages:
        for at_top in (True, False):
            for line in _outer_lines(page, at_top):
                for words in _signatures(line):
                    printings[at_top, words].append((page.number, _depth(page, line, at_top)))
    for page in pdf.pages:
        for at_top in (True, False):
            running = _running_lines(page, at_top, printings, len(pdf.pages))
            if at_top and running:
                page.header = running[-1].text
                if _starts_a_chapter(page, running, printings):
                    inner = _next_inwards(page, running, at_top)
                    is_printed_again = inner is not None and gist(inner.text) == gist(running[-1].text)
                    page.running_title = inner if is_printed_again else running.pop()
                page.header_lines = running
            for line in running:
                pdf.set_aside(RUNNING, page, line)
            page.lines = [line for line in page.lines if line not in running]


def _starts_a_chapter(page: Page, running: list[Line], printings: Printings) -> bool:
    """Under a header that many pages share, a line that only a few repeat is their title, where it first stands."""
    line = running[-1]
    if len(running) < 2 or len(line.phrases) > 1 or re.search(r"\d{4}|(?i:\bpage\b)", line.text):
        return False
    its_pages = {number for number, _ in printings[True, gist(line.text)]}
    most = max(len(printings[True, words]) for outer in running[:-1] for words in _signatures(outer))
    inner = _next_inwards(page, running, at_top=True)
    if inner and len(running) > 2 and line.baseline - running[-2].baseline < 1.6 * line.size:
        is_centred_under = abs((inner.left + inner.right) - (line.left + line.right)) < 2 * line.size
        if is_centred_under and len(inner.words) < 10 and len(inner.phrases) == 1:
            return False  # the page has a title of its own
    return len(its_pages) * 3 <= most and not its_pages & {page.number - 1, page.number - 2}


def _outer_lines(page: Page, at_top: bool) -> list[Line]:
    """From the edge inwards."""
    lines = page.lines if at_top else page.lines[::-1]
    return [line for line in lines[:MOST_LINES] if _depth(page, line, at_top) < MARGIN * page.height]


def _depth(page: Page, line: Line, at_top: bool) -> float:
    return line.baseline if at_top else page.height - line.baseline


def _signature(text: str) -> str:
    return re.sub(r"\d+", "#", gist(text))


def _signatures(line: Line) -> set[str]:
    """Of the whole line and of each long phrase, since a header's other half may name the chapter."""
    phrases = {_signature(phrase.text) for phrase in line.phrases if len(line.phrases) < 4}
    telling = {words for words in phrases if len(words) > 14 or re.match(r"page #", words)}
    return {gist(line.text), _signature(line.text)} | telling


def _running_lines(page: Page, at_top: bool, printings: Printings, page_count: int) -> list[Line]:
    outer = _outer_lines(page, at_top)
    repeated: list[Line] = []
    count = 0
    for place, line in enumerate(outer):
        is_number = bool(PAGE_NUMBER.fullmatch(_signature(line.text))) and len(line.phrases) == 1
        is_page_number = is_number and place == count and _stands_apart(page, outer[: place + 1], at_top)
        if place == 0 and not is_page_number and _counts_the_pages(page, line, at_top, printings):
            return [line]  # however near the text it stands
        # One line that changes from page to page may stand further out.
        if is_page_number or (place - count < 2 and _is_repeated(page, line, at_top, printings, page_count)):
            repeated.append(line)
            count = place + 1
    running = outer[:count]
    if not at_top and count == 1 and _ends_most_pages(outer[0], printings, page_count):
        return running  # however near a table comes to it
    while running and (running[-1] not in repeated or _belongs_to_the_body(page, running, at_top)):
        running.pop()
    changing = [line for line in running if line not in repeated and line.size > 1.15 * running[-1].size]
    return running[: running.index(changing[0])] if changing else running


def _is_repeated(page: Page, line: Line, at_top: bool, printings: Printings, page_count: int) -> bool:
    depth = _depth(page, line, at_top)
    is_like_a_title = at_top and line.bold and len(line.phrases) == 1 and depth > 0.075 * page.height
    # Each sheet of a workbook is printed at its own scale, which moves its header.
    may_be_scaled = at_top and len(line.words) > 2 and len(line.phrases) == 1 and not _is_prose(line)
    leeway = max(SAME_PLACE, 0.2 * depth) if may_be_scaled else SAME_PLACE
    for words in _signatures(line):
        if not re.search(r"[^\W\d]{2}", words) and len(line.phrases) > 1:
            continue  # a row of figures
        pages = {number for number, other in printings[at_top, words] if abs(other - depth) < leeway}
        is_numbered = "#" in words and line.bold and "page #" not in words and not PAGE_NUMBER.fullmatch(words)
        if is_numbered and (is_like_a_title or len(pages) < min(6, page_count - 1)):
            continue  # as “Area 1” and “Area 2” head their own pages
        is_on_a_neighbour = any(0 < abs(number - page.number) <= 2 for number in pages)
        is_near_the_edge = depth < 0.1 * page.height
        if _is_prose(line) and not is_near_the_edge and len(pages) * 2 < page_count:
            continue  # a stock sentence that happens to start or end several pages
        if len(pages) > 2 and (is_on_a_neighbour or is_near_the_edge):
            return True
        if len(pages) == 2 and is_on_a_neighbour and (page_count < 4 or depth < 0.07 * page.height or not at_top):
            return True
    return False


def _ends_most_pages(line: Line, printings: Printings, page_count: int) -> bool:
    words = _signature(line.text)
    pages = {number for number, _ in printings[False, words]}
    return len(re.findall(r"[^\W\d]{3,}", words)) > 2 and len(pages) > max(5, 0.7 * page_count) and words.count("#") < 5


def _is_prose(line: Line) -> bool:
    return len(line.words) > 5 and sum(word.text[0].islower() for word in line.words) > 0.7 * len(line.words)


def _counts_the_pages(page: Page, line: Line, at_top: bool, printings: Printings) -> bool:
    """A bare number, where the next pages or the last print the numbers next to it."""
    number = gist(line.text)
    if not (number.isdecimal() and len(number) < 6):
        return False
    return any(
        all(page.number + on in dict(printings.get((at_top, str(int(number) + on)), [])) for on in (way, 2 * way))
        for way in (1, -1)
    )


def _next_inwards(page: Page, lines: list[Line], at_top: bool) -> Line | None:
    ordered = page.lines if at_top else page.lines[::-1]
    return ordered[len(lines)] if len(ordered) > len(lines) else None


def _stands_apart(page: Page, lines: list[Line], at_top: bool) -> bool:
    inner = _next_inwards(page, lines, at_top)
    return inner is None or abs(inner.baseline - lines[-1].baseline) > 1.7 * max(inner.size, lines[-1].size)


def _belongs_to_the_body(page: Page, running: list[Line], at_top: bool) -> bool:
    """As a table's headings do, which every page repeats, and rows that only look alike."""
    line, inner = running[-1], _next_inwards(page, running, at_top)
    if inner is None:
        return False
    step = abs(inner.baseline - line.baseline) / max(line.size, inner.size)
    if re.search(r"\bpage #", _signature(line.text)):
        return False
    has_cells = len(line.phrases) > 1 and len(inner.phrases) > 1
    is_walled = any(rule.covers(line.middle) and rule.covers(inner.middle) for rule in page.verticals)
    if is_walled and len({round(rule.at) for rule in page.verticals if rule.covers(line.middle)}) > 2:
        return True
    if has_cells and step < 3:
        return len(line.phrases) > 2 or step < 2 or any(is_value(phrase.text) for phrase in inner.phrases)
    is_ruled_off = any(
        min(line.middle, inner.middle) < rule.at < max(line.middle, inner.middle) for rule in page.horizontals
    )
    is_apart_from_the_rest = len(running) == 1 or abs(running[-2].baseline - line.baseline) > 1.6 * line.size
    return step < 1.45 and not is_ruled_off and (is_apart_from_the_rest or len(inner.phrases) > 1)
