"""Turns a matrix, whose headings are the values of a key, into one row for each of its rates."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cells.sheets.tables.cell_kinds import is_band, is_figure, is_scale, is_words, shape, stands_for_figure
from cells.spellings import fold

Level = list[str]  # one row of headings, over the columns that hold rates
CORNER = re.compile(r"(.+?) *(?:\\| / | by | x | × |↓) *(.+?)[ →]*")
NAMED_VALUE = re.compile(r"([^\W\d]\D*?)[ .:#]+(\$?\d\S*|[A-Z]{1,2}\d*)")  # Territory 1, Class A
TOP_WORDS = re.compile(r"(?i)\b(deductible|franchise|limit|model year)s?\b")
RATE = re.compile(r"\d*\.\d+")
FIGURES_IN_A_MATRIX = 0.8
UNNAMED_SIDE, UNNAMED_TOP, UNNAMED_VALUE = "Row", "Column", "Value"


class LongForm(NamedTuple):
    labels: list[str]  # the keys down the side, the keys across the top, then the values
    rows: list[list[str]]
    origins: list[int]  # the printed row that each came from
    side: int  # how many keys run down the side
    across: int  # and how many across the top


def side_width(headings: Sequence[Sequence[str]], rows: Sequence[Sequence[str]]) -> int:
    """How many columns stand before the rates, if the table is a matrix. Otherwise 0."""
    if not headings or not rows:
        return 0
    lowest = headings[-1]
    for side in range(1, min(len(lowest) - 1, 6)):
        if side > 1 and not is_words(lowest[side - 1]) and any(RATE.fullmatch(row[side - 1]) for row in rows[:200]):
            break  # a column of rates is no key, though its heading is missing
        levels = [list(level[side:]) for level in headings]
        corner = lowest[side - 1]
        is_marked = (not corner and not any(level[side - 1] for level in headings)) or "\\" in corner
        if all(levels[-1]) and (is_marked or any(map(_is_key, levels))) and _holds_rates(rows, side):
            return side
    return 0


def long_form(headings: Sequence[Sequence[str]], rows: Sequence[Sequence[str]], side: int) -> LongForm | None:
    """None if the rows or the columns cannot be told apart by their keys."""
    side_labels = [joined([level[index] for level in headings]) for index in range(side)]
    top_name = ""
    corner = CORNER.fullmatch(side_labels[-1])
    if corner:
        side_labels[-1], top_name = corner.groups()
    names, levels = _named_levels([list(level[side:]) for level in headings])
    if not levels:
        return None
    value_labels = [UNNAMED_VALUE]
    values = [UNNAMED_VALUE] * len(levels[0])
    if len(levels) > 1 and not _is_key(levels[-1]):  # each territory has its own Liability and Collision
        names.pop()
        values = levels.pop()
        value_labels = list(dict.fromkeys(values))
    tops = list(zip(*levels, strict=True))
    sides = [tuple(map(fold, row[:side])) for row in rows]
    if not (_all_differ([(*top, value) for top, value in zip(tops, values, strict=True)]) and _all_differ(sides)):
        return None
    names[-1] = names[-1] or top_name
    labels = [label or UNNAMED_SIDE for label in side_labels] + [name or UNNAMED_TOP for name in names] + value_labels
    long = LongForm(labels, [], [], side, len(levels))
    for origin, row in enumerate(rows):
        rates: dict[tuple[str, ...], dict[str, str]] = {}
        for top, value, cell in zip(tops, values, row[side:], strict=True):
            if cell:
                rates.setdefault(top, {})[value] = cell
        if not rates:  # a row with no rate at all is still a row
            rates[tops[0]] = {}
        for top, cells in rates.items():
            long.rows.append([*row[:side], *top, *(cells.get(label, "") for label in value_labels)])
            long.origins.append(origin)
    return long


def with_top_named(matrix: LongForm, title: str) -> LongForm:
    """Names a key across the top that has no heading: by a lone row's corner, the table's title, or its years."""
    labels, top = list(matrix.labels), matrix.side + matrix.across - 1
    if labels[top] != UNNAMED_TOP:
        return matrix
    named = [word.capitalize() for word in TOP_WORDS.findall(title) if fold(word) not in fold(" ".join(labels))]
    if matrix.side == 1 and len(set(matrix.origins)) == 1 and labels[0] != UNNAMED_SIDE:
        labels[0], labels[top] = UNNAMED_SIDE, labels[0]
    elif named:
        labels[top] = named[0]
    elif all(re.match(r"(19|20)\d\d\b", row[top]) for row in matrix.rows):
        labels[top] = "Year"
    return matrix._replace(labels=labels)


def joined(stacked: Sequence[str]) -> str:
    """A column's headings from the top down, as one label."""
    return " ".join(" ".join(dict.fromkeys(filter(None, stacked))).split())


def _named_levels(levels: list[Level]) -> tuple[list[str], list[Level]]:
    """A heading over all the columns, or a word that starts each of a row's headings, names that row's key."""
    names, keys, name = [], [], ""
    for level in levels:
        if len(set(level)) == 1:
            name = joined([name, level[0]])
            continue
        stem, values = _without_stem(level)
        names.append(stem or name)
        keys.append(values)
        name = ""
    return names, keys


def _without_stem(level: Level) -> tuple[str, Level]:
    matches = [match for match in map(NAMED_VALUE.fullmatch, level) if match]
    if len(matches) == len(level) and len({match[1] for match in matches}) == 1:
        return matches[0][1], [match[2] for match in matches]
    return "", level


def _is_key(level: Level) -> bool:
    if len(set(level)) < 2 or not all(level):
        return False
    if is_scale(level) or _without_stem(level)[0] or all(is_figure(cell) or is_band(cell) for cell in level):
        return True
    is_code = all(len(cell) <= 8 and any(map(str.isdigit, cell)) for cell in level)  # T1, T2
    return is_code and len(set(map(shape, level))) == 1


def _holds_rates(rows: Sequence[Sequence[str]], side: int) -> bool:
    cells = [cell for row in rows[:200] for cell in row[side:] if cell and not stands_for_figure(cell)]
    return bool(cells) and sum(not is_words(cell) for cell in cells) >= FIGURES_IN_A_MATRIX * len(cells)


def _all_differ(keys: Sequence[tuple[str, ...]]) -> bool:
    return len(set(keys)) == len(keys) and all(map(all, keys))
