"""Sorts a sheet's areas into tables and the text around them."""

import re
from dataclasses import dataclass, field

from cells.sheets.source import SheetLine, letters
from cells.sheets.tables.areas import Area, AreaRow, area_of, areas_of
from cells.sheets.tables.cell_kinds import is_figure, is_words
from cells.sheets.tables.heading_rows import (
    LOOK_AHEAD,
    count_heading_rows,
    is_caption,
    is_like_a_row,
    is_plainly_heading,
    spread_headings,
)

MOST_SETTINGS = 20
SHORTEST_LIST = 8  # rows of one column; fewer are read as text
LONGEST_KEY = 40
SETTING = re.compile(
    r":$|\b(id|name|title|table|date|effective|edition|version|revision|page|rule|source|state|province|company|insurer"
    r"|carrier|program|product|line|filing|method|basis|unit|currency|dimension|nom|titre|vigueur|assureur)\b",
    re.IGNORECASE,
)
FOOTNOTE = re.compile(r"[*†‡⁰¹²³⁴⁵⁶⁷⁸⁹]|\(\w\) |(notes?|source|nota)\b", re.IGNORECASE)


@dataclass
class LaidOutTable:
    captions: Area  # the titles and settings above it
    heading_rows: Area
    body: Area
    footnotes: Area = field(default_factory=list)

    @property
    def first_row(self) -> AreaRow:
        return (self.heading_rows or self.body)[0]

    @property
    def headings(self) -> list[list[str]]:
        return spread_headings(self.heading_rows)

    @property
    def cells(self) -> str:
        """Such as A9:D49."""
        rows = self.heading_rows + self.body
        right, bottom = max(row.columns[-1] for row in rows), max(row.line.number for row in rows)
        return f"{self.first_row.address(0)}:{letters(right)}{bottom}"


@dataclass
class SheetContents:
    tables: list[LaidOutTable] = field(default_factory=list)
    text: Area = field(default_factory=list)  # not yet, or never, followed by a table

    def add(self, area: Area, *, is_last: bool) -> None:
        if len(area[0].cells) == 1 and _is_list(area):
            self._start(area[:1], area[1:])
        elif not is_last and not self._continued(area) and _is_settings(area):
            self.text += area
        else:
            while area:
                area = self._take_table(area)

    def _take_table(self, area: Area) -> Area:
        """Gives the rows that are left, when another table follows with no blank row between."""
        start = 0
        while start < len(area) and is_caption(area[start], area[start + 1 : start + LOOK_AHEAD]):
            start += 1
        self.text += area[:start]
        area = area[start:]
        if not area:
            return []
        end = _next_table(area)
        rows, rest = area[:end], area[end:]
        table = self._continued(rows)
        if table:
            labels = [row for row in self.text if row.columns[row.filled[0]] == table.first_row.columns[0]]
            self.text = [row for row in self.text if row not in labels]
            table.body += area_of([row.line for row in labels + rows], table.first_row.columns)
        else:
            rows = _without_blank_columns(rows)
            count = 0 if is_like_a_row(rows[0], rows[1:LOOK_AHEAD]) else count_heading_rows(rows)
            self._start(rows[:count], rows[count:])
        return rest

    def _start(self, heading_rows: Area, body: Area) -> None:
        self.tables.append(LaidOutTable(self.text, heading_rows, body))
        self.text = []

    def _continued(self, rows: Area) -> LaidOutTable | None:
        """The table above, if only blank rows or a group's label part these rows from it."""
        columns = {row.columns[index] for row in rows[:LOOK_AHEAD] for index in row.filled}
        above = (table for table in reversed(self.tables) if columns.intersection(table.first_row.columns))
        table = next(above, None)
        if table is None or is_plainly_heading(rows[0], rows[1:LOOK_AHEAD]):
            return None
        if not table.body and table.first_row.columns[0] > min(columns):  # headings beside a blank corner
            widened = sorted(columns.union(table.first_row.columns))
            table.heading_rows = area_of([row.line for row in table.heading_rows], widened)
        if not columns.issubset(table.first_row.columns):
            return None
        if not table.body:
            return table
        if any(map(is_figure, rows[0].cells)):
            return table if is_like_a_row(rows[0], rows[1:LOOK_AHEAD]) or not self.text else None
        follows_closely = rows[0].line.number - table.body[-1].line.number <= 2
        return table if follows_closely and not any(map(is_figure, table.body[-1].cells)) else None


def lay_out(lines: list[SheetLine]) -> SheetContents:
    layout, areas = SheetContents(), areas_of(lines)
    last_table = max((i for i, area in enumerate(areas) if len(area[0].cells) > 1 and len(area) > 1), default=0)
    for position, area in enumerate(areas):
        layout.add(area, is_last=position >= last_table)
    tables: list[LaidOutTable] = []
    for table in layout.tables:
        _split_off_footnotes(table)
        if not table.body:
            layout.text += table.captions + table.heading_rows + table.footnotes
        elif tables and _is_next_block(tables[-1], table):
            tables[-1].body += table.body
            tables[-1].footnotes += table.footnotes
        else:
            tables.append(table)
    layout.tables = tables
    return layout


def _without_blank_columns(rows: Area) -> Area:
    """A title, or a wider table above, may have brought them."""
    by_column = zip(rows[0].columns, zip(*(row.cells for row in rows), strict=True), strict=True)
    columns = [position for position, cells in by_column if any(cells)]
    return rows if len(columns) == len(rows[0].columns) else area_of([row.line for row in rows], columns)


def _is_list(area: Area) -> bool:
    return len(area) >= SHORTEST_LIST and all(len(row.cells[0]) <= LONGEST_KEY for row in area)


def _is_settings(area: Area) -> bool:
    """Names with a value beside each, which say what the table below is."""
    if len(area) > MOST_SETTINGS or len(area[0].cells) != 2:
        return False
    names = [row.cells[0] for row in area if len(row.filled) > 1]
    if not names or not all(map(is_words, names)):
        return False
    known = [bool(SETTING.search(name.replace("_", " "))) for name in names]
    return any(known[1:] or known) and 3 * sum(known) >= len(names)  # the first alone may be a heading


def _next_table(area: Area) -> int:
    """Where a title or a bold heading starts another table, or else the area's length."""
    for position in range(count_heading_rows(area) + 1, len(area) - 1):
        row, before = area[position], area[position - 1]
        follows_title = before.cells.count("") == len(before.cells) - 1 and is_words(before.cells[0])
        may_be_heading = follows_title or row.cells == area[0].cells or (row.line.bold and row.is_bold)
        if may_be_heading and is_plainly_heading(row, area[position + 1 : position + LOOK_AHEAD]):
            return position - 1 if follows_title else position
    return len(area)


def _split_off_footnotes(table: LaidOutTable) -> None:
    while table.body and len(table.body[-1].cells) > 1 and table.body[-1].filled == [0]:
        row = table.body[-1]
        if not (FOOTNOTE.match(row.cells[0]) or len(row.cells[0]) > LONGEST_KEY or row.has_merged_cells):
            break
        table.footnotes.insert(0, table.body.pop())


def _is_next_block(table: LaidOutTable, block: LaidOutTable) -> bool:
    """A long table is often printed in blocks, each under the same headings."""
    if block.captions or not block.heading_rows or block.headings != table.headings:
        return False
    keys = {row.cells[0] for row in table.body}
    return not any(row.cells[0] in keys for row in block.body)
