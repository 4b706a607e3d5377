"""What the worksheets of every kind of workbook share: merged cells, and the limits."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from cells.sheets.source import MAX_SHEET_COLUMNS, SheetError, SheetLine, Survey, TextMeter, check_size
from cells.spellings import EXCEL_EPOCH

MAX_SHEETS = 100
LAST_ROW = 1_048_576
DAMAGED = "The workbook is damaged. Open it in your spreadsheet program and save it again as .xlsx or CSV."
HAS_PASSWORD = "The workbook has a password. Save a copy without one."
SAVE_AGAIN = "Open the file in a spreadsheet program and save it again."
UNCALCULATED = f"Its formula has no stored value. {SAVE_AGAIN}"
STALE = f"The file says that its formula's stored value may be out of date. {SAVE_AGAIN}"
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}  # by code


@contextmanager
def damage_named() -> Iterator[None]:
    try:
        yield
    except SheetError:
        raise
    except Exception as error:  # the ZIP, XML and binary parsers each fail in many ways
        raise SheetError(DAMAGED) from error


def error_fault(error: str) -> str:
    return f"It shows the error {error}."


def check_sheet_count(count: int) -> None:
    if count > MAX_SHEETS:
        raise SheetError(f"The workbook has more than {MAX_SHEETS} sheets.")


class Merge(NamedTuple):
    """A merged cell. Rows count from 1 and columns from 0, and both ends are included."""

    first_row: int
    last_row: int
    first_column: int
    last_column: int


@dataclass
class SheetLayout:
    """What must be known of a whole sheet before its rows are read."""

    filled_rows: int = 0
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(first, min(last + 1, MAX_SHEET_COLUMNS)))


class Worksheet:
    """Each kind of workbook gives `stored_lines` and `scan`."""

    delimiter = ""

    def __init__(self, name: str, *, hidden: bool, epoch: date = EXCEL_EPOCH) -> None:
        self.name, self.hidden, self.epoch = name, hidden, epoch

    def stored_lines(self) -> Iterator[SheetLine]:
        """In order. The caller may change them."""
        raise NotImplementedError

    def scan(self) -> SheetLayout:
        raise NotImplementedError

    @cached_property
    def layout(self) -> SheetLayout:
        with damage_named():
            return self.scan()

    def survey(self) -> Survey:
        layout = self.layout
        check_size(layout.filled_rows)
        return Survey(layout.filled_rows, "", layout.hidden_rows, layout.hidden_columns, layout.notices)

    def lines(self) -> Iterator[SheetLine]:
        """A cell merged downwards belongs to each of its rows. One merged across is noted in `spans`."""
        starting: dict[int, list[Merge]] = {}
        for merge in self.layout.merges:
            starting.setdefault(merge.first_row, []).append(merge)
        open_merges: dict[int, tuple[Merge, SheetLine]] = {}  # by column
        meter = TextMeter()
        with damage_named():
            for count, line in enumerate(filter(lambda line: line.cells, self.stored_lines()), 1):
                if not 0 < line.number <= LAST_ROW:
                    raise SheetError(DAMAGED)
                check_size(count, len(line.cells) - line.cells.count(""))
                for merge in starting.get(line.number, ()):
                    if merge.first_column < len(line.cells):
                        open_merges[merge.first_column] = merge, _copy(line)
                for column, (merge, first_line) in list(open_merges.items()):
                    if line.number > merge.last_row:
                        del open_merges[column]
                    else:
                        _fill_merged_cell(line, merge, first_line)
                meter.add(line)
                yield line


class LoadedWorksheet(Worksheet):
    """For the kinds of workbook that must be read whole."""

    def __init__(self, name: str, *, hidden: bool, epoch: date = EXCEL_EPOCH) -> None:
        super().__init__(name, hidden=hidden, epoch=epoch)
        self.loaded: list[SheetLine] = []
        self.layout = SheetLayout()

    def add(self, line: SheetLine, *, hidden: bool) -> None:
        self.loaded.append(line)
        self.layout.filled_rows += 1
        if hidden:
            self.layout.hidden_rows.append(line.number)
        check_size(len(self.loaded), len(line.cells) - line.cells.count(""))

    def stored_lines(self) -> Iterator[SheetLine]:
        return map(_copy, self.loaded)


def _copy(line: SheetLine) -> SheetLine:
    return replace(line, cells=list(line.cells), faults=dict(line.faults), struck=set(line.struck), spans={})


def _fill_merged_cell(line: SheetLine, merge: Merge, first_line: SheetLine) -> None:
    column = merge.first_column
    line.copy_cell(column, first_line, column)
    if merge.last_column > column:
        line.spans[column] = min(merge.last_column + 1, MAX_SHEET_COLUMNS) - column
