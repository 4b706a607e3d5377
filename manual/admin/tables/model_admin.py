"""The table admin: its list, its settings form, and the routes to the pages that edit rows."""

from functools import partial
from typing import Any, NamedTuple

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern

from manual.admin.base import PartAdmin, edition_of, warn_with_links
from manual.admin.navigation import Crumb, admin_url, parts_url
from manual.admin.tables import chart, exchanging, grid, percentage
from manual.admin.tables.forms import TableForm
from manual.admin.tables.notes import follow_edit, recover_notes
from manual.admin.tables.pending import GONE, pending_of
from manual.admin.versioned import save_if_changed
from manual.content import content_of
from manual.models import Table

LONG_TABLE = 10_000  # each version on a page of history holds all its rows in memory


class TablePage(NamedTuple):
    name: str
    label: str
    writes: bool = False  # only someone who may change the table is offered it
    keeps_filter: bool = False


PAGES = [
    TablePage("rows", "Rows", keeps_filter=True),
    TablePage("percentage", "Change by a percentage", writes=True, keeps_filter=True),
    TablePage("paste", "Paste rows", writes=True),
    TablePage("upload", "Upload", writes=True),
    TablePage("chart", "Chart", keeps_filter=True),
    TablePage("change", "Columns and settings"),
    TablePage("history", "History"),
]


@admin.register(Table)
class TableAdmin(PartAdmin):
    form = TableForm
    tab_position = 20
    list_display = ["name", "slug", "size", "role", "printed"]
    list_display_links = None
    sortable_by = ["name"]
    search_fields = ["title", "slug"]
    change_form_template = "admin/tables/settings.html"
    change_list_template = "admin/tables/list.html"

    def get_urls(self) -> list[URLPattern]:
        # Reading a long file takes a while, so those pages do it outside the transaction that `writes` opens.
        return [
            self.part_route("rows/", partial(grid.edit_rows, self), "rows"),
            self.part_route("percentage/", partial(percentage.change_by_percentage, self), "percentage"),
            self.part_route("chart/", partial(chart.show_chart, self), "chart", writes=False),
            self.part_route("paste/", partial(exchanging.paste, self), "paste", writes=False),
            self.part_route("upload/", partial(exchanging.upload, self), "upload", writes=False),
            self.part_route("preview/<uuid:token>/", partial(exchanging.preview, self), "preview"),
            self.part_route("download.<str:kind>", exchanging.download, "download", writes=False),
            self.edition_route("from-spreadsheet/", partial(exchanging.start_table, self), "start", writes=False),
            *super().get_urls(),
        ]

    def get_queryset(self, request: HttpRequest) -> Any:
        tables = super().get_queryset(request).select_related("edition__manual")
        listing = request.resolver_match and str(request.resolver_match.url_name).endswith("_changelist")
        return tables.defer("rows") if listing else tables

    @admin.display(description="Rows")
    def size(self, table: Table) -> str:
        stored = content_of(table.edition).tables.get(table.slug)
        return f"{len(stored.rows):,}" if stored else ""

    @admin.display(description="Rate page", ordering="rate_page")
    def printed(self, table: Table) -> str:
        return "Yes" if table.rate_page else ""

    def versions_a_page(self, record: Any) -> int:
        return 2 if len(record.rows) > LONG_TABLE else super().versions_a_page(record)

    def crumb(self, record: Any) -> Crumb:
        return (str(record), admin_url(Table, "rows", record.pk)) if record and record.pk else ("Add", "")

    def place(self, request: HttpRequest, record: Any, *crumbs: Crumb) -> dict[str, Any]:
        can_change = bool(record.pk) and self.has_change_permission(request, record)
        context = super().place(request, record, *crumbs) | {"can_change": can_change}
        if record.pk:
            pages = [page for page in PAGES if can_change or not page.writes]
            context["part_tabs"] = "admin/tables/_tabs.html"
            context["table_key"] = record.pk
            context["table_pages"] = [(page, admin_url(Table, page.name, record.pk)) for page in pages]
        return context

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        edition = edition_of(request)
        return super().changelist_view(request, {"start_url": parts_url(Table, edition, "start") if edition else ""})

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        edition = edition_of(request)
        if edition and "rows" in request.GET and not pending_of(request, request.GET["rows"], edition):
            messages.error(request, GONE)
            return redirect(parts_url(Table, edition, "start"))
        return super().add_view(request, form_url, extra_context)

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form = super().get_form(request, obj, change, **kwargs)
        if form.new_in:
            form.pending = pending_of(request, request.GET.get("rows", ""), form.new_in)
        return form

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        before = Table.objects.get(pk=obj.pk).grid() if change else None
        super().save_model(request, obj, form, change)
        if form.pending:
            form.pending.delete()
        if before:
            for notice in (*form.edit.notices, *follow_edit(obj, before, form.edit)):
                messages.warning(request, notice)
            lost = [f"“{name}”" for name in before.column if name not in form.edit.grid.column]
            if lost:
                warn_with_links(request, f"Check whether these still use {', '.join(lost)}", self.referrers(obj))

    def response_change(self, request: HttpRequest, obj: Any) -> HttpResponse:
        response = super().response_change(request, obj)
        return redirect(admin_url(Table, "rows", obj.pk)) if "_save" in request.POST else response

    def bring_back(self, request: HttpRequest, record: Any, version: Any) -> None:
        super().bring_back(request, record, version)
        for note in recover_notes(record):
            save_if_changed(note)
