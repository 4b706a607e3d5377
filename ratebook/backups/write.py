"""Writes a backup from one moment of the database, while the site keeps running."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model
from django.utils import timezone

from ratebook import __version__
from ratebook.backups.format import (
    FORMAT_VERSION,
    MANIFEST,
    Manifest,
    StoredTable,
    as_json_text,
    member_of,
    stored_models,
)
from ratebook.backups.sequences import last_id

CHUNK = 20  # a row can be a whole rate table or a PDF


@contextmanager
def snapshot() -> Iterator[None]:
    """Every query sees one moment, and nobody waits. On SQLite, atomic() would hold up all writers."""
    with connection.cursor() as cursor:
        cursor.execute("BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def write_backup(file: IO[bytes]) -> Manifest:
    """Goes by the migrations that the database has had, so it also works on one that is not yet upgraded."""
    with snapshot(), ZipFile(file, "w", ZIP_DEFLATED) as archive:
        loader = MigrationLoader(connection)
        applied = sorted(set(loader.applied_migrations) & set(loader.graph.nodes))
        models = stored_models(loader.project_state(applied))
        manifest = Manifest(
            format="ratebook-backup",
            version=FORMAT_VERSION,
            release=__version__,
            made_at=timezone.now(),
            migrations=applied,
            tables={table: _write_table(archive, models[table]) for table in sorted(models)},
        )
        archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def _write_table(archive: ZipFile, model: type[Model]) -> StoredTable:
    fields = model._meta.local_concrete_fields
    count = 0
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields))
    with archive.open(member_of(model._meta.db_table), "w", force_zip64=True) as member:
        for row in rows.iterator(CHUNK):
            member.write(json.dumps(row, default=as_json_text, separators=(",", ":")).encode() + b"\n")
            count += 1
    return StoredTable(columns=[str(field.column) for field in fields], rows=count, last_id=last_id(model))
