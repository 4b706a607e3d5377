"""Finds the tables whose columns are only lined up, with no rules between them."""

import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from manual.importing.pdf.lines import without_label
from manual.importing.pdf.pages import Frame, Line, Page, Pdf, TablePart, box_around
from manual.importing.pdf.tables.boundaries import find_boundaries
from manual.importing.pdf.tables.regions import read_region
from manual.importing.pdf.tables.values import is_column_number, is_scale, is_value, shape_of

CLAUSE_NUMBER = re.compile(r"[A-Z]?\d{1,3}(\.\d{1,3})*\.?|[A-Z]\.\d+(\.\d+)*|(?i:rule|section|part|article) \S{1,8}")
WIDEST_STEP = 4.6  # between the rows of one table, in type sizes
MOST_SINGLE_LINES = 8  # that a wrapped cell may add between two rows


def find_aligned_tables(pdf: Pdf) -> None:
    for page in pdf.pages:
        for frame in page.frames:
            taken = 0  # the lines before this one are in a table already
            for start, end in _runs(frame):
                part = _read(page, frame.lines[taken:start], frame.lines[start:end], frame.lines[end:])
                if part:
                    frame.tables.append(part)
                    taken = max(at for at, line in enumerate(frame.lines, 1) if line.middle <= part.box.bottom)
            frame.lines = [
                line for line in frame.lines if not any(table.box.holds(line.words[0]) for table in frame.tables)
            ]


def is_gapped(line: Line) -> bool:
    """Whether it has cells, unlike a list item or a numbered heading."""
    phrases = without_label(line)
    if len(line.phrases) == 2 and is_value(line.phrases[1].text) and line.phrases[0].text[-1] not in ".)•":
        return True
    if len(phrases) == 2 and CLAUSE_NUMBER.fullmatch(phrases[0].text) and not is_value(phrases[1].text):
        return not line.bold
    return len(phrases) > 1


def _has_values(line: Line) -> bool:
    return any(is_value(phrase.text) and not is_column_number(phrase.text) for phrase in line.phrases)


def _runs(frame: Frame) -> Iterator[tuple[int, int]]:
    """Stretches of lines that start and end with a gapped one, and keep to the same columns."""
    lines = frame.lines
    run: list[int] = []
    for at in (at for at, line in enumerate(lines) if is_gapped(line)):
        if run:
            last = lines[run[-1]]
            is_parted = any(last.middle < table.box.top < lines[at].middle for table in frame.tables)
            rows = [lines[each] for each in run[-8:]]
            if is_parted or not _goes_on(rows, lines[run[-1] + 1 : at], lines[at], lines[at + 1 : at + 3]):
                yield run[0], run[-1] + 1
                run = []
        run.append(at)
    if run:
        yield run[0], run[-1] + 1


def _goes_on(rows: list[Line], between: list[Line], line: Line, following: list[Line]) -> bool:
    last, model = rows[-1], max(reversed(rows), key=lambda row: len(row.phrases))
    size = max(last.size, line.size)
    step = max(below.baseline - above.baseline for above, below in pairwise([last, *between, line]))
    usual_step = median([below.baseline - above.baseline for above, below in pairwise(rows)] or [step])
    is_apart = step > max(1.3 * usual_step, 1.5 * size)
    fits = _bridges(line, model) + _bridges(model, line) == 0
    if step > WIDEST_STEP * size or len(between) > MOST_SINGLE_LINES or not 0.7 < line.size / last.size < 1.45:
        return False
    left = min(each.left for each in (*rows, line, *filter(is_gapped, following)))
    if last.bold and not any(map(_has_values, rows)):  # the last line of a tall heading is no title
        between = [
            single for single in between if single.baseline - last.baseline > 1.3 * size or _bridges(single, model)
        ]
    if any(_interrupts(single, model, left, is_apart=is_apart) for single in between):
        is_remark = len(between) == 1 and len(model.phrases) > 2 and between[0].left > model.left - size
        if not (is_remark and fits and _has_values(line) and not is_apart and not between[0].bold):
            return False
    if not any(map(_has_values, rows)):
        starts_again = line.bold and not last.bold and is_apart and len(rows) > 2
        return not starts_again and (fits or step < 2.6 * size)
    if _is_heading_row(line, rows) and (is_apart or between or (line.bold and not last.bold)):
        return len(rows) < 3 and not between and not is_apart  # it may be the lower row of the first headings
    if not fits and is_apart:
        return any(is_gapped(each) and _bridges(each, model) + _bridges(model, each) == 0 for each in following) or (
            not any(map(is_gapped, following)) and _has_values(line) and line.right < model.right + 2 * size
        )
    return True


def _bridges(line: Line, other: Line) -> int:
    """How many of the line's phrases reach over a gap of the other."""
    return sum(sum(map(phrase.overlaps, other.phrases)) > 1 for phrase in line.phrases)


def _interrupts(single: Line, model: Line, left: float, *, is_apart: bool) -> bool:
    """Whether a line with no gaps is prose or a heading, and not a wrapped cell or the name of a group of rows."""
    if _bridges(single, model) or single.size > 1.12 * model.size:
        return True
    stands_out = (single.bold or single.underlined) and not model.bold
    return (
        (stands_out and is_apart)
        or single.left < left - 6 * model.size
        or (is_apart and single.text.endswith(":") and len(single.words) > 4)
    )


def _is_heading_row(line: Line, rows: list[Line]) -> bool:
    """It has words, or a scale, over what were columns of figures."""
    last = next(row for row in reversed(rows) if _has_values(row))
    over_figures = [
        (phrase.text, figure.text)
        for phrase in line.phrases
        for figure in last.phrases
        if is_value(figure.text) and phrase.overlaps(figure)
    ]
    if not _has_values(line):
        is_table_of_words = 3 * sum(is_value(phrase.text) for phrase in last.phrases) <= len(last.phrases)
        if is_table_of_words and line.bold == last.bold:
            return False  # as where a column of codes holds “Refer” or “70 or 73”
        return bool(over_figures) or len(line.phrases) != len(last.phrases)
    has_corner = line.left < last.phrases[0].right or len(line.phrases) == len(last.phrases)
    labels = [phrase.text for phrase in line.phrases[1 if has_corner else 0 :]]
    is_unlike = sum(shape_of(text) != shape_of(figure) for text, figure in over_figures) * 2 > len(over_figures)
    is_repeat = labels == [phrase.text for phrase in rows[0].phrases[-len(labels) :]]
    return is_scale(labels) and not (has_corner and is_value(line.phrases[0].text)) and (is_unlike or is_repeat)


def _read(page: Page, above: list[Line], lines: list[Line], below: list[Line]) -> TablePart | None:
    gapped = [line for line in lines if is_gapped(line)]
    boundaries = find_boundaries(gapped + _interleaved(above[-1:] + lines + below[:1]))
    is_first_on_page = lines[0] is page.frames[0].lines[0] if page.frames[0].lines else False
    if not boundaries or (len(gapped) < 2 and not (is_first_on_page and _has_values(lines[0]))):
        return None
    if not _is_table(lines, gapped, boundaries):
        return None
    lines = _headings_above(above, lines, boundaries) + lines + _wrapped_below(lines, below, boundaries)
    return read_region(page, box_around(lines), boundaries)


def _interleaved(lines: list[Line]) -> list[Line]:
    """Cells that are centred in their row stand half a line from a wrapped one. Each such pair shows the row's gaps."""
    return [
        Line(sorted(upper.phrases + lower.phrases, key=lambda phrase: phrase.left))
        for upper, lower in pairwise(lines)
        if lower.baseline - upper.baseline < 0.85 * lower.size
        and not any(one.overlaps(other) for one in upper.phrases for other in lower.phrases)
    ]


def _is_table(lines: list[Line], gapped: list[Line], boundaries: list[float]) -> bool:
    """Unlike justified prose whose spaces happen to line up, or clauses with hanging numbers."""
    gaps = [(a.right, b.left) for line in gapped for a, b in pairwise(line.phrases) if "to" not in (a.text, b.text)]
    if not gaps:
        return False
    lined_up = [right - left for left, right in gaps if any(left <= place <= right for place in boundaries)]
    if len(lined_up) < 0.6 * len(gaps):
        return False
    if len(boundaries) == 1 and all(CLAUSE_NUMBER.fullmatch(line.phrases[0].text) for line in gapped):
        is_prose = median(len(line.words) for line in gapped) > 9 or any(line.text.endswith(".") for line in lines)
        if is_prose or len(gapped) < 3:
            return all(is_value(line.phrases[-1].text) for line in gapped)
    return len(gapped) > 3 or any(map(_has_values, gapped)) or median(lined_up) > 1.5 * lines[0].size


def _column_of(line: Line, boundaries: list[float]) -> int | None:
    """None if it crosses a boundary."""
    columns = {sum(place < edge for place in boundaries) for edge in (line.left + line.size, line.right - line.size)}
    return columns.pop() if len(columns) == 1 else None


def _headings_above(above: list[Line], lines: list[Line], boundaries: list[float]) -> list[Line]:
    """The top lines of a tall heading, and a heading that spans columns. A title is left where it is."""
    box, found = box_around(lines), [lines[0]]
    for line in reversed(above[-5:]):
        below = found[0]
        step = (below.baseline - line.baseline) / below.size
        if step > 2.1 or not 0.8 < line.size / below.size < 1.1 or line.text[-1] in ".:":
            break
        if step < 1.2 and line.bold == below.bold and line.right < below.left and not _has_values(below):
            found.insert(0, line)  # the first column's heading, set midway between two rows of headings
            continue
        if line.left < box.left - 2 * line.size or line.right > box.right + 5 * line.size:
            break
        column = _column_of(line, boundaries)
        is_centred = abs((line.left + line.right) - (box.left + box.right)) < 2 * line.size
        if line.left > boundaries[0] - line.size:
            is_over_scale = is_scale([phrase.text for phrase in below.phrases[1:]]) and len(line.words) < 7
            is_heading = is_over_scale or (step < 1.5 if is_centred and column is not None else not is_centred)
        else:
            is_heading = column == 0 and step < 1.35 and line.bold == below.bold and len(line.words) < 3
            is_heading = is_heading and not any(map(str.isdigit, line.text)) and not _has_values(below)
        if not is_heading:
            break
        found.insert(0, line)
    return found[:-1]


def _wrapped_below(lines: list[Line], below: list[Line], boundaries: list[float]) -> list[Line]:
    """The rest of the last row, and rows that have only one cell."""
    box, found = box_around(lines), [lines[-1]]
    steps = [lower.baseline - upper.baseline for upper, lower in pairwise(lines)] or [1.3 * lines[0].size]
    for line in below:
        last, step = found[-1], line.baseline - found[-1].baseline
        column = _column_of(line, boundaries)
        if is_gapped(line) or column is None or abs(line.size - last.size) > 0.06 * last.size:
            break
        if line.left < box.left - line.size or line.right > box.right + 6 * line.size:
            break
        if is_value(line.text):
            belongs = step < 1.2 * median(steps)
        else:
            is_indented = line.left > lines[-1].left + 0.4 * line.size and not line.bold
            belongs = step < 1.45 * line.size and (column > 0 or line.text[0].islower() or is_indented)
            belongs = belongs or (step < 0.88 * max(steps) and step < 1.05 * min(steps) and not line.bold)
        if not belongs:
            break
        found.append(line)
    return found[1:]
