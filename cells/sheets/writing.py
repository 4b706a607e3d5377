"""Writes CSV and XLSX files in which text never becomes a formula, and which read back the same."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import chain, islice
from typing import IO, Any

from cells.figures import plain
from cells.sheets.source import MAX_SHEET_ROWS, letters

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
Value = str | Decimal | int | bool | date | None
# Where the list separator is a semicolon or a tab, a spreadsheet program starts a new cell there.
FORMULA_START = re.compile(r"(^|[;\t])(?='*[=+\-@])")
NOT_FOR_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
EXACT_DIGITS = 15


@dataclass
class Page:
    """One worksheet. Give figures as Decimal or int, and codes as text."""

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Value]]
    text_columns: Collection[int] = ()  # positions where a typed 07 or 1-3 must stay as typed
    choices: Mapping[int, Sequence[str]] = field(default_factory=dict)  # drop-down lists, by position


def write_sheet(out: IO[bytes], kind: str, page: Page) -> None:
    """`kind` is a key of CONTENT_TYPES."""
    (write_xlsx if kind == "xlsx" else write_csv)(out, page)


def write_csv(out: IO[bytes], page: Page, *, mark: bool = True) -> None:
    """UTF-8. Excel needs the byte-order `mark` to see that."""
    if mark:
        out.write("\ufeff".encode())
    rows = chain([page.header], page.rows)
    while batch := list(islice(rows, 1000)):
        text = io.StringIO()
        csv.writer(text).writerows([_csv_text(value) for value in row] for row in batch)
        out.write(text.getvalue().encode(errors="replace"))


def _csv_text(value: Value) -> str:
    if isinstance(value, str):
        text = value.strip()
        may_hold_formula = text[:1] in "'=+-@" or ";" in text or "\t" in text  # far quicker than the pattern
        return FORMULA_START.sub(r"\1'", text) if text and may_hold_formula else text
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return plain(value) if isinstance(value, Decimal) else str(value)


def write_xlsx(out: IO[bytes], *pages: Page) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook(write_only=True)
    book.calculation.fullCalcOnLoad = False
    sheets = [book.create_sheet(re.sub(r"[^\w ()-]+", " ", page.name)[:31].strip() or "Sheet") for page in pages]
    for sheet, page in zip(sheets, pages, strict=True):
        rows = iter(page.rows)
        top = list(islice(rows, 50))
        for position, title in enumerate(page.header):
            column = sheet.column_dimensions[letters(position)]
            longest = max(len(str(value or "")) for value in [title, *(r[position] for r in top if position < len(r))])
            column.width = min(max(longest + 3, 9), 60)
            if position in page.text_columns:
                column.number_format = "@"
        sheet.freeze_panes = "A2"
        _offer_choices(book, sheet, page.choices)
        titles = [_text_cell(sheet, title) for title in page.header]
        for cell in titles:
            cell.font = Font(bold=True)
        sheet.append(titles)
        for row in chain(top, rows):
            sheet.append([_xlsx_cell(sheet, value, i in page.text_columns) for i, value in enumerate(row)])
    book.save(out)


def _offer_choices(book: Any, sheet: Any, choices: Mapping[int, Sequence[str]]) -> None:
    """The lists stand on a hidden sheet, since one written into the rule is limited to 255 characters."""
    from openpyxl.worksheet.datavalidation import DataValidation

    if offered := {position: values for position, values in choices.items() if values}:
        lists = book.create_sheet("Choices")
        lists.sheet_state = "hidden"
        for number, (position, values) in enumerate(offered.items(), 1):
            lists.append([_text_cell(lists, value) for value in values[:16_000]])
            cells = f"{lists.title}!$A${number}:${letters(len(values[:16_000]) - 1)}${number}"
            column = f"{letters(position)}2:{letters(position)}{MAX_SHEET_ROWS + 1}"
            sheet.data_validations.append(DataValidation("list", cells, sqref=column, allow_blank=True))


def _xlsx_cell(sheet: Any, value: Value, as_text: bool) -> Any:
    if value is None or value == "":
        return None
    if isinstance(value, date):
        return value
    if isinstance(value, str | bool):
        text = value if isinstance(value, str) else _csv_text(value)
        harmless = not as_text and text[0].isalnum() and text.isprintable() and "_x" not in text
        return text if harmless else _text_cell(sheet, text)
    whole, _, fraction = plain(Decimal(value)).partition(".")
    if len(whole + fraction) > EXACT_DIGITS:
        return _text_cell(sheet, plain(Decimal(value)))
    return _formatted(sheet, value, f"0.{'0' * len(fraction)}") if fraction else int(whole)


def _text_cell(sheet: Any, text: str) -> Any:
    text = NOT_FOR_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text.encode(errors="replace").decode())
    cell = _formatted(sheet, text, "@" if len(text) < 256 else "General")  # old Excels show longer text as ####
    cell.data_type = "s"
    if FORMULA_START.match(text):
        cell.quotePrefix = True  # so that it stays text when someone edits it
    return cell


def _formatted(sheet: Any, value: str | Decimal | int, number_format: str) -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, value)  # type: ignore[arg-type]
    cell.number_format = number_format
    return cell
