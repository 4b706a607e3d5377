"""What a CSV file and a worksheet have in common, and the limits on both."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from string import ascii_uppercase
from typing import NamedTuple, Protocol

from cells.columns import MAX_CELL_LENGTH

MAX_FILE_BYTES = 50 * 2**20
MAX_UNPACKED_BYTES = 300 * 2**20
MAX_SHEET_ROWS = 200_000
MAX_SHEET_COLUMNS = 500
MAX_SHEET_CELLS = 10_000_000
MAX_SHEET_TEXT = 50_000_000  # characters, each time that a cell repeats them
HEADER_WITHIN = 30  # the header is among this many filled rows at the top


class SheetError(ValueError):
    """The whole file is refused. The message says why, for the person who sent it."""


@dataclass(slots=True)
class SheetLine:
    """A row that is not blank, before its cells have names. The sets and keys are positions in `cells`."""

    number: int
    cells: list[str]
    faults: dict[int, str] = field(default_factory=dict)
    struck: set[int] = field(default_factory=set)  # wholly struck out; the text is still in `cells`
    amended: set[int] = field(default_factory=set)  # partly struck out; that part is not
    bold: set[int] = field(default_factory=set)
    spans: dict[int, int] = field(default_factory=dict)  # how many columns a merged cell covers

    def copy_cell(self, position: int, origin: "SheetLine", origin_position: int) -> None:
        self.cells += [""] * (position + 1 - len(self.cells))
        self.cells[position] = origin.cells[origin_position]
        if origin_position in origin.faults:
            self.faults[position] = origin.faults[origin_position]
        if origin_position in origin.struck:
            self.struck.add(position)

    def spread_merged_cells(self) -> None:
        """Repeats a cell merged across in each of its columns."""
        for first, width in self.spans.items():
            for position in range(first + 1, first + width):
                self.copy_cell(position, self, first)

    def address(self, position: int) -> str:
        return f"{letters(position)}{self.number}"


class Survey(NamedTuple):
    lines: int
    decimal_mark: str
    hidden_rows: Sequence[int] = ()  # the numbers of filled rows that a spreadsheet program does not show
    hidden_columns: Collection[int] = ()
    notices: Sequence[str] = ()


class SheetSource(Protocol):
    """One way to read a file: one of its worksheets, or its text cut at one delimiter."""

    name: str
    delimiter: str
    epoch: date  # day number 0

    def lines(self) -> Iterator[SheetLine]: ...

    def survey(self) -> Survey:
        """A quick pass over all of it. Raises SheetError past a limit."""


class TextMeter:
    """Counts the text of lines as they are read, and raises SheetError past a limit."""

    def __init__(self) -> None:
        self.characters = self.cells = 0

    def add(self, line: SheetLine) -> None:
        length = sum(map(len, line.cells))
        if length > MAX_CELL_LENGTH:
            check_cell_lengths(line)
        self.characters += length
        self.cells += len(line.cells) - line.cells.count("")
        check_text_size(self.characters)
        check_cell_count(self.cells)


def check_cell_lengths(line: SheetLine) -> None:
    for position, cell in enumerate(line.cells):
        if len(cell) > MAX_CELL_LENGTH:
            raise SheetError(f"Cell {line.address(position)} has more than {MAX_CELL_LENGTH:,} characters. Shorten it.")


def check_text_size(characters: int) -> None:
    if characters > MAX_SHEET_TEXT:
        raise SheetError(f"The file's cells hold more than {MAX_SHEET_TEXT:,} characters. Shorten them, or split it.")


def check_cell_count(cells: int) -> None:
    if cells > MAX_SHEET_CELLS:
        raise SheetError(f"The file has more than {MAX_SHEET_CELLS:,} cells. Split it.")


def check_size(rows: int, columns: int = 0) -> None:
    if rows > MAX_SHEET_ROWS + HEADER_WITHIN:
        raise too_many_rows(MAX_SHEET_ROWS)
    if columns > MAX_SHEET_COLUMNS:
        raise too_many_columns()
    check_cell_count(rows * columns)


def too_many_rows(limit: int) -> SheetError:
    return SheetError(f"The file has more than {limit:,} rows. Split it.")


def too_many_columns() -> SheetError:
    return SheetError(f"The file has more than {MAX_SHEET_COLUMNS} columns.")


def letters(position: int) -> str:
    """A column as a spreadsheet names it: A for 0, AA for 26."""
    before = letters(position // 26 - 1) if position >= 26 else ""
    return before + ascii_uppercase[position % 26]


def position_of(column_letters: str) -> int:
    number = 0
    for letter in column_letters.upper():
        number = number * 26 + ascii_uppercase.index(letter) + 1
    return number - 1
