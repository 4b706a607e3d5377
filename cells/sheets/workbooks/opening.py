"""Tells a workbook's kind from its bytes, and hands it to that kind's reader."""

from cells.sheets.source import SheetError
from cells.sheets.workbooks.ods import read_ods
from cells.sheets.workbooks.package import Package
from cells.sheets.workbooks.worksheet import Worksheet, damage_named
from cells.sheets.workbooks.xls import read_xls
from cells.sheets.workbooks.xlsb import read_xlsb
from cells.sheets.workbooks.xlsx import read_xlsx

ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
OLD_OFFICE_START = b"\xd0\xcf\x11\xe0"
OTHER_PACKAGES = {"word/document.xml": "a Word document", "index/document.iwa": "a Numbers file"}


def is_packed(data: bytes) -> bool:
    """Whether it comes in one of the containers that workbooks use. Other Office files use them too."""
    return data.startswith((*ZIP_STARTS, OLD_OFFICE_START))


def is_workbook(data: bytes) -> bool:
    """By the names of its parts, so that a damaged workbook is still refused as one."""
    if data.startswith(OLD_OFFICE_START):
        return any(f"{stream}\0".encode("utf-16-le") in data for stream in ("Workbook", "Book"))
    if not data.startswith(ZIP_STARTS):
        return False
    return b"opendocument.spreadsheet" in data[:200] or b"xl/workbook." in data


def open_workbook(data: bytes) -> list[Worksheet]:
    """Every worksheet, hidden ones too. Raises SheetError."""
    with damage_named():
        if data.startswith(OLD_OFFICE_START):
            return read_xls(data)
        package = Package(data)
        if book := package.part_ending("workbook.xml"):
            return read_xlsx(package, book)
        if book := package.part_ending("workbook.bin"):
            return read_xlsb(package, book)
        if "content.xml" in package:
            return read_ods(package)
        kind = next((kind for name, kind in OTHER_PACKAGES.items() if name in package), "a ZIP archive")
        raise SheetError(f"This is {kind}. Save the rows as .xlsx or CSV.")
