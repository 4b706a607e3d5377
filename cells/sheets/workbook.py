"""Reads the worksheets of an XLSX file as the text that their cells show."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import repeat
from typing import Any

from cells.sheets.cell_text import cell_text
from cells.sheets.source import MAX_SHEET_COLUMNS, MAX_UNPACKED_BYTES, Line, SheetError, Survey, check_size

DAMAGED = "The workbook is damaged. Open it in your spreadsheet program and save it again as .xlsx or CSV."
UNCALCULATED = "Its formula has no stored value. Open the file in a spreadsheet program and save it again."
OTHER_PACKAGES = {
    "word/document.xml": "a Word document",
    "xl/workbook.bin": "a binary workbook (.xlsb)",
    "content.xml": "an OpenDocument file",
    "Index/Document.iwa": "a Numbers file",
}
LAST_ROW = 1_048_576
MAX_SHEETS = 100
FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
HIDDEN = re.compile(rb'row r="([0-9]{1,7})"[^>]* hidden="(?:1|true)"[^>/]*>')
MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})"')


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        yield
    except SheetError:
        raise
    except Exception as error:  # openpyxl lets through whatever its ZIP and XML parsers raise
        raise SheetError(DAMAGED) from error


def _load(data: bytes, *, values: bool) -> dict[str, Any]:
    """The visible worksheets by name, with none of their rows read yet."""
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.styles.stylesheet import apply_stylesheet
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

    class Unsized(ReadOnlyWorksheet):
        def _get_size(self) -> None:
            """The size that a file declares is often wrong, and load_workbook parses every row in search of one."""

    warnings.filterwarnings("ignore", module="openpyxl")  # about features that reading does not need
    reader: Any = ExcelReader(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    return {
        sheet.name: Unsized(reader.wb, sheet.name, link.target, reader.shared_strings)
        for sheet, link in reader.parser.find_sheets()
        if sheet.state == "visible" and link.Type.endswith("/worksheet")
    }


def worksheet_sources(data: bytes) -> list["Worksheet"]:
    with _damage_named():
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise SheetError(f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 2**20} MB. Save it as CSV.")
        names = archive.namelist()
        if not any(name.endswith("workbook.xml") for name in names):
            kind = next((kind for name, kind in OTHER_PACKAGES.items() if name in names), "a ZIP archive")
            raise SheetError(f"This is {kind}. Save the rows as .xlsx or CSV.")
        if sum("worksheets/" in name and name.endswith(".xml") for name in names) > MAX_SHEETS:
            raise SheetError(f"The workbook has more than {MAX_SHEETS} sheets.")
        return [Worksheet(data, archive, sheet) for sheet in _load(data, values=True).values()]


class Worksheet:
    delimiter = ""

    def __init__(self, data: bytes, archive: zipfile.ZipFile, sheet: Any) -> None:
        self.data, self.archive, self.sheet = data, archive, sheet
        self.name: str = sheet.title
        self.has_formulas = False
        self.merged: dict[int, list[tuple[int, int]]] = {}  # by first row: (column's position, last row)

    def survey(self) -> Survey:
        """Searches the XML as bytes, which is many times quicker than parsing it."""
        from openpyxl.utils import column_index_from_string

        count, rest = 0, b""
        hidden: list[int] = []
        with _damage_named(), self.archive.open(self.sheet._worksheet_path) as xml:
            while chunk := xml.read(2**20):
                chunk = rest + chunk
                *rows, rest = chunk.split(b"row>")
                rest = rest[-(2**20) :]
                filled = [row for row in rows if b"v>" in row or b"is>" in row]
                count += len(filled)
                hidden += (int(found[1]) for row in filled if b"hidden" in row and (found := HIDDEN.search(row)))
                check_size(count)
                self.has_formulas = self.has_formulas or bool(FORMULA.search(chunk))
                for column, first, last in MERGED.findall(chunk) if b"mergeCell" in chunk else ():
                    position = column_index_from_string(column.decode()) - 1
                    self.merged.setdefault(int(first), []).append((position, int(last)))
        return Survey(count, "", hidden)

    @cached_property
    def never_calculated(self) -> bool:
        """Some libraries store 0 for every formula, and ask the spreadsheet program to work them out."""
        book = next(name for name in self.archive.namelist() if name.endswith("workbook.xml"))
        return b'fullCalcOnLoad="1"' in self.archive.read(book)

    def lines(self) -> Iterator[Line]:
        """Formulas and merged cells are known only after a survey."""
        with _damage_named():
            formulas = _load(self.data, values=False)[self.name].iter_rows() if self.has_formulas else repeat(())
            spans: dict[int, tuple[int, str]] = {}
            for number, (row, written) in enumerate(zip(self.sheet.iter_rows(), formulas, strict=False), 1):
                if number > LAST_ROW:
                    raise SheetError(DAMAGED)
                cells = ["" if cell.value is None else cell_text(cell) for cell in row[: MAX_SHEET_COLUMNS + 1]]
                faults = {i: f"It shows the error {cells[i]}." for i in range(len(cells)) if row[i].data_type == "e"}
                for i, cell in enumerate(written[: len(cells)]):
                    if cell.data_type == "f" and self._lacks_value(row[i]):
                        cells[i], faults[i] = str(cell.value) if isinstance(cell.value, str) else "=", UNCALCULATED
                if len(row) > MAX_SHEET_COLUMNS and any(cell.value is not None for cell in row[MAX_SHEET_COLUMNS:]):
                    check_size(1, len(row))
                if any(cells):
                    spans |= {i: (last, cells[i]) for i, last in self.merged.get(number, ()) if i < len(cells)}
                    for i, (last, text) in spans.items():  # a cell merged downwards belongs to each of its rows
                        if number <= last:
                            cells += [""] * (i + 1 - len(cells))
                            cells[i] = text
                    yield Line(number, cells, faults)

    def _lacks_value(self, cell: Any) -> bool:
        return cell.data_type != "str" if cell.value is None else cell.value == 0 and self.never_calculated
