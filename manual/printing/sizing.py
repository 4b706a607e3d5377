"""Measures a table's cells, and decides how it goes on the page."""

from collections import Counter
from dataclasses import replace
from functools import cache, cached_property
from html import unescape
from math import ceil
from typing import NamedTuple

from django.utils.html import strip_tags

from cells.grid import Grid, Row
from manual.content import Content
from manual.links import Links
from manual.models import SourceNote
from manual.printing import fitting
from manual.printing.metrics import TYPE_SIZE, Extent, extent, width
from manual.tables.layout import Layout, Spot, lay_out
from manual.tables.rendering import TableHtml, alignment

LINE_HEIGHT, MARK_WIDTH, FOLD_GAP = 14, 15, 12  # points
FOLD_FROM = 24  # lines
MOST_FOLDS = 5
HEADING_LINES = 3


class Cell(NamedTuple):
    spot: Spot
    html: str
    size: Extent
    notes: list[SourceNote]
    indent: float = 0  # from the right, to line up decimal points


def as_the_trade_prints(grid: Grid) -> Grid:
    """A table's first key, such as the driving record, goes down the side. On paper the rest can run in bands."""
    down = [key.name for key in grid.keys if key.name not in grid.across]
    if len(grid.across) < 2 or grid.across[0] != grid.keys[0].name or not down:
        return grid
    return replace(grid, across=down + grid.across[1:])


class SizedTable(TableHtml):
    def __init__(self, content: Content, links: Links, grid: Grid, rows: list[Row], hidden: list[str]) -> None:
        super().__init__(content, links, grid)
        self.rows = rows
        self.record = content.tables[grid.slug]
        shown = replace(grid, columns=[column for column in grid.columns if column.key or column.name not in hidden])
        layout = lay_out(as_the_trade_prints(shown) if self.record.rate_page else shown, rows)
        self.layout = layout if layout.stub or layout.across else _first_column_as_stub(layout)
        self.keys = len(self.layout.stub)
        self._extent = cache(extent)
        self._columns = [
            self._column(list(spots), bold=position < self.keys)
            for position, spots in enumerate(zip(*(line.stub + line.spots for line in self.layout.lines), strict=True))
        ]
        self.cells = list(zip(*self._columns, strict=True))

    def note_mark(self, note: SourceNote) -> str:
        return ""  # a mark is numbered as its line is written

    @cached_property
    def fit(self) -> fitting.Fit:
        layout = self.layout
        stub = self._needs[: self.keys] or ([self._corner] if layout.across else [])
        tops = [head[0] if len(head) > 1 else position for position, head in enumerate(layout.heads)]
        return fitting.fit(stub, self._needs[self.keys :], tops, len(layout.lines))

    @cached_property
    def folds(self) -> int:
        """How many lengths of a long, narrow table stand side by side."""
        one_line = all(cell.size.whole < fitting.LONGEST_WORD for column in self._columns for cell in column)
        if len(self.cells) < FOLD_FROM or len(self.fit.bands) > 1 or not one_line:
            return 1
        across = int((fitting.UPRIGHT + FOLD_GAP) // (sum(need.good for need in self._needs) + FOLD_GAP))
        return max(1, min(across, MOST_FOLDS, len(self.cells) // (FOLD_FROM // 2)))

    @cached_property
    def height(self) -> float:
        """An estimate, in points."""
        lines = 0.0
        for band in self.fit.bands if self.cells else []:
            rooms = [
                max(room - fitting.PADDING, 1) + 0.1
                for room in band.widths[not self.keys and bool(self.layout.across) :]
            ]
            for line in self.cells:
                cells = zip(self._in_band(line, band), rooms, strict=True)
                lines += max(max(ceil(cell.size.whole / room), 1) for cell, room in cells) / self.folds
            lines += HEADING_LINES + len(self.layout.across)
        return lines * LINE_HEIGHT

    def _column(self, spots: list[Spot], *, bold: bool) -> list[Cell]:
        column = spots[0].column

        @cache  # a column repeats its values
        def written(stored: str | None) -> tuple[str, str, float]:
            """The HTML, the text, and the width from the decimal point on."""
            html = "–" if stored is None else str(self.cell({column.name: stored}, column))
            text = unescape(strip_tags(html) if "<" in html else html)
            return html, text, width("".join(text.rstrip("%").partition(".")[1:]), bold) if column.numeric else 0

        values = [written(None if spot.row is None else spot.row.get(column.name, "")) for spot in spots]
        longest_tail, cells = min(max(tail for *_, tail in values), 6 * TYPE_SIZE), []
        for spot, (html, text, tail) in zip(spots, values, strict=True):
            notes = self.notes.get((id(spot.row), spot.column.name), [])
            indent = max(longest_tail - tail, 0) if text else 0
            size, extra = self._extent(text, bold or "badge" in html), indent + MARK_WIDTH * len(notes)
            cells.append(Cell(spot, html, Extent(size.word + extra, size.whole + extra), notes, indent))
        return cells

    @cached_property
    def _corner(self) -> fitting.Need:
        """Room for the names of the keys that run across."""
        names = [extent(column.heading, True) for column in self.layout.across]
        return fitting.need_of(names, Extent(0, 0), wraps=True)

    @cached_property
    def _needs(self) -> list[fitting.Need]:
        layout = self.layout
        headings = [extent(column.heading, True) for column in layout.stub]
        if layout.across:  # its heading is deep enough without a key's name wrapping
            headings = [Extent(max(size.word, min(size.whole, 60)), size.whole) for size in headings]
        spans = _spans(layout.heads)
        for head, span in zip(layout.heads, spans, strict=True):
            sizes = [[size / n for size in extent(text, True)] for text, n in zip(head, span, strict=True)]
            headings.append(Extent(*map(max, zip(*sizes, strict=True))))
        needs = [
            fitting.need_of([cell.size for cell in cells], heading, wraps=alignment(cells[0].spot.column) == "words")
            for cells, heading in zip(self._columns, headings, strict=False)
        ]
        if layout.across and layout.stub and needs:
            others = sum(need.least for need in needs[1 : self.keys])
            needs[0] = fitting.Need(*(max(own, c - others) for own, c in zip(needs[0], self._corner, strict=True)))
        return needs

    def _in_band(self, line: tuple[Cell, ...], band: fitting.Band) -> tuple[Cell, ...]:
        return line[: self.keys] + line[self.keys + band.start : self.keys + band.stop]


def _first_column_as_stub(layout: Layout) -> Layout:
    """A table with no keys still needs something to repeat in each band."""
    lines = [line._replace(stub=line.spots[:1], spots=line.spots[1:]) for line in layout.lines]
    return replace(
        layout, stub=[spot.column for line in lines[:1] for spot in line.stub], heads=layout.heads[1:], lines=lines
    )


def _spans(heads: list[tuple[str, ...]]) -> list[list[int]]:
    """For each column, how many columns share each of its headings."""
    shared = len(heads) if len({head[-1] for head in heads}) == 1 else 1
    counts = Counter(head[:level] for head in heads for level in range(1, len(head)))
    return [[counts[head[:level]] for level in range(1, len(head))] + [min(shared, 4)] for head in heads]
