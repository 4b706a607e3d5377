"""Reads binary workbooks (.xlsb). The records are those of Microsoft's [MS-XLSB] specification.

pyxlsb reads no styles, so it cannot tell a date, a percentage or a struck-out cell from a plain number.
"""

from collections.abc import Iterator
from enum import IntEnum
from struct import pack, unpack, unpack_from

from cells.sheets.source import SheetLine, TextMeter
from cells.sheets.workbooks.formats import BUILT_IN_FORMATS, EPOCH_1904, number_text, parse_format
from cells.sheets.workbooks.package import Package
from cells.sheets.workbooks.styles import CellFont, CellStyle, Content, put_cell, runs_from
from cells.sheets.workbooks.worksheet import (
    ERRORS,
    STALE,
    LoadedWorksheet,
    Merge,
    Worksheet,
    check_sheet_count,
    error_fault,
)
from cells.spellings import EXCEL_EPOCH


class RecordKind(IntEnum):
    ROW = 0
    BLANK = 1
    SHORT_NUMBER = 2
    ERROR = 3
    BOOLEAN = 4
    NUMBER = 5
    TEXT = 6
    SHARED_TEXT = 7
    FORMULA_TEXT = 8
    FORMULA_NUMBER = 9
    FORMULA_BOOLEAN = 10
    FORMULA_ERROR = 11
    SHARED_ITEM = 19
    FONT = 43
    NUMBER_FORMAT = 44
    STYLE = 47
    COLUMNS = 60
    RICH_TEXT = 62
    BOOK_PROPERTIES = 153
    SHEET = 156
    CALCULATION = 157
    MERGE = 176
    CELL_STYLES_START = 617


CELLS = {*range(RecordKind.BLANK, RecordKind.FORMULA_ERROR + 1), RecordKind.RICH_TEXT}
FORMULAS = range(RecordKind.FORMULA_TEXT, RecordKind.FORMULA_BOOLEAN + 1)
NEXT_CELLS = range(12, 19)  # BLANK to SHARED_TEXT again, without a column: each follows the cell before
RAISED, LOWERED = 1, 2
BOLD_WEIGHT, STRUCK_BIT, HIDDEN_ROW_BIT = 600, 0x08, 0x10


def read_xlsb(package: Package, book_part: str) -> list[Worksheet]:
    reader, links = _Reader(package, book_part), package.links(book_part)
    check_sheet_count(len(reader.listed))
    return [
        reader.sheet(links[link].part, name, hidden)
        for link, name, hidden in reader.listed
        if link in links and links[link].kind == "worksheet"
    ]


class _Reader:
    def __init__(self, package: Package, book_part: str) -> None:
        self.package, self.meter = package, TextMeter()
        self.epoch, self.has_stale_values = EXCEL_EPOCH, False
        self.listed: list[tuple[str, str, bool]] = []  # each sheet's link, name and whether it is hidden
        for kind, body in self._records(book_part):
            if kind == RecordKind.BOOK_PROPERTIES and body[0] & 1:
                self.epoch = EPOCH_1904
            elif kind == RecordKind.CALCULATION and len(body) > 24:
                self.has_stale_values = bool(body[24] & 1)
            elif kind == RecordKind.SHEET:
                link, end = _text_at(body, 8)
                self.listed.append((link, _text_at(body, end)[0], body[0] != 0))
        self.fonts: list[CellFont] = []
        self.styles: list[CellStyle] = []
        self._read_styles(package.linked_part(book_part, "styles"))
        items = self._records(package.linked_part(book_part, "sharedStrings"))
        self.texts = [self._rich_text(body) for kind, body in items if kind == RecordKind.SHARED_ITEM]

    def _records(self, part: str) -> Iterator[tuple[int, bytes]]:
        if not part:
            return
        with self.package.open(part) as file:
            data = file.read()
        at = 0
        while at < len(data):
            kind, at = _varying_number(data, at)
            size, at = _varying_number(data, at)
            yield kind, data[at : at + size]
            at += size

    def _read_styles(self, part: str) -> None:
        codes = dict(BUILT_IN_FORMATS)
        for kind, body in self._records(part):
            if kind == RecordKind.NUMBER_FORMAT:
                codes[unpack_from("<H", body)[0]] = _text_at(body, 2)[0]
            elif kind == RecordKind.FONT:
                flags, weight, script = unpack_from("<3H", body, 2)
                self.fonts.append(
                    CellFont(weight >= BOLD_WEIGHT, bool(flags & STRUCK_BIT), script == RAISED, script == LOWERED)
                )
            elif kind == RecordKind.CELL_STYLES_START:  # those before it are the named styles
                self.styles = []
            elif kind == RecordKind.STYLE:
                code, font = unpack_from("<2H", body, 2)
                self.styles.append(CellStyle(self.fonts[font], parse_format(codes.get(code, ""))))

    def _rich_text(self, body: bytes) -> Content:
        text, end = _text_at(body, 1)
        if not body[0] & 1:
            return text
        (count,) = unpack_from("<I", body, end)
        starts = (unpack_from("<2H", body, end + 4 + 4 * run) for run in range(count))
        return runs_from(text, [(start, self.fonts[font]) for start, font in starts])

    def sheet(self, part: str, name: str, hidden: bool) -> Worksheet:
        sheet = LoadedWorksheet(name, hidden=hidden, epoch=self.epoch)
        line, is_hidden_row, position = SheetLine(0, []), False, -1
        for kind, body in self._records(part):
            if kind == RecordKind.ROW:
                self._add(sheet, line, is_hidden_row)
                line, position = SheetLine(unpack_from("<I", body)[0] + 1, []), -1
                is_hidden_row = bool(body[11] & HIDDEN_ROW_BIT)
            elif kind in CELLS:
                (position,) = unpack_from("<I", body)
                self._put(line, position, kind, body[4:])
            elif kind in NEXT_CELLS:
                position += 1
                self._put(line, position, kind - NEXT_CELLS.start + RecordKind.BLANK, body)
            elif kind == RecordKind.MERGE:
                top, bottom, left, right = unpack_from("<4I", body)
                sheet.layout.merges.append(Merge(top + 1, bottom + 1, left, right))
            elif kind == RecordKind.COLUMNS and body[16] & 1:
                sheet.layout.hide_columns(*unpack_from("<2I", body))
        self._add(sheet, line, is_hidden_row)
        return sheet

    def _add(self, sheet: LoadedWorksheet, line: SheetLine, hidden: bool) -> None:
        if line.cells:
            self.meter.add(line)
            sheet.add(line, hidden=hidden)

    def _put(self, line: SheetLine, position: int, kind: int, body: bytes) -> None:
        style_number, value = int.from_bytes(body[:3], "little"), body[4:]
        style = self.styles[style_number] if style_number < len(self.styles) else CellStyle()
        content: Content = ""
        if kind == RecordKind.SHORT_NUMBER:
            content = number_text(_short_number(value), style.number_format, self.epoch)
        elif kind in (RecordKind.NUMBER, RecordKind.FORMULA_NUMBER):
            content = number_text(unpack_from("<d", value)[0], style.number_format, self.epoch)
        elif kind in (RecordKind.BOOLEAN, RecordKind.FORMULA_BOOLEAN):
            content = "TRUE" if value[0] else "FALSE"
        elif kind in (RecordKind.ERROR, RecordKind.FORMULA_ERROR):
            content = ERRORS.get(value[0], "#N/A")
            line.faults[position] = error_fault(content)
        elif kind in (RecordKind.TEXT, RecordKind.FORMULA_TEXT):
            content = _text_at(value, 0)[0]
        elif kind == RecordKind.SHARED_TEXT:
            content = self.texts[unpack_from("<I", value)[0]]
        elif kind == RecordKind.RICH_TEXT:
            content = self._rich_text(value)
        if kind in FORMULAS and self.has_stale_values:
            content, line.faults[position] = content or "=", STALE
        put_cell(line, position, content, style.font)


def _varying_number(data: bytes, at: int) -> tuple[int, int]:
    """A number and where it ends. Each byte gives seven bits, and its top bit says that another follows."""
    number = 0
    for count in range(4):
        number |= (data[at + count] & 0x7F) << 7 * count
        if data[at + count] < 0x80:
            break
    return number, at + count + 1


def _text_at(body: bytes, at: int) -> tuple[str, int]:
    """A text and where it ends."""
    (length,) = unpack_from("<i", body, at)  # -1 where there is none
    end = at + 4 + 2 * max(length, 0)
    return body[at + 4 : end].decode("utf-16-le", errors="replace"), end


def _short_number(value: bytes) -> float:
    """Thirty bits hold a whole number or the top of a float. The other two say which, and whether it is in cents."""
    (bits,) = unpack_from("<i", value)
    number = bits >> 2 if bits & 2 else unpack("<d", pack("<ii", 0, bits & ~3))[0]
    return number / 100 if bits & 1 else float(number)
