"""Streams the rows under a sheet's header, with each cell named and each doubt noted."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from cells.sheets.date_order import ColumnDates, column_dates
from cells.sheets.headers import Header
from cells.sheets.source import SheetLine, SheetSource, letters
from cells.spellings import ISO_DATE, SpellingError, first_few, quoted, read_date

MOST_LISTED = 10
TOTAL = re.compile(r"(grand |sub-? ?|sous-)?(totals?|totaux|sum) ?:?", re.IGNORECASE)
SPLIT_FIGURE = re.compile(r"\$?[0-9]{1,3},0[0-9]{2}|\$[0-9]{1,3},[0-9]{3}|[0-9]{1,3},500")
STRUCK = "It is struck out. Clear the cell, or remove the line through it."


def listed(items: Sequence[object]) -> str:
    return first_few(items, MOST_LISTED)


def too_many_cells(row: int, delimiter: str) -> str:
    remedy = f"Put quotation marks around any cell that holds {quoted(delimiter)}."
    return f"Row {row} has more cells than the header. {remedy}"


class SheetRow(NamedTuple):
    number: int  # as a spreadsheet program shows it
    cells: dict[str, str]  # the expected columns that the file has, by name; an empty cell is ""
    others: dict[str, str]  # the rest, by title
    faults: list[str]  # why the row cannot be trusted; each names the row
    is_total: bool  # its first filled cell says so


@dataclass
class Sheet:
    """Iterate for its rows, as often as needed. That can still raise SheetError, if a workbook is damaged."""

    source: SheetSource
    header: Header
    size: int  # how many rows to expect
    decimal_mark: str  # for read_number: the mark that the file's figures show, or ""
    notices: list[str]  # more may come once the rows have been read
    dates: dict[str, ColumnDates] = field(default_factory=dict, init=False)  # by column name, once asked for

    def __iter__(self) -> Iterator[SheetRow]:
        used = set((self.header.known or self.header.others).values())
        struck_rows: list[int] = []
        struck_cells: list[str] = []
        for line in self._lines():
            if _is_struck_out(line, used):
                struck_rows.append(line.number)
                continue
            if line.struck or line.amended:
                struck_cells += map(line.address, sorted(line.amended | (line.struck - used)))
            yield self._row(line, used)
        if struck_rows:
            self.note(f"Struck-out rows were left out: {listed(struck_rows)}.")
        if struck_cells:
            self.note(f"Struck-out text was not used, and the rest of its row was: {listed(struck_cells)}.")

    def note(self, notice: str) -> None:
        if notice not in self.notices:
            self.notices.append(notice)

    def date_in(self, name: str, cell: str) -> str:
        """A cell of a column of dates, as year-month-day if only this file can say which day it is."""
        if ISO_DATE.match(cell):
            return cell
        try:
            order = self._column_dates(name).order
            day = read_date(cell, order=order, epoch=self.source.epoch)
        except SpellingError:
            return cell
        try:
            return cell if read_date(cell) == day else day.isoformat()
        except SpellingError:
            dates = self.dates[name]
            self.note(f"{self._title(name)} was read with the {order}, as in row {dates.row}: {quoted(dates.example)}.")
            return day.isoformat()

    def _column_dates(self, name: str) -> ColumnDates:
        if name not in self.dates:
            position = self.header.known[name]
            lines = (line for line in self._lines() if position not in line.struck)
            self.dates[name] = column_dates((line.number, line.cells[position]) for line in lines)
            if self.dates[name].maybe_swapped and not self.source.delimiter:
                self.note(
                    f"{self._title(name)} mixes dates with text, so a spreadsheet may have swapped day and month. "
                    f"Check these rows: {listed(self.dates[name].maybe_swapped)}."
                )
        return self.dates[name]

    def _title(self, name: str) -> str:
        return f"The column {quoted(self.header.titles[self.header.known[name]])}"

    def _lines(self) -> Iterator[SheetLine]:
        """Each is at least as wide as the header."""
        titles = self.header.titles
        for line in self.source.lines():
            is_repeated_header = len(titles) > 1 and line.cells == titles  # as in a long report
            if line.number > self.header.number and not is_repeated_header:
                line.spread_merged_cells()
                line.cells += [""] * (len(titles) - len(line.cells))
                yield line

    def _row(self, line: SheetLine, used: Collection[int]) -> SheetRow:
        header, cells = self.header, line.cells
        causes = line.faults | dict.fromkeys(line.struck, STRUCK)
        faults = [f"Row {line.number}, {header.titles[i]}: {cause}" for i, cause in causes.items() if i in used]
        if self._has_extra_cells(cells):
            faults.append(too_many_cells(line.number, self.source.delimiter))
        others = {title: cells[position] for title, position in header.others.items()}
        if len(header.known) + len(others) < len(cells):
            for position, cell in enumerate(cells):
                if cell and not (position < len(header.titles) and header.titles[position]):
                    others[f"Column {letters(position)}"] = cell
        known = {name: cells[position] for name, position in header.known.items()}
        return SheetRow(line.number, known, others, faults, bool(TOTAL.fullmatch(next(filter(None, cells), ""))))

    def _has_extra_cells(self, cells: list[str]) -> bool:
        width = len(self.header.titles)
        if not self.source.delimiter or len(cells) <= width:
            return False
        if any(cells[width:]):
            return True
        # 1,000 without quotation marks may have pushed an empty last cell past the header.
        pairs = (f"{left},{right}" for left, right in pairwise(cells))
        return self.source.delimiter == "," and any(map(SPLIT_FIGURE.fullmatch, pairs))


def _is_struck_out(line: SheetLine, used: Collection[int]) -> bool:
    """A remark such as “sold” may stand beside a struck-out row without a line through it."""
    if not line.struck:
        return False
    filled = {position for position, cell in enumerate(line.cells) if cell}
    return line.struck >= (filled.intersection(used) or filled)
