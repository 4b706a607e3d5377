"""A page of a whole table, flat or pivoted."""

from django.http import HttpRequest
from django.utils.safestring import SafeString

from cells.grid import Row
from manual.links import Links
from manual.lookups.listing import Listing
from manual.lookups.selection import Selection, position_of
from manual.tables.layout import Layout, lay_out
from manual.tables.rendering import TableHtml

PAGE_ROWS = 50
PAGE_LINES = 120  # of a pivot, which is read as a whole rate page


class TablePage(TableHtml):
    def __init__(self, request: HttpRequest, links: Links, selection: Selection, wanted: Row | None) -> None:
        """It opens at the page that holds the `wanted` row."""
        content, grid = selection.content, selection.grid
        super().__init__(content, links, grid)
        whole = len(selection) == len(grid.rows)
        if lay_out(grid, []).across:
            rows = sorted(selection, key=lambda row: position_of(content, grid, row)) if not whole else grid.rows
            pivot = content.keep(("pivot", grid.slug), lambda: lay_out(grid, rows)) if whole else lay_out(grid, rows)
            holding = (i for i, line in enumerate(pivot.lines) if any(spot.row is wanted for spot in line.spots))
            page = next(holding, 0) // PAGE_LINES + 1 if wanted else 1
            self.listing = Listing(request, selection, [], PAGE_LINES, lines=pivot.lines, page=page)
            self.layout = Layout(grid, pivot.stub, pivot.across, pivot.heads, self.listing.records)
        else:
            page = next((i for i, row in enumerate(selection) if row is wanted), 0) // PAGE_ROWS + 1 if wanted else 1
            self.listing = Listing(request, selection, grid.columns, PAGE_ROWS, page=page)
            self.layout = lay_out(grid, self.listing.records)
        spots = (spot for line in self.layout.lines for spot in line.stub + line.spots)
        self.shown_notes = self.listing.notes_on([spot.row for spot in spots if spot.row])

    def html(self) -> SafeString:
        return self.table(self.layout)

    def _head(self, layout: Layout) -> str:
        if layout.across:
            return super()._head(layout)
        columns = [spot.column for line in layout.lines[:1] for spot in line.stub + line.spots]
        return f'<tr hx-boost="true">{"".join(map(self.listing.heading, columns))}</tr>'
