"""Stores an edit of a table's rows."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse

from cells.differences import compare_grids
from cells.editing.rows import Edit
from cells.grid import Grid
from manual.actions.base import sign_history
from manual.admin.base import LOCKED, PartAdmin
from manual.admin.forms import UNCHANGED
from manual.admin.tables.notes import follow_edit
from manual.content import content_of
from manual.models import Table

CHANGED_SINCE = (
    "The table changed after you saw the preview. "
    "The preview below starts from the table as it is now: check it before you save."
)
HOW_LENGTH = 60  # leaves room for the summary in a history record's reason


def refusal(table_admin: PartAdmin, request: HttpRequest, table: Table) -> HttpResponse | None:
    """For a page that leads only to a change."""
    if not table.edition.is_draft:
        return table_admin.unsaved(request, LOCKED, 403)
    if not table_admin.has_change_permission(request, table):
        raise PermissionDenied
    return None


def filled(table: Table) -> Grid:
    """With the generated columns worked out."""
    if any(column.get("formula") for column in table.columns):
        content = content_of(table.edition)
        cached = content.tables.get(table.slug)
        if cached and (cached.pk, cached.version) == (table.pk, table.version):
            return content.grids[table.slug]
    return table.grid()


def done_last(table: Table, how: str) -> Any:
    """The table's latest history record, if it was saved by the same edit."""
    latest = table.history.defer("rows").first()
    return latest if latest and (latest.history_change_reason or "").startswith(f"{how[:HOW_LENGTH]}: ") else None


def save_edit(request: HttpRequest, table: Table, before: Grid, edit: Edit, how: str) -> None:
    """`before` is the grid that the edit was made on."""
    difference = compare_grids(before, edit.grid)
    if not difference:
        messages.info(request, UNCHANGED)
        return
    table.rows = edit.grid.rows
    sign_history(table, request.user, f"{how[:HOW_LENGTH]}: {difference.summary}")
    table.save()
    messages.success(request, f"Saved “{table}”: {difference.summary}.")
    for notice in follow_edit(table, before, edit):
        messages.warning(request, notice)
