"""Opens a CSV file or a workbook, and finds the table in it."""

import io
import re
from collections.abc import Callable, Collection
from itertools import islice
from pathlib import Path
from typing import IO
from zipfile import ZipFile

from cells.decoding import DecodingError, decode
from cells.sheets.delimited import Delimited, delimited_sources, unguarded
from cells.sheets.finding_header import find_header
from cells.sheets.headers import Expected, Header, Matcher
from cells.sheets.rows import Sheet, listed
from cells.sheets.source import (
    MAX_FILE_BYTES,
    MAX_SHEET_ROWS,
    SheetError,
    SheetSource,
    Survey,
    check_size,
    too_many_rows,
)
from cells.sheets.workbooks.opening import is_packed, open_workbook
from cells.spellings import quoted

SHEET_SUFFIXES = ".xlsx,.xlsm,.xlsb,.xls,.ods,.csv,.tsv,.txt"  # for a file picker; the bytes decide a file's kind
OTHER_FILES = {
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"\x1f\x8b": "a compressed file",
    rb"\{\\rtf": "a word processor's file",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|table|\?xml)": "a web page or XML",
}

QUICK_WORKBOOK_BYTES, QUICK_TEXT_BYTES = 50_000, 500_000


def read_sheet(
    file: bytes | Path | IO[bytes],
    expected: Expected | None = None,
    *,
    max_rows: int = MAX_SHEET_ROWS,
    allow_misspelt: bool = False,
    side_sheets: Collection[str] = (),
    is_familiar: Callable[[str], bool] = lambda title: False,
) -> Sheet:
    """Raises SheetError. The file's bytes say what kind it is, whatever its name.

    `expected` gives each known column's label by its name. Without it, every column is one of a row's `others`.
    With `allow_misspelt`, the caller reports on other columns, and finds near misses in `header.misspelt`.
    `side_sheets` names worksheets, such as a template's help, that need no notice for going unread.
    `is_familiar` knows other headings by which the header can be found.
    """
    matcher = Matcher(expected or {}, is_familiar)
    sources = sources_of(bytes_of(file))
    found = list(filter(None, (find_header(source, matcher) for source in sources)))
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
    header = matcher.header(best.line)
    _check_header(header, matcher, allow_misspelt)
    notices = []
    unread = [quoted(each.source.name) for each in found if each.source.name not in (best.source.name, *side_sheets)]
    if unread:
        notices.append(f"Only the sheet {quoted(best.source.name)} was read, not {', '.join(unread)}.")
    notices += _layout_notices(survey, header)
    if best.line.struck:
        titles = [quoted(header.titles[position]) for position in sorted(best.line.struck)]
        notices.append(f"Columns whose heading is struck out were read too: {listed(titles)}.")
    if expected and not allow_misspelt and header.others:
        named = ", ".join(quoted(title) + matcher.hint(title, header) for title in header.others)
        notices.append(f"Not used: the {'column' if len(header.others) == 1 else 'columns'} {named}.")
    return Sheet(best.source, header, size, survey.decimal_mark, notices)


def _check_header(header: Header, matcher: Matcher, allow_misspelt: bool) -> None:
    faults = header.faults
    if allow_misspelt:
        faults = faults[: len(faults) - len(header.misspelt)]  # those about misspelt columns come last
    if faults:
        raise SheetError(" ".join(faults[:10]))
    if matcher.expected and not matcher.count(header.titles) and not header.misspelt:
        wanted = ", ".join(label or name for name, label in islice(matcher.expected.items(), 8))
        raise SheetError(f"No row near the top is a header. It should name columns such as: {wanted}.")


def _layout_notices(survey: Survey, header: Header) -> list[str]:
    notices = list(survey.notices)
    if rows := [number for number in survey.hidden_rows if number > header.number]:
        notices.append(f"Hidden and filtered rows were read too: {listed(rows)}.")
    if titles := [quoted(title) for i, title in enumerate(header.titles) if title and i in survey.hidden_columns]:
        notices.append(f"Hidden columns were read too: {listed(titles)}.")
    return notices


def read_pasted(text: str) -> list[list[str]]:
    """The cells that a spreadsheet program put on the clipboard."""
    try:
        records = list(Delimited(text, "\t").records())
    except SheetError:  # the clipboard leaves a lone quotation mark as it is
        records = [line.split("\t") for line in text.splitlines()]
    return [[unguarded(cell) for cell in cells] for cells in records]


def is_long(data: bytes) -> bool:
    """Whether reading it may take more than about half a second."""
    return len(data) > (QUICK_WORKBOOK_BYTES if is_packed(data) else QUICK_TEXT_BYTES)


def bytes_of(file: bytes | Path | IO[bytes]) -> bytes:
    if isinstance(file, Path):
        with file.open("rb") as opened:
            return bytes_of(opened)
    data = file if isinstance(file, bytes) else file.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise SheetError(f"The file is larger than {MAX_FILE_BYTES // 2**20} MB. Split it.")
    return data


def unpacked_size(data: bytes) -> int:
    """A measure of how long a file takes to read."""
    try:
        return sum(part.file_size for part in ZipFile(io.BytesIO(data)).infolist())
    except Exception:  # it is not packed, or it is damaged and will soon be refused
        return len(data)


def sheets_of(data: bytes) -> list[SheetSource]:
    """A workbook's visible sheets, or a text file cut at the delimiter that fits best."""
    sources = sources_of(data)
    if is_packed(data):
        return sources
    found = list(filter(None, (find_header(source, Matcher({})) for source in sources)))
    return [max(found, key=lambda candidate: candidate.score).source] if found else []


def sources_of(data: bytes) -> list[SheetSource]:
    """A workbook's visible sheets, or a text file cut at each delimiter that it holds."""
    if is_packed(data):
        return [sheet for sheet in open_workbook(data) if not sheet.hidden]
    for start, kind in OTHER_FILES.items():
        if re.match(start, data[:200]):
            raise SheetError(f"This is {kind}. Save the rows as .xlsx or CSV.")
    try:
        return [*delimited_sources(decode(data))]
    except DecodingError as error:
        raise SheetError(str(error)) from None
