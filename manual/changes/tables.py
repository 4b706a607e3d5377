"""Compares tables, generated cells included, and lays the changes out as the table itself is."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from math import ceil

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from cells.columns import UNSHOWN_PURPOSES, Column
from cells.differences import GridDifference, compare_grids
from cells.figures import Movement
from cells.grid import Grid, Row
from manual.changes.change import Change, Listing, counterparts
from manual.content import Content
from manual.links import Links
from manual.tables.layout import Spot, lay_out
from manual.tables.rendering import TableHtml, alignment

LISTED_ROWS = 1000  # of each kind in a table; the summary counts them all
BAND = 12  # columns of figures that fit across a bulletin
FIELDS = {"title": "Title", "description": "Description", "slug": "Name in links", "role": "Lookup"}
FIELDS |= {"rate_page": "Printed with the rate pages", "across": "Keys across the page"}


def table_changes(old: Content, new: Content) -> Iterator[Change]:
    for was, slug in counterparts(*({s: grid.title for s, grid in content.grids.items()} for content in (old, new))):
        if was and slug:
            change = Change(slug, new.grids[slug].title)
            for name, label in FIELDS.items():
                change.compare(label, getattr(old.tables[was], name), getattr(new.tables[slug], name))
            difference = compare_grids(old.grids[was], new.grids[slug])
            if difference:
                _add_cells(change, new, difference)
            change.compare_notes(old.table_notes(was), new.table_notes(slug))
        else:
            content = new if slug else old
            grid = content.grids[slug or was or ""]
            change = Change(
                grid.slug, grid.title, "added" if slug else "removed", content.tables[grid.slug].description
            )
            change.listings = _listing("", ChangesHtml(content, grid), grid.rows) if slug else []
        if change:
            yield change


def _add_cells(change: Change, content: Content, difference: GridDifference) -> None:
    old, new = difference.old, difference.new
    change.summary = f"{difference.summary.capitalize()}.{_range_words(difference)}"
    for column in difference.added_columns:
        change.compare("Columns", "", f"{column.heading} = {column.formula}" if column.formula else column.heading)
    for column in difference.removed_columns:
        change.compare("Columns", column.heading, "")
    for before, after in difference.changed_columns:
        for name in Column.model_fields:
            change.compare(
                f"Column “{after.heading}”: {name.replace('_', ' ')}", *(getattr(c, name) for c in (before, after))
            )
    earlier = {(id(row.new), cell.column.name): cell.old for row in difference.changed_rows for cell in row.cells}
    added = set(map(id, difference.added_rows))
    for column in difference.added_columns:
        earlier |= {(id(row), column.name): "" for row in new.rows if column.name in row and id(row) not in added}
    touched, names = {row for row, _ in earlier}, {name for _, name in earlier}
    columns = [c for c in new.columns if c.key or c.name in names or c.purpose == "title" or not new.keys]
    # A line of a rate page shows whole, so that its unchanged cells are not mistaken for missing ones.
    stub = [key.name for key in new.keys if key.name not in new.across]
    lines = {tuple(map(row.get, stub)) for row in new.rows if id(row) in touched} if new.across else set()
    rows = [row for row in new.rows if id(row) in touched or (lines and tuple(map(row.get, stub)) in lines)]
    change.listings = [
        *_listing("Changed cells", ChangesHtml(content, replace(new, columns=columns), old, earlier), rows),
        *_listing("Rows added", ChangesHtml(content, replace(new, across=[])), difference.added_rows),
        *_listing("Rows removed", ChangesHtml(content, replace(old, across=[])), difference.removed_rows),
    ]


def _range_words(difference: GridDifference) -> str:
    moves = [(c.percent, c) for row in difference.changed_rows for c in row.cells if c.percent and not c.column.key]
    if len(moves) < 2:
        return ""
    low, high = (pick(moves, key=lambda move: move[0])[1].shown_percent for pick in (min, max))
    return f" Figures move by {low}." if low == high else f" Figures move by between {low} and {high}."


def _listing(caption: str, html: "ChangesHtml", rows: list[Row]) -> list[Listing]:
    if not rows:
        return []
    layout = lay_out(html.grid, rows[:LISTED_ROWS])
    columns = max(len(layout.heads), 1)
    width = ceil(columns / ceil(columns / BAND))  # the fewest bands, evenly filled
    together = sum(head[0] == layout.heads[0][0] for head in layout.heads)  # under one upper heading
    if 0 < together <= BAND:
        width = min(ceil(width / together), BAND // together) * together
    bands = [html.table(layout.band(start, start + width)) for start in range(0, columns, width)]
    return [Listing(caption, bands, max(len(rows) - LISTED_ROWS, 0))]


class ChangesHtml(TableHtml):
    def __init__(
        self, content: Content, grid: Grid, old: Grid | None = None, earlier: dict[tuple[int, str], str] | None = None
    ) -> None:
        """`earlier` holds what a cell of `old` had, by the id of its new row and its column."""
        shown = [
            column.model_copy(update={"purpose": ""}) if column.purpose in UNSHOWN_PURPOSES else column
            for column in grid.columns
        ]
        super().__init__(content, Links(content.edition, pinned=True), replace(grid, columns=shown))
        self.old, self.earlier = old or grid, earlier or {}

    def cell(self, row: Row, column: Column) -> SafeString:
        now, stored = self.grid.show(row, column.name), self.earlier.get((id(row), column.name))
        if stored is None:
            return escape(now)
        was = self.old.column.get(column.name, column)
        before, after = was.value(stored), self.grid.value(row, column.name)
        html = format_html("<del>{}</del> <ins>{}</ins>", was.show(stored) or "empty", now or "empty")
        if isinstance(before, Decimal) and isinstance(after, Decimal):
            return format_html("{} <small>{}</small>", html, Movement(before, after).shown_percent)
        return html

    def _attributes(self, spot: Spot, row: Row | None) -> str:
        stacked = self.grid.across or len(self.grid.columns) > len(self.grid.keys) + 2  # to save width
        if stacked and spot.column.numeric:
            return f'class="{alignment(spot.column)} stacked"'
        return f'class="{alignment(spot.column)}"'
