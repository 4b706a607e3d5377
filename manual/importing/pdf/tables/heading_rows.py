"""Counts a table's heading rows, and works out which columns each heading spans."""

import re
from itertools import takewhile
from typing import NamedTuple

from manual.importing.pdf.tables.placing import Piece
from manual.importing.pdf.tables.rows import PrintedRow
from manual.importing.pdf.tables.ruling import Ruling
from manual.importing.pdf.tables.values import is_column_number, is_scale, is_value, shape_of, stands_for_value

MOST_HEADING_ROWS = 8
AMOUNT_IN_WORDS = re.compile(r"(\$[\d,.]+|[\d.]+ ?%) (of|per|for|plus|each|de|du|par) ")  # as in “30% of the base rate”


class HeadingCount(NamedTuple):
    rows: int
    is_certain: bool


def count_heading_rows(
    rows: list[PrintedRow], cells: list[list[str]], ruling: Ruling, values: set[int]
) -> HeadingCount:
    marked = _marked_rows(rows, ruling)
    if not marked and is_form(cells):
        return HeadingCount(0, is_certain=True)
    if not values:
        if marked:
            return HeadingCount(marked, is_certain=True)
        is_heading = len(rows) > 2 and all(0 < len(cell) < 40 for cell in cells[0][1:])
        return HeadingCount(int(is_heading), is_certain=False)
    count = 0
    while count < min(MOST_HEADING_ROWS, len(rows) - 1):
        if not _is_heading(cells[count], cells[count + 1 :], values, is_marked=count < marked, is_first=count == 0):
            break
        if count >= marked and any(AMOUNT_IN_WORDS.match(cell) for cell in cells[count][1:]) and cells[count][0]:
            break
        if 0 < marked <= count and cells[count][0] and cells[count][0] != cells[count - 1][0]:
            break
        if count >= max(marked, 1) and _is_under_full_headings(cells[count - 1], cells[count], cells[count + 1]):
            break
        count += 1
    while count and not any(cells[count - 1][1:]):  # it names a group of rows
        count -= 1
    has_figures = any(is_value(cell) for row in cells[:count] for cell in row if not is_column_number(cell))
    return HeadingCount(count, is_certain=count <= marked or not has_figures)


def is_form(rows: list[list[str]]) -> bool:
    """Each row is a name, a colon and its answer."""
    return ":" in rows[0][0] and sum(row[0].endswith(":") for row in rows) * 2 > len(rows)


def _is_under_full_headings(above: list[str], row: list[str], below: list[str]) -> bool:
    """Each column has a heading of its own already, and the row's figures are written as the next row's are."""
    is_alike = all(is_value(a) and shape_of(a) == shape_of(b) for a, b in zip(row[1:], below[1:], strict=True))
    return is_alike and all(above[1:]) and len(set(above)) == len(above) and not any(map(is_value, above))


def _marked_rows(rows: list[PrintedRow], ruling: Ruling) -> int:
    """How many at the top are set apart from the rest: by shading, by bold type, or by the first of a few rules."""
    shaded = [ruling.is_shaded(row.top) for row in rows[: MOST_HEADING_ROWS + 3]]
    bold = [all(placed.line.bold for placed in row.lines) for row in rows[: MOST_HEADING_ROWS + 1]]
    is_striped = shaded[:4] in ([True, False, True, False], [True, False, True])
    for marks in ([] if is_striped else shaded, bold):
        count = len(list(takewhile(bool, marks)))
        if 0 < count < len(marks):
            return count
    bands = [row.band for row in rows]
    if len(set(bands)) * 2 <= len(rows) + 1 and bands.count(bands[0]) < min(MOST_HEADING_ROWS, len(rows)):
        return bands.count(bands[0])
    return 0


def _is_heading(row: list[str], below: list[list[str]], values: set[int], *, is_marked: bool, is_first: bool) -> bool:
    figures = {at: row[at] for at in values if stands_for_value(row[at]) and not is_column_number(row[at])}
    if not any(map(is_value, figures.values())):
        return is_marked or is_first or not figures
    sample = below[:6]
    is_like_below = {at: any(shape_of(cell) == shape_of(other[at]) for other in sample) for at, cell in figures.items()}
    if is_like_below.get(0):
        return False
    labels = [cell for at, cell in enumerate(row) if at and at in values and cell]
    once = list(dict.fromkeys(labels))
    has_words = sum(not stands_for_value(label) for label in labels) * 2 >= len(labels) > 1
    is_unlike = sum(is_like_below.values()) * 2 < len(is_like_below)
    if is_marked:
        return is_unlike or has_words or is_scale(once) or len(once) < len(labels) or not row[0]
    is_named = not row[0] or (0 in values and not is_value(row[0]))
    if has_words:
        return is_named or is_unlike
    return is_scale(once) and (is_named or is_unlike or (_are_round(once) and not _are_round(below[0][-len(once) :])))


def _are_round(labels: list[str]) -> bool:
    """As limits and deductibles are, or numbers that count up by one."""
    digits = [label.lstrip("$ ").replace(",", "") for label in labels]
    if not all(each.isdecimal() and len(each) < 15 for each in digits):
        return False
    numbers = list(map(int, digits))
    return all(number % 50 == 0 for number in numbers) or max(numbers) - min(numbers) == len(numbers) - 1 > 1


def spread_headings(rows: list[PrintedRow], heads: list[list[str]], body: list[PrintedRow], ruling: Ruling) -> None:
    """Where no walls show how far an upper heading reaches, repeats it over the columns that it must cover."""
    extents = _extents(body + rows[-1:], ruling)
    for depth in reversed(range(len(heads) - 1)):
        if len(rows[depth].lines) > 1:
            continue
        lower = [" ".join(filter(None, column)) for column in zip(*heads[depth + 1 :], strict=True)]
        pieces = [piece for piece in rows[depth].pieces if piece.last > 0]
        if not pieces or (ruling.is_grid and all(ruling.is_walled)):
            continue
        spans = _repeating_groups(pieces, lower) or [_span(piece, pieces, lower, extents, ruling) for piece in pieces]
        for piece in pieces:
            heads[depth][piece.first : piece.last + 1] = [""] * (piece.last + 1 - piece.first)
        for piece, span in zip(pieces, spans, strict=True):
            for column in span:
                if piece.text not in heads[depth][column]:
                    heads[depth][column] = f"{heads[depth][column]} {piece.text}".strip()


def _extents(rows: list[PrintedRow], ruling: Ruling) -> list[tuple[float, float]]:
    """How far the text of each column reaches."""
    phrases: dict[int, list[Piece]] = {}
    for piece in (piece for row in rows for piece in row.pieces if piece.first == piece.last):
        phrases.setdefault(piece.first, []).append(piece)
    return [
        (min(piece.phrase.left for piece in phrases[at]), max(piece.phrase.right for piece in phrases[at]))
        if at in phrases
        else (ruling.sides[at], ruling.sides[at + 1])
        for at in range(len(ruling.sides) - 1)
    ]


def _repeating_groups(pieces: list[Piece], lower: list[str]) -> list[range]:
    """Two headings over `BI PD BI PD` cover two columns each."""
    for start in range(pieces[0].first + 1):
        size, left_over = divmod(len(lower) - start, len(pieces))
        groups = [range(at, at + size) for at in range(start, len(lower), size or 1)]
        if len(pieces) < 2 or size < 2 or left_over or lower[start:] != lower[start : start + size] * len(pieces):
            continue
        if len(set(lower[start:])) > 1 and all(
            p.first in g or p.last in g for p, g in zip(pieces, groups, strict=True)
        ):
            return groups
    return []


def _span(
    piece: Piece, row: list[Piece], lower: list[str], extents: list[tuple[float, float]], ruling: Ruling
) -> range:
    phrase, word = piece.phrase, piece.phrase.words[0]
    others = [other for other in row if other is not piece]
    taken = {column for other in others for column in range(other.first, other.last + 1)}
    for rule in ruling.horizontals:  # a short rule under a heading shows its reach
        if 0 < rule.at - word.baseline < word.size and rule.covers(phrase.centre):
            under = [at for at, (left, right) in enumerate(extents) if rule.covers((left + right) / 2)]
            if 1 < len(under) < len(extents) and not taken.intersection(under):
                return range(under[0], under[-1] + 1)
    scale = [at for at, label in enumerate(lower) if at and label[:1] in tuple("$<≤0123456789")]
    if not others and is_scale([lower[at] for at in scale]) and scale[0] <= piece.last and piece.first <= scale[-1]:
        return range(scale[0], scale[-1] + 1)
    if piece.first == piece.last and extents[piece.first][0] < phrase.centre < extents[piece.first][1]:
        return range(piece.first, piece.first + 1)
    centred = [
        range(first, last + 1)
        for first in range(min(1, piece.first), piece.first + 1)
        for last in range(piece.last, len(extents))
        if abs((extents[first][0] + extents[last][1]) / 2 - phrase.centre) < 1.5 * word.size
        and not taken.intersection(range(first, last + 1))
    ]
    if others:
        return min(centred, key=len, default=range(piece.first, piece.last + 1))
    return max(centred, key=len, default=range(piece.first, piece.last + 1))
