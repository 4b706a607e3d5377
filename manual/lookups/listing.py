"""One page of a table's rows as a django-tables2 table, with its sorting and paging."""

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import django_tables2 as tables
from django.core.paginator import Paginator
from django.http import HttpRequest
from django.template.defaultfilters import pluralize
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django_tables2.data import TableData
from django_tables2.rows import BoundRow

from cells.grid import Row
from manual.lookups.selection import Selection
from manual.models import SourceNote

KEPT_ROWS = 2048


class Ordered(TableData):
    """Rows that come already sorted, and are read only as far as the page."""

    def __len__(self) -> int:
        return len(self.data)

    def order_by(self, aliases: object) -> None:
        pass


class RowColumn(tables.Column):
    """A column whose cell is made from the whole row."""

    empty_values = ()

    def __init__(self, heading: str, cell: Callable[[Row], str], *, tag: str = "td", **options: Any) -> None:
        super().__init__(heading, accessor="", **options)
        self.cell, self.tag = cell, tag

    def render(self, record: Row) -> str:
        return self.cell(record)


class Heading(NamedTuple):
    text: str
    style: str
    sort_id: str = ""
    sort_url: str = ""
    order: str = ""


class PageLink(NamedTuple):
    label: str
    url: str  # empty for the gap between two runs of pages
    is_current: bool


class Listing(tables.Table):
    class Meta:
        template_name = "manual/_rows_table.html"

    def __init__(
        self,
        request: HttpRequest,
        selection: Selection,
        columns: list[tuple[str, RowColumn]],
        per_page: int,
        *,
        look: Hashable = None,
        lines: Sequence[Any] | None = None,
        page: int = 0,
        **options: Any,
    ) -> None:
        """Listings with the same `look` draw a row alike. `lines` are paged in place of the rows."""
        order_by = [selection.asked.sort] if selection.asked.sort.strip("-") else None
        data = Ordered(selection if lines is None else lines)
        super().__init__(data, extra_columns=columns, order_by=order_by, **options)
        self.request, self.selection, self.look = request, selection, look
        self.paginator: Any = Paginator(self.rows, per_page)
        self.page: Any = self.paginator.get_page(request.GET.get(self.prefixed_page_field) or page or 1)

    @cached_property
    def records(self) -> list[Any]:
        return self.page.object_list.data

    @property
    def headings(self) -> list[Heading]:
        headings = []
        for column in self.columns:
            heading = Heading(column.header, column.column.attrs["th"]["class"])
            if column.orderable:
                alias, order = column.order_by_alias, "none"
                if column.is_ordered:
                    order = "descending" if alias.is_descending else "ascending"
                sort_id = f"sort-{self.prefix}{column.name}"
                heading = heading._replace(sort_id=sort_id, sort_url=self._url("sort", alias.next), order=order)
            headings.append(heading)
        return headings

    @property
    def body(self) -> SafeString:
        """Each row is drawn once and kept with its edition: drawing 25 of them takes longer than the search."""
        kept: dict[Hashable, str] = self.selection.content.keep(("drawn rows", self.selection.grid.slug), dict)
        if len(kept) > KEPT_ROWS:
            kept.clear()
        drawn = []
        for row in self.paginated_rows:
            key = self.look, id(row.record)
            html = kept.get(key)
            if html is None:
                html = kept[key] = _drawn(row)
            drawn.append(html)
        return mark_safe("".join(drawn))

    @property
    def count(self) -> str:
        found, stored = len(self.selection), len(self.selection.grid.rows)
        noun = "row" if self.data.data is self.selection else "cell"
        of_all = f"{stored:,} {noun}{pluralize(stored)}"
        return of_all if found == stored else f"{found:,} of {of_all}"

    def notes_on(self, rows: list[Row]) -> list[SourceNote]:
        content, grid, shown = self.selection.content, self.selection.grid, set(map(id, rows))
        return [note for note in content.table_notes(grid.slug) if note.row and id(grid.find_stored(note.row)) in shown]

    @property
    def page_links(self) -> list[PageLink]:
        page = self.page
        numbers = self.paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1)
        targets = [(str(number), number) for number in numbers]
        if page.has_previous():
            targets.insert(0, ("Previous", page.number - 1))
        if page.has_next():
            targets.append(("Next", page.number + 1))
        return [
            PageLink(label, self._url(self.prefixed_page_field, n) if isinstance(n, int) else "", n == page.number)
            for label, n in targets
        ]

    @cached_property
    def _kept_query(self) -> str:
        query = self.request.GET.copy()
        for name in [name for name in query if name in ("sort", "row") or name.endswith("page") or not query[name]]:
            del query[name]
        return query.urlencode()

    def _url(self, name: str, value: object) -> str:
        sort = f"sort={self.order_by[0]}" if self.order_by and name != "sort" else ""
        return "?" + "&".join(filter(None, [self._kept_query, sort, f"{name}={value}"]))


def _drawn(row: BoundRow) -> str:
    cells = [
        format_html("<{tag} {}>{}</{tag}>", column.attrs["td"].as_html(), cell, tag=column.column.tag)
        for column, cell in row.items()
    ]
    return format_html("<tr {}>{}</tr>", row.attrs.as_html(), mark_safe("".join(cells)))
