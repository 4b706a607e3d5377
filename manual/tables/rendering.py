"""Writes a laid-out table as HTML. It is built here, not in a template, because rate pages have thousands of cells."""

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
    return "figure" if column.numeric else "words" if column.type == "text" and column.purpose != "status" else "code"


class TableHtml:
    def __init__(self, content: Content, links: Links, grid: Grid) -> None:
        self.content, self.links, self.grid = content, links, grid

    @cached_property
    def notes(self) -> dict[tuple[int, str], list[SourceNote]]:
        """Notes by the row and column that they stand beside. A note on a whole row stands beside a key."""
        placed: dict[tuple[int, str], list[SourceNote]] = {}
        for note in self.content.table_notes(self.grid.slug):
            if (row := self.grid.find_stored(note.row)) is not None:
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
        elif column.purpose == "section" and (node := self.content.nodes.get(stored.partition("#")[0])):
            html = format_html('<a href="{}">{}</a>', self.links.section(stored), node.section.title)
        elif stored and (other := self.content.grids.get(column.refers_to)) and (target := other.find_stored([stored])):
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
        rows = []
        for level, key in enumerate(layout.across, 1):
            spans = ((top[-1], len(list(group))) for top, group in groupby(head[:level] for head in layout.heads))
            cells = [
                f'<th scope="col" class="{"span" if size > 1 else "figure"}" colspan="{size}">{escape(text)}</th>'
                for text, size in spans
            ]
            side = f'<th scope="row" class="across" colspan="{len(layout.stub) or 1}">{escape(key.heading)}</th>'
            rows.append(side + "".join(cells))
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
        return "".join(f"<tr>{row}</tr>" for row in [*rows, "".join(own)])
