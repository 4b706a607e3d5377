"""A page of a whole table: a list of rows, or a rate page with keys across it."""

from functools import partial

from django.http import HttpRequest
from django.utils.safestring import SafeString

from cells.columns import Column
from cells.grid import Row
from manual.links import Links, cell_id
from manual.lookups.listing import Listing, RowColumn
from manual.lookups.selection import Selection
from manual.search.rows import position_of
from manual.tables.layout import Layout, lay_out
from manual.tables.rendering import TableHtml, alignment

PAGE_ROWS = 50
PAGE_LINES = 120  # of a rate page, which is read as a whole


class TablePage(TableHtml):
    def __init__(self, request: HttpRequest, links: Links, selection: Selection, wanted: Row | None) -> None:
        """It opens at the page that holds the `wanted` row."""
        super().__init__(selection.content, links, selection.grid)
        self.request, self.selection, self.wanted = request, selection, wanted
        self.rate_page: Layout | None = None
        if lay_out(self.grid, []).across:
            pivot = self._pivot()
            self.listing = self._lines_of(pivot)
            self.rate_page = Layout(self.grid, pivot.stub, pivot.across, pivot.heads, self.listing.records)
            spots = (spot for line in self.rate_page.lines for spot in line.stub + line.spots)
            self.shown_notes = self.listing.notes_on([spot.row for spot in spots if spot.row])
        else:
            self.listing = self._rows()
            self.shown_notes = self.listing.notes_on(self.listing.records)

    def html(self) -> SafeString:
        return self.table(self.rate_page) if self.rate_page else self.listing.as_html(self.request)

    def _pivot(self) -> Layout:
        content, grid = self.content, self.grid
        if len(self.selection) == len(grid.rows):
            return content.keep(("pivot", grid.slug), lambda: lay_out(grid, grid.rows))
        return lay_out(grid, sorted(self.selection, key=lambda row: position_of(content, grid, row)))

    def _lines_of(self, pivot: Layout) -> Listing:
        holding = (i for i, line in enumerate(pivot.lines) if any(spot.row is self.wanted for spot in line.spots))
        page = next(holding, 0) // PAGE_LINES + 1 if self.wanted else 1
        return Listing(self.request, self.selection, [], PAGE_LINES, lines=pivot.lines, page=page)

    def _rows(self) -> Listing:
        holding = (i for i, row in enumerate(self.selection) if row is self.wanted)
        page = next(holding, 0) // PAGE_ROWS + 1 if self.wanted else 1
        columns = []
        for line in lay_out(self.grid, self.grid.rows[:1]).lines:
            columns += [self._column(spot.column, is_key=True) for spot in line.stub]
            columns += [self._column(spot.column, is_key=False) for spot in line.spots]
        return Listing(
            self.request,
            self.selection,
            columns,
            PAGE_ROWS,
            look=("table", self.links.page()),
            page=page,
            attrs={"class": "grid"},
            row_attrs={"id": lambda record: cell_id(self.grid, record)},
        )

    def _column(self, column: Column, *, is_key: bool) -> tuple[str, RowColumn]:
        cell = {"class": alignment(column), "id": lambda record: cell_id(self.grid, record, column.name)}
        styles = {"th": {"class": alignment(column)}, "td": {"scope": "row"} | cell if is_key else cell}
        tag = "th" if is_key else "td"
        return column.name, RowColumn(column.heading, partial(self.cell, column=column), tag=tag, attrs=styles)
