"""Writes a sized table as HTML, with its source notes as footnotes."""

from dataclasses import replace
from itertools import accumulate, groupby, pairwise
from math import ceil
from typing import NamedTuple

from django.utils.safestring import mark_safe

from cells.grid import Grid, Row
from manual.content import Content
from manual.links import Links
from manual.lookups.answers import referred_remark
from manual.printing import fitting
from manual.printing.footnotes import Footnotes
from manual.printing.lettering import Lettering
from manual.printing.metrics import TYPE_SIZE
from manual.printing.rows import Slot, rows_html
from manual.printing.sizing import FOLD_GAP, Cell, SizedTable

FOLD_LINES = 38  # on one page
KEPT_TOGETHER = 14  # lines that share a first key
STRIPED_FROM = 8  # columns of figures


class Block(NamedTuple):
    """One band of columns, or a page of a narrow table that is folded to stand side by side."""

    tables: list[tuple[str, str]]  # width and HTML
    part: str


class PaperTable(SizedTable):
    def __init__(
        self,
        content: Content,
        links: Links,
        grid: Grid,
        rows: list[Row],
        hidden: list[str],
        footnotes: Footnotes,
        lettering: Lettering,
    ) -> None:
        super().__init__(content, links, grid, rows, hidden)
        self.footnotes, self.lettering = footnotes, lettering

    def general_notes(self) -> str:
        """The marks for notes that have no cell to stand beside."""
        placed = {note for column in self._columns for cell in column for note in cell.notes}
        printed, marks = set(map(id, self.rows)), []
        for note in self.content.table_notes(self.grid.slug):
            row = self.grid.find_stored(note.row)
            if note not in placed and (row is None or id(row) in printed):
                marks.append(self.footnotes.call(note, self.grid.describe_keys(row) if row else ""))
        return mark_safe("".join(marks))

    def legend(self) -> list[tuple[str, str]]:
        """What each code stands for, when it refers to a table that this PDF does not hold."""
        entries = []
        printed = dict.fromkeys(column[0].spot.column.name for column in self._columns)
        for column in (self.grid.column[name] for name in [*(key.name for key in self.layout.across), *printed]):
            other = self.content.grids.get(column.refers_to)
            if other and not self.links.table(other.slug):
                used = {id(other.find_stored([row[column.name]])) for row in self.rows if column.name in row}
                remarks = (referred_remark(column, other, row) for row in other.rows if id(row) in used)
                entries += [(remark.lead, remark.text) for remark in remarks]
        return entries

    def blocks(self) -> list[Block]:
        bands, count = self.fit.bands, len(self.cells)
        if not count:
            return []
        if self.folds == 1:
            parts = [f"Part {number} of {len(bands)}" if len(bands) > 1 else "" for number in range(1, len(bands) + 1)]
            return [Block([self._table(band, range(count))], part) for band, part in zip(bands, parts, strict=True)]
        depth = ceil(count / (self.folds * ceil(count / (self.folds * FOLD_LINES))))
        widths = fitting.spread(self._needs, (fitting.UPRIGHT + FOLD_GAP) / self.folds - FOLD_GAP)
        tables = [
            self._table(bands[0]._replace(widths=widths), range(count)[start : start + depth])
            for start in range(0, count, depth)
        ]
        return [Block(tables[start : start + self.folds], "") for start in range(0, len(tables), self.folds)]

    def _table(self, band: fitting.Band, positions: range) -> tuple[str, str]:
        whole = sum(band.widths)
        columns = "".join(f'<col style="width:{100 * size / whole:.3f}%">' for size in band.widths)
        runs = [list(run) for _, run in groupby(positions, lambda i: self.cells[i][0].html)]
        grouped = self.keys > 1 and 1 < len(runs) <= len(positions) / 2 and max(map(len, runs)) <= KEPT_TOGETHER
        opening = "<tbody class=run>" if grouped else "<tbody>"
        body = "".join(f"{opening}{self._rows(run, band)}</tbody>" for run in (runs if grouped else [list(positions)]))
        head = self._head(replace(self.layout, lines=self.layout.lines[:1]).band(band.start, band.stop))
        start = f'<table class="grid full" style="font-size:{TYPE_SIZE * self.fit.scale:.2f}pt;{self._stripes(band)}">'
        html = f"{start}<colgroup>{columns}</colgroup><thead>{head}</thead>{body}</table>"
        return f"{whole * self.fit.scale:.1f}pt", mark_safe(html)

    def _stripes(self, band: fitting.Band) -> str:
        """Shades every other column, or group of columns, of a wide table of figures, to lead the eye down."""
        heads, cells = self.layout.heads[band.start : band.stop], self.cells[0][self.keys :][band.start : band.stop]
        grouped = len({head[0] for head in heads}) < len(heads) and bool(self.layout.across)
        if not grouped and sum(cell.spot.column.numeric for cell in cells) < STRIPED_FROM:
            return ""
        edges = [100 * edge / sum(band.widths) for edge in accumulate(band.widths)][-len(heads) - 1 :]
        starts = [i for i, head in enumerate(heads) if not grouped or i == 0 or head[0] != heads[i - 1][0]]
        stops = [
            f"{'#f0f3f5' if number % 2 else '#fff'} {edges[i]:.2f}%"
            for number, pair in enumerate(pairwise([*starts, len(heads)]))
            for i in pair
        ]
        return f"background:linear-gradient(90deg,{','.join(stops)})"

    def _rows(self, positions: list[int], band: fitting.Band) -> str:
        return rows_html((self._slots(self.cells[i], band) for i in positions), self.lettering, self.fit.scale)

    def _slots(self, line: tuple[Cell, ...], band: fitting.Band) -> list[Slot]:
        cells = self._in_band(line, band)
        corner = len(band.widths) - len(cells)  # a column for the names of the keys across, if none goes down
        slots = [Slot("", width) for width in band.widths[:corner]]
        for i, (cell, width) in enumerate(zip(cells, band.widths[corner:], strict=True)):
            key, figure = i < self.keys, cell.spot.column.numeric
            marks = "" if key and band.start else self._marks(cell)
            html = marks + cell.html if figure else cell.html + marks  # a mark after a figure would push it out of line
            slots.append(Slot(html, width, key, figure, cell.indent))
        return slots

    def _marks(self, cell: Cell) -> str:
        row = cell.spot.row
        return "".join(self.footnotes.call(note, self.grid.describe_keys(row)) for note in cell.notes) if row else ""
