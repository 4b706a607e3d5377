"""Downloads a table, and takes rows back from a file or the clipboard, with a preview before anything is saved."""

import io
import json
import re
from collections.abc import Callable
from typing import Any
from uuid import UUID, uuid4

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse

from cells.columns import Column
from cells.differences import compare_grids
from cells.editing.exchange import pasted_rows
from cells.editing.merging import TypedRows, merge_rows
from cells.editing.rows import EditRefused
from cells.grid import Grid, Row
from cells.sheets import CONTENT_TYPES, MAX_FILE_BYTES, SheetError
from cells.sheets.reading import bytes_of, is_long
from manual.admin.base import LOCKED, PartAdmin
from manual.admin.forms import saw_latest
from manual.admin.navigation import admin_url, parts_url
from manual.admin.tables.notes import new_places
from manual.admin.tables.pending import GONE, hold, pending_of
from manual.admin.tables.saving import CHANGED_SINCE, refusal, save_edit
from manual.admin.tables.spreadsheet_jobs import (
    download_job,
    faults_of,
    keep_for_a_job,
    reading_job,
    rows_in,
    spreadsheet_of,
)
from manual.jobs import respond
from manual.models import Edition, Table

FormPage = Callable[[list[str]], HttpResponse]  # a form's page, with these faults
MOST_SHOWN = 500  # cells
MOST_ROWS_SHOWN = 100
DOWNLOADED_VERSION = re.compile(r"-v([0-9]{1,9})\b[^/]*$")


class FileForm(forms.Form):
    file = forms.FileField(
        label="Spreadsheet",
        help_text=f"A workbook or a CSV file, up to {MAX_FILE_BYTES // 2**20} MB.",
        widget=forms.FileInput({"accept": ".xlsx,.xlsm,.xls,.xlsb,.ods,.csv,.tsv,.txt"}),
    )


class RowsUploadForm(FileForm):
    others = forms.ChoiceField(
        label="Rows that the file does not have",
        choices=[("remove", "Remove them: the file is the whole table"), ("keep", "Keep them")],
        required=False,
    )


class PasteForm(forms.Form):
    text = forms.CharField(
        label="Cells copied from a spreadsheet", strip=False, widget=forms.Textarea({"rows": 14, "wrap": "off"})
    )


def download(request: HttpRequest, table: Table, kind: str) -> Any:
    if kind not in CONTENT_TYPES:
        raise Http404
    name = f"{table.edition.slug}-{table.slug}-v{table.version}.{kind}"

    def send(data: bytes) -> Any:
        return FileResponse(io.BytesIO(data), as_attachment=True, filename=name, content_type=CONTENT_TYPES[kind])

    job = download_job(table, kind)
    return respond(request, job, send, title=name, download=True) if job else send(spreadsheet_of(table, kind))


def upload(table_admin: PartAdmin, request: HttpRequest, table: Table) -> HttpResponse:
    if refused := refusal(table_admin, request, table):
        return refused
    form = _form(RowsUploadForm, request)

    def page(faults: list[str]) -> HttpResponse:
        template = "admin/tables/upload.html"
        return table_admin.page(request, template, table, "Upload", form=form, faults=faults, grid=table.grid())

    return _take_file(request, form, table.edition, table, page)


def paste(table_admin: PartAdmin, request: HttpRequest, table: Table) -> HttpResponse:
    if refused := refusal(table_admin, request, table):
        return refused
    form, grid, faults = _form(PasteForm, request), table.grid(), []
    if form.is_valid():
        try:
            typed = pasted_rows(form.cleaned_data["text"], grid)
            merge_rows(grid, typed, replaces=False)
        except (SheetError, EditRefused) as error:
            faults = faults_of(error)
        else:
            token = uuid4()
            hold(request.user.pk or 0, table.edition_id, table, typed, "", False, token)
            return _onward(table.edition, table, token)
    return table_admin.page(
        request, "admin/tables/paste.html", table, "Paste rows", form=form, faults=faults, grid=grid
    )


def _form(kind: type[forms.Form], request: HttpRequest) -> forms.Form:
    return kind(request.POST, request.FILES) if request.method == "POST" else kind()


def _take_file(
    request: HttpRequest, form: forms.Form, edition: Edition, table: Table | None, page: FormPage
) -> HttpResponse:
    """A long file is read by a job, whose progress shows at the same address."""
    if not form.is_bound and "reading" in request.GET:
        return _watch_reading(request, edition, table, page)
    if not form.is_valid():
        return page([])
    file, others = form.cleaned_data["file"], form.cleaned_data.get("others", "")
    try:
        data = bytes_of(file)
        if is_long(data):
            query = request.GET.copy()
            query["reading"], query["others"] = str(keep_for_a_job(request, file.name, data)), others
            return redirect(f"{request.path}?{query.urlencode()}")
        typed = rows_in(data, table.grid() if table else None, replaces=others != "keep")
    except (SheetError, EditRefused) as error:
        return page(faults_of(error))
    token = uuid4()
    hold(request.user.pk or 0, edition.pk, table, typed, file.name, others != "keep", token)
    return _onward(edition, table, token)


def _watch_reading(request: HttpRequest, edition: Edition, table: Table | None, page: FormPage) -> HttpResponse:
    try:
        key = UUID(request.GET["reading"])
    except ValueError:
        raise Http404 from None

    def deliver(result: bytes) -> HttpResponse:
        faults = json.loads(result)
        return page(faults) if faults else _onward(edition, table, key)

    job = reading_job(request, key, edition, table, replaces=request.GET.get("others") != "keep")
    return respond(request, job, deliver, title="Reading the spreadsheet")


def _onward(edition: Edition, table: Table | None, token: UUID) -> HttpResponse:
    if table is None:
        return redirect(f"{parts_url(Table, edition, 'add')}&rows={token}")
    return redirect(admin_url(Table, "preview", table.pk, token))


def preview(table_admin: PartAdmin, request: HttpRequest, table: Table, token: UUID) -> HttpResponse:
    if refused := refusal(table_admin, request, table):
        return refused
    rows_url = admin_url(Table, "rows", table.pk)
    pending = pending_of(request, token, table.edition, table)
    if pending is None:
        messages.warning(request, GONE)
        return redirect(rows_url)
    grid = table.grid()
    try:
        edit = merge_rows(grid, TypedRows(**pending.contents), replaces=pending.replaces)
    except EditRefused as error:
        faults = ["Someone changed the table’s columns, and the rows no longer fit.", *error.faults]
        return table_admin.page(request, "admin/tables/preview.html", table, "Preview", faults=faults, pending=pending)
    if request.method == "POST" and saw_latest(request.POST, table):
        save_edit(request, table, grid, edit, f"Uploaded {pending}" if pending.file_name else "Pasted")
        pending.delete()
        return redirect(rows_url)
    difference = compare_grids(grid, edit.grid)
    warnings = []
    downloaded = DOWNLOADED_VERSION.search(pending.file_name)
    if difference and downloaded and int(downloaded[1]) < table.version:
        warnings.append("The table has changed since this file was downloaded. Saving may undo those changes.")
    if lost := sum(place is None for _, place in new_places(table, grid, edit)):
        warnings.append(f"Source notes that will be deleted with their rows: {lost}.")
    changed = [
        (grid.describe_keys(row.new), cell.column.heading, cell.column.show(cell.old), cell.column.show(cell.new), cell)
        for row in difference.changed_rows[:MOST_SHOWN]
        for cell in row.cells
    ][:MOST_SHOWN]
    columns = [column for column in grid.columns if not column.formula]
    context = {
        "pending": pending,
        "difference": difference,
        "notices": edit.notices,
        "warnings": warnings,
        "faults": [CHANGED_SINCE] if request.method == "POST" else [],
        "changed": changed,
        "more": difference.changed_cells - len(changed),
        "columns": columns,
        "row_lists": [
            _row_list(title, grid, columns, rows)
            for title, rows in (("Added rows", difference.added_rows), ("Removed rows", difference.removed_rows))
            if rows
        ],
    }
    return table_admin.page(request, "admin/tables/preview.html", table, "Preview", **context)


def _row_list(title: str, grid: Grid, columns: list[Column], rows: list[Row]) -> tuple[str, list[Any], int]:
    """The title, the first rows' cells, and how many rows are left out."""
    shown = [[(column, grid.show(row, column.name)) for column in columns] for row in rows[:MOST_ROWS_SHOWN]]
    return title, shown, len(rows) - len(shown)


def start_table(table_admin: PartAdmin, request: HttpRequest, edition: Edition) -> HttpResponse:
    if not edition.is_draft:
        return table_admin.unsaved(request, LOCKED, 403)
    if not table_admin.has_add_permission(request):
        raise PermissionDenied
    form, title = _form(FileForm, request), "Add a table from a spreadsheet"

    def page(faults: list[str]) -> HttpResponse:
        context = table_admin.admin_site.each_context(request) | table_admin.list_place(request, edition, (title, ""))
        context |= {"title": title, "form": form, "faults": faults}
        return TemplateResponse(request, "admin/tables/start.html", context)

    return _take_file(request, form, edition, None, page)
