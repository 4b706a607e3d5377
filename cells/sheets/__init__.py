"""The one reader and writer for CSV files and workbooks. docs/spreadsheets.md says what they take."""

from cells.sheets.headers import Header, headings
from cells.sheets.reading import read_pasted, read_sheet
from cells.sheets.rows import Sheet, SheetRow
from cells.sheets.source import MAX_FILE_BYTES, MAX_SHEET_ROWS, SheetError
from cells.sheets.writing import CONTENT_TYPES, Page, write_csv, write_sheet, write_xlsx

__all__ = [
    "CONTENT_TYPES",
    "MAX_FILE_BYTES",
    "MAX_SHEET_ROWS",
    "Header",
    "Page",
    "Sheet",
    "SheetError",
    "SheetRow",
    "headings",
    "read_pasted",
    "read_sheet",
    "write_csv",
    "write_sheet",
    "write_xlsx",
]
