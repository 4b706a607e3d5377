"""Reads XLSX workbooks, of the usual kind or Strict, a row at a time.

The XML is read here because openpyxl drops a cell's struck-out and raised runs when it streams, and cannot open Strict.
"""

import re
from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache
from xml.etree.ElementTree import Element

from cells.sheets.source import MAX_SHEET_ROWS, SheetLine, check_cell_count, check_text_size, position_of
from cells.sheets.workbooks.formats import BUILT_IN_FORMATS, EPOCH_1904, moment_text, number_text, parse_format
from cells.sheets.workbooks.package import MB, Package, is_true, local_name
from cells.sheets.workbooks.styles import CellFont, CellStyle, Content, TextRun, put_cell
from cells.sheets.workbooks.worksheet import (
    STALE,
    UNCALCULATED,
    Merge,
    SheetLayout,
    Worksheet,
    check_sheet_count,
    error_fault,
)
from cells.spellings import EXCEL_EPOCH

ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff]|FFF[EF])_")
HIDDEN_ROW = re.compile(rb"""row(?=[^>]*\shidden=["'](?:1|true))[^>]*\sr=["']([0-9]{1,7})["'][^>]*(?<!/)>""")
HIDDEN_COLUMNS = re.compile(
    rb"""[<:]col(?=[^>]*\shidden=["'](?:1|true))(?=[^>]*\smin=["']([0-9]+))(?=[^>]*\smax=["']([0-9]+))"""
)
MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})""")
SHARED_TEXT = re.compile(rb"""\st=["']s["'][^>]{0,100}>\s*<(?:\w+:)?v>([0-9]+)""")
RULE_FORMAT = re.compile(rb"""cfRule[^>]{0,500}\sdxfId=["']([0-9]+)""")
SHORT_TEXT = 100  # characters; shared texts no longer than this cannot swell a file enough to be worth counting


def read_xlsx(package: Package, book_part: str) -> list[Worksheet]:
    root, links = package.root(book_part), package.links(book_part)
    listed = root.findall("{*}sheets/{*}sheet")
    check_sheet_count(len(listed))
    book = SharedParts(package, book_part, root)
    sheets: list[Worksheet] = []
    for sheet in listed:
        link = links.get(next((value for name, value in sheet.items() if name.endswith("}id")), ""))
        if link and link.kind == "worksheet":
            sheets.append(XlsxSheet(book, link.part, sheet.get("name", ""), sheet.get("state", "visible") != "visible"))
    return sheets


class SharedParts:
    """What a workbook's sheets share."""

    def __init__(self, package: Package, book_part: str, root: Element) -> None:
        self.package = package
        properties, calculation = _settings(root, "workbookPr"), _settings(root, "calcPr")
        self.epoch = EPOCH_1904 if is_true(properties.get("date1904")) else EXCEL_EPOCH
        self.has_stale_values = _has_stale_values(calculation)
        self.styles: dict[str, CellStyle] = {}  # by number, as cells write it
        self.striking_rules: set[int] = set()  # the conditional formats that strike a cell out
        if part := package.linked_part(book_part, "styles"):
            self._read_styles(package.root(part))
        self.texts: list[Content] = []
        if part := package.linked_part(book_part, "sharedStrings"):
            self._read_texts(part)
        self.lengths = [_length(text) for text in self.texts]

    def _read_styles(self, root: Element) -> None:
        codes = dict(BUILT_IN_FORMATS)
        for number_format in root.iterfind("{*}numFmts/{*}numFmt"):
            codes[int(number_format.get("numFmtId", 0))] = number_format.get("formatCode", "")
        fonts = dict(enumerate(map(_font, root.iterfind("{*}fonts/{*}font"))))
        for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
            code = codes.get(int(style.get("numFmtId", 0)), "")
            self.styles[str(number)] = CellStyle(fonts.get(int(style.get("fontId", 0)), CellFont()), parse_format(code))
        for number, rule_format in enumerate(root.iterfind("{*}dxfs/{*}dxf")):
            if any(_font(font).struck for font in rule_format.iterfind("{*}font")):
                self.striking_rules.add(number)

    def _read_texts(self, part: str) -> None:
        item_tag, total = self.package.namespace(part) + "si", 0
        for element in self.package.elements(part):
            if element.tag == item_tag:
                self.texts.append(_content(element))
                element.clear()
                total += _length(self.texts[-1])
                check_text_size(total)
                check_cell_count(len(self.texts))


def _settings(root: Element, name: str) -> dict[str, str]:
    found = root.find(f"{{*}}{name}")
    return {} if found is None else found.attrib


def _has_stale_values(calculation: dict[str, str]) -> bool:
    """A program that cannot work formulas out stores 0 or an old value, and leaves the work to Excel."""
    if is_true(calculation.get("fullCalcOnLoad")) or not is_true(calculation.get("calcCompleted", "1")):
        return True
    return calculation.get("calcMode") == "manual" and not is_true(calculation.get("calcOnSave", "1"))


def _font(element: Element) -> CellFont:
    settings = {local_name(setting): setting.get("val", "1") for setting in element}
    return CellFont(
        bold=is_true(settings.get("b")),
        struck=is_true(settings.get("strike")),
        raised=settings.get("vertAlign") == "superscript",
        lowered=settings.get("vertAlign") == "subscript",
    )


def _content(item: Element) -> Content:
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return _unescaped(item[0].text)
    runs = []
    for child in item:
        if local_name(child) == "t":
            runs.append(TextRun(_unescaped(child.text), None))
        elif local_name(child) == "r":
            font = child.find("{*}rPr")
            runs.append(TextRun(_unescaped(child.findtext("{*}t")), None if font is None else _font(font)))
    return runs


def _length(content: Content) -> int:
    return len(content) if isinstance(content, str) else sum(len(run.text) + 1 for run in content)


def _unescaped(text: str | None) -> str:
    if text and "_x" in text:
        return ESCAPED.sub(lambda code: chr(int(code[1], 16)), text)
    return text or ""


_position_of = lru_cache(maxsize=1024)(position_of)


class XlsxSheet(Worksheet):
    def __init__(self, book: SharedParts, part: str, name: str, hidden: bool) -> None:
        super().__init__(name, hidden=hidden, epoch=book.epoch)
        self.book, self.part = book, part

    def scan(self) -> SheetLayout:
        """Searches the XML as bytes, which is many times quicker than parsing it."""
        layout, lengths, text_size = SheetLayout(), self.book.lengths, 0
        has_long_texts = max(lengths, default=0) > SHORT_TEXT
        has_striking_rule = False
        for xml in self._whole_rows():
            filled = [row for row in xml.split(b"row>") if b"v>" in row or b"is>" in row]
            layout.filled_rows += len(filled)
            if layout.filled_rows > 2 * MAX_SHEET_ROWS:  # enough to refuse it, if it is the one that is read
                break
            if b"hidden" in xml:
                hidden = (HIDDEN_ROW.search(row) for row in filled if b"hidden" in row)
                layout.hidden_rows += (int(row[1]) for row in hidden if row)
                for first, last in HIDDEN_COLUMNS.findall(xml):
                    layout.hide_columns(int(first) - 1, int(last) - 1)
            for left, top, right, bottom in MERGED.findall(xml):
                columns = position_of(left.decode()), position_of(right.decode())
                layout.merges.append(Merge(int(top), int(bottom), *columns))
            if self.book.striking_rules.intersection(map(int, RULE_FORMAT.findall(xml))):
                has_striking_rule = True
            if has_long_texts:
                text_size += sum(lengths[int(number)] for number in SHARED_TEXT.findall(xml))
                check_text_size(text_size)
        if has_striking_rule:
            layout.notices.append(
                f"A conditional format on the sheet “{self.name}” can strike cells out. "
                "Such cells were read like any other, so delete the rows that no longer count."
            )
        return layout

    def _whole_rows(self) -> Iterator[bytes]:
        """The XML in large pieces, each cut at the end of a row, or after the last row at the end of a tag."""
        rest = b""
        with self.book.package.open(self.part) as file:
            while piece := file.read(MB):
                xml = rest + piece
                mark = b"row>" if b"row>" in xml else b"/>"
                whole, found, rest = xml.rpartition(mark)
                rest = rest[-MB:]
                yield whole + found
        yield rest

    def stored_lines(self) -> Iterator[SheetLine]:
        namespace = self.book.package.namespace(self.part)
        row_tag, cell_tag = f"{namespace}row", f"{namespace}c"
        tags = f"{namespace}v", f"{namespace}is", f"{namespace}f"
        number = 0
        for element in self.book.package.elements(self.part):
            if element.tag == row_tag:
                number = int(element.get("r") or number + 1)
                line, position = SheetLine(number, []), -1
                for cell in element.findall(cell_tag):
                    reference = cell.get("r")
                    position = _position_of(reference.rstrip("0123456789")) if reference else position + 1
                    if len(cell):
                        self._put(line, position, cell, *tags)
                element.clear()
                yield line

    def _put(
        self, line: SheetLine, position: int, cell: Element, value_tag: str, text_tag: str, formula_tag: str
    ) -> None:
        kind, stored = cell.get("t", "n"), cell.findtext(value_tag)
        style = self.book.styles.get(cell.get("s", "0")) or CellStyle()
        item = cell.find(text_tag) if kind == "inlineStr" else None
        content = self._value(kind, stored, style) if item is None else _content(item)
        formula = cell.findtext(formula_tag)
        if kind == "e":
            line.faults[position] = error_fault(stored or "")
        elif formula is not None:
            is_empty_text = kind == "str" and stored is not None and not self.book.has_stale_values
            is_placeholder = self.book.has_stale_values and stored == "0"
            if is_placeholder or not (content or is_empty_text):
                content, line.faults[position] = f"={formula}", UNCALCULATED
            elif self.book.has_stale_values:
                line.faults[position] = STALE
        put_cell(line, position, content, style.font)

    def _value(self, kind: str, stored: str | None, style: CellStyle) -> Content:
        if not stored:
            return ""
        if kind == "n":
            return number_text(stored, style.number_format, self.epoch)
        if kind == "s":
            return self.book.texts[int(stored)]
        if kind == "b":
            return "TRUE" if is_true(stored) else "FALSE"
        if kind == "d" and "-" in stored:
            return moment_text(datetime.fromisoformat(stored))
        return _unescaped(stored)
