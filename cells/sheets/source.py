"""What a CSV file and a worksheet have in common, and the limits on both."""

from collections.abc import Iterator, Sequence
from string import ascii_uppercase
from typing import NamedTuple, Protocol

MAX_FILE_BYTES = 50 * 2**20
MAX_UNPACKED_BYTES = 300 * 2**20
MAX_SHEET_ROWS = 200_000
MAX_SHEET_COLUMNS = 500
MAX_SHEET_CELLS = 10_000_000
HEADER_WITHIN = 30  # the header is among this many filled rows at the top


class SheetError(ValueError):
    """The whole file is refused. The message says why, for the person who sent it."""


class Line(NamedTuple):
    """A row that is not blank, before its cells have names."""

    number: int
    cells: list[str]
    faults: dict[int, str]  # by the cell's position


class Survey(NamedTuple):
    lines: int
    decimal_mark: str
    hidden: Sequence[int] = ()  # the numbers of filled rows that a spreadsheet program does not show


class Source(Protocol):
    """One way to read a file: one of its worksheets, or its text cut at one delimiter."""

    name: str
    delimiter: str

    def lines(self) -> Iterator[Line]: ...

    def survey(self) -> Survey:
        """A quick pass over all of it. Raises SheetError past a limit."""


def check_size(rows: int, columns: int = 0) -> None:
    if rows > MAX_SHEET_ROWS + HEADER_WITHIN:
        raise too_many_rows(MAX_SHEET_ROWS)
    if columns > MAX_SHEET_COLUMNS:
        raise SheetError(f"The file has more than {MAX_SHEET_COLUMNS} columns.")
    if rows * columns > MAX_SHEET_CELLS:
        raise SheetError(f"The file has more than {MAX_SHEET_CELLS:,} cells. Split it.")


def too_many_rows(limit: int) -> SheetError:
    return SheetError(f"The file has more than {limit:,} rows. Split it.")


def letters(position: int) -> str:
    """A column as a spreadsheet names it: A for 0, AA for 26."""
    return (letters(position // 26 - 1) if position >= 26 else "") + ascii_uppercase[position % 26]
