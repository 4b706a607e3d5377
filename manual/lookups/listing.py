"""One page of a selection. django-tables2 keeps its sorting and paging; the cells are written by hand, for speed."""

from collections.abc import Sequence
from functools import cached_property
from html import escape
from typing import Any

import django_tables2 as tables
from django.core.paginator import Paginator
from django.http import HttpRequest
from django_tables2.data import TableData

from cells.columns import Column
from cells.grid import Row
from manual.lookups.selection import Selection
from manual.models import SourceNote
from manual.tables.rendering import alignment


class Ordered(TableData):
    """Rows that come already sorted, and are read only as far as the page."""

    def __len__(self) -> int:
        return len(self.data)

    def order_by(self, aliases: object) -> None:
        pass


class Listing(tables.Table):
    def __init__(
        self,
        request: HttpRequest,
        selection: Selection,
        sortable: list[Column],
        per_page: int,
        *,
        lines: Sequence[Any] | None = None,
        page: int = 0,
        prefix: str = "",
    ) -> None:
        """`lines` are paged in place of the rows. `prefix` tells apart the pages of two tables."""
        super().__init__(
            Ordered(selection if lines is None else lines),
            extra_columns=[(column.name, tables.Column(column.heading)) for column in sortable],
            order_by=[selection.asked.sort] if selection.asked.sort.strip("-") else None,
            prefix=prefix,
        )
        self.request, self.selection = request, selection
        self.paginator: Any = Paginator(self.rows, per_page)
        self.page: Any = self.paginator.get_page(request.GET.get(self.prefixed_page_field) or page or 1)

    @cached_property
    def records(self) -> list[Any]:
        return self.page.object_list.data

    @property
    def count(self) -> str:
        found, stored = len(self.selection), len(self.selection.grid.rows)
        noun = ("cell" if self.data.data is not self.selection else "row") + "s" * (stored != 1)
        return f"{stored:,} {noun}" if found == stored else f"{found:,} of {stored:,} {noun}"

    def notes_on(self, rows: list[Row]) -> list[SourceNote]:
        content, grid, shown = self.selection.content, self.selection.grid, set(map(id, rows))
        return [note for note in content.table_notes(grid.slug) if note.row and id(grid.find_stored(note.row)) in shown]

    def heading(self, column: Column, text: str = "") -> str:
        """A link that sorts by the column, or turns its order round."""
        bound = self.columns[column.name]
        alias = bound.order_by_alias
        order = ("descending" if alias.is_descending else "ascending") if bound.is_ordered else "none"
        link = f'id="sort-{self.prefix}{column.name}" href="{escape(self._url("sort", alias.next))}" rel="nofollow"'
        label = escape(text or column.heading)
        return f'<th scope="col" class="{alignment(column)}" aria-sort="{order}"><a {link}>{label}</a></th>'

    @property
    def turns(self) -> list[tuple[str, str, str]]:
        """The label, address and standing of each link to another page."""
        page = self.page
        numbers = self.paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1)
        turns = [("Previous", page.number - 1)] * page.has_previous()
        turns += [*((str(number), number) for number in numbers), *[("Next", page.number + 1)] * page.has_next()]
        return [
            (label, self._url(self.prefixed_page_field, n) if isinstance(n, int) else "", "page" * (n == page.number))
            for label, n in turns
        ]

    @cached_property
    def _kept(self) -> str:
        query = self.request.GET.copy()
        for name in [name for name in query if name in ("sort", "row") or name.endswith("page") or not query[name]]:
            del query[name]
        return query.urlencode()

    def _url(self, name: str, value: object) -> str:
        sort = f"sort={self.order_by[0]}" if self.order_by and name != "sort" else ""
        return "?" + "&".join(filter(None, [self._kept, sort, f"{name}={value}"]))
