"""A table as a spreadsheet, and a spreadsheet's or a clipboard's cells as typed rows."""

import re
from decimal import Decimal
from typing import IO

from cells.columns import Column
from cells.editing.merging import TypedRows
from cells.footnote_marks import has_footnote_mark
from cells.grid import Grid
from cells.sheets import Page, SheetError, headings, read_pasted, read_sheet
from cells.sheets.headers import Matcher
from cells.sheets.rows import listed
from cells.sheets.writing import Value
from cells.spellings import decimal_mark_of, quoted
from cells.validation import MAX_COLUMNS, MAX_ROWS


def labels(grid: Grid) -> dict[str, str]:
    return {column.name: column.heading for column in grid.columns}


def as_page(grid: Grid) -> Page:
    rows = ([_value(column, row.get(column.name, "")) for column in grid.columns] for row in grid.rows)
    texts = {position for position, column in enumerate(grid.columns) if not column.numeric}
    return Page(grid.title, headings(labels(grid)), rows, texts)


def _value(column: Column, stored: str) -> Value:
    if column.type == "range":  # a spreadsheet program takes 1-3 for a date, and 30+ for the number 30
        return (stored[:1] + stored[1:].replace("-", "–", 1)).replace("+", " and over")
    return Decimal(stored) if stored and column.numeric else stored


def uploaded_rows(file: bytes | IO[bytes], grid: Grid | None = None) -> TypedRows:
    """For this table's columns, or without one for all that the file has. Raises SheetError."""
    sheet = read_sheet(file, labels(grid) if grid else None, max_rows=MAX_ROWS)
    names = list(sheet.header.known if grid else sheet.header.others)
    if len(names) > MAX_COLUMNS:
        raise SheetError(f"A table has at most {MAX_COLUMNS} columns.")
    typed = TypedRows(names, decimal_mark=sheet.decimal_mark, notices=sheet.notices)
    untitled: set[str] = set()
    same: dict[str, str] = {}  # one copy of each text
    for row in sheet:
        cells = row.cells if grid else row.others
        untitled |= row.others.keys() - sheet.header.others.keys()
        typed.faults += row.faults
        texts = [same.setdefault(cells[name], cells[name]) for name in names]
        if any(texts) and not row.faults:
            typed.numbers.append(row.number)
            typed.rows.append(texts)
    marked = [quoted(text) for text in same if has_footnote_mark(text)] if grid is None else []
    if marked:
        typed.notices.append(f"Cells with a footnote mark are kept as text: {listed(marked)}.")
    if untitled:
        typed.notices.append(f"Not used, having no header: {', '.join(sorted(untitled))}.")
    return typed


def pasted_rows(text: str, grid: Grid) -> TypedRows:
    """Under a header, the cells may be any of the table's columns. Without one, they are all of them in order."""
    lines = [(number, cells) for number, cells in enumerate(read_pasted(text), 1) if any(cells)]
    if not lines:
        raise SheetError("Nothing was pasted.")
    first, width = lines[0][1], len(lines[0][1])
    titles = first if width > 1 else re.split("[,;]", first[0])
    if Matcher(labels(grid)).count([title for title in titles if not title.isdecimal()]):
        return uploaded_rows(text.encode(errors="replace"), grid)
    stored = [column for column in grid.columns if not column.formula]
    columns = grid.columns if width == len(grid.columns) else stored
    order = ", ".join(column.heading for column in stored)
    if width != len(columns):
        raise SheetError(f"Copy the header row too, or else copy these {len(stored)} columns in order: {order}.")
    typed = TypedRows([c.name for c in columns], decimal_mark=decimal_mark_of(c for _, cells in lines for c in cells))
    for number, cells in lines:
        if any(cells[width:]):
            typed.faults.append(f"Row {number} has more cells than the table has columns.")
        typed.numbers.append(number)
        typed.rows.append((cells + [""] * width)[:width])
    return typed
