"""Writes a laid-out rate page as HTML.

Lists go through django-tables2, but rate pages keep this writer. The 22 rate pages of the largest bundled manual
(2,570 cells) took 20 ms here and 137 ms through `Table.as_html` given the same cell contents (processor time, best of
three). django-tables2 also has no headings that span columns, which a table with keys across the page needs.
"""

from functools import cached_property
from itertools import groupby

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from cells.columns import Column
from cells.grid import Grid, Row
from manual.content import Content
from manual.links import Links, cell_id
from manual.models import SourceNote
from manual.tables.layout import Layout, Spot


def alignment(column: Column) -> str:
    """The style class of the column's cells."""
    if column.numeric:
        return "figure"
    if column.type == "text" and column.purpose != "status":
        return "words"
    return "code"


class TableHtml:
    def __init__(self, content: Content, links: Links, grid: Grid) -> None:
        self.content, self.links, self.grid = content, links, grid

    @cached_property
    def notes(self) -> dict[tuple[int, str], list[SourceNote]]:
        """Notes by the row and column that they stand beside. A note on a whole row stands beside a key."""
        placed: dict[tuple[int, str], list[SourceNote]] = {}
        for note in self.content.table_notes(self.grid.slug):
            row = self.grid.find_stored(note.row)
            if row is not None:
                values = [column for column in self.grid.columns if not column.key]
                beside = (values if self.grid.across and values else self.grid.keys)[0]
                placed.setdefault((id(row), note.column or beside.name), []).append(note)
        return placed

    def note_mark(self, note: SourceNote) -> str:
        return format_html('<a class="note-mark" href="#note-{}" aria-label="Source note">†</a>', note.pk)

    def cell(self, row: Row, column: Column) -> SafeString:
        """What stands inside one cell."""
        stored = row.get(column.name, "")
        html = escape(column.show(stored))
        if stored and column.purpose == "status":
            html = format_html('<span class="badge {}">{}</span>', stored, html)
        elif stored and column.purpose == "section":
            if node := self.content.nodes.get(stored.partition("#")[0]):
                html = format_html('<a href="{}">{}</a>', self.links.section(stored), node.section.title)
        elif stored and column.refers_to in self.content.grids:
            other = self.content.grids[column.refers_to]
            if target := other.find_stored([stored]):
                html = format_html('<a href="{}">{}</a>', self.links.cell(other, target), html)
        return mark_safe(html + "".join(map(self.note_mark, self.notes.get((id(row), column.name), []))))

    def table(self, layout: Layout) -> SafeString:
        body = []
        for line in layout.lines:
            row = None if layout.across else (line.stub + line.spots)[0].row
            cells = [f'<th scope="row" {self._attributes(s, row)}>{self._inside(s)}</th>' for s in line.stub]
            cells += [f"<td {self._attributes(spot, spot.row)}>{self._inside(spot)}</td>" for spot in line.spots]
            if layout.across and not layout.stub:
                cells.insert(0, "<td></td>")
            anchor = "" if row is None else f' id="{cell_id(self.grid, row)}"'
            body.append(f"<tr{anchor}>{''.join(cells)}</tr>")
        kind = "grid pivot" if layout.across else "grid"
        return mark_safe(
            f'<table class="{kind}"><thead>{self._head(layout)}</thead><tbody>{"".join(body)}</tbody></table>'
        )

    def _inside(self, spot: Spot) -> str:
        return "–" if spot.row is None else self.cell(spot.row, spot.column)

    def _attributes(self, spot: Spot, row: Row | None) -> str:
        anchor = "" if row is None else f' id="{cell_id(self.grid, row, spot.column.name)}"'
        return f'class="{alignment(spot.column)}"{anchor}'

    def _head(self, layout: Layout) -> str:
        rows = [self._across_headings(layout, level) for level in range(1, len(layout.across) + 1)]
        rows.append(self._column_headings(layout))
        return "".join(f"<tr>{row}</tr>" for row in rows)

    def _across_headings(self, layout: Layout, level: int) -> str:
        """The name of one key that runs across the page, and each of its values over the columns that share it."""
        key = layout.across[level - 1]
        cells = [f'<th scope="row" class="across" colspan="{len(layout.stub) or 1}">{escape(key.heading)}</th>']
        for top, columns in groupby(head[:level] for head in layout.heads):
            size = len(list(columns))
            kind = "span" if size > 1 else "figure"
            cells.append(f'<th scope="col" class="{kind}" colspan="{size}">{escape(top[-1])}</th>')
        return "".join(cells)

    def _column_headings(self, layout: Layout) -> str:
        own = [f'<th scope="col" class="{alignment(c)}">{escape(c.heading)}</th>' for c in layout.stub]
        if layout.across and not own:
            own = ["<td></td>"]
        if layout.across and len({head[-1] for head in layout.heads}) == 1:
            own.append(
                f'<th scope="col" class="measure" colspan="{len(layout.heads)}">{escape(layout.heads[0][-1])}</th>'
            )
        else:
            kinds = [alignment(spot.column) for line in layout.lines[:1] for spot in line.spots]
            kinds = kinds or ["words"] * len(layout.heads)
            own += [
                f'<th scope="col" class="{kind}">{escape(head[-1])}</th>'
                for kind, head in zip(kinds, layout.heads, strict=True)
            ]
        return "".join(own)
