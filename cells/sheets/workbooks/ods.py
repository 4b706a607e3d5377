"""Reads OpenDocument spreadsheets (.ods).

odfdo and odfpy hold a whole file as a tree before any limit can be checked, and leave inherited styles to the caller.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime
from functools import lru_cache
from xml.etree.ElementTree import Element

from cells.sheets.source import MAX_SHEET_COLUMNS, SheetError, SheetLine, TextMeter
from cells.sheets.workbooks.formats import NumberFormat, moment_text, number_text, parse_format
from cells.sheets.workbooks.package import MB, Package, is_true, local_name
from cells.sheets.workbooks.styles import CellFont, CellStyle, Content, TextRun, put_cell
from cells.sheets.workbooks.worksheet import (
    HAS_PASSWORD,
    UNCALCULATED,
    LoadedWorksheet,
    Merge,
    Worksheet,
    check_sheet_count,
    error_fault,
)
from cells.spellings import EXCEL_EPOCH

OFFICE, STYLE, TABLE, TEXT, NUMBER, FO = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text", "datastyle", "xsl-fo-compatible")
)
CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")
MOST_PARENT_STYLES = 10
MOST_SPACES = 100  # in a row


def read_ods(package: Package) -> list[Worksheet]:
    if "META-INF/manifest.xml" in package:
        with package.open("META-INF/manifest.xml") as manifest:
            if b"encryption-data" in manifest.read(MB):
                raise SheetError(HAS_PASSWORD)
    reader = _Reader()
    if "styles.xml" in package:
        reader.styles.add(package.root("styles.xml"))
    for element in package.elements("content.xml"):
        reader.take(element)
    return reader.sheets


class _Styles:
    def __init__(self) -> None:
        self.elements: dict[str, Element] = {}  # by name
        self.of_cell = lru_cache(maxsize=None)(self._of_cell)

    def add(self, root: Element) -> None:
        for element in root.iter():
            if element.tag == f"{STYLE}style" or element.tag.startswith(NUMBER):
                self.elements[element.get(f"{STYLE}name", "")] = element

    def settings(self, name: str) -> dict[str, str]:
        """Those of a style and its parents, of every kind."""
        settings: dict[str, str] = {}
        for _ in range(MOST_PARENT_STYLES):
            if not name or name not in self.elements:
                break
            style = self.elements[name]
            for part in style.iter():
                settings = part.attrib | _line_through(part) | settings
            name = style.get(f"{STYLE}parent-style-name", "")
        return settings

    def font(self, name: str, around: CellFont) -> CellFont:
        """What the style leaves unsaid comes from the text around it."""
        settings, font = self.settings(name), around
        if line := settings.get("line-through"):
            font = font._replace(struck=line != "none")
        if weight := settings.get(f"{FO}font-weight"):
            font = font._replace(bold=weight in ("bold", "600", "700", "800", "900"))
        if position := settings.get(f"{STYLE}text-position"):
            lowered = position.startswith(("sub", "-"))
            font = font._replace(raised=not lowered and not position.startswith("0%"), lowered=lowered)
        return font

    def _of_cell(self, name: str) -> CellStyle:
        return CellStyle(
            self.font(name, CellFont()), self._number_format(self.settings(name).get(f"{STYLE}data-style-name"))
        )

    def _number_format(self, name: str | None) -> NumberFormat:
        style = self.elements.get(name) if name else None
        number = None if style is None else style.find(f"{NUMBER}number")
        if style is None or number is None:
            return NumberFormat()
        digits = int(number.get(f"{NUMBER}min-integer-digits", 1))
        places = int(number.get(f"{NUMBER}min-decimal-places") or number.get(f"{NUMBER}decimal-places") or 0)
        code = "0" * min(digits, 30)
        if places:
            code += "." + "0" * min(places, 15)
        words = "".join(style.itertext()).replace('"', "")
        return parse_format(f'{code}"{words}"')


class _Reader:
    """Takes the elements of content.xml as each closes."""

    def __init__(self) -> None:
        self.sheets: list[Worksheet] = []
        self.styles, self.meter, self.epoch = _Styles(), TextMeter(), EXCEL_EPOCH
        self._start_sheet()

    def _start_sheet(self) -> None:
        self.sheet = LoadedWorksheet("", hidden=False)  # its name comes when it closes
        self.rows_passed = 0
        self.column_styles: list[str] = []

    def take(self, element: Element) -> None:
        if element.tag == f"{TABLE}table-row":
            self._take_row(element)
            element.clear()
        elif element.tag == f"{TABLE}table-column":
            first = len(self.column_styles)
            count = min(int(element.get(f"{TABLE}number-columns-repeated", 1)), MAX_SHEET_COLUMNS - first)
            self.column_styles += [element.get(f"{TABLE}default-cell-style-name", "")] * count
            if _is_hidden(element):
                self.sheet.layout.hide_columns(first, first + count - 1)
        elif element.tag == f"{TABLE}table":
            shown = self.styles.settings(element.get(f"{TABLE}style-name", "")).get(f"{TABLE}display", "true")
            self.sheet.name, self.sheet.hidden = element.get(f"{TABLE}name", ""), not is_true(shown)
            self.sheet.epoch = self.epoch
            self.sheets.append(self.sheet)
            check_sheet_count(len(self.sheets))
            self._start_sheet()
        elif element.tag == f"{TABLE}null-date":
            self.epoch = date.fromisoformat(element.get(f"{TABLE}date-value", str(EXCEL_EPOCH))[:10])
        elif element.tag == f"{OFFICE}automatic-styles":
            self.styles.add(element)
        elif element.tag in (f"{OFFICE}text", f"{OFFICE}presentation", f"{OFFICE}drawing"):
            raise SheetError("This is an OpenDocument file, but not a spreadsheet. Save the rows as .xlsx or CSV.")

    def _take_row(self, row: Element) -> None:
        line, first = SheetLine(self.rows_passed + 1, []), 0
        for cell in row:
            count = int(cell.get(f"{TABLE}number-columns-repeated", 1))
            if cell.tag == f"{TABLE}table-cell" and _is_filled(cell):
                for position in range(first, min(first + count, max(first, MAX_SHEET_COLUMNS) + 1)):
                    self._put(line, position, cell, row)
            first += count
        repeats = int(row.get(f"{TABLE}number-rows-repeated", 1))
        if line.cells:
            for number in range(line.number, line.number + repeats):
                self.meter.add(line)
                self.sheet.add(replace(line, number=number), hidden=_is_hidden(row))
        self.rows_passed += repeats

    def _put(self, line: SheetLine, position: int, cell: Element, row: Element) -> None:
        name = cell.get(f"{TABLE}style-name") or row.get(f"{TABLE}default-cell-style-name")
        if not name and position < len(self.column_styles):
            name = self.column_styles[position]
        style = self.styles.of_cell(name or "")
        content = self._content(cell, style)
        formula = cell.get(f"{TABLE}formula")
        shown = cell.findtext(f"{TEXT}p")
        if cell.get(f"{CALC}value-type") == "error" or (formula and ERROR.fullmatch(shown or "")):
            content = shown or "#N/A"
            line.faults[position] = error_fault(content)
        elif formula and shown is None and not cell.get(f"{OFFICE}value-type"):
            content, line.faults[position] = formula.removeprefix("of:"), UNCALCULATED
        put_cell(line, position, content, style.font)
        down, across = (int(cell.get(f"{TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down > 1 or across > 1:
            self.sheet.layout.merges.append(Merge(line.number, line.number + down - 1, position, position + across - 1))

    def _content(self, cell: Element, style: CellStyle) -> Content:
        kind, stored = cell.get(f"{OFFICE}value-type"), cell.get(f"{OFFICE}value")
        if cell.findtext(f"{TEXT}p") in ("TRUE", "FALSE"):  # one that came from Excel is stored as a number
            return cell.findtext(f"{TEXT}p", "")
        if stored and kind in ("float", "currency", "percentage"):
            return number_text(stored, style.number_format._replace(is_percent=kind == "percentage"), self.epoch)
        if kind == "date":
            return moment_text(datetime.fromisoformat(cell.get(f"{OFFICE}date-value", "")))
        if kind == "boolean":
            return "TRUE" if is_true(cell.get(f"{OFFICE}boolean-value")) else "FALSE"
        paragraphs = cell.findall(f"{TEXT}p")
        if len(paragraphs) == 1 and not len(paragraphs[0]):
            return paragraphs[0].text or ""
        runs = [run for paragraph in paragraphs for run in (*self._runs(paragraph, style.font), TextRun("\n", None))]
        return runs or cell.get(f"{OFFICE}string-value", "")

    def _runs(self, element: Element, around: CellFont) -> Iterator[TextRun]:
        font = self.styles.font(element.get(f"{TEXT}style-name", ""), around)
        yield TextRun(element.text or "", font)
        for child in element:
            name = local_name(child)
            if name == "s":
                yield TextRun(" " * min(int(child.get(f"{TEXT}c", 1)), MOST_SPACES), font)
            elif name in ("tab", "line-break"):
                yield TextRun("\t" if name == "tab" else "\n", font)
            elif child.tag.startswith(TEXT):
                yield from self._runs(child, font)
            yield TextRun(child.tail or "", font)


def _line_through(properties: Element) -> dict[str, str]:
    """LibreOffice writes the line's style, its type or both."""
    lines = [properties.get(f"{STYLE}text-line-through-{name}") for name in ("style", "type")]
    if not any(lines):
        return {}
    return {"line-through": "none" if "none" in lines else "solid"}


def _is_filled(cell: Element) -> bool:
    return len(cell) > 0 or f"{OFFICE}value-type" in cell.attrib or f"{TABLE}formula" in cell.attrib


def _is_hidden(row_or_column: Element) -> bool:
    return row_or_column.get(f"{TABLE}visibility", "visible") != "visible"
