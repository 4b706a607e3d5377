"""Downloads a table, and takes rows back from a file or the clipboard, with a preview before anything is saved."""

import io
import re
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse

from cells.columns import Column
from cells.differences import compare_grids
from cells.editing.exchange import as_page, pasted_rows, uploaded_rows
from cells.editing.merging import TypedRows, merge_rows
from cells.editing.rows import EditRefused
from cells.grid import Grid, Row
from cells.sheets import CONTENT_TYPES, MAX_FILE_BYTES, SheetError, write_sheet
from manual.admin.base import LOCKED, PartAdmin
from manual.admin.forms import saw_latest
from manual.admin.navigation import admin_url, parts_url
from manual.admin.tables.notes import new_places
from manual.admin.tables.pending import GONE, hold, pending_of
from manual.admin.tables.saving import CHANGED_SINCE, filled, refusal, save_edit
from manual.models import Edition, Table

MOST_SHOWN = 500  # cells
MOST_ROWS_SHOWN = 100
DOWNLOADED_VERSION = re.compile(r"-v([0-9]{1,9})\b[^/]*$")


class FileForm(forms.Form):
    file = forms.FileField(
        label="Spreadsheet",
        help_text=f"XLSX or CSV, up to {MAX_FILE_BYTES // 2**20} MB.",
        widget=forms.FileInput({"accept": ".xlsx,.xlsm,.csv,.tsv,.txt"}),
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
    out = io.BytesIO()
    write_sheet(out, kind, as_page(filled(table)))
    out.seek(0)
    name = f"{table.edition.slug}-{table.slug}-v{table.version}.{kind}"
    return FileResponse(out, as_attachment=True, filename=name, content_type=CONTENT_TYPES[kind])


def upload(table_admin: PartAdmin, request: HttpRequest, table: Table) -> HttpResponse:
    return _take_rows(table_admin, request, table, _form(RowsUploadForm, request), "Upload")


def paste(table_admin: PartAdmin, request: HttpRequest, table: Table) -> HttpResponse:
    return _take_rows(table_admin, request, table, _form(PasteForm, request), "Paste rows")


def _form(kind: type[forms.Form], request: HttpRequest) -> forms.Form:
    return kind(request.POST, request.FILES) if request.method == "POST" else kind()


def _take_rows(
    table_admin: PartAdmin, request: HttpRequest, table: Table, form: forms.Form, title: str
) -> HttpResponse:
    if refused := refusal(table_admin, request, table):
        return refused
    grid, faults = table.grid(), []
    if form.is_valid():
        file = form.cleaned_data.get("file")
        replaces = bool(file) and form.cleaned_data["others"] != "keep"
        try:
            typed = uploaded_rows(file, grid) if file else pasted_rows(form.cleaned_data["text"], grid)
            merge_rows(grid, typed, replaces=replaces)
        except SheetError as error:
            faults = [str(error)]
        except EditRefused as error:
            faults = error.faults
        else:
            pending = hold(request, table.edition, table, typed, file.name if file else "", replaces)
            return redirect(admin_url(Table, "preview", table.pk, pending.token))
    template = "admin/tables/upload.html" if "file" in form.fields else "admin/tables/paste.html"
    return table_admin.page(request, template, table, title, form=form, faults=faults, grid=grid)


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
    form, faults = _form(FileForm, request), []
    if form.is_valid():
        try:
            typed = uploaded_rows(form.cleaned_data["file"])
            faults = EditRefused(typed.faults).faults
        except SheetError as error:
            faults = [str(error)]
        if not faults:
            pending = hold(request, edition, None, typed, form.cleaned_data["file"].name, True)
            return redirect(f"{parts_url(Table, edition, 'add')}&rows={pending.token}")
    title = "Add a table from a spreadsheet"
    context = table_admin.admin_site.each_context(request) | table_admin.list_place(request, edition, (title, ""))
    return TemplateResponse(
        request, "admin/tables/start.html", context | {"title": title, "form": form, "faults": faults}
    )
