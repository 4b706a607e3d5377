"""Settles whether a column's dates put the day or the month first."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from cells.spellings import ISO_DATE, DateOrder

NUMERIC_DATE = re.compile(r"\b([0-9]{1,2}) ?([-/. ]) ?([0-9]{1,2}) ?\2 ?[0-9]{4}(?![0-9])")
MONTHS_IN_YEAR = 12


class ColumnDates(NamedTuple):
    order: DateOrder  # "" where no date shows it, or two disagree
    row: int = 0  # the first that shows it
    example: str = ""
    # A spreadsheet set for the other order makes a wrong date of 04/03/2027, and leaves 23/04/2027 as text.
    maybe_swapped: tuple[int, ...] = ()


def column_dates(cells: Iterable[tuple[int, str]]) -> ColumnDates:
    """From a column's cells, each with its row number."""
    shown: dict[DateOrder, tuple[int, str]] = {}
    swappable: list[int] = []
    has_late_day = False
    for number, cell in cells:
        numeric = NUMERIC_DATE.search(cell[:80])
        if ISO_DATE.match(cell):
            month, day = int(cell[5:7]), int(cell[8:10])
            has_late_day = has_late_day or day > MONTHS_IN_YEAR
            if day != month:
                swappable.append(number)
        elif numeric:
            first, second = int(numeric[1]), int(numeric[3])
            if second <= MONTHS_IN_YEAR < first <= 31:
                shown.setdefault("day first", (number, cell))
            elif first <= MONTHS_IN_YEAR < second <= 31:
                shown.setdefault("month first", (number, cell))
    if len(shown) != 1:
        return ColumnDates("")
    ((order, (row, example)),) = shown.items()
    return ColumnDates(order, row, example, () if has_late_day else tuple(swappable))
