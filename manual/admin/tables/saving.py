"""Stores an edit of a table's rows."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse

from cells.differences import compare_grids
from cells.editing.rows import Edit
from cells.grid import Grid
from manual.admin.base import LOCKED, PartAdmin
from manual.admin.tables.notes import follow_edit
from manual.content import content_of
from manual.models import Table

CHANGED_SINCE = (
    "Someone else changed this table after you saw the preview, so nothing was saved. "
    "The preview below starts from their version: check it and save again."
)


def refusal(site: PartAdmin, request: HttpRequest, table: Table) -> HttpResponse | None:
    """For a page that leads only to a change."""
    if not table.edition.is_draft:
        return site.unsaved(request, LOCKED, 403)
    if not site.has_change_permission(request, table):
        raise PermissionDenied
    return None


def filled(table: Table) -> Grid:
    """With the generated columns worked out."""
    if any(column.get("formula") for column in table.columns):
        content = content_of(table.edition)
        if (cached := content.tables.get(table.slug)) and (cached.pk, cached.version) == (table.pk, table.version):
            return content.grids[table.slug]
    return table.grid()


def save_edit(request: HttpRequest, table: Table, before: Grid, edit: Edit, how: str) -> None:
    """`before` is the grid that the edit was made on."""
    difference = compare_grids(before, edit.grid)
    if not difference:
        messages.info(request, "Nothing changed.")
        return
    table.rows = edit.grid.rows
    table._change_reason = f"{how[:60]}: {difference.summary}"[:100]  # type: ignore[attr-defined]
    table.save()
    messages.success(request, f"Saved “{table}”: {difference.summary}.")
    for notice in follow_edit(table, before, edit):
        messages.warning(request, notice)
