"""Writes and reads a long table's spreadsheet as a job, so that no request waits for it."""

import io
import json
from uuid import UUID

from django.http import HttpRequest
from django.utils import timezone

from cells.editing.exchange import as_page, uploaded_rows
from cells.editing.merging import TypedRows, merge_rows
from cells.editing.rows import EditRefused
from cells.grid import Grid
from cells.sheets import SheetError, write_sheet
from manual.admin.tables.pending import GONE, KEPT_FOR, hold
from manual.admin.tables.saving import filled
from manual.jobs import Job, JobFailed, Progress
from manual.models import Edition, Table, UploadedDocument

CELLS_AT_ONCE = {"xlsx": 20_000, "csv": 500_000}  # about half a second's work
SECONDS = 900


def download_job(table: Table, kind: str) -> Job | None:
    """None for a table that is short enough to write at once."""
    if len(table.rows) * len(table.columns) <= CELLS_AT_ONCE[kind]:
        return None
    # A generated column may read other tables, so the whole edition's stamp names the result.
    return Job(write_table, {"table": table.pk, "kind": kind, "stamp": str(table.edition.stamp)}, SECONDS)


def write_table(progress: Progress, table: int, kind: str, stamp: str) -> bytes:
    stored = Table.objects.filter(pk=table, edition__stamp=stamp).select_related("edition").first()
    if stored is None:
        raise JobFailed("The draft changed meanwhile.")
    progress(0, f"Writing {len(stored.rows):,} rows")
    return spreadsheet_of(stored, kind)


def spreadsheet_of(table: Table, kind: str) -> bytes:
    out = io.BytesIO()
    write_sheet(out, kind, as_page(filled(table)))
    return out.getvalue()


def rows_in(data: bytes, grid: Grid | None, *, replaces: bool) -> TypedRows:
    """For this table, or for a new one. Raises SheetError or EditRefused."""
    typed = uploaded_rows(data, grid)
    if grid is not None:
        merge_rows(grid, typed, replaces=replaces)
    elif typed.faults:
        raise EditRefused(typed.faults)
    return typed


def faults_of(error: SheetError | EditRefused) -> list[str]:
    return error.faults if isinstance(error, EditRefused) else [str(error)]


def keep_for_a_job(request: HttpRequest, name: str, data: bytes) -> UUID:
    UploadedDocument.objects.filter(uploaded_at__lt=timezone.now() - KEPT_FOR).delete()
    name = name.replace("\0", "")[-200:]
    return UploadedDocument.objects.create(user_id=request.user.pk or 0, name=name, data=data).pk


def reading_job(request: HttpRequest, key: UUID, edition: Edition, table: Table | None, *, replaces: bool) -> Job:
    place = {"edition": edition.pk, "table": table.pk if table else None, "replaces": replaces}
    return Job(read_rows, {"key": str(key), "user": request.user.pk, **place}, SECONDS)


def read_rows(progress: Progress, key: str, user: int, edition: int, table: int | None, replaces: bool) -> bytes:
    """Its result lists the faults. With none, the rows are pending under the upload's key."""
    waiting = UploadedDocument.objects.filter(pk=key, user=user)
    upload, stored = waiting.first(), Table.objects.filter(pk=table or 0).first()
    if upload is None or (table and stored is None):
        return json.dumps([GONE]).encode()
    progress(0, f"Reading {upload.name}")
    faults = []
    try:
        typed = rows_in(bytes(upload.data), stored.grid() if stored else None, replaces=replaces)
    except (SheetError, EditRefused) as error:
        faults = faults_of(error)
    else:
        hold(user, edition, stored, typed, upload.name, replaces, UUID(key))
    waiting.delete()
    return json.dumps(faults).encode()
