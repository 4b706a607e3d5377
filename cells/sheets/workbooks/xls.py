"""Reads Excel 97 to 2003 workbooks (.xls), with xlrd."""

import io
from typing import Any

from cells.sheets.source import SheetError, SheetLine, TextMeter
from cells.sheets.workbooks.formats import BUILT_IN_FORMATS, EPOCH_1904, number_text, parse_format
from cells.sheets.workbooks.styles import CellFont, CellStyle, Content, put_cell, runs_from
from cells.sheets.workbooks.worksheet import (
    ERRORS,
    HAS_PASSWORD,
    LoadedWorksheet,
    Merge,
    Worksheet,
    check_sheet_count,
    error_fault,
)
from cells.spellings import EXCEL_EPOCH

RAISED, LOWERED = 1, 2  # a font's escapement
BOLD_WEIGHT = 600


def read_xls(data: bytes) -> list[Worksheet]:
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in data:  # how a newer workbook with a password is wrapped
        raise SheetError(HAS_PASSWORD)
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise SheetError(HAS_PASSWORD) from None
        if "find workbook" in str(error):
            raise SheetError("This is an Office file, but not a workbook. Save the rows as .xlsx or CSV.") from None
        raise
    check_sheet_count(book.nsheets)
    reader = _Reader(book)
    return [reader.sheet(number) for number in range(book.nsheets)]


class _Reader:
    def __init__(self, book: Any) -> None:
        self.book, self.meter = book, TextMeter()
        self.epoch = EPOCH_1904 if book.datemode else EXCEL_EPOCH
        self.fonts = [
            CellFont(
                font.weight >= BOLD_WEIGHT, bool(font.struck_out), font.escapement == RAISED, font.escapement == LOWERED
            )
            for font in book.font_list
        ]
        self.styles = [
            CellStyle(self.fonts[xf.font_index], parse_format(self._code(xf.format_key))) for xf in book.xf_list
        ]

    def _code(self, key: int) -> str:
        known = self.book.format_map.get(key)
        return (known and known.format_str) or BUILT_IN_FORMATS.get(key, "")

    def sheet(self, number: int) -> Worksheet:
        stored = self.book.sheet_by_index(number)
        sheet = LoadedWorksheet(stored.name, hidden=bool(stored.visibility), epoch=self.epoch)
        for row in range(stored.nrows):
            line = SheetLine(row + 1, [])
            for position, value in enumerate(stored.row_values(row)):
                if value != "":
                    style = self.styles[stored.cell_xf_index(row, position)]
                    put_cell(line, position, self._content(stored, line, position, style), style.font)
            if line.cells:
                self.meter.add(line)
                sheet.add(line, hidden=row in stored.rowinfo_map and bool(stored.rowinfo_map[row].hidden))
        sheet.layout.hidden_columns = {position for position, column in stored.colinfo_map.items() if column.hidden}
        sheet.layout.merges = [Merge(top + 1, below, left, past - 1) for top, below, left, past in stored.merged_cells]
        self.book.unload_sheet(number)
        return sheet

    def _content(self, stored: Any, line: SheetLine, position: int, style: CellStyle) -> Content:
        import xlrd

        place = line.number - 1, position
        kind, value = stored.cell_type(*place), stored.cell_value(*place)
        if kind == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if value else "FALSE"
        if kind == xlrd.XL_CELL_ERROR:
            error = ERRORS.get(value, "#N/A")
            line.faults[position] = error_fault(error)
            return error
        if kind != xlrd.XL_CELL_TEXT:
            return number_text(value, style.number_format, self.epoch)
        starts = stored.rich_text_runlist_map.get(place)
        return runs_from(value, [(start, self.fonts[font]) for start, font in starts]) if starts else value
