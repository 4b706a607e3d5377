"""A page of one table in a lookup: each row's name and remarks, its answers, and the link that prices it."""

from functools import lru_cache

from django.http import HttpRequest
from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from cells.columns import Column
from cells.grid import Grid, Row
from manual.content import Content
from manual.links import Links
from manual.lookups.answers import Answer, Vehicle, answer_of, rule_of
from manual.lookups.listing import Listing
from manual.lookups.rate_groups import year_column, year_columns
from manual.lookups.selection import Selection, position_of
from manual.tables.layout import shown_columns
from manual.tables.rendering import TableHtml, alignment

PAGE_ROWS = 25
DETAILS = 4  # of a row's other cells; the table's own page has them all
KEPT_ROWS = 1024


class LookupRows(TableHtml):
    """Shared between requests, so that a row is written once."""

    def __init__(self, content: Content, links: Links, grid: Grid) -> None:
        super().__init__(content, links, grid)
        shown = shown_columns(grid)
        self.names = grid.having("title") or [key for key in grid.keys if key.type == "text"] or grid.keys or shown[:1]
        self.years = [column for column in year_columns(grid).values() if column not in self.names]
        self.answers = [c for c in shown if c not in self.names + self.years and (c.key or c.purpose == "answer")]
        self.details = [
            c for c in shown if c.purpose in ("", "detail") and c not in self.names + self.answers + self.years
        ]
        if not self.answers and not self.years:
            self.answers, self.details = self.details, []
        self.line = lru_cache(KEPT_ROWS)(self._line)

    def _line(self, position: int, vehicle: Vehicle) -> tuple[str, str]:
        """The row's cells, and apart from them its links to a calculator."""
        row = self.grid.rows[position]
        answer = answer_of(self.content, self.links, self.grid, row, vehicle)
        cells = [f'<th scope="row" class="words">{self._about(row, answer)}</th>']
        cells += [self._cell(row, column) for column in self.answers + ([] if answer.group else self.years)]
        if group := answer.group:
            how: str = escape(group.how)
            if group.grid and group.row:
                how = format_html('<a href="{}">{}</a>', self.links.cell(group.grid, group.row, group.column), how)
                if rule := rule_of(self.content, self.links, group.grid):
                    how += format_html(' <a class="rule" href="{}">Rule</a>', rule.url)
            cells.append(f'<td class="figure answer" data-label="Rate group">{escape(group.group or "None")}</td>')
            cells.append(f'<td class="words how">{how}</td>')
        buttons = ((action.url, action.label) for action in answer.actions)
        return "".join(cells), format_html_join(" ", '<a class="button small" href="{}">{}</a>', buttons)

    def _cell(self, row: Row, column: Column) -> str:
        kind = alignment(column) + " answer" * (column.purpose == "answer")
        return f'<td class="{kind}" data-label="{escape(column.heading)}">{self.cell(row, column)}</td>'

    def _about(self, row: Row, answer: Answer) -> str:
        html = " ".join(self.cell(row, column) for column in self.names)
        html += "".join(f" {self.cell(row, column)}" for column in self.grid.having("status"))
        lines = [
            format_html('<a href="{}">{}</a>{}', r.url, r.lead, r.text and f". {r.text}") if r.lead else escape(r.text)
            for r in answer.remarks
        ]
        details = [f"{escape(c.heading)}: {self.cell(row, c)}" for c in self.details if c.name in row][:DETAILS]
        details += [f"Rule: {self.cell(row, c)}" for c in self.grid.having("section") if c.name in row]
        return html + "".join(f"<small>{line}</small>" for line in [*lines, " · ".join(details)] if line)


class LookupPage:
    def __init__(self, request: HttpRequest, links: Links, selection: Selection, prefix: str) -> None:
        content, grid, asked = selection.content, selection.grid, selection.asked
        self.grid, self.selection, self.url = grid, selection, links.table(grid.slug)
        self.rule = rule_of(content, links, grid)
        self.vehicle = Vehicle(asked.year, asked.list_price, asked.heavy)
        self.rows = content.keep(("lookup", grid.slug, links.page()), lambda: LookupRows(content, links, grid))
        self.columns = [*self.rows.names[:1], *self.rows.answers, *([] if asked.year else self.rows.years)]
        self.year = year_column(grid, asked.year) if asked.year else None
        self.listing = Listing(
            request, selection, [*self.columns, *filter(None, [self.year])], PAGE_ROWS, prefix=prefix
        )
        self.shown_notes = self.listing.notes_on(self.listing.records)

    def html(self) -> SafeString:
        content, listing = self.selection.content, self.listing
        lines = [self.rows.line(position_of(content, self.grid, row), self.vehicle) for row in listing.records]
        priced = any(buttons for _, buttons in lines)
        head = "".join(map(listing.heading, self.columns))
        if self.year_given:
            head += listing.heading(self.year, "Rate group") if self.year else '<th scope="col">Rate group</th>'
            head += '<th scope="col">From</th>'
        head += '<th scope="col"><span class="unseen">Calculator</span></th>' * priced
        body = "".join(f"<tr>{cells}{f'<td class=go>{buttons}</td>' * priced}</tr>" for cells, buttons in lines)
        return mark_safe(
            f'<table class="grid lookup"><thead><tr hx-boost="true">{head}</tr></thead><tbody>{body}</tbody></table>'
        )

    @property
    def year_given(self) -> bool:
        return bool(self.vehicle.year and year_columns(self.grid))
