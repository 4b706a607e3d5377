"""Reads text whose cells are parted by commas, semicolons or tabs."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from cells.columns import MAX_CELL_LENGTH
from cells.sheets.source import SheetError, SheetLine, Survey, check_cell_lengths, check_size
from cells.spellings import EXCEL_EPOCH, decimal_mark_of

DELIMITERS = "\t;,|"  # where two fit equally well, the one less often found inside a cell comes first
SEP_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
TEXT_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
GUARD = re.compile(r"(^|[;\t])'(?='*[=+\-@])")  # what write_csv puts before text that looks like a formula
KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how other programs keep the zero of 07


def delimited_sources(text: str) -> list["Delimited"]:
    if declared := SEP_LINE.match(text):
        return [Delimited(text[declared.end() :], declared[1])]
    head = text[:100_000]
    return [Delimited(text, mark) for mark in DELIMITERS if mark in head or mark == ","]


@dataclass
class Delimited:
    text: str
    delimiter: str
    name: str = ""
    epoch: date = EXCEL_EPOCH

    def records(self) -> Iterator[list[str]]:
        # Strict, because a quotation mark left open would otherwise swallow the rows after it.
        lines = (line[0] for line in TEXT_LINE.finditer(self.text))
        number = 0
        try:
            for cells in csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=True):
                number += 1
                yield cells
        except csv.Error as error:
            cause = "a cell that is too long, or " if "limit" in str(error) else ""
            raise SheetError(f'Row {number + 1} has {cause}a quotation mark (") that does not close a cell.') from None

    def lines(self) -> Iterator[SheetLine]:
        for number, written in enumerate(self.records(), 1):
            if any(written):
                cells = [unguarded(cell) for cell in written]
                if any(cells):
                    yield SheetLine(number, cells)

    def survey(self) -> Survey:
        count = 0
        figures: set[str] = set()
        for number, cells in enumerate(self.records(), 1):
            if any(cells):
                count += 1
                if max(map(len, cells)) > MAX_CELL_LENGTH:
                    check_cell_lengths(SheetLine(number, [unguarded(cell) for cell in cells]))
                check_size(count, len(cells) if any(cells[-1:]) else len(cells) - cells.count(""))
                figures.update(cell for cell in cells if "," in cell or "." in cell)
        return Survey(count, decimal_mark_of(figures))


def unguarded(cell: str) -> str:
    cell = cell.strip()
    if "'" in cell:
        return GUARD.sub(r"\1", cell)
    kept = KEPT_AS_TEXT.fullmatch(cell) if cell.startswith("=") else None
    return kept[1] if kept else cell
