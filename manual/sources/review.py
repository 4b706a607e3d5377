"""The staff pages that set each imported table beside the picture of its page, the most doubtful first."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.safestring import SafeString

from cells.validation import MAX_COLUMNS
from manual import registry
from manual.admin.editions.pages import edition_page
from manual.admin.navigation import admin_url
from manual.content import Content
from manual.importing.limits import DocumentError
from manual.models import StaleSave, Table
from manual.reading import Reading
from manual.sources import mending
from manual.sources.losses import losses_of
from manual.sources.missed_tables import missed_table_page
from manual.sources.models import SourceDocument
from manual.sources.records import DOUBTFUL, TableSource
from manual.sources.region_form import picture_of, regions_in, typed_number
from manual.sources.views import page_url
from manual.tables.layout import lay_out
from manual.tables.rendering import TableHtml

SHOWN_ROWS = 600


class Listed(NamedTuple):
    table: Table
    source: TableSource
    url: str
    is_read_by_a_plan: bool

    @property
    def is_doubtful(self) -> bool:
        return self.source.doubt >= DOUBTFUL

    @property
    def main_doubts(self) -> list[str]:
        return [doubt.reason for doubt in sorted(self.source.doubts, key=lambda doubt: -doubt.weight)[:2]]


def in_order_of_doubt(content: Content) -> list[Listed]:
    read, page = registry.plans.tables_read(content), reverse("admin:manual_edition_source", args=[content.edition.pk])
    listed = [
        Listed(table, mending.source_of(table), f"{page}?table={slug}", slug in read)
        for slug, table in content.tables.items()
        if table.source
    ]
    return sorted(listed, key=lambda each: (each.source.confirmed, -each.source.doubt))


def source_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    if "table" in request.GET:
        slug = request.GET["table"].replace("\0", "")
        table = get_object_or_404(Table, edition=reading.edition, slug=slug, source__isnull=False)
        return _table_page(request, reading, table)
    content, losses = reading.content, []
    digests = {part.source.get("document") for part in (node.section for node in content.nodes.values()) if part.source}
    documents = SourceDocument.objects.filter(manual=reading.manual, digest__in=digests).defer("data")
    if "page" in request.GET:
        digest = request.GET.get("document", "").replace("\0", "")
        return missed_table_page(request, reading, get_object_or_404(documents, digest=digest))
    for document in documents:
        losses += [
            (loss, document, page_url(reading, document.digest, loss.page)) for loss in losses_of(content, document)
        ]
    tables = in_order_of_doubt(content)
    context = {"tables": tables, "losses": losses, "left": sum(not each.source.confirmed for each in tables)}
    context |= {"documents": documents, "may_add": mending.may_add(request.user, reading.edition)}
    return edition_page(request, reading, "admin/sources/tables.html", "Compare with the PDF", **context)


def _table_page(request: HttpRequest, reading: Reading, table: Table) -> HttpResponse:
    may_change = reading.edition.is_draft and request.user.has_perm("manual.change_table")
    if request.method == "POST":
        if not may_change:
            raise PermissionDenied("Only a draft's tables can be changed.")
        try:
            return redirect(_mend(request, reading, table))
        except (DocumentError, StaleSave) as error:
            messages.error(request, str(error))
            table.refresh_from_db()
    source, grid = mending.source_of(table), table.grid()
    context: dict[str, Any] = {
        "table": table,
        "source": source,
        "columns": grid.columns,
        "html": _html(reading, table),
        "more_rows": max(len(grid.rows) - SHOWN_ROWS, 0),
        "pictures": [picture_of(reading, source.document, region) for region in source.regions],
        "following": mending.following(table),
        "may_change": may_change,
        "edit_url": admin_url(Table, "change", table.pk),
    }
    return edition_page(request, reading, "admin/sources/table.html", table.title, **context)


def _html(reading: Reading, table: Table) -> SafeString:
    grid = reading.content.grids[table.slug]
    return TableHtml(reading.content, reading.links, grid).table(lay_out(grid, grid.rows[:SHOWN_ROWS]))


def _mend(request: HttpRequest, reading: Reading, table: Table) -> str:
    """Returns the address to go to. The PDF is read before the transaction, which must not wait for it."""
    sent, here = request.POST, request.get_full_path()
    if sent.get("version") != str(table.version):
        raise StaleSave("Someone changed this table after you opened it. Look again, and repeat your change.")
    regions = regions_in(sent, mending.source_of(table).regions)
    other = mending.following(table) if "join" in sent else None
    second = None
    if "split" in sent:
        index = int(typed_number(sent["split"], "The page", len(regions) - 1))
        regions, below = mending.cut_at(
            regions, index, typed_number(sent.get(f"split_{index}", ""), "Split at", 20_000)
        )
        second = mending.read_again(table, below, is_new=True)
    elif "split_beside" in sent:
        regions, beside = mending.cut_beside(
            regions, int(typed_number(sent.get("columns", ""), "Columns", MAX_COLUMNS))
        )
        second = mending.read_again(table, beside)
    elif other:
        regions += mending.source_of(other).regions
    is_moved = regions != mending.source_of(table).regions
    read = mending.read_again(table, regions) if is_moved else None
    with transaction.atomic():
        mending.set_keys(table, sent.getlist("keys"))
        if read:
            mending.replace_cells(table, read)
        else:
            mending.set_confirmed(table, "confirm" in sent)
            table.save()
        if second:
            mending.add_after(table, second)
        if other:
            mending.replace_embed(other, "")
            other.delete()
    if read or "confirm" not in sent:
        messages.success(
            request, "It was read again. Compare it with the page." if read else "Saved, and not confirmed."
        )
        return here
    messages.success(request, f"“{table.title}” is confirmed.")
    waiting = [each for each in in_order_of_doubt(reading.content) if not each.source.confirmed and each.table != table]
    return waiting[0].url if waiting else request.path
