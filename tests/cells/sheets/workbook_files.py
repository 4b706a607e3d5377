"""Small workbooks for tests."""

import io
import zipfile
from datetime import date
from struct import pack

from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

SHEET = "xl/worksheets/sheet1.xml"
STRUCK = Font(strike=True)


def book_of(*rows):
    book = Workbook()
    book.calculation.fullCalcOnLoad = False
    for row in rows:
        book.active.append(row)
    return book


def saved(book, member="", change=None):
    """`change` rewrites one member's XML, or every member's if `member` is *."""
    out = io.BytesIO()
    book.save(out)
    with zipfile.ZipFile(out) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    return zipped({name: change(part) if member in (name, "*") else part for name, part in parts.items()})


def zipped(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return out.getvalue()


def footnoted(text, mark):
    return CellRichText(text, TextBlock(InlineFont(vertAlign="superscript"), mark))


def amended(old, new):
    return CellRichText(TextBlock(InlineFont(strike=True), old), TextBlock(InlineFont(), new))


def formats_book():
    """formats.xls and formats.ods are this workbook, saved by LibreOffice."""
    book = book_of(
        ["a", "b", "c"],
        ["padded", 7, 0.89],
        ["percent and date", 0.075, date(2027, 4, 3)],
        ["runs", footnoted("2", "1"), amended("1", "2")],
        ["gone", 1, 2],
        ["one struck", 3, 4],
        ["merged", 5, None],
        [None, True, "#N/A"],
    )
    sheet = book.active
    for address, number_format in {"B2": "00", "C2": "0.000", "B3": "0.0%"}.items():
        sheet[address].number_format = number_format
    for address in ("A5", "B5", "C5", "B6"):
        sheet[address].font = STRUCK
    sheet.merge_cells("A7:A8")
    sheet.merge_cells("B7:C7")
    sheet.row_dimensions[3].hidden = True
    sheet.column_dimensions["C"].hidden = True
    old = book.create_sheet("Old")
    old.append(["a", "b", "c"])
    old.sheet_state = "hidden"
    return book


def strict(xml):
    for usual, kept in (
        (b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"),
        (b"schemas.openxmlformats.org/officeDocument/2006/", b"purl.oclc.org/ooxml/officeDocument/"),
    ):
        xml = xml.replace(usual, kept)
    return xml


def links(**targets):
    """Each keyword is a link's kind and id."""
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    listed = "".join(f'<Relationship Id="{k}" Type="{kinds}/{k}" Target="{part}"/>' for k, part in targets.items())
    return (
        f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{listed}</Relationships>'
    )


def with_shared_text(text, rows):
    """A workbook whose every row refers to one text, as Excel stores it."""
    space = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    cells = "".join(f'<row r="{n}"><c r="A{n}" t="s"><v>{min(n - 1, 1)}</v></c></row>' for n in range(1, rows + 2))
    return zipped(
        {
            "xl/workbook.xml": f'<workbook {space} xmlns:r="r"><sheets><sheet r:id="worksheet"/></sheets></workbook>',
            "xl/_rels/workbook.xml.rels": links(worksheet="sheet.xml", sharedStrings="texts.xml"),
            "xl/texts.xml": f"<sst {space}><si><t>a</t></si><si><t>{text}</t></si></sst>",
            "xl/sheet.xml": f"<worksheet {space}><sheetData>{cells}</sheetData></worksheet>",
        }
    )


def _record(kind, body=b""):
    def varying(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varying(number >> 7)

    return varying(kind) + varying(len(body)) + body


def _list(start, records):
    return _record(start, pack("<I", len(records))) + b"".join(records) + _record(start + 1)


def _wide(text):
    return pack("<I", len(text)) + text.encode("utf-16-le")


def formats_xlsb():
    """The first sheet of formats_book, as a binary workbook."""
    fonts = [
        _record(43, pack("<4H", 220, flags, 400, script) + bytes(13) + _wide("Arial"))
        for flags, script in ((0, 0), (8, 0), (0, 1))
    ]
    codes = [_record(44, pack("<H", 164 + i) + _wide(code)) for i, code in enumerate(["00", "0.000", "0.0%"])]
    styles = [
        _record(47, pack("<3H", 0, code, font) + bytes(8) + pack("<H", 63))
        for code, font in ((0, 0), (164, 0), (165, 0), (166, 0), (14, 0), (0, 1))
    ]
    texts = [
        _record(19, b"\1" + _wide("21") + pack("<I2H", 1, 1, 2)),
        _record(19, b"\1" + _wide("12") + pack("<I4H", 2, 0, 1, 1, 0)),
    ]

    def row(number, *cells, flags=0):
        """A cell is its record's kind, its style and its value."""
        start = _record(0, pack("<2IH3BI", number - 1, 0, 300, 0, flags, 0, 0))
        return start + b"".join(_record(k, pack("<2I", i, s) + value) for i, (k, s, value) in enumerate(cells))

    def text(words, style=0):
        return 6, style, _wide(words)

    def whole(number, style=0):
        return 2, style, pack("<i", number << 2 | 2)

    rows = [
        row(1, text("a"), text("b"), text("c")),
        row(2, text("padded"), whole(7, 1), (2, 2, pack("<i", 89 << 2 | 3))),
        row(3, text("percent and date"), (5, 3, pack("<d", 0.075)), whole(46480, 4), flags=16),
        row(4, text("runs"), (7, 0, pack("<I", 0)), (7, 0, pack("<I", 1))),
        row(5, text("gone", 5), whole(1, 5), whole(2, 5)),
        row(6, text("one struck"), whole(3, 5), whole(4)),
        row(7, text("merged"), whole(5)),
        row(8, (1, 0, b""), (4, 0, b"\1"), (3, 0, b"\x2a")),
    ]
    merges = [_record(176, pack("<4I", *area)) for area in ((6, 7, 0, 0), (6, 6, 1, 2))]
    sheet = [
        _record(129) + _record(148, pack("<4I", 0, 7, 0, 2)),
        _record(390) + _record(60, pack("<4IH", 2, 2, 2560, 0, 1)) + _record(391),
        _record(145) + b"".join(rows) + _record(146) + _list(177, merges) + _record(130),
    ]
    listed = _record(156, pack("<2I", 0, 1) + _wide("worksheet") + _wide("Sheet"))
    return zipped(
        {
            "_rels/.rels": links(officeDocument="xl/workbook.bin"),
            "xl/workbook.bin": _record(131) + _record(143) + listed + _record(144) + _record(132),
            "xl/_rels/workbook.bin.rels": links(
                worksheet="worksheets/sheet.bin", styles="styles.bin", sharedStrings="sharedStrings.bin"
            ),
            "xl/styles.bin": _record(278)
            + b"".join(_list(*each) for each in ((615, codes), (611, fonts), (626, styles[:1]), (617, styles)))
            + _record(279),
            "xl/sharedStrings.bin": _record(159, pack("<2I", 2, 2)) + b"".join(texts) + _record(160),
            "xl/worksheets/sheet.bin": b"".join(sheet),
        }
    )


def drawn(drawing, book=None, title="Sheet"):
    """In the drawing, | parts the cells, a first * makes the row bold, and < merges a cell with the one before."""
    sheet = book.create_sheet(title) if book else book_of().active
    sheet.title = title
    for row, line in enumerate(drawing.split("\n"), 1):
        first = 1
        for column, text in enumerate(line.removeprefix("*").split("|"), 1):
            if text == "<":
                sheet.merge_cells(start_row=row, end_row=row, start_column=first, end_column=column)
            elif text:
                first = column
                sheet.cell(row, column, text).font = Font(bold=line.startswith("*"))
    return sheet.parent
