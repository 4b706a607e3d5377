"""Tells figures from words, and a scale of limits or ages from a row of rates."""

import re
from collections.abc import Sequence
from itertools import pairwise

from cells.footnote_marks import without_footnote_marks
from cells.spellings import ISO_DATE

LONGEST_FIGURE = 40
NUMBER = r"[-−+($ ]{0,3}[.,]?\d[\d,. \xa0]*[kKM]?[%)$* ]{0,3}"
FIGURE = re.compile(NUMBER)
BAND = re.compile(
    rf"{NUMBER}((-|–|/|to |à ){NUMBER}){{1,2}}|{NUMBER}(\+|(and|or|&|et|ou) \w+)|([<>≤≥]=?|under|over|up to){NUMBER}",
    re.IGNORECASE,
)
NO_FIGURE = re.compile(r"[-–—*x]+|n\W?a\.?|s\W?o\.?|nil|none|free|#.+|(no|not|refer|incl\w*|see)\b.*", re.IGNORECASE)
YEAR = re.compile(r"(19|20)\d\d")


def is_figure(cell: str) -> bool:
    return len(cell) <= LONGEST_FIGURE and bool(FIGURE.fullmatch(without_footnote_marks(cell)))


def is_band(cell: str) -> bool:
    """Such as 16-20, 25+, Under 21 or the split limit 100/300."""
    return len(cell) <= LONGEST_FIGURE and bool(BAND.fullmatch(cell)) and not ISO_DATE.match(cell)


def stands_for_figure(cell: str) -> bool:
    """Such as N/A, Refer or Included."""
    return bool(NO_FIGURE.fullmatch(cell))


def is_words(cell: str) -> bool:
    return bool(cell) and not (is_figure(cell) or is_band(cell) or stands_for_figure(cell) or ISO_DATE.match(cell))


def is_scale(cells: Sequence[str]) -> bool:
    """Limits, deductibles, ages and years head columns: bands, round amounts in order, or even steps."""
    steps = list(dict.fromkeys(cell for cell in cells if cell))  # a scale repeats under each upper heading
    if len(steps) < 2 or not all(is_figure(step) or is_band(step) for step in steps):
        return False
    if any(map(is_band, steps)):
        return True
    digits = [re.sub(r"[$%,\s]|\.00$", "", without_footnote_marks(step)) for step in steps]
    digits = [each.lower().replace("k", "000").replace("m", "000000") for each in digits]
    if not all(map(str.isdecimal, digits)):
        return False
    numbers = list(map(int, digits))
    if all(number % 50 == 0 for number in numbers):
        return True
    gaps = {after - before for before, after in pairwise(numbers)}
    return gaps in ({1}, {-1}) or (len(gaps) == 1 and len(numbers) > 3)


def shape(cell: str) -> str:
    """Equal for cells of one pattern, such as T1 and T12."""
    return re.sub(r"\d[\d,.]*", "9", re.sub(r"[^\W\d]+( [^\W\d]+)*", "a", cell[:LONGEST_FIGURE]))
