"""Cuts each page into the frames that are read one after another: all of it, or its columns of text."""

from collections import Counter
from itertools import groupby
from statistics import median

from manual.importing.pdf.lines import is_list_label, without_label
from manual.importing.pdf.pages import Frame, Line, Page, Pdf, Phrase

FEWEST_LINES = 4  # in each column


def find_frames(pdf: Pdf) -> None:
    for page in pdf.pages:
        page.frames = _frames(_with_side_headings_in_line(page.lines), page) or [Frame([])]
        for table in page.tables:
            min(page.frames, key=lambda frame: _distance(frame, table.box.left, table.box.top)).tables.append(table)


def _with_side_headings_in_line(lines: list[Line]) -> list[Line]:
    """Bold headings in the margin, each beside several lines of prose, go before their text."""
    starts = Counter(round(phrase.left) for line in lines for phrase in line.phrases[-1:] if len(phrase.words) > 7)
    if not starts:
        return lines
    ((edge, count),) = starts.most_common(1)
    sides = [(line, *_sides([line], edge - 2)) for line in lines if not _crosses(line, edge - 2)]
    beside = [(margin[0], text[0]) for _, margin, text in sides if margin and text]
    if not beside or count < 3 * len(beside) or not all(_is_side_heading(*pair) for pair in beside):
        return lines
    parted = {id(line): (margin, text) for line, margin, text in sides}
    in_line: list[Line] = []
    heading_at = None  # where the heading that the line above began stands
    for line in lines:
        margin, text = parted.get(id(line), ([], [line]))
        if margin and heading_at is not None and line.baseline - in_line[-1].baseline < 1.5 * line.size:
            words = [*in_line[heading_at].words, *margin[0].words]
            for word in words:
                word.baseline = in_line[heading_at].baseline
            in_line[heading_at] = Line([Phrase(words)])
        else:
            heading_at = len(in_line) if margin else None
            in_line += margin
        in_line += text
    return in_line


def _is_side_heading(margin: Line, text: Line) -> bool:
    is_label = is_list_label(margin.text) or any(map(str.isdigit, margin.words[-1].text))
    return margin.bold and not text.bold and len(margin.phrases) == 1 and not is_label


def _distance(frame: Frame, left: float, top: float) -> float:
    if not frame.lines:
        return 0
    above = max(frame.lines[0].top - top, top - frame.lines[-1].bottom, 0)
    beside = max(min(line.left for line in frame.lines) - left - 20, left - max(line.right for line in frame.lines), 0)
    return above + 5 * beside


def _frames(lines: list[Line], page: Page) -> list[Frame]:
    gutter = _gutter(lines, page)
    if gutter is None:
        return [Frame(lines)] if lines else []
    frames: list[Frame] = []
    is_last_whole = False
    for is_crossed, group in groupby(lines, lambda line: _crosses(line, gutter)):
        run = list(group)
        left, right = _sides(run, gutter)
        if not is_crossed and _is_prose(left, page) and (_is_prose(right, page) or _runs_on(left, right)):
            frames += [Frame(left), *(_frames(right, page))]
            is_last_whole = False
        elif is_last_whole:
            frames[-1].lines += run
        else:
            frames.append(Frame(run))
            is_last_whole = True
    return frames


def _crosses(line: Line, gutter: float) -> bool:
    return any(phrase.left < gutter < phrase.right for phrase in line.phrases)


def _sides(lines: list[Line], gutter: float) -> tuple[list[Line], list[Line]]:
    left = [[phrase for phrase in line.phrases if phrase.right <= gutter] for line in lines]
    right = [[phrase for phrase in line.phrases if phrase.right > gutter] for line in lines]
    return [Line(phrases) for phrases in left if phrases], [Line(phrases) for phrases in right if phrases]


def _gutter(lines: list[Line], page: Page) -> float | None:
    """Where most long phrases start, well in from the margin, with few across it."""
    if len(lines) < FEWEST_LINES:
        return None
    margin = min(line.left for line in lines)
    starts = [
        round(phrase.left)
        for line in lines
        for phrase in line.phrases
        if len(phrase.words) > 3 and margin + 0.22 * page.width < phrase.left < 0.7 * page.width
    ]
    places = [place - 4 for place in sorted(set(starts)) if starts.count(place) >= 2]
    crossings = {place: sum(_crosses(line, place) for line in lines) for place in places}
    return min(crossings, key=crossings.__getitem__, default=None)


def _is_prose(lines: list[Line], page: Page) -> bool:
    """Its lines are long, and many go on with a sentence. A table's wrapped cells are narrower, or start afresh."""
    if len(lines) < FEWEST_LINES:
        return False
    whole = [line for line in lines if len(without_label(line)) == 1]
    if len(whole) < 0.6 * len(lines) or median(len(line.words) for line in whole) < 4:
        return False
    go_on = sum(line.text[0].islower() for line in whole)
    return median(line.right - line.left for line in whole) > 0.22 * page.width and go_on > 0.3 * len(whole)


def _runs_on(left: list[Line], right: list[Line]) -> bool:
    """The last column of a text may be short."""
    return bool(right) and len(left) > 3 * len(right) and right[0].top < left[0].bottom + left[0].size
