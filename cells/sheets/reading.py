"""Finds the table in a CSV or XLSX file, and streams its rows."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import islice, pairwise
from pathlib import Path
from typing import IO, NamedTuple

from cells.decoding import DecodingError, decode
from cells.sheets.delimited import Delimited, delimited_sources, unguarded
from cells.sheets.headers import Expected, Header, Matcher
from cells.sheets.source import (
    HEADER_WITHIN,
    MAX_FILE_BYTES,
    MAX_SHEET_ROWS,
    Line,
    SheetError,
    Source,
    check_size,
    letters,
    too_many_rows,
)
from cells.sheets.workbook import worksheet_sources
from cells.spellings import first_few, quoted

LISTED_ROWS = 10
TOTAL = re.compile(r"(grand |sub-? ?|sous-)?(totals?|totaux|sum) ?:?", re.IGNORECASE)
OTHER_FILES = {
    rb"\xd0\xcf\x11\xe0": "an old Excel file (.xls), or a workbook with a password",
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"\x1f\x8b": "a compressed file",
    rb"\{\\rtf": "a word processor's file",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|table|\?xml)": "a web page or XML",
}


class SheetRow(NamedTuple):
    number: int  # as a spreadsheet program shows it
    cells: dict[str, str]  # the expected columns that the file has, by name; an empty cell is ""
    others: dict[str, str]  # the rest, by title
    faults: list[str]  # why the row cannot be trusted; each names the row
    is_total: bool  # its first filled cell says so


@dataclass
class Sheet:
    """Iterate for its rows, as often as needed. That can still raise SheetError, if a workbook is damaged."""

    source: Source
    header: Header
    size: int  # how many rows to expect
    decimal_mark: str  # for read_number: the mark that the file's figures show, or ""
    notices: list[str]

    def __iter__(self) -> Iterator[SheetRow]:
        header, width = self.header, len(self.header.titles)
        untitled = [position for position, title in enumerate(header.titles) if not title]
        for number, cells, cell_faults in self.source.lines():
            if number <= header.number or (width > 1 and cells == header.titles):  # long reports repeat their header
                continue
            faults = [
                f"Row {number}, {header.titles[position]}: {fault}"
                for position, fault in cell_faults.items()
                if position in header.known.values() or (not header.known and position in header.others.values())
            ]
            if self.source.delimiter and len(cells) > width and (any(cells[width:]) or self._split_figure(cells)):
                faults.append(
                    f"Row {number} has more cells than the header. "
                    f"Put quotation marks around any cell that holds {quoted(self.source.delimiter)}."
                )
            cells += [""] * (width - len(cells))
            others = {title: cells[position] for title, position in header.others.items()}
            others |= {f"Column {letters(i)}": cells[i] for i in (*untitled, *range(width, len(cells))) if cells[i]}
            known = {name: cells[position] for name, position in header.known.items()}
            yield SheetRow(number, known, others, faults, bool(TOTAL.fullmatch(next(filter(None, cells), ""))))

    def _split_figure(self, cells: list[str]) -> bool:
        """Whether 1,000 without quotation marks may have pushed an empty last cell past the header."""
        return self.source.delimiter == "," and any(
            re.fullmatch(r"\$?[0-9]{1,3},0[0-9]{2}|\$[0-9]{1,3},[0-9]{3}|[0-9]{1,3},500", f"{left},{right}")
            for left, right in pairwise(cells)
        )


def read_sheet(
    file: bytes | Path | IO[bytes],
    expected: Expected | None = None,
    *,
    max_rows: int = MAX_SHEET_ROWS,
    allow_misspelt: bool = False,
    side_sheets: Collection[str] = (),
) -> Sheet:
    """Raises SheetError. The file's bytes say what kind it is, whatever its name.

    `expected` gives each known column's label by its name. Without it, every column is one of a row's `others`.
    With `allow_misspelt`, the caller reports on other columns, and finds near misses in `header.misspelt`.
    `side_sheets` names worksheets, such as a template's help, that need no notice for going unread.
    """
    matcher = Matcher(expected or {})
    sources = _sources(bytes_of(file))
    found = [candidate for source in sources if (candidate := _candidate(source, matcher))]
    if not found:
        for source in sources:
            next(source.lines(), None)  # raises what stopped it
        raise SheetError("The file is empty.")
    best = max(found, key=lambda candidate: candidate.score)
    survey = best.source.survey()
    size = max(survey.lines - best.skipped, 0)
    if size > max_rows:
        raise too_many_rows(max_rows)
    check_size(size, len(best.line.cells) - best.line.cells.count(""))
    header = matcher.header(best.line.number, best.line.cells)
    if faults := header.faults[: len(header.faults) - len(header.misspelt)] if allow_misspelt else header.faults:
        raise SheetError(" ".join(faults[:10]))
    if expected and not header.known and not header.misspelt:
        wanted = ", ".join(label or name for name, label in islice(expected.items(), 8))
        raise SheetError(f"No row near the top is a header. It should name columns such as: {wanted}.")
    notices = []
    if unread := [quoted(c.source.name) for c in found if c.source.name not in (best.source.name, *side_sheets)]:
        notices.append(f"Only the sheet {quoted(best.source.name)} was read, not {', '.join(unread)}.")
    if hidden := [number for number in survey.hidden if number > header.number]:
        notices.append(f"Hidden and filtered rows were read too: {listed_rows(hidden)}.")
    if expected and not allow_misspelt and (others := list(header.others)):
        named = ", ".join(quoted(title) + matcher.hint(title, header) for title in others)
        notices.append(f"Not used: the column{'s' * (len(others) > 1)} {named}.")
    return Sheet(best.source, header, size, survey.decimal_mark, notices)


def listed_rows(numbers: list[int]) -> str:
    return first_few(numbers, LISTED_ROWS)


def read_pasted(text: str) -> list[list[str]]:
    """The cells that a spreadsheet program put on the clipboard."""
    try:
        records = list(Delimited(text, "\t").records())
    except SheetError:  # the clipboard leaves a lone quotation mark as it is
        records = [line.split("\t") for line in text.splitlines()]
    return [[unguarded(cell) for cell in cells] for cells in records]


def bytes_of(file: bytes | Path | IO[bytes]) -> bytes:
    if isinstance(file, Path):
        with file.open("rb") as opened:
            return bytes_of(opened)
    data = file if isinstance(file, bytes) else file.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise SheetError(f"The file is larger than {MAX_FILE_BYTES // 2**20} MB. Split it.")
    return data


def _sources(data: bytes) -> list[Source]:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return [*worksheet_sources(data)]
    for start, kind in OTHER_FILES.items():
        if re.match(start, data[:200]):
            raise SheetError(f"This is {kind}. Save the rows as .xlsx or CSV.")
    try:
        return [*delimited_sources(decode(data))]
    except DecodingError as error:
        raise SheetError(str(error)) from None


class Candidate(NamedTuple):
    score: tuple[int, ...]
    source: Source
    line: Line  # its header
    skipped: int  # filled rows down to the header


def _candidate(source: Source, matcher: Matcher) -> Candidate | None:
    """The header is the row that names the most expected columns, or else the first that is as full as the table."""
    top: list[Line] = []
    try:
        top.extend(islice(source.lines(), HEADER_WITHIN))
    except SheetError:
        if not source.delimiter:  # another delimiter may fit; if not, the survey says why
            raise
    if not top:
        return None
    filled = [len(line.cells) - line.cells.count("") for line in top]
    usual = max(Counter(filled).items(), key=lambda pair: (pair[0] > 1, pair[1]))[0]
    full = [count >= min(usual, max(2, usual * 0.7)) for count in filled]
    matches = [matcher.count(line.cells) for line in top]
    position = max(range(len(top)), key=lambda i: (matches[i], full[i]))
    width = len(top[position].cells)
    even = sum(len(line.cells) == width for line in top[position:]) if source.delimiter else 0
    score = (matches[position], width > 1, even, len(top) > position + 1)
    return Candidate(score, source, top[position], position + 1)
