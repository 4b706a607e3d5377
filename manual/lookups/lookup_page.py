"""A page of one table in a lookup: each row's name and remarks, its answers, and the link that prices it."""

from functools import partial

from django.http import HttpRequest
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from cells.columns import Column
from cells.grid import Row
from manual.links import Links
from manual.lookups.answers import Answer, Vehicle, answers_of, rule_of
from manual.lookups.listing import Listing, RowColumn
from manual.lookups.rate_groups import year_column, year_columns
from manual.lookups.selection import Selection
from manual.tables.layout import shown_columns
from manual.tables.rendering import TableHtml, alignment

PAGE_ROWS = 25
DETAILS = 4  # of a row's other cells; the table's own page has them all


class LookupPage(TableHtml):
    def __init__(self, request: HttpRequest, links: Links, selection: Selection, prefix: str) -> None:
        """`prefix` tells apart the pages of two tables."""
        content, grid, asked = selection.content, selection.grid, selection.asked
        super().__init__(content, links, grid)
        self.request, self.selection, self.url = request, selection, links.table(grid.slug)
        self.rule = rule_of(content, links, grid)
        self.vehicle = Vehicle(asked.year, asked.list_price, asked.heavy)
        self.names, self.answers, self.years, self.details = content.keep(("lookup", grid.slug), self._column_groups)
        self.listing = Listing(
            request, selection, self._columns(), PAGE_ROWS, prefix=prefix, attrs={"class": "grid lookup"}
        )
        has_links = any(self._answer(row).actions for row in self.listing.records)
        if not has_links:
            self.listing.columns.hide("_calculator")
        self.listing.look = "lookup", links.page(), self.vehicle, has_links
        self.shown_notes = self.listing.notes_on(self.listing.records)

    def html(self) -> SafeString:
        return self.listing.as_html(self.request)

    def _column_groups(self) -> tuple[list[Column], list[Column], list[Column], list[Column]]:
        grid, shown = self.grid, shown_columns(self.grid)
        names = grid.having("title") or [key for key in grid.keys if key.type == "text"] or grid.keys or shown[:1]
        years = [column for column in year_columns(grid).values() if column not in names]
        answers = [c for c in shown if c not in names + years and (c.key or c.purpose == "answer")]
        details = [c for c in shown if c.purpose in ("", "detail") and c not in names + answers + years]
        if not answers and not years:
            return names, details, years, []
        return names, answers, years, details

    def _columns(self) -> list[tuple[str, RowColumn]]:
        name = self.names[0]
        styles = {"th": {"class": alignment(name)}, "td": {"scope": "row", "class": "words"}}
        columns = [(name.name, RowColumn(name.heading, self._about, tag="th", attrs=styles))]
        year = self.vehicle.year if self.years else None
        for column in self.answers if year else self.answers + self.years:
            style = f"{alignment(column)} answer" if column.purpose == "answer" else alignment(column)
            styles = {"th": {"class": alignment(column)}, "td": {"class": style, "data-label": column.heading}}
            columns.append((column.name, RowColumn(column.heading, partial(self.cell, column=column), attrs=styles)))
        if year:
            printed = year_column(self.content, self.grid, year)
            styles = {"th": {"class": "figure"}, "td": {"class": "figure answer", "data-label": "Rate group"}}
            group = RowColumn("Rate group", self._group, attrs=styles, orderable=printed is not None)
            columns.append((printed.name if printed else "_group", group))
            styles = {"th": {"class": "words"}, "td": {"class": "words how"}}
            columns.append(("_from", RowColumn("From", self._source, attrs=styles, orderable=False)))
        heading = mark_safe('<span class="unseen">Calculator</span>')
        styles = {"th": {"class": "go"}, "td": {"class": "go"}}
        return [*columns, ("_calculator", RowColumn(heading, self._buttons, attrs=styles, orderable=False))]

    def _answer(self, row: Row) -> Answer:
        return answers_of(self.content, self.links).of(self.grid, row, self.vehicle)

    def _about(self, row: Row) -> SafeString:
        cells = [self.cell(row, column) for column in self.names + self.grid.having("status")]
        lines: list[str] = []
        for remark in self._answer(row).remarks:
            if not remark.lead:
                lines.append(remark.text)
            elif remark.text:
                lines.append(format_html('<a href="{}">{}</a>. {}', remark.url, remark.lead, remark.text))
            else:
                lines.append(format_html('<a href="{}">{}</a>', remark.url, remark.lead))
        details = [(c.heading, self.cell(row, c)) for c in self.details if c.name in row][:DETAILS]
        details += [("Rule", self.cell(row, c)) for c in self.grid.having("section") if c.name in row]
        lines.append(format_html_join(" · ", "{}: {}", details))
        below = format_html_join("", "<small>{}</small>", ([line] for line in lines if line))
        return mark_safe(" ".join(cells) + below)

    def _group(self, row: Row) -> str:
        group = self._answer(row).group
        return group.group if group and group.group else "None"

    def _source(self, row: Row) -> str:
        group = self._answer(row).group
        if not (group and group.grid and group.row):
            return group.how if group else ""
        link = format_html('<a href="{}">{}</a>', self.links.cell(group.grid, group.row, group.column), group.how)
        rule = rule_of(self.content, self.links, group.grid)
        return format_html('{} <a class="rule" href="{}">Rule</a>', link, rule.url) if rule else link

    def _buttons(self, row: Row) -> SafeString:
        buttons = ((action.url, action.label) for action in self._answer(row).actions)
        return format_html_join(" ", '<a class="button small" href="{}">{}</a>', buttons)
