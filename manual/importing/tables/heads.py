"""Tells a table's heading rows from its body, and gives each column one label."""

import re
from collections import Counter
from itertools import pairwise

from manual.importing.blocks import PrintedTable

FIGURE = re.compile(r"[-−+($ ]{0,3}\.?\d[\d,. ]*[%)$ ]{0,3}")
MOST_HEAD_ROWS = 4


def is_figure(cell: str) -> bool:
    return len(cell) < 30 and bool(FIGURE.fullmatch(cell))


def is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"(19|20)\d\d", cell))


def _shape(row: list[str]) -> list[str]:
    return [re.sub(r"\d[\d,.]*", "9", re.sub(r"[^\W\d]+( [^\W\d]+)*", "a", cell)) for cell in row]


def _is_scale(cells: list[str]) -> bool:
    """Limits, deductibles and years head columns: round amounts, or whole numbers that count up or down."""
    figures = [re.sub(r"[$, ]", "", cell) for cell in cells if is_figure(cell)]
    if len(figures) < 2 or not all(map(str.isdecimal, figures)) or len(set(figures)) < 2:
        return False
    numbers = [int(figure) for figure in figures]
    return all(n and n % 50 == 0 for n in numbers) or {b - a for a, b in pairwise(numbers)} in ({1}, {-1})


def _is_head(row: list[str], below: list[list[str]]) -> bool:
    if any(len(cell) > 100 for cell in row[1:]) and sum(map(bool, row)) < 3:
        return False
    figures = sum(map(is_figure, row[1:]))
    if not below:
        return False
    if not figures:
        is_like_next = _shape(row[1:]) == _shape(below[0][1:]) and any(cell[:1].isdigit() for cell in row[1:])
        return not (is_like_next or is_figure(row[0]) or re.fullmatch(r"\d{1,3}[A-Z]", row[0])) or is_year(row[0])
    named = row[0] == "" or (not is_figure(row[0]) and _shape(row[:1]) != _shape(below[0][:1]))
    return (_is_scale(row[1:]) and (named or _shape(row) != _shape(below[0]) or not _is_scale(below[0][1:]))) or (
        named and figures * 2 < sum(map(bool, row[1:])) and _shape(row[1:]) != _shape(below[0][1:])
    )


def _is_lower_head(above: list[str], row: list[str], below: list[list[str]]) -> bool:
    if not below or any(len(cell) > 60 for cell in row) or not any(row[1:]):
        return False
    over_figures = [
        cell for i, cell in enumerate(row) if i and cell and sum(is_figure(r[i]) for r in below) * 3 > len(below)
    ]
    if not any(map(is_figure, row)):
        is_short = all(len(cell) < 20 and cell[:1].isalpha() for cell in row if cell)
        if not row[0] and "" in above and is_short and sum(bool(each[0]) for each in below) > 0.7 * len(below):
            return True
        placeholders = all(
            re.fullmatch(r"(?i)n/?a|nil|none|free|-+|(no|not|refer|incl)\b.*|included", cell) for cell in over_figures
        )

        return bool(over_figures) and not placeholders and (not row[0] or "" in above or len(over_figures) > 1)
    return (
        (not row[0] or row[0] == above[0]) and _is_scale(row[1:]) and ("" in above[1:] or len(set(above)) < len(above))
    )


def count_heads(table: PrintedTable) -> int:
    rows = [row + [""] * (table.width - len(row)) for row in table.rows[: MOST_HEAD_ROWS + 12]]
    count = table.marked_heads or int(bool(rows) and _is_head(rows[0], rows[1:]))
    while 0 < count < min(MOST_HEAD_ROWS, len(rows)) and _is_lower_head(
        rows[count - 1], rows[count], rows[count + 1 :]
    ):
        count += 1
    return min(count, len(table.rows) - 1)


def labels_of(heads: list[list[str]], width: int) -> tuple[list[str], bool]:
    """Each column's headings from the top down, and whether upper ones were spread over uneven runs of blanks."""
    rows = [row + [""] * (width - len(row)) for row in heads]
    uneven, starts = False, set[int]()
    for depth, row in enumerate(rows[:-1]):
        starts |= {i for i, cell in enumerate(row) if cell}
        widths: Counter[int] = Counter()
        for i in range(1, width):
            lower = rows[depth + 1 :]
            if i not in starts and row[i - 1] and all(any(each[at] for each in lower) for at in (i - 1, i)):
                row[i] = row[i - 1]
                widths[max(at for at in starts if at < i)] += 1
        uneven = uneven or len(set(widths.values())) > 1
    return [" ".join(dict.fromkeys(row[i] for row in rows if row[i])) for i in range(width)], uneven
